/* An upright strip of wall in plane strain, as a beam. Its top and then its bottom each move by u,
 * by w downward, and by a turn that is du/dz where there is no shear. */
#ifndef SOIL_FE_BEAM_H
#define SOIL_FE_BEAM_H

#include "soil_fe/quad.h"

void soil_beam_stiffness(double modulus, double poisson, double thickness, double length,
                         soil_matrix *stiffness);

#endif
