/* The names that a study declares. */
#include "base/suggest.h"
#include "expr/lexer.h"
#include "study/builder.h"

#include <string.h>

enum {
    MAX_SYMBOLS = 200000,
    MAX_FIELDS = 100
};

static const struct {
    const char *key;
    const char *noun;
    const char *example;
} sections[] = {
    [LIMEN_SYMBOL_CONSTANT] = {"constants", "a constant", "{\"span\": 24}"},
    [LIMEN_SYMBOL_VARIABLE] = {"variables", "a variable",
                               "{\"R\": {\"dist\": \"normal\", \"mean\": 5, \"std\": 1}}"},
    [LIMEN_SYMBOL_FIELD] = {"fields", "a field",
                            "{\"E\": {\"dist\": \"lognormal\", \"mean\": 4e4, \"cov\": 0.5, "
                            "\"cells\": [60, 20], \"size\": [30, 10], \"theta\": 3}}"},
    [LIMEN_SYMBOL_DEFINE] = {"define", "a define", "{\"margin\": \"R - S\"}"},
    [LIMEN_SYMBOL_MODEL] = {"models", "a model", "{\"beam\": {\"plugin\": \"nbr6118_flexure\"}}"},
};

limen_symbol *limen_find_symbol(const limen_builder *builder, const char *name, bool model)
{
    size_t index = 0;
    return limen_map_find(model ? &builder->model_names : &builder->names, name, strlen(name),
                          &index)
               ? &builder->symbols[index]
               : NULL;
}

void limen_suggest_symbol(const limen_builder *builder, const char *name, unsigned kinds)
{
    limen_suggestion suggestion = {.wanted = name};
    for (size_t i = 0; i < builder->symbol_count; i++)
        if (kinds & (1U << builder->symbols[i].kind))
            limen_suggestion_offer(&suggestion, builder->symbols[i].name);
    limen_suggestion_append(&suggestion, builder->error);
    if (suggestion.offered == 0)
        limen_error_append(builder->error, "; declare it under \"%s\"",
                           sections[__builtin_ctz(kinds)].key);
}

static bool declare(limen_builder *builder, const char *name, limen_symbol_kind kind,
                    const cJSON *item, size_t index)
{
    if (!limen_is_name(name) || strlen(name) > LIMEN_MAX_NAME)
        return limen_builder_fail(builder, item,
                                  "\"%.80s\" cannot be a name; use up to %d letters, digits and _, "
                                  "starting with a letter, and none of the words and, or, not",
                                  name, LIMEN_MAX_NAME);
    bool model = kind == LIMEN_SYMBOL_MODEL;
    const limen_symbol *earlier = limen_find_symbol(builder, name, model);
    if (earlier)
        return limen_builder_fail(builder, item, "%s is already %s; rename one of them", name,
                                  sections[earlier->kind].noun);
    if (!limen_map_add(model ? &builder->model_names : &builder->names, name, strlen(name),
                       builder->symbol_count))
        return limen_fail_memory(builder->error);
    builder->symbols[builder->symbol_count++] =
        (limen_symbol){.name = name, .kind = kind, .item = item, .index = index};
    return true;
}

static bool count_symbols(limen_builder *builder, size_t *total)
{
    for (size_t kind = 0; kind < LIMEN_COUNT(sections); kind++) {
        const cJSON *section = limen_builder_section(builder, sections[kind].key);
        if (!limen_document_expect(builder->document, section, cJSON_Object, sections[kind].example,
                                   builder->error))
            return false;
        size_t count = limen_json_size(section);
        int limit = kind == LIMEN_SYMBOL_VARIABLE ? LIMEN_MAX_VARIABLES
                    : kind == LIMEN_SYMBOL_FIELD  ? MAX_FIELDS
                                                  : MAX_SYMBOLS;
        if (count > (size_t)limit)
            return limen_builder_fail(builder, section, "there are %zu, and the limit is %d", count,
                                      limit);
        *total += count;
    }
    return true;
}

bool limen_declare_symbols(limen_builder *builder)
{
    const limen_overrides *overrides = builder->overrides;
    size_t total = overrides->callback_count, index = 0;
    if (!count_symbols(builder, &total))
        return false;
    builder->symbols = LIMEN_NEW(&builder->scratch, limen_symbol, total);
    builder->order = LIMEN_NEW(&builder->scratch, limen_symbol *, total);
    if (builder->scratch.exhausted)
        return limen_fail_memory(builder->error);
    for (size_t kind = 0; kind < LIMEN_COUNT(sections); kind++) {
        const cJSON *section = limen_builder_section(builder, sections[kind].key);
        index = 0;
        for (const cJSON *item = section ? section->child : NULL; item; item = item->next)
            if (!declare(builder, item->string, (limen_symbol_kind)kind, item, index++))
                return false;
    }
    for (size_t i = 0; i < overrides->callback_count; i++) {
        const char *name = overrides->callbacks[i].name;
        if (!limen_find_symbol(builder, name, true) &&
            !declare(builder, name, LIMEN_SYMBOL_MODEL, NULL, index++))
            return false;
    }
    builder->study->models = LIMEN_NEW(&builder->study->arena, limen_model *, index);
    builder->study->model_count = builder->study->models ? index : 0;
    return builder->study->models || limen_fail_memory(builder->error);
}
