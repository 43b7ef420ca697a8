/* The first-order reliability method: each limit state is replaced by its tangent plane at the
 * design point. Exact for a plane; otherwise as good as the surface is flat. */
#include "method/form/form.h"

#include "method/system/planes.h"

/* Further design points are worth a warning once they raise pf by this factor. */
static const double NOTABLE_RISE = 1.05;

/* Curvature is worth one once it seems to change pf by this factor. */
static const double NOTABLE_BENDING = 2.5;

enum {
    STARTS_FOR_FORMULAS = 16
};

uint64_t limen_form_starts(const limen_task *task, uint64_t for_models)
{
    const limen_chain *chain = task->evaluator->chain;
    if (task->options.starts > 0)
        return task->options.starts;
    return chain->stage_count == 0          ? STARTS_FOR_FORMULAS
           : limen_chain_is_external(chain) ? 1
                                            : for_models;
}

bool limen_form_analyse(limen_finder *finder, const limen_task *task, uint64_t starts,
                        limen_findings *findings, limen_error *error)
{
    return limen_finder_init(finder, task, findings, error) &&
           limen_finder_find_all(finder, starts, error) &&
           limen_estimate_from_planes(finder, false, error);
}

void limen_form_warn(const limen_finder *finder, bool counts_all_points, bool counts_curvature)
{
    const limen_evaluator *evaluator = finder->task->evaluator;
    const limen_chain *chain = evaluator->chain;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        const limen_mode *mode = &finder->findings->modes[i];
        size_t count = 0;
        for (const limen_design_point *point = mode->design_point; point; point = point->next)
            count++;
        if (count > 0 && mode->design_point->corner)
            limen_warn(evaluator->context,
                       "the design point of %s is a corner of its surface, so a pf from it can be "
                       "far off; "
                       "--method auto samples it",
                       chain->limit_state_names[i]);
        if (count > 0 && !counts_curvature &&
            fabs(log(mode->design_point->bending)) > log(NOTABLE_BENDING) && !(mode->share < 0.01))
            limen_warn(evaluator->context,
                       "the surface of %s is strongly curved, so its true pf may be several times "
                       "FORM's or a fraction of it; --method auto samples it",
                       chain->limit_state_names[i]);
        if (!counts_all_points && mode->pf_all_points > NOTABLE_RISE * mode->estimate.pf)
            limen_warn(evaluator->context,
                       "%s has several design points (%zu found), and its pf is that of the "
                       "nearest alone; "
                       "together they give %.3g to first order, and --method auto samples them",
                       chain->limit_state_names[i], count, mode->pf_all_points);
    }
    if (finder->cut_short)
        limen_warn(evaluator->context,
                   "max_calls ended the search for further design points early");
    if (evaluator->failed_calls > 0)
        limen_warn(evaluator->context, "FORM met points that could not be "
                                       "evaluated; its pf takes no account of that region");
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    limen_finder finder;
    bool ok = limen_form_analyse(&finder, task, limen_form_starts(task, 1), findings, error);
    if (ok)
        limen_form_warn(&finder, false, false);
    limen_finder_free(&finder);
    return ok;
}

const limen_method limen_method_form = {
    .name = "form", .title = "FORM", .options = LIMEN_FORM_OPTIONS, .run = run};

/* Hasofer and Lind (1974). */
const limen_method limen_method_fosm = {.name = "fosm",
                                        .title = "FOSM (all variables taken as normal)",
                                        .options = LIMEN_FORM_OPTIONS,
                                        .takes_all_as_normal = true,
                                        .run = run};
