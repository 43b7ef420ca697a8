/* A grid's covariance in the orthonormal basis of products of cos(pi a (i + 1/2) / n). It is nearly
 * diagonal there, and waves that differ in the parity of any a are uncorrelated. */
#ifndef LIMEN_PROB_FIELD_COSINES_H
#define LIMEN_PROB_FIELD_COSINES_H

#include "prob/field/covariance.h"

typedef struct limen_wave {
    uint32_t numbers[LIMEN_AXES];
    double variance;
} limen_wave;

typedef struct limen_cosines limen_cosines;

/* For wave numbers below `most`. Lives in the arena; NULL if memory ran out. */
limen_cosines *limen_cosines_create(const limen_grid *grid, size_t most, limen_arena *arena);

/* All its waves, from the one of most variance. NULL if memory ran out. */
limen_wave *limen_cosines_rank(const limen_cosines *self, size_t *count, limen_arena *arena);

/* Adds the covariances of waves of one parity to the lower triangle of a matrix by columns. */
void limen_cosines_project(const limen_cosines *self, const limen_wave *waves, size_t count,
                           double *matrix);

/* The cells of a sum of waves. */
void limen_cosines_sum(const limen_cosines *self, const limen_wave *waves, const double *weights,
                       size_t count, double *cells);

#endif
