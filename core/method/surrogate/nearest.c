#include "method/surrogate/nearest.h"

#include "base/vector.h"

#include <nlopt.h>
#include <string.h>

/* All in standard deviations. */
static const double STEP = 1e-2, SETTLED = 1e-6, ON_SURFACE = 1e-3, HORIZON = 40.0;

enum {
    MOST_TRIALS = 200
};

typedef struct {
    const limen_predictor *predictor;
    double *patch;
    double scale;
    uint64_t trials;
} surface;

static double half_square(unsigned n, const double *u, double *gradient, void *context)
{
    (void)context;
    if (gradient)
        memcpy(gradient, u, n * sizeof *u);
    return 0.5 * limen_dot(u, u, n);
}

static double height(surface *self, size_t n, const double *u, double *gradient)
{
    double mean[LIMEN_PATCH];
    for (size_t i = 0; i <= 2 * n; i++) {
        limen_patch_fill(self->patch + i, u, 1, n);
        if (i > 0)
            self->patch[(i - 1) / 2 * LIMEN_PATCH + i] += i % 2 ? STEP : -STEP;
    }
    self->predictor->predict(self->predictor, self->patch, 2 * n + 1, mean, NULL);
    for (size_t d = 0; d < n; d++)
        gradient[d] = (mean[2 * d + 1] - mean[2 * d + 2]) / (2.0 * STEP * self->scale);
    self->trials++;
    return mean[0] / self->scale;
}

static double constraint(unsigned n, const double *u, double *gradient, void *context)
{
    double unwanted[LIMEN_SURROGATE_VARIABLES];
    return height(context, n, u, gradient ? gradient : unwanted);
}

bool limen_find_foot(const limen_stand_in *stand_in, size_t mode, limen_foot *foot,
                     limen_error *error)
{
    unsigned n = (unsigned)stand_in->chain->joint.dimension;
    surface self = {stand_in->modes[mode], stand_in->patch, 1.0, 0};
    double cost = 0.0, mean[LIMEN_LANES], std[LIMEN_LANES];
    height(&self, n, foot->u, foot->alpha);
    self.scale = fmax(limen_norm(foot->alpha, n), 1e-300);
    nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, n);
    if (!optimiser)
        return limen_fail_memory(error);
    nlopt_set_min_objective(optimiser, half_square, NULL);
    nlopt_add_equality_constraint(optimiser, constraint, &self, SETTLED);
    nlopt_set_lower_bounds1(optimiser, -HORIZON);
    nlopt_set_upper_bounds1(optimiser, HORIZON);
    nlopt_set_xtol_abs1(optimiser, SETTLED);
    nlopt_set_maxeval(optimiser, MOST_TRIALS);
    nlopt_optimize(optimiser, foot->u, &cost);
    nlopt_destroy(optimiser);

    /* Whatever the optimiser says, the point must be on the surface, and square to it. */
    double off = height(&self, n, foot->u, foot->alpha), slope = limen_norm(foot->alpha, n);
    limen_scale(foot->alpha, 1.0 / slope, foot->alpha, n);
    foot->beta = -limen_dot(foot->alpha, foot->u, n);
    foot->found =
        fabs(off) < ON_SURFACE * slope && limen_norm(foot->u, n) - fabs(foot->beta) < ON_SURFACE;
    self.predictor->predict(self.predictor, self.patch, 1, mean, std);
    foot->blur = std[0] / (slope * self.scale);
    foot->trials = self.trials;
    return true;
}

/* Solves L' by_z = alpha. A variable that another fixes wholly leaves its part to that one. */
static void solve_group(const limen_group *group, double *by_z)
{
    for (size_t i = group->size; i-- > 0;) {
        double rest = by_z[group->members[i]], pivot = group->factor[i * group->size + i];
        for (size_t j = i + 1; j < group->size; j++)
            rest -= group->factor[j * group->size + i] * by_z[group->members[j]];
        by_z[group->members[i]] = pivot > 1e-6 ? rest / pivot : 0.0;
    }
}

static void gradient_in_z(const limen_correlation *correlation, double *by_z)
{
    for (size_t k = 0; k < correlation->group_count; k++)
        for (size_t normal = 0; normal == 0 || normal < correlation->groups[k].span; normal++)
            solve_group(&correlation->groups[k], by_z + normal);
}

limen_design_point *limen_foot_design_point(const limen_task *task, const limen_foot *foot)
{
    const limen_joint *joint = &task->evaluator->chain->joint;
    size_t n = joint->dimension;
    limen_design_point *point = LIMEN_NEW(task->arena, limen_design_point, 1);
    double *values = LIMEN_NEW(task->arena, double, 5 * n);
    if (!point || !values)
        return NULL;
    *point = (limen_design_point){.beta = foot->beta,
                                  .u = memcpy(values, foot->u, n * sizeof *values),
                                  .x = memcpy(values + n, foot->u, n * sizeof *values),
                                  .alpha = memcpy(values + 2 * n, foot->alpha, n * sizeof *values),
                                  .by_z = memcpy(values + 3 * n, foot->alpha, n * sizeof *values),
                                  .importance = values + 4 * n,
                                  .iterations = foot->trials,
                                  .bending = 1.0,
                                  .blur = foot->blur,
                                  .plane_beta = foot->beta};
    limen_correlation_apply(&joint->correlation, point->x);
    limen_joint_to_physical(joint, point->x, point->x, NULL);
    gradient_in_z(&joint->correlation, point->by_z);
    limen_joint_importance(joint, point->by_z, point->importance);
    return point;
}
