/* Streams of standard normal points. Point i of a stream depends on the seed, the stream's number,
 * i and nothing else, so any thread or machine can draw any part of it. */
#ifndef LIMEN_PROB_RANDOM_H
#define LIMEN_PROB_RANDOM_H

#include "prob/kernels.h"

typedef struct limen_random {
    uint64_t seed;
    const limen_prob_kernels *kernels;
    limen_ziggurat ziggurat;
    /* Gives each point a generator of its own, and so other values. Set it for points so long that
     * few are drawn at once. */
    bool by_point;
} limen_random;

void limen_random_init(limen_random *random, uint64_t seed, limen_isa isa);

/* Writes coordinate d of point first + i to columns[d * stride + i], for i below `count`. Fastest
 * on whole blocks of LIMEN_BLOCK points. */
void limen_random_normals(const limen_random *random, uint64_t stream, uint64_t first, size_t count,
                          size_t dimension, double *columns, size_t stride);

#endif
