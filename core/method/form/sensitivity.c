/* Hohenbichler and Rackwitz (1986): a parameter moves beta by the shift that it gives the design
 * point's x along the normal. With Pearson's coefficients held, it also moves those of the normals.
 */
#include "method/form/sensitivity.h"

#include "prob/nataf.h"

#include <string.h>

/* In standard deviations. */
static const double STEP = 1e-4;

typedef struct {
    const limen_joint *joint;
    limen_hermite_series *series; /* of the variables that are in a pair */
    bool *paired;
    double *pair_slopes; /* of each pair's normal coefficient, for the parameter in hand */
} coupling;

static bool is_plain_normal(const limen_distribution *marginal)
{
    return marginal->family == &limen_normal && !marginal->truncated;
}

static bool prepare(coupling *links, const limen_joint *joint, limen_arena *arena)
{
    size_t n = joint->pair_count > 0 ? limen_joint_variables(joint) : 0;
    *links = (coupling){joint, LIMEN_NEW(arena, limen_hermite_series, n),
                        LIMEN_NEW(arena, bool, limen_joint_sources(joint)),
                        LIMEN_NEW(arena, double, joint->pair_count)};
    for (size_t p = 0; !arena->exhausted && p < joint->pair_count; p++)
        if (joint->pairs[p].normal != 0.0 && fabs(joint->pairs[p].normal) < 1.0)
            links->paired[joint->pairs[p].first] = links->paired[joint->pairs[p].second] = true;
    for (size_t i = 0; !arena->exhausted && i < n; i++)
        if (links->paired[i])
            limen_hermite_series_make(&links->series[i], &joint->marginals[i]);
    return !arena->exhausted;
}

/* False if the variable's pairs do not move. */
static bool find_pair_slopes(coupling *links, size_t variable, const limen_distribution varied[2],
                             double span)
{
    const limen_joint *joint = links->joint;
    limen_hermite_series series[2];
    if (!links->paired[variable] || is_plain_normal(&joint->marginals[variable]) ||
        !limen_hermite_series_make(&series[0], &varied[0]) ||
        !limen_hermite_series_make(&series[1], &varied[1]))
        return false;
    for (size_t p = 0; p < joint->pair_count; p++) {
        const limen_pair *pair = &joint->pairs[p];
        links->pair_slopes[p] = 0.0;
        if ((pair->first != variable && pair->second != variable) || pair->normal == 0.0 ||
            fabs(pair->normal) >= 1.0)
            continue;
        const limen_hermite_series *own = &links->series[variable],
                                   *other = &links->series[pair->first + pair->second - variable];
        double by_parameter = (limen_nataf_pearson(&series[1], other, pair->normal) -
                               limen_nataf_pearson(&series[0], other, pair->normal)) /
                              span;
        double by_normal = (limen_nataf_pearson(own, other, pair->normal + STEP) -
                            limen_nataf_pearson(own, other, pair->normal - STEP)) /
                           (2.0 * STEP);
        links->pair_slopes[p] = -by_parameter / by_normal;
    }
    return true;
}

static double derivative(const coupling *links, bool pairs_move, const limen_design_point *point,
                         size_t variable, double z, const limen_distribution varied[2], double span)
{
    const limen_joint *joint = links->joint;
    double slope = 0.0, sum = 0.0;
    limen_distribution_to_physical(&joint->marginals[variable], z, &slope);
    if (point->by_z[variable] != 0.0)
        sum = point->by_z[variable] / slope *
              (limen_distribution_to_physical(&varied[1], z, NULL) -
               limen_distribution_to_physical(&varied[0], z, NULL)) /
              span;
    for (size_t p = 0; pairs_move && p < joint->pair_count; p++)
        sum -= point->beta * point->by_z[joint->pairs[p].first] *
               point->by_z[joint->pairs[p].second] * links->pair_slopes[p];
    return sum + 0.0;
}

/* Until its last use, each point's array of partial factors holds its z. */
static void differentiate(coupling *links, limen_findings *findings, size_t modes, size_t variable,
                          bool by_std)
{
    const limen_distribution *marginal = &links->joint->marginals[variable];
    double step = STEP * marginal->family->moments(&marginal->parameters).std;
    limen_distribution varied[2];
    bool possible =
        limen_distribution_vary(&varied[0], marginal, by_std ? 0.0 : -step, by_std ? -step : 0.0) &&
        limen_distribution_vary(&varied[1], marginal, by_std ? 0.0 : step, by_std ? step : 0.0);
    bool pairs_move = possible && find_pair_slopes(links, variable, varied, 2.0 * step);
    for (size_t m = 0; m < modes; m++) {
        limen_design_point *point = findings->modes[m].design_point;
        if (point)
            (by_std ? point->by_std : point->by_mean)[variable] =
                possible ? derivative(links, pairs_move, point, variable,
                                      point->partial_factors[variable], varied, 2.0 * step)
                         : NAN;
    }
}

/* As codes write them: a resistance is divided by its factor, and a load multiplied. */
static double partial_factor(const limen_distribution *marginal, double x, double by_z)
{
    double ratio = x / marginal->nominal;
    if (!(ratio > 0.0) || isinf(ratio) || by_z == 0.0)
        return NAN;
    return (by_z > 0.0) == (x > 0.0) ? 1.0 / ratio : ratio;
}

bool limen_add_sensitivities(const limen_task *task, limen_findings *findings, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    const limen_joint *joint = &chain->joint;
    size_t n = joint->dimension, modes = chain->limit_state_count, found = 0;
    for (size_t m = 0; m < modes; m++) {
        limen_design_point *point = findings->modes[m].design_point;
        if (!point)
            continue;
        if ((point->by_mean = LIMEN_NEW(task->arena, double, 3 * n)) == NULL)
            return limen_fail_memory(error);
        point->by_std = point->by_mean + n;
        point->partial_factors = memcpy(point->by_std + n, point->u, n * sizeof(double));
        limen_correlation_apply(&joint->correlation, point->partial_factors);
        found++;
    }
    limen_arena scratch = {0};
    coupling links;
    bool ok = found == 0 || prepare(&links, joint, &scratch) || limen_fail_memory(error);
    for (size_t i = 0; ok && found > 0 && i < limen_joint_variables(joint); i++) {
        differentiate(&links, findings, modes, i, false);
        differentiate(&links, findings, modes, i, true);
        for (size_t m = 0; m < modes; m++) {
            limen_design_point *point = findings->modes[m].design_point;
            if (point)
                point->partial_factors[i] =
                    partial_factor(&joint->marginals[i], point->x[i], point->by_z[i]);
        }
    }
    for (size_t m = 0; m < modes; m++) {
        limen_design_point *point = findings->modes[m].design_point;
        for (size_t i = limen_joint_variables(joint); point && i < limen_joint_sources(joint); i++)
            point->by_mean[i] = point->by_std[i] = point->partial_factors[i] = NAN;
    }
    limen_arena_free(&scratch);
    return ok;
}
