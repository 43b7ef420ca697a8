/* Fresh runs on the limit surface that the quadratics predict, which measure their error. */
#ifndef LIMEN_METHOD_SURROGATE_VERIFICATION_H
#define LIMEN_METHOD_SURROGATE_VERIFICATION_H

#include "method/surrogate/analysis.h"
#include "method/surrogate/quadratic.h"

enum {
    LIMEN_CHECKS = 12 /* in a round */
};

/* If the error is too large, and there are calls before `last_call`, fits those runs too and
 * measures again. */
bool limen_verify_quadratics(limen_analysis *analysis, limen_quadratic *quadratics,
                             uint64_t last_call, limen_error *error);

#endif
