#include "prob/joint.h"

#include "base/vector.h"
#include "prob/nataf.h"

#include <string.h>

static const limen_hermite_series *series_of(const limen_joint *joint, size_t variable,
                                             limen_hermite_series **known, limen_arena *scratch,
                                             limen_error *error)
{
    if (known[variable])
        return known[variable];
    limen_hermite_series *series = LIMEN_NEW(scratch, limen_hermite_series, 1);
    if (!series)
        return (void)limen_fail_memory(error), NULL;
    if (limen_hermite_series_make(series, &joint->marginals[variable]))
        return known[variable] = series;
    limen_error_set(error, LIMEN_INVALID,
                    "the distribution of %s is too extreme for a Pearson correlation to be worked "
                    "out; truncate it, or remove the pair",
                    joint->names[variable]);
    return NULL;
}

static bool solve_pair(const limen_joint *joint, limen_pair *pair, limen_hermite_series **known,
                       limen_arena *scratch, limen_error *error)
{
    pair->normal = 0.0;
    if (pair->pearson == 0.0)
        return true;
    const limen_hermite_series *a = series_of(joint, pair->first, known, scratch, error);
    const limen_hermite_series *b =
        a ? series_of(joint, pair->second, known, scratch, error) : NULL;
    if (!b)
        return false;
    /* Rounded inward, so that the figures given are accepted. */
    return limen_nataf_normal(a, b, pair->pearson, &pair->normal) ||
           limen_fail(error, LIMEN_INVALID,
                      "impossible correlation: the distributions of %s and %s admit only %g to %g, "
                      "not %g; choose a value in that range",
                      joint->names[pair->first], joint->names[pair->second],
                      ceil(1e6 * limen_nataf_pearson(a, b, -1.0) - 1e-4) / 1e6,
                      floor(1e6 * limen_nataf_pearson(a, b, 1.0) + 1e-4) / 1e6, pair->pearson);
}

static const limen_distribution *marginal_at(const limen_random_field *field, size_t layer)
{
    return &field->marginals[field->layers > 1 ? layer : 0];
}

/* One coefficient of the normals serves every cell, so it must give the same Pearson at each depth.
 */
static bool check_layers(const limen_joint *joint, const limen_pair *pair, limen_error *error)
{
    size_t variables = limen_joint_variables(joint);
    if (pair->first < variables || pair->pearson == 0.0)
        return true;
    const limen_random_field *a = joint->fields[pair->first - variables],
                             *b = joint->fields[pair->second - variables];
    for (size_t layer = 1; layer < a->layers || layer < b->layers; layer++) {
        limen_hermite_series first, second;
        if (marginal_at(a, layer)->moments.std == 0.0 ||
            marginal_at(b, layer)->moments.std == 0.0 ||
            !limen_hermite_series_make(&first, marginal_at(a, layer)) ||
            !limen_hermite_series_make(&second, marginal_at(b, layer)) ||
            fabs(limen_nataf_pearson(&first, &second, pair->normal) - pair->pearson) > 1e-3)
            return limen_fail(error, LIMEN_INVALID,
                              "the shape of the distribution of %s or %s changes with depth, so no "
                              "one correlation holds for them; give a cov that is the same at "
                              "every depth, or remove the pair",
                              a->name, b->name);
    }
    return true;
}

/* Groups are found among sources, and then point into u. */
static void spread_over_normals(limen_joint *joint)
{
    size_t variables = limen_joint_variables(joint);
    for (size_t g = 0; g < joint->correlation.group_count; g++) {
        limen_group *group = &joint->correlation.groups[g];
        for (size_t i = 0; i < group->size && group->members[i] >= variables; i++) {
            const limen_random_field *field = joint->fields[group->members[i] - variables];
            group->members[i] = field->first_normal;
            group->span = field->map->normals;
        }
    }
}

bool limen_joint_correlate(limen_joint *joint, limen_pair *pairs, size_t pair_count,
                           limen_arena *arena, size_t *blamed, limen_error *error)
{
    joint->pairs = pairs;
    joint->pair_count = pair_count;
    limen_arena scratch = {0};
    size_t sources = limen_joint_sources(joint);
    limen_hermite_series **known = LIMEN_NEW(&scratch, limen_hermite_series *, sources);
    bool ok = known || limen_fail_memory(error);
    *blamed = 0;
    for (size_t p = 0; ok && p < pair_count; p++) {
        *blamed = p;
        ok = solve_pair(joint, &pairs[p], known, &scratch, error) &&
             check_layers(joint, &pairs[p], error);
    }
    limen_arena_free(&scratch);
    if (!ok || !limen_correlation_factor(&joint->correlation, sources, joint->names, pairs,
                                         pair_count, arena, blamed, error))
        return false;
    spread_over_normals(joint);
    return true;
}

void limen_joint_to_physical(const limen_joint *joint, const double *z, double *x, double *slopes)
{
    size_t variables = limen_joint_variables(joint);
    for (size_t i = 0; i < variables; i++)
        x[i] =
            limen_distribution_to_physical(&joint->marginals[i], z[i], slopes ? &slopes[i] : NULL);
    memmove(x + variables, z + variables, joint->field_normals * sizeof *x);
    for (size_t i = variables; slopes && i < joint->dimension; i++)
        slopes[i] = 1.0;
}

void limen_joint_add_field(limen_joint *joint, limen_random_field *field)
{
    field->source = limen_joint_sources(joint);
    field->first_normal = joint->dimension;
    field->first_value = joint->field_values;
    joint->names[field->source] = field->name;
    joint->marginals[field->source] = field->marginals[0];
    joint->fields[joint->field_count++] = field;
    joint->dimension += field->map->normals;
    joint->field_normals += field->map->normals;
    joint->field_values += limen_random_field_room(field);
}

void limen_joint_importance(const limen_joint *joint, const double *by_z, double *importance)
{
    double length = limen_norm(by_z, joint->dimension);
    for (size_t i = 0; i < limen_joint_variables(joint); i++)
        importance[i] = (by_z[i] / length) * (by_z[i] / length);
    for (size_t f = 0; f < joint->field_count; f++) {
        const limen_random_field *field = joint->fields[f];
        double share = limen_norm(by_z + field->first_normal, field->map->normals) / length;
        importance[field->source] = share * share;
    }
}

size_t limen_joint_field_room(const limen_joint *joint)
{
    size_t most = 0;
    for (size_t f = 0; f < joint->field_count; f++)
        if (limen_random_field_scratch(joint->fields[f]) > most)
            most = limen_random_field_scratch(joint->fields[f]);
    return joint->field_values + most;
}

void limen_joint_realise(const limen_joint *joint, const double *x, double *room)
{
    for (size_t f = 0; f < joint->field_count; f++) {
        const limen_random_field *field = joint->fields[f];
        limen_random_field_realise(field, x + field->first_normal, room + joint->field_values,
                                   room + field->first_value);
    }
}

bool limen_joint_is_grainy(const limen_joint *joint)
{
    for (size_t f = 0; f < joint->field_count; f++)
        if (joint->fields[f]->map->generator->single_precision)
            return true;
    return false;
}
