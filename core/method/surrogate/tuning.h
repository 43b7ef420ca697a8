/* The prior of a Gaussian process, chosen to suit its data. */
#ifndef LIMEN_METHOD_SURROGATE_TUNING_H
#define LIMEN_METHOD_SURROGATE_TUNING_H

#include "method/surrogate/process.h"

/* The process models asinh((g - centre)/width), moved and scaled to match g at zero. That is g
 * itself if it is wide, and tames a g that grows steeply on either side, or on both (Snelson,
 * Rasmussen and Ghahramani 2004). */
typedef struct limen_warp {
    double centre, width;
} limen_warp;

double limen_warp_apply(limen_warp warp, double g);
double limen_warp_slope(limen_warp warp, double g);

/* A process's values before the warp, in units that make them of order 1. */
typedef struct limen_observations {
    double *g;
    double *noise; /* variances */
} limen_observations;

/* Sets the process's values and noise. */
void limen_warp_observations(limen_warp warp, const limen_observations *seen,
                             limen_process *process);

/* What is expected before any data. */
void limen_tuning_start(limen_prior *prior, limen_warp *warp);

/* Improves on the prior and the warp as they are and, if `afresh`, on that start too. Leaves the
 * process to be given its values and conditioned. */
bool limen_tune(limen_process *process, limen_warp *warp, const limen_observations *seen,
                bool afresh, limen_error *error);

#endif
