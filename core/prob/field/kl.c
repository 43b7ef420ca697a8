/* The Karhunen-Loeve series: the leading eigenvectors of the cells' covariance. They are found
 * among the cosines of most variance, one small eigenproblem for each parity. A small grid has all
 * its cosines there, and exact eigenvectors; on a large one, the variance that the rest hold counts
 * as lost. */
#include "prob/field/cosines.h"
#include "prob/field/dense.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum {
    PARITIES = 1 << LIMEN_AXES,
    FEWEST_WAVES = 400, /* of each parity */
    MOST_WAVES = 1600,
    MOST_VALUES = 30000000
};

/* The last of the variance is rounding. */
static const double WHOLE = 1.0 - 1e-9;

typedef struct {
    double variance;
    size_t order; /* as it was found, to settle ties */
    size_t count;
    const limen_wave *waves;
    double *weights;
} eigenvector;

typedef struct {
    limen_arena arena;
    const limen_cosines *cosines;
    size_t count;
    eigenvector *vectors;
} series;

static size_t parity_of(const limen_wave *wave)
{
    return wave->numbers[0] % 2 + wave->numbers[1] % 2 * 2 + wave->numbers[2] % 2 * 4;
}

static bool solve_parity(series *self, const limen_wave *ranked, size_t total, size_t parity,
                         size_t most)
{
    limen_wave *waves = LIMEN_NEW(&self->arena, limen_wave, most);
    size_t count = 0;
    for (size_t i = 0; waves && i < total && count < most; i++)
        if (parity_of(&ranked[i]) == parity)
            waves[count++] = ranked[i];
    double *matrix = LIMEN_NEW(&self->arena, double, count *count),
           *values = LIMEN_NEW(&self->arena, double, count);
    if (self->arena.exhausted || count == 0)
        return !self->arena.exhausted;
    limen_cosines_project(self->cosines, waves, count, matrix);
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', (lapack_int)count, matrix, (lapack_int)count,
                       values) != 0)
        return false;
    for (size_t j = 0; j < count; j++, self->count++)
        self->vectors[self->count] =
            (eigenvector){fmax(values[j], 0.0), self->count, count, waves, matrix + j * count};
    return true;
}

static int by_falling_variance(const void *first, const void *second)
{
    const eigenvector *a = first, *b = second;
    if (a->variance != b->variance)
        return a->variance < b->variance ? 1 : -1;
    return a->order < b->order ? -1 : 1;
}

static bool solve(series *self, const limen_grid *grid, size_t waves)
{
    limen_arena_free(&self->arena);
    *self = (series){0};
    size_t total = 0;
    self->vectors = LIMEN_NEW(&self->arena, eigenvector, PARITIES * waves);
    self->cosines = limen_cosines_create(grid, 2 * waves, &self->arena);
    const limen_wave *ranked =
        self->cosines ? limen_cosines_rank(self->cosines, &total, &self->arena) : NULL;
    if (!ranked || !self->vectors)
        return false;
    for (size_t parity = 0; parity < PARITIES; parity++)
        if (!solve_parity(self, ranked, total, parity, waves))
            return false;
    qsort(self->vectors, self->count, sizeof *self->vectors, by_falling_variance);
    return true;
}

/* False if the vectors do not reach to what is wanted. */
static bool cut(const series *self, limen_field_map *map)
{
    double total = limen_cell_variance(&map->grid) * (double)limen_box_count(map->grid.cells);
    double wanted = map->terms > 0 ? INFINITY : fmin(map->variance_wanted, WHOLE);
    size_t most = map->terms > 0 && map->terms < self->count ? map->terms : self->count;
    map->variance_kept = 0.0;
    for (map->normals = 0; map->normals < most && map->variance_kept < wanted; map->normals++)
        map->variance_kept += self->vectors[map->normals].variance / total;
    map->variance_kept = fmin(map->variance_kept, 1.0);
    return map->normals == map->terms || map->variance_kept >= wanted;
}

/* An eigenvector's sign is arbitrary, and a seed should give the same field on any machine. */
static void write_column(const series *self, const eigenvector *vector, double *column)
{
    size_t largest = 0;
    for (size_t i = 1; i < vector->count; i++)
        if (fabs(vector->weights[i]) > (1.0 + 1e-6) * fabs(vector->weights[largest]))
            largest = i;
    double scale = copysign(sqrt(vector->variance), vector->weights[largest]);
    for (size_t i = 0; i < vector->count; i++)
        vector->weights[i] *= scale;
    limen_cosines_sum(self->cosines, vector->waves, vector->weights, vector->count, column);
}

static bool expand(series *self, limen_field_map *map, limen_isa isa, limen_arena *arena,
                   limen_error *error)
{
    size_t cells = limen_box_count(map->grid.cells), most = MOST_VALUES / cells;
    bool reached = false;
    /* The later eigenvectors of a basis are its poorer ones, so it is kept twice their number. */
    for (size_t waves = FEWEST_WAVES; waves <= MOST_WAVES; waves *= 2) {
        if (!solve(self, &map->grid, waves))
            return limen_fail_memory(error);
        reached = cut(self, map);
        if (self->count == cells || self->count >= 2 * most ||
            (reached && 2 * map->normals <= self->count))
            break;
    }
    if (!reached || map->normals > most) {
        map->terms = most < self->count ? most : self->count;
        cut(self, map);
        return limen_fail(error, LIMEN_INVALID,
                          "on this grid kl holds up to %zu terms, which keep %.3g of the variance; "
                          "ask for no more, or use fft",
                          map->normals, floor(1e3 * map->variance_kept) / 1e3);
    }
    limen_dense_map *dense = limen_dense_map_create(map, isa, arena);
    for (size_t j = 0; dense && j < map->normals; j++)
        write_column(self, &self->vectors[j], dense->columns + j * dense->stride);
    return dense || limen_fail_memory(error);
}

static bool build(limen_field_map *map, limen_isa isa, limen_arena *arena, limen_error *error)
{
    series self = {0};
    bool ok = expand(&self, map, isa, arena, error);
    limen_arena_free(&self.arena);
    return ok;
}

const limen_field_generator limen_generator_kl = {.name = "kl",
                                                  .build = build,
                                                  .apply = limen_dense_map_apply,
                                                  .pull_back = limen_dense_map_pull_back};
