/* Describing a problem. Built or loaded, it is one JSON document, so both are checked the same way.
 */
#include "api/handles.h"
#include "study/settings.h"

#include <stdlib.h>
#include <string.h>

limen_problem *limen_problem_create(void)
{
    return calloc(1, sizeof(limen_problem));
}

void limen_problem_destroy(limen_problem *problem)
{
    if (!problem)
        return;
    limen_ranks_leave(problem->overrides.ranks);
    limen_document_free(&problem->document);
    cJSON_Delete(problem->overrides.constants);
    cJSON_Delete(problem->overrides.options);
    free(problem->overrides.callbacks);
    limen_arena_free(&problem->arena);
    free(problem);
}

const char *limen_problem_message(const limen_problem *problem)
{
    return problem ? problem->error.message : "the problem is NULL";
}

void limen_problem_clear_error(limen_problem *problem)
{
    if (problem)
        limen_error_set(&problem->error, LIMEN_OK, "%s", "");
}

static limen_status status_of(const limen_problem *problem)
{
    return problem ? problem->error.status : LIMEN_INVALID;
}

static bool is_text(const char *text)
{
    return text && limen_utf8_is_valid(text, strlen(text));
}

static bool may_proceed(limen_problem *problem, bool arguments_valid, const char *function)
{
    return status_of(problem) == LIMEN_OK &&
           (arguments_valid || limen_fail(&problem->error, LIMEN_INVALID,
                                          "%s: an argument is NULL, or is not UTF-8", function));
}

static bool is_unloaded(limen_problem *problem)
{
    return !problem->document.root ||
           limen_fail(&problem->error, LIMEN_INVALID,
                      "the problem already holds a study; load first, and add to it afterwards");
}

limen_status limen_problem_load_file(limen_problem *problem, const char *path)
{
    if (may_proceed(problem, path != NULL, __func__) && is_unloaded(problem))
        limen_document_load_file(&problem->document, path, &problem->error);
    return status_of(problem);
}

limen_status limen_problem_load_text(limen_problem *problem, const char *text, const char *folder)
{
    if (may_proceed(problem, text != NULL, __func__) && is_unloaded(problem))
        limen_document_load_text(&problem->document, text, folder, &problem->error);
    return status_of(problem);
}

bool limen_problem_ensure_document(limen_problem *problem, limen_error *error)
{
    if (problem->document.root)
        return true;
    if (!limen_document_load_text(&problem->document, "{}", NULL, error))
        return false;
    limen_json_forget_lines(problem->document.root);
    return true;
}

static cJSON *find_parent(limen_problem *problem, const char *section, const char *name)
{
    if (!limen_problem_ensure_document(problem, &problem->error))
        return NULL;
    cJSON *root = problem->document.root,
          *parent = section ? limen_json_member(root, section) : root;
    if (!parent && (parent = name ? cJSON_AddObjectToObject(root, section)
                                  : cJSON_AddArrayToObject(root, section)) == NULL)
        return (void)limen_fail_memory(&problem->error), NULL;
    if (!limen_document_expect(&problem->document, parent, name ? cJSON_Object : cJSON_Array,
                               name ? "{...}" : "[...]", &problem->error))
        return NULL;
    const cJSON *earlier = name ? limen_json_member(parent, name) : NULL;
    if (earlier)
        return (void)limen_document_fail(&problem->document, earlier, &problem->error,
                                         "this is already given; add each name once"),
               NULL;
    return parent;
}

/* Takes the item over. Without a name it joins a list. */
static void add_item(limen_problem *problem, const char *section, const char *name, cJSON *item)
{
    cJSON *parent = item ? find_parent(problem, section, name) : NULL;
    if (parent &&
        (name ? cJSON_AddItemToObject(parent, name, item) : cJSON_AddItemToArray(parent, item))) {
        limen_json_forget_lines(item);
        problem->document.amended = true;
        return;
    }
    cJSON_Delete(item);
    if (problem->error.status == LIMEN_OK)
        (void)limen_fail_memory(&problem->error);
}

static cJSON *complete_or_null(cJSON *item, bool complete)
{
    if (!complete)
        cJSON_Delete(item);
    return complete ? item : NULL;
}

limen_status limen_problem_add_constant(limen_problem *problem, const char *name, double value)
{
    if (may_proceed(problem, is_text(name), __func__))
        add_item(problem, "constants", name, cJSON_CreateNumber(value));
    return status_of(problem);
}

limen_status limen_problem_add_variable(limen_problem *problem, const char *name, const char *dist,
                                        double mean, double std)
{
    if (may_proceed(problem, is_text(name) && is_text(dist), __func__)) {
        cJSON *item = cJSON_CreateObject();
        bool complete = cJSON_AddStringToObject(item, "dist", dist) &&
                        cJSON_AddNumberToObject(item, "mean", mean) &&
                        cJSON_AddNumberToObject(item, "std", std);
        add_item(problem, "variables", name, complete_or_null(item, complete));
    }
    return status_of(problem);
}

limen_status limen_problem_add_correlation(limen_problem *problem, const char *first,
                                           const char *second, double coefficient)
{
    if (may_proceed(problem, is_text(first) && is_text(second), __func__)) {
        cJSON *item = cJSON_CreateStringArray((const char *[]){first, second}, 2);
        bool complete = item && cJSON_AddItemToArray(item, cJSON_CreateNumber(coefficient));
        add_item(problem, "correlation", NULL, complete_or_null(item, complete));
    }
    return status_of(problem);
}

limen_status limen_problem_add_limit_state(limen_problem *problem, const char *name,
                                           const char *expression)
{
    if (may_proceed(problem, is_text(name) && is_text(expression), __func__))
        add_item(problem, "limit_states", name, cJSON_CreateString(expression));
    return status_of(problem);
}

limen_status limen_problem_add_json(limen_problem *problem, const char *section, const char *name,
                                    const char *json)
{
    if (may_proceed(problem, (!section || is_text(section)) && is_text(name) && is_text(json),
                    __func__)) {
        char *text = strdup(json);
        add_item(problem, section, name,
                 text ? limen_json_parse(text, name, &problem->error) : NULL);
        free(text);
    }
    return status_of(problem);
}

static bool are_texts(const char *const *texts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!texts || !is_text(texts[i]))
            return false;
    return true;
}

static const char **copy_texts(limen_arena *arena, const char *const *texts, size_t count)
{
    const char **copies = LIMEN_NEW(arena, const char *, count);
    for (size_t i = 0; copies && i < count; i++)
        copies[i] = limen_arena_copy(arena, texts[i]);
    return copies;
}

static bool add_callback(limen_problem *problem, const char *name, const limen_callback *given)
{
    limen_overrides *overrides = &problem->overrides;
    limen_callback callback = {0};
    memcpy(&callback, given, given->size < sizeof callback ? given->size : sizeof callback);
    if (!callback.evaluate || !are_texts(callback.inputs, callback.n_inputs) ||
        !are_texts(callback.outputs, callback.n_outputs))
        return limen_fail(&problem->error, LIMEN_INVALID,
                          "callback %s: set its size, its evaluate function and the name of each "
                          "input and output",
                          name);
    for (size_t i = 0; i < overrides->callback_count; i++)
        if (strcmp(overrides->callbacks[i].name, name) == 0)
            return limen_fail(&problem->error, LIMEN_INVALID,
                              "callback %s is already given; add each name once", name);
    callback.inputs = copy_texts(&problem->arena, callback.inputs, callback.n_inputs);
    callback.outputs = copy_texts(&problem->arena, callback.outputs, callback.n_outputs);
    name = limen_arena_copy(&problem->arena, name);
    limen_named_callback *callbacks =
        problem->arena.exhausted
            ? NULL
            : limen_array_reserve(overrides->callbacks, &problem->callback_capacity,
                                  overrides->callback_count + 1, sizeof *callbacks);
    if (!callbacks)
        return limen_fail_memory(&problem->error);
    overrides->callbacks = callbacks;
    callbacks[overrides->callback_count++] = (limen_named_callback){name, callback};
    return true;
}

limen_status limen_problem_add_callback(limen_problem *problem, const char *name,
                                        const limen_callback *callback)
{
    if (may_proceed(problem, is_text(name) && callback, __func__))
        add_callback(problem, name, callback);
    return status_of(problem);
}

static void override(limen_problem *problem, cJSON **overrides, const char *name, const char *value)
{
    if (!*overrides)
        *overrides = cJSON_CreateObject();
    cJSON *earlier = limen_json_member(*overrides, name);
    if (value && !cJSON_AddStringToObject(*overrides, name, value))
        (void)limen_fail_memory(&problem->error);
    else if (earlier)
        cJSON_Delete(cJSON_DetachItemViaPointer(*overrides, earlier));
}

limen_status limen_problem_set_constant(limen_problem *problem, const char *name, const char *value)
{
    if (may_proceed(problem, is_text(name) && (!value || is_text(value)), __func__))
        override(problem, &problem->overrides.constants, name, value);
    return status_of(problem);
}

limen_status limen_problem_set_option(limen_problem *problem, const char *name, const char *value)
{
    if (may_proceed(problem,
                    is_text(name) && (!value || is_text(value) || strcmp(name, "journal") == 0),
                    __func__) &&
        limen_check_option_name(name, &problem->error))
        override(problem, &problem->overrides.options, name, value);
    return status_of(problem);
}

limen_status limen_problem_set_progress(limen_problem *problem, limen_progress_fn report,
                                        void *context)
{
    if (may_proceed(problem, true, __func__)) {
        problem->report = report;
        problem->report_context = context;
    }
    return status_of(problem);
}
