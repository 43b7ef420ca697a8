/* The limit states, and from them the chain: only the models that they need, in order. */
#include "study/builder.h"

#include <string.h>

enum {
    MAX_LIMIT_STATES = 20000,
    MAX_RESPONSES = 50
};

static const char EXAMPLE[] = "{\"bending\": \"R - S\"}";

static bool make_room(limen_builder *builder, size_t count, limen_node_id **nodes)
{
    limen_study *study = builder->study;
    const cJSON *section = limen_builder_section(builder, "limit_states");
    if (count == 0 || count > MAX_LIMIT_STATES)
        return limen_builder_fail(
            builder, section ? section : builder->document->root,
            "the study has %zu limit states, and needs from 1 to %d; give them as "
            "\"limit_states\": %s",
            count, MAX_LIMIT_STATES, EXAMPLE);
    study->chain.limit_state_names = LIMEN_NEW(&study->arena, const char *, count);
    study->chain.tags = LIMEN_NEW(&study->arena, limen_tag, count);
    *nodes = LIMEN_NEW(&builder->scratch, limen_node_id, count);
    return (*nodes && !study->arena.exhausted) || limen_fail_memory(builder->error);
}

static bool is_condition(limen_op op)
{
    return op == LIMEN_OP_NOT || (op >= LIMEN_OP_LESS && op <= LIMEN_OP_OR);
}

/* Moves `item` to the expression of {"g": ..., "mode": ...}. */
static bool read_tagged(limen_builder *builder, const cJSON **item, limen_tag *tag)
{
    static const char *const keys[] = {"g", "mode", NULL};
    static const char *const modes[] = {"ductile", "brittle", NULL};
    const cJSON *g = limen_json_member(*item, "g"), *mode = limen_json_member(*item, "mode");
    size_t index = 0;
    if (!limen_document_check_keys(builder->document, *item, keys, NULL, builder->error) ||
        !limen_document_word(builder->document, mode, modes, &index, builder->error))
        return false;
    if (!g)
        return limen_builder_fail(builder, *item, "\"g\" is missing; give it the margin, as R - S");
    tag->mode = mode ? LIMEN_MODE_DUCTILE + (int32_t)index : LIMEN_MODE_UNSTATED;
    *item = g;
    return true;
}

static bool read_listed(limen_builder *builder, const cJSON *section, limen_node_id **nodes)
{
    limen_chain *chain = &builder->study->chain;
    if (!limen_document_expect(builder->document, section, cJSON_Object, EXAMPLE, builder->error) ||
        !make_room(builder, limen_json_size(section), nodes))
        return false;
    for (const cJSON *item = section->child; item; item = item->next) {
        limen_node_id *node = &(*nodes)[chain->limit_state_count];
        const cJSON *g = item;
        if ((cJSON_IsObject(item) &&
             !read_tagged(builder, &g, &chain->tags[chain->limit_state_count])) ||
            !limen_read_expression(builder, g, node))
            return false;
        /* "R < S" is 0, and so a failure, exactly where the structure is safe. */
        if (is_condition(builder->graph.nodes[*node].op))
            return limen_builder_fail(
                builder, item,
                "this is a condition, but a limit state is a margin that fails "
                "at g <= 0; write R - S in place of R > S");
        chain->limit_state_names[chain->limit_state_count++] = item->string;
    }
    return true;
}

static size_t count_declared(const limen_model *model)
{
    size_t count = 0;
    for (size_t k = 0; k < model->output_count; k++)
        count += model->outputs[k].role == LIMEN_ROLE_LIMIT_STATE;
    return count;
}

static bool add_declared(limen_builder *builder, const limen_symbol *symbol, bool qualified,
                         limen_node_id *nodes)
{
    limen_study *study = builder->study;
    limen_chain *chain = &study->chain;
    const limen_model *model = study->models[symbol->index];
    for (size_t k = 0; k < model->output_count; k++) {
        if (model->outputs[k].role != LIMEN_ROLE_LIMIT_STATE)
            continue;
        const char *name = limen_arena_format(&study->arena, "%s%s%s", qualified ? model->name : "",
                                              qualified ? "." : "", model->outputs[k].name);
        limen_node_id node = limen_graph_slot(&builder->graph, symbol->first_slot + k);
        if (limen_expr_made(&builder->graph, name ? node : LIMEN_NO_NODE, builder->error) ==
            LIMEN_NO_NODE)
            return false;
        chain->limit_state_names[chain->limit_state_count] = name;
        nodes[chain->limit_state_count++] = node;
    }
    return true;
}

/* They are named for their outputs, and for their models too if several models have any. */
static bool read_declared(limen_builder *builder, limen_node_id **nodes)
{
    size_t count = 0, models = 0;
    for (size_t m = 0; m < builder->order_count; m++) {
        size_t declared = count_declared(builder->study->models[builder->order[m]->index]);
        count += declared;
        models += declared > 0;
    }
    if (!make_room(builder, count, nodes))
        return false;
    for (limen_symbol *symbol = builder->symbols; symbol < builder->symbols + builder->symbol_count;
         symbol++)
        if (symbol->kind == LIMEN_SYMBOL_MODEL && !symbol->fixed_outputs &&
            !add_declared(builder, symbol, models > 1, *nodes))
            return false;
    return true;
}

/* From the last model back: one is needed if a limit state, or a model that is, reads an output. */
static bool compile_stages(limen_builder *builder, bool *read)
{
    limen_study *study = builder->study;
    limen_chain *chain = &study->chain;
    chain->stages += builder->order_count;
    for (size_t s = builder->order_count; s-- > 0;) {
        const limen_symbol *symbol = builder->order[s];
        limen_model *model = study->models[symbol->index];
        if (!memchr(read + symbol->first_slot, true, model->output_count)) {
            if (!symbol->in_limit_state)
                limen_warn(builder->context, "no limit state uses model %s, so it is not run",
                           model->name);
            continue;
        }
        const limen_program *inputs = limen_program_compile(
            &builder->graph, symbol->inputs, model->width, chain->isa, &study->arena);
        if (!inputs)
            return limen_fail_memory(builder->error);
        limen_program_mark_slots(inputs, read);
        *--chain->stages = (limen_stage){model, inputs, symbol->first_slot};
        chain->stage_count++;
    }
    return true;
}

static void inherit_tags(limen_builder *builder, const limen_node_id *nodes)
{
    const limen_chain *chain = &builder->study->chain;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        const limen_graph_node *node = &builder->graph.nodes[nodes[i]];
        limen_tag *tag = &chain->tags[i];
        tag->slot = SIZE_MAX;
        for (size_t s = 0; node->op == LIMEN_OP_SLOT && s < chain->stage_count; s++) {
            const limen_stage *stage = &chain->stages[s];
            size_t slot = node->operands[0];
            if (slot < stage->first_slot || slot >= stage->first_slot + stage->model->output_count)
                continue;
            tag->slot = slot;
            if (tag->mode == LIMEN_MODE_UNSTATED)
                tag->mode = stage->model->outputs[slot - stage->first_slot].mode;
        }
    }
}

static bool compile(limen_builder *builder, const limen_node_id *nodes)
{
    limen_study *study = builder->study;
    limen_chain *chain = &study->chain;
    bool *read = LIMEN_NEW(&builder->scratch, bool, chain->slot_count);
    chain->limit_states = limen_program_compile(&builder->graph, nodes, chain->limit_state_count,
                                                chain->isa, &study->arena);
    chain->stages = LIMEN_NEW(&study->arena, limen_stage, builder->order_count);
    if (!read || !chain->limit_states || !chain->stages)
        return limen_fail_memory(builder->error);
    limen_program_mark_slots(chain->limit_states, read);
    if (!compile_stages(builder, read))
        return false;
    inherit_tags(builder, nodes);
    return true;
}

/* The first defines that vary; or none, if one might read a model that is not run. */
static bool compile_responses(limen_builder *builder)
{
    limen_study *study = builder->study;
    limen_chain *chain = &study->chain;
    limen_node_id nodes[MAX_RESPONSES];
    size_t count = 0;
    if ((chain->response_names = LIMEN_NEW(&study->arena, const char *, MAX_RESPONSES)) == NULL)
        return limen_fail_memory(builder->error);
    for (size_t i = 0; i < builder->symbol_count && count < MAX_RESPONSES &&
                       chain->stage_count == builder->order_count;
         i++) {
        const limen_symbol *symbol = &builder->symbols[i];
        if (symbol->kind != LIMEN_SYMBOL_DEFINE ||
            limen_graph_is_constant(&builder->graph, symbol->node))
            continue;
        chain->response_names[count] = symbol->name;
        nodes[count++] = symbol->node;
    }
    chain->responses =
        limen_program_compile(&builder->graph, nodes, count, chain->isa, &study->arena);
    return chain->responses || limen_fail_memory(builder->error);
}

bool limen_read_limit_states(limen_builder *builder)
{
    /* All of them, so that a slip is reported even in what is unused; and in the file's order, so
     * that a long run of defines does not count as deep nesting. */
    for (size_t i = 0; i < builder->symbol_count; i++)
        if (!limen_resolve_symbol(builder, &builder->symbols[i]))
            return false;
    const cJSON *section = limen_builder_section(builder, "limit_states");
    limen_node_id *nodes = NULL;
    builder->in_limit_states = true;
    return (section ? read_listed(builder, section, &nodes) : read_declared(builder, &nodes)) &&
           compile(builder, nodes) && compile_responses(builder);
}
