/* A Gaussian field of unit variance on a regular grid, and the covariance of its cell averages. */
#ifndef LIMEN_PROB_FIELD_COVARIANCE_H
#define LIMEN_PROB_FIELD_COVARIANCE_H

#include "base/arena.h"

enum {
    LIMEN_AXES = 3
};

typedef enum limen_decay {
    LIMEN_DECAY_MARKOV,
    LIMEN_DECAY_MARKOV_SEPARABLE,
    LIMEN_DECAY_GAUSSIAN
} limen_decay;

/* As a study spells them; ends in NULL. */
extern const char *const limen_decay_names[];

/* Cells run with x fastest. The last axis is depth; those after it have one cell. */
typedef struct limen_grid {
    size_t axes;
    size_t cells[LIMEN_AXES];
    double size[LIMEN_AXES];
    double theta[LIMEN_AXES]; /* the scale of fluctuation */
    limen_decay decay;
} limen_grid;

static inline size_t limen_box_count(const size_t counts[LIMEN_AXES])
{
    return counts[0] * counts[1] * counts[2];
}

static inline double limen_grid_step(const limen_grid *grid, size_t axis)
{
    return grid->size[axis] / (double)grid->cells[axis];
}

/* The covariance is a weighted sum of terms, each a product of one factor for each axis. */
size_t limen_covariance_terms(const limen_grid *grid);
double limen_covariance_weight(const limen_grid *grid, size_t term);

/* Between cells from 0 to `count` - 1 apart. Returns how many come before the rest are zero. */
size_t limen_covariance_factors(const limen_grid *grid, size_t term, size_t axis, size_t count,
                                double *factors);

/* The covariance at every lag below `lags`, x fastest, to about 1e-10. NULL if memory ran out. */
double *limen_covariance_table(const limen_grid *grid, const size_t lags[LIMEN_AXES],
                               limen_arena *arena);

/* Of one cell's average. */
double limen_cell_variance(const limen_grid *grid);

#endif
