/* How the study is to be run: its method, with the caller's overrides, and the keys beside it. */
#include "study/settings.h"
#include "base/suggest.h"
#include "base/workers.h"
#include "study/builder.h"

#include <string.h>

/* Whole numbers are exact in a double, and so in JSON, up to here. */
#define LARGEST_COUNT ((UINT64_C(1) << 53) - 1)

static const char *const option_names[LIMEN_OPTION_COUNT + 1] = {
    "samples", "cov",       "max_calls", "seed",       "tolerance", "max_iterations",
    "starts",  "curvature", "batch",     "correction", NULL};

/* What a caller can set besides. */
static const char *const caller_names[] = {"method", "jobs", "journal", "resume", "drawings", NULL};

bool limen_check_option_name(const char *name, limen_error *error)
{
    limen_suggestion suggestion = {.wanted = name};
    limen_suggestion_offer_all(&suggestion, option_names);
    limen_suggestion_offer_all(&suggestion, caller_names);
    if (suggestion.nearest && strcmp(suggestion.nearest, name) == 0)
        return true;
    limen_error_set(error, LIMEN_INVALID, "unknown option \"%.80s\"", name);
    limen_suggestion_append(&suggestion, error);
    return false;
}

static bool read_fraction(limen_builder *builder, const cJSON *item, double *value)
{
    return limen_read_number(builder, item, value) &&
           (!item || (*value > 0.0 && *value < 1.0) ||
            limen_builder_fail(builder, item,
                               "this must lie between 0 and 1, not at %g; write 2%% as 0.02",
                               *value));
}

static bool read_curvature_way(limen_builder *builder, const cJSON *item, limen_curvature_way *way)
{
    static const char *const words[] = {"geometry", "hessian", "fit", NULL};
    size_t index = 0;
    if (!limen_document_word(builder->document, item, words, &index, builder->error))
        return false;
    *way = item ? (limen_curvature_way)(LIMEN_CURVATURE_GEOMETRY + index) : *way;
    return true;
}

static bool read_option(limen_builder *builder, limen_option option, const cJSON *item)
{
    limen_options *options = &builder->study->options;
    switch (option) {
    case LIMEN_OPTION_SAMPLES:
        return limen_read_count(builder, item, 1, LARGEST_COUNT, &options->samples);
    case LIMEN_OPTION_COV:
        return read_fraction(builder, item, &options->cov);
    case LIMEN_OPTION_MAX_CALLS:
        return limen_read_count(builder, item, 1, LARGEST_COUNT, &options->max_calls);
    case LIMEN_OPTION_SEED:
        return limen_read_count(builder, item, 0, LARGEST_COUNT, &options->seed);
    case LIMEN_OPTION_TOLERANCE:
        return read_fraction(builder, item, &options->tolerance);
    case LIMEN_OPTION_STARTS:
        return limen_read_count(builder, item, 1, 10000, &options->starts);
    case LIMEN_OPTION_CURVATURE:
        return read_curvature_way(builder, item, &options->curvature);
    case LIMEN_OPTION_BATCH:
        return limen_read_count(builder, item, 1, LIMEN_LARGEST_BATCH, &options->batch);
    case LIMEN_OPTION_CORRECTION:
        return limen_read_count(builder, item, LIMEN_LEAST_CORRECTION, LARGEST_COUNT,
                                &options->correction);
    default:
        return limen_read_count(builder, item, 1, LARGEST_COUNT, &options->max_iterations);
    }
}

static bool read_method_name(limen_builder *builder, const cJSON *item)
{
    const char *name = NULL;
    if (!item)
        return true;
    if (!limen_document_text(builder->document, item, &name, builder->error))
        return false;
    builder->study->method = limen_method_find(name, builder->error);
    return builder->study->method || limen_builder_locate(builder, item);
}

static bool read_method(limen_builder *builder)
{
    static const char *const name_key[] = {"name", NULL};
    const cJSON *method = limen_builder_section(builder, "method");
    if (!cJSON_IsObject(method))
        return read_method_name(builder, method);
    if (!limen_document_check_keys(builder->document, method, name_key, option_names,
                                   builder->error) ||
        !read_method_name(builder, limen_json_member(method, "name")))
        return false;
    for (size_t option = 0; option < LIMEN_OPTION_COUNT; option++)
        if (!read_option(builder, (limen_option)option,
                         limen_json_member(method, option_names[option])))
            return false;
    return true;
}

static bool blame_override(limen_builder *builder, const cJSON *item)
{
    char flag[32];
    limen_format(flag, sizeof flag, "%s", item->string);
    for (char *c = flag; (c = strchr(c, '_')) != NULL;)
        *c = '-';
    limen_error_prefix(builder->error, "--%s %.80s: ", flag, item->valuestring);
    return false;
}

static bool read_overrides(limen_builder *builder)
{
    limen_study *study = builder->study;
    const cJSON *overrides = builder->overrides->options;
    const cJSON *method = limen_json_member(overrides, "method"),
                *jobs = limen_json_member(overrides, "jobs");
    uint64_t workers = limen_cores();
    if (!read_method_name(builder, method))
        return blame_override(builder, method);
    if (!limen_read_count(builder, jobs, 1, LIMEN_MAX_WORKERS, &workers))
        return blame_override(builder, jobs);
    study->jobs = (size_t)workers;
    const cJSON *journal = limen_json_member(overrides, "journal"),
                *resume = limen_json_member(overrides, "resume");
    study->journal = cJSON_GetStringValue(journal);
    if (!limen_document_flag(builder->document, resume, &study->resume, builder->error))
        return blame_override(builder, resume);
    const cJSON *drawings = limen_json_member(overrides, "drawings");
    if (!limen_document_flag(builder->document, drawings, &study->drawings, builder->error))
        return blame_override(builder, drawings);
    /* A way of stopping that the caller chose replaces the study's. */
    if (limen_json_member(overrides, "cov"))
        study->options.samples = 0;
    if (limen_json_member(overrides, "samples"))
        study->options.max_calls = 0;
    for (size_t option = 0; option < LIMEN_OPTION_COUNT; option++) {
        const cJSON *item = limen_json_member(overrides, option_names[option]);
        if (!read_option(builder, (limen_option)option, item))
            return blame_override(builder, item);
        if (item && option != LIMEN_OPTION_SEED && !(study->method->options & (1U << option)))
            limen_warn(builder->context, "%s has no effect on the method %s", item->string,
                       study->method->name);
    }
    return true;
}

bool limen_read_policy(limen_builder *builder, const cJSON *item, limen_policy *policy)
{
    static const char *const words[] = {"abort", "bound", "fail", "safe", NULL};
    size_t index = (size_t)*policy - LIMEN_POLICY_ABORT;
    bool ok = limen_document_word(builder->document, item, words, &index, builder->error);
    *policy = (limen_policy)(LIMEN_POLICY_ABORT + index);
    return ok;
}

bool limen_read_settings(limen_builder *builder)
{
    limen_study *study = builder->study;
    study->method = &limen_method_auto;
    study->options.seed = 1;
    study->chain.on_error = LIMEN_POLICY_ABORT;
    return read_method(builder) && read_overrides(builder) &&
           limen_read_policy(builder, limen_builder_section(builder, "on_error"),
                             &study->chain.on_error);
}
