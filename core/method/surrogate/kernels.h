/* The prior covariance of a Gaussian process, between one point and columns of many. */
#ifndef LIMEN_METHOD_SURROGATE_KERNELS_H
#define LIMEN_METHOD_SURROGATE_KERNELS_H

#include "base/cpu.h"

enum {
    /* Beyond this, the runs that fix a surface are too many for a dense factorisation. */
    LIMEN_SURROGATE_VARIABLES = 50
};

/* The sum of three parts, each with its variance: a plane, a squared exponential for what is
 * smooth, and a Matern 3/2 for kinks. The last two share their length scales. */
typedef struct limen_prior {
    size_t dimension;
    double plane, smooth, rough;
    double nugget; /* the variance of what no neighbour shares */
    double lengths[LIMEN_SURROGATE_VARIABLES];
    double bend_shares[LIMEN_SURROGATE_VARIABLES]; /* see chart.h */
} limen_prior;

/* The variance of the plane's slopes, over that of its height. */
#define LIMEN_PLANE_SLOPE (1.0 / 9.0)

/* Each is a padded column. */
typedef struct limen_covariance_parts {
    double *plane, *smooth, *rough;
    double *decay; /* -2 times the derivative by the squared scaled distance */
} limen_covariance_parts;

typedef struct limen_surrogate_kernels {
    /* Without the nugget. `parts` may be NULL. */
    void (*covariances)(const limen_prior *prior, const double *point, const double *columns,
                        size_t stride, size_t count, double *out,
                        const limen_covariance_parts *parts);
    /* totals[i] -= values[i]^2 */
    void (*subtract_squares)(double *totals, const double *values, size_t count);
} limen_surrogate_kernels;

LIMEN_DECLARE_KERNELS(limen_surrogate_kernels, limen_surrogate_kernels);

#endif
