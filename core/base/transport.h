/* Messages between ranks. It is all that limen asks of MPI, and lives in a module of its own, so
 * that MPI is loaded only under a launcher. One thread at a time may call it. */
#ifndef LIMEN_BASE_TRANSPORT_H
#define LIMEN_BASE_TRANSPORT_H

#include <limen/limen.h>

#include <stdbool.h>

/* An error of MPI's ends the whole job, as is its default. */
typedef struct limen_transport {
    const char *version; /* LIMEN_VERSION */
    /* False if MPI cannot be called from threads, or the host has started it. */
    bool (*start)(size_t *rank, size_t *size);
    /* Up to INT_MAX bytes. */
    void (*send)(size_t rank, const char *bytes, size_t length);
    /* A message that has come, for the caller to free, or NULL. It does not wait. */
    char *(*poll)(size_t *rank, size_t *length);
    void (*finish)(void);
} limen_transport;

LIMEN_EXPORT const limen_transport *limen_transport_entry(void);

#endif
