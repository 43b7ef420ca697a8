/* A calibration's factors, and a sweep's rows. */
#include "prob/normal.h"
#include "report/html/page.h"

enum {
    MOST_ROWS = 200
};

static void add_calibration(limen_page *page, const cJSON *calibration)
{
    const cJSON *before = limen_json_member(calibration, "factors_before");
    limen_html_add(page, "<h2 id=\"calibration\">Calibration</h2>\n");
    limen_html_begin_table(page, "<|Before|After");
    for (const cJSON *factor = limen_html_first(limen_json_member(calibration, "factors")); factor;
         factor = factor->next) {
        limen_html_add(page, "<tr>");
        limen_html_left_cell(page, limen_html_escape(page, factor->string));
        limen_html_cell(page, limen_html_number(page, limen_html_value(before, factor->string), 4));
        limen_html_cell(page, limen_html_number(page, cJSON_GetNumberValue(factor), 4));
        limen_html_add(page, "</tr>\n");
    }
    limen_html_add(page, "<tr>");
    limen_html_left_cell(page, "Σ w (β − target)²");
    limen_html_cell(page,
                    limen_html_number(page, limen_html_value(calibration, "objective_before"), 3));
    limen_html_cell(page, limen_html_number(page, limen_html_value(calibration, "objective"), 3));
    limen_html_add(page, "</tr>\n");
    limen_html_end_table(page, 0, 0);
}

/* Which of the columns that may be left out are shown. */
typedef struct {
    bool weights, ratios;
    const char *designed;
} columns;

/* With no failure, or no survivor, among the samples, there are only bounds. */
static void add_estimate(limen_page *page, const cJSON *row)
{
    double beta = limen_html_value(row, "beta"), pf = limen_html_value(row, "pf");
    double bound = limen_html_entry(limen_json_member(row, "pf_interval"), pf == 0.0);
    if (isnan(beta))
        limen_html_add(page, "<td>&%ct; %s</td><td>&%ct; %s</td>", pf == 0.0 ? 'g' : 'l',
                       limen_html_fixed(page, -limen_normal_quantile(bound), 3),
                       pf == 0.0 ? 'l' : 'g', limen_html_pf(page, bound));
    else
        limen_html_add(page, "<td>%s</td><td>%s</td>", limen_html_fixed(page, beta, 3),
                       limen_html_pf(page, pf));
}

static double least_safe_first(const cJSON *row)
{
    return limen_html_string(row, "message") ? -INFINITY : limen_html_likeliest_first(row);
}

static double as_given(const cJSON *row)
{
    (void)row;
    return 0.0;
}

static void add_row(limen_page *page, const cJSON *row, const columns *shown)
{
    const cJSON *design = limen_json_member(limen_json_member(row, "design"), "constants");
    limen_html_add(page, "<tr>");
    for (const cJSON *item = limen_html_first(limen_json_member(row, "constants")); item;
         item = item->next)
        limen_html_cell(page, limen_html_number(page, item->valuedouble, 7));
    if (shown->weights)
        limen_html_cell(page, limen_html_fixed(page, limen_html_value(row, "weight"), 3));
    if (limen_html_string(row, "message")) {
        limen_html_add(page, "<td class=\"left\" colspan=\"%d\"><b>Failed:</b> %s</td></tr>\n",
                       3 + shown->ratios + (shown->designed != NULL),
                       limen_html_member(page, row, "message"));
        return;
    }
    if (shown->designed)
        limen_html_cell(page,
                        limen_html_number(page, limen_html_value(design, shown->designed), 5));
    add_estimate(page, row);
    if (shown->ratios)
        limen_html_cell(
            page, limen_html_number(
                      page, limen_html_value(limen_json_member(row, "ductility"), "ratio"), 3));
    limen_html_left_cell(page, limen_html_badge(page, limen_json_member(row, "target")));
    limen_html_add(page, "</tr>\n");
}

static void add_rows(limen_page *page, const cJSON *sweep)
{
    const cJSON *rows = limen_json_member(sweep, "rows");
    columns shown = {.ratios = limen_json_member(sweep, "transitions") != NULL};
    for (const cJSON *row = rows->child; row; row = row->next) {
        const cJSON *designed =
            limen_html_first(limen_json_member(limen_json_member(row, "design"), "constants"));
        shown.weights |= limen_html_value(row, "weight") != limen_html_value(rows->child, "weight");
        shown.designed = designed ? designed->string : shown.designed;
    }
    limen_text headings = {0};
    for (const cJSON *item = limen_html_first(limen_json_member(rows->child, "constants")); item;
         item = item->next)
        limen_text_add(&headings, "%s|", limen_html_escape(page, item->string));
    limen_text_add(&headings, "%s%s%sβ|pf|%s<%s", shown.weights ? "Weight|" : "",
                   limen_html_escape(page, shown.designed), shown.designed ? "|" : "",
                   shown.ratios ? "Ductile / brittle|" : "",
                   limen_json_member(page->result, "target") ? "Target" : "");
    limen_html_begin_table(page, limen_text_get(&headings));
    limen_text_free(&headings);
    size_t count = 0;
    bool is_cut = limen_json_size(rows) > MOST_ROWS;
    for (const cJSON *const *row =
             limen_html_sorted(page, rows, is_cut ? least_safe_first : as_given);
         *row && count < MOST_ROWS; row++, count++)
        add_row(page, *row, &shown);
    limen_html_end_table(page, count, limen_json_size(rows));
    if (is_cut)
        limen_html_add(page, "<p class=\"note\">Those shown are the least safe.</p>\n");
    if (isnan(limen_html_value(sweep, "mean_beta")))
        return;
    limen_html_add(page, "<p>The mean β is %s",
                   limen_html_fixed(page, limen_html_value(sweep, "mean_beta"), 3));
    if (shown.weights)
        limen_html_add(page, ", and the weighted mean %s",
                       limen_html_fixed(page, limen_html_value(sweep, "weighted_beta"), 3));
    limen_html_add(page, ".</p>\n");
}

static void add_transition(limen_page *page, const cJSON *found)
{
    const cJSON *constants = limen_json_member(found, "constants");
    const cJSON *along = limen_json_member(constants, limen_html_string(found, "along"));
    limen_html_add(page, "<p>Failure turns %s above <b>%s = %s</b>",
                   limen_html_member(page, found, "above"), limen_html_member(page, found, "along"),
                   limen_html_number(page, cJSON_GetNumberValue(along), 4));
    for (const cJSON *other = limen_html_first(constants); other; other = other->next)
        if (other != along)
            limen_html_add(page, ", at %s = %s", limen_html_escape(page, other->string),
                           limen_html_number(page, other->valuedouble, 7));
    limen_html_add(page, ".</p>\n");
}

void limen_html_parametric(limen_page *page)
{
    const cJSON *calibration = limen_json_member(page->result, "calibration");
    const cJSON *sweep = limen_json_member(page->result, "sweep");
    if (calibration)
        add_calibration(page, calibration);
    if (!sweep)
        return;
    limen_html_add(page, "<h2 id=\"sweep\">Sweep</h2>\n");
    limen_html_sweep_charts(page);
    for (const cJSON *found = limen_html_first(limen_json_member(sweep, "transitions")); found;
         found = found->next)
        add_transition(page, found);
    add_rows(page, sweep);
}
