/* A model's inputs: listed in order, given by name, or left to bind to whatever has their name. */
#include "base/suggest.h"
#include "study/builder.h"

#include <string.h>

/* Without spaces and the marks that people put or leave between the parts of a unit. */
static const char *next_unit_character(const char *unit)
{
    for (;;) {
        unit += strspn(unit, " .*^-");
        if (strncmp(unit, "·", 2) != 0)
            return unit;
        unit += 2;
    }
}

static char read_unit_character(const char **unit)
{
    const char *next = next_unit_character(*unit);
    bool square = strncmp(next, "²", 2) == 0, cube = strncmp(next, "³", 2) == 0;
    *unit = next + (square || cube ? 2 : *next != '\0');
    return (char)(square ? '2' : cube ? '3' : *next);
}

static bool same_unit(const char *a, const char *b)
{
    for (char c; (c = read_unit_character(&a)) == read_unit_character(&b);)
        if (c == '\0')
            return true;
    return false;
}

static void check_unit(limen_builder *builder, const limen_model *model, const limen_input *input,
                       const limen_symbol *symbol)
{
    if (!symbol || builder->constants_only)
        return;
    const limen_study *study = builder->study;
    const char *unit = symbol->kind == LIMEN_SYMBOL_VARIABLE ? study->variables[symbol->index].unit
                       : symbol->kind == LIMEN_SYMBOL_FIELD  ? study->fields[symbol->index].unit
                                                             : NULL;
    if (unit && *unit && input->unit && *input->unit && !same_unit(unit, input->unit))
        limen_warn(builder->context,
                   "%s is in %s, but model %s takes %s in %s; limen converts no units",
                   symbol->name, unit, model->name, input->name, input->unit);
}

static bool bind_text(limen_builder *builder, const limen_model *model, const limen_input *input,
                      const char *text, limen_node_id *nodes)
{
    check_unit(builder, model, input, limen_find_symbol(builder, text, false));
    if (!limen_check_input_grid(builder, model, input, text))
        return false;
    if (limen_read_values(builder, text, input->length, nodes))
        return true;
    if (!builder->located && (input->length > 1 || limen_count_values(builder, text) > 1))
        limen_error_prefix(builder->error, "input %s of model %s: ", input->name, model->name);
    return false;
}

static bool bind_given(limen_builder *builder, const limen_model *model, const limen_input *input,
                       const cJSON *item, limen_node_id *nodes)
{
    if (cJSON_IsString(item) && (input->length == 1 || builder->study->field_count > 0))
        return bind_text(builder, model, input, item->valuestring, nodes) ||
               limen_builder_locate(builder, item);
    if (input->length == 1 && !cJSON_IsArray(item))
        return limen_read_expression(builder, item, nodes);
    if (!cJSON_IsArray(item) || limen_json_size(item) != input->length)
        return limen_builder_fail(
            builder, item, "input %s takes %zu value%s; give a list of that many, or a field",
            input->name, input->length, limen_plural(input->length));
    for (const cJSON *entry = item->child; entry; entry = entry->next)
        if (!limen_read_expression(builder, entry, nodes++))
            return false;
    return true;
}

static bool bind_by_name(limen_builder *builder, const limen_model *model, const limen_input *input,
                         limen_node_id *nodes)
{
    limen_symbol *symbol = limen_find_symbol(builder, input->name, false);
    if (symbol && symbol->kind == LIMEN_SYMBOL_FIELD)
        return bind_text(builder, model, input, input->name, nodes);
    if (symbol && input->length == 1) {
        check_unit(builder, model, input, symbol);
        bool ok = limen_resolve_symbol(builder, symbol);
        *nodes = symbol->node;
        return ok;
    }
    for (size_t i = 0; input->optional && i < input->length; i++)
        if ((nodes[i] = limen_expr_made(&builder->graph,
                                        limen_graph_constant(&builder->graph, input->fallback),
                                        builder->error)) == LIMEN_NO_NODE)
            return false;
    char wanted[64] = "variable or constant";
    if (input->length > 1)
        limen_format(wanted, sizeof wanted, "field of %zu cells", input->length);
    return input->optional ||
           limen_fail(builder->error, LIMEN_INVALID,
                      "input %s%s%s%s of model %s is not bound; add a %s named %s, "
                      "or give it in \"inputs\": {\"%s\": ...}",
                      input->name, input->meaning ? " (" : "", input->meaning ? input->meaning : "",
                      input->meaning ? ")" : "", model->name, wanted, input->name, input->name);
}

static bool is_input(const limen_model *model, const char *name)
{
    for (size_t i = 0; i < model->input_count; i++)
        if (strcmp(model->inputs[i].name, name) == 0)
            return true;
    return false;
}

static bool check_named(limen_builder *builder, const limen_model *model, const cJSON *given)
{
    const cJSON *item = given->child;
    for (size_t i = 0; item; item = item->next, i++) {
        if ((i < model->input_count && strcmp(model->inputs[i].name, item->string) == 0) ||
            is_input(model, item->string))
            continue;
        limen_suggestion suggestion = {.wanted = item->string};
        for (size_t k = 0; k < model->input_count; k++)
            limen_suggestion_offer(&suggestion, model->inputs[k].name);
        limen_error_set(builder->error, LIMEN_INVALID, "model %s has no input \"%.80s\"",
                        model->name, item->string);
        limen_suggestion_append(&suggestion, builder->error);
        return limen_builder_locate(builder, item);
    }
    return true;
}

/* A list is positional. One that puts an input's own name in another's place was surely meant to go
 * by name, and would silently swap them. */
static bool check_listed(limen_builder *builder, const limen_model *model, const cJSON *given)
{
    size_t i = 0;
    for (const cJSON *item = given->child; item; item = item->next, i++) {
        if (i == model->input_count)
            return limen_builder_fail(builder, item,
                                      "model %s has only %zu input%s; shorten the list",
                                      model->name, i, limen_plural(i));
        if (cJSON_IsString(item) && strcmp(item->valuestring, model->inputs[i].name) != 0 &&
            is_input(model, item->valuestring))
            return limen_builder_fail(
                builder, item,
                "a list goes in the model's order, and this place is input %s, "
                "not %s; reorder it, or bind by name with {\"input\": \"value\"}",
                model->inputs[i].name, item->valuestring);
    }
    return true;
}

static bool bind_expressions(limen_builder *builder, const limen_symbol *symbol,
                             const limen_model *model, const cJSON *given)
{
    bool *used = builder->scope_used = LIMEN_NEW(&builder->scratch, bool, limen_json_size(given));
    if (!used)
        return limen_fail_memory(builder->error);
    builder->scope = given;
    for (size_t i = 0, value = 0; i < model->input_count; value += model->inputs[i++].length) {
        if (limen_read_values(builder, model->inputs[i].name, model->inputs[i].length,
                              &symbol->inputs[value]))
            continue;
        if (!builder->located)
            limen_error_prefix(builder->error, "%s: ", model->inputs[i].meaning);
        return limen_builder_locate(builder, limen_json_member(symbol->item, "templates"));
    }
    builder->scope = NULL;
    for (const cJSON *item = given ? given->child : NULL; item; item = item->next) {
        limen_node_id ignored = LIMEN_NO_NODE;
        bool is_field = cJSON_IsString(item) && limen_find_field(builder, item->valuestring);
        if (!is_field && !limen_read_expression(builder, item, &ignored))
            return false;
        const char *name = item->string ? item->string : cJSON_GetStringValue(item);
        if (!*used++ && name)
            limen_warn(builder->context, "model %s: no template uses its input %s", model->name,
                       name);
    }
    return true;
}

bool limen_bind_inputs(limen_builder *builder, limen_symbol *symbol)
{
    const limen_model *model = builder->study->models[symbol->index];
    const cJSON *given = limen_json_member(symbol->item, "inputs");
    if (!cJSON_IsString(given) &&
        !limen_document_expect(builder->document, given, cJSON_Array | cJSON_Object,
                               "[\"E\", \"P\"] or {\"load\": \"2*P\"}", builder->error)) {
        builder->located = true;
        return false;
    }
    limen_node_id *nodes = symbol->inputs =
        LIMEN_NEW(&builder->scratch, limen_node_id, model->width);
    if (!nodes)
        return limen_fail_memory(builder->error);
    if (symbol->inputs_are_expressions)
        return bind_expressions(builder, symbol, model, given);
    if ((cJSON_IsObject(given) && !check_named(builder, model, given)) ||
        (cJSON_IsArray(given) && !check_listed(builder, model, given)))
        return false;
    const cJSON *listed = cJSON_IsArray(given)    ? given->child
                          : cJSON_IsString(given) ? given
                                                  : NULL;
    for (const limen_input *input = model->inputs; input < model->inputs + model->input_count;
         input++) {
        const cJSON *item = listed ? listed : limen_json_member(given, input->name);
        if (!(item ? bind_given(builder, model, input, item, nodes)
                   : bind_by_name(builder, model, input, nodes)))
            return limen_builder_locate(builder, symbol->item);
        nodes += input->length;
        listed = listed && listed != given ? listed->next : NULL;
    }
    return true;
}
