/* A cut set of several limit states, to first order. A member with more than one design point fails
 * in as many ways, so the cut set is a union: of a wedge for each choice of one way per member. */
#ifndef LIMEN_METHOD_SYSTEM_CUT_SET_H
#define LIMEN_METHOD_SYSTEM_CUT_SET_H

#include "method/form/finder.h"
#include "method/system/bounds.h"

enum {
    LIMEN_MOST_WAYS = 32
};

/* Gives up to that many wedges, and none if a member has no design point. The cut set's pf and its
 * likeliest point go into the findings. */
bool limen_linearise_cut_set(limen_finder *finder, size_t index, limen_wedge *wedges, size_t *count,
                             limen_error *error);

#endif
