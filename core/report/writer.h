/* Building the JSON result. It goes on past a failed allocation, and remembers it. Private to this
 * folder. */
#ifndef LIMEN_REPORT_WRITER_H
#define LIMEN_REPORT_WRITER_H

#include "study/outcome.h"

typedef struct limen_writer {
    bool exhausted;
} limen_writer;

/* Each adds a member to an object or, with a NULL key, an entry to a list. */
cJSON *limen_put_object(limen_writer *out, cJSON *parent, const char *key);
cJSON *limen_put_list(limen_writer *out, cJSON *parent, const char *key);
void limen_put_flag(limen_writer *out, cJSON *parent, const char *key, bool value);
void limen_put_copy(limen_writer *out, cJSON *parent, const char *key, const cJSON *item);

/* null if it is not finite. */
void limen_put_number(limen_writer *out, cJSON *parent, const char *key, double value);

/* Nothing if it is NULL. */
void limen_put_text(limen_writer *out, cJSON *parent, const char *key, const char *value);

/* A list; null if the first is NaN. */
void limen_put_numbers(limen_writer *out, cJSON *parent, const char *key, const double *values,
                       size_t count);

/* An object; nothing if the values are NULL. */
void limen_put_named(limen_writer *out, cJSON *parent, const char *key, const char *const *names,
                     const double *values, size_t count);

/* json_findings.c. Unless `whole`, an estimate that was not sampled has no cov or interval. */
void limen_put_estimate(limen_writer *out, cJSON *parent, const limen_estimate *estimate,
                        bool whole);
void limen_put_target(limen_writer *out, cJSON *parent, const limen_outcome *outcome);
void limen_put_findings(limen_writer *out, cJSON *root, const limen_outcome *outcome,
                        bool with_statistics);

/* json.c: the estimate, if there is one, the calls and the warnings. */
void limen_put_answer(limen_writer *out, cJSON *parent, const limen_outcome *outcome);

/* json_surrogate.c */
void limen_put_surrogate(limen_writer *out, cJSON *root, const limen_outcome *outcome);

/* json_inputs.c: constants, variables, correlation and fields. */
void limen_put_inputs(limen_writer *out, cJSON *root, const limen_study *study);

/* json_parametric.c */
void limen_put_parametric(limen_writer *out, cJSON *root, const limen_outcome *outcome);

#endif
