#include "prob/random.h"

#include <Random123/philox.h>
#include <string.h>

void limen_random_init(limen_random *random, uint64_t seed, limen_isa isa)
{
    random->seed = seed;
    random->by_point = false;
    random->kernels = LIMEN_PICK_KERNELS(limen_prob_kernels, isa);
    limen_ziggurat_init(&random->ziggurat);
}

/* Philox (Salmon et al. 2011) is too slow to make every value, so it keys cheap generators. */
static void key_generator(limen_generator *generator, uint64_t seed, uint64_t stream,
                          uint64_t block)
{
    philox4x64_key_t key = {{seed, stream}};
    for (uint64_t lane = 0; lane <= LIMEN_LANES; lane++) {
        philox4x64_ctr_t counter = {{block, lane, 0, 0}};
        philox4x64_ctr_t state = philox4x64(counter, key);
        for (size_t word = 0; word < 4; word++)
            *(lane < LIMEN_LANES ? &generator->lanes[word][lane] : &generator->spare[word]) =
                state.v[word];
    }
}

static void draw_point(const limen_random *random, uint64_t stream, uint64_t point,
                       size_t dimension, double *values, size_t stride)
{
    limen_generator generator;
    key_generator(&generator, random->seed, stream, point);
    for (size_t first = 0; first < dimension; first += LIMEN_BLOCK) {
        double whole[LIMEN_BLOCK];
        random->kernels->normals(&random->ziggurat, &generator, whole);
        for (size_t i = 0; i < LIMEN_BLOCK && first + i < dimension; i++)
            values[(first + i) * stride] = whole[i];
    }
}

void limen_random_normals(const limen_random *random, uint64_t stream, uint64_t first, size_t count,
                          size_t dimension, double *columns, size_t stride)
{
    for (size_t i = 0; random->by_point && i < count; i++)
        draw_point(random, stream, first + i, dimension, columns + i, stride);
    for (size_t done = 0; !random->by_point && done < count;) {
        size_t skipped = (first + done) % LIMEN_BLOCK;
        size_t taken = count - done < LIMEN_BLOCK - skipped ? count - done : LIMEN_BLOCK - skipped;
        limen_generator generator;
        key_generator(&generator, random->seed, stream, (first + done) / LIMEN_BLOCK);
        for (size_t d = 0; d < dimension; d++) {
            double *column = columns + d * stride + done, whole[LIMEN_BLOCK];
            random->kernels->normals(&random->ziggurat, &generator,
                                     taken == LIMEN_BLOCK ? column : whole);
            if (taken < LIMEN_BLOCK)
                memcpy(column, whole + skipped, taken * sizeof *column);
        }
        done += taken;
    }
}
