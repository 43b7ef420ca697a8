/* One point, from its inputs to its results. */
#ifndef SOIL_FE_ANALYSIS_H
#define SOIL_FE_ANALYSIS_H

#include "soil_fe/collapse.h"

typedef struct {
    soil_structure structure; /* as the analysis left it */
    soil_curve *curve;        /* NULL in an elastic analysis */
    double preload;           /* the surcharge on the foundation, which the curve leaves out */
    double results[SOIL_RESULTS];
    char message[SOIL_MESSAGE_SIZE];
} soil_analysis;

/* It rewinds the pool, and lives there. If false, its message says why. Warnings go to the host. */
bool soil_analyse(soil_analysis *analysis, soil_pool *pool, const soil_problem *problem,
                  const double *inputs);

/* In the order of the problem's ports. */
void soil_write_outputs(const soil_analysis *analysis, const soil_problem *problem,
                        double *outputs);

#endif
