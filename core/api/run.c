/* Running a problem. */
#include "api/handles.h"
#include "report/realisations.h"
#include "report/report.h"
#include "study/drawings.h"
#include "study/parametric/parametric.h"

#include <fenv.h>

const char *limen_version(void)
{
    return LIMEN_VERSION;
}

const char *limen_status_name(limen_status status)
{
    return limen_report_status(status);
}

void limen_problem_cancel(limen_problem *problem)
{
    if (problem)
        atomic_store(&problem->cancel, true);
}

static bool prepare(limen_problem *problem, limen_context *context, limen_error *error)
{
    if (!problem)
        return limen_fail(error, LIMEN_INVALID, "%s", limen_problem_message(problem));
    context->cancel = &problem->cancel;
    context->report = problem->report;
    context->report_context = problem->report_context;
    *error = problem->error;
    return error->status == LIMEN_OK && limen_problem_ensure_document(problem, error);
}

static limen_status perform(limen_problem *problem, bool is_check, limen_result **result)
{
    /* A Fortran host may trap on NaN or overflow, which here are ordinary values. */
    fenv_t host_environment;
    feholdexcept(&host_environment);
    fesetround(FE_TONEAREST);

    limen_context context;
    limen_context_init(&context);
    limen_study study = {0};
    limen_outcome outcome = {.context = &context, .is_check = is_check};
    limen_parametric parametric = {0};
    bool built = prepare(problem, &context, &outcome.error) &&
                 limen_study_build(&study, &problem->document, &problem->overrides, &context,
                                   &outcome.error);
    if (built && (is_check || limen_plan_is_plain(&study.plan)))
        (is_check ? limen_study_check : limen_study_run)(&study, &context, &outcome);
    else if (built)
        limen_parametric_run(&parametric, &study, &problem->overrides, &context, &outcome);
    if (study.drawings && outcome.error.status == LIMEN_OK)
        limen_outcome_draw(&outcome, &problem->overrides, &context);
    if (result && (*result = limen_result_create(&outcome)) == NULL)
        outcome.error.status = LIMEN_NOT_CONVERGED;
    cJSON_Delete(outcome.drawings);
    limen_parametric_free(&parametric);
    limen_study_free(&study);
    limen_context_free(&context);
    if (problem)
        atomic_store(&problem->cancel, false);

    fesetenv(&host_environment);
    return outcome.error.status;
}

limen_status limen_problem_run(limen_problem *problem, limen_result **result)
{
    return perform(problem, false, result);
}

limen_status limen_problem_check(limen_problem *problem, limen_result **result)
{
    return perform(problem, true, result);
}

limen_status limen_problem_write_fields(limen_problem *problem, const char *folder,
                                        limen_result **result)
{
    fenv_t host_environment;
    feholdexcept(&host_environment);
    fesetround(FE_TONEAREST);

    limen_context context;
    limen_context_init(&context);
    limen_study study = {0};
    limen_export export = {.context = &context, .folder = folder};
    if (prepare(problem, &context, &export.error) &&
        ((folder && *folder) ||
         limen_fail(&export.error, LIMEN_INVALID, "name a folder for the fields")) &&
        limen_study_build_fields(&study, &problem->document, &problem->overrides, &context,
                                 &export.error)) {
        export.study = &study;
        /* The study's own samples may be millions. */
        export.wanted =
            limen_json_member(problem->overrides.options, "samples") ? study.options.samples : 1;
        if (limen_export_write(&export))
            limen_error_set(&export.error, LIMEN_OK, "%s", "");
    }
    limen_status status = export.error.status;
    if (result) {
        limen_text summary = {0};
        limen_export_summarise(&export, &summary);
        *result = limen_result_adopt(status, limen_export_json(&export), summary);
        status = *result ? status : LIMEN_NOT_CONVERGED;
    }
    limen_study_free(&study);
    limen_context_free(&context);
    if (problem)
        atomic_store(&problem->cancel, false);

    fesetenv(&host_environment);
    return status;
}
