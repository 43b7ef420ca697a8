#include "report/realisations.h"

#include "base/file.h"
#include "base/number.h"
#include "report/fields.h"
#include "report/report.h"
#include "study/realisations.h"

#include <errno.h>
#include <inttypes.h>

static void add_csv(const limen_random_field *field, const double *cells, limen_text *text)
{
    static const char *const headings[] = {"depth", "x,depth", "x,y,depth"};
    const limen_grid *grid = &field->grid;
    limen_text_add(text, "%s,value\r\n", headings[grid->axes - 1]);
    for (size_t i = 0; i < field->cells; i++) {
        for (size_t axis = 0, rest = i; axis < grid->axes; rest /= grid->cells[axis++])
            limen_text_add(text, "%.12g,",
                           ((double)(rest % grid->cells[axis]) + 0.5) *
                               limen_grid_step(grid, axis));
        limen_text_add(text, "%.17g\r\n", cells[i]);
    }
}

/* VTK's legacy format. Its spacing must be positive, so the last axis is the level, minus the
 * depth, and the layers go from the bottom up. */
static void add_vtk(const limen_random_field *field, const double *cells, limen_text *text)
{
    const limen_grid *grid = &field->grid;
    size_t last = grid->axes - 1, layer = field->cells / grid->cells[last];
    limen_text_add(text, "# vtk DataFile Version 3.0\nA realisation of a random field, by "
                         "limen\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS");
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        limen_text_add(text, " %zu", axis <= last ? grid->cells[axis] + 1 : 1);
    limen_text_add(text, "\nORIGIN");
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        limen_text_add(text, " %s",
                       limen_number_exact(axis == last ? -grid->size[axis] : 0.0).text);
    limen_text_add(text, "\nSPACING");
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        limen_text_add(text, " %s", limen_number_exact(limen_grid_step(grid, axis)).text);
    limen_text_add(text, "\nCELL_DATA %zu\nSCALARS %s double 1\nLOOKUP_TABLE default\n",
                   field->cells, field->name);
    for (size_t end = field->cells; end > 0; end -= layer)
        for (size_t i = end - layer; i < end; i++)
            limen_text_add(text, "%.17g\n", cells[i]);
}

static const struct format {
    const char *extension;
    void (*add)(const limen_random_field *field, const double *cells, limen_text *text);
} formats[] = {{"csv", add_csv}, {"vtk", add_vtk}};

static bool write_file(limen_export *self, const limen_random_field *field, const double *cells,
                       const struct format *format)
{
    limen_arena arena = {0};
    limen_text text = {0};
    const char *path = limen_arena_format(&arena, "%s/%s_%04" PRIu64 ".%s", self->folder,
                                          field->name, self->written + 1, format->extension);
    format->add(field, cells, &text);
    int failure = path && !text.exhausted ? limen_file_make_parents(path) : ENOMEM;
    if (!failure)
        failure = limen_file_replace(path, text.data, text.length);
    if (failure)
        limen_error_set(&self->error, LIMEN_INVALID, "cannot write %s: %s",
                        path ? path : self->folder, limen_errno_text(failure));
    limen_text_free(&text);
    limen_arena_free(&arena);
    return !failure;
}

static bool write_next(limen_export *self, const limen_realisation *realisation)
{
    if (limen_cancelled(self->context))
        return limen_fail_cancelled(&self->error);
    limen_realisation_draw(realisation, self->written);
    for (size_t f = 0; f < self->study->field_count; f++)
        for (size_t i = 0; i < LIMEN_COUNT(formats); i++)
            if (!write_file(self, &self->study->fields[f], realisation->cells[f], &formats[i]))
                return false;
    limen_progress_update(self->context, ++self->written);
    return true;
}

bool limen_export_write(limen_export *self)
{
    limen_arena arena = {0};
    limen_realisation realisation;
    bool ok = limen_realisation_init(&realisation, self->study, &arena) ||
              limen_fail_memory(&self->error);
    limen_progress_begin(self->context, "field", 0);
    self->context->expected_calls = self->wanted;
    while (ok && self->written < self->wanted)
        ok = write_next(self, &realisation);
    limen_arena_free(&arena);
    return ok;
}

cJSON *limen_export_json(const limen_export *self)
{
    limen_writer out = {0};
    limen_outcome outcome = {.error = self->error, .context = self->context, .is_check = true};
    cJSON *root = limen_report_json(&outcome);
    if (!root || !self->study)
        return root;
    limen_put_number(&out, root, "seed", (double)self->study->options.seed);
    limen_put_text(&out, root, "folder", self->folder);
    limen_put_number(&out, root, "realisations", (double)self->written);
    limen_put_fields(&out, root, self->study);
    if (!out.exhausted)
        return root;
    cJSON_Delete(root);
    return NULL;
}

void limen_export_summarise(const limen_export *self, limen_text *text)
{
    if (self->error.status != LIMEN_OK)
        return;
    limen_add_fields(self->study, text);
    limen_text_add(
        text, "\nWrote %s realisation%s of each, with seed %" PRIu64 ", as CSV and VTK in %s\n",
        limen_number_grouped(self->written).text, limen_plural(self->written),
        self->study->options.seed, self->folder);
}
