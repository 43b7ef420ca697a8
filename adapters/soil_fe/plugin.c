/* Footings and piles in layered or random soil, by finite elements. See docs/soil.md. */
#include "soil_fe/draw.h"

#include <stdlib.h>

typedef struct {
    soil_problem problem;
    soil_pool pool;
} model;

static void destroy(void *instance)
{
    model *self = instance;
    soil_problem_close(&self->problem);
    soil_pool_release(&self->pool);
    free(self);
}

static int32_t create(const char *text, const limen_host *host, void **instance)
{
    model *self = calloc(1, sizeof *self);
    if (!self)
        return 1;
    if (!soil_problem_open(&self->problem, text, host)) {
        destroy(self);
        return 1;
    }
    *instance = self;
    return 0;
}

static const limen_ports *describe(void *instance)
{
    return &((const model *)instance)->problem.config.ports;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    model *self = instance;
    const limen_host *host = self->problem.config.host;
    for (size_t p = 0; p < batch->n_points && !host->cancelled(host); p++) {
        soil_analysis analysis;
        if (soil_analyse(&analysis, &self->pool, &self->problem,
                         batch->inputs + p * batch->n_inputs))
            soil_write_outputs(&analysis, &self->problem, batch->outputs + p * batch->n_outputs);
        else
            batch->fail(batch, p, analysis.message);
    }
    return 0;
}

static int32_t draw(void *instance, const double *inputs, const limen_canvas *canvas)
{
    model *self = instance;
    soil_analysis analysis;
    bool analysed = soil_analyse(&analysis, &self->pool, &self->problem, inputs),
         drawn = analysed && soil_draw(&analysis, &self->pool, &self->problem, inputs, canvas);
    if (!drawn)
        config_fail(&self->problem.config, NULL, "%s",
                    analysed ? SOIL_NO_MEMORY : analysis.message);
    return !drawn;
}

const limen_plugin *limen_plugin_entry(uint32_t host_abi)
{
    static const limen_plugin plugin = {
        .size = sizeof(limen_plugin),
        .abi = LIMEN_PLUGIN_ABI,
        .threading = LIMEN_THREADING_INSTANCE,
        .name = "soil_fe",
        .summary = "Settlement and collapse load of a footing or a pile, by finite elements. In "
                   "plane strain or axisymmetry, on elastic or Mohr-Coulomb soil whose properties "
                   "are numbers, variables or fields, under a central, vertical load. Units: kN, m "
                   "and degrees.",
        .evaluate = evaluate,
        .create = create,
        .describe = describe,
        .destroy = destroy,
        .draw = draw,
    };
    return host_abi >= LIMEN_PLUGIN_ABI ? &plugin : NULL;
}
