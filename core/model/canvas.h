/* Takes down what a plug-in draws, as the list of figures that docs/results.md describes. In place
 * of a share, a shape has `outputs`, their places among the model's. */
#ifndef LIMEN_MODEL_CANVAS_H
#define LIMEN_MODEL_CANVAS_H

#include "base/json.h"

typedef struct limen_sketch {
    limen_canvas canvas;
    size_t output_count;
    cJSON *figures;
    cJSON *figure; /* the latest */
    size_t numbers;
    const char *fault; /* the first */
} limen_sketch;

/* It must not move until it is ended. */
void limen_sketch_begin(limen_sketch *self, size_t output_count);

/* The figures, for the caller to delete; NULL if the plug-in broke a rule of the canvas. */
cJSON *limen_sketch_end(limen_sketch *self, limen_error *error);

#endif
