/* What stands in for one function of u, and knows how far off it may be. */
#ifndef LIMEN_METHOD_SURROGATE_PREDICTOR_H
#define LIMEN_METHOD_SURROGATE_PREDICTOR_H

#include "method/surrogate/kernels.h"

enum {
    /* Points are predicted so many at a time: coordinate d of point i is at d * LIMEN_PATCH + i. */
    LIMEN_PATCH = 256
};

/* The first member of whatever implements it. Only the sign and the zeros of its mean are those of
 * the function. Not for several threads at once. */
typedef struct limen_predictor {
    /* The results are padded columns, and `std` may be NULL. */
    void (*predict)(const struct limen_predictor *self, const double *patch, size_t count,
                    double *mean, double *std);
    double scatter; /* the std of the function's own noise about the mean */
} limen_predictor;

/* From `count` rows of u. */
static inline void limen_patch_fill(double *patch, const double *rows, size_t count, size_t n)
{
    for (size_t i = 0; i < count; i++)
        for (size_t d = 0; d < n; d++)
            patch[d * LIMEN_PATCH + i] = rows[i * n + d];
}

#endif
