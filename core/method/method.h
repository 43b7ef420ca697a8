/* The reliability methods. A new one is a file or a folder, and a row in method.c. */
#ifndef LIMEN_METHOD_METHOD_H
#define LIMEN_METHOD_METHOD_H

#include "method/findings.h"
#include "model/evaluator.h"

typedef enum limen_option {
    LIMEN_OPTION_SAMPLES,
    LIMEN_OPTION_COV,
    LIMEN_OPTION_MAX_CALLS,
    LIMEN_OPTION_SEED,
    LIMEN_OPTION_TOLERANCE,
    LIMEN_OPTION_MAX_ITERATIONS,
    LIMEN_OPTION_STARTS,
    LIMEN_OPTION_CURVATURE,
    LIMEN_OPTION_BATCH,
    LIMEN_OPTION_CORRECTION,
    LIMEN_OPTION_COUNT
} limen_option;

typedef enum limen_curvature_way {
    LIMEN_CURVATURE_UNCHOSEN,
    LIMEN_CURVATURE_GEOMETRY,
    LIMEN_CURVATURE_HESSIAN,
    LIMEN_CURVATURE_FIT
} limen_curvature_way;

/* Each use of random numbers has streams of its own. */
enum {
    LIMEN_STREAM_MC,
    LIMEN_STREAM_STARTS,
    LIMEN_STREAM_LHS,
    LIMEN_STREAM_IMPORTANCE,
    LIMEN_STREAM_SUBSET,
    LIMEN_STREAM_DIRECTIONS,
    LIMEN_STREAM_SURVEY,
    LIMEN_STREAM_SCOUTS,
    LIMEN_STREAM_HERITAGE
};

enum {
    LIMEN_LARGEST_BATCH = 128,
    LIMEN_LEAST_CORRECTION = 20
};

/* Zero leaves an option to the method; the seed is always set. */
typedef struct limen_options {
    uint64_t samples;
    double cov;
    uint64_t max_calls;
    uint64_t seed;
    double tolerance;
    uint64_t max_iterations;
    uint64_t starts;
    limen_curvature_way curvature;
    uint64_t batch;
    uint64_t correction;
} limen_options;

typedef struct limen_task {
    limen_evaluator *evaluator;
    limen_options options;
    limen_arena *arena; /* for the findings */
} limen_task;

typedef struct limen_method {
    const char *name;
    const char *title;
    const char *alias;
    unsigned options;         /* a bit for each limen_option that it reads */
    bool takes_all_as_normal; /* the study then gives it normal variables with the same moments */
    bool (*run)(const limen_task *task, limen_findings *findings, limen_error *error);
} limen_method;

extern const limen_method limen_method_auto, limen_method_mvfosm, limen_method_fosm,
    limen_method_form, limen_method_sorm, limen_method_mc, limen_method_lhs, limen_method_is,
    limen_method_subset, limen_method_directional, limen_method_surface, limen_method_kriging;

const limen_method *limen_method_find(const char *name, limen_error *error);

/* Runs a method from start to end: empty findings, the limit on calls, word of failed calls. */
bool limen_method_run(const limen_method *method, const limen_task *task, limen_findings *findings,
                      limen_error *error);

/* With no cov or interval. A pf of 0 or 1 has no beta. */
limen_estimate limen_estimate_of_beta(double beta);
limen_estimate limen_estimate_of_pf(double pf);

/* Findings with nothing in them yet. */
bool limen_findings_init(limen_findings *findings, const limen_task *task, limen_error *error);

#endif
