/* The config as a whole, with its nodes, supports and loads. */
#include "strut_tie/truss.h"

#include <string.h>

/* More than a member or a node has sizes, and than the settings have. */
enum {
    SIZES_OF_ONE = 32
};

bool truss_read_size_item(truss *self, const cJSON *item, const char *unit, quantity *size)
{
    if (!config_positive(&self->config, item, unit, size))
        return false;
    if (!item || !size->input)
        return true;
    for (const guard *known = self->guards; known < self->guards + self->guard_count; known++)
        if (known->size.input == size->input && known->size.value == size->value)
            return true;
    const char *what = config_describe(&self->config, item);
    self->guards[self->guard_count++] = (guard){*size, what};
    return what != NULL;
}

bool truss_read_size(truss *self, const cJSON *parent, const char *key, const char *unit,
                     quantity *size)
{
    return truss_read_size_item(self, config_member(parent, key), unit, size);
}

size_t truss_find_node(const truss *self, const cJSON *item, const char *name)
{
    for (size_t n = 0; name && n < self->node_count; n++)
        if (strcmp(self->nodes[n].name, name) == 0)
            return n;
    if (name)
        (void)config_fail(&self->config, item, "there is no node \"%.80s\" under \"nodes\"", name);
    else
        (void)config_fail(&self->config, item, "this must be the name of a node");
    return NONE;
}

static bool read_pair(truss *self, const cJSON *item, const char *unit, const char *example,
                      quantity *pair)
{
    return config_list(&self->config, item, 2, 2, example) &&
           config_quantity(&self->config, item->child, unit, &pair[0]) &&
           config_quantity(&self->config, item->child->next, unit, &pair[1]);
}

static bool read_node(truss *self, const cJSON *item, node *joint)
{
    static const char *const keys[] = {"at",        "bearing", "plate", "height",
                                       "thickness", "type",    NULL};
    static const char *const plates[] = {"vertical", "horizontal", NULL};
    static const char *const types[] = {"CCC", "CCT", "CTT", "smeared", NULL};
    const char *unit = self->units.length;
    size_t type = NODE_BY_TOPOLOGY;
    *joint = (node){.name = item->string,
                    .item = item,
                    .thickness = self->thickness,
                    .normal = 1,
                    .reactions = {NONE, NONE},
                    .plate = NONE};
    bool detailed = cJSON_IsObject(item);
    bool ok =
        (!detailed || config_keys(&self->config, item, keys, 1)) &&
        read_pair(self, detailed ? config_member(item, "at") : item, unit, "[0, 1.5]", joint->at) &&
        truss_read_size(self, item, "bearing", unit, &joint->bearing) &&
        truss_read_size(self, item, "height", unit, &joint->height) &&
        truss_read_size(self, item, "thickness", unit, &joint->thickness) &&
        config_word(&self->config, config_member(item, "plate"), plates, &joint->normal) &&
        config_word(&self->config, config_member(item, "type"), types, &type);
    joint->type = (node_type)type;
    return ok && (is_given(joint->bearing) || !is_given(joint->height) ||
                  config_fail(&self->config, item,
                              "a \"height\" serves only to find widths at a \"bearing\"; give that "
                              "too, or leave it out"));
}

static bool read_nodes(truss *self, const cJSON *nodes)
{
    if ((self->nodes = CONFIG_NEW(&self->config, node, MOST_NODES)) == NULL)
        return false;
    self->has_fixed_nodes = true;
    for (const cJSON *item = nodes->child; item; item = item->next) {
        node *joint = &self->nodes[self->node_count++];
        if (!read_node(self, item, joint))
            return false;
        self->has_fixed_nodes &= !joint->at[0].input && !joint->at[1].input;
    }
    return true;
}

static bool read_supports(truss *self, const cJSON *supports)
{
    static const char *const words[] = {"x", "y", "xy", NULL};
    self->force_count = self->member_count;
    for (const cJSON *item = supports->child; item; item = item->next) {
        size_t n = truss_find_node(self, item, item->string), held = 0;
        if (n == NONE || !config_word(&self->config, item, words, &held))
            return false;
        for (size_t axis = 0; axis < 2; axis++)
            if ((held + 1) & (1U << axis))
                self->nodes[n].reactions[axis] = self->force_count++;
        self->nodes[n].plate = self->nodes[n].reactions[self->nodes[n].normal];
    }
    self->reaction_count = self->force_count - self->member_count;
    return true;
}

static bool read_loads(truss *self, const cJSON *loads)
{
    self->row_count = 2 * self->node_count;
    if ((self->loads = CONFIG_NEW(&self->config, load, 3 * self->node_count)) == NULL)
        return false;
    for (const cJSON *item = loads->child; item; item = item->next) {
        size_t n = truss_find_node(self, item, item->string);
        quantity force[2] = {0};
        if (n == NONE || !read_pair(self, item, self->units.force, "[0, \"-P\"]", force))
            return false;
        for (size_t axis = 0; axis < 2; axis++)
            if (is_given(force[axis]))
                self->loads[self->load_count++] = (load){n, 2 * n + axis, force[axis]};
        node *joint = &self->nodes[n];
        if (is_given(joint->bearing) && joint->plate == NONE && is_given(force[joint->normal])) {
            joint->plate = self->force_count++;
            self->loads[self->load_count++] = (load){n, self->row_count++, force[joint->normal]};
        }
    }
    return self->load_count > 0 || config_fail(&self->config, loads, "every load is 0");
}

static bool check_nodes(const truss *self)
{
    for (const node *joint = self->nodes; joint < self->nodes + self->node_count; joint++) {
        if (joint->struts + joint->ties == 0)
            return config_fail(&self->config, joint->item,
                               "node %s is loose: no strut or tie meets it", joint->name);
        if (is_given(joint->bearing) && joint->plate == NONE)
            return config_fail(&self->config, joint->item,
                               "no support or load along %s acts on the bearing of node %s; add "
                               "one, or turn its \"plate\"",
                               joint->normal ? "y" : "x", joint->name);
    }
    return true;
}

/* An object of things by name. Gives their number. */
static bool count_named(const truss *self, const char *key, size_t least, size_t most,
                        const char *example, size_t *total)
{
    const cJSON *object = config_member(self->config.root, key);
    size_t count = (size_t)cJSON_GetArraySize(object);
    if (object && (!cJSON_IsObject(object) || count < least || count > most))
        return config_fail(&self->config, object,
                           "this must be an object of %zu to %zu members, such as %s", least, most,
                           example);
    for (const cJSON *item = object ? object->child : NULL; item; item = item->next) {
        if (!config_is_name(item->string))
            return config_fail(&self->config, item,
                               "this cannot be a name; use letters, digits and _, starting with a "
                               "letter");
        if (config_member(object, item->string) != item)
            return config_fail(&self->config, item, "this is given twice");
    }
    *total += count;
    return true;
}

bool truss_read(truss *self, const char *text, const limen_host *host)
{
    static const char *const keys[] = {
        "units",     "nodes",    "supports", "loads",      "struts",     "ties",
        "thickness", "concrete", "steel",    "code",       "efficiency", "model_factors",
        "analysis",  "design",   "reversal", "warm_start", NULL};
    if (!config_open(&self->config, text, host))
        return false;
    const cJSON *root = self->config.root;
    size_t things = 1;
    if (!config_keys(&self->config, root, keys, 4) ||
        !count_named(self, "nodes", 2, MOST_NODES, "{\"A\": [0, 0], \"B\": [4, 0]}", &things) ||
        !count_named(self, "supports", 1, MOST_NODES, "{\"A\": \"xy\", \"B\": \"y\"}", &things) ||
        !count_named(self, "loads", 1, MOST_NODES, "{\"C\": [0, \"-P\"]}", &things) ||
        !count_named(self, "struts", 0, MOST_MEMBERS / 2, "{\"S1\": {\"nodes\": [\"A\", \"C\"]}}",
                     &things) ||
        !count_named(self, "ties", 0, MOST_MEMBERS / 2,
                     "{\"T1\": {\"nodes\": [\"A\", \"B\"], \"area\": \"As\"}}", &things))
        return false;
    return (self->guards = CONFIG_NEW(&self->config, guard, SIZES_OF_ONE * things)) != NULL &&
           truss_read_settings(self) && read_nodes(self, config_member(root, "nodes")) &&
           truss_read_members(self) && read_supports(self, config_member(root, "supports")) &&
           read_loads(self, config_member(root, "loads")) && check_nodes(self) &&
           truss_declare(self);
}
