/* Newton's method with a line search, damped after Levenberg where plastic flow leaves the tangent
 * all but singular. */
#include "soil_fe/equilibrium.h"

#include "soil_fe/bracket.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ITERATIONS = 100,
    MOST_TRIALS = 12
};

static const double FIRST_DAMPING = 1e-3, LEAST_DAMPING = 1e-10;

bool soil_solver_init(soil_solver *solver, soil_pool *pool, soil_structure *structure,
                      const limen_host *host, size_t most_factorisations)
{
    size_t count = structure->numbering.count;
    *solver = (soil_solver){
        .structure = structure,
        .host = host,
        .pool = pool,
        .step = SOIL_TAKE(pool, double, count + 1),
        .residual = SOIL_TAKE(pool, double, count + 1),
        .direction = SOIL_TAKE(pool, double, count + 1),
        .trial = SOIL_TAKE(pool, double, count + 1),
        .most_factorisations = most_factorisations,
        .damping = FIRST_DAMPING,
    };
    return solver->step && solver->residual && solver->direction && solver->trial &&
           soil_band_init(&solver->band, pool, count, soil_band_reach(structure),
                          soil_is_symmetric(structure));
}

static double dot(const soil_solver *solver, const double *one, const double *other)
{
    double sum = 0.0;
    for (size_t i = 0; i < solver->band.order; i++)
        sum += one[i] * other[i];
    return sum;
}

static double total(const soil_solver *solver, const double *forces)
{
    double sum = 0.0;
    for (size_t i = 0; i < solver->band.order; i++)
        sum += fabs(forces[i]);
    return sum;
}

/* Turns forces into displacements, with the assembled band. */
static bool solve(soil_solver *solver, double settlement, double *vector)
{
    const soil_structure *structure = solver->structure;
    for (size_t h = 0; h < solver->n_held; h++)
        soil_band_hold(&solver->band, structure->held[h],
                       h < structure->n_driven ? settlement : 0.0, vector);
    solver->factorisations++;
    if (!soil_band_factorise(&solver->band))
        return false;
    soil_band_solve(&solver->band, vector);
    return isfinite(dot(solver, vector, vector));
}

bool soil_solve_elastic(soil_solver *solver, const double *loads)
{
    for (size_t i = 0; i < solver->band.order; i++)
        solver->step[i] = loads ? loads[i] : 0.0;
    soil_assemble(solver->structure, NULL, 0.0, &solver->band);
    return solve(solver, 1.0, solver->step);
}

double soil_reaction(const soil_solver *solver)
{
    const soil_structure *structure = solver->structure;
    double reaction = 0.0;
    for (size_t h = 0; h < structure->n_driven; h++)
        reaction += solver->residual[structure->held[h]];
    return structure->copies * reaction;
}

/* Leaves the forces that are out of balance, reversed, in solver->direction. Their plain sum bounds
 * their work on a mechanism, and so the error in a collapse load; a Euclidean norm does not. */
static double imbalance(soil_solver *solver)
{
    const soil_structure *structure = solver->structure;
    for (size_t i = 0; i < solver->band.order; i++)
        solver->direction[i] = -solver->residual[i];
    for (size_t h = 0; h < solver->n_held; h++)
        solver->direction[structure->held[h]] = 0.0;
    double sum = total(solver, solver->direction),
           scale = solver->n_held ? fmax(soil_reaction(solver), 0.0) / structure->copies
                                  : total(solver, structure->loads);
    return sum == 0.0 ? 0.0 : sum / scale;
}

static double work_at(soil_solver *solver, double length)
{
    for (size_t i = 0; i < solver->band.order; i++)
        solver->trial[i] = solver->step[i] + length * solver->direction[i];
    soil_residual(solver->structure, solver->trial, solver->residual);
    return dot(solver, solver->direction, solver->residual);
}

/* Moves along solver->direction to about where the residual does no work on it, and tells how far.
 * Without normality the direction may lead uphill, and is then not taken. */
static double search_line(soil_solver *solver)
{
    double first = dot(solver, solver->direction, solver->residual), length = 1.0;
    if (!(first < 0.0))
        return 0.0;
    double work = work_at(solver, length);
    soil_bracket bracket = {0.0, first, length, work, 0};
    for (int t = 0; t < MOST_TRIALS && bracket.at_high > 0.0 && fabs(work) > -0.3 * first; t++) {
        /* Unloading makes the far end steep, which would hold the guess at the near one. */
        length = fmax(soil_bracket_guess(&bracket), 0.85 * bracket.low + 0.15 * bracket.high);
        work = work_at(solver, length);
        soil_bracket_narrow(&bracket, length, work);
    }
    memcpy(solver->step, solver->trial, solver->band.order * sizeof(double));
    return length;
}

static void adapt_damping(soil_solver *solver, double length, bool improved)
{
    if (length < 1.0)
        solver->damping *= length == 0.0 ? 10.0 : fmin(1.0 / length, 2.0);
    else if (improved)
        solver->damping *= 0.3;
    solver->damping = fmin(fmax(solver->damping, LEAST_DAMPING), 1.0);
}

soil_outcome soil_equilibrate(soil_solver *solver, double tolerance)
{
    soil_residual(solver->structure, solver->step, solver->residual);
    double error = imbalance(solver);
    for (int iteration = 0; !(error <= tolerance); iteration++) {
        if (solver->host->cancelled(solver->host))
            return SOIL_CANCELLED;
        if (solver->factorisations >= solver->most_factorisations)
            return SOIL_SPENT;
        if (iteration == MOST_ITERATIONS || isnan(error))
            return SOIL_STALLED;
        soil_assemble(solver->structure, solver->step, solver->damping, &solver->band);
        double length = solve(solver, 0.0, solver->direction) ? search_line(solver) : 0.0,
               before = error;
        error = imbalance(solver);
        adapt_damping(solver, length, error < before);
    }
    return SOIL_SOLVED;
}
