#include "method/auto/thrift.h"

#include "method/sampling/goal.h"
#include "method/surrogate/kriging.h"

enum {
    /* With so many calls, the true g can be sampled to some purpose... */
    ROOM_TO_SAMPLE = 1000,
    /* ...and a large problem is then quicker without a surrogate, unless its calls are dear. */
    MOST_VARIABLES_WITH_ROOM = 20,
    MOST_MODES_WITH_ROOM = 20
};

/* A program gets kriging's own budget, or more if a cov has been asked for. */
static uint64_t budget_of(const limen_task *task)
{
    const limen_options *options = &task->options;
    const limen_chain *chain = task->evaluator->chain;
    if (options->max_calls > 0 || !limen_chain_is_external(chain))
        return limen_budget(task);
    return options->correction +
           (options->cov > 0.0 ? LIMEN_LEAN_BUDGET - 1 : limen_kriging_default_calls(chain));
}

static bool is_called_for(const limen_task *task)
{
    const limen_chain *chain = task->evaluator->chain;
    uint64_t budget = budget_of(task);
    if (task->options.samples > 0)
        return false;
    if (limen_chain_is_external(chain))
        return task->options.max_calls < LIMEN_LEAN_BUDGET;
    return budget < ROOM_TO_SAMPLE ||
           (budget < LIMEN_LEAN_BUDGET && chain->joint.dimension <= MOST_VARIABLES_WITH_ROOM &&
            chain->limit_state_count <= MOST_MODES_WITH_ROOM);
}

static bool check_room(const limen_task *task, limen_error *error)
{
    size_t n = task->evaluator->chain->joint.dimension;
    uint64_t least =
        limen_first_design_size(n) + limen_scouts_round_size(n) + task->options.correction;
    return budget_of(task) >= least ||
           limen_fail(error, LIMEN_NOT_CONVERGED, "it would take more than %llu calls",
                      (unsigned long long)least);
}

bool limen_try_surrogate(const limen_task *task, limen_findings *findings, limen_error *error)
{
    if (!is_called_for(task))
        return true;
    limen_kriging_plan plan = {.calls = budget_of(task),
                               .falls_back = true,
                               .always_corrects = task->options.max_calls >= ROOM_TO_SAMPLE};
    if (limen_surrogate_check_size(task->evaluator->chain, error) && check_room(task, error)) {
        if (limen_kriging_analyse(task, plan, findings, error))
            return true;
        if (error->status != LIMEN_NOT_CONVERGED || limen_budget(task) == 0)
            return false;
    }
    limen_warn(task->evaluator->context, "auto does without a surrogate: %s", error->message);
    return limen_findings_init(findings, task, error);
}
