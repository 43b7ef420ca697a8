/* A random field: the cell averages of a Gaussian field, each put through a marginal distribution.
 * Its values are its cells, and after them their mean, least and most. */
#ifndef LIMEN_PROB_FIELD_FIELD_H
#define LIMEN_PROB_FIELD_FIELD_H

#include "prob/field/generator.h"
#include "prob/kernels.h"

enum {
    LIMEN_FIELD_MEAN,
    LIMEN_FIELD_LEAST,
    LIMEN_FIELD_MOST,
    LIMEN_FIELD_SUMMARIES
};

typedef struct limen_random_field {
    const char *name;
    const char *unit; /* may be NULL */
    limen_grid grid;
    size_t cells;
    const limen_field_map *map; /* NULL if it has no spread; alike fields share one */
    size_t layers;              /* 1, or one for each depth */
    limen_distribution *marginals;

    const limen_prob_kernels *kernels;
    const limen_quantile_table **tables; /* by layer; may be NULL, as may each */

    /* In a joint distribution: its place among the sources, in u, and among the fields' values. */
    size_t source, first_normal, first_value;
} limen_random_field;

/* Of the middle of a layer of cells. */
static inline double limen_grid_depth(const limen_grid *grid, size_t layer)
{
    return ((double)layer + 0.5) * limen_grid_step(grid, grid->axes - 1);
}

/* Once its marginals are final. False if memory ran out. */
bool limen_random_field_prepare(limen_random_field *field, limen_isa isa, limen_arena *arena);

/* With room for the padding that generators write. */
static inline size_t limen_random_field_room(const limen_random_field *field)
{
    return limen_padded(field->cells + LIMEN_FIELD_SUMMARIES);
}

/* How many doubles the two functions below work in. */
size_t limen_random_field_scratch(const limen_random_field *field);

void limen_random_field_realise(const limen_random_field *field, const double *normals,
                                double *scratch, double *values);

/* A gradient by value, which it spoils, to one by normal. */
void limen_random_field_pull_back(const limen_random_field *field, const double *normals,
                                  double *by_value, double *scratch, double *by_normal);

/* One value of the field whose cells are at their means, or medians where they have none. */
double limen_random_field_at_means(const limen_random_field *field, size_t value);

#endif
