#include "study/builder.h"

static const char *const own_keys[] = {"dist", "unit", "description", NULL};

/* A cov this large is more likely a percentage. */
static const double SUSPICIOUS_COV = 3.0;

static bool read_cuts(limen_builder *builder, const cJSON *item, double cuts[2])
{
    size_t count = cJSON_IsArray(item) ? limen_json_size(item) : 0;
    if (count != 2)
        return limen_builder_fail(
            builder, item, "write the cuts as [lower, upper], with null for an open end%s",
            count > 2 ? "; is there a decimal comma? Write 0.5, not 0,5" : "");
    cuts[0] = -INFINITY;
    cuts[1] = INFINITY;
    const cJSON *lower = item->child, *upper = lower->next;
    return (cJSON_IsNull(lower) || limen_read_number(builder, lower, &cuts[0])) &&
           (cJSON_IsNull(upper) || limen_read_number(builder, upper, &cuts[1]));
}

static bool read_given(limen_builder *builder, const cJSON *item, limen_given *given)
{
    for (size_t key = 0; key < LIMEN_KEY_COUNT; key++) {
        const cJSON *value = limen_json_member(item, limen_key_names[key]);
        if (!value)
            continue;
        given->keys |= 1U << key;
        if (!(key == LIMEN_KEY_TRUNCATE ? read_cuts(builder, value, given->truncate)
                                        : limen_read_number(builder, value, &given->values[key])))
            return false;
    }
    return true;
}

static void warn_of_slips(limen_builder *builder, const cJSON *item, const limen_given *given)
{
    double cov = limen_given_or(given, LIMEN_KEY_COV, 0.0);
    const cJSON *mean = limen_json_member(item, "mean");
    if (cov >= SUSPICIOUS_COV)
        limen_warn(builder->context, "%s has a cov of %g, which is %g%%; for %g%%, write %g",
                   item->string, cov, 100.0 * cov, cov, cov / 100.0);
    if (cov > 0.0 && cJSON_IsNumber(mean) && mean->valuedouble == 0.0)
        limen_warn(
            builder->context,
            "%s has a mean of 0, so its cov gives a std of 0 and it is a constant; give std to "
            "make it random",
            item->string);
}

static const limen_family *read_family(limen_builder *builder, const cJSON *item)
{
    const cJSON *dist = limen_json_member(item, "dist");
    const char *name = NULL;
    if (!dist) {
        (void)limen_builder_fail(builder, item,
                                 "\"dist\" is missing; add one, such as \"dist\": \"normal\"");
        return NULL;
    }
    if (!limen_document_text(builder->document, dist, &name, builder->error))
        return NULL;
    const limen_family *family = limen_family_find(name, builder->error);
    if (!family)
        limen_builder_locate(builder, dist);
    return family;
}

static bool make_distribution(limen_builder *builder, const cJSON *item, const limen_family *family,
                              limen_given *given, limen_distribution *distribution)
{
    if (limen_distribution_make(distribution, family, given, builder->error))
        return true;
    const cJSON *blamed = given->blamed < LIMEN_KEY_COUNT
                              ? limen_json_member(item, limen_key_names[given->blamed])
                              : NULL;
    if (builder->depth && builder->depth_used)
        limen_error_prefix(builder->error, "at depth %g, ", *builder->depth);
    return limen_builder_locate(builder, blamed ? blamed : item);
}

bool limen_read_distribution(limen_builder *builder, const cJSON *item,
                             limen_distribution *distribution)
{
    const limen_family *family = read_family(builder, item);
    limen_given given = {0};
    if (!family || !read_given(builder, item, &given) ||
        !make_distribution(builder, item, family, &given, distribution))
        return false;
    warn_of_slips(builder, item, &given);
    return true;
}

static bool read_variable(limen_builder *builder, const cJSON *item, limen_variable *variable)
{
    const limen_document *document = builder->document;
    const char *description = NULL;
    variable->name = item->string;
    if (cJSON_IsNumber(item) || cJSON_IsString(item)) {
        limen_given given = {.keys = LIMEN_KEY_BIT(VALUE)};
        return limen_read_number(builder, item, &given.values[LIMEN_KEY_VALUE]) &&
               make_distribution(builder, item, &limen_constant, &given, &variable->distribution);
    }
    return limen_document_expect(document, item, cJSON_Object,
                                 "{\"dist\": \"normal\", \"mean\": 5, \"std\": 1}",
                                 builder->error) &&
           limen_document_check_keys(document, item, own_keys, limen_key_names, builder->error) &&
           limen_document_text(document, limen_json_member(item, "unit"), &variable->unit,
                               builder->error) &&
           limen_document_text(document, limen_json_member(item, "description"), &description,
                               builder->error) &&
           limen_read_distribution(builder, item, &variable->distribution);
}

bool limen_take_as_normal(limen_builder *builder, const cJSON *item, limen_moments moments,
                          limen_distribution *marginal)
{
    *marginal = (limen_distribution){.family = &limen_normal,
                                     .parameters = {.location = moments.mean, .scale = moments.std},
                                     .moments = moments,
                                     .nominal = marginal->nominal};
    return isfinite(moments.std) ||
           limen_builder_fail(builder, item,
                              "the method %s needs a finite std, which this variable lacks; "
                              "truncate it, or use form",
                              builder->study->method->name);
}

/* A random variable takes the next slot; a constant one is folded into the expressions. */
static bool place_variable(limen_builder *builder, limen_symbol *symbol,
                           const limen_variable *variable)
{
    limen_study *study = builder->study;
    limen_joint *joint = &study->chain.joint;
    if (limen_distribution_is_constant(&variable->distribution)) {
        symbol->node = limen_graph_constant(&builder->graph, variable->distribution.moments.mean);
    } else {
        joint->names[joint->dimension] = variable->name;
        joint->marginals[joint->dimension] = variable->distribution;
        if (study->method->takes_all_as_normal &&
            !limen_take_as_normal(builder, symbol->item, variable->distribution.moments,
                                  &joint->marginals[joint->dimension]))
            return false;
        study->units[joint->dimension] = variable->unit;
        symbol->node = limen_graph_slot(&builder->graph, joint->dimension++);
    }
    symbol->resolved = true;
    return limen_expr_made(&builder->graph, symbol->node, builder->error) != LIMEN_NO_NODE;
}

bool limen_read_variables(limen_builder *builder)
{
    limen_study *study = builder->study;
    limen_joint *joint = &study->chain.joint;
    const cJSON *section = limen_builder_section(builder, "variables");
    size_t count = study->variable_count = limen_json_size(section);
    size_t sources = count + limen_json_size(limen_builder_section(builder, "fields"));
    study->variables = LIMEN_NEW(&study->arena, limen_variable, count);
    study->units = LIMEN_NEW(&study->arena, const char *, sources);
    joint->names = LIMEN_NEW(&study->arena, const char *, sources);
    joint->marginals = LIMEN_NEW(&study->arena, limen_distribution, sources);
    if (study->arena.exhausted)
        return limen_fail_memory(builder->error);
    for (limen_symbol *symbol = builder->symbols; symbol < builder->symbols + builder->symbol_count;
         symbol++) {
        if (symbol->kind != LIMEN_SYMBOL_VARIABLE)
            continue;
        if (limen_cancelled(builder->context))
            return limen_fail_cancelled(builder->error);
        limen_variable *variable = &study->variables[symbol->index];
        if (!read_variable(builder, symbol->item, variable) ||
            !place_variable(builder, symbol, variable))
            return false;
    }
    study->chain.slot_count = joint->dimension;
    return true;
}
