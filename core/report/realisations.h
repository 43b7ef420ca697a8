/* Realisations of a study's fields as files. */
#ifndef LIMEN_REPORT_REALISATIONS_H
#define LIMEN_REPORT_REALISATIONS_H

#include "study/study.h"

typedef struct limen_export {
    const limen_study *study; /* NULL if it could not be built */
    limen_context *context;
    const char *folder;
    uint64_t wanted, written;
    limen_error error;
} limen_export;

/* NAME_0001.csv and NAME_0001.vtk for each field, and so on. */
bool limen_export_write(limen_export *self);

/* As docs/fields.md defines it. NULL if memory ran out. */
cJSON *limen_export_json(const limen_export *self);
void limen_export_summarise(const limen_export *self, limen_text *text);

#endif
