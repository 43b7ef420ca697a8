/* What can be known of a model with fixed nodes before any point comes. Its forces are linear in
 * the loads, so each input that gives loads is tried alone. */
#include "strut_tie/state.h"

static bool has_one_load_pattern(const truss *model)
{
    for (size_t l = 1; l < model->load_count; l++)
        if (model->loads[l].size.input != model->loads[0].size.input)
            return false;
    return true;
}

/* Marks the forces that the pattern of this load calls on. False if it cannot be balanced. */
static bool try_pattern(state *self, size_t load_index, bool *is_used)
{
    const truss *model = self->truss;
    for (size_t l = 0; l < model->load_count; l++)
        self->values[model->loads[l].size.input][0] = 0.0;
    self->values[model->loads[load_index].size.input][0] = 1.0;
    bool balanced = state_balance(self);
    double largest = 0.0;
    for (size_t force = 0; force < model->force_count; force++)
        largest = fmax(largest, fabs(self->balancing[force][0]));
    for (size_t force = 0; force < model->force_count; force++)
        is_used[force] |= fabs(self->balancing[force][0]) > IDLE * largest;
    self->values[0][0] = 1.0;
    return balanced;
}

/* A check that no load reaches cannot fail, and a search for its failure would only stray. */
static void dismiss_idle_checks(truss *model, const bool *is_used)
{
    limen_output *outputs = model->config.outputs;
    for (size_t c = 0; c < model->check_count; c++)
        if (!is_used[model->checks[c].force])
            outputs[c].role = LIMEN_ROLE_RESPONSE;
    for (size_t m = 0; model->reversal == REVERSAL_FAILS && m < model->member_count; m++)
        if (!is_used[m])
            outputs[model->first_reversal_output + m].role = LIMEN_ROLE_RESPONSE;
}

bool state_survey(state *self, truss *model)
{
    bool *is_used = CONFIG_NEW(&model->config, bool, model->force_count), all_balance = true;
    if (!is_used)
        return state_fail(self, "memory ran out");
    if (!state_place(self) || (model->elastic && !state_check_moduli(self)))
        return false;
    for (size_t l = 0; l < model->load_count; l++)
        all_balance &= try_pattern(self, l, is_used);
    if (!all_balance && has_one_load_pattern(model))
        return false;
    if (!all_balance)
        state_warn(self, WARN_OF_PROPORTIONS,
                   "the model is a mechanism, which balances its loads only while they keep their "
                   "proportions; they must not vary apart");
    if (model->elastic && redundancy_of(self) == 0)
        dismiss_idle_checks(model, is_used);
    return true;
}
