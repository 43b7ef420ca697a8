/* A local search for the point of one limit state's surface that is nearest to the origin. */
#ifndef LIMEN_METHOD_FORM_SEARCH_H
#define LIMEN_METHOD_FORM_SEARCH_H

#include "method/form/hessian.h"
#include "method/method.h"
#include "model/gradient.h"

typedef enum limen_search_end {
    LIMEN_SEARCH_CONVERGED,
    LIMEN_SEARCH_FLAT,      /* there is no gradient at the start */
    LIMEN_SEARCH_STALLED,   /* no step makes progress */
    LIMEN_SEARCH_BARRED,    /* points that cannot be evaluated lie in the way */
    LIMEN_SEARCH_EXHAUSTED, /* out of iterations */
    LIMEN_SEARCH_KNOWN,     /* it came to a design point that is already known */
    LIMEN_SEARCH_ERROR
} limen_search_end;

/* Past this distance, pf is below the smallest double. */
#define LIMEN_HORIZON 38.0

typedef struct limen_noise {
    bool measured;
    double size; /* 0 if g is smooth */
    double step;
} limen_noise;

typedef struct limen_search {
    limen_evaluator *evaluator;
    limen_differentiator *differentiator;
    size_t dimension;
    size_t limit_state;
    double tolerance;
    uint64_t max_iterations;
    uint64_t iterations;
    bool predicted;    /* the latest search ended with its gradient inferred, not evaluated */
    size_t modes_left; /* for the estimate of progress */

    limen_noise *noise; /* by limit state */
    const limen_design_point *known;

    limen_point *point, *trial;
    limen_gradient *gradient, *trial_gradient;

    /* The nearest point yet seen across the surface from the origin. */
    double origin_g;
    bool varies; /* some point has had another g */
    double *crossed;
    double crossed_distance; /* infinite if there is none */

    limen_hessian hessian;
    double *normal, *direction, *scratch;
} limen_search;

bool limen_search_init(limen_search *search, const limen_task *task, limen_arena *arena);

/* Turns to a limit state. The origin has been evaluated. */
void limen_search_begin(limen_search *search, size_t limit_state, const limen_point *origin);

/* Evaluates a point at its u, and gives this limit state's g there. */
bool limen_search_probe(limen_search *search, limen_point *point, double *g, limen_error *error);

/* Exactly, by differences or, if g is noisy, of its trend. */
bool limen_search_differentiate(limen_search *search, limen_point *point, limen_gradient *gradient,
                                limen_error *error);

/* Looks for noise near `search->point`, unless that has been done for this limit state. */
bool limen_search_check_noise(limen_search *search, limen_error *error);

/* From `search->point`, which has been evaluated, and which it leaves at the end with its gradient.
 */
limen_search_end limen_search_run(limen_search *search, limen_error *error);

/* True if the search went far out without meeting the surface, as it does when g cannot change
 * sign. */
bool limen_search_is_remote(const limen_search *search);

/* The signed distance from the origin to the plane that is tangent at the point. */
double limen_search_beta(const limen_search *search);

#endif
