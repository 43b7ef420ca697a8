/* Fields in expressions: E[i]; mean, min and max over cells; index(E); and E whole. The graph knows
 * only numbers, so text in which a field stands whole is parsed again for each cell. */
#include "expr/parsing.h"

#include "base/arena.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

/* In the order of a field's own summaries. */
static const struct {
    const char *name;
    limen_op op;
} reductions[] = {{"mean", LIMEN_OP_ADD}, {"min", LIMEN_OP_MIN}, {"max", LIMEN_OP_MAX}};

static limen_extent measure(const limen_parser *in, const char *name)
{
    return in->names->measure ? in->names->measure(in->names->context, name) : (limen_extent){0};
}

static limen_node_id pick(const limen_parser *in, const char *name, size_t value)
{
    return in->names->pick(in->names->context, name, value, in->error);
}

static limen_node_id made(const limen_parser *in, limen_node_id node)
{
    return limen_expr_made(in->graph, node, in->error);
}

static limen_token next_token(limen_token token)
{
    return limen_token_read(token.start + token.length);
}

static bool is_one_grid(const limen_extent *a, const limen_extent *b)
{
    for (size_t axis = 0; axis < 3; axis++)
        if (fabs(a->size[axis] - b->size[axis]) > 1e-6 * a->size[axis])
            return false;
    return a->cells == b->cells && a->nx == b->nx && a->ny == b->ny;
}

static bool join_pass(limen_parser *in, limen_token field, limen_extent extent)
{
    limen_pass *pass = &in->pass;
    if (pass->extent.cells == 0)
        *pass = (limen_pass){pass->cell, extent, field};
    if (is_one_grid(&pass->extent, &extent))
        return true;
    limen_parser_refuse(in, field.start,
                        "%.*s and %.*s have different cells or sizes, so they cannot be combined "
                        "cell by cell; give them one grid",
                        (int)pass->field.length, pass->field.start, (int)field.length, field.start);
    return false;
}

static limen_node_id read_index(limen_parser *in, const char *name, size_t cells)
{
    limen_parser_advance(in);
    const char *place = in->token.start;
    limen_node_id node = limen_parser_read_to(in, ']');
    if (node == LIMEN_NO_NODE)
        return node;
    limen_parser_advance(in);
    if (in->counting)
        return node;
    if (!limen_graph_is_constant(in->graph, node))
        return limen_parser_refuse(in, place,
                                   "a cell's number cannot be random; use constants only");
    double index = in->graph->nodes[node].value;
    if (!(index >= 0.0 && index < (double)cells) || index != rint(index))
        return limen_parser_refuse(in, place,
                                   "%s has no cell %g; give a whole number from 0 to %zu", name,
                                   index, cells - 1);
    return pick(in, name, (size_t)index);
}

bool limen_parser_read_field(limen_parser *in, const char *name, limen_node_id *node)
{
    limen_extent extent = measure(in, name);
    if (extent.cells == 0)
        return false;
    if (*in->token.start == '[')
        *node = read_index(in, name, extent.cells);
    else if (join_pass(in, in->previous, extent))
        *node = pick(in, name, in->pass.cell);
    return true;
}

/* False if the brackets hold several arguments, or never close. */
static bool find_closing(limen_token opening, limen_token *closing)
{
    size_t depth = 1;
    for (*closing = next_token(opening); closing->kind != LIMEN_TOKEN_END;
         *closing = next_token(*closing)) {
        depth += limen_token_is(*closing, "(");
        depth -= limen_token_is(*closing, ")");
        if (depth == 0 || (depth == 1 && limen_token_is(*closing, ",")))
            break;
    }
    return depth == 0;
}

/* The name of the field that is alone in the brackets, if one is, for the caller to free. */
static char *lone_field(const limen_parser *in, limen_extent *extent)
{
    limen_token token = next_token(in->token);
    char *name = token.kind == LIMEN_TOKEN_NAME && limen_token_is(next_token(token), ")")
                     ? strndup(token.start, token.length)
                     : NULL;
    if (name && (*extent = measure(in, name)).cells > 0)
        return name;
    free(name);
    return NULL;
}

static limen_node_id fold_cells(limen_parser *in, limen_op op)
{
    limen_token call = in->previous, opening = in->token;
    limen_node_id total = LIMEN_NO_NODE;
    in->pass = (limen_pass){0};
    do {
        in->token = opening;
        limen_parser_advance(in);
        limen_node_id node = limen_parser_read_to(in, ')');
        total = in->pass.cell == 0 || node == LIMEN_NO_NODE
                    ? node
                    : made(in, limen_graph_apply(in->graph, op, total, node, 0));
    } while (total != LIMEN_NO_NODE && !in->counting && ++in->pass.cell < in->pass.extent.cells);
    if (total == LIMEN_NO_NODE || op != LIMEN_OP_ADD)
        return total;
    if (in->pass.extent.cells == 0)
        return limen_parser_refuse(in, call.start,
                                   "mean() averages over a field's cells, and there is no field in "
                                   "it; for a variable's mean, use a constant");
    limen_node_id count = limen_graph_constant(in->graph, (double)in->pass.extent.cells);
    return made(in, limen_graph_apply(in->graph, LIMEN_OP_DIVIDE, total, count, 0));
}

/* Once only, though the text around it may be read for each cell. */
static limen_node_id reduce(limen_parser *in, size_t reduction)
{
    const char *place = in->token.start;
    size_t known = 0;
    if (limen_map_find(&in->reductions, &place, sizeof place, &known))
        return (limen_node_id)known;
    limen_pass outer = in->pass;
    limen_extent extent = {0};
    char *field = lone_field(in, &extent);
    limen_node_id node = field ? pick(in, field, extent.cells + reduction)
                               : fold_cells(in, reductions[reduction].op);
    free(field);
    in->pass = outer;
    if (node != LIMEN_NO_NODE && !limen_map_add(&in->reductions, &place, sizeof place, node))
        return (void)limen_fail_memory(in->error), LIMEN_NO_NODE;
    return node;
}

static limen_node_id number_cells(limen_parser *in)
{
    limen_extent extent = {0};
    char *field = lone_field(in, &extent);
    if (!field)
        return limen_parser_refuse(
            in, in->token.start,
            "index() numbers the cells of a field; put its name in the brackets");
    free(field);
    return join_pass(in, next_token(in->token), extent)
               ? made(in, limen_graph_constant(in->graph, (double)in->pass.cell))
               : LIMEN_NO_NODE;
}

bool limen_parser_read_field_call(limen_parser *in, const char *name, limen_node_id *node)
{
    size_t reduction = 0;
    while (reduction < LIMEN_COUNT(reductions) && strcmp(name, reductions[reduction].name) != 0)
        reduction++;
    bool reduces = reduction < LIMEN_COUNT(reductions);
    limen_token closing;
    if (!in->names->measure || (!reduces && strcmp(name, "index") != 0))
        return false;
    if (!find_closing(in->token, &closing)) {
        if (reduces && reductions[reduction].op != LIMEN_OP_ADD)
            return false;
        limen_parser_refuse(in, in->token.start, "%s takes one field, as in %s(E)", name, name);
        return true;
    }
    *node = reduces ? reduce(in, reduction) : number_cells(in);
    in->token = closing;
    limen_parser_advance(in);
    return true;
}

static bool check_count(const limen_parser *in, size_t count)
{
    const limen_pass *pass = &in->pass;
    int length = (int)pass->field.length;
    const char *name = pass->field.start;
    if (pass->extent.cells == count || (pass->extent.cells == 0 && count == 1))
        return true;
    if (count == 1)
        return limen_fail(in->error, LIMEN_INVALID,
                          "%.*s is a field of %zu cells, and one number is needed here; take "
                          "mean(%.*s), min(%.*s), max(%.*s) or a cell, %.*s[0]",
                          length, name, pass->extent.cells, length, name, length, name, length,
                          name, length, name);
    if (pass->extent.cells == 0)
        return limen_fail(in->error, LIMEN_INVALID,
                          "%zu values are needed here; give a field of that many cells, or a list",
                          count);
    return limen_fail(
        in->error, LIMEN_INVALID,
        "%zu values are needed here, but the field %.*s has %zu cells; give the field "
        "and the model the same grid",
        count, length, name, pass->extent.cells);
}

bool limen_expr_parse_values(limen_graph *graph, const char *text, const limen_names *names,
                             size_t count, limen_node_id *nodes, limen_error *error)
{
    limen_parser in = {.graph = graph, .text = text, .names = names, .error = error};
    limen_token first = limen_token_read(text);
    bool ok = true;
    for (; ok && in.pass.cell < count; in.pass.cell++) {
        in.token = first;
        ok = (nodes[in.pass.cell] = limen_parser_read_to(&in, '\0')) != LIMEN_NO_NODE &&
             check_count(&in, count);
    }
    limen_map_free(&in.reductions);
    return ok;
}

typedef struct {
    limen_graph graph;
    const limen_names *names;
} rehearsal;

static limen_node_id resolve_any(void *context, const char *name, limen_error *error)
{
    (void)name, (void)error;
    return limen_graph_slot(&((rehearsal *)context)->graph, 0);
}

static limen_node_id pick_any(void *context, const char *name, size_t value, limen_error *error)
{
    (void)value;
    return resolve_any(context, name, error);
}

static limen_extent measure_truly(void *context, const char *name)
{
    const limen_names *names = ((rehearsal *)context)->names;
    return names->measure ? names->measure(names->context, name) : (limen_extent){0};
}

limen_extent limen_expr_measure_values(const char *text, const limen_names *names)
{
    rehearsal self = {.names = names};
    limen_names stand_ins = {resolve_any, measure_truly, pick_any, &self};
    limen_error ignored = {0};
    limen_parser in = {.graph = &self.graph,
                       .text = text,
                       .token = limen_token_read(text),
                       .names = &stand_ins,
                       .error = &ignored,
                       .counting = true};
    bool parsed = limen_parser_read_to(&in, '\0') != LIMEN_NO_NODE;
    limen_map_free(&in.reductions);
    limen_graph_free(&self.graph);
    return parsed ? in.pass.extent : (limen_extent){0};
}
