/* The map z = L u from independent standard normals to correlated ones. */
#ifndef LIMEN_PROB_CORRELATION_H
#define LIMEN_PROB_CORRELATION_H

#include "base/arena.h"

enum {
    LIMEN_MAX_CORRELATED = 5000
}; /* variables in one group, whose factor is dense */

typedef struct limen_pair {
    size_t first, second;
    double pearson; /* between the variables */
    double normal;  /* between their standard normals */
} limen_pair;

/* Variables that correlations link, directly or through others. */
typedef struct limen_group {
    size_t size;
    size_t *members;
    double *factor; /* lower triangular, by rows, in the order of `members` */
    /* 0 for variables. For fields, how many normals each has, from its place in `members`. */
    size_t span;
} limen_group;

typedef struct limen_correlation {
    size_t group_count;
    limen_group *groups;
} limen_correlation;

/* `names` are for messages. If the coefficients cannot all hold, *blamed is the index of a pair
 * among those at fault. */
bool limen_correlation_factor(limen_correlation *correlation, size_t dimension,
                              const char *const *names, const limen_pair *pairs, size_t pair_count,
                              limen_arena *arena, size_t *blamed, limen_error *error);

/* In place: u to z, and a gradient in z to one in u. */
void limen_correlation_apply(const limen_correlation *correlation, double *u);
void limen_correlation_apply_transposed(const limen_correlation *correlation, double *gradient);

void limen_group_apply(const limen_group *group, double *u);

#endif
