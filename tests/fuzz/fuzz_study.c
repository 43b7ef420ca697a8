/* A study file, as far as the reports of a check. Models are removed, so nothing is run or loaded.
 */
#include "base/decode.h"
#include "fuzz.h"
#include "report/report.h"

#include <math.h>
#include <string.h>

static void require_reports(const limen_outcome *outcome)
{
    limen_text json = {0}, summary = {0};
    cJSON *tree = limen_report_json(outcome);
    limen_json_print(&json, tree, true);
    limen_report_check(outcome, &summary);
    cJSON *again = cJSON_Parse(limen_text_get(&json));
    require(cJSON_IsObject(again));
    require(limen_utf8_is_valid(json.data, json.length));
    require(limen_utf8_is_valid(summary.data, summary.length));
    cJSON_Delete(again);
    cJSON_Delete(tree);
    limen_text_free(&json);
    limen_text_free(&summary);
}

/* Whatever parameters are accepted must give quantiles that are numbers, and in order. */
static void require_quantiles(const limen_joint *joint)
{
    for (size_t i = 0; i < limen_joint_variables(joint); i++) {
        double low = limen_distribution_to_physical(&joint->marginals[i], -3.0, NULL),
               high = limen_distribution_to_physical(&joint->marginals[i], 3.0, NULL);
        require(low <= high);
    }
}

static void check(const limen_document *document)
{
    limen_overrides overrides = {.options = cJSON_CreateObject()};
    require(cJSON_AddStringToObject(overrides.options, "jobs", "1"));
    limen_context context;
    limen_context_init(&context);
    limen_study study;
    limen_outcome outcome = {.context = &context, .is_check = true};
    if (limen_study_build(&study, document, &overrides, &context, &outcome.error)) {
        require(study.model_count == 0);
        require_quantiles(&study.chain.joint);
        limen_study_check(&study, &context, &outcome);
    }
    if (!outcome.g)
        require_reason(&outcome.error);
    for (size_t i = 0; outcome.g && i < study.chain.limit_state_count; i++)
        require(!isnan(outcome.g[i]));
    require_reports(&outcome);
    limen_study_free(&study);
    limen_context_free(&context);
    cJSON_Delete(overrides.options);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    limen_text text = {0};
    limen_document document = {0};
    limen_error error = {0};
    limen_text_add_bytes(&text, (const char *)data, size);
    /* Decoded here as a file would be, because a text to load cannot hold UTF-16's NULs. */
    if (limen_text_decode(&text, &error) &&
        limen_document_load_text(&document, limen_text_get(&text), NULL, &error)) {
        cJSON_DeleteItemFromObjectCaseSensitive(document.root, "models");
        check(&document);
    } else {
        require_reason(&error);
    }
    limen_document_free(&document);
    limen_text_free(&text);
    return 0;
}
