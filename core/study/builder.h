/* The state shared by the readers of a study's sections. Private to this folder. */
#ifndef LIMEN_STUDY_BUILDER_H
#define LIMEN_STUDY_BUILDER_H

#include "expr/parser.h"
#include "study/study.h"

typedef enum limen_symbol_kind {
    LIMEN_SYMBOL_CONSTANT,
    LIMEN_SYMBOL_VARIABLE,
    LIMEN_SYMBOL_FIELD,
    LIMEN_SYMBOL_DEFINE,
    LIMEN_SYMBOL_MODEL
} limen_symbol_kind;

typedef struct limen_symbol {
    const char *name;
    limen_symbol_kind kind;
    const cJSON *item; /* NULL for a callback that the document does not mention */
    size_t index;      /* among those of its kind */
    limen_node_id node;
    bool resolved;
    bool in_progress;
    struct limen_symbol *needed_by; /* while in progress */
    /* Of a model. */
    size_t first_slot;
    limen_node_id *inputs;
    const double *fixed_outputs; /* NULL unless a constant reads it */
    bool inputs_are_expressions; /* their names are, as in a template */
    bool in_limit_state;         /* named there, though constants may then choose another */
} limen_symbol;

typedef struct limen_builder {
    const limen_document *document;
    const limen_overrides *overrides;
    limen_context *context;
    limen_error *error;
    limen_study *study;
    limen_arena scratch;
    limen_graph graph;

    size_t symbol_count;
    limen_symbol *symbols;
    limen_map names;       /* to symbols: constants, variables, fields and defines */
    limen_map model_names; /* to symbols */
    limen_symbol *current;
    bool constants_only;
    bool in_limit_states;
    /* While a template's expressions are read: the model's `inputs`, whose names come before the
     * study's, and which of them have been used. */
    const cJSON *scope;
    bool *scope_used;
    bool located; /* the error already says where */

    /* While a field's distribution is read: what `depth` stands for, and whether it was used. */
    const double *depth;
    bool depth_used;
    limen_node_id *tap_nodes; /* by field value; LIMEN_NO_NODE until it is read */

    size_t order_count;
    limen_symbol **order; /* the models that are not fixed, each after those that it reads */
} limen_builder;

/* Says where the builder's error arose, unless that is done. Always false. */
bool limen_builder_locate(limen_builder *builder, const cJSON *item);

#define limen_builder_fail(builder, item, ...)                                                     \
    (limen_error_set((builder)->error, LIMEN_INVALID, __VA_ARGS__),                                \
     limen_builder_locate(builder, item), false)

static inline const cJSON *limen_builder_section(const limen_builder *builder, const char *key)
{
    return limen_json_member(builder->document->root, key);
}

/* ---- symbols.c ---- */

/* Gathers every name. */
bool limen_declare_symbols(limen_builder *builder);

/* NULL if there is none. Models have names of their own. */
limen_symbol *limen_find_symbol(const limen_builder *builder, const char *name, bool model);

/* Ends the message with the nearest name of these kinds (a bit for each). */
void limen_suggest_symbol(const limen_builder *builder, const char *name, unsigned kinds);

/* ---- resolve.c ---- */

/* Compiles a symbol's expression, or a model's inputs, if that is not yet done. */
bool limen_resolve_symbol(limen_builder *builder, limen_symbol *symbol);

/* A number, or an expression in text. */
bool limen_read_expression(limen_builder *builder, const cJSON *item, limen_node_id *node);

/* An expression that is not in the document. The error does not say where. */
bool limen_read_text(limen_builder *builder, const char *text, limen_node_id *node);

/* The same, of `count` values: the cells of a field, or of a formula of fields. */
bool limen_read_values(limen_builder *builder, const char *text, size_t count,
                       limen_node_id *nodes);

/* The field whose cells a text is worked out over, or NULL. */
const limen_random_field *limen_field_of_values(limen_builder *builder, const char *text);

/* How many values a text has, before any model is ready; 1 if it does not parse. */
size_t limen_count_values(limen_builder *builder, const char *text);

/* An item of constants only, and finite. A NULL item leaves the value as it is. */
bool limen_read_number(limen_builder *builder, const cJSON *item, double *value);

/* The same, and a whole number within the bounds. */
bool limen_read_count(limen_builder *builder, const cJSON *item, uint64_t least, uint64_t most,
                      uint64_t *value);

/* ---- One for each section, in the order that they are read ---- */

bool limen_read_constants(limen_builder *builder);
bool limen_read_settings(limen_builder *builder);
bool limen_read_target(limen_builder *builder);
bool limen_read_variables(limen_builder *builder);
bool limen_read_fields(limen_builder *builder);
bool limen_read_correlation(limen_builder *builder);
bool limen_read_models(limen_builder *builder);
bool limen_open_taps(limen_builder *builder);
bool limen_read_limit_states(limen_builder *builder);
bool limen_read_system(limen_builder *builder);
bool limen_suit_method_to_fields(limen_builder *builder);

/* variables.c: the keys of an object that give a distribution. */
bool limen_read_distribution(limen_builder *builder, const cJSON *item,
                             limen_distribution *distribution);

/* The normal distribution with these moments, for a method that takes all as normal. */
bool limen_take_as_normal(limen_builder *builder, const cJSON *item, limen_moments moments,
                          limen_distribution *marginal);

/* field_marginals.c: a field's distribution at each depth, once it has its grid. */
bool limen_read_field_marginals(limen_builder *builder, const cJSON *item,
                                limen_random_field *field);

/* field_names.c: the field that a name stands for, or NULL; and the two functions of limen_names.
 */
const limen_random_field *limen_find_field(const limen_builder *builder, const char *name);
limen_extent limen_measure_field(void *builder, const char *name);
limen_node_id limen_pick_from_field(void *builder, const char *name, size_t value,
                                    limen_error *error);

/* input_grid.c: that the field of a text, if it has one, lies on the grid that the input states. */
bool limen_check_input_grid(limen_builder *builder, const limen_model *model,
                            const limen_input *input, const char *text);

/* resolve.c: the entry of the scope that has this name, which then counts as used; or NULL. */
const cJSON *limen_find_in_scope(const limen_builder *builder, const char *name);

/* settings.c. A NULL item leaves the policy as it is. */
bool limen_read_policy(limen_builder *builder, const cJSON *item, limen_policy *policy);

/* models.c: opens a model, if that is not yet done. */
bool limen_open_model(limen_builder *builder, const limen_symbol *symbol);

/* fixed_model.c: evaluates an open model at its inputs, which must be constants. */
bool limen_fix_model(limen_builder *builder, limen_symbol *symbol);

/* inputs.c: gives each value that a model takes its expression. */
bool limen_bind_inputs(limen_builder *builder, limen_symbol *model);

#endif
