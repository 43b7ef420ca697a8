/* What passes between limen and a worker process: JSON messages on a socket, and points in memory
 * that both have mapped. Because the points are shared, those finished before a crash survive it.
 */
#ifndef LIMEN_MODEL_ISOLATE_CHANNEL_H
#define LIMEN_MODEL_ISOLATE_CHANNEL_H

#include "base/json.h"
#include "model/model.h"

enum {
    LIMEN_SHARED_POINTS = 256,
    LIMEN_SHARED_REASON = 512
};

typedef struct limen_shared_head {
    uint64_t count;
    _Atomic uint64_t finished;
    bool stop_at_failure;
    bool differentiate; /* then there is one point */
} limen_shared_head;

typedef struct limen_shared {
    size_t size;
    limen_shared_head *head;
    double *inputs, *outputs, *gradients;
    int32_t *status;
    char (*reasons)[LIMEN_SHARED_REASON];
} limen_shared;

/* Sizes the memory file for the model and maps it. */
bool limen_shared_map(limen_shared *shared, int file, const limen_model *model);
void limen_shared_unmap(limen_shared *shared);

/* Sends and deletes the message. */
bool limen_channel_send(int socket, cJSON *message);

/* NULL if the other side has gone. */
cJSON *limen_channel_receive(int socket);

/* A model's ports, into a message and out of one. */
void limen_channel_put_ports(cJSON *message, const limen_model *model);
bool limen_channel_get_ports(const cJSON *message, limen_model *model, limen_error *error);

/* The warnings not yet sent and an error, which may be NULL, into a reply and out of one. */
void limen_channel_put_outcome(cJSON *reply, const limen_error *error, const limen_context *context,
                               size_t *warnings_sent);
bool limen_channel_heed(limen_context *context, const cJSON *reply, limen_error *error);

/* NULL, or 0, if the message has none. A number that was not finite arrives as NaN. */
const char *limen_channel_text(const cJSON *message, const char *key);
double limen_channel_number(const cJSON *message, const char *key);

#endif
