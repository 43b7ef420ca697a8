#include "model/journal/store.h"

#include "base/file.h"

#include <inttypes.h>
#include <linux/magic.h>
#include <pthread.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "the journal's doubles are little-endian");

enum {
    APPLICATION_ID = 0x4C494D4E, /* LIMN */
    SCHEMA_VERSION = 1,
    PATIENCE_MS = 60000
};

/* A commit is safe from a crash at once, and from a power cut once it is synced. That wait is taken
 * whenever this much work is at stake, so always for a slow solver and seldom for a fast one. */
static const double UNSYNCED_SECONDS = 1.0;

static const char SCHEMA[] =
    "CREATE TABLE models (id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE,"
    " name TEXT NOT NULL, ports TEXT NOT NULL, created TEXT NOT NULL DEFAULT (datetime('now')));"
    "CREATE TABLE evaluations (id INTEGER PRIMARY KEY, model INTEGER NOT NULL REFERENCES models,"
    " key INTEGER NOT NULL, inputs BLOB NOT NULL, outputs BLOB, failure TEXT, limits TEXT,"
    " checksum INTEGER NOT NULL);"
    "CREATE INDEX evaluations_by_key ON evaluations (key);"
    "PRAGMA application_id = 0x4C494D4E; PRAGMA user_version = 1;";

static const char FIND[] =
    "SELECT outputs, failure, limits, checksum FROM evaluations"
    " WHERE key = ?1 AND model = ?2 AND inputs = ?3 ORDER BY id DESC LIMIT 1";

static const char LIST[] =
    "SELECT outputs, failure, limits, checksum, inputs FROM evaluations AS own"
    " WHERE model = ?1 AND id <= ?2 AND NOT EXISTS (SELECT 1 FROM evaluations"
    " WHERE key = own.key AND id > own.id AND id <= ?2) ORDER BY id DESC";

/* A result that is already the latest for its inputs is not written again. */
static const char ADD[] =
    "INSERT INTO evaluations (key, model, inputs, outputs, failure, limits, checksum)"
    " SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7 WHERE NOT EXISTS (SELECT 1 FROM evaluations WHERE id ="
    " (SELECT max(id) FROM evaluations WHERE key = ?1) AND checksum = ?7 AND inputs = ?3"
    " AND outputs IS ?4 AND failure IS ?5 AND limits IS ?6)";

struct limen_store {
    sqlite3 *database;
    sqlite3_stmt *find, *add;
    char *path;
    pthread_mutex_t lock;
    double unsynced;
    /* When it was opened. What a sweep's other rows add meanwhile would depend on their speed. */
    int64_t last_row;
};

static bool explain(const limen_store *store, limen_error *error)
{
    int code = sqlite3_errcode(store->database) & 0xFF,
        system = sqlite3_system_errno(store->database);
    bool writing = code == SQLITE_FULL || code == SQLITE_IOERR;
    limen_error_set(error, writing ? LIMEN_MODEL_FAILED : LIMEN_INVALID, "journal %s: %s",
                    store->path, sqlite3_errmsg(store->database));
    if (system && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
        limen_error_append(error, " (%s)", limen_errno_text(system));
    if (writing)
        limen_error_append(error, "; is the disk full? The runs recorded so far are safe: make "
                                  "room, and go on with --resume");
    else if (code == SQLITE_BUSY || code == SQLITE_LOCKED)
        limen_error_append(
            error,
            "; another run is using it: wait for that, or choose another file with --journal");
    else if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        limen_error_append(error,
                           "; it is damaged, and was left as it is: move it aside, salvage it with "
                           "sqlite3's .recover, or choose another file with --journal");
    else
        limen_error_append(error, "; choose another file with --journal");
    return false;
}

static bool execute(limen_store *store, const char *sql, limen_error *error)
{
    return sqlite3_exec(store->database, sql, NULL, NULL, NULL) == SQLITE_OK ||
           explain(store, error);
}

/* Runs a statement with texts for its parameters (ending in NULL), and gives its first value. */
static bool query(limen_store *store, const char *sql, const char *const *texts, int64_t *value,
                  limen_error *error)
{
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL);
    for (int i = 0; code == SQLITE_OK && texts && texts[i]; i++)
        code = sqlite3_bind_text(statement, i + 1, texts[i], -1, SQLITE_STATIC);
    if (code == SQLITE_OK)
        code = sqlite3_step(statement);
    *value = code == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    bool ok = code == SQLITE_ROW || code == SQLITE_DONE || explain(store, error);
    sqlite3_finalize(statement);
    return ok;
}

static bool end_transaction(limen_store *store, bool ok, limen_error *error)
{
    if (ok && execute(store, "COMMIT", error))
        return true;
    sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return false;
}

static bool identify(limen_store *store, bool *empty, limen_error *error)
{
    int64_t application = 0, version = 0, tables = 0;
    if (!query(store, "PRAGMA application_id", NULL, &application, error) ||
        !query(store, "PRAGMA user_version", NULL, &version, error) ||
        !query(store, "SELECT count(*) FROM sqlite_master", NULL, &tables, error))
        return false;
    *empty = application == 0 && tables == 0;
    if (!*empty && application != APPLICATION_ID)
        return limen_fail(
            error, LIMEN_INVALID,
            "journal %s: this database is not one of limen's, and was left as it is; choose "
            "another file with --journal",
            store->path);
    return version <= SCHEMA_VERSION ||
           limen_fail(error, LIMEN_INVALID,
                      "journal %s: it has format %" PRId64
                      " and this limen reads up to %d; upgrade limen, or "
                      "choose another file with --journal",
                      store->path, version, SCHEMA_VERSION);
}

/* Also without --resume, or a week of runs could go into a file that --resume then refuses. */
static bool check_integrity(limen_store *store, limen_error *error)
{
    int64_t sound = 0;
    if (!query(store, "SELECT quick_check = 'ok' FROM pragma_quick_check", NULL, &sound, error))
        return false;
    return sound ||
           limen_fail(error, LIMEN_INVALID,
                      "journal %s: it is damaged, and was left as it is; move it aside, salvage it "
                      "with sqlite3's .recover, or choose another file with --journal",
                      store->path);
}

/* SQLite shares a write-ahead log through memory, which does not reach another machine. */
static bool is_on_network(const char *path)
{
    static const uint32_t magics[] = {
        NFS_SUPER_MAGIC,       SMB_SUPER_MAGIC, CIFS_SUPER_MAGIC, SMB2_SUPER_MAGIC,
        CEPH_SUPER_MAGIC,      V9FS_MAGIC,      FUSE_SUPER_MAGIC, 0x0BD00BD0 /* Lustre */,
        0x47504653 /* GPFS */, 0x19830326 /* BeeGFS */};
    struct statfs system;
    for (size_t i = 0; statfs(path, &system) == 0 && i < LIMEN_COUNT(magics); i++)
        if ((uint32_t)system.f_type == magics[i])
            return true;
    return false;
}

/* Changing the mode does not wait for other connections, as all else does. */
static bool use_write_ahead_log(limen_store *store, limen_error *error)
{
    for (int waited = 0; !execute(store, "PRAGMA journal_mode = WAL", error);
         waited += sqlite3_sleep(20))
        if (sqlite3_errcode(store->database) != SQLITE_BUSY || waited > PATIENCE_MS / 10)
            return false;
    return execute(store, "PRAGMA synchronous = NORMAL", error);
}

static bool prepare(limen_store *store, limen_error *error)
{
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    bool empty = false;
    if (sqlite3_open_v2(store->path, &store->database, flags, NULL) != SQLITE_OK)
        return explain(store, error);
    bool exclusive = is_on_network(store->path);
    sqlite3_busy_timeout(store->database, exclusive ? PATIENCE_MS / 30 : PATIENCE_MS);
    if ((exclusive && !execute(store, "PRAGMA locking_mode = EXCLUSIVE", error)) ||
        !execute(store, "BEGIN", error) ||
        !end_transaction(store, identify(store, &empty, error) && check_integrity(store, error),
                         error) ||
        !use_write_ahead_log(store, error) || !execute(store, "BEGIN IMMEDIATE", error) ||
        !end_transaction(
            store, identify(store, &empty, error) && (!empty || execute(store, SCHEMA, error)),
            error) ||
        !query(store, "SELECT max(id) FROM evaluations", NULL, &store->last_row, error))
        return false;
    return (sqlite3_prepare_v2(store->database, FIND, -1, &store->find, NULL) == SQLITE_OK &&
            sqlite3_prepare_v2(store->database, ADD, -1, &store->add, NULL) == SQLITE_OK) ||
           explain(store, error);
}

limen_store *limen_store_open(const char *path, limen_error *error)
{
    limen_store *store = calloc(1, sizeof *store);
    if (!store)
        return (void)limen_fail_memory(error), NULL;
    pthread_mutex_init(&store->lock, NULL);
    if ((store->path = strdup(path)) ? prepare(store, error) : limen_fail_memory(error))
        return store;
    limen_store_close(store);
    return NULL;
}

void limen_store_close(limen_store *store)
{
    if (!store)
        return;
    sqlite3_finalize(store->find);
    sqlite3_finalize(store->add);
    sqlite3_close(store->database);
    pthread_mutex_destroy(&store->lock);
    free(store->path);
    free(store);
}

bool limen_store_model(limen_store *store, const char *name, limen_digest fingerprint,
                       const char *ports, limen_model_record *record, limen_error *error)
{
    static const char ID[] = "SELECT id FROM models WHERE fingerprint = ?";
    char hex[33];
    limen_format(hex, sizeof hex, "%016" PRIx64 "%016" PRIx64, fingerprint.high, fingerprint.low);
    int64_t known = 0, namesakes = 0;
    pthread_mutex_lock(&store->lock);
    bool ok =
        query(store, ID, (const char *[]){hex, NULL}, &known, error) &&
        query(store, "SELECT count(*) FROM models WHERE name = ?", (const char *[]){name, NULL},
              &namesakes, error) &&
        query(store, "INSERT OR IGNORE INTO models (fingerprint, name, ports) VALUES (?, ?, ?)",
              (const char *[]){hex, name, ports, NULL}, &record->id, error) &&
        query(store, ID, (const char *[]){hex, NULL}, &record->id, error);
    pthread_mutex_unlock(&store->lock);
    record->renewed = known == 0 && namesakes > 0;
    return ok;
}

/* With the fingerprint, because a salvaged file may have lost a model and given its id away. */
static limen_digest digest_of_question(const limen_entry *entry)
{
    limen_digest digest = entry->fingerprint;
    const int64_t head[] = {entry->model, (int64_t)entry->value_count};
    limen_digest_add(&digest, head, sizeof head);
    limen_digest_add(&digest, entry->inputs, entry->input_count * sizeof(double));
    return digest;
}

static int64_t folded(limen_digest digest)
{
    return (int64_t)((digest.high ^ digest.low) >> 1);
}

/* SQLite notices a broken page, but not a changed byte within a value. */
static int64_t checksum_of(limen_digest question, const void *answer, size_t length)
{
    limen_digest_add(&question, answer, length);
    return folded(question);
}

static limen_digest bind_question(sqlite3_stmt *statement, const limen_entry *entry)
{
    limen_digest question = digest_of_question(entry);
    sqlite3_bind_int64(statement, 1, folded(question));
    sqlite3_bind_int64(statement, 2, entry->model);
    sqlite3_bind_blob64(statement, 3, entry->inputs, entry->input_count * sizeof(double),
                        SQLITE_STATIC);
    return question;
}

static limen_lookup read_row(sqlite3_stmt *row, limen_digest question, limen_entry *entry,
                             limen_arena *arena)
{
    bool failed = sqlite3_column_type(row, 0) == SQLITE_NULL;
    const void *answer =
        failed ? (const void *)sqlite3_column_text(row, 1) : sqlite3_column_blob(row, 0);
    size_t length = (size_t)sqlite3_column_bytes(row, failed);
    const char *limits = (const char *)sqlite3_column_text(row, 2);
    if (!answer || checksum_of(question, answer, length) != sqlite3_column_int64(row, 3) ||
        (!failed && length != entry->value_count * sizeof(double)))
        return LIMEN_ENTRY_DAMAGED;
    entry->failure = NULL;
    if (!failed)
        memcpy(entry->values, answer, length);
    else if (!limits || strcmp(limits, entry->limits) != 0 ||
             (entry->failure = limen_arena_copy(arena, answer)) == NULL)
        return LIMEN_ENTRY_ABSENT;
    return LIMEN_ENTRY_FOUND;
}

bool limen_store_find(limen_store *store, limen_entry *entry, limen_arena *arena,
                      limen_lookup *lookup, limen_error *error)
{
    pthread_mutex_lock(&store->lock);
    limen_digest question = bind_question(store->find, entry);
    int code = sqlite3_step(store->find);
    *lookup =
        code == SQLITE_ROW ? read_row(store->find, question, entry, arena) : LIMEN_ENTRY_ABSENT;
    bool ok = code == SQLITE_ROW || code == SQLITE_DONE || explain(store, error);
    sqlite3_reset(store->find);
    pthread_mutex_unlock(&store->lock);
    return ok;
}

/* False if it is damaged, failed under other limits, or found no memory. */
static bool copy_row(sqlite3_stmt *row, limen_entry *entry, limen_arena *arena)
{
    size_t size = entry->input_count * sizeof(double);
    size_t values = (size_t)sqlite3_column_bytes(row, 0) / sizeof(double);
    const void *inputs = sqlite3_column_blob(row, 4);
    if (!inputs || (size_t)sqlite3_column_bytes(row, 4) != size)
        return false;
    entry->value_count = values > entry->value_count ? values : entry->value_count;
    double *copy = LIMEN_NEW(arena, double, entry->input_count + entry->value_count);
    if (!copy)
        return false;
    entry->inputs = memcpy(copy, inputs, size);
    entry->values = copy + entry->input_count;
    return read_row(row, digest_of_question(entry), entry, arena) == LIMEN_ENTRY_FOUND;
}

bool limen_store_list(limen_store *store, const limen_entry *like, size_t most, limen_arena *arena,
                      limen_entries *entries, limen_error *error)
{
    sqlite3_stmt *list = NULL;
    *entries = (limen_entries){.each = LIMEN_NEW(arena, limen_entry, most)};
    pthread_mutex_lock(&store->lock);
    int code = sqlite3_prepare_v2(store->database, LIST, -1, &list, NULL);
    if (code == SQLITE_OK) {
        sqlite3_bind_int64(list, 1, like->model);
        sqlite3_bind_int64(list, 2, store->last_row);
        code = sqlite3_step(list);
    }
    for (; code == SQLITE_ROW && entries->count < most && !arena->exhausted;
         code = sqlite3_step(list)) {
        entries->each[entries->count] = *like;
        entries->count += copy_row(list, &entries->each[entries->count], arena);
    }
    bool ok = code == SQLITE_ROW || code == SQLITE_DONE || explain(store, error);
    sqlite3_finalize(list);
    pthread_mutex_unlock(&store->lock);
    return ok && (!arena->exhausted || limen_fail_memory(error));
}

static bool add_entry(limen_store *store, const limen_entry *entry, limen_error *error)
{
    limen_digest question = bind_question(store->add, entry);
    size_t length = entry->failure ? strlen(entry->failure) : entry->value_count * sizeof(double);
    sqlite3_bind_blob64(store->add, 4, entry->failure ? NULL : entry->values, length,
                        SQLITE_STATIC);
    sqlite3_bind_text(store->add, 5, entry->failure, -1, SQLITE_STATIC);
    sqlite3_bind_text(store->add, 6, entry->failure ? entry->limits : NULL, -1, SQLITE_STATIC);
    sqlite3_bind_int64(store->add, 7,
                       checksum_of(question,
                                   entry->failure ? (const void *)entry->failure : entry->values,
                                   length));
    bool ok = sqlite3_step(store->add) == SQLITE_DONE || explain(store, error);
    sqlite3_reset(store->add);
    return ok;
}

bool limen_store_add(limen_store *store, const limen_entry *entries, size_t count, double seconds,
                     limen_error *error)
{
    pthread_mutex_lock(&store->lock);
    bool sync = (store->unsynced += seconds) >= UNSYNCED_SECONDS;
    bool ok = (!sync || execute(store, "PRAGMA synchronous = FULL", error)) &&
              execute(store, "BEGIN IMMEDIATE", error);
    for (size_t i = 0; ok && i < count; i++)
        ok = add_entry(store, &entries[i], error);
    ok = end_transaction(store, ok, error);
    if (ok && sync) {
        store->unsynced = 0.0;
        ok = execute(store, "PRAGMA synchronous = NORMAL", error);
    }
    pthread_mutex_unlock(&store->lock);
    return ok;
}
