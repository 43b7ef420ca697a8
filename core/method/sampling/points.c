#include "method/sampling/points.h"

#include <string.h>

enum {
    MOST_VALUES = 2000000,
    FEWEST_POINTS = 1000,
    MOST_POINTS = 100000
};

size_t limen_points_that_fit(const limen_chain *chain)
{
    size_t points = MOST_VALUES / (chain->joint.dimension + chain->limit_state_count);
    return points < FEWEST_POINTS ? FEWEST_POINTS : points > MOST_POINTS ? MOST_POINTS : points;
}

bool limen_points_init(limen_points *points, const limen_chain *chain, size_t capacity,
                       limen_arena *arena)
{
    *points =
        (limen_points){chain, capacity, LIMEN_NEW(arena, double, capacity * chain->joint.dimension),
                       LIMEN_NEW(arena, double, capacity * chain->limit_state_count),
                       LIMEN_NEW(arena, uint8_t, capacity)};
    return !arena->exhausted;
}

typedef struct {
    const limen_points *points;
    const limen_observer *observer;
} passage;

static void put_points(void *context, const limen_block *block)
{
    const limen_points *points = ((const passage *)context)->points;
    for (size_t i = 0; i < block->count; i++) {
        const double *u = limen_point_u(points, block->first + i);
        for (size_t d = 0; d < points->chain->joint.dimension; d++)
            block->slots[d * block->stride + i] = u[d];
    }
}

static void take_points(void *context, const limen_block *block)
{
    const passage *work = context;
    const limen_points *points = work->points;
    size_t modes = points->chain->limit_state_count;
    if (work->observer)
        limen_observer_take(work->observer, block);
    for (size_t i = 0; i < block->count; i++) {
        uint8_t policy = points->policies[block->first + i] =
            block->failed > 0 ? block->policies[i] : LIMEN_POLICY_NONE;
        double missing = policy == LIMEN_POLICY_FAIL   ? -INFINITY
                         : policy == LIMEN_POLICY_SAFE ? INFINITY
                                                       : NAN;
        for (size_t m = 0; m < modes; m++) {
            double g = block->g[m * block->stride + i];
            points->g[(block->first + i) * modes + m] = isnan(g) ? missing : g;
        }
    }
}

bool limen_points_evaluate(const limen_points *points, size_t count, limen_evaluator *evaluator,
                           bool tolerant, const limen_observer *observer, limen_error *error)
{
    passage work = {points, observer};
    limen_stream stream = {.count = count,
                           .source = put_points,
                           .sink = take_points,
                           .context = &work,
                           .tolerant = tolerant};
    return count == 0 || limen_evaluator_stream(evaluator, &stream, error);
}

void limen_points_copy(const limen_points *to, size_t to_index, const limen_points *from,
                       size_t from_index)
{
    size_t modes = to->chain->limit_state_count;
    memcpy(limen_point_u(to, to_index), limen_point_u(from, from_index),
           to->chain->joint.dimension * sizeof(double));
    memcpy(to->g + to_index * modes, limen_point_g(from, from_index), modes * sizeof(double));
    to->policies[to_index] = from->policies[from_index];
}

bool limen_draws_init(limen_draws *draws, const limen_task *task, uint64_t stream,
                      limen_arena *arena)
{
    size_t dimension = task->evaluator->chain->joint.dimension;
    bool by_point = limen_joint_is_wide(&task->evaluator->chain->joint);
    *draws = (limen_draws){LIMEN_NEW(arena, limen_random, 1), stream, dimension, 0,
                           LIMEN_NEW(arena, double, by_point ? 0 : dimension *LIMEN_BLOCK)};
    if (arena->exhausted)
        return false;
    limen_random_init(draws->random, task->options.seed, task->evaluator->chain->isa);
    draws->random->by_point = by_point;
    return true;
}

void limen_draws_next(limen_draws *draws, double *point)
{
    if (draws->random->by_point) {
        limen_random_normals(draws->random, draws->stream, draws->drawn++, 1, draws->dimension,
                             point, 1);
        return;
    }
    size_t place = draws->drawn % LIMEN_BLOCK;
    if (place == 0)
        limen_random_normals(draws->random, draws->stream, draws->drawn, LIMEN_BLOCK,
                             draws->dimension, draws->block, LIMEN_BLOCK);
    draws->drawn++;
    for (size_t d = 0; d < draws->dimension; d++)
        point[d] = draws->block[d * LIMEN_BLOCK + place];
}
