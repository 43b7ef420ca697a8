/* Finds the step of displacements that leaves a structure in equilibrium. */
#ifndef SOIL_FE_EQUILIBRIUM_H
#define SOIL_FE_EQUILIBRIUM_H

#include "soil_fe/structure.h"

#define SOIL_NO_MEMORY "memory ran out; give \"mesh\" fewer elements"
#define SOIL_SINGULAR "the stiffness is singular; check the moduli and their units"

typedef enum {
    SOIL_SOLVED,
    SOIL_STALLED, /* a shorter step may do */
    SOIL_SPENT,   /* no more factorisations are allowed */
    SOIL_CANCELLED
} soil_outcome;

typedef struct {
    soil_structure *structure;
    const limen_host *host;
    soil_pool *pool;
    soil_band band;
    double *step, *residual;   /* the iterate, and what is out of balance there */
    double *direction, *trial; /* for work */
    size_t n_held;             /* of the structure's: 0 until the foundation is in place */
    size_t factorisations, most_factorisations;
    double damping;
} soil_solver;

/* False if memory ran out. */
bool soil_solver_init(soil_solver *solver, soil_pool *pool, soil_structure *structure,
                      const limen_host *host, size_t most_factorisations);

/* The elastic step under `loads`, if not NULL, and a settlement of 1 of whatever is driven. */
bool soil_solve_elastic(soil_solver *solver, const double *loads);

/* Improves solver->step, but not where it is held, until the forces out of balance add up to at
 * most `tolerance` times the reaction or, if nothing is held, times the loads. */
soil_outcome soil_equilibrate(soil_solver *solver, double tolerance);

/* The force that drives the whole foundation down, from solver->residual. */
double soil_reaction(const soil_solver *solver);

#endif
