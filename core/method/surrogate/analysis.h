/* What the methods that work on surrogates share: their parts, and the way from a finished
 * surrogate to the findings. */
#ifndef LIMEN_METHOD_SURROGATE_ANALYSIS_H
#define LIMEN_METHOD_SURROGATE_ANALYSIS_H

#include "base/text.h"
#include "method/surrogate/findings.h"
#include "method/surrogate/scouting.h"
#include "method/surrogate/survey.h"

typedef struct limen_analysis {
    const limen_task *task;
    limen_findings *findings;
    limen_surrogate_findings *report;
    limen_arena arena;
    limen_runs runs;
    limen_stand_in stand_in;
    limen_survey survey;
    limen_scouts scouts;
    double *batch;  /* room for a patch of rows of u */
    double lenient; /* pf if what could not be evaluated is safe */
    limen_text account;
} limen_analysis;

enum {
    LIMEN_SURROGATE_OPTIONS = 1U << LIMEN_OPTION_COV | 1U << LIMEN_OPTION_MAX_CALLS |
                              1U << LIMEN_OPTION_SEED | 1U << LIMEN_OPTION_CORRECTION
};

/* The cov that is asked for, which takes in the surrogate's error. */
double limen_surrogate_cov(const limen_task *task);

/* False, as LIMEN_INVALID, if the problem has too many variables or outputs. */
bool limen_surrogate_check_size(const limen_chain *chain, limen_error *error);

/* Free it whether or not this works. The caller then sets the stand-in's modes. */
bool limen_analysis_init(limen_analysis *analysis, const limen_task *task, const char *kind,
                         limen_findings *findings, limen_error *error);
void limen_analysis_free(limen_analysis *analysis);

/* Adds the survey's present reading to the history. */
void limen_analysis_note(limen_analysis *analysis);

/* Samples the surrogates closely, for the system and each limit state, and finds design points. */
bool limen_analysis_estimate(limen_analysis *analysis, limen_error *error);

/* After that; see limen_correct. */
bool limen_analysis_correct(limen_analysis *analysis, uint64_t most, double cov,
                            limen_error *error);

/* False if pf is uncorrected, and its bounds are too far apart to call it a result. */
bool limen_analysis_check_worth(const limen_analysis *analysis, limen_error *error);

/* Hands over the account, and warns of points that could not be evaluated. */
bool limen_analysis_finish(limen_analysis *analysis, limen_error *error);

#endif
