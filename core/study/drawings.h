/* The models' figures, for the report. */
#ifndef LIMEN_STUDY_DRAWINGS_H
#define LIMEN_STUDY_DRAWINGS_H

#include "study/outcome.h"

/* Gives an outcome that went well its drawings. One that cannot be had costs only a warning. */
void limen_outcome_draw(limen_outcome *outcome, const limen_overrides *overrides,
                        limen_context *context);

#endif
