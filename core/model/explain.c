#include "model/explain.h"

#include "base/number.h"

enum {
    VARIABLES_SHOWN = 24
};

/* Appends "at fy = 40, W = 50". */
static void explain_point(const limen_chain *chain, const double *slots, limen_error *error)
{
    const limen_joint *joint = &chain->joint;
    size_t variables = limen_joint_variables(joint), sources = limen_joint_sources(joint);
    for (size_t i = 0; i < sources && i < VARIABLES_SHOWN; i++) {
        limen_error_append(error, "%s%.40s = ", i ? ", " : "at ", joint->names[i]);
        if (i < variables) {
            limen_error_append(error, "%s", limen_number_exact(slots[i]).text);
            continue;
        }
        const double *summary = slots + limen_chain_summary_slot(chain, i - variables);
        limen_error_append(error, "a field of mean %g (from %g to %g)", summary[LIMEN_FIELD_MEAN],
                           summary[LIMEN_FIELD_LEAST], summary[LIMEN_FIELD_MOST]);
    }
    if (sources > VARIABLES_SHOWN)
        limen_error_append(error, " and %zu more", sources - VARIABLES_SHOWN);
}

static const char *function_name(limen_op op)
{
    static const char *const names[LIMEN_OP_COUNT] = {
        [LIMEN_OP_SQRT] = "sqrt",  [LIMEN_OP_LOG] = "log",    [LIMEN_OP_LOG10] = "log10",
        [LIMEN_OP_SIN] = "sin",    [LIMEN_OP_COS] = "cos",    [LIMEN_OP_TAN] = "tan",
        [LIMEN_OP_ASIN] = "asin",  [LIMEN_OP_ACOS] = "acos",  [LIMEN_OP_ADD] = "+",
        [LIMEN_OP_SUBTRACT] = "-", [LIMEN_OP_MULTIPLY] = "*", [LIMEN_OP_DIVIDE] = "/",
        [LIMEN_OP_POWER] = "^"};
    return names[op];
}

static void explain_result(const limen_chain *chain, const limen_program *program, size_t result,
                           const double *slots, double *trace, limen_error *error)
{
    explain_point(chain, slots, error);
    limen_program_trace(program, slots, trace);
    if (!isnan(trace[program->results[result]])) {
        limen_error_append(error, ": it is infinite; look for a division by zero");
        return;
    }
    const limen_step *step = &program->steps[limen_program_find_nan(program, trace, result)];
    const char *name = function_name(step->op);
    if (!name)
        limen_error_append(error, ": it comes to a NaN written in the study, such as sqrt(-1) in a "
                                  "branch of if(), or 0/0 of constants");
    else if (limen_op_arity(step->op) == 1)
        limen_error_append(error, ": %s(%g) is NaN", name, trace[step->operands[0]]);
    else
        limen_error_append(error, ": (%g) %s (%g) is NaN", trace[step->operands[0]], name,
                           trace[step->operands[1]]);
    if (name)
        limen_error_append(error, "; keep the variables in range with \"truncate\" or another "
                                  "distribution, or guard the expression with if()");
}

void limen_explain_input(const limen_chain *chain, const limen_stage *stage, size_t value,
                         const double *slots, double *trace, limen_error *error)
{
    const limen_input *input = limen_model_input_at(stage->model, value);
    limen_error_set(error, LIMEN_MODEL_FAILED, "input %s of model %s has no value ", input->name,
                    stage->model->name);
    explain_result(chain, stage->inputs, value, slots, trace, error);
}

void limen_explain_limit_state(const limen_chain *chain, size_t index, const double *slots,
                               double *trace, limen_error *error)
{
    limen_error_set(error, LIMEN_MODEL_FAILED, "limit state %s has no value ",
                    chain->limit_state_names[index]);
    explain_result(chain, chain->limit_states, index, slots, trace, error);
}

void limen_explain_model(const limen_chain *chain, const limen_model *model, const limen_call *call,
                         size_t row, const double *slots, limen_error *error)
{
    limen_error_set(error, LIMEN_MODEL_FAILED, "model %s failed ", model->name);
    explain_point(chain, slots, error);
    if (row == call->first_failed) {
        limen_error_append(error, ":%s%s", chain->joint.dimension > 2 ? "\n  " : " ", call->reason);
    } else if (call->batch.status[row] != 0) {
        limen_error_append(error, ": its status was %d", (int)call->batch.status[row]);
    } else {
        const double *outputs = call->batch.outputs + row * model->output_count;
        size_t k = 0;
        while (k + 1 < model->output_count && isfinite(outputs[k]))
            k++;
        limen_error_append(error, ": its output %s is %s", model->outputs[k].name,
                           isnan(outputs[k]) ? "NaN, or was never written" : "infinite");
    }
}
