/* What the samples show: convergence, histograms and rank correlations. */
#include "base/number.h"
#include "method/sampling/goal.h"
#include "prob/normal.h"
#include "report/html/plot.h"

#include <string.h>

enum {
    MOST_MODES = 4,
    MOST_RESPONSES = 6,
    MOST_DRIVERS = 8,
    HISTOGRAM_WIDTH = 400,
    HISTOGRAM_HEIGHT = 190
};

/* The band is of pf_bounds where there are any, and else of the cov. */
static void add_history(limen_page *page, const cJSON *history, const char *effort,
                        const char *caption)
{
    size_t count = 0, room = limen_json_size(history);
    double *x = LIMEN_NEW(&page->arena, double, 4 * room), *pf = x + room, *lower = pf + room,
           *upper = lower + room;
    limen_plot plot = {page, LIMEN_PLOT_WIDTH, LIMEN_PLOT_HEIGHT,
                       .x = {.label = effort, .whole = true},
                       .y = {.label = "pf", .logarithmic = true}};
    for (const cJSON *step = x ? history->child : NULL; step; step = step->next, count++) {
        const cJSON *bounds = limen_json_member(step, "pf_bounds");
        double spread =
            exp(LIMEN_NORMAL_SPREAD * sqrt(log1p(pow(limen_html_value(step, "cov"), 2.0))));
        x[count] = limen_html_value(step, effort);
        pf[count] = limen_html_value(step, "pf");
        lower[count] = bounds ? limen_html_entry(bounds, 0) : pf[count] / spread;
        upper[count] = bounds ? limen_html_entry(bounds, 1) : fmin(pf[count] * spread, 1.0);
    }
    if (count == 0)
        return;
    plot.x.logarithmic = x[count - 1] > 30.0 * x[0];
    for (size_t i = 0; i < count; i++) {
        limen_axis_include(&plot.x, pf[i] > 0.0 ? x[i] : NAN);
        limen_axis_include(&plot.y, pf[i]);
        limen_axis_include(&plot.y, fmax(lower[i], 0.1 * pf[i]));
        limen_axis_include(&plot.y, fmin(upper[i], 10.0 * pf[i]));
        x[i] = pf[i] > 0.0 ? x[i] : NAN;
    }
    double allowed =
        limen_normal_cdf(-limen_html_value(limen_json_member(page->result, "target"), "beta"));
    bool shows_target = log10(allowed) > plot.y.low - 1.0 && log10(allowed) < plot.y.high + 1.0;
    limen_axis_include(&plot.y, shows_target ? allowed : NAN);
    limen_plot_begin(&plot, "Convergence of pf");
    limen_plot_band(&plot, count, x, lower, upper, limen_plot_colours[0]);
    limen_plot_series(&plot, &(limen_series){count, x, pf, limen_plot_colours[0],
                                             .dotted_at_points = count < 30});
    limen_plot_rule(&plot, shows_target ? allowed : NAN, false, "target");
    limen_plot_end(&plot, caption);
}

static bool has_course(const cJSON *history)
{
    size_t steps = 0;
    for (const cJSON *step = limen_html_first(history); step; step = step->next)
        steps += limen_html_value(step, "pf") > 0.0;
    return steps > 1;
}

void limen_html_convergence(limen_page *page)
{
    const cJSON *sampled = limen_json_member(page->result, "convergence");
    const cJSON *learnt =
        limen_json_member(limen_json_member(page->result, "surrogate"), "history");
    if (has_course(sampled) || has_course(learnt))
        limen_html_add(page, "<h2 id=\"convergence\">Convergence</h2>\n");
    if (has_course(learnt))
        add_history(page, learnt, "calls", "pf on the surrogate as it learnt, within its bounds.");
    else if (has_course(sampled))
        add_history(page, sampled, "samples", "pf as the sampling went on, with its 95% band.");
}

static void add_histogram(limen_page *page, const cJSON *statistics, const char *name,
                          bool is_margin)
{
    const cJSON *histogram = limen_json_member(statistics, "histogram");
    const cJSON *counts = limen_json_member(histogram, "counts");
    double from = limen_html_value(histogram, "from"), width = limen_html_value(histogram, "width");
    limen_plot plot = {page, HISTOGRAM_WIDTH, HISTOGRAM_HEIGHT, .x.label = name,
                       .y.unnumbered = true};
    limen_axis_include(&plot.x, from);
    limen_axis_include(&plot.x, from + width * (double)limen_json_size(counts));
    limen_axis_include(&plot.x, is_margin && plot.x.low < plot.x.high - plot.x.low ? 0.0 : NAN);
    limen_axis_include(&plot.y, 0.0);
    for (const cJSON *count = limen_html_first(counts); count; count = count->next)
        limen_axis_include(&plot.y, count->valuedouble);
    limen_plot_begin(&plot, name);
    size_t bin = 0;
    for (const cJSON *count = limen_html_first(counts); count; count = count->next, bin++) {
        double left = limen_plot_x(&plot, from + width * (double)bin);
        double right = limen_plot_x(&plot, from + width * (double)(bin + 1));
        double height = fmax(plot.bottom - limen_plot_y(&plot, count->valuedouble), 1.0);
        if (count->valuedouble > 0.0)
            limen_html_add(
                page, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
                left, plot.bottom - height, fmax(right - left - 0.7, 0.7), height,
                limen_plot_colours[is_margin && from + width * ((double)bin + 0.5) < 0.0]);
    }
    if (is_margin && plot.x.low <= 0.0 && plot.x.high >= 0.0)
        limen_plot_rule(&plot, 0.0, true, "g = 0");
    const cJSON *quantiles = limen_json_member(statistics, "quantiles");
    char caption[256];
    limen_format(caption, sizeof caption, "Mean %s, std %s; 5%% to 95%%: %s to %s.",
                 limen_html_number(page, limen_html_value(statistics, "mean"), 4),
                 limen_html_number(page, limen_html_value(statistics, "std"), 3),
                 limen_html_number(page, limen_html_value(quantiles, "0.05"), 4),
                 limen_html_number(page, limen_html_value(quantiles, "0.95"), 4));
    limen_plot_end(&plot, caption);
}

static double strongest_first(const cJSON *correlation)
{
    return -fabs(limen_html_value(correlation, "rho"));
}

static void add_spearman(limen_page *page, const cJSON *correlations)
{
    size_t shown = 0;
    limen_html_add(page, "<div>");
    limen_html_begin_table(page, "<Variable|Spearman ρ|<");
    for (const cJSON *const *item = limen_html_sorted(page, correlations, strongest_first);
         *item && shown < MOST_DRIVERS; item++, shown++) {
        double rho = limen_html_value(*item, "rho");
        limen_html_add(page, "<tr>");
        limen_html_left_cell(page, limen_html_escape(page, (*item)->string));
        limen_html_cell(page, limen_html_fixed(page, rho, 2));
        limen_html_bar_cell(page, rho, true,
                            !cJSON_IsTrue(limen_json_member(*item, "significant")) ? "faint"
                            : rho < 0.0                                            ? "load"
                                                                                   : "");
        limen_html_add(page, "</tr>\n");
    }
    limen_html_end_table(page, shown, limen_json_size(correlations));
    limen_html_add(page, "</div>");
}

static void add_response(limen_page *page, const cJSON *statistics, const char *name,
                         bool is_margin, size_t *total)
{
    if ((*total)++ == 0)
        limen_html_add(
            page,
            "<h2 id=\"responses\">Distributions and sensitivity</h2>\n<p class=\"note\">From %s "
            "plain samples. A grey correlation is not significant.</p>\n",
            limen_number_grouped((uint64_t)limen_html_value(statistics, "samples")).text);
    name = limen_html_escape(page, name);
    limen_html_add(page, "<h3>%s%s</h3>\n<div class=\"pair\">", is_margin ? "g of " : "", name);
    add_histogram(page, statistics, is_margin ? "g" : name, is_margin);
    add_spearman(page, limen_json_member(statistics, "spearman"));
    limen_html_add(page, "</div>\n");
}

/* As a model's output is, when it serves as a limit state. */
static bool repeats_a_margin(const cJSON *response, const cJSON *modes)
{
    for (const cJSON *mode = limen_html_first(modes); mode; mode = mode->next)
        if (limen_html_value(limen_json_member(mode, "statistics"), "mean") ==
            limen_html_value(response, "mean"))
            return true;
    return false;
}

void limen_html_responses(limen_page *page)
{
    const cJSON *modes = limen_json_member(page->result, "limit_states");
    size_t total = 0, left_out = 0;
    for (const cJSON *const *mode = limen_html_sorted(page, modes, limen_html_likeliest_first);
         *mode; mode++) {
        const cJSON *statistics = limen_json_member(*mode, "statistics");
        if (limen_json_member(statistics, "histogram") && total < MOST_MODES)
            add_response(page, statistics, (*mode)->string, true, &total);
        else
            left_out += statistics != NULL;
    }
    size_t most = total + MOST_RESPONSES;
    for (const cJSON *response = limen_html_first(limen_json_member(page->result, "responses"));
         response; response = response->next) {
        if (!limen_json_member(response, "histogram") || repeats_a_margin(response, modes))
            continue;
        if (total < most)
            add_response(page, response, response->string, false, &total);
        else
            left_out++;
    }
    if (total > 0 && left_out > 0)
        limen_html_add(page, "<p class=\"note\">result.json has the same for %zu more.</p>\n",
                       left_out);
}
