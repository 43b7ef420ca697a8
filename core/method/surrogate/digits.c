#include "method/surrogate/digits.h"

#include "base/number.h"
#include "model/resolution.h"

#include <stdlib.h>
#include <string.h>

/* Of g's mean size: rounding that is finer does not bring it to exactly zero by chance. */
static const double FINE = 1e-4;

enum {
    FEWEST_ON_PLATEAU = 3
};

/* An output is printed to so many digits or to so many decimals; which, the coarser tells. */
typedef struct {
    int digits;
    double finest;
} print_format;

static print_format format_of(const limen_runs *runs, size_t slot, int stated, double *values)
{
    print_format format = {stated, 0.0};
    size_t count = 0;
    for (size_t i = 0; !stated && i < runs->count; i++) {
        double value = runs->slots[i * runs->points.chain->slot_count + slot];
        if (!isfinite(value) || value == 0.0)
            continue;
        int digits = limen_number_digits(value);
        format.digits = digits > format.digits ? digits : format.digits;
        values[count++] = value;
    }
    if (count > 0 && format.digits < 16)
        format.finest = limen_resolution_detect(values, count);
    return format;
}

bool limen_runs_rounding(const limen_runs *runs, size_t mode, double *variances, limen_error *error)
{
    const limen_chain *chain = runs->points.chain;
    const limen_program *program = chain->limit_states;
    limen_arena arena = {0};
    print_format *formats = LIMEN_NEW(&arena, print_format, chain->slot_count);
    bool *read = LIMEN_NEW(&arena, bool, chain->slot_count);
    double *trace = LIMEN_NEW(&arena, double, 2 * program->step_count);
    double *by_slot = LIMEN_NEW(&arena, double, chain->slot_count);
    bool ok = !arena.exhausted || limen_fail_memory(error);
    if (ok)
        limen_program_mark_slots(program, read);
    for (size_t s = 0; ok && s < chain->stage_count; s++) {
        const limen_stage *stage = &chain->stages[s];
        for (size_t k = stage->first_slot; k < stage->first_slot + stage->model->output_count; k++)
            if (read[k])
                formats[k] = format_of(runs, k, stage->model->digits, variances);
    }
    for (size_t i = 0; ok && i < runs->count; i++) {
        const double *slots = runs->slots + i * chain->slot_count;
        memset(by_slot, 0, chain->slot_count * sizeof *by_slot);
        limen_program_trace(program, slots, trace);
        limen_program_differentiate(program, trace, mode, trace + program->step_count, by_slot);
        variances[i] = 0.0;
        for (size_t k = 0; k < chain->slot_count; k++) {
            double step =
                by_slot[k] * fmax(limen_resolution_of_digits(fabs(slots[k]), formats[k].digits),
                                  formats[k].finest);
            variances[i] +=
                formats[k].digits > 0 && isfinite(step * step) ? step * step / 12.0 : 0.0;
        }
    }
    limen_arena_free(&arena);
    return ok;
}

bool limen_runs_void_plateau(limen_runs *runs, size_t mode, limen_error *error)
{
    size_t modes = runs->points.chain->limit_state_count, zeros = 0;
    double *g = runs->points.g + mode, size = 0.0;
    double *variances = calloc(runs->count, sizeof *variances);
    bool ok =
        variances ? limen_runs_rounding(runs, mode, variances, error) : limen_fail_memory(error);
    for (size_t i = 0; i < runs->count; i++)
        size += isfinite(g[i * modes]) ? fabs(g[i * modes]) / (double)runs->count : 0.0;
    for (size_t i = 0; ok && i < runs->count; i++)
        zeros += (g[i * modes] == 0.0 && sqrt(variances[i]) < FINE * size) ||
                 (g[i * modes] == -INFINITY && runs->points.policies[i] == LIMEN_POLICY_NONE);
    for (size_t i = 0; zeros >= FEWEST_ON_PLATEAU && i < runs->count; i++)
        g[i * modes] = g[i * modes] == 0.0 ? -INFINITY : g[i * modes];
    free(variances);
    return ok;
}
