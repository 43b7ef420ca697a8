/* The plug-in: its life cycle, and its derivatives. */
#include "strut_tie/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As shares of an input, and of an output: a smaller change is rounding. */
static const double STEP = 1e-5, UNCHANGED = 1e-13;

typedef struct {
    truss truss;
    state state;
    double *point, *ahead, *behind;
    size_t *drawn;
} instance;

static void destroy(void *context)
{
    instance *self = context;
    state_release_programme(&self->state);
    config_close(&self->truss.config);
    free(self);
}

static bool prepare(instance *self)
{
    config *memory = &self->truss.config;
    if (self->truss.plastic)
        state_prepare_heap();
    self->point = CONFIG_NEW(memory, double, memory->width);
    self->ahead = CONFIG_NEW(memory, double, memory->ports.n_outputs);
    self->behind = CONFIG_NEW(memory, double, memory->ports.n_outputs);
    self->drawn = CONFIG_NEW(memory, size_t, memory->ports.n_outputs);
    return self->point && self->ahead && self->behind && self->drawn &&
           state_create(&self->state, &self->truss) &&
           (!self->truss.has_fixed_nodes || state_survey(&self->state, &self->truss) ||
            config_fail(memory, NULL, "%s", self->state.fault));
}

static int32_t create(const char *text, const limen_host *host, void **made)
{
    instance *self = calloc(1, sizeof *self);
    if (self && truss_read(&self->truss, text, host) && prepare(self)) {
        *made = self;
        return 0;
    }
    if (self)
        destroy(self);
    return 1;
}

static const limen_ports *describe(void *context)
{
    return &((instance *)context)->truss.config.ports;
}

/* A block with a fault is gone through again, a point at a time. */
static int32_t evaluate(void *context, limen_batch *batch)
{
    state *self = &((instance *)context)->state;
    for (size_t p = 0, singly_until = 0, count = 0; p < batch->n_points; p += count) {
        const double *inputs = batch->inputs + p * batch->n_inputs;
        count = p < singly_until ? 1 : state_block_size(self, inputs, batch->n_points - p);
        if (state_analyse(self, inputs, count, batch->outputs + p * batch->n_outputs))
            continue;
        if (count == 1) {
            batch->fail(batch, p, self->fault);
        } else {
            singly_until = p + count;
            count = 0;
        }
    }
    return 0;
}

/* A coordinate or a load may be 0, and so goes by the largest of its kind. */
static double scale_of(const truss *model, const double *inputs, size_t input)
{
    double coordinates = 0.0, loads = 0.0;
    bool is_coordinate = false, is_load = false;
    for (size_t i = 0; i < 2 * model->node_count; i++) {
        quantity at = model->nodes[i / 2].at[i % 2];
        coordinates = fmax(coordinates, fabs(quantity_at(at, inputs) -
                                             quantity_at(model->nodes[0].at[i % 2], inputs)));
        is_coordinate |= at.input == input + 1;
    }
    for (size_t l = 0; l < model->load_count; l++) {
        loads = fmax(loads, fabs(quantity_at(model->loads[l].size, inputs)));
        is_load |= model->loads[l].size.input == input + 1;
    }
    return is_coordinate ? coordinates : is_load && loads > 0.0 ? loads : fabs(inputs[input]);
}

/* With the mechanism that the duals gave held fixed, every output is a smooth and explicit
 * function, and central differences of it solve no further programme. */
static bool differentiate(instance *self, const double *inputs, size_t width, size_t count,
                          double *gradients)
{
    bool ok = true;
    memcpy(self->point, inputs, width * sizeof *inputs);
    self->state.frozen = true;
    for (size_t i = 0; ok && i < width; i++) {
        double scale = scale_of(&self->truss, inputs, i);
        double step = STEP * (scale > 0.0 ? scale : 1.0);
        self->point[i] = inputs[i] + step;
        ok = state_analyse(&self->state, self->point, 1, self->ahead);
        self->point[i] = inputs[i] - step;
        ok = ok && state_analyse(&self->state, self->point, 1, self->behind);
        self->point[i] = inputs[i];
        for (size_t o = 0; ok && o < count; o++) {
            double change = self->ahead[o] - self->behind[o];
            bool unchanged = fabs(change) <= UNCHANGED * fabs(self->ahead[o]);
            gradients[o * width + i] = unchanged ? 0.0 : change / (2.0 * step);
        }
    }
    self->state.frozen = false;
    self->state.has_geometry &= self->truss.has_fixed_nodes;
    return ok;
}

static int32_t gradient(void *context, limen_batch *batch)
{
    instance *self = context;
    size_t width = batch->n_inputs, count = batch->n_outputs;
    for (size_t p = 0; p < batch->n_points; p++) {
        const double *inputs = batch->inputs + p * width;
        if (!state_analyse(&self->state, inputs, 1, batch->outputs + p * count) ||
            !differentiate(self, inputs, width, count, batch->gradients + p * count * width))
            batch->fail(batch, p, self->state.fault);
        else
            state_review_opposition(&self->state, inputs, batch->outputs + p * count,
                                    batch->gradients + p * count * width);
    }
    return 0;
}

static int32_t draw(void *context, const double *inputs, const limen_canvas *canvas)
{
    instance *self = context;
    if (!state_analyse(&self->state, inputs, 1, self->ahead))
        return !config_fail(&self->truss.config, NULL, "%s", self->state.fault);
    state_draw(&self->state, canvas, self->drawn);
    return 0;
}

const limen_plugin *limen_plugin_entry(uint32_t host_abi)
{
    static const limen_plugin plugin = {
        .size = sizeof plugin,
        .abi = LIMEN_PLUGIN_ABI,
        .threading = LIMEN_THREADING_INSTANCE,
        .name = "strut_tie",
        .summary = "A plane strut-and-tie model: each failure mode, and rigid-plastic collapse",
        .evaluate = evaluate,
        .gradient = gradient,
        .create = create,
        .describe = describe,
        .destroy = destroy,
        .draw = draw,
        .quick = 1};
    return host_abi >= LIMEN_PLUGIN_ABI ? &plugin : NULL;
}
