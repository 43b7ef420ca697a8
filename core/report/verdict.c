#include "report/report.h"
#include "study/parametric/parametric.h"

const char *limen_report_status(limen_status status)
{
    switch (status) {
    case LIMEN_OK:
        return "ok";
    case LIMEN_NOT_CONVERGED:
        return "not_converged";
    case LIMEN_MODEL_FAILED:
        return "model_failed";
    case LIMEN_INTERRUPTED:
        return "interrupted";
    default:
        return "invalid";
    }
}

static limen_verdict verdict_of(const limen_estimate *estimate, double target)
{
    if (isnan(estimate->interval[0]))
        return estimate->beta >= target ? LIMEN_VERDICT_MET : LIMEN_VERDICT_MISSED;
    double allowed = limen_normal_cdf(-target);
    if (estimate->interval[1] <= allowed)
        return LIMEN_VERDICT_MET;
    return estimate->interval[0] > allowed ? LIMEN_VERDICT_MISSED : LIMEN_VERDICT_UNDECIDED;
}

limen_verdict limen_report_outcome_verdict(const limen_outcome *outcome)
{
    const limen_parametric *all = outcome->parametric;
    limen_verdict verdict = verdict_of(&outcome->findings.system, outcome->study->target);
    for (size_t r = 0; all && r < all->plan->sweep.row_count && verdict != LIMEN_VERDICT_MISSED;
         r++) {
        const limen_estimate *estimate = limen_row_estimate(&all->rows[r]);
        limen_verdict own =
            estimate ? verdict_of(estimate, outcome->study->target) : LIMEN_VERDICT_UNDECIDED;
        verdict = own == LIMEN_VERDICT_MET ? verdict : own;
    }
    return verdict;
}
