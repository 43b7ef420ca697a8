#include "model/process.h"

#include "base/file.h"
#include "model/search_path.h"
#include "model/session.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* Time for a launcher such as mpirun to stop its own children before it is killed. */
static const double GRACE_SECONDS = 0.5;

/* How often a wait looks for a cancellation. */
static const double POLL_SECONDS = 0.05;

/* Too brief for a machine to use up all its process numbers. */
static const double BRIEF_SECONDS = 0.2;

static const char *mend_for(int failure)
{
    if (failure == ENOEXEC)
        return "; a script needs a first line such as #!/bin/sh, or its interpreter first in "
               "`command`";
    if (failure == ENOENT)
        return "; the interpreter on its first line is missing, or that line ends in a Windows "
               "CRLF";
    return "";
}

/* Runs and destroys the actions, unless making them already failed. */
static bool spawn(const limen_launch *launch, posix_spawn_file_actions_t *actions, int failure,
                  pid_t *process, limen_error *error)
{
    posix_spawnattr_t attributes;
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    if (!failure)
        failure = posix_spawn(process, launch->arguments[0], actions, &attributes,
                              launch->arguments, launch->environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(actions);
    return failure == 0 ||
           limen_fail(error, LIMEN_MODEL_FAILED, "cannot start %s: %s%s", launch->arguments[0],
                      limen_errno_text(failure), mend_for(failure));
}

bool limen_process_start(const limen_launch *launch, pid_t *process, limen_error *error)
{
    const int created = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    bool failed = posix_spawn_file_actions_addchdir_np(&actions, launch->folder) ||
                  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0) ||
                  posix_spawn_file_actions_addopen(&actions, 1, LIMEN_STDOUT_FILE, created, 0666) ||
                  posix_spawn_file_actions_addopen(&actions, 2, LIMEN_STDERR_FILE, created, 0666) ||
                  posix_spawn_file_actions_addclosefrom_np(&actions, 3);
    return spawn(launch, &actions, failed ? ENOMEM : 0, process, error);
}

/* Makes `files` the child's 0, 1, 2 and so on, with /dev/null for -1. They go by way of higher
 * numbers, so that none is overwritten before it is used. */
static bool spawn_with(const limen_launch *launch, const int *files, int count, pid_t *process,
                       limen_error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int spare = count, failed = 0;
    for (int i = 0; i < count; i++)
        spare = files[i] >= spare ? files[i] + 1 : spare;
    for (int i = 0; i < count; i++)
        failed |= files[i] < 0 ? posix_spawn_file_actions_addopen(&actions, spare + i, "/dev/null",
                                                                  O_RDWR, 0)
                               : posix_spawn_file_actions_adddup2(&actions, files[i], spare + i);
    for (int i = 0; i < count; i++)
        failed |= posix_spawn_file_actions_adddup2(&actions, spare + i, i);
    failed |= posix_spawn_file_actions_addclosefrom_np(&actions, count);
    return spawn(launch, &actions, failed ? EMFILE : 0, process, error);
}

bool limen_helper_start(const char *const *words, int log, int memory, pid_t *process, int *socket,
                        limen_error *error)
{
    limen_arena arena = {0};
    char *arguments[5] = {
        limen_arena_copy(&arena, limen_beside_library(&arena, "limen/limen-worker")),
        limen_arena_copy(&arena, LIMEN_VERSION)};
    for (size_t i = 0; words[i] && i + 3 < LIMEN_COUNT(arguments); i++)
        arguments[i + 2] = limen_arena_copy(&arena, words[i]);
    limen_launch launch = {
        arguments,
        limen_process_environment(&arena,
                                  (const char *[]){"GFORTRAN_UNBUFFERED_PRECONNECTED=y", NULL}),
        NULL};
    int ends[2] = {-1, -1};
    bool ok = arena.exhausted ? limen_fail_memory(error) : true;
    if (ok && (!arguments[0] || access(arguments[0], X_OK) != 0))
        ok = limen_fail(
            error, LIMEN_MODEL_FAILED,
            "limen/limen-worker is missing from liblimen's folder; build or install limen again, "
            "or copy lib/limen beside a statically linked host");
    if (ok && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        ok = limen_fail(error, LIMEN_MODEL_FAILED, "cannot connect to a worker: %s",
                        limen_errno_text(errno));
    if (ok) {
        ok = spawn_with(&launch, (const int[]){-1, log, log, ends[1], memory},
                        LIMEN_HELPER_MEMORY + 1, process, error);
        close(ends[1]);
        if (ok)
            *socket = ends[0];
        else
            close(ends[0]);
    }
    limen_arena_free(&arena);
    return ok;
}

/* The process is left unreaped, so that its number still names its group and no other. */
bool limen_process_has_ended(pid_t process)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)process, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

static bool wait_for(pid_t process, double seconds, const limen_context *context)
{
    /* Without pidfd, poll ignores the descriptor and just sleeps, briefly at first. */
    struct pollfd ending = {.fd = (int)syscall(SYS_pidfd_open, process, 0), .events = POLLIN};
    double started = limen_clock();
    bool ended = false;
    while (!(ended = limen_process_has_ended(process)) && !(context && limen_cancelled(context))) {
        double waited = limen_clock() - started;
        if (waited >= seconds)
            break;
        double pause = fmin(ending.fd >= 0 ? POLL_SECONDS : 1e-4 + 0.05 * waited, POLL_SECONDS);
        struct timespec interval = {0, (long)(1e9 * fmin(pause, seconds - waited))};
        ppoll(&ending, 1, &interval, NULL);
    }
    if (ending.fd >= 0)
        close(ending.fd);
    return ended;
}

/* True if it ended by itself. Either way, nothing of its session is left running. */
static bool see_out(pid_t process, double timeout, const limen_context *context)
{
    double started = limen_clock();
    bool ended = wait_for(process, timeout > 0.0 ? timeout : INFINITY, context);
    if (!ended) {
        kill(-process, SIGTERM);
        wait_for(process, GRACE_SECONDS, NULL);
    }
    if (ended && limen_clock() - started < BRIEF_SECONDS)
        limen_session_kill_young(process);
    else
        limen_session_kill(process);
    return ended;
}

bool limen_process_finish(pid_t process, double timeout, const limen_context *context,
                          limen_error *error)
{
    bool ended = see_out(process, timeout, context);
    int status = 0;
    pid_t reaped = 0;
    do
        reaped = waitpid(process, &status, 0);
    while (reaped < 0 && errno == EINTR);

    /* A scheduler that ends a job signals all its processes, and ours may come a moment later. */
    if (ended && WIFSIGNALED(status) && (WTERMSIG(status) == SIGTERM || WTERMSIG(status) == SIGINT))
        usleep((useconds_t)(1e6 * POLL_SECONDS));
    if ((!ended || status != 0) && limen_cancelled(context))
        return limen_fail_cancelled(error);
    if (!ended)
        return limen_fail(error, LIMEN_MODEL_FAILED, "it was stopped at its timeout of %g s",
                          timeout);
    if (reaped < 0)
        return limen_fail(
            error, LIMEN_MODEL_FAILED,
            "its exit status was lost, as the host program ignores or handles SIGCHLD");
    if (WIFSIGNALED(status)) {
        const char *description = sigdescr_np(WTERMSIG(status));
        return limen_fail(error, LIMEN_MODEL_FAILED, "it was killed by signal %d (%s)",
                          WTERMSIG(status), description ? description : "unknown");
    }
    return WEXITSTATUS(status) == 0 ||
           limen_fail(error, LIMEN_MODEL_FAILED, "it exited with code %d", WEXITSTATUS(status));
}

static void put_variable(char **environment, char *assignment)
{
    size_t name = strcspn(assignment, "=") + 1;
    while (*environment && strncmp(*environment, assignment, name) != 0)
        environment++;
    *environment = assignment;
}

char **limen_process_environment(limen_arena *arena, const char *const *changes)
{
    size_t inherited = 0, changed = 0;
    while (environ && environ[inherited])
        inherited++;
    while (changes[changed])
        changed++;
    char **environment = LIMEN_NEW(arena, char *, inherited + changed + 2);
    /* A script under the user's locale could read and print decimal commas. */
    char *locale = limen_arena_copy(arena, "LC_ALL=C.UTF-8");
    for (size_t i = 0; !arena->exhausted && i < inherited; i++)
        environment[i] = limen_arena_copy(arena, environ[i]);
    for (size_t i = 0; !arena->exhausted && i <= changed; i++) {
        char *assignment = i == 0 ? locale : limen_arena_copy(arena, changes[i - 1]);
        if (assignment)
            put_variable(environment, assignment);
    }
    return arena->exhausted ? NULL : environment;
}

char **limen_process_environment_in(limen_arena *arena, char *const *environment,
                                    const char *folder)
{
    size_t count = 0;
    while (environment[count])
        count++;
    char **copy = LIMEN_NEW(arena, char *, count + 2);
    char *assignment = folder ? limen_arena_format(arena, "PWD=%s", folder) : NULL;
    if (!copy || !assignment)
        return NULL;
    memcpy(copy, environment, count * sizeof *copy);
    put_variable(copy, assignment);
    return copy;
}

void limen_process_add_tail(const char *path, const char *title, limen_text *account)
{
    enum {
        TAIL_BYTES = 700,
        TAIL_LINES = 8
    };
    limen_text tail = {0};
    limen_file_read_end(path, TAIL_BYTES, &tail);
    size_t end = tail.length, start = 0;
    while (end > 0 && limen_is_space(tail.data[end - 1]))
        end--;
    for (size_t i = end, lines = 0; i > 0 && start == 0; i--)
        if (tail.data[i - 1] == '\n' && ++lines == TAIL_LINES)
            start = i;
    if (end > 0)
        limen_text_add(account, "\n  its last %s:", title);
    while (start < end) {
        const char *line_end = memchr(tail.data + start, '\n', end - start);
        size_t length = line_end ? (size_t)(line_end - tail.data) - start : end - start;
        limen_text_add(account, "\n    ");
        limen_text_add_printable(account, tail.data + start, length);
        start += length + 1;
    }
    limen_text_free(&tail);
}
