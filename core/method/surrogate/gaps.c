/* Gaussian process classification by expectation propagation (Rasmussen and Williams 2006, 3.6),
 * with all sites updated at once. The labels are exact, so the edge narrows as in a bisection. */
#include "method/surrogate/gaps.h"

#include <stdlib.h>

/* Labels say little of a prior, so it is fixed: mostly a plane, which may bend. */
static const double PLANE = 1.0, SMOOTH = 0.03, ROUGH = 0.001, NUGGET = 1e-7, LENGTH = 3.0;

static const double LEAST_PRECISION = 1e-4, DAMPING = 0.5;

enum {
    SWEEPS = 8,
    FIRST_SWEEPS = 30
};

static bool is_like(const double *g, const double *other, size_t modes)
{
    for (size_t m = 0; m < modes; m++)
        if (isfinite(g[m]) ? !isfinite(other[m])
            : isnan(g[m])  ? !isnan(other[m])
                           : g[m] != other[m])
            return false;
    return true;
}

static bool is_explained(const limen_gaps *gaps, const double *g, size_t modes)
{
    bool whole = true;
    for (size_t m = 0; m < modes; m++)
        whole = whole && isfinite(g[m]);
    for (size_t k = 0; !whole && k < gaps->count; k++)
        if (is_like(gaps->each[k].g, g, modes))
            return true;
    return whole;
}

static bool open_gap(limen_gaps *gaps, const limen_runs *runs, const double *g, limen_error *error)
{
    const limen_chain *chain = runs->points.chain;
    if (gaps->count == LIMEN_MOST_GAPS)
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "runs leave the limit states without values in more than %d ways, too "
                          "many for a surrogate; mend the models, or try --method subset",
                          LIMEN_MOST_GAPS);
    limen_gap *gap = &gaps->each[gaps->count++];
    limen_process_init(&gap->process, chain, gaps->chart);
    gap->process.prior =
        (limen_prior){chain->joint.dimension, PLANE, SMOOTH, ROUGH, NUGGET, {0}, {0}};
    for (size_t d = 0; d < chain->joint.dimension; d++)
        gap->process.prior.lengths[d] = LENGTH * sqrt((double)chain->joint.dimension / 2.0);
    gap->g = g;
    gap->precisions = LIMEN_NEW(&gaps->arena, double, runs->points.capacity);
    gap->shifts = LIMEN_NEW(&gaps->arena, double, runs->points.capacity);
    return !gaps->arena.exhausted || limen_fail_memory(error);
}

static bool condition(limen_gap *gap, limen_error *error)
{
    limen_process *process = &gap->process;
    for (size_t i = 0; i < process->count; i++) {
        process->noise[i] = 1.0 / fmax(gap->precisions[i], LEAST_PRECISION);
        process->values[i] = gap->shifts[i] * process->noise[i];
    }
    return limen_process_condition(process, error);
}

/* Matches the moments of what the other runs predict, cut off at zero on the wrong side. */
static void update_site(limen_gap *gap, size_t i, double side, double inverse)
{
    const limen_process *process = &gap->process;
    double mean = process->values[i] - process->weights[i] / inverse;
    double variance = fmax(1.0 / inverse - process->noise[i], NUGGET), std = sqrt(variance);
    double z = side * mean / std, hazard = exp(limen_normal_log_pdf(z) - limen_normal_log_cdf(z));
    double kept = fmax(1.0 - hazard * (z + hazard), 1e-3);
    double precision = (1.0 / kept - 1.0) / variance;
    double shift = ((mean + side * std * hazard) / kept - mean) / variance;
    gap->precisions[i] += DAMPING * (precision - gap->precisions[i]);
    gap->shifts[i] += DAMPING * (shift - gap->shifts[i]);
}

static bool learn_edge(limen_gap *gap, const limen_runs *runs, limen_error *error)
{
    limen_process *process = &gap->process;
    size_t modes = runs->points.chain->limit_state_count;
    if (!limen_process_reset(process, runs->count))
        return limen_fail_memory(error);
    for (size_t i = 0; i < runs->count; i++)
        limen_process_add(process, limen_point_u(&runs->points, i), 0.0, 0.0);
    double *inverse = calloc(process->stride * process->stride, sizeof *inverse);
    bool ok = inverse ? condition(gap, error) : limen_fail_memory(error);
    int sweeps = runs->count > 2 * gap->runs_seen ? FIRST_SWEEPS : SWEEPS;
    for (int sweep = 0; ok && sweep < sweeps; sweep++) {
        limen_process_invert(process, inverse);
        for (size_t i = 0; i < runs->count; i++)
            update_site(gap, i,
                        is_like(gap->g, limen_point_g(&runs->points, i), modes) ? -1.0 : 1.0,
                        inverse[i * process->stride + i]);
        ok = condition(gap, error);
    }
    gap->runs_seen = runs->count;
    free(inverse);
    return ok;
}

bool limen_gaps_update(limen_gaps *gaps, const limen_runs *runs, limen_error *error)
{
    for (size_t i = 0; i < runs->count; i++) {
        const double *g = limen_point_g(&runs->points, i);
        if (!is_explained(gaps, g, runs->points.chain->limit_state_count) &&
            !open_gap(gaps, runs, g, error))
            return false;
    }
    for (size_t k = 0; k < gaps->count; k++)
        if (!learn_edge(&gaps->each[k], runs, error))
            return false;
    return true;
}

void limen_gaps_free(limen_gaps *gaps)
{
    for (size_t k = 0; k < gaps->count; k++)
        limen_process_free(&gaps->each[k].process);
    limen_arena_free(&gaps->arena);
}
