/* Counting on other ranks. Only the numbers of the samples go there, and only the counts come back.
 */
#include "method/sampling/counter.h"
#include "model/isolate/channel.h"

#include <string.h>

typedef struct {
    limen_round round;
    uint64_t seed, from, to;
} order;

/* The counts of each bin follow it. */
typedef struct {
    uint64_t calls, failed_calls, infinite, fatal;
} receipt;

bool limen_counter_delegate(void *context, const limen_dispatcher *dispatcher, limen_errand *errand)
{
    limen_counter *counter = context;
    order sent = {counter->round, counter->task->options.seed, errand->from, errand->to};
    size_t counts = counter->round.bin_count * counter->row;
    limen_message message = {cJSON_CreateObject(), {0}};
    limen_text_add_bytes(&message.data, (const char *)&sent, sizeof sent);
    bool ok =
        limen_dispatcher_ask(dispatcher, errand->rank, &message, &errand->error) &&
        (message.data.length == sizeof(receipt) + counts * sizeof(limen_count) ||
         limen_fail(&errand->error, LIMEN_MODEL_FAILED, "another rank has other limit states"));
    if (ok) {
        const receipt *back = (const void *)message.data.data;
        const char *failure = limen_channel_text(message.head, "failure");
        limen_worker_counts *own = &counter->workers[errand->worker];
        for (size_t i = 0; i < counts; i++)
            limen_count_add(&own->bins[i], ((const limen_count *)(back + 1))[i]);
        own->infinite |= back->infinite != 0;
        errand->calls = back->calls;
        errand->failed_calls = back->failed_calls;
        limen_error_set(&errand->error, LIMEN_MODEL_FAILED, "%s", failure ? failure : "");
        ok = !back->fatal;
    }
    limen_message_free(&message);
    return ok;
}

bool limen_counter_serve(limen_evaluator *evaluator, const limen_message *request,
                         limen_message *reply, limen_error *error)
{
    order given;
    if (request->data.length != sizeof given)
        return limen_fail(error, LIMEN_INVALID, "limen is another build than on rank 0");
    memcpy(&given, request->data.data, sizeof given);
    /* Rank 0 keeps the samples for statistics, so one is asked for here. */
    limen_task task = {.evaluator = evaluator, .options = {.samples = 1, .seed = given.seed}};
    limen_counter counter;
    evaluator->calls = evaluator->failed_calls = 0;
    bool ok = limen_counter_init(&counter, &task, given.round.latin, error);
    if (ok) {
        counter.round = given.round;
        bool counted = limen_counter_count(&counter, given.from, given.to, error);
        /* A failed point is told as rank 0 itself would tell it. */
        ok = counted || (evaluator->failed_calls > 0 && error->status == LIMEN_MODEL_FAILED);
        receipt back = {evaluator->calls, evaluator->failed_calls, counter.workers[0].infinite,
                        !counted};
        if (evaluator->failed_calls > 0)
            cJSON_AddStringToObject(reply->head, "failure", evaluator->last_failure.message);
        limen_text_add_bytes(&reply->data, (const char *)&back, sizeof back);
        limen_text_add_bytes(&reply->data, (const char *)counter.workers[0].bins,
                             given.round.bin_count * counter.row * sizeof(limen_count));
    }
    limen_counter_free(&counter);
    return ok;
}
