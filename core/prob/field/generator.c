#include "prob/field/generator.h"

#include "base/text.h"

#include <math.h>

/* Up to here a Cholesky factor is about as fast as the FFT, and needs far fewer normals. */
enum {
    MOST_CELLS_FACTORED_BY_DEFAULT = 1500
};

static const limen_field_generator *const generators[] = {
    &limen_generator_las, &limen_generator_cholesky, &limen_generator_kl, &limen_generator_fft};

const limen_field_generator *limen_field_generator_find(const char *name, limen_error *error)
{
    for (size_t i = 0; i < LIMEN_COUNT(generators); i++)
        if (limen_same_word(name, generators[i]->name))
            return generators[i];
    limen_error_set(error, LIMEN_INVALID, "unknown generator \"%.80s\"", name);
    for (size_t i = 0; i < LIMEN_COUNT(generators); i++)
        limen_error_append(error, "%s%s", i ? ", " : "; choose from ", generators[i]->name);
    return NULL;
}

static bool build_with(const limen_field_generator *generator, limen_field_map *map, limen_isa isa,
                       limen_arena *arena, limen_error *error)
{
    map->generator = generator;
    map->scratch = 0;
    map->variance_kept = 1.0;
    map->covariance_error = NAN;
    return generator->build(map, isa, arena, error);
}

/* The default is always an exact generator, so the choice cannot move pf. */
bool limen_field_map_build(limen_field_map *map, limen_isa isa, limen_arena *arena,
                           limen_error *error)
{
    size_t cells = limen_box_count(map->grid.cells);
    if (map->generator)
        return build_with(map->generator, map, isa, arena, error);
    if (cells > MOST_CELLS_FACTORED_BY_DEFAULT) {
        bool built = build_with(&limen_generator_fft, map, isa, arena, error);
        if (cells > LIMEN_MAX_CHOLESKY_CELLS ||
            (built && map->covariance_error <= LIMEN_NOTABLE_COVARIANCE_ERROR))
            return built;
    }
    return build_with(&limen_generator_cholesky, map, isa, arena, error);
}
