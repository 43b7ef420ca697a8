/* Loads that work against each other in a member. A search by gradients goes toward overload, so it
 * never comes upon the points where such a member reverses. */
#include "strut_tie/state.h"

/* A variable load can grow fourfold between its median and a design point. */
static const double NOTABLE_SHARE = 0.25;

static bool is_first_of_its_input(const truss *model, size_t l)
{
    for (size_t earlier = 0; earlier < l; earlier++)
        if (model->loads[earlier].size.input == model->loads[l].size.input)
            return false;
    return model->loads[l].size.input > 0;
}

/* A force is linear in the loads, so each one's part is its size times the slope. */
static bool is_opposed(const truss *model, size_t m, const double *inputs, double force,
                       const double *slopes)
{
    double sense = model->members[m].is_strut ? -1.0 : 1.0, of_numbers = sense * force,
           against = 0.0;
    for (size_t l = 0; l < model->load_count; l++) {
        if (!is_first_of_its_input(model, l))
            continue;
        size_t input = model->loads[l].size.input - 1;
        double part = sense * inputs[input] * slopes[input];
        of_numbers -= part;
        against += fmax(-part, 0.0);
    }
    against += fmax(-of_numbers, 0.0);
    return force != 0.0 && against > NOTABLE_SHARE * (sense * force + against);
}

void state_review_opposition(state *self, const double *inputs, const double *outputs,
                             const double *gradients)
{
    const truss *model = self->truss;
    if (!model->elastic || model->design || model->reversal != REVERSAL_REFUSED)
        return;
    for (size_t m = 0; !self->warned[WARN_OF_OPPOSITION] && m < model->member_count; m++) {
        size_t output = model->first_force_output + m;
        if (is_opposed(model, m, inputs, outputs[output], gradients + output * model->config.width))
            state_warn(self, WARN_OF_OPPOSITION,
                       "loads work against each other in a member and may reverse it, which FORM, "
                       "SORM and importance sampling do not look for; count that as failure with "
                       "\"reversal\": \"fails\"");
    }
}
