#include "soil_fe/numbering.h"

#include <stdint.h>

static const size_t NONE = SIZE_MAX;

/* The bottom is fixed. The sides, and a centre line that is one of them, are on rollers. */
static void number_crossing(soil_numbering *numbering, const soil_grid *grid, size_t column,
                            size_t row)
{
    soil_node *soil = &numbering->soil[soil_crossing(grid, column, row)];
    bool sideways = column > 0 && column < grid->columns;
    bool within_pile =
        row < grid->toe && column < grid->right && (column > grid->left || grid->left == 0);
    *soil = (soil_node){NONE, NONE, NONE};
    if (row < grid->rows && !within_pile) {
        soil->u = sideways ? numbering->count++ : NONE;
        soil->w = numbering->count++;
    }
    if (row > grid->toe)
        return;
    soil_node *pile = &numbering->pile[soil_crossing(grid, column, row)];
    *pile = (soil_node){NONE, NONE, NONE};
    if (grid->toe > 0 && (grid->axisymmetric ? column <= grid->right : column == grid->centre)) {
        pile->u = sideways ? numbering->count++ : NONE;
        pile->w = numbering->count++;
        pile->turn = sideways && !grid->axisymmetric ? numbering->count++ : NONE;
    }
}

/* Estimated in nodes. A beam is tied to every column under its base. */
static bool rows_are_narrower(const soil_grid *grid)
{
    size_t by_columns = grid->rows;
    if (grid->toe > 0)
        by_columns += grid->axisymmetric
                          ? grid->toe
                          : (grid->right - grid->centre - 1) * (grid->rows - grid->toe) + grid->toe;
    return grid->columns < by_columns;
}

static void close_numbering(soil_node *nodes, size_t n_nodes, size_t count)
{
    for (soil_node *node = nodes; node < nodes + n_nodes; node++)
        *node = (soil_node){node->u == NONE ? count : node->u, node->w == NONE ? count : node->w,
                            node->turn == NONE ? count : node->turn};
}

bool soil_numbering_init(soil_numbering *numbering, soil_pool *pool, const soil_grid *grid)
{
    size_t across = grid->columns + 1, down = grid->rows + 1,
           beside_pile = across * (grid->toe + 1);
    *numbering = (soil_numbering){0, SOIL_TAKE(pool, soil_node, across * down),
                                  SOIL_TAKE(pool, soil_node, beside_pile)};
    if (!numbering->soil || !numbering->pile)
        return false;
    bool by_rows = rows_are_narrower(grid);
    for (size_t k = 0; k < across * down; k++)
        number_crossing(numbering, grid, by_rows ? k % across : k / down,
                        by_rows ? k / across : k % down);
    close_numbering(numbering->soil, across * down, numbering->count);
    close_numbering(numbering->pile, beside_pile, numbering->count);
    return true;
}

void soil_cell_equations(const soil_grid *grid, const soil_node *nodes, size_t column, size_t row,
                         size_t *equations)
{
    for (size_t corner = 0; corner < 4; corner++) {
        const soil_node *node = &nodes[soil_crossing(grid, column + corner % 2, row + corner / 2)];
        equations[2 * corner] = node->u;
        equations[2 * corner + 1] = node->w;
    }
}
