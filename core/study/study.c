#include "study/parametric/keys.h"

static const char *const keys[] = {
    "title",  "description",  "constants", "variables", "correlation", "models",
    "define", "limit_states", "system",    "method",    "target",      "on_error",
    "sweep",  "design",       "calibrate", "fields",    NULL};

/* Editors look for a schema under this key. */
static const char *const ignored_keys[] = {"$schema", NULL};

bool limen_builder_locate(limen_builder *builder, const cJSON *item)
{
    if (!builder->located && item)
        limen_document_locate(builder->document, item, builder->error);
    builder->located = builder->located || item;
    return false;
}

static bool read_opening(limen_builder *builder)
{
    const limen_document *document = builder->document;
    const char *description = NULL;
    return limen_document_check_keys(document, document->root, keys, ignored_keys,
                                     builder->error) &&
           limen_document_text(document, limen_builder_section(builder, "title"),
                               &builder->study->title, builder->error) &&
           limen_document_text(document, limen_builder_section(builder, "description"),
                               &description, builder->error) &&
           limen_declare_symbols(builder) && limen_read_constants(builder) &&
           limen_read_settings(builder) && limen_read_target(builder);
}

static bool read_sources(limen_builder *builder)
{
    return limen_read_variables(builder) && limen_read_fields(builder) &&
           limen_read_correlation(builder);
}

static bool check_random(limen_builder *builder)
{
    const cJSON *section = limen_builder_section(builder, "variables");
    return builder->study->chain.joint.dimension > 0 ||
           limen_builder_fail(
               builder, section ? section : builder->document->root,
               "the study has no random variable; add one under \"variables\", such as "
               "\"R\": {\"dist\": \"normal\", \"mean\": 5, \"std\": 1}");
}

static bool read_sections(limen_builder *builder)
{
    return read_opening(builder) &&
           (builder->overrides->varied ||
            (limen_read_sweep(builder) && limen_read_searches(builder))) &&
           read_sources(builder) && check_random(builder) && limen_read_models(builder) &&
           limen_open_taps(builder) && limen_read_limit_states(builder) &&
           limen_read_system(builder) && limen_suit_method_to_fields(builder);
}

static limen_builder begin(limen_study *study, const limen_document *document,
                           const limen_overrides *overrides, limen_context *context,
                           limen_error *error)
{
    *study = (limen_study){.document = document, .chain.isa = limen_isa_best()};
    return (limen_builder){.document = document,
                           .overrides = overrides,
                           .context = context,
                           .error = error,
                           .study = study};
}

static void end(limen_builder *builder)
{
    limen_map_free(&builder->names);
    limen_map_free(&builder->model_names);
    limen_graph_free(&builder->graph);
    limen_arena_free(&builder->scratch);
}

bool limen_study_build(limen_study *study, const limen_document *document,
                       const limen_overrides *overrides, limen_context *context, limen_error *error)
{
    limen_builder builder = begin(study, document, overrides, context, error);
    bool ok = read_sections(&builder);
    end(&builder);
    return ok;
}

bool limen_study_build_fields(limen_study *study, const limen_document *document,
                              const limen_overrides *overrides, limen_context *context,
                              limen_error *error)
{
    limen_overrides sampling = *overrides;
    sampling.options =
        overrides->options ? cJSON_Duplicate(overrides->options, true) : cJSON_CreateObject();
    cJSON_DeleteItemFromObjectCaseSensitive(sampling.options, "method");
    limen_builder builder = begin(study, document, &sampling, context, error);
    bool ok =
        (cJSON_AddStringToObject(sampling.options, "method", "mc") || limen_fail_memory(error)) &&
        read_opening(&builder) &&
        (limen_json_size(limen_builder_section(&builder, "fields")) > 0 ||
         limen_builder_fail(&builder, document->root,
                            "the study has no field; add one under \"fields\"")) &&
        read_sources(&builder);
    cJSON_Delete(sampling.options);
    end(&builder);
    return ok;
}

bool limen_study_number(const limen_document *document, const limen_overrides *overrides,
                        limen_context *context, const cJSON *item, double *value,
                        limen_error *error)
{
    limen_study study;
    limen_builder builder = begin(&study, document, overrides, context, error);
    bool ok = limen_declare_symbols(&builder) && limen_read_number(&builder, item, value);
    end(&builder);
    limen_study_free(&study);
    return ok;
}

void limen_study_close_models(const limen_study *study)
{
    for (size_t i = 0; i < study->model_count; i++)
        if (study->models[i])
            limen_model_close(study->models[i]);
}

void limen_study_free(limen_study *study)
{
    for (size_t i = 0; i < study->model_count; i++)
        limen_model_destroy(study->models[i]);
    limen_arena_free(&study->arena);
    *study = (limen_study){0};
}
