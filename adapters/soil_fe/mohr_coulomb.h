/* Elastic, perfectly plastic Mohr-Coulomb soil. Tension is positive. */
#ifndef SOIL_FE_MOHR_COULOMB_H
#define SOIL_FE_MOHR_COULOMB_H

/* The components of a strain, and of the stress that works on it. z is depth, and y is across the
 * plane or around the axis. The last four make up the radius of Mohr's circle in the plane; with
 * the two that quad.h adds for bending, that is its root mean square over an element. */
enum {
    SOIL_MEAN,      /* ex + ez, (sx + sz) / 2 */
    SOIL_ACROSS,    /* ey, sy */
    SOIL_STRETCH,   /* ex - ez, (sx - sz) / 2 */
    SOIL_SHEAR,     /* gxz, txz */
    SOIL_BENDING_X, /* zero in a uniform state */
    SOIL_BENDING_Z,
    SOIL_COMPONENTS
};

typedef struct {
    double lame, shear;
    double cohesion; /* c cos phi */
    double sin_friction, sin_dilation;
} soil_material;

typedef enum {
    SOIL_ELASTIC,
    SOIL_FACE,
    SOIL_EDGE,
    SOIL_APEX
} soil_regime;

typedef struct {
    double of[SOIL_COMPONENTS][SOIL_COMPONENTS]; /* d stress[row] / d strain[column] */
} soil_moduli;

/* Angles in degrees. */
soil_material soil_material_of(double modulus, double poisson, double cohesion, double friction,
                               double dilation);

void soil_elastic_moduli(const soil_material *material, soil_moduli *moduli);

/* The radius of Mohr's circle for a stress; the greatest shear for a strain. */
double soil_radius(const double *components);

/* The stress after a step of `strain` from `start`, by backward Euler, and its exact derivative if
 * `tangent` is not NULL. */
soil_regime soil_update_stress(const soil_material *material, const double *start,
                               const double *strain, double *stress, soil_moduli *tangent);

#endif
