/* Runs from a resumed journal, as training data. The method's own points are replayed first, for as
 * long as the journal has them, so that only runs it never asked for can change its numbers. */
#ifndef LIMEN_METHOD_SURROGATE_HERITAGE_H
#define LIMEN_METHOD_SURROGATE_HERITAGE_H

#include "method/surrogate/runs.h"
#include "model/journal/past.h"

typedef struct limen_heritage {
    limen_past past;
    bool taken;
    size_t far_apart; /* of the runs taken: those that are not just a step from another */
} limen_heritage;

/* Free it whether or not this works. */
bool limen_heritage_init(limen_heritage *heritage, const limen_task *task, limen_error *error);
void limen_heritage_free(limen_heritage *heritage);

/* Evaluates rows of u. The first time that the journal lacks one, its other runs are taken in. If
 * there are any and the rows are `optional`, those that it lacks are left out. */
bool limen_heritage_run(limen_heritage *heritage, limen_runs *runs, const double *u, size_t count,
                        bool optional, limen_error *error);

#endif
