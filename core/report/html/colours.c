#include "report/html/colours.h"

enum {
    STOPS = 5,
    SHADES = 48
};

typedef unsigned char ramp[STOPS][3];

/* Both darken or lighten steadily, so that they survive a grey print. The second follows viridis.
 */
static const ramp SHARES = {
    {143, 178, 207}, {222, 178, 74}, {224, 123, 26}, {196, 62, 16}, {138, 12, 20}};
static const ramp VALUES = {
    {68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}};

static const char *colour_at(limen_page *page, const ramp stops, double part)
{
    double place = fmin(fmax(part, 0.0), 1.0) * (STOPS - 1);
    size_t below = place < STOPS - 1 ? (size_t)place : STOPS - 2;
    unsigned colour = 0;
    for (size_t c = 0; c < 3; c++)
        colour = colour << 8 |
                 (unsigned)lround(stops[below][c] + (place - (double)below) *
                                                        (stops[below + 1][c] - stops[below][c]));
    const char *text = limen_arena_format(&page->arena, "#%06x", colour);
    return text ? text : "";
}

static void add_key(limen_plot *plot, const ramp stops, const char *label, const char *low,
                    const char *high)
{
    limen_text_add(&plot->legend,
                   "<span>%s %s <i class=\"key scale\" style=\"background:linear-gradient(90deg",
                   label, low);
    for (size_t stop = 0; stop < STOPS; stop++)
        limen_text_add(&plot->legend, ",%s",
                       colour_at(plot->page, stops, (double)stop / (STOPS - 1)));
    limen_text_add(&plot->legend, ")\"></i>%s</span>", high);
}

const char *limen_share_colour(limen_page *page, double share)
{
    return isnan(share) ? "#55616e" : colour_at(page, SHARES, sqrt(share));
}

void limen_plot_share_key(limen_plot *plot)
{
    add_key(plot, SHARES, "Share of pf (25% in the middle):", "0", "100%");
}

/* One path for all the cells of a shade keeps the file small. */
static void paint_shade(limen_plot *plot, const cJSON *cells, const limen_axis *scale, int shade)
{
    const cJSON *value = limen_html_first(limen_json_member(cells, "values"));
    const char *colour = colour_at(plot->page, VALUES, (shade + 0.5) / SHADES);
    double span = scale->high - scale->low;
    limen_html_add(plot->page, "<path fill=\"%s\" stroke=\"%s\" stroke-width=\"0.5\" d=\"", colour,
                   colour);
    for (const cJSON *y = limen_html_first(limen_json_member(cells, "y")); y && y->next;
         y = y->next) {
        for (const cJSON *x = limen_html_first(limen_json_member(cells, "x"));
             x && x->next && value; x = x->next, value = value->next) {
            double place = scale->logarithmic ? log10(value->valuedouble) : value->valuedouble;
            double part = span > 0.0 ? (place - scale->low) / span : 0.5;
            if (cJSON_IsNumber(value) && fmin(floor(part * SHADES), SHADES - 1) == shade)
                limen_html_add(
                    plot->page, "M%.1f %.1fH%.1fV%.1fH%.1fz", limen_plot_x(plot, x->valuedouble),
                    limen_plot_y(plot, y->valuedouble), limen_plot_x(plot, x->next->valuedouble),
                    limen_plot_y(plot, y->next->valuedouble), limen_plot_x(plot, x->valuedouble));
        }
    }
    limen_html_add(plot->page, "\"/>\n");
}

void limen_plot_cells(limen_plot *plot, const cJSON *cells)
{
    limen_page *page = plot->page;
    limen_axis plain = {0}, scale = {0};
    for (const cJSON *value = limen_html_first(limen_json_member(cells, "values")); value;
         value = value->next)
        limen_axis_include(&plain, cJSON_GetNumberValue(value));
    if (!plain.used)
        return;
    /* The few high cells of a skewed field would leave the rest one colour. */
    scale.logarithmic =
        plain.low > 0.0 && plain.high > 10.0 * plain.low && plain.high < 1e5 * plain.low;
    limen_axis_include(&scale, plain.low);
    limen_axis_include(&scale, plain.high);
    for (int shade = 0; shade < SHADES; shade++)
        paint_shade(plot, cells, &scale, shade);
    const char *label =
        limen_arena_format(&page->arena, "%s%s:", limen_html_member(page, cells, "label"),
                           scale.logarithmic ? " (log scale)" : "");
    add_key(plot, VALUES, label ? label : "", limen_html_number(page, plain.low, 3),
            limen_html_number(page, plain.high, 3));
}
