/* A study's work, handed to whichever rank is free. */
#ifndef LIMEN_MODEL_RANKS_DISPATCH_H
#define LIMEN_MODEL_RANKS_DISPATCH_H

#include "model/model.h"
#include "model/ranks/ranks.h"

typedef struct limen_dispatcher {
    limen_ranks *ranks;
    limen_context *context;
    uint64_t study;    /* its number */
    const char *brief; /* JSON, from which another rank builds the same study */
} limen_dispatcher;

/* On a rank that is taken. The request is replaced by the reply, whose warnings and error are
 * passed on. Free it either way. */
bool limen_dispatcher_ask(const limen_dispatcher *self, size_t rank, limen_message *message,
                          limen_error *error);

/* From now on the model's calls go to any rank, if they are worth the trip. `index` names it there.
 */
bool limen_dispatch_model(const limen_dispatcher *self, limen_model *model, size_t index,
                          limen_error *error);

/* On another rank: one such call. */
bool limen_serve_call(limen_model *model, const limen_message *request, limen_message *reply,
                      limen_error *error);

#endif
