/* The second-order reliability method: FORM, corrected for the curvature at each design point. */
#include "base/text.h"
#include "method/form/form.h"
#include "method/sorm/curvature.h"
#include "method/sorm/formulas.h"
#include "method/system/planes.h"

/* Noise that blurs the surface by this much calls for point fitting. */
static const double NOISY = 1e-3;

/* Formulas further apart than this factor are outside their range. */
static const double DISAGREEMENT = 1.25;

/* A design point with less of the nearest one's pf than this is not worth its curvatures. */
static const double NEGLIGIBLE = 1e-4;

/* One with this much counts toward the sign that others were missed, as does a limit state with
 * this share. */
static const double NOTABLE = 0.01;

/* A surface is curved if that puts more than this factor on its pf. */
static const double CURVED = 1.1;

enum {
    USUAL_POINTS = 2 /* a mirror image is sought unasked */
};

/* Below this, 1 + beta kappa shows that there are nearer points close by. */
static const double SADDLE = -0.01;

static void warn_of_doubts(limen_context *context, const char *name,
                           const limen_design_point *point)
{
    limen_second_order pf = point->second_order;
    double sign = point->beta < 0.0 ? -1.0 : 1.0, base = point->beta < 0.0;
    double ratio = (base + sign * pf.breitung) / (base + sign * pf.hohenbichler);
    if (isnan(pf.breitung))
        limen_warn(context,
                   "SORM does not apply at a design point of %s, where %s, so FORM's pf stands for "
                   "it; --method auto samples it",
                   name,
                   isnan(point->curvatures[0]) ? "the surface could not be measured"
                                               : "the surface curls about the origin "
                                                 "(1 + beta kappa is 0 or less, or nearly)");
    else if (!(ratio < DISAGREEMENT && ratio > 1.0 / DISAGREEMENT))
        limen_warn(context,
                   "the surface of %s is so curved that the SORM formulas disagree; --method auto "
                   "samples it",
                   name);
}

static bool correct_point(const limen_task *task, size_t limit_state, limen_design_point *point,
                          bool wanted, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    size_t count = chain->joint.dimension - 1;
    point->second_order = limen_second_order_of(point->beta, NULL, 0);
    if (!wanted || point->corner)
        return true;
    limen_curvature_way way = task->options.curvature;
    if (way == LIMEN_CURVATURE_UNCHOSEN)
        way = point->blur > NOISY ? LIMEN_CURVATURE_FIT : LIMEN_CURVATURE_GEOMETRY;
    if ((point->curvatures = LIMEN_NEW(task->arena, double, count + 1)) == NULL)
        return limen_fail_memory(error);
    if (!limen_find_curvatures(task->evaluator, limit_state, point, way, point->curvatures, error))
        return false;
    point->second_order = limen_second_order_of(point->beta, point->curvatures, count);
    double beta = limen_estimate_of_pf(point->second_order.breitung).beta;
    point->plane_beta = isnan(beta) ? point->beta : beta;
    return true;
}

/* The other formulas are given the same allowance for overlap between points as Breitung's. */
static void total_formulas(limen_mode *mode)
{
    limen_second_order sum = {0};
    double planes = 0.0;
    for (const limen_design_point *point = mode->design_point; point; point = point->next) {
        sum.breitung += point->second_order.breitung;
        sum.hohenbichler += point->second_order.hohenbichler;
        sum.tvedt += point->second_order.tvedt;
        planes += limen_normal_cdf(-point->plane_beta);
    }
    double kept = planes > 0.0 ? mode->estimate.pf / planes : 1.0;
    mode->has_second_order = true;
    mode->second_order =
        (limen_second_order){kept * sum.breitung, kept * sum.hohenbichler, kept * sum.tvedt};
}

static bool is_saddle(const limen_design_point *point, size_t dimension)
{
    return point->curvatures && dimension > 1 &&
           1.0 + point->beta * point->curvatures[point->beta < 0.0 ? dimension - 2 : 0] < SADDLE;
}

static bool measure(limen_finder *finder, bool *saddle, limen_error *error)
{
    const limen_task *task = finder->task;
    const limen_chain *chain = task->evaluator->chain;
    *saddle = false;
    if (!limen_finder_find_all(finder, limen_form_starts(task, 1), error))
        return false;
    limen_progress_begin(task->evaluator->context, "sorm", task->evaluator->calls);
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        limen_design_point *nearest = finder->findings->modes[i].design_point;
        for (limen_design_point *point = nearest; point; point = point->next) {
            if (!correct_point(task, i, point,
                               limen_normal_cdf(-point->beta) >=
                                   NEGLIGIBLE * limen_normal_cdf(-nearest->beta),
                               error))
                return false;
            *saddle |= is_saddle(point, chain->joint.dimension);
        }
    }
    return true;
}

/* If most starts ended somewhere new, further ones would too. */
static void warn_of_points_unfound(const limen_task *task, const char *name, const limen_mode *mode)
{
    uint64_t notable = 0, starts = limen_form_starts(task, 1);
    for (const limen_design_point *point = mode->design_point; point; point = point->next)
        notable +=
            limen_normal_cdf(-point->beta) >= NOTABLE * limen_normal_cdf(-mode->design_point->beta);
    if (notable > USUAL_POINTS && 2 * notable > starts && !(mode->share < NOTABLE))
        limen_warn(
            task->evaluator->context,
            "%llu start%s found %llu design points of %s, so it likely has more, and pf is too "
            "low; raise starts, or sample it with --method auto",
            (unsigned long long)starts, limen_plural(starts), (unsigned long long)notable, name);
}

static bool is_curved(const limen_mode *mode)
{
    for (const limen_design_point *point = mode->design_point; point; point = point->next) {
        double side = point->beta < 0.0 ? 1.0 : -1.0;
        double factor =
            limen_normal_cdf(side * point->plane_beta) / limen_normal_cdf(side * point->beta);
        if (factor > CURVED || factor < 1.0 / CURVED)
            return true;
    }
    return false;
}

/* The formulas are for one smooth surface, and the members of a cut set meet at an edge. */
static void warn_of_curved_cut_set(const limen_task *task, const limen_findings *findings)
{
    const limen_chain *chain = task->evaluator->chain;
    for (size_t index = 0; index < chain->system.cut_set_count; index++) {
        const limen_cut_set *cut_set = &chain->system.cut_sets[index];
        if (cut_set->size == 1 || findings->cut_set_pfs[index] < NOTABLE * findings->system.pf)
            continue;
        for (size_t i = 0; i < cut_set->size; i++) {
            if (!is_curved(&findings->modes[cut_set->members[i]]))
                continue;
            limen_warn(task->evaluator->context,
                       "%s is curved, and SORM is only of first order where it meets the others of "
                       "cut set %zu; --method auto samples it",
                       chain->limit_state_names[cut_set->members[i]], index + 1);
            return;
        }
    }
}

/* The curvatures show a saddle better than FORM's own probes do, so a model is spared those until
 * one turns up. */
static bool correct(limen_finder *finder, limen_error *error)
{
    const limen_task *task = finder->task;
    const limen_chain *chain = task->evaluator->chain;
    size_t modes = chain->limit_state_count;
    bool saddle = false;
    finder->trusts_stationary_points = chain->stage_count > 0;
    if (!measure(finder, &saddle, error))
        return false;
    if (saddle && finder->trusts_stationary_points) {
        finder->trusts_stationary_points = false;
        if (!limen_findings_init(finder->findings, task, error) || !measure(finder, &saddle, error))
            return false;
    }
    for (size_t i = 0; i < modes; i++)
        for (const limen_design_point *point = finder->findings->modes[i].design_point; point;
             point = point->next)
            if (point->curvatures && point->second_order.breitung != 0.0)
                warn_of_doubts(task->evaluator->context, chain->limit_state_names[i], point);
    if (!limen_estimate_from_planes(finder, true, error))
        return false;
    for (size_t i = 0; i < modes; i++) {
        if (!finder->findings->modes[i].design_point)
            continue;
        total_formulas(&finder->findings->modes[i]);
        warn_of_points_unfound(task, chain->limit_state_names[i], &finder->findings->modes[i]);
    }
    warn_of_curved_cut_set(task, finder->findings);
    limen_form_warn(finder, true, true);
    return true;
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    limen_finder finder;
    bool ok = limen_finder_init(&finder, task, findings, error) && correct(&finder, error);
    limen_finder_free(&finder);
    return ok;
}

const limen_method limen_method_sorm = {.name = "sorm",
                                        .title = "SORM (Breitung)",
                                        .options =
                                            LIMEN_FORM_OPTIONS | 1U << LIMEN_OPTION_CURVATURE,
                                        .run = run};
