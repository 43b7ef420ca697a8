/* The study, as limen understood it. It is never cut short, since result.json does not have it. */
#include "report/html/page.h"

static void add_constants(limen_page *page)
{
    const cJSON *constant = limen_html_first(limen_json_member(page->inputs, "constants"));
    if (constant)
        limen_html_add(page, "<h3>Constants</h3>\n<p>");
    for (; constant; constant = constant->next)
        limen_html_add(page, "%s&nbsp;=&nbsp;%s%s", limen_html_escape(page, constant->string),
                       limen_html_number(page, cJSON_GetNumberValue(constant), 7),
                       constant->next ? ",&ensp; " : "</p>\n");
}

/* That of a field may be a list, by depth. */
static const char *moment_of(limen_page *page, const cJSON *variable, const char *key, int digits)
{
    const cJSON *moment = limen_json_member(variable, key);
    if (!cJSON_IsArray(moment))
        return limen_html_number(page, cJSON_GetNumberValue(moment), digits);
    const char *range = limen_arena_format(
        &page->arena, "%s to %s", limen_html_number(page, limen_html_entry(moment, 0), digits),
        limen_html_number(page, limen_html_entry(moment, cJSON_GetArraySize(moment) - 1), digits));
    return range ? range : "";
}

static double cov_of(double mean, double std)
{
    return fabs(mean) > 1e-9 * std ? std / fabs(mean) : NAN;
}

/* NaN unless it is the same at every depth. */
static double common_cov(const cJSON *variable)
{
    const cJSON *mean = limen_json_member(variable, "mean"),
                *std = limen_json_member(variable, "std");
    if (!cJSON_IsArray(mean) || !cJSON_IsArray(std))
        return cov_of(cJSON_GetNumberValue(mean), cJSON_GetNumberValue(std));
    double first = cov_of(limen_html_entry(mean, 0), limen_html_entry(std, 0));
    for (mean = mean->child, std = std->child; mean && std; mean = mean->next, std = std->next)
        if (!(fabs(cov_of(mean->valuedouble, std->valuedouble) - first) < 1e-6))
            return NAN;
    return first;
}

static void add_distribution(limen_page *page, const cJSON *variable)
{
    const cJSON *cut = limen_json_member(variable, "truncate");
    limen_html_add(page, "<tr>");
    limen_html_left_cell(page, limen_html_escape(page, variable->string));
    limen_html_add(page, "<td class=\"left\">%s", limen_html_member(page, variable, "dist"));
    if (cut)
        limen_html_add(page, ", cut to %s", limen_html_range(page, cut, 5));
    limen_html_add(page, "</td>");
    limen_html_cell(page, moment_of(page, variable, "mean", 5));
    limen_html_cell(page, moment_of(page, variable, "std", 4));
    limen_html_cell(page, limen_html_fixed(page, common_cov(variable), 3));
}

static void add_variables(limen_page *page)
{
    const cJSON *variable = limen_html_first(limen_json_member(page->inputs, "variables"));
    if (!variable)
        return;
    limen_html_add(page, "<h3>Variables</h3>\n");
    limen_html_begin_table(page, "<Name|<Distribution|Mean|Std|CoV|5%|95%|<Unit");
    for (; variable; variable = variable->next) {
        const cJSON *fractiles = limen_json_member(variable, "fractiles");
        add_distribution(page, variable);
        limen_html_cell(page, limen_html_number(page, limen_html_value(fractiles, "0.05"), 4));
        limen_html_cell(page, limen_html_number(page, limen_html_value(fractiles, "0.95"), 4));
        limen_html_left_cell(page, limen_html_member(page, variable, "unit"));
        limen_html_add(page, "</tr>\n");
    }
    limen_html_end_table(page, 0, 0);
}

static void add_by_axis(limen_page *page, const cJSON *list)
{
    limen_html_add(page, "<td>");
    for (const cJSON *entry = limen_html_first(list); entry; entry = entry->next)
        limen_html_add(page, "%s%s", limen_html_number(page, cJSON_GetNumberValue(entry), 6),
                       entry->next ? " × " : "");
    limen_html_add(page, "</td>");
}

static void add_fields(limen_page *page)
{
    const cJSON *field = limen_html_first(limen_json_member(page->inputs, "fields"));
    if (!field)
        return;
    limen_html_add(page, "<h3>Random fields</h3>\n");
    limen_html_begin_table(page,
                           "<Name|<Distribution|Mean|Std|CoV|<Unit|Cells|Size|θ|<Correlation");
    for (; field; field = field->next) {
        add_distribution(page, field);
        limen_html_left_cell(page, limen_html_member(page, field, "unit"));
        add_by_axis(page, limen_json_member(field, "cells"));
        add_by_axis(page, limen_json_member(field, "size"));
        add_by_axis(page, limen_json_member(field, "theta"));
        limen_html_add(page, "<td class=\"left\">%s, by %s",
                       limen_html_member(page, field, "correlation"),
                       limen_html_member(page, field, "generator"));
        if (limen_html_value(field, "variance_kept") < 1.0)
            limen_html_add(page, ", %s of the variance",
                           limen_html_percent(page, limen_html_value(field, "variance_kept")));
        limen_html_add(page, "</td></tr>\n");
    }
    limen_html_end_table(page, 0, 0);
}

static void add_correlation(limen_page *page)
{
    const cJSON *pair = limen_html_first(limen_json_member(page->inputs, "correlation"));
    if (pair)
        limen_html_add(page, "<h3>Correlation</h3>\n<p>");
    for (; pair; pair = pair->next)
        limen_html_add(page, "ρ(%s,&nbsp;%s)&nbsp;=&nbsp;%s%s",
                       limen_html_member(page, pair, "first"),
                       limen_html_member(page, pair, "second"),
                       limen_html_number(page, limen_html_value(pair, "pearson"), 4),
                       pair->next ? ",&ensp; " : "</p>\n");
}

static void add_texts(limen_page *page, const char *key, const char *heading, const char *joint)
{
    const cJSON *item = limen_html_first(limen_json_member(page->inputs, key));
    if (item)
        limen_html_add(page, "<h3>%s</h3>\n<pre>", heading);
    for (; item; item = item->next)
        limen_html_add(page, "<b>%s</b>%s%s%s", limen_html_escape(page, item->string), joint,
                       limen_html_escape(page, item->valuestring), item->next ? "\n" : "</pre>\n");
}

static void add_values_at_means(limen_page *page)
{
    const cJSON *values =
        limen_json_member(limen_json_member(page->result, "at_means"), "limit_states");
    if (!values)
        return;
    limen_html_add(page, "<h3>At the means</h3>\n");
    limen_html_begin_table(page, "<Limit state|g|<");
    for (const cJSON *g = values->child; g; g = g->next) {
        limen_html_add(page, "<tr>");
        limen_html_left_cell(page, limen_html_escape(page, g->string));
        limen_html_cell(page, limen_html_number(page, cJSON_GetNumberValue(g), 6));
        limen_html_left_cell(page, cJSON_GetNumberValue(g) <= 0.0 ? "<b>fails</b>" : "");
        limen_html_add(page, "</tr>\n");
    }
    limen_html_end_table(page, 0, 0);
}

void limen_html_inputs(limen_page *page)
{
    limen_html_add(page, "<h2 id=\"inputs\">Inputs</h2>\n");
    if (limen_html_string(page->inputs, "description"))
        limen_html_add(page, "<p>%s</p>\n", limen_html_member(page, page->inputs, "description"));
    if (limen_json_member(page->result, "sweep"))
        limen_html_add(page, "<p class=\"note\">From here on, all is of the least safe row.</p>\n");
    add_constants(page);
    add_variables(page);
    add_fields(page);
    add_correlation(page);
    add_texts(page, "models", "Models", ": ");
    add_texts(page, "define", "Definitions", " = ");
    add_texts(page, "limit_states", "Limit states, which fail at g ≤ 0", ": g = ");
    add_values_at_means(page);
}
