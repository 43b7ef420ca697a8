/* Colour scales, and grids of cells painted by one. */
#ifndef LIMEN_REPORT_HTML_COLOURS_H
#define LIMEN_REPORT_HTML_COLOURS_H

#include "report/html/plot.h"

/* Grey for NaN. It lasts as long as the page. */
const char *limen_share_colour(limen_page *page, double share);

/* Each adds its key to the plot's legend. */
void limen_plot_share_key(limen_plot *plot);
void limen_plot_cells(limen_plot *plot, const cJSON *cells);

#endif
