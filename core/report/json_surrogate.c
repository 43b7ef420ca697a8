/* The part of the JSON result that tells of a surrogate. The normals of a field have no names, and
 * their coefficients are left out. */
#include "method/surrogate/findings.h"
#include "report/writer.h"

static void put_quadratic(limen_writer *out, cJSON *item, const limen_surrogate_fit *fit,
                          const limen_joint *joint)
{
    size_t n = limen_joint_variables(joint);
    limen_put_number(out, item, "r2", fit->r2);
    limen_put_number(out, item, "check_error", fit->check_error);
    limen_put_named(out, item, "centre", joint->names, fit->centre, n);
    limen_put_number(out, item, "constant", fit->constant);
    limen_put_named(out, item, "linear", joint->names, fit->linear, n);
    limen_put_flag(out, item, "straightened", fit->straightened);
    cJSON *rows = limen_put_object(out, item, "quadratic");
    for (size_t i = 0; i < n; i++)
        limen_put_named(out, rows, joint->names[i], joint->names,
                        fit->quadratic + i * joint->dimension, n);
}

static void put_fit(limen_writer *out, cJSON *item, const limen_surrogate_fit *fit,
                    const limen_joint *joint)
{
    limen_put_number(out, item, "runs", (double)fit->runs);
    if (fit->quadratic) {
        put_quadratic(out, item, fit, joint);
        return;
    }
    limen_put_number(out, item, "q2", fit->q2);
    limen_put_number(out, item, "noise", fit->noise);
    limen_put_named(out, item, "length_scales", joint->names, fit->lengths,
                    limen_joint_variables(joint));
}

void limen_put_surrogate(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const limen_surrogate_findings *surrogate = outcome->findings.surrogate;
    const limen_chain *chain = &outcome->study->chain;
    cJSON *item = limen_put_object(out, root, "surrogate");
    limen_put_text(out, item, "kind", surrogate->kind);
    limen_put_flag(out, item, "converged", surrogate->converged);
    limen_put_number(out, item, "runs", (double)surrogate->runs);
    limen_put_number(out, item, "journal_runs", (double)surrogate->journal_runs);
    limen_put_number(out, item, "iterations", (double)surrogate->iterations);
    limen_put_number(out, item, "samples", (double)surrogate->samples);
    limen_put_number(out, item, "pf", surrogate->pf);
    limen_put_numbers(out, item, "pf_bounds", surrogate->bounds, 2);
    if (surrogate->correction_calls > 0) {
        cJSON *correction = limen_put_object(out, item, "correction");
        limen_put_number(out, correction, "calls", (double)surrogate->correction_calls);
        limen_put_number(out, correction, "misjudged", (double)surrogate->misjudged);
        limen_put_number(out, correction, "factor", outcome->findings.system.pf / surrogate->pf);
    }
    cJSON *fits = limen_put_object(out, item, "fits");
    for (size_t m = 0; m < chain->limit_state_count; m++)
        put_fit(out, limen_put_object(out, fits, chain->limit_state_names[m]), &surrogate->fits[m],
                &chain->joint);
    cJSON *history = limen_put_list(out, item, "history");
    for (size_t i = 0; i < surrogate->step_count; i++) {
        cJSON *entry = limen_put_object(out, history, NULL);
        limen_put_number(out, entry, "calls", (double)surrogate->steps[i].calls);
        limen_put_number(out, entry, "pf", surrogate->steps[i].pf);
        limen_put_numbers(out, entry, "pf_bounds", surrogate->steps[i].bounds, 2);
    }
}
