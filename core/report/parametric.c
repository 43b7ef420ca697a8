/* The summary of a sweep, a design or a calibration. */
#include "report/summary.h"
#include "report/table.h"
#include "study/ductility.h"

#include <string.h>

enum {
    DRIVERS_SHOWN = 3
};

static void add_design(const limen_parametric *all, limen_text *text)
{
    const limen_row *row = all->governing;
    limen_text_add(text, "  design  %s = %.7g", all->plan->design.name, limen_row_design(row));
    if (!isnan(row->design_interval[0]))
        limen_text_add(text, "    95%% interval %.4g to %.4g", row->design_interval[0],
                       row->design_interval[1]);
    limen_text_add(text, "\n");
}

static void add_calibration(const limen_parametric *all, limen_text *text)
{
    const limen_calibration_plan *plan = &all->plan->calibration;
    const limen_calibration *found = &all->calibration;
    limen_table table = {.alignment = "lrrl"};
    if (plan->route == LIMEN_ROUTE_DIRECT)
        limen_text_add(text, "Calibration, direct\n");
    else
        limen_text_add(
            text, "Calibration, on a %s surface that is off by %.1g in beta near its optimum\n",
            plan->route == LIMEN_ROUTE_SPLINE ? "spline" : "Lagrange", found->surface_error);
    limen_table_cells(&table, "|before|after|bounds");
    for (size_t k = 0; k < plan->factor_count; k++) {
        const limen_unknown *factor = &plan->factors[k];
        limen_table_cell(&table, "%s", factor->name);
        limen_table_number(&table, 'g', 5, factor->given);
        limen_table_number(&table, 'g', 5, found->factors[k]);
        limen_table_cell(&table, "%g to %g", factor->lower, factor->upper);
    }
    limen_table_cells(&table, "objective");
    limen_table_number(&table, 'g', 3, found->objective_before);
    limen_table_number(&table, 'g', 3, found->objective);
    limen_table_cells(&table, "");
    limen_table_finish(&table, text);
    limen_text_add(text, "\n");
}

static void add_drivers(const limen_outcome *outcome, limen_table *table)
{
    const limen_mode *mode = limen_outcome_leading_mode(outcome);
    const limen_chain *chain = &outcome->study->chain;
    size_t n = limen_joint_sources(&chain->joint);
    limen_text drivers = {0};
    limen_table_cell(table, "%s",
                     mode->design_point && chain->limit_state_count > 1
                         ? chain->limit_state_names[mode - outcome->findings.modes]
                         : "");
    for (size_t shown = 0, i = n; mode->design_point && shown < DRIVERS_SHOWN && shown < n;
         shown++) {
        i = limen_next_in_importance(mode->design_point->importance, n, i);
        limen_text_add(&drivers, "%s%s %.0f%%", shown ? ", " : "", chain->joint.names[i],
                       100.0 * mode->design_point->importance[i]);
    }
    limen_table_cell(table, "%s", limen_text_get(&drivers));
    limen_text_free(&drivers);
}

/* A column that is empty throughout is not shown. */
static void add_optional(limen_table *table, bool shown, char style, int precision, double value)
{
    if (shown)
        limen_table_number(table, style, precision, value);
    else
        limen_table_cells(table, "");
}

static void add_estimate(const limen_outcome *outcome, limen_table *table)
{
    static const char *const verdicts[] = {"met", "MISSED", "undecided"};
    const limen_estimate *estimate = &outcome->findings.system;
    const double *bounds = outcome->findings.ditlevsen;
    if (isnan(estimate->beta))
        limen_table_cell(table, "%c %.2f", estimate->pf == 0.0 ? '>' : '<',
                         -limen_normal_quantile(estimate->interval[estimate->pf == 0.0]));
    else
        limen_table_number(table, 'f', 4, estimate->beta);
    limen_table_number(table, 'e', 3, estimate->pf);
    add_optional(table, !isnan(estimate->cov), 'g', 2, estimate->cov);
    if (isnan(estimate->interval[0]) && !isnan(bounds[0]))
        limen_table_cell(table, "%.3e to %.3e", bounds[0], bounds[1]);
    else
        limen_table_cells(table, "");
    limen_table_cells(table, isnan(outcome->study->target)
                                 ? ""
                                 : verdicts[limen_report_outcome_verdict(outcome)]);
    limen_ductility ductility = {0};
    bool tagged = limen_ductility_of(outcome, &ductility);
    add_optional(table, tagged, 'g', 3, ductility.ratio);
    add_drivers(outcome, table);
}

static void add_row(const limen_parametric *all, size_t index, limen_table *table)
{
    const limen_sweep_plan *sweep = &all->plan->sweep;
    const limen_row *row = &all->rows[index];
    bool ok = limen_row_estimate(row) != NULL;
    for (size_t k = 0; k < sweep->name_count; k++)
        limen_table_number(table, 'g', 8, sweep->values[index * sweep->name_count + k]);
    add_optional(table, sweep->weighted, 'f', 4, sweep->weights[index]);
    add_optional(table, all->plan->design.name != NULL, 'g', 7, ok ? limen_row_design(row) : NAN);
    add_optional(table, all->calibration.before != NULL, 'f', 4,
                 all->calibration.before ? all->calibration.before[index] : NAN);
    if (ok)
        add_estimate(&row->analysis.outcome, table);
    else
        limen_table_cells(table, "FAILED|-||||||");
}

static void add_rows(const limen_parametric *all, limen_text *text)
{
    const limen_sweep_plan *sweep = &all->plan->sweep;
    char alignment[LIMEN_MAX_COLUMNS + 1];
    limen_format(alignment, sizeof alignment, "%.*srrrrrrllrll", (int)sweep->name_count,
                 "rrrrrrrr");
    limen_table table = {.alignment = alignment};
    for (size_t k = 0; k < sweep->name_count; k++)
        limen_table_cell(&table, "%s", sweep->names[k]);
    limen_table_cells(&table, "weight");
    limen_table_cell(&table, "%s", all->plan->design.name ? all->plan->design.name : "");
    limen_table_cells(
        &table,
        "beta before|beta|pf|cov|Ditlevsen bounds|target|ductile/brittle|leading mode|importance");
    for (size_t r = 0; r < sweep->row_count; r++)
        add_row(all, r, &table);
    limen_table_finish(&table, text);
    for (size_t r = 0; r < sweep->row_count; r++) {
        if (limen_row_estimate(&all->rows[r]))
            continue;
        limen_error error = all->rows[r].analysis.outcome.error;
        limen_case_locate(&all->rows[r].analysis, &error);
        limen_text_add(text, "\n  FAILED ");
        limen_add_label(text, error.message);
        limen_text_add(text, "\n");
    }
}

static void add_transitions(const limen_parametric *all, limen_text *text)
{
    const limen_sweep_plan *sweep = &all->plan->sweep;
    if (all->has_ductility && !all->transitions)
        limen_text_add(text,
                       "\n  The ductile-to-brittle ratio does not cross 1 between these rows.");
    for (const limen_transition *found = all->transitions; found; found = found->next) {
        limen_text_add(text, "\n  Failure turns %s above %s = %.4g", limen_mode_name(found->above),
                       sweep->names[found->along], found->constants[found->along]);
        for (size_t k = 0; k < sweep->name_count; k++)
            if (k != found->along)
                limen_text_add(text, ", at %s = %g", sweep->names[k], found->constants[k]);
        limen_text_add(text, " (interpolated between %g and %g).", found->between[0],
                       found->between[1]);
    }
    if (all->has_ductility)
        limen_text_add(text, "\n");
}

static void add_sweep(const limen_outcome *outcome, limen_text *text)
{
    const limen_parametric *all = outcome->parametric;
    if (all->rows_with_beta > 0 && !all->plan->design.name) {
        limen_text_add(text, "  beta    %.4f to %.4f, mean %.4f", all->min_beta, all->max_beta,
                       all->mean_beta);
        if (all->plan->sweep.weighted && !isnan(all->weighted_beta))
            limen_text_add(text, ", weighted mean %.4f", all->weighted_beta);
        if (all->rows_with_beta < all->plan->sweep.row_count)
            limen_text_add(text, "    (of only %zu of the %zu rows)", all->rows_with_beta,
                           all->plan->sweep.row_count);
        limen_text_add(text, "\n");
    }
    limen_add_target(outcome, text);
    limen_add_effort(outcome, text);
    limen_text_add(text, "\n");
    add_rows(all, text);
    add_transitions(all, text);
}

void limen_add_parametric(const limen_outcome *outcome, limen_text *text)
{
    const limen_parametric *all = outcome->parametric;
    if (all->plan->calibration.factor_count > 0)
        add_calibration(all, text);
    if (all->plan->sweep.name_count > 0)
        add_sweep(outcome, text);
    else if (all->plan->design.name)
        add_design(all, text);
}

void limen_add_plan(const limen_study *study, limen_text *text)
{
    const limen_plan *plan = &study->plan;
    if (!isnan(study->target))
        limen_text_add(text, "Its target is beta %g%s%s.\n", study->target,
                       study->target_name ? ", of " : "",
                       study->target_name ? study->target_name : "");
    for (size_t k = 0; k < plan->sweep.name_count; k++)
        limen_text_add(text, "%s%s", k ? ", " : "It sweeps ", plan->sweep.names[k]);
    if (plan->sweep.name_count > 0)
        limen_text_add(text, " in %zu row%s; only the constants above were checked.\n",
                       plan->sweep.row_count, limen_plural(plan->sweep.row_count));
    if (plan->design.name)
        limen_text_add(text, "It designs %s, between %g and %g.\n", plan->design.name,
                       plan->design.lower, plan->design.upper);
    for (size_t k = 0; k < plan->calibration.factor_count; k++)
        limen_text_add(text, "It calibrates %s, between %g and %g.\n",
                       plan->calibration.factors[k].name, plan->calibration.factors[k].lower,
                       plan->calibration.factors[k].upper);
}
