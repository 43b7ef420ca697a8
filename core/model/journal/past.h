/* The runs that a resumed journal held when it was opened, as points of the present problem.
 *
 * A run records only a model's inputs, and the study may have had other distributions, constants or
 * expressions then. So nothing is assumed of it: a run is placed at a u where today's expressions
 * give those same inputs, and where its outputs are therefore today's. */
#ifndef LIMEN_MODEL_JOURNAL_PAST_H
#define LIMEN_MODEL_JOURNAL_PAST_H

#include "model/journal/journal.h"
#include "model/point.h"

typedef struct limen_past {
    const limen_chain *chain;
    limen_arena arena;
    size_t count;  /* of the first model's runs, which number them; the latest comes first */
    bool *claimed; /* of each */
    limen_point *point;

    limen_entries *stages;
    const limen_entry **partners; /* each model's run in the point being placed */
    double *trace, *by_slot, *rows, *misses;
    int32_t *pivots;
} limen_past;

/* It has no runs unless every model's journal is being resumed, and there are no fields. Free it
 * whether or not this works.
 */
bool limen_past_init(limen_past *past, const limen_chain *chain, limen_error *error);
void limen_past_free(limen_past *past);

/* True if the first model was run at this point; that run is then marked as claimed. */
bool limen_past_claim(limen_past *past, const double *u);

/* Moves `past->point` from its u, by as little as it takes, to where that run was made, and gives
 * it its outputs and g. False if there is no such place, another model was not run there, or the
 * run failed in a way that calls for another try. */
bool limen_past_place(limen_past *past, size_t run, limen_policy *policy);

#endif
