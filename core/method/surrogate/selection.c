/* Stepwise uncertainty reduction (Bect et al. 2012), simplified. Points are drawn where the
 * system's sign is likeliest to be wrong, and a run goes to the one that would take most from the
 * stds of them all. That needs no value, so a batch is chosen by going on as if it had been run. */
#include "method/surrogate/selection.h"

#include "base/vector.h"
#include "method/sampling/goal.h"

#include <stdlib.h>
#include <string.h>

/* Doubt is taken to reach this much further than the surrogates say, so that a region which they
 * only just dismiss is still visited. */
static const double WARINESS = 1.3;

enum {
    TARGETS = 192
};

typedef struct {
    double *covariance; /* NULL if the surrogate decides at no target */
    double noise;
} outlook;

typedef struct {
    size_t count, surrogates;
    size_t indices[TARGETS], deciders[TARGETS];
    double worth[TARGETS]; /* each one's mass, over its std before the batch */
    outlook *outlooks;
} targets;

static double doubt_at(const limen_survey *survey, size_t index)
{
    double score = fabs(survey->verdicts[index].score) / WARINESS;
    return score < 8.0 ? survey->weights[index] * limen_normal_cdf(-score) : 0.0;
}

static size_t draw_doubtful(const limen_survey *survey, size_t most, size_t *indices,
                            double *masses)
{
    double doubts[LIMEN_SURVEY_SIZE], sum = 0.0, carried = 0.5;
    size_t count = 0;
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++)
        sum += doubts[i] = doubt_at(survey, i);
    for (size_t i = 0; sum > 0.0 && i < LIMEN_SURVEY_SIZE && count < most; i++) {
        double whole = floor(carried += doubts[i] / sum * (double)most);
        if (whole == 0.0)
            continue;
        carried -= whole;
        masses[count] = whole;
        indices[count++] = i;
    }
    return count;
}

size_t limen_select_doubtful(const limen_survey *survey, size_t most, size_t *indices)
{
    double masses[LIMEN_PATCH];
    return draw_doubtful(survey, most, indices, masses);
}

typedef struct {
    double margin;
    size_t index;
} depth;

static int shallower(const void *a, const void *b)
{
    const depth *one = a, *other = b;
    return one->margin != other->margin ? (one->margin < other->margin ? 1 : -1)
                                        : (one->index > other->index) - (one->index < other->index);
}

size_t limen_select_witnesses(const limen_survey *survey, const limen_runs *runs, double *u)
{
    static const double shares[LIMEN_WITNESSES] = {0.35, 0.65, 0.85, 0.96};
    depth depths[LIMEN_SURVEY_SIZE];
    size_t n = survey->mixture.dimension, failing = 0, count = 0;
    double total = 0.0, passed = 0.0;
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++) {
        if (survey->verdicts[i].score > -LIMEN_NORMAL_SPREAD)
            continue;
        depths[failing++] = (depth){survey->verdicts[i].margin, i};
        total += survey->weights[i];
    }
    qsort(depths, failing, sizeof *depths, shallower);
    for (size_t k = 0; k < failing && count < LIMEN_WITNESSES; k++) {
        const double *point = survey->u + depths[k].index * n;
        passed += survey->weights[depths[k].index];
        if (passed >= shares[count] * total && limen_runs_lack(runs, point))
            memcpy(u + count++ * n, point, n * sizeof *u);
    }
    return count;
}

static double variance_at(const outlook *view, size_t target)
{
    return fmax(view->covariance[target * LIMEN_PATCH + target], 0.0);
}

static double gain_of(const targets *aim, size_t candidate)
{
    double gain = 0.0;
    for (size_t j = 0; j < aim->count; j++) {
        const outlook *view = &aim->outlooks[aim->deciders[j]];
        double shared = view->covariance[candidate * LIMEN_PATCH + j],
               before = variance_at(view, j);
        double after = before - shared * shared / (variance_at(view, candidate) + view->noise);
        gain += aim->worth[j] * (sqrt(before) - sqrt(fmax(after, 0.0)));
    }
    return gain;
}

static void suppose_run(const targets *aim, size_t chosen)
{
    double shared[TARGETS];
    for (const outlook *view = aim->outlooks; view < aim->outlooks + aim->surrogates; view++) {
        if (!view->covariance)
            continue;
        double total = variance_at(view, chosen) + view->noise;
        memcpy(shared, view->covariance + chosen * LIMEN_PATCH, aim->count * sizeof *shared);
        for (size_t i = 0; i < aim->count; i++) {
            double *column = view->covariance + i * LIMEN_PATCH;
            limen_add_scaled(column, column, -shared[i] / total, shared, aim->count);
        }
    }
}

static bool look_ahead(targets *aim, const limen_survey *survey,
                       const limen_regression *regressions, limen_arena *arena)
{
    const limen_stand_in *stand_in = survey->stand_in;
    size_t n = survey->mixture.dimension, modes = stand_in->chain->limit_state_count;
    aim->surrogates = modes + stand_in->gaps.count;
    aim->outlooks = LIMEN_NEW(arena, outlook, aim->surrogates);
    for (size_t j = 0; j < aim->count; j++)
        limen_patch_fill(stand_in->patch + j, survey->u + aim->indices[j] * n, 1, n);
    for (size_t j = 0; aim->outlooks && j < aim->count; j++) {
        size_t decider = aim->deciders[j] = survey->verdicts[aim->indices[j]].decider;
        const limen_process *process = decider < modes
                                           ? &regressions[decider].process
                                           : &stand_in->gaps.each[decider - modes].process;
        outlook *view = &aim->outlooks[decider];
        if (!view->covariance) {
            if ((view->covariance = LIMEN_NEW(arena, double, aim->count *LIMEN_PATCH)) == NULL)
                return false;
            limen_process_covary(process, stand_in->patch, aim->count, view->covariance);
            /* The latest run's rounding is the best guess at the next one's. */
            view->noise =
                process->prior.nugget +
                (decider < modes && process->count > 0 ? process->noise[process->count - 1] : 0.0);
        }
        aim->worth[j] /= sqrt(variance_at(view, j) + 0.01 * view->noise);
    }
    return !arena->exhausted;
}

bool limen_select_runs(const limen_survey *survey, const limen_regression *regressions,
                       const limen_runs *runs, double *u, size_t *count, limen_error *error)
{
    size_t n = survey->mixture.dimension, wanted = *count;
    limen_arena arena = {0};
    targets aim = {0};
    bool open[TARGETS] = {0};
    aim.count = draw_doubtful(survey, TARGETS, aim.indices, aim.worth);
    bool ok = look_ahead(&aim, survey, regressions, &arena) || limen_fail_memory(error);
    for (size_t j = 0; j < aim.count; j++)
        open[j] = limen_runs_lack(runs, survey->u + aim.indices[j] * n);
    for (*count = 0; ok && *count < wanted; ++*count) {
        size_t best = SIZE_MAX;
        double most = -1.0;
        for (size_t j = 0; j < aim.count; j++) {
            double gain = open[j] ? gain_of(&aim, j) : -1.0;
            best = gain > most ? j : best;
            most = fmax(gain, most);
        }
        if (best == SIZE_MAX)
            break;
        memcpy(u + *count * n, survey->u + aim.indices[best] * n, n * sizeof *u);
        open[best] = false;
        suppose_run(&aim, best);
    }
    limen_arena_free(&arena);
    return ok;
}
