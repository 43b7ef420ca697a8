#include "study/builder.h"

static const char EXAMPLE[] = "[[\"E\", \"P\", 0.2]]";

static const limen_symbol *read_variable_name(limen_builder *builder, const cJSON *item)
{
    const char *name = NULL;
    if (!limen_document_text(builder->document, item, &name, builder->error))
        return NULL;
    const limen_symbol *symbol = limen_find_symbol(builder, name, false);
    if (symbol && (symbol->kind == LIMEN_SYMBOL_VARIABLE || symbol->kind == LIMEN_SYMBOL_FIELD))
        return symbol;
    limen_error_set(builder->error, LIMEN_INVALID, "\"%.80s\" is not a variable", name);
    limen_suggest_symbol(builder, name, 1U << LIMEN_SYMBOL_VARIABLE | 1U << LIMEN_SYMBOL_FIELD);
    limen_builder_locate(builder, item);
    return NULL;
}

static bool check_new(limen_builder *builder, const cJSON *item, const limen_symbol *a,
                      const limen_symbol *b, limen_map *seen)
{
    size_t key[2] = {(size_t)((a < b ? a : b) - builder->symbols),
                     (size_t)((a < b ? b : a) - builder->symbols)};
    if (a == b)
        return limen_builder_fail(builder, item, "%s is paired with itself; name two variables",
                                  a->name);
    if (limen_map_find(seen, key, sizeof key, NULL))
        return limen_builder_fail(builder, item, "%s and %s are paired twice; remove one entry",
                                  a->name, b->name);
    return limen_map_add(seen, key, sizeof key, 0) || limen_fail_memory(builder->error);
}

/* SIZE_MAX if it has no spread. */
static size_t source_of(const limen_builder *builder, const limen_symbol *symbol)
{
    if (symbol->kind == LIMEN_SYMBOL_FIELD) {
        const limen_random_field *field = &builder->study->fields[symbol->index];
        return field->map ? field->source : SIZE_MAX;
    }
    const limen_graph_node *node = &builder->graph.nodes[symbol->node];
    return node->op == LIMEN_OP_SLOT ? node->operands[0] : SIZE_MAX;
}

/* Two fields are paired normal by normal, which is right only if both make their cells alike. */
static bool check_alike(limen_builder *builder, const cJSON *item, const limen_symbol *a,
                        const limen_symbol *b)
{
    if (a->kind != b->kind)
        return limen_builder_fail(
            builder, item,
            "a field cannot be paired with a variable; make both %s and %s fields on one grid, or "
            "multiply the field by a variable in the model's inputs",
            a->name, b->name);
    if (a->kind == LIMEN_SYMBOL_VARIABLE)
        return true;
    const limen_random_field *first = &builder->study->fields[a->index],
                             *second = &builder->study->fields[b->index];
    if (first->map != second->map)
        return limen_builder_fail(
            builder, item,
            "%s and %s can be paired only if they are made alike; give them the same cells, size, "
            "correlation, theta and generator, with the same terms",
            a->name, b->name);
    return (first->marginals->moments.std > 0.0 && second->marginals->moments.std > 0.0) ||
           limen_builder_fail(
               builder, item,
               "%s or %s has no spread at the surface; give it some, or remove the pair", a->name,
               b->name);
}

static bool read_pair(limen_builder *builder, const cJSON *item, const cJSON **items,
                      limen_map *seen)
{
    size_t count = cJSON_IsArray(item) ? limen_json_size(item) : 0;
    if (count != 3)
        return limen_builder_fail(
            builder, item, "each entry is two names and a coefficient, as in %s%s", EXAMPLE,
            count == 4 ? "; is there a decimal comma? Write 0.5, not 0,5" : "");
    const cJSON *coefficient = item->child->next->next;
    const limen_symbol *a = read_variable_name(builder, item->child);
    const limen_symbol *b = a ? read_variable_name(builder, item->child->next) : NULL;
    double pearson = 0.0;
    if (!b || !check_new(builder, item, a, b, seen) ||
        !limen_read_number(builder, coefficient, &pearson))
        return false;
    if (fabs(pearson) > 1.0)
        return limen_builder_fail(
            builder, coefficient,
            "the correlation of %s and %s must lie between -1 and 1, not at %g", a->name, b->name,
            pearson);
    size_t first = source_of(builder, a), second = source_of(builder, b);
    if (first == SIZE_MAX || second == SIZE_MAX) {
        limen_warn(builder->context, "%s has no spread, so its correlations are ignored",
                   first == SIZE_MAX ? a->name : b->name);
        return true;
    }
    if (!check_alike(builder, item, a, b))
        return false;
    limen_study *study = builder->study;
    items[study->pair_count] = item;
    study->pairs[study->pair_count++] =
        (limen_pair){.first = first, .second = second, .pearson = pearson};
    return true;
}

bool limen_read_correlation(limen_builder *builder)
{
    limen_study *study = builder->study;
    const cJSON *section = limen_builder_section(builder, "correlation");
    if (!limen_document_expect(builder->document, section, cJSON_Array, EXAMPLE, builder->error))
        return false;
    size_t count = limen_json_size(section), blamed = 0;
    const cJSON **items = LIMEN_NEW(&builder->scratch, const cJSON *, count);
    study->pairs = LIMEN_NEW(&study->arena, limen_pair, count);
    if (!items || !study->pairs)
        return limen_fail_memory(builder->error);
    limen_map seen = {0};
    bool ok = true;
    for (const cJSON *item = section ? section->child : NULL; ok && item; item = item->next)
        ok = read_pair(builder, item, items, &seen);
    limen_map_free(&seen);
    if (!ok || study->pair_count == 0)
        return ok;
    return limen_joint_correlate(&study->chain.joint, study->pairs, study->pair_count,
                                 &study->arena, &blamed, builder->error) ||
           limen_builder_locate(builder, items[blamed]);
}
