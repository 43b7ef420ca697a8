/* A map that is held as a matrix, with a column of cells for each normal. */
#ifndef LIMEN_PROB_FIELD_DENSE_H
#define LIMEN_PROB_FIELD_DENSE_H

#include "prob/field/generator.h"
#include "prob/kernels.h"

typedef struct limen_dense_map {
    const limen_prob_kernels *kernels;
    size_t stride; /* from column to column */
    bool triangular;
    double *columns;
} limen_dense_map;

/* Gives a map whose `normals` is set a matrix of zeros as its state. NULL if memory ran out. */
limen_dense_map *limen_dense_map_create(limen_field_map *map, limen_isa isa, limen_arena *arena);

void limen_dense_map_apply(const limen_field_map *map, const double *normals, double *scratch,
                           double *cells);
void limen_dense_map_pull_back(const limen_field_map *map, const double *by_cell, double *scratch,
                               double *by_normal);

/* A smooth field's covariance is singular to rounding, so this share of the variance is added as
 * white noise before it is factored. */
#define LIMEN_NUGGET 1e-10

#endif
