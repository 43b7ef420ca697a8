/* A block of points, from their inputs to their outputs. */
#include "strut_tie/state.h"

/* A smaller share of the largest force is written as 0. */
static const double ROUNDING = 1e-13;

/* EN 1992-1-1 allows this much in triaxial compression. */
static const double MOST_EFFICIENCY = 3.0;

bool state_report_reversal(state *self, size_t bar, const char *when)
{
    const member *reversed = &self->truss->members[bar];
    const char *kind = reversed->is_strut ? "strut" : "tie";
    const char *sense = reversed->is_strut ? "tension" : "compression";
    if (self->truss->reversal == REVERSAL_FAILS)
        return true;
    if (!self->frozen && self->truss->reversal == REVERSAL_REFUSED)
        return state_fail(self,
                          "%s %s would be in %s %s; make it a %s or change the model, or count "
                          "that as failure with \"reversal\": \"fails\"%s",
                          kind, reversed->name, sense, when, reversed->is_strut ? "tie" : "strut",
                          self->truss->elastic ? "" : " and \"analysis\": \"both\"");
    state_warn(self, WARN_OF_MEMBERS + 2 * bar + 1,
               "at some points %s %s is in %s, and nothing checks that it can take that", kind,
               reversed->name, sense);
    return true;
}

static bool check_sizes(state *self)
{
    const truss *model = self->truss;
    for (const guard *each = model->guards; each < model->guards + model->guard_count; each++)
        for (size_t p = 0; p < self->count; p++)
            if (!(value_of(self, each->size, p) > 0.0))
                return state_fail(self,
                                  "%s is %g, and must be above 0; if it is random, truncate it or "
                                  "make it lognormal",
                                  each->what, value_of(self, each->size, p));
    return true;
}

static void review_factors(state *self)
{
    const truss *model = self->truss;
    if (fmin(value_of(self, model->gamma_concrete, 0), value_of(self, model->gamma_steel, 0)) < 1.0)
        state_warn(self, WARN_OF_PARTIAL_FACTORS,
                   "a partial factor is below 1, which raises a strength, as it divides; for a "
                   "reduction factor such as ACI's phi, give 1/phi");
    for (size_t kind = 0; kind < STRENGTH_KINDS; kind++)
        if (value_of(self, model->efficiencies[kind], 0) > MOST_EFFICIENCY)
            state_warn(self, WARN_OF_EFFICIENCY,
                       "an efficiency is above %g, which no code allows; it is a factor on fc, "
                       "such as 0.6, not a percentage or a stress",
                       MOST_EFFICIENCY);
}

/* Positive for a strut in compression or a tie in tension. A plate may be on either side. */
static double effect_of(const state *self, size_t force, size_t p)
{
    double size = self->forces[force][p];
    return force < self->truss->strut_count    ? -size
           : force < self->truss->member_count ? size
                                               : fabs(size);
}

static bool check_senses(state *self)
{
    const truss *model = self->truss;
    column largest = {0};
    for (size_t force = 0; force < model->force_count; force++)
        for (size_t p = 0; p < self->count; p++)
            largest[p] = greater(fabs(self->forces[force][p]), largest[p]);
    for (size_t force = 0; force < model->force_count; force++) {
        double *sizes = self->forces[force];
        for (size_t p = 0; p < self->count; p++)
            sizes[p] = fabs(sizes[p]) > ROUNDING * largest[p] ? sizes[p] : 0.0;
    }
    for (size_t m = 0; m < model->member_count; m++)
        for (size_t p = 0; p < self->count; p++)
            if (effect_of(self, m, p) < -IDLE * largest[p] &&
                !state_report_reversal(self, m, "under these loads"))
                return false;
    return true;
}

/* A member that carries nothing but rounding has not reversed, so a trace of its first resistance
 * is added. */
static void write_reversals(const state *self, size_t p, double *margins)
{
    const truss *model = self->truss;
    for (size_t c = model->check_count; c-- > 0;) {
        size_t m = model->checks[c].force;
        if (m < model->member_count)
            margins[m] = effect_of(self, m, p) + IDLE * self->resistances[c][p];
    }
}

/* A width that is only a share of a plate shrinks with its strut's force, so both sides of the
 * check would vanish together as that strut unloads. Over the share they keep their distance. */
static void write_over_shares(const state *self, size_t c, double *restrict margins, size_t step)
{
    const truss *model = self->truss;
    const check *bound = &model->checks[c];
    size_t first = bound->kind == CHECK_NODE ? bound->width : 2 * bound->force,
           last = bound->kind == CHECK_NODE ? first : first + 1;
    for (size_t p = 0; p < self->count; p++) {
        double share = lesser(self->shares[first][p], self->shares[last][p]);
        if (share < 1.0)
            margins[p * step] =
                (self->resistances[c][p] -
                 value_of(self, model->load_factor, p) * fabs(self->forces[bound->force][p])) /
                share;
    }
}

/* The ties' own checks are left out, as their areas may be yet to be found. */
static void judge_design(state *self, const double *utilisations)
{
    const truss *model = self->truss;
    size_t worst = NONE;
    for (size_t c = 0; c < model->check_count; c++)
        if (model->checks[c].kind < CHECK_YIELD &&
            utilisations[c] > (worst == NONE ? 1.0 : utilisations[worst]))
            worst = c;
    if (worst != NONE)
        state_warn(self, WARN_OF_DESIGN, "the concrete does not meet the code: %s is above 1",
                   model->config.outputs[worst].name);
    if (redundancy_of(self) > 0)
        state_warn(self, WARN_OF_STIFFNESS,
                   "the model is indeterminate, so the required areas depend on the areas given; "
                   "give ones that are near them");
}

static void write_design(state *self, size_t p, double *outputs)
{
    const truss *model = self->truss;
    double *next = outputs + model->design_output, largest = 0.0;
    for (size_t c = 0; c < model->check_count; c++) {
        outputs[c] = self->demands[c][p] * effect_of(self, model->checks[c].force, p) /
                     self->resistances[c][p];
        largest = fmax(largest, outputs[c]);
    }
    *next++ = largest;
    judge_design(self, outputs);
    for (size_t t = model->strut_count; t < model->member_count; t++)
        *next++ = fmax(self->forces[t][p], 0.0) /
                  force_of(self, steel_stress(self, model->members[t].fy, p), 1.0);
}

static void write_elastic(state *self, double *restrict outputs)
{
    const truss *model = self->truss;
    size_t step = model->config.ports.n_outputs;
    for (size_t force = 0; force < model->member_count + model->reaction_count; force++)
        for (size_t p = 0; p < self->count; p++)
            outputs[p * step + model->first_force_output + force] = self->forces[force][p];
    for (size_t p = 0; model->reversal == REVERSAL_FAILS && p < self->count; p++)
        write_reversals(self, p, outputs + p * step + model->first_reversal_output);
    for (size_t p = 0; model->design && p < self->count; p++)
        write_design(self, p, outputs + p * step);
    for (size_t c = 0; !model->design && c < model->check_count; c++)
        for (size_t p = 0; p < self->count; p++)
            outputs[p * step + c] = self->resistances[c][p] -
                                    value_of(self, model->load_factor, p) * self->demands[c][p] *
                                        effect_of(self, model->checks[c].force, p);
    for (size_t c = 0; !model->design && self->has_shares && c < model->check_count; c++)
        if (model->checks[c].kind <= CHECK_CRUSHING && model->checks[c].force < model->strut_count)
            write_over_shares(self, c, outputs + c, step);
}

static void write_plastic(const state *self, double *outputs)
{
    const truss *model = self->truss;
    double *next = outputs + model->collapse_output;
    *next++ = self->collapse_factor - value_of(self, model->load_factor, 0);
    *next++ = self->collapse_factor;
    for (size_t m = 0; m < model->member_count; m++)
        *next++ = state_work_share(self, m);
    for (const node *joint = model->nodes; joint < model->nodes + model->node_count; joint++)
        if (is_given(joint->bearing))
            *next++ = state_work_share(self, joint->plate);
}

size_t state_block_size(const state *self, const double *inputs, size_t count)
{
    const truss *model = self->truss;
    size_t size = count < BLOCK ? count : BLOCK;
    if (model->plastic || !self->has_geometry || redundancy_of(self) > 0)
        return 1;
    for (size_t i = 0; !model->has_fixed_nodes && i < 2 * model->node_count; i++)
        for (size_t p = 0; p < size; p++)
            if (quantity_at(model->nodes[i / 2].at[i % 2], inputs + p * model->config.width) !=
                self->coordinates[i])
                return 1;
    return size;
}

bool state_analyse(state *self, const double *inputs, size_t count, double *outputs)
{
    const truss *model = self->truss;
    self->count = count;
    for (size_t i = 0; i < model->config.width; i++)
        for (size_t p = 0; p < count; p++)
            self->values[i + 1][p] = inputs[p * model->config.width + i];
    review_factors(self);
    if (!check_sizes(self) || !state_place(self) || !state_balance(self) ||
        !state_find_widths(self) || !state_find_resistances(self) ||
        (model->elastic && !(state_find_elastic_forces(self) && check_senses(self))) ||
        (model->plastic && !state_find_collapse(self)))
        return false;
    if (model->elastic)
        write_elastic(self, outputs);
    if (model->plastic)
        write_plastic(self, outputs);
    return true;
}
