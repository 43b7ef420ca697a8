#include "soil_fe/analysis.h"

#include "soil_fe/cautions.h"
#include "soil_fe/ranges.h"

#include <math.h>
#include <stdio.h>

static double surface_settlement(const soil_structure *structure, double x)
{
    const soil_grid *grid = &structure->grid;
    if (structure->n_driven && x >= grid->x[grid->left] && x <= grid->x[grid->right])
        return structure->displacements[structure->held[0]];
    size_t i = 0;
    while (i + 1 < grid->columns && grid->x[i + 1] < x)
        i++;
    const soil_node *nodes = structure->numbering.soil + i;
    double share = (x - grid->x[i]) / (grid->x[i + 1] - grid->x[i]);
    return (1.0 - share) * structure->displacements[nodes[0].w] +
           share * structure->displacements[nodes[1].w];
}

static void share_out(soil_analysis *analysis, double shaft, double base)
{
    analysis->results[SOIL_SHAFT_SHARE] = shaft / (shaft + base);
    analysis->results[SOIL_BASE_SHARE] = base / (shaft + base);
}

static const char *settle(soil_analysis *analysis, soil_solver *solver, double load)
{
    soil_structure *structure = &analysis->structure;
    solver->n_held = structure->n_held;
    if (!soil_solve_elastic(solver, structure->loads))
        return SOIL_SINGULAR;
    double scale = 1.0;
    if (structure->n_driven) {
        soil_residual(structure, solver->step, solver->residual);
        scale = load / soil_reaction(solver);
    }
    soil_commit(structure, solver->step);
    share_out(analysis, soil_pile_resistance(structure, false),
              soil_pile_resistance(structure, true));
    for (size_t i = 0; i < structure->numbering.count; i++)
        structure->displacements[i] *= scale;
    analysis->results[SOIL_SETTLEMENT] = surface_settlement(structure, 0.0);
    return NULL;
}

static const char *load_to_collapse(soil_analysis *analysis, soil_solver *solver,
                                    const soil_problem *problem, const double *inputs)
{
    const soil_structure *structure = &analysis->structure;
    soil_curve *curve = analysis->curve = SOIL_TAKE(solver->pool, soil_curve, 1);
    if (!curve)
        return SOIL_NO_MEMORY;
    analysis->preload = structure->area * quantity_at(problem->surcharge, inputs);
    double limit = quantity_at(problem->criterion.settlement, inputs),
           load = fmax(quantity_at(problem->load, inputs) - analysis->preload, 0.0);
    const char *fault = soil_collapse(solver, &problem->criterion, limit, load, curve);
    if (fault)
        return fault;
    soil_review_mechanism(problem, structure);
    double *results = analysis->results;
    results[SOIL_CAPACITY] = analysis->preload + curve->capacity.load;
    results[SOIL_PRESSURE] = results[SOIL_CAPACITY] / structure->area;
    results[SOIL_COLLAPSE_SETTLEMENT] = curve->capacity.settlement;
    results[SOIL_SETTLEMENT] = isnan(curve->settlement) ? problem->depth : curve->settlement;
    results[SOIL_FACTORISATIONS] = (double)solver->factorisations;
    share_out(analysis, curve->capacity.shaft, curve->capacity.base + analysis->preload);
    if (problem->foundation == SOIL_PILE && limit == 0.0)
        soil_review_plunge(problem, structure, curve->capacity.settlement);
    if (isnan(curve->settlement))
        soil_warn(problem, "at some points the soil cannot bear the load, and \"settlement\" is "
                           "then the depth of the mesh");
    return NULL;
}

bool soil_analyse(soil_analysis *analysis, soil_pool *pool, const soil_problem *problem,
                  const double *inputs)
{
    *analysis = (soil_analysis){0};
    if (!soil_inputs_are_valid(problem, inputs, analysis->message))
        return false;
    soil_pool_rewind(pool);
    soil_solver solver;
    const char *fault = SOIL_NO_MEMORY;
    if (soil_structure_init(&analysis->structure, pool, problem, inputs) &&
        soil_solver_init(&solver, pool, &analysis->structure, problem->config.host,
                         problem->criterion.factorisations)) {
        soil_review_model(problem, inputs, &analysis->structure);
        fault = problem->collapse ? load_to_collapse(analysis, &solver, problem, inputs)
                                  : settle(analysis, &solver, quantity_at(problem->load, inputs));
    }
    if (fault)
        snprintf(analysis->message, sizeof analysis->message, "%s", fault);
    return !fault;
}

void soil_write_outputs(const soil_analysis *analysis, const soil_problem *problem, double *outputs)
{
    for (size_t r = 0; r < problem->n_results; r++)
        outputs[r] = analysis->results[problem->results[r]];
    for (size_t g = 0; g < problem->n_gauges; g++)
        outputs[problem->n_results + g] =
            surface_settlement(&analysis->structure, problem->gauges[g]);
}
