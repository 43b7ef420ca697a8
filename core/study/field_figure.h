/* A field's cells as a figure, in the form of model/canvas.h. */
#ifndef LIMEN_STUDY_FIELD_FIGURE_H
#define LIMEN_STUDY_FIELD_FIGURE_H

#include "base/json.h"
#include "prob/field/field.h"

/* A list of one figure, for the caller to delete; NULL on failure. */
cJSON *limen_draw_field(const limen_random_field *field, const double *cells, limen_error *error);

#endif
