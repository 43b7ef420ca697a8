#include "soil_fe/beam.h"

/* Timoshenko's beam, exact for loads at its ends (Przemieniecki 1968). */
void soil_beam_stiffness(double modulus, double poisson, double thickness, double length,
                         soil_matrix *stiffness)
{
    double axial = modulus / (1.0 - poisson * poisson) * thickness,
           flexural = axial * thickness * thickness / 12.0,
           shear = 5.0 / 6.0 * modulus / (2.0 * (1.0 + poisson)) * thickness;
    /* Each way of deforming, and its stiffness. */
    const double modes[3][SOIL_DOFS] = {{0.0, -1.0, 0.0, 0.0, 1.0, 0.0},
                                        {0.0, 0.0, -1.0, 0.0, 0.0, 1.0},
                                        {-1.0, 0.0, -0.5 * length, 1.0, 0.0, -0.5 * length}};
    const double springs[3] = {axial / length, flexural / length,
                               1.0 /
                                   (length / shear + length * length * length / (12.0 * flexural))};
    *stiffness = (soil_matrix){0};
    for (int m = 0; m < 3; m++)
        for (int a = 0; a < SOIL_DOFS; a++)
            for (int b = 0; b < SOIL_DOFS; b++)
                stiffness->of[a][b] += springs[m] * modes[m][a] * modes[m][b];
}
