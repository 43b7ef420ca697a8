/* What results say of random fields. Private to this folder. */
#ifndef LIMEN_REPORT_FIELDS_H
#define LIMEN_REPORT_FIELDS_H

#include "report/writer.h"

/* The key `fields`, and the table for a terminal; nothing if the study has none. */
void limen_put_fields(limen_writer *out, cJSON *root, const limen_study *study);
void limen_add_fields(const limen_study *study, limen_text *text);

/* A vector in u-space by source. A field's entry is the length of its part, negative if that lowers
 * its cells on the whole. Lives in the arena; NULL if memory ran out. */
double *limen_by_source(const limen_joint *joint, const double *vector, limen_arena *arena);

/* The values of the fields at x, each from its `first_value`. The same holds. */
double *limen_field_values_at(const limen_joint *joint, const double *x, limen_arena *arena);

#endif
