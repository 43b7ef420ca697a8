/* Footings and piles in layered or random soil, by finite elements. See docs/soil.md. */
#include "soil_fe/draw.h"

#include <stdlib.h>

static void destroy(void *instance)
{
    soil_problem_close(instance);
    free(instance);
}

static int32_t create(const char *text, const limen_host *host, void **instance)
{
    soil_problem *problem = malloc(sizeof *problem);
    if (!problem)
        return 1;
    if (!soil_problem_open(problem, text, host)) {
        destroy(problem);
        return 1;
    }
    *instance = problem;
    return 0;
}

static const limen_ports *describe(void *instance)
{
    return &((const soil_problem *)instance)->config.ports;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    const soil_problem *problem = instance;
    const limen_host *host = problem->config.host;
    for (size_t p = 0; p < batch->n_points && !host->cancelled(host); p++) {
        soil_analysis analysis;
        if (soil_analyse(&analysis, problem, batch->inputs + p * batch->n_inputs))
            soil_write_outputs(&analysis, problem, batch->outputs + p * batch->n_outputs);
        else
            batch->fail(batch, p, analysis.message);
        soil_analysis_release(&analysis);
    }
    return 0;
}

static int32_t draw(void *instance, const double *inputs, const limen_canvas *canvas)
{
    const soil_problem *problem = instance;
    soil_analysis analysis;
    bool analysed = soil_analyse(&analysis, problem, inputs),
         drawn = analysed && soil_draw(&analysis, problem, inputs, canvas);
    if (!drawn)
        config_fail(&problem->config, NULL, "%s", analysed ? "memory ran out" : analysis.message);
    soil_analysis_release(&analysis);
    return !drawn;
}

const limen_plugin *limen_plugin_entry(uint32_t host_abi)
{
    static const limen_plugin plugin = {
        .size = sizeof(limen_plugin),
        .abi = LIMEN_PLUGIN_ABI,
        .threading = LIMEN_THREADING_REENTRANT,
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
