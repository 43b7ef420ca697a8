/* What each check can take. */
#include "strut_tie/state.h"

/* In MPa. The effective strengths are over their partial factor, and NaN where none is known. */
typedef struct {
    column fc, fct, effective[STRENGTH_KINDS];
} concrete;

/* The ranges are wide enough for a distribution's tails, and narrow enough to catch a wrong unit.
 */
static bool is_within(const state *self, quantity size, double unit, double least, double most)
{
    bool within = true;
    for (size_t p = 0; p < self->count; p++)
        within &= value_of(self, size, p) * unit >= least && value_of(self, size, p) * unit <= most;
    return within;
}

/* In MPa or mm. A size that is not given passes. */
static bool check_range(state *self, const char *owner, const char *name, quantity size,
                        bool is_stress, double least, double most)
{
    const units *in = &self->truss->units;
    double unit = is_stress ? in->megapascals : in->millimetres;
    return !is_given(size) || is_within(self, size, unit, least, most) ||
           state_fail(self, "%s: %s is %g %s, outside %g to %g; check \"units\"", owner, name,
                      value_of(self, size, 0) * unit, is_stress ? "MPa" : "mm", least, most);
}

static bool check_materials(state *self)
{
    const truss *model = self->truss;
    const design_code *code = model->code;
    double unit = model->units.megapascals;
    if (!check_range(self, "concrete", "fc", model->fc, true, 0.2, 200.0) ||
        !check_range(self, "concrete", "fct", model->fct, true, 0.02, 30.0) ||
        !check_range(self, "concrete", "E", model->concrete_modulus, true, 1e3, 150e3) ||
        !check_range(self, "steel", "fy", model->fy, true, 80.0, 3000.0) ||
        !check_range(self, "steel", "E", model->steel_modulus, true, 25e3, 800e3))
        return false;
    return !model->design || !code || !is_given(model->fc) || self->frozen ||
           is_within(self, model->fc, unit, code->weakest, code->strongest) ||
           state_fail(self, "%s has no class of %g MPa; a design takes fck, from %g to %g",
                      code->name, value_of(self, model->fc, 0) * unit, code->weakest,
                      code->strongest);
}

static bool check_tie(state *self, const member *tie)
{
    return check_range(self, tie->name, "fy", tie->fy, true, 80.0, 3000.0) &&
           check_range(self, tie->name, "diameter", tie->diameter, false, 3.0, 80.0) &&
           check_range(self, tie->name, "bond", tie->anchorages[0].bond, true, 0.02, 60.0) &&
           check_range(self, tie->name, "bond", tie->anchorages[1].bond, true, 0.02, 60.0);
}

static void find_concrete(const state *self, concrete *restrict mix)
{
    const truss *model = self->truss;
    const design_code *code = model->code;
    column strength, softened;
    for (size_t p = 0; p < self->count; p++) {
        mix->fc[p] = value_of(self, model->fc, p) * model->units.megapascals;
        strength[p] = mix->fc[p] / value_of(self, model->gamma_concrete, p);
        softened[p] = strength[p] * (1.0 - mix->fc[p] / 250.0);
    }
    for (size_t p = 0; p < self->count; p++)
        mix->fct[p] = is_given(model->fct)
                          ? value_of(self, model->fct, p) * model->units.megapascals
                          : tensile_strength(mix->fc[p]);
    for (size_t k = 0; k < STRENGTH_KINDS; k++) {
        bool own = is_given(model->efficiencies[k]);
        quantity factor =
            own ? model->efficiencies[k] : quantity_of(code ? code->efficiencies[k] : NAN);
        const double *base = !own && code && (code->softened >> k & 1U) ? softened : strength;
        for (size_t p = 0; p < self->count; p++)
            mix->effective[k][p] = value_of(self, factor, p) * base[p];
    }
}

static void resist_at_node(const state *self, const check *bound, const concrete *mix,
                           double *restrict out)
{
    const double *strength = mix->effective[self->nodes[bound->node].type];
    for (size_t p = 0; p < self->count; p++)
        out[p] = force_of(self, strength[p],
                          self->widths[bound->width][p] * value_of(self, bound->thickness, p));
}

static double narrower_end(const state *self, size_t strut, size_t p)
{
    return lesser(self->widths[2 * strut][p], self->widths[2 * strut + 1][p]);
}

static void resist_crushing(const state *self, const check *bound, const concrete *mix,
                            double *restrict out)
{
    const member *strut = &self->truss->members[bound->force];
    size_t crossings = self->bars[bound->force].crossings;
    const double *shaped =
        mix->effective[strut->prismatic                   ? STRENGTH_PRISMATIC
                       : is_given(strut->transverse_area) ? STRENGTH_REINFORCED_BOTTLE
                                                          : STRENGTH_BOTTLE];
    const double *crossed =
        crossings == 0 || isnan(shaped[0])
            ? shaped
            : mix->effective[crossings > 1 ? STRENGTH_CROSSED_BY_MANY : STRENGTH_CROSSED];
    for (size_t p = 0; p < self->count; p++)
        out[p] =
            force_of(self, lesser(shaped[p], crossed[p]),
                     narrower_end(self, bound->force, p) * value_of(self, bound->thickness, p));
}

/* Both ends' transverse tension for a unit of compression: EN 1992-1-1:2004, (6.58) and (6.59). */
static void find_splitting_demand(const state *self, size_t s, double *restrict out)
{
    double half = 0.5 * self->bars[s].length;
    for (size_t p = 0; p < self->count; p++) {
        double spread = value_of(self, self->truss->members[s].spread, p);
        double reach = spread > 0.0 && spread <= half ? spread : half / 0.7;
        out[p] = 0.5 * greater(0.0, 1.0 - narrower_end(self, s, p) / reach);
    }
}

/* The concrete until it cracks, and then the steel, if that is the stronger. Taking the tension as
 * even over 0.7 of the length cracks a narrow strut at 0.89 of a split cylinder's load. */
static void resist_splitting(const state *self, const check *bound, const concrete *mix,
                             double *restrict out)
{
    const truss *model = self->truss;
    quantity steel = model->members[bound->force].transverse_area;
    double length = self->bars[bound->force].length;
    for (size_t p = 0; p < self->count; p++)
        out[p] =
            greater(force_of(self, mix->fct[p] / value_of(self, model->gamma_concrete, p),
                             0.7 * length * value_of(self, bound->thickness, p)),
                    force_of(self, steel_stress(self, model->fy, p), value_of(self, steel, p)));
}

static void warn_of_thin_steel(state *self, size_t s)
{
    const design_code *code = self->truss->code;
    const member *strut = &self->truss->members[s];
    /* Well short of it if the sizes may be sampled, so that their scatter does not set it off. */
    bool are_nominal =
        self->truss->design || !(strut->thickness.input || strut->transverse_area.input);
    double least =
        code ? (are_nominal ? 0.999 : 0.75) * code->least_transverse_ratio * self->bars[s].length
             : 0.0;
    for (size_t p = 0; code && is_given(strut->transverse_area) && p < self->count; p++)
        if (value_of(self, strut->transverse_area, p) < least * value_of(self, strut->thickness, p))
            state_warn(self, WARN_OF_MEMBERS + 2 * s,
                       "strut %s has less transverse steel than %s asks of a reinforced strut; "
                       "leave out its \"transverse_area\"",
                       strut->name, code->name);
}

static void resist_yield(const state *self, const check *bound, const concrete *mix,
                         double *restrict out)
{
    const member *tie = &self->truss->members[bound->force];
    (void)mix;
    for (size_t p = 0; p < self->count; p++)
        out[p] = force_of(self, steel_stress(self, tie->fy, p), tie_area(self, tie, p));
}

static void resist_pulling_out(const state *self, const check *bound, const concrete *mix,
                               double *restrict out)
{
    const truss *model = self->truss;
    const member *tie = &model->members[bound->force];
    const anchorage *anchor = &tie->anchorages[bound->end];
    double millimetres = model->units.millimetres;
    for (size_t p = 0; p < self->count; p++)
        out[p] = is_given(anchor->bond) || !model->code
                     ? value_of(self, anchor->bond, p) * model->units.megapascals
                     : model->code->bond(&(anchored_bar){
                           mix->fc[p], mix->fct[p], value_of(self, tie->diameter, p) * millimetres,
                           value_of(self, anchor->cover, p) * millimetres, anchor->hook,
                           anchor->confined, anchor->poor_bond});
    for (size_t p = 0; p < self->count; p++)
        out[p] = force_of(self, out[p],
                          4.0 * tie_area(self, tie, p) * value_of(self, anchor->length, p)) /
                 (value_of(self, model->gamma_concrete, p) * value_of(self, tie->diameter, p));
}

static void (*const resist[CHECK_KINDS])(const state *, const check *, const concrete *,
                                         double *) = {
    resist_at_node, resist_crushing, resist_splitting, resist_yield, resist_pulling_out};

static bool refuse_unknown_strength(state *self, const check *bound)
{
    static const char *const types[] = {"CCC", "CCT", "CTT"};
    const truss *model = self->truss;
    if (bound->kind == CHECK_NODE)
        return state_fail(self, "node %s is %s, which has no factor under \"efficiency\"",
                          model->nodes[bound->node].name, types[self->nodes[bound->node].type]);
    return state_fail(self,
                      "strut %s, which %zu ties cross, lacks a factor for its kind under "
                      "\"efficiency\"",
                      model->members[bound->force].name, self->bars[bound->force].crossings);
}

static void apply_factor(const state *self, quantity factor, double *restrict out)
{
    for (size_t p = 0; p < self->count; p++)
        out[p] *= value_of(self, factor, p);
}

bool state_find_resistances(state *self)
{
    const truss *model = self->truss;
    concrete mix;
    if (!check_materials(self))
        return false;
    for (size_t t = model->strut_count; t < model->member_count; t++)
        if (!check_tie(self, &model->members[t]))
            return false;
    find_concrete(self, &mix);
    for (size_t c = 0; c < model->check_count; c++) {
        const check *bound = &model->checks[c];
        resist[bound->kind](self, bound, &mix, self->resistances[c]);
        if (isnan(self->resistances[c][0]))
            return refuse_unknown_strength(self, bound);
        apply_factor(self, bound->model_factor, self->resistances[c]);
        state_fill(self, quantity_of(1.0), self->demands[c]);
        if (bound->kind == CHECK_SPLITTING) {
            find_splitting_demand(self, bound->force, self->demands[c]);
            warn_of_thin_steel(self, bound->force);
        }
    }
    return true;
}
