/* The Cholesky factor of the covariance of all the cells. */
#include "prob/field/dense.h"

#include <lapacke.h>

static size_t apart(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static void fill_lower_triangle(const limen_grid *grid, const double *table, limen_dense_map *dense)
{
    size_t nx = grid->cells[0], ny = grid->cells[1], lines = ny * grid->cells[2];
    for (size_t own = 0; own < lines; own++) {
        for (size_t x = 0; x < nx; x++) {
            double *column = dense->columns + (own * nx + x) * dense->stride;
            for (size_t line = own; line < lines; line++) {
                const double *lags =
                    table + ((line / ny - own / ny) * ny + apart(line % ny, own % ny)) * nx;
                for (size_t i = line == own ? x : 0; i < nx; i++)
                    column[line * nx + i] = lags[apart(i, x)];
            }
            column[own * nx + x] *= 1.0 + LIMEN_NUGGET;
        }
    }
}

static bool build(limen_field_map *map, limen_isa isa, limen_arena *arena, limen_error *error)
{
    map->normals = limen_box_count(map->grid.cells);
    if (map->normals > LIMEN_MAX_CHOLESKY_CELLS)
        return limen_fail(error, LIMEN_INVALID,
                          "cholesky takes up to %d cells, not %zu; use fft, which is exact too",
                          LIMEN_MAX_CHOLESKY_CELLS, map->normals);
    limen_arena scratch = {0};
    const double *table = limen_covariance_table(&map->grid, map->grid.cells, &scratch);
    limen_dense_map *dense = table ? limen_dense_map_create(map, isa, arena) : NULL;
    if (dense)
        fill_lower_triangle(&map->grid, table, dense);
    limen_arena_free(&scratch);
    if (!dense)
        return limen_fail_memory(error);
    dense->triangular = true;
    return LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', (lapack_int)map->normals, dense->columns,
                          (lapack_int)dense->stride) == 0 ||
           limen_fail(error, LIMEN_INVALID,
                      "the cells are too alike for their covariance to be factored; use kl");
}

const limen_field_generator limen_generator_cholesky = {.name = "cholesky",
                                                        .build = build,
                                                        .apply = limen_dense_map_apply,
                                                        .pull_back = limen_dense_map_pull_back};
