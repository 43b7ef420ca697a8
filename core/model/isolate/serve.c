/* Inside a worker process. Points are evaluated one at a time, so that a crash points to its cause.
 */
#include "model/isolate/channel.h"
#include "model/isolate/isolate.h"
#include "model/library.h"
#include "model/plugin.h"

#include <poll.h>
#include <signal.h>

/* Code that hangs would never notice that limen has been killed. */
static void *die_with_limen(void *socket)
{
    struct pollfd hangup = {.fd = *(const int *)socket};
    while (poll(&hangup, 1, -1) < 0)
        continue;
    if (hangup.revents & POLLHUP)
        kill(0, SIGKILL);
    return NULL;
}

static bool load(limen_model *model, const cJSON *request, limen_error *error)
{
    const char *path = limen_channel_text(request, "path"),
               *signature = limen_channel_text(request, "signature");
    if (signature)
        return limen_channel_get_ports(request, model, error) &&
               limen_library_open(model, path, signature, false, error);
    return limen_plugin_open(model, path, limen_channel_text(request, "config"),
                             limen_channel_text(request, "folder"), error);
}

static bool evaluate(limen_model *model, const limen_shared *shared, limen_error *error)
{
    limen_shared_head *head = shared->head;
    limen_call call = {.batch.gradients = head->differentiate ? shared->gradients : NULL};
    for (size_t point = 0; point < head->count; point++) {
        call.batch.inputs = shared->inputs + point * model->width;
        call.batch.outputs = shared->outputs + point * model->output_count;
        call.batch.status = shared->status + point;
        limen_call_begin(&call, 1, model->width, model->output_count);
        if (!model->back_end->evaluate(model, &call, error))
            return false;
        shared->reasons[point][0] = '\0';
        if (call.first_failed == 0)
            limen_format(shared->reasons[point], LIMEN_SHARED_REASON, "%s", call.reason);
        head->finished = point + 1;
        if (call.first_failed == 0 && head->stop_at_failure)
            break;
    }
    return true;
}

static cJSON *make_reply(bool ok, const limen_error *error, const limen_context *context,
                         size_t *warnings_sent)
{
    cJSON *reply = cJSON_CreateObject();
    limen_channel_put_outcome(reply, ok ? NULL : error, context, warnings_sent);
    return reply;
}

static void serve_model(limen_model *model, const cJSON *opening, int socket, int memory)
{
    limen_shared shared = {0};
    limen_error error;
    size_t warnings_sent = 0;
    bool ok = load(model, opening, &error) &&
              (limen_shared_map(&shared, memory, model) || limen_fail_memory(&error));
    cJSON *reply = make_reply(ok, &error, model->context, &warnings_sent);
    if (ok) {
        limen_channel_put_ports(reply, model);
        cJSON_AddStringToObject(reply, "origin", model->origin);
        cJSON_AddNumberToObject(reply, "rounds_inputs", model->rounds_inputs);
    }
    for (cJSON *request;
         limen_channel_send(socket, reply) && ok && (request = limen_channel_receive(socket));) {
        bool draws = limen_json_member(request, "draw") != NULL;
        cJSON_Delete(request);
        cJSON *figures = draws ? model->back_end->draw(model, shared.inputs, &error) : NULL;
        ok = draws ? figures != NULL : evaluate(model, &shared, &error);
        reply = make_reply(ok, &error, model->context, &warnings_sent);
        if (!cJSON_AddItemToObject(reply, "figures", figures))
            cJSON_Delete(figures);
    }
    limen_shared_unmap(&shared);
}

void limen_isolate_serve(int socket, int memory)
{
    pthread_t watcher;
    bool watching = pthread_create(&watcher, NULL, die_with_limen, &socket) == 0;
    limen_context context;
    limen_context_init(&context);
    cJSON *opening = limen_channel_receive(socket);
    const char *name = limen_channel_text(opening, "name");
    limen_model *model = name ? limen_model_create(name, &context) : NULL;
    if (model)
        serve_model(model, opening, socket, memory);
    limen_model_destroy(model);
    cJSON_Delete(opening);
    limen_context_free(&context);
    if (watching) {
        pthread_cancel(watcher);
        pthread_join(watcher, NULL);
    }
}
