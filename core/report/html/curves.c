/* Charts of a sweep: one constant across, and a curve for each set of values of the others. */
#include "prob/normal.h"
#include "report/html/plot.h"

#include <stdlib.h>

typedef struct {
    const cJSON *row, *calibrated;
    size_t curve;
    double x;
} point;

typedef struct {
    limen_page *page;
    const char *across; /* the constant */
    size_t count, curves;
    point *points; /* by curve, and then from left to right */
    double *x, *y, *lower, *upper;
} sweep;

static const cJSON *constants_of(const cJSON *row)
{
    return limen_json_member(row, "constants");
}

static size_t count_values(const cJSON *rows, const char *name)
{
    size_t count = 0;
    double highest = -INFINITY, lowest = INFINITY;
    for (const cJSON *row = rows->child; row; row = row->next) {
        double value = limen_html_value(constants_of(row), name);
        count += value > highest || value < lowest;
        highest = fmax(highest, value);
        lowest = fmin(lowest, value);
    }
    return count;
}

static bool on_one_curve(const sweep *self, const cJSON *a, const cJSON *b)
{
    for (const cJSON *item = constants_of(a)->child; item; item = item->next)
        if (item != limen_json_member(constants_of(a), self->across) &&
            item->valuedouble != limen_html_value(constants_of(b), item->string))
            return false;
    return true;
}

static int compare(const void *first, const void *second)
{
    const point *a = first, *b = second;
    return a->curve != b->curve ? (a->curve > b->curve) - (a->curve < b->curve)
                                : (a->x > b->x) - (a->x < b->x);
}

/* Rows that make too many curves, or no curve of two, are shown as loose points: `curves` is 0. */
static void arrange(sweep *self, const cJSON *rows, const cJSON *calibrated)
{
    const cJSON *firsts[LIMEN_PLOT_COLOURS + 1] = {0};
    for (const cJSON *row = rows->child; row; row = row->next) {
        size_t curve = 0;
        while (curve < self->curves && !on_one_curve(self, row, firsts[curve]))
            curve++;
        if (curve == self->curves && curve <= LIMEN_PLOT_COLOURS)
            firsts[self->curves++] = row;
        self->points[self->count++] =
            (point){row, calibrated, curve, limen_html_value(constants_of(row), self->across)};
        calibrated = calibrated ? calibrated->next : NULL;
    }
    if (self->curves > LIMEN_PLOT_COLOURS || self->curves == self->count)
        self->curves = 0;
    for (size_t i = 0; self->curves == 0 && i < self->count; i++)
        self->points[i].curve = 0;
    qsort(self->points, self->count, sizeof *self->points, compare);
    for (size_t i = 0; i < self->count; i++)
        self->x[i] = self->points[i].x;
}

static const char *name_curve(const sweep *self, const cJSON *row)
{
    limen_page *page = self->page;
    const char *name = NULL;
    for (const cJSON *item = constants_of(row)->child; item; item = item->next)
        if (item != limen_json_member(constants_of(row), self->across))
            name = limen_arena_format(&page->arena, "%s%s%s = %s", name ? name : "",
                                      name ? ", " : "", limen_html_escape(page, item->string),
                                      limen_html_number(page, item->valuedouble, 6));
    return name;
}

static limen_plot frame_for(const sweep *self, const char *label, bool logarithmic)
{
    limen_plot plot = {self->page, LIMEN_PLOT_WIDTH, LIMEN_PLOT_HEIGHT,
                       .x = {.label = limen_html_escape(self->page, self->across), .whole = true},
                       .y = {.label = label, .logarithmic = logarithmic}};
    for (size_t i = 0; i < self->count; i++) {
        plot.x.whole &= self->x[i] == rint(self->x[i]);
        limen_axis_include(&plot.x, self->x[i]);
        limen_axis_include(&plot.y, self->y[i]);
        limen_axis_include(&plot.y, self->lower[i]);
        limen_axis_include(&plot.y, self->upper[i]);
    }
    return plot;
}

static void draw_curves(const sweep *self, limen_plot *plot, const double *y, bool earlier)
{
    for (size_t first = 0, end = 0; first < self->count; first = end) {
        size_t curve = self->points[first].curve;
        while (end < self->count && self->points[end].curve == curve)
            end++;
        const char *colour =
            limen_plot_colours[earlier && self->curves < 2 ? LIMEN_PLOT_COLOURS - 1 : curve];
        if (!earlier && self->curves > 0)
            limen_plot_band(plot, end - first, self->x + first, self->lower + first,
                            self->upper + first, colour);
        limen_plot_series(
            plot,
            &(limen_series){
                end - first, self->x + first, y + first, colour,
                earlier || self->curves < 2 ? NULL : name_curve(self, self->points[first].row),
                .dashed = earlier, .dotted_at_points = self->count < 200 || self->curves == 0,
                .unjoined = self->curves == 0});
    }
}

static void chart_beta(sweep *self)
{
    limen_page *page = self->page;
    double target = limen_html_value(limen_json_member(page->result, "target"), "beta");
    double *before = LIMEN_NEW(&page->arena, double, self->count);
    bool sampled = false, calibrated = self->points[0].calibrated != NULL;
    for (size_t i = 0; before && i < self->count; i++) {
        const cJSON *row = self->points[i].row, *interval = limen_json_member(row, "pf_interval");
        self->y[i] = limen_html_value(row, "beta");
        self->lower[i] =
            isnan(self->y[i]) ? NAN : -limen_normal_quantile(limen_html_entry(interval, 1));
        self->upper[i] = -limen_normal_quantile(limen_html_entry(interval, 0));
        sampled |= !isnan(self->lower[i]);
        before[i] = limen_html_value(self->points[i].calibrated, "beta_before");
    }
    limen_plot plot = frame_for(self, "β", false);
    limen_axis_include(&plot.y, target);
    for (size_t i = 0; before && i < self->count; i++)
        limen_axis_include(&plot.y, before[i]);
    if (!before || !plot.y.used)
        return;
    limen_plot_begin(&plot, "The reliability index over the sweep");
    if (calibrated)
        draw_curves(self, &plot, before, true);
    draw_curves(self, &plot, self->y, false);
    limen_plot_rule(&plot, target, false, "target");
    limen_plot_end(&plot, calibrated ? "β after calibration, and dashed before it."
                          : sampled  ? "β with its 95% interval."
                                     : "");
}

static void chart_design(sweep *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++) {
        const cJSON *design = limen_json_member(self->points[i].row, "design");
        self->y[i] = limen_html_value(constants_of(design), name);
        self->lower[i] = limen_html_entry(limen_json_member(design, "interval"), 0);
        self->upper[i] = limen_html_entry(limen_json_member(design, "interval"), 1);
    }
    limen_plot plot = frame_for(self, limen_html_escape(self->page, name), false);
    limen_plot_begin(&plot, "The design over the sweep");
    draw_curves(self, &plot, self->y, false);
    limen_plot_end(&plot, "The value that meets the target.");
}

static void chart_ductility(sweep *self, const cJSON *transitions)
{
    for (size_t i = 0; i < self->count; i++) {
        self->y[i] = limen_html_value(limen_json_member(self->points[i].row, "ductility"), "ratio");
        self->lower[i] = self->upper[i] = NAN;
    }
    limen_plot plot = frame_for(self, "ductile / brittle", true);
    if (!plot.y.used)
        return;
    limen_axis_include(&plot.y, 1.0);
    limen_plot_begin(&plot, "The ductile-to-brittle ratio over the sweep");
    draw_curves(self, &plot, self->y, false);
    limen_plot_rule(&plot, 1.0, false, "brittle below");
    for (const cJSON *found = transitions->child; found && self->curves == 1; found = found->next) {
        double at = limen_html_value(constants_of(found), self->across);
        limen_plot_rule(&plot, at, true, limen_html_number(self->page, at, 4));
    }
    limen_plot_end(&plot,
                   "pf of the likeliest ductile mode over that of the likeliest brittle one.");
}

void limen_html_sweep_charts(limen_page *page)
{
    const cJSON *all = limen_json_member(page->result, "sweep"),
                *rows = limen_json_member(all, "rows");
    const cJSON *governing = cJSON_GetArrayItem(rows, (int)limen_html_value(all, "governing_row"));
    const cJSON *designed = limen_html_first(constants_of(limen_json_member(governing, "design")));
    size_t count = limen_json_size(rows), most = 1;
    double *room = LIMEN_NEW(&page->arena, double, 4 * count);
    sweep self = {.page = page, .points = LIMEN_NEW(&page->arena, point, count)};
    for (const cJSON *item = limen_html_first(constants_of(governing)); item; item = item->next) {
        size_t values = count_values(rows, item->string);
        if (values > 1 && values >= most) {
            most = values;
            self.across = item->string;
        }
    }
    if (!room || !self.points || !self.across)
        return;
    self.x = room;
    self.y = room + count;
    self.lower = room + 2 * count;
    self.upper = room + 3 * count;
    arrange(&self, rows,
            limen_html_first(
                limen_json_member(limen_json_member(page->result, "calibration"), "rows")));
    if (designed)
        chart_design(&self, designed->string);
    else
        chart_beta(&self);
    if (limen_json_member(all, "transitions"))
        chart_ductility(&self, limen_json_member(all, "transitions"));
}
