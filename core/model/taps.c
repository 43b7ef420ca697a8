#include "model/taps.h"

#include <string.h>

void limen_slots_from_x(const limen_chain *chain, const double *x, double *room, double *slots,
                        size_t stride)
{
    for (size_t j = 0; j < limen_joint_variables(&chain->joint); j++)
        slots[j * stride] = x[j];
    limen_joint_realise(&chain->joint, x, room);
    slots += limen_chain_first_tap(chain) * stride;
    for (size_t t = 0; t < chain->tap_count; t++)
        slots[t * stride] = room[chain->taps[t]];
}

static size_t field_of_tap(const limen_chain *chain, size_t tap)
{
    size_t f = chain->joint.field_count - 1;
    while (chain->joint.fields[f]->first_value > chain->taps[tap])
        f--;
    return f;
}

void limen_taps_at_means(const limen_chain *chain, double *slots)
{
    for (size_t t = 0; t < chain->tap_count; t++) {
        const limen_random_field *field = chain->joint.fields[field_of_tap(chain, t)];
        slots[limen_chain_first_tap(chain) + t] =
            limen_random_field_at_means(field, chain->taps[t] - field->first_value);
    }
}

static bool is_zero(const double *values, size_t count)
{
    while (count > 0 && values[count - 1] == 0.0)
        count--;
    return count == 0;
}

void limen_taps_pull_back(const limen_chain *chain, const double *x, const double *by_slot,
                          double *room, double *by_z)
{
    const limen_joint *joint = &chain->joint;
    memset(room, 0, joint->field_values * sizeof *room);
    for (size_t t = 0; t < chain->tap_count; t++)
        room[chain->taps[t]] = by_slot[limen_chain_first_tap(chain) + t];
    for (size_t f = 0; f < joint->field_count; f++) {
        const limen_random_field *field = joint->fields[f];
        double *by_value = room + field->first_value, *by_normal = by_z + field->first_normal;
        if (is_zero(by_value, limen_random_field_room(field)))
            memset(by_normal, 0, field->map->normals * sizeof *by_normal);
        else
            limen_random_field_pull_back(field, x + field->first_normal, by_value,
                                         room + joint->field_values, by_normal);
    }
}

bool *limen_normals_reaching_models(const limen_chain *chain, limen_arena *arena)
{
    const limen_joint *joint = &chain->joint;
    bool *read = LIMEN_NEW(arena, bool, chain->slot_count),
         *reaching = LIMEN_NEW(arena, bool, joint->dimension);
    if (!read || !reaching)
        return NULL;
    for (size_t s = 0; s < chain->stage_count; s++)
        limen_program_mark_slots(chain->stages[s].inputs, read);
    memcpy(reaching, read, limen_joint_variables(joint) * sizeof *read);
    for (size_t t = 0; t < chain->tap_count; t++) {
        const limen_random_field *field = joint->fields[field_of_tap(chain, t)];
        if (read[limen_chain_first_tap(chain) + t] && !reaching[field->first_normal])
            memset(reaching + field->first_normal, true, field->map->normals);
    }
    return reaching;
}

limen_draft *limen_draft_create(const limen_chain *chain, size_t capacity, limen_arena *arena)
{
    limen_draft *draft = LIMEN_NEW(arena, limen_draft, 1);
    if (!draft)
        return NULL;
    /* An odd stride keeps a point's values from falling into the same cache sets. */
    draft->stride = capacity | 1;
    draft->columns = LIMEN_NEW(arena, double, draft->stride * chain->joint.dimension);
    draft->point =
        draft->stride == 1 ? draft->columns : LIMEN_NEW(arena, double, chain->joint.dimension);
    draft->room = LIMEN_NEW(arena, double, limen_joint_field_room(&chain->joint));
    return arena->exhausted ? NULL : draft;
}

void limen_draft_realise(const limen_draft *draft, const limen_chain *chain, bool physical,
                         const limen_block *block)
{
    const limen_joint *joint = &chain->joint;
    for (size_t i = 0; i < block->count; i++) {
        for (size_t d = 0; draft->stride > 1 && d < joint->dimension; d++)
            draft->point[d] = draft->columns[d * draft->stride + i];
        for (size_t g = 0; !physical && g < joint->correlation.group_count; g++)
            if (joint->correlation.groups[g].span > 0)
                limen_group_apply(&joint->correlation.groups[g], draft->point);
        limen_slots_from_x(chain, draft->point, draft->room, block->slots + i, block->stride);
    }
}
