#include "model/journal/past.h"

#include "base/vector.h"

#include <float.h>
#include <lapacke.h>
#include <string.h>

/* In standard deviations: inputs that so short a move would make equal are the same. */
static const double SAME = 1e-7;

static const double LONGEST_STEP = 2.0, HORIZON = 40.0, RANK_LIMIT = 1e-10;

enum {
    MOST_STEPS = 40,
    MOST_ENTRIES = 20000,
    MOST_VALUES = 4000000
};

bool limen_past_init(limen_past *past, const limen_chain *chain, limen_error *error)
{
    size_t n = chain->joint.dimension, steps = chain->limit_states->step_count, width = 0;
    *past = (limen_past){.chain = chain};
    for (size_t s = 0; s < chain->stage_count; s++) {
        if (!limen_journal_resumes(chain->stages[s].model))
            return true;
        steps += chain->stages[s].inputs->step_count;
        width += chain->stages[s].model->width;
    }
    if (width == 0 || chain->joint.field_count > 0)
        return true;
    limen_arena *arena = &past->arena;
    past->point = limen_point_create(chain, arena);
    past->stages = LIMEN_NEW(arena, limen_entries, chain->stage_count);
    past->partners = LIMEN_NEW(arena, const limen_entry *, chain->stage_count);
    past->trace = LIMEN_NEW(arena, double, 2 * steps);
    past->by_slot = LIMEN_NEW(arena, double, chain->slot_count);
    past->rows = LIMEN_NEW(arena, double, width *n);
    past->misses = LIMEN_NEW(arena, double, width + n);
    past->pivots = LIMEN_NEW(arena, int32_t, n);
    past->claimed = LIMEN_NEW(arena, bool, MOST_ENTRIES);
    if (arena->exhausted)
        return limen_fail_memory(error);
    size_t most = MOST_VALUES / width < MOST_ENTRIES ? MOST_VALUES / width : MOST_ENTRIES;
    for (size_t s = 0; s < chain->stage_count; s++)
        if (!limen_journal_list(chain->stages[s].model, most, arena, &past->stages[s], error))
            return false;
    past->count = past->stages[0].count;
    return true;
}

void limen_past_free(limen_past *past)
{
    limen_arena_free(&past->arena);
}

/* An input's value at the point, and its gradient in u with the models' outputs held. */
static double linearise(const limen_past *past, size_t stage, size_t input, double *gradient)
{
    const limen_program *program = past->chain->stages[stage].inputs;
    limen_point_differentiate(past->chain, past->point, program, input, past->trace, past->by_slot,
                              gradient);
    limen_correlation_apply_transposed(&past->chain->joint.correlation, gradient);
    return past->trace[program->results[input]];
}

static double tolerance_of(double value, double slope)
{
    return SAME * slope + 8.0 * DBL_EPSILON * fabs(value);
}

/* The run that shares the most inputs with the point, and of those the nearest to `near` in order.
 */
static size_t likest(const limen_past *past, size_t stage, size_t near, size_t *shared)
{
    const limen_entries *runs = &past->stages[stage];
    size_t n = past->chain->joint.dimension, width = past->chain->stages[stage].model->width;
    size_t best = 0, best_gap = SIZE_MAX;
    /* Each row's first entry keeps its input's tolerance. */
    for (size_t k = 0; k < width; k++) {
        double *row = past->rows + k * n;
        past->misses[k] = linearise(past, stage, k, row);
        row[0] = tolerance_of(past->misses[k], limen_norm(row, n));
    }
    *shared = 0;
    for (size_t run = 0; run < runs->count; run++) {
        size_t same = 0, gap = run > near ? run - near : near - run;
        for (size_t k = 0; k < width; k++)
            same += fabs(runs->each[run].inputs[k] - past->misses[k]) <= past->rows[k * n];
        if (same > *shared || (same == *shared && gap < best_gap)) {
            *shared = same;
            best = run;
            best_gap = gap;
        }
    }
    return best;
}

bool limen_past_claim(limen_past *past, const double *u)
{
    size_t shared = 0;
    memcpy(past->point->u, u, past->chain->joint.dimension * sizeof *u);
    limen_point_place(past->chain, past->point);
    size_t run = likest(past, 0, 0, &shared);
    if (shared < past->chain->stages[0].model->width)
        return false;
    return past->claimed[run] = true;
}

/* One equation, in standard deviations, for each input of the first `stages` models that varies.
 * False if one that does not is wrong. */
static bool set_equations(const limen_past *past, size_t stages, size_t *count, bool *met)
{
    size_t n = past->chain->joint.dimension;
    *count = 0;
    *met = true;
    for (size_t s = 0; s < stages; s++) {
        for (size_t k = 0; k < past->chain->stages[s].model->width; k++) {
            double *row = past->rows + *count * n, value = linearise(past, s, k, row);
            double miss = past->partners[s]->inputs[k] - value, slope = limen_norm(row, n);
            bool same = fabs(miss) <= tolerance_of(value, slope);
            if (!isfinite(miss) || !isfinite(slope) || (slope == 0.0 && !same))
                return false;
            *met = *met && same;
            if (slope > 0.0) {
                limen_scale(row, 1.0 / slope, row, n);
                past->misses[(*count)++] = miss / slope;
            }
        }
    }
    return true;
}

/* Gauss and Newton's method, by steps of least length, so that what no input fixes stays put. */
static bool solve(const limen_past *past, size_t stages)
{
    size_t n = past->chain->joint.dimension, count = 0;
    double *u = past->point->u, length = INFINITY;
    for (int step = 0; step < MOST_STEPS && limen_norm(u, n) < HORIZON; step++) {
        bool met = false;
        lapack_int rank = 0;
        limen_point_place(past->chain, past->point);
        if (!set_equations(past, stages, &count, &met))
            return false;
        if (met || length < 0.01 * SAME)
            return met;
        memset(past->pivots, 0, n * sizeof *past->pivots);
        if (LAPACKE_dgelsy(LAPACK_ROW_MAJOR, (lapack_int)count, (lapack_int)n, 1, past->rows,
                           (lapack_int)n, past->misses, 1, past->pivots, RANK_LIMIT, &rank) != 0)
            return false;
        length = limen_norm(past->misses, n);
        limen_add_scaled(u, u, fmin(LONGEST_STEP / length, 1.0), past->misses, n);
    }
    return false;
}

bool limen_past_place(limen_past *past, size_t run, limen_policy *policy)
{
    const limen_chain *chain = past->chain;
    limen_point *point = past->point;
    *policy = LIMEN_POLICY_NONE;
    for (size_t s = 0, shared = 0; s < chain->stage_count; s++) {
        const limen_stage *stage = &chain->stages[s];
        if (past->stages[s].count == 0)
            return false;
        const limen_entry *entry = past->partners[s] =
            &past->stages[s].each[s == 0 ? run : likest(past, s, run, &shared)];
        if ((entry->failure && s + 1 < chain->stage_count) || !solve(past, s + 1))
            return false;
        for (size_t k = 0; k < stage->model->output_count; k++)
            point->slots[stage->first_slot + k] = entry->failure ? NAN : entry->values[k];
        *policy = entry->failure ? stage->model->on_error : *policy;
    }
    limen_program_trace(chain->limit_states, point->slots, past->trace);
    for (size_t m = 0; m < chain->limit_state_count; m++) {
        point->g[m] = past->trace[chain->limit_states->results[m]];
        if (isnan(point->g[m]) && *policy == LIMEN_POLICY_NONE)
            *policy = chain->on_error;
    }
    return *policy != LIMEN_POLICY_ABORT;
}
