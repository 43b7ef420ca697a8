#include "method/surrogate/learning.h"

#include "method/surrogate/digits.h"
#include "method/surrogate/selection.h"

/* At this cov pf is known well enough to say how far out the scouts must go. */
static const double ROUGHLY_KNOWN = 0.5;

/* A surrogate is getting nowhere if it has this cov with two thirds of its calls spent. Below it,
 * more runs do more for pf than so few samples would. */
static const double HOPELESS = 0.5;

/* Of the cov that is asked for; the rest is left to the final sampling. */
static const double SURROGATE_SHARE = 0.9;

enum {
    /* Iterations in a row, each with new runs that could have upset it, that must meet the cov. */
    CONFIRMATIONS = 3,
    PATIENCE = 3, /* first designs' worth of runs, after which the scouts go even so */
    RECENT = 8,
    /* Without `batch`, an iteration takes one more run for each so many already made. */
    RUNS_PER_EXTRA = 50
};

static size_t calls_left(const limen_learner *self)
{
    uint64_t calls = self->base.task->evaluator->calls;
    uint64_t left = self->last_call > calls ? self->last_call - calls : 0;
    size_t room = self->base.runs.points.capacity - self->base.runs.count;
    return left < room ? (size_t)left : room;
}

static bool update(limen_learner *self, limen_error *error)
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
static bool run_first_design(limen_learner *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    size_t n = base->scouts.dimension, size = limen_first_design_size(n);
    limen_scouts_first_design(&base->scouts, base->batch);
    if (!limen_heritage_run(&self->heritage, &base->runs, base->batch, size, true, error))
        return false;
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
static bool meets_cov(limen_learner *self, bool *met, limen_error *error)
{
    limen_survey *survey = &self->base.survey;
    double wanted = limen_surrogate_cov(self->base.task);
    limen_reading reading = limen_survey_read(survey);
    if (limen_reading_cov(&reading) <= wanted && self->streak + 1 >= CONFIRMATIONS) {
        if (!limen_survey_refine(survey, wanted, 8 * (uint64_t)LIMEN_SURVEY_SIZE, error))
            return false;
        reading = limen_survey_read(survey);
    }
    *met = limen_reading_cov(&reading) <= SURROGATE_SHARE * wanted;
    return true;
}

/* Early, as scouts teach the surrogates too, unless they would leave too few calls for the rest. */
static size_t propose_scouts(limen_learner *self)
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
static bool propose(limen_learner *self, size_t *count, limen_error *error)
{
    limen_analysis *base = &self->base;
    size_t left = calls_left(self);
    if (self->streak > 0 && !self->witnessed) {
        self->purpose = LIMEN_WITNESSING;
        *count = limen_select_witnesses(&base->survey, &base->runs, base->batch);
        *count = *count < left ? *count : left;
        if (*count > 0)
            return true;
    }
    self->purpose = LIMEN_SCOUTING;
    if ((*count = propose_scouts(self)) > 0)
        return true;
    base->report->converged = self->streak >= CONFIRMATIONS && self->scouted && self->witnessed;
    if (base->report->converged || left == 0)
        return true;
    self->purpose = LIMEN_LEARNING;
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
static bool run_batch(limen_learner *self, size_t count, limen_error *error)
{
    limen_runs *runs = &self->base.runs;
    size_t first = runs->count, failing = 0;
    if (!limen_heritage_run(&self->heritage, runs, self->base.batch, count, false, error))
        return false;
    for (size_t i = first; i < first + count; i++)
        failing += limen_run_fails(runs, i);
    if (self->purpose != LIMEN_LEARNING) {
        bool as_predicted = failing == (self->purpose == LIMEN_WITNESSING ? count : 0);
        self->witnessed = as_predicted && (self->witnessed || self->purpose == LIMEN_WITNESSING);
        self->streak = as_predicted ? self->streak : 0;
    }
    return true;
}

/* By the best of its latest iterations, since one surprise can widen the bounds for a while. */
static bool is_defeated(const limen_learner *self)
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
           self->plan.calls >= calls + LIMEN_FEWEST_SAMPLED;
}

bool limen_learn(limen_learner *self, limen_error *error)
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
