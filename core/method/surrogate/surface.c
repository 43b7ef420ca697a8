/* The adaptive response surface of Bucher and Bourgund (1990), iterated as by Rajashekhar and
 * Ellingwood (1993). A quadratic is put through a star of runs, whose centre moves to the
 * quadratic's design point until that stays put. Fresh runs on the predicted surface then measure
 * its error. */
#include "base/number.h"
#include "base/vector.h"
#include "method/probe.h"
#include "method/surrogate/analysis.h"
#include "method/surrogate/nearest.h"
#include "method/surrogate/verification.h"

#include <string.h>

/* In standard deviations. */
static const double FIRST_ARM = 2.0, ARM = 1.0, LONGEST_MOVE = 4.0, NEAR_CENTRE = 0.3,
                    DEFAULT_TOLERANCE = 0.01, OUT_OF_PLAY = 12.0;

/* With a pf this near to a half, the medians may well lie on either side of the surface. */
static const double NEAR_EVEN = 0.1;

enum {
    DEFAULT_ITERATIONS = 8,
    MOST_WITH_CROSS_TERMS = 12
};

typedef struct {
    limen_analysis base;
    limen_quadratic *quadratics;
    size_t modes;
    uint64_t last_call;
} builder;

static size_t calls_left(const builder *self)
{
    return (size_t)(self->last_call - self->base.task->evaluator->calls);
}

/* Puts the batch's points into the fit, and runs those that another limit state has not. */
static bool include_batch(builder *self, limen_quadratic *quadratic, size_t count,
                          limen_error *error)
{
    limen_runs *runs = &self->base.runs;
    size_t n = quadratic->dimension, fresh = 0;
    for (size_t k = 0; k < count; k++) {
        const double *u = self->base.batch + k * n;
        size_t known = 0;
        while (known < runs->count &&
               limen_distance(limen_point_u(&runs->points, known), u, n) > 0.0)
            known++;
        if (known == runs->count)
            memmove(self->base.batch + fresh * n, u, n * sizeof *u);
        quadratic->weights[known == runs->count ? known + fresh++ : known] = 1.0;
    }
    return limen_runs_evaluate(runs, self->base.batch, fresh, error) &&
           limen_quadratic_fit(quadratic, runs, error);
}

static bool fit_star(builder *self, limen_quadratic *quadratic, const double *centre, double arm,
                     limen_error *error)
{
    size_t n = quadratic->dimension;
    memcpy(quadratic->fit->centre, centre, n * sizeof *centre);
    memset(quadratic->weights, 0, self->base.runs.count * sizeof(double));
    for (size_t k = 0; k <= 2 * n; k++) {
        double *u = memcpy(self->base.batch + k * n, centre, n * sizeof *centre);
        if (k > 0)
            u[(k - 1) / 2] += k % 2 ? arm : -arm;
    }
    self->base.report->iterations++;
    return include_batch(self, quadratic, 2 * n + 1, error);
}

/* One run for each pair of variables, on the side where g falls. */
static bool fit_cross_terms(builder *self, limen_quadratic *quadratic, limen_error *error)
{
    const limen_surrogate_fit *fit = quadratic->fit;
    size_t n = quadratic->dimension, count = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            double *u = memcpy(self->base.batch + count++ * n, fit->centre, n * sizeof *u);
            u[i] -= copysign(M_SQRT1_2 * ARM, fit->linear[i]);
            u[j] -= copysign(M_SQRT1_2 * ARM, fit->linear[j]);
        }
    }
    quadratic->has_cross_terms = true;
    return include_batch(self, quadratic, count, error);
}

/* Toward the design point; failing that, by Newton's step; and with no slope, off any symmetry.
 * `last` keeps the move, and one that would undo it is halved. */
static void move_centre(const limen_quadratic *quadratic, const limen_foot *foot, double *centre,
                        double *last)
{
    const limen_surrogate_fit *fit = quadratic->fit;
    size_t n = quadratic->dimension;
    double move[LIMEN_SURROGATE_VARIABLES], slope = limen_norm(fit->linear, n);
    for (size_t d = 0; d < n; d++)
        move[d] = foot->found ? foot->u[d] - centre[d]
                  : slope > 1e-9 * fabs(fit->constant)
                      ? -fit->constant / slope * fit->linear[d] / slope
                      : limen_irregular(d);
    double length = limen_norm(move, n);
    bool undoes = limen_dot(move, last, n) < -0.5 * length * limen_norm(last, n);
    limen_scale(last, fmin(LONGEST_MOVE / length, undoes ? 0.5 : 1.0), move, n);
    limen_add_scaled(centre, centre, 1.0, last, n);
}

/* Leaves `reserve` calls. */
static bool follow_design_point(builder *self, limen_quadratic *quadratic, size_t reserve,
                                limen_error *error)
{
    const limen_options *options = &self->base.task->options;
    size_t n = quadratic->dimension, star = 2 * n + 1;
    uint64_t most = options->max_iterations ? options->max_iterations : DEFAULT_ITERATIONS;
    double centre[LIMEN_SURROGATE_VARIABLES] = {0}, move[LIMEN_SURROGATE_VARIABLES] = {0},
           beta = INFINITY;
    double tolerance = options->tolerance > 0.0 ? options->tolerance : DEFAULT_TOLERANCE;
    bool settled = false;
    quadratic->fit->straightened = true;
    for (uint64_t step = 0; step < most && !settled && calls_left(self) >= reserve + star; step++) {
        limen_foot foot;
        memcpy(foot.u, centre, sizeof centre);
        if (!fit_star(self, quadratic, centre, step ? ARM : FIRST_ARM, error) ||
            !limen_find_foot(&self->base.stand_in, quadratic->mode, &foot, error))
            return false;
        settled = foot.found && ((fabs(foot.beta - beta) < tolerance &&
                                  limen_distance(foot.u, centre, n) < NEAR_CENTRE) ||
                                 (step > 0 && foot.beta > OUT_OF_PLAY));
        beta = foot.found ? foot.beta : INFINITY;
        move_centre(quadratic, &foot, centre, move);
    }
    quadratic->fit->straightened = false;
    if (!settled)
        limen_warn(
            self->base.task->evaluator->context,
            "the response surface of %s did not settle on a design point; raise max_calls or "
            "max_iterations, or try --method kriging",
            self->base.stand_in.chain->limit_state_names[quadratic->mode]);
    self->base.report->converged &= settled;
    return n > MOST_WITH_CROSS_TERMS || calls_left(self) < reserve + n * (n - 1) / 2 ||
           fit_cross_terms(self, quadratic, error);
}

/* One member of a cut set can fail unforeseen while the system stands, which still shows a region
 * that its quadratic lacks. Of the runs from `first` on; NULL if there is none. */
static const char *member_that_surprised(builder *self, size_t first)
{
    limen_analysis *base = &self->base;
    for (size_t k = first; k < base->runs.count; k++) {
        const double *g = limen_point_g(&base->runs.points, k);
        limen_verdict verdict;
        limen_stand_in_judge(&base->stand_in, LIMEN_WHOLE_SYSTEM,
                             limen_point_u(&base->runs.points, k), NULL, 1, &verdict);
        for (size_t m = 0; m < self->modes; m++)
            if (g[m] <= 0.0 && !limen_stand_in_mode_fails(&base->stand_in, m, 0))
                return base->stand_in.chain->limit_state_names[m];
    }
    return NULL;
}

static bool scout(builder *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    limen_context *context = base->task->evaluator->context;
    size_t failing = limen_runs_failing(&base->runs), left = calls_left(self),
           first = base->runs.count;
    size_t count =
        limen_scouts_propose(&base->scouts, &base->survey, &base->runs, left, base->batch);
    if (!limen_runs_evaluate(&base->runs, base->batch, count < left ? count : left, error))
        return false;
    const char *member = member_that_surprised(self, first);
    bool missed = limen_runs_failing(&base->runs) > failing;
    if (missed)
        limen_warn(context, "runs failed where the response surface says that all is safe, so it "
                            "misses a failure region, and pf and its interval may be far too low; "
                            "try --method kriging");
    else if (member)
        limen_warn(context,
                   "%s failed where its response surface says that it is safe, so pf and its "
                   "interval may be far too low; try --method kriging",
                   member);
    else if (count > left)
        limen_warn(context, "max_calls left no room to look for failure regions that the response "
                            "surface does not show, so pf may be too low");
    base->report->converged &= !missed && !member && count <= left;
    return limen_gaps_update(&base->stand_in.gaps, &base->runs, error);
}

/* A surface that was fitted far away may be anything at the medians, where most of the probability
 * lies. The first run was made there. */
static bool check_medians(limen_analysis *base, limen_error *error)
{
    limen_verdict verdict;
    limen_stand_in_judge(&base->stand_in, LIMEN_WHOLE_SYSTEM, limen_point_u(&base->runs.points, 0),
                         NULL, 1, &verdict);
    bool fails = limen_run_fails(&base->runs, 0);
    return fails == (verdict.score <= 0.0) || fabs(base->findings->system.pf - 0.5) < NEAR_EVEN ||
           limen_fail(error, LIMEN_NOT_CONVERGED,
                      "the response surface has the wrong sign at the medians, so a quadratic does "
                      "not suit g; try --method kriging");
}

static bool prepare(builder *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    const limen_options *options = &base->task->options;
    uint64_t least = self->modes * (2 * base->scouts.dimension + 1) + LIMEN_CHECKS;
    if (least > LIMEN_MOST_RUNS)
        return limen_fail(error, LIMEN_INVALID,
                          "response surfaces for %zu limit states take too many runs; use --method "
                          "kriging, whose runs serve them all",
                          self->modes);
    if (options->max_calls > 0 && options->max_calls < least + options->correction)
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "a response surface needs at least %s calls here; raise max_calls",
                          limen_number_grouped(least + options->correction).text);
    self->last_call = LIMEN_MOST_RUNS;
    if (options->max_calls > 0 && options->max_calls - options->correction < LIMEN_MOST_RUNS)
        self->last_call = options->max_calls - options->correction;
    if ((self->quadratics = LIMEN_NEW(&base->arena, limen_quadratic, self->modes)) == NULL)
        return limen_fail_memory(error);
    for (size_t m = 0; m < self->modes; m++) {
        if (!limen_quadratic_init(&self->quadratics[m], &base->runs, m, &base->report->fits[m]))
            return limen_fail_memory(error);
        base->stand_in.modes[m] = &self->quadratics[m].predictor;
    }
    return true;
}

static bool analyse(builder *self, limen_error *error)
{
    limen_analysis *base = &self->base;
    const limen_task *task = base->task;
    size_t star = 2 * base->scouts.dimension + 1;
    base->report->converged = true;
    for (size_t m = 0; m < self->modes; m++) {
        /* Each limit state gets an even share of what is left. */
        size_t later = self->modes - 1 - m, share = (calls_left(self) - LIMEN_CHECKS) / (later + 1);
        if (!follow_design_point(self, &self->quadratics[m],
                                 LIMEN_CHECKS + later * (share > star ? share : star), error))
            return false;
    }
    if (!limen_verify_quadratics(base, self->quadratics, self->last_call, error) ||
        !scout(self, error) || !limen_analysis_estimate(base, error) || !check_medians(base, error))
        return false;
    limen_text_add(&base->account,
                   "A quadratic response surface, from %zu runs; the interval includes its error "
                   "at the last of them.",
                   base->runs.count);
    if (task->options.correction > 0 &&
        !limen_analysis_correct(base, task->options.correction, 0.0, error))
        return false;
    if (!limen_analysis_check_worth(base, error))
        return false;
    if (base->findings->system.cov > limen_surrogate_cov(task)) {
        limen_warn(task->evaluator->context,
                   "a quadratic fits g only well enough for a cov of %.2g; %s try --method kriging",
                   base->findings->system.cov,
                   base->report->converged ? "go by pf_interval, or"
                                           : "even pf_interval is in doubt, so");
        base->report->converged = false;
    }
    return limen_analysis_finish(base, error);
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    builder self = {.modes = task->evaluator->chain->limit_state_count};
    bool ok = limen_analysis_init(&self.base, task, "surface", findings, error) &&
              prepare(&self, error) && analyse(&self, error);
    limen_analysis_free(&self.base);
    return ok;
}

const limen_method limen_method_surface = {.name = "surface",
                                           .title = "response surface",
                                           .alias = "response surface",
                                           .options = LIMEN_SURROGATE_OPTIONS |
                                                      1U << LIMEN_OPTION_TOLERANCE |
                                                      1U << LIMEN_OPTION_MAX_ITERATIONS,
                                           .run = run};
