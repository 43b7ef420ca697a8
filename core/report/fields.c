#include "report/fields.h"

#include "base/number.h"
#include "base/vector.h"
#include "report/table.h"

#include <string.h>

double *limen_by_source(const limen_joint *joint, const double *vector, limen_arena *arena)
{
    double *entries = LIMEN_NEW(arena, double, limen_joint_sources(joint)),
           *room = LIMEN_NEW(arena, double, limen_joint_field_room(joint));
    if (!entries || !room)
        return NULL;
    memcpy(entries, vector, limen_joint_variables(joint) * sizeof *entries);
    for (size_t f = 0; f < joint->field_count; f++) {
        const limen_random_field *field = joint->fields[f];
        const double *part = vector + field->first_normal;
        double sum = 0.0, length = limen_norm(part, field->map->normals);
        field->map->generator->apply(field->map, part, room + joint->field_values, room);
        for (size_t i = 0; i < field->cells; i++)
            sum += room[i];
        entries[field->source] = sum < 0.0 ? -length : length;
    }
    return entries;
}

double *limen_field_values_at(const limen_joint *joint, const double *x, limen_arena *arena)
{
    double *room = LIMEN_NEW(arena, double, limen_joint_field_room(joint));
    if (room)
        limen_joint_realise(joint, x, room);
    return room;
}

/* A number, or a list by depth. */
static void put_moment(limen_writer *out, cJSON *item, const limen_random_field *field, bool std)
{
    const char *key = std ? "std" : "mean";
    cJSON *list = field->layers > 1 ? limen_put_list(out, item, key) : NULL;
    for (size_t layer = 0; layer < field->layers; layer++) {
        limen_moments moments = field->marginals[layer].moments;
        limen_put_number(out, list ? list : item, list ? NULL : key,
                         std ? moments.std : moments.mean);
    }
}

/* A constant layer says nothing of the others. */
static const char *family_of(const limen_random_field *field)
{
    size_t layer = 0;
    while (layer + 1 < field->layers && limen_distribution_is_constant(&field->marginals[layer]))
        layer++;
    return field->marginals[layer].family->name;
}

static void put_field(limen_writer *out, cJSON *item, const limen_random_field *field)
{
    const limen_grid *grid = &field->grid;
    const limen_field_map *map = field->map;
    limen_put_text(out, item, "dist", family_of(field));
    limen_put_text(out, item, "unit", field->unit);
    put_moment(out, item, field, false);
    put_moment(out, item, field, true);
    cJSON *cells = limen_put_list(out, item, "cells");
    for (size_t axis = 0; axis < grid->axes; axis++)
        limen_put_number(out, cells, NULL, (double)grid->cells[axis]);
    limen_put_numbers(out, item, "size", grid->size, grid->axes);
    limen_put_text(out, item, "correlation", limen_decay_names[grid->decay]);
    limen_put_numbers(out, item, "theta", grid->theta, grid->axes);
    limen_put_number(out, item, "cell_variance", limen_cell_variance(grid));
    limen_put_text(out, item, "generator", map ? map->generator->name : "constant");
    limen_put_number(out, item, "normals", map ? (double)map->normals : 0.0);
    limen_put_number(out, item, "variance_kept", map ? map->variance_kept : 1.0);
    if (map && !isnan(map->covariance_error))
        limen_put_number(out, item, "covariance_error", map->covariance_error);
}

void limen_put_fields(limen_writer *out, cJSON *root, const limen_study *study)
{
    cJSON *fields = study->field_count > 0 ? limen_put_object(out, root, "fields") : NULL;
    for (size_t f = 0; f < study->field_count; f++)
        put_field(out, limen_put_object(out, fields, study->fields[f].name), &study->fields[f]);
}

static void add_by_axis(limen_table *table, const double *values, size_t axes)
{
    char text[96];
    size_t length = 0;
    for (size_t axis = 0; axis < axes; axis++)
        length += limen_format(text + length, sizeof text - length, "%s%.7g", axis ? " x " : "",
                               values[axis]);
    limen_table_cell(table, "%s", text);
}

static void add_range(limen_table *table, double top, double bottom)
{
    if (top == bottom)
        limen_table_number(table, 'g', 6, top);
    else
        limen_table_cell(table, "%.4g to %.4g", top, bottom);
}

void limen_add_fields(const limen_study *study, limen_text *text)
{
    if (study->field_count == 0)
        return;
    limen_table points = {.alignment = "llrrlll"}, cells = {.alignment = "lllrlrr"};
    limen_table_cells(&points, "name|dist|mean|std|unit|correlation|theta");
    limen_table_cells(&cells, "name|cells|size|cell variance|generator|normals|variance kept");
    for (const limen_random_field *field = study->fields;
         field < study->fields + study->field_count; field++) {
        const limen_grid *grid = &field->grid;
        const limen_field_map *map = field->map;
        limen_moments top = field->marginals[0].moments,
                      bottom = field->marginals[field->layers - 1].moments;
        limen_table_cell(&points, "%s", field->name);
        limen_table_cell(&points, "%s", family_of(field));
        add_range(&points, top.mean, bottom.mean);
        add_range(&points, top.std, bottom.std);
        limen_table_cell(&points, "%s", field->unit ? field->unit : "");
        limen_table_cell(&points, "%s", limen_decay_names[grid->decay]);
        add_by_axis(&points, grid->theta, grid->axes);
        limen_table_cell(&cells, "%s", field->name);
        add_by_axis(&cells,
                    (const double[]){(double)grid->cells[0], (double)grid->cells[1],
                                     (double)grid->cells[2]},
                    grid->axes);
        add_by_axis(&cells, grid->size, grid->axes);
        limen_table_number(&cells, 'f', 4, limen_cell_variance(grid));
        limen_table_cell(&cells, "%s", map ? map->generator->name : "constant");
        limen_table_cell(&cells, "%s", limen_number_grouped(map ? map->normals : 0).text);
        limen_table_number(&cells, 'f', 4, map ? map->variance_kept : NAN);
    }
    limen_text_add(text, "Fields at a point\n");
    limen_table_finish(&points, text);
    limen_text_add(text, "\nFields on their grids, whose last axis is depth\n");
    limen_table_finish(&cells, text);
}
