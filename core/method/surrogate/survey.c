/* The density is fitted by the cross-entropy method, through levels of the predicted margin where
 * failures are too few to fit (Kurtz and Song 2013). */
#include "method/surrogate/survey.h"

#include "base/vector.h"
#include "method/sampling/adapt.h"
#include "method/sampling/goal.h"

#include <stdlib.h>
#include <string.h>

/* Stepping by these gives even shares without the scatter of drawing lots. */
static const double GOLDEN = 0.6180339887498949, SILVER = 0.4142135623730951;

/* A component with less than this of an even share of the weight serves nothing any more. */
static const double IDLE = 0.19;

/* The levels stop at a probability of about 1e-23. */
static const double FARTHEST = 10.0;

enum {
    MOST_COMPONENTS = 24,
    MOST_FITTED = 400,
    FEWEST_HITS = 40,
    ELITE = LIMEN_SURVEY_SIZE / 12,
    MOST_LEVELS = 12,
    GAPS_AT_ONCE = 2,
    /* Effective samples that make a set good enough to go by. */
    AMPLE = 100
};

bool limen_survey_init(limen_survey *survey, const limen_task *task, limen_stand_in *stand_in,
                       size_t subject, limen_error *error)
{
    const limen_chain *chain = stand_in->chain;
    size_t n = chain->joint.dimension;
    *survey = (limen_survey){
        .stand_in = stand_in, .subject = subject, .context = task->evaluator->context};
    limen_arena *arena = &survey->arena;
    survey->u = LIMEN_NEW(arena, double, LIMEN_SURVEY_SIZE *n);
    survey->weights = LIMEN_NEW(arena, double, LIMEN_SURVEY_SIZE);
    survey->verdicts = LIMEN_NEW(arena, limen_verdict, LIMEN_SURVEY_SIZE);
    survey->mode_sums = LIMEN_NEW(arena, double, chain->limit_state_count);
    return (limen_draws_init(&survey->draws, task, LIMEN_STREAM_SURVEY, arena) &&
            limen_mixture_init(&survey->mixture, n, MOST_COMPONENTS, 3.0, arena)) ||
           limen_fail_memory(error);
}

void limen_survey_free(limen_survey *survey)
{
    limen_arena_free(&survey->arena);
}

static void tally_patch(limen_survey *survey, size_t first)
{
    struct limen_survey_sums *sums = &survey->sums;
    size_t modes =
        survey->subject == LIMEN_WHOLE_SYSTEM ? survey->stand_in->chain->limit_state_count : 0;
    for (size_t i = 0; i < LIMEN_PATCH; i++) {
        const limen_verdict *verdict = &survey->verdicts[first + i];
        double weight = survey->weights[first + i];
        sums->all += weight;
        sums->bounds[0] += verdict->score <= -LIMEN_NORMAL_SPREAD ? weight : 0.0;
        sums->bounds[1] += verdict->score <= LIMEN_NORMAL_SPREAD ? weight : 0.0;
        sums->lenient += verdict->lenient <= 0.0 ? weight : 0.0;
        sums->lenient_bound += verdict->lenient <= -LIMEN_NORMAL_SPREAD ? weight : 0.0;
        if (verdict->score > 0.0)
            continue;
        sums->failing += weight;
        sums->squares += weight * weight;
        for (size_t m = 0; m < modes; m++)
            survey->mode_sums[m] +=
                limen_stand_in_mode_fails(survey->stand_in, m, i) ? weight : 0.0;
    }
    sums->samples += LIMEN_PATCH;
}

void limen_survey_draw(limen_survey *survey)
{
    size_t n = survey->mixture.dimension;
    double luck[LIMEN_PATCH];
    for (size_t first = 0; first < LIMEN_SURVEY_SIZE; first += LIMEN_PATCH) {
        for (size_t i = 0; i < LIMEN_PATCH; i++) {
            double *u = survey->u + (first + i) * n;
            limen_draws_next(&survey->draws, u);
            survey->choice = fmod(survey->choice + GOLDEN, 1.0);
            survey->luck = fmod(survey->luck + SILVER, 1.0);
            limen_mixture_place(&survey->mixture, survey->choice, u);
            survey->weights[first + i] = exp(limen_mixture_log_weight(&survey->mixture, u, NULL));
            luck[i] = limen_normal_quantile_quick(fmax(survey->luck, 1e-12));
        }
        limen_stand_in_judge(survey->stand_in, survey->subject, survey->u + first * n, luck,
                             LIMEN_PATCH, survey->verdicts + first);
        tally_patch(survey, first);
    }
}

static void draw_afresh(limen_survey *survey)
{
    survey->sums = (struct limen_survey_sums){0};
    memset(survey->mode_sums, 0, survey->stand_in->chain->limit_state_count * sizeof(double));
    limen_survey_draw(survey);
}

static bool may_fail(const limen_verdict *verdict)
{
    return verdict->score <= LIMEN_NORMAL_SPREAD;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The margin below which points are fitted besides those that may fail. */
static double next_level(const limen_survey *survey)
{
    double margins[LIMEN_SURVEY_SIZE];
    size_t hits = 0;
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++) {
        hits += may_fail(&survey->verdicts[i]);
        margins[i] = survey->verdicts[i].margin;
    }
    if (hits >= FEWEST_HITS)
        return -INFINITY;
    qsort(margins, LIMEN_SURVEY_SIZE, sizeof *margins, ascending);
    return margins[ELITE];
}

/* Thins the points that are aimed at to MOST_FITTED, keeping the heavy ones as they are. Returns
 * their effective number before that. */
static double gather(const limen_survey *survey, double level, limen_failures *failures)
{
    double masses[LIMEN_SURVEY_SIZE], sum = 0.0, squares = 0.0, carried = 0.5;
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++) {
        const limen_verdict *verdict = &survey->verdicts[i];
        sum += masses[i] = may_fail(verdict) || verdict->margin <= level ? survey->weights[i] : 0.0;
    }
    failures->count = 0;
    failures->pf = sum / LIMEN_SURVEY_SIZE;
    for (size_t i = 0; sum > 0.0 && i < LIMEN_SURVEY_SIZE; i++) {
        double mass = masses[i] / sum, chance = fmin(mass * MOST_FITTED, 1.0);
        squares += mass * mass;
        if ((carried += chance) < 1.0 || failures->count == MOST_FITTED)
            continue;
        carried -= 1.0;
        failures->u[failures->count] = survey->u + i * survey->mixture.dimension;
        failures->masses[failures->count++] = mass / chance;
    }
    return sum > 0.0 ? 1.0 / squares : 0.0;
}

static void drop_idlest(limen_mixture *mixture)
{
    limen_component *components = mixture->components, *idlest = components;
    for (size_t k = 1; k < mixture->count; k++)
        idlest = components[k].weight < idlest->weight ? &components[k] : idlest;
    if (mixture->count < 2 ||
        (idlest->weight * (double)mixture->count > IDLE && mixture->count < mixture->capacity))
        return;
    limen_component dropped = *idlest;
    *idlest = components[--mixture->count];
    components[mixture->count] = dropped;
}

static bool fit_density(limen_mixture *mixture, const limen_failures *failures, limen_error *error)
{
    double distance = fmin(-limen_normal_quantile(fmin(failures->pf, 0.5)), FARTHEST);
    mixture->wide_scale = sqrt(1.0 + distance * distance / (double)mixture->dimension);
    drop_idlest(mixture);
    if (mixture->count == 0)
        limen_mixture_add_central(mixture, failures);
    limen_mixture_balance(mixture, NULL);
    for (int gaps = 0;; gaps++) {
        if (!limen_mixture_fit(mixture, failures, error))
            return false;
        size_t gap = limen_mixture_find_gap(mixture, failures);
        if (gap == SIZE_MAX || gaps == GAPS_AT_ONCE || mixture->count == mixture->capacity)
            return true;
        limen_mixture_fill_gap(mixture, failures->u[gap]);
        limen_mixture_balance(mixture, NULL);
    }
}

bool limen_survey_refresh(limen_survey *survey, limen_error *error)
{
    const double *u[MOST_FITTED];
    double masses[MOST_FITTED];
    limen_failures failures = {.u = u, .masses = masses, .independent = 1.0};
    /* The last set, though judged by older surrogates, keeps the density moving for nothing. */
    if (survey->sums.samples > 0 && gather(survey, next_level(survey), &failures) > 0.0 &&
        !fit_density(&survey->mixture, &failures, error))
        return false;
    for (int step = 0, repairs = 0;; step++) {
        if (limen_cancelled(survey->context))
            return limen_fail_cancelled(error);
        draw_afresh(survey);
        double level = next_level(survey), effective = gather(survey, level, &failures);
        if (effective == 0.0 || step == MOST_LEVELS ||
            (isinf(level) ? effective >= AMPLE || ++repairs > 2
                          : failures.pf < limen_normal_cdf(-FARTHEST)))
            return true;
        if (!fit_density(&survey->mixture, &failures, error))
            return false;
    }
}

bool limen_survey_refine(limen_survey *survey, double cov, uint64_t most, limen_error *error)
{
    /* A fresh start, since the set in hand was kept for looking good. */
    draw_afresh(survey);
    while (survey->sums.samples < most && (survey->sums.samples < 4 * (uint64_t)LIMEN_SURVEY_SIZE ||
                                           limen_survey_read(survey).sampling_cov > cov)) {
        if (limen_cancelled(survey->context))
            return limen_fail_cancelled(error);
        limen_survey_draw(survey);
    }
    return true;
}

limen_reading limen_survey_read(const limen_survey *survey)
{
    const struct limen_survey_sums *sums = &survey->sums;
    double samples = (double)sums->samples;
    /* Where most fails, dividing by the weights' own sum keeps pf below 1. */
    double total = sums->bounds[1] > 0.5 * samples ? sums->all : samples;
    double variance = sums->squares / sums->failing / sums->failing - 1.0 / samples;
    return (limen_reading){sums->failing / total,
                           {sums->bounds[0] / total, sums->bounds[1] / total},
                           sums->lenient / total,
                           sums->lenient_bound / total,
                           sums->failing > 0.0 ? sqrt(fmax(variance, 0.0)) : 0.0,
                           sums->samples};
}

const double *limen_survey_likeliest(const limen_survey *survey, double score)
{
    size_t n = survey->mixture.dimension;
    const double *best = NULL;
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++) {
        const double *u = survey->u + i * n;
        if (survey->verdicts[i].score <= score &&
            (!best || limen_dot(u, u, n) < limen_dot(best, best, n)))
            best = u;
    }
    return best;
}

double limen_reading_cov(const limen_reading *reading)
{
    return reading->pf > 0.0 ? (reading->bounds[1] - reading->bounds[0]) /
                                   (2.0 * LIMEN_NORMAL_SPREAD * reading->pf)
                             : INFINITY;
}

limen_estimate limen_reading_estimate(const limen_reading *reading)
{
    limen_estimate estimate = limen_estimate_of_pf(reading->pf);
    double pf = reading->pf, sampling = LIMEN_NORMAL_SPREAD * reading->sampling_cov;
    if (pf == 0.0) {
        estimate.interval[0] = 0.0;
        estimate.interval[1] = fmax(reading->bounds[1], limen_normal_cdf(-FARTHEST));
        return estimate;
    }
    estimate.cov = hypot(limen_reading_cov(reading), reading->sampling_cov);
    estimate.interval[0] = reading->lenient_bound * exp(-sampling);
    estimate.interval[1] = fmin(reading->bounds[1] * exp(sampling), 1.0);
    return estimate;
}
