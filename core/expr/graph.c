#include "expr/graph.h"

#include "base/arena.h"

#include <math.h>
#include <stdlib.h>

/* Up to here, repeated squaring is within a few units in the last place and many times faster. */
enum {
    LARGEST_MULTIPLIED_POWER = 16
};

_Static_assert(sizeof(limen_graph_node) == 24, "a node is its own hash key, so it has no padding");

void limen_graph_free(limen_graph *graph)
{
    free(graph->nodes);
    limen_map_free(&graph->known);
    *graph = (limen_graph){0};
}

static limen_node_id append(limen_graph *graph, limen_graph_node node)
{
    limen_graph_node *nodes =
        limen_array_reserve(graph->nodes, &graph->capacity, graph->count + 1, sizeof *nodes);
    if (!nodes)
        return LIMEN_NO_NODE;
    graph->nodes = nodes;
    nodes[graph->count] = node;
    return (limen_node_id)graph->count++;
}

static limen_node_id intern(limen_graph *graph, limen_graph_node node)
{
    size_t found = 0;
    if (limen_map_find(&graph->known, &node, sizeof node, &found))
        return (limen_node_id)found;
    limen_node_id added = limen_graph_is_full(graph) ? LIMEN_NO_NODE : append(graph, node);
    return added != LIMEN_NO_NODE && limen_map_add(&graph->known, &node, sizeof node, added)
               ? added
               : LIMEN_NO_NODE;
}

limen_node_id limen_graph_fresh_slot(limen_graph *graph, size_t slot)
{
    limen_node_id added =
        append(graph, (limen_graph_node){.op = LIMEN_OP_SLOT, .operands = {(limen_node_id)slot}});
    graph->fresh_slots += added != LIMEN_NO_NODE;
    return added;
}

limen_node_id limen_graph_constant(limen_graph *graph, double value)
{
    return intern(graph, (limen_graph_node){.op = LIMEN_OP_CONSTANT, .value = value});
}

limen_node_id limen_graph_slot(limen_graph *graph, size_t slot)
{
    return intern(graph,
                  (limen_graph_node){.op = LIMEN_OP_SLOT, .operands = {(limen_node_id)slot}});
}

static limen_node_id whole_power(limen_graph *graph, limen_node_id base, int exponent)
{
    if (exponent < 0)
        return limen_graph_apply(graph, LIMEN_OP_DIVIDE, limen_graph_constant(graph, 1.0),
                                 whole_power(graph, base, -exponent), 0);
    if (exponent == 1)
        return base;
    limen_node_id half = whole_power(graph, base, exponent / 2);
    limen_node_id square = limen_graph_apply(graph, LIMEN_OP_MULTIPLY, half, half, 0);
    return exponent % 2 ? limen_graph_apply(graph, LIMEN_OP_MULTIPLY, square, base, 0) : square;
}

limen_node_id limen_graph_apply(limen_graph *graph, limen_op op, limen_node_id a, limen_node_id b,
                                limen_node_id c)
{
    const limen_node_id given[3] = {a, b, c};
    limen_graph_node node = {.op = op};
    double values[3] = {0};
    bool constant = true;
    for (size_t i = 0; i < 3 && i < limen_op_arity(op); i++) {
        if (given[i] == LIMEN_NO_NODE)
            return LIMEN_NO_NODE;
        node.operands[i] = given[i];
        values[i] = graph->nodes[given[i]].value;
        constant = constant && limen_graph_is_constant(graph, given[i]);
    }
    if (constant)
        return limen_graph_constant(graph, limen_op_apply(op, values));
    if (op == LIMEN_OP_IF && limen_graph_is_constant(graph, a) && !isnan(values[0]))
        return values[0] != 0.0 ? b : c;
    if (op == LIMEN_OP_POWER && limen_graph_is_constant(graph, b)) {
        double exponent = values[1];
        if (exponent == 0.5)
            return limen_graph_apply(graph, LIMEN_OP_SQRT, a, 0, 0);
        if (exponent != 0.0 && exponent == rint(exponent) &&
            fabs(exponent) <= LARGEST_MULTIPLIED_POWER)
            return whole_power(graph, a, (int)exponent);
    }
    return intern(graph, node);
}
