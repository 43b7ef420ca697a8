/* A study, checked and compiled: what a method needs to run it, and a report to describe it. */
#ifndef LIMEN_STUDY_STUDY_H
#define LIMEN_STUDY_STUDY_H

#include "method/method.h"
#include "study/document.h"
#include "study/parametric/plan.h"

enum {
    LIMEN_MAX_VARIABLES = 20000
};

typedef struct limen_variable {
    const char *name;
    const char *unit; /* may be NULL */
    limen_distribution distribution;
} limen_variable;

typedef struct limen_named_value {
    const char *name;
    double value;
} limen_named_value;

typedef struct limen_named_callback {
    const char *name;
    limen_callback callback;
} limen_named_callback;

/* What the caller lays over the document. */
typedef struct limen_overrides {
    cJSON *constants; /* an object of texts; may be NULL */
    cJSON *options;   /* the same */
    size_t callback_count;
    limen_named_callback *callbacks;
    /* For one case of a plan: constants that come before all others. The plan is then left out. */
    size_t varied_count;
    const limen_named_value *varied;
} limen_overrides;

/* Its text points into the document, which must outlast it. */
typedef struct limen_study {
    const limen_document *document;
    const char *title; /* may be NULL */
    size_t constant_count;
    limen_named_value *constants;
    size_t variable_count; /* those that are constant included */
    limen_variable *variables;
    size_t field_count; /* the same */
    limen_random_field *fields;
    const char **units; /* by source */
    size_t pair_count;
    limen_pair *pairs;
    limen_chain chain;

    const limen_method *method;
    limen_options options;
    size_t jobs;
    const char *journal; /* as the caller gave it; may be NULL */
    bool resume;
    bool drawings;
    double target;           /* NaN if there is none */
    const char *target_name; /* NULL unless it was named */
    limen_plan plan;

    limen_arena arena;
    size_t model_count; /* those that are not in the chain included */
    limen_model **models;
} limen_study;

/* Free the study whether or not this works. */
bool limen_study_build(limen_study *study, const limen_document *document,
                       const limen_overrides *overrides, limen_context *context,
                       limen_error *error);
void limen_study_free(limen_study *study);

/* The same as far as the variables and fields, as Monte Carlo takes them. It has no chain to run.
 */
bool limen_study_build_fields(limen_study *study, const limen_document *document,
                              const limen_overrides *overrides, limen_context *context,
                              limen_error *error);

/* Ends the models early, so that their last warnings can be reported. */
void limen_study_close_models(const limen_study *study);

/* An expression of the document's constants, without building the rest. */
bool limen_study_number(const limen_document *document, const limen_overrides *overrides,
                        limen_context *context, const cJSON *item, double *value,
                        limen_error *error);

#endif
