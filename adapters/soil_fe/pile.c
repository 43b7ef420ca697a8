/* A pile in the slot that the mesh leaves for it, and its contacts with the soil. In plane strain
 * it is a beam on the centre line, whose rigid sections reach out to the slot's faces. */
#include "soil_fe/beam.h"
#include "soil_fe/structure.h"

#include <math.h>

/* A bond is this many times as stiff as the element that it holds. */
static const double BOND = 1e4;

/* The side of a cell that touches the pile. */
typedef struct {
    size_t column, row;
    double outward; /* -1 or 1 on the shaft, 0 on the base */
} face;

static void add_beam(soil_structure *structure, size_t row, double modulus, double poisson,
                     double thickness)
{
    const soil_grid *grid = &structure->grid;
    const soil_node *top = &structure->numbering.pile[soil_crossing(grid, grid->centre, row)],
                    *bottom = top + grid->columns + 1;
    size_t none = structure->numbering.count;
    soil_block *block = &structure->blocks[structure->n_blocks++];
    *block = (soil_block){
        .equations = {top->u, top->w, top->turn, bottom->u, bottom->w, bottom->turn, none, none}};
    soil_beam_stiffness(modulus / structure->copies, poisson, thickness,
                        grid->z[row + 1] - grid->z[row], &block->stiffness);
}

/* Ties the soil's node at a crossing to the pile. The pile bears the geostatic pressure as a load
 * of its own: it is wished in place, and weighs as much as the soil that it replaces. */
static void add_contact(soil_structure *structure, soil_contact contact, size_t column, size_t row,
                        double outward)
{
    const soil_grid *grid = &structure->grid;
    const soil_node *soil = &structure->numbering.soil[soil_crossing(grid, column, row)],
                    *pile = &structure->numbering.pile[soil_crossing(
                        grid, grid->axisymmetric ? column : grid->centre, row)];
    size_t none = structure->numbering.count;
    const size_t equations[SOIL_DOFS] = {soil->u,    soil->w, pile->u, pile->w,
                                         pile->turn, none,    none,    none};
    const double sideways[SOIL_DOFS] = {1.0, 0.0, -1.0},
                 downward[SOIL_DOFS] = {0.0, 1.0, 0.0, -1.0, grid->x[column]};
    contact.state = (soil_contact_state){{-contact.first_pressure, 0.0}, -contact.first_pressure};
    for (int a = 0; a < SOIL_DOFS; a++) {
        contact.equations[a] = equations[a];
        contact.movement[SOIL_NORMAL][a] = contact.on_base ? downward[a] : outward * sideways[a];
        contact.movement[SOIL_TANGENTIAL][a] = contact.on_base ? sideways[a] : downward[a];
        if (a >= 2)
            structure->loads[equations[a]] -=
                contact.area * contact.first_pressure * contact.movement[SOIL_NORMAL][a];
    }
    structure->contacts[structure->n_contacts++] = contact;
}

static void add_face(soil_structure *structure, const soil_problem *problem, soil_contact_law law,
                     face side)
{
    const soil_grid *grid = &structure->grid;
    const soil_cell *cell = &structure->cells[side.row * grid->columns + side.column];
    soil_rectangle shape = soil_cell_shape(grid, side.column, side.row);
    soil_contact contact = {.on_base = side.outward == 0.0, .law = law};
    if (law.bonded)
        contact.law.stiffness = BOND / (contact.on_base ? shape.height : shape.width);
    contact.law.stiffness *= soil_cell_material(cell).shear;
    if (problem->collapse)
        contact.first_pressure =
            contact.on_base ? cell->overburden : soil_lateral_pressure(cell, 0.5 * shape.height);
    double areas[2];
    soil_face_areas(&shape, areas);
    for (size_t end = 0; end < 2; end++) {
        if (contact.on_base) {
            contact.area = areas[end];
            add_contact(structure, contact, side.column + end, side.row, 0.0);
        } else {
            contact.area =
                0.5 * shape.height * (grid->axisymmetric ? 2.0 * M_PI * shape.left : 1.0);
            add_contact(structure, contact, side.outward > 0.0 ? grid->right : grid->left,
                        side.row + end, side.outward);
        }
    }
}

void soil_add_pile(soil_structure *structure, const soil_problem *problem, const double *inputs)
{
    const soil_grid *grid = &structure->grid;
    const soil_pile *pile = &problem->pile;
    double modulus = quantity_at(pile->modulus, inputs),
           poisson = quantity_at(pile->poisson, inputs);
    const soil_contact_law law = {
        .stiffness = quantity_at(pile->stiffness, inputs),
        .friction = tan(quantity_at(pile->friction, inputs) * M_PI / 180.0),
        .adhesion = quantity_at(pile->adhesion, inputs),
        .bonded = pile->bonded,
    };
    for (size_t j = 0; j < grid->toe; j++) {
        for (size_t i = 0; grid->axisymmetric && i < grid->right; i++)
            soil_add_elastic_cell(structure, structure->numbering.pile, i, j, modulus, poisson,
                                  problem->plain_elements);
        if (!grid->axisymmetric)
            add_beam(structure, j, modulus, poisson, quantity_at(problem->width, inputs));
        add_face(structure, problem, law, (face){grid->right, j, 1.0});
        if (grid->left > 0)
            add_face(structure, problem, law, (face){grid->left - 1, j, -1.0});
    }
    for (size_t i = grid->left; i < grid->right; i++)
        add_face(structure, problem, law, (face){i, grid->toe, 0.0});
}
