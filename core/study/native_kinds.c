/* Models that are compiled code: plug-ins, and plain functions in a library. */
#include "model/isolate/isolate.h"
#include "model/library.h"
#include "model/plugin.h"
#include "study/model_kind.h"

#include <string.h>

static bool read_isolation(limen_builder *builder, const cJSON *item, limen_model *model,
                           bool *isolate, limen_isolation *isolation)
{
    const cJSON *timeout = limen_json_member(item, "timeout");
    if (!limen_document_flag(builder->document, limen_json_member(item, "isolate"), isolate,
                             builder->error) ||
        !limen_read_timeout(builder, timeout, &isolation->timeout))
        return false;
    if (timeout && !*isolate)
        return limen_builder_fail(
            builder, timeout,
            "code in limen's own process cannot be stopped; add \"isolate\": true");
    model->limits = limen_arena_format(&model->arena, "timeout %g", isolation->timeout);
    return model->limits || limen_fail_memory(builder->error);
}

/* `blamed` is where in the document a refused config is said to be. */
static bool open_configured(limen_builder *builder, const cJSON *item, const cJSON *plugin,
                            const cJSON *config, const cJSON *blamed, limen_model *model)
{
    limen_isolation code = {.folder = builder->document->folder};
    const char *name = NULL;
    bool isolate = false;
    if (!limen_document_text(builder->document, plugin, &name, builder->error) ||
        !read_isolation(builder, item, model, &isolate, &code))
        return false;
    if ((code.path = limen_plugin_find(&builder->scratch, name, code.folder, builder->error)) ==
        NULL)
        return limen_builder_locate(builder, plugin);
    limen_text json = {0};
    if (config)
        limen_json_print(&json, config, false);
    code.config = json.data;
    bool ok =
        (!json.exhausted || limen_fail_memory(builder->error)) &&
        limen_model_add_source(model, code.path, builder->error) &&
        (isolate ? limen_isolate_open(model, &code, builder->error)
                 : limen_plugin_open(model, code.path, code.config, code.folder, builder->error));
    limen_text_free(&json);
    return ok || limen_builder_locate(
                     builder, blamed && builder->error->status == LIMEN_INVALID ? blamed : plugin);
}

static bool open_plugin(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const cJSON *config = limen_json_member(item, "config");
    return open_configured(builder, item, limen_json_member(item, "plugin"), config, config, model);
}

static const char *const plugin_keys[] = {"plugin", "config", "timeout", NULL};

const limen_model_kind limen_plugin_kind = {plugin_keys, open_plugin};

static const cJSON *find_original(limen_builder *builder, const cJSON *like)
{
    const char *name = NULL;
    if (!limen_document_text(builder->document, like, &name, builder->error))
        return NULL;
    const limen_symbol *original = limen_find_symbol(builder, name, true);
    if (original && limen_json_member(original->item, "plugin"))
        return original->item;
    limen_error_set(builder->error, LIMEN_INVALID, "\"%.80s\" is not a model with a \"plugin\"",
                    name);
    if (!original)
        limen_suggest_symbol(builder, name, 1U << LIMEN_SYMBOL_MODEL);
    return (void)limen_builder_locate(builder, like), NULL;
}

/* Another model's plug-in and config, with the members of its own config laid over that. */
static bool open_like(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const cJSON *like = limen_json_member(item, "like"), *own = limen_json_member(item, "config"),
                *original = find_original(builder, like),
                *inherited = limen_json_member(original, "config");
    if (!original || !limen_document_expect(builder->document, own, cJSON_Object,
                                            "{\"design\": true}", builder->error))
        return false;
    cJSON *config = inherited ? cJSON_Duplicate(inherited, true) : cJSON_CreateObject();
    bool ok = config != NULL;
    for (const cJSON *member = own ? own->child : NULL; ok && member; member = member->next) {
        cJSON_DeleteItemFromObjectCaseSensitive(config, member->string);
        ok = cJSON_AddItemToObject(config, member->string, cJSON_Duplicate(member, true));
    }
    limen_text text = {0};
    limen_json_print(&text, config, false);
    limen_digest_add_text(&model->identity, limen_text_get(&text));
    ok = ((ok && !text.exhausted) || limen_fail_memory(builder->error)) &&
         open_configured(builder, item, limen_json_member(original, "plugin"), config,
                         own ? own : like, model);
    limen_text_free(&text);
    cJSON_Delete(config);
    return ok;
}

static const char *const like_keys[] = {"like", "config", "timeout", NULL};

const limen_model_kind limen_like_kind = {like_keys, open_like};

/* A bare name that is no file of ours is left to the system's loader, as libm.so.6 would be. */
static bool find_library(limen_builder *builder, const char *name, const char **path)
{
    *path = limen_plugin_find(&builder->scratch, name, builder->document->folder, builder->error);
    if (*path)
        return true;
    *path = name;
    return (*name && !strchr(name, '/')) ||
           limen_fail(builder->error, LIMEN_MODEL_FAILED,
                      "there is no library \"%.200s\"; build it, or correct the path, which is "
                      "relative to the study file",
                      name);
}

static bool open_library(limen_builder *builder, const cJSON *item, limen_model *model)
{
    const limen_document *document = builder->document;
    const cJSON *library = limen_json_member(item, "library"),
                *signature = limen_json_member(item, "signature");
    limen_isolation code = {.folder = document->folder};
    const char *name = "";
    bool isolate = false, reentrant = false;
    if (!signature)
        return limen_builder_fail(
            builder, item,
            "\"signature\" is missing; give the function's C prototype, such as "
            "\"double margin(double R, double S)\"");
    if (!limen_document_text(document, library, &name, builder->error) ||
        !limen_document_text(document, signature, &code.signature, builder->error) ||
        !limen_document_flag(document, limen_json_member(item, "reentrant"), &reentrant,
                             builder->error) ||
        !read_isolation(builder, item, model, &isolate, &code) ||
        !limen_read_ports(builder, item, model))
        return false;
    return (find_library(builder, name, &code.path) &&
            (isolate ? limen_isolate_open(model, &code, builder->error)
                     : limen_library_open(model, code.path, code.signature, reentrant,
                                          builder->error)) &&
            limen_model_add_source(model, model->origin, builder->error)) ||
           limen_builder_locate(builder,
                                builder->error->status == LIMEN_INVALID ? signature : library);
}

static const char *const library_keys[] = {"library",   "signature", "outputs",
                                           "reentrant", "timeout",   NULL};

const limen_model_kind limen_library_kind = {library_keys, open_library};
