#include "model/journal/journal.h"

#include "base/text.h"

#include <string.h>

struct limen_journaling {
    limen_journal *journal;
    int64_t model;
    limen_digest fingerprint;
};

/* A stretch of a call's points that the journal did not have. */
typedef struct {
    limen_listener listener;
    const limen_model *model;
    size_t settled;
    double since;
} recording;

bool limen_journal_open(limen_journal *journal, const char *path, bool resume, limen_error *error)
{
    *journal = (limen_journal){.store = limen_store_open(path, error), .resume = resume};
    return journal->store != NULL;
}

void limen_journal_close(limen_journal *journal)
{
    limen_store_close(journal->store);
    journal->store = NULL;
}

static void describe_ports(const limen_model *model, limen_text *ports)
{
    for (size_t i = 0; i < model->input_count; i++) {
        limen_text_add(ports, "%s%s", i ? "; " : "", model->inputs[i].name);
        if (model->inputs[i].length > 1)
            limen_text_add(ports, "[%zu]", model->inputs[i].length);
    }
    for (size_t k = 0; k < model->output_count; k++)
        limen_text_add(ports, "%s%s", k ? "; " : " -> ", model->outputs[k].name);
}

bool limen_journal_attach(limen_journal *journal, limen_model *model, limen_error *error)
{
    limen_digest fingerprint = model->identity;
    limen_model_record record;
    limen_text ports = {0};
    describe_ports(model, &ports);
    limen_digest_add_text(&fingerprint, limen_text_get(&ports));
    struct limen_journaling *journaling = LIMEN_NEW(&model->arena, struct limen_journaling, 1);
    bool ok =
        ((journaling && !ports.exhausted) || limen_fail_memory(error)) &&
        limen_model_digest_sources(model, &fingerprint, true, error) &&
        limen_store_model(journal->store, model->name, fingerprint, ports.data, &record, error);
    limen_text_free(&ports);
    if (!ok)
        return false;
    if (journal->resume && record.renewed)
        limen_warn(model->context,
                   "model %s has changed since the journal's runs, so they are not reused",
                   model->name);
    *journaling = (struct limen_journaling){journal, record.id, fingerprint};
    model->journaling = journaling;
    return true;
}

static limen_entry entry_of(const limen_model *model, const limen_batch *batch, size_t point)
{
    return (limen_entry){.model = model->journaling->model,
                         .fingerprint = model->journaling->fingerprint,
                         .inputs = batch->inputs + point * batch->n_inputs,
                         .input_count = batch->n_inputs,
                         .values = batch->outputs + point * batch->n_outputs,
                         .value_count = batch->n_outputs,
                         .limits = model->limits};
}

bool limen_journal_resumes(const limen_model *model)
{
    return model->journaling && model->journaling->journal->resume;
}

bool limen_journal_list(const limen_model *model, size_t most, limen_arena *arena,
                        limen_entries *entries, limen_error *error)
{
    limen_entry like = {.model = model->journaling->model,
                        .fingerprint = model->journaling->fingerprint,
                        .input_count = model->width,
                        .value_count = model->output_count,
                        .limits = model->limits};
    return limen_store_list(model->journaling->journal->store, &like, most, arena, entries, error);
}

/* Sets the entry's failure, if it has one. False if memory ran out. */
static bool note_failure(recording *self, const limen_call *call, size_t point, limen_entry *entry)
{
    char reason[LIMEN_MESSAGE_SIZE];
    entry->failure = call->batch.status[point] != 0 ? self->listener.reasons[point] : NULL;
    if (entry->failure || !limen_call_explain(call, self->model->outputs, point, reason))
        return true;
    entry->failure = limen_arena_copy(&self->listener.arena, reason);
    return entry->failure != NULL;
}

static bool settle(limen_listener *listener, const limen_call *call, size_t until,
                   limen_error *error)
{
    recording *self = (recording *)listener;
    limen_journal *journal = self->model->journaling->journal;
    if (until <= self->settled)
        return true;
    limen_entry *entries = LIMEN_NEW(&listener->arena, limen_entry, until - self->settled);
    if (!entries)
        return limen_fail_memory(error);
    size_t count = 0;
    for (size_t point = self->settled; point < until; point++) {
        limen_entry entry = entry_of(self->model, &call->batch, point);
        if (!note_failure(self, call, point, &entry))
            return limen_fail_memory(error);
        /* Whatever is ending limen may have ended the model too, through no fault of the point. */
        if (!entry.failure || !limen_cancelled(self->model->context))
            entries[count++] = entry;
    }
    double now = limen_clock(), seconds = now - self->since;
    self->settled = until;
    self->since = now;
    if (!limen_store_add(journal->store, entries, count, seconds, error))
        return false;
    journal->recorded += count;
    return true;
}

static bool evaluate_stretch(limen_model *model, limen_call *call, size_t first, size_t count,
                             limen_error *error)
{
    recording record = {.listener.settle = settle, .model = model, .since = limen_clock()};
    limen_call part = {.worker = call->worker,
                       .stop_at_failure = call->stop_at_failure,
                       .listener = &record.listener};
    part.batch.inputs = call->batch.inputs + first * model->width;
    part.batch.outputs = call->batch.outputs + first * model->output_count;
    part.batch.status = call->batch.status + first;
    limen_call_begin(&part, count, model->width, model->output_count);
    record.listener.reasons = LIMEN_NEW(&record.listener.arena, const char *, count);
    bool ok = record.listener.reasons ? model->back_end->evaluate(model, &part, error)
                                      : limen_fail_memory(error);
    /* A model that saw a cancellation may have left rubbish. */
    if (ok && !limen_cancelled(model->context))
        ok = limen_call_settle(&part, limen_call_is_over(&part) ? part.first_failed + 1 : count,
                               error);
    if (part.first_failed != SIZE_MAX)
        limen_call_fail(call, first + part.first_failed, "%s", part.reason);
    limen_arena_free(&record.listener.arena);
    return ok;
}

/* A failure that ends the run is tried again on resuming: the user has had the chance to mend it.
 */
static bool recall(const limen_model *model, limen_call *call, size_t point, bool *recalled,
                   limen_error *error)
{
    limen_journal *journal = model->journaling->journal;
    limen_entry entry = entry_of(model, &call->batch, point);
    limen_arena arena = {0};
    limen_lookup lookup = LIMEN_ENTRY_ABSENT;
    bool ok = !journal->resume || limen_store_find(journal->store, &entry, &arena, &lookup, error);
    if (lookup == LIMEN_ENTRY_DAMAGED)
        limen_warn(model->context,
                   "some entries of the journal were damaged, and were evaluated again");
    *recalled =
        lookup == LIMEN_ENTRY_FOUND && (!entry.failure || model->on_error != LIMEN_POLICY_ABORT);
    if (*recalled && entry.failure)
        limen_call_fail(call, point, "%s", entry.failure);
    journal->reused += *recalled;
    limen_arena_free(&arena);
    return ok;
}

/* The outputs and their derivatives are kept as one entry. */
static bool differentiate(limen_model *model, limen_call *call, limen_arena *arena,
                          limen_error *error)
{
    limen_journal *journal = model->journaling->journal;
    limen_batch *batch = &call->batch;
    size_t outputs = model->output_count, derivatives = outputs * model->width;
    limen_entry entry = entry_of(model, batch, 0);
    limen_lookup lookup = LIMEN_ENTRY_ABSENT;
    double started = limen_clock();
    entry.value_count = outputs + derivatives;
    if ((entry.values = LIMEN_NEW(arena, double, entry.value_count)) == NULL)
        return limen_fail_memory(error);
    if (journal->resume && !limen_store_find(journal->store, &entry, arena, &lookup, error))
        return false;
    if (lookup == LIMEN_ENTRY_FOUND && !entry.failure) {
        memcpy(batch->outputs, entry.values, outputs * sizeof(double));
        memcpy(batch->gradients, entry.values + outputs, derivatives * sizeof(double));
        journal->reused++;
        return true;
    }
    if (!model->back_end->evaluate(model, call, error))
        return false;
    if (batch->status[0] != 0 || limen_cancelled(model->context))
        return true;
    entry.failure = NULL;
    memcpy(entry.values, batch->outputs, outputs * sizeof(double));
    memcpy(entry.values + outputs, batch->gradients, derivatives * sizeof(double));
    journal->recorded++;
    return limen_store_add(journal->store, &entry, 1, limen_clock() - started, error);
}

bool limen_model_evaluate(limen_model *model, limen_call *call, limen_error *error)
{
    if (!model->journaling)
        return model->back_end->evaluate(model, call, error);
    if (call->batch.gradients) {
        limen_arena arena = {0};
        bool ok = differentiate(model, call, &arena, error);
        limen_arena_free(&arena);
        return ok;
    }
    size_t count = call->batch.n_points, first_missing = 0;
    for (size_t point = 0; point <= count && !limen_call_is_over(call); point++) {
        bool recalled = true;
        if (point < count && !recall(model, call, point, &recalled, error))
            return false;
        if (!recalled)
            continue;
        if (point > first_missing &&
            !evaluate_stretch(model, call, first_missing, point - first_missing, error))
            return false;
        first_missing = point + 1;
    }
    return true;
}
