#include "model/plugin.h"

#include "base/file.h"
#include "base/suggest.h"
#include "base/workers.h"
#include "model/callback.h"
#include "model/canvas.h"
#include "model/foreign.h"
#include "model/search_path.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    void *library;
    limen_plugin descriptor;
    limen_host host;
    const char *config;
    /* By worker. A plug-in with one instance has only the first. */
    void *instances[LIMEN_MAX_WORKERS];
    bool created[LIMEN_MAX_WORKERS];
    pthread_mutex_t complaint_lock;
    char complaint[LIMEN_MESSAGE_SIZE];
} plugin;

static void offer_plugins_in(limen_suggestion *suggestion, const char *path, limen_arena *arena)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        size_t length = strlen(entry->d_name);
        const char *name = length > 3 && strcmp(entry->d_name + length - 3, ".so") == 0
                               ? limen_arena_format(arena, "%.*s", (int)length - 3, entry->d_name)
                               : NULL;
        if (name)
            limen_suggestion_offer(suggestion, name);
    }
    closedir(folder);
}

const char *limen_plugin_find(limen_arena *arena, const char *name, const char *folder,
                              limen_error *error)
{
    const char *advice = folder ? ", which is relative to the study file" : "";
    if (!folder && (folder = limen_path_folder(arena, "./file")) == NULL)
        return (void)limen_fail(error, LIMEN_INVALID, "cannot find the working directory"), NULL;
    const char **folders = limen_plugin_folders(arena, folder);
    const char *files[] = {limen_arena_format(arena, "%s.so", name),
                           limen_arena_format(arena, "lib%s.so", name), name};
    if (arena->exhausted)
        return (void)limen_fail_memory(error), NULL;
    bool is_path = strchr(name, '/') != NULL;
    for (size_t f = 0; folders[f] && (f == 0 || !is_path); f++) {
        for (size_t i = 0; i < LIMEN_COUNT(files); i++) {
            /* A bare name without .so is more likely the source or a program than the plug-in. */
            bool plausible = files[i] != name || is_path || strstr(name, ".so");
            const char *path =
                plausible ? limen_find_in(arena, (const char *[]){folders[f], NULL}, files[i], F_OK)
                          : NULL;
            if (path)
                return path;
        }
    }
    if (is_path) {
        limen_error_set(error, LIMEN_MODEL_FAILED,
                        "there is no plug-in at %s; build it, or correct the path%s",
                        limen_path_join(arena, folder, name), advice);
        return NULL;
    }
    limen_suggestion suggestion = {.wanted = name};
    limen_error_set(error, LIMEN_MODEL_FAILED, "no plug-in \"%.200s\" was found in", name);
    for (size_t f = 0; folders[f]; f++) {
        limen_error_append(error, "%s %s", f ? "," : "", folders[f]);
        offer_plugins_in(&suggestion, folders[f], arena);
    }
    limen_error_append(error, " (LIMEN_PLUGIN_PATH adds folders)");
    limen_suggestion_append(&suggestion, error);
    return NULL;
}

static void host_log(const limen_host *host, int32_t level, const char *message)
{
    limen_model *model = host->context;
    plugin *self = model->state;
    if (!message)
        return;
    if (level != LIMEN_LOG_ERROR) {
        limen_warn(model->context, "model %s: %s", model->name, message);
        return;
    }
    pthread_mutex_lock(&self->complaint_lock);
    limen_format(self->complaint, sizeof self->complaint, "%s", message);
    pthread_mutex_unlock(&self->complaint_lock);
}

static int32_t host_cancelled(const limen_host *host)
{
    const limen_model *model = host->context;
    return limen_cancelled(model->context);
}

static bool refuse(plugin *self, limen_status status, const char *what, limen_error *error)
{
    pthread_mutex_lock(&self->complaint_lock);
    limen_error_set(error, status, "%s: %s", what,
                    self->complaint[0] ? self->complaint : "it gave no reason");
    pthread_mutex_unlock(&self->complaint_lock);
    return false;
}

static bool create_instance(plugin *self, size_t worker, limen_error *error)
{
    limen_foreign_lock();
    self->created[worker] =
        !self->descriptor.create ||
        self->descriptor.create(self->config, &self->host, &self->instances[worker]) == 0;
    limen_foreign_unlock();
    if (self->created[worker])
        return true;
    return worker == 0
               ? refuse(self, LIMEN_INVALID, "the plug-in refused its config", error)
               : refuse(self, LIMEN_MODEL_FAILED, "it could not make another instance", error);
}

static bool evaluate(limen_model *model, limen_call *call, limen_error *error)
{
    plugin *self = model->state;
    const limen_plugin *descriptor = &self->descriptor;
    size_t worker = descriptor->threading == LIMEN_THREADING_INSTANCE ? call->worker : 0;
    if (!self->created[worker] && !create_instance(self, worker, error))
        return false;
    bool serial = model->concurrency == LIMEN_ONE_AT_A_TIME;
    if (serial)
        limen_foreign_lock();
    bool ok =
        limen_call_function(call->batch.gradients ? descriptor->gradient : descriptor->evaluate,
                            self->instances[worker], call, error);
    if (serial)
        limen_foreign_unlock();
    return ok;
}

static cJSON *draw(limen_model *model, const double *inputs, limen_error *error)
{
    plugin *self = model->state;
    limen_sketch sketch;
    limen_sketch_begin(&sketch, model->output_count);
    limen_foreign_lock();
    bool drawn = self->descriptor.draw(self->instances[0], inputs, &sketch.canvas) == 0;
    limen_foreign_unlock();
    cJSON *figures = limen_sketch_end(&sketch, error);
    if (drawn)
        return figures;
    cJSON_Delete(figures);
    return (void)refuse(self, LIMEN_MODEL_FAILED, "it declined", error), NULL;
}

static void close_plugin(limen_model *model)
{
    plugin *self = model->state;
    limen_foreign_lock();
    for (size_t worker = 0; worker < LIMEN_MAX_WORKERS; worker++)
        if (self->created[worker] && self->descriptor.create && self->descriptor.destroy)
            self->descriptor.destroy(self->instances[worker]);
    limen_foreign_unlock();
    limen_foreign_close(self->library);
    pthread_mutex_destroy(&self->complaint_lock);
}

static const limen_back_end back_end = {.evaluate = evaluate, .draw = draw, .close = close_plugin};

static bool read_descriptor(plugin *self, limen_error *error)
{
    const limen_plugin *(*entry)(uint32_t) =
        (const limen_plugin *(*)(uint32_t))limen_foreign_function(self->library,
                                                                  "limen_plugin_entry");
    if (!entry)
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          LIMEN_NO_ENTRY "; define that function as "
                                         "limen/plugin.h declares it (in Fortran, with bind(c))");
    limen_foreign_lock();
    const limen_plugin *given = entry(LIMEN_PLUGIN_ABI);
    limen_foreign_unlock();
    if (!given)
        return limen_fail(
            error, LIMEN_MODEL_FAILED,
            "it declined this limen's plug-in ABI, version %d; rebuild it against this "
            "limen/plugin.h, or upgrade limen",
            LIMEN_PLUGIN_ABI);
    if (given->size < offsetof(limen_plugin, gradient))
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          "its descriptor has no size; set .size = sizeof(limen_plugin)");
    memcpy(&self->descriptor, given,
           given->size < sizeof self->descriptor ? given->size : sizeof self->descriptor);
    if (given->abi == 0 || given->abi > LIMEN_PLUGIN_ABI)
        return limen_fail(error, LIMEN_MODEL_FAILED,
                          "it has plug-in ABI version %u and this limen has version %d; rebuild it "
                          "with .abi = LIMEN_PLUGIN_ABI, or upgrade limen",
                          (unsigned)given->abi, LIMEN_PLUGIN_ABI);
    return given->evaluate ||
           limen_fail(error, LIMEN_MODEL_FAILED, "its descriptor has no evaluate function; set it");
}

static bool describe(limen_model *model, plugin *self, limen_error *error)
{
    const limen_ports *ports = self->descriptor.ports;
    if (self->descriptor.describe) {
        limen_foreign_lock();
        ports = self->descriptor.describe(self->instances[0]);
        limen_foreign_unlock();
        if (!ports)
            return refuse(self, LIMEN_MODEL_FAILED, "it could not describe itself", error);
    }
    return limen_model_set_ports(model, ports, error);
}

static bool load(limen_model *model, plugin *self, bool configured, limen_error *error)
{
    if ((self->library = limen_foreign_open(model->origin, error)) == NULL ||
        !read_descriptor(self, error))
        return false;
    if (configured && !self->descriptor.create)
        return limen_fail(error, LIMEN_INVALID, "it takes no config; remove that key");
    int32_t threading = self->descriptor.threading;
    bool concurrent =
        threading == LIMEN_THREADING_INSTANCE || threading == LIMEN_THREADING_REENTRANT;
    model->concurrency = concurrent ? LIMEN_CONCURRENT : LIMEN_ONE_AT_A_TIME;
    model->has_gradient = self->descriptor.gradient != NULL;
    model->quick = self->descriptor.quick != 0;
    model->draws = self->descriptor.draw != NULL;
    return create_instance(self, 0, error) && describe(model, self, error);
}

bool limen_plugin_open(limen_model *model, const char *path, const char *config, const char *folder,
                       limen_error *error)
{
    plugin *self = LIMEN_NEW(&model->arena, plugin, 1);
    if (!self)
        return limen_fail_memory(error);
    pthread_mutex_init(&self->complaint_lock, NULL);
    self->config = limen_arena_copy(&model->arena, config ? config : "{}");
    self->host = (limen_host){sizeof(limen_host), model, limen_arena_copy(&model->arena, folder),
                              host_log, host_cancelled};
    model->origin = limen_arena_copy(&model->arena, path);
    model->back_end = &back_end;
    model->state = self;
    if (model->arena.exhausted)
        return limen_fail_memory(error);
    if (load(model, self, config && strcmp(config, "{}") != 0, error))
        return true;
    limen_error_prefix(error, "%s: ", path);
    return false;
}

const limen_plugin *limen_plugin_descriptor(const limen_model *model)
{
    const plugin *self = model->back_end == &back_end ? model->state : NULL;
    return self && self->descriptor.evaluate ? &self->descriptor : NULL;
}
