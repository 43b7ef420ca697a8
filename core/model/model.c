#include "model/model.h"

#include "base/map.h"
#include "base/text.h"
#include "expr/lexer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PORT_VALUES = 5000000
};

limen_model *limen_model_create(const char *name, limen_context *context)
{
    limen_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->context = context;
    model->origin = "";
    model->on_error = LIMEN_POLICY_ABORT;
    if ((model->name = limen_arena_copy(&model->arena, name)) != NULL)
        return model;
    free(model);
    return NULL;
}

void limen_model_close(limen_model *model)
{
    if (model->back_end && model->back_end->close)
        model->back_end->close(model);
    model->back_end = NULL;
}

void limen_model_destroy(limen_model *model)
{
    if (!model)
        return;
    limen_model_close(model);
    limen_arena_free(&model->arena);
    free(model);
}

/* The items may be smaller or larger than ours: each starts with its size, which is also the step
 * from one to the next. */
static bool copy_items(void *to, size_t size, const void *from, size_t count, const char *what,
                       limen_error *error)
{
    size_t step = 0;
    if (count > 0 && from)
        memcpy(&step, from, sizeof step);
    if (count > 0 && (step < offsetof(limen_input, unit) || step > 4096))
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          "its %ss are missing or do not start with their size; declare them with "
                          "the macros of limen/plugin.h",
                          what);
    for (size_t i = 0; i < count; i++)
        memcpy((char *)to + i * size, (const char *)from + i * step, step < size ? step : size);
    return true;
}

static bool adopt_text(limen_model *model, const char **name, const char **unit,
                       const char **meaning, const char *what, limen_map *seen, limen_error *error)
{
    if (!*name || !limen_is_name(*name))
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          "\"%.80s\" cannot name an %s; use letters, digits and _, starting with a "
                          "letter",
                          *name ? *name : "", what);
    if (limen_map_find(seen, *name, strlen(*name), NULL))
        return limen_fail(error, LIMEN_MODEL_FAILED, "two %ss are named %s; rename one", what,
                          *name);
    *name = limen_arena_copy(&model->arena, *name);
    *unit = limen_arena_copy(&model->arena, *unit);
    *meaning = limen_arena_copy(&model->arena, *meaning);
    return (!model->arena.exhausted && limen_map_add(seen, *name, strlen(*name), 0)) ||
           limen_fail_memory(error);
}

static bool adopt_ports(limen_model *model, limen_error *error)
{
    limen_map inputs = {0}, outputs = {0};
    bool ok = true;
    model->width = 0;
    for (limen_input *in = model->inputs; ok && in < model->inputs + model->input_count; in++) {
        in->length = in->length ? in->length : 1;
        model->width += in->length;
        ok = adopt_text(model, &in->name, &in->unit, &in->meaning, "input", &inputs, error);
        if (ok && (in->length > MAX_PORT_VALUES || model->width > MAX_PORT_VALUES))
            ok = limen_fail(error, LIMEN_MODEL_FAILED,
                            "its inputs hold more than the limit of %d values", MAX_PORT_VALUES);
    }
    for (limen_output *out = model->outputs; ok && out < model->outputs + model->output_count;
         out++)
        ok = adopt_text(model, &out->name, &out->unit, &out->meaning, "output", &outputs, error);
    limen_map_free(&inputs);
    limen_map_free(&outputs);
    return ok;
}

static bool make_ports(limen_model *model, size_t inputs, size_t outputs, limen_error *error)
{
    if (outputs == 0 || outputs > MAX_PORT_VALUES || inputs > MAX_PORT_VALUES)
        return limen_fail(
            error, LIMEN_MODEL_FAILED,
            "it has %zu inputs and %zu outputs; a model needs an output, and may have "
            "%d of each",
            inputs, outputs, MAX_PORT_VALUES);
    model->input_count = inputs;
    model->output_count = outputs;
    model->inputs = LIMEN_NEW(&model->arena, limen_input, inputs);
    model->outputs = LIMEN_NEW(&model->arena, limen_output, outputs);
    return !model->arena.exhausted || limen_fail_memory(error);
}

bool limen_model_set_ports(limen_model *model, const limen_ports *ports, limen_error *error)
{
    if (!ports || ports->size < offsetof(limen_ports, outputs) + sizeof(void *))
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          "it does not describe its inputs and outputs; set `ports` or `describe`");
    return make_ports(model, ports->n_inputs, ports->n_outputs, error) &&
           copy_items(model->inputs, sizeof(limen_input), ports->inputs, ports->n_inputs, "input",
                      error) &&
           copy_items(model->outputs, sizeof(limen_output), ports->outputs, ports->n_outputs,
                      "output", error) &&
           adopt_ports(model, error);
}

bool limen_model_name_ports(limen_model *model, const char *const *inputs, size_t input_count,
                            const char *const *outputs, size_t output_count, limen_error *error)
{
    if (make_ports(model, input_count, output_count, error)) {
        for (size_t i = 0; i < input_count; i++)
            model->inputs[i].name = inputs[i];
        for (size_t i = 0; i < output_count; i++)
            model->outputs[i].name = outputs[i];
        if (adopt_ports(model, error))
            return true;
    }
    /* These names are the user's, not a plug-in's. */
    if (error->status == LIMEN_MODEL_FAILED)
        error->status = LIMEN_INVALID;
    return false;
}

bool limen_model_widen_input(limen_model *model, size_t input, size_t length, limen_error *error)
{
    model->width += length - model->inputs[input].length;
    model->inputs[input].length = length;
    return model->width <= MAX_PORT_VALUES ||
           limen_fail(error, LIMEN_INVALID,
                      "the inputs hold more than the limit of %d values; use a coarser grid",
                      MAX_PORT_VALUES);
}

const limen_input *limen_model_input_at(const limen_model *model, size_t value)
{
    const limen_input *input = model->inputs;
    for (size_t passed = input->length; passed <= value; passed += input->length)
        input++;
    return input;
}

struct limen_source {
    struct limen_source *next;
    const char *path;
};

bool limen_model_add_source(limen_model *model, const char *path, limen_error *error)
{
    struct limen_source *source = LIMEN_NEW(&model->arena, struct limen_source, 1);
    if (!source || (source->path = limen_arena_copy(&model->arena, path)) == NULL)
        return limen_fail_memory(error);
    source->next = model->sources;
    model->sources = source;
    return true;
}

bool limen_model_digest_sources(const limen_model *model, limen_digest *digest, bool contents,
                                limen_error *error)
{
    for (const struct limen_source *source = model->sources; source; source = source->next) {
        int failure = limen_digest_add_path(digest, source->path, contents);
        /* A program may be executable and yet not readable. */
        if (failure == EACCES)
            failure = limen_digest_add_path(digest, source->path, false);
        if (failure)
            return limen_fail(error, LIMEN_MODEL_FAILED, "cannot read %s: %s", source->path,
                              limen_errno_text(failure));
    }
    return true;
}

const char *limen_mode_name(int32_t mode)
{
    return mode == LIMEN_MODE_DUCTILE ? "ductile" : mode == LIMEN_MODE_BRITTLE ? "brittle" : NULL;
}
