/* The limen engine, for programs that embed it.
 *
 * Load or build a problem, run it, read the result. The library never prints, exits or installs a
 * signal handler, and ignores the locale. Separate problems may be used from separate threads; one
 * problem is used by one thread at a time, except for limen_problem_cancel. All text is UTF-8, and
 * every argument is copied unless its function says otherwise. */
#ifndef LIMEN_H
#define LIMEN_H

#include "plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

#define LIMEN_VERSION "0.1.0"

/* The values are the program's exit codes. */
typedef enum limen_status {
    LIMEN_OK = 0,
    LIMEN_NOT_CONVERGED = 1, /* no result worth trusting */
    LIMEN_INVALID = 2,       /* a bad study or a bad call */
    LIMEN_MODEL_FAILED = 3,  /* a model could not be loaded or run */
    LIMEN_INTERRUPTED = 130  /* cancelled */
} limen_status;

typedef struct limen_problem limen_problem;
typedef struct limen_result limen_result;

/* The version of the library that is loaded. */
LIMEN_EXPORT const char *limen_version(void);

/* "ok", "not_converged", "invalid", "model_failed" or "interrupted". */
LIMEN_EXPORT const char *limen_status_name(limen_status status);

/* ---- Describing a problem ----
 *
 * A problem is a study, as docs/study-file.md defines it, whether loaded, built by calls, or
 * loaded and then added to. The parts may come in any order, and are checked against each other
 * when the problem is run or checked.
 *
 * A call that fails changes nothing, but is remembered: until limen_problem_clear_error, later
 * calls and runs fail with the same message. So a program that tests only the status of the run
 * can never get the result of a problem with a part missing. */

/* An empty problem, or NULL if memory ran out. Every function takes a NULL problem as invalid. */
LIMEN_EXPORT limen_problem *limen_problem_create(void);
LIMEN_EXPORT void limen_problem_destroy(limen_problem *problem);

/* Why a call failed, or "". Lasts until the next call on the problem. */
LIMEN_EXPORT const char *limen_problem_message(const limen_problem *problem);
LIMEN_EXPORT void limen_problem_clear_error(limen_problem *problem);

/* Loads a study into a problem that holds none yet. Paths in a study given as text are relative to
 * `folder`, or to the working directory if that is NULL. */
LIMEN_EXPORT limen_status limen_problem_load_file(limen_problem *problem, const char *path);
LIMEN_EXPORT limen_status limen_problem_load_text(limen_problem *problem, const char *text,
                                                  const char *folder);

LIMEN_EXPORT limen_status limen_problem_add_constant(limen_problem *problem, const char *name,
                                                     double value);
LIMEN_EXPORT limen_status limen_problem_add_variable(limen_problem *problem, const char *name,
                                                     const char *dist, double mean, double std);
LIMEN_EXPORT limen_status limen_problem_add_correlation(limen_problem *problem, const char *first,
                                                        const char *second, double coefficient);
LIMEN_EXPORT limen_status limen_problem_add_limit_state(limen_problem *problem, const char *name,
                                                        const char *expression);

/* Adds anything else that a study file can hold: `json` becomes member `name` of the top-level
 * object `section`, or of the study itself if `section` is NULL. */
LIMEN_EXPORT limen_status limen_problem_add_json(limen_problem *problem, const char *section,
                                                 const char *name, const char *json);

/* A model that the host evaluates. Zero it, set `size`, then fill it in. */
typedef struct limen_callback {
    size_t size;
    size_t n_inputs;
    /* Names, bound to the variables, constants, defines or fields so named. A field takes a value
     * for each cell, which the batch's n_inputs counts. */
    const char *const *inputs;
    size_t n_outputs;
    const char *const *outputs; /* names, read in expressions as model.output */
    limen_evaluate_fn evaluate; /* receives `context` as its instance */
    limen_evaluate_fn gradient; /* optional */
    void *context;              /* not copied: it must last as long as the problem is run */
    /* Zero: called only on the thread that runs the problem. Else from many threads at once. */
    int32_t reentrant;
    int32_t reserved; /* zero */
} limen_callback;

/* If the study has a model of this name, the callback stands in for its plug-in or program, and
 * keeps its `inputs`, `on_error` and `digits`. */
LIMEN_EXPORT limen_status limen_problem_add_callback(limen_problem *problem, const char *name,
                                                     const limen_callback *callback);

/* Replaces a constant of the study with a number or an expression of other constants. */
LIMEN_EXPORT limen_status limen_problem_set_constant(limen_problem *problem, const char *name,
                                                     const char *value);

/* Overrides the study's method: "method", "samples", "cov", "max_calls", "seed", "starts",
 * "tolerance", "max_iterations", "curvature", "batch" or "correction"; or sets "jobs", "journal" (a
 * path, or "none"), "resume" ("true") or "drawings" ("true", for the report). A NULL value takes an
 * override back. */
LIMEN_EXPORT limen_status limen_problem_set_option(limen_problem *problem, const char *name,
                                                   const char *value);

/* ---- Running ---- */

typedef struct limen_progress {
    size_t size;
    const char *method;
    uint64_t calls;
    uint64_t expected_calls; /* the present estimate of the total; 0 if there is none */
    double elapsed;          /* seconds */
    double remaining;        /* seconds; negative if unknown */
} limen_progress;

/* Called on the thread that runs the problem, at most ten times a second. */
typedef void (*limen_progress_fn)(void *context, const limen_progress *progress);

LIMEN_EXPORT limen_status limen_problem_set_progress(limen_problem *problem,
                                                     limen_progress_fn report, void *context);

/* Runs the method. Whatever the status, *result describes the outcome and is the caller's to
 * destroy; it is NULL only if memory ran out. A problem may be changed and run again. */
LIMEN_EXPORT limen_status limen_problem_run(limen_problem *problem, limen_result **result);

/* Validates the problem and evaluates it once, at the means. The result is as for a run. */
LIMEN_EXPORT limen_status limen_problem_check(limen_problem *problem, limen_result **result);

/* Writes realisations of the problem's fields into the folder, which is made if need be, as the CSV
 * and VTK files of docs/fields.md. They are Monte Carlo's first samples: as many as the option
 * "samples" says, or else one. No limit state or model is needed. The result is as for a run. */
LIMEN_EXPORT limen_status limen_problem_write_fields(limen_problem *problem, const char *folder,
                                                     limen_result **result);

/* Ends the run, check or verification in progress, or else the next one, with LIMEN_INTERRUPTED.
 * Safe from any thread, from a callback and from a signal handler. */
LIMEN_EXPORT void limen_problem_cancel(limen_problem *problem);

/* For a process that mpirun or srun started as one of several; otherwise it does nothing. Call it
 * on every rank, once in a process that does not use MPI itself, and before it has other threads.
 *
 * On rank 0 it sets *served to 0, and the problem's runs are then shared among the ranks until it
 * is destroyed; it may have no callback. On the others it works for rank 0 until then, and sets
 * *served to 1. It takes the launcher's variables out of the environment, so that solvers do not
 * inherit them. */
LIMEN_EXPORT limen_status limen_problem_join_ranks(limen_problem *problem, int32_t *served);

/* ---- Plug-ins ----
 *
 * `plugin` is a name or a path, found as by a study in the working directory. `config` is JSON, or
 * NULL. Each function loads plug-ins into this process. Whatever the status, *result is the
 * caller's to destroy, and is NULL only if memory ran out; docs/plugins.md gives its members. */

/* Those in LIMEN_PLUGIN_PATH and those shipped. One that is broken is marked, and is no error. */
LIMEN_EXPORT limen_status limen_plugin_list(limen_result **result);

/* Its summary, threading, inputs and outputs. */
LIMEN_EXPORT limen_status limen_plugin_describe(const char *plugin, const char *config,
                                                limen_result **result);

/* Tests that a plug-in keeps the rules of limen/plugin.h: LIMEN_MODEL_FAILED if it does not or
 * cannot be loaded, and LIMEN_NOT_CONVERGED if too little could be tested to say.
 *
 * If the problem holds a study, its first model of this plug-in gives the points and the config,
 * and `config` must be NULL. Otherwise points are searched for, about the inputs that were given
 * values by limen_problem_set_constant. The options "seed" and "samples" apply. The progress
 * function is called as each step begins, however soon, with the step's name as its `method`. */
LIMEN_EXPORT limen_status limen_problem_verify_plugin(limen_problem *problem, const char *plugin,
                                                      const char *config, limen_result **result);

/* ---- Results ----
 *
 * A result never changes and does not depend on its problem. Its text lasts until it is destroyed.
 * A number that it does not have is NaN. */

LIMEN_EXPORT void limen_result_destroy(limen_result *result);

LIMEN_EXPORT limen_status limen_result_status(const limen_result *result);

/* Why the status is not LIMEN_OK, or "". */
LIMEN_EXPORT const char *limen_result_message(const limen_result *result);

/* The system's reliability index and probability of failure. */
LIMEN_EXPORT double limen_result_beta(const limen_result *result);
LIMEN_EXPORT double limen_result_pf(const limen_result *result);
LIMEN_EXPORT uint64_t limen_result_calls(const limen_result *result);

/* Warning number `index`, from 0, or NULL past the last. */
LIMEN_EXPORT const char *limen_result_warning(const limen_result *result, size_t index);

/* Any part of the JSON result (docs/results.md) by its JSON Pointer (RFC 6901), for example
 * "/limit_states/bending/design_point/x/fy" or "/pf_interval/1". True and false read as 1 and 0. */
LIMEN_EXPORT double limen_result_number(const limen_result *result, const char *pointer);
LIMEN_EXPORT const char *limen_result_string(const limen_result *result, const char *pointer);

/* The name of member `index`, from 0, of the object at `pointer`, or NULL past the last. */
LIMEN_EXPORT const char *limen_result_key(const limen_result *result, const char *pointer,
                                          size_t index);

/* The whole result, as JSON and as a summary for people. */
LIMEN_EXPORT const char *limen_result_json(const limen_result *result);
LIMEN_EXPORT const char *limen_result_summary(const limen_result *result);

/* Writes the files of `limen run --out` into the folder, which is made if need be. Returns 0, or an
 * errno value. */
LIMEN_EXPORT int limen_result_write(const limen_result *result, const char *folder);

#ifdef __cplusplus
}
#endif

#endif
