/* Reading an adapter's config, in which any number may be the name of an input, and gathering the
 * ports that follow from it. A function that returns false or NULL has told the host why, with the
 * path of the item at fault. Those that read an item accept NULL, and then leave the value as it
 * is.
 */
#ifndef ADAPTERS_COMMON_CONFIG_H
#define ADAPTERS_COMMON_CONFIG_H

#include <limen/plugin.h>

#include <cJSON.h>
#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A number that is given, or an input, perhaps negated. Zeroed, it is the number 0. */
typedef struct quantity {
    double value; /* or the sign of the input */
    size_t input; /* one more than its place among a point's values; 0 for a number */
} quantity;

static inline quantity quantity_of(double value)
{
    return (quantity){value, 0};
}

static inline double quantity_at(quantity self, const double *inputs)
{
    return self.input ? self.value * inputs[self.input - 1] : self.value;
}

typedef struct config {
    const limen_host *host;
    cJSON *root;
    limen_ports ports;
    size_t width; /* values in a point */
    limen_input *inputs;
    limen_output *outputs;
    struct config_block *blocks;
} config;

/* Close it whether or not this works. The tree, the ports and all memory last until then. */
bool config_open(config *self, const char *text, const limen_host *host);
void config_close(config *self);

/* Always false. `item` may be NULL. */
bool config_fail(const config *self, const cJSON *item, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Zeroed. */
void *config_allocate(config *self, size_t count, size_t size);
#define CONFIG_NEW(self, type, count) ((type *)config_allocate(self, count, sizeof(type)))

const char *config_format(config *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Where an item stands, as ties.T1.area. */
const char *config_describe(config *self, const cJSON *item);

/* By exact name; NULL, with no complaint, if there is none. */
const cJSON *config_member(const cJSON *object, const char *key);

/* That it is an object whose keys are among `keys` and include the first `required` of them. The
 * list ends in NULL. */
bool config_keys(const config *self, const cJSON *object, const char *const *keys, size_t required);

/* A list of from `least` to `most` entries. `example` shows one. */
bool config_list(const config *self, const cJSON *item, size_t least, size_t most,
                 const char *example);

bool config_flag(const config *self, const cJSON *item, bool *value);

/* One of `words`, which end in NULL, in any letter case. Gives its index. */
bool config_word(const config *self, const cJSON *item, const char *const *words, size_t *index);

/* These two cannot be inputs. */
bool config_number(const config *self, const cJSON *item, double *value);
bool config_count(const config *self, const cJSON *item, size_t least, size_t most, size_t *value);

/* A number, perhaps in quotes, "NAME" or "-NAME". The unit, which may be NULL, must last. */
bool config_quantity(config *self, const cJSON *item, const char *unit, quantity *value);

/* The same; if it is a number, it must be above 0. */
bool config_positive(config *self, const cJSON *item, const char *unit, quantity *value);

/* Declares the input that a text names, as a grid of cells, and gives the place of the first. */
bool config_field(config *self, const cJSON *item, const char *unit, size_t axes,
                  const size_t *cells, const double *extent, size_t *place);

/* Its place is ports.n_outputs before the call. The texts must last. */
bool config_output(config *self, const char *name, const char *unit, const char *meaning,
                   int32_t role, int32_t mode);

/* As an input or an output needs: letters, digits and _, not starting with a digit. */
bool config_is_name(const char *text);

#endif
