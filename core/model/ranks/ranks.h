/* The ranks of an MPI job. Rank 0 runs the study and asks; each other rank answers one request at a
 * time. Nobody spins while waiting, as MPI's own blocking calls would. */
#ifndef LIMEN_MODEL_RANKS_RANKS_H
#define LIMEN_MODEL_RANKS_RANKS_H

#include "base/context.h"
#include "base/json.h"

typedef struct limen_ranks limen_ranks;

/* JSON, and numbers as they lie in memory, aligned for any of them. Zeroed, it is empty. */
typedef struct limen_message {
    cJSON *head;
    limen_text data;
} limen_message;

void limen_message_free(limen_message *message);

/* Leaves *ranks NULL, with no error, unless a launcher started this process as one of several. */
bool limen_ranks_join(limen_ranks **ranks, limen_error *error);

/* On rank 0 this dismisses the others. It accepts NULL. */
void limen_ranks_leave(limen_ranks *self);

size_t limen_ranks_own(const limen_ranks *self);
size_t limen_ranks_count(const limen_ranks *self);

/* ---- On rank 0, from any thread ---- */

/* Rank 0 has two seats of its own, as work done in one may call for the other. */
typedef enum limen_seating {
    LIMEN_SEAT_AT_HOME,    /* for a model, on rank 0 */
    LIMEN_SEAT_FOR_MODEL,  /* there or on any other */
    LIMEN_SEAT_FOR_SAMPLES /* the same, for drawing and counting */
} limen_seating;

/* Waits for a rank to come free, and prefers rank 0, then one that has this study built. False if
 * the run is cancelled. */
bool limen_ranks_take(limen_ranks *self, limen_seating seating, uint64_t study,
                      const limen_context *context, size_t *rank);
void limen_ranks_release(limen_ranks *self, limen_seating seating, size_t rank);

/* A number for a study, which no other has had. */
uint64_t limen_ranks_number_study(limen_ranks *self);

/* Of a rank that is taken: the study that it has built, or 0. */
uint64_t *limen_ranks_study_of(limen_ranks *self, size_t rank);

/* Sends the request to a rank that is taken, and replaces it with the reply. */
bool limen_ranks_ask(limen_ranks *self, size_t rank, limen_message *message,
                     const limen_context *context, limen_error *error);

/* ---- On the others ---- */

/* Waits for a request. False once rank 0 has left. */
bool limen_ranks_listen(limen_ranks *self, limen_message *request);

/* Sends and frees it. */
void limen_ranks_answer(limen_ranks *self, limen_message *reply);

#endif
