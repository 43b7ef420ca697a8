/* The Cholesky factor of the covariance of all the cells. */
#include "prob/field/dense.h"

#include <lapacke.h>

static size_t apart(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static void fill_lower_triangle(const limen_grid *grid, const double *table, limen_dense_map *dense)
{
    size_t nx = grid->cells[0], ny = grid->cells[1], count = limen_box_count(grid->cells);
    for (size_t b = 0; b < count; b++) {
        double *column = dense->columns + b * dense->stride;
        for (size_t line = b / nx; line < count / nx; line++) {
            const double *lags =
                table + ((line / ny - b / nx / ny) * ny + apart(line % ny, b / nx % ny)) * nx;
            for (size_t i = line == b / nx ? b % nx : 0, own = b % nx; i < nx; i++)
                column[line * nx + i] = lags[apart(i, own)];
        }
        column[b] *= 1.0 + LIMEN_NUGGET;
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
