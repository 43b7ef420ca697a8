/* The coordinates in which a Gaussian process measures distance. A response that is simple in a
 * load is bent in that load's normal score z, and one that is simple in a logarithm is not. So each
 * variable's coordinate is z plus a fitted share of its bend: the standardised x, less z. */
#ifndef LIMEN_METHOD_SURROGATE_CHART_H
#define LIMEN_METHOD_SURROGATE_CHART_H

#include "prob/joint.h"

typedef struct limen_chart limen_chart;

/* Lives in the arena. NULL if memory ran out. */
const limen_chart *limen_chart_create(const limen_joint *joint, limen_arena *arena);

/* In place, from one point's u to its z. */
void limen_chart_place(const limen_chart *chart, double *point, double *bends);

#endif
