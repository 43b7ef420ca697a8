/* Running or checking a study, and all that a report needs to say about it. */
#ifndef LIMEN_STUDY_OUTCOME_H
#define LIMEN_STUDY_OUTCOME_H

#include "model/journal/journal.h"
#include "study/study.h"

typedef struct limen_outcome {
    limen_error error;        /* its status is LIMEN_OK if all went well */
    const limen_study *study; /* NULL if it could not be built */
    const limen_context *context;
    bool is_check;
    uint64_t calls;
    uint64_t failed_calls;
    const char *journal; /* its path; NULL if there was none */
    uint64_t reused, recorded;
    limen_findings findings;                   /* of a run that went well */
    const struct limen_parametric *parametric; /* of one with a plan; else NULL */
    cJSON *drawings; /* the caller's to delete; NULL unless they were asked for */
    /* Of a check that got as far: the slots and limit states at the means. */
    const double *slots;
    const double *g;
    const char **transcripts; /* by stage: what it exchanged with a program, or "" */
} limen_outcome;

/* What these two find lives in the study's arena. */
void limen_study_run(limen_study *study, limen_context *context, limen_outcome *outcome);
void limen_study_check(limen_study *study, limen_context *context, limen_outcome *outcome);

/* Sets the slots of the random variables and fields to their means, or medians where they have
 * none. */
void limen_study_means(const limen_study *study, limen_context *context, double *slots);

/* The one with the nearest design point, or else the first. */
const limen_mode *limen_outcome_leading_mode(const limen_outcome *outcome);

/* A run on a journal that is already open, or on none. */
void limen_study_analyse(limen_study *study, limen_journal *journal, limen_context *context,
                         limen_outcome *outcome);

/* Notes what the journal did, and after an interruption how to go on. */
void limen_outcome_close_journal(limen_outcome *outcome, limen_journal *journal);

#endif
