#include "model/call.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

void limen_call_fail(limen_call *call, size_t point, const char *format, ...)
{
    if (point >= call->batch.n_points)
        point = 0;
    call->batch.status[point] = 1;
    bool earliest = point < call->first_failed;
    if (!earliest && !call->listener)
        return;
    char reason[LIMEN_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    limen_vformat(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (call->listener)
        call->listener->reasons[point] = limen_arena_copy(&call->listener->arena, reason);
    if (earliest) {
        call->first_failed = point;
        memcpy(call->reason, reason, strlen(reason) + 1);
    }
}

bool limen_call_explain(const limen_call *call, const limen_output *outputs, size_t point,
                        char *reason)
{
    const limen_batch *batch = &call->batch;
    const double *values = batch->outputs + point * batch->n_outputs;
    size_t k = 0;
    while (k < batch->n_outputs && isfinite(values[k]))
        k++;
    if (point == call->first_failed)
        limen_format(reason, LIMEN_MESSAGE_SIZE, "%s", call->reason);
    else if (batch->status[point] != 0)
        limen_format(reason, LIMEN_MESSAGE_SIZE, "its status was %d", (int)batch->status[point]);
    else if (k < batch->n_outputs)
        limen_format(reason, LIMEN_MESSAGE_SIZE, "its output %s is %s", outputs[k].name,
                     isnan(values[k]) ? "NaN, or was never written" : "infinite");
    else
        return false;
    return true;
}

static void fail_point(limen_batch *batch, size_t point, const char *message)
{
    limen_call_fail(batch->context, point, "%s", message ? message : "it gave no reason");
}

/* By doubling, since memcpy has the processor's widest stores and this file does not. */
static void fill_with_nan(double *values, size_t count)
{
    if (count > 0)
        values[0] = NAN;
    for (size_t done = 1; done < count; done *= 2)
        memcpy(values + done, values, (done < count - done ? done : count - done) * sizeof *values);
}

void limen_call_begin(limen_call *call, size_t points, size_t inputs, size_t outputs)
{
    limen_batch *batch = &call->batch;
    batch->size = sizeof *batch;
    batch->n_points = points;
    batch->n_inputs = inputs;
    batch->n_outputs = outputs;
    batch->fail = fail_point;
    batch->context = call;
    call->first_failed = SIZE_MAX;
    memset(batch->status, 0, points * sizeof *batch->status);
    fill_with_nan(batch->outputs, points * outputs);
    if (batch->gradients)
        fill_with_nan(batch->gradients, points * outputs * inputs);
}
