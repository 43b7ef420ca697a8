/* The study as limen understood it. */
#include "report/fields.h"
#include "report/summary.h"
#include "report/table.h"

static void add_constants(const limen_study *study, limen_text *text)
{
    limen_table table = {.alignment = "lr"};
    limen_text_add(text, "Constants\n");
    limen_table_cells(&table, "name|value");
    for (size_t i = 0; i < study->constant_count; i++) {
        limen_table_cell(&table, "%s", study->constants[i].name);
        limen_table_number(&table, 'g', 10, study->constants[i].value);
    }
    limen_table_finish(&table, text);
    limen_text_add(text, "\n");
}

static void add_parameters(const limen_distribution *distribution, limen_table *table)
{
    limen_native natives[LIMEN_MAX_NATIVES];
    limen_text list = {0};
    bool plain = distribution->family == &limen_normal && !distribution->truncated;
    size_t count = plain || limen_distribution_is_constant(distribution)
                       ? 0
                       : distribution->family->to_native(&distribution->parameters, natives);
    for (size_t i = 0; i < count; i++)
        limen_text_add(&list, "%s%s %.5g", i ? ", " : "", limen_key_names[natives[i].key],
                       natives[i].value);
    if (distribution->truncated)
        limen_text_add(&list, ", cut to [%g, %g]", distribution->cut[0], distribution->cut[1]);
    limen_table_cell(table, "%s", limen_text_get(&list));
    limen_text_free(&list);
}

static void add_variables(const limen_study *study, limen_text *text)
{
    limen_table table = {.alignment = "llrrrrrll"};
    limen_text_add(text, "Variables\n");
    limen_table_cells(&table, "name|dist|mean|std|cov|5%|95%|unit|parameters");
    for (const limen_variable *variable = study->variables;
         variable < study->variables + study->variable_count; variable++) {
        const limen_distribution *distribution = &variable->distribution;
        limen_moments moments = distribution->moments;
        limen_table_cell(&table, "%s", variable->name);
        limen_table_cell(&table, "%s", distribution->family->name);
        limen_table_number(&table, 'g', 6, moments.mean);
        limen_table_number(&table, 'g', 6, moments.std);
        limen_table_number(
            &table, 'g', 3,
            fabs(moments.mean) > 1e-9 * moments.std ? moments.std / fabs(moments.mean) : NAN);
        limen_table_number(&table, 'g', 5, limen_distribution_fractile(distribution, 0.05));
        limen_table_number(&table, 'g', 5, limen_distribution_fractile(distribution, 0.95));
        limen_table_cell(&table, "%s", variable->unit ? variable->unit : "");
        add_parameters(distribution, &table);
    }
    limen_table_finish(&table, text);
}

static void add_correlation(const limen_study *study, limen_text *text)
{
    enum {
        SHOWN = 50
    };
    limen_table table = {.alignment = "llrr"};
    limen_text_add(text, "\nCorrelation\n");
    limen_table_cells(&table, "between|and|Pearson|of their normals");
    for (size_t i = 0; i < study->pair_count && i < SHOWN; i++) {
        limen_table_cell(&table, "%s", study->chain.joint.names[study->pairs[i].first]);
        limen_table_cell(&table, "%s", study->chain.joint.names[study->pairs[i].second]);
        limen_table_number(&table, 'f', 4, study->pairs[i].pearson);
        limen_table_number(&table, 'f', 4, study->pairs[i].normal);
    }
    limen_table_finish(&table, text);
    if (study->pair_count > SHOWN)
        limen_text_add(text, "  and %zu more (--json lists all)\n", study->pair_count - SHOWN);
}

static void add_port(limen_table *table, const char *direction, const char *name, double value,
                     const char *unit, const char *meaning)
{
    limen_table_cell(table, "%s", direction);
    limen_table_cell(table, "%s", name);
    limen_table_number(table, 'g', 8, value);
    limen_table_cell(table, "%s", unit ? unit : "");
    limen_table_cell(table, "%s", meaning ? meaning : "");
}

static void add_model(const limen_stage *stage, const double *slots, limen_text *text)
{
    const limen_model *model = stage->model;
    limen_arena arena = {0};
    double *trace = LIMEN_NEW(&arena, double, stage->inputs->step_count);
    limen_table table = {.alignment = "llrll"};
    text->exhausted |= !trace;
    if (!trace)
        return;
    limen_program_trace(stage->inputs, slots, trace);
    limen_text_add(text, "\nModel %s at the means (", model->name);
    limen_add_label(text, model->origin);
    limen_text_add(text, ")\n");
    limen_table_cells(&table, "|name|value|unit|");
    const uint32_t *result = stage->inputs->results;
    for (const limen_input *input = model->inputs; input < model->inputs + model->input_count;
         input++) {
        char name[256];
        limen_format(name, sizeof name, "%s%s", input->name, input->length > 1 ? "[0]" : "");
        add_port(&table, "in", name, trace[*result], input->unit, input->meaning);
        result += input->length;
    }
    for (size_t k = 0; k < model->output_count; k++)
        add_port(&table, "out", model->outputs[k].name, slots[stage->first_slot + k],
                 model->outputs[k].unit, model->outputs[k].meaning);
    limen_table_finish(&table, text);
    limen_arena_free(&arena);
}

static void add_values_at_means(const limen_outcome *outcome, limen_text *text)
{
    const limen_chain *chain = &outcome->study->chain;
    limen_table table = {.alignment = "lrl"};
    for (size_t s = 0; s < chain->stage_count; s++)
        add_model(&chain->stages[s], outcome->slots, text);
    limen_text_add(text, "\nLimit states at the means\n");
    limen_table_cells(&table, "name|g|");
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        limen_table_cell(&table, "%s", chain->limit_state_names[i]);
        limen_table_number(&table, 'g', 8, outcome->g[i]);
        limen_table_cells(&table, outcome->g[i] > 0.0 ? "safe" : "FAILS");
    }
    limen_table_finish(&table, text);
    limen_text_add(text, "\nThe study is valid. Its method is %s.\n", outcome->study->method->name);
    limen_add_plan(outcome->study, text);
}

void limen_report_check(const limen_outcome *outcome, limen_text *text)
{
    const limen_study *study = outcome->study;
    if (!study)
        return;
    if (study->title) {
        limen_add_label(text, study->title);
        limen_text_add(text, "\n\n");
    }
    if (study->constant_count > 0)
        add_constants(study, text);
    if (study->variable_count > 0)
        add_variables(study, text);
    if (study->variable_count > 0 && study->field_count > 0)
        limen_text_add(text, "\n");
    limen_add_fields(study, text);
    if (study->pair_count > 0)
        add_correlation(study, text);
    for (size_t s = 0; outcome->transcripts && s < study->chain.stage_count; s++)
        if (*outcome->transcripts[s])
            limen_text_add(text, "\nFiles of model %s at the means\n%s",
                           study->chain.stages[s].model->name, outcome->transcripts[s]);
    if (outcome->error.status == LIMEN_OK)
        add_values_at_means(outcome, text);
}
