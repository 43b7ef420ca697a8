/* A batch of points on its way to a model. */
#ifndef LIMEN_MODEL_CALL_H
#define LIMEN_MODEL_CALL_H

#include "base/arena.h"

typedef struct limen_call limen_call;

/* Whoever wants each result as soon as it is final. */
typedef struct limen_listener {
    bool (*settle)(struct limen_listener *listener, const limen_call *call, size_t until,
                   limen_error *error);
    const char **reasons; /* by point: why it failed, if it said */
    limen_arena arena;
} limen_listener;

struct limen_call {
    limen_batch batch;
    size_t worker;
    /* The points after a failed one are not wanted, and may be left NaN. */
    bool stop_at_failure;
    limen_listener *listener; /* may be NULL */
    size_t first_failed;      /* SIZE_MAX if none has given a reason */
    char reason[LIMEN_MESSAGE_SIZE];
};

/* Readies a call whose buffers are set: clears the status and fills the outputs with NaN. */
void limen_call_begin(limen_call *call, size_t points, size_t inputs, size_t outputs);

/* Marks a point as failed. The reason of the earliest is kept. */
void limen_call_fail(limen_call *call, size_t point, const char *format, ...) LIMEN_PRINTF(3);

/* False if the point has all its outputs. Else `reason`, of LIMEN_MESSAGE_SIZE, receives why not.
 */
bool limen_call_explain(const limen_call *call, const limen_output *outputs, size_t point,
                        char *reason);

/* For a slow back end to say, before it returns, that the points before `until` are final. */
static inline bool limen_call_settle(const limen_call *call, size_t until, limen_error *error)
{
    return !call->listener || call->listener->settle(call->listener, call, until, error);
}

static inline bool limen_call_is_over(const limen_call *call)
{
    return call->stop_at_failure && call->first_failed != SIZE_MAX;
}

#endif
