/* Drives a footing or a pile down until the soil gives way. docs/soil.md states the criterion. */
#ifndef SOIL_FE_COLLAPSE_H
#define SOIL_FE_COLLAPSE_H

#include "soil_fe/equilibrium.h"

enum {
    SOIL_MOST_STEPS = 1000
};

/* Forces are on the whole foundation, beyond the geostatic ones. */
typedef struct {
    double settlement, load, shaft, base;
    double gain; /* of the load, as a fraction, since half this settlement */
} soil_curve_point;

typedef struct {
    soil_curve_point points[SOIL_MOST_STEPS + 1];
    size_t count;
    soil_curve_point capacity;
    double settlement; /* under the given load; NaN if the soil cannot bear it */
} soil_curve;

/* `limit` is a settlement at which to read the capacity, whatever the gain, and `load` is one at
 * which to find the settlement; either may be 0. NULL, or why there is no result. */
const char *soil_collapse(soil_solver *solver, const soil_criterion *criterion, double limit,
                          double load, soil_curve *curve);

#endif
