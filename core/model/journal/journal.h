/* The record of a run's evaluations: every result is written as it comes, and on resuming is read
 * back in place of the work. */
#ifndef LIMEN_MODEL_JOURNAL_JOURNAL_H
#define LIMEN_MODEL_JOURNAL_JOURNAL_H

#include "model/journal/store.h"
#include "model/model.h"

typedef struct limen_journal {
    limen_store *store;
    bool resume;
    _Atomic uint64_t reused; /* results of one model at one point */
    _Atomic uint64_t recorded;
} limen_journal;

bool limen_journal_open(limen_journal *journal, const char *path, bool resume, limen_error *error);
void limen_journal_close(limen_journal *journal);

/* Fingerprints the model, and from now on passes its calls through the journal. */
bool limen_journal_attach(limen_journal *journal, limen_model *model, limen_error *error);

/* True if the model has a journal that is being resumed. */
bool limen_journal_resumes(const limen_model *model);

/* For such a model; see limen_store_list. */
bool limen_journal_list(const limen_model *model, size_t most, limen_arena *arena,
                        limen_entries *entries, limen_error *error);

/* The one way to evaluate a model, whether or not it has a journal. Derivatives come a point at a
 * time. */
bool limen_model_evaluate(limen_model *model, limen_call *call, limen_error *error);

#endif
