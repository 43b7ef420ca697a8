/* Local average subdivision, after Fenton and Vanmarcke (1990). A coarse grid is drawn exactly;
 * then each cell is split, again and again, given itself and its neighbours, so that its parts keep
 * its average. Parts of different parents share no noise, so their covariance is approximate. A
 * part that falls outside the grid is dropped, which allows any number of cells. */
#include "prob/field/dense.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_COARSE_CELLS = 512,
    MOST_STAGES = 48,
    NEIGHBOURS = 9, /* the parent itself included */
    PARTS = 4,
    ORDER = NEIGHBOURS + PARTS - 1,
    LAGS = 6,
    REACH = 16, /* of the lags at which the error is measured */
    PLACES = 16 /* which of its four sides a parent has neighbours on */
};

/* Each part as a sum over the parent's neighbourhood, by rows, and then over its normals. */
typedef struct {
    double weights[PARTS][ORDER];
} recipe;

typedef struct {
    size_t parents[2], children[2], split[2];
    size_t parts;
    size_t first_normal;
    recipe recipes[PLACES];
} stage;

typedef struct {
    limen_field_map coarse;
    size_t stage_count;
    stage *stages[MOST_STAGES]; /* from the finest */
    size_t largest;             /* a grid of parents with its border */
} subdivision;

/* A rectangle of children. */
typedef struct {
    int x, y, width, height;
} patch;

static double covariance_of(const double *table, patch a, patch b)
{
    double sum = 0.0;
    int count = a.width * a.height * b.width * b.height;
    for (int i = 0; i < a.width * a.height; i++) {
        for (int j = 0; j < b.width * b.height; j++) {
            int lag = abs(a.y + i / a.width - b.y - j / b.width) * LAGS +
                      abs(a.x + i % a.width - b.x - j % b.width);
            sum += table[lag] * (lag == 0 ? 1.0 + LIMEN_NUGGET : 1.0);
        }
    }
    return sum / count;
}

static size_t place_of(const stage *self, size_t x, size_t y)
{
    return (size_t)(x > 0) | (size_t)(x + 1 < self->parents[0]) << 1 | (size_t)(y > 0) << 2 |
           (size_t)(y + 1 < self->parents[1]) << 3;
}

/* The parents that there are, then all the parts but the last. `columns` are theirs in a recipe. */
static size_t list_patches(const stage *self, size_t place, patch *patches, size_t *columns)
{
    int width = (int)self->split[0], height = (int)self->split[1];
    size_t count = 0;
    for (int n = 0; n < NEIGHBOURS; n++) {
        int x = n % 3 - 1, y = n / 3 - 1;
        size_t sides = (x < 0 ? 1U : x > 0 ? 2U : 0U) | (y < 0 ? 4U : y > 0 ? 8U : 0U);
        if ((place & sides) != sides)
            continue;
        patches[count] = (patch){x * width, y * height, width, height};
        columns[count++] = (size_t)n;
    }
    for (int part = 0; part + 1 < width * height; part++) {
        patches[count] = (patch){part % width, part / width, 1, 1};
        columns[count++] = NEIGHBOURS + (size_t)part;
    }
    return count;
}

/* In the factor of the patches' covariance, a part's row holds its noise; the rest of the row,
 * through the inverse of the parents' own factor, is its best linear estimate. */
static bool find_recipe(stage *self, size_t place, const double *table)
{
    patch patches[ORDER];
    size_t columns[ORDER], count = list_patches(self, place, patches, columns);
    size_t last = self->parts - 1, parents = count - last;
    double factor[ORDER][ORDER] = {{0}}, (*weights)[ORDER] = self->recipes[place].weights;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++)
            factor[i][j] = covariance_of(table, patches[i], patches[j]);
    if (LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', (lapack_int)count, factor[0], ORDER) != 0 ||
        LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'U', 'N', 'N', (lapack_int)parents, (lapack_int)last,
                       factor[0], ORDER, factor[parents], ORDER) != 0)
        return false;
    weights[last][NEIGHBOURS / 2] = (double)self->parts;
    for (size_t part = 0; part < last; part++) {
        for (size_t j = 0; j < count; j++) {
            weights[part][columns[j]] = factor[parents + part][j];
            weights[last][columns[j]] -= factor[parents + part][j];
        }
    }
    return true;
}

static bool find_recipes(stage *self, const limen_grid *children, limen_error *error)
{
    limen_arena scratch = {0};
    const double *table =
        limen_covariance_table(children, (const size_t[]){LAGS, LAGS, 1}, &scratch);
    bool ok = table || limen_fail_memory(error);
    for (size_t place = 0; ok && place < PLACES; place++)
        if (children->axes > 1 || place < 4)
            ok = find_recipe(self, place, table) ||
                 limen_fail(error, LIMEN_INVALID, "the cells are too alike to subdivide; use kl");
    limen_arena_free(&scratch);
    return ok;
}

/* Cells that are long for their theta are not joined along that axis until they are about square:
 * splitting them both ways at once would lose the anisotropy. */
static void coarsen(limen_grid *grid, stage *self)
{
    double lengths[2];
    for (size_t axis = 0; axis < 2; axis++)
        lengths[axis] =
            grid->cells[axis] > 1 ? limen_grid_step(grid, axis) / grid->theta[axis] : INFINITY;
    for (size_t axis = 0; axis < 2; axis++) {
        size_t split = self->split[axis] = lengths[axis] < 1.99 * lengths[1 - axis] ? 2 : 1;
        double step = limen_grid_step(grid, axis) * (double)split;
        self->children[axis] = grid->cells[axis];
        self->parents[axis] = grid->cells[axis] = (grid->cells[axis] + split - 1) / split;
        grid->size[axis] = step * (double)grid->cells[axis];
    }
    self->parts = self->split[0] * self->split[1];
}

static size_t bordered(const size_t cells[2])
{
    return (cells[0] + 2) * (cells[1] + 2);
}

/* Of the covariances of cell (x, y), which are `found`, with those near it. */
static double worst_error(const limen_grid *grid, const double *exact, const double *found,
                          size_t x, size_t y)
{
    double worst = 0.0;
    for (size_t j = y < REACH ? 0 : y - REACH + 1; j < y + REACH && j < grid->cells[1]; j++) {
        const double *lags = exact + (j > y ? j - y : y - j) * REACH;
        for (size_t i = x < REACH ? 0 : x - REACH + 1; i < x + REACH && i < grid->cells[0]; i++)
            worst = fmax(worst, fabs(found[j * grid->cells[0] + i] - lags[i > x ? i - x : x - i]));
    }
    return worst / exact[0];
}

/* At cells about a corner of the coarse grid and at its border, since the error is worst along
 * the edges of its cells. */
static bool measure_error(limen_field_map *map, const size_t corner[2], limen_error *error)
{
    static const size_t offsets[][2] = {{0, 0}, {1, 1}, {2, 1},        {1, 2},
                                        {4, 1}, {1, 4}, {1, SIZE_MAX}, {SIZE_MAX, 1}};
    const size_t *counts = map->grid.cells;
    limen_arena arena = {0};
    const double *exact =
        limen_covariance_table(&map->grid, (const size_t[]){REACH, REACH, 1}, &arena);
    double *cells = LIMEN_NEW(&arena, double, limen_padded(limen_box_count(counts))),
           *normals = LIMEN_NEW(&arena, double, map->normals),
           *scratch = LIMEN_NEW(&arena, double, map->scratch);
    bool ok = !arena.exhausted || limen_fail_memory(error);
    map->covariance_error = 0.0;
    for (size_t p = 0; ok && p < LIMEN_COUNT(offsets); p++) {
        size_t x = corner[0] > offsets[p][0] ? corner[0] - offsets[p][0] : 0,
               y = corner[1] > offsets[p][1] ? corner[1] - offsets[p][1] : 0;
        memset(cells, 0, limen_box_count(counts) * sizeof *cells);
        cells[y * counts[0] + x] = 1.0;
        map->generator->pull_back(map, cells, scratch, normals);
        map->generator->apply(map, normals, scratch, cells);
        map->covariance_error =
            fmax(map->covariance_error, worst_error(&map->grid, exact, cells, x, y));
    }
    limen_arena_free(&arena);
    return ok;
}

static bool build(limen_field_map *map, limen_isa isa, limen_arena *arena, limen_error *error)
{
    if (map->grid.axes > 2)
        return limen_fail(error, LIMEN_INVALID, "las is for 1D and 2D grids; for 3D, use fft");
    subdivision *self = LIMEN_NEW(arena, subdivision, 1);
    if ((map->state = self) == NULL)
        return limen_fail_memory(error);
    self->coarse = (limen_field_map){.generator = &limen_generator_cholesky, .grid = map->grid};
    limen_grid *grid = &self->coarse.grid;
    while (limen_box_count(grid->cells) > MOST_COARSE_CELLS) {
        stage *next = self->stages[self->stage_count++] = LIMEN_NEW(arena, stage, 1);
        if (!next)
            return limen_fail_memory(error);
        limen_grid children = *grid;
        coarsen(grid, next);
        if (!find_recipes(next, &children, error))
            return false;
    }
    map->normals = limen_box_count(grid->cells);
    size_t corner[] = {grid->cells[0] / 2, grid->cells[1] / 2};
    for (size_t s = self->stage_count; s-- > 0;) {
        stage *next = self->stages[s];
        corner[0] *= next->split[0];
        corner[1] *= next->split[1];
        next->first_normal = map->normals;
        map->normals += next->parents[0] * next->parents[1] * (next->parts - 1);
        self->largest = bordered(next->parents);
    }
    map->scratch = self->largest + limen_box_count(map->grid.cells);
    return limen_field_map_build(&self->coarse, isa, arena, error) &&
           measure_error(map, corner, error);
}

/* Where a part lies among the children, or SIZE_MAX if it is dropped. */
static size_t child_of(const stage *self, size_t x, size_t y, size_t part)
{
    size_t column = x * self->split[0] + (self->split[0] == 2 ? part & 1 : 0),
           row = y * self->split[1] + (self->split[0] == 2 ? part >> 1 : part);
    return column < self->children[0] && row < self->children[1] ? row * self->children[0] + column
                                                                 : SIZE_MAX;
}

/* `parents` has a border of zeros. */
static void subdivide(const stage *self, const double *parents, const double *normals,
                      double *children)
{
    size_t width = self->parents[0] + 2;
    for (size_t y = 0; y < self->parents[1]; y++) {
        for (size_t x = 0; x < self->parents[0]; x++, normals += self->parts - 1) {
            const recipe *own = &self->recipes[place_of(self, x, y)];
            double known[ORDER] = {0};
            for (size_t row = 0; row < 3; row++)
                memcpy(known + 3 * row, parents + (y + row) * width + x, 3 * sizeof *known);
            for (size_t part = 0; part + 1 < self->parts; part++)
                known[NEIGHBOURS + part] = normals[part];
            for (size_t part = 0; part < self->parts; part++) {
                size_t child = child_of(self, x, y, part);
                double sum = 0.0;
                for (size_t j = 0; j < ORDER; j++)
                    sum += own->weights[part][j] * known[j];
                if (child != SIZE_MAX)
                    children[child] = sum;
            }
        }
    }
}

static void apply(const limen_field_map *map, const double *normals, double *scratch, double *cells)
{
    const subdivision *self = map->state;
    limen_dense_map_apply(&self->coarse, normals, NULL, cells);
    for (size_t s = self->stage_count; s-- > 0;) {
        const stage *next = self->stages[s];
        size_t width = next->parents[0];
        memset(scratch, 0, bordered(next->parents) * sizeof *scratch);
        for (size_t y = 0; y < next->parents[1]; y++)
            memcpy(scratch + (y + 1) * (width + 2) + 1, cells + y * width, width * sizeof *cells);
        subdivide(next, scratch, normals + next->first_normal, cells);
    }
}

static void gather(const stage *self, const double *by_child, double *by_parent, double *by_normal)
{
    size_t width = self->parents[0] + 2;
    for (size_t y = 0; y < self->parents[1]; y++) {
        for (size_t x = 0; x < self->parents[0]; x++, by_normal += self->parts - 1) {
            const recipe *own = &self->recipes[place_of(self, x, y)];
            double sums[ORDER] = {0};
            for (size_t part = 0; part < self->parts; part++) {
                size_t child = child_of(self, x, y, part);
                for (size_t j = 0; child != SIZE_MAX && j < ORDER; j++)
                    sums[j] += own->weights[part][j] * by_child[child];
            }
            for (size_t n = 0; n < NEIGHBOURS; n++)
                by_parent[(y + n / 3) * width + x + n % 3] += sums[n];
            memcpy(by_normal, sums + NEIGHBOURS, (self->parts - 1) * sizeof *sums);
        }
    }
}

static void pull_back(const limen_field_map *map, const double *by_cell, double *scratch,
                      double *by_normal)
{
    const subdivision *self = map->state;
    double *by_parent = scratch + self->largest;
    for (size_t s = 0; s < self->stage_count; s++, by_cell = by_parent) {
        const stage *next = self->stages[s];
        size_t width = next->parents[0];
        memset(scratch, 0, bordered(next->parents) * sizeof *scratch);
        gather(next, by_cell, scratch, by_normal + next->first_normal);
        for (size_t y = 0; y < next->parents[1]; y++)
            memcpy(by_parent + y * width, scratch + (y + 1) * (width + 2) + 1,
                   width * sizeof *scratch);
    }
    limen_dense_map_pull_back(&self->coarse, by_cell, NULL, by_normal);
}

const limen_field_generator limen_generator_las = {
    .name = "las", .build = build, .apply = apply, .pull_back = pull_back};
