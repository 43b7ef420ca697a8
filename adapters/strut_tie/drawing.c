/* The model as a figure: struts dashed on their widths, ties solid, as is usual. */
#include "strut_tie/state.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* As shares of the model's size. */
static const double ARROW = 0.13, PLATE = 0.012;

typedef struct {
    const state *state;
    const limen_canvas *canvas;
    size_t *outputs; /* of the shapes to come */
    size_t output_count;
    double size;
} pen;

static void put(const pen *with, int32_t kind, const double *points, size_t count, double width,
                const char *label)
{
    limen_shape shape = {sizeof shape,       count,         points, label, width,
                         with->output_count, with->outputs, kind,   0};
    with->canvas->shape(with->canvas, &shape);
}

/* The limit states of one member or of one node, and collapse if `force` yields in it. */
static void choose_outputs(pen *with, size_t bar, size_t joint, size_t force)
{
    const truss *model = with->state->truss;
    with->output_count = 0;
    for (size_t c = 0; model->elastic && c < model->check_count; c++)
        if (model->checks[c].kind == CHECK_NODE ? model->checks[c].node == joint
                                                : model->checks[c].force == bar)
            with->outputs[with->output_count++] = c;
    if (model->reversal == REVERSAL_FAILS && bar != NONE)
        with->outputs[with->output_count++] = model->first_reversal_output + bar;
    if (model->plastic && force != NONE && state_work_share(with->state, force) > 0.0)
        with->outputs[with->output_count++] = model->collapse_output;
}

static void draw_member(pen *with, size_t m)
{
    const state *self = with->state;
    const member *bar = &self->truss->members[m];
    const double *direction = self->bars[m].direction;
    double axis[4], outline[8];
    for (size_t end = 0; end < 2; end++) {
        const double *at =
            memcpy(axis + 2 * end, self->coordinates + 2 * bar->ends[end], 2 * sizeof(double));
        double half = 0.5 * self->widths[2 * m + end][0];
        outline[2 * end] = at[0] - half * direction[1];
        outline[2 * end + 1] = at[1] + half * direction[0];
        outline[6 - 2 * end] = at[0] + half * direction[1];
        outline[7 - 2 * end] = at[1] - half * direction[0];
    }
    choose_outputs(with, m, NONE, m);
    if (bar->is_strut)
        put(with, LIMEN_SHAPE_AREA, outline, 4, 0.0, NULL);
    put(with, bar->is_strut ? LIMEN_SHAPE_DASHED : LIMEN_SHAPE_LINE, axis, 2,
        bar->is_strut ? 0.0 : 0.7 * PLATE * with->size, bar->name);
}

static void draw_plate(pen *with, size_t n)
{
    const state *self = with->state;
    const node *joint = &self->truss->nodes[n];
    const double *at = self->coordinates + 2 * n;
    double plate[4] = {at[0], at[1], at[0], at[1]}, half = 0.5 * value_of(self, joint->bearing, 0);
    plate[1 - joint->normal] -= half;
    plate[3 - joint->normal] += half;
    choose_outputs(with, NONE, n, joint->plate);
    put(with, LIMEN_SHAPE_LINE, plate, 2, PLATE * with->size, NULL);
}

static void draw_node(pen *with, size_t n)
{
    static const char *const types[] = {" (CCC)", " (CCT)", " (CTT)", ""};
    const state *self = with->state;
    const node *joint = &self->truss->nodes[n];
    char label[128];
    choose_outputs(with, NONE, n, is_given(joint->bearing) ? joint->plate : NONE);
    (void)snprintf(label, sizeof label, "%.100s%s", joint->name,
                   joint->struts > 0 ? types[self->nodes[n].type] : "");
    put(with, LIMEN_SHAPE_DOT, self->coordinates + 2 * n, 1, 0.0, label);
}

/* Which way along an axis is free of members, more or less: +1 or -1. */
static double free_side(const state *self, size_t n, size_t axis)
{
    double crowding = 0.0;
    for (size_t m = 0; m < self->truss->member_count; m++)
        for (size_t end = 0; end < 2; end++)
            if (self->truss->members[m].ends[end] == n)
                crowding += (end ? -1.0 : 1.0) * self->bars[m].direction[axis];
    return crowding < 0.0 ? 1.0 : -1.0;
}

static void draw_actions(pen *with)
{
    const state *self = with->state;
    const truss *model = self->truss;
    with->output_count = 0;
    for (size_t row = 0; row < 2 * model->node_count; row++) {
        const double *at = self->coordinates + row / 2 * 2;
        double line[4] = {at[0], at[1], at[0], at[1]};
        double side = free_side(self, row / 2, row % 2);
        line[2 + row % 2] += side * 0.3 * ARROW * with->size;
        if (model->nodes[row / 2].reactions[row % 2] != NONE)
            put(with, LIMEN_SHAPE_SUPPORT, line, 2, 0.0, NULL);
        for (size_t l = 0; l < model->load_count; l++) {
            if (model->loads[l].row != row || self->loads[l][0] == 0.0)
                continue;
            char label[64];
            (void)snprintf(label, sizeof label, "%.4g %s", fabs(self->loads[l][0]),
                           model->units.force);
            memcpy(line + 2, at, 2 * sizeof(double));
            line[(self->loads[l][0] * side > 0.0 ? 2 : 0) + row % 2] += side * ARROW * with->size;
            put(with, LIMEN_SHAPE_ARROW, line, 2, 0.0, label);
        }
    }
}

void state_draw(const state *self, const limen_canvas *canvas, size_t *outputs)
{
    const truss *model = self->truss;
    pen with = {self, canvas, outputs, 0, 0.0};
    for (size_t i = 0; i < 2 * model->node_count; i++)
        for (size_t j = i % 2; j < i; j += 2)
            with.size = fmax(with.size, fabs(self->coordinates[i] - self->coordinates[j]));
    limen_figure figure = {.size = sizeof figure,
                           .title = "Strut-and-tie model",
                           .x_label = model->units.length,
                           .y_label = model->units.length,
                           .kind = LIMEN_FIGURE_GEOMETRY};
    canvas->figure(canvas, &figure);
    for (size_t m = 0; m < model->member_count; m++)
        draw_member(&with, m);
    for (size_t n = 0; n < model->node_count; n++)
        if (is_given(model->nodes[n].bearing))
            draw_plate(&with, n);
    draw_actions(&with);
    for (size_t n = 0; n < model->node_count; n++)
        draw_node(&with, n);
}
