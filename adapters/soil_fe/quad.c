#include "soil_fe/quad.h"

#include <math.h>
#include <stddef.h>

static const double NODE_XI[4] = {-1.0, 1.0, -1.0, 1.0}, NODE_ETA[4] = {-1.0, -1.0, 1.0, 1.0};

static double girth(const soil_rectangle *shape, double xi)
{
    return shape->axisymmetric ? 2.0 * M_PI * (shape->left + 0.5 * (1.0 + xi) * shape->width) : 1.0;
}

void soil_face_areas(const soil_rectangle *shape, double areas[2])
{
    areas[0] = 0.5 * shape->width * girth(shape, -1.0 / 3.0);
    areas[1] = 0.5 * shape->width * girth(shape, 1.0 / 3.0);
}

/* The bilinear strains at (xi, eta), but for the hoop strain, which is that at (hoop_xi, eta). */
static void sample(soil_quad *quad, const soil_rectangle *shape, double xi, double eta,
                   double hoop_xi)
{
    *quad = (soil_quad){0};
    for (size_t node = 0; node < 4; node++) {
        size_t u = 2 * node, w = u + 1;
        double along_z = 1.0 + NODE_ETA[node] * eta;
        double by_x = 0.5 * NODE_XI[node] * along_z / shape->width,
               by_z = 0.5 * NODE_ETA[node] * (1.0 + NODE_XI[node] * xi) / shape->height;
        quad->strain[SOIL_MEAN][u] = quad->strain[SOIL_STRETCH][u] = by_x;
        quad->strain[SOIL_SHEAR][w] = by_x;
        quad->strain[SOIL_MEAN][w] = quad->strain[SOIL_SHEAR][u] = by_z;
        quad->strain[SOIL_STRETCH][w] = -by_z;
        if (shape->axisymmetric)
            quad->strain[SOIL_ACROSS][u] =
                0.5 * M_PI * (1.0 + NODE_XI[node] * hoop_xi) * along_z / girth(shape, hoop_xi);
    }
}

/* The mean strain, and two bending strains without shear or change of volume, after Belytschko and
 * Bindeman (1991). They are scaled to store the exact energy of pure bending, so that in plane
 * elasticity this is Wilson's element with incompatible modes. */
void soil_quad_init(soil_quad *quad, const soil_rectangle *shape, double poisson)
{
    double centroid = (girth(shape, 1.0) - girth(shape, -1.0)) / (6.0 * girth(shape, 0.0));
    sample(quad, shape, centroid, 0.0, 0.0);
    quad->volume = shape->width * shape->height * girth(shape, 0.0);
    double scale = 1.0 / sqrt(6.0 * (1.0 - poisson));
    for (size_t node = 0; node < 4; node++) {
        double hourglass = scale * NODE_XI[node] * NODE_ETA[node];
        quad->strain[SOIL_BENDING_X][2 * node] = hourglass / shape->width;
        quad->strain[SOIL_BENDING_Z][2 * node + 1] = hourglass / shape->height;
    }
}

void soil_quad_strain(const soil_quad *quad, const double *displacements, double *strain)
{
    for (int i = 0; i < SOIL_COMPONENTS; i++) {
        double by_u = 0.0, by_w = 0.0;
        for (int a = 0; a < SOIL_DOFS; a += 2) {
            by_u += quad->strain[i][a] * displacements[a];
            by_w += quad->strain[i][a + 1] * displacements[a + 1];
        }
        strain[i] = by_u + by_w;
    }
}

void soil_quad_forces(const soil_quad *quad, const double *stress, double *restrict forces)
{
    for (int a = 0; a < SOIL_DOFS; a++) {
        double sum = 0.0;
        for (int i = 0; i < SOIL_COMPONENTS; i++)
            sum += quad->strain[i][a] * stress[i];
        forces[a] = quad->volume * sum;
    }
}

void soil_quad_stiffness(const soil_quad *quad, const soil_moduli *moduli,
                         soil_matrix *restrict stiffness)
{
    double stress[SOIL_COMPONENTS][SOIL_DOFS];
    for (int i = 0; i < SOIL_COMPONENTS; i++)
        soil_quad_forces(quad, moduli->of[i], stress[i]);
    for (int a = 0; a < SOIL_DOFS; a++) {
        for (int b = 0; b < SOIL_DOFS; b++) {
            double sum = 0.0;
            for (int i = 0; i < SOIL_COMPONENTS; i++)
                sum += quad->strain[i][a] * stress[i][b];
            stiffness->of[a][b] = sum;
        }
    }
}

void soil_plain_stiffness(const soil_rectangle *shape, const soil_moduli *moduli,
                          soil_matrix *stiffness)
{
    *stiffness = (soil_matrix){0};
    for (int point = 0; point < 4; point++) {
        double xi = NODE_XI[point] / sqrt(3.0), eta = NODE_ETA[point] / sqrt(3.0);
        soil_quad at_point;
        soil_matrix share;
        sample(&at_point, shape, xi, eta, xi);
        at_point.volume = 0.25 * shape->width * shape->height * girth(shape, xi);
        soil_quad_stiffness(&at_point, moduli, &share);
        for (int a = 0; a < SOIL_DOFS; a++)
            for (int b = 0; b < SOIL_DOFS; b++)
                stiffness->of[a][b] += share.of[a][b];
    }
}
