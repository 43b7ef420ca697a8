#include "soil_fe/pool.h"

#include <stdlib.h>
#include <string.h>

struct soil_pool_block {
    struct soil_pool_block *next;
    size_t bytes;
    max_align_t data[];
};

void *soil_pool_take(soil_pool *pool, size_t count, size_t size)
{
    struct soil_pool_block **link = pool->last_taken ? &pool->last_taken->next : &pool->first;
    size_t bytes = count * size;
    if (!*link || (*link)->bytes < bytes) {
        struct soil_pool_block *larger = malloc(sizeof *larger + bytes);
        if (!larger)
            return NULL;
        larger->next = *link ? (*link)->next : NULL;
        larger->bytes = bytes;
        free(*link);
        *link = larger;
    }
    pool->last_taken = *link;
    return memset(pool->last_taken->data, 0, bytes);
}

void soil_pool_rewind(soil_pool *pool)
{
    pool->last_taken = NULL;
}

void soil_pool_release(soil_pool *pool)
{
    for (struct soil_pool_block *block; (block = pool->first) != NULL; free(block))
        pool->first = block->next;
    pool->last_taken = NULL;
}
