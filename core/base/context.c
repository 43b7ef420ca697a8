#include "base/context.h"

#include "base/text.h"

#include <string.h>
#include <time.h>

static const double REPORT_INTERVAL = 0.1;

double limen_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void limen_context_init(limen_context *context)
{
    *context = (limen_context){.lock = PTHREAD_MUTEX_INITIALIZER, .method = ""};
    context->started = context->last_report = context->phase_started = limen_clock();
}

void limen_context_free(limen_context *context)
{
    limen_arena_free(&context->arena);
    pthread_mutex_destroy(&context->lock);
}

bool limen_has_warning(const limen_context *context, size_t count, const char *warning)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(context->warnings[i], warning) == 0)
            return true;
    return false;
}

static void add_warning(limen_context *context, const char *message)
{
    if (context->warning_count > LIMEN_MAX_WARNINGS ||
        limen_has_warning(context, context->warning_count, message))
        return;
    const char *copy = context->warning_count == LIMEN_MAX_WARNINGS
                           ? "there were more warnings than are shown"
                           : limen_arena_copy(&context->arena, message);
    context->warnings[context->warning_count++] = copy ? copy : "out of memory for a warning";
}

void limen_warn(limen_context *context, const char *format, ...)
{
    char message[LIMEN_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    limen_vformat(message, sizeof message, format, arguments);
    va_end(arguments);
    limen_utf8_mend(message);
    pthread_mutex_lock(&context->lock);
    add_warning(context, message);
    pthread_mutex_unlock(&context->lock);
}

void limen_sort_warnings(limen_context *context, size_t first, const char *prefix)
{
    const char **warnings = context->warnings;
    size_t length = strlen(prefix);
    for (size_t i = first; i < context->warning_count; i++) {
        for (size_t j = first; j < i && strncmp(warnings[i], prefix, length) == 0; j++) {
            const char *earlier = warnings[j];
            if (strncmp(earlier, prefix, length) == 0 && strcmp(earlier, warnings[i]) > 0) {
                warnings[j] = warnings[i];
                warnings[i] = earlier;
            }
        }
    }
}

void limen_progress_begin(limen_context *context, const char *method, uint64_t calls)
{
    context->method = method;
    context->expected_calls = 0;
    context->phase_started = limen_clock();
    context->phase_first_call = calls;
}

void limen_progress_update(limen_context *context, uint64_t calls)
{
    if (!context->report)
        return;
    double now = limen_clock();
    if (now - context->last_report < REPORT_INTERVAL)
        return;
    context->last_report = now;
    limen_progress progress = {.size = sizeof progress,
                               .method = context->method,
                               .calls = calls,
                               .expected_calls = context->expected_calls,
                               .elapsed = now - context->started,
                               .remaining = -1.0};
    if (context->expected_calls >= calls && calls > context->phase_first_call)
        progress.remaining = (now - context->phase_started) *
                             (double)(context->expected_calls - calls) /
                             (double)(calls - context->phase_first_call);
    context->report(context->report_context, &progress);
}
