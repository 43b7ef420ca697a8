/* The figures of a finished analysis. */
#ifndef SOIL_FE_DRAW_H
#define SOIL_FE_DRAW_H

#include "soil_fe/analysis.h"

/* False if memory ran out. */
bool soil_draw(const soil_analysis *analysis, soil_pool *pool, const soil_problem *problem,
               const double *inputs, const limen_canvas *canvas);

#endif
