/* A result as a folder of files. */
#include "base/file.h"
#include "report/csv.h"
#include "report/report.h"

#include <errno.h>
#include <unistd.h>

/* Takes the text over. An empty one removes a file that an earlier result left. */
static int write_file(limen_text *text, const char *folder, const char *name, bool may_be_stale)
{
    limen_arena arena = {0};
    const char *path = limen_path_join(&arena, folder, name);
    int failure = text->exhausted || !path ? ENOMEM
                  : text->length > 0       ? limen_file_replace(path, text->data, text->length)
                  : may_be_stale && unlink(path) != 0 && errno != ENOENT ? errno
                                                                         : 0;
    limen_text_free(text);
    limen_arena_free(&arena);
    return failure;
}

int limen_report_write_files(const cJSON *result, const cJSON *inputs, const char *json,
                             const char *folder)
{
    limen_arena arena = {0};
    const char *path = limen_path_join(&arena, folder, "result.json");
    /* Without an earlier result, a file with a table's name is not ours to remove. */
    bool used_before = path && access(path, F_OK) == 0;
    int failure = path ? limen_file_make_parents(path) : ENOMEM;
    limen_arena_free(&arena);
    limen_text text = {0};
    if (!failure) {
        limen_text_add(&text, "%s\n", json);
        failure = write_file(&text, folder, "result.json", used_before);
    }
    if (!failure) {
        if (inputs)
            limen_report_html(result, inputs, &text);
        failure = write_file(&text, folder, "report.html", used_before);
    }
    for (size_t i = 0; !failure && i < LIMEN_CSV_TABLES; i++) {
        limen_csv_tables[i].write(result, &text);
        failure = write_file(&text, folder, limen_csv_tables[i].file, used_before);
    }
    return failure;
}
