/* Which runs to make next. */
#ifndef LIMEN_METHOD_SURROGATE_SELECTION_H
#define LIMEN_METHOD_SURROGATE_SELECTION_H

#include "method/surrogate/regression.h"
#include "method/surrogate/survey.h"

/* Up to `most` of the survey's points, no more than a patch, spread as the probability of a wrong
 * sign is. Returns how many indices it gave. */
size_t limen_select_doubtful(const limen_survey *survey, size_t most, size_t *indices);

enum {
    LIMEN_WITNESSES = 4
};

/* Up to so many rows of u from within the predicted failure region, from shallow to deep by its
 * probability. Learning keeps to the edge, and would never notice a far side. Returns how many. */
size_t limen_select_witnesses(const limen_survey *survey, const limen_runs *runs, double *u);

/* Up to *count rows of u, which together should narrow the bounds of pf the most. */
bool limen_select_runs(const limen_survey *survey, const limen_regression *regressions,
                       const limen_runs *runs, double *u, size_t *count, limen_error *error);

#endif
