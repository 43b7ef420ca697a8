#include "report/report.h"
#include "report/writer.h"

enum {
    FORMAT = 1
};

static void put_values_at_means(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const limen_chain *chain = &outcome->study->chain;
    cJSON *at_means = limen_put_object(out, root, "at_means");
    cJSON *models = limen_put_object(out, at_means, "models");
    for (const limen_stage *stage = chain->stages; stage < chain->stages + chain->stage_count;
         stage++) {
        cJSON *outputs = limen_put_object(out, models, stage->model->name);
        for (size_t k = 0; k < stage->model->output_count; k++)
            limen_put_number(out, outputs, stage->model->outputs[k].name,
                             outcome->slots[stage->first_slot + k]);
    }
    limen_put_named(out, at_means, "limit_states", chain->limit_state_names, outcome->g,
                    chain->limit_state_count);
}

void limen_put_answer(limen_writer *out, cJSON *parent, const limen_outcome *outcome)
{
    bool ok = outcome->error.status == LIMEN_OK;
    if (!outcome->is_check)
        limen_put_estimate(out, parent, ok ? &outcome->findings.system : &LIMEN_NO_ESTIMATE, true);
    limen_put_number(out, parent, "calls", (double)outcome->calls);
    limen_put_number(out, parent, "failed_calls", (double)outcome->failed_calls);
    cJSON *warnings = limen_put_list(out, parent, "warnings");
    for (size_t i = 0; outcome->context && i < outcome->context->warning_count; i++)
        limen_put_text(out, warnings, NULL, outcome->context->warnings[i]);
}

static void put_heading(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const limen_study *study = outcome->study;
    bool ok = outcome->error.status == LIMEN_OK;
    limen_put_number(out, root, "format", FORMAT);
    limen_put_text(out, root, "version", LIMEN_VERSION);
    limen_put_text(out, root, "status", limen_report_status(outcome->error.status));
    limen_put_text(out, root, "message", ok ? NULL : outcome->error.message);
    if (study) {
        limen_put_text(out, root, "title", study->title);
        limen_put_text(out, root, "method", study->method->name);
        limen_put_number(out, root, "seed", (double)study->options.seed);
    }
    limen_put_answer(out, root, outcome);
}

static void put_journal(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    cJSON *journal = limen_put_object(out, root, "journal");
    limen_put_text(out, journal, "path", outcome->journal);
    limen_put_number(out, journal, "reused", (double)outcome->reused);
    limen_put_number(out, journal, "recorded", (double)outcome->recorded);
}

static void put_transcripts(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const limen_chain *chain = &outcome->study->chain;
    cJSON *exchanges = limen_put_object(out, root, "exchanges");
    for (size_t s = 0; s < chain->stage_count; s++)
        if (*outcome->transcripts[s])
            limen_put_text(out, exchanges, chain->stages[s].model->name, outcome->transcripts[s]);
}

cJSON *limen_report_json(const limen_outcome *outcome)
{
    limen_writer out = {0};
    cJSON *root = cJSON_CreateObject();
    put_heading(&out, root, outcome);
    bool ok = outcome->study && outcome->error.status == LIMEN_OK;
    if (outcome->study && outcome->is_check) {
        limen_put_inputs(&out, root, outcome->study);
        limen_put_target(&out, root, outcome);
    }
    if (ok && outcome->is_check)
        put_values_at_means(&out, root, outcome);
    else if (ok)
        limen_put_findings(&out, root, outcome, true);
    if (ok && outcome->findings.surrogate)
        limen_put_surrogate(&out, root, outcome);
    if (outcome->parametric)
        limen_put_parametric(&out, root, outcome);
    if (cJSON_GetArraySize(outcome->drawings) > 0)
        limen_put_copy(&out, root, "drawings", outcome->drawings);
    if (outcome->journal)
        put_journal(&out, root, outcome);
    if (outcome->study && outcome->transcripts)
        put_transcripts(&out, root, outcome);
    if (!out.exhausted)
        return root;
    cJSON_Delete(root);
    return NULL;
}
