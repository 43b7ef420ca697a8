#include "soil_fe/ranges.h"

#include <math.h>
#include <stdio.h>

const soil_range SOIL_ANY = {-INFINITY, INFINITY, true, true},
                 SOIL_POSITIVE = {0.0, INFINITY, true, true},
                 SOIL_NOT_NEGATIVE = {0.0, INFINITY, false, true},
                 SOIL_ANGLES = {0.0, 60.0, false, false}, SOIL_RATIOS = {0.0, 0.4999, false, false};

struct soil_guard {
    const char *key, *name;
    quantity first;
    size_t length;
    soil_range range;
    struct soil_guard *next;
};

typedef struct {
    char text[64];
} wording;

static bool holds(soil_range range, double value)
{
    return (range.open_low ? value > range.low : value >= range.low) &&
           (range.open_high ? value < range.high : value <= range.high);
}

static wording describe(soil_range range)
{
    wording words = {"finite"};
    const char *lower = range.open_low ? "above" : "at least";
    if (isfinite(range.high))
        snprintf(words.text, sizeof words.text, "%s %g and %s %g", lower, range.low,
                 range.open_high ? "below" : "at most", range.high);
    else if (isfinite(range.low))
        snprintf(words.text, sizeof words.text, "%s %g", lower, range.low);
    return words;
}

bool soil_read_number(const soil_problem *problem, const cJSON *item, soil_range range,
                      double *value)
{
    return config_number(&problem->config, item, value) &&
           (!item || holds(range, *value) ||
            config_fail(&problem->config, item, "this must be %s, not %g", describe(range).text,
                        *value));
}

bool soil_guard_inputs(soil_problem *problem, const char *key, const char *name, quantity first,
                       size_t length, soil_range range)
{
    struct soil_guard *guard = CONFIG_NEW(&problem->config, struct soil_guard, 1);
    if (!guard)
        return false;
    *guard = (struct soil_guard){key, name, first, length, range, problem->guards};
    problem->guards = guard;
    return true;
}

bool soil_read_quantity(soil_problem *problem, const cJSON *item, const char *unit,
                        soil_range range, quantity *value)
{
    if (!item)
        return true;
    if (!config_quantity(&problem->config, item, unit, value))
        return false;
    return value->input
               ? soil_guard_inputs(problem, item->string, item->valuestring, *value, 1, range)
               : soil_read_number(problem, item, range, &value->value);
}

bool soil_inputs_are_valid(const soil_problem *problem, const double *inputs, char *message)
{
    for (const struct soil_guard *guard = problem->guards; guard; guard = guard->next) {
        for (size_t i = 0; i < guard->length; i++) {
            double value = quantity_at(guard->first, inputs + i);
            if (holds(guard->range, value))
                continue;
            snprintf(message, SOIL_MESSAGE_SIZE,
                     "%s%.80s is %g, but as \"%s\" it must be %s; truncate it, or give it a "
                     "distribution that stays there",
                     guard->length > 1 ? "a cell of " : "", guard->name, value, guard->key,
                     describe(guard->range).text);
            return false;
        }
    }
    return true;
}
