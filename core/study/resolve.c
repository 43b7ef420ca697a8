/* Expressions of a study, with their names followed on demand, so that order in the file is free.
 */
#include "base/suggest.h"
#include "study/builder.h"

#include <string.h>

static bool refuse_cycle(limen_builder *builder, const limen_symbol *symbol)
{
    enum {
        SHOWN = 30
    };
    size_t shown = 0;
    limen_error_set(builder->error, LIMEN_INVALID, "%s", symbol->name);
    for (const limen_symbol *link = builder->current; link && link != symbol;
         link = link->needed_by)
        if (++shown <= SHOWN)
            limen_error_prefix(builder->error, "%.60s -> ", shown < SHOWN ? link->name : "...");
    limen_error_prefix(builder->error, "this is a cycle: %s -> ", symbol->name);
    limen_error_append(builder->error,
                       "; give one of them a value that does not depend on the others");
    return false;
}

static bool is_varied(const limen_overrides *overrides, const char *name, double *value)
{
    for (size_t k = 0; k < overrides->varied_count; k++) {
        if (strcmp(overrides->varied[k].name, name) == 0) {
            *value = overrides->varied[k].value;
            return true;
        }
    }
    return false;
}

static bool read_constant(limen_builder *builder, limen_symbol *symbol)
{
    const cJSON *replaced = limen_json_member(builder->overrides->constants, symbol->name);
    double value = 0.0;
    if (is_varied(builder->overrides, symbol->name, &value) ||
        limen_read_number(builder, replaced ? replaced : symbol->item, &value)) {
        symbol->node = limen_expr_made(
            &builder->graph, limen_graph_constant(&builder->graph, value), builder->error);
        return symbol->node != LIMEN_NO_NODE;
    }
    if (replaced && strncmp(builder->error->message, "--set", 5) != 0)
        limen_error_prefix(builder->error, "--set %s=%.80s: ", symbol->name, replaced->valuestring);
    return false;
}

static bool refuse_variable(const limen_builder *builder, const char *name)
{
    const limen_symbol *reader = builder->current;
    if (reader && reader->kind == LIMEN_SYMBOL_MODEL)
        return limen_fail(builder->error, LIMEN_INVALID,
                          "a constant or a distribution reads model %s, so its inputs must be "
                          "constants, and %s is not one; bind that input to a constant in "
                          "\"inputs\", or read the model under \"define\"",
                          reader->name, name);
    return limen_fail(builder->error, LIMEN_INVALID,
                      "only constants can be used here, and %s is not one; put a fixed value "
                      "under \"constants\", and a formula of variables under \"define\"",
                      name);
}

bool limen_resolve_symbol(limen_builder *builder, limen_symbol *symbol)
{
    if (builder->constants_only && symbol->kind != LIMEN_SYMBOL_CONSTANT &&
        symbol->kind != LIMEN_SYMBOL_MODEL)
        return refuse_variable(builder, symbol->name);
    if (symbol->resolved)
        return true;
    if (symbol->in_progress)
        return refuse_cycle(builder, symbol);
    const cJSON *scope = builder->scope;
    bool *scope_used = builder->scope_used;
    builder->scope = NULL;
    symbol->in_progress = true;
    symbol->needed_by = builder->current;
    builder->current = symbol;
    if (symbol->kind == LIMEN_SYMBOL_CONSTANT)
        symbol->resolved = read_constant(builder, symbol);
    else if (symbol->kind == LIMEN_SYMBOL_MODEL)
        symbol->resolved = limen_bind_inputs(builder, symbol);
    else
        symbol->resolved = limen_read_expression(builder, symbol->item, &symbol->node);
    builder->current = symbol->needed_by;
    symbol->in_progress = false;
    builder->scope = scope;
    builder->scope_used = scope_used;
    if (symbol->resolved && symbol->kind == LIMEN_SYMBOL_MODEL)
        builder->order[builder->order_count++] = symbol;
    return symbol->resolved;
}

static limen_node_id node_of_output(limen_builder *builder, limen_symbol *symbol, size_t output)
{
    limen_graph *graph = &builder->graph;
    if (!(builder->constants_only ? limen_fix_model : limen_resolve_symbol)(builder, symbol))
        return LIMEN_NO_NODE;
    return limen_expr_made(graph,
                           symbol->fixed_outputs
                               ? limen_graph_constant(graph, symbol->fixed_outputs[output])
                               : limen_graph_slot(graph, symbol->first_slot + output),
                           builder->error);
}

static limen_node_id resolve_output(limen_builder *builder, const char *name, const char *dot)
{
    const char *model_name = limen_arena_format(&builder->scratch, "%.*s", (int)(dot - name), name);
    if (!model_name)
        return (void)limen_fail_memory(builder->error), LIMEN_NO_NODE;
    limen_symbol *symbol = limen_find_symbol(builder, model_name, true);
    if (!symbol) {
        limen_error_set(builder->error, LIMEN_INVALID, "unknown model \"%s\" in %s", model_name,
                        name);
        limen_suggest_symbol(builder, model_name, 1U << LIMEN_SYMBOL_MODEL);
        return LIMEN_NO_NODE;
    }
    if (!limen_open_model(builder, symbol))
        return LIMEN_NO_NODE;
    symbol->in_limit_state |= builder->in_limit_states;
    const limen_model *model = builder->study->models[symbol->index];
    for (size_t k = 0; k < model->output_count; k++)
        if (strcmp(model->outputs[k].name, dot + 1) == 0)
            return node_of_output(builder, symbol, k);
    limen_suggestion suggestion = {.wanted = dot + 1};
    for (size_t k = 0; k < model->output_count; k++)
        limen_suggestion_offer(&suggestion, model->outputs[k].name);
    limen_error_set(builder->error, LIMEN_INVALID, "model %s has no output \"%s\"", model_name,
                    dot + 1);
    limen_suggestion_append(&suggestion, builder->error);
    return LIMEN_NO_NODE;
}

/* A model's output without its model, or a model without its output. */
static bool suggest_output(const limen_builder *builder, const char *name)
{
    for (size_t m = 0; !builder->constants_only && m < builder->study->model_count; m++) {
        const limen_model *model = builder->study->models[m];
        for (size_t k = 0; k < model->output_count; k++) {
            if (strcmp(name, model->outputs[k].name) == 0 || strcmp(name, model->name) == 0) {
                limen_error_append(builder->error, "; did you mean \"%s.%s\"?", model->name,
                                   model->outputs[k].name);
                return true;
            }
        }
    }
    return false;
}

static void refuse_unknown(const limen_builder *builder, const char *name)
{
    unsigned kinds = 1U << LIMEN_SYMBOL_CONSTANT;
    if (!builder->constants_only)
        kinds |= 1U << LIMEN_SYMBOL_VARIABLE | 1U << LIMEN_SYMBOL_FIELD | 1U << LIMEN_SYMBOL_DEFINE;
    limen_error_set(builder->error, LIMEN_INVALID, "unknown name \"%s\"", name);
    if (strstr(name, "²") || strstr(name, "³"))
        limen_error_append(builder->error, "; write a power with ^, as in x^2");
    else if (!suggest_output(builder, name))
        limen_suggest_symbol(builder, name, kinds);
}

const cJSON *limen_find_in_scope(const limen_builder *builder, const char *name)
{
    const cJSON *item = builder->scope ? builder->scope->child : NULL;
    for (size_t index = 0; item; item = item->next, index++) {
        const char *own = item->string ? item->string : cJSON_GetStringValue(item);
        if (!own || strcmp(own, name) != 0)
            continue;
        if (builder->scope_used)
            builder->scope_used[index] = true;
        break;
    }
    return item;
}

static limen_node_id resolve_depth(limen_builder *builder, const limen_symbol *namesake)
{
    if (namesake) {
        limen_error_set(builder->error, LIMEN_INVALID,
                        "in a field's distribution, depth is that of each cell, but the study has "
                        "a depth of its own; rename that one");
        return LIMEN_NO_NODE;
    }
    builder->depth_used = true;
    return limen_expr_made(&builder->graph, limen_graph_constant(&builder->graph, *builder->depth),
                           builder->error);
}

/* True if the name is one of the scope's, and then gives its node. */
static bool resolve_in_scope(limen_builder *builder, const char *name, limen_node_id *node)
{
    const cJSON *scope = builder->scope, *item = limen_find_in_scope(builder, name);
    if (!item)
        return false;
    builder->scope = NULL;
    if (!limen_read_expression(builder, item, node))
        *node = LIMEN_NO_NODE;
    builder->scope = scope;
    return true;
}

static limen_node_id resolve_name(void *context, const char *name, limen_error *error)
{
    limen_builder *builder = context;
    limen_node_id node = LIMEN_NO_NODE;
    if (resolve_in_scope(builder, name, &node))
        return node;
    const char *dot = strchr(name, '.');
    limen_symbol *symbol = limen_find_symbol(builder, name, false);
    if (builder->depth && !builder->current && strcmp(name, "depth") == 0)
        return resolve_depth(builder, symbol);
    if (dot)
        return resolve_output(builder, name, dot);
    if (symbol)
        return limen_resolve_symbol(builder, symbol) ? symbol->node : LIMEN_NO_NODE;
    if (strcmp(name, "pi") == 0 || strcmp(name, "π") == 0)
        return limen_expr_made(&builder->graph, limen_graph_constant(&builder->graph, M_PI), error);
    refuse_unknown(builder, name);
    return LIMEN_NO_NODE;
}

static limen_names names_of(limen_builder *builder)
{
    return (limen_names){resolve_name, limen_measure_field, limen_pick_from_field, builder};
}

bool limen_read_values(limen_builder *builder, const char *text, size_t count, limen_node_id *nodes)
{
    limen_names names = names_of(builder);
    return limen_expr_parse_values(&builder->graph, text, &names, count, nodes, builder->error);
}

const limen_random_field *limen_field_of_values(limen_builder *builder, const char *text)
{
    limen_names names = names_of(builder);
    return builder->study->field_count > 0 ? limen_expr_measure_values(text, &names).field : NULL;
}

size_t limen_count_values(limen_builder *builder, const char *text)
{
    const limen_random_field *field = limen_field_of_values(builder, text);
    return field ? field->cells : 1;
}

bool limen_read_text(limen_builder *builder, const char *text, limen_node_id *node)
{
    if (!limen_read_values(builder, text, 1, node))
        *node = LIMEN_NO_NODE;
    return *node != LIMEN_NO_NODE;
}

bool limen_read_expression(limen_builder *builder, const cJSON *item, limen_node_id *node)
{
    limen_graph *graph = &builder->graph;
    if (cJSON_IsNumber(item))
        *node =
            limen_expr_made(graph, limen_graph_constant(graph, item->valuedouble), builder->error);
    else if (cJSON_IsString(item))
        limen_read_text(builder, item->valuestring, node);
    else
        return limen_builder_fail(
            builder, item, "this must be a number, or an expression in quotes such as \"2*b\"");
    return *node != LIMEN_NO_NODE || limen_builder_locate(builder, item);
}

bool limen_read_number(limen_builder *builder, const cJSON *item, double *value)
{
    if (!item)
        return true;
    if (cJSON_IsNumber(item)) {
        *value = item->valuedouble;
    } else {
        limen_node_id node = LIMEN_NO_NODE;
        bool before = builder->constants_only;
        builder->constants_only = true;
        bool ok = limen_read_expression(builder, item, &node);
        builder->constants_only = before;
        if (!ok)
            return false;
        *value = builder->graph.nodes[node].value;
    }
    return isfinite(*value) ||
           limen_builder_fail(builder, item,
                              "this comes to %s; look for a division by zero, or the root or "
                              "logarithm of a negative number",
                              isnan(*value) ? "NaN" : "infinity");
}

bool limen_read_count(limen_builder *builder, const cJSON *item, uint64_t least, uint64_t most,
                      uint64_t *value)
{
    double number = 0.0;
    if (!item)
        return true;
    if (!limen_read_number(builder, item, &number))
        return false;
    if (number != rint(number) || number < (double)least || number > (double)most)
        return limen_builder_fail(builder, item,
                                  "this must be a whole number from %llu to %llu, not %.17g",
                                  (unsigned long long)least, (unsigned long long)most, number);
    *value = (uint64_t)number;
    return true;
}
