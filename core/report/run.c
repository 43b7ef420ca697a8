/* The summary of a run: the answer first, then what drives it. */
#include "base/number.h"
#include "report/fields.h"
#include "report/summary.h"
#include "report/table.h"
#include "study/ductility.h"

#include <string.h>

enum {
    VARIABLES_SHOWN = 12,
    BAR_LENGTH = 20
};

static void add_beta(const limen_estimate *estimate, limen_text *text)
{
    double lowest = -limen_normal_quantile(estimate->interval[1]);
    double highest = -limen_normal_quantile(estimate->interval[0]);
    if (isnan(estimate->beta) && estimate->pf == 0.0)
        limen_text_add(text, "  beta    above %.3f    (95%% confidence)\n", lowest);
    else if (isnan(estimate->beta))
        limen_text_add(text, "  beta    below %.3f    (95%% confidence)\n", highest);
    else if (isnan(estimate->interval[0]))
        limen_text_add(text, "  beta    %.4f\n", estimate->beta);
    else
        limen_text_add(text, "  beta    %-9.4f    95%% interval %.3f to %.3f\n", estimate->beta,
                       lowest, highest);
}

static void add_pf(const limen_findings *findings, limen_text *text)
{
    const limen_estimate *estimate = &findings->system;
    if (isnan(estimate->beta) && estimate->pf == 0.0)
        limen_text_add(text, "  pf      below %.2e (no sample failed)\n", estimate->interval[1]);
    else if (isnan(estimate->beta))
        limen_text_add(text, "  pf      above %.6g (every sample failed)\n", estimate->interval[0]);
    else if (!isnan(estimate->interval[0]))
        limen_text_add(text, "  pf      %.3e    95%% interval %.3e to %.3e, cov %.2g\n",
                       estimate->pf, estimate->interval[0], estimate->interval[1], estimate->cov);
    else if (!isnan(findings->ditlevsen[0]))
        limen_text_add(text, "  pf      %.3e    Ditlevsen bounds %.4e to %.4e\n", estimate->pf,
                       findings->ditlevsen[0], findings->ditlevsen[1]);
    else
        limen_text_add(text, "  pf      %.3e\n", estimate->pf);
}

static void add_sentences(const char *account, limen_text *text)
{
    for (const char *end; *account; account = end + (*end == ' ')) {
        end = strstr(account, ". ");
        end = end ? end + 1 : account + strlen(account);
        limen_text_add(text, "          %.*s\n", (int)(end - account), account);
    }
}

static bool is_sweep(const limen_outcome *outcome)
{
    return outcome->parametric && outcome->parametric->plan->sweep.name_count > 0;
}

void limen_add_target(const limen_outcome *outcome, limen_text *text)
{
    static const char *const verdicts[] = {"met", "MISSED",
                                           "undecided: it lies within the interval"};
    static const char *const of_sweeps[] = {"met in every row", "MISSED", "undecided"};
    const limen_study *study = outcome->study;
    if (isnan(study->target))
        return;
    limen_text_add(text, "  target  %g", study->target);
    if (study->target_name)
        limen_text_add(text, " (%s)", study->target_name);
    limen_text_add(
        text, ": %s\n",
        (is_sweep(outcome) ? of_sweeps : verdicts)[limen_report_outcome_verdict(outcome)]);
}

void limen_add_effort(const limen_outcome *outcome, limen_text *text)
{
    const limen_study *study = outcome->study;
    const limen_findings *findings = &outcome->findings;
    limen_text_add(text, "  method  %s, %s call%s", study->method->title,
                   limen_number_grouped(outcome->calls).text, limen_plural(outcome->calls));
    if (outcome->parametric)
        limen_text_add(text, " in %s %s", limen_number_grouped(outcome->parametric->analyses).text,
                       outcome->parametric->analyses == 1 ? "analysis" : "analyses");
    if (outcome->failed_calls > 0)
        limen_text_add(text, " (%s FAILED)", limen_number_grouped(outcome->failed_calls).text);
    if (findings->samples > 0)
        limen_text_add(text, ", seed %s", limen_number_exact((double)study->options.seed).text);
    limen_text_add(text, "\n");
    if (findings->account && !is_sweep(outcome))
        add_sentences(findings->account, text);
    if (outcome->journal) {
        limen_text_add(text, "  journal ");
        limen_add_label(text, outcome->journal);
        limen_text_add(text, " (%s reused, %s new)\n", limen_number_grouped(outcome->reused).text,
                       limen_number_grouped(outcome->recorded).text);
    }
}

static void add_answer(const limen_outcome *outcome, limen_text *text)
{
    const limen_study *study = outcome->study;
    const limen_findings *findings = &outcome->findings;
    add_beta(&findings->system, text);
    add_pf(findings, text);
    const limen_second_order *second = &findings->modes[0].second_order;
    if (study->chain.limit_state_count == 1 && findings->modes[0].has_second_order &&
        !isnan(second->hohenbichler + second->tvedt))
        limen_text_add(text, "          Hohenbichler %.3e, Tvedt %.3e\n", second->hohenbichler,
                       second->tvedt);
    limen_add_target(outcome, text);
    limen_add_effort(outcome, text);
}

static void add_ductility(const limen_outcome *outcome, limen_text *text)
{
    const char *const *names = outcome->study->chain.limit_state_names;
    limen_ductility found;
    if (!limen_ductility_of(outcome, &found))
        return;
    if (found.ratio > 0.0 && isfinite(found.ratio))
        limen_text_add(text, "  ductile to brittle: %.3g, of ", found.ratio);
    else
        limen_text_add(text, "  ductile to brittle: one has a pf of 0, of ");
    limen_add_label(text, names[found.ductile]);
    limen_text_add(text, " and ");
    limen_add_label(text, names[found.brittle]);
    limen_text_add(text, "%s\n", found.ratio < 1.0 ? "; BRITTLE failure is the likelier" : "");
}

static void add_modes(const limen_outcome *outcome, limen_text *text)
{
    const limen_chain *chain = &outcome->study->chain;
    limen_table table = {.alignment = "llrrrl"};
    limen_text_add(text, "\nLimit states, %s\n",
                   chain->system.series               ? "in series"
                   : chain->system.cut_set_count == 1 ? "in parallel"
                                                      : "in cut sets");
    limen_table_cells(&table, "name|mode|beta|pf|share|95% interval");
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        const limen_estimate *estimate = &outcome->findings.modes[i].estimate;
        limen_table_cell(&table, "%s", chain->limit_state_names[i]);
        const char *mode = limen_mode_name(chain->tags[i].mode);
        limen_table_cells(&table, mode ? mode : "");
        limen_table_number(&table, 'f', 4, estimate->beta);
        limen_table_number(&table, 'e', 3, estimate->pf);
        if (isnan(outcome->findings.modes[i].share))
            limen_table_cells(&table, "");
        else
            limen_table_cell(&table, "%.1f%%", 100.0 * outcome->findings.modes[i].share);
        if (isnan(estimate->interval[0]))
            limen_table_cells(&table, "");
        else
            limen_table_cell(&table, "%.3e to %.3e", estimate->interval[0], estimate->interval[1]);
    }
    limen_table_finish(&table, text);
    add_ductility(outcome, text);
}

size_t limen_next_in_importance(const double *importance, size_t count, size_t previous)
{
    size_t best = count;
    for (size_t i = 0; i < count; i++) {
        bool after = previous == count || importance[i] < importance[previous] ||
                     (importance[i] == importance[previous] && i > previous);
        if (after && (best == count || importance[i] > importance[best]))
            best = i;
    }
    return best;
}

/* Its name, its mean and its value at x. A field is shown by the mean of its cells. */
static void add_source(const limen_joint *joint, size_t source, const double *x,
                       const double *field_values, limen_table *table)
{
    size_t variables = limen_joint_variables(joint);
    const limen_random_field *field = source < variables ? NULL : joint->fields[source - variables];
    size_t mean = field ? field->cells + LIMEN_FIELD_MEAN : 0;
    limen_table_cell(table, field ? "mean(%s)" : "%s", joint->names[source]);
    limen_table_number(table, 'g', 5,
                       field ? limen_random_field_at_means(field, mean)
                             : joint->marginals[source].moments.mean);
    limen_table_number(table, 'g', 5, field ? field_values[field->first_value + mean] : x[source]);
}

static void add_design_point(const limen_study *study, const char *name,
                             const limen_design_point *point, limen_text *text)
{
    const limen_joint *joint = &study->chain.joint;
    size_t n = limen_joint_sources(joint), shown = n <= VARIABLES_SHOWN + 1 ? n : VARIABLES_SHOWN;
    limen_table table = {.alignment = "lrrlrrrl"};
    limen_arena arena = {0};
    const double *alpha = limen_by_source(joint, point->alpha, &arena),
                 *values = limen_field_values_at(joint, point->x, &arena);
    double rest = 1.0;
    text->exhausted |= arena.exhausted;
    limen_text_add(text, "\nDesign point of ");
    limen_add_label(text, name);
    size_t others = 0;
    for (const limen_design_point *other = point->next; other; other = other->next)
        others++;
    limen_text_add(text, ", at beta %.4f", point->beta);
    if (point->next)
        limen_text_add(text, " (the nearest of %zu; the next is at %.4f)", others + 1,
                       point->next->beta);
    limen_text_add(text, "\n");
    limen_table_cells(&table, "variable|mean|at failure|unit|factor|alpha|importance|");
    for (size_t row = 0, i = n; alpha && values && row < shown; row++) {
        i = limen_next_in_importance(point->importance, n, i);
        add_source(joint, i, point->x, values, &table);
        limen_table_cell(&table, "%s", study->units[i] ? study->units[i] : "");
        limen_table_number(&table, 'f', 3, point->partial_factors[i]);
        limen_table_number(&table, 'f', 3, alpha[i]);
        limen_table_cell(&table, "%.1f%%", 100.0 * point->importance[i]);
        limen_table_cell(&table, "%.*s", (int)lround(BAR_LENGTH * point->importance[i]),
                         "####################");
        rest -= point->importance[i];
    }
    limen_table_finish(&table, text);
    limen_arena_free(&arena);
    if (shown < n)
        limen_text_add(text, "  and %zu more, with %.1f%% between them (--json lists all)\n",
                       n - shown, 100.0 * fmax(rest, 0.0));
}

/* The variable with the strongest significant rank correlation. */
static void add_driver(const limen_statistics *statistics, const limen_joint *joint,
                       limen_table *table)
{
    size_t best = 0;
    for (size_t j = 1; j < limen_joint_sources(joint); j++)
        best = statistics->spearman[j].share > statistics->spearman[best].share ? j : best;
    if (statistics->spearman[best].share > 0.0)
        limen_table_cell(table, "%s (%+.2f)", joint->names[best], statistics->spearman[best].rho);
    else
        limen_table_cells(table, "");
}

static void add_statistics(const limen_outcome *outcome, limen_text *text)
{
    enum {
        LOWER_5 = 2,
        UPPER_5 = 6
    };
    const limen_findings *findings = &outcome->findings;
    const limen_chain *chain = &outcome->study->chain;
    limen_table table = {.alignment = "lrrrrl"};
    size_t modes = chain->limit_state_count, shown = 0;
    for (size_t i = 0; i < modes + findings->response_count && shown < VARIABLES_SHOWN; i++) {
        const limen_statistics *statistics =
            i < modes ? findings->modes[i].statistics : &findings->responses[i - modes];
        if (!statistics)
            continue;
        if (shown++ == 0) {
            limen_text_add(text, "\nFrom %s plain samples\n",
                           limen_number_grouped(statistics->samples).text);
            limen_table_cells(&table, "response|mean|std|5%|95%|strongest Spearman");
        }
        limen_table_cell(&table, "%s", statistics->name);
        const double values[] = {statistics->mean, statistics->std, statistics->quantiles[LOWER_5],
                                 statistics->quantiles[UPPER_5]};
        for (size_t k = 0; k < LIMEN_COUNT(values); k++)
            limen_table_number(&table, 'g', 4, values[k]);
        add_driver(statistics, &chain->joint, &table);
    }
    limen_table_finish(&table, text);
}

void limen_report_run(const limen_outcome *outcome, limen_text *text)
{
    if (outcome->error.status != LIMEN_OK)
        return;
    const limen_study *study = outcome->study;
    const limen_mode *modes = outcome->findings.modes;
    if (study->title) {
        limen_add_label(text, study->title);
        limen_text_add(text, "\n\n");
    }
    if (outcome->parametric)
        limen_add_parametric(outcome, text);
    if (is_sweep(outcome))
        return;
    add_answer(outcome, text);
    if (study->chain.limit_state_count > 1)
        add_modes(outcome, text);
    const limen_mode *leading = limen_outcome_leading_mode(outcome);
    if (leading->design_point)
        add_design_point(study, study->chain.limit_state_names[leading - modes],
                         leading->design_point, text);
    add_statistics(outcome, text);
}
