#include "method/sampling/importance.h"

#include "method/form/form.h"
#include "method/sampling/tally.h"

/* From here up, plain sampling does as well, and assumes nothing. */
static const double COMMON_FAILURE = 0.2;

/* A mode's sampled pf is preferred to its first-order one up to this cov. */
static const double ROUGHEST_USEFUL_COV = 0.3;

/* Design points with less of the system's pf than this get no component. */
static const double NEGLIGIBLE = 1e-6;

/* Stepping the choice of component by this gives each its due share, without the scatter of drawing
 * lots. */
static const double GOLDEN = 0.6180339887498949;

enum {
    STARTS_FOR_MODELS = 8,
    FIRST_ROUND = 300,
    MOST_AT_ONCE = 8192
};

/* Counts them if the mixture is NULL. */
static size_t add_design_points(const limen_chain *chain, const limen_findings *known, double pf,
                                limen_mixture *mixture)
{
    size_t count = 0;
    for (size_t c = 0; known->cut_set_pfs && c < chain->system.cut_set_count; c++) {
        const limen_cut_set *cut_set = &chain->system.cut_sets[c];
        const double *joint = known->cut_set_points[c];
        if (joint && mixture)
            limen_mixture_add(mixture, joint, known->cut_set_pfs[c]);
        count += joint != NULL;
        for (size_t i = 0; !joint && i < cut_set->size; i++) {
            for (const limen_design_point *point = known->modes[cut_set->members[i]].design_point;
                 point; point = point->next) {
                double own = limen_normal_cdf(-point->beta);
                if (point->beta <= 0.0 || own < NEGLIGIBLE * pf)
                    continue;
                if (mixture)
                    limen_mixture_add(mixture, point->u,
                                      cut_set->size > 1 ? known->cut_set_pfs[c] : own);
                count++;
            }
        }
    }
    return count;
}

bool limen_importance_init(limen_importance *sampler, const limen_task *task,
                           const limen_findings *known, double pf, size_t spare, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    size_t n = chain->joint.dimension, fitting = limen_points_that_fit(chain);
    *sampler = (limen_importance){.task = task, .pf = fmax(pf, 1e-300)};
    limen_arena *arena = &sampler->arena;
    limen_points_init(&sampler->points, chain, fitting < MOST_AT_ONCE ? fitting : MOST_AT_ONCE,
                      arena);
    limen_points_init(&sampler->heaviest, chain, 1, arena);
    limen_draws_init(&sampler->draws, task, LIMEN_STREAM_IMPORTANCE, arena);
    sampler->log_weights = LIMEN_NEW(arena, double, sampler->points.capacity);
    if (!limen_mixture_init(&sampler->mixture, n, add_design_points(chain, known, pf, NULL) + spare,
                            -limen_normal_quantile(fmin(sampler->pf, 0.5)), arena))
        return limen_fail_memory(error);
    limen_draws_next(&sampler->draws, sampler->points.u);
    sampler->choice = limen_normal_cdf(sampler->points.u[0]);
    add_design_points(chain, known, pf, &sampler->mixture);
    limen_mixture_balance(&sampler->mixture, NULL);
    return true;
}

void limen_importance_free(limen_importance *sampler)
{
    limen_arena_free(&sampler->arena);
}

bool limen_importance_draw(limen_importance *sampler, size_t count, limen_error *error)
{
    for (size_t i = 0; i < count; i++) {
        double *u = limen_point_u(&sampler->points, i);
        limen_draws_next(&sampler->draws, u);
        sampler->choice = fmod(sampler->choice + GOLDEN, 1.0);
        limen_mixture_place(&sampler->mixture, sampler->choice, u);
        sampler->log_weights[i] = limen_mixture_log_weight(&sampler->mixture, u, NULL);
    }
    return limen_points_evaluate(&sampler->points, count, sampler->task->evaluator, true, NULL,
                                 error);
}

static bool draw(void *context, size_t count, limen_tally *tally, limen_error *error)
{
    limen_importance *sampler = context;
    if (!limen_importance_draw(sampler, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        limen_tally_add(tally, limen_point_g(&sampler->points, i), sampler->points.policies[i],
                        exp(sampler->log_weights[i]));
        limen_tally_close_sample(tally);
        if (sampler->log_weights[i] > sampler->heaviest_log_weight &&
            limen_system_margin(&sampler->points.chain->system, limen_point_g(&sampler->points, i),
                                1, NULL, -INFINITY) <= 0.0) {
            sampler->heaviest_log_weight = sampler->log_weights[i];
            limen_points_copy(&sampler->heaviest, 0, &sampler->points, i);
        }
    }
    return true;
}

bool limen_importance_estimate(limen_importance *sampler, uint64_t first_round, uint64_t patience,
                               limen_findings *findings, limen_error *error)
{
    limen_evaluator *evaluator = sampler->task->evaluator;
    limen_weighted_source source = {draw,        sampler, sampler->points.capacity,
                                    first_round, 1,       patience};
    limen_tally tally;
    sampler->heaviest_log_weight = -INFINITY;
    limen_progress_begin(evaluator->context, "is", evaluator->calls);
    return (limen_tally_init(&tally, sampler->task, findings, sampler->pf,
                             limen_mixture_heaviest(&sampler->mixture), &sampler->arena) ||
            limen_fail_memory(error)) &&
           limen_tally_run(&tally, &source, error);
}

bool limen_sample_about_design_points(const limen_task *task, const limen_findings *known,
                                      limen_findings *sampled, limen_error *error)
{
    if (!limen_findings_init(sampled, task, error))
        return false;
    if (known->system.pf >= COMMON_FAILURE) {
        sampled->account = "Monte Carlo, as FORM puts the medians near or past failure.";
        return limen_method_mc.run(task, sampled, error);
    }
    if (known->system.pf < 1e-300)
        return limen_fail(
            error, LIMEN_NOT_CONVERGED,
            "FORM gives a beta of %.4g, and so a pf too small for a number; check the units",
            known->system.beta);
    limen_importance sampler;
    bool ok = limen_importance_init(&sampler, task, known, known->system.pf, 0, error) &&
              limen_importance_estimate(&sampler, FIRST_ROUND, UINT64_MAX, sampled, error);
    limen_importance_free(&sampler);
    return ok;
}

void limen_adopt_samples(const limen_task *task, limen_findings *findings,
                         const limen_findings *sampled)
{
    size_t modes = task->evaluator->chain->limit_state_count;
    findings->system = sampled->system;
    findings->samples = sampled->samples;
    findings->milestones = sampled->milestones;
    findings->milestone_count = sampled->milestone_count;
    findings->responses = sampled->responses;
    findings->response_count = sampled->response_count;
    findings->account = sampled->account;
    for (size_t i = 0; i < modes; i++) {
        limen_mode *mode = &findings->modes[i];
        const limen_mode *own = &sampled->modes[i];
        /* Samples aimed at where limit states fail together say little of each alone. */
        bool aimed = task->evaluator->chain->system.series || sampled->equal_weights;
        if (modes == 1 || isnan(mode->estimate.pf) ||
            (aimed && (own->estimate.cov <= ROUGHEST_USEFUL_COV ||
                       mode->estimate.pf > own->estimate.interval[1])))
            mode->estimate = own->estimate;
        mode->share = own->share;
        mode->statistics = own->statistics;
    }
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    limen_finder finder;
    limen_findings sampled;
    bool ok = limen_form_analyse(&finder, task, limen_form_starts(task, STARTS_FOR_MODELS),
                                 findings, error) &&
              limen_sample_about_design_points(task, findings, &sampled, error);
    if (ok)
        limen_adopt_samples(task, findings, &sampled);
    limen_finder_free(&finder);
    return ok;
}

const limen_method limen_method_is = {.name = "is",
                                      .title = "importance sampling",
                                      .alias = "importance sampling",
                                      .options = LIMEN_FORM_OPTIONS | LIMEN_SAMPLING_OPTIONS,
                                      .run = run};
