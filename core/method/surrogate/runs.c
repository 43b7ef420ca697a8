#include "method/surrogate/runs.h"

#include "base/vector.h"

#include <string.h>

bool limen_runs_init(limen_runs *runs, const limen_task *task, size_t capacity, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    *runs = (limen_runs){.task = task};
    runs->slots = LIMEN_NEW(&runs->arena, double, capacity * chain->slot_count);
    return limen_points_init(&runs->points, chain, capacity, &runs->arena) ||
           limen_fail_memory(error);
}

void limen_runs_free(limen_runs *runs)
{
    limen_arena_free(&runs->arena);
}

/* The values are `stride` apart. */
static void record(const limen_runs *runs, size_t index, const double *slots, const double *g,
                   size_t stride, limen_policy policy)
{
    const limen_chain *chain = runs->points.chain;
    double missing = policy == LIMEN_POLICY_FAIL   ? -INFINITY
                     : policy == LIMEN_POLICY_SAFE ? INFINITY
                                                   : NAN;
    for (size_t s = 0; s < chain->slot_count; s++)
        runs->slots[index * chain->slot_count + s] = slots[s * stride];
    for (size_t m = 0; m < chain->limit_state_count; m++)
        runs->points.g[index * chain->limit_state_count + m] =
            isnan(g[m * stride]) ? missing : g[m * stride];
    runs->points.policies[index] = (uint8_t)policy;
}

static void put_points(void *context, const limen_block *block)
{
    const limen_runs *runs = context;
    for (size_t i = 0; i < block->count; i++)
        for (size_t d = 0; d < runs->points.chain->joint.dimension; d++)
            block->slots[d * block->stride + i] = limen_point_u(&runs->points, block->first + i)[d];
}

static void take_points(void *context, const limen_block *block)
{
    for (size_t i = 0; i < block->count; i++)
        record(context, block->first + i, block->slots + i, block->g + i, block->stride,
               block->failed > 0 ? block->policies[i] : LIMEN_POLICY_NONE);
}

bool limen_runs_evaluate(limen_runs *runs, const double *u, size_t count, limen_error *error)
{
    limen_stream stream = {.first = runs->count,
                           .count = count,
                           .source = put_points,
                           .sink = take_points,
                           .context = runs};
    if (count == 0)
        return true;
    if (count > runs->points.capacity - runs->count)
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "a surrogate holds no more than %zu runs; try --method is",
                          runs->points.capacity);
    memcpy(limen_point_u(&runs->points, runs->count), u,
           count * runs->points.chain->joint.dimension * sizeof *u);
    if (limen_evaluator_stream(runs->task->evaluator, &stream, error)) {
        runs->count += count;
        return true;
    }
    if (error->status == LIMEN_MODEL_FAILED && runs->task->evaluator->failed_calls > 0)
        limen_error_append(error,
                           "\n  If the model cannot succeed at such points, set \"on_error\" to "
                           "bound, fail or safe, and the surrogate will learn where they lie");
    return false;
}

void limen_runs_append(limen_runs *runs, const double *u, const double *slots, const double *g,
                       limen_policy policy)
{
    memcpy(limen_point_u(&runs->points, runs->count), u,
           runs->points.chain->joint.dimension * sizeof *u);
    record(runs, runs->count++, slots, g, 1, policy);
}

double limen_runs_distance(const limen_runs *runs, const double *u)
{
    double least = INFINITY;
    for (size_t i = 0; i < runs->count; i++)
        least = fmin(least, limen_distance(limen_point_u(&runs->points, i), u,
                                           runs->points.chain->joint.dimension));
    return least;
}

bool limen_run_fails(const limen_runs *runs, size_t index)
{
    return limen_system_margin(&runs->points.chain->system, limen_point_g(&runs->points, index), 1,
                               NULL, -INFINITY) <= 0.0;
}

size_t limen_runs_failing(const limen_runs *runs)
{
    size_t failing = 0;
    for (size_t i = 0; i < runs->count; i++)
        failing += limen_run_fails(runs, i);
    return failing;
}
