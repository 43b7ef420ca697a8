/* The page as a whole. */
#include "report/html/page.h"
#include "report/report.h"

static void add_warnings(limen_page *page)
{
    const cJSON *warning = limen_html_first(limen_json_member(page->result, "warnings"));
    if (!warning)
        return;
    limen_html_add(page, "<div class=\"warnings\" id=\"warnings\"><b>Warnings</b><ul>\n");
    for (; warning; warning = warning->next)
        limen_html_add(page, "<li>%s</li>\n", limen_html_escape(page, warning->valuestring));
    limen_html_add(page, "</ul></div>\n");
}

static void add_provenance(limen_page *page)
{
    const cJSON *journal = limen_json_member(page->result, "journal");
    limen_html_add(page, "<h2 id=\"reproduce\">To reproduce</h2>\n<p>limen %s",
                   limen_html_member(page, page->result, "version"));
    if (limen_json_member(page->result, "seed"))
        limen_html_add(page, ", seed %.0f", limen_html_value(page->result, "seed"));
    limen_html_add(page, ".");
    if (journal)
        limen_html_add(page, " The journal is %s (%.0f runs reused, %.0f new).",
                       limen_html_member(page, journal, "path"),
                       limen_html_value(journal, "reused"), limen_html_value(journal, "recorded"));
    if (limen_html_string(page->inputs, "command"))
        limen_html_add(page, "</p>\n<pre>%s</pre>\n",
                       limen_html_member(page, page->inputs, "command"));
    else
        limen_html_add(page, " A host program gave the study or a model, so run that again.</p>\n");
}

void limen_report_html(const cJSON *result, const cJSON *inputs, limen_text *text)
{
    limen_page page = {.result = result, .inputs = inputs, .text = text};
    const char *title = limen_html_string(result, "title")
                            ? limen_html_member(&page, result, "title")
                            : "Reliability analysis";
    /* The policy forbids scripts and the network, whatever should get into the page. */
    limen_html_add(&page,
                   "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                   "style-src 'unsafe-inline'\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<title>%s</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>%s</h1>\n",
                   title, limen_html_style, title);
    limen_html_verdict(&page);
    add_warnings(&page);
    limen_html_parametric(&page);
    limen_html_inputs(&page);
    limen_html_modes(&page);
    limen_html_design_point(&page);
    limen_html_drawings(&page);
    limen_html_convergence(&page);
    limen_html_responses(&page);
    add_provenance(&page);
    limen_html_add(&page, "</body>\n</html>\n");
    text->exhausted |= page.arena.exhausted;
    limen_arena_free(&page.arena);
}
