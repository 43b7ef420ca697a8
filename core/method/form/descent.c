/* One search, from its start to a point that can be believed. */
#include "base/vector.h"
#include "method/form/finder.h"
#include "method/probe.h"

#include <string.h>

/* How far to either side of a design point its surface is checked, in standard deviations. */
static const double MARGIN = 0.05;

/* Planes that hold a point up make a corner if their blend is this much shorter than their sum. */
static const double SHARPNESS = 0.995;

enum {
    MOST_ESCAPES = 4,
    IDLE_PROBES = 2
};

static double outward_sign(const limen_search *search)
{
    return search->origin_g > 0.0 ? 1.0 : -1.0;
}

/* Importance is Der Kiureghian's (2005) gamma squared. It equals alpha squared for independent
 * variables, and unlike that does not depend on the order of correlated ones. */
static limen_design_point *describe(const limen_finder *finder, double beta, const double *by_u,
                                    const double *by_z)
{
    const limen_search *search = &finder->search;
    const limen_gradient *gradient = search->gradient;
    const limen_joint *joint = &search->evaluator->chain->joint;
    size_t n = search->dimension;
    limen_design_point *point = LIMEN_NEW(finder->task->arena, limen_design_point, 1);
    double *values = LIMEN_NEW(finder->task->arena, double, 6 * n);
    if (!point || !values)
        return NULL;
    *point =
        (limen_design_point){.beta = beta + 0.0,
                             .plane_beta = beta,
                             .bending = 1.0,
                             .u = values,
                             .x = values + n,
                             .alpha = values + 2 * n,
                             .importance = values + 3 * n,
                             .by_z = values + 4 * n,
                             .base = memcpy(values + 5 * n, search->point->u, n * sizeof(double)),
                             .base_g = search->point->g[search->limit_state],
                             .norm = gradient->norm,
                             .blur = gradient->blur,
                             .tilt = gradient->tilt,
                             .inferred = search->predicted,
                             .iterations = search->iterations};
    double length_in_u = limen_norm(by_u, n);
    for (size_t i = 0; i < n; i++) {
        point->alpha[i] = by_u[i] / length_in_u + 0.0; /* the sum turns -0 into 0 */
        point->by_z[i] = by_z[i] / length_in_u;
        point->x[i] = point->u[i] = 0.0 - beta * point->alpha[i];
    }
    limen_joint_importance(joint, by_z, point->importance);
    limen_correlation_apply(&joint->correlation, point->x);
    limen_joint_to_physical(joint, point->x, point->x, NULL);
    return point;
}

static bool descend_to_corner(limen_finder *finder, limen_design_point **found, limen_error *error)
{
    limen_search *search = &finder->search;
    size_t n = search->dimension, limit_state = search->limit_state;
    double sign = outward_sign(search), *by_u = search->direction, *by_z = search->scratch;
    limen_search_end end =
        limen_corner_search(finder->corner, search, &(limen_cut_set){1, &limit_state}, sign, error);
    if (end != LIMEN_SEARCH_CONVERGED)
        return end != LIMEN_SEARCH_ERROR;
    double total = limen_corner_blend(finder->corner, limit_state, n, false, by_u),
           distance = limen_norm(by_u, n);
    if (!(distance > 0.0))
        return true;
    limen_corner_blend(finder->corner, limit_state, n, true, by_z);
    limen_scale(by_u, sign, by_u, n);
    limen_scale(by_z, sign, by_z, n);
    if ((*found = describe(finder, sign * distance, by_u, by_z)) == NULL)
        return limen_fail_memory(error);
    (*found)->corner = distance < SHARPNESS * total;
    finder->end = LIMEN_SEARCH_CONVERGED;
    return true;
}

static bool descend_once(limen_finder *finder, limen_design_point **found, limen_error *error)
{
    limen_search *search = &finder->search;
    *found = NULL;
    finder->end = limen_search_run(search, error);
    if (finder->end == LIMEN_SEARCH_STALLED && !limen_search_is_remote(search))
        return descend_to_corner(finder, found, error);
    if (finder->end != LIMEN_SEARCH_CONVERGED)
        return finder->end != LIMEN_SEARCH_ERROR;
    *found =
        describe(finder, limen_search_beta(search), search->gradient->by_u, search->gradient->by_z);
    return *found || limen_fail_memory(error);
}

/* A point where g only touches zero, or that is reached from behind, solves the same equations as a
 * design point. One more call tells them apart, unless an earlier one already has. */
static bool check_sides(limen_search *search, const limen_design_point *point, bool *genuine,
                        limen_error *error)
{
    double margin = MARGIN + 4.0 * point->blur, outward = outward_sign(search), g = 0.0;
    bool from_behind = point->beta * outward < -margin;
    *genuine = !from_behind;
    if (search->origin_g == 0.0 ||
        (!from_behind && (point->corner || isfinite(search->crossed_distance))))
        return true;
    limen_scale(search->trial->u, -(point->beta + outward * margin), point->alpha,
                search->dimension);
    if (!limen_search_probe(search, search->trial, &g, error))
        return false;
    *genuine &= !(outward > 0.0 ? g > 0.0 : g <= 0.0);
    return true;
}

typedef struct {
    const limen_design_point *point;
    size_t dimension;
    const size_t *tangents; /* those past the last are blends of the axes with no gradient */
    double side;
} sphere;

static double offset_for(double beta)
{
    return fmin(0.25 * fabs(beta), 1.0);
}

/* As far from the origin as the design point is, and a little to one side of it. */
static void place_on_sphere(const void *context, size_t index, double *u)
{
    const sphere *around = context;
    const limen_design_point *point = around->point;
    size_t n = around->dimension, tangent = around->tangents[index];
    memset(u, 0, n * sizeof *u);
    if (tangent + 1 < n)
        limen_add_tangent(u, 1.0, point->alpha, n, tangent);
    for (size_t i = 0, idle = 0; tangent + 1 >= n && i < n; i++)
        if (point->alpha[i] == 0.0)
            u[i] = (tangent + 1 > n && idle++ % 2 ? -1.0 : 1.0) * limen_irregular(i);
    double offset = offset_for(point->beta);
    limen_scale(u, around->side * offset / limen_norm(u, n), u, n);
    limen_add_scaled(u, u, sqrt(1.0 - offset * offset / (point->beta * point->beta)), point->u, n);
}

/* Where calls are dear, variables that reach no model are spared, unless their gradient is 0. */
static size_t choose_tangents(const limen_finder *finder, const limen_design_point *point,
                              size_t *tangents)
{
    size_t n = finder->search.dimension, count = 0, idle = 0;
    for (size_t tangent = 0; tangent + 1 < n; tangent++) {
        size_t axis = limen_tangent_axis(point->alpha, n, tangent);
        idle += point->alpha[axis] == 0.0;
        if (finder->search.evaluator->chain->stage_count == 0 || finder->reaches_model[axis] ||
            point->alpha[axis] == 0.0)
            tangents[count++] = tangent;
    }
    for (size_t blend = 0; idle > 1 && blend < IDLE_PROBES; blend++)
        tangents[count++] = n - 1 + blend;
    return count;
}

/* Each probe's distance from the surface, over its distance from the tangent plane, is about 1 +
 * beta kappa in its direction: a rough Breitung correction for no more calls. */
static double bending_of(const limen_finder *finder, const limen_design_point *point,
                         const size_t *tangents, size_t count)
{
    double distance = fabs(point->beta), offset = offset_for(distance), log_bending = 0.0;
    double from_plane = distance - sqrt(distance * distance - offset * offset);
    for (size_t i = 0;
         i < count && tangents[i] + 1 < finder->search.dimension && point->blur < 0.02 * from_plane;
         i++) {
        double factor =
            outward_sign(&finder->search) * finder->values[i] / (point->norm * from_plane);
        log_bending -= isfinite(factor) ? 0.5 * log(fmax(factor, 0.01)) : 0.0;
    }
    return exp(log_bending);
}

/* Symmetry can lead a search to a point that is stationary but not nearest. Then some points just
 * as far out lie across the surface: the deepest becomes `start`, and its mirror image `twin`. */
static bool check_saddle(limen_finder *finder, limen_design_point *point, bool *saddle,
                         limen_error *error)
{
    const limen_search *search = &finder->search;
    limen_arena arena = {0};
    size_t *tangents = LIMEN_NEW(&arena, size_t, search->dimension + IDLE_PROBES), deepest = 0;
    sphere around = {point, search->dimension, tangents, 1.0};
    size_t count = tangents && fabs(point->beta) > MARGIN && !point->corner
                       ? choose_tangents(finder, point, tangents)
                       : 0;
    bool ok = tangents ? limen_probe_run(&(limen_probe){search->limit_state, count, place_on_sphere,
                                                        &around, false},
                                         search->evaluator, finder->values, error)
                       : limen_fail_memory(error);
    double depth = 1e-6 + 0.1 * search->tolerance + 4.0 * point->blur;
    *saddle = false;
    for (size_t i = 0; ok && i < count; i++) {
        double across = -outward_sign(search) * finder->values[i] / point->norm;
        if (across > depth && isfinite(across)) {
            depth = across;
            deepest = i;
            *saddle = true;
        }
    }
    if (ok && count > 0)
        point->bending = bending_of(finder, point, tangents, count);
    if (*saddle) {
        place_on_sphere(&around, deepest, finder->start);
        around.side = -1.0;
        place_on_sphere(&around, deepest, finder->twin);
    }
    limen_arena_free(&arena);
    return ok;
}

bool limen_finder_descend(limen_finder *finder, limen_design_point **found, limen_error *error)
{
    limen_search *search = &finder->search;
    for (int escape = 0;; escape++) {
        bool genuine = false, saddle = false;
        double g = 0.0;
        if (!descend_once(finder, found, error) ||
            (*found && !check_sides(search, *found, &genuine, error)))
            return false;
        if (!genuine)
            *found = NULL;
        if (!*found || escape == MOST_ESCAPES || finder->trusts_stationary_points)
            return true;
        if (!check_saddle(finder, *found, &saddle, error))
            return false;
        if (!saddle)
            return true;
        memcpy(search->point->u, finder->start, search->dimension * sizeof(double));
        if (!limen_search_probe(search, search->point, &g, error))
            return false;
    }
}
