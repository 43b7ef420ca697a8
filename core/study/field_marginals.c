/* A field's distribution, whose parameters may be expressions of `depth`. */
#include "prob/quadrature.h"
#include "study/builder.h"

enum {
    MAX_LAYERS = 20000
};

static bool read_at(limen_builder *builder, const cJSON *item, const limen_grid *grid, size_t layer,
                    limen_distribution *marginal)
{
    double depth = limen_grid_depth(grid, layer);
    builder->depth = &depth;
    bool ok = limen_read_distribution(builder, item, marginal);
    builder->depth = NULL;
    return ok;
}

/* Averaging narrows a cell's normal, and so shifts the mean of a skewed distribution too. The
 * moments that are kept are the cell's. */
static bool take_as_normal(limen_builder *builder, const cJSON *item, double spread,
                           limen_distribution *marginal)
{
    if (limen_distribution_is_constant(marginal) ||
        (marginal->family == &limen_normal && !marginal->truncated))
        return true;
    double values[LIMEN_NODE_COUNT];
    for (size_t i = 0; i < LIMEN_NODE_COUNT; i++)
        values[i] = limen_distribution_to_physical(marginal, spread * limen_node(i), NULL);
    limen_moments moments =
        isfinite(marginal->moments.std) ? limen_node_moments(values) : marginal->moments;
    moments.std /= spread;
    return limen_take_as_normal(builder, item, moments, marginal);
}

bool limen_read_field_marginals(limen_builder *builder, const cJSON *item,
                                limen_random_field *field)
{
    const limen_grid *grid = &field->grid;
    limen_distribution top;
    builder->depth_used = false;
    if (!read_at(builder, item, grid, 0, &top))
        return false;
    field->layers = builder->depth_used ? grid->cells[grid->axes - 1] : 1;
    if (field->layers > MAX_LAYERS)
        return limen_builder_fail(
            builder, item,
            "a field that changes with depth may have %d cells in depth, not %zu; use fewer",
            MAX_LAYERS, field->layers);
    if ((field->marginals = LIMEN_NEW(&builder->study->arena, limen_distribution, field->layers)) ==
        NULL)
        return limen_fail_memory(builder->error);
    field->marginals[0] = top;
    double spread = sqrt(limen_cell_variance(grid));
    for (size_t layer = 0; layer < field->layers; layer++) {
        limen_distribution *marginal = &field->marginals[layer];
        if (limen_cancelled(builder->context))
            return limen_fail_cancelled(builder->error);
        if ((layer > 0 && !read_at(builder, item, grid, layer, marginal)) ||
            (builder->study->method->takes_all_as_normal &&
             !take_as_normal(builder, item, spread, marginal)))
            return false;
    }
    return true;
}
