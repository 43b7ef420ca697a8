/* The lines of the mesh at one point. They are closest at the edge of the foundation and at the
 * level of its base, and part from there in geometric series. */
#ifndef SOIL_FE_GRID_H
#define SOIL_FE_GRID_H

#include "soil_fe/pool.h"
#include "soil_fe/problem.h"
#include "soil_fe/quad.h"

typedef struct {
    size_t columns, rows;       /* of cells */
    double *x, *z;              /* one more of each, from the left and from the surface */
    size_t left, centre, right; /* the lines of the foundation's edges and its middle */
    size_t toe;                 /* the line of its base: 0 but for a pile */
    double growth;              /* the steepest of the series */
    double coarsening;          /* the most that a layer's own count of rows makes them taller */
    bool axisymmetric;
} soil_grid;

/* False if memory ran out. */
bool soil_grid_init(soil_grid *grid, soil_pool *pool, const soil_problem *problem,
                    const double *inputs);

static inline soil_rectangle soil_cell_shape(const soil_grid *grid, size_t column, size_t row)
{
    return (soil_rectangle){grid->x[column], grid->x[column + 1] - grid->x[column],
                            grid->z[row + 1] - grid->z[row], grid->axisymmetric};
}

static inline bool soil_cell_is_pile(const soil_grid *grid, size_t column, size_t row)
{
    return row < grid->toe && column >= grid->left && column < grid->right;
}

#endif
