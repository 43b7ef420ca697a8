/* The layers of a config, and the fields among their properties. */
#include "soil_fe/ranges.h"

enum {
    MOST_CELLS = 4096 /* along one axis */
};

static const struct {
    const char *key, *unit;
    const soil_range *range;
} PROPERTIES[SOIL_PROPERTIES] = {
    [SOIL_MODULUS] = {"E", "kPa", &SOIL_POSITIVE},
    [SOIL_POISSON] = {"nu", NULL, &SOIL_RATIOS},
    [SOIL_COHESION] = {"c", "kPa", &SOIL_NOT_NEGATIVE},
    [SOIL_FRICTION] = {"phi", "degrees", &SOIL_ANGLES},
    [SOIL_WEIGHT] = {"gamma", "kN/m3", &SOIL_NOT_NEGATIVE},
    [SOIL_DILATION] = {"psi", "degrees", &SOIL_ANGLES},
    [SOIL_AT_REST] = {"K0", NULL, &SOIL_POSITIVE},
};

/* As in the study's fields, a list of one may be written without its brackets. */
static int axes_of(const cJSON *item)
{
    return cJSON_IsNumber(item) ? 1 : cJSON_GetArraySize(item);
}

static const cJSON *along_depth(const cJSON *item)
{
    return cJSON_IsNumber(item) ? item : cJSON_GetArrayItem(item, axes_of(item) - 1);
}

static bool read_field_grid(soil_problem *problem, const cJSON *item, soil_property *field)
{
    const config *reader = &problem->config;
    const cJSON *cells = config_member(item, "cells"), *size = config_member(item, "size");
    if (!cJSON_IsNumber(cells) &&
        !config_list(reader, cells, 1, 2, "[60, 20], or [20] for depth alone"))
        return false;
    size_t axes = (size_t)axes_of(cells);
    double meshed = (problem->geometry == SOIL_PLANE ? 2.0 : 1.0) * problem->reach;
    field->columns = 1;
    field->width = meshed;
    if (!((axes == 1 && cJSON_IsNumber(size)) ||
          config_list(reader, size, axes, axes, axes == 2 ? "[30, 10]" : "[10]")) ||
        !config_count(reader, along_depth(cells), 1, MOST_CELLS, &field->rows) ||
        !soil_read_number(problem, along_depth(size), SOIL_POSITIVE, &field->depth) ||
        (axes == 2 && !(config_count(reader, cells->child, 1, MOST_CELLS, &field->columns) &&
                        soil_read_number(problem, size->child, SOIL_POSITIVE, &field->width))))
        return false;
    if (field->width < meshed || field->depth < problem->depth)
        return config_fail(reader, size,
                           "the field does not cover the mesh, which is %g wide and %g deep; make "
                           "it larger, here and under the study's \"fields\"",
                           meshed, problem->depth);
    field->left = problem->geometry == SOIL_PLANE ? -0.5 * field->width : 0.0;
    if (problem->geometry != SOIL_PLANE && field->columns > 1)
        reader->host->log(reader->host, LIMEN_LOG_WARNING,
                          "a field that varies sideways is mirrored about the centre line in a "
                          "half_plane or axisymmetric model, which real ground is not");
    return true;
}

static bool read_property(soil_problem *problem, const cJSON *layer, size_t kind,
                          soil_property *property)
{
    static const char *const keys[] = {"field", "cells", "size", NULL};
    const cJSON *item = config_member(layer, PROPERTIES[kind].key),
                *name = config_member(item, "field");
    property->given = item != NULL;
    if (!cJSON_IsObject(item))
        return soil_read_quantity(problem, item, PROPERTIES[kind].unit, *PROPERTIES[kind].range,
                                  &property->uniform);
    if (!config_keys(&problem->config, item, keys, 3) || !read_field_grid(problem, item, property))
        return false;
    size_t length = property->columns * property->rows,
           cells[] = {property->columns, property->rows};
    double extent[] = {property->width, property->depth};
    size_t axes = (size_t)axes_of(config_member(item, "cells"));
    return config_field(&problem->config, name, PROPERTIES[kind].unit, axes, cells + 2 - axes,
                        extent + 2 - axes, &property->place) &&
           soil_guard_inputs(problem, PROPERTIES[kind].key, name->valuestring,
                             (quantity){1.0, property->place + 1}, length, *PROPERTIES[kind].range);
}

static bool read_layer(soil_problem *problem, const cJSON *item, soil_layer *layer)
{
    static const char *const keys[] = {"E",   "nu", "c",         "phi", "gamma",
                                       "psi", "K0", "thickness", NULL};
    const cJSON *thickness = config_member(item, "thickness");
    if (!config_keys(&problem->config, item, keys, problem->collapse ? 5 : 2))
        return false;
    if (item->next && !thickness)
        return config_fail(&problem->config, item,
                           "\"thickness\" is missing; only the last layer goes without");
    if (!item->next && thickness)
        return config_fail(&problem->config, thickness,
                           "the last layer reaches the bottom of the mesh; leave this out");
    for (size_t kind = 0; kind < SOIL_PROPERTIES; kind++)
        if (!read_property(problem, item, kind, &layer->properties[kind]))
            return false;
    return soil_read_quantity(problem, thickness, "m", SOIL_NOT_NEGATIVE, &layer->thickness);
}

bool soil_read_layers(soil_problem *problem, const cJSON *layers)
{
    if (!config_list(&problem->config, layers, 1, SOIL_MOST_LAYERS, "[{\"E\": 4e4, \"nu\": 0.3}]"))
        return false;
    problem->layers = CONFIG_NEW(&problem->config, soil_layer, (size_t)cJSON_GetArraySize(layers));
    if (!problem->layers)
        return false;
    double top = 0.0;
    for (const cJSON *item = layers->child; item; item = item->next) {
        soil_layer *layer = &problem->layers[problem->n_layers++];
        if (top >= problem->depth)
            return config_fail(&problem->config, item,
                               "this layer lies below the mesh; make \"size\" deeper than %g", top);
        if (!read_layer(problem, item, layer))
            return false;
        top += layer->thickness.input ? 0.0 : layer->thickness.value;
    }
    return true;
}
