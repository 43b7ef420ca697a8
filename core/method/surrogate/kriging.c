/* Active learning, after Echard, Gayton and Lemaire (2011): a Gaussian process stands in for each
 * limit state, and the true ones are run where that narrows the bounds of pf the most. */
#include "method/surrogate/kriging.h"

#include "base/number.h"
#include "method/sampling/goal.h"
#include "method/surrogate/digits.h"
#include "method/surrogate/heritage.h"
#include "method/surrogate/selection.h"

/* At this cov pf is known well enough to say how far out the scouts must go. */
static const double ROUGHLY_KNOWN = 0.5;

/* A surrogate is getting nowhere if it has this cov with two thirds of its calls spent. Below it,
 * more runs do more for pf than so few samples would. */
static const double HOPELESS = 0.5;

static const double POOR_FIT = 0.8;

enum {
    /* Iterations in a row, each with new runs that could have upset it, that must meet the cov. */
    CONFIRMATIONS = 3,
    PATIENCE = 3, /* first designs' worth of runs, after which the scouts go even so */
    RECENT = 8,
    FEWEST_LEARNT = 4,
    FEWEST_SAMPLED = 50,
    /* Without `batch`, an iteration takes one more run for each so many already made. */
    RUNS_PER_EXTRA = 50
};

typedef struct {
    limen_analysis base;
    limen_kriging_plan plan;
    limen_regression *regressions;
    limen_heritage heritage;
    uint64_t last_call; /* of the learning */
    size_t streak;      /* of iterations that met the cov */
    enum {
        LEARNING,
        SCOUTING,
        WITNESSING
    } purpose; /* of the batch in hand */
    bool scouted, witnessed;
} learner;

uint64_t limen_kriging_default_calls(const limen_chain *chain)
{
    return chain->joint.dimension <= 10 ? 300 : 200 + 10 * (uint64_t)chain->joint.dimension;
}

static size_t calls_left(const learner *self)
{
    uint64_t calls = self->base.task->evaluator->calls;
    uint64_t left = self->last_call > calls ? self->last_call - calls : 0;
    size_t room = self->base.runs.points.capacity - self->base.runs.count;
    return left < room ? (size_t)left : room;
}

static bool update(learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    for (size_t m = 0; m < base->stand_in.chain->limit_state_count; m++) {
        if (limen_cancelled(base->task->evaluator->context))
            return limen_fail_cancelled(error);
        if (!limen_runs_void_plateau(&base->runs, m, error) ||
            !limen_regression_update(&self->regressions[m], &base->runs, error))
            return false;
    }
    base->report->iterations++;
    return limen_gaps_update(&base->stand_in.gaps, &base->runs, error) &&
           limen_survey_refresh(&base->survey, error);
}

/* Runs from the journal may make some of it needless. */
static bool run_first_design(learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    size_t n = base->scouts.dimension, size = limen_first_design_size(n);
    limen_scouts_first_design(&base->scouts, base->batch);
    if (!limen_heritage_run(&self->heritage, &base->runs, base->batch, size, true, error))
        return false;
    limen_scouts_first_design(&base->scouts, base->batch);
    for (size_t i = 0; base->runs.inherited > 0 && i < size; i++) {
        size_t apart = self->heritage.far_apart + base->runs.count - base->runs.inherited;
        if (apart < size && limen_runs_lack(&base->runs, base->batch + i * n) &&
            !limen_runs_evaluate(&base->runs, base->batch + i * n, 1, error))
            return false;
    }
    for (size_t m = 0; m < base->stand_in.chain->limit_state_count; m++) {
        size_t valued = 0;
        for (size_t i = 0; i < base->runs.count; i++)
            valued += isfinite(limen_point_g(&base->runs.points, i)[m]) != 0;
        if (valued < 2)
            return limen_fail(error, LIMEN_NOT_CONVERGED,
                              "%s had a finite value in %zu of the first %zu runs, too few for a "
                              "surrogate; find out why with limen check",
                              base->stand_in.chain->limit_state_names[m], valued, base->runs.count);
    }
    return true;
}

/* A set of a few thousand points can miss a small region of doubt, so a larger one has the last
 * word. */
static bool meets_cov(learner *self, bool *met, limen_error *error)
{
    limen_survey *survey = &self->base.survey;
    double wanted = limen_surrogate_cov(self->base.task);
    limen_reading reading = limen_survey_read(survey);
    if (limen_reading_cov(&reading) <= wanted && self->streak + 1 >= CONFIRMATIONS) {
        if (!limen_survey_refine(survey, wanted, 8 * (uint64_t)LIMEN_SURVEY_SIZE, error))
            return false;
        reading = limen_survey_read(survey);
    }
    *met = limen_reading_cov(&reading) <= 0.9 * wanted;
    return true;
}

/* Early, as scouts teach the surrogates too, unless they would leave too few calls for the rest. */
static size_t propose_scouts(learner *self)
{
    limen_analysis *base = &self->base;
    limen_reading reading = limen_survey_read(&base->survey);
    size_t left = calls_left(self);
    bool nothing_in_sight = reading.bounds[1] == 0.0;
    bool due = limen_reading_cov(&reading) <= ROUGHLY_KNOWN ||
               (reading.pf > 0.0 &&
                base->runs.count >= PATIENCE * limen_first_design_size(base->scouts.dimension));
    bool early = due && left >= 2 * limen_scouts_round_size(base->scouts.dimension);
    if (!early && !nothing_in_sight && self->streak == 0)
        return 0;
    size_t count =
        limen_scouts_propose(&base->scouts, &base->survey, &base->runs, left, base->batch);
    self->scouted = count == 0;
    return count < left ? count : left;
}

/* None once there is nothing more to learn, or no calls to learn it with. */
static bool propose(learner *self, size_t *count, limen_error *error)
{
    limen_analysis *base = &self->base;
    size_t left = calls_left(self);
    if (self->streak > 0 && !self->witnessed) {
        self->purpose = WITNESSING;
        *count = limen_select_witnesses(&base->survey, &base->runs, base->batch);
        *count = *count < left ? *count : left;
        if (*count > 0)
            return true;
    }
    self->purpose = SCOUTING;
    if ((*count = propose_scouts(self)) > 0)
        return true;
    base->report->converged = self->streak >= CONFIRMATIONS && self->scouted && self->witnessed;
    if (base->report->converged || left == 0)
        return true;
    self->purpose = LEARNING;
    *count = base->task->options.batch > 0 ? (size_t)base->task->options.batch
                                           : 1 + base->runs.count / RUNS_PER_EXTRA;
    *count = *count < left ? *count : left;
    if (!limen_select_runs(&base->survey, self->regressions, &base->runs, base->batch, count,
                           error))
        return false;
    /* The surrogates may be so sure that no point of the survey is in doubt. */
    base->report->converged = *count == 0 && self->streak > 0 && self->scouted && self->witnessed;
    return true;
}

/* Scouts were predicted to be safe and witnesses to fail. If one is not, the count starts again. */
static bool run_batch(learner *self, size_t count, limen_error *error)
{
    limen_runs *runs = &self->base.runs;
    size_t first = runs->count, failing = 0;
    if (!limen_heritage_run(&self->heritage, runs, self->base.batch, count, false, error))
        return false;
    for (size_t i = first; i < first + count; i++)
        failing += limen_run_fails(runs, i);
    if (self->purpose != LEARNING) {
        bool as_predicted = failing == (self->purpose == WITNESSING ? count : 0);
        self->witnessed = as_predicted && (self->witnessed || self->purpose == WITNESSING);
        self->streak = as_predicted ? self->streak : 0;
    }
    return true;
}

/* By the best of its latest iterations, since one surprise can widen the bounds for a while. */
static bool is_defeated(const learner *self)
{
    const limen_surrogate_findings *report = self->base.report;
    uint64_t calls = self->base.task->evaluator->calls;
    for (size_t back = 1; back <= RECENT && back <= report->step_count; back++) {
        const limen_surrogate_step *step = &report->steps[report->step_count - back];
        limen_reading reading = {.pf = step->pf, .bounds = {step->bounds[0], step->bounds[1]}};
        if (limen_reading_cov(&reading) <= HOPELESS)
            return false;
    }
    return self->plan.falls_back && 3 * calls >= 2 * self->last_call &&
           self->plan.calls >= calls + FEWEST_SAMPLED;
}

static bool learn(learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    if (!run_first_design(self, error))
        return false;
    for (;;) {
        bool met = false;
        size_t count = 0;
        if (!update(self, error) || !meets_cov(self, &met, error))
            return false;
        limen_analysis_note(base);
        self->streak = met ? self->streak + 1 : 0;
        if (is_defeated(self))
            return true;
        if (!propose(self, &count, error))
            return false;
        if (count == 0)
            return true;
        if (!run_batch(self, count, error))
            return false;
    }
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

static bool correct(learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    const limen_task *task = base->task;
    uint64_t left = self->plan.calls - task->evaluator->calls;
    bool sampled = self->plan.falls_back && !base->report->converged && left >= FEWEST_SAMPLED;
    if (sampled && base->findings->system.cov > limen_surrogate_cov(task))
        limen_warn(task->evaluator->context,
                   "the surrogate had not settled after %zu runs, so g is too rough or has too "
                   "many variables for it; pf comes from sampling the true g where it pointed",
                   base->runs.count);
    if (task->options.correction > 0 && !sampled)
        return limen_analysis_correct(base, task->options.correction, 0.0, error);
    if (sampled || (self->plan.always_corrects && left >= FEWEST_SAMPLED))
        return limen_analysis_correct(base, left, limen_wanted_cov(task), error);
    return true;
}

static bool judge(const learner *self, limen_error *error)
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

static bool conclude(learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    for (size_t m = 0; m < base->stand_in.chain->limit_state_count; m++)
        if (!limen_regression_describe(&self->regressions[m], &base->report->fits[m],
                                       base->task->arena, error))
            return false;
    limen_text_add(&base->account, "Kriging on %zu runs", base->runs.count);
    if (base->runs.inherited > 0)
        limen_text_add(&base->account, ", %zu of them from the journal", base->runs.inherited);
    limen_text_add(&base->account, "; the interval includes its error.");
    return check_both_seen(&base->runs, error) && limen_analysis_estimate(base, error) &&
           correct(self, error) && judge(self, error) && limen_analysis_finish(base, error);
}

static bool prepare(learner *self, limen_error *error)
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
    learner self = {.plan = plan};
    bool ok = limen_analysis_init(&self.base, task, "kriging", findings, error) &&
              prepare(&self, error) && learn(&self, error) && conclude(&self, error);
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
