/* Expression text to graph nodes. */
#ifndef LIMEN_EXPR_PARSER_H
#define LIMEN_EXPR_PARSER_H

#include "base/error.h"
#include "expr/graph.h"

enum {
    LIMEN_MAX_NESTING = 400,
    LIMEN_MAX_NAME = 255 /* bytes */
};

/* Gives the node of a name, `pi` included, or LIMEN_NO_NODE with the error set. It may parse other
 * expressions into the same graph. */
typedef limen_node_id (*limen_resolver)(void *context, const char *name, limen_error *error);

/* LIMEN_NO_NODE on failure. A resolver's message is passed on as it is. */
limen_node_id limen_expr_parse(limen_graph *graph, const char *text, limen_resolver resolve,
                               void *context, limen_error *error);

/* Passes a node on, or for LIMEN_NO_NODE says why the graph could not make it. */
limen_node_id limen_expr_made(const limen_graph *graph, limen_node_id node, limen_error *error);

/* ---- Fields ---- */

/* How many cells a field has: in all, and along its first two axes; and its lengths. Zeroed for any
 * other name. */
typedef struct limen_extent {
    size_t cells, nx, ny;
    double size[3];
    const void *field; /* the caller's */
} limen_extent;

typedef struct limen_names {
    limen_resolver resolve;
    limen_extent (*measure)(void *context, const char *name);
    /* The node of a field's cell or, numbered on from its last, of its mean, least or most. */
    limen_node_id (*pick)(void *context, const char *name, size_t value, limen_error *error);
    void *context;
} limen_names;

/* An expression of `count` values. Where a field stands whole, it is worked out cell by cell. */
bool limen_expr_parse_values(limen_graph *graph, const char *text, const limen_names *names,
                             size_t count, limen_node_id *nodes, limen_error *error);

/* Of the first field that stands whole in it, found by `measure` alone. Zeroed if there is none, or
 * if the text does not parse. */
limen_extent limen_expr_measure_values(const char *text, const limen_names *names);

#endif
