/* The elements of one point, their state, and the forces and stiffness that a step gives them.
 * Vectors have numbering.count + 1 places. */
#ifndef SOIL_FE_STRUCTURE_H
#define SOIL_FE_STRUCTURE_H

#include "soil_fe/band.h"
#include "soil_fe/contact.h"
#include "soil_fe/ground.h"
#include "soil_fe/numbering.h"

/* Soil that may yield. */
typedef struct {
    size_t equations[SOIL_DOFS];
    size_t column, row;
    soil_quad quad;
    soil_material material;
    double stress[SOIL_COMPONENTS];
    double plastic_shear, last_plastic_shear; /* so far, and in the last step */
} soil_element;

/* Anything linear: the pile, and the soil of an elastic analysis. */
typedef struct {
    size_t equations[SOIL_DOFS];
    soil_matrix stiffness;
} soil_block;

/* Half the side of an element that touches the pile, lumped at its node. */
typedef struct {
    size_t equations[SOIL_DOFS];
    double movement[2][SOIL_DOFS];
    double area;
    bool on_base;
    soil_contact_law law;
    soil_contact_state state;
    double first_pressure;
} soil_contact;

typedef struct {
    soil_grid grid;
    soil_cell *cells;
    soil_numbering numbering;
    size_t n_elements, n_blocks, n_contacts;
    soil_element *elements;
    soil_block *blocks;
    soil_contact *contacts;
    /* What the footing or the pile's head holds. It drives the first n_driven of them down. */
    size_t n_held, n_driven, *held;
    double *loads, *displacements;
    double copies; /* 2 if this is half of the foundation, otherwise 1 */
    double area;   /* of the whole foundation, in plan */
} soil_structure;

/* False if memory ran out. */
bool soil_structure_init(soil_structure *structure, soil_pool *pool, const soil_problem *problem,
                         const double *inputs);

/* Parts of soil_structure_init. */
void soil_add_elastic_cell(soil_structure *structure, const soil_node *nodes, size_t column,
                           size_t row, double modulus, double poisson, bool plain);
void soil_add_pile(soil_structure *structure, const soil_problem *problem, const double *inputs);

size_t soil_band_reach(const soil_structure *structure);
bool soil_is_symmetric(const soil_structure *structure);

/* The internal forces after a step, less the loads. */
void soil_residual(const soil_structure *structure, const double *step, double *residual);

/* The tangent after a step, with a share `damping` of the elastic stiffness where there is yield. A
 * NULL step gives the elastic stiffness. */
void soil_assemble(const soil_structure *structure, const double *step, double damping,
                   soil_band *band);

/* Makes the end of a step the start of the next. */
void soil_commit(soil_structure *structure, const double *step);

void soil_element_strain(const soil_element *element, const double *step, double *strain);

/* The upward force on the pile's shaft or base, beyond the geostatic one. */
double soil_pile_resistance(const soil_structure *structure, bool of_base);

#endif
