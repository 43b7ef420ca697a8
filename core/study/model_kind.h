/* A kind of model, as a study describes it. A new one is a file and a row in models.c. */
#ifndef LIMEN_STUDY_MODEL_KIND_H
#define LIMEN_STUDY_MODEL_KIND_H

#include "study/builder.h"

typedef struct limen_model_kind {
    /* Its own keys, ending in NULL. The first is the one that marks a model as of this kind. */
    const char *const *keys;
    /* Gives the model its back end and ports. */
    bool (*open)(limen_builder *builder, const cJSON *item, limen_model *model);
} limen_model_kind;

extern const limen_model_kind limen_plugin_kind, limen_like_kind, limen_library_kind,
    limen_external_kind;

/* A list of names, or an object's keys, in the builder's scratch. NULL on failure. */
const char **limen_read_names(limen_builder *builder, const cJSON *item, size_t *count);

/* A NULL item leaves it as it is. */
bool limen_read_timeout(limen_builder *builder, const cJSON *item, double *seconds);

/* For kinds whose inputs are whatever `inputs` lists. `outputs` is a list of names, or an object.
 */
bool limen_read_ports(limen_builder *builder, const cJSON *item, limen_model *model);

#endif
