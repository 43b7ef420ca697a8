/* An outcome, for programs and for people. */
#ifndef LIMEN_REPORT_REPORT_H
#define LIMEN_REPORT_REPORT_H

#include "study/outcome.h"

/* As docs/results.md defines it. NULL if memory ran out. */
cJSON *limen_report_json(const limen_outcome *outcome);

/* Plain text for a terminal. Messages and warnings are left to the caller. */
void limen_report_run(const limen_outcome *outcome, limen_text *text);
void limen_report_check(const limen_outcome *outcome, limen_text *text);

/* What report.html shows besides the result, of an outcome that has a study. NULL if memory ran
 * out.
 */
cJSON *limen_report_inputs(const limen_outcome *outcome, const limen_overrides *overrides);

void limen_report_html(const cJSON *result, const cJSON *inputs, limen_text *text);

/* result.json, the tables and, if there are inputs, report.html. Returns 0 or an errno value. */
int limen_report_write_files(const cJSON *result, const cJSON *inputs, const char *json,
                             const char *folder);

const char *limen_report_status(limen_status status);

typedef enum limen_verdict {
    LIMEN_VERDICT_MET,
    LIMEN_VERDICT_MISSED,
    LIMEN_VERDICT_UNDECIDED /* the target lies within the estimate's interval */
} limen_verdict;

/* Of the system. That of a sweep is met only if every row's is. */
limen_verdict limen_report_outcome_verdict(const limen_outcome *outcome);

#endif
