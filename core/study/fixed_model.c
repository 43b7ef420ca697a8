/* A model that a constant reads. Its inputs are constants too, so it is evaluated once, here: that
 * is how a study designs a member with the same check that then assesses it. */
#include "model/journal/journal.h"
#include "study/builder.h"

static bool evaluate(limen_builder *builder, limen_symbol *symbol, limen_model *model)
{
    double *inputs = LIMEN_NEW(&builder->scratch, double, model->width + 1);
    double *outputs = LIMEN_NEW(&builder->scratch, double, model->output_count);
    int32_t status = 0;
    if (!inputs || !outputs)
        return limen_fail_memory(builder->error);
    for (size_t i = 0; i < model->width; i++)
        inputs[i] = builder->graph.nodes[symbol->inputs[i]].value;
    limen_call call = {.batch = {.inputs = inputs, .outputs = outputs, .status = &status}};
    limen_call_begin(&call, 1, model->width, model->output_count);
    if (!limen_model_evaluate(model, &call, builder->error))
        return false;
    if (limen_cancelled(builder->context))
        return limen_fail_cancelled(builder->error);
    char fault[LIMEN_MESSAGE_SIZE];
    if (!limen_call_explain(&call, model->outputs, 0, fault)) {
        symbol->fixed_outputs = outputs;
        return true;
    }
    limen_error_set(builder->error, LIMEN_MODEL_FAILED, "model %s failed: %s. Its inputs were",
                    model->name, fault);
    for (size_t i = 0, place = 0; i < model->input_count; place += model->inputs[i++].length)
        if (!isnan(inputs[place]))
            limen_error_append(builder->error, "%s %s = %g", place ? "," : "",
                               model->inputs[i].name, inputs[place]);
    return false;
}

bool limen_fix_model(limen_builder *builder, limen_symbol *symbol)
{
    limen_model *model = builder->study->models[symbol->index];
    if (symbol->fixed_outputs)
        return true;
    if (model->external)
        return limen_fail(builder->error, LIMEN_INVALID,
                          "only constants can be used here, and model %s is a program; run it "
                          "yourself, and put its result under \"constants\"",
                          model->name);
    if (!limen_resolve_symbol(builder, symbol))
        return false;
    /* It has just taken the last place among the models to be run. */
    builder->order_count--;
    return evaluate(builder, symbol, model) || limen_builder_locate(builder, symbol->item);
}
