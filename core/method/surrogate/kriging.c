/* The method around the learning: its budget, its correction, and what it says of its result. */
#include "method/surrogate/kriging.h"

#include "base/number.h"
#include "method/sampling/goal.h"
#include "method/surrogate/learning.h"

static const double POOR_FIT = 0.8, NOTABLY_SHORT = 1.25;

enum {
    FEWEST_LEARNT = 4
};

uint64_t limen_kriging_default_calls(const limen_chain *chain)
{
    return chain->joint.dimension <= 10 ? 300 : 200 + 10 * (uint64_t)chain->joint.dimension;
}

static bool check_both_seen(const limen_runs *runs, limen_error *error)
{
    size_t failing = limen_runs_failing(runs);
    return (failing > 0 && failing < runs->count) ||
           limen_fail(error, LIMEN_NOT_CONVERGED,
                      "%s of the surrogate's %zu runs failed the structure; check the sign of g "
                      "(failure is g <= 0) and the units, raise max_calls, or try --method subset",
                      failing ? "all" : "none", runs->count);
}

static bool correct(limen_learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    const limen_task *task = base->task;
    uint64_t left = self->plan.calls - task->evaluator->calls;
    bool sampled =
        self->plan.falls_back && !base->report->converged && left >= LIMEN_FEWEST_SAMPLED;
    if (sampled && base->findings->system.cov > limen_surrogate_cov(task))
        limen_warn(task->evaluator->context,
                   "the surrogate had not settled after %zu runs, so g is too rough or has too "
                   "many variables for it; pf comes from sampling the true g where it pointed",
                   base->runs.count);
    if (task->options.correction > 0 && !sampled)
        return limen_analysis_correct(base, task->options.correction, 0.0, error);
    if (sampled || (self->plan.always_corrects && left >= LIMEN_FEWEST_SAMPLED))
        return limen_analysis_correct(base, left, limen_wanted_cov(task), error);
    return true;
}

static bool judge(const limen_learner *self, limen_error *error)
{
    const limen_analysis *base = &self->base;
    limen_context *context = base->task->evaluator->context;
    const limen_surrogate_findings *report = base->report;
    double cov = base->findings->system.cov, wanted = limen_surrogate_cov(base->task);
    if (!limen_analysis_check_worth(base, error))
        return false;
    if ((!report->converged || report->correction_calls > 0) && cov > wanted)
        limen_warn(context,
                   "the calls ran out with a cov of %.2g, short of %g, as they do if g is rough or "
                   "has many variables; go by pf_interval, or raise --max-calls",
                   cov, wanted);
    else if (!report->converged && report->correction_calls == 0)
        limen_warn(context, "the calls ran out before further runs had confirmed the surrogate; "
                            "raise --max-calls");
    else if (cov > NOTABLY_SHORT * wanted) {
        base->report->converged = false;
        limen_warn(context,
                   "the cov is %.2g, short of %g, as a surrogate is sampled no more closely", cov,
                   wanted);
    }
    if (!self->scouted)
        limen_warn(context, "the learning ended before limen had looked for failure regions that "
                            "the surrogate does not show, so pf may be too low");
    for (size_t m = 0; m < base->stand_in.chain->limit_state_count; m++)
        if (report->fits[m].q2 < POOR_FIT && !(base->findings->modes[m].share < 0.01) &&
            report->correction_calls == 0)
            limen_warn(
                context,
                "the surrogate of %s predicts its own runs poorly (q2 %.2g), so its interval "
                "may be too narrow; check it with the method's \"correction\"",
                base->stand_in.chain->limit_state_names[m], report->fits[m].q2);
    if (base->runs.inherited > 0)
        limen_warn(context,
                   "the surrogate also learnt from %zu earlier run%s in the journal, so these "
                   "numbers depend on what it held",
                   base->runs.inherited, limen_plural(base->runs.inherited));
    return true;
}

static bool conclude(limen_learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    for (size_t m = 0; m < base->stand_in.chain->limit_state_count; m++)
        if (!limen_regression_describe(&self->regressions[m], &base->report->fits[m],
                                       base->task->arena, error))
            return false;
    limen_text_add(&base->account, "Kriging on %zu runs", base->runs.count);
    if (base->runs.inherited > 0)
        limen_text_add(&base->account, ", %zu of them from the journal", base->runs.inherited);
    limen_text_add(&base->account,
                   ". The interval includes its error, but no failure region that it never saw.");
    return check_both_seen(&base->runs, error) && limen_analysis_estimate(base, error) &&
           correct(self, error) && judge(self, error) && limen_analysis_finish(base, error);
}

static bool prepare(limen_learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    const limen_chain *chain = base->stand_in.chain;
    uint64_t correction = base->task->options.correction,
             least = limen_first_design_size(chain->joint.dimension) + FEWEST_LEARNT + correction;
    if (self->plan.calls < least)
        return limen_fail(
            error, LIMEN_NOT_CONVERGED, "kriging needs at least %s calls here%s; raise max_calls",
            limen_number_grouped(least).text, correction ? ", with those of the correction" : "");
    self->last_call = self->plan.calls - correction;
    if (self->plan.falls_back && self->last_call > 2 * limen_kriging_default_calls(chain))
        self->last_call = limen_kriging_default_calls(chain);
    self->regressions = LIMEN_NEW(&base->arena, limen_regression, chain->limit_state_count);
    if (!self->regressions)
        return limen_fail_memory(error);
    for (size_t m = 0; m < chain->limit_state_count; m++) {
        limen_regression_init(&self->regressions[m], chain, base->stand_in.gaps.chart, m);
        base->stand_in.modes[m] = &self->regressions[m].process.predictor;
    }
    return limen_heritage_init(&self->heritage, base->task, error);
}

bool limen_kriging_analyse(const limen_task *task, limen_kriging_plan plan,
                           limen_findings *findings, limen_error *error)
{
    limen_learner self = {.plan = plan};
    bool ok = limen_analysis_init(&self.base, task, "kriging", findings, error) &&
              prepare(&self, error) && limen_learn(&self, error) && conclude(&self, error);
    for (size_t m = 0; self.regressions && m < task->evaluator->chain->limit_state_count; m++)
        limen_process_free(&self.regressions[m].process);
    limen_heritage_free(&self.heritage);
    limen_analysis_free(&self.base);
    return ok;
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    const limen_options *options = &task->options;
    limen_kriging_plan plan = {.calls = options->max_calls};
    if (plan.calls == 0)
        plan.calls = limen_kriging_default_calls(task->evaluator->chain) + options->correction;
    return limen_kriging_analyse(task, plan, findings, error);
}

const limen_method limen_method_kriging = {
    .name = "kriging", .title = "kriging", .options = LIMEN_KRIGING_OPTIONS, .run = run};
