/* What the shipped checks share: ranges, warnings, and the loop over a batch. */
#ifndef LIMEN_PLUGINS_CHECK_H
#define LIMEN_PLUGINS_CHECK_H

#include <limen/plugin.h>

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Keeps the usual path free of jumps. */
#define RARELY(condition) __builtin_expect(condition, 0)

/* The first member of any larger instance. */
typedef struct {
    const limen_host *host;
} check_instance;

/* The passage of one batch. */
typedef struct {
    const check_instance *instance;
    const char *last_warning;
    double last_argument, last_value;
} check_pass;

/* Fills in the outputs of one point and returns NULL, or returns why it cannot. */
typedef const char *(*check_function)(check_pass *pass, const double *x, double *y);

static inline uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* For positive bounds. Positive doubles are ordered as their bits are, and all others lie above, so
 * one comparison of integers does for two of doubles, which cost as much as a check's formula. */
static inline bool within(double value, double lowest, double highest)
{
    return !RARELY(bits_of(value) - bits_of(lowest) > bits_of(highest) - bits_of(lowest));
}

static inline bool positive_up_to(double value, double highest)
{
    return within(value, DBL_MIN, highest);
}

static inline bool up_to(double value, double highest)
{
    return positive_up_to(value, highest) || value == 0.0;
}

/* Wide enough for a calibration to search in. */
static inline bool is_partial_factor(double value)
{
    return within(value, 0.5, 5.0);
}

/* The host drops repeats too, but under a lock. */
static inline void check_warn(check_pass *pass, const char *message)
{
    if (message != pass->last_warning)
        pass->instance->host->log(pass->instance->host, LIMEN_LOG_WARNING, message);
    pass->last_warning = message;
}

/* For a check's one costly function of an input that is seldom random. */
static inline double check_remember(check_pass *pass, double (*function)(double), double argument)
{
    if (RARELY(argument != pass->last_argument)) {
        pass->last_argument = argument;
        pass->last_value = function(argument);
    }
    return pass->last_value;
}

/* A load entered with the other sign would look perfectly safe. */
static inline double check_margin(check_pass *pass, double resistance, double load)
{
    if (RARELY(load < 0.0))
        check_warn(pass, "the load is negative at some points, which count as safe; give loads as "
                         "positive, and check a reversal on its own");
    return resistance - load;
}

static inline int32_t check_batch(const void *instance, limen_batch *batch, check_function check)
{
    check_pass pass = {.instance = instance, .last_argument = NAN};
    const size_t points = batch->n_points, inputs = batch->n_inputs, outputs = batch->n_outputs;
    const double *x = batch->inputs;
    double *y = batch->outputs;
    for (size_t point = 0; point < points; point++, x += inputs, y += outputs) {
        const char *fault = check(&pass, x, y);
        if (RARELY(fault != NULL))
            batch->fail(batch, point, fault);
    }
    return 0;
}

/* For a check that has no configuration, and needs an instance only to warn. Destroy it by free. */
static inline int32_t check_create(const char *config, const limen_host *host, void **instance)
{
    bool configured = strcmp(config, "{}") != 0;
    check_instance *self = configured ? NULL : malloc(sizeof *self);
    if (!self) {
        host->log(host, LIMEN_LOG_ERROR,
                  configured ? "it takes no config; remove that key" : "out of memory");
        return 1;
    }
    self->host = host;
    *instance = self;
    return 0;
}

/* The entry point of such a check, whose file has `inputs`, `outputs` and `evaluate`. */
#define CHECK_ENTRY(check_name, check_summary)                                                     \
    const limen_plugin *limen_plugin_entry(uint32_t host_abi)                                      \
    {                                                                                              \
        static const limen_ports ports = LIMEN_PORTS(inputs, outputs);                             \
        static const limen_plugin plugin = {.size = sizeof(limen_plugin),                          \
                                            .abi = LIMEN_PLUGIN_ABI,                               \
                                            .threading = LIMEN_THREADING_REENTRANT,                \
                                            .name = (check_name),                                  \
                                            .summary = (check_summary),                            \
                                            .ports = &ports,                                       \
                                            .evaluate = evaluate,                                  \
                                            .create = check_create,                                \
                                            .destroy = free};                                      \
        return host_abi >= LIMEN_PLUGIN_ABI ? &plugin : NULL;                                      \
    }

#endif
