#include "report/plugins.h"
#include "report/report.h"
#include "report/writer.h"

static cJSON *begin(limen_writer *out, const limen_error *error, const limen_context *context,
                    uint64_t calls)
{
    cJSON *root = cJSON_CreateObject();
    limen_put_number(out, root, "format", 1);
    limen_put_text(out, root, "status", limen_report_status(error->status));
    limen_put_text(out, root, "message", error->status == LIMEN_OK ? NULL : error->message);
    limen_put_number(out, root, "calls", (double)calls);
    cJSON *warnings = limen_put_list(out, root, "warnings");
    for (size_t i = 0; context && i < context->warning_count; i++)
        limen_put_text(out, warnings, NULL, context->warnings[i]);
    return root;
}

static cJSON *finish(const limen_writer *out, cJSON *root)
{
    if (out->exhausted)
        cJSON_Delete(root);
    return out->exhausted ? NULL : root;
}

cJSON *limen_report_catalogue_json(const limen_listing *first, const limen_error *error)
{
    static const char *const states[] = {[LIMEN_LISTED_OK] = "ok",
                                         [LIMEN_LISTED_NEEDS_CONFIG] = "needs_config",
                                         [LIMEN_LISTED_LIBRARY] = "library",
                                         [LIMEN_LISTED_BROKEN] = "broken",
                                         [LIMEN_LISTED_SHADOWED] = "shadowed"};
    limen_writer out = {0};
    cJSON *root = begin(&out, error, NULL, 0), *list = limen_put_list(&out, root, "plugins");
    for (const limen_listing *listing = first; listing; listing = listing->next) {
        cJSON *item = limen_put_object(&out, list, NULL);
        limen_put_text(&out, item, "name", listing->name);
        limen_put_text(&out, item, "path", listing->path);
        limen_put_text(&out, item, "state", states[listing->state]);
        limen_put_text(&out, item, "summary", listing->summary);
        limen_put_text(&out, item, "message", listing->message);
    }
    return finish(&out, root);
}

static void put_ports(limen_writer *out, cJSON *parent, const limen_model *model)
{
    cJSON *inputs = limen_put_object(out, parent, "inputs");
    for (const limen_input *in = model->inputs; in < model->inputs + model->input_count; in++) {
        cJSON *item = limen_put_object(out, inputs, in->name);
        limen_put_text(out, item, "unit", in->unit);
        limen_put_text(out, item, "meaning", in->meaning);
        limen_put_number(out, item, "length", (double)in->length);
        limen_put_flag(out, item, "optional", in->optional != 0);
        if (in->optional)
            limen_put_number(out, item, "default", in->fallback);
    }
    cJSON *outputs = limen_put_object(out, parent, "outputs");
    for (size_t k = 0; k < model->output_count; k++) {
        const limen_output *output = &model->outputs[k];
        cJSON *item = limen_put_object(out, outputs, output->name);
        limen_put_text(out, item, "unit", output->unit);
        limen_put_text(out, item, "meaning", output->meaning);
        limen_put_flag(out, item, "limit_state", output->role == LIMEN_ROLE_LIMIT_STATE);
        limen_put_text(out, item, "mode", limen_mode_name(output->mode));
    }
}

static void put_plugin(limen_writer *out, cJSON *root, const limen_inspection *inspection)
{
    static const char *const threadings[] = {[LIMEN_THREADING_SERIAL] = "serial",
                                             [LIMEN_THREADING_INSTANCE] = "instance",
                                             [LIMEN_THREADING_REENTRANT] = "reentrant"};
    const limen_model *model = inspection->model;
    cJSON *item = limen_put_object(out, root, "plugin");
    limen_put_text(out, item, "name", model->name);
    limen_put_text(out, item, "path", model->origin);
    limen_put_text(out, item, "summary", inspection->summary);
    limen_put_text(out, item, "threading", threadings[inspection->threading]);
    limen_put_flag(out, item, "takes_config", inspection->takes_config);
    limen_put_flag(out, item, "gradients", model->has_gradient);
    put_ports(out, item, model);
}

static void put_verification(limen_writer *out, cJSON *root, const limen_verification *verification)
{
    static const char *const rulings[] = {[LIMEN_RULING_UNTESTED] = "untested",
                                          [LIMEN_RULING_PASSED] = "passed",
                                          [LIMEN_RULING_FAILED] = "failed",
                                          [LIMEN_RULING_NOT_OFFERED] = "not_offered"};
    cJSON *item = limen_put_object(out, root, "verification");
    limen_put_text(out, item, "model",
                   verification->stage ? verification->stage->model->name : NULL);
    limen_put_number(out, item, "seed", (double)verification->seed);
    limen_put_number(out, item, "points", (double)verification->points);
    limen_put_number(out, item, "valid_points", (double)verification->valid_points);
    cJSON *rules = limen_put_object(out, item, "rules");
    for (limen_rule rule = 0; rule < LIMEN_RULE_COUNT; rule++)
        limen_put_text(out, rules, limen_rule_name(rule), rulings[verification->rulings[rule]]);
}

cJSON *limen_report_inspection_json(const limen_inspection *inspection, const limen_error *error)
{
    limen_writer out = {0};
    cJSON *root = begin(&out, error, inspection->context, inspection->verification.calls);
    if (inspection->model)
        put_plugin(&out, root, inspection);
    if (inspection->verifying)
        put_verification(&out, root, &inspection->verification);
    return finish(&out, root);
}
