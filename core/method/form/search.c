/* Sequential quadratic programming on min |u|^2 / 2 subject to g(u) = 0 (Liu and Der Kiureghian
 * 1991), with a line search on the merit |u|^2 / 2 + penalty |g| (Zhang and Der Kiureghian 1995). g
 * is always divided by its gradient's norm, so the user's units never matter. */
#include "method/form/search.h"

#include "base/vector.h"
#include "method/form/noise.h"

#include <float.h>
#include <string.h>

/* In standard deviations. Beta's error goes with the square of the tolerance. */
static const double EXACT_TOLERANCE = 1e-6, MODEL_TOLERANCE = 1e-3;

/* A step goes no further than this, or than the distance already come. */
static const double LONGEST_STEP = 6.0;

/* A search that comes this near to a known design point would end there. */
static const double CAPTURE = 0.15;

/* A step cut to this share of its length is a sign of noise, and a run of them of a kink. */
static const double SHORT_STEP = 0.15;

/* Times the mean slope of g from the origin. */
static const double TOO_STEEP = 30.0;

/* A short step that failed points forced, and that left this share of the gap, met a barrier. Next
 * to the edge of a logarithm's domain steps are as short, but each one closes the gap. */
static const double GAP_UNCLOSED = 0.9;

/* Of g: a smaller change does not show that it varies. */
static const double ROUNDING = 1e-9;

static const double SUFFICIENT_DECREASE = 1e-4;

enum {
    DEFAULT_ITERATIONS = 100,
    USUAL_ITERATIONS = 5,
    ITERATIONS_PAST_HORIZON = 12,
    SHORT_STEPS_AT_A_KINK = 5,
    STEPS_AT_A_BARRIER = 2,
    MOST_TRIALS = 20
};

bool limen_search_init(limen_search *search, const limen_task *task, limen_arena *arena)
{
    const limen_chain *chain = task->evaluator->chain;
    const limen_options *options = &task->options;
    size_t n = chain->joint.dimension;
    double tolerance = chain->stage_count == 0 && !limen_joint_is_grainy(&chain->joint)
                           ? EXACT_TOLERANCE
                           : MODEL_TOLERANCE;
    *search = (limen_search){.evaluator = task->evaluator,
                             .differentiator = limen_differentiator_create(task->evaluator, arena),
                             .dimension = n,
                             .tolerance = options->tolerance > 0.0 ? options->tolerance : tolerance,
                             .max_iterations = options->max_iterations ? options->max_iterations
                                                                       : DEFAULT_ITERATIONS,
                             .point = limen_point_create(chain, arena),
                             .trial = limen_point_create(chain, arena),
                             .gradient = limen_gradient_create(chain, arena),
                             .trial_gradient = limen_gradient_create(chain, arena),
                             .noise = LIMEN_NEW(arena, limen_noise, chain->limit_state_count),
                             .crossed = LIMEN_NEW(arena, double, n),
                             .normal = LIMEN_NEW(arena, double, n),
                             .direction = LIMEN_NEW(arena, double, n),
                             .scratch = LIMEN_NEW(arena, double, n)};
    return limen_hessian_init(&search->hessian, n, arena);
}

void limen_search_begin(limen_search *search, size_t limit_state, const limen_point *origin)
{
    search->limit_state = limit_state;
    search->modes_left = search->evaluator->chain->limit_state_count - limit_state - 1;
    search->iterations = 0;
    search->origin_g = origin->g[limit_state];
    search->crossed_distance = INFINITY;
    search->varies = false;
}

bool limen_search_probe(limen_search *search, limen_point *point, double *g, limen_error *error)
{
    if (!limen_point_evaluate(point, search->evaluator, error))
        return false;
    *g = point->g[search->limit_state];
    search->varies |= fabs(*g - search->origin_g) > ROUNDING * fabs(search->origin_g);
    double distance = limen_norm(point->u, search->dimension);
    if ((search->origin_g > 0.0 ? *g < 0.0 : *g > 0.0) && distance < search->crossed_distance) {
        search->crossed_distance = distance;
        memcpy(search->crossed, point->u, search->dimension * sizeof(double));
    }
    return true;
}

bool limen_search_differentiate(limen_search *search, limen_point *point, limen_gradient *gradient,
                                limen_error *error)
{
    limen_noise *noise = &search->noise[search->limit_state];
    if (noise->size > 0.0)
        return limen_noise_gradient(search->evaluator, search->limit_state, point, noise->size,
                                    &noise->step, gradient, error);
    return limen_differentiate(search->differentiator, point, search->limit_state, gradient, error);
}

bool limen_search_check_noise(limen_search *search, limen_error *error)
{
    limen_noise *noise = &search->noise[search->limit_state];
    if (noise->measured)
        return true;
    noise->measured = true;
    if (!limen_noise_measure(search->evaluator, search->limit_state, search->point->u, &noise->size,
                             error))
        return false;
    /* Rounding that the differences already allow for is not news. */
    if (noise->size < 3.0 * search->gradient->blur * search->gradient->norm)
        noise->size = 0.0;
    return true;
}

static bool is_usable(const limen_gradient *gradient)
{
    return isnormal(gradient->norm);
}

/* The signed distance from the point to the surface, to first order. */
static double gap_of(const limen_search *search)
{
    return search->point->g[search->limit_state] / search->gradient->norm;
}

double limen_search_beta(const limen_search *search)
{
    return gap_of(search) - limen_dot(search->normal, search->point->u, search->dimension);
}

bool limen_search_is_remote(const limen_search *search)
{
    double distance = limen_norm(search->point->u, search->dimension);
    return search->crossed_distance > LIMEN_HORIZON &&
           (distance > LIMEN_HORIZON ||
            (distance > 5.0 && fabs(limen_search_beta(search)) > LIMEN_HORIZON));
}

/* How far the point is from the normal through the origin. */
static double aside_of(limen_search *search)
{
    size_t n = search->dimension;
    const double *u = search->point->u;
    limen_add_scaled(search->scratch, u, -limen_dot(search->normal, u, n), search->normal, n);
    return limen_norm(search->scratch, n);
}

/* On the surface, and on that normal, as nearly as rounding lets us tell. A search that can go no
 * further is allowed more `slack`. */
static bool has_converged(limen_search *search, bool slack)
{
    double distance = limen_norm(search->point->u, search->dimension), aside = aside_of(search);
    double tolerance = search->tolerance * fmax(1.0, 0.1 * distance);
    double aside_limit = fmax(tolerance, distance * search->gradient->tilt);
    double gap_limit = fmax(tolerance, 2.0 * search->gradient->blur);
    if (slack)
        return aside <= fmax(5.0 * aside_limit, 1e-3) &&
               fabs(gap_of(search)) <= fmax(2.0 * gap_limit, 1e-4);
    return aside <= aside_limit && fabs(gap_of(search)) <= gap_limit;
}

/* Solves the quadratic model on the tangent plane. Returns the Lagrange multiplier. */
static double choose_direction(limen_search *search)
{
    size_t n = search->dimension;
    double *towards = search->direction, *across = search->scratch;
    limen_scale(towards, -1.0, search->point->u, n);
    memcpy(across, search->normal, n * sizeof *across);
    limen_hessian_solve(&search->hessian, towards);
    limen_hessian_solve(&search->hessian, across);
    double multiplier = (gap_of(search) + limen_dot(search->normal, towards, n)) /
                        limen_dot(search->normal, across, n);
    limen_add_scaled(towards, towards, -multiplier, across, n);
    return multiplier;
}

typedef struct {
    double penalty;
    double merit; /* at the point, with an allowance for rounding */
    double slope;
    double bend; /* along the normal, times the square of the step */
} line;

/* By how much the trial at this step misses a sufficient decrease; NaN if it has no g. */
static bool try_step(limen_search *search, const line *path, double step, double *gap,
                     double *shortfall, limen_error *error)
{
    size_t n = search->dimension;
    double *u = search->trial->u;
    limen_add_scaled(u, search->point->u, step, search->direction, n);
    limen_add_scaled(u, u, step * step * path->bend, search->normal, n);
    if (!limen_search_probe(search, search->trial, gap, error))
        return false;
    *gap /= search->gradient->norm;
    *shortfall = 0.5 * limen_dot(u, u, n) + path->penalty * fabs(*gap) - path->merit -
                 SUFFICIENT_DECREASE * step * path->slope;
    return true;
}

/* Leaves an acceptable point, with its gradient, in `trial`, and gives the share of the first step
 * that it is away; or 0 if there is none. */
static bool search_line(limen_search *search, double multiplier, double *share, limen_error *error)
{
    size_t n = search->dimension;
    const double *u = search->point->u;
    double distance = limen_norm(u, n), length = limen_norm(search->direction, n);
    double gap = gap_of(search), shortfall = 0.0;
    line path = {.penalty = 2.0 * fmax(fabs(multiplier), distance)};
    path.merit =
        (0.5 * distance * distance + path.penalty * fabs(gap)) * (1.0 + 16.0 * DBL_EPSILON) +
        2.0 * path.penalty * search->gradient->blur;
    path.slope = limen_dot(u, search->direction, n) - path.penalty * fabs(gap);
    double step = fmin(1.0, fmax(LONGEST_STEP, distance) / length);
    double shortest = fmax(0.1 * search->tolerance, search->gradient->blur);
    double first_step = step;
    *share = 0.0;
    for (int trial = 0; trial < MOST_TRIALS && (trial == 0 || step * length > shortest); trial++) {
        if (!try_step(search, &path, step, &gap, &shortfall, error))
            return false;
        if (shortfall <= 0.0) {
            if (!limen_search_differentiate(search, search->trial, search->trial_gradient, error))
                return false;
            if (is_usable(search->trial_gradient)) {
                *share = step / first_step;
                break;
            }
        }
        /* A good step along a curved surface can raise the merit (the Maratos effect): before
         * giving it up, bend it back to the surface. */
        if (trial == 0 && step == 1.0 && shortfall > 0.0 && fabs(gap) < 0.5 * length)
            path.bend = -gap;
        else if (shortfall > 0.0 && isfinite(shortfall))
            step *= fmin(fmax(0.5 / (1.0 - shortfall / (step * path.slope)), 0.2), 0.5);
        else
            step *= 0.5;
    }
    return true;
}

static void accept_trial(limen_search *search, double multiplier)
{
    size_t n = search->dimension;
    limen_point *previous = search->point;
    limen_gradient *previous_gradient = search->gradient;
    double *step = search->direction, *change = search->scratch;
    limen_add_scaled(step, search->trial->u, -1.0, previous->u, n);
    search->point = search->trial;
    search->gradient = search->trial_gradient;
    search->trial = previous;
    search->trial_gradient = previous_gradient;
    limen_scale(change, -1.0, search->normal, n);
    limen_scale(search->normal, 1.0 / search->gradient->norm, search->gradient->by_u, n);

    /* Only the turning of the normal is curvature of the surface; the change in the gradient's
     * length is not. Over a step too short to show it through the rounding, nothing is learnt. */
    limen_add_scaled(change, change, 1.0, search->normal, n);
    double weight = copysign(fmin(fabs(multiplier), limen_norm(search->point->u, n)), multiplier);
    limen_add_scaled(change, step, weight, change, n);
    if (limen_norm(step, n) > 5.0 * fabs(weight) * search->gradient->tilt)
        limen_hessian_learn(&search->hessian, step, change);
}

static void estimate_progress(const limen_search *search)
{
    uint64_t left =
        search->iterations < USUAL_ITERATIONS ? USUAL_ITERATIONS - search->iterations : 1;
    search->evaluator->context->expected_calls =
        search->evaluator->calls + (left + USUAL_ITERATIONS * search->modes_left) *
                                       (limen_differentiator_cost(search->differentiator) + 1);
}

static bool is_near_known(const limen_search *search)
{
    for (const limen_design_point *known = search->known; known; known = known->next)
        if (limen_distance(known->u, search->point->u, search->dimension) < CAPTURE)
            return true;
    return false;
}

/* When the last steps shrank so fast that the next will end the search, a gradient there would only
 * confirm that it points at the origin. Where it costs a call for each variable, it is taken to. */
static bool finish_early(limen_search *search, double aside, double previous_aside,
                         limen_error *error)
{
    size_t n = search->dimension;
    limen_gradient *gradient = search->gradient;
    double *u = search->trial->u, g = 0.0, distance = limen_norm(search->point->u, n);
    if (search->point->step == 0.0 || search->evaluator->chain->joint.correlation.group_count > 0 ||
        distance < 0.5 || !(aside * aside <= search->tolerance * previous_aside) ||
        fmax(aside, fabs(gap_of(search))) > 30.0 * search->tolerance ||
        distance * gradient->tilt > search->tolerance)
        return true;
    limen_add_scaled(u, search->point->u, 1.0, search->direction, n);
    if (!limen_search_probe(search, search->trial, &g, error))
        return false;
    /* Tighter than usual, because the gap will be measured by the last point's gradient. */
    if (!(fabs(g) <= 0.1 * search->tolerance * gradient->norm))
        return true;
    limen_point_copy(search->evaluator->chain, search->point, search->trial);
    limen_scale(search->normal, copysign(1.0 / limen_norm(u, n), limen_dot(search->normal, u, n)),
                u, n);
    limen_scale(gradient->by_u, gradient->norm, search->normal, n);
    memcpy(gradient->by_z, gradient->by_u, n * sizeof(double));
    search->predicted = true;
    return true;
}

/* Noise has so steep a gradient that the surface seems to pass right by wherever the search is. */
static bool seems_too_steep(const limen_search *search)
{
    double beta = fabs(limen_search_beta(search));
    return (search->iterations < 2 && beta < CAPTURE) ||
           search->gradient->norm * beta > TOO_STEEP * fabs(search->origin_g);
}

/* Goes on until it ends, or until `troubled` by a first sign of noise. */
static limen_search_end iterate(limen_search *search, bool *troubled, limen_error *error)
{
    bool unmeasured = !search->noise[search->limit_state].measured;
    size_t past_horizon = 0, short_steps = 0, barred_steps = 0;
    for (double previous_aside = 0.0; !is_near_known(search);) {
        if (has_converged(search, false)) {
            *troubled = unmeasured && seems_too_steep(search);
            return LIMEN_SEARCH_CONVERGED;
        }
        past_horizon += limen_norm(search->point->u, search->dimension) > LIMEN_HORIZON;
        if (search->iterations >= search->max_iterations || past_horizon > ITERATIONS_PAST_HORIZON)
            return LIMEN_SEARCH_EXHAUSTED;
        search->iterations++;
        estimate_progress(search);
        double aside = aside_of(search), multiplier = choose_direction(search), share = 0.0;
        double gap = fabs(gap_of(search));
        uint64_t failed_before = search->evaluator->failed_calls;
        if (isfinite(multiplier) &&
            !(finish_early(search, aside, previous_aside, error) &&
              (search->predicted || search_line(search, multiplier, &share, error))))
            return LIMEN_SEARCH_ERROR;
        if (share > 0.0)
            accept_trial(search, multiplier);
        else if (search->predicted || has_converged(search, true))
            return LIMEN_SEARCH_CONVERGED;
        previous_aside = aside;
        bool barred = share < SHORT_STEP && search->evaluator->failed_calls > failed_before + 1 &&
                      gap > CAPTURE && fabs(gap_of(search)) > GAP_UNCLOSED * gap;
        barred_steps = barred ? barred_steps + 1 : 0;
        if (barred && (share == 0.0 || barred_steps == STEPS_AT_A_BARRIER))
            return LIMEN_SEARCH_BARRED;
        short_steps = share < SHORT_STEP ? short_steps + 1 : 0;
        *troubled = unmeasured && !barred &&
                    (short_steps > 0 || search->iterations >= 3 * (uint64_t)USUAL_ITERATIONS);
        if (*troubled || short_steps == SHORT_STEPS_AT_A_KINK ||
            (share == 0.0 && search->hessian.learnt == 0))
            return LIMEN_SEARCH_STALLED;
        if (share == 0.0)
            search->hessian.learnt = 0;
    }
    return LIMEN_SEARCH_KNOWN;
}

limen_search_end limen_search_run(limen_search *search, limen_error *error)
{
    estimate_progress(search);
    search->predicted = false;
    for (;;) {
        if (!limen_search_differentiate(search, search->point, search->gradient, error))
            return LIMEN_SEARCH_ERROR;
        if (!is_usable(search->gradient))
            return LIMEN_SEARCH_FLAT;
        limen_scale(search->normal, 1.0 / search->gradient->norm, search->gradient->by_u,
                    search->dimension);
        search->hessian.learnt = 0;
        bool troubled = false;
        limen_search_end end = iterate(search, &troubled, error);
        if (!troubled)
            return end;
        if (!limen_search_check_noise(search, error))
            return LIMEN_SEARCH_ERROR;
    }
}
