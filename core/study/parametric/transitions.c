/* Where, along a sweep, the likelier failure turns from brittle to ductile or back. */
#include "study/ductility.h"
#include "study/parametric/parametric.h"

#include <string.h>

enum {
    HALVINGS = 50
};

/* The row with the next higher value of one constant and the same of the others, or SIZE_MAX. */
static size_t next_along(const limen_sweep_plan *sweep, size_t row, size_t along)
{
    size_t n = sweep->name_count, next = SIZE_MAX;
    const double *own = sweep->values + row * n;
    for (size_t r = 0; r < sweep->row_count; r++) {
        const double *other = sweep->values + r * n;
        bool fits = other[along] > own[along] &&
                    (next == SIZE_MAX || other[along] < sweep->values[next * n + along]);
        for (size_t k = 0; fits && k < n; k++)
            fits = k == along || other[k] == own[k];
        next = fits ? r : next;
    }
    return next;
}

/* The least brittle beta less the least ductile one, part of the way between two rows. Each mode
 * is interpolated by itself, as the lead may pass from one to another. */
static double ductile_lead(const limen_outcome *from, const limen_outcome *to, double part)
{
    const limen_chain *chain = &from->study->chain;
    double ductile = INFINITY, brittle = INFINITY;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        double beta = (1.0 - part) * from->findings.modes[i].estimate.beta +
                      part * to->findings.modes[i].estimate.beta;
        if (chain->tags[i].mode == LIMEN_MODE_DUCTILE)
            ductile = fmin(ductile, beta);
        if (chain->tags[i].mode == LIMEN_MODE_BRITTLE)
            brittle = fmin(brittle, beta);
    }
    return brittle - ductile;
}

/* The middle, where a mode in which no sample failed leaves nothing to interpolate. */
static double crossing(const limen_outcome *from, const limen_outcome *to)
{
    double low = 0.0, high = 1.0, first = ductile_lead(from, to, low);
    if (!(first * ductile_lead(from, to, high) <= 0.0))
        return 0.5;
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = 0.5 * (low + high);
        *(ductile_lead(from, to, middle) * first > 0.0 ? &low : &high) = middle;
    }
    return 0.5 * (low + high);
}

static int32_t likelier_kind(limen_parametric *self, size_t row)
{
    limen_ductility found;
    if (row == SIZE_MAX || !limen_ductility_of(&self->rows[row].analysis.outcome, &found) ||
        isnan(found.ratio))
        return LIMEN_MODE_UNSTATED;
    self->has_ductility = true;
    return found.ratio < 1.0 ? LIMEN_MODE_BRITTLE : LIMEN_MODE_DUCTILE;
}

bool limen_find_transitions(limen_parametric *self, limen_arena *arena, limen_error *error)
{
    const limen_sweep_plan *sweep = &self->plan->sweep;
    limen_transition **end = &self->transitions;
    size_t n = sweep->name_count;
    for (size_t pair = 0; pair < n * sweep->row_count; pair++) {
        size_t along = pair / sweep->row_count, row = pair % sweep->row_count;
        int32_t below = likelier_kind(self, row);
        size_t next = below == LIMEN_MODE_UNSTATED ? SIZE_MAX : next_along(sweep, row, along);
        int32_t above = likelier_kind(self, next);
        if (above == LIMEN_MODE_UNSTATED || above == below)
            continue;
        limen_transition *found = *end = LIMEN_NEW(arena, limen_transition, 1);
        if (!found)
            return limen_fail_memory(error);
        double from = sweep->values[row * n + along], to = sweep->values[next * n + along];
        *found = (limen_transition){.along = along, .between = {from, to}, .above = above};
        memcpy(found->constants, sweep->values + row * n, n * sizeof(double));
        found->constants[along] += (to - from) * crossing(&self->rows[row].analysis.outcome,
                                                          &self->rows[next].analysis.outcome);
        end = &found->next;
    }
    return true;
}
