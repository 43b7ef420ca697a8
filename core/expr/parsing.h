/* The state that the files of the parser share. Private to this folder. */
#ifndef LIMEN_EXPR_PARSING_H
#define LIMEN_EXPR_PARSING_H

#include "expr/lexer.h"
#include "expr/parser.h"

#include <string.h>

/* One reading of a text that is read once for each cell of the fields that stand whole in it. */
typedef struct limen_pass {
    size_t cell;
    limen_extent extent; /* zeroed until a field is met */
    limen_token field;   /* the first that was */
} limen_pass;

typedef struct limen_parser {
    limen_graph *graph;
    const char *text;
    limen_token token;
    const limen_names *names;
    limen_error *error;
    limen_token previous;
    limen_pass pass;
    limen_map reductions; /* from their places in the text to their nodes */
    bool counting;        /* the nodes mean nothing, and one pass is enough */
} limen_parser;

static inline void limen_parser_advance(limen_parser *in)
{
    in->previous = in->token;
    in->token = limen_token_read(in->token.start + in->token.length);
}

static inline bool limen_token_is(limen_token token, const char *symbol)
{
    return token.kind == LIMEN_TOKEN_SYMBOL && strcmp(token.symbol, symbol) == 0;
}

/* Ends the message with where in the text it applies. */
limen_node_id limen_parser_point_at(const limen_parser *in, const char *place);

#define limen_parser_refuse(in, place, ...)                                                        \
    (limen_error_set((in)->error, LIMEN_INVALID, __VA_ARGS__), limen_parser_point_at(in, place))

/* From the present token, which must then be followed by `closing`, or by the end if that is 0. */
limen_node_id limen_parser_read_to(limen_parser *in, char closing);

/* fields.c. Both start at the token after the name, and are false if it is not their concern. */
bool limen_parser_read_field(limen_parser *in, const char *name, limen_node_id *node);
bool limen_parser_read_field_call(limen_parser *in, const char *name, limen_node_id *node);

#endif
