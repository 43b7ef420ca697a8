/* The first plain samples of a run, kept for statistics. How many depends only on the
 * problem's size, so memory is bounded. */
#ifndef LIMEN_METHOD_SAMPLING_OBSERVER_H
#define LIMEN_METHOD_SAMPLING_OBSERVER_H

#include "method/method.h"

typedef struct limen_observer {
    const limen_chain *chain;
    size_t capacity;
    /* The sources, the models' outputs, the limit states, then the defines; NaN where a point
     * failed. A field is kept as its mean. */
    double *columns;
} limen_observer;

/* For at most `expected` samples, numbered from 0. False if memory ran out. */
bool limen_observer_init(limen_observer *observer, const limen_chain *chain, uint64_t expected,
                         limen_arena *arena);

/* From a stream's sink. */
void limen_observer_take(const limen_observer *observer, const limen_block *block);

/* Gives the findings statistics of the limit states, the models' outputs and the defines. */
bool limen_observer_report(const limen_observer *observer, uint64_t samples, limen_arena *arena,
                           limen_findings *findings, limen_error *error);

#endif
