#include "method/form/noise.h"

#include "base/vector.h"
#include "method/probe.h"

#include <string.h>

enum {
    LINE_POINTS = 13
};

static const double SPACING = 0.0217;

/* Below this share of g's change over one standard deviation, roughness is mere rounding. */
static const double LEAST_NOISE = 1e-8, LEAST_NOISE_IN_SINGLE = 1e-5;

static const double LEAST_STEP = 0.01, LARGEST_STEP = 1.0, TYPICAL_THIRD_DERIVATIVE = 0.1;

typedef struct {
    const double *centre;
    size_t dimension;
    double step;
} stencil;

/* Uneven, or a ripple whose period divides the spacing would look smooth. */
static double position_of(size_t index)
{
    return SPACING * ((double)index + 1.5 + 0.5 * sqrt(limen_irregular(index * index)));
}

/* To one side of the centre, where a search that has stalled may sit on a kink. */
static void place_on_line(const void *context, size_t index, double *u)
{
    const stencil *line = context;
    for (size_t i = 0; i < line->dimension; i++)
        u[i] = line->centre[i] +
               position_of(index) * limen_irregular(i) / sqrt((double)line->dimension);
}

static double median_size(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t smaller = 0, equal = 0;
        for (size_t j = 0; j < count; j++) {
            smaller += fabs(values[j]) < fabs(values[i]);
            equal += fabs(values[j]) == fabs(values[i]);
        }
        if (smaller <= count / 2 && count / 2 < smaller + equal)
            return fabs(values[i]);
    }
    return NAN;
}

/* The divided difference of this order, scaled so that it keeps the size of white noise. */
static double scaled_difference(const double *g, size_t first, size_t order)
{
    double sum = 0.0, squares = 0.0;
    for (size_t i = first; i <= first + order; i++) {
        double weight = 1.0;
        for (size_t j = first; j <= first + order; j++)
            weight /= j == i ? 1.0 : position_of(i) - position_of(j);
        sum += weight * (g[i] - g[first]);
        squares += weight * weight;
    }
    return sum / sqrt(squares);
}

/* More and Wild (2011): scaled differences of a smooth function fall with their order, and those of
 * noise do not. Medians, so that a single kink on the line does not pass for noise. */
bool limen_noise_measure(limen_evaluator *evaluator, size_t limit_state, const double *u,
                         double *noise, limen_error *error)
{
    static const double NORMAL_MEDIAN = 0.6745;
    double g[LINE_POINTS], differences[LINE_POINTS], levels[7] = {0};
    stencil line = {u, evaluator->chain->joint.dimension, 0.0};
    if (!limen_probe_run(&(limen_probe){limit_state, LINE_POINTS, place_on_line, &line, false},
                         evaluator, g, error))
        return false;
    double size = fabs(g[0]) + fabs(g[LINE_POINTS - 1] - g[0]) / (SPACING * LINE_POINTS);
    for (size_t order = 1; order < LIMEN_COUNT(levels); order++) {
        for (size_t i = 0; i + order < LINE_POINTS; i++)
            differences[i] = scaled_difference(g, i, order);
        levels[order] = median_size(differences, LINE_POINTS - order) / NORMAL_MEDIAN;
    }
    double least = size * (limen_joint_is_grainy(&evaluator->chain->joint) ? LEAST_NOISE_IN_SINGLE
                                                                           : LEAST_NOISE);
    bool rough = levels[3] > least && levels[4] > least && levels[6] > 0.2 * levels[4] &&
                 levels[4] > 0.2 * levels[3];
    *noise = rough && isfinite(levels[4]) ? fmax(levels[3], levels[4]) : 0.0;
    return true;
}

static void place_about(const void *context, size_t index, double *z)
{
    const stencil *star = context;
    memcpy(z, star->centre, star->dimension * sizeof *z);
    z[index / 2] += index % 2 ? -star->step : star->step;
}

static bool difference(limen_evaluator *evaluator, size_t limit_state, const limen_point *point,
                       double step, double *g, limen_gradient *gradient, limen_error *error)
{
    const limen_joint *joint = &evaluator->chain->joint;
    size_t n = joint->dimension;
    stencil star = {point->z, n, step};
    if (!limen_probe_run(&(limen_probe){limit_state, 2 * n, place_about, &star, true}, evaluator, g,
                         error))
        return false;
    for (size_t i = 0; i < n; i++) {
        bool ahead = isfinite(g[2 * i]), behind = isfinite(g[2 * i + 1]);
        double here = point->g[limit_state];
        gradient->by_u[i] = gradient->by_z[i] =
            ahead || behind ? ((ahead ? g[2 * i] : here) - (behind ? g[2 * i + 1] : here)) /
                                  (step * (ahead + behind))
                            : NAN;
    }
    limen_correlation_apply_transposed(&joint->correlation, gradient->by_u);
    gradient->norm = limen_norm(gradient->by_u, n);
    return true;
}

bool limen_noise_gradient(limen_evaluator *evaluator, size_t limit_state, const limen_point *point,
                          double noise, double *step, limen_gradient *gradient, limen_error *error)
{
    size_t n = evaluator->chain->joint.dimension;
    limen_arena arena = {0};
    double *g = LIMEN_NEW(&arena, double, 2 * n), taken = *step > 0.0 ? *step : 0.5;
    bool ok = g ? difference(evaluator, limit_state, point, taken, g, gradient, error)
                : limen_fail_memory(error);
    limen_arena_free(&arena);
    if (!ok)
        return false;
    gradient->blur = noise / gradient->norm;
    gradient->tilt =
        sqrt((double)n) * gradient->blur / taken + TYPICAL_THIRD_DERIVATIVE * taken * taken / 6.0;
    *step = fmin(
        fmax(cbrt(3.0 * sqrt((double)n) * gradient->blur / TYPICAL_THIRD_DERIVATIVE), LEAST_STEP),
        LARGEST_STEP);
    return true;
}
