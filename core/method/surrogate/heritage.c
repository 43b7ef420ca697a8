#include "method/surrogate/heritage.h"

#include "base/vector.h"

#include <string.h>

/* In standard deviations. Closer runs, such as the steps of a difference, tell next to nothing. */
static const double TOO_CLOSE = 1e-3, FAR_APART = 0.5;

/* A run made under other distributions may lie this far beyond a usual point of today's. */
static const double REACH = 8.0;

/* A run on the limit surface is taken as if it were this many times further from the others. */
static const double SURFACE_BONUS = 5.0;

enum {
    MOST_PLACED = 3000,
    MOST_TAKEN = 400
};

typedef struct {
    limen_runs placed;
    double *gaps; /* to the nearest run that is known or taken */
    double *bonuses;
} estate;

bool limen_heritage_init(limen_heritage *heritage, const limen_task *task, limen_error *error)
{
    *heritage = (limen_heritage){0};
    return limen_past_init(&heritage->past, task->evaluator->chain, error);
}

void limen_heritage_free(limen_heritage *heritage)
{
    limen_past_free(&heritage->past);
}

/* Any value will do for a variable that no model reads, so it is drawn. */
static bool place_runs(limen_past *past, limen_runs *placed, limen_error *error)
{
    size_t n = past->chain->joint.dimension;
    limen_point *point = past->point;
    limen_draws draws;
    if (!limen_draws_init(&draws, placed->task, LIMEN_STREAM_HERITAGE, &placed->arena))
        return limen_fail_memory(error);
    for (size_t run = 0, tried = 0; run < past->count && tried < MOST_PLACED; run++) {
        limen_policy policy = LIMEN_POLICY_NONE;
        if (limen_cancelled(placed->task->evaluator->context))
            return limen_fail_cancelled(error);
        if (past->claimed[run])
            continue;
        tried++;
        limen_draws_next(&draws, point->u);
        if (limen_past_place(past, run, &policy) &&
            limen_norm(point->u, n) <= sqrt((double)n) + REACH)
            limen_runs_append(placed, point->u, point->slots, point->g, policy);
    }
    return true;
}

static void note_taken(estate *found, const double *u)
{
    const limen_points *points = &found->placed.points;
    for (size_t i = 0; i < found->placed.count; i++)
        found->gaps[i] = fmin(found->gaps[i], limen_distance(limen_point_u(points, i), u,
                                                             points->chain->joint.dimension));
}

static bool appraise(estate *found, const limen_runs *runs, limen_error *error)
{
    const limen_chain *chain = runs->points.chain;
    limen_runs *placed = &found->placed;
    double *scales = LIMEN_NEW(&placed->arena, double, chain->limit_state_count);
    found->gaps = LIMEN_NEW(&placed->arena, double, placed->count + 1);
    found->bonuses = LIMEN_NEW(&placed->arena, double, placed->count + 1);
    if (placed->arena.exhausted)
        return limen_fail_memory(error);
    for (size_t i = 0; i < placed->count; i++)
        for (size_t m = 0; m < chain->limit_state_count; m++)
            if (isfinite(limen_point_g(&placed->points, i)[m]))
                scales[m] += fabs(limen_point_g(&placed->points, i)[m]) / (double)placed->count;
    for (size_t i = 0; i < placed->count; i++) {
        double margin =
            limen_system_margin(&chain->system, limen_point_g(&placed->points, i), 1, scales, 1.0);
        found->bonuses[i] = 1.0 / (1.0 / SURFACE_BONUS + fmin(fabs(margin), 1.0));
        found->gaps[i] = fmin(limen_runs_distance(runs, limen_point_u(&placed->points, i)), REACH);
    }
    return true;
}

/* Farthest first, as there may be more than a surrogate can hold. */
static void take_runs(limen_heritage *heritage, estate *found, limen_runs *runs)
{
    const limen_points *points = &found->placed.points;
    while (runs->inherited < MOST_TAKEN && runs->count < runs->points.capacity) {
        size_t best = SIZE_MAX;
        for (size_t i = 0; i < found->placed.count; i++)
            if (found->gaps[i] > TOO_CLOSE &&
                (best == SIZE_MAX ||
                 found->gaps[i] * found->bonuses[i] > found->gaps[best] * found->bonuses[best]))
                best = i;
        if (best == SIZE_MAX)
            return;
        heritage->far_apart += found->gaps[best] >= FAR_APART;
        limen_runs_append(runs, limen_point_u(points, best),
                          found->placed.slots + best * points->chain->slot_count,
                          limen_point_g(points, best), points->policies[best]);
        runs->inherited++;
        note_taken(found, limen_point_u(points, best));
    }
}

static bool has_news(const estate *found, const double *u, size_t count)
{
    const limen_points *points = &found->placed.points;
    size_t n = points->chain->joint.dimension;
    for (size_t i = 0; i < found->placed.count; i++) {
        double gap = INFINITY;
        for (size_t j = 0; j < count; j++)
            gap = fmin(gap, limen_distance(limen_point_u(points, i), u + j * n, n));
        if (gap > TOO_CLOSE)
            return true;
    }
    return false;
}

static bool run_claimed(limen_past *past, limen_runs *runs, const double *u, size_t count,
                        limen_error *error)
{
    size_t n = past->chain->joint.dimension;
    for (size_t i = 0; i < count; i++)
        if (limen_past_claim(past, u + i * n) && !limen_runs_evaluate(runs, u + i * n, 1, error))
            return false;
    return true;
}

bool limen_heritage_run(limen_heritage *heritage, limen_runs *runs, const double *u, size_t count,
                        bool optional, limen_error *error)
{
    limen_past *past = &heritage->past;
    bool replays = true;
    for (size_t i = 0; past->count > 0 && !heritage->taken && i < count; i++)
        replays &= limen_past_claim(past, u + i * past->chain->joint.dimension);
    if (replays)
        return limen_runs_evaluate(runs, u, count, error);
    heritage->taken = true;
    estate found = {0};
    bool ok =
        limen_runs_init(&found.placed, runs->task, MOST_PLACED, error) &&
        place_runs(past, &found.placed, error) &&
        (optional && has_news(&found, u, count) ? run_claimed(past, runs, u, count, error)
                                                : limen_runs_evaluate(runs, u, count, error)) &&
        appraise(&found, runs, error);
    if (ok)
        take_runs(heritage, &found, runs);
    limen_runs_free(&found.placed);
    return ok;
}
