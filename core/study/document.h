/* A study as JSON, and the reading of its values with messages that say file, line and key. */
#ifndef LIMEN_STUDY_DOCUMENT_H
#define LIMEN_STUDY_DOCUMENT_H

#include "base/arena.h"
#include "base/json.h"

enum {
    LIMEN_MAX_STUDY_BYTES = 32 << 20
};

/* Zeroed, it is not yet a document. */
typedef struct limen_document {
    cJSON *root;
    const char *source; /* for messages: the file as the user named it */
    const char *path;   /* NULL unless it came from a file */
    const char *folder; /* absolute */
    bool amended;       /* by calls, since it was loaded */
    limen_arena arena;
} limen_document;

bool limen_document_load_file(limen_document *document, const char *path, limen_error *error);
bool limen_document_load_text(limen_document *document, const char *text, const char *folder,
                              limen_error *error);
void limen_document_free(limen_document *document);

/* Starts the error's message with where `item` stands. Always false. */
bool limen_document_locate(const limen_document *document, const cJSON *item, limen_error *error);

#define limen_document_fail(document, item, error, ...)                                            \
    (limen_error_set(error, LIMEN_INVALID, __VA_ARGS__),                                           \
     limen_document_locate(document, item, error), false)

/* That `item` is an object whose keys are all among `keys`, and among `more` if that is not NULL.
 * Both lists end in NULL. */
bool limen_document_check_keys(const limen_document *document, const cJSON *item,
                               const char *const *keys, const char *const *more,
                               limen_error *error);

/* These accept a NULL item, and then leave the value as it is. `example` shows the right form. */
bool limen_document_expect(const limen_document *document, const cJSON *item, int type,
                           const char *example, limen_error *error);
bool limen_document_text(const limen_document *document, const cJSON *item, const char **value,
                         limen_error *error);
bool limen_document_flag(const limen_document *document, const cJSON *item, bool *value,
                         limen_error *error);

/* One of `words`, which end in NULL, in any letter case. Gives its index. */
bool limen_document_word(const limen_document *document, const cJSON *item,
                         const char *const *words, size_t *index, limen_error *error);

/* A list of texts, or one alone, ending in NULL. They are not copied. NULL on failure. */
const char **limen_document_texts(const limen_document *document, const cJSON *item,
                                  limen_arena *arena, size_t *count, limen_error *error);

#endif
