#include "soil_fe/contact.h"

#include <math.h>

/* Coulomb friction without dilation or tension, by a penalty and a return (Wriggers 2006). */
soil_contact_state soil_update_contact(const soil_contact_law *law, const soil_contact_state *start,
                                       const double movement[2], double tangent[2][2])
{
    double spring = start->spring + law->stiffness * movement[SOIL_NORMAL],
           shear = start->traction[SOIL_TANGENTIAL] + law->stiffness * movement[SOIL_TANGENTIAL];
    soil_contact_state state = {{spring, shear}, spring};
    tangent[SOIL_NORMAL][SOIL_NORMAL] = tangent[SOIL_TANGENTIAL][SOIL_TANGENTIAL] = law->stiffness;
    tangent[SOIL_NORMAL][SOIL_TANGENTIAL] = tangent[SOIL_TANGENTIAL][SOIL_NORMAL] = 0.0;
    if (law->bonded)
        return state;
    if (spring > 0.0)
        state.traction[SOIL_NORMAL] = tangent[SOIL_NORMAL][SOIL_NORMAL] = 0.0;
    double strength = fmax(law->adhesion - law->friction * spring, 0.0);
    if (fabs(shear) > strength) {
        state.traction[SOIL_TANGENTIAL] = copysign(strength, shear);
        tangent[SOIL_TANGENTIAL][SOIL_TANGENTIAL] = 0.0;
        if (strength > 0.0)
            tangent[SOIL_TANGENTIAL][SOIL_NORMAL] =
                -copysign(law->friction * law->stiffness, shear);
    }
    return state;
}
