/* The kriging model of one limit state, kept up with the runs. */
#ifndef LIMEN_METHOD_SURROGATE_REGRESSION_H
#define LIMEN_METHOD_SURROGATE_REGRESSION_H

#include "method/surrogate/findings.h"
#include "method/surrogate/runs.h"
#include "method/surrogate/tuning.h"

typedef struct limen_regression {
    limen_process process;
    size_t mode;
    double unit; /* of g */
    limen_warp warp;
    size_t runs_seen;
    size_t tuned_at, restarted_at; /* the process's counts then */
    double surprise;               /* a running mean of new runs' squared standard errors */
} limen_regression;

void limen_regression_init(limen_regression *regression, const limen_chain *chain,
                           const limen_chart *chart, size_t mode);

/* First sets what it predicted against the new runs, and widens its std if it was too sure. */
bool limen_regression_update(limen_regression *regression, const limen_runs *runs,
                             limen_error *error);

/* What it describes lives in the arena. */
bool limen_regression_describe(const limen_regression *regression, limen_surrogate_fit *fit,
                               limen_arena *arena, limen_error *error);

#endif
