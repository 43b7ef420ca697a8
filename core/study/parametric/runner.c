#include "study/parametric/runner.h"

#include "base/workers.h"
#include "study/serving.h"

#include <string.h>

typedef struct {
    limen_runner *runner;
    size_t count, lanes;
    void (*work)(void *task, size_t index, const limen_lane *lane);
    void *task;
    _Atomic size_t next, finished;
    uint64_t calls_before;
} spreading;

static void take_cases(void *context, size_t worker)
{
    spreading *self = context;
    limen_runner *runner = self->runner;
    size_t jobs = runner->study->jobs;
    limen_lane lane = {runner, jobs / self->lanes + (worker < jobs % self->lanes), worker == 0};
    for (size_t index; !limen_cancelled(runner->context) && (index = self->next++) < self->count;) {
        self->work(self->task, index, &lane);
        size_t finished = ++self->finished;
        if (!lane.is_caller)
            continue;
        uint64_t calls = runner->calls;
        runner->context->expected_calls =
            self->calls_before + (calls - self->calls_before) * self->count / finished;
        limen_progress_update(runner->context, calls);
    }
}

bool limen_runner_spread(limen_runner *runner, size_t count,
                         void (*work)(void *task, size_t index, const limen_lane *lane), void *task,
                         limen_error *error)
{
    size_t jobs = runner->study->jobs;
    spreading self = {.runner = runner,
                      .count = count,
                      .lanes = runner->serial || count < 2 ? 1
                               : count < jobs              ? count
                                                           : jobs,
                      .work = work,
                      .task = task,
                      .calls_before = runner->calls};
    limen_progress_begin(runner->context, runner->context->method, runner->calls);
    limen_workers_run(self.lanes, take_cases, &self);
    return !limen_cancelled(runner->context) || limen_fail_cancelled(error);
}

void limen_case_begin(limen_case *self, const limen_sweep_plan *sweep, size_t row)
{
    limen_case_free(self);
    for (size_t k = 0; k < sweep->name_count; k++)
        limen_case_vary(self, sweep->names[k], sweep->values[row * sweep->name_count + k]);
}

static void relay_progress(void *context, const limen_progress *progress)
{
    limen_runner *runner = context;
    limen_progress_update(runner->context, runner->calls + progress->calls);
}

bool limen_case_analyse(limen_case *self, const limen_lane *lane)
{
    limen_runner *runner = lane->runner;
    limen_outcome *outcome = &self->outcome;
    limen_overrides overrides = *runner->overrides;
    overrides.varied = self->varied;
    overrides.varied_count = self->varied_count;
    limen_context_init(&self->context);
    self->context.cancel = runner->context->cancel;
    self->context.report = lane->is_caller ? relay_progress : NULL;
    self->context.report_context = runner;
    outcome->context = &self->context;
    if (limen_study_build(&self->study, runner->study->document, &overrides, &self->context,
                          &outcome->error) &&
        limen_study_share(&self->study, &overrides, &self->context, &outcome->error)) {
        self->study.jobs = lane->jobs;
        limen_study_analyse(&self->study, runner->journal.store ? &runner->journal : NULL,
                            &self->context, outcome);
    }
    limen_study_close_models(&self->study);
    runner->analyses++;
    runner->calls += outcome->calls;
    runner->failed_calls += outcome->failed_calls;
    return outcome->error.status == LIMEN_OK;
}

void limen_case_free(limen_case *self)
{
    if (self->outcome.context) {
        limen_study_free(&self->study);
        limen_context_free(&self->context);
    }
    memset(self, 0, sizeof *self);
}

void limen_case_locate(const limen_case *self, limen_error *error)
{
    for (size_t k = self->varied_count; k-- > 0;)
        limen_error_prefix(error, "%s%s = %.10g%s", k ? "" : "at ", self->varied[k].name,
                           self->varied[k].value, k + 1 == self->varied_count ? ": " : ", ");
}
