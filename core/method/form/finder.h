/* The design points of a problem's limit states. What it finds goes into the findings' modes. */
#ifndef LIMEN_METHOD_FORM_FINDER_H
#define LIMEN_METHOD_FORM_FINDER_H

#include "method/form/corner.h"

typedef struct limen_finder {
    const limen_task *task;
    limen_findings *findings;
    limen_arena arena;
    limen_search search;
    limen_corner *corner;
    limen_point *origin;
    bool *reaches_model; /* by slot */
    double *start, *twin, *mirror, *values;
    limen_search_end end;          /* of the latest search */
    bool cut_short;                /* the calls ran out before the starts did */
    bool trusts_stationary_points; /* for a caller that will find saddles itself */
} limen_finder;

/* Evaluates the origin. Free the finder whether or not this works. */
bool limen_finder_init(limen_finder *finder, const limen_task *task, limen_findings *findings,
                       limen_error *error);
void limen_finder_free(limen_finder *finder);

/* Searches each limit state from the origin and from `starts` - 1 other points. One that cannot
 * fail is left without a design point, with a warning, unless all are. */
bool limen_finder_find_all(limen_finder *finder, uint64_t starts, limen_error *error);

/* One more search. Gives the design point if it is a new one, else NULL. */
bool limen_finder_try(limen_finder *finder, size_t limit_state, const double *start,
                      const limen_design_point **found, limen_error *error);

/* domain.c: once the design points are known, tries each axis both ways a little further out, if
 * every model is quick. */
bool limen_finder_probe_domain(limen_finder *finder, limen_error *error);

/* descent.c: from `search.point` to a design point that has been checked, or to nothing. `end` says
 * how it ended. */
bool limen_finder_descend(limen_finder *finder, limen_design_point **found, limen_error *error);

#endif
