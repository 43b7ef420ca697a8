/* What a method that works on a surrogate adds to the findings. */
#ifndef LIMEN_METHOD_SURROGATE_FINDINGS_H
#define LIMEN_METHOD_SURROGATE_FINDINGS_H

#include "method/findings.h"

/* Of one limit state. A number that does not apply is NaN, and an array that does not is NULL. */
typedef struct limen_surrogate_fit {
    size_t runs;

    /* Of kriging. */
    double q2; /* the share of the runs' variance that is predicted with each left out */
    double noise;
    double *lengths;

    /* Of a response surface: constant + linear . v + v . quadratic v, where v = u - centre. */
    double r2;
    double check_error; /* the root mean square, at runs that were not fitted */
    double constant;
    double *centre, *linear, *quadratic;
    /* A parabola that turns beyond the star goes straight on from halfway there. One that stands
     * for a steady rise would otherwise come down again, and fail where nothing does. */
    bool straightened;
} limen_surrogate_fit;

typedef struct limen_surrogate_step {
    uint64_t calls;
    double pf, bounds[2];
} limen_surrogate_step;

typedef struct limen_surrogate_findings {
    const char *kind;
    bool converged;
    size_t runs;
    size_t journal_runs; /* among them: those that the method did not ask for */
    size_t iterations;
    uint64_t samples; /* of the surrogate, for its pf */
    double pf, bounds[2];
    size_t correction_calls, misjudged;
    limen_surrogate_fit *fits; /* one for each limit state */
    size_t step_count;
    limen_surrogate_step *steps;
} limen_surrogate_findings;

#endif
