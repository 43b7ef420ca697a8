/* A single point with all that is known at it, for methods that search. */
#ifndef LIMEN_MODEL_POINT_H
#define LIMEN_MODEL_POINT_H

#include "model/evaluator.h"

typedef struct limen_point {
    double *u;
    double *z;
    double *x;
    double *slots;  /* as the chain numbers them */
    double *slopes; /* each dx/dz */
    double *room;   /* scratch for the fields */
    double *g;      /* NaN where the evaluation failed */

    /* The derivatives of the models' outputs, which serve every limit state: d slot / dz for each
     * output, and the size of each one's rounding. */
    bool differentiated;
    double *jacobian;
    double *resolutions;
    double step; /* in z; 0 if they are exact */
} limen_point;

/* At the origin, and not yet evaluated. Lives in the arena; NULL if memory ran out. */
limen_point *limen_point_create(const limen_chain *chain, limen_arena *arena);
void limen_point_copy(const limen_chain *chain, limen_point *to, const limen_point *from);

/* Sets z, x and the slots that the models read, from its u. */
void limen_point_place(const limen_chain *chain, limen_point *point);

/* From its u, by the exact transformation. A failed evaluation is not an error here. */
bool limen_point_evaluate(limen_point *point, limen_evaluator *evaluator, limen_error *error);

/* The same, for a point that the method cannot do without. */
bool limen_point_evaluate_fully(limen_point *point, limen_evaluator *evaluator, limen_error *error);

/* The gradient in z of one result of a program, through the point's jacobian. `by_slot` receives
 * the partial derivatives with respect to the slots, and `scratch` has two entries for each step.
 */
void limen_point_differentiate(const limen_chain *chain, const limen_point *point,
                               const limen_program *program, size_t result, double *scratch,
                               double *by_slot, double *by_z);

/* Its last step alone: from the partial derivatives by slot. */
void limen_point_pull_back(const limen_chain *chain, const limen_point *point,
                           const double *by_slot, double *by_z);

#endif
