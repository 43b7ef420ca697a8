/* Text, numbers and tables as HTML. */
#include "base/number.h"
#include "report/html/page.h"

#include <stdlib.h>
#include <string.h>

static const char *kept(const char *text)
{
    return text ? text : "";
}

const char *limen_html_escape(limen_page *page, const char *text)
{
    limen_text safe = {0};
    for (const char *c = kept(text); *c; c++) {
        if (strchr("&<>\"'", *c))
            limen_text_add(&safe, "&#%d;", *c);
        else
            limen_text_add_bytes(&safe, (unsigned char)*c < ' ' && *c != '\n' ? " " : c, 1);
    }
    page->text->exhausted |= safe.exhausted;
    const char *copy = limen_arena_copy(&page->arena, limen_text_get(&safe));
    limen_text_free(&safe);
    return kept(copy);
}

static const char *sign_of(double value)
{
    return value < 0.0 ? "−" : "";
}

/* Superscript characters, as SVG has no <sup>. */
static const char *with_power(limen_page *page, double value, int digits, bool trimmed)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char plain[40];
    limen_format(plain, sizeof plain, "%.*e", digits - 1, fabs(value));
    char *end = strchr(plain, 'e');
    long power = end ? strtol(end + 1, NULL, 10) : 0, size = labs(power);
    while (end && trimmed && digits > 1 && (end[-1] == '0' || end[-1] == '.') && end[0] != '.')
        end--;
    int length = end ? (int)(end - plain) : 0;
    bool is_one = length == 1 && plain[0] == '1';
    return kept(limen_arena_format(&page->arena, "%s%.*s%s10%s%s%s%s", sign_of(value),
                                   is_one ? 0 : length, plain, is_one ? "" : "×",
                                   power < 0 ? "⁻" : "", size > 99 ? raised[size / 100 % 10] : "",
                                   size > 9 ? raised[size / 10 % 10] : "", raised[size % 10]));
}

const char *limen_html_number(limen_page *page, double value, int digits)
{
    if (!isfinite(value))
        return "–";
    double size = fabs(limen_number_round(value, digits));
    if (size != 0.0 && (size < 1e-2 || size >= 1e6))
        return with_power(page, value, digits, true);
    return kept(limen_arena_format(&page->arena, "%s%.15g", sign_of(value),
                                   size >= pow(10.0, digits) ? rint(fabs(value)) : size));
}

const char *limen_html_pf(limen_page *page, double pf)
{
    return pf > 0.0 && pf < 1e-2
               ? with_power(page, pf, 3, false)
               : limen_html_number(page, pf, pf > 0.99 && pf < 1.0 ? 2 - (int)log10(1.0 - pf) : 3);
}

const char *limen_html_fixed(limen_page *page, double value, int decimals)
{
    double shown = fabs(value) < 0.5 * pow(10.0, -decimals) ? 0.0 : value;
    return isfinite(value) ? kept(limen_arena_format(&page->arena, "%s%.*f", sign_of(shown),
                                                     decimals, fabs(shown)))
                           : "–";
}

const char *limen_html_percent(limen_page *page, double share)
{
    return isnan(share) ? "" : kept(limen_arena_format(&page->arena, "%.1f%%", 100.0 * share));
}

const char *limen_html_range(limen_page *page, const cJSON *pair, int digits)
{
    return cJSON_IsArray(pair) ? kept(limen_arena_format(
                                     &page->arena, "%s to %s",
                                     limen_html_number(page, limen_html_entry(pair, 0), digits),
                                     limen_html_number(page, limen_html_entry(pair, 1), digits)))
                               : "";
}

void limen_html_begin_table(limen_page *page, const char *headings)
{
    limen_html_add(page, "<div class=\"table\"><table><thead><tr>");
    for (const char *next = headings; next; next = strchr(next, '|')) {
        next += next != headings;
        bool left = *next == '<';
        limen_html_add(page, "<th%s>%.*s</th>", left ? " class=\"left\"" : "",
                       (int)strcspn(next + left, "|"), next + left);
    }
    limen_html_add(page, "</tr></thead><tbody>\n");
}

void limen_html_end_table(limen_page *page, size_t shown, size_t count)
{
    limen_html_add(page, "</tbody></table></div>\n");
    if (shown < count)
        limen_html_add(page, "<p class=\"note\">And %zu more, which result.json lists.</p>\n",
                       count - shown);
}

void limen_html_cell(limen_page *page, const char *markup)
{
    limen_html_add(page, "<td>%s</td>", markup);
}

void limen_html_left_cell(limen_page *page, const char *markup)
{
    limen_html_add(page, "<td class=\"left\">%s</td>", markup);
}

void limen_html_bar_cell(limen_page *page, double value, bool two_sided, const char *style)
{
    double length = isnan(value) ? 0.0 : fmin(fabs(value), 1.0) * (two_sided ? 50.0 : 100.0);
    limen_html_add(page,
                   "<td class=\"bars\"><div class=\"track%s\"><div class=\"bar %s\" "
                   "style=\"margin-left:%.1f%%;width:%.1f%%\"></div></div></td>",
                   two_sided ? " centred" : "", style,
                   !two_sided    ? 0.0
                   : value < 0.0 ? 50.0 - length
                                 : 50.0,
                   length);
}

typedef struct {
    const cJSON *item;
    double key;
    size_t place;
} ranked;

static int compare(const void *first, const void *second)
{
    const ranked *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->place > b->place) - (a->place < b->place);
}

const cJSON *const *limen_html_sorted(limen_page *page, const cJSON *container,
                                      double (*key)(const cJSON *item))
{
    static const cJSON *const nothing[1];
    size_t count = 0;
    ranked *all = LIMEN_NEW(&page->arena, ranked, limen_json_size(container) + 1);
    const cJSON **items = LIMEN_NEW(&page->arena, const cJSON *, limen_json_size(container) + 1);
    if (!all || !items)
        return nothing;
    for (const cJSON *item = limen_html_first(container); item; item = item->next, count++)
        all[count] = (ranked){item, isnan(key(item)) ? INFINITY : key(item), count};
    qsort(all, count, sizeof *all, compare);
    for (size_t i = 0; i < count; i++)
        items[i] = all[i].item;
    return items;
}
