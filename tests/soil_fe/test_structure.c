/* What is built from a config: the grid, the ground, the geostatic state and the tangent. */
#include "soil_fe/analysis.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    limen_host host;
    int polls_left; /* before the run is cancelled */
    soil_problem problem;
    soil_pool pool;
    soil_structure structure;
} fixture;

static void refuse_errors(const limen_host *host, int32_t level, const char *message)
{
    (void)host;
    if (level == LIMEN_LOG_ERROR)
        fail_msg("%s", message);
}

static int32_t count_down(const limen_host *host)
{
    return --((fixture *)host->context)->polls_left < 0;
}

static void build(fixture *self, const char *text, const double *inputs)
{
    *self = (fixture){.host = {sizeof(limen_host), self, ".", refuse_errors, count_down}};
    assert_true(soil_problem_open(&self->problem, text, &self->host));
    assert_true(soil_structure_init(&self->structure, &self->pool, &self->problem, inputs));
}

static void clear(fixture *self)
{
    soil_problem_close(&self->problem);
    soil_pool_release(&self->pool);
}

static void build_pile(fixture *self, const char *geometry)
{
    char text[600];
    snprintf(
        text, sizeof text,
        "{\"analysis\": \"collapse\", \"geometry\": \"%s\", \"size\": [8, 9], \"surcharge\": 7,"
        "\"layers\": [{\"thickness\": 1.3, \"E\": 2e4, \"nu\": 0.3, \"c\": 9, \"phi\": 25,"
        "\"gamma\": 17}, {\"E\": 5e4, \"nu\": 0.4, \"c\": 5, \"phi\": 35, \"psi\": 10,"
        "\"gamma\": 21, \"K0\": 1.2}], \"pile\": {\"length\": 4, \"diameter\": 0.5, \"E\": 3e7,"
        "\"nu\": 0.2, \"interface\": {\"friction\": 20}}, \"mesh\": {\"under\": 2,"
        "\"beside\": 4, \"shaft\": 4, \"below\": 3, \"finest\": 0.1}}",
        geometry);
    build(self, text, NULL);
}

static const char *const GEOMETRIES[] = {"plane", "half_plane", "axisymmetric"};

static void lines_part_geometrically_and_meet_every_boundary(void **state)
{
    (void)state;
    fixture f;
    build(&f,
          "{\"analysis\": \"elastic\", \"geometry\": \"plane\", \"size\": [44, 15],"
          "\"layers\": [{\"thickness\": \"h\", \"E\": 1, \"nu\": 0}, {\"thickness\": 0.2, \"E\": 2,"
          "\"nu\": 0}, {\"E\": 3, \"nu\": 0}], \"footing\": {\"width\": 14, \"load\": 1},"
          "\"mesh\": {\"under\": 3, \"beside\": 4, \"below\": 4, \"finest\": 1}}",
          (const double[]){3.5});
    const double x[] = {-22, -14, -10, -8, -7, -6, -4, 0, 4, 6, 7, 8, 10, 14, 22},
                 z[] = {0, 1, 3.5, 3.7, 7, 15}, moduli[] = {1, 1, 2, 3, 3};
    const soil_grid *grid = &f.structure.grid;
    assert_int_equal(grid->columns + 1, COUNT(x));
    assert_int_equal(grid->rows + 1, COUNT(z));
    for (size_t i = 0; i < COUNT(x); i++)
        assert_close(grid->x[i], x[i], 1e-12, 0);
    for (size_t j = 0; j < COUNT(z); j++)
        assert_close(grid->z[j], z[j], 1e-12, 0);
    for (size_t j = 0; j < COUNT(moduli); j++)
        assert_close(f.structure.cells[j * grid->columns].properties[SOIL_MODULUS], moduli[j], 0,
                     0);
    clear(&f);
}

/* The mesh has lines at x = -3 to 3 by 1 and z = 0, 2, 4; the field's are at x = -3.5, -7/6,
 * 7/6 and 3.5, and z = 0, 3, 6. */
static void a_field_is_centred_and_averaged_by_area(void **state)
{
    (void)state;
    fixture f;
    build(&f,
          "{\"analysis\": \"elastic\", \"geometry\": \"plane\", \"size\": [6, 4], \"layers\": [{"
          "\"E\": {\"field\": \"E\", \"cells\": [3, 2], \"size\": [7, 6]},"
          "\"nu\": {\"field\": \"nu\", \"cells\": [2], \"size\": [6]}}],"
          "\"footing\": {\"width\": 2, \"load\": 1},"
          "\"mesh\": {\"under\": 1, \"beside\": 2, \"below\": 2, \"finest\": 9}}",
          (const double[]){1, 64, 729, 4, 16, 9, 0.1, 0.4});
    const double moduli[] = {
        1,   2, 64, 64, 2 * 243, 729, 1.6, 2 / (1 / 2.0 + 1 / pow(4 * 4 * 4 * 4 * 4 * 16, 1.0 / 6)),
        25.6};
    for (size_t c = 0; c < COUNT(moduli); c++) {
        assert_close(f.structure.cells[c].properties[SOIL_MODULUS], moduli[c], 0, 1e-12);
        assert_close(f.structure.cells[c].properties[SOIL_POISSON], c < 6 ? 0.1 : 0.25, 0, 1e-12);
    }
    clear(&f);
}

static void the_geostatic_state_is_in_balance(void **state)
{
    (void)state;
    for (size_t g = 0; g < COUNT(GEOMETRIES); g++) {
        fixture f;
        build_pile(&f, GEOMETRIES[g]);
        size_t count = f.structure.numbering.count;
        double *residual = SOIL_TAKE(&f.pool, double, count + 1);
        soil_residual(&f.structure, SOIL_TAKE(&f.pool, double, count + 1), residual);
        for (size_t i = 0; i < count; i++)
            assert_close(residual[i], 0.0, 1e-9, 0);
        const double *deepest = f.structure.elements[f.structure.n_elements - 1].stress;
        double middle = 0.5 * (f.structure.grid.z[f.structure.grid.rows - 1] + 9.0),
               vertical = 7.0 + 17.0 * 1.3 + 21.0 * (middle - 1.3);
        assert_close(deepest[SOIL_MEAN] - deepest[SOIL_STRETCH], -vertical, 0, 1e-12);
        assert_close(deepest[SOIL_MEAN] + deepest[SOIL_STRETCH], -1.2 * vertical, 0, 1e-12);
        clear(&f);
    }
}

/* With soil that yields without normality, and contacts that stick, slip and open. */
static void the_assembled_tangent_is_the_derivative_of_the_residual(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (size_t g = 0; g < COUNT(GEOMETRIES); g++) {
        fixture f;
        soil_band band;
        build_pile(&f, GEOMETRIES[g]);
        size_t count = f.structure.numbering.count;
        double *step = SOIL_TAKE(&f.pool, double, 3 * (count + 1)), *here = step + count + 1,
               *there = here + count + 1;
        assert_false(soil_is_symmetric(&f.structure));
        assert_true(soil_band_init(&band, &f.pool, count, soil_band_reach(&f.structure), false));
        for (size_t i = 0; i < count; i++)
            step[i] = random_between(&seed, -3e-4, 3e-4);
        soil_assemble(&f.structure, step, 0.0, &band);
        soil_residual(&f.structure, step, here);
        for (size_t j = 0; j < count; j++) {
            step[j] += 1e-10;
            soil_residual(&f.structure, step, there);
            step[j] -= 1e-10;
            for (size_t i = 0; i < count; i++) {
                bool inside = i + band.reach >= j && i <= j + band.reach;
                assert_close(inside ? band.values[j * band.stride + band.diagonal + i - j] : 0.0,
                             (there[i] - here[i]) / 1e-10, 5.0, 1e-5);
            }
        }
        clear(&f);
    }
}

/* Linear displacements of the whole mesh, far past yield. */
static void a_yielding_patch_stays_in_balance(void **state)
{
    (void)state;
    fixture f;
    build(&f,
          "{\"analysis\": \"collapse\", \"geometry\": \"plane\", \"size\": [6, 4], \"layers\": [{"
          "\"E\": 1e4, \"nu\": 0.45, \"c\": 10, \"phi\": 0, \"gamma\": 0}], \"footing\": {"
          "\"width\": 2}, \"mesh\": {\"under\": 2, \"beside\": 3, \"below\": 4, \"finest\": 0.3}}",
          NULL);
    const soil_grid *grid = &f.structure.grid;
    size_t count = f.structure.numbering.count;
    double *step = SOIL_TAKE(&f.pool, double, 2 * (count + 1)), *residual = step + count + 1;
    for (size_t n = 0; n < (grid->columns + 1) * grid->rows; n++)
        step[f.structure.numbering.soil[n].w] = 0.01 * (4.0 - grid->z[n / (grid->columns + 1)]);
    soil_residual(&f.structure, step, residual);
    double on_top = 0.0;
    for (size_t i = 0; i <= grid->columns; i++) {
        on_top += residual[f.structure.numbering.soil[i].w];
        residual[f.structure.numbering.soil[i].w] = 0.0;
    }
    for (size_t i = 0; i < count; i++)
        assert_close(residual[i], 0.0, 1e-10, 0);
    assert_close(on_top / 6.0, 0.01 * 1e4 / (3.0 * 0.1) + 4.0 / 3.0 * 10.0, 0, 1e-12);
    clear(&f);
}

static void cancelling_ends_an_analysis_at_once(void **state)
{
    (void)state;
    fixture f;
    soil_analysis analysis;
    build_pile(&f, "plane");
    f.polls_left = 3;
    assert_false(soil_analyse(&analysis, &f.pool, &f.problem, NULL));
    assert_contains(analysis.message, "cancelled");
    assert_int_equal(f.polls_left, -1);
    clear(&f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_part_geometrically_and_meet_every_boundary),
        cmocka_unit_test(a_field_is_centred_and_averaged_by_area),
        cmocka_unit_test(the_geostatic_state_is_in_balance),
        cmocka_unit_test(the_assembled_tangent_is_the_derivative_of_the_residual),
        cmocka_unit_test(a_yielding_patch_stays_in_balance),
        cmocka_unit_test(cancelling_ends_an_analysis_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
