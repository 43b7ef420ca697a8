/* Warnings of results that may look right and not be. They go to the host. */
#ifndef SOIL_FE_CAUTIONS_H
#define SOIL_FE_CAUTIONS_H

#include "soil_fe/structure.h"

void soil_warn(const soil_problem *problem, const char *message);

void soil_review_model(const soil_problem *problem, const double *inputs,
                       const soil_structure *structure);

/* Of a structure at collapse. */
void soil_review_mechanism(const soil_problem *problem, const soil_structure *structure);

/* Of a pile whose capacity was read where its curve flattens, at this settlement. */
void soil_review_plunge(const soil_problem *problem, const soil_structure *structure,
                        double settlement);

#endif
