#include "model/point.h"

#include "model/taps.h"

#include <string.h>

limen_point *limen_point_create(const limen_chain *chain, limen_arena *arena)
{
    size_t n = chain->joint.dimension, outputs = limen_chain_output_count(chain);
    limen_point *point = LIMEN_NEW(arena, limen_point, 1);
    if (!point)
        return NULL;
    point->u = LIMEN_NEW(arena, double, n);
    point->z = LIMEN_NEW(arena, double, n);
    point->x = LIMEN_NEW(arena, double, n);
    point->room = LIMEN_NEW(arena, double, limen_joint_field_room(&chain->joint));
    point->slots = LIMEN_NEW(arena, double, chain->slot_count);
    point->slopes = LIMEN_NEW(arena, double, n);
    point->g = LIMEN_NEW(arena, double, chain->limit_state_count);
    point->jacobian = LIMEN_NEW(arena, double, outputs *n);
    point->resolutions = LIMEN_NEW(arena, double, outputs);
    return arena->exhausted ? NULL : point;
}

void limen_point_copy(const limen_chain *chain, limen_point *to, const limen_point *from)
{
    size_t n = chain->joint.dimension, outputs = limen_chain_output_count(chain);
    memcpy(to->u, from->u, n * sizeof(double));
    memcpy(to->z, from->z, n * sizeof(double));
    memcpy(to->x, from->x, n * sizeof(double));
    memcpy(to->slots, from->slots, chain->slot_count * sizeof(double));
    memcpy(to->slopes, from->slopes, n * sizeof(double));
    memcpy(to->g, from->g, chain->limit_state_count * sizeof(double));
    memcpy(to->jacobian, from->jacobian, outputs * n * sizeof(double));
    memcpy(to->resolutions, from->resolutions, outputs * sizeof(double));
    to->differentiated = from->differentiated;
    to->step = from->step;
}

void limen_point_place(const limen_chain *chain, limen_point *point)
{
    const limen_joint *joint = &chain->joint;
    point->differentiated = false;
    memcpy(point->z, point->u, joint->dimension * sizeof(double));
    limen_correlation_apply(&joint->correlation, point->z);
    limen_joint_to_physical(joint, point->z, point->x, point->slopes);
    limen_slots_from_x(chain, point->x, point->room, point->slots, 1);
}

bool limen_point_evaluate(limen_point *point, limen_evaluator *evaluator, limen_error *error)
{
    limen_point_place(evaluator->chain, point);
    return limen_evaluator_point(evaluator, point->slots, point->g, error);
}

bool limen_point_evaluate_fully(limen_point *point, limen_evaluator *evaluator, limen_error *error)
{
    if (!limen_point_evaluate(point, evaluator, error))
        return false;
    for (size_t i = 0; i < evaluator->chain->limit_state_count; i++) {
        if (isnan(point->g[i])) {
            *error = evaluator->last_failure;
            return false;
        }
    }
    return true;
}

void limen_point_differentiate(const limen_chain *chain, const limen_point *point,
                               const limen_program *program, size_t result, double *scratch,
                               double *by_slot, double *by_z)
{
    memset(by_slot, 0, chain->slot_count * sizeof *by_slot);
    limen_program_trace(program, point->slots, scratch);
    limen_program_differentiate(program, scratch, result, scratch + program->step_count, by_slot);
    limen_point_pull_back(chain, point, by_slot, by_z);
}

void limen_point_pull_back(const limen_chain *chain, const limen_point *point,
                           const double *by_slot, double *by_z)
{
    size_t n = chain->joint.dimension, variables = limen_joint_variables(&chain->joint);
    for (size_t j = 0; j < variables; j++)
        by_z[j] = by_slot[j] == 0.0 ? 0.0 : by_slot[j] * point->slopes[j];
    limen_taps_pull_back(chain, point->x, by_slot, point->room, by_z);
    for (size_t slot = variables; slot < limen_chain_first_tap(chain); slot++)
        for (size_t j = 0; by_slot[slot] != 0.0 && j < n; j++)
            by_z[j] += by_slot[slot] * point->jacobian[(slot - variables) * n + j];
}
