#include "model/ranks/dispatch.h"

#include "model/isolate/channel.h"

#include <math.h>
#include <string.h>

/* In seconds. A shorter call is done sooner than it is sent. */
static const double WORTH_THE_TRIP = 5e-4;

/* It stands in for the model's back end. */
typedef struct limen_dispatch {
    limen_back_end back_end;
    const limen_back_end *at_home;
    const limen_dispatcher *dispatcher;
    size_t index;
    _Atomic double pace; /* seconds for a point, in the latest call */
} dispatch;

bool limen_dispatcher_ask(const limen_dispatcher *self, size_t rank, limen_message *message,
                          limen_error *error)
{
    uint64_t *built = limen_ranks_study_of(self->ranks, rank);
    if (*built != self->study && !cJSON_AddStringToObject(message->head, "study", self->brief))
        return limen_fail_memory(error);
    *built = 0;
    if (!limen_ranks_ask(self->ranks, rank, message, self->context, error))
        return false;
    *built = limen_json_member(message->head, "built") ? self->study : 0;
    return limen_channel_heed(self->context, message->head, error);
}

static size_t gradient_count(const limen_batch *batch)
{
    return batch->gradients ? batch->n_points * batch->n_outputs * batch->n_inputs : 0;
}

static const char *take(void *to, const char *from, size_t bytes)
{
    if (bytes > 0)
        memcpy(to, from, bytes);
    return from + bytes;
}

static bool read_results(const limen_message *reply, limen_call *call, limen_error *error)
{
    limen_batch *batch = &call->batch;
    size_t outputs = batch->n_points * batch->n_outputs * sizeof(double);
    size_t gradients = gradient_count(batch) * sizeof(double);
    if (reply->data.length != outputs + gradients + batch->n_points * sizeof(int32_t))
        return limen_fail(error, LIMEN_MODEL_FAILED, "another rank has other outputs for it");
    const char *next = take(batch->outputs, reply->data.data, outputs);
    next = take(batch->gradients, next, gradients);
    const cJSON *reasons = limen_json_member(reply->head, "reasons");
    for (const cJSON *entry = reasons ? reasons->child : NULL; entry; entry = entry->next)
        limen_call_fail(call, (size_t)limen_channel_number(entry, "point"), "%s",
                        limen_channel_text(entry, "reason"));
    take(batch->status, next, batch->n_points * sizeof(int32_t));
    return true;
}

static bool call_away(dispatch *self, size_t rank, limen_call *call, limen_error *error)
{
    const limen_batch *batch = &call->batch;
    limen_message message = {cJSON_CreateObject(), {0}};
    cJSON_AddNumberToObject(message.head, "model", (double)self->index);
    cJSON_AddNumberToObject(message.head, "points", (double)batch->n_points);
    cJSON_AddNumberToObject(message.head, "stop_at_failure", call->stop_at_failure);
    cJSON_AddNumberToObject(message.head, "gradients", batch->gradients != NULL);
    limen_text_add_bytes(&message.data, (const char *)batch->inputs,
                         batch->n_points * batch->n_inputs * sizeof(double));
    bool ok = limen_dispatcher_ask(self->dispatcher, rank, &message, error) &&
              read_results(&message, call, error);
    if (ok)
        self->pace = limen_channel_number(message.head, "seconds") / (double)batch->n_points;
    limen_message_free(&message);
    return ok;
}

/* Rank 0 has one call at a time, so it needs only the first worker's instance or process. */
static bool call_at_home(dispatch *self, limen_model *model, limen_call *call, limen_error *error)
{
    size_t worker = call->worker;
    double started = limen_clock();
    call->worker = 0;
    bool ok = self->at_home->evaluate(model, call, error);
    call->worker = worker;
    self->pace = (limen_clock() - started) / (double)call->batch.n_points;
    return ok;
}

static bool evaluate(limen_model *model, limen_call *call, limen_error *error)
{
    dispatch *self = model->dispatch;
    const limen_dispatcher *dispatcher = self->dispatcher;
    bool is_cheap = !model->external && self->pace * (double)call->batch.n_points < WORTH_THE_TRIP;
    limen_seating seating = is_cheap ? LIMEN_SEAT_AT_HOME : LIMEN_SEAT_FOR_MODEL;
    size_t rank = 0;
    if (!limen_ranks_take(dispatcher->ranks, seating, dispatcher->study, model->context, &rank))
        return limen_fail_cancelled(error);
    bool ok =
        rank == 0 ? call_at_home(self, model, call, error) : call_away(self, rank, call, error);
    limen_ranks_release(dispatcher->ranks, seating, rank);
    return ok;
}

bool limen_dispatch_model(const limen_dispatcher *dispatcher, limen_model *model, size_t index,
                          limen_error *error)
{
    dispatch *self = LIMEN_NEW(&model->arena, dispatch, 1);
    if (!self)
        return limen_fail_memory(error);
    *self = (dispatch){*model->back_end, model->back_end, dispatcher, index, INFINITY};
    self->back_end.evaluate = evaluate;
    model->back_end = &self->back_end;
    model->dispatch = self;
    return true;
}

static bool settle_later(limen_listener *listener, const limen_call *call, size_t until,
                         limen_error *error)
{
    (void)listener, (void)call, (void)until, (void)error;
    return true;
}

static void write_results(const limen_call *call, limen_message *reply)
{
    const limen_batch *batch = &call->batch;
    limen_text_add_bytes(&reply->data, (const char *)batch->outputs,
                         batch->n_points * batch->n_outputs * sizeof(double));
    if (batch->gradients)
        limen_text_add_bytes(&reply->data, (const char *)batch->gradients,
                             gradient_count(batch) * sizeof(double));
    limen_text_add_bytes(&reply->data, (const char *)batch->status,
                         batch->n_points * sizeof(int32_t));
    cJSON *reasons = cJSON_AddArrayToObject(reply->head, "reasons");
    for (size_t point = 0; point < batch->n_points; point++) {
        cJSON *entry = call->listener->reasons[point] ? cJSON_CreateObject() : NULL;
        if (!entry || !cJSON_AddItemToArray(reasons, entry))
            continue;
        cJSON_AddNumberToObject(entry, "point", (double)point);
        cJSON_AddStringToObject(entry, "reason", call->listener->reasons[point]);
    }
}

bool limen_serve_call(limen_model *model, const limen_message *request, limen_message *reply,
                      limen_error *error)
{
    size_t points = (size_t)limen_channel_number(request->head, "points");
    size_t outputs = points * model->output_count;
    if (request->data.length != points * model->width * sizeof(double))
        return limen_fail(error, LIMEN_MODEL_FAILED, "it has other inputs here than on rank 0");
    /* The listener is there to keep every point's reason. */
    limen_listener listener = {.settle = settle_later};
    limen_arena *arena = &listener.arena;
    limen_call call = {.stop_at_failure =
                           limen_channel_number(request->head, "stop_at_failure") != 0.0,
                       .listener = &listener};
    listener.reasons = LIMEN_NEW(arena, const char *, points);
    call.batch.inputs = (const double *)(const void *)request->data.data;
    call.batch.outputs = LIMEN_NEW(arena, double, outputs);
    call.batch.status = LIMEN_NEW(arena, int32_t, points);
    if (limen_channel_number(request->head, "gradients") != 0.0)
        call.batch.gradients = LIMEN_NEW(arena, double, outputs * model->width);
    bool ok = !arena->exhausted || limen_fail_memory(error);
    if (ok) {
        double started = limen_clock();
        limen_call_begin(&call, points, model->width, model->output_count);
        ok = model->back_end->evaluate(model, &call, error);
        cJSON_AddNumberToObject(reply->head, "seconds", limen_clock() - started);
        write_results(&call, reply);
    }
    limen_arena_free(arena);
    return ok;
}
