/* The keys "sweep", "design" and "calibration" of the JSON result. */
#include "report/report.h"
#include "report/writer.h"
#include "study/parametric/parametric.h"

static void put_swept(limen_writer *out, cJSON *item, const limen_sweep_plan *sweep, size_t row)
{
    cJSON *constants = limen_put_object(out, item, "constants");
    for (size_t k = 0; k < sweep->name_count; k++)
        limen_put_number(out, constants, sweep->names[k],
                         sweep->values[row * sweep->name_count + k]);
    limen_put_number(out, item, "weight", sweep->weights[row]);
}

static void put_design(limen_writer *out, cJSON *parent, const limen_plan *plan,
                       const limen_row *row)
{
    if (!plan->design.name)
        return;
    cJSON *design = limen_put_object(out, parent, "design");
    limen_put_number(out, limen_put_object(out, design, "constants"), plan->design.name,
                     limen_row_design(row));
    if (!isnan(row->design_interval[0]))
        limen_put_numbers(out, design, "interval", row->design_interval, 2);
}

static void put_row(limen_writer *out, cJSON *rows, const limen_parametric *all, size_t index)
{
    const limen_row *row = &all->rows[index];
    const limen_outcome *outcome = &row->analysis.outcome;
    cJSON *item = limen_put_object(out, rows, NULL);
    put_swept(out, item, &all->plan->sweep, index);
    limen_put_text(out, item, "status", limen_report_status(outcome->error.status));
    limen_put_text(out, item, "message", limen_row_estimate(row) ? NULL : outcome->error.message);
    limen_put_answer(out, item, outcome);
    if (!limen_row_estimate(row))
        return;
    put_design(out, item, all->plan, row);
    const limen_design_point *leading = limen_outcome_leading_mode(outcome)->design_point;
    const limen_joint *joint = &outcome->study->chain.joint;
    limen_put_named(out, item, "importance", joint->names, leading ? leading->importance : NULL,
                    limen_joint_sources(joint));
    limen_put_findings(out, item, outcome, false);
}

static void put_transitions(limen_writer *out, cJSON *sweep, const limen_parametric *all)
{
    const limen_sweep_plan *plan = &all->plan->sweep;
    cJSON *list = all->has_ductility ? limen_put_list(out, sweep, "transitions") : NULL;
    for (const limen_transition *found = all->transitions; found; found = found->next) {
        cJSON *item = limen_put_object(out, list, NULL);
        limen_put_text(out, item, "along", plan->names[found->along]);
        limen_put_named(out, item, "constants", plan->names, found->constants, plan->name_count);
        limen_put_numbers(out, item, "between", found->between, 2);
        limen_put_text(out, item, "above", limen_mode_name(found->above));
    }
}

static void put_sweep(limen_writer *out, cJSON *root, const limen_parametric *all)
{
    cJSON *sweep = limen_put_object(out, root, "sweep");
    limen_put_number(out, sweep, "mean_beta", all->mean_beta);
    limen_put_number(out, sweep, "weighted_beta", all->weighted_beta);
    limen_put_number(out, sweep, "min_beta", all->min_beta);
    limen_put_number(out, sweep, "max_beta", all->max_beta);
    limen_put_number(out, sweep, "governing_row", (double)(all->governing - all->rows));
    limen_put_number(out, sweep, "failed_rows", (double)all->failed_rows);
    put_transitions(out, sweep, all);
    cJSON *rows = limen_put_list(out, sweep, "rows");
    for (size_t r = 0; r < all->plan->sweep.row_count; r++)
        put_row(out, rows, all, r);
}

static void put_calibration(limen_writer *out, cJSON *root, const limen_parametric *all)
{
    const limen_calibration_plan *plan = &all->plan->calibration;
    const limen_calibration *found = &all->calibration;
    cJSON *item = limen_put_object(out, root, "calibration");
    cJSON *factors = limen_put_object(out, item, "factors");
    limen_put_number(out, item, "objective", found->objective);
    cJSON *given = limen_put_object(out, item, "factors_before");
    limen_put_number(out, item, "objective_before", found->objective_before);
    for (size_t k = 0; k < plan->factor_count; k++) {
        limen_put_number(out, factors, plan->factors[k].name, found->factors[k]);
        limen_put_number(out, given, plan->factors[k].name, plan->factors[k].given);
    }
    limen_put_text(out, item, "route", limen_route_names[plan->route]);
    if (plan->route != LIMEN_ROUTE_DIRECT)
        limen_put_number(out, item, "surface_error", found->surface_error);
    cJSON *rows = limen_put_list(out, item, "rows");
    for (size_t r = 0; r < all->plan->sweep.row_count; r++) {
        cJSON *row = limen_put_object(out, rows, NULL);
        put_swept(out, row, &all->plan->sweep, r);
        limen_put_number(out, row, "beta_before", found->before[r]);
        limen_put_number(out, row, "beta_after", found->after[r]);
    }
}

void limen_put_parametric(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const limen_parametric *all = outcome->parametric;
    limen_put_number(out, root, "analyses", (double)all->analyses);
    if (all->plan->sweep.name_count > 0)
        put_sweep(out, root, all);
    else
        put_design(out, root, all->plan, all->governing);
    if (all->plan->calibration.factor_count > 0)
        put_calibration(out, root, all);
}
