/* Where searches start, and what is said when none ends well. */
#include "method/form/finder.h"

#include "base/vector.h"
#include "method/probe.h"
#include "model/taps.h"
#include "prob/random.h"

#include <string.h>

/* Points closer than this, in standard deviations, are one. */
static const double SAME_POINT = 0.1;

/* Rounding or noise that blurs the surface this much is worth a warning, and this much a refusal.
 */
static const double NOTABLE_BLUR = 0.005, HOPELESS_BLUR = 0.1;

static const double FAR_OUT = 8.0; /* standard deviations */

enum {
    RESTARTS = 3,
    NUDGES = 6,
    NUDGES_ROUND_A_BARRIER = 2,
    FAR_DIRECTIONS = 16,
    LEFT_OUT_NAMED = 3,
    BISECTIONS = 8
};

bool limen_finder_init(limen_finder *finder, const limen_task *task, limen_findings *findings,
                       limen_error *error)
{
    limen_evaluator *evaluator = task->evaluator;
    const limen_chain *chain = evaluator->chain;
    size_t n = chain->joint.dimension;
    *finder = (limen_finder){.task = task, .findings = findings};
    limen_arena *arena = &finder->arena;
    finder->corner = limen_corner_create(n, arena);
    finder->origin = limen_point_create(chain, arena);
    finder->reaches_model = limen_normals_reaching_models(chain, arena);
    finder->start = LIMEN_NEW(arena, double, n);
    finder->twin = LIMEN_NEW(arena, double, n);
    finder->mirror = LIMEN_NEW(arena, double, n);
    finder->values = LIMEN_NEW(arena, double, n + 2);
    if (!limen_search_init(&finder->search, task, arena))
        return limen_fail_memory(error);
    limen_progress_begin(evaluator->context, "form", evaluator->calls);
    return limen_point_evaluate_fully(finder->origin, evaluator, error);
}

void limen_finder_free(limen_finder *finder)
{
    limen_arena_free(&finder->arena);
}

static limen_design_point **points_of(const limen_finder *finder)
{
    return &finder->findings->modes[finder->search.limit_state].design_point;
}

static const char *name_of(const limen_search *search)
{
    return search->evaluator->chain->limit_state_names[search->limit_state];
}

/* Nearest first. Where the origin fails, further points would bound the safe region, not add to pf.
 */
static bool record(limen_finder *finder, limen_design_point *point)
{
    limen_design_point **place = points_of(finder);
    double distance = fabs(point->beta);
    for (const limen_design_point *known = *place; known; known = known->next)
        if (limen_distance(known->u, point->u, finder->search.dimension) <
            SAME_POINT + 20.0 * distance * fmax(point->tilt, known->tilt))
            return false;
    while (*place && fabs((*place)->beta) <= distance + 1e-7)
        place = &(*place)->next;
    point->next = *place;
    *place = point;
    if (finder->search.origin_g <= 0.0)
        (*points_of(finder))->next = NULL;
    finder->search.known = *points_of(finder);
    return true;
}

static bool descend(limen_finder *finder, const limen_design_point **found, limen_error *error)
{
    limen_design_point *point = NULL;
    if (!limen_finder_descend(finder, &point, error))
        return false;
    if (point && record(finder, point) && found)
        *found = point;
    return true;
}

/* From `search.point`, whose u is set. */
static bool descend_from_point(limen_finder *finder, const limen_design_point **found,
                               limen_error *error)
{
    double g = 0.0;
    finder->search.iterations = 0;
    return limen_search_probe(&finder->search, finder->search.point, &g, error) &&
           (!isfinite(g) || descend(finder, found, error));
}

/* With no gradient at the origin, or a tie between branches there, starts ever further out, both
 * ways along a line with no symmetry.
 */
static bool search_off_centre(limen_finder *finder, int nudges, limen_error *error)
{
    size_t n = finder->search.dimension;
    for (int nudge = 0; nudge < nudges && (nudge % 2 || !*points_of(finder)); nudge++) {
        double *u = finder->search.point->u;
        for (size_t i = 0; i < n; i++)
            u[i] = limen_irregular(i);
        limen_scale(u, (nudge % 2 ? -0.5 : 0.5) * (nudge - nudge % 2 + 1) / limen_norm(u, n), u, n);
        if (!descend_from_point(finder, NULL, error))
            return false;
    }
    return true;
}

/* Starts again from where the way to the nearest crossed point meets the surface. */
static bool search_nearer(limen_finder *finder, limen_error *error)
{
    limen_search *search = &finder->search;
    size_t n = search->dimension;
    double *ray = finder->start, inside = 0.0, outside = 1.0, g = 0.0;
    memcpy(ray, search->crossed, n * sizeof *ray);
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = 0.5 * (inside + outside);
        limen_scale(search->point->u, middle, ray, n);
        if (!limen_search_probe(search, search->point, &g, error))
            return false;
        *((g > 0.0) == (search->origin_g > 0.0) ? &inside : &outside) = middle;
    }
    search->iterations = 0;
    return !isfinite(g) || descend(finder, NULL, error);
}

static bool is_nearest_known(const limen_finder *finder)
{
    const limen_design_point *nearest = *points_of(finder);
    return nearest
               ? finder->search.crossed_distance >= fabs(nearest->beta) - 0.02 - 4.0 * nearest->blur
               : isinf(finder->search.crossed_distance);
}

/* A variable that had next to no slope at the origin, and yet matters at the design point, may do
 * the same with its sign turned. `twin` brings the origin's unit gradient. False if there is no
 * such variable. */
static bool mirror_idle_variables(const limen_design_point *point, double *twin, size_t n)
{
    bool any = false;
    for (size_t i = 0; i < n; i++) {
        bool woke = fabs(twin[i]) < 0.05 * fabs(point->alpha[i]) && fabs(point->alpha[i]) > 0.1;
        twin[i] = woke ? -point->u[i] : point->u[i];
        any |= woke;
    }
    return any;
}

static bool search_from_origin(limen_finder *finder, limen_error *error)
{
    limen_search *search = &finder->search;
    size_t n = search->dimension;
    /* Differentiated in place, so that the models' derivatives there serve every limit state. */
    if (!limen_differentiate(search->differentiator, finder->origin, search->limit_state,
                             search->gradient, error))
        return false;
    limen_scale(finder->mirror, 1.0 / search->gradient->norm, search->gradient->by_u, n);
    limen_point_copy(search->evaluator->chain, search->point, finder->origin);
    memset(finder->twin, 0, n * sizeof(double));
    finder->end = LIMEN_SEARCH_FLAT;
    /* A formula's calls are cheap, and its exact gradient would follow every ripple. */
    if ((search->evaluator->chain->stage_count == 0 && !limen_search_check_noise(search, error)) ||
        (isfinite(search->origin_g) && !descend(finder, NULL, error)))
        return false;
    if (finder->end == LIMEN_SEARCH_FLAT ||
        (finder->end == LIMEN_SEARCH_STALLED && !limen_search_is_remote(search)))
        return search_off_centre(finder, NUDGES, error);
    if (finder->end == LIMEN_SEARCH_BARRED)
        return search_off_centre(finder, NUDGES_ROUND_A_BARRIER, error);
    bool left_saddle = limen_norm(finder->twin, n) > 0.0;
    if (!left_saddle &&
        !(*points_of(finder) && mirror_idle_variables(*points_of(finder), finder->mirror, n)))
        return true;
    memcpy(search->point->u, left_saddle ? finder->twin : finder->mirror, n * sizeof(double));
    return descend_from_point(finder, NULL, error);
}

/* In opposite pairs, at about the distance of the best point so far; the very first is that point's
 * own opposite. */
static bool search_from_others(limen_finder *finder, uint64_t starts, limen_error *error)
{
    limen_search *search = &finder->search;
    size_t n = search->dimension;
    limen_random *random = starts > 1 ? LIMEN_NEW(&finder->arena, limen_random, 1) : NULL;
    if (random)
        limen_random_init(random, finder->task->options.seed, search->evaluator->chain->isa);
    else
        return starts <= 1 || limen_fail_memory(error);
    for (uint64_t start = 1; start < starts; start++) {
        const limen_design_point *nearest = *points_of(finder);
        double *u = search->point->u,
               distance = nearest ? fmin(fmax(fabs(nearest->beta), 2.0), 8.0) : 3.5;
        limen_random_normals(random, LIMEN_STREAM_STARTS, start / 2, 1, n, u, 1);
        if (start == 1 && nearest && nearest->beta != 0.0)
            memcpy(u, nearest->u, n * sizeof *u);
        limen_scale(u, (start % 2 ? -distance : distance) / limen_norm(u, n), u, n);
        if (!descend_from_point(finder, NULL, error))
            return false;
    }
    return true;
}

static void explain_end(const limen_finder *finder, limen_error *error)
{
    const limen_search *search = &finder->search;
    double distance = limen_norm(search->point->u, search->dimension),
           g = search->point->g[search->limit_state];
    limen_error_set(error, LIMEN_NOT_CONVERGED,
                    "FORM found no design point for %s: ", name_of(search));
    if (finder->end == LIMEN_SEARCH_FLAT)
        limen_error_append(error, "g does not change with the variables near their medians; write "
                                  "it as a margin, such as R - S");
    else if (finder->end == LIMEN_SEARCH_CONVERGED)
        limen_error_append(error, "g reaches zero without changing sign; check the limit state");
    else if (finder->end == LIMEN_SEARCH_BARRED && !limen_search_is_remote(search))
        limen_error_append(error,
                           "g was still %g at %.3g standard deviations, and points beyond could "
                           "not be evaluated; mend the model there",
                           g, distance);
    else if (limen_search_is_remote(search))
        limen_error_append(
            error,
            "g was still %g at %.3g standard deviations from the medians, so it may %s fail; check "
            "the limit state and its units",
            g, distance, search->origin_g > 0.0 ? "never" : "always");
    else if (finder->end == LIMEN_SEARCH_EXHAUSTED)
        limen_error_append(error, "it did not settle in %llu iterations; raise max_iterations",
                           (unsigned long long)search->iterations);
    else
        limen_error_append(error,
                           "the search stalled with g = %g at %.3g standard deviations, as it does "
                           "where g jumps or "
                           "cannot reach zero",
                           g, distance);
    limen_error_append(error, "; or try --method subset");
}

static bool check_blur(const limen_finder *finder, limen_error *error)
{
    const limen_search *search = &finder->search;
    double blur = (*points_of(finder))->blur;
    bool noisy = search->noise[search->limit_state].size > 0.0;
    if (blur > HOPELESS_BLUR)
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "FORM cannot place %s: %s blurs it by %.2g standard deviations; %s, or "
                          "try --method subset",
                          name_of(search), noisy ? "noise" : "the models' rounding", blur,
                          noisy ? "tighten the solver's tolerances" : "print more digits");
    if (blur > NOTABLE_BLUR || (noisy && blur > 1e-4))
        limen_warn(search->evaluator->context, "%s leaves the beta of %s uncertain by about %.1g",
                   noisy ? "noise in g, which FORM smoothed over,"
                         : "the rounding of the models' numbers",
                   name_of(search), 2.0 * blur);
    return true;
}

/* Further starts are a luxury: if they use up the calls, what was found stands. */
static bool search_widely(limen_finder *finder, uint64_t starts, limen_error *error)
{
    limen_evaluator *evaluator = finder->search.evaluator;
    uint64_t limit = evaluator->max_calls, modes_left = finder->search.modes_left;
    evaluator->max_calls -= (limit - evaluator->calls) / (modes_left + 1) * modes_left;
    bool ok = search_from_others(finder, starts, error);
    evaluator->max_calls = limit;
    if (ok || error->status != LIMEN_NOT_CONVERGED || (!*points_of(finder) && modes_left == 0))
        return ok;
    finder->cut_short = true;
    return true;
}

/* A g that is flat about the origin may be a cap on one that is not, so it is tried far out: both
 * ways along each axis, and in other directions. */
static bool look_far_out(limen_finder *finder, limen_error *error)
{
    limen_search *search = &finder->search;
    size_t n = search->dimension;
    limen_random *random = LIMEN_NEW(&finder->arena, limen_random, 1);
    if (!random)
        return limen_fail_memory(error);
    limen_random_init(random, finder->task->options.seed, search->evaluator->chain->isa);
    for (size_t k = 0; isinf(search->crossed_distance) && k < 2 * n + FAR_DIRECTIONS; k++) {
        double g = 0.0, *u = memset(search->trial->u, 0, n * sizeof *u);
        if (k < 2 * n)
            u[k / 2] = 1.0;
        else
            limen_random_normals(random, LIMEN_STREAM_STARTS, k / 2, 1, n, u, 1);
        limen_scale(u, (k % 2 ? -FAR_OUT : FAR_OUT) / limen_norm(u, n), u, n);
        if (!limen_search_probe(search, search->trial, &g, error))
            return false;
    }
    return true;
}

/* Without a design point, *remote says that the search went far out without meeting the surface, or
 * that g is a constant among other limit states. */
static bool find_mode(limen_finder *finder, uint64_t starts, bool *remote, limen_error *error)
{
    limen_error first_end;
    if (!search_from_origin(finder, error))
        return false;
    *remote = !*points_of(finder) && finder->end != LIMEN_SEARCH_FLAT &&
              limen_search_is_remote(&finder->search);
    explain_end(finder, &first_end);
    bool flat =
        finder->end == LIMEN_SEARCH_FLAT && finder->search.evaluator->chain->limit_state_count > 1;
    if (!search_widely(finder, starts, error) ||
        (flat && !*points_of(finder) && !look_far_out(finder, error)))
        return *remote = false;
    if (flat && !finder->search.varies) {
        *remote = true;
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "%s is %g wherever FORM looked, as if no variable reached it; if one "
                          "should, write it as a margin, such as R - S, or try --method auto",
                          name_of(&finder->search), finder->search.origin_g);
    }
    for (int restart = 0; restart < RESTARTS && !is_nearest_known(finder); restart++)
        if (!search_nearer(finder, error))
            return *remote = false;
    *remote = *remote && finder->search.crossed_distance > LIMEN_HORIZON;
    if (!*points_of(finder)) {
        *error = first_end;
        return false;
    }
    *remote = false;
    return is_nearest_known(finder)
               ? check_blur(finder, error)
               : limen_fail(error, LIMEN_NOT_CONVERGED,
                            "FORM found no design point for %s: it settles at beta %.3g, but g "
                            "changes sign nearer "
                            "than that, as it can where g jumps; try --method subset",
                            name_of(&finder->search), (*points_of(finder))->beta);
}

static void turn_to(limen_finder *finder, size_t limit_state)
{
    limen_search_begin(&finder->search, limit_state, finder->origin);
    finder->search.known = *points_of(finder);
}

static bool aborts_on_failure(const limen_chain *chain)
{
    for (size_t s = 0; s < chain->stage_count; s++)
        if (chain->stages[s].model->on_error == LIMEN_POLICY_ABORT)
            return true;
    return chain->stage_count == 0 && chain->on_error == LIMEN_POLICY_ABORT;
}

bool limen_finder_find_all(limen_finder *finder, uint64_t starts, limen_error *error)
{
    limen_evaluator *evaluator = finder->task->evaluator;
    const limen_chain *chain = evaluator->chain;
    size_t left_out = 0;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        uint64_t failed_before = evaluator->failed_calls;
        bool remote = false;
        turn_to(finder, i);
        if (find_mode(finder, starts, &remote, error))
            continue;
        *points_of(finder) = NULL;
        if (remote && finder->origin->g[i] > 0.0 && ++left_out < chain->limit_state_count) {
            if (left_out <= LEFT_OUT_NAMED)
                limen_warn(evaluator->context, "%s is left out of FORM's system. %s",
                           chain->limit_state_names[i], error->message);
            continue;
        }
        /* A search may step back from a point that fails. If it then gets nowhere, that is the
         * news. */
        if (error->status == LIMEN_NOT_CONVERGED && !remote &&
            evaluator->failed_calls > failed_before && aborts_on_failure(chain))
            limen_error_set(error, LIMEN_MODEL_FAILED,
                            "FORM could not reach the design point of %s, because %s",
                            chain->limit_state_names[i], evaluator->last_failure.message);
        return false;
    }
    if (left_out > LEFT_OUT_NAMED)
        limen_warn(evaluator->context,
                   "%zu limit states in all are left out of FORM's system, for like reasons; they "
                   "have no beta of FORM's",
                   left_out);
    return limen_finder_probe_domain(finder, error);
}

bool limen_finder_try(limen_finder *finder, size_t limit_state, const double *start,
                      const limen_design_point **found, limen_error *error)
{
    *found = NULL;
    turn_to(finder, limit_state);
    memcpy(finder->search.point->u, start, finder->search.dimension * sizeof *start);
    return descend_from_point(finder, found, error);
}
