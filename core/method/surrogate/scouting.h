/* Runs that do not wait for a surrogate to ask. A failure region that g gives no hint of leaves a
 * surrogate sure and wrong, so limen looks for itself: a direction counts as seen once a safe run
 * lies far enough along it, since a flat-fronted region facing that way would have held the run. */
#ifndef LIMEN_METHOD_SURROGATE_SCOUTING_H
#define LIMEN_METHOD_SURROGATE_SCOUTING_H

#include "method/surrogate/survey.h"

typedef struct limen_scouts {
    size_t dimension;
    double *directions; /* a patch of unit rows: both ways along each axis, away from the failures,
                           then others */
    double *places;
    size_t sent, sent_off_axis;
} limen_scouts;

/* False if memory ran out. */
bool limen_scouts_init(limen_scouts *scouts, const limen_task *task, limen_arena *arena);

size_t limen_first_design_size(size_t dimension);

/* The origin, and points about it in directions far apart. */
void limen_scouts_first_design(const limen_scouts *scouts, double *u);

/* The most that one full round takes. */
size_t limen_scouts_round_size(size_t dimension);

/* Rows of u, at most a round, that are predicted to be safe, in the directions where a region with
 * a notable share of pf could still lie unseen. Returns how many; no more than `most` of them are
 * counted as sent. */
size_t limen_scouts_propose(limen_scouts *scouts, const limen_survey *survey,
                            const limen_runs *runs, size_t most, double *u);

#endif
