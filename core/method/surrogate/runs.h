/* The points at which the true limit states are known. */
#ifndef LIMEN_METHOD_SURROGATE_RUNS_H
#define LIMEN_METHOD_SURROGATE_RUNS_H

#include "method/sampling/points.h"

enum {
    /* A fit's cost grows with the cube of this. */
    LIMEN_MOST_RUNS = 1500
};

typedef struct limen_runs {
    const limen_task *task;
    limen_arena arena;
    limen_points points;
    double *slots; /* a row for each: x, and the models' outputs */
    size_t count;
    size_t inherited; /* among them: from the journal, and not this method's own */
} limen_runs;

/* Free them whether or not this works. */
bool limen_runs_init(limen_runs *runs, const limen_task *task, size_t capacity, limen_error *error);
void limen_runs_free(limen_runs *runs);

/* Evaluates rows of u. One that fails under the policy to abort ends the analysis. */
bool limen_runs_evaluate(limen_runs *runs, const double *u, size_t count, limen_error *error);

/* Records a run. A limit state that its failure left without a value is NaN. */
void limen_runs_append(limen_runs *runs, const double *u, const double *slots, const double *g,
                       limen_policy policy);

/* To the nearest; infinite if there is none. */
double limen_runs_distance(const limen_runs *runs, const double *u);

/* False if a run would only repeat one already made. */
static inline bool limen_runs_lack(const limen_runs *runs, const double *u)
{
    return limen_runs_distance(runs, u) > 1e-3;
}

/* Of the system. A point that could not be evaluated counts as its policy says, or as failing. */
bool limen_run_fails(const limen_runs *runs, size_t index);
size_t limen_runs_failing(const limen_runs *runs);

#endif
