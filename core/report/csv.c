#include "report/csv.h"

#include "base/arena.h"
#include "base/map.h"
#include "base/number.h"

#include <string.h>

/* Cells are gathered by the name of their column, because rows differ in which they have: a
 * variable that is constant in one row of a sweep has no importance there. */
typedef struct cell {
    struct cell *next;
    size_t row, column;
    const cJSON *value; /* NULL if it is a name */
    const char *name;
} cell;

typedef struct {
    limen_arena arena;
    limen_map columns;
    limen_text heading;
    size_t rows;
    cell *first, **last;
} sheet;

/* A spreadsheet would run a text that starts like a formula. */
static void add_text(limen_text *text, const char *value)
{
    bool quoted = strpbrk(value, ",\"\r\n") != NULL;
    limen_text_add(text, "%s%s", quoted ? "\"" : "",
                   *value && strchr("=+-@\t\r", *value) ? "'" : "");
    for (; *value; value++)
        limen_text_add_bytes(text, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
    limen_text_add(text, "%s", quoted ? "\"" : "");
}

static void put_cell(sheet *self, const char *column, const cJSON *value, const char *name)
{
    size_t index = self->columns.count;
    if (!column || !(name || cJSON_IsNumber(value) || cJSON_IsString(value)))
        return;
    if (!limen_map_find(&self->columns, column, strlen(column), &index)) {
        self->heading.exhausted |= !limen_map_add(&self->columns, column, strlen(column), index);
        limen_text_add(&self->heading, "%s", index ? "," : "");
        add_text(&self->heading, column);
    }
    cell *entry = LIMEN_NEW(&self->arena, cell, 1);
    if (!entry)
        return;
    *entry = (cell){NULL, self->rows, index, value, name};
    *(self->last ? self->last : &self->first) = entry;
    self->last = &entry->next;
}

static void put_keys(sheet *self, const cJSON *object, const char *const *keys)
{
    for (; *keys; keys++)
        put_cell(self, *keys, limen_json_member(object, *keys), NULL);
}

static void put_members(sheet *self, const char *prefix, const cJSON *object)
{
    for (const cJSON *item = object ? object->child : NULL; item; item = item->next)
        put_cell(self, limen_arena_format(&self->arena, "%s%s", prefix, item->string), item, NULL);
}

static void put_pair(sheet *self, const char *lower, const char *upper, const cJSON *pair)
{
    put_cell(self, lower, cJSON_GetArrayItem(pair, 0), NULL);
    put_cell(self, upper, cJSON_GetArrayItem(pair, 1), NULL);
}

static const cJSON *member_of(const cJSON *object, const char *outer, const char *inner)
{
    return limen_json_member(limen_json_member(object, outer), inner);
}

static void finish(sheet *self, limen_text *text)
{
    size_t width = self->columns.count;
    const cell **line = LIMEN_NEW(&self->arena, const cell *, width + 1), *next = self->first;
    if (line && next)
        limen_text_add(text, "%s\r\n", limen_text_get(&self->heading));
    while (line && next) {
        memset(line, 0, width * sizeof(const cell *));
        for (size_t row = next->row; next && next->row == row; next = next->next)
            line[next->column] = next;
        for (size_t i = 0; i < width; i++) {
            if (line[i] && cJSON_IsNumber(line[i]->value))
                limen_text_add(text, "%s", limen_number_exact(line[i]->value->valuedouble).text);
            else if (line[i])
                add_text(text, line[i]->value ? line[i]->value->valuestring : line[i]->name);
            limen_text_add(text, "%s", i + 1 < width ? "," : "\r\n");
        }
    }
    text->exhausted |= self->arena.exhausted || self->heading.exhausted;
    limen_text_free(&self->heading);
    limen_map_free(&self->columns);
    limen_arena_free(&self->arena);
}

static void put_estimate(sheet *self, const cJSON *item)
{
    put_keys(self, item, (const char *const[]){"beta", "pf", "cov", NULL});
    put_pair(self, "pf_lower", "pf_upper", limen_json_member(item, "pf_interval"));
}

static void put_sweep_row(sheet *self, const cJSON *row, const cJSON *calibrated)
{
    const cJSON *modes = limen_json_member(row, "limit_states");
    put_keys(self, row, (const char *const[]){"weight", NULL});
    put_members(self, "design.", member_of(row, "design", "constants"));
    put_keys(self, calibrated, (const char *const[]){"beta_before", NULL});
    put_estimate(self, row);
    put_pair(self, "ditlevsen_lower", "ditlevsen_upper", member_of(row, "system", "ditlevsen"));
    put_cell(self, "ductility_ratio", member_of(row, "ductility", "ratio"), NULL);
    put_cell(self, "verdict", member_of(row, "target", "verdict"), NULL);
    for (const cJSON *mode = limen_json_size(modes) > 1 ? modes->child : NULL; mode;
         mode = mode->next)
        put_cell(self, limen_arena_format(&self->arena, "beta.%s", mode->string),
                 limen_json_member(mode, "beta"), NULL);
    put_members(self, "importance.", limen_json_member(row, "importance"));
    put_keys(self, row, (const char *const[]){"calls", "status", "message", NULL});
}

static void write_sweep(const cJSON *result, limen_text *text)
{
    static const char *const taken[] = {"weight",
                                        "beta_before",
                                        "beta",
                                        "pf",
                                        "cov",
                                        "pf_lower",
                                        "pf_upper",
                                        "ditlevsen_lower",
                                        "ditlevsen_upper",
                                        "verdict",
                                        "calls",
                                        "status",
                                        "message",
                                        "ductility_ratio"};
    sheet self = {0};
    const cJSON *calibrated = cJSON_GetArrayItem(member_of(result, "calibration", "rows"), 0);
    for (const cJSON *row = cJSON_GetArrayItem(member_of(result, "sweep", "rows"), 0); row;
         row = row->next, self.rows++) {
        for (const cJSON *item = limen_json_member(row, "constants")->child; item;
             item = item->next) {
            bool clashes = false;
            for (size_t i = 0; i < LIMEN_COUNT(taken); i++)
                clashes |= strcmp(item->string, taken[i]) == 0;
            put_cell(
                &self,
                limen_arena_format(&self.arena, "%s%s", clashes ? "constant." : "", item->string),
                item, NULL);
        }
        put_sweep_row(&self, row, calibrated);
        calibrated = calibrated ? calibrated->next : NULL;
    }
    finish(&self, text);
}

static const cJSON *first_mode(const cJSON *result)
{
    return cJSON_GetArrayItem(limen_json_member(result, "limit_states"), 0);
}

static void write_limit_states(const cJSON *result, limen_text *text)
{
    sheet self = {0};
    for (const cJSON *mode = first_mode(result); mode; mode = mode->next, self.rows++) {
        put_cell(&self, "limit_state", NULL, mode->string);
        put_estimate(&self, mode);
        put_keys(&self, mode, (const char *const[]){"share", "mode", NULL});
    }
    finish(&self, text);
}

static void write_design_points(const cJSON *result, limen_text *text)
{
    static const char *const columns[] = {"x", "u", "alpha", "importance", "partial_factor"};
    sheet self = {0};
    for (const cJSON *mode = first_mode(result); mode; mode = mode->next) {
        const cJSON *values[] = {
            member_of(mode, "design_point", "x"), member_of(mode, "design_point", "u"),
            limen_json_member(mode, "alpha"), limen_json_member(mode, "importance"),
            limen_json_member(mode, "partial_factors")};
        for (size_t i = 0; i < LIMEN_COUNT(values); i++)
            values[i] = cJSON_GetArrayItem(values[i], 0);
        for (; values[0]; self.rows++) {
            put_cell(&self, "limit_state", NULL, mode->string);
            put_cell(&self, "variable", NULL, values[0]->string);
            for (size_t i = 0; i < LIMEN_COUNT(values); i++) {
                put_cell(&self, columns[i], values[i], NULL);
                values[i] = values[i] ? values[i]->next : NULL;
            }
        }
    }
    finish(&self, text);
}

static void write_convergence(const cJSON *result, limen_text *text)
{
    sheet self = {0};
    for (const cJSON *entry = cJSON_GetArrayItem(limen_json_member(result, "convergence"), 0);
         entry; entry = entry->next, self.rows++)
        put_members(&self, "", entry);
    finish(&self, text);
}

const limen_csv_table limen_csv_tables[LIMEN_CSV_TABLES] = {
    {"sweep.csv", write_sweep},
    {"limit_states.csv", write_limit_states},
    {"design_points.csv", write_design_points},
    {"convergence.csv", write_convergence}};
