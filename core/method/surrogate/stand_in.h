/* The whole system as its surrogates see it. A score is a predicted value over its std: negative
 * for failure, and near zero where the sign is in doubt. Scores combine through the cut sets as the
 * limit states do, so the system's is that of the one surrogate that decides it (Fauriat and Gayton
 * 2014). */
#ifndef LIMEN_METHOD_SURROGATE_STAND_IN_H
#define LIMEN_METHOD_SURROGATE_STAND_IN_H

#include "method/surrogate/gaps.h"

#define LIMEN_WHOLE_SYSTEM SIZE_MAX

typedef struct limen_stand_in {
    const limen_chain *chain;
    const limen_predictor **modes;
    limen_gaps gaps;

    /* Of the latest patch: a column for each limit state, then for each gap. */
    double *patch, *means, *scores;
    double *row;
} limen_stand_in;

typedef struct limen_verdict {
    double score;
    double lenient; /* the score if what cannot be evaluated, and has no stated meaning, is safe */
    double margin;  /* like the score, but of the means alone */
    size_t decider; /* a limit state or, counting on from them, a gap */
} limen_verdict;

/* The caller sets `modes`, and frees the gaps. False if memory ran out. */
bool limen_stand_in_init(limen_stand_in *stand_in, const limen_chain *chain, limen_arena *arena);

/* At most a patch of rows of u, for one limit state or the whole system. `luck`, if not NULL, has a
 * standard normal for each, which draws the limit states' noise. */
void limen_stand_in_judge(limen_stand_in *stand_in, size_t subject, const double *u,
                          const double *luck, size_t count, limen_verdict *verdicts);

/* At a point of the patch last judged for the whole system. */
bool limen_stand_in_mode_fails(const limen_stand_in *stand_in, size_t mode, size_t index);

#endif
