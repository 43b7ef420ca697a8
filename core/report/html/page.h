/* report.html, which is made from the JSON result so that the two cannot disagree. Private to this
 * folder. Whatever a user or a plug-in wrote reaches the page only through limen_html_escape. */
#ifndef LIMEN_REPORT_HTML_PAGE_H
#define LIMEN_REPORT_HTML_PAGE_H

#include "base/arena.h"
#include "base/json.h"

#include <math.h>

typedef struct limen_page {
    const cJSON *result;
    const cJSON *inputs; /* as report/json_inputs.c makes them */
    limen_text *text;
    limen_arena arena;
} limen_page;

#define limen_html_add(page, ...) limen_text_add((page)->text, __VA_ARGS__)

/* ---- markup.c. The texts last as long as the page, and are never NULL. ---- */

/* Safe in an element and in a quoted attribute. NULL gives "". */
const char *limen_html_escape(limen_page *page, const char *text);

/* To so many significant digits, or decimals; a dash for NaN. */
const char *limen_html_number(limen_page *page, double value, int digits);
const char *limen_html_fixed(limen_page *page, double value, int decimals);
const char *limen_html_pf(limen_page *page, double pf);
const char *limen_html_percent(limen_page *page, double share);

/* "a to b" of a list of two, or "". */
const char *limen_html_range(limen_page *page, const cJSON *pair, int digits);

/* The headings are separated by |, and one that starts with < is set to the left. */
void limen_html_begin_table(limen_page *page, const char *headings);

/* Says how many rows were left out, if any. */
void limen_html_end_table(limen_page *page, size_t shown, size_t count);

/* Both take markup. */
void limen_html_cell(limen_page *page, const char *markup);
void limen_html_left_cell(limen_page *page, const char *markup);

/* A cell with a bar from 0 to 1 or, if `two_sided`, from -1 to 1. */
void limen_html_bar_cell(limen_page *page, double value, bool two_sided, const char *style);

/* The members or entries, ordered by a key that is least for the first, with NaN last. Ends in
 * NULL.
 */
const cJSON *const *limen_html_sorted(limen_page *page, const cJSON *container,
                                      double (*key)(const cJSON *item));

static inline const cJSON *limen_html_first(const cJSON *container)
{
    return container ? container->child : NULL;
}

/* NaN, or NULL, if there is none. */
static inline double limen_html_value(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(limen_json_member(object, key));
}

static inline double limen_html_entry(const cJSON *list, int index)
{
    return cJSON_GetNumberValue(cJSON_GetArrayItem(list, index));
}

static inline const char *limen_html_string(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(limen_json_member(object, key));
}

/* A text member, escaped. */
static inline const char *limen_html_member(limen_page *page, const cJSON *object, const char *key)
{
    return limen_html_escape(page, limen_html_string(object, key));
}

/* ---- The sections, in order. Each adds nothing if the result has nothing for it. ---- */

extern const char limen_html_style[];

void limen_html_verdict(limen_page *page);
void limen_html_parametric(limen_page *page);
void limen_html_inputs(limen_page *page);
void limen_html_modes(limen_page *page);
void limen_html_design_point(limen_page *page);
void limen_html_drawings(limen_page *page);
void limen_html_convergence(limen_page *page);
void limen_html_responses(limen_page *page);

/* curves.c: beta or the value designed, with beta before a calibration; and the ductile-to-brittle
 * ratio. */
void limen_html_sweep_charts(limen_page *page);

/* modes.c: a key for sorting whatever has a pf. */
double limen_html_likeliest_first(const cJSON *mode);

/* verdict.c: "met", "missed" or "undecided" as a badge, or "". */
const char *limen_html_badge(limen_page *page, const cJSON *target);

#endif
