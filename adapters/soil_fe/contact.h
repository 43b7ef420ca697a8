/* The law of the interface between pile and soil. Tension and opening are positive. */
#ifndef SOIL_FE_CONTACT_H
#define SOIL_FE_CONTACT_H

#include <stdbool.h>

enum {
    SOIL_NORMAL,
    SOIL_TANGENTIAL
};

typedef struct {
    double stiffness; /* traction for a unit of movement, either way */
    double friction;  /* the coefficient */
    double adhesion;
    bool bonded;
} soil_contact_law;

typedef struct {
    double traction[2];
    /* What the normal traction would be if it could pull. It remembers the width of a gap. */
    double spring;
} soil_contact_state;

/* The state after a step of `movement`, and d traction[row] / d movement[column]. */
soil_contact_state soil_update_contact(const soil_contact_law *law, const soil_contact_state *start,
                                       const double movement[2], double tangent[2][2]);

#endif
