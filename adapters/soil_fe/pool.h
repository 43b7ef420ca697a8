/* The memory of one point, kept for the next: fresh pages would cost an elastic analysis more than
 * its arithmetic does. Zeroed, it is empty. */
#ifndef SOIL_FE_POOL_H
#define SOIL_FE_POOL_H

#include <stddef.h>

typedef struct {
    struct soil_pool_block *first, *last_taken;
} soil_pool;

/* Zeroed, or NULL if memory ran out. It lasts until the pool is rewound or released. */
void *soil_pool_take(soil_pool *pool, size_t count, size_t size);
#define SOIL_TAKE(pool, type, count) ((type *)soil_pool_take(pool, count, sizeof(type)))

void soil_pool_rewind(soil_pool *pool);
void soil_pool_release(soil_pool *pool);

#endif
