/* Counting the failures among samples of equal weight. Only whole numbers are kept, so memory does
 * not grow and the order of the work cannot change the result. */
#ifndef LIMEN_METHOD_SAMPLING_COUNTER_H
#define LIMEN_METHOD_SAMPLING_COUNTER_H

#include "method/sampling/goal.h"
#include "method/sampling/observer.h"
#include "model/ranks/dispatch.h"
#include "prob/latin.h"
#include "prob/random.h"

/* All workers wait at the end of a round, so it should seldom end for want of bins. */
enum {
    LIMEN_MOST_BINS = 40
};

typedef struct limen_count {
    uint64_t failed;
    uint64_t unknown;     /* among those: put there only by a model's failure */
    uint64_t with_system; /* among those: where the system failed too */
} limen_count;

static inline void limen_count_add(limen_count *sum, limen_count more)
{
    sum->failed += more.failed;
    sum->unknown += more.unknown;
    sum->with_system += more.with_system;
}

/* All that a round's samples depend on, besides the seed. */
typedef struct limen_round {
    bool latin;       /* each bin is a Latin hypercube; else the samples are independent */
    uint64_t designs; /* the bins of earlier rounds */
    uint64_t start;
    /* These the caller sets for each round. */
    size_t bin_count;
    uint64_t ends[LIMEN_MOST_BINS]; /* each bin follows the last, and the first `start` */
} limen_round;

typedef struct limen_worker_counts {
    limen_count *bins;
    double *least; /* scratch: the system's g */
    bool infinite;
} limen_worker_counts;

/* Its counts come in rows: one for each limit state, then the system's. */
typedef struct limen_counter {
    const limen_task *task;
    limen_arena arena;
    size_t row;
    limen_count *totals;
    uint64_t samples;
    limen_observer observer;

    limen_round round;
    limen_random random;
    limen_latin *latin;

    limen_worker_counts *workers;
    limen_count *bin;
} limen_counter;

/* Free the counter whether or not this works. */
bool limen_counter_init(limen_counter *counter, const limen_task *task, bool latin,
                        limen_error *error);
void limen_counter_free(limen_counter *counter);

bool limen_counter_run(limen_counter *counter, limen_error *error);

/* Some of the round's samples. */
bool limen_counter_count(limen_counter *counter, uint64_t from, uint64_t to, limen_error *error);

/* delegation.c: the same on another rank; a stream's `delegate`, and what answers it there. */
bool limen_counter_delegate(void *context, const limen_dispatcher *dispatcher,
                            limen_errand *errand);
bool limen_counter_serve(limen_evaluator *evaluator, const limen_message *request,
                         limen_message *reply, limen_error *error);

/* After a round, for each bin in turn: adds it to the totals, and returns its row. */
const limen_count *limen_counter_add_bin(limen_counter *counter, size_t bin);

/* As for independent samples, with Clopper and Pearson's interval. */
limen_estimate limen_counter_estimate(const limen_counter *counter, size_t index);

/* How many samples make both outcomes common enough for a cov. Infinite while none has failed. */
double limen_counter_least_samples(const limen_counter *counter);

/* Once the findings have their estimates: adds shares, statistics and warnings. */
bool limen_counter_report(const limen_counter *counter, limen_findings *findings,
                          limen_error *error);

#endif
