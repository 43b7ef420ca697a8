#include "study/parametric/parametric.h"

#include "study/journaling.h"
#include "study/parametric/design.h"

static void run_row(void *task, size_t index, const limen_lane *lane)
{
    const limen_parametric *self = task;
    const limen_calibration_plan *calibration = &self->plan->calibration;
    limen_row *row = &self->rows[index];
    if (self->plan->design.name) {
        limen_design(&row->analysis, index, lane, row->design_interval);
        return;
    }
    limen_case_begin(&row->analysis, &self->plan->sweep, index);
    for (size_t k = 0; k < calibration->factor_count; k++)
        limen_case_vary(&row->analysis, calibration->factors[k].name, self->calibration.factors[k]);
    limen_case_analyse(&row->analysis, lane);
}

static void warn_once(const limen_parametric *self, const limen_row *first, const char *warning,
                      limen_context *context)
{
    size_t others = 0;
    for (const limen_row *row = self->rows; row < self->rows + self->plan->sweep.row_count; row++) {
        const limen_context *own = &row->analysis.context;
        if (row == first || !limen_has_warning(own, own->warning_count, warning))
            continue;
        if (row < first)
            return;
        others++;
    }
    limen_error located;
    limen_error_set(&located, LIMEN_OK, "%s", warning);
    if (others + 1 < self->plan->sweep.row_count)
        limen_case_locate(&first->analysis, &located);
    if (others > 0 && others + 1 < self->plan->sweep.row_count)
        limen_error_append(&located, " (and in %zu more row%s)", others, limen_plural(others));
    limen_warn(context, "%s", located.message);
}

/* Leaves out those that the study as written has given already. */
static void gather_warnings(const limen_parametric *self, limen_context *context)
{
    size_t given = context->warning_count;
    for (const limen_row *row = self->rows; row < self->rows + self->plan->sweep.row_count; row++) {
        const limen_context *own = &row->analysis.context;
        for (size_t i = 0; i < own->warning_count && context->warning_count <= LIMEN_MAX_WARNINGS;
             i++)
            if (!limen_has_warning(context, given, own->warnings[i]))
                warn_once(self, row, own->warnings[i], context);
    }
}

static bool is_less_safe(const limen_estimate *a, const limen_estimate *b)
{
    return isnan(a->beta - b->beta) ? a->pf > b->pf : a->beta < b->beta;
}

static void summarise(limen_parametric *self)
{
    const limen_sweep_plan *sweep = &self->plan->sweep;
    double sum = 0.0, weighted_sum = 0.0, weight = 0.0;
    self->min_beta = self->max_beta = NAN;
    for (size_t r = 0; r < sweep->row_count; r++) {
        const limen_estimate *estimate = limen_row_estimate(&self->rows[r]);
        self->failed_rows += !estimate;
        if (!estimate)
            continue;
        if (!self->governing ||
            is_less_safe(estimate, &self->governing->analysis.outcome.findings.system))
            self->governing = &self->rows[r];
        if (isnan(estimate->beta))
            continue;
        self->rows_with_beta++;
        sum += estimate->beta;
        weighted_sum += sweep->weights[r] * estimate->beta;
        weight += sweep->weights[r];
        self->min_beta = fmin(self->min_beta, estimate->beta);
        self->max_beta = fmax(self->max_beta, estimate->beta);
    }
    self->mean_beta = self->rows_with_beta ? sum / (double)self->rows_with_beta : NAN;
    self->weighted_beta = weight > 0.0 ? weighted_sum / weight : NAN;
}

static bool judge_rows(const limen_parametric *self, limen_context *context, limen_error *error)
{
    size_t count = self->plan->sweep.row_count;
    const limen_row *failed = self->rows;
    while (self->failed_rows > 0 && limen_row_estimate(failed))
        failed++;
    if (self->failed_rows > 0) {
        *error = failed->analysis.outcome.error;
        limen_case_locate(&failed->analysis, error);
        if (!self->governing) {
            if (count > 1)
                limen_error_prefix(error, "no row of the sweep has a result; the first: ");
            return false;
        }
        limen_warn(context,
                   "%zu of the %zu rows failed, and might be the least safe; the first: %s",
                   self->failed_rows, count, error->message);
    }
    if (self->rows_with_beta < count && count > 1)
        limen_warn(context,
                   "the mean, minimum and maximum are of only the %zu of %zu rows that have a beta",
                   self->rows_with_beta, count);
    return true;
}

static bool appraise_calibration(limen_parametric *self, limen_runner *runner, limen_error *error)
{
    const limen_sweep_plan *sweep = &self->plan->sweep;
    for (size_t r = 0; r < sweep->row_count; r++) {
        const limen_estimate *estimate = limen_row_estimate(&self->rows[r]);
        self->calibration.after[r] = estimate ? estimate->beta : NAN;
        if (sweep->weights[r] > 0.0 && isnan(self->calibration.after[r]))
            return limen_calibration_refuse(&self->rows[r].analysis, error);
    }
    limen_calibration_appraise(&self->calibration, runner);
    return true;
}

static bool run(limen_parametric *self, limen_runner *runner, limen_arena *arena,
                limen_error *error)
{
    bool calibrates = self->plan->calibration.factor_count > 0;
    runner->context->method = calibrates                ? "calibrate"
                              : self->plan->design.name ? "design"
                                                        : "sweep";
    if ((self->rows = LIMEN_NEW(arena, limen_row, self->plan->sweep.row_count)) == NULL)
        return limen_fail_memory(error);
    if ((calibrates && !limen_calibrate(&self->calibration, runner, arena, error)) ||
        !limen_runner_spread(runner, self->plan->sweep.row_count, run_row, self, error) ||
        (calibrates && !appraise_calibration(self, runner, error)))
        return false;
    summarise(self);
    if (!judge_rows(self, runner->context, error) || !limen_find_transitions(self, arena, error))
        return false;
    gather_warnings(self, runner->context);
    return true;
}

void limen_parametric_run(limen_parametric *self, limen_study *study,
                          const limen_overrides *overrides, limen_context *context,
                          limen_outcome *outcome)
{
    limen_runner runner = {.study = study, .overrides = overrides, .context = context};
    *self = (limen_parametric){.plan = &study->plan};
    for (size_t m = 0; m < study->model_count; m++)
        runner.serial |= study->models[m]->concurrency != LIMEN_CONCURRENT;
    bool ok = limen_study_open_journal(study, context, &runner.journal, &outcome->journal,
                                       &outcome->error);
    /* Each case opens its own, and code with globals can have only one at a time. */
    limen_study_close_models(study);
    ok = ok && run(self, &runner, &study->arena, &outcome->error);
    limen_outcome_close_journal(outcome, &runner.journal);
    self->analyses = runner.analyses;
    outcome->calls = runner.calls;
    outcome->failed_calls = runner.failed_calls;
    outcome->study = study;
    if (!ok || !self->governing)
        return;
    limen_error_set(&outcome->error, LIMEN_OK, "%s", "");
    outcome->parametric = self;
    outcome->study = &self->governing->analysis.study;
    outcome->findings = self->governing->analysis.outcome.findings;
}

void limen_parametric_free(limen_parametric *self)
{
    for (size_t r = 0; self->rows && r < self->plan->sweep.row_count; r++)
        limen_case_free(&self->rows[r].analysis);
}
