/* The nearest point of a region with corners: one limit state with kinks, or several that must all
 * fail. */
#ifndef LIMEN_METHOD_FORM_CORNER_H
#define LIMEN_METHOD_FORM_CORNER_H

#include "method/findings.h"
#include "method/form/search.h"

enum {
    LIMEN_MOST_CUTS = 48
};

/* A tangent plane: the region lies where normal . u + beta <= 0. */
typedef struct limen_cut {
    size_t limit_state;
    double *normal, *by_z, *taken_at;
    double beta;
    double weight; /* its Lagrange multiplier; the nearest point is minus the weighted sum of
                      normals */
    size_t idle;   /* iterations for which that has been 0 */
} limen_cut;

typedef struct limen_corner {
    size_t count;
    limen_cut cuts[LIMEN_MOST_CUTS];
    double *u; /* the planes' answer */
    double *previous, *doubted;
    double gram[LIMEN_MOST_CUTS][LIMEN_MOST_CUTS];
} limen_corner;

/* Lives in the arena. NULL if memory ran out. */
limen_corner *limen_corner_create(size_t dimension, limen_arena *arena);

/* From `search->point`, which has been evaluated. The region is where sign g <= 0 for all the
 * members. */
limen_search_end limen_corner_search(limen_corner *corner, limen_search *search,
                                     const limen_cut_set *members, double sign, limen_error *error);

/* Puts in `u` the nearest point behind the tangent planes at these points, which are no more than
 * LIMEN_MOST_CUTS. False if there is none. */
bool limen_corner_of_tangents(limen_corner *corner, const limen_design_point *const *points,
                              size_t count, size_t dimension);

/* NULL if the limit state has no plane, being flat. */
const limen_cut *limen_corner_newest(const limen_corner *corner, size_t limit_state);

/* The weighted sum of one limit state's normals, or of their by_z. Returns the sum of those
 * weights. */
double limen_corner_blend(const limen_corner *corner, size_t limit_state, size_t dimension,
                          bool in_z, double *sum);

#endif
