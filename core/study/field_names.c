/* What expressions read of the fields. A value is given a slot, its tap, when it is first read, so
 * that a large field of which only the mean matters takes no room in a block. */
#include "study/builder.h"

#include <string.h>

const limen_random_field *limen_find_field(const limen_builder *builder, const char *name)
{
    if (builder->constants_only || builder->study->field_count == 0)
        return NULL;
    const cJSON *alias = limen_find_in_scope(builder, name);
    name = alias ? cJSON_GetStringValue(alias) : name;
    const limen_symbol *symbol = name ? limen_find_symbol(builder, name, false) : NULL;
    return symbol && symbol->kind == LIMEN_SYMBOL_FIELD && symbol->resolved
               ? &builder->study->fields[symbol->index]
               : NULL;
}

limen_extent limen_measure_field(void *builder, const char *name)
{
    const limen_random_field *field = limen_find_field(builder, name);
    return field ? (limen_extent){field->cells,
                                  field->grid.cells[0],
                                  field->grid.cells[1],
                                  {field->grid.size[0], field->grid.size[1], field->grid.size[2]},
                                  field}
                 : (limen_extent){0};
}

static limen_node_id tap(limen_builder *builder, size_t value)
{
    limen_chain *chain = &builder->study->chain;
    if (builder->tap_nodes[value] == LIMEN_NO_NODE) {
        chain->taps[chain->tap_count++] = (uint32_t)value;
        builder->tap_nodes[value] = limen_graph_fresh_slot(&builder->graph, chain->slot_count++);
    }
    return builder->tap_nodes[value];
}

limen_node_id limen_pick_from_field(void *builder, const char *name, size_t value,
                                    limen_error *error)
{
    limen_graph *graph = &((limen_builder *)builder)->graph;
    const limen_random_field *field = limen_find_field(builder, name);
    return limen_expr_made(
        graph,
        field->map ? tap(builder, field->first_value + value)
                   : limen_graph_constant(graph, limen_random_field_at_means(field, value)),
        error);
}

bool limen_open_taps(limen_builder *builder)
{
    limen_chain *chain = &builder->study->chain;
    const limen_joint *joint = &chain->joint;
    chain->taps = LIMEN_NEW(&builder->study->arena, uint32_t, joint->field_values);
    builder->tap_nodes = LIMEN_NEW(&builder->scratch, limen_node_id, joint->field_values);
    if (!chain->taps || !builder->tap_nodes)
        return limen_fail_memory(builder->error);
    memset(builder->tap_nodes, 0xFF, joint->field_values * sizeof *builder->tap_nodes);
    for (size_t f = 0; f < joint->field_count; f++) {
        size_t first = joint->fields[f]->first_value + joint->fields[f]->cells;
        for (size_t value = first; value < first + LIMEN_FIELD_SUMMARIES; value++)
            if (limen_expr_made(&builder->graph, tap(builder, value), builder->error) ==
                LIMEN_NO_NODE)
                return false;
    }
    return true;
}
