/* The four-node rectangle, in plane strain or axisymmetry. Its nodes are top left, top right,
 * bottom left and bottom right; each moves by u, then by w downward. */
#ifndef SOIL_FE_QUAD_H
#define SOIL_FE_QUAD_H

#include "soil_fe/mohr_coulomb.h"

#include <stdbool.h>

enum {
    SOIL_DOFS = 8 /* of a quad, and the most of any element */
};

typedef struct {
    double of[SOIL_DOFS][SOIL_DOFS];
} soil_matrix;

typedef struct {
    double left, width, height;
    bool axisymmetric; /* about x = 0 */
} soil_rectangle;

typedef struct {
    double volume; /* for a unit length, or the whole ring */
    double strain[SOIL_COMPONENTS][SOIL_DOFS];
} soil_quad;

/* The shares of its top or bottom face that belong to the left and the right node. */
void soil_face_areas(const soil_rectangle *shape, double areas[2]);

/* With assumed strains, which do not lock. */
void soil_quad_init(soil_quad *quad, const soil_rectangle *shape, double poisson);
void soil_quad_strain(const soil_quad *quad, const double *displacements, double *strain);
void soil_quad_forces(const soil_quad *quad, const double *stress, double *forces);
void soil_quad_stiffness(const soil_quad *quad, const soil_moduli *moduli, soil_matrix *stiffness);

/* The textbook element with 2 x 2 Gauss points, which locks as Poisson's ratio nears 0.5. */
void soil_plain_stiffness(const soil_rectangle *shape, const soil_moduli *moduli,
                          soil_matrix *stiffness);

#endif
