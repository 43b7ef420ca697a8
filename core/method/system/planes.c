#include "method/system/planes.h"

#include "method/system/cut_set.h"

#include <string.h>

typedef struct {
    size_t count;
    limen_wedge *wedges;
    double least_beta;
} collection;

/* The wedge that lies next in the list. */
static void admit(collection *all)
{
    const limen_wedge *wedge = &all->wedges[all->count++];
    double tightest = -INFINITY;
    for (size_t i = 0; i < wedge->count; i++)
        tightest = fmax(tightest, wedge->planes[i].beta);
    all->least_beta = all->count == 1 ? tightest : fmin(all->least_beta, tightest);
}

static bool collect(collection *all, const limen_plane *planes, size_t count, size_t dimension,
                    limen_error *error)
{
    limen_wedge *wedge = &all->wedges[all->count];
    *wedge = (limen_wedge){count, planes, 0.0};
    wedge->pf = limen_wedges_both(wedge, NULL, dimension);
    admit(all);
    return !isnan(wedge->pf) || limen_fail_memory(error);
}

static bool collect_points(collection *all, const limen_design_point *point, size_t dimension,
                           limen_arena *arena, limen_error *error)
{
    for (; point; point = point->next) {
        limen_plane *plane = LIMEN_NEW(arena, limen_plane, 1);
        if (!plane)
            return limen_fail_memory(error);
        *plane = (limen_plane){point->plane_beta, point->alpha};
        if (!collect(all, plane, 1, dimension, error))
            return false;
    }
    return true;
}

/* Where pf rounds to 0 or 1, the leading plane still has its beta. */
static limen_estimate estimate_of(const collection *all, double pf)
{
    limen_estimate estimate = limen_estimate_of_pf(pf);
    bool one_plane = all->count == 1 && all->wedges[0].count == 1;
    if (one_plane || (isnan(estimate.beta) && (pf > 0.0 || all->least_beta > 30.0)))
        return limen_estimate_of_beta(all->least_beta);
    return estimate;
}

static bool conclude(const limen_task *task, collection *all, limen_findings *findings,
                     limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    const limen_system *system = &chain->system;
    limen_union any = all->count ? limen_union_of(all->wedges, all->count, chain->joint.dimension)
                                 : (limen_union){.pf = 0.0};
    if (isnan(any.pf))
        return limen_fail_memory(error);
    findings->system = estimate_of(all, any.pf);
    if (isnan(findings->system.beta))
        return limen_fail(error, LIMEN_NOT_CONVERGED,
                          "to first order, the limit states of no cut set can fail together; check "
                          "\"system\", or try --method subset");
    findings->multinormal = findings->system.pf;
    memcpy(findings->unimodal, any.unimodal, sizeof any.unimodal);
    memcpy(findings->ditlevsen, any.ditlevsen, sizeof any.ditlevsen);
    for (size_t i = 0; system->series && i < chain->limit_state_count; i++) {
        limen_mode *mode = &findings->modes[i];
        double share = fmax(mode->estimate.pf, mode->pf_all_points) / any.pf;
        mode->share = share > 1.0 ? 1.0 : share; /* NaN for one that is left out */
    }
    if (system->cut_set_count > 1)
        return true;
    /* A parallel system has bounds of its own, after Boole and Frechet. */
    findings->ditlevsen[0] = findings->ditlevsen[1] = NAN;
    findings->unimodal[0] = findings->unimodal[1] = 1.0;
    for (size_t i = 0; i < system->cut_sets[0].size; i++) {
        const limen_mode *mode = &findings->modes[system->cut_sets[0].members[i]];
        double pf = fmax(mode->estimate.pf, mode->pf_all_points);
        findings->unimodal[0] = fmax(findings->unimodal[0] - (1.0 - pf), 0.0);
        findings->unimodal[1] = fmin(findings->unimodal[1], pf);
    }
    return true;
}

static bool collect_cut_set(limen_finder *finder, size_t index, collection *all, limen_error *error)
{
    const limen_cut_set *cut_set = &finder->task->evaluator->chain->system.cut_sets[index];
    limen_findings *findings = finder->findings;
    if (cut_set->size == 1) {
        const limen_mode *mode = &findings->modes[cut_set->members[0]];
        findings->cut_set_pfs[index] =
            mode->design_point ? fmax(mode->estimate.pf, mode->pf_all_points) : 0.0;
        return collect_points(all, mode->design_point, finder->search.dimension, &finder->arena,
                              error);
    }
    size_t count = 0;
    if (!limen_linearise_cut_set(finder, index, all->wedges + all->count, &count, error))
        return false;
    while (count-- > 0)
        admit(all);
    return true;
}

static bool estimate_mode(limen_finder *finder, limen_mode *mode, bool all_points, collection *all,
                          limen_error *error)
{
    all->count = 0;
    if (!mode->design_point)
        return true;
    mode->estimate = limen_estimate_of_beta(mode->design_point->plane_beta);
    if (!mode->design_point->next)
        return true;
    if (!collect_points(all, mode->design_point, finder->search.dimension, &finder->arena, error))
        return false;
    mode->pf_all_points = limen_union_of(all->wedges, all->count, finder->search.dimension).pf;
    if (all_points)
        mode->estimate = estimate_of(all, mode->pf_all_points);
    return !isnan(mode->pf_all_points) || limen_fail_memory(error);
}

bool limen_estimate_from_planes(limen_finder *finder, bool all_points, limen_error *error)
{
    const limen_chain *chain = finder->task->evaluator->chain;
    limen_findings *findings = finder->findings;
    size_t cut_sets = chain->system.cut_set_count,
           most = cut_sets * (chain->system.series ? 1 : LIMEN_MOST_WAYS);
    for (size_t i = 0; i < chain->limit_state_count; i++)
        for (const limen_design_point *point = findings->modes[i].design_point; point;
             point = point->next)
            most += chain->system.series ? 1 : cut_sets;
    collection all = {.wedges = LIMEN_NEW(&finder->arena, limen_wedge, most)};
    findings->cut_set_pfs = LIMEN_NEW(finder->task->arena, double, cut_sets);
    findings->cut_set_points = LIMEN_NEW(finder->task->arena, const double *, cut_sets);
    if (!all.wedges || !findings->cut_set_pfs || !findings->cut_set_points)
        return limen_fail_memory(error);
    for (size_t i = 0; i < chain->limit_state_count; i++)
        if (!estimate_mode(finder, &findings->modes[i], all_points, &all, error))
            return false;
    findings->system = findings->modes[0].estimate;
    if (chain->limit_state_count == 1)
        return true;
    all.count = 0;
    for (size_t index = 0; index < cut_sets; index++)
        if (!collect_cut_set(finder, index, &all, error))
            return false;
    return conclude(finder->task, &all, findings, error);
}

bool limen_estimate_system(const limen_task *task, const limen_plane *planes,
                           limen_findings *findings, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    const limen_system *system = &chain->system;
    findings->system = findings->modes[0].estimate;
    if (chain->limit_state_count == 1)
        return true;
    limen_arena arena = {0};
    collection all = {.wedges = LIMEN_NEW(&arena, limen_wedge, system->cut_set_count)};
    bool ok = all.wedges || limen_fail_memory(error);
    for (const limen_cut_set *cut = system->cut_sets;
         ok && cut < system->cut_sets + system->cut_set_count; cut++) {
        limen_plane *own = LIMEN_NEW(&arena, limen_plane, cut->size);
        for (size_t i = 0; own && i < cut->size; i++)
            own[i] = planes[cut->members[i]];
        ok = own ? collect(&all, own, cut->size, chain->joint.dimension, error)
                 : limen_fail_memory(error);
    }
    ok = ok && conclude(task, &all, findings, error);
    limen_arena_free(&arena);
    return ok;
}
