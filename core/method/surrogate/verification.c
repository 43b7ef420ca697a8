#include "method/surrogate/verification.h"

#include "base/vector.h"
#include "method/surrogate/selection.h"

#include <string.h>

/* The checks come from a band that starts so many standard deviations wide, and is widened until it
 * holds enough of pf to give this cov. */
static const double FIRST_BAND = 0.02, BAND_COV = 0.1;

/* In bands: a run within this of zero speaks for a limit state. */
static const double NEAR = 6.0;

/* Checks lie further from the centre than the star's runs, and would otherwise outweigh them. */
static const double CHECK_WEIGHT = 0.5;

/* A refit is straightened, unless its turns left less than this of the squared misses. */
static const double TURN_GAIN = 0.5;

/* Student's t over the normal's 1.96, for an error measured at a dozen runs. */
static const double FEW_CHECKS = 1.12;

enum {
    MOST_ROUNDS = 3,
    MOST_WIDENINGS = 20
};

static bool refresh(limen_analysis *analysis, limen_error *error)
{
    return limen_gaps_update(&analysis->stand_in.gaps, &analysis->runs, error) &&
           limen_survey_refresh(&analysis->survey, error);
}

static double present_cov(const limen_analysis *analysis)
{
    limen_reading reading = limen_survey_read(&analysis->survey);
    return limen_reading_cov(&reading);
}

static bool run_checks(limen_analysis *analysis, limen_quadratic *quadratics, limen_error *error)
{
    size_t n = analysis->scouts.dimension, indices[LIMEN_CHECKS];
    for (int widening = 0; widening == 0 || present_cov(analysis) < BAND_COV; widening++) {
        if (widening == MOST_WIDENINGS)
            return limen_fail(error, LIMEN_NOT_CONVERGED,
                              "the response surface is too wild to be checked; raise max_calls, or "
                              "try --method kriging");
        for (size_t m = 0; m < analysis->stand_in.chain->limit_state_count; m++)
            quadratics[m].error = ldexp(
                fmax(FIRST_BAND * limen_norm(quadratics[m].fit->linear, n), 1e-300), widening);
        if (!refresh(analysis, error))
            return false;
    }
    size_t count = limen_select_doubtful(&analysis->survey, LIMEN_CHECKS, indices);
    for (size_t k = 0; k < count; k++)
        memcpy(analysis->batch + k * n, analysis->survey.u + indices[k] * n, n * sizeof(double));
    return limen_runs_evaluate(&analysis->runs, analysis->batch, count, error);
}

/* Over the runs from `first` at which this limit state was near zero or had the wrong sign, or else
 * over all of them. The former go into its next fit, unless they are better served by
 * straightening. */
static void measure_error(limen_quadratic *quadratic, const limen_runs *runs, size_t first)
{
    double sums[2] = {0}, counts[2] = {0}, band = quadratic->error, if_straightened = 0.0;
    for (size_t i = first; i < runs->count; i++) {
        const double *u = limen_point_u(&runs->points, i);
        double g = limen_point_g(&runs->points, i)[quadratic->mode];
        double plain = limen_quadratic_at(quadratic, u, false);
        double straightened = limen_quadratic_at(quadratic, u, true);
        double predicted = quadratic->fit->straightened ? straightened : plain;
        if (!isfinite(g))
            continue;
        bool telling = fabs(predicted) < NEAR * band || (g > 0.0) != (predicted > 0.0);
        sums[telling] += (g - predicted) * (g - predicted);
        counts[telling]++;
        if_straightened += telling ? (g - straightened) * (g - straightened) : 0.0;
        quadratic->weights[i] = telling && fabs(plain - straightened) < band ? CHECK_WEIGHT : 0.0;
    }
    size_t which = counts[1] > 0.0;
    quadratic->wants_straightening = sums[1] > TURN_GAIN * if_straightened;
    quadratic->fit->check_error = sqrt(sums[which] / counts[which]);
    if (counts[which] > 0.0)
        quadratic->error = fmax(FEW_CHECKS * quadratic->fit->check_error, 1e-6 * band);
}

bool limen_verify_quadratics(limen_analysis *analysis, limen_quadratic *quadratics,
                             uint64_t last_call, limen_error *error)
{
    size_t modes = analysis->stand_in.chain->limit_state_count;
    for (int round = 1;; round++) {
        size_t first = analysis->runs.count;
        if (!run_checks(analysis, quadratics, error))
            return false;
        for (size_t m = 0; m < modes; m++)
            measure_error(&quadratics[m], &analysis->runs, first);
        if (!refresh(analysis, error))
            return false;
        limen_analysis_note(analysis);
        if (present_cov(analysis) <= limen_surrogate_cov(analysis->task) || round == MOST_ROUNDS ||
            analysis->task->evaluator->calls + LIMEN_CHECKS > last_call)
            return true;
        for (size_t m = 0; m < modes; m++) {
            quadratics[m].fit->straightened |= quadratics[m].wants_straightening;
            if (!limen_quadratic_fit(&quadratics[m], &analysis->runs, error))
                return false;
        }
    }
}
