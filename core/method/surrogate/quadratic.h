/* A polynomial of the second degree in u, fitted to one limit state by weighted least squares. */
#ifndef LIMEN_METHOD_SURROGATE_QUADRATIC_H
#define LIMEN_METHOD_SURROGATE_QUADRATIC_H

#include "method/surrogate/findings.h"
#include "method/surrogate/predictor.h"
#include "method/surrogate/runs.h"

typedef struct limen_quadratic {
    limen_predictor predictor;
    size_t dimension, mode;
    limen_surrogate_fit *fit; /* holds the centre and the coefficients */
    bool has_cross_terms;
    bool wants_straightening; /* by the latest checks */
    double *weights;          /* of each run; 0 leaves it out */
    double error;             /* the std that it predicts, which is the same everywhere */
} limen_quadratic;

/* The fit's arrays live in the task's arena, and the weights in the runs'. False if memory ran out.
 */
bool limen_quadratic_init(limen_quadratic *quadratic, limen_runs *runs, size_t mode,
                          limen_surrogate_fit *fit);

/* Runs at which g has no value are left out, and coefficients that the rest do not fix are 0. */
bool limen_quadratic_fit(limen_quadratic *quadratic, const limen_runs *runs, limen_error *error);

double limen_quadratic_at(const limen_quadratic *quadratic, const double *u, bool straightened);

#endif
