/* The limit states together, and the design point of the one that leads. */
#include "report/html/page.h"

#include <string.h>

enum {
    MOST_MODES = 40,
    MOST_VARIABLES = 25
};

static double largest_first(const cJSON *number)
{
    return -cJSON_GetNumberValue(number);
}

static void add_mode(limen_page *page, const cJSON *mode, bool tagged, bool sampled)
{
    const char *kind = limen_html_member(page, mode, "mode");
    limen_html_add(page, "<tr>");
    limen_html_left_cell(page, limen_html_escape(page, mode->string));
    if (tagged)
        limen_html_left_cell(page, kind);
    limen_html_cell(page, limen_html_fixed(page, limen_html_value(mode, "beta"), 3));
    limen_html_cell(page, limen_html_pf(page, limen_html_value(mode, "pf")));
    if (sampled)
        limen_html_cell(page, limen_html_range(page, limen_json_member(mode, "pf_interval"), 2));
    limen_html_cell(page, limen_html_percent(page, limen_html_value(mode, "share")));
    limen_html_bar_cell(page, limen_html_value(mode, "share"), false,
                        strcmp(kind, "brittle") == 0 ? "load" : "");
    limen_html_add(page, "</tr>\n");
}

static void add_bounds(limen_page *page)
{
    const cJSON *system = limen_json_member(page->result, "system");
    const cJSON *ditlevsen = limen_json_member(system, "ditlevsen");
    if (!system)
        return;
    limen_html_add(page,
                   "<p>From planes at the design points, pf is %s. Its unimodal bounds are %s",
                   limen_html_number(page, limen_html_value(system, "multinormal"), 4),
                   limen_html_range(page, limen_json_member(system, "unimodal"), 4));
    if (ditlevsen)
        limen_html_add(page, ", and Ditlevsen's %s", limen_html_range(page, ditlevsen, 4));
    limen_html_add(page, ".</p>\n");
}

static void add_ductility(limen_page *page)
{
    const cJSON *ductility = limen_json_member(page->result, "ductility");
    double ratio = limen_html_value(ductility, "ratio");
    if (!isnan(ratio))
        limen_html_add(page,
                       "<p>The ductile-to-brittle ratio, of %s over %s, is <b>%s</b>: %s.</p>\n",
                       limen_html_member(page, ductility, "ductile"),
                       limen_html_member(page, ductility, "brittle"),
                       ratio > 0.0 ? limen_html_number(page, ratio, 3) : "too small to tell",
                       ratio < 1.0 ? "<b>failure without warning is the likelier</b>"
                                   : "failure with warning is the likelier");
}

void limen_html_modes(limen_page *page)
{
    const cJSON *modes = limen_json_member(page->result, "limit_states");
    bool tagged = false, sampled = false;
    if (limen_json_size(modes) < 2)
        return;
    for (const cJSON *mode = modes->child; mode; mode = mode->next) {
        tagged |= limen_json_member(mode, "mode") != NULL;
        sampled |= limen_json_member(mode, "pf_interval") != NULL;
    }
    char headings[128];
    limen_format(headings, sizeof headings, "<Limit state|%sβ|pf|%sShare of pf|<",
                 tagged ? "<Mode|" : "", sampled ? "95% interval|" : "");
    limen_html_add(page, "<h2 id=\"modes\">Failure modes</h2>\n<p>The structure fails if %s.</p>\n",
                   limen_html_member(page, page->inputs, "system"));
    limen_html_begin_table(page, headings);
    size_t shown = 0;
    for (const cJSON *const *mode = limen_html_sorted(page, modes, limen_html_likeliest_first);
         *mode && shown < MOST_MODES; mode++, shown++)
        add_mode(page, *mode, tagged, sampled);
    limen_html_end_table(page, shown, limen_json_size(modes));
    add_bounds(page);
    add_ductility(page);
}

static void add_variable(limen_page *page, const cJSON *mode, const cJSON *importance)
{
    const char *name = importance->string;
    const cJSON *variable = limen_json_member(limen_json_member(page->inputs, "variables"), name);
    const cJSON *x =
        limen_json_member(limen_json_member(limen_json_member(mode, "design_point"), "x"), name);
    double alpha = limen_html_value(limen_json_member(mode, "alpha"), name);
    if (!variable)
        variable = limen_json_member(limen_json_member(page->inputs, "fields"), name);
    limen_html_add(page, "<tr>");
    limen_html_left_cell(page, limen_html_escape(page, name));
    limen_html_cell(page, limen_html_number(page, limen_html_value(variable, "mean"), 5));
    limen_html_cell(page, cJSON_IsArray(x) ? "a field"
                                           : limen_html_number(page, cJSON_GetNumberValue(x), 5));
    limen_html_left_cell(page, limen_html_member(page, variable, "unit"));
    limen_html_cell(
        page, limen_html_fixed(
                  page, limen_html_value(limen_json_member(mode, "partial_factors"), name), 3));
    limen_html_cell(page, limen_html_fixed(page, alpha, 3));
    limen_html_cell(page, limen_html_percent(page, cJSON_GetNumberValue(importance)));
    limen_html_bar_cell(page, cJSON_GetNumberValue(importance), false, alpha < 0.0 ? "load" : "");
    limen_html_add(page, "</tr>\n");
}

static void add_second_order(limen_page *page, const cJSON *mode)
{
    const cJSON *sorm = limen_json_member(mode, "sorm");
    if (sorm)
        limen_html_add(page,
                       "<p>With its curvatures, pf is %s by Breitung, %s by Hohenbichler and %s by "
                       "Tvedt.</p>\n",
                       limen_html_number(page, limen_html_value(sorm, "breitung"), 4),
                       limen_html_number(page, limen_html_value(sorm, "hohenbichler"), 4),
                       limen_html_number(page, limen_html_value(sorm, "tvedt"), 4));
}

void limen_html_design_point(limen_page *page)
{
    const char *leading = limen_html_string(page->inputs, "leading");
    const cJSON *mode =
        leading ? limen_json_member(limen_json_member(page->result, "limit_states"), leading)
                : NULL;
    const cJSON *importances = limen_json_member(mode, "importance");
    size_t points = limen_json_size(limen_json_member(mode, "design_points")), shown = 0;
    if (!mode || !importances)
        return;
    limen_html_add(
        page,
        "<h2 id=\"design-point\">Design point and importance</h2>\n<p>The likeliest way for "
        "%s to fail is this point, whose first-order β is %s.",
        limen_html_escape(page, mode->string),
        limen_html_fixed(page, limen_html_value(limen_json_member(mode, "design_point"), "beta"),
                         3));
    if (points > 1)
        limen_html_add(page, " It is the nearest of %zu design points.", points);
    if (!cJSON_IsTrue(limen_json_member(page->inputs, "fails_alone")))
        limen_html_add(page, " That alone does not fail the structure.");
    limen_html_add(page, "</p>\n");
    limen_html_begin_table(page, "<Variable|Mean|At failure|<Unit|Partial factor|α|Importance|<");
    for (const cJSON *const *item = limen_html_sorted(page, importances, largest_first);
         *item && shown < MOST_VARIABLES; item++, shown++)
        add_variable(page, mode, *item);
    limen_html_end_table(page, shown, limen_json_size(importances));
    limen_html_add(page,
                   "<p class=\"note\">Blue is a resistance (α &gt; 0), and orange a load.</p>\n");
    add_second_order(page, mode);
}

double limen_html_likeliest_first(const cJSON *mode)
{
    return -limen_html_value(mode, "pf");
}
