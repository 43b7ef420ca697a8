/* A banded matrix and its factors, by LAPACK: Cholesky's if it is symmetric, otherwise LU. */
#ifndef SOIL_FE_BAND_H
#define SOIL_FE_BAND_H

#include "soil_fe/pool.h"
#include "soil_fe/quad.h"

#include <stddef.h>

typedef struct {
    size_t order, reach; /* reach: the diagonals on each side of the main one */
    size_t stride, diagonal;
    bool symmetric;
    double *values;
    int *pivots;
} soil_band;

/* False if memory ran out. */
bool soil_band_init(soil_band *band, soil_pool *pool, size_t order, size_t reach, bool symmetric);

void soil_band_clear(soil_band *band);

/* Rows and columns from `order` on are left out. */
void soil_band_add(soil_band *band, const size_t *rows, const soil_matrix *matrix);

/* Gives an unknown its value: its row and column become the identity's, and the right-hand side
 * `vector` makes up for that. */
void soil_band_hold(soil_band *band, size_t row, double value, double *vector);

/* False if it is singular or, being symmetric, not positive definite. */
bool soil_band_factorise(soil_band *band);
void soil_band_solve(const soil_band *band, double *vector);

#endif
