/* The equation of each displacement, in the order that gives the narrower band. */
#ifndef SOIL_FE_NUMBERING_H
#define SOIL_FE_NUMBERING_H

#include "soil_fe/grid.h"

typedef struct {
    size_t u, w, turn;
} soil_node;

/* A displacement that is fixed, or that a node does not have, is number `count`. Vectors have a
 * place there too, so that gathering and scattering need no test. */
typedef struct {
    size_t count;
    soil_node *soil; /* at each crossing of the grid's lines, x fastest */
    soil_node *pile; /* the same, down to the toe; a beam has only those of the centre line */
} soil_numbering;

/* False if memory ran out. */
bool soil_numbering_init(soil_numbering *numbering, soil_pool *pool, const soil_grid *grid);

static inline size_t soil_crossing(const soil_grid *grid, size_t column, size_t row)
{
    return row * (grid->columns + 1) + column;
}

/* Those of a cell's corners among `nodes`, as quad.h orders them. */
void soil_cell_equations(const soil_grid *grid, const soil_node *nodes, size_t column, size_t row,
                         size_t *equations);

#endif
