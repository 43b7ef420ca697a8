#include "base/transport.h"

#include <mpi.h>
#include <stdlib.h>

static bool start(size_t *rank, size_t *size)
{
    int started = 0, threading = 0, own = 0, all = 0;
    MPI_Initialized(&started);
    if (started)
        return false;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &own);
    MPI_Comm_size(MPI_COMM_WORLD, &all);
    *rank = (size_t)own;
    *size = (size_t)all;
    return threading >= MPI_THREAD_SERIALIZED;
}

static void send_to(size_t rank, const char *bytes, size_t length)
{
    MPI_Send(bytes, (int)length, MPI_BYTE, (int)rank, 0, MPI_COMM_WORLD);
}

static char *poll_any(size_t *rank, size_t *length)
{
    int has_come = 0, count = 0;
    MPI_Status status;
    /* Open MPI looks before it makes progress, so the first probe may only fetch the message. */
    for (int probe = 0; probe < 2 && !has_come; probe++)
        MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_come, &status);
    if (!has_come)
        return NULL;
    MPI_Get_count(&status, MPI_BYTE, &count);
    char *bytes = malloc((size_t)count + 1);
    if (!bytes)
        MPI_Abort(MPI_COMM_WORLD, LIMEN_NOT_CONVERGED);
    MPI_Recv(bytes, count, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    *rank = (size_t)status.MPI_SOURCE;
    *length = (size_t)count;
    return bytes;
}

static void finish(void)
{
    MPI_Finalize();
}

const limen_transport *limen_transport_entry(void)
{
    static const limen_transport transport = {LIMEN_VERSION, start, send_to, poll_any, finish};
    return &transport;
}
