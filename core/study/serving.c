#include "study/serving.h"

#include "base/workers.h"
#include "method/sampling/counter.h"
#include "model/isolate/channel.h"
#include "model/ranks/dispatch.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    limen_context context;
    size_t warnings_sent;
    cJSON *brief;
    limen_document document;
    limen_named_value varied[LIMEN_MAX_SWEPT + LIMEN_MAX_FACTORS];
    limen_study study;
    limen_evaluator *evaluator; /* NULL until the study is built */
} server;

typedef struct {
    char text[33];
} fingerprint;

static bool take_fingerprint(const limen_model *model, fingerprint *print, limen_error *error)
{
    limen_digest digest = {0};
    if (!limen_model_digest_sources(model, &digest, true, error))
        return false;
    limen_format(print->text, sizeof print->text, "%016" PRIx64 "%016" PRIx64, digest.high,
                 digest.low);
    return true;
}

static bool add_copy(cJSON *brief, const char *key, const cJSON *item)
{
    return !item || cJSON_AddItemToObject(brief, key, cJSON_Duplicate(item, true));
}

static bool write_brief(const limen_study *study, const limen_overrides *overrides, cJSON *brief,
                        limen_error *error)
{
    cJSON *varied = overrides->varied ? cJSON_AddObjectToObject(brief, "varied") : NULL;
    cJSON *files = cJSON_AddObjectToObject(brief, "files");
    bool ok = add_copy(brief, "document", study->document->root) &&
              add_copy(brief, "constants", overrides->constants) &&
              add_copy(brief, "options", overrides->options) &&
              cJSON_AddStringToObject(brief, "folder", study->document->folder) &&
              cJSON_AddStringToObject(brief, "version", LIMEN_VERSION);
    for (size_t k = 0; ok && overrides->varied && k < overrides->varied_count; k++)
        ok = cJSON_AddNumberToObject(varied, overrides->varied[k].name, overrides->varied[k].value);
    for (size_t m = 0; ok && m < study->model_count; m++) {
        fingerprint print;
        if (!take_fingerprint(study->models[m], &print, error))
            return false;
        ok = cJSON_AddStringToObject(files, study->models[m]->name, print.text);
    }
    return ok || limen_fail_memory(error);
}

bool limen_study_share(limen_study *study, const limen_overrides *overrides, limen_context *context,
                       limen_error *error)
{
    if (!overrides->ranks)
        return true;
    limen_chain *chain = &study->chain;
    limen_dispatcher *dispatcher = LIMEN_NEW(&study->arena, limen_dispatcher, 1);
    if (!dispatcher)
        return limen_fail_memory(error);
    if (overrides->callback_count > 0)
        return limen_fail(error, LIMEN_INVALID, "a callback cannot be sent to other ranks");
    cJSON *brief = cJSON_CreateObject();
    limen_text text = {0};
    bool ok = write_brief(study, overrides, brief, error);
    limen_json_print(&text, brief, false);
    *dispatcher =
        (limen_dispatcher){overrides->ranks, context, limen_ranks_number_study(overrides->ranks),
                           limen_arena_copy(&study->arena, limen_text_get(&text))};
    ok = ok && ((dispatcher->brief && !text.exhausted) || limen_fail_memory(error));
    limen_text_free(&text);
    cJSON_Delete(brief);
    for (size_t s = 0; ok && s < chain->stage_count; s++)
        ok = limen_dispatch_model(dispatcher, chain->stages[s].model, s, error);
    if (limen_json_member(overrides->options, "jobs"))
        limen_warn(context, "--jobs has no effect on several ranks; start one rank for each core");
    size_t count = limen_ranks_count(overrides->ranks);
    if (count > LIMEN_MAX_WORKERS)
        limen_warn(context, "only %d of the ranks are used at a time", LIMEN_MAX_WORKERS);
    study->jobs = count < LIMEN_MAX_WORKERS ? count : LIMEN_MAX_WORKERS;
    chain->dispatcher = dispatcher;
    return ok;
}

static void forget_study(server *self)
{
    limen_evaluator_destroy(self->evaluator);
    limen_study_free(&self->study);
    limen_document_free(&self->document);
    cJSON_Delete(self->brief);
    limen_context_free(&self->context);
    memset(self, 0, sizeof *self);
}

static bool check_same_files(const server *self, limen_error *error)
{
    const cJSON *files = limen_json_member(self->brief, "files");
    for (size_t m = 0; m < self->study.model_count; m++) {
        const limen_model *model = self->study.models[m];
        const char *expected = limen_channel_text(files, model->name);
        fingerprint print;
        if (!take_fingerprint(model, &print, error))
            return false;
        if (!expected || strcmp(print.text, expected) != 0)
            return limen_fail(
                error, LIMEN_MODEL_FAILED,
                "the files of model %s differ from rank 0's; give every machine the same",
                model->name);
    }
    return true;
}

static bool build_study(server *self, char *text, limen_error *error)
{
    cJSON *brief = self->brief = limen_json_parse(text, "rank 0's study", error);
    if (!brief)
        return false;
    if (strcmp(limen_channel_text(brief, "version"), LIMEN_VERSION) != 0)
        return limen_fail(error, LIMEN_INVALID, "limen is another version than on rank 0");
    const cJSON *varied = limen_json_member(brief, "varied");
    limen_overrides overrides = {.constants = limen_json_member(brief, "constants"),
                                 .options = limen_json_member(brief, "options"),
                                 .varied = varied ? self->varied : NULL};
    for (const cJSON *item = varied ? varied->child : NULL; item; item = item->next)
        self->varied[overrides.varied_count++] =
            (limen_named_value){item->string, item->valuedouble};
    self->document =
        (limen_document){.root = cJSON_DetachItemFromObjectCaseSensitive(brief, "document"),
                         .source = "the study",
                         .folder = limen_channel_text(brief, "folder")};
    limen_json_forget_lines(self->document.root);
    if (!limen_study_build(&self->study, &self->document, &overrides, &self->context, error) ||
        !check_same_files(self, error))
        return false;
    /* Rank 0 has had these from its own build. */
    self->warnings_sent = self->context.warning_count;
    self->evaluator = limen_evaluator_create(&self->study.chain, 1, &self->context);
    return self->evaluator || limen_fail_memory(error);
}

static bool work(server *self, const limen_message *request, limen_message *reply,
                 limen_error *error)
{
    const limen_chain *chain = &self->study.chain;
    size_t stage = (size_t)limen_channel_number(request->head, "model");
    cJSON_AddTrueToObject(reply->head, "built");
    if (!limen_json_member(request->head, "model"))
        return limen_counter_serve(self->evaluator, request, reply, error);
    return stage < chain->stage_count
               ? limen_serve_call(chain->stages[stage].model, request, reply, error)
               : limen_fail(error, LIMEN_MODEL_FAILED, "it has other models than rank 0");
}

static void locate(const limen_ranks *ranks, limen_error *error)
{
    char host[256] = "";
    (void)gethostname(host, sizeof host - 1);
    limen_error_prefix(error, "on rank %zu (%s): ", limen_ranks_own(ranks), host);
}

void limen_study_serve(limen_ranks *ranks, const atomic_bool *cancel)
{
    server self = {0};
    limen_context_init(&self.context);
    for (limen_message request; limen_ranks_listen(ranks, &request); limen_message_free(&request)) {
        const cJSON *brief = limen_json_member(request.head, "study");
        limen_message reply = {cJSON_CreateObject(), {0}};
        limen_error error;
        if (brief) {
            forget_study(&self);
            limen_context_init(&self.context);
        }
        self.context.cancel = cancel;
        bool ok =
            (!brief || build_study(&self, brief->valuestring, &error)) &&
            (self.evaluator ? work(&self, &request, &reply, &error) : limen_fail_memory(&error));
        /* Whatever is ending this rank may have ended its model too, through no fault of a point.
         */
        if (limen_cancelled(&self.context))
            ok = limen_fail_cancelled(&error);
        else if (!ok)
            locate(ranks, &error);
        limen_channel_put_outcome(reply.head, ok ? NULL : &error, &self.context,
                                  &self.warnings_sent);
        limen_ranks_answer(ranks, &reply);
    }
    forget_study(&self);
}
