#include "study/realisations.h"

bool limen_realisation_init(limen_realisation *self, const limen_study *study, limen_arena *arena)
{
    const limen_joint *joint = &study->chain.joint;
    *self = (limen_realisation){study, LIMEN_NEW(arena, double, joint->dimension),
                                LIMEN_NEW(arena, double, limen_joint_field_room(joint)),
                                LIMEN_NEW(arena, const double *, study->field_count),
                                LIMEN_NEW(arena, limen_random, 1)};
    for (size_t f = 0; !arena->exhausted && f < study->field_count; f++) {
        const limen_random_field *field = &study->fields[f];
        double *values = field->map ? self->room + field->first_value
                                    : LIMEN_NEW(arena, double, limen_random_field_room(field));
        if (values && !field->map)
            limen_random_field_realise(field, NULL, NULL, values);
        self->cells[f] = values;
    }
    if (arena->exhausted)
        return false;
    limen_random_init(self->random, study->options.seed, study->chain.isa);
    self->random->by_point = limen_joint_is_wide(joint);
    return true;
}

void limen_realisation_draw(const limen_realisation *self, uint64_t sample)
{
    const limen_joint *joint = &self->study->chain.joint;
    limen_random_normals(self->random, LIMEN_STREAM_MC, sample, 1, joint->dimension, self->x, 1);
    limen_correlation_apply(&joint->correlation, self->x);
    limen_joint_to_physical(joint, self->x, self->x, NULL);
    limen_joint_realise(joint, self->x, self->room);
}
