/* The checks that a model calls for, and the outputs that report them. */
#include "strut_tie/truss.h"

enum {
    CHECKS_OF_A_MEMBER = 5
};

static void add_check(truss *self, check_kind kind, size_t force, size_t joint, size_t end)
{
    bool of_member = force < self->member_count;
    self->checks[self->check_count++] =
        (check){kind,
                force,
                joint,
                end,
                of_member ? 2 * force + end : 2 * self->member_count + joint,
                kind == CHECK_NODE ? self->nodes[joint].thickness : self->members[force].thickness,
                self->resistance_factors[kind]};
}

/* A tie that runs on past a node presses on none of its faces. */
static bool bears_on(const member *bar, size_t end, const node *joint)
{
    return bar->is_strut || (is_given(bar->widths[end]) &&
                             (joint->ties == 1 || is_given(bar->anchorages[end].length)));
}

static void list_node_checks(truss *self, size_t n)
{
    const node *joint = &self->nodes[n];
    if (joint->type == NODE_SMEARED)
        return;
    if (is_given(joint->bearing))
        add_check(self, CHECK_NODE, joint->plate, n, 0);
    for (size_t m = 0; joint->struts > 0 && m < self->member_count; m++)
        for (size_t end = 0; end < 2; end++)
            if (self->members[m].ends[end] == n && bears_on(&self->members[m], end, joint))
                add_check(self, CHECK_NODE, m, n, end);
}

static void list_checks(truss *self)
{
    for (size_t m = 0; m < self->member_count; m++) {
        const member *bar = &self->members[m];
        add_check(self, bar->is_strut ? CHECK_CRUSHING : CHECK_YIELD, m, NONE, 0);
        if (bar->is_strut && !bar->prismatic)
            add_check(self, CHECK_SPLITTING, m, NONE, 0);
        for (size_t end = 0; end < 2; end++)
            if (is_given(bar->anchorages[end].length))
                add_check(self, CHECK_ANCHORAGE, m, bar->ends[end], end);
    }
    for (size_t n = 0; n < self->node_count; n++)
        list_node_checks(self, n);
}

static bool has_what_it_needs(const truss *self, const check *bound)
{
    if (bound->kind == CHECK_YIELD || bound->kind == CHECK_ANCHORAGE)
        return true;
    const node *joint = bound->kind == CHECK_NODE ? &self->nodes[bound->node] : NULL;
    const member *strut = joint ? NULL : &self->members[bound->force];
    const cJSON *item = joint ? joint->item : strut->item;
    if (!is_given(self->fc))
        return config_fail(&self->config, item, "this needs \"concrete\": {\"fc\": ...}");
    if (!is_given(bound->thickness))
        return config_fail(&self->config, item, "give this, or the whole model, a \"thickness\"");
    if (strut && is_given(strut->transverse_area) && !is_given(self->fy))
        return config_fail(&self->config, item,
                           "its transverse steel needs \"steel\": {\"fy\": ...}");
    return self->code || config_member(self->config.root, "efficiency") ||
           config_fail(&self->config, item,
                       "this needs a \"code\" (NBR6118, ACI318 or EN1992), or your own factors "
                       "under \"efficiency\"");
}

static const char *name_check(truss *self, const check *bound)
{
    static const char *const words[] = {NULL, "crushing", "splitting", "yield"};
    const char *bar = bound->force < self->member_count ? self->members[bound->force].name : NULL;
    const char *suffix = self->design ? "_utilisation" : "";
    if (bound->node == NONE)
        return config_format(&self->config, "%s_%s%s", bar, words[bound->kind], suffix);
    const char *joint = self->nodes[bound->node].name;
    if (bound->kind == CHECK_ANCHORAGE)
        return config_format(&self->config, "%s_anchorage_%s%s", bar, joint, suffix);
    return bar ? config_format(&self->config, "%s_face_%s%s", joint, bar, suffix)
               : config_format(&self->config, "%s_bearing%s", joint, suffix);
}

static bool add_response(truss *self, const char *owner, const char *suffix, const char *unit,
                         const char *meaning)
{
    return config_output(&self->config, config_format(&self->config, "%s%s", owner, suffix), unit,
                         meaning, LIMEN_ROLE_RESPONSE, LIMEN_MODE_UNSTATED);
}

static bool declare_check(truss *self, const check *bound)
{
    static const char *const meanings[] = {"crushing of the node, on this face",
                                           "crushing of the strut, at its narrower end",
                                           "splitting of the strut by transverse tension",
                                           "yield of the tie", "loss of the tie's anchorage"};
    const char *name = name_check(self, bound);
    if (self->design)
        return name && add_response(self, name, "", NULL, "design effect over design resistance");
    return config_output(&self->config, name, self->units.force, meanings[bound->kind],
                         LIMEN_ROLE_LIMIT_STATE,
                         bound->kind == CHECK_YIELD ? LIMEN_MODE_DUCTILE : LIMEN_MODE_BRITTLE);
}

static bool declare_reaction(truss *self, size_t force)
{
    for (const node *joint = self->nodes; joint < self->nodes + self->node_count; joint++)
        for (size_t axis = 0; axis < 2; axis++)
            if (joint->reactions[axis] == force)
                return add_response(self, joint->name, axis ? "_reaction_y" : "_reaction_x",
                                    self->units.force, "the support's force on the node");
    return false;
}

static bool declare_elastic(truss *self)
{
    bool ok = true;
    for (size_t c = 0; ok && c < self->check_count; c++)
        ok = declare_check(self, &self->checks[c]);
    self->first_reversal_output = self->config.ports.n_outputs;
    for (size_t m = 0; ok && self->reversal == REVERSAL_FAILS && m < self->member_count; m++)
        ok = config_output(
            &self->config, config_format(&self->config, "%s_reversal", self->members[m].name),
            self->units.force,
            self->members[m].is_strut ? "tension in the strut" : "compression in the tie",
            LIMEN_ROLE_LIMIT_STATE, LIMEN_MODE_BRITTLE);
    self->first_force_output = self->config.ports.n_outputs;
    for (size_t m = 0; ok && m < self->member_count; m++)
        ok = add_response(self, self->members[m].name, "_force", self->units.force,
                          "positive in tension");
    for (size_t r = 0; ok && r < self->reaction_count; r++)
        ok = declare_reaction(self, self->member_count + r);
    self->design_output = self->config.ports.n_outputs;
    if (!self->design)
        return ok;
    ok = ok && add_response(self, "utilisation", "", NULL, "the largest of all");
    for (size_t m = self->strut_count; ok && m < self->member_count; m++)
        ok = add_response(self, self->members[m].name, "_required_area", self->units.area,
                          "its force over the design yield stress");
    return ok;
}

static bool declare_plastic(truss *self)
{
    static const char work[] = "its share of the work of collapse";
    self->collapse_output = self->config.ports.n_outputs;
    self->first_work_output = self->collapse_output + 2;
    bool ok = config_output(&self->config, "collapse", NULL,
                            "the collapse factor less the model factor on the loads",
                            self->design ? LIMEN_ROLE_RESPONSE : LIMEN_ROLE_LIMIT_STATE,
                            LIMEN_MODE_UNSTATED) &&
              add_response(self, "collapse_factor", "", NULL,
                           "the most that the loads can be multiplied by, if all is rigid-plastic");
    for (size_t m = 0; ok && m < self->member_count; m++)
        ok = add_response(self, self->members[m].name, "_governs", NULL, work);
    for (size_t n = 0; ok && n < self->node_count; n++)
        if (is_given(self->nodes[n].bearing))
            ok = add_response(self, self->nodes[n].name, "_bearing_governs", NULL, work);
    return ok;
}

bool truss_declare(truss *self)
{
    self->checks = CONFIG_NEW(&self->config, check,
                              CHECKS_OF_A_MEMBER * self->member_count + self->node_count);
    if (!self->checks)
        return false;
    list_checks(self);
    for (size_t c = 0; c < self->check_count; c++)
        if (!has_what_it_needs(self, &self->checks[c]))
            return false;
    return (!self->elastic || declare_elastic(self)) && (!self->plastic || declare_plastic(self));
}
