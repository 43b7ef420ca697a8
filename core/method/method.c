#include "method/method.h"

#include "base/number.h"
#include "base/text.h"
#include "method/form/sensitivity.h"

static const limen_method *const methods[] = {
    &limen_method_auto,   &limen_method_mvfosm,      &limen_method_fosm,    &limen_method_form,
    &limen_method_sorm,   &limen_method_mc,          &limen_method_lhs,     &limen_method_is,
    &limen_method_subset, &limen_method_directional, &limen_method_surface, &limen_method_kriging};

const limen_method *limen_method_find(const char *name, limen_error *error)
{
    for (size_t i = 0; i < LIMEN_COUNT(methods); i++)
        if (limen_same_word(name, methods[i]->name) ||
            (methods[i]->alias && limen_same_word(name, methods[i]->alias)))
            return methods[i];
    limen_error_set(error, LIMEN_INVALID, "unknown method \"%.80s\"", name);
    for (size_t i = 0; i < LIMEN_COUNT(methods); i++)
        limen_error_append(error, "%s%s", i ? ", " : "; choose from ", methods[i]->name);
    return NULL;
}

limen_estimate limen_estimate_of_beta(double beta)
{
    return (limen_estimate){beta, limen_normal_cdf(-beta), NAN, {NAN, NAN}};
}

limen_estimate limen_estimate_of_pf(double pf)
{
    return (limen_estimate){
        pf > 0.0 && pf < 1.0 ? 0.0 - limen_normal_quantile(pf) : NAN, pf, NAN, {NAN, NAN}};
}

bool limen_findings_init(limen_findings *findings, const limen_task *task, limen_error *error)
{
    size_t count = task->evaluator->chain->limit_state_count;
    *findings = (limen_findings){
        .system = LIMEN_NO_ESTIMATE,
        .modes = LIMEN_NEW(task->arena, limen_mode, count),
        .unimodal = {NAN, NAN},
        .ditlevsen = {NAN, NAN},
        .multinormal = NAN,
        .milestones = LIMEN_NEW(task->arena, limen_milestone, LIMEN_MOST_MILESTONES)};
    if (!findings->modes || !findings->milestones)
        return limen_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        findings->modes[i] =
            (limen_mode){.estimate = LIMEN_NO_ESTIMATE, .share = NAN, .pf_all_points = NAN};
    return true;
}

bool limen_method_run(const limen_method *method, const limen_task *task, limen_findings *findings,
                      limen_error *error)
{
    limen_evaluator *evaluator = task->evaluator;
    if (task->options.max_calls > 0)
        evaluator->max_calls = task->options.max_calls;
    size_t earlier_warnings = evaluator->context->warning_count;
    bool ok = limen_findings_init(findings, task, error) && method->run(task, findings, error) &&
              limen_add_sensitivities(task, findings, error);
    /* Workers reach the points that a model warns of in any order. */
    limen_sort_warnings(evaluator->context, earlier_warnings, "model ");
    if (evaluator->failed_calls > 0 && (ok || error->status != LIMEN_MODEL_FAILED))
        limen_warn(evaluator->context, "%s of %s calls failed; the first: %s",
                   limen_number_grouped(evaluator->failed_calls).text,
                   limen_number_grouped(evaluator->calls).text, evaluator->first_failure.message);
    return ok;
}
