/* The structure of one point, in its geostatic state. */
#include "soil_fe/structure.h"

#include <math.h>

void soil_add_elastic_cell(soil_structure *structure, const soil_node *nodes, size_t column,
                           size_t row, double modulus, double poisson, bool plain)
{
    soil_block *block = &structure->blocks[structure->n_blocks++];
    soil_rectangle shape = soil_cell_shape(&structure->grid, column, row);
    soil_material material = soil_material_of(modulus, poisson, 0.0, 0.0, 0.0);
    soil_moduli moduli;
    soil_elastic_moduli(&material, &moduli);
    soil_cell_equations(&structure->grid, nodes, column, row, block->equations);
    if (plain) {
        soil_plain_stiffness(&shape, &moduli, &block->stiffness);
    } else {
        soil_quad quad;
        soil_quad_init(&quad, &shape, poisson);
        soil_quad_stiffness(&quad, &moduli, &block->stiffness);
    }
}

static void add_plastic_cell(soil_structure *structure, const soil_cell *cell, size_t column,
                             size_t row)
{
    soil_element *element = &structure->elements[structure->n_elements++];
    soil_rectangle shape = soil_cell_shape(&structure->grid, column, row);
    double vertical = soil_vertical_pressure(cell, 0.5 * shape.height),
           lateral = soil_lateral_pressure(cell, 0.5 * shape.height), areas[2];
    *element = (soil_element){
        .column = column,
        .row = row,
        .material = soil_cell_material(cell),
        .stress = {[SOIL_MEAN] = -0.5 * (lateral + vertical),
                   [SOIL_ACROSS] = -lateral,
                   [SOIL_STRETCH] = 0.5 * (vertical - lateral)},
    };
    soil_quad_init(&element->quad, &shape, cell->properties[SOIL_POISSON]);
    soil_cell_equations(&structure->grid, structure->numbering.soil, column, row,
                        element->equations);
    soil_face_areas(&shape, areas);
    for (size_t corner = 0; corner < 4; corner++) {
        double weight = 0.5 * shape.height * cell->properties[SOIL_WEIGHT],
               surcharge = row == 0 && corner < 2 ? cell->overburden : 0.0;
        structure->loads[element->equations[2 * corner + 1]] +=
            areas[corner % 2] * (weight + surcharge);
    }
}

static void add_soil(soil_structure *structure, const soil_problem *problem)
{
    const soil_grid *grid = &structure->grid;
    for (size_t j = 0; j < grid->rows; j++) {
        for (size_t i = 0; i < grid->columns; i++) {
            const soil_cell *cell = &structure->cells[j * grid->columns + i];
            if (soil_cell_is_pile(grid, i, j))
                continue;
            if (problem->collapse)
                add_plastic_cell(structure, cell, i, j);
            else
                soil_add_elastic_cell(structure, structure->numbering.soil, i, j,
                                      cell->properties[SOIL_MODULUS],
                                      cell->properties[SOIL_POISSON], problem->plain_elements);
        }
    }
}

/* The strip's edges are lines of the grid. */
static void add_strip(soil_structure *structure, double pressure, double width)
{
    const soil_grid *grid = &structure->grid;
    for (size_t i = 0; i < grid->columns; i++) {
        soil_rectangle shape = soil_cell_shape(grid, i, 0);
        if (fabs(shape.left + 0.5 * shape.width) > 0.5 * width)
            continue;
        double areas[2];
        soil_face_areas(&shape, areas);
        for (size_t side = 0; side < 2; side++)
            structure->loads[structure->numbering.soil[i + side].w] += pressure * areas[side];
    }
}

static void hold(soil_structure *structure, size_t equation)
{
    if (equation < structure->numbering.count)
        structure->held[structure->n_held++] = equation;
}

static void hold_top(soil_structure *structure, const soil_node *nodes, bool sideways)
{
    const soil_grid *grid = &structure->grid;
    for (size_t i = grid->left; i <= grid->right; i++)
        hold(structure, nodes[i].w);
    structure->n_driven = structure->n_held;
    for (size_t i = grid->left; sideways && i <= grid->right; i++) {
        hold(structure, nodes[i].u);
        hold(structure, nodes[i].turn);
    }
}

static bool allocate(soil_structure *structure, soil_pool *pool, bool plastic)
{
    const soil_grid *grid = &structure->grid;
    size_t cells = grid->columns * grid->rows, under = grid->right - grid->left,
           places = structure->numbering.count + 1;
    structure->elements = SOIL_TAKE(pool, soil_element, plastic ? cells : 0);
    structure->blocks = SOIL_TAKE(pool, soil_block, plastic ? under * grid->toe : cells);
    structure->contacts = SOIL_TAKE(pool, soil_contact, 4 * grid->toe + 2 * under);
    structure->held = SOIL_TAKE(pool, size_t, 3 * (under + 1));
    structure->loads = SOIL_TAKE(pool, double, places);
    structure->displacements = SOIL_TAKE(pool, double, places);
    return structure->elements && structure->blocks && structure->contacts && structure->held &&
           structure->loads && structure->displacements;
}

bool soil_structure_init(soil_structure *structure, soil_pool *pool, const soil_problem *problem,
                         const double *inputs)
{
    double width = quantity_at(problem->width, inputs);
    *structure = (soil_structure){
        .copies = problem->geometry == SOIL_HALF_PLANE ? 2.0 : 1.0,
        .area = problem->geometry == SOIL_AXISYMMETRIC ? 0.25 * M_PI * width * width : width,
    };
    if (!soil_grid_init(&structure->grid, pool, problem, inputs) ||
        (structure->cells = soil_sample_ground(pool, problem, inputs, &structure->grid)) == NULL ||
        !soil_numbering_init(&structure->numbering, pool, &structure->grid) ||
        !allocate(structure, pool, problem->collapse))
        return false;
    add_soil(structure, problem);
    for (size_t s = 0; s < problem->n_strips; s++)
        add_strip(structure, quantity_at(problem->strips[s].pressure, inputs),
                  quantity_at(problem->strips[s].width, inputs));
    if (problem->foundation == SOIL_FOOTING)
        hold_top(structure, structure->numbering.soil, problem->rough);
    if (problem->foundation == SOIL_PILE) {
        soil_add_pile(structure, problem, inputs);
        hold_top(structure, structure->numbering.pile, problem->pile.fixed_head);
    }
    return true;
}
