/* Samples of the true limit states, which take the surrogates' bias out of pf. */
#ifndef LIMEN_METHOD_SURROGATE_CORRECTION_H
#define LIMEN_METHOD_SURROGATE_CORRECTION_H

#include "method/surrogate/survey.h"

typedef struct limen_correction {
    size_t calls;
    size_t misjudged;
    double lenient; /* pf if what could not be evaluated is safe */
    limen_estimate estimate;
} limen_correction;

/* Corrects the survey's reading with `most` calls, or with fewer if `cov` is not 0 and is met. */
bool limen_correct(const limen_task *task, limen_survey *survey, uint64_t most, double cov,
                   limen_correction *correction, limen_error *error);

#endif
