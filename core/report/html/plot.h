/* Charts as inline SVG. Say what each axis must include, begin, draw in the data's units, and end.
 */
#ifndef LIMEN_REPORT_HTML_PLOT_H
#define LIMEN_REPORT_HTML_PLOT_H

#include "report/html/page.h"

typedef struct limen_axis {
    const char *label; /* markup */
    bool logarithmic;
    bool whole; /* ticks only at whole numbers */
    bool unnumbered;
    bool used;
    double low, high; /* as logarithms, if it is so */
} limen_axis;

typedef struct limen_plot {
    limen_page *page;
    double width, height; /* of the picture, in pixels */
    limen_axis x, y;
    double left, right, top, bottom; /* of the frame; set by limen_plot_begin */
    limen_text legend;
} limen_plot;

enum {
    LIMEN_PLOT_WIDTH = 720,
    LIMEN_PLOT_HEIGHT = 290,
    LIMEN_PLOT_COLOURS = 7
};

extern const char *const limen_plot_colours[LIMEN_PLOT_COLOURS];

/* A value that the axis cannot show, such as NaN, is ignored here and left out when drawn. */
void limen_axis_include(limen_axis *axis, double value);

/* The texts are markup. */
void limen_plot_begin(limen_plot *plot, const char *title);

/* With one scale for both axes, and a frame of a height within these. */
void limen_plot_begin_to_scale(limen_plot *plot, const char *title, double shortest, double tallest,
                               bool padded);

void limen_plot_end(limen_plot *plot, const char *caption);

/* To pixels; NaN if it cannot be shown. */
double limen_plot_x(const limen_plot *plot, double x);
double limen_plot_y(const limen_plot *plot, double y);

typedef struct limen_series {
    size_t count;
    const double *x, *y;
    const char *colour;
    const char *label; /* markup, for the legend; may be NULL */
    bool dashed, dotted_at_points, unjoined;
} limen_series;

/* A point that cannot be shown breaks the line. */
void limen_plot_series(limen_plot *plot, const limen_series *series);

/* Cut to the frame. */
void limen_plot_band(limen_plot *plot, size_t count, const double *x, const double *lower,
                     const double *upper, const char *colour);

/* A dashed line across the frame, at this y or, if `upright`, this x. */
void limen_plot_rule(limen_plot *plot, double value, bool upright, const char *label);

#endif
