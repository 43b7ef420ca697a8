/* The default. FORM finds design points, and subset simulation finds failures without assuming any.
 * From both it picks the sampler that will reach the cov soonest, and then sets the three answers
 * against each other. With few calls, kriging comes before all that. */
#include "method/auto/pilot.h"
#include "method/auto/thrift.h"
#include "method/form/form.h"
#include "method/sampling/goal.h"
#include "method/sampling/subset.h"
#include "method/surrogate/kriging.h"
#include "method/system/planes.h"

/* FORM misleads if its pf is this many times outside the sampled interval. */
static const double MISLEADING = 2.0;

/* Two sampled estimates disagree at this many standard errors. A subset pass understates its own.
 */
static const double DISAGREEMENT = 4.0;

enum {
    STARTS_FOR_MODELS = 6,
    FEWEST_SAMPLES = 100,    /* that are worth drawing as a check */
    PLAIN_SAMPLES = 30000,   /* up to here Monte Carlo is preferred, as it assumes nothing */
    BLIND_SAMPLES = 1000000, /* for when nothing else has found a failure */
    MOST_FOR_FORM_OF_PROGRAMS = 100, /* variables */
    RUNS_IN_PLACE_OF_FORM = 1000,
    FIRST_ROUND = 2000,
    MOST_ATTEMPTS = 4
};

typedef struct {
    const limen_task *task;
    limen_findings *findings;
    limen_finder finder;
    bool has_finder; /* the origin could be evaluated */
    bool has_form;
    limen_error form_error;
} analysis;

static bool is_fatal(const limen_error *error)
{
    return error->status == LIMEN_INTERRUPTED || error->status == LIMEN_INVALID;
}

/* Enough for some dozens of iterations on each limit state, and never more than half of a fair
 * budget. */
static uint64_t calls_for_form(const limen_task *task)
{
    const limen_chain *chain = task->evaluator->chain;
    uint64_t budget = limen_budget(task);
    uint64_t ample = chain->limit_state_count * (1500 + 30 * (uint64_t)chain->joint.dimension);
    uint64_t share = budget >= LIMEN_LEAN_BUDGET              ? budget / 4
                     : budget >= 4 * (uint64_t)FEWEST_SAMPLES ? budget / 2
                                                              : budget;
    return ample < share ? ample : share;
}

static bool try_form(analysis *self, limen_error *error)
{
    const limen_task *task = self->task;
    limen_evaluator *evaluator = task->evaluator;
    uint64_t limit = evaluator->max_calls;
    uint64_t starts =
        limen_form_starts(task, limen_budget(task) < LIMEN_LEAN_BUDGET ? 1 : STARTS_FOR_MODELS);
    evaluator->max_calls = evaluator->calls + calls_for_form(task);
    self->has_finder = limen_finder_init(&self->finder, task, self->findings, &self->form_error);
    self->has_form =
        self->has_finder && limen_finder_find_all(&self->finder, starts, &self->form_error);
    if (!self->has_form && self->form_error.status == LIMEN_NOT_CONVERGED &&
        evaluator->max_calls < limit &&
        evaluator->calls + evaluator->chain->joint.dimension >= evaluator->max_calls)
        limen_error_set(&self->form_error, LIMEN_NOT_CONVERGED,
                        "FORM did not settle within its share of the calls");
    evaluator->max_calls = limit;
    self->finder.cut_short = false;
    self->has_form =
        self->has_form && limen_estimate_from_planes(&self->finder, true, &self->form_error);
    if (self->has_form)
        return true;
    *error = self->form_error;
    return !is_fatal(error) && limen_findings_init(self->findings, task, error);
}

static void compare_with_form(const analysis *self, const limen_estimate *sampled)
{
    limen_context *context = self->task->evaluator->context;
    double pf = self->findings->system.pf;
    if (!self->has_form)
        limen_warn(context, "there is no design point to check the samples against. %s",
                   self->form_error.message);
    else if (pf > MISLEADING * sampled->interval[1] || pf < sampled->interval[0] / MISLEADING)
        limen_warn(context,
                   "FORM misleads here: its pf of %.3g is far from the sampled one, so the surface "
                   "is strongly curved, as it "
                   "often is in many dimensions, or has other design points; do not lean on the "
                   "design point or the importances",
                   pf);
}

static void conclude(analysis *self, const limen_findings *sampled, const char *how,
                     const limen_estimate *subset)
{
    limen_text account = {0};
    limen_text_add(&account, "%s.", how);
    if (self->has_form)
        limen_text_add(&account, " FORM gives pf %.3g.", self->findings->system.pf);
    if (subset && subset->pf > 0.0)
        limen_text_add(&account, " A pass of subset simulation gives %.3g (cov %.2g).", subset->pf,
                       subset->cov);
    compare_with_form(self, &sampled->system);
    limen_adopt_samples(self->task, self->findings, sampled);
    self->findings->account = limen_arena_copy(self->task->arena, limen_text_get(&account));
    limen_text_free(&account);
}

static bool settle_for_form(analysis *self, const char *why, limen_error *error)
{
    if (!self->has_form) {
        *error = self->form_error;
        return false;
    }
    self->findings->account = "FORM alone.";
    limen_form_warn(&self->finder, true, false);
    limen_warn(self->task->evaluator->context,
               "pf is FORM's approximation, not checked by sampling: %s", why);
    return true;
}

static bool sample_leanly(analysis *self, limen_error *error)
{
    const limen_task *task = self->task;
    limen_findings sampled;
    if (limen_budget(task) < FEWEST_SAMPLES)
        return settle_for_form(self, "max_calls leaves no room", error);
    if (self->has_form ? !limen_sample_about_design_points(task, self->findings, &sampled, error)
                       : !limen_findings_init(&sampled, task, error) ||
                             !limen_method_subset.run(task, &sampled, error))
        return false;
    conclude(self, &sampled,
             !self->has_form         ? "Subset simulation"
             : sampled.equal_weights ? "Monte Carlo"
                                     : "Importance sampling about the design points",
             NULL);
    if (self->has_form && !sampled.equal_weights)
        limen_warn(
            task->evaluator->context,
            "max_calls left no room to look for failure regions away from the design points");
    return true;
}

/* In standard errors of their logarithms; positive if the first is the larger. */
static double excess(const limen_estimate *a, const limen_estimate *b)
{
    return log(a->pf / b->pf) / sqrt(log1p(a->cov * a->cov) + log1p(b->cov * b->cov));
}

static bool sample_plainly(analysis *self, const limen_estimate *explored, uint64_t most,
                           limen_error *error)
{
    limen_task task = *self->task;
    limen_findings sampled;
    if (task.options.samples == 0 && most < limen_budget(&task))
        task.options.max_calls = task.evaluator->calls + most;
    if (!limen_findings_init(&sampled, &task, error) ||
        !limen_method_mc.run(&task, &sampled, error))
        return false;
    conclude(self, &sampled, "Monte Carlo", explored);
    return true;
}

static bool finish_subset(analysis *self, limen_subset *subset, limen_error *error)
{
    limen_progress_begin(self->task->evaluator->context, "subset", self->task->evaluator->calls);
    if (!limen_subset_finish(subset, error))
        return false;
    conclude(self, subset->findings, "Subset simulation, as no importance density could be trusted",
             NULL);
    return true;
}

static void conclude_by_importance(analysis *self, limen_findings *sampled,
                                   const limen_findings *explored)
{
    const limen_task *task = self->task;
    if (!(explored->system.pf > 0.0) || excess(&sampled->system, &explored->system) > DISAGREEMENT)
        limen_warn(
            task->evaluator->context,
            "subset simulation missed a failure region that importance sampling found; g may hide "
            "others, so check with --method mc if the calls allow");
    else if (!(excess(&explored->system, &sampled->system) < DISAGREEMENT))
        limen_warn(task->evaluator->context,
                   "the methods disagree: subset simulation gives pf %.3g, so importance sampling "
                   "may have "
                   "missed a failure region; check with --method subset or mc",
                   explored->system.pf);
    sampled->responses = explored->responses;
    sampled->response_count = explored->response_count;
    for (size_t i = 0; i < task->evaluator->chain->limit_state_count; i++)
        sampled->modes[i].statistics = explored->modes[i].statistics;
    conclude(self, sampled, "Importance sampling, from a density fitted to the failures found",
             &explored->system);
}

/* Gives the samples that importance sampling is expected to take. */
static bool shape_density(analysis *self, limen_importance *sampler, const limen_levels *levels,
                          double *needed, limen_error *error)
{
    const limen_task *task = self->task;
    limen_pilot_result pilot;
    if (!limen_pilot_run(sampler, levels, self->has_finder ? &self->finder : NULL,
                         limen_budget(task) / 2, &pilot, error))
        return false;
    *needed = pilot.variance / (limen_wanted_cov(task) * limen_wanted_cov(task));
    if (pilot.new_design_points == 0 || !self->has_form)
        return true;
    limen_warn(task->evaluator->context,
               "sampling led to design points that FORM's starts had missed");
    return limen_estimate_from_planes(&self->finder, true, error);
}

/* A failure of great weight shows a region that the density serves badly. Rather than wait for more
 * of them, the density is mended and the sampling begun again. */
static bool sample_by_importance(analysis *self, limen_importance *sampler,
                                 const limen_subset *subset, double needed, limen_error *error)
{
    for (int attempt = 1;; attempt++) {
        limen_findings sampled;
        bool last = attempt == MOST_ATTEMPTS ||
                    (double)limen_budget(self->task) < 2.0 * needed + LIMEN_LEAN_BUDGET;
        if (!limen_findings_init(&sampled, self->task, error) ||
            !limen_importance_estimate(
                sampler, FIRST_ROUND,
                last ? UINT64_MAX : (uint64_t)(4.0 * needed + LIMEN_LEAN_BUDGET), &sampled, error))
            return false;
        if (sampled.samples > 0) {
            conclude_by_importance(self, &sampled, subset->findings);
            return true;
        }
        double mended = INFINITY;
        if (!shape_density(self, sampler, NULL, &mended, error))
            return false;
        needed = isfinite(mended) ? mended : 4.0 * needed;
    }
}

/* By the calls that each is expected to take. */
static bool choose(analysis *self, limen_subset *subset, limen_importance *sampler,
                   limen_error *error)
{
    const limen_task *task = self->task;
    const limen_estimate explored = subset->findings->system;
    double by_importance = INFINITY, square = limen_wanted_cov(task) * limen_wanted_cov(task);
    if (!shape_density(self, sampler, &subset->levels, &by_importance, error))
        return false;
    double plainly = 1.0 / (explored.pf * square);
    double by_subset =
        explored.pf > 0.0 ? (double)subset->calls * explored.cov * explored.cov / square : INFINITY;
    if (isfinite(by_importance) && by_importance < plainly)
        return sample_by_importance(self, sampler, subset, by_importance, error);
    if (plainly < 4.0 * by_subset && plainly < (double)limen_budget(task))
        return sample_plainly(self, &explored, UINT64_MAX, error);
    if (explored.pf == 0.0 && subset->levels.probability > 1.0 / BLIND_SAMPLES)
        return sample_plainly(self, &explored, BLIND_SAMPLES, error);
    return finish_subset(self, subset, error);
}

static bool sample_after_exploring(analysis *self, limen_subset *subset, limen_error *error)
{
    const limen_task *task = self->task;
    const limen_estimate *explored = &subset->findings->system;
    double cov = limen_wanted_cov(task);
    if (explored->pf > 0.0 && (1.0 - explored->pf) / (explored->pf * cov * cov) <=
                                  fmin(PLAIN_SAMPLES, (double)limen_budget(task)))
        return sample_plainly(self, explored, UINT64_MAX, error);
    /* Where neither has found a failure, the wide component looks as far as beta 6. */
    double pf = explored->pf > 0.0 ? explored->pf
                : self->has_form   ? self->findings->system.pf
                                   : 1e-9;
    limen_importance sampler;
    bool ok =
        limen_importance_init(&sampler, task, self->findings, pf, LIMEN_SPARE_COMPONENTS, error) &&
        choose(self, subset, &sampler, error);
    limen_importance_free(&sampler);
    return ok;
}

static bool sample_fully(analysis *self, limen_error *error)
{
    limen_task exploring = *self->task;
    limen_evaluator *evaluator = exploring.evaluator;
    uint64_t limit = evaluator->max_calls, budget = limen_budget(self->task);
    limen_findings explored;
    limen_subset subset = {0};
    exploring.options.samples = 0;
    size_t size =
        budget / 16 < LIMEN_USUAL_LEVEL_SIZE ? (size_t)(budget / 16) : LIMEN_USUAL_LEVEL_SIZE;
    bool ok = limen_findings_init(&explored, &exploring, error) &&
              limen_subset_init(&subset, &exploring, &explored, error);
    evaluator->max_calls = evaluator->calls + budget / 4 * 3;
    ok = ok && limen_subset_begin(&subset, size, error);
    evaluator->max_calls = limit;
    if (ok)
        ok = sample_after_exploring(self, &subset, error);
    else if (error->status == LIMEN_NOT_CONVERGED && self->has_form)
        ok = sample_leanly(self, error);
    limen_subset_free(&subset);
    return ok;
}

/* FORM's runs of a program would go into the thousands, and then be left unchecked. */
static bool sample_in_place_of_form(analysis *self, limen_error *error)
{
    limen_task task = *self->task;
    analysis limited = {.task = &task, .findings = self->findings};
    task.options.max_calls = task.evaluator->max_calls =
        task.evaluator->calls + RUNS_IN_PLACE_OF_FORM;
    limen_error_set(
        &limited.form_error, LIMEN_NOT_CONVERGED,
        "FORM would take %zu runs a step, so at most %d were sampled; --max-calls allows more",
        task.evaluator->chain->joint.dimension + 1, RUNS_IN_PLACE_OF_FORM);
    return sample_leanly(&limited, error);
}

static bool analyse(analysis *self, limen_error *error)
{
    const limen_task *task = self->task;
    const limen_options *options = &task->options;
    if (!limen_try_surrogate(task, self->findings, error))
        return false;
    if (self->findings->surrogate)
        return true;
    bool spares_runs = limen_chain_is_external(task->evaluator->chain) && options->samples == 0 &&
                       options->max_calls == 0 && options->cov == 0.0;
    if (spares_runs && task->evaluator->chain->joint.dimension > MOST_FOR_FORM_OF_PROGRAMS)
        return sample_in_place_of_form(self, error);
    if (!try_form(self, error))
        return false;
    if (spares_runs)
        return settle_for_form(self, "give --max-calls or --cov to have a program sampled", error);
    if (self->has_form && self->findings->system.pf < 1e-300 &&
        limen_budget(task) < LIMEN_LEAN_BUDGET)
        return settle_for_form(self, "it is too small", error);
    return limen_budget(task) < LIMEN_LEAN_BUDGET ? sample_leanly(self, error)
                                                  : sample_fully(self, error);
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    analysis self = {.task = task, .findings = findings};
    bool ok = analyse(&self, error);
    limen_finder_free(&self.finder);
    return ok;
}

const limen_method limen_method_auto = {.name = "auto",
                                        .title = "auto",
                                        .options = LIMEN_FORM_OPTIONS | LIMEN_SAMPLING_OPTIONS |
                                                   LIMEN_KRIGING_OPTIONS,
                                        .run = run};
