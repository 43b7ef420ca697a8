/* A generator is linear, so its covariance is had exactly, with no sampling: a row of it is the map
 * applied to its own transpose of a unit vector. */
#include "base/vector.h"
#include "prob/field/generator.h"
#include "prob/table.h"

typedef struct {
    limen_arena arena;
    limen_field_map map;
    size_t count;
    double *normals, *scratch, *cells;
    const double *exact;
} bench;

/* That of Fenton and Griffiths' settlement problem. */
static const limen_grid SOIL = {2, {60, 20, 1}, {30, 10, 1}, {3, 3, 1}, LIMEN_DECAY_MARKOV};

static const limen_grid GRIDS[] = {
    {1, {37, 1, 1}, {10, 1, 1}, {2, 1, 1}, LIMEN_DECAY_MARKOV},
    {1, {1, 1, 1}, {10, 1, 1}, {20, 1, 1}, LIMEN_DECAY_GAUSSIAN},
    {2, {13, 8, 1}, {13, 4, 1}, {9, 1, 1}, LIMEN_DECAY_MARKOV},
    {2, {1, 11, 1}, {2, 4, 1}, {3, 3, 1}, LIMEN_DECAY_MARKOV_SEPARABLE},
    {2, {12, 12, 1}, {6, 6, 1}, {5, 5, 1}, LIMEN_DECAY_GAUSSIAN},
    {3, {6, 5, 4}, {6, 5, 2}, {3, 2, 1}, LIMEN_DECAY_MARKOV},
};

static void open_bench(bench *self, limen_field_map request, limen_isa isa)
{
    limen_error error;
    *self = (bench){.map = request, .count = limen_box_count(request.grid.cells)};
    if (!limen_field_map_build(&self->map, isa, &self->arena, &error))
        fail_msg("%s", error.message);
    self->normals = LIMEN_NEW(&self->arena, double, self->map.normals);
    self->scratch = LIMEN_NEW(&self->arena, double, self->map.scratch);
    self->cells = LIMEN_NEW(&self->arena, double, limen_padded(self->count));
    self->exact = limen_covariance_table(&request.grid, request.grid.cells, &self->arena);
    assert_false(self->arena.exhausted);
}

static void open_with(bench *self, const limen_field_generator *generator, limen_grid grid)
{
    open_bench(self,
               (limen_field_map){.generator = generator, .grid = grid, .variance_wanted = 1.0},
               limen_isa_best());
}

static const double *covariances_with(const bench *self, size_t cell)
{
    memset(self->cells, 0, self->count * sizeof(double));
    self->cells[cell] = 1.0;
    self->map.generator->pull_back(&self->map, self->cells, self->scratch, self->normals);
    self->map.generator->apply(&self->map, self->normals, self->scratch, self->cells);
    return self->cells;
}

static double exact_between(const bench *self, size_t a, size_t b)
{
    size_t place = 0;
    for (size_t axis = 0, stride = 1; axis < LIMEN_AXES; stride *= self->map.grid.cells[axis++]) {
        size_t count = self->map.grid.cells[axis], i = a / stride % count, j = b / stride % count;
        place += stride * (i > j ? i - j : j - i);
    }
    return self->exact[place];
}

typedef struct {
    double variance, covariance; /* the worst errors, over the cells' variance */
} errors;

static errors errors_of(const bench *self, size_t step)
{
    errors worst = {0};
    for (size_t a = 0; a < self->count; a += step) {
        const double *row = covariances_with(self, a);
        for (size_t b = 0; b < self->count; b++) {
            double error = fabs(row[b] - exact_between(self, a, b)) / self->exact[0];
            assert_true(error >= 0.0);
            worst.covariance = fmax(worst.covariance, error);
            worst.variance = fmax(worst.variance, a == b ? error : 0.0);
        }
    }
    return worst;
}

static void check_covariance_row(const table_row *row)
{
    limen_grid grid = {.axes = (size_t)row->values[0]};
    size_t lags[LIMEN_AXES], decay = 0;
    while (strncmp(row->label, limen_decay_names[decay], strlen(row->label) - 1) != 0)
        decay++;
    grid.decay = (limen_decay)decay;
    for (size_t axis = 0; axis < LIMEN_AXES; axis++) {
        lags[axis] = grid.cells[axis] = (size_t)row->values[4 + axis] + 1;
        grid.theta[axis] = 7.0;
        grid.size[axis] = 7.0 * row->values[1 + axis] * (double)lags[axis];
    }
    limen_arena arena = {0};
    const double *table = limen_covariance_table(&grid, lags, &arena);
    assert_close(table[limen_box_count(lags) - 1], row->values[7], 1e-9, 0);
    assert_close(limen_cell_variance(&grid), table[0], 1e-14, 0);
    limen_arena_free(&arena);
}

static void covariances_agree_with_quadrature(void **state)
{
    (void)state;
    for_each_row("cells", 8, check_covariance_row);
}

static void exact_generators_give_the_soils_known_covariances(void **state)
{
    (void)state;
    const limen_field_generator *const exact[] = {&limen_generator_cholesky, &limen_generator_fft};
    for (size_t g = 0; g < COUNT(exact); g++) {
        bench self;
        size_t cell = 9 * 60 + 31;
        open_with(&self, exact[g], SOIL);
        const double *row = covariances_with(&self, cell) + cell;
        assert_close(row[0], 0.8433, 5e-5, 0);
        assert_close(row[1], 0.7016, 5e-5, 0);
        assert_close(row[60], 0.7016, 5e-5, 0);
        assert_close(row[4], 0.2642, 5e-5, 0);
        limen_arena_free(&self.arena);
    }
}

static void exact_generators_give_every_covariance(void **state)
{
    (void)state;
    const limen_field_generator *const exact[] = {&limen_generator_cholesky, &limen_generator_kl,
                                                  &limen_generator_fft};
    for (size_t i = 0; i < COUNT(GRIDS) * COUNT(exact); i++) {
        bench self;
        open_with(&self, exact[i % COUNT(exact)], GRIDS[i / COUNT(exact)]);
        bool single = self.map.generator->single_precision;
        assert_close(errors_of(&self, 1).covariance, 0.0,
                     single ? 1e-6 + self.map.covariance_error : 1e-7, 0);
        assert_false(self.map.covariance_error > 1e-4);
        limen_arena_free(&self.arena);
    }
}

static void the_way_back_is_the_transpose(void **state)
{
    (void)state;
    const limen_field_generator *const all[] = {&limen_generator_las, &limen_generator_cholesky,
                                                &limen_generator_kl, &limen_generator_fft};
    const limen_grid grid = {2, {37, 17, 1}, {30, 10, 1}, {20, 2, 1}, LIMEN_DECAY_MARKOV};
    uint64_t seed = 1;
    for (size_t g = 0; g < COUNT(all); g++) {
        bench self;
        open_with(&self, all[g], grid);
        double *u = LIMEN_NEW(&self.arena, double, self.map.normals),
               *weights = LIMEN_NEW(&self.arena, double, self.count);
        for (size_t i = 0; i < self.map.normals; i++)
            u[i] = random_between(&seed, -1, 1);
        for (size_t i = 0; i < self.count; i++)
            weights[i] = random_between(&seed, -1e-60, 1e-60);
        all[g]->apply(&self.map, u, self.scratch, self.cells);
        all[g]->pull_back(&self.map, weights, self.scratch, self.normals);
        assert_close(limen_dot(self.normals, u, self.map.normals),
                     limen_dot(self.cells, weights, self.count),
                     all[g]->single_precision ? 1e-64 : 1e-72, 0);
        limen_arena_free(&self.arena);
    }
}

static void check_subdivided_row(const table_row *row)
{
    bench self;
    open_with(&self, &limen_generator_las,
              (limen_grid){2, {48, 44, 1}, {48, 44, 1}, {8, 8, 1}, LIMEN_DECAY_MARKOV_SEPARABLE});
    assert_close(covariances_with(&self, (size_t)row->values[0])[(size_t)row->values[1]],
                 row->values[2], 1e-8, 0);
    limen_arena_free(&self.arena);
}

static void subdivision_agrees_with_the_method_in_matrices(void **state)
{
    (void)state;
    for_each_row("subdivision", 3, check_subdivided_row);
}

/* The bounds are those that docs/fields.md states. */
static void subdivision_keeps_within_its_stated_error(void **state)
{
    (void)state;
    const struct {
        limen_grid grid;
        errors most;
    } cases[] = {
        {SOIL, {1e-9, 0.06}},
        {{2, {61, 47, 1}, {30, 10, 1}, {20, 1, 1}, LIMEN_DECAY_MARKOV}, {0.04, 0.15}},
        {{2, {45, 45, 1}, {10, 10, 1}, {3, 3, 1}, LIMEN_DECAY_GAUSSIAN}, {0.04, 0.15}},
        {{2, {45, 45, 1}, {10, 10, 1}, {1e6, 1e6, 1}, LIMEN_DECAY_GAUSSIAN}, {1e-8, 1e-8}},
        {{2, {2, 700, 1}, {1, 100, 1}, {3, 3, 1}, LIMEN_DECAY_MARKOV}, {0.04, 0.15}},
        {{1, {2501, 1, 1}, {100, 1, 1}, {1, 1, 1}, LIMEN_DECAY_MARKOV}, {0.04, 0.15}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        bench self;
        open_with(&self, &limen_generator_las, cases[i].grid);
        errors worst = errors_of(&self, 29);
        assert_close(worst.variance, 0.0, cases[i].most.variance, 0);
        assert_close(worst.covariance, 0.0, cases[i].most.covariance, 0);
        assert_close(self.map.covariance_error, worst.covariance, 1e-8, 0.25);
        limen_arena_free(&self.arena);
    }
}

/* The sum of the cells is that of the coarse ones, which are exact. */
static void subdivision_keeps_the_whole_average(void **state)
{
    (void)state;
    bench self;
    limen_grid whole = SOIL;
    whole.cells[0] = whole.cells[1] = 1;
    open_with(&self, &limen_generator_las, SOIL);
    assert_int_equal(self.map.normals, self.count);
    for (size_t i = 0; i < self.count; i++)
        self.cells[i] = 1.0 / (double)self.count;
    limen_generator_las.pull_back(&self.map, self.cells, self.scratch, self.normals);
    assert_close(limen_dot(self.normals, self.normals, self.count), limen_cell_variance(&whole),
                 1e-9, 0);
    limen_arena_free(&self.arena);
}

/* The larger grid has more cells than the series has cosines. */
static void a_cut_series_keeps_what_it_says(void **state)
{
    (void)state;
    const limen_field_map requests[] = {
        {.grid = GRIDS[2], .terms = 9},
        {.grid = {2, {90, 41, 1}, {30, 10, 1}, {12, 6, 1}, LIMEN_DECAY_MARKOV_SEPARABLE},
         .variance_wanted = 0.8}};
    for (size_t r = 0; r < COUNT(requests); r++) {
        bench self;
        limen_field_map request = requests[r];
        request.generator = &limen_generator_kl;
        open_bench(&self, request, limen_isa_best());
        double kept = 0.0, last = INFINITY;
        for (size_t j = 0; j < self.map.normals; j++) {
            self.normals[j] = 1.0;
            limen_generator_kl.apply(&self.map, self.normals, self.scratch, self.cells);
            self.normals[j] = 0.0;
            double share = limen_dot(self.cells, self.cells, self.count) /
                           ((double)self.count * self.exact[0]);
            assert_true(share <= last + 1e-12);
            kept += last = share;
        }
        assert_close(self.map.variance_kept, kept, 1e-10, 0);
        assert_true(request.terms ? self.map.normals == request.terms
                                  : kept >= 0.8 && kept - last < 0.8);
        limen_arena_free(&self.arena);
    }
}

/* On a line of length 2a, exp(-c |x|) has the eigenvalue 2c / (w^2 + c^2), where w tan(w a) = c.
 * With a = c = 1, w is 0.86033358901938. */
static void the_first_term_is_that_of_the_continuous_field(void **state)
{
    (void)state;
    bench self;
    limen_grid line = {1, {3000, 1, 1}, {2, 1, 1}, {2, 1, 1}, LIMEN_DECAY_MARKOV};
    open_bench(&self, (limen_field_map){.generator = &limen_generator_kl, .grid = line, .terms = 1},
               limen_isa_best());
    assert_close(self.map.variance_kept * self.exact[0], 1.0 / (1.0 + pow(0.86033358901938, 2)),
                 1e-6, 0);
    limen_arena_free(&self.arena);
}

static void an_inexact_embedding_owns_up_to_its_error(void **state)
{
    (void)state;
    bench self;
    open_with(&self, &limen_generator_fft,
              (limen_grid){2, {10, 10, 1}, {10, 10, 1}, {200, 200, 1}, LIMEN_DECAY_MARKOV});
    assert_true(self.map.covariance_error > 1e-3);
    assert_close(errors_of(&self, 3).covariance, self.map.covariance_error, 1e-6, 0);
    limen_arena_free(&self.arena);
}

static void every_instruction_set_gives_the_same_cells(void **state)
{
    (void)state;
    bench both[2];
    for (size_t b = 0; b < 2; b++) {
        open_bench(&both[b], (limen_field_map){.grid = GRIDS[2]},
                   b ? limen_isa_best() : LIMEN_ISA_PORTABLE);
        covariances_with(&both[b], 50);
    }
    assert_memory_equal(both[0].cells, both[1].cells, both[0].count * sizeof(double));
    limen_arena_free(&both[0].arena);
    limen_arena_free(&both[1].arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(covariances_agree_with_quadrature),
        cmocka_unit_test(exact_generators_give_the_soils_known_covariances),
        cmocka_unit_test(exact_generators_give_every_covariance),
        cmocka_unit_test(the_way_back_is_the_transpose),
        cmocka_unit_test(subdivision_agrees_with_the_method_in_matrices),
        cmocka_unit_test(subdivision_keeps_within_its_stated_error),
        cmocka_unit_test(subdivision_keeps_the_whole_average),
        cmocka_unit_test(a_cut_series_keeps_what_it_says),
        cmocka_unit_test(the_first_term_is_that_of_the_continuous_field),
        cmocka_unit_test(an_inexact_embedding_owns_up_to_its_error),
        cmocka_unit_test(every_instruction_set_gives_the_same_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
