/* The products are our own loops, since a BLAS would order its sums by processor. */
#include "prob/field/dense.h"

#include "base/vector.h"

enum {
    COLUMNS_AT_ONCE = 8
};

limen_dense_map *limen_dense_map_create(limen_field_map *map, limen_isa isa, limen_arena *arena)
{
    limen_dense_map *dense = LIMEN_NEW(arena, limen_dense_map, 1);
    if (!dense)
        return NULL;
    dense->kernels = LIMEN_PICK_KERNELS(limen_prob_kernels, isa);
    dense->stride = limen_padded(limen_box_count(map->grid.cells));
    dense->columns = LIMEN_NEW(arena, double, dense->stride * map->normals);
    map->state = dense;
    return dense->columns ? dense : NULL;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the generators share a signature
void limen_dense_map_apply(const limen_field_map *map, const double *normals, double *scratch,
                           double *cells)
{
    (void)scratch;
    const limen_dense_map *dense = map->state;
    for (size_t i = 0; i < dense->stride; i++)
        cells[i] = 0.0;
    for (size_t first = 0; first < map->normals; first += COLUMNS_AT_ONCE) {
        size_t top = dense->triangular ? first / LIMEN_LANES * LIMEN_LANES : 0, held = 1;
        double *terms[COLUMNS_AT_ONCE + 1] = {cells + top}, weights[COLUMNS_AT_ONCE + 1] = {1.0};
        for (size_t j = first; j < map->normals && held <= COLUMNS_AT_ONCE; j++) {
            terms[held] = dense->columns + j * dense->stride + top;
            weights[held++] = normals[j];
        }
        dense->kernels->combine(cells + top, terms, weights, held, dense->stride - top);
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): as above
void limen_dense_map_pull_back(const limen_field_map *map, const double *by_cell, double *scratch,
                               double *by_normal)
{
    (void)scratch;
    const limen_dense_map *dense = map->state;
    size_t cells = limen_box_count(map->grid.cells);
    for (size_t j = 0; j < map->normals; j++) {
        size_t top = dense->triangular ? j : 0;
        by_normal[j] =
            limen_dot(dense->columns + j * dense->stride + top, by_cell + top, cells - top);
    }
}
