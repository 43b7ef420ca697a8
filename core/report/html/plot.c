#include "report/html/plot.h"

#include "base/number.h"

/* In pixels: the margins, and the least room for a tick. */
static const double LEFT = 70.0, RIGHT = 18.0, TOP = 10.0, BOTTOM = 42.0, ACROSS = 70.0, UP = 34.0;

const char *const limen_plot_colours[LIMEN_PLOT_COLOURS] = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#55616e"};

static double scaled(const limen_axis *axis, double value)
{
    double place = axis->logarithmic ? log10(value) : value;
    return fabs(place) < 1e300 ? place : NAN;
}

void limen_axis_include(limen_axis *axis, double value)
{
    double place = scaled(axis, value);
    if (isnan(place))
        return;
    axis->low = axis->used ? fmin(axis->low, place) : place;
    axis->high = axis->used ? fmax(axis->high, place) : place;
    axis->used = true;
}

static void pad(limen_axis *axis)
{
    double size = fmax(fabs(axis->low), fabs(axis->high)), span = axis->high - axis->low;
    double margin = span > 1e-9 * size && span > 1e-300 ? 0.05 * span
                    : size > 1e-300                     ? 0.05 * size
                                                        : 1.0;
    axis->low -= axis->low == 0.0 && span > 0.0 && !axis->logarithmic ? 0.0 : margin;
    axis->high += margin;
}

double limen_plot_x(const limen_plot *plot, double x)
{
    return plot->left + (plot->right - plot->left) * (scaled(&plot->x, x) - plot->x.low) /
                            (plot->x.high - plot->x.low);
}

double limen_plot_y(const limen_plot *plot, double y)
{
    return plot->bottom + (plot->top - plot->bottom) * (scaled(&plot->y, y) - plot->y.low) /
                              (plot->y.high - plot->y.low);
}

static void add_tick(limen_plot *plot, const limen_axis *axis, double value, int digits)
{
    limen_page *page = plot->page;
    const char *label = limen_html_number(page, value, digits);
    double place = scaled(axis, value);
    double slack = 1e-9 * (axis->high - axis->low);
    if (!(place >= axis->low - slack && place <= axis->high + slack))
        return;
    if (axis == &plot->x)
        limen_html_add(
            page,
            "<path class=\"grid\" d=\"M%.1f %.1fV%.1f\"/><text class=\"tick\" x=\"%.1f\" "
            "y=\"%.1f\" text-anchor=\"middle\">%s</text>\n",
            limen_plot_x(plot, value), plot->top, plot->bottom, limen_plot_x(plot, value),
            plot->bottom + 15.0, label);
    else
        limen_html_add(
            page,
            "<path class=\"grid\" d=\"M%.1f %.1fH%.1f\"/><text class=\"tick\" x=\"%.1f\" "
            "y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
            plot->left, limen_plot_y(plot, value), plot->right, plot->left - 5.0,
            limen_plot_y(plot, value) + 4.0, label);
}

static void add_decades(limen_plot *plot, const limen_axis *axis, double room)
{
    double span = axis->high - axis->low;
    int step = (int)ceil(span / room);
    for (int power = (int)floor(axis->low / step) * step; power <= axis->high; power += step) {
        add_tick(plot, axis, pow(10.0, power), 1);
        for (int multiple = 2; 3.3 * span < room && multiple <= 5; multiple += 3)
            add_tick(plot, axis, multiple * pow(10.0, power), 1);
    }
}

static void add_ticks(limen_plot *plot, const limen_axis *axis, double room)
{
    if (axis->unnumbered)
        return;
    if (axis->logarithmic && axis->high - axis->low > 0.8) {
        add_decades(plot, axis, room);
        return;
    }
    double low = axis->logarithmic ? pow(10.0, axis->low) : axis->low;
    double high = axis->logarithmic ? pow(10.0, axis->high) : axis->high;
    double step = fmax(limen_number_step((high - low) / room), axis->whole ? 1.0 : 0.0);
    int digits = (int)fmin(12.0, 2.0 + log10(fmax(fabs(low), fabs(high)) / step + 1.0));
    for (int k = 0; k <= room + 1.0; k++)
        add_tick(plot, axis, (ceil(low / step - 1e-6) + k) * step, digits);
}

static void add_frame(limen_plot *plot, const char *title)
{
    limen_page *page = plot->page;
    plot->left = plot->y.unnumbered ? RIGHT : LEFT;
    plot->right = plot->width - RIGHT;
    plot->top = TOP;
    plot->bottom = plot->height - BOTTOM;
    limen_html_add(page,
                   "<figure><svg role=\"img\" aria-label=\"%s\" width=\"%.0f\" height=\"%.0f\" "
                   "viewBox=\"0 0 %.0f %.0f\">\n",
                   title, plot->width, plot->height, plot->width, plot->height);
    add_ticks(plot, &plot->x, (plot->right - plot->left) / ACROSS);
    add_ticks(plot, &plot->y, (plot->bottom - plot->top) / UP);
    limen_html_add(page,
                   "<path class=\"frame\" d=\"M%.1f %.1fV%.1fH%.1f\"/>\n"
                   "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>\n"
                   "<text transform=\"translate(13 %.1f) rotate(-90)\" "
                   "text-anchor=\"middle\">%s</text>\n",
                   plot->left, plot->top, plot->bottom, plot->right,
                   0.5 * (plot->left + plot->right), plot->height - 8.0,
                   plot->x.label ? plot->x.label : "", 0.5 * (plot->top + plot->bottom),
                   plot->y.label ? plot->y.label : "");
}

void limen_plot_begin(limen_plot *plot, const char *title)
{
    pad(&plot->x);
    pad(&plot->y);
    add_frame(plot, title);
}

static void widen(limen_axis *axis, double span)
{
    double middle = 0.5 * (axis->low + axis->high);
    axis->low = middle - 0.5 * span;
    axis->high = middle + 0.5 * span;
}

void limen_plot_begin_to_scale(limen_plot *plot, const char *title, double shortest, double tallest,
                               bool padded)
{
    double across = plot->x.high - plot->x.low, up = plot->y.high - plot->y.low;
    double size = fmax(across, up), margin = size < 1e-300 ? 1.0 : padded ? 0.14 * size : 0.0;
    double pixels = fmin((plot->width - LEFT - RIGHT) / (across + margin), tallest / (up + margin));
    double width = fmax((across + margin) * pixels, 2.0 * shortest);
    double height = fmax((up + margin) * pixels, shortest);
    widen(&plot->x, width / pixels);
    widen(&plot->y, height / pixels);
    plot->width = width + LEFT + RIGHT;
    plot->height = height + TOP + BOTTOM;
    add_frame(plot, title);
}

void limen_plot_end(limen_plot *plot, const char *caption)
{
    limen_html_add(plot->page, "</svg><figcaption>%s%s</figcaption></figure>\n",
                   limen_text_get(&plot->legend), caption);
    plot->page->text->exhausted |= plot->legend.exhausted;
    limen_text_free(&plot->legend);
}

void limen_plot_series(limen_plot *plot, const limen_series *series)
{
    limen_page *page = plot->page;
    bool joined = false;
    limen_html_add(page, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\"%s d=\"",
                   series->colour, series->dashed ? " stroke-dasharray=\"6 4\"" : "");
    for (size_t i = 0; i < series->count && !series->unjoined; i++) {
        double x = limen_plot_x(plot, series->x[i]), y = limen_plot_y(plot, series->y[i]);
        if (!isnan(x + y))
            limen_html_add(page, "%c%.1f %.1f", joined ? 'L' : 'M', x, y);
        joined = !isnan(x + y);
    }
    limen_html_add(page, "\"/>\n");
    for (size_t i = 0; i < series->count && series->dotted_at_points; i++) {
        double x = limen_plot_x(plot, series->x[i]), y = limen_plot_y(plot, series->y[i]);
        if (!isnan(x + y))
            limen_html_add(page, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" fill=\"%s\"/>", x, y,
                           series->colour);
    }
    if (series->label)
        limen_text_add(&plot->legend,
                       "<span><i class=\"key\" style=\"background:%s\"></i>%s</span>",
                       series->colour, series->label);
}

void limen_plot_band(limen_plot *plot, size_t count, const double *x, const double *lower,
                     const double *upper, const char *colour)
{
    char command = 'M';
    limen_html_add(plot->page, "<path fill=\"%s\" fill-opacity=\"0.18\" d=\"", colour);
    for (size_t step = 0; step < 2 * count; step++) {
        size_t i = step < count ? step : 2 * count - 1 - step;
        double across = limen_plot_x(plot, x[i]);
        double up = limen_plot_y(plot, step < count ? upper[i] : lower[i]);
        if (isnan(across + upper[i] + lower[i]))
            continue;
        limen_html_add(plot->page, "%c%.1f %.1f", command, across,
                       fmax(fmin(up, plot->bottom), plot->top));
        command = 'L';
    }
    limen_html_add(plot->page, "\"/>\n");
}

void limen_plot_rule(limen_plot *plot, double value, bool upright, const char *label)
{
    double at = upright ? limen_plot_x(plot, value) : limen_plot_y(plot, value);
    if (isnan(at))
        return;
    bool after = upright && at < 0.5 * (plot->left + plot->right);
    limen_html_add(
        plot->page,
        "<path stroke=\"#1d2733\" stroke-dasharray=\"3 3\" d=\"M%.1f %.1f%c%.1f\"/><text "
        "class=\"halo\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n",
        upright ? at : plot->left, upright ? plot->top : at, upright ? 'V' : 'H',
        upright ? plot->bottom : plot->right,
        upright ? at + (after ? 5.0 : -5.0) : plot->right - 2.0,
        upright ? plot->top + 12.0 : at + (at < plot->top + 16.0 ? 14.0 : -5.0),
        after ? "start" : "end", label);
}
