#include "report/writer.h"

#include <string.h>

static cJSON *put(limen_writer *out, cJSON *parent, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    out->exhausted = true;
    return NULL;
}

cJSON *limen_put_object(limen_writer *out, cJSON *parent, const char *key)
{
    return put(out, parent, key, cJSON_CreateObject());
}

cJSON *limen_put_list(limen_writer *out, cJSON *parent, const char *key)
{
    return put(out, parent, key, cJSON_CreateArray());
}

void limen_put_flag(limen_writer *out, cJSON *parent, const char *key, bool value)
{
    put(out, parent, key, cJSON_CreateBool(value));
}

void limen_put_copy(limen_writer *out, cJSON *parent, const char *key, const cJSON *item)
{
    put(out, parent, key, cJSON_Duplicate(item, true));
}

void limen_put_number(limen_writer *out, cJSON *parent, const char *key, double value)
{
    put(out, parent, key, isfinite(value) ? cJSON_CreateNumber(value) : cJSON_CreateNull());
}

/* Messages may quote a solver's output, which need not be UTF-8. */
void limen_put_text(limen_writer *out, cJSON *parent, const char *key, const char *value)
{
    if (!value)
        return;
    limen_text clean = {0};
    limen_text_add_printable(&clean, value, strlen(value));
    put(out, parent, key, clean.exhausted ? NULL : cJSON_CreateString(limen_text_get(&clean)));
    limen_text_free(&clean);
}

void limen_put_numbers(limen_writer *out, cJSON *parent, const char *key, const double *values,
                       size_t count)
{
    bool absent = count > 0 && isnan(values[0]);
    cJSON *item = put(out, parent, key, absent ? cJSON_CreateNull() : cJSON_CreateArray());
    for (size_t i = 0; i < count && !absent; i++)
        limen_put_number(out, item, NULL, values[i]);
}

void limen_put_named(limen_writer *out, cJSON *parent, const char *key, const char *const *names,
                     const double *values, size_t count)
{
    cJSON *object = values ? limen_put_object(out, parent, key) : NULL;
    for (size_t i = 0; values && i < count; i++)
        limen_put_number(out, object, names[i], values[i]);
}
