/* The part of the JSON result that a method found. */
#include "base/number.h"
#include "base/vector.h"
#include "report/fields.h"
#include "report/report.h"
#include "study/ductility.h"

/* Beyond this, the matrix of correlations between modes would swamp the rest. */
enum {
    MOST_CORRELATED_MODES = 200
};

void limen_put_estimate(limen_writer *out, cJSON *parent, const limen_estimate *estimate,
                        bool whole)
{
    limen_put_number(out, parent, "beta", estimate->beta);
    limen_put_number(out, parent, "pf", estimate->pf);
    if (whole || !isnan(estimate->interval[0])) {
        limen_put_number(out, parent, "cov", estimate->cov);
        limen_put_numbers(out, parent, "pf_interval", estimate->interval, 2);
    }
}

static void put_by_source(limen_writer *out, cJSON *parent, const char *key,
                          const limen_joint *joint, const double *values)
{
    limen_put_named(out, parent, key, joint->names, values, limen_joint_sources(joint));
}

static void put_in_u_space(limen_writer *out, cJSON *parent, const char *key,
                           const limen_joint *joint, const double *vector)
{
    limen_arena arena = {0};
    if (vector)
        put_by_source(out, parent, key, joint, limen_by_source(joint, vector, &arena));
    out->exhausted |= arena.exhausted;
    limen_arena_free(&arena);
}

static void put_x(limen_writer *out, cJSON *place, const limen_joint *joint, const double *x)
{
    limen_arena arena = {0};
    const double *values = limen_field_values_at(joint, x, &arena);
    cJSON *item = limen_put_object(out, place, "x");
    for (size_t i = 0; i < limen_joint_variables(joint); i++)
        limen_put_number(out, item, joint->names[i], x[i]);
    for (size_t f = 0; values && f < joint->field_count; f++)
        limen_put_numbers(out, item, joint->fields[f]->name, values + joint->fields[f]->first_value,
                          joint->fields[f]->cells);
    out->exhausted |= arena.exhausted;
    limen_arena_free(&arena);
}

static void put_place(limen_writer *out, cJSON *place, const limen_design_point *point,
                      const limen_joint *joint)
{
    limen_put_number(out, place, "beta", point->beta);
    put_x(out, place, joint, point->x);
    put_in_u_space(out, place, "u", joint, point->u);
    if (point->corner)
        limen_put_flag(out, place, "corner", true);
}

static void put_shape(limen_writer *out, cJSON *parent, const limen_design_point *point,
                      const limen_joint *joint)
{
    put_in_u_space(out, parent, "alpha", joint, point->alpha);
    put_by_source(out, parent, "importance", joint, point->importance);
    if (point->curvatures)
        limen_put_numbers(out, parent, "curvatures", point->curvatures, joint->dimension - 1);
}

static void put_design_points(limen_writer *out, cJSON *item, const limen_mode *mode,
                              const limen_joint *joint)
{
    const limen_design_point *nearest = mode->design_point;
    put_place(out, limen_put_object(out, item, "design_point"), nearest, joint);
    put_shape(out, item, nearest, joint);
    limen_put_number(out, item, "iterations", (double)nearest->iterations);
    cJSON *sensitivity = limen_put_object(out, item, "sensitivity");
    put_by_source(out, sensitivity, "mean", joint, nearest->by_mean);
    put_by_source(out, sensitivity, "std", joint, nearest->by_std);
    put_by_source(out, item, "partial_factors", joint, nearest->partial_factors);
    cJSON *all = limen_put_list(out, item, "design_points");
    for (const limen_design_point *point = nearest; point; point = point->next) {
        cJSON *entry = limen_put_object(out, all, NULL);
        put_place(out, entry, point, joint);
        put_shape(out, entry, point, joint);
    }
    if (nearest->next)
        limen_put_number(out, item, "pf_all_points", mode->pf_all_points);
    if (!mode->has_second_order)
        return;
    cJSON *sorm = limen_put_object(out, item, "sorm");
    limen_put_number(out, sorm, "breitung", mode->second_order.breitung);
    limen_put_number(out, sorm, "hohenbichler", mode->second_order.hohenbichler);
    limen_put_number(out, sorm, "tvedt", mode->second_order.tvedt);
}

static void put_statistics(limen_writer *out, cJSON *parent, const char *key,
                           const limen_statistics *statistics, const limen_joint *joint)
{
    static const char *const names[] = {"samples",  "mean", "std", "skewness",
                                        "kurtosis", "min",  "max"};
    const double values[] = {
        (double)statistics->samples, statistics->mean,  statistics->std, statistics->skewness,
        statistics->kurtosis,        statistics->least, statistics->most};
    cJSON *item = limen_put_object(out, parent, key);
    for (size_t i = 0; i < LIMEN_COUNT(names); i++)
        limen_put_number(out, item, names[i], values[i]);
    cJSON *quantiles = limen_put_object(out, item, "quantiles"),
          *spearman = limen_put_object(out, item, "spearman");
    for (size_t q = 0; q < LIMEN_QUANTILES; q++)
        limen_put_number(out, quantiles, limen_number_exact(limen_quantile_levels[q]).text,
                         statistics->quantiles[q]);
    for (size_t j = 0; j < limen_joint_sources(joint); j++) {
        const limen_rank_correlation *correlation = &statistics->spearman[j];
        cJSON *entry = limen_put_object(out, spearman, joint->names[j]);
        limen_put_number(out, entry, "rho", correlation->rho);
        limen_put_number(out, entry, "p_value", correlation->p_value);
        limen_put_flag(out, entry, "significant", correlation->share > 0.0);
        limen_put_number(out, entry, "share", correlation->share);
    }
}

static void put_mode_correlation(limen_writer *out, cJSON *system, const limen_findings *findings,
                                 const limen_chain *chain)
{
    cJSON *matrix = limen_put_object(out, system, "correlation");
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        const limen_design_point *a = findings->modes[i].design_point;
        cJSON *row = a ? limen_put_object(out, matrix, chain->limit_state_names[i]) : NULL;
        for (size_t j = 0; a && j < chain->limit_state_count; j++) {
            const limen_design_point *b = findings->modes[j].design_point;
            if (b)
                limen_put_number(
                    out, row, chain->limit_state_names[j],
                    a == b ? 1.0
                           : fmin(fmax(limen_dot(a->alpha, b->alpha, chain->joint.dimension), -1.0),
                                  1.0));
        }
    }
}

static void put_system(limen_writer *out, cJSON *root, const limen_findings *findings,
                       const limen_chain *chain)
{
    cJSON *system = limen_put_object(out, root, "system");
    limen_put_numbers(out, system, "unimodal", findings->unimodal, 2);
    if (!isnan(findings->ditlevsen[0]))
        limen_put_numbers(out, system, "ditlevsen", findings->ditlevsen, 2);
    limen_put_number(out, system, "multinormal", findings->multinormal);
    if (!findings->cut_set_pfs)
        return;
    if (chain->limit_state_count <= MOST_CORRELATED_MODES)
        put_mode_correlation(out, system, findings, chain);
    cJSON *cut_sets = chain->system.series ? NULL : limen_put_list(out, system, "cut_sets");
    for (size_t c = 0; cut_sets && c < chain->system.cut_set_count; c++) {
        const limen_cut_set *cut_set = &chain->system.cut_sets[c];
        cJSON *entry = limen_put_object(out, cut_sets, NULL),
              *members = limen_put_list(out, entry, "limit_states");
        for (size_t i = 0; i < cut_set->size; i++)
            limen_put_text(out, members, NULL, chain->limit_state_names[cut_set->members[i]]);
        limen_put_number(out, entry, "pf", findings->cut_set_pfs[c]);
        put_in_u_space(out, entry, "u", &chain->joint, findings->cut_set_points[c]);
    }
}

static void put_samples(limen_writer *out, cJSON *root, const limen_findings *findings,
                        const limen_joint *joint)
{
    cJSON *responses =
        findings->response_count > 0 ? limen_put_object(out, root, "responses") : NULL;
    for (size_t r = 0; r < findings->response_count; r++)
        put_statistics(out, responses, findings->responses[r].name, &findings->responses[r], joint);
    cJSON *history = limen_put_list(out, root, "convergence");
    for (size_t i = 0; i < findings->milestone_count; i++) {
        cJSON *entry = limen_put_object(out, history, NULL);
        limen_put_number(out, entry, "samples", (double)findings->milestones[i].samples);
        limen_put_number(out, entry, "pf", findings->milestones[i].pf);
        limen_put_number(out, entry, "cov", findings->milestones[i].cov);
    }
}

void limen_put_target(limen_writer *out, cJSON *parent, const limen_outcome *outcome)
{
    static const char *const verdicts[] = {"met", "missed", "undecided"};
    /* They go wherever a target does: in a check, a run and each row of a sweep. */
    limen_put_fields(out, parent, outcome->study);
    if (isnan(outcome->study->target))
        return;
    cJSON *target = limen_put_object(out, parent, "target");
    limen_put_number(out, target, "beta", outcome->study->target);
    limen_put_text(out, target, "name", outcome->study->target_name);
    if (!outcome->is_check)
        limen_put_text(out, target, "verdict", verdicts[limen_report_outcome_verdict(outcome)]);
}

static void put_ductility(limen_writer *out, cJSON *root, const limen_outcome *outcome)
{
    const char *const *names = outcome->study->chain.limit_state_names;
    limen_ductility found;
    if (!limen_ductility_of(outcome, &found))
        return;
    cJSON *item = limen_put_object(out, root, "ductility");
    limen_put_number(out, item, "ratio", found.ratio);
    if (!isnan(found.cov))
        limen_put_number(out, item, "cov", found.cov);
    limen_put_text(out, item, "ductile", names[found.ductile]);
    limen_put_text(out, item, "brittle", names[found.brittle]);
}

void limen_put_findings(limen_writer *out, cJSON *root, const limen_outcome *outcome,
                        bool with_statistics)
{
    const limen_findings *findings = &outcome->findings;
    const limen_chain *chain = &outcome->study->chain;
    limen_put_text(out, root, "account", findings->account);
    if (findings->samples > 0)
        limen_put_number(out, root, "samples", (double)findings->samples);
    limen_put_target(out, root, outcome);
    cJSON *modes = limen_put_object(out, root, "limit_states");
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        const limen_mode *mode = &findings->modes[i];
        cJSON *item = limen_put_object(out, modes, chain->limit_state_names[i]);
        limen_put_estimate(out, item, &mode->estimate, false);
        if (chain->limit_state_count > 1 && !isnan(mode->share))
            limen_put_number(out, item, "share", mode->share);
        limen_put_text(out, item, "mode", limen_mode_name(chain->tags[i].mode));
        if (mode->design_point)
            put_design_points(out, item, mode, &chain->joint);
        if (mode->statistics && with_statistics)
            put_statistics(out, item, "statistics", mode->statistics, &chain->joint);
    }
    if (!isnan(findings->unimodal[0]))
        put_system(out, root, findings, chain);
    put_ductility(out, root, outcome);
    if (findings->samples > 0 && with_statistics)
        put_samples(out, root, findings, &chain->joint);
}
