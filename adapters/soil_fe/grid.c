#include "soil_fe/grid.h"

#include <math.h>
#include <string.h>

/* The size of the smallest elements, unless it is given, over the foundation's width. */
static const double FINEST_FOR_FOOTINGS = 0.01, FINEST_FOR_OTHERS = 0.025;

/* A boundary this near a fixed line, over the size of its element, is taken to be on it. */
static const double SLIVER = 1e-3;

/* Lines along one axis, from 0. Those that mark a boundary are pinned. */
typedef struct {
    size_t count;
    double *at;
    bool *pinned;
    double growth;
} axis;

static double series_sum(double ratio, size_t count)
{
    double sum = 0.0;
    for (size_t i = 0; i < count; i++)
        sum = sum * ratio + 1.0;
    return sum;
}

/* The ratio, at least 1, at which `count` terms from 1 add up to `sum`. */
static double series_ratio(double sum, size_t count)
{
    if (count < 2 || sum <= (double)count)
        return 1.0;
    double low = 1.0, high = pow(sum, 1.0 / (double)(count - 1));
    for (int i = 0; i < 64; i++) {
        double middle = 0.5 * (low + high);
        *(series_sum(middle, count) < sum ? &low : &high) = middle;
    }
    return low;
}

/* Adds `count` elements, up to `end`, with the finest at one end or the other. */
static void extend(axis *lines, double end, size_t count, double finest, bool finest_last)
{
    double *at = lines->at + lines->count - 1, length = end - at[0];
    if (count == 0 || length <= 0.0)
        return;
    double ratio = series_ratio(length / finest, count), first = length / series_sum(ratio, count);
    for (size_t i = 1; i < count; i++)
        at[i] = finest_last ? end - first * series_sum(ratio, count - i)
                            : at[0] + first * series_sum(ratio, i);
    at[count] = end;
    lines->count += count;
    lines->pinned[lines->count - 1] = true;
    lines->growth = fmax(lines->growth, ratio);
}

/* Moves the nearest line to a boundary or, if that one is pinned, adds another. */
static void pin(axis *lines, double boundary)
{
    size_t after = 1;
    while (after < lines->count && lines->at[after] < boundary)
        after++;
    if (after == lines->count)
        return;
    double share = (boundary - lines->at[after - 1]) / (lines->at[after] - lines->at[after - 1]);
    size_t line = share < 0.5 ? after - 1 : after;
    if (lines->pinned[line]) {
        if (share < SLIVER || share > 1.0 - SLIVER)
            return;
        line = after;
        memmove(lines->at + line + 1, lines->at + line, (lines->count - line) * sizeof(double));
        memmove(lines->pinned + line + 1, lines->pinned + line, lines->count - line);
        lines->count++;
    }
    lines->at[line] = boundary;
    lines->pinned[line] = true;
}

static size_t line_at(const axis *lines, double place)
{
    size_t line = 0;
    while (line + 1 < lines->count && lines->at[line] < place)
        line++;
    return line;
}

static void lay_columns(soil_grid *grid, const soil_problem *problem, const double *inputs,
                        double edge, double finest, axis *lines)
{
    extend(lines, edge, problem->mesh.under, finest, true);
    extend(lines, problem->reach, problem->mesh.beside, finest, false);
    for (size_t i = 0; i < problem->n_strips; i++)
        pin(lines, 0.5 * quantity_at(problem->strips[i].width, inputs));
    size_t side = lines->count - 1, under = line_at(lines, edge);
    grid->centre = problem->geometry == SOIL_PLANE ? side : 0;
    grid->left = problem->geometry == SOIL_PLANE ? side - under : 0;
    grid->right = grid->centre + under;
    grid->columns = grid->centre + side;
    memmove(grid->x + grid->centre, grid->x, lines->count * sizeof(double));
    for (size_t i = 0; i < grid->centre; i++)
        grid->x[i] = -grid->x[grid->columns - i];
}

/* Where a depth lies among graded lines, counted in elements; and back. */
static double count_to(const axis *lines, double depth)
{
    size_t after = line_at(lines, depth);
    return after == 0 ? 0.0
                      : (double)after -
                            (lines->at[after] - depth) / (lines->at[after] - lines->at[after - 1]);
}

static double depth_at(const axis *lines, double count)
{
    size_t line = (size_t)fmin(count, (double)lines->count - 2.0);
    return lines->at[line] + (count - (double)line) * (lines->at[line + 1] - lines->at[line]);
}

static bool has_room_for_every_layer(const soil_problem *problem, const double *inputs)
{
    double top = 0.0, least = SLIVER * SLIVER * problem->depth;
    for (size_t i = 0; i + 1 < problem->n_layers; i++) {
        double thickness = quantity_at(problem->layers[i].thickness, inputs);
        if (thickness < least || (top += thickness) > problem->depth - least)
            return false;
    }
    return true;
}

/* Each layer keeps its number of rows and its stretch of the grading, so that no line jumps as a
 * boundary moves. Returns the most graded rows that one of them spans. */
static double share_rows(const soil_problem *problem, const double *inputs, axis *lines,
                         double *scratch)
{
    const axis graded = {.count = lines->count,
                         .at = memcpy(scratch, lines->at, lines->count * sizeof(double))};
    double top = 0.0, coarsening = 0.0;
    for (size_t i = 0, line = 0; i < problem->n_layers; i++) {
        bool last = i + 1 == problem->n_layers;
        double bottom =
            last ? problem->depth : top + quantity_at(problem->layers[i].thickness, inputs);
        double from = count_to(&graded, top), to = count_to(&graded, bottom);
        size_t rows = last ? lines->count - 1 - line : problem->mesh.rows[i];
        for (size_t j = 1; j < rows; j++)
            lines->at[line + j] = depth_at(&graded, from + (to - from) * (double)j / (double)rows);
        lines->at[line += rows] = top = bottom;
        coarsening = fmax(coarsening, (to - from) / (double)rows);
    }
    return coarsening;
}

static void lay_rows(soil_grid *grid, const soil_problem *problem, const double *inputs,
                     double finest, axis *lines, double *scratch)
{
    double toe = quantity_at(problem->pile.length, inputs), boundary = 0.0;
    extend(lines, toe, problem->mesh.shaft, finest, true);
    extend(lines, problem->depth, problem->mesh.below, finest, false);
    bool shared = problem->mesh.rows && has_room_for_every_layer(problem, inputs);
    grid->coarsening = shared ? share_rows(problem, inputs, lines, scratch) : 1.0;
    for (size_t i = 0; !shared && i + 1 < problem->n_layers; i++) {
        boundary += quantity_at(problem->layers[i].thickness, inputs);
        pin(lines, boundary);
    }
    grid->rows = lines->count - 1;
    grid->toe = line_at(lines, toe);
}

bool soil_grid_init(soil_grid *grid, soil_pool *pool, const soil_problem *problem,
                    const double *inputs)
{
    size_t across = problem->mesh.under + problem->mesh.beside + problem->n_strips + 1,
           down = problem->mesh.shaft + problem->mesh.below + problem->n_layers;
    *grid = (soil_grid){.x = SOIL_TAKE(pool, double, 2 * across),
                        .z = SOIL_TAKE(pool, double, down),
                        .axisymmetric = problem->geometry == SOIL_AXISYMMETRIC};
    bool *pinned = SOIL_TAKE(pool, bool, across + down);
    double *scratch = SOIL_TAKE(pool, double, down);
    if (!grid->x || !grid->z || !pinned || !scratch)
        return false;
    double width = quantity_at(problem->width, inputs),
           finest = quantity_at(problem->mesh.finest, inputs);
    double narrowest = INFINITY;
    for (size_t i = 0; i < problem->n_strips; i++) {
        width = fmax(width, quantity_at(problem->strips[i].width, inputs));
        narrowest = fmin(narrowest, quantity_at(problem->strips[i].width, inputs));
    }
    /* A wide fill must not take the small elements away from a narrow load. */
    width = fmin(width, 2.0 * narrowest);
    if (finest == 0.0)
        finest =
            width * (problem->foundation == SOIL_FOOTING ? FINEST_FOR_FOOTINGS : FINEST_FOR_OTHERS);
    axis x = {1, grid->x, pinned, 1.0}, z = {1, grid->z, pinned + across, 1.0};
    x.pinned[0] = z.pinned[0] = true;
    lay_columns(grid, problem, inputs, 0.5 * width, finest, &x);
    lay_rows(grid, problem, inputs, finest, &z, scratch);
    grid->growth = fmax(x.growth, z.growth);
    return true;
}
