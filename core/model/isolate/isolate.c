#include "model/isolate/isolate.h"

#include "base/workers.h"
#include "model/isolate/channel.h"
#include "model/library.h"
#include "model/process.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    POLL_MS = 20
};

/* For a worker that was asked to stop, to flush its files; and for loading, if a point's is
 * shorter. */
static const double PARTING_SECONDS = 2.0, LEAST_LOADING_SECONDS = 30.0;

typedef struct {
    pid_t process; /* 0 while there is none */
    int socket, memory, log;
    limen_shared shared;
} worker;

typedef struct {
    limen_isolation isolation;
    limen_digest stamp; /* of the size and time of its file, when the first worker had loaded it */
    worker workers[LIMEN_MAX_WORKERS];
} isolated;

static void release(worker *helper)
{
    close(helper->socket);
    close(helper->memory);
    close(helper->log);
    helper->process = 0;
}

/* Lets a worker end in its own way. */
static void dismiss(const limen_model *model, worker *helper)
{
    limen_error ignored;
    if (helper->process == 0)
        return;
    shutdown(helper->socket, SHUT_WR);
    limen_process_finish(helper->process, PARTING_SECONDS, model->context, &ignored);
    release(helper);
}

/* Reaps a worker that died or must be stopped, and says which. Its memory stays mapped. */
static void bury(const limen_model *model, worker *helper, bool hung, double timeout,
                 limen_error *error)
{
    if (limen_process_finish(helper->process, hung ? 1e-9 : PARTING_SECONDS, model->context, error))
        limen_error_set(error, LIMEN_MODEL_FAILED, "it ended its process, as a Fortran STOP does");
    if (hung && error->status != LIMEN_INTERRUPTED)
        limen_error_set(error, LIMEN_MODEL_FAILED, "it was stopped at its timeout of %g s",
                        timeout);
    char path[64];
    limen_text tail = {0};
    limen_format(path, sizeof path, "/proc/self/fd/%d", helper->log);
    if (error->status != LIMEN_INTERRUPTED)
        limen_process_add_tail(path, "output", &tail);
    limen_error_append(error, "%s", limen_text_get(&tail));
    limen_text_free(&tail);
    release(helper);
}

/* Sends the request and waits, for at most `timeout` seconds without a point being finished. NULL
 * if the worker is no more. */
static cJSON *ask(const limen_model *model, worker *helper, cJSON *request, double timeout,
                  limen_error *error)
{
    struct pollfd answer = {.fd = helper->socket, .events = POLLIN};
    uint64_t finished = UINT64_MAX;
    double since = 0.0;
    bool hung = false, waiting = limen_channel_send(helper->socket, request);
    while (waiting && poll(&answer, 1, POLL_MS) <= 0) {
        uint64_t now_finished =
            helper->shared.head ? atomic_load(&helper->shared.head->finished) : 0;
        since = now_finished == finished ? since : limen_clock();
        finished = now_finished;
        hung = timeout > 0.0 && limen_clock() - since > timeout;
        waiting =
            !hung && !limen_cancelled(model->context) && !limen_process_has_ended(helper->process);
    }
    /* A worker that gives up replies and exits at once, perhaps between two looks. */
    cJSON *reply = poll(&answer, 1, 0) > 0 ? limen_channel_receive(helper->socket) : NULL;
    if (reply)
        return reply;
    bury(model, helper, hung, timeout, error);
    /* The slow point may have ended while the worker was being stopped; the next is not to blame.
     */
    if (hung && helper->shared.head)
        helper->shared.head->finished = finished;
    return NULL;
}

static cJSON *opening_for(const limen_model *model)
{
    const limen_isolation *isolation = &((const isolated *)model->state)->isolation;
    const char *const texts[][2] = {{"name", model->name},
                                    {"path", isolation->path},
                                    {"folder", isolation->folder},
                                    {"config", isolation->config},
                                    {"signature", isolation->signature}};
    cJSON *request = cJSON_CreateObject();
    for (size_t i = 0; i < LIMEN_COUNT(texts); i++)
        if (texts[i][1])
            cJSON_AddStringToObject(request, texts[i][0], texts[i][1]);
    if (isolation->signature)
        limen_channel_put_ports(request, model);
    return request;
}

static bool learn_model(limen_model *model, const cJSON *reply, limen_error *error)
{
    const char *origin = limen_arena_copy(&model->arena, limen_channel_text(reply, "origin"));
    if (!origin)
        return limen_fail_memory(error);
    model->origin = origin;
    model->rounds_inputs = limen_channel_number(reply, "rounds_inputs") != 0.0;
    limen_digest_add_path(&((isolated *)model->state)->stamp, origin, false);
    return model->outputs || limen_channel_get_ports(reply, model, error);
}

/* Each new worker loads the file anew, and two builds must not share a result or a journal. */
static bool check_unchanged(const limen_model *model, limen_error *error)
{
    limen_digest stamp = {0};
    limen_digest_add_path(&stamp, model->origin, false);
    return limen_digest_equal(stamp, ((const isolated *)model->state)->stamp) ||
           limen_fail(error, LIMEN_MODEL_FAILED, "%s changed during the study; run again",
                      model->origin);
}

static bool start(limen_model *model, worker *helper, bool first, limen_error *error)
{
    double timeout = ((const isolated *)model->state)->isolation.timeout;
    limen_shared_unmap(&helper->shared);
    helper->memory = memfd_create("limen-points", MFD_CLOEXEC);
    helper->log = memfd_create("limen-output", MFD_CLOEXEC);
    helper->socket = -1;
    bool ready =
        helper->memory >= 0 && helper->log >= 0 && fcntl(helper->log, F_SETFL, O_APPEND) == 0;
    if (!(ready ? limen_helper_start((const char *[]){"serve", NULL}, helper->log, helper->memory,
                                     &helper->process, &helper->socket, error)
                : limen_fail(error, LIMEN_MODEL_FAILED,
                             "cannot open the files of a worker; lower --jobs"))) {
        release(helper);
        return false;
    }
    cJSON *reply = ask(model, helper, opening_for(model),
                       timeout > 0.0 ? fmax(timeout, LEAST_LOADING_SECONDS) : 0.0, error);
    if (!reply && error->status != LIMEN_INTERRUPTED)
        limen_error_prefix(error, "while %s was loading, ", model->origin);
    bool ok =
        reply && limen_channel_heed(model->context, reply, error) &&
        (first ? learn_model(model, reply, error) : check_unchanged(model, error)) &&
        (limen_shared_map(&helper->shared, helper->memory, model) || limen_fail_memory(error));
    cJSON_Delete(reply);
    if (!ok)
        dismiss(model, helper);
    return ok;
}

static void collect(const limen_shared *shared, limen_call *call, size_t first, size_t count)
{
    limen_batch *batch = &call->batch;
    memcpy(batch->outputs + first * batch->n_outputs, shared->outputs,
           count * batch->n_outputs * sizeof(double));
    if (batch->gradients)
        memcpy(batch->gradients + first * batch->n_outputs * batch->n_inputs, shared->gradients,
               count * batch->n_outputs * batch->n_inputs * sizeof(double));
    for (size_t point = 0; point < count; point++) {
        if (shared->reasons[point][0])
            limen_call_fail(call, first + point, "%.*s", LIMEN_SHARED_REASON - 1,
                            shared->reasons[point]);
        else
            batch->status[first + point] = shared->status[point];
    }
}

/* Hands the worker points from `first`, and moves `first` past those that are now decided. */
static bool advance(limen_model *model, worker *helper, limen_call *call, size_t *first,
                    limen_error *error)
{
    if (helper->process == 0 && !start(model, helper, false, error))
        return false;
    const limen_shared *shared = &helper->shared;
    size_t most = call->batch.gradients ? 1 : LIMEN_SHARED_POINTS,
           left = call->batch.n_points - *first;
    size_t count = left < most ? left : most;
    *shared->head = (limen_shared_head){.count = count,
                                        .stop_at_failure = call->stop_at_failure,
                                        .differentiate = call->batch.gradients != NULL};
    memcpy(shared->inputs, call->batch.inputs + *first * model->width,
           count * model->width * sizeof(double));
    if (ftruncate(helper->log, 0) != 0)
        return limen_fail_memory(error);
    cJSON *reply = ask(model, helper, cJSON_CreateObject(),
                       ((isolated *)model->state)->isolation.timeout, error);
    bool died = !reply, ok = died ? error->status != LIMEN_INTERRUPTED
                                  : limen_channel_heed(model->context, reply, error);
    cJSON_Delete(reply);
    size_t finished =
        shared->head->finished < count - died ? (size_t)shared->head->finished : count - died;
    collect(shared, call, *first, finished);
    if (ok && died)
        limen_call_fail(call, *first + finished++, "%s", error->message);
    *first += finished;
    if (!ok)
        dismiss(model, helper);
    return ok;
}

static bool evaluate(limen_model *model, limen_call *call, limen_error *error)
{
    worker *helper = &((isolated *)model->state)->workers[call->worker];
    for (size_t first = 0; first < call->batch.n_points && !limen_call_is_over(call);)
        if (!advance(model, helper, call, &first, error))
            return false;
    return true;
}

static cJSON *draw(limen_model *model, const double *inputs, limen_error *error)
{
    isolated *self = model->state;
    worker *helper = &self->workers[0];
    if (helper->process == 0 && !start(model, helper, false, error))
        return NULL;
    memcpy(helper->shared.inputs, inputs, model->width * sizeof *inputs);
    cJSON *request = cJSON_CreateObject();
    cJSON_AddTrueToObject(request, "draw");
    cJSON *reply = ask(model, helper, request, self->isolation.timeout, error);
    cJSON *figures = reply && limen_channel_heed(model->context, reply, error)
                         ? cJSON_DetachItemFromObjectCaseSensitive(reply, "figures")
                         : NULL;
    cJSON_Delete(reply);
    return figures;
}

static void close_isolated(limen_model *model)
{
    worker *workers = ((isolated *)model->state)->workers;
    for (worker *helper = workers; helper < workers + LIMEN_MAX_WORKERS; helper++)
        if (helper->process != 0)
            shutdown(helper->socket, SHUT_WR);
    for (worker *helper = workers; helper < workers + LIMEN_MAX_WORKERS; helper++) {
        dismiss(model, helper);
        limen_shared_unmap(&helper->shared);
    }
}

static const limen_back_end back_end = {.evaluate = evaluate,
                                        .input_resolution = limen_library_input_resolution,
                                        .draw = draw,
                                        .close = close_isolated};

bool limen_isolate_open(limen_model *model, const limen_isolation *isolation, limen_error *error)
{
    limen_arena *arena = &model->arena;
    isolated *self = LIMEN_NEW(arena, isolated, 1);
    if (!self)
        return limen_fail_memory(error);
    self->isolation = (limen_isolation){
        limen_arena_copy(arena, isolation->path), limen_arena_copy(arena, isolation->folder),
        limen_arena_copy(arena, isolation->config), limen_arena_copy(arena, isolation->signature),
        isolation->timeout};
    model->back_end = &back_end;
    model->state = self;
    model->origin = self->isolation.path;
    model->concurrency = LIMEN_CONCURRENT;
    return arena->exhausted ? limen_fail_memory(error)
                            : start(model, &self->workers[0], true, error);
}
