/* A search goes only toward failure, so it never meets points on another side at which a model is
 * not valid. Any that these probes find are reported as all failed calls are. */
#include "method/form/finder.h"
#include "method/probe.h"

#include <string.h>

/* Beyond the nearest design point, and at most, in standard deviations. */
static const double FURTHER = 1.0, FURTHEST = 8.0;

enum {
    MOST_VARIABLES = 100
};

typedef struct {
    size_t dimension;
    double radius;
} cross;

static void place_on_axis(const void *context, size_t index, double *u)
{
    const cross *arms = context;
    memset(u, 0, arms->dimension * sizeof *u);
    u[index / 2] = index % 2 ? -arms->radius : arms->radius;
}

static bool has_quick_models(const limen_chain *chain)
{
    for (size_t s = 0; s < chain->stage_count; s++)
        if (!chain->stages[s].model->quick)
            return false;
    return chain->stage_count > 0;
}

bool limen_finder_probe_domain(limen_finder *finder, limen_error *error)
{
    limen_evaluator *evaluator = finder->task->evaluator;
    const limen_chain *chain = evaluator->chain;
    double nearest = INFINITY, values[2 * MOST_VARIABLES];
    for (size_t i = 0; i < chain->limit_state_count; i++)
        if (finder->findings->modes[i].design_point)
            nearest = fmin(nearest, finder->findings->modes[i].design_point->beta);
    cross arms = {chain->joint.dimension, fmin(nearest + FURTHER, FURTHEST)};
    if (!has_quick_models(chain) || arms.dimension > MOST_VARIABLES || nearest <= 0.0 ||
        evaluator->max_calls - evaluator->calls < 2 * arms.dimension)
        return true;
    return limen_probe_run(&(limen_probe){0, 2 * arms.dimension, place_on_axis, &arms, false},
                           evaluator, values, error);
}
