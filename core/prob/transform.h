/* The joint distribution's map from u to x over columns of many points: the path that sampling
 * takes. Once made it is only read, so threads may share it. */
#ifndef LIMEN_PROB_TRANSFORM_H
#define LIMEN_PROB_TRANSFORM_H

#include "prob/joint.h"
#include "prob/kernels.h"

typedef struct limen_transform limen_transform;

/* Lives in the arena. NULL if memory ran out. */
limen_transform *limen_transform_create(const limen_joint *joint, limen_isa isa,
                                        limen_arena *arena);

/* In place, on the variables' padded columns: variable d of point i is columns[d * stride + i]. */
void limen_transform_apply(const limen_transform *transform, double *columns, size_t stride,
                           size_t count);

/* NULL where a closed form is as fast, or if memory ran out. */
const limen_quantile_table *limen_transform_table(const limen_distribution *marginal,
                                                  limen_arena *arena);

/* One padded column from z to x, with that table. */
void limen_transform_column(const limen_prob_kernels *kernels, const limen_distribution *marginal,
                            const limen_quantile_table *table, double *column, size_t count);

#endif
