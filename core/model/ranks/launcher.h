/* Noticing an MPI launcher, and loading the module that speaks to it. */
#ifndef LIMEN_MODEL_RANKS_LAUNCHER_H
#define LIMEN_MODEL_RANKS_LAUNCHER_H

#include "base/error.h"
#include "base/transport.h"

/* Starts MPI. Leaves *transport NULL, with no error, if this process is not one of several. */
bool limen_launcher_connect(const limen_transport **transport, size_t *rank, size_t *count,
                            limen_error *error);

#endif
