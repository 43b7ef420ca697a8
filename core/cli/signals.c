#include "cli/signals.h"

#include "base/arena.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* A handler has no other way to its data. */
static _Atomic(limen_problem *) running;
static _Atomic time_t first_signal;

static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
static struct sigaction before[LIMEN_COUNT(numbers)];

/* Longer than it takes to stop external programs and remove their folders. */
enum {
    PATIENCE_SECONDS = 2
};

static void on_signal(int number)
{
    (void)number;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    time_t none = 0;
    /* A plug-in that never looks for a cancellation can still be left by asking again. */
    if (!atomic_compare_exchange_strong(&first_signal, &none, now.tv_sec + 1) &&
        now.tv_sec + 1 - none >= PATIENCE_SECONDS)
        _exit(LIMEN_INTERRUPTED);
    limen_problem_cancel(atomic_load(&running));
}

void cli_cancel_on_signals(limen_problem *problem)
{
    atomic_store(&running, problem);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < LIMEN_COUNT(numbers); i++) {
        /* Under nohup, a hang-up stays ignored. */
        sigaction(numbers[i], NULL, &before[i]);
        if (numbers[i] != SIGHUP || before[i].sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
    /* Inherited as ignored, it would hide the exit status of every solver. */
    signal(SIGCHLD, SIG_DFL);
    /* A file past its size limit is then an error that can be reported. */
    signal(SIGXFSZ, SIG_IGN);
}

void cli_restore_signals(void)
{
    for (size_t i = 0; i < LIMEN_COUNT(numbers); i++)
        sigaction(numbers[i], &before[i], NULL);
}
