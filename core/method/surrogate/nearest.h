/* Design points on a surrogate, where they cost no calls. */
#ifndef LIMEN_METHOD_SURROGATE_NEAREST_H
#define LIMEN_METHOD_SURROGATE_NEAREST_H

#include "method/surrogate/stand_in.h"

typedef struct limen_foot {
    bool found; /* else u is where the search ended */
    double u[LIMEN_SURROGATE_VARIABLES];
    double alpha[LIMEN_SURROGATE_VARIABLES];
    double beta;
    double blur; /* the surrogate's std there, in standard deviations of u */
    uint64_t trials;
} limen_foot;

/* The point nearest the origin at which one limit state is predicted to be zero, by a local search
 * from `foot->u`. */
bool limen_find_foot(const limen_stand_in *stand_in, size_t mode, limen_foot *foot,
                     limen_error *error);

/* Lives in the task's arena. NULL if memory ran out. */
limen_design_point *limen_foot_design_point(const limen_task *task, const limen_foot *foot);

#endif
