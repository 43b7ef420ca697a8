/* The keys of the template protocol. The model's inputs are the distinct expressions of its
 * placeholders. */
#include "base/file.h"
#include "model/external/template.h"
#include "model/process.h"
#include "study/protocols.h"

#include <string.h>

static const size_t LARGEST_TEMPLATE = (size_t)1 << 30;

static const char OUTPUT_EXAMPLE[] =
    "{\"file\": \"job.dat\", \"after\": \"displacements\", \"line\": 2, \"column\": 3}";

static bool read_template(limen_builder *builder, const cJSON *item, limen_model *model,
                          limen_template_file *file)
{
    file->name = item->string;
    if (!limen_document_text(builder->document, item, &file->source, builder->error))
        return false;
    if (!limen_is_inside(file->name))
        return limen_builder_fail(
            builder, item,
            "the key names the file to write, which must be within the run's own folder");
    const char *path = limen_path_join(&builder->scratch, builder->document->folder, file->source);
    if (!path)
        return limen_fail_memory(builder->error);
    limen_text text = {0};
    int failure = limen_file_read(path, LARGEST_TEMPLATE, &text);
    char *bytes = LIMEN_NEW(&model->arena, char, text.length + 1);
    file->length = text.length;
    file->bytes = bytes ? memcpy(bytes, limen_text_get(&text), text.length) : NULL;
    limen_text_free(&text);
    if (failure)
        return limen_builder_fail(
            builder, item,
            "cannot read %s: %s; write \"file to make\": \"template\", with the "
            "template's path relative to the study",
            path, limen_errno_text(failure));
    if (!bytes)
        return limen_fail_memory(builder->error);
    limen_digest_add(&model->identity, file->bytes, file->length);
    if (!limen_template_file_parse(file, &model->arena, builder->error))
        return limen_builder_locate(builder, item);
    return file->placeholder_count > 0 ||
           limen_builder_fail(builder, item, "%s has no {{placeholder}}%s", file->source,
                              memchr(file->bytes, '\0', file->length)
                                  ? ", or is in UTF-16; save it as UTF-8 or ANSI"
                                  : "; mark the values, as in {{E}}, or list it under \"files\"");
}

static bool read_place(limen_builder *builder, const cJSON *item, limen_extraction *extraction)
{
    static const char *const ends[] = {"first", "last", NULL};
    const cJSON *occurrence = limen_json_member(item, "occurrence");
    bool anchored = limen_json_member(item, "after") != NULL;
    bool named = cJSON_IsString(occurrence) && limen_is_letter(*occurrence->valuestring);
    uint64_t line = !anchored, column = 0, count = 0;
    size_t end = 0;
    if (!limen_read_count(builder, limen_json_member(item, "line"), !anchored, INT32_MAX, &line) ||
        !limen_read_count(builder, limen_json_member(item, "column"), 1, INT32_MAX, &column) ||
        !(named ? limen_document_word(builder->document, occurrence, ends, &end, builder->error)
                : limen_read_count(builder, occurrence, 1, INT32_MAX, &count)))
        return false;
    extraction->line = (size_t)line - !anchored;
    extraction->column = (size_t)column;
    extraction->occurrence = !named ? (size_t)count : end == 0 ? 1 : LIMEN_LAST_OCCURRENCE;
    return true;
}

static bool read_output(limen_builder *builder, const cJSON *item, const limen_template *protocol,
                        limen_extraction *extraction)
{
    static const char *const placed[] = {"file",       "after", "line", "column",
                                         "occurrence", "regex", NULL};
    const cJSON *file = limen_json_member(item, "file"), *regex = limen_json_member(item, "regex");
    if (!limen_document_expect(builder->document, item, cJSON_Object, OUTPUT_EXAMPLE,
                               builder->error) ||
        !limen_document_check_keys(builder->document, item, placed, NULL, builder->error))
        return false;
    if (!file)
        return limen_builder_fail(
            builder, item, "\"file\" is missing; name one, or give \"-\" for standard output");
    if (regex && (limen_json_member(item, "after") || limen_json_member(item, "line") ||
                  limen_json_member(item, "column")))
        return limen_builder_fail(builder, regex, "give regex, or else after, line and column");
    if (!limen_read_run_file(builder, file, &extraction->file))
        return false;
    bool piped = strcmp(extraction->file, "-") == 0;
    extraction->label = piped ? "standard output" : extraction->file;
    extraction->file = piped ? LIMEN_STDOUT_FILE : extraction->file;
    extraction->captures = regex != NULL;
    for (size_t f = 0; f < protocol->file_count; f++)
        if (limen_is_same_file(protocol->files[f].name, extraction->file))
            return limen_builder_fail(
                builder, file,
                "this is an input file, so a run that did nothing would seem to "
                "have a result; have the program write another");
    return read_place(builder, item, extraction) &&
           limen_read_pattern(builder, regex ? regex : limen_json_member(item, "after"),
                              &extraction->pattern);
}

/* `seen` leads from an expression to its input, and `firsts` from that to its first value. */
static bool number_placeholder(limen_builder *builder, const limen_template_file *file,
                               limen_placeholder *place, limen_model *model, limen_map *seen,
                               size_t *firsts)
{
    size_t input = model->input_count, length = strlen(place->expression);
    if (!limen_map_find(seen, place->expression, length, &input)) {
        const char *where =
            limen_arena_format(&model->arena, "%s line %zu", file->source, place->line);
        model->inputs[model->input_count++] =
            (limen_input){.name = place->expression, .meaning = where};
        firsts[input] = model->width;
        if (!where || !limen_map_add(seen, place->expression, length, input))
            return limen_fail_memory(builder->error);
        if (!limen_model_widen_input(model, input, limen_count_values(builder, place->expression),
                                     builder->error))
            return false;
    }
    place->input = firsts[input];
    place->further_cells = model->inputs[input].length - 1;
    return true;
}

static bool check_repeats(const limen_template_file *file, limen_error *error)
{
    for (size_t p = 0, end = 0; p < file->placeholder_count;) {
        size_t repeats = limen_template_file_repeats(file, p, &end);
        for (const limen_placeholder *place = &file->placeholders[p]; p < end; p++, place++)
            if (place->further_cells > 0 && place->further_cells + 1 != repeats)
                return limen_fail(error, LIMEN_INVALID,
                                  "%s line %zu: it is written once for each cell, but its fields "
                                  "have %zu and %zu; put them on separate lines",
                                  file->source, place->line, place->further_cells + 1, repeats);
    }
    return true;
}

static bool number_inputs(limen_builder *builder, limen_template *protocol, limen_model *model,
                          limen_map *seen)
{
    size_t most = 0;
    for (size_t f = 0; f < protocol->file_count; f++)
        most += protocol->files[f].placeholder_count;
    size_t *firsts = LIMEN_NEW(&builder->scratch, size_t, most);
    if ((model->inputs = LIMEN_NEW(&model->arena, limen_input, most)) == NULL || !firsts)
        return limen_fail_memory(builder->error);
    for (limen_template_file *file = protocol->files; file < protocol->files + protocol->file_count;
         file++) {
        for (limen_placeholder *place = file->placeholders;
             place < file->placeholders + file->placeholder_count; place++)
            if (place->expression && !number_placeholder(builder, file, place, model, seen, firsts))
                return false;
        if (!check_repeats(file, builder->error))
            return false;
    }
    model->rounds_inputs = true;
    return true;
}

static bool make_ports(limen_builder *builder, const cJSON *outputs, limen_template *protocol,
                       limen_model *model)
{
    size_t count = 0;
    const char **names = limen_read_names(builder, outputs, &count);
    if (!names)
        return false;
    if (!limen_model_name_ports(model, NULL, 0, names, count, builder->error))
        return limen_builder_locate(builder, outputs);
    limen_map seen = {0};
    limen_symbol *symbol = limen_find_symbol(builder, model->name, true);
    symbol->inputs_are_expressions = true;
    const cJSON *scope = builder->scope;
    bool *scope_used = builder->scope_used;
    builder->scope = limen_json_member(symbol->item, "inputs");
    builder->scope_used = NULL;
    bool ok = number_inputs(builder, protocol, model, &seen);
    builder->scope = scope;
    builder->scope_used = scope_used;
    limen_map_free(&seen);
    return ok || limen_builder_locate(builder, limen_json_member(symbol->item, "templates"));
}

bool limen_read_template_protocol(limen_builder *builder, const cJSON *item, limen_model *model,
                                  limen_protocol **protocol)
{
    const cJSON *templates = limen_json_member(item, "templates"),
                *outputs = limen_json_member(item, "outputs");
    if (!limen_document_expect(builder->document, templates, cJSON_Object,
                               "{\"job.inp\": \"job.inp.in\"}", builder->error))
        return false;
    if (limen_json_size(templates) == 0)
        return limen_builder_fail(
            builder, item,
            "there are no templates; add \"templates\": {\"job.inp\": \"job.inp.in\"}");
    if (!cJSON_IsObject(outputs))
        return limen_builder_fail(builder, outputs ? outputs : item,
                                  "say where each output is: \"outputs\": {\"sag\": %s}",
                                  OUTPUT_EXAMPLE);
    limen_template *self =
        limen_template_create(&model->arena, limen_json_size(templates), limen_json_size(outputs));
    if (!self)
        return limen_fail_memory(builder->error);
    *protocol = &self->protocol;
    limen_template_file *file = self->files;
    for (const cJSON *entry = templates->child; entry; entry = entry->next)
        if (!read_template(builder, entry, model, file++))
            return false;
    limen_extraction *extraction = self->outputs;
    for (const cJSON *entry = outputs->child; entry; entry = entry->next)
        if (!read_output(builder, entry, self, extraction++))
            return false;
    return make_ports(builder, outputs, self, model);
}
