#include "prob/transform.h"

struct limen_transform {
    const limen_joint *joint;
    const limen_prob_kernels *kernels;
    const limen_quantile_table **tables; /* NULL where a closed form is as fast */
};

static bool has_kernel(const limen_distribution *marginal)
{
    return !marginal->truncated &&
           (marginal->family == &limen_normal || marginal->family == &limen_lognormal);
}

const limen_quantile_table *limen_transform_table(const limen_distribution *marginal,
                                                  limen_arena *arena)
{
    limen_quantile_table *table =
        has_kernel(marginal) ? NULL : LIMEN_NEW(arena, limen_quantile_table, 1);
    if (table)
        limen_quantile_table_build(table, marginal);
    return table;
}

limen_transform *limen_transform_create(const limen_joint *joint, limen_isa isa, limen_arena *arena)
{
    size_t variables = limen_joint_variables(joint);
    limen_transform *transform = LIMEN_NEW(arena, limen_transform, 1);
    const limen_quantile_table **tables = LIMEN_NEW(arena, const limen_quantile_table *, variables);
    if (!transform || !tables)
        return NULL;
    *transform = (limen_transform){joint, LIMEN_PICK_KERNELS(limen_prob_kernels, isa), tables};
    for (size_t d = 0; d < variables; d++)
        tables[d] = limen_transform_table(&joint->marginals[d], arena);
    return arena->exhausted ? NULL : transform;
}

/* From the last row up, so that each row reads columns that still hold u. Zeros are skipped, which
 * makes a chain of neighbours as cheap as its pairs. */
static void correlate(const limen_transform *transform, const limen_group *group, double *columns,
                      size_t stride, size_t count)
{
    enum {
        TERMS = 32
    };
    double *terms[TERMS], weights[TERMS];
    for (size_t i = group->size; i-- > 1;) {
        const double *row = group->factor + i * group->size;
        double *z = terms[0] = columns + group->members[i] * stride;
        size_t held = 1;
        weights[0] = row[i];
        for (size_t j = 0; j < i; j++) {
            if (row[j] != 0.0) {
                terms[held] = columns + group->members[j] * stride;
                weights[held++] = row[j];
            }
            if (held == TERMS || j + 1 == i) {
                transform->kernels->combine(z, terms, weights, held, count);
                weights[0] = 1.0;
                held = 1;
            }
        }
    }
}

void limen_transform_apply(const limen_transform *transform, double *columns, size_t stride,
                           size_t count)
{
    const limen_joint *joint = transform->joint;
    for (size_t g = 0; g < joint->correlation.group_count; g++)
        if (joint->correlation.groups[g].span == 0)
            correlate(transform, &joint->correlation.groups[g], columns, stride, count);
    for (size_t d = 0; d < limen_joint_variables(joint); d++)
        limen_transform_column(transform->kernels, &joint->marginals[d], transform->tables[d],
                               columns + d * stride, count);
}

void limen_transform_column(const limen_prob_kernels *kernels, const limen_distribution *marginal,
                            const limen_quantile_table *table, double *column, size_t count)
{
    if (table)
        kernels->tabulated(table, column, count);
    else if (marginal->family == &limen_lognormal)
        kernels->exponential(&marginal->parameters, column, count);
    else
        kernels->affine(&marginal->parameters, column, count);
}
