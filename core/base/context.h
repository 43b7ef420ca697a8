/* What every part of one run shares: cancellation, warnings and progress. */
#ifndef LIMEN_BASE_CONTEXT_H
#define LIMEN_BASE_CONTEXT_H

#include "base/arena.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    LIMEN_MAX_WARNINGS = 50
};

typedef struct limen_context {
    const atomic_bool *cancel; /* may be NULL */
    limen_progress_fn report;  /* may be NULL */
    void *report_context;

    pthread_mutex_t lock;
    limen_arena arena;
    const char *warnings[LIMEN_MAX_WARNINGS + 1];
    size_t warning_count;

    const char *method;
    uint64_t expected_calls;
    double started;
    double last_report;
    double phase_started;
    uint64_t phase_first_call;
} limen_context;

void limen_context_init(limen_context *context);
void limen_context_free(limen_context *context);

/* Safe in any thread. A warning that was already given is dropped. */
void limen_warn(limen_context *context, const char *format, ...) LIMEN_PRINTF(2);

/* Those from `first` on that begin so, among their own places. It takes no lock. */
void limen_sort_warnings(limen_context *context, size_t first, const char *prefix);

/* Among the first `count`. It takes no lock. */
bool limen_has_warning(const limen_context *context, size_t count, const char *warning);

static inline bool limen_cancelled(const limen_context *context)
{
    return context->cancel && atomic_load_explicit(context->cancel, memory_order_relaxed);
}

#define limen_fail_cancelled(error) limen_fail(error, LIMEN_INTERRUPTED, "interrupted")

/* Progress, on the calling thread only. A method names itself, may set `expected_calls` at any
 * time, and the calls made are reported as they grow. */
void limen_progress_begin(limen_context *context, const char *method, uint64_t calls);
void limen_progress_update(limen_context *context, uint64_t calls);

/* Seconds on a clock that never jumps. */
double limen_clock(void);

#endif
