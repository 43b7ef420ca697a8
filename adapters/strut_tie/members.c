/* The struts and ties of the config. */
#include "strut_tie/truss.h"

#include <string.h>

static bool read_ends(truss *self, member *bar)
{
    const cJSON *ends = config_member(bar->item, "nodes");
    if (!config_list(&self->config, ends, 2, 2, "[\"A\", \"B\"]"))
        return false;
    const cJSON *end = ends->child;
    for (size_t e = 0; e < 2; e++, end = end->next) {
        if ((bar->ends[e] = truss_find_node(self, end, cJSON_GetStringValue(end))) == NONE)
            return false;
        node *joint = &self->nodes[bar->ends[e]];
        ++*(bar->is_strut ? &joint->struts : &joint->ties);
    }
    return bar->ends[0] != bar->ends[1] ||
           config_fail(&self->config, ends, "%s must join two different nodes", bar->name);
}

/* One for both ends, or a list in which null leaves an end to be derived. */
static bool read_widths(truss *self, member *bar)
{
    const cJSON *item = config_member(bar->item, "width");
    const cJSON *widths[2] = {item, item};
    if (cJSON_IsArray(item)) {
        if (!config_list(&self->config, item, 2, 2, "[200, null]"))
            return false;
        widths[0] = item->child;
        widths[1] = item->child->next;
    }
    for (size_t e = 0; e < 2; e++)
        if (!cJSON_IsNull(widths[e]) &&
            !truss_read_size_item(self, widths[e], self->units.length, &bar->widths[e]))
            return false;
    return true;
}

static bool has_width(const truss *self, const member *strut, size_t end)
{
    return is_given(strut->widths[end]) || is_given(self->nodes[strut->ends[end]].bearing);
}

static bool read_strut(truss *self, member *strut)
{
    static const char *const keys[] = {"nodes",  "width",           "shape",     "thickness",
                                       "spread", "transverse_area", "crossings", NULL};
    static const char *const shapes[] = {"bottle", "prismatic", NULL};
    const cJSON *item = strut->item;
    size_t shape = 0;
    strut->thickness = self->thickness;
    strut->crossings = NONE;
    if (!config_keys(&self->config, item, keys, 1) || !read_ends(self, strut) ||
        !read_widths(self, strut) ||
        !config_word(&self->config, config_member(item, "shape"), shapes, &shape) ||
        !truss_read_size(self, item, "thickness", self->units.length, &strut->thickness) ||
        !truss_read_size(self, item, "spread", self->units.length, &strut->spread) ||
        !truss_read_size(self, item, "transverse_area", self->units.area,
                         &strut->transverse_area) ||
        !config_count(&self->config, config_member(item, "crossings"), 0, MOST_MEMBERS,
                      &strut->crossings))
        return false;
    strut->prismatic = shape > 0;
    if (strut->prismatic && (is_given(strut->spread) || is_given(strut->transverse_area)))
        return config_fail(&self->config, item,
                           "\"spread\" and \"transverse_area\" are for a bottle-shaped strut");
    return has_width(self, strut, 0) || has_width(self, strut, 1) ||
           config_fail(&self->config, item,
                       "strut %s has no width; give it a \"width\", or one of its nodes a "
                       "\"bearing\"",
                       strut->name);
}

static bool read_anchorage(truss *self, const cJSON *item, anchorage *anchor)
{
    static const char *const keys[] = {"length",    "cover", "hook", "confined",
                                       "poor_bond", "bond",  NULL};
    const config *reader = &self->config;
    bool detailed = cJSON_IsObject(item);
    if ((detailed && !config_keys(reader, item, keys, 1)) ||
        !truss_read_size_item(self, detailed ? config_member(item, "length") : item,
                              self->units.length, &anchor->length) ||
        !truss_read_size(self, item, "cover", self->units.length, &anchor->cover) ||
        !truss_read_size(self, item, "bond", self->units.stress, &anchor->bond) ||
        !config_flag(reader, config_member(item, "hook"), &anchor->hook) ||
        !config_flag(reader, config_member(item, "confined"), &anchor->confined) ||
        !config_flag(reader, config_member(item, "poor_bond"), &anchor->poor_bond))
        return false;
    if (is_given(anchor->bond))
        return true;
    if (anchor->hook && anchor->cover.input && !self->design && self->code &&
        !self->code->needs_cover)
        reader->host->log(
            reader->host, LIMEN_LOG_WARNING,
            "a hook stops counting where its cover is under 3 diameters; if the cover "
            "is random, FORM and SORM cannot see that step, so sample");
    if (!self->code || !is_given(self->fc))
        return config_fail(reader, item,
                           "give this a \"bond\" stress, or the model a \"code\" and \"concrete\"");
    return !self->code->needs_cover || anchor->hook || is_given(anchor->cover) ||
           config_fail(reader, item, "%s needs the \"cover\" of a straight bar", self->code->name);
}

static bool read_anchorages(truss *self, member *tie)
{
    const cJSON *all = config_member(tie->item, "anchorage");
    const char *const names[] = {self->nodes[tie->ends[0]].name, self->nodes[tie->ends[1]].name,
                                 NULL};
    if (!config_keys(&self->config, all, names, 0))
        return false;
    if (all && !is_given(tie->diameter))
        return config_fail(&self->config, tie->item, "an anchorage needs the bars' \"diameter\"");
    for (size_t e = 0; e < 2; e++) {
        const cJSON *item = config_member(all, names[e]);
        if (item && !read_anchorage(self, item, &tie->anchorages[e]))
            return false;
    }
    return true;
}

static bool read_tie(truss *self, member *tie)
{
    static const char *const keys[] = {"nodes", "area", "bars",      "diameter",
                                       "width", "fy",   "anchorage", NULL};
    const cJSON *item = tie->item;
    tie->fy = self->fy;
    if (!config_keys(&self->config, item, keys, 1) || !read_ends(self, tie) ||
        !read_widths(self, tie) ||
        !truss_read_size(self, item, "area", self->units.area, &tie->area) ||
        !truss_read_size(self, item, "bars", NULL, &tie->bars) ||
        !truss_read_size(self, item, "diameter", self->units.length, &tie->diameter) ||
        !truss_read_size(self, item, "fy", self->units.stress, &tie->fy))
        return false;
    if (is_given(tie->area) == is_given(tie->bars) ||
        (is_given(tie->bars) && !is_given(tie->diameter)))
        return config_fail(&self->config, item,
                           "give tie %s either an \"area\", or \"bars\" and their \"diameter\"",
                           tie->name);
    return (is_given(tie->fy) ||
            config_fail(&self->config, item,
                        "tie %s has no \"fy\"; give one here or under \"steel\"", tie->name)) &&
           read_anchorages(self, tie);
}

bool truss_read_members(truss *self)
{
    const cJSON *struts = config_member(self->config.root, "struts"),
                *ties = config_member(self->config.root, "ties");
    self->strut_count = (size_t)cJSON_GetArraySize(struts);
    self->member_count = self->strut_count + (size_t)cJSON_GetArraySize(ties);
    member *bar = self->members = CONFIG_NEW(&self->config, member, self->member_count);
    if (!bar)
        return false;
    for (const cJSON *item = struts ? struts->child : NULL; item; item = item->next, bar++) {
        *bar = (member){.name = item->string, .item = item, .is_strut = true};
        if (!read_strut(self, bar))
            return false;
    }
    for (const cJSON *item = ties ? ties->child : NULL; item; item = item->next, bar++) {
        *bar = (member){.name = item->string, .item = item};
        if (config_member(struts, item->string))
            return config_fail(&self->config, item, "a strut has this name too; rename one");
        if (!read_tie(self, bar))
            return false;
    }
    return true;
}
