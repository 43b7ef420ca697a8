/* Active learning, after Echard, Gayton and Lemaire (2011): a Gaussian process stands in for each
 * limit state, and the true ones are run where that narrows the bounds of pf the most. */
#ifndef LIMEN_METHOD_SURROGATE_LEARNING_H
#define LIMEN_METHOD_SURROGATE_LEARNING_H

#include "method/surrogate/heritage.h"
#include "method/surrogate/kriging.h"
#include "method/surrogate/regression.h"

enum {
    LIMEN_FEWEST_SAMPLED = 50 /* that are worth falling back on */
};

typedef struct limen_learner {
    limen_analysis base;
    limen_kriging_plan plan;
    limen_regression *regressions;
    limen_heritage heritage;
    uint64_t last_call; /* of the learning */
    size_t streak;      /* of iterations that met the cov */
    enum {
        LIMEN_LEARNING,
        LIMEN_SCOUTING,
        LIMEN_WITNESSING
    } purpose; /* of the batch in hand */
    bool scouted, witnessed;
} limen_learner;

/* Until the report says that it has converged, the calls run out, or the plan gives it up. */
bool limen_learn(limen_learner *self, limen_error *error);

#endif
