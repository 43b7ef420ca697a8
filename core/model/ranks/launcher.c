#include "model/ranks/launcher.h"

#include "base/number.h"
#include "model/foreign.h"
#include "model/search_path.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* As Open MPI, MPICH's kin and srun tell it. A batch script's own step is not a launch. */
static size_t launched_ranks(void)
{
    const char *off = getenv("LIMEN_MPI"), *told = getenv("OMPI_COMM_WORLD_SIZE");
    if (!told)
        told = getenv("PMI_SIZE");
    if (!told && getenv("PMIX_RANK"))
        told = getenv("SLURM_STEP_NUM_TASKS");
    double count = 1.0;
    bool is_on = !off || strcmp(off, "0") != 0;
    return is_on && told && limen_number_parse(told, &count) && count > 1.0 && count < 1e9
               ? (size_t)count
               : 1;
}

/* It is never unloaded, which MPI libraries do not survive; and is global, for their components. */
static const limen_transport *load_module(limen_error *error)
{
    limen_arena arena = {0};
    const char *path = limen_beside_library(&arena, "limen/limen-mpi.so");
    bool exists = path && access(path, F_OK) == 0;
    void *module = exists ? dlopen(path, RTLD_NOW | RTLD_GLOBAL) : NULL;
    limen_arena_free(&arena);
    const limen_transport *(*entry)(void) =
        module ? (const limen_transport *(*)(void))limen_foreign_function(module,
                                                                          "limen_transport_entry")
               : NULL;
    const limen_transport *transport = entry ? entry() : NULL;
    if (transport && strcmp(transport->version, LIMEN_VERSION) == 0)
        return transport;
    limen_error_set(
        error, LIMEN_INVALID,
        "limen was started on several ranks, but %s; %s, or run one process with --jobs",
        !exists  ? "was built without MPI"
        : module ? "its MPI module is of another version"
                 : dlerror(),
        exists && !module ? "install Open MPI" : "build it with libopenmpi-dev installed");
    return NULL;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A solver that uses MPI itself, or is limen, would take this rank's place in the job. It keeps
 * only what tells it where it runs. */
static void forget_launcher(void)
{
    for (size_t i = 0; environ[i];) {
        const char *entry = environ[i];
        bool kept = !(starts_with(entry, "OMPI_") || starts_with(entry, "PMIX_") ||
                      starts_with(entry, "PMI_")) ||
                    starts_with(entry, "OMPI_ALLOW_") ||
                    starts_with(entry, "OMPI_COMM_WORLD_RANK=") ||
                    starts_with(entry, "OMPI_COMM_WORLD_LOCAL_RANK=");
        char *name = kept || !strchr(entry, '=') ? NULL : strndup(entry, strcspn(entry, "="));
        i += !name || unsetenv(name) != 0;
        free(name);
    }
}

bool limen_launcher_connect(const limen_transport **transport, size_t *rank, size_t *count,
                            limen_error *error)
{
    size_t launched = launched_ranks();
    const limen_transport *loaded = launched > 1 ? load_module(error) : NULL;
    *transport = NULL;
    if (!loaded)
        return launched == 1;
    if (!loaded->start(rank, count))
        return limen_fail(
            error, LIMEN_INVALID,
            "MPI is already in use in this process, or cannot be called from threads");
    if (*count != launched) {
        loaded->finish();
        return limen_fail(error, LIMEN_INVALID,
                          "%zu ranks were started, but MPI joined %zu; use the launcher of the MPI "
                          "that limen was built with",
                          launched, *count);
    }
    forget_launcher();
    *transport = loaded;
    return true;
}
