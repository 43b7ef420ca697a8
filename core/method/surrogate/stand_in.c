#include "method/surrogate/stand_in.h"

bool limen_stand_in_init(limen_stand_in *stand_in, const limen_chain *chain, limen_arena *arena)
{
    size_t modes = chain->limit_state_count, values = (modes + LIMEN_MOST_GAPS) * LIMEN_PATCH;
    *stand_in =
        (limen_stand_in){.chain = chain,
                         .gaps.chart = limen_chart_create(&chain->joint, arena),
                         .modes = LIMEN_NEW(arena, const limen_predictor *, modes),
                         .patch = LIMEN_NEW(arena, double, chain->joint.dimension *LIMEN_PATCH),
                         .means = LIMEN_NEW(arena, double, values),
                         .scores = LIMEN_NEW(arena, double, values),
                         .row = LIMEN_NEW(arena, double, modes)};
    return !arena->exhausted;
}

/* `values` are one point's means or scores, a patch apart. */
static double through_gaps(const limen_stand_in *self, const double *values, size_t mode,
                           bool lenient)
{
    double value = values[mode * LIMEN_PATCH];
    for (size_t k = 0; k < self->gaps.count; k++) {
        double inside = self->gaps.each[k].g[mode];
        double edge = values[(self->chain->limit_state_count + k) * LIMEN_PATCH];
        if (!isfinite(inside))
            value =
                inside > 0.0 || (lenient && isnan(inside)) ? fmax(value, -edge) : fmin(value, edge);
    }
    return value;
}

static double combine(const limen_stand_in *self, size_t subject, const double *values,
                      bool lenient)
{
    if (subject != LIMEN_WHOLE_SYSTEM)
        return through_gaps(self, values, subject, lenient);
    for (size_t m = 0; m < self->chain->limit_state_count; m++)
        self->row[m] = through_gaps(self, values, m, lenient);
    return limen_system_margin(&self->chain->system, self->row, 1, NULL, 0.0);
}

void limen_stand_in_judge(limen_stand_in *stand_in, size_t subject, const double *u,
                          const double *luck, size_t count, limen_verdict *verdicts)
{
    size_t modes = stand_in->chain->limit_state_count, all = modes + stand_in->gaps.count;
    limen_patch_fill(stand_in->patch, u, count, stand_in->chain->joint.dimension);
    for (size_t p = 0; p < all; p++) {
        if (p < modes && subject != LIMEN_WHOLE_SYSTEM && subject != p)
            continue;
        const limen_predictor *predictor =
            p < modes ? stand_in->modes[p] : &stand_in->gaps.each[p - modes].process.predictor;
        double *mean = stand_in->means + p * LIMEN_PATCH,
               *score = stand_in->scores + p * LIMEN_PATCH;
        predictor->predict(predictor, stand_in->patch, count, mean, score);
        for (size_t i = 0; i < count; i++)
            score[i] = (mean[i] + (luck ? luck[i] * predictor->scatter : 0.0)) / score[i];
    }
    for (size_t i = 0; i < count; i++) {
        const double *scores = stand_in->scores + i;
        limen_verdict *verdict = &verdicts[i];
        verdict->score = combine(stand_in, subject, scores, false);
        verdict->lenient =
            stand_in->gaps.count > 0 ? combine(stand_in, subject, scores, true) : verdict->score;
        verdict->margin = combine(stand_in, subject, stand_in->means + i, false);
        verdict->decider = 0;
        while (verdict->decider + 1 < all &&
               fabs(scores[verdict->decider * LIMEN_PATCH]) != fabs(verdict->score))
            verdict->decider++;
    }
}

bool limen_stand_in_mode_fails(const limen_stand_in *stand_in, size_t mode, size_t index)
{
    return through_gaps(stand_in, stand_in->scores + index, mode, false) <= 0.0;
}
