#include "model/rounding.h"

#include "base/vector.h"

/* Steps of a tenth of a standard deviation can move pf by a tenth or more. */
static const double COARSE_FOR_SPREAD = 0.1, COARSE_FOR_CONSTANT = 1e-3;

limen_input_rounding limen_input_rounding_at(const limen_chain *chain, const limen_point *point,
                                             const limen_stage *stage, size_t input,
                                             double *scratch, double *by_slot, double *by_z)
{
    limen_point_differentiate(chain, point, stage->inputs, input, scratch, by_slot, by_z);
    double value = scratch[stage->inputs->results[input]];
    const limen_model *model = stage->model;
    return (limen_input_rounding){
        value, isfinite(value) ? model->back_end->input_resolution(model, input, value) : 0.0,
        limen_norm(by_z, chain->joint.dimension)};
}

static void warn_if_coarse(const limen_model *model, size_t input, limen_input_rounding rounding)
{
    if (!(rounding.resolution > 0.0))
        return;
    char name[LIMEN_MESSAGE_SIZE];
    limen_format(name, sizeof name, model->external ? "{{%s}}" : "%s, as a float,",
                 model->inputs[input].name);
    double written = rint(rounding.value / rounding.resolution) * rounding.resolution;
    if (rounding.spread > 0.0 && rounding.resolution > COARSE_FOR_SPREAD * rounding.spread)
        limen_warn(model->context,
                   "model %s: %s is written in steps of %g, which is coarse beside its standard "
                   "deviation of %.3g; give it more digits",
                   model->name, name, rounding.resolution, rounding.spread);
    else if (rounding.spread == 0.0 &&
             fabs(written - rounding.value) > COARSE_FOR_CONSTANT * fabs(rounding.value))
        limen_warn(model->context, "model %s: %s is %g but is written as %g; give it more digits",
                   model->name, name, rounding.value, written);
}

static bool check_stage(const limen_chain *chain, const limen_stage *stage, limen_arena *arena)
{
    size_t n = chain->joint.dimension;
    limen_point *point = limen_point_create(chain, arena);
    double *scratch = LIMEN_NEW(arena, double, 2 * stage->inputs->step_count);
    double *by_slot = LIMEN_NEW(arena, double, chain->slot_count),
           *by_z = LIMEN_NEW(arena, double, n);
    if (arena->exhausted)
        return false;
    limen_point_place(chain, point);
    for (size_t slot = limen_joint_variables(&chain->joint); slot < limen_chain_first_tap(chain);
         slot++)
        point->slots[slot] = NAN;
    const limen_model *model = stage->model;
    for (size_t input = 0, value = 0; input < model->input_count;
         value += model->inputs[input++].length)
        warn_if_coarse(model, input,
                       limen_input_rounding_at(chain, point, stage, value, scratch, by_slot, by_z));
    return true;
}

bool limen_warn_of_coarse_inputs(const limen_chain *chain, limen_error *error)
{
    limen_arena arena = {0};
    bool ok = true;
    for (const limen_stage *stage = chain->stages; ok && stage < chain->stages + chain->stage_count;
         stage++)
        ok = !stage->model->rounds_inputs || check_stage(chain, stage, &arena);
    limen_arena_free(&arena);
    return ok || limen_fail_memory(error);
}
