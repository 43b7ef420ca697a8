/* Where, along a sweep, the likelier failure turns from brittle to ductile or back. */
#include "study/ductility.h"
#include "study/parametric/parametric.h"

#include <string.h>

enum {
    HALVINGS = 50
};

/* Rows along one constant: two on either side of a crossing, and perhaps one beyond them. */
typedef struct {
    size_t count;
    const limen_outcome *outcomes[3];
    double values[3];
} line;

/* The row with the next value of one constant, upward (1) or downward (-1), and the same of the
 * others; or SIZE_MAX. */
static size_t next_along(const limen_sweep_plan *sweep, size_t row, size_t along, double way)
{
    size_t n = sweep->name_count, next = SIZE_MAX;
    const double *own = sweep->values + row * n;
    double nearest = INFINITY;
    for (size_t r = 0; r < sweep->row_count; r++) {
        const double *other = sweep->values + r * n;
        double distance = way * (other[along] - own[along]);
        bool fits = distance > 0.0 && distance < nearest;
        for (size_t k = 0; fits && k < n; k++)
            fits = k == along || other[k] == own[k];
        if (fits) {
            next = r;
            nearest = distance;
        }
    }
    return next;
}

static void add_row(line *rows, const limen_parametric *all, size_t row, size_t along)
{
    const limen_sweep_plan *sweep = &all->plan->sweep;
    if (row == SIZE_MAX || rows->count == LIMEN_COUNT(rows->values) ||
        !limen_row_estimate(&all->rows[row]))
        return;
    rows->outcomes[rows->count] = &all->rows[row].analysis.outcome;
    rows->values[rows->count++] = sweep->values[row * sweep->name_count + along];
}

/* Newton's form: a parabola, or a straight line where the third row has no beta. */
static double beta_at(const line *rows, size_t mode, double value)
{
    const double *x = rows->values;
    double betas[3] = {NAN, NAN, NAN};
    for (size_t r = 0; r < rows->count; r++)
        betas[r] = rows->outcomes[r]->findings.modes[mode].estimate.beta;
    double slope = (betas[1] - betas[0]) / (x[1] - x[0]);
    double bend = ((betas[2] - betas[1]) / (x[2] - x[1]) - slope) / (x[2] - x[0]);
    return betas[0] + (value - x[0]) * (slope + (isnan(bend) ? 0.0 : bend) * (value - x[1]));
}

/* The least brittle beta less the least ductile one. Each mode is interpolated by itself, as the
 * lead may pass from one to another. */
static double ductile_lead(const line *rows, double value)
{
    const limen_chain *chain = &rows->outcomes[0]->study->chain;
    double ductile = INFINITY, brittle = INFINITY;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        if (chain->tags[i].mode == LIMEN_MODE_DUCTILE)
            ductile = fmin(ductile, beta_at(rows, i, value));
        if (chain->tags[i].mode == LIMEN_MODE_BRITTLE)
            brittle = fmin(brittle, beta_at(rows, i, value));
    }
    return brittle - ductile;
}

/* The middle, where a mode in which no sample failed leaves nothing to interpolate. */
static double crossing(const line *rows)
{
    double low = rows->values[0], high = rows->values[1], first = ductile_lead(rows, low);
    bool brackets = first * ductile_lead(rows, high) <= 0.0;
    for (int halving = 0; brackets && halving < HALVINGS; halving++) {
        double middle = 0.5 * (low + high);
        *(ductile_lead(rows, middle) * first > 0.0 ? &low : &high) = middle;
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
        size_t next = below == LIMEN_MODE_UNSTATED ? SIZE_MAX : next_along(sweep, row, along, 1.0);
        int32_t above = likelier_kind(self, next);
        if (above == LIMEN_MODE_UNSTATED || above == below)
            continue;
        limen_transition *found = *end = LIMEN_NEW(arena, limen_transition, 1);
        if (!found)
            return limen_fail_memory(error);
        line rows = {2,
                     {&self->rows[row].analysis.outcome, &self->rows[next].analysis.outcome},
                     {sweep->values[row * n + along], sweep->values[next * n + along]}};
        add_row(&rows, self, next_along(sweep, next, along, 1.0), along);
        add_row(&rows, self, next_along(sweep, row, along, -1.0), along);
        *found = (limen_transition){
            .along = along, .between = {rows.values[0], rows.values[1]}, .above = above};
        memcpy(found->constants, sweep->values + row * n, n * sizeof(double));
        found->constants[along] = crossing(&rows);
        end = &found->next;
    }
    return true;
}
