/* The answer, which comes first. */
#include "base/number.h"
#include "prob/normal.h"
#include "report/html/page.h"

#include <string.h>

const char *limen_html_badge(limen_page *page, const cJSON *target)
{
    const char *verdict = limen_html_member(page, target, "verdict");
    const char *badge = *verdict
                            ? limen_arena_format(&page->arena, "<span class=\"badge %s\">%s</span>",
                                                 verdict, verdict)
                            : NULL;
    return badge ? badge : "";
}

static void add_headline(limen_page *page, const cJSON *target, bool swept)
{
    const char *verdict = limen_html_string(target, "verdict");
    if (!verdict)
        return;
    limen_html_add(page, "<p class=\"headline\">Target β = %s",
                   limen_html_number(page, limen_html_value(target, "beta"), 6));
    if (limen_html_string(target, "name"))
        limen_html_add(page, " (%s)", limen_html_member(page, target, "name"));
    limen_html_add(page, ": %s</p>\n",
                   strcmp(verdict, "met") == 0      ? (swept ? "met in every row" : "met")
                   : strcmp(verdict, "missed") == 0 ? (swept ? "MISSED in some rows" : "MISSED")
                   : swept                          ? "undecided in some rows"
                                                    : "undecided, as it lies within the interval");
}

static void add_figure(limen_page *page, const char *name, const char *bound, const char *value)
{
    limen_html_add(page, "<div><span>%s</span><b>%s%s</b>", name, bound, value);
}

/* Enough of them that a beta which misses its target is not rounded up to it. */
static int decimals_for(double beta, double target)
{
    int decimals = 3;
    while (decimals < 12 && beta < target && target - beta < pow(10.0, -decimals))
        decimals++;
    return decimals;
}

/* With no failure, or no survivor, among the samples, there is only a bound. */
static void add_estimate(limen_page *page, bool swept)
{
    const cJSON *interval = limen_json_member(page->result, "pf_interval");
    double beta = limen_html_value(page->result, "beta"), pf = limen_html_value(page->result, "pf");
    double lower = limen_html_entry(interval, 0), upper = limen_html_entry(interval, 1);
    bool bounded = isnan(beta), none_failed = pf == 0.0;
    pf = !bounded ? pf : none_failed ? upper : lower;
    add_figure(page, swept ? "Reliability index β, least safe row" : "Reliability index β",
               !bounded      ? ""
               : none_failed ? "&gt; "
                             : "&lt; ",
               limen_html_fixed(
                   page, bounded ? -limen_normal_quantile(pf) : beta,
                   decimals_for(
                       beta, limen_html_value(limen_json_member(page->result, "target"), "beta"))));
    if (!bounded && !isnan(lower))
        limen_html_add(page, "<span>95%% interval %s to %s</span>",
                       limen_html_fixed(page, -limen_normal_quantile(upper), 3),
                       limen_html_fixed(page, -limen_normal_quantile(lower), 3));
    limen_html_add(page, "%s</div>\n", bounded ? "<span>at 95% confidence</span>" : "");
    add_figure(page, "Probability of failure",
               !bounded      ? ""
               : none_failed ? "&lt; "
                             : "&gt; ",
               limen_html_pf(page, pf));
    if (bounded)
        limen_html_add(page, "<span>%s sample failed</span>", none_failed ? "no" : "every");
    else if (!isnan(lower))
        limen_html_add(page, "<span>%s, cov %s</span>", limen_html_range(page, interval, 3),
                       limen_html_number(page, limen_html_value(page->result, "cov"), 2));
    limen_html_add(page, "</div>\n");
}

static void add_found(limen_page *page, const char *what, const cJSON *values,
                      const cJSON *interval)
{
    for (const cJSON *value = limen_html_first(values); value; value = value->next) {
        limen_html_add(page, "<div><span>%s %s</span><b>%s</b>", what,
                       limen_html_escape(page, value->string),
                       limen_html_number(page, cJSON_GetNumberValue(value), 5));
        if (interval)
            limen_html_add(page, "<span>95%% interval %s</span>",
                           limen_html_range(page, interval, 4));
        limen_html_add(page, "</div>\n");
    }
}

static void add_effort(limen_page *page)
{
    double calls = limen_html_value(page->result, "calls");
    double failed = limen_html_value(page->result, "failed_calls");
    limen_html_add(page, "<p class=\"note\">Method: %s, in %s call%s",
                   limen_html_member(page, page->inputs, "method"),
                   limen_number_grouped((uint64_t)calls).text, limen_plural((uint64_t)calls));
    if (failed > 0.0)
        limen_html_add(page, ", <b>of which %s failed</b>",
                       limen_number_grouped((uint64_t)failed).text);
    limen_html_add(page, ". %s</p>\n", limen_html_member(page, page->result, "account"));
}

void limen_html_verdict(limen_page *page)
{
    const cJSON *result = page->result, *target = limen_json_member(result, "target");
    const cJSON *design = limen_json_member(result, "design");
    bool swept = limen_json_member(result, "sweep") != NULL;
    if (limen_html_string(result, "message")) {
        limen_html_add(
            page,
            "<div class=\"verdict missed\" id=\"verdict\"><p class=\"headline\">There is no "
            "result</p><pre>%s</pre></div>\n",
            limen_html_member(page, result, "message"));
        return;
    }
    limen_html_add(page, "<div class=\"verdict %s\" id=\"verdict\">\n",
                   limen_html_member(page, target, "verdict"));
    if (!limen_json_member(result, "pf")) {
        limen_html_add(page,
                       "<p class=\"headline\">The study is valid</p><p>It was evaluated once, "
                       "at the means, and its reliability was not analysed.</p></div>\n");
        return;
    }
    add_headline(page, target, swept);
    limen_html_add(page, "<div class=\"figures\">\n");
    add_estimate(page, swept);
    add_found(page, "Design,", limen_json_member(design, "constants"),
              limen_json_member(design, "interval"));
    add_found(page, "Calibrated",
              limen_json_member(limen_json_member(result, "calibration"), "factors"), NULL);
    limen_html_add(page, "</div>\n");
    add_effort(page);
    limen_html_add(page, "</div>\n");
}
