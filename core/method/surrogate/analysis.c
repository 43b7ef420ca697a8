#include "method/surrogate/analysis.h"

#include "base/number.h"
#include "base/vector.h"
#include "method/sampling/goal.h"
#include "method/surrogate/correction.h"
#include "method/surrogate/nearest.h"

#include <string.h>

/* The bounds err on the wide side, so the error itself is mostly well below this. */
static const double DEFAULT_COV = 0.04;

/* The sampling's cov, over the one asked for: for the system, and for one limit state of several.
 */
static const double SYSTEM_SHARE = 0.2, MODE_SHARE = 0.6;

/* In standard deviations: a design point that is less sure is left out, and closer ones are one. */
static const double MOST_BLUR = 0.1, SAME_POINT = 0.5;

/* A design point this much further out than the nearest is of no interest. */
static const double REMOTE = 1.5;

/* Bounds this many times apart say next to nothing. */
static const double WORTHLESS = 100.0;

enum {
    MOST_SLOTS = 10000,
    MOST_SAMPLES = 400000,
    MOST_MODE_SAMPLES = 40000
};

double limen_surrogate_cov(const limen_task *task)
{
    return task->options.cov > 0.0 ? task->options.cov : DEFAULT_COV;
}

bool limen_surrogate_check_size(const limen_chain *chain, limen_error *error)
{
    if (chain->joint.dimension > LIMEN_SURROGATE_VARIABLES)
        return limen_fail(error, LIMEN_INVALID,
                          "a surrogate takes at most %d random variables, and the study has %s%s",
                          LIMEN_SURROGATE_VARIABLES,
                          limen_number_grouped(chain->joint.dimension).text,
                          chain->joint.field_count > 0 ? " with the normals of its fields" : "");
    return chain->slot_count <= MOST_SLOTS ||
           limen_fail(error, LIMEN_INVALID,
                      "a surrogate keeps at most %d values of each run, and the study has %s",
                      MOST_SLOTS, limen_number_grouped(chain->slot_count).text);
}

bool limen_analysis_init(limen_analysis *analysis, const limen_task *task, const char *kind,
                         limen_findings *findings, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    *analysis = (limen_analysis){.task = task, .findings = findings};
    if (!limen_surrogate_check_size(chain, error)) {
        limen_error_append(
            error, "; leave out those that matter least, or use --method auto, form or subset");
        return false;
    }
    limen_surrogate_findings *report = LIMEN_NEW(task->arena, limen_surrogate_findings, 1);
    limen_surrogate_fit *fits =
        LIMEN_NEW(task->arena, limen_surrogate_fit, chain->limit_state_count);
    limen_surrogate_step *steps = LIMEN_NEW(task->arena, limen_surrogate_step, LIMEN_MOST_RUNS);
    analysis->batch = LIMEN_NEW(&analysis->arena, double, LIMEN_PATCH * chain->joint.dimension);
    if (!report || !fits || !steps ||
        !limen_stand_in_init(&analysis->stand_in, chain, &analysis->arena) ||
        !limen_scouts_init(&analysis->scouts, task, &analysis->arena))
        return limen_fail_memory(error);
    *report = (limen_surrogate_findings){.kind = kind, .fits = fits, .steps = steps};
    for (size_t m = 0; m < chain->limit_state_count; m++)
        fits[m] = (limen_surrogate_fit){.q2 = NAN, .noise = NAN, .r2 = NAN, .check_error = NAN};
    analysis->report = report;
    limen_progress_begin(task->evaluator->context, kind, task->evaluator->calls);
    return limen_runs_init(&analysis->runs, task, LIMEN_MOST_RUNS, error) &&
           limen_survey_init(&analysis->survey, task, &analysis->stand_in, LIMEN_WHOLE_SYSTEM,
                             error);
}

void limen_analysis_free(limen_analysis *analysis)
{
    limen_survey_free(&analysis->survey);
    limen_gaps_free(&analysis->stand_in.gaps);
    limen_runs_free(&analysis->runs);
    limen_arena_free(&analysis->arena);
    limen_text_free(&analysis->account);
}

void limen_analysis_note(limen_analysis *analysis)
{
    limen_surrogate_findings *report = analysis->report;
    limen_reading reading = limen_survey_read(&analysis->survey);
    uint64_t calls = analysis->task->evaluator->calls;
    report->step_count -=
        report->step_count == LIMEN_MOST_RUNS ||
        (report->step_count > 0 && report->steps[report->step_count - 1].calls == calls);
    report->steps[report->step_count++] =
        (limen_surrogate_step){calls, reading.pf, {reading.bounds[0], reading.bounds[1]}};
}

/* Nearest first. */
static bool keep_design_point(const limen_task *task, const limen_foot *foot, limen_mode *mode)
{
    size_t n = task->evaluator->chain->joint.dimension;
    limen_design_point **place = &mode->design_point;
    for (const limen_design_point *known = *place; known; known = known->next)
        if (limen_distance(known->u, foot->u, n) < SAME_POINT)
            return true;
    while (*place && fabs((*place)->beta) <= fabs(foot->beta))
        place = &(*place)->next;
    limen_design_point *point = limen_foot_design_point(task, foot);
    if (point) {
        point->next = *place;
        *place = point;
    }
    return point != NULL;
}

/* From the likeliest failure, and from the middle of each part of the survey's density. */
static bool find_design_points(const limen_analysis *analysis, const limen_survey *survey,
                               size_t index, limen_error *error)
{
    limen_mode *mode = &analysis->findings->modes[index];
    const double *likeliest = limen_survey_likeliest(survey, 0.0);
    size_t n = survey->mixture.dimension;
    for (size_t k = 0; likeliest && k <= survey->mixture.count; k++) {
        limen_foot foot;
        memcpy(foot.u, k ? survey->mixture.components[k - 1].mean : likeliest, n * sizeof(double));
        if (!limen_find_foot(&analysis->stand_in, index, &foot, error))
            return false;
        if (foot.found && foot.blur <= MOST_BLUR && !keep_design_point(analysis->task, &foot, mode))
            return limen_fail_memory(error);
    }
    /* A nearer failure shows that the true design point is a corner, or at a gap. */
    if (likeliest && mode->design_point &&
        mode->design_point->beta > limen_norm(likeliest, n) + 2.0 * MOST_BLUR)
        mode->design_point = NULL;
    for (limen_design_point *point = mode->design_point; point; point = point->next)
        if (point->next &&
            (point->beta <= 0.0 || fabs(point->next->beta) > mode->design_point->beta + REMOTE))
            point->next = NULL;
    return true;
}

static bool estimate_mode(limen_analysis *analysis, size_t index, limen_error *error)
{
    limen_survey survey;
    limen_mode *mode = &analysis->findings->modes[index];
    bool ok = limen_survey_init(&survey, analysis->task, &analysis->stand_in, index, error) &&
              limen_survey_refresh(&survey, error) && limen_survey_refresh(&survey, error) &&
              limen_survey_refine(&survey, MODE_SHARE * limen_surrogate_cov(analysis->task),
                                  MOST_MODE_SAMPLES, error) &&
              find_design_points(analysis, &survey, index, error);
    if (ok) {
        limen_reading reading = limen_survey_read(&survey);
        mode->estimate = limen_reading_estimate(&reading);
        mode->share = analysis->survey.mode_sums[index] / analysis->survey.sums.failing;
    }
    limen_survey_free(&survey);
    return ok;
}

bool limen_analysis_estimate(limen_analysis *analysis, limen_error *error)
{
    limen_survey *survey = &analysis->survey;
    limen_surrogate_findings *report = analysis->report;
    size_t modes = analysis->stand_in.chain->limit_state_count;
    limen_reading reading = limen_survey_read(survey);
    /* Close sampling is wasted on a surrogate that is far from sure. */
    double cov =
        fmax(limen_surrogate_cov(analysis->task), fmin(0.5 * limen_reading_cov(&reading), 0.1));
    if (!limen_survey_refresh(survey, error) ||
        !limen_survey_refine(survey, SYSTEM_SHARE * cov, MOST_SAMPLES, error))
        return false;
    reading = limen_survey_read(survey);
    if (reading.pf == 0.0 || reading.pf >= 1.0)
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "after %zu runs the surrogate %s; check the sign of g (failure is g <= "
                          "0) and the units, or try --method subset",
                          analysis->runs.count,
                          reading.pf == 0.0 ? "shows no failure" : "fails everywhere");
    limen_analysis_note(analysis);
    report->samples = reading.samples;
    report->pf = reading.pf;
    memcpy(report->bounds, reading.bounds, sizeof reading.bounds);
    analysis->lenient = reading.lenient;
    analysis->findings->system = limen_reading_estimate(&reading);
    for (size_t m = 0; modes > 1 && m < modes; m++)
        if (!estimate_mode(analysis, m, error))
            return false;
    return modes > 1 || find_design_points(analysis, survey, 0, error);
}

bool limen_analysis_correct(limen_analysis *analysis, uint64_t most, double cov, limen_error *error)
{
    limen_surrogate_findings *report = analysis->report;
    limen_correction correction;
    if (!limen_correct(analysis->task, &analysis->survey, most, cov, &correction, error))
        return false;
    const limen_estimate *own = &analysis->findings->system, *corrected = &correction.estimate;
    if (corrected->interval[0] > own->interval[1] || corrected->interval[1] < own->interval[0])
        limen_warn(analysis->task->evaluator->context,
                   "the correction moved pf from %.3g to %.3g, further than the surrogate thought "
                   "possible; do not lean on its design points, and check with --method subset if "
                   "the calls allow",
                   own->pf, corrected->pf);
    limen_text_add(&analysis->account,
                   " The surrogate's pf of %.3g was corrected by %zu more runs, of which it "
                   "misjudged %zu.",
                   report->pf, correction.calls, correction.misjudged);
    report->correction_calls = correction.calls;
    report->misjudged = correction.misjudged;
    analysis->lenient = correction.lenient;
    analysis->findings->system = correction.estimate;
    return true;
}

bool limen_analysis_check_worth(const limen_analysis *analysis, limen_error *error)
{
    const limen_surrogate_findings *report = analysis->report;
    return report->correction_calls > 0 || report->bounds[1] <= WORTHLESS * report->bounds[0] ||
           limen_fail(error, LIMEN_NOT_CONVERGED,
                      "after %zu runs the surrogate only puts pf between %.2g and %.2g; try "
                      "--method auto with a larger --max-calls",
                      analysis->runs.count, report->bounds[0], report->bounds[1]);
}

bool limen_analysis_finish(limen_analysis *analysis, limen_error *error)
{
    limen_findings *findings = analysis->findings;
    if (analysis->stand_in.chain->limit_state_count == 1)
        findings->modes[0].estimate = findings->system;
    if (analysis->lenient < 0.999 * findings->system.pf)
        limen_warn(analysis->task->evaluator->context,
                   "pf counts the region where runs could not be evaluated as failing; were it "
                   "safe pf would be %.3g, and its interval spans both readings",
                   analysis->lenient);
    analysis->report->runs = analysis->runs.count;
    analysis->report->journal_runs = analysis->runs.inherited;
    findings->surrogate = analysis->report;
    findings->account = limen_arena_copy(analysis->task->arena, limen_text_get(&analysis->account));
    return (findings->account && !analysis->account.exhausted) || limen_fail_memory(error);
}
