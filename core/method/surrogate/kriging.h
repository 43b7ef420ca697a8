/* What `auto` needs of the kriging method. */
#ifndef LIMEN_METHOD_SURROGATE_KRIGING_H
#define LIMEN_METHOD_SURROGATE_KRIGING_H

#include "method/surrogate/analysis.h"

enum {
    LIMEN_KRIGING_OPTIONS = LIMEN_SURROGATE_OPTIONS | 1U << LIMEN_OPTION_BATCH
};

typedef struct limen_kriging_plan {
    uint64_t calls; /* in all */
    /* Gives up early on a surrogate that is getting nowhere, and samples with the calls left. */
    bool falls_back;
    bool always_corrects;
} limen_kriging_plan;

/* The calls that it may make if max_calls is not given. */
uint64_t limen_kriging_default_calls(const limen_chain *chain);

bool limen_kriging_analyse(const limen_task *task, limen_kriging_plan plan,
                           limen_findings *findings, limen_error *error);

#endif
