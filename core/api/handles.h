/* What stands behind the handles of limen/limen.h. */
#ifndef LIMEN_API_HANDLES_H
#define LIMEN_API_HANDLES_H

#include "study/outcome.h"

struct limen_problem {
    limen_document document;
    limen_overrides overrides;
    size_t callback_capacity;
    limen_arena arena;
    limen_error error; /* of the call that failed, until it is cleared */
    limen_progress_fn report;
    void *report_context;
    atomic_bool cancel;
};

/* NULL if memory ran out. */
limen_result *limen_result_create(const limen_outcome *outcome, const limen_overrides *overrides);

/* Gives a problem that was never loaded its empty study. */
bool limen_problem_ensure_document(limen_problem *problem, limen_error *error);

/* Takes over a JSON result and its summary. NULL if the tree is, or if memory ran out. */
limen_result *limen_result_adopt(limen_status status, cJSON *tree, limen_text summary);

#endif
