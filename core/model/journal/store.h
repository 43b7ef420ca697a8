/* The journal's SQLite file; docs/journal.md gives its schema. Its functions are safe in threads.
 */
#ifndef LIMEN_MODEL_JOURNAL_STORE_H
#define LIMEN_MODEL_JOURNAL_STORE_H

#include "base/arena.h"
#include "model/digest.h"

typedef struct limen_store limen_store;

typedef struct limen_entry {
    int64_t model;
    limen_digest fingerprint;
    const double *inputs;
    size_t input_count;
    double *values; /* the outputs, and after them any derivatives */
    size_t value_count;
    const char *failure; /* NULL if the point has values */
    const char *limits;  /* under which it failed */
} limen_entry;

typedef enum limen_lookup {
    LIMEN_ENTRY_ABSENT,
    LIMEN_ENTRY_FOUND,
    LIMEN_ENTRY_DAMAGED
} limen_lookup;

/* Creates the file if there is none, and never changes one that it cannot use. NULL on failure. */
limen_store *limen_store_open(const char *path, limen_error *error);
void limen_store_close(limen_store *store);

typedef struct limen_model_record {
    int64_t id;
    bool renewed; /* the file had only other fingerprints under this name */
} limen_model_record;

/* `ports` describes the columns of its entries, for people. */
bool limen_store_model(limen_store *store, const char *name, limen_digest fingerprint,
                       const char *ports, limen_model_record *record, limen_error *error);

/* The latest entry for the model, inputs and count of values that `entry` brings. It receives the
 * values, or a failure under the same limits, whose text lives in the arena. */
bool limen_store_find(limen_store *store, limen_entry *entry, limen_arena *arena,
                      limen_lookup *lookup, limen_error *error);

typedef struct limen_entries {
    size_t count;
    limen_entry *each;
} limen_entries;

/* Up to `most` of the sound entries that the file held when it was opened, the latest first. `like`
 * brings the model, the counts of inputs and outputs, and the limits. They live in the arena. */
bool limen_store_list(limen_store *store, const limen_entry *like, size_t most, limen_arena *arena,
                      limen_entries *entries, limen_error *error);

/* In one transaction. `seconds` is the work that they took, which decides when to wait for the
 * disk. */
bool limen_store_add(limen_store *store, const limen_entry *entries, size_t count, double seconds,
                     limen_error *error);

#endif
