#include "prob/field/field.h"

#include "prob/transform.h"

#include <string.h>

enum {
    CHUNK = 256,
    MOST_TABLES = 1024
};

bool limen_random_field_prepare(limen_random_field *field, limen_isa isa, limen_arena *arena)
{
    field->kernels = LIMEN_PICK_KERNELS(limen_prob_kernels, isa);
    if (!field->map || field->layers > MOST_TABLES)
        return true;
    field->tables = LIMEN_NEW(arena, const limen_quantile_table *, field->layers);
    for (size_t layer = 0; field->tables && layer < field->layers; layer++)
        if (!limen_distribution_is_constant(&field->marginals[layer]))
            field->tables[layer] = limen_transform_table(&field->marginals[layer], arena);
    return !arena->exhausted;
}

size_t limen_random_field_scratch(const limen_random_field *field)
{
    return field->map ? field->map->scratch + limen_random_field_room(field) : 0;
}

static double to_physical(const limen_distribution *marginal, double z, double *slope)
{
    *slope = 0.0;
    return limen_distribution_is_constant(marginal)
               ? marginal->moments.mean
               : limen_distribution_to_physical(marginal, z, slope);
}

/* Through a buffer, since the kernels would run on into the next layer. */
static void transform_layer(const limen_random_field *field, size_t layer, double *cells,
                            size_t count)
{
    const limen_distribution *marginal = &field->marginals[layer];
    double chunk[CHUNK], slope = 0.0;
    if (!field->tables || limen_distribution_is_constant(marginal)) {
        for (size_t i = 0; i < count; i++)
            cells[i] = to_physical(marginal, cells[i], &slope);
        return;
    }
    for (size_t first = 0; first < count; first += CHUNK) {
        size_t taken = count - first < CHUNK ? count - first : CHUNK;
        memset(chunk + limen_padded(taken) - LIMEN_LANES, 0, LIMEN_LANES * sizeof *chunk);
        memcpy(chunk, cells + first, taken * sizeof *chunk);
        limen_transform_column(field->kernels, marginal, field->tables[layer], chunk, taken);
        memcpy(cells + first, chunk, taken * sizeof *chunk);
    }
}

static void summarise(const double *cells, size_t count, double *summaries)
{
    double sum = 0.0, least = cells[0], most = cells[0];
    for (size_t i = 0; i < count; i++) {
        sum += cells[i];
        least = cells[i] < least ? cells[i] : least;
        most = cells[i] > most ? cells[i] : most;
    }
    summaries[LIMEN_FIELD_MEAN] = sum / (double)count;
    summaries[LIMEN_FIELD_LEAST] = least;
    summaries[LIMEN_FIELD_MOST] = most;
}

void limen_random_field_realise(const limen_random_field *field, const double *normals,
                                double *scratch, double *values)
{
    size_t count = field->cells / field->layers;
    if (field->map)
        field->map->generator->apply(field->map, normals, scratch, values);
    for (size_t layer = 0; layer < field->layers; layer++)
        transform_layer(field, layer, values + layer * count, count);
    summarise(values, field->cells, values + field->cells);
}

void limen_random_field_pull_back(const limen_random_field *field, const double *normals,
                                  double *by_value, double *scratch, double *by_normal)
{
    const limen_field_map *map = field->map;
    const double *by_summary = by_value + field->cells;
    double *slopes = scratch + map->scratch, least = INFINITY, most = -INFINITY;
    size_t count = field->cells / field->layers, lowest = 0, highest = 0;
    map->generator->apply(map, normals, scratch, slopes);
    for (size_t i = 0; i < field->cells; i++) {
        double x = to_physical(&field->marginals[i / count], slopes[i], &slopes[i]);
        lowest = x < least ? i : lowest;
        highest = x > most ? i : highest;
        least = fmin(least, x);
        most = fmax(most, x);
    }
    by_value[lowest] += by_summary[LIMEN_FIELD_LEAST];
    by_value[highest] += by_summary[LIMEN_FIELD_MOST];
    for (size_t i = 0; i < field->cells; i++)
        by_value[i] =
            (by_value[i] + by_summary[LIMEN_FIELD_MEAN] / (double)field->cells) * slopes[i];
    map->generator->pull_back(map, by_value, scratch, by_normal);
}

static double centre_of(const limen_distribution *marginal)
{
    return isfinite(marginal->moments.mean) ? marginal->moments.mean
                                            : limen_distribution_fractile(marginal, 0.5);
}

double limen_random_field_at_means(const limen_random_field *field, size_t value)
{
    if (value < field->cells)
        return centre_of(&field->marginals[value / (field->cells / field->layers)]);
    size_t summary = value - field->cells;
    double found = centre_of(field->marginals);
    for (size_t layer = 1; layer < field->layers; layer++) {
        double own = centre_of(&field->marginals[layer]);
        found = summary == LIMEN_FIELD_MEAN    ? found + own
                : summary == LIMEN_FIELD_LEAST ? fmin(found, own)
                                               : fmax(found, own);
    }
    return summary == LIMEN_FIELD_MEAN ? found / (double)field->layers : found;
}
