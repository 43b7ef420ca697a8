/* The study as it was understood, for a check and for report.html. */
#include "report/fields.h"
#include "report/report.h"

#include <string.h>

enum {
    LONG_LINE = 80,
    DEEPEST = 3
};

static void put_variable(limen_writer *out, cJSON *parent, const limen_variable *variable)
{
    const limen_distribution *distribution = &variable->distribution;
    cJSON *item = limen_put_object(out, parent, variable->name);
    limen_put_text(out, item, "dist", distribution->family->name);
    limen_put_text(out, item, "unit", variable->unit);
    limen_put_number(out, item, "mean", distribution->moments.mean);
    limen_put_number(out, item, "std", distribution->moments.std);
    limen_native natives[LIMEN_MAX_NATIVES];
    size_t count = distribution->family->to_native(&distribution->parameters, natives);
    cJSON *parameters = limen_put_object(out, item, "parameters");
    for (size_t i = 0; i < count; i++)
        limen_put_number(out, parameters, limen_key_names[natives[i].key], natives[i].value);
    if (distribution->truncated)
        limen_put_numbers(out, item, "truncate", distribution->cut, 2);
    cJSON *fractiles = limen_put_object(out, item, "fractiles");
    limen_put_number(out, fractiles, "0.05", limen_distribution_fractile(distribution, 0.05));
    limen_put_number(out, fractiles, "0.5", limen_distribution_fractile(distribution, 0.5));
    limen_put_number(out, fractiles, "0.95", limen_distribution_fractile(distribution, 0.95));
}

void limen_put_inputs(limen_writer *out, cJSON *root, const limen_study *study)
{
    cJSON *constants = limen_put_object(out, root, "constants");
    for (size_t i = 0; i < study->constant_count; i++)
        limen_put_number(out, constants, study->constants[i].name, study->constants[i].value);
    cJSON *variables = limen_put_object(out, root, "variables");
    for (size_t i = 0; i < study->variable_count; i++)
        put_variable(out, variables, &study->variables[i]);
    cJSON *pairs = limen_put_list(out, root, "correlation");
    for (const limen_pair *pair = study->pairs; pair < study->pairs + study->pair_count; pair++) {
        cJSON *item = limen_put_object(out, pairs, NULL);
        limen_put_text(out, item, "first", study->chain.joint.names[pair->first]);
        limen_put_text(out, item, "second", study->chain.joint.names[pair->second]);
        limen_put_number(out, item, "pearson", pair->pearson);
        limen_put_number(out, item, "normal", pair->normal);
    }
    limen_put_fields(out, root, study);
}

static void put_expressions(limen_writer *out, cJSON *root, const limen_study *study,
                            const char *key)
{
    const cJSON *section = limen_json_member(study->document->root, key);
    cJSON *texts = limen_put_object(out, root, key);
    for (const cJSON *item = section ? section->child : NULL; item; item = item->next) {
        const cJSON *expression = cJSON_IsObject(item) ? limen_json_member(item, "g") : item;
        limen_text text = {0};
        limen_json_print(&text, expression, false);
        limen_put_text(out, texts, item->string,
                       cJSON_IsString(expression) ? expression->valuestring
                                                  : limen_text_get(&text));
        limen_text_free(&text);
    }
}

static void add_briefly(limen_text *text, const cJSON *item)
{
    limen_text json = {0};
    bool quoted = false;
    limen_json_print(&json, item, false);
    for (const char *c = limen_text_get(&json); *c; c++) {
        size_t length = *c == '\\' ? 2 : 1;
        quoted ^= *c == '"';
        limen_text_add_bytes(text, c, *c == '"' ? 0 : length);
        limen_text_add(text, "%s", !quoted && (*c == ',' || *c == ':') ? " " : "");
        c += length - 1;
    }
    text->exhausted |= json.exhausted;
    limen_text_free(&json);
}

/* For people: without quotes, and with a line for each member of an object that is long. */
static void add_outline(limen_text *text, const cJSON *item, int depth)
{
    limen_text brief = {0};
    add_briefly(&brief, item);
    if (!cJSON_IsObject(item) || brief.length < LONG_LINE || depth > DEEPEST)
        limen_text_add(text, "%s", limen_text_get(&brief));
    else
        for (const cJSON *member = item->child; member; member = member->next) {
            limen_text_add(text, "\n%*s%s: ", 2 * depth, "", member->string);
            add_outline(text, member, depth + 1);
        }
    limen_text_free(&brief);
}

static void put_models(limen_writer *out, cJSON *root, const limen_study *study)
{
    const cJSON *section = limen_json_member(study->document->root, "models");
    cJSON *models = limen_put_object(out, root, "models");
    for (size_t m = 0; m < study->model_count; m++) {
        cJSON *item = cJSON_Duplicate(limen_json_member(section, study->models[m]->name), true);
        /* A report is passed around, and an environment may hold a licence key. */
        cJSON_DeleteItemFromObjectCaseSensitive(item, "env");
        limen_text text = {0};
        if (item && study->models[m]->limits)
            add_outline(&text, item, 1);
        else
            limen_text_add(&text, "a callback of the host");
        limen_put_text(out, models, study->models[m]->name, limen_text_get(&text));
        cJSON_Delete(item);
        limen_text_free(&text);
    }
}

static void put_system(limen_writer *out, cJSON *root, const limen_chain *chain)
{
    const limen_system *system = &chain->system;
    limen_text text = {0};
    if (system->series)
        limen_text_add(&text, "any of these does");
    for (size_t c = 0; !system->series && c < system->cut_set_count; c++) {
        limen_text_add(&text, "%s", c ? "; or " : "");
        for (size_t i = 0; i < system->cut_sets[c].size; i++)
            limen_text_add(&text, "%s%s", i ? " and " : "",
                           chain->limit_state_names[system->cut_sets[c].members[i]]);
        limen_text_add(&text, system->cut_sets[c].size > 1 ? " do" : " does");
    }
    limen_put_text(out, root, "system", limen_text_get(&text));
    limen_text_free(&text);
}

static bool fails_alone(const limen_system *system, size_t limit_state)
{
    for (size_t c = 0; c < system->cut_set_count; c++)
        if (system->cut_sets[c].size == 1 && system->cut_sets[c].members[0] == limit_state)
            return true;
    return false;
}

/* Quoted for a POSIX shell, if it needs to be. */
static void add_word(limen_text *command, const char *name, const char *value)
{
    bool plain = *value != '\0';
    for (const char *c = value; *c; c++)
        plain &= limen_is_letter(*c) || limen_is_digit(*c) || strchr("_-+./:", *c);
    limen_text_add(command, " %s%s%s", name, *name ? "=" : "", plain ? "" : "'");
    for (const char *c = value; *c; c++)
        limen_text_add_bytes(command, *c == '\'' ? "'\\''" : c, *c == '\'' ? 4 : 1);
    limen_text_add(command, "%s", plain ? "" : "'");
}

static void add_option(limen_text *command, const cJSON *option)
{
    static const char *const left_out[] = {"seed", "jobs", "drawings"};
    for (size_t i = 0; i < LIMEN_COUNT(left_out); i++)
        if (strcmp(option->string, left_out[i]) == 0)
            return;
    limen_text_add(command, " --");
    for (const char *c = option->string; *c; c++)
        limen_text_add_bytes(command, *c == '_' ? "-" : c, 1);
    if (strcmp(option->string, "resume") != 0)
        add_word(command, "", option->valuestring);
}

/* Only a study that is all in its file can be run again by the program. */
static void put_command(limen_writer *out, cJSON *root, const limen_outcome *outcome,
                        const limen_overrides *overrides)
{
    const limen_document *document = outcome->study->document;
    if (!document->path || document->amended || overrides->callback_count > 0)
        return;
    limen_text command = {0};
    limen_text_add(&command, "limen %s", outcome->is_check ? "check" : "run");
    add_word(&command, "", document->source);
    for (const cJSON *item = overrides->constants ? overrides->constants->child : NULL; item;
         item = item->next) {
        limen_text_add(&command, " --set");
        add_word(&command, item->string, item->valuestring);
    }
    for (const cJSON *item = overrides->options ? overrides->options->child : NULL; item;
         item = item->next)
        add_option(&command, item);
    limen_text_add(&command, " --seed %.0f", (double)outcome->study->options.seed);
    limen_put_text(out, root, "command", limen_text_get(&command));
    limen_text_free(&command);
}

cJSON *limen_report_inputs(const limen_outcome *outcome, const limen_overrides *overrides)
{
    const limen_study *study = outcome->study;
    limen_writer out = {0};
    cJSON *root = cJSON_CreateObject();
    limen_put_inputs(&out, root, study);
    limen_put_text(&out, root, "description",
                   cJSON_GetStringValue(limen_json_member(study->document->root, "description")));
    limen_put_text(&out, root, "method", study->method->title);
    put_models(&out, root, study);
    put_expressions(&out, root, study, "define");
    put_expressions(&out, root, study, "limit_states");
    put_system(&out, root, &study->chain);
    put_command(&out, root, outcome, overrides);
    if (!outcome->is_check && outcome->error.status == LIMEN_OK) {
        size_t leading = (size_t)(limen_outcome_leading_mode(outcome) - outcome->findings.modes);
        limen_put_text(&out, root, "leading", study->chain.limit_state_names[leading]);
        limen_put_flag(&out, root, "fails_alone", fails_alone(&study->chain.system, leading));
    }
    if (!out.exhausted)
        return root;
    cJSON_Delete(root);
    return NULL;
}
