/* The figures that models and fields drew. */
#include "report/html/colours.h"

#include <string.h>

/* In pixels. */
static const double TALLEST = 460.0, SHORTEST = 150.0, HEAD = 10.0, BASE = 8.0;

typedef struct {
    const cJSON *item;
    const char *kind, *label;
    size_t count;
    double *x, *y;
} shape;

static bool is(const char *kind, const char *wanted)
{
    return kind && strcmp(kind, wanted) == 0;
}

static double *numbers_of(limen_page *page, const cJSON *list)
{
    double *values = LIMEN_NEW(&page->arena, double, limen_json_size(list)), *next = values;
    for (const cJSON *entry = values ? limen_html_first(list) : NULL; entry; entry = entry->next)
        *next++ = entry->valuedouble;
    return values;
}

/* It has no points if memory ran out. */
static shape shape_of(limen_page *page, const cJSON *item)
{
    const cJSON *x = limen_json_member(item, "x");
    shape made = {item,
                  limen_html_string(item, "kind"),
                  limen_html_member(page, item, "label"),
                  limen_json_size(x),
                  numbers_of(page, x),
                  numbers_of(page, limen_json_member(item, "y"))};
    made.count = made.x && made.y ? made.count : 0;
    return made;
}

static void include(limen_plot *plot, const cJSON *item)
{
    for (const cJSON *x = limen_html_first(limen_json_member(item, "x")); x; x = x->next)
        limen_axis_include(&plot->x, x->valuedouble);
    for (const cJSON *y = limen_html_first(limen_json_member(item, "y")); y; y = y->next)
        limen_axis_include(&plot->y, y->valuedouble);
}

static void add_outline(const limen_plot *plot, const shape *drawn, const char *colour)
{
    double width = limen_html_value(drawn->item, "width") * (plot->right - plot->left) /
                   (plot->x.high - plot->x.low);
    if (is(drawn->kind, "area"))
        limen_html_add(plot->page, "<path fill=\"%s\" fill-opacity=\"0.4\" d=\"", colour);
    else
        limen_html_add(plot->page, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\"%s d=\"",
                       colour, fmax(width, 1.6),
                       is(drawn->kind, "dashed") ? " stroke-dasharray=\"7 5\"" : "");
    for (size_t i = 0; i < drawn->count; i++)
        limen_html_add(plot->page, "%c%.1f %.1f", i ? 'L' : 'M', limen_plot_x(plot, drawn->x[i]),
                       limen_plot_y(plot, drawn->y[i]));
    limen_html_add(plot->page, "\"/>\n");
}

/* With its tip at one of the shape's points, and its base toward another. */
static void add_triangle(const limen_plot *plot, const shape *drawn, size_t tip, size_t toward,
                         double length, double half_width, const char *fill)
{
    double x = limen_plot_x(plot, drawn->x[tip]), y = limen_plot_y(plot, drawn->y[tip]);
    double angle = tip == toward ? M_PI_2
                                 : atan2(limen_plot_y(plot, drawn->y[toward]) - y,
                                         limen_plot_x(plot, drawn->x[toward]) - x);
    limen_html_add(plot->page,
                   "<path transform=\"translate(%.1f %.1f) rotate(%.1f)\" fill=\"%s\" "
                   "stroke=\"#1d2733\" d=\"M0 0L%.1f %.1fV%.1fz\"/>\n",
                   x, y, angle * 180.0 / M_PI, fill, length, half_width, -half_width);
}

static void add_shape(const limen_plot *plot, const shape *drawn)
{
    const char *colour = limen_share_colour(plot->page, limen_html_value(drawn->item, "share"));
    size_t last = drawn->count - 1;
    if (is(drawn->kind, "support")) {
        add_triangle(plot, drawn, 0, last > 0, 2.0 * BASE, BASE, "#fff");
    } else if (is(drawn->kind, "arrow")) {
        add_outline(plot, drawn, "#1d2733");
        add_triangle(plot, drawn, last, last - (last > 0), HEAD, 0.35 * HEAD, "#1d2733");
    } else if (is(drawn->kind, "dot")) {
        for (size_t i = 0; i < drawn->count; i++)
            limen_html_add(
                plot->page,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" fill=\"%s\" stroke=\"#1d2733\"/>\n",
                limen_plot_x(plot, drawn->x[i]), limen_plot_y(plot, drawn->y[i]), colour);
    } else {
        add_outline(plot, drawn, colour);
    }
}

typedef struct {
    double x, y;
    const char *anchor;
} spot;

static spot spot_along(const limen_plot *plot, const shape *drawn, size_t other, double part)
{
    return (spot){limen_plot_x(plot, drawn->x[0] + part * (drawn->x[other] - drawn->x[0])),
                  limen_plot_y(plot, drawn->y[0] + part * (drawn->y[other] - drawn->y[0])),
                  "middle"};
}

static spot beside(const limen_plot *plot, spot point, double drop)
{
    bool leftward = point.x > plot->right - 80.0;
    return (spot){point.x + (leftward ? -9.0 : 9.0), point.y + drop, leftward ? "end" : "start"};
}

static double from_centre(const limen_plot *plot, spot point)
{
    return hypot(point.x - 0.5 * (plot->left + plot->right),
                 point.y - 0.5 * (plot->top + plot->bottom));
}

/* Beside a dot, at the outer end of an arrow, and otherwise short of the middle, where lines may
 * cross. */
static spot spot_for_label(const limen_plot *plot, const shape *drawn)
{
    size_t other = is(drawn->kind, "area") ? drawn->count / 2 : drawn->count - 1;
    bool level = fabs(drawn->y[other] - drawn->y[0]) < 0.2 * fabs(drawn->x[other] - drawn->x[0]);
    spot first = spot_along(plot, drawn, other, 0.0), last = spot_along(plot, drawn, other, 1.0);
    if (is(drawn->kind, "dot"))
        return beside(plot, first, -11.0);
    if (is(drawn->kind, "arrow")) {
        spot outer = from_centre(plot, last) > from_centre(plot, first) ? last : first;
        return level ? (spot){outer.x, outer.y + 18.0,
                              outer.x > plot->right - 40.0 ? "end" : "middle"}
                     : beside(plot, outer, 4.0);
    }
    spot within = spot_along(plot, drawn, other, 0.42);
    within.y += level && !is(drawn->kind, "area") ? 18.0 : 4.0;
    return within;
}

static void add_label(const limen_plot *plot, const shape *drawn)
{
    double share = limen_html_value(drawn->item, "share");
    spot at = spot_for_label(plot, drawn);
    limen_html_add(plot->page, "<text class=\"halo\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s",
                   at.x, at.y, at.anchor, drawn->label);
    if (share >= 0.005 && share < 1.0)
        limen_html_add(plot->page, " <tspan font-weight=\"700\">%.0f%%</tspan>", 100.0 * share);
    limen_html_add(plot->page, "</text>\n");
}

static void draw_geometry(limen_plot *plot, const cJSON *shapes)
{
    bool shared = false;
    for (int pass = 0; pass < 2; pass++) {
        for (const cJSON *item = limen_html_first(shapes); item; item = item->next) {
            shape drawn = shape_of(plot->page, item);
            shared |= limen_json_member(item, "share") != NULL;
            if (drawn.count > 0 && pass == 0)
                add_shape(plot, &drawn);
            else if (drawn.count > 0 && *drawn.label)
                add_label(plot, &drawn);
        }
    }
    if (shared)
        limen_plot_share_key(plot);
}

static void draw_chart(limen_plot *plot, const cJSON *shapes)
{
    size_t colour = 0;
    for (const cJSON *item = limen_html_first(shapes); item; item = item->next) {
        shape drawn = shape_of(plot->page, item);
        bool dots = is(drawn.kind, "dot");
        limen_plot_series(plot, &(limen_series){drawn.count, drawn.x, drawn.y,
                                                limen_plot_colours[colour++ % LIMEN_PLOT_COLOURS],
                                                *drawn.label ? drawn.label : NULL,
                                                is(drawn.kind, "dashed"), dots, dots});
    }
}

static void add_figure(limen_page *page, const cJSON *figure)
{
    const cJSON *cells = limen_json_member(figure, "cells"),
                *shapes = limen_json_member(figure, "shapes");
    const char *title = limen_html_member(page, figure, "title");
    bool is_chart = is(limen_html_string(figure, "kind"), "chart");
    limen_plot plot = {page, LIMEN_PLOT_WIDTH, LIMEN_PLOT_HEIGHT,
                       .x.label = limen_html_member(page, figure, "x_label"),
                       .y.label = limen_html_member(page, figure, "y_label")};
    include(&plot, cells);
    for (const cJSON *item = limen_html_first(shapes); item; item = item->next)
        include(&plot, item);
    if (!plot.x.used)
        return;
    limen_html_add(page, "<h3>%s</h3>\n", title);
    if (is_chart)
        limen_plot_begin(&plot, title);
    else
        limen_plot_begin_to_scale(&plot, title, SHORTEST, TALLEST, !cells);
    limen_plot_cells(&plot, cells);
    (is_chart ? draw_chart : draw_geometry)(&plot, shapes);
    const char *model = limen_html_member(page, figure, "model");
    const char *caption =
        limen_arena_format(&page->arena, "%s%s%s the %s.", *model ? "Model " : "", model,
                           *model ? ", at" : "At", limen_html_member(page, figure, "at"));
    limen_plot_end(&plot, caption ? caption : "");
}

void limen_html_drawings(limen_page *page)
{
    const cJSON *figure = limen_html_first(limen_json_member(page->result, "drawings"));
    if (figure)
        limen_html_add(page, "<h2 id=\"drawings\">Drawings</h2>\n");
    for (; figure; figure = figure->next)
        add_figure(page, figure);
}
