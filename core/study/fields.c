/* The key `fields`: each one's grid, correlation and generator. */
#include "study/builder.h"

static const char *const own_keys[] = {"dist",  "unit",          "description", "cells",
                                       "size",  "correlation",   "theta",       "generator",
                                       "terms", "variance_kept", NULL};

static const double DEFAULT_VARIANCE_KEPT = 0.99, LEAST_VARIANCE_WITHOUT_WARNING = 0.95;

/* A cell whose average keeps less of the point variance than this hides most of the field. */
static const double COARSE_CELL = 0.2;

/* Local average subdivision is usually off by about half of this. */
static const double POOR_SUBDIVISION = 0.15;

/* Of a cell's length over theta. */
static const double LEAST_RATIO = 1e-15, LARGEST_RATIO = 1e6;

static const cJSON *require(limen_builder *builder, const cJSON *item, const char *key,
                            const char *example)
{
    const cJSON *member = limen_json_member(item, key);
    if (!member)
        (void)limen_builder_fail(builder, item, "\"%s\" is missing; give %s", key, example);
    return member;
}

static size_t entries_of(const cJSON *item)
{
    return cJSON_IsArray(item) ? limen_json_size(item) : 1;
}

static const cJSON *entry_of(const cJSON *item, size_t axis)
{
    return cJSON_IsArray(item) ? cJSON_GetArrayItem(item, (int)axis) : item;
}

static bool read_cells(limen_builder *builder, const cJSON *item, limen_grid *grid)
{
    double total = 1.0;
    grid->axes = entries_of(item);
    if (grid->axes == 0 || grid->axes > LIMEN_AXES)
        return limen_builder_fail(builder, item, "give one, two or three counts, as in [60, 20]");
    for (size_t axis = 0; axis < grid->axes; axis++) {
        uint64_t count = 0;
        if (!limen_read_count(builder, entry_of(item, axis), 1, LIMEN_MAX_CELLS, &count))
            return false;
        grid->cells[axis] = (size_t)count;
        total *= (double)count;
    }
    return total <= LIMEN_MAX_CELLS ||
           limen_builder_fail(builder, item,
                              "that is %.0f cells, and the limit is %d; use a coarser grid", total,
                              LIMEN_MAX_CELLS);
}

static bool read_lengths(limen_builder *builder, const cJSON *item, size_t axes, bool one_for_all,
                         double *lengths)
{
    if (entries_of(item) != axes && !(one_for_all && !cJSON_IsArray(item)))
        return limen_builder_fail(builder, item,
                                  "\"cells\" gives %zu ax%ss, so give %sa length for each", axes,
                                  axes == 1 ? "i" : "e", one_for_all ? "one number, or " : "");
    for (size_t axis = 0; axis < axes; axis++) {
        if (!limen_read_number(builder, entry_of(item, axis), &lengths[axis]))
            return false;
        if (!(lengths[axis] > 0.0))
            return limen_builder_fail(builder, entry_of(item, axis),
                                      "this must be a positive length, not %g", lengths[axis]);
    }
    return true;
}

static bool read_grid(limen_builder *builder, const cJSON *item, limen_grid *grid)
{
    *grid = (limen_grid){.cells = {1, 1, 1}, .size = {1.0, 1.0, 1.0}, .theta = {1.0, 1.0, 1.0}};
    const cJSON *cells = require(builder, item, "cells", "the count along each axis, as [60, 20]");
    const cJSON *size =
        cells ? require(builder, item, "size", "the length of each axis, as [30, 10]") : NULL;
    const cJSON *theta =
        size ? require(builder, item, "theta", "the scale of fluctuation, in the unit of size")
             : NULL;
    size_t decay = LIMEN_DECAY_MARKOV;
    if (!theta || !read_cells(builder, cells, grid) ||
        !read_lengths(builder, size, grid->axes, false, grid->size) ||
        !read_lengths(builder, theta, grid->axes, true, grid->theta) ||
        !limen_document_word(builder->document, limen_json_member(item, "correlation"),
                             limen_decay_names, &decay, builder->error))
        return false;
    grid->decay = (limen_decay)decay;
    for (size_t axis = 0; axis < grid->axes; axis++) {
        double step = limen_grid_step(grid, axis), ratio = step / grid->theta[axis];
        if (!(ratio >= LEAST_RATIO && ratio <= LARGEST_RATIO))
            return limen_builder_fail(
                builder, theta,
                "%g is out of all proportion to cells of length %g; check the units",
                grid->theta[axis], step);
    }
    return true;
}

static bool read_generator(limen_builder *builder, const cJSON *item, limen_field_map *map)
{
    const cJSON *generator = limen_json_member(item, "generator"),
                *terms = limen_json_member(item, "terms"),
                *kept = limen_json_member(item, "variance_kept");
    const char *name = NULL;
    uint64_t count = 0;
    map->variance_wanted = DEFAULT_VARIANCE_KEPT;
    if (!limen_document_text(builder->document, generator, &name, builder->error))
        return false;
    if (name && (map->generator = limen_field_generator_find(name, builder->error)) == NULL)
        return limen_builder_locate(builder, generator);
    if ((terms || kept) && map->generator != &limen_generator_kl)
        return limen_builder_fail(
            builder, terms ? terms : kept,
            "only a series is cut short; add \"generator\": \"kl\", or remove this");
    if (terms && kept)
        return limen_builder_fail(builder, kept, "give terms or variance_kept, not both");
    if (!limen_read_count(builder, terms, 1, limen_box_count(map->grid.cells), &count) ||
        !limen_read_number(builder, kept, &map->variance_wanted))
        return false;
    map->terms = (size_t)count;
    return (map->variance_wanted > 0.0 && map->variance_wanted <= 1.0) ||
           limen_builder_fail(builder, kept,
                              "this must be above 0 and at most 1, not %g; write 95%% as 0.95",
                              map->variance_wanted);
}

static bool is_same_grid(const limen_grid *a, const limen_grid *b)
{
    bool same = a->axes == b->axes && a->decay == b->decay;
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        same &= a->cells[axis] == b->cells[axis] &&
                fabs(a->size[axis] / b->size[axis] - 1.0) < 1e-14 &&
                fabs(a->theta[axis] / b->theta[axis] - 1.0) < 1e-14;
    return same;
}

/* `requests` are those of this field and the ones before it, as they were before being built. */
static const limen_field_map *find_map(limen_builder *builder, const cJSON *item,
                                       const limen_field_map *requests, size_t index)
{
    limen_study *study = builder->study;
    const limen_field_map *wanted = &requests[index];
    for (size_t f = 0; f < index; f++)
        if (study->fields[f].map && is_same_grid(&requests[f].grid, &wanted->grid) &&
            requests[f].generator == wanted->generator && requests[f].terms == wanted->terms &&
            requests[f].variance_wanted == wanted->variance_wanted)
            return study->fields[f].map;
    limen_field_map *map = LIMEN_NEW(&study->arena, limen_field_map, 1);
    if (!map)
        return (void)limen_fail_memory(builder->error), NULL;
    *map = *wanted;
    if (limen_field_map_build(map, study->chain.isa, &study->arena, builder->error))
        return map;
    const cJSON *generator = limen_json_member(item, "generator");
    return (void)limen_builder_locate(builder, generator ? generator : item), NULL;
}

static void warn_of_losses(limen_context *context, const limen_random_field *field)
{
    const limen_field_map *map = field->map;
    double cell_variance = limen_cell_variance(&field->grid);
    if (map->variance_kept < LEAST_VARIANCE_WITHOUT_WARNING)
        limen_warn(
            context,
            "the %zu term%s of field %s keep%s %.1f%% of its variance, so pf may be well off, "
            "above all where small weak zones matter; keep more, or check with another generator",
            map->normals, limen_plural(map->normals), field->name, map->normals == 1 ? "s" : "",
            100.0 * map->variance_kept);
    if (map->generator == &limen_generator_las && map->covariance_error > POOR_SUBDIVISION)
        limen_warn(context,
                   "las puts some covariances of field %s off by %.0f%% of the variance, since the "
                   "grid spans "
                   "many times theta; fft is exact",
                   field->name, 100.0 * map->covariance_error);
    if (map->generator == &limen_generator_fft &&
        map->covariance_error > LIMEN_NOTABLE_COVARIANCE_ERROR)
        limen_warn(
            context,
            "theta is so long beside the grid of field %s that fft puts its covariances off by "
            "up to %.2g%% of the variance; kl suits such a field",
            field->name, 100.0 * map->covariance_error);
    if (cell_variance < COARSE_CELL)
        limen_warn(
            context,
            "the cells of field %s are so large beside theta that their averages keep %.2g%% "
            "of the variance at a point; check the units, or use more cells",
            field->name, 100.0 * cell_variance);
}

static bool has_spread(const limen_random_field *field)
{
    for (size_t layer = 0; layer < field->layers; layer++)
        if (!limen_distribution_is_constant(&field->marginals[layer]))
            return true;
    return false;
}

static bool read_field(limen_builder *builder, const limen_symbol *symbol,
                       limen_field_map *requests)
{
    const limen_document *document = builder->document;
    limen_study *study = builder->study;
    limen_random_field *field = &study->fields[symbol->index];
    const cJSON *item = symbol->item;
    const char *description = NULL;
    field->name = symbol->name;
    if (!limen_document_check_keys(document, item, own_keys, limen_key_names, builder->error) ||
        !limen_document_text(document, limen_json_member(item, "unit"), &field->unit,
                             builder->error) ||
        !limen_document_text(document, limen_json_member(item, "description"), &description,
                             builder->error) ||
        !read_grid(builder, item, &field->grid))
        return false;
    field->cells = limen_box_count(field->grid.cells);
    requests[symbol->index].grid = field->grid;
    if (!read_generator(builder, item, &requests[symbol->index]) ||
        !limen_read_field_marginals(builder, item, field))
        return false;
    if (!has_spread(field))
        return true;
    if ((field->map = find_map(builder, item, requests, symbol->index)) == NULL)
        return false;
    warn_of_losses(builder->context, field);
    limen_joint_add_field(&study->chain.joint, field);
    study->units[field->source] = field->unit;
    return limen_random_field_prepare(field, study->chain.isa, &study->arena) ||
           limen_fail_memory(builder->error);
}

bool limen_read_fields(limen_builder *builder)
{
    limen_study *study = builder->study;
    size_t count = limen_json_size(limen_builder_section(builder, "fields"));
    limen_field_map *requests = LIMEN_NEW(&builder->scratch, limen_field_map, count);
    study->fields = LIMEN_NEW(&study->arena, limen_random_field, count);
    study->chain.joint.fields = LIMEN_NEW(&study->arena, const limen_random_field *, count);
    if (!requests || study->arena.exhausted)
        return limen_fail_memory(builder->error);
    for (limen_symbol *symbol = builder->symbols; symbol < builder->symbols + builder->symbol_count;
         symbol++) {
        if (symbol->kind != LIMEN_SYMBOL_FIELD)
            continue;
        if (limen_cancelled(builder->context))
            return limen_fail_cancelled(builder->error);
        if (!read_field(builder, symbol, requests))
            return false;
        symbol->resolved = true;
        study->field_count++;
    }
    return true;
}
