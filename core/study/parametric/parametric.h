/* Running a study that sweeps, designs or calibrates. */
#ifndef LIMEN_STUDY_PARAMETRIC_PARAMETRIC_H
#define LIMEN_STUDY_PARAMETRIC_PARAMETRIC_H

#include "study/parametric/calibrate.h"

typedef struct limen_row {
    limen_case analysis;
    double design_interval[2];
} limen_row;

/* Where the ductile-to-brittle ratio crosses 1. */
typedef struct limen_transition {
    struct limen_transition *next;
    size_t along; /* the swept constant that changes */
    double constants[LIMEN_MAX_SWEPT];
    double between[2]; /* its values in the rows on either side */
    int32_t above;     /* the LIMEN_MODE_ that leads at higher values */
} limen_transition;

/* The statistics are of the rows that have a beta. */
typedef struct limen_parametric {
    const limen_plan *plan;
    limen_row *rows;
    const limen_row *governing; /* the least safe of those with a result */
    size_t failed_rows, rows_with_beta;
    double mean_beta, weighted_beta, min_beta, max_beta;
    bool has_ductility; /* in some row */
    limen_transition *transitions;
    uint64_t analyses;
    limen_calibration calibration;
} limen_parametric;

/* The outcome takes the study and the findings of the governing row. Free `self` after it. */
void limen_parametric_run(limen_parametric *self, limen_study *study,
                          const limen_overrides *overrides, limen_context *context,
                          limen_outcome *outcome);
void limen_parametric_free(limen_parametric *self);

/* transitions.c */
bool limen_find_transitions(limen_parametric *self, limen_arena *arena, limen_error *error);

/* NULL if the row has no result. */
static inline const limen_estimate *limen_row_estimate(const limen_row *row)
{
    const limen_outcome *outcome = &row->analysis.outcome;
    return outcome->error.status == LIMEN_OK ? &outcome->findings.system : NULL;
}

/* Of a row that was designed. */
static inline double limen_row_design(const limen_row *row)
{
    return row->analysis.varied[row->analysis.varied_count - 1].value;
}

#endif
