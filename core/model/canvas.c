#include "model/canvas.h"

#include "base/arena.h"

#include <math.h>
#include <string.h>

/* More would make a report that no browser opens in comfort. */
enum {
    MOST_NUMBERS = 500000
};

static bool require(limen_sketch *self, bool holds, const char *fault)
{
    if (!holds && !self->fault)
        self->fault = fault;
    return !self->fault;
}

static cJSON *put(limen_sketch *self, cJSON *parent, const char *key, cJSON *item)
{
    bool added =
        key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item);
    if (!added)
        cJSON_Delete(item);
    (void)require(self, added, "memory ran out");
    return added ? item : NULL;
}

static void put_text(limen_sketch *self, cJSON *parent, const char *key, const char *value)
{
    if (!value)
        return;
    limen_text clean = {0};
    limen_text_add_printable(&clean, value, strlen(value));
    put(self, parent, key, cJSON_CreateString(limen_text_get(&clean)));
    limen_text_free(&clean);
}

/* Every `step`th value. */
static void put_numbers(limen_sketch *self, cJSON *parent, const char *key, const double *values,
                        size_t count, size_t step, bool may_be_blank)
{
    if (!require(self, values && count > 0, "a shape or grid has no points") ||
        !require(self, count <= MOST_NUMBERS - self->numbers, "it is too large"))
        return;
    self->numbers += count;
    cJSON *list = put(self, parent, key, cJSON_CreateArray());
    for (size_t i = 0; i < count; i++) {
        double value = values[i * step];
        if (require(self, may_be_blank || isfinite(value), "a coordinate is not finite"))
            put(self, list, NULL, isfinite(value) ? cJSON_CreateNumber(value) : cJSON_CreateNull());
    }
}

/* The plug-in's struct may be older or newer than ours; each begins with its size. */
static bool adopt(limen_sketch *self, void *ours, size_t size, const void *theirs)
{
    size_t given = 0;
    if (theirs)
        memcpy(&given, theirs, sizeof given);
    memset(ours, 0, size);
    if (given > 0)
        memcpy(ours, theirs, given < size ? given : size);
    return require(self, given > sizeof given, "a struct does not begin with its size");
}

static void add_figure(const limen_canvas *canvas, const limen_figure *given)
{
    limen_sketch *self = canvas->context;
    limen_figure figure;
    if (!adopt(self, &figure, sizeof figure, given))
        return;
    self->figure = put(self, self->figures, NULL, cJSON_CreateObject());
    put_text(self, self->figure, "title", figure.title);
    put_text(self, self->figure, "kind", figure.kind == LIMEN_FIGURE_CHART ? "chart" : "geometry");
    put_text(self, self->figure, "x_label", figure.x_label);
    put_text(self, self->figure, "y_label", figure.y_label);
    put(self, self->figure, "shapes", cJSON_CreateArray());
}

static void add_shape(const limen_canvas *canvas, const limen_shape *given)
{
    static const char *const kinds[] = {"line", "dashed", "area", "dot", "arrow", "support"};
    limen_sketch *self = canvas->context;
    limen_shape shape;
    if (!adopt(self, &shape, sizeof shape, given) ||
        !require(self, self->figure != NULL, "a shape comes before any figure"))
        return;
    cJSON *item = put(self, limen_json_member(self->figure, "shapes"), NULL, cJSON_CreateObject());
    bool known = shape.kind > 0 && (size_t)shape.kind < LIMEN_COUNT(kinds);
    put_text(self, item, "kind", kinds[known ? shape.kind : LIMEN_SHAPE_LINE]);
    put_text(self, item, "label", shape.label);
    put_numbers(self, item, "x", shape.points, shape.n_points, 2, false);
    put_numbers(self, item, "y", shape.points ? shape.points + 1 : NULL, shape.n_points, 2, false);
    if (shape.width > 0.0 && isfinite(shape.width))
        put(self, item, "width", cJSON_CreateNumber(shape.width));
    if (!shape.outputs || shape.n_outputs == 0)
        return;
    cJSON *outputs = put(self, item, "outputs", cJSON_CreateArray());
    for (size_t k = 0; k < shape.n_outputs; k++)
        if (require(self, shape.outputs[k] < self->output_count, "a shape's output does not exist"))
            put(self, outputs, NULL, cJSON_CreateNumber((double)shape.outputs[k]));
}

static void add_cells(const limen_canvas *canvas, const limen_cells *given)
{
    limen_sketch *self = canvas->context;
    limen_cells cells;
    if (!adopt(self, &cells, sizeof cells, given) ||
        !require(self, self->figure && !limen_json_member(self->figure, "cells"),
                 "a grid has no figure of its own") ||
        !require(self, cells.nx <= MOST_NUMBERS && cells.ny <= MOST_NUMBERS, "it is too large"))
        return;
    cJSON *item = put(self, self->figure, "cells", cJSON_CreateObject());
    put_text(self, item, "label", cells.label);
    put_numbers(self, item, "x", cells.x, cells.nx + 1, 1, false);
    put_numbers(self, item, "y", cells.y, cells.ny + 1, 1, false);
    put_numbers(self, item, "values", cells.values, cells.nx * cells.ny, 1, true);
}

void limen_sketch_begin(limen_sketch *self, size_t output_count)
{
    *self = (limen_sketch){.canvas = {sizeof(limen_canvas), self, add_figure, add_shape, add_cells},
                           .output_count = output_count,
                           .figures = cJSON_CreateArray()};
}

cJSON *limen_sketch_end(limen_sketch *self, limen_error *error)
{
    if (require(self, self->figures != NULL, "memory ran out"))
        return self->figures;
    cJSON_Delete(self->figures);
    limen_error_set(error, LIMEN_MODEL_FAILED, "%s", self->fault);
    return NULL;
}
