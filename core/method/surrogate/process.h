/* A Gaussian process of zero mean, conditioned on values at points of u-space (Rasmussen and
 * Williams 2006, algorithm 2.1). */
#ifndef LIMEN_METHOD_SURROGATE_PROCESS_H
#define LIMEN_METHOD_SURROGATE_PROCESS_H

#include "method/surrogate/chart.h"
#include "method/surrogate/predictor.h"
#include "model/chain.h"

typedef struct limen_process {
    limen_predictor predictor;
    const limen_surrogate_kernels *kernels;
    const limen_chart *chart;
    limen_prior prior;
    double doubt; /* multiplies the std that it predicts */

    limen_arena arena;
    size_t count, stride;
    /* Columns `stride` apart, as are the factor's: the points' z, bends and coordinates. */
    double *scores, *bends, *columns;
    double *values;
    double *noise;   /* each value's variance, besides the nugget */
    double *factor;  /* the lower Cholesky factor of the values' covariance */
    double *weights; /* that covariance's inverse, times the values */
    double *patch;   /* in its own coordinates */
    double *scratch; /* a patch's covariances with the points */
} limen_process;

void limen_process_init(limen_process *process, const limen_chain *chain, const limen_chart *chart);
void limen_process_free(limen_process *process);

/* Forgets its points, and makes room for so many. False if memory ran out. */
bool limen_process_reset(limen_process *process, size_t room);
void limen_process_add(limen_process *process, const double *u, double value, double noise);

/* Works out the factor and the weights. False if the covariance is singular to working precision.
 * `parts`, if not NULL, receives the lower triangles of square matrices laid out as the factor. */
bool limen_process_factor(limen_process *process, const limen_covariance_parts *parts);

/* The same, raising the nugget until it works. */
bool limen_process_condition(limen_process *process, limen_error *error);

/* The lower triangle of the inverse covariance, laid out as the factor. */
void limen_process_invert(const limen_process *process, double *inverse);

/* The posterior covariance within a patch: a full square, LIMEN_PATCH apart. */
void limen_process_covary(const limen_process *process, const double *patch, size_t count,
                          double *covariance);

#endif
