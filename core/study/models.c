#include "model/callback.h"
#include "study/model_kind.h"

#include <string.h>

static const limen_model_kind *const kinds[] = {&limen_plugin_kind, &limen_library_kind,
                                                &limen_external_kind, &limen_like_kind};

static const char *const common_keys[] = {"inputs",  "on_error",    "digits",
                                          "isolate", "description", NULL};

/* The keys that cannot change what a model gives for given inputs. All others are in its
 * fingerprint. */
static const char *const incidental_keys[] = {"inputs",      "on_error", "digits",  "isolate",
                                              "description", "timeout",  "retries", "batch",
                                              "keep",        "reentrant"};

static bool take_identity(const cJSON *item, limen_model *model, limen_error *error)
{
    cJSON *essence = cJSON_Duplicate(item, true);
    for (size_t i = 0; i < LIMEN_COUNT(incidental_keys); i++)
        cJSON_DeleteItemFromObjectCaseSensitive(essence, incidental_keys[i]);
    limen_text text = {0};
    limen_json_print(&text, essence, false);
    limen_digest_add_text(&model->identity, limen_text_get(&text));
    bool ok = !text.exhausted || limen_fail_memory(error);
    limen_text_free(&text);
    cJSON_Delete(essence);
    return ok;
}

static const limen_callback *callback_named(const limen_overrides *overrides, const char *name)
{
    for (size_t i = 0; i < overrides->callback_count; i++)
        if (strcmp(overrides->callbacks[i].name, name) == 0)
            return &overrides->callbacks[i].callback;
    return NULL;
}

/* With no kind to go by, a misspelt key is the likeliest cause. */
static bool refuse_kindless(limen_builder *builder, const cJSON *item)
{
    const char *all_keys[64] = {0};
    size_t count = 0;
    for (size_t k = 0; k < LIMEN_COUNT(kinds); k++)
        for (const char *const *key = kinds[k]->keys; *key && count + 1 < LIMEN_COUNT(all_keys);
             key++)
            all_keys[count++] = *key;
    if (!limen_document_check_keys(builder->document, item, all_keys, common_keys, builder->error))
        return false;
    limen_error_set(builder->error, LIMEN_INVALID, "nothing says what this model is; give it");
    for (size_t k = 0; k < LIMEN_COUNT(kinds); k++)
        limen_error_append(builder->error, "%s \"%s\"", k ? " or" : "", kinds[k]->keys[0]);
    return limen_builder_locate(builder, item);
}

/* An input that has only a name is as long as what the study gives it. */
static bool fit_inputs(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const cJSON *given = limen_json_member(item, "inputs");
    const cJSON *listed = cJSON_IsArray(given)    ? given->child
                          : cJSON_IsString(given) ? given
                                                  : NULL;
    for (size_t i = 0; builder->study->field_count > 0 && i < model->input_count; i++) {
        const cJSON *own = listed ? listed : limen_json_member(given, model->inputs[i].name);
        const char *text = own ? cJSON_GetStringValue(own) : model->inputs[i].name;
        if (text &&
            !limen_model_widen_input(model, i, limen_count_values(builder, text), builder->error))
            return limen_builder_locate(builder, item);
        listed = listed && listed != given ? listed->next : NULL;
    }
    return true;
}

static bool open_model(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const limen_callback *callback = callback_named(builder->overrides, model->name);
    const limen_model_kind *kind = NULL;
    for (size_t k = 0; k < LIMEN_COUNT(kinds); k++) {
        if (!limen_json_member(item, kinds[k]->keys[0]))
            continue;
        if (kind)
            return limen_builder_fail(builder, item, "give \"%s\" or \"%s\", not both",
                                      kind->keys[0], kinds[k]->keys[0]);
        kind = kinds[k];
    }
    if (!kind && !callback)
        return refuse_kindless(builder, item);
    if (item && !limen_document_check_keys(builder->document, item, common_keys,
                                           kind ? kind->keys : NULL, builder->error))
        return false;
    uint64_t digits = 0;
    model->on_error = builder->study->chain.on_error;
    if (!limen_read_policy(builder, limen_json_member(item, "on_error"), &model->on_error) ||
        !limen_read_count(builder, limen_json_member(item, "digits"), 1, 17, &digits))
        return false;
    model->digits = (int)digits;
    if (!callback)
        return take_identity(item, model, builder->error) && kind->open(builder, item, model);
    if (limen_callback_open(model, callback, builder->error))
        return fit_inputs(builder, item, model);
    limen_error_prefix(builder->error, "callback %s: ", model->name);
    return false;
}

bool limen_open_model(limen_builder *builder, const limen_symbol *symbol)
{
    limen_model **model = &builder->study->models[symbol->index];
    if (*model)
        return (*model)->back_end ||
               limen_fail(builder->error, LIMEN_INVALID,
                          "this is a cycle: it describes model %s by that model's own output",
                          symbol->name);
    *model = limen_model_create(symbol->name, builder->context);
    return *model ? open_model(builder, symbol->item, *model) : limen_fail_memory(builder->error);
}

bool limen_read_models(limen_builder *builder)
{
    limen_study *study = builder->study;
    for (limen_symbol *symbol = builder->symbols; symbol < builder->symbols + builder->symbol_count;
         symbol++) {
        if (symbol->kind != LIMEN_SYMBOL_MODEL)
            continue;
        if (!limen_open_model(builder, symbol))
            return false;
        symbol->first_slot = study->chain.slot_count;
        study->chain.slot_count +=
            symbol->fixed_outputs ? 0 : study->models[symbol->index]->output_count;
    }
    return true;
}

bool limen_read_timeout(limen_builder *builder, const cJSON *item, double *seconds)
{
    return limen_read_number(builder, item, seconds) &&
           (!item || *seconds > 0.0 ||
            limen_builder_fail(
                builder, item,
                "this must be a positive number of seconds; leave it out for no limit"));
}

const char **limen_read_names(limen_builder *builder, const cJSON *item, size_t *count)
{
    if (!cJSON_IsObject(item))
        return limen_document_texts(builder->document, item, &builder->scratch, count,
                                    builder->error);
    const char **names = LIMEN_NEW(&builder->scratch, const char *, limen_json_size(item));
    if (!names)
        return (void)limen_fail_memory(builder->error), NULL;
    *count = 0;
    for (const cJSON *member = item->child; member; member = member->next)
        names[(*count)++] = member->string;
    return names;
}

bool limen_read_ports(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const cJSON *inputs = limen_json_member(item, "inputs"),
                *outputs = limen_json_member(item, "outputs");
    if (!inputs || !outputs)
        return limen_builder_fail(builder, item,
                                  "\"%s\" is missing; list their names in the model's order",
                                  inputs ? "outputs" : "inputs");
    size_t input_count = 0, output_count = 0;
    const char **input_names = limen_read_names(builder, inputs, &input_count);
    const char **output_names =
        input_names ? limen_read_names(builder, outputs, &output_count) : NULL;
    if (!output_names)
        return false;
    /* Another model's output, listed as other.output, needs a plain name of its own. */
    for (size_t i = 0; !cJSON_IsObject(inputs) && i < input_count; i++) {
        char *name = limen_arena_copy(&builder->scratch, input_names[i]),
             *dot = name ? strchr(name, '.') : NULL;
        if (dot) {
            *dot = '_';
            input_names[i] = name;
        }
    }
    return limen_model_name_ports(model, input_names, input_count, output_names, output_count,
                                  builder->error)
               ? fit_inputs(builder, item, model)
               : limen_builder_locate(builder, item);
}
