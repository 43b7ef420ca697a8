/* The soil of each cell of the mesh at one point, from the layers and their fields. */
#ifndef SOIL_FE_GROUND_H
#define SOIL_FE_GROUND_H

#include "soil_fe/grid.h"

typedef struct {
    double properties[SOIL_PROPERTIES]; /* with the defaults filled in */
    double overburden;                  /* the vertical pressure on its top */
} soil_cell;

/* x fastest, those that a pile replaces included.  NULL if memory ran out. */
soil_cell *soil_sample_ground(soil_pool *pool, const soil_problem *problem, const double *inputs,
                              const soil_grid *grid);

typedef struct {
    double least, most;
} soil_strata;

/* Of the rows of a property's field between two depths, each taken from side to side. Zeroed if it
 * is no field. */
soil_strata soil_strata_between(const soil_problem *problem, const double *inputs, size_t kind,
                                const double *z);

soil_material soil_cell_material(const soil_cell *cell);

/* The geostatic pressures at some depth below its top. */
double soil_vertical_pressure(const soil_cell *cell, double depth);
double soil_lateral_pressure(const soil_cell *cell, double depth);

#endif
