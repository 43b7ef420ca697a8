#include "study/outcome.h"

#include "model/rounding.h"
#include "model/taps.h"
#include "study/journaling.h"

static bool run_method(limen_study *study, limen_evaluator *evaluator, limen_outcome *outcome)
{
    limen_task task = {evaluator, study->options, &study->arena};
    return limen_method_run(study->method, &task, &outcome->findings, &outcome->error);
}

static bool evaluate_with_transcripts(limen_study *study, limen_evaluator *evaluator, double *slots,
                                      double *g, limen_outcome *outcome)
{
    const limen_chain *chain = &study->chain;
    limen_text *texts = LIMEN_NEW(&study->arena, limen_text, chain->stage_count);
    const char **transcripts = LIMEN_NEW(&study->arena, const char *, chain->stage_count);
    if (!texts || !transcripts)
        return limen_fail_memory(&outcome->error);
    for (size_t s = 0; s < chain->stage_count; s++)
        chain->stages[s].model->transcript = &texts[s];
    bool ok = limen_evaluator_point(evaluator, slots, g, &outcome->error);
    for (size_t s = 0; s < chain->stage_count; s++) {
        transcripts[s] = limen_arena_copy(&study->arena, limen_text_get(&texts[s]));
        limen_text_free(&texts[s]);
    }
    outcome->transcripts = study->arena.exhausted ? NULL : transcripts;
    return ok;
}

void limen_study_means(const limen_study *study, limen_context *context, double *slots)
{
    const limen_joint *joint = &study->chain.joint;
    limen_taps_at_means(&study->chain, slots);
    for (size_t i = 0; i < limen_joint_variables(joint); i++) {
        slots[i] = joint->marginals[i].moments.mean;
        if (!isfinite(slots[i])) {
            slots[i] = limen_distribution_to_physical(&joint->marginals[i], 0.0, NULL);
            limen_warn(context, "%s has no finite mean, so its median is used", joint->names[i]);
        }
    }
}

static bool evaluate_at_means(limen_study *study, limen_evaluator *evaluator,
                              limen_outcome *outcome)
{
    const limen_chain *chain = &study->chain;
    double *slots = LIMEN_NEW(&study->arena, double, chain->slot_count);
    double *g = LIMEN_NEW(&study->arena, double, chain->limit_state_count);
    if (!slots || !g)
        return limen_fail_memory(&outcome->error);
    limen_study_means(study, evaluator->context, slots);
    if (!evaluate_with_transcripts(study, evaluator, slots, g, outcome))
        return false;
    if (evaluator->failed_calls > 0) {
        outcome->error = evaluator->last_failure;
        return false;
    }
    for (size_t i = 0; i < chain->limit_state_count; i++)
        if (g[i] <= 0.0 || isinf(g[i]))
            limen_warn(evaluator->context,
                       "%s %s at the means; check its sign (failure is g <= 0) and the units",
                       chain->limit_state_names[i], isinf(g[i]) ? "is infinite" : "already fails");
    outcome->slots = slots;
    outcome->g = g;
    return true;
}

static void perform(limen_study *study, limen_context *context, limen_outcome *outcome,
                    bool (*action)(limen_study *, limen_evaluator *, limen_outcome *))
{
    outcome->study = study;
    limen_evaluator *evaluator = limen_evaluator_create(&study->chain, study->jobs, context);
    if (!evaluator) {
        (void)limen_fail_memory(&outcome->error);
        return;
    }
    if (limen_warn_of_coarse_inputs(&study->chain, &outcome->error) &&
        action(study, evaluator, outcome))
        limen_error_set(&outcome->error, LIMEN_OK, "%s", "");
    outcome->calls = evaluator->calls;
    outcome->failed_calls = evaluator->failed_calls;
    limen_evaluator_destroy(evaluator);
    limen_study_close_models(study);
}

void limen_study_analyse(limen_study *study, limen_journal *journal, limen_context *context,
                         limen_outcome *outcome)
{
    if (!journal || limen_study_attach_journal(study, journal, &outcome->error))
        perform(study, context, outcome, run_method);
}

void limen_outcome_close_journal(limen_outcome *outcome, limen_journal *journal)
{
    outcome->reused = journal->reused;
    outcome->recorded = journal->recorded;
    limen_journal_close(journal);
    if (outcome->error.status == LIMEN_INTERRUPTED && outcome->journal)
        limen_error_append(&outcome->error, "; the finished runs are in %s: go on with --resume",
                           outcome->journal);
}

void limen_study_run(limen_study *study, limen_context *context, limen_outcome *outcome)
{
    limen_journal journal = {0};
    outcome->study = study;
    if (limen_study_open_journal(study, context, &journal, &outcome->journal, &outcome->error))
        perform(study, context, outcome, run_method);
    limen_outcome_close_journal(outcome, &journal);
}

void limen_study_check(limen_study *study, limen_context *context, limen_outcome *outcome)
{
    perform(study, context, outcome, evaluate_at_means);
}

const limen_mode *limen_outcome_leading_mode(const limen_outcome *outcome)
{
    const limen_mode *modes = outcome->findings.modes, *leading = modes;
    for (const limen_mode *mode = modes; mode < modes + outcome->study->chain.limit_state_count;
         mode++)
        if (mode->design_point &&
            (!leading->design_point || mode->design_point->beta < leading->design_point->beta))
            leading = mode;
    return leading;
}
