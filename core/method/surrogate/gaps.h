/* Where limit states have no finite value. Runs that lack the same ones, with the same meaning,
 * mark out one region, whose edge is learnt from which runs fell inside it. */
#ifndef LIMEN_METHOD_SURROGATE_GAPS_H
#define LIMEN_METHOD_SURROGATE_GAPS_H

#include "method/surrogate/process.h"
#include "method/surrogate/runs.h"

enum {
    LIMEN_MOST_GAPS = 8
};

typedef struct limen_gap {
    limen_process process; /* negative inside */
    const double *g; /* of its first run: NaN or infinite for the limit states that it hides */
    double *precisions, *shifts; /* what each run is worth as a normal observation */
    size_t runs_seen;
} limen_gap;

/* With only its chart set, it has none. */
typedef struct limen_gaps {
    const limen_chart *chart;
    limen_arena arena;
    size_t count;
    limen_gap each[LIMEN_MOST_GAPS];
} limen_gaps;

bool limen_gaps_update(limen_gaps *gaps, const limen_runs *runs, limen_error *error);
void limen_gaps_free(limen_gaps *gaps);

#endif
