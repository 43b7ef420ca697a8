#include "soil_fe/band.h"

#include <lapacke.h>
#include <string.h>

/* LU's exchanges of rows need room for as many diagonals again above. */
bool soil_band_init(soil_band *band, soil_pool *pool, size_t order, size_t reach, bool symmetric)
{
    size_t stride = (symmetric ? 1 : 3) * reach + 1;
    *band = (soil_band){
        .order = order,
        .reach = reach,
        .stride = stride,
        .diagonal = symmetric ? 0 : 2 * reach,
        .symmetric = symmetric,
        .values = SOIL_TAKE(pool, double, (order * stride)),
        .pivots = SOIL_TAKE(pool, int, order),
    };
    return band->values && band->pivots;
}

void soil_band_clear(soil_band *band)
{
    memset(band->values, 0, band->order * band->stride * sizeof(double));
}

static double *entry(soil_band *band, size_t row, size_t column)
{
    return &band->values[column * band->stride + band->diagonal + row - column];
}

void soil_band_add(soil_band *band, const size_t *rows, const soil_matrix *matrix)
{
    for (int b = 0; b < SOIL_DOFS; b++) {
        if (rows[b] >= band->order)
            continue;
        size_t first = band->symmetric ? rows[b] : 0;
        for (int a = 0; a < SOIL_DOFS; a++)
            if (rows[a] >= first && rows[a] < band->order)
                *entry(band, rows[a], rows[b]) += matrix->of[a][b];
    }
}

void soil_band_hold(soil_band *band, size_t row, double value, double *vector)
{
    size_t first = row > band->reach ? row - band->reach : 0;
    for (size_t other = first; other <= row + band->reach && other < band->order; other++) {
        double *in_column =
            band->symmetric && other < row ? entry(band, row, other) : entry(band, other, row);
        vector[other] -= *in_column * value;
        *in_column = 0.0;
        if (!band->symmetric)
            *entry(band, row, other) = 0.0;
    }
    *entry(band, row, row) = 1.0;
    vector[row] = value;
}

bool soil_band_factorise(soil_band *band)
{
    int order = (int)band->order, reach = (int)band->reach, stride = (int)band->stride;
    if (band->symmetric)
        return LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', order, reach, band->values, stride) == 0;
    return LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, order, order, reach, reach, band->values, stride,
                               band->pivots) == 0;
}

void soil_band_solve(const soil_band *band, double *vector)
{
    int order = (int)band->order, reach = (int)band->reach, stride = (int)band->stride;
    if (band->symmetric)
        (void)LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', order, reach, 1, band->values, stride,
                                  vector, order);
    else
        (void)LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', order, reach, reach, 1, band->values,
                                  stride, band->pivots, vector, order);
}
