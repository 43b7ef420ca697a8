/* Precedence climbing. */
#include "expr/parsing.h"

#include "base/arena.h"
#include "base/suggest.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ANY = 0,
    OR,
    AND,
    NOT,
    COMPARISON,
    SUM,
    PRODUCT,
    SIGN,
    POWER
};

static const struct infix {
    const char *symbol;
    int precedence;
    limen_op op;
    bool reversed;
} infixes[] = {
    {"or", OR, LIMEN_OP_OR, false},
    {"and", AND, LIMEN_OP_AND, false},
    {"<", COMPARISON, LIMEN_OP_LESS, false},
    {"<=", COMPARISON, LIMEN_OP_LESS_EQUAL, false},
    {">", COMPARISON, LIMEN_OP_LESS, true},
    {">=", COMPARISON, LIMEN_OP_LESS_EQUAL, true},
    {"==", COMPARISON, LIMEN_OP_EQUAL, false},
    {"!=", COMPARISON, LIMEN_OP_NOT_EQUAL, false},
    {"+", SUM, LIMEN_OP_ADD, false},
    {"-", SUM, LIMEN_OP_SUBTRACT, false},
    {"*", PRODUCT, LIMEN_OP_MULTIPLY, false},
    {"/", PRODUCT, LIMEN_OP_DIVIDE, false},
    {"^", POWER, LIMEN_OP_POWER, false},
};

static const struct function {
    const char *name;
    limen_op op;
    double factor; /* if not 0, the function multiplies its argument by this */
} functions[] = {
    {"if", LIMEN_OP_IF, 0},
    {"min", LIMEN_OP_MIN, 0},
    {"max", LIMEN_OP_MAX, 0},
    {"abs", LIMEN_OP_ABS, 0},
    {"sqrt", LIMEN_OP_SQRT, 0},
    {"exp", LIMEN_OP_EXP, 0},
    {"log", LIMEN_OP_LOG, 0},
    {"ln", LIMEN_OP_LOG, 0},
    {"log10", LIMEN_OP_LOG10, 0},
    {"sin", LIMEN_OP_SIN, 0},
    {"cos", LIMEN_OP_COS, 0},
    {"tan", LIMEN_OP_TAN, 0},
    {"asin", LIMEN_OP_ASIN, 0},
    {"acos", LIMEN_OP_ACOS, 0},
    {"atan", LIMEN_OP_ATAN, 0},
    {"atan2", LIMEN_OP_ATAN2, 0},
    {"sinh", LIMEN_OP_SINH, 0},
    {"cosh", LIMEN_OP_COSH, 0},
    {"tanh", LIMEN_OP_TANH, 0},
    {"radians", LIMEN_OP_MULTIPLY, M_PI / 180.0},
    {"degrees", LIMEN_OP_MULTIPLY, 180.0 / M_PI},
};

static const char DECIMAL_COMMA[] = "this looks like a decimal comma; write a point, as in 1.5";

typedef limen_parser parser;

static bool at(const parser *in, const char *symbol)
{
    return limen_token_is(in->token, symbol);
}

limen_node_id limen_parser_point_at(const parser *in, const char *place)
{
    enum {
        SHOWN = 24
    };
    const char *from = place - in->text > SHOWN ? place - SHOWN : in->text;
    const char *to = place + strnlen(place, SHOWN);
    while (limen_utf8_count(from, 1) == 0)
        from++;
    while (limen_utf8_count(to, 1) == 0)
        to++;
    limen_error_append(in->error, " (at character %zu: \"%s%.*s%s\")",
                       limen_utf8_count(in->text, (size_t)(place - in->text)) + 1,
                       from > in->text ? "..." : "", (int)(to - from), from, *to ? "..." : "");
    return LIMEN_NO_NODE;
}

static bool at_comma_between_digits(const parser *in)
{
    const char *place = in->token.start;
    return at(in, ",") && place > in->text && limen_is_digit(place[-1]) && limen_is_digit(place[1]);
}

static bool after_whole_number(const parser *in)
{
    return in->previous.kind == LIMEN_TOKEN_NUMBER &&
           strspn(in->previous.start, "0123456789") == in->previous.length;
}

static const char *mend_for_stray(char stray)
{
    switch (stray) {
    case '=':
        return "write a limit state as a margin, such as R - S, and compare with ==";
    case '%':
        return "write a percentage as a fraction, such as 0.15";
    case '&':
    case '|':
    case '!':
        return "write the words and, or, not";
    case '[':
    case ']':
    case '{':
    case '}':
        return "group with round brackets";
    case ';':
        return "separate arguments with commas";
    default:
        return "remove it";
    }
}

static limen_node_id unexpected(const parser *in, const char *expected)
{
    const limen_token *token = &in->token;
    int length = token->length > LIMEN_MAX_NAME ? 0 : (int)token->length;
    if (token->kind == LIMEN_TOKEN_END)
        return limen_parser_refuse(
            in, token->start, "the expression ends where %s should come; complete it", expected);
    if (token->kind == LIMEN_TOKEN_STRAY)
        return limen_parser_refuse(in, token->start, "'%c' has no meaning here; %s", *token->start,
                                   mend_for_stray(*token->start));
    if (at_comma_between_digits(in))
        return limen_parser_refuse(in, token->start, "%s", DECIMAL_COMMA);
    if (token->kind != LIMEN_TOKEN_SYMBOL || at(in, "("))
        return limen_parser_refuse(
            in, token->start,
            "an operator is missing before '%.*s'; multiply with *, and leave units and "
            "spaces out of numbers",
            length, token->start);
    return limen_parser_refuse(in, token->start,
                               "expected %s but found '%.*s'; check the brackets and operators",
                               expected, length, token->start);
}

limen_node_id limen_expr_made(const limen_graph *graph, limen_node_id node, limen_error *error)
{
    if (node == LIMEN_NO_NODE && limen_graph_is_full(graph))
        limen_error_set(error, LIMEN_INVALID,
                        "the expressions have more operations than the limit of %d; move the "
                        "calculation to a plug-in",
                        LIMEN_MAX_NODES);
    else if (node == LIMEN_NO_NODE)
        (void)limen_fail_memory(error);
    return node;
}

static limen_node_id apply(const parser *in, limen_op op, limen_node_id a, limen_node_id b,
                           limen_node_id c)
{
    return limen_expr_made(in->graph, limen_graph_apply(in->graph, op, a, b, c), in->error);
}

static limen_node_id parse_above(parser *in, int precedence);

typedef struct {
    limen_node_id nodes[3];
    size_t count;
    const char *tight_comma; /* one between digits, as in 1,5 */
    bool doubtful; /* other commas have a space after them, or this one a zero, as in 1,05 */
} arguments;

/* min and max take any number, so theirs are folded into the first as they come. */
static bool parse_arguments(parser *in, limen_op op, bool folded, arguments *found)
{
    do {
        if (at_comma_between_digits(in) && after_whole_number(in)) {
            found->tight_comma = in->token.start;
            found->doubtful |= in->token.start[1] == '0' && limen_is_digit(in->token.start[2]);
        }
        found->doubtful |= at(in, ",") && limen_is_space(in->token.start[1]);
        limen_parser_advance(in);
        limen_node_id node = parse_above(in, ANY);
        if (node != LIMEN_NO_NODE && folded && found->count > 0)
            node = apply(in, op, found->nodes[0], node, 0);
        if (node == LIMEN_NO_NODE)
            return false;
        found->nodes[folded || found->count > 2 ? 0 : found->count] = node;
        found->count++;
    } while (at(in, ","));
    if (!at(in, ")"))
        return unexpected(in, "',' or ')'"), false;
    limen_parser_advance(in);
    return true;
}

static const struct function *find_function(const parser *in, const char *name, const char *place)
{
    for (size_t i = 0; i < LIMEN_COUNT(functions); i++)
        if (strcmp(name, functions[i].name) == 0)
            return &functions[i];
    limen_suggestion suggestion = {.wanted = name};
    for (size_t i = 0; i < LIMEN_COUNT(functions); i++)
        limen_suggestion_offer(&suggestion, functions[i].name);
    limen_error_set(in->error, LIMEN_INVALID, "unknown function \"%s\"", name);
    if (suggestion.nearest)
        limen_suggestion_append(&suggestion, in->error);
    else
        limen_error_append(in->error, "; to multiply, write %s*(...); for a power, use ^", name);
    limen_parser_point_at(in, place);
    return NULL;
}

static limen_node_id parse_call(parser *in, const char *name, const char *place)
{
    const struct function *function = find_function(in, name, place);
    if (!function)
        return LIMEN_NO_NODE;
    bool folded = function->op == LIMEN_OP_MIN || function->op == LIMEN_OP_MAX;
    size_t arity = function->factor != 0.0 ? 1 : limen_op_arity(function->op);
    arguments found = {0};
    if (!parse_arguments(in, function->op, folded, &found))
        return LIMEN_NO_NODE;
    if (found.tight_comma && (folded ? found.doubtful : found.count > arity))
        return limen_parser_refuse(in, found.tight_comma,
                                   "%s, or a space after a comma between arguments", DECIMAL_COMMA);
    if (folded)
        return found.nodes[0];
    if (found.count != arity)
        return limen_parser_refuse(in, place, "%s takes %zu argument%s, not %zu", name, arity,
                                   limen_plural(arity), found.count);
    if (function->factor != 0.0)
        found.nodes[1] = limen_graph_constant(in->graph, function->factor);
    return apply(in, function->op, found.nodes[0], found.nodes[1], found.nodes[2]);
}

static limen_node_id parse_name(parser *in)
{
    limen_token token = in->token;
    if (token.length > 2 * LIMEN_MAX_NAME + 1)
        return limen_parser_refuse(in, token.start, "a name may have at most %d bytes; shorten it",
                                   LIMEN_MAX_NAME);
    char *name = strndup(token.start, token.length);
    if (!name)
        return (void)limen_fail_memory(in->error), LIMEN_NO_NODE;
    limen_parser_advance(in);
    limen_node_id node = LIMEN_NO_NODE;
    if (at(in, "(") ? !limen_parser_read_field_call(in, name, &node)
                    : !limen_parser_read_field(in, name, &node))
        node = at(in, "(") ? parse_call(in, name, token.start)
                           : in->names->resolve(in->names->context, name, in->error);
    free(name);
    return node;
}

static limen_node_id parse_brackets(parser *in)
{
    const char *opening = in->token.start;
    limen_parser_advance(in);
    limen_node_id node = parse_above(in, ANY);
    if (node == LIMEN_NO_NODE)
        return node;
    if (in->token.kind == LIMEN_TOKEN_END)
        return limen_parser_refuse(in, opening, "this '(' is never closed; add a ')'");
    if (!at(in, ")"))
        return unexpected(in, "')'");
    limen_parser_advance(in);
    return node;
}

static limen_node_id parse_operand(parser *in)
{
    limen_token token = in->token;
    if (token.kind == LIMEN_TOKEN_NAME)
        return parse_name(in);
    if (token.kind == LIMEN_TOKEN_NUMBER) {
        if (!isfinite(token.value))
            return limen_parser_refuse(in, token.start,
                                       "this number is too large; the limit is 1e308");
        limen_parser_advance(in);
        return limen_expr_made(in->graph, limen_graph_constant(in->graph, token.value), in->error);
    }
    if (at(in, "("))
        return parse_brackets(in);
    bool plus = at(in, "+"), negation = at(in, "not");
    if (!plus && !negation && !at(in, "-"))
        return unexpected(in, "a value");
    limen_parser_advance(in);
    limen_node_id node = parse_above(in, negation ? NOT : SIGN);
    if (plus || node == LIMEN_NO_NODE)
        return node;
    return apply(in, negation ? LIMEN_OP_NOT : LIMEN_OP_NEGATE, node, 0, 0);
}

static const struct infix *infix_at(const parser *in)
{
    for (size_t i = 0; i < LIMEN_COUNT(infixes); i++)
        if (at(in, infixes[i].symbol))
            return &infixes[i];
    return NULL;
}

static limen_node_id parse_chain(parser *in, int precedence)
{
    limen_node_id left = parse_operand(in);
    bool compared = false;
    for (const struct infix *infix;
         left != LIMEN_NO_NODE && (infix = infix_at(in)) && infix->precedence > precedence;) {
        if (compared && infix->precedence == COMPARISON)
            return limen_parser_refuse(in, in->token.start,
                                       "comparisons do not chain; write a < b and b < c");
        compared = infix->precedence == COMPARISON;
        limen_parser_advance(in);
        limen_node_id right =
            parse_above(in, infix->precedence == POWER ? SIGN : infix->precedence);
        if (right == LIMEN_NO_NODE)
            return right;
        left = infix->reversed ? apply(in, infix->op, right, left, 0)
                               : apply(in, infix->op, left, right, 0);
    }
    return left;
}

/* Parses operands joined by operators that bind tighter than `precedence`. */
static limen_node_id parse_above(parser *in, int precedence)
{
    if (in->graph->depth == LIMEN_MAX_NESTING)
        return limen_parser_refuse(
            in, in->token.start,
            "brackets and names are nested deeper than the limit of %d; split the "
            "expression, and define each name before it is used",
            LIMEN_MAX_NESTING);
    in->graph->depth++;
    limen_node_id node = parse_chain(in, precedence);
    in->graph->depth--;
    return node;
}

limen_node_id limen_parser_read_to(parser *in, char closing)
{
    limen_node_id node = parse_above(in, ANY);
    if (node == LIMEN_NO_NODE || *in->token.start == closing)
        return node;
    return unexpected(in, closing == ')' ? "')'" : closing == ']' ? "']'" : "an operator");
}

limen_node_id limen_expr_parse(limen_graph *graph, const char *text, limen_resolver resolve,
                               void *context, limen_error *error)
{
    limen_names names = {.resolve = resolve, .context = context};
    limen_node_id node = LIMEN_NO_NODE;
    return limen_expr_parse_values(graph, text, &names, 1, &node, error) ? node : LIMEN_NO_NODE;
}
