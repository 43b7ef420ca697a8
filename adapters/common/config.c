#include "common/config.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MESSAGE_SIZE = 1024,
    DEEPEST = 16
};

struct config_block {
    struct config_block *next;
    max_align_t data[];
};

typedef struct {
    char text[MESSAGE_SIZE];
    size_t length;
} message;

static void add_with(message *to, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void add_with(message *to, const char *format, va_list arguments)
{
    (void)vsnprintf(to->text + to->length, sizeof to->text - to->length, format, arguments);
    to->length = strlen(to->text);
}

static void add(message *to, const char *format, ...) __attribute__((format(printf, 2, 3)));

static void add(message *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_with(to, format, arguments);
    va_end(arguments);
}

/* Items do not know their parents, so the way to one is searched for. */
static void add_path(message *to, const cJSON *root, const cJSON *item)
{
    const cJSON *way[DEEPEST] = {root ? root->child : NULL};
    size_t depth = 0, places[DEEPEST] = {0};
    while (way[depth] != item && (way[depth] || depth > 0)) {
        if (way[depth] && way[depth]->child && depth + 1 < DEEPEST) {
            way[depth + 1] = way[depth]->child;
            places[++depth] = 0;
            continue;
        }
        depth -= !way[depth];
        way[depth] = way[depth] ? way[depth]->next : NULL;
        places[depth]++;
    }
    for (size_t d = 0; way[depth] && d <= depth; d++) {
        if (way[d]->string)
            add(to, "%s%.80s", d ? "." : "", way[d]->string);
        else
            add(to, "[%zu]", places[d]);
    }
}

bool config_fail(const config *self, const cJSON *item, const char *format, ...)
{
    message complaint = {0};
    if (item)
        add_path(&complaint, self->root, item);
    add(&complaint, "%s", complaint.length ? ": " : "");
    va_list arguments;
    va_start(arguments, format);
    add_with(&complaint, format, arguments);
    va_end(arguments);
    self->host->log(self->host, LIMEN_LOG_ERROR, complaint.text);
    return false;
}

bool config_open(config *self, const char *text, const limen_host *host)
{
    *self = (config){.host = host, .ports.size = sizeof(limen_ports)};
    self->root = cJSON_ParseWithOpts(text, NULL, true);
    return cJSON_IsObject(self->root) || config_fail(self, NULL, "it must be a JSON object");
}

void config_close(config *self)
{
    for (struct config_block *block; (block = self->blocks) != NULL; free(block))
        self->blocks = block->next;
    cJSON_Delete(self->root);
    self->root = NULL;
}

void *config_allocate(config *self, size_t count, size_t size)
{
    struct config_block *block = size == 0 || count <= (SIZE_MAX - sizeof *block) / size
                                     ? calloc(1, sizeof *block + count * size)
                                     : NULL;
    if (!block)
        return (void)config_fail(self, NULL, "memory ran out"), NULL;
    block->next = self->blocks;
    self->blocks = block;
    return block->data;
}

const char *config_format(config *self, const char *format, ...)
{
    message made = {0};
    va_list arguments;
    va_start(arguments, format);
    add_with(&made, format, arguments);
    va_end(arguments);
    char *copy = CONFIG_NEW(self, char, made.length + 1);
    return copy ? memcpy(copy, made.text, made.length) : NULL;
}

const char *config_describe(config *self, const cJSON *item)
{
    message path = {0};
    add_path(&path, self->root, item);
    return config_format(self, "%s", path.text);
}

const cJSON *config_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

static bool refuse_with_choices(const config *self, const cJSON *item, const char *lead,
                                const char *const *words)
{
    message choices = {0};
    for (const char *const *word = words; *word; word++)
        add(&choices, "%s\"%s\"", word == words ? "" : word[1] ? ", " : " or ", *word);
    return config_fail(self, item, "%s %s", lead, choices.text);
}

bool config_keys(const config *self, const cJSON *object, const char *const *keys, size_t required)
{
    if (!object)
        return true;
    if (!cJSON_IsObject(object))
        return refuse_with_choices(self, object, "this must be an object, with keys such as", keys);
    for (const cJSON *member = object->child; member; member = member->next) {
        const char *const *key = keys;
        while (*key && strcmp(*key, member->string) != 0)
            key++;
        if (!*key)
            return refuse_with_choices(self, member, "unknown key; use", keys);
        if (config_member(object, *key) != member)
            return config_fail(self, member, "this key is given twice");
    }
    for (size_t k = 0; k < required; k++)
        if (!config_member(object, keys[k]))
            return config_fail(self, object, "\"%s\" is missing", keys[k]);
    return true;
}

bool config_list(const config *self, const cJSON *item, size_t least, size_t most,
                 const char *example)
{
    size_t count = (size_t)cJSON_GetArraySize(item);
    if (!item || (cJSON_IsArray(item) && count >= least && count <= most))
        return true;
    return least == most
               ? config_fail(self, item, "this must be a list of %zu, such as %s", least, example)
               : config_fail(self, item, "this must be a list of %zu to %zu, such as %s", least,
                             most, example);
}

bool config_flag(const config *self, const cJSON *item, bool *value)
{
    if (cJSON_IsBool(item))
        *value = cJSON_IsTrue(item);
    return !item || cJSON_IsBool(item) || config_fail(self, item, "this must be true or false");
}

bool config_word(const config *self, const cJSON *item, const char *const *words, size_t *index)
{
    for (size_t i = 0; cJSON_IsString(item) && words[i]; i++) {
        if (strcasecmp(item->valuestring, words[i]) == 0) {
            *index = i;
            return true;
        }
    }
    return !item || refuse_with_choices(self, item, "this must be", words);
}

bool config_number(const config *self, const cJSON *item, double *value)
{
    if (!item)
        return true;
    if (!cJSON_IsNumber(item) || !isfinite(item->valuedouble))
        return config_fail(self, item, "this must be a number; here it cannot be an input");
    *value = item->valuedouble;
    return true;
}

bool config_count(const config *self, const cJSON *item, size_t least, size_t most, size_t *value)
{
    if (!item)
        return true;
    double number = cJSON_GetNumberValue(item);
    if (!(number >= (double)least && number <= (double)most && number == floor(number)))
        return config_fail(self, item, "this must be a whole number from %zu to %zu", least, most);
    *value = (size_t)number;
    return true;
}

bool config_is_name(const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        if (!(*c >= 0x80 || *c == '_' || ((*c | 0x20) >= 'a' && (*c | 0x20) <= 'z') ||
              (*c >= '0' && *c <= '9' && (const char *)c != text)))
            return false;
    return *text != '\0';
}

/* A list whose length is 0 or a power of two is full, and moves to twice the room. */
static void *grown(config *self, void *list, size_t count, size_t size)
{
    if (count & (count - 1))
        return list;
    void *larger = config_allocate(self, count ? 2 * count : 1, size);
    return larger && count ? memcpy(larger, list, count * size) : larger;
}

static bool same_layout(const limen_input *a, const limen_input *b)
{
    for (size_t axis = 0; axis < COUNT_OF(a->cells); axis++)
        if (a->cells[axis] != b->cells[axis] || a->extent[axis] != b->extent[axis])
            return false;
    return a->length == b->length;
}

static bool declare_input(config *self, const cJSON *item, limen_input input, size_t *place)
{
    if (!config_is_name(input.name))
        return config_fail(self, item,
                           "\"%.80s\" is neither a number nor the name of an input; give a formula "
                           "a name under the study's \"define\", and write that here",
                           item->valuestring);
    *place = 0;
    for (size_t i = 0; i < self->ports.n_inputs; *place += self->inputs[i++].length)
        if (strcmp(self->inputs[i].name, input.name) == 0)
            return same_layout(&self->inputs[i], &input) ||
                   config_fail(self, item, "%s has other cells or another size elsewhere",
                               input.name);
    input.meaning = config_describe(self, item);
    limen_input *inputs = grown(self, self->inputs, self->ports.n_inputs, sizeof *inputs);
    if (!inputs || !input.meaning)
        return false;
    self->ports.inputs = self->inputs = inputs;
    inputs[self->ports.n_inputs++] = input;
    self->width += input.length;
    return true;
}

bool config_field(config *self, const cJSON *item, const char *unit, size_t axes,
                  const size_t *cells, const double *extent, size_t *place)
{
    if (!cJSON_IsString(item))
        return config_fail(self, item, "this must be the name of an input");
    limen_input input = LIMEN_INPUT(item->valuestring, unit, NULL);
    for (size_t axis = 0; axis < axes; axis++) {
        input.length *= input.cells[axis] = cells[axis];
        input.extent[axis] = extent[axis];
    }
    return declare_input(self, item, input, place);
}

bool config_quantity(config *self, const cJSON *item, const char *unit, quantity *value)
{
    if (!item)
        return true;
    if (cJSON_IsNumber(item) && isfinite(item->valuedouble)) {
        *value = quantity_of(item->valuedouble);
        return true;
    }
    if (!cJSON_IsString(item))
        return config_fail(self, item, "this must be a number, or the name of an input");
    cJSON *number = cJSON_ParseWithOpts(item->valuestring, NULL, true);
    *value = quantity_of(cJSON_GetNumberValue(number));
    cJSON_Delete(number);
    if (isfinite(value->value))
        return true;
    bool negated = item->valuestring[0] == '-';
    size_t place = 0;
    if (!declare_input(self, item,
                       (limen_input)LIMEN_INPUT(item->valuestring + negated, unit, NULL), &place))
        return false;
    *value = (quantity){negated ? -1.0 : 1.0, place + 1};
    return true;
}

bool config_positive(config *self, const cJSON *item, const char *unit, quantity *value)
{
    return config_quantity(self, item, unit, value) &&
           (!item || value->input || value->value > 0.0 ||
            config_fail(self, item, "this must be above 0, not %g", value->value));
}

bool config_output(config *self, const char *name, const char *unit, const char *meaning,
                   int32_t role, int32_t mode)
{
    limen_output *outputs =
        name ? grown(self, self->outputs, self->ports.n_outputs, sizeof *outputs) : NULL;
    if (!outputs)
        return false;
    self->ports.outputs = self->outputs = outputs;
    outputs[self->ports.n_outputs++] =
        (limen_output){sizeof(limen_output), name, unit, meaning, role, mode};
    return true;
}
