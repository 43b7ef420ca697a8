#include "soil_fe/structure.h"

#include <math.h>
#include <string.h>

static size_t spread(const size_t *equations, size_t count, size_t so_far)
{
    size_t low = count, high = 0;
    for (int a = 0; a < SOIL_DOFS; a++) {
        low = equations[a] < low ? equations[a] : low;
        high = equations[a] > high && equations[a] < count ? equations[a] : high;
    }
    return high > low + so_far ? high - low : so_far;
}

size_t soil_band_reach(const soil_structure *structure)
{
    size_t reach = 0, count = structure->numbering.count;
    for (size_t e = 0; e < structure->n_elements; e++)
        reach = spread(structure->elements[e].equations, count, reach);
    for (size_t b = 0; b < structure->n_blocks; b++)
        reach = spread(structure->blocks[b].equations, count, reach);
    for (size_t c = 0; c < structure->n_contacts; c++)
        reach = spread(structure->contacts[c].equations, count, reach);
    return reach;
}

bool soil_is_symmetric(const soil_structure *structure)
{
    for (size_t e = 0; e < structure->n_elements; e++) {
        const soil_material *material = &structure->elements[e].material;
        if (material->sin_dilation != material->sin_friction)
            return false;
    }
    return structure->n_contacts == 0 || structure->contacts->law.friction == 0.0;
}

void soil_element_strain(const soil_element *element, const double *step, double *strain)
{
    double displacements[SOIL_DOFS];
    for (int a = 0; a < SOIL_DOFS; a++)
        displacements[a] = step[element->equations[a]];
    soil_quad_strain(&element->quad, displacements, strain);
}

static soil_contact_state contact_after(const soil_contact *contact, const double *step,
                                        double tangent[2][2])
{
    double movement[2] = {0.0, 0.0};
    for (int i = 0; i < 2; i++)
        for (int a = 0; a < SOIL_DOFS; a++)
            movement[i] += contact->movement[i][a] * step[contact->equations[a]];
    return soil_update_contact(&contact->law, &contact->state, movement, tangent);
}

static void add_element_forces(const soil_element *element, const double *step, double *residual)
{
    double strain[SOIL_COMPONENTS], stress[SOIL_COMPONENTS], forces[SOIL_DOFS];
    soil_element_strain(element, step, strain);
    soil_update_stress(&element->material, element->stress, strain, stress, NULL);
    soil_quad_forces(&element->quad, stress, forces);
    for (int a = 0; a < SOIL_DOFS; a++)
        residual[element->equations[a]] += forces[a];
}

static void add_block_forces(const soil_block *block, const double *start, const double *step,
                             double *residual)
{
    double displacements[SOIL_DOFS];
    for (int a = 0; a < SOIL_DOFS; a++)
        displacements[a] = start[block->equations[a]] + step[block->equations[a]];
    for (int a = 0; a < SOIL_DOFS; a++) {
        double force = 0.0;
        for (int b = 0; b < SOIL_DOFS; b++)
            force += block->stiffness.of[a][b] * displacements[b];
        residual[block->equations[a]] += force;
    }
}

static void add_contact_forces(const soil_contact *contact, const double *step, double *residual)
{
    double tangent[2][2];
    soil_contact_state state = contact_after(contact, step, tangent);
    for (int i = 0; i < 2; i++)
        for (int a = 0; a < SOIL_DOFS; a++)
            residual[contact->equations[a]] +=
                contact->area * contact->movement[i][a] * state.traction[i];
}

void soil_residual(const soil_structure *structure, const double *step, double *residual)
{
    size_t count = structure->numbering.count;
    for (size_t i = 0; i <= count; i++)
        residual[i] = -structure->loads[i];
    for (size_t e = 0; e < structure->n_elements; e++)
        add_element_forces(&structure->elements[e], step, residual);
    for (size_t b = 0; b < structure->n_blocks; b++)
        add_block_forces(&structure->blocks[b], structure->displacements, step, residual);
    for (size_t c = 0; c < structure->n_contacts; c++)
        add_contact_forces(&structure->contacts[c], step, residual);
    residual[count] = 0.0;
}

static void element_stiffness(const soil_element *element, const double *step, double damping,
                              soil_matrix *stiffness)
{
    soil_moduli elastic, tangent;
    double strain[SOIL_COMPONENTS], stress[SOIL_COMPONENTS];
    if (!step) {
        soil_elastic_moduli(&element->material, &tangent);
    } else {
        soil_element_strain(element, step, strain);
        if (soil_update_stress(&element->material, element->stress, strain, stress, &tangent)) {
            soil_elastic_moduli(&element->material, &elastic);
            for (int i = 0; i < SOIL_COMPONENTS; i++)
                for (int j = 0; j < SOIL_COMPONENTS; j++)
                    tangent.of[i][j] += damping * (elastic.of[i][j] - tangent.of[i][j]);
        }
    }
    soil_quad_stiffness(&element->quad, &tangent, stiffness);
}

static void contact_stiffness(const soil_contact *contact, const double *step, double damping,
                              soil_matrix *stiffness)
{
    double tangent[2][2] = {{contact->law.stiffness, 0.0}, {0.0, contact->law.stiffness}};
    if (step)
        (void)contact_after(contact, step, tangent);
    *stiffness = (soil_matrix){0};
    for (int i = 0; i < 2; i++) {
        for (int j = 0; j < 2; j++) {
            double modulus =
                tangent[i][j] + damping * ((i == j) * contact->law.stiffness - tangent[i][j]);
            for (int a = 0; a < SOIL_DOFS; a++)
                for (int b = 0; b < SOIL_DOFS; b++)
                    stiffness->of[a][b] +=
                        contact->area * modulus * contact->movement[i][a] * contact->movement[j][b];
        }
    }
}

void soil_assemble(const soil_structure *structure, const double *step, double damping,
                   soil_band *band)
{
    soil_matrix stiffness;
    soil_band_clear(band);
    for (size_t e = 0; e < structure->n_elements; e++) {
        element_stiffness(&structure->elements[e], step, damping, &stiffness);
        soil_band_add(band, structure->elements[e].equations, &stiffness);
    }
    for (size_t b = 0; b < structure->n_blocks; b++)
        soil_band_add(band, structure->blocks[b].equations, &structure->blocks[b].stiffness);
    for (size_t c = 0; c < structure->n_contacts; c++) {
        contact_stiffness(&structure->contacts[c], step, damping, &stiffness);
        soil_band_add(band, structure->contacts[c].equations, &stiffness);
    }
}

static void commit_element(soil_element *element, const double *step)
{
    double strain[SOIL_COMPONENTS], stress[SOIL_COMPONENTS];
    soil_element_strain(element, step, strain);
    element->last_plastic_shear = 0.0;
    if (soil_update_stress(&element->material, element->stress, strain, stress, NULL)) {
        for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
            strain[i] -= (stress[i] - element->stress[i]) / element->material.shear;
        element->last_plastic_shear = soil_radius(strain);
    }
    element->plastic_shear += element->last_plastic_shear;
    memcpy(element->stress, stress, sizeof stress);
}

void soil_commit(soil_structure *structure, const double *step)
{
    double tangent[2][2];
    for (size_t e = 0; e < structure->n_elements; e++)
        commit_element(&structure->elements[e], step);
    for (size_t c = 0; c < structure->n_contacts; c++)
        structure->contacts[c].state = contact_after(&structure->contacts[c], step, tangent);
    for (size_t i = 0; i < structure->numbering.count; i++)
        structure->displacements[i] += step[i];
}

double soil_pile_resistance(const soil_structure *structure, bool of_base)
{
    double force = 0.0;
    for (size_t c = 0; c < structure->n_contacts; c++) {
        const soil_contact *contact = &structure->contacts[c];
        const double *traction = contact->state.traction;
        if (contact->on_base == of_base)
            force -= contact->area * (of_base ? traction[SOIL_NORMAL] + contact->first_pressure
                                              : traction[SOIL_TANGENTIAL]);
    }
    return structure->copies * force;
}
