/* Two-phase sampling with a regression estimator (Sarndal, Swensson and Wretman 1992). Some of the
 * survey's points are run, each with a known chance, and every wrong sign moves pf by the point's
 * weight over that chance. Any point may be picked, so a surrogate that is sure and wrong is
 * corrected too. */
#include "method/surrogate/correction.h"

#include "method/sampling/goal.h"

#include <string.h>

/* The share of the survey's points that is run. */
static const double RATE = 0.04;

/* Of the picks: those that go by a normal error, by one with heavy tails, and by nothing. */
static const double TRUSTING = 0.55, DISTRUSTING = 0.3, BLIND = 0.15;

/* The best chance goes with the root of the probability of a wrong sign, which is about as if the
 * surrogates' errors were so many times larger. */
static const double WARINESS = 1.4;

/* A pick with a larger score is not one that a wrong sign is expected of. */
static const double NEAR = 3.0;

enum {
    ROUND = 100
};

/* Sums of the picks' masses, and of their squares, by the truth and then by the prediction. */
typedef struct {
    double masses[2][2], squares[2][2];
    double alarm_squares; /* what the squares of all predicted failures should come to */
} outcomes;

typedef struct {
    limen_survey *survey;
    limen_runs runs;
    double *u;
    double mean_doubt, mean_suspicion, carried;
    size_t next; /* of the survey's points */
    double passed;
    double masses[ROUND];
    bool predicted[ROUND], lenient[ROUND];
    outcomes strict_outcomes, lenient_outcomes;
    double near_masses, near_count;
} corrector;

static double doubt_at(const limen_survey *survey, size_t index)
{
    return survey->weights[index] *
           limen_normal_cdf(-fabs(survey->verdicts[index].score) / WARINESS);
}

static double suspicion_at(const limen_survey *survey, size_t index)
{
    double score = survey->verdicts[index].score / WARINESS;
    return survey->weights[index] / ((1.0 + score * score) * (1.0 + score * score));
}

static double relative(double value, double mean)
{
    return mean > 0.0 ? value / mean : 1.0;
}

static void pick(corrector *self, size_t count)
{
    limen_survey *survey = self->survey;
    size_t n = survey->mixture.dimension;
    for (size_t picked = 0; picked < count; self->next++) {
        if (self->next == LIMEN_SURVEY_SIZE) {
            limen_survey_draw(survey);
            self->next = 0;
        }
        const limen_verdict *verdict = &survey->verdicts[self->next];
        double aimed = relative(doubt_at(survey, self->next), self->mean_doubt);
        double wary = relative(suspicion_at(survey, self->next), self->mean_suspicion);
        double chance = fmin(RATE * (TRUSTING * aimed + DISTRUSTING * wary + BLIND), 1.0);
        double square = survey->weights[self->next] * survey->weights[self->next] / chance;
        self->strict_outcomes.alarm_squares += verdict->score <= 0.0 ? square : 0.0;
        self->lenient_outcomes.alarm_squares += verdict->lenient <= 0.0 ? square : 0.0;
        self->passed++;
        if ((self->carried += chance) < 1.0)
            continue;
        self->carried -= 1.0;
        memcpy(self->u + picked * n, survey->u + self->next * n, n * sizeof(double));
        self->masses[picked] = survey->weights[self->next] / chance;
        self->predicted[picked] = verdict->score <= 0.0;
        self->lenient[picked] = verdict->lenient <= 0.0;
        if (fabs(verdict->score) <= NEAR) {
            self->near_masses += log(self->masses[picked]);
            self->near_count++;
        }
        picked++;
    }
}

static void add_outcome(outcomes *all, double mass, bool fails, bool predicted)
{
    all->masses[fails][predicted] += mass;
    all->squares[fails][predicted] += mass * mass;
}

/* The surrogate is the control variate, with a coefficient that falls from 1 as its alarms prove
 * false. A heavy pick can take more than all of pf, and then the picks stand alone. */
static double corrected(const outcomes *all, double predicted_pf, double passed, double *variance)
{
    double false_alarms = all->squares[false][true];
    double alarms = fmax(all->alarm_squares, false_alarms + all->squares[true][true]);
    double trust = alarms > 0.0 ? 1.0 - false_alarms / alarms : 1.0;
    double failing = all->masses[true][false] + all->masses[true][true];
    double pf = (failing - trust * (all->masses[false][true] + all->masses[true][true])) / passed +
                trust * predicted_pf;
    *variance = (all->squares[true][false] + trust * false_alarms) / (passed * passed);
    return pf > 0.0 ? pf : failing / passed;
}

static void tally(corrector *self, limen_correction *correction)
{
    const limen_points *points = &self->runs.points;
    for (size_t i = 0; i < self->runs.count; i++) {
        bool fails = limen_run_fails(&self->runs, i);
        bool surely = limen_system_margin(&points->chain->system, limen_point_g(points, i), 1, NULL,
                                          INFINITY) <= 0.0;
        add_outcome(&self->strict_outcomes, self->masses[i], fails, self->predicted[i]);
        add_outcome(&self->lenient_outcomes, self->masses[i], surely, self->lenient[i]);
        correction->misjudged += fails != self->predicted[i];
    }
    correction->calls += self->runs.count;
}

static void conclude(const corrector *self, const limen_reading *reading,
                     limen_correction *correction)
{
    double variance = 0.0;
    double lenient = corrected(&self->lenient_outcomes, reading->lenient, self->passed, &variance);
    double pf = corrected(&self->strict_outcomes, reading->pf, self->passed, &variance);
    /* Few wrong signs say little of how many there could have been, so two usual ones are added. */
    double usual =
        self->near_count > 0.0 ? exp(self->near_masses / self->near_count) / self->passed : 0.0;
    double error = hypot(sqrt(variance + 2.0 * usual * usual), reading->sampling_cov * pf);
    correction->lenient = fmin(lenient, pf);
    correction->estimate =
        limen_estimate_with_cov(pf, error / pf, LIMEN_NORMAL_SPREAD, correction->lenient / pf);
}

bool limen_correct(const limen_task *task, limen_survey *survey, uint64_t most, double cov,
                   limen_correction *correction, limen_error *error)
{
    const limen_reading reading = limen_survey_read(survey);
    corrector self = {.survey = survey, .next = LIMEN_SURVEY_SIZE, .carried = 0.5};
    *correction = (limen_correction){.estimate = LIMEN_NO_ESTIMATE};
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++) {
        self.mean_doubt += doubt_at(survey, i) / LIMEN_SURVEY_SIZE;
        self.mean_suspicion += suspicion_at(survey, i) / LIMEN_SURVEY_SIZE;
    }
    bool ok = limen_runs_init(&self.runs, task, ROUND, error);
    self.u = LIMEN_NEW(&self.runs.arena, double, ROUND * survey->mixture.dimension);
    ok = ok && (self.u || limen_fail_memory(error));
    task->evaluator->context->expected_calls = task->evaluator->calls + most;
    while (ok && correction->calls < most &&
           !(correction->calls >= 2 * (size_t)ROUND && correction->estimate.cov <= cov)) {
        size_t count =
            most - correction->calls < ROUND ? (size_t)(most - correction->calls) : ROUND;
        pick(&self, count);
        self.runs.count = 0;
        if ((ok = limen_runs_evaluate(&self.runs, self.u, count, error)) == false)
            break;
        tally(&self, correction);
        conclude(&self, &reading, correction);
    }
    limen_runs_free(&self.runs);
    return ok && (correction->estimate.pf > 0.0 ||
                  limen_fail(error, LIMEN_NOT_CONVERGED,
                             "none of the correction's runs failed where the surrogate says that "
                             "they do; try --method subset"));
}
