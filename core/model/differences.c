#include "model/differences.h"

#include "model/resolution.h"
#include "model/taps.h"

/* A round step from a round mean would give round outputs, which would pass for coarse ones. */
static const double IRREGULAR = 1.0137503523749934;

bool limen_differences_init(limen_differences *differences, limen_evaluator *evaluator,
                            limen_arena *arena)
{
    const limen_chain *chain = evaluator->chain;
    size_t n = chain->joint.dimension;
    const bool *read = limen_normals_reaching_models(chain, arena);
    *differences = (limen_differences){
        .evaluator = evaluator,
        .variables = LIMEN_NEW(arena, size_t, n),
        .moved = LIMEN_NEW(arena, double, n),
        .pending = LIMEN_NEW(arena, size_t, n),
        .values = LIMEN_NEW(arena, double, limen_chain_output_count(chain) * (n + 1))};
    if (arena->exhausted)
        return false;
    for (size_t j = 0; j < n; j++)
        if (read[j])
            differences->variables[differences->count++] = j;
    return true;
}

static double *values_of(const limen_differences *differences, size_t slot)
{
    size_t output = slot - limen_joint_variables(&differences->evaluator->chain->joint);
    return differences->values + output * (differences->count + 1);
}

static void put_steps(void *context, const limen_block *block)
{
    const limen_differences *differences = context;
    for (size_t j = 0; j < differences->evaluator->chain->joint.dimension; j++)
        for (size_t i = 0; i < block->count; i++)
            block->slots[j * block->stride + i] = differences->point->x[j];
    for (size_t i = 0; i < block->count; i++) {
        size_t index = differences->pending[block->first + i];
        block->slots[differences->variables[index] * block->stride + i] = differences->moved[index];
    }
}

static void take_steps(void *context, const limen_block *block)
{
    const limen_differences *differences = context;
    const limen_chain *chain = differences->evaluator->chain;
    for (size_t slot = limen_joint_variables(&chain->joint); slot < limen_chain_first_tap(chain);
         slot++)
        for (size_t i = 0; i < block->count; i++)
            values_of(differences, slot)[differences->pending[block->first + i]] =
                block->slots[slot * block->stride + i];
}

static bool step_failed(const limen_differences *differences, size_t index)
{
    const limen_chain *chain = differences->evaluator->chain;
    for (size_t slot = limen_joint_variables(&chain->joint); slot < limen_chain_first_tap(chain);
         slot++)
        if (isnan(values_of(differences, slot)[index]) && !isnan(differences->point->slots[slot]))
            return true;
    return false;
}

static bool evaluate_steps(limen_differences *differences, double step, bool only_failed,
                           limen_error *error)
{
    const limen_joint *joint = &differences->evaluator->chain->joint;
    limen_stream stream = {.source = put_steps,
                           .sink = take_steps,
                           .context = differences,
                           .physical = true,
                           .tolerant = true};
    for (size_t index = 0; index < differences->count; index++) {
        size_t j = differences->variables[index];
        if (only_failed && !step_failed(differences, index))
            continue;
        double z = differences->point->z[j] + step;
        differences->moved[index] =
            j < limen_joint_variables(joint)
                ? limen_distribution_to_physical(&joint->marginals[j], z, NULL)
                : z;
        differences->pending[stream.count++] = index;
    }
    return stream.count == 0 || limen_evaluator_stream(differences->evaluator, &stream, error);
}

static void finish_output(const limen_differences *differences, limen_point *point, size_t slot,
                          int digits)
{
    const limen_joint *joint = &differences->evaluator->chain->joint;
    size_t n = joint->dimension, output = slot - limen_joint_variables(joint);
    double *values = values_of(differences, slot), *row = point->jacobian + output * n;
    double base = values[differences->count] = point->slots[slot], spread = 0.0;
    for (size_t index = 0; index < differences->count; index++) {
        size_t j = differences->variables[index];
        double moved_by = differences->moved[index] - point->x[j];
        /* Differenced in x, so that the marginal's own curvature adds no error. */
        row[j] = moved_by == 0.0 ? 0.0 : (values[index] - base) / moved_by * point->slopes[j];
        spread = hypot(spread, row[j]);
    }
    /* An output that is a margin passes through zero without becoming any more exact. */
    double size = fmax(fabs(base), spread);
    if (isnan(spread))
        point->resolutions[output] = 0.0;
    else if (digits > 0 && size > 0.0)
        point->resolutions[output] = limen_resolution_of_digits(size, digits);
    else
        point->resolutions[output] = limen_resolution_detect(values, differences->count + 1);
}

bool limen_differences_take(limen_differences *differences, limen_point *point, double step,
                            limen_error *error)
{
    const limen_chain *chain = differences->evaluator->chain;
    differences->point = point;
    if (!evaluate_steps(differences, IRREGULAR * step, false, error) ||
        !evaluate_steps(differences, -IRREGULAR * step, true, error))
        return false;
    for (const limen_stage *stage = chain->stages; stage < chain->stages + chain->stage_count;
         stage++)
        for (size_t k = 0; k < stage->model->output_count; k++)
            finish_output(differences, point, stage->first_slot + k, stage->model->digits);
    point->step = step;
    point->differentiated = true;
    return true;
}
