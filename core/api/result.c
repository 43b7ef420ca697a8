/* Reading a result. It is kept as its JSON tree, so the API and the file can never disagree. */
#include "api/handles.h"
#include "report/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct limen_result {
    limen_status status;
    cJSON *tree;
    cJSON *inputs; /* for the report; NULL without a study */
    limen_text json;
    limen_text summary;
};

limen_result *limen_result_create(const limen_outcome *outcome, const limen_overrides *overrides)
{
    limen_text summary = {0};
    (outcome->is_check ? limen_report_check : limen_report_run)(outcome, &summary);
    limen_result *result =
        limen_result_adopt(outcome->error.status, limen_report_json(outcome), summary);
    if (!result || !outcome->study ||
        (result->inputs = limen_report_inputs(outcome, overrides)) != NULL)
        return result;
    limen_result_destroy(result);
    return NULL;
}

void limen_result_destroy(limen_result *result)
{
    if (!result)
        return;
    cJSON_Delete(result->tree);
    cJSON_Delete(result->inputs);
    limen_text_free(&result->json);
    limen_text_free(&result->summary);
    free(result);
}

static const cJSON *child_at(const cJSON *parent, size_t index)
{
    const cJSON *child = parent ? parent->child : NULL;
    for (; child && index > 0; index--)
        child = child->next;
    return child;
}

/* cJSON_Utils would do this, but Debian does not package it. */
static bool token_names(const char *token, const char *key)
{
    for (; *token && *token != '/'; token++, key++) {
        bool escaped = token[0] == '~' && (token[1] == '0' || token[1] == '1');
        if (*key != (escaped ? "~/"[*++token - '0'] : *token))
            return false;
    }
    return *key == '\0';
}

static const cJSON *item_at(const limen_result *result, const char *pointer)
{
    const cJSON *item = result && pointer ? result->tree : NULL;
    while (item && *pointer == '/') {
        const char *token = pointer + 1;
        pointer = token + strcspn(token, "/");
        if (cJSON_IsArray(item)) {
            bool is_index = pointer > token && token + strspn(token, "0123456789") == pointer;
            item = is_index ? child_at(item, strtoul(token, NULL, 10)) : NULL;
            continue;
        }
        for (item = item->child; item && !token_names(token, item->string);)
            item = item->next;
    }
    return item && *pointer == '\0' ? item : NULL;
}

double limen_result_number(const limen_result *result, const char *pointer)
{
    const cJSON *item = item_at(result, pointer);
    if (cJSON_IsBool(item))
        return cJSON_IsTrue(item) ? 1.0 : 0.0;
    return cJSON_IsNumber(item) ? item->valuedouble : NAN;
}

const char *limen_result_string(const limen_result *result, const char *pointer)
{
    return cJSON_GetStringValue(item_at(result, pointer));
}

const char *limen_result_key(const limen_result *result, const char *pointer, size_t index)
{
    const cJSON *member = child_at(item_at(result, pointer), index);
    return member ? member->string : NULL;
}

limen_status limen_result_status(const limen_result *result)
{
    return result ? result->status : LIMEN_NOT_CONVERGED;
}

const char *limen_result_message(const limen_result *result)
{
    const char *message = result ? limen_result_string(result, "/message") : "out of memory";
    return message ? message : "";
}

double limen_result_beta(const limen_result *result)
{
    return limen_result_number(result, "/beta");
}

double limen_result_pf(const limen_result *result)
{
    return limen_result_number(result, "/pf");
}

uint64_t limen_result_calls(const limen_result *result)
{
    return result ? (uint64_t)limen_result_number(result, "/calls") : 0;
}

const char *limen_result_warning(const limen_result *result, size_t index)
{
    return cJSON_GetStringValue(child_at(item_at(result, "/warnings"), index));
}

const char *limen_result_json(const limen_result *result)
{
    return result ? limen_text_get(&result->json) : "";
}

const char *limen_result_summary(const limen_result *result)
{
    return result ? limen_text_get(&result->summary) : "";
}

int limen_result_write(const limen_result *result, const char *folder)
{
    return result && folder && *folder ? limen_report_write_files(result->tree, result->inputs,
                                                                  limen_result_json(result), folder)
                                       : EINVAL;
}

limen_result *limen_result_adopt(limen_status status, cJSON *tree, limen_text summary)
{
    limen_result *result = tree && !summary.exhausted ? malloc(sizeof *result) : NULL;
    if (!result) {
        cJSON_Delete(tree);
        limen_text_free(&summary);
        return NULL;
    }
    *result = (limen_result){.status = status, .tree = tree, .summary = summary};
    limen_json_print(&result->json, tree, true);
    if (!result->json.exhausted)
        return result;
    limen_result_destroy(result);
    return NULL;
}
