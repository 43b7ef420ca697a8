/* All of a study's expressions as one graph. Equal subexpressions are one node and constant ones
 * are folded as they are made. A node's operands always come before it. Zeroed, a graph is empty.
 */
#ifndef LIMEN_EXPR_GRAPH_H
#define LIMEN_EXPR_GRAPH_H

#include "base/map.h"
#include "expr/operation.h"

#include <stdint.h>

enum {
    LIMEN_MAX_NODES = 1000000
};

typedef uint32_t limen_node_id;

/* What every function here returns once the graph is full or memory has run out, and passes on. */
#define LIMEN_NO_NODE UINT32_MAX

typedef struct limen_graph_node {
    limen_op op;
    limen_node_id operands[3]; /* a slot keeps its number in the first */
    double value;              /* of a constant */
} limen_graph_node;

typedef struct limen_graph {
    limen_graph_node *nodes;
    size_t count;
    size_t capacity;
    size_t fresh_slots; /* which the limit does not count */
    limen_map known;
    size_t depth; /* of the parse in progress, through names too */
} limen_graph;

void limen_graph_free(limen_graph *graph);

limen_node_id limen_graph_constant(limen_graph *graph, double value);

/* A value that is supplied for each point: a variable or a model's output. */
limen_node_id limen_graph_slot(limen_graph *graph, size_t slot);

/* The same, for a slot that is asked for once only, as each of a field's many cells is. */
limen_node_id limen_graph_fresh_slot(limen_graph *graph, size_t slot);

static inline bool limen_graph_is_full(const limen_graph *graph)
{
    return graph->count - graph->fresh_slots == LIMEN_MAX_NODES;
}

/* Operands beyond the operation's arity are ignored. */
limen_node_id limen_graph_apply(limen_graph *graph, limen_op op, limen_node_id a, limen_node_id b,
                                limen_node_id c);

static inline bool limen_graph_is_constant(const limen_graph *graph, limen_node_id node)
{
    return graph->nodes[node].op == LIMEN_OP_CONSTANT;
}

#endif
