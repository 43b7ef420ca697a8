/* Linear maps from independent standard normals to the cell averages of a Gaussian field. A new
 * generator is a file here and a row in generator.c. */
#ifndef LIMEN_PROB_FIELD_GENERATOR_H
#define LIMEN_PROB_FIELD_GENERATOR_H

#include "base/cpu.h"
#include "prob/field/covariance.h"

enum {
    LIMEN_MAX_CELLS = 4200000,
    LIMEN_MAX_CHOLESKY_CELLS = 5000
};

/* The same normals give the same cells, to the bit. Once built it is only read. */
typedef struct limen_field_map {
    const struct limen_field_generator *generator; /* NULL leaves the choice to the size */
    limen_grid grid;
    /* Where a series is cut: after so many terms or, if that is 0, at this share of the variance.
     */
    size_t terms;
    double variance_wanted;

    size_t normals;
    size_t scratch;          /* how many doubles it works in */
    double variance_kept;    /* of the cells', on average */
    double covariance_error; /* the worst, over the cells' variance; NaN if there is no measure */
    const void *state;
} limen_field_map;

typedef struct limen_field_generator {
    const char *name;
    bool single_precision;
    bool (*build)(limen_field_map *map, limen_isa isa, limen_arena *arena, limen_error *error);
    /* `cells` is padded as base/cpu.h says. */
    void (*apply)(const limen_field_map *map, const double *normals, double *scratch,
                  double *cells);
    /* The transpose: a gradient by cell to one by normal. */
    void (*pull_back)(const limen_field_map *map, const double *by_cell, double *scratch,
                      double *by_normal);
} limen_field_generator;

extern const limen_field_generator limen_generator_las, limen_generator_cholesky,
    limen_generator_kl, limen_generator_fft;

const limen_field_generator *limen_field_generator_find(const char *name, limen_error *error);

/* From its first four members. What it makes lives in the arena. */
bool limen_field_map_build(limen_field_map *map, limen_isa isa, limen_arena *arena,
                           limen_error *error);

/* Above this error in the covariance, a map does not count as exact. */
#define LIMEN_NOTABLE_COVARIANCE_ERROR 1e-3

#endif
