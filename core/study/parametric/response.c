#include "study/parametric/response.h"

#include "study/parametric/calibrate.h"

typedef struct {
    limen_response *response;
    const double *points; /* NULL for the study's own factors */
    double *betas;
    pthread_mutex_t lock;
    _Atomic size_t first_failed; /* the earliest, so that the message does not depend on timing */
    limen_error *error;
} measuring;

static void measure_one(void *task, size_t index, const limen_lane *lane)
{
    measuring *self = task;
    const limen_study *study = lane->runner->study;
    const limen_sweep_plan *sweep = &study->plan.sweep;
    const limen_calibration_plan *plan = &study->plan.calibration;
    size_t row = index % sweep->row_count, point = index / sweep->row_count;
    self->betas[index] = study->target;
    if (index > self->first_failed || (self->points && sweep->weights[row] == 0.0))
        return;
    limen_case analysis = {0};
    limen_case_begin(&analysis, sweep, row);
    for (size_t k = 0; k < plan->factor_count; k++)
        limen_case_vary(&analysis, plan->factors[k].name,
                        self->points ? limen_factor_at(&plan->factors[k],
                                                       self->points[point * plan->factor_count + k])
                                     : plan->factors[k].given);
    const limen_estimate *estimate = &analysis.outcome.findings.system;
    self->betas[index] = limen_case_analyse(&analysis, lane) ? estimate->beta : NAN;
    if (analysis.outcome.findings.samples > 0 || analysis.outcome.findings.surrogate)
        self->response->sampled = true;
    pthread_mutex_lock(&self->lock);
    if (self->points && isnan(self->betas[index]) && index < self->first_failed) {
        self->first_failed = index;
        limen_calibration_refuse(&analysis, self->error);
    }
    pthread_mutex_unlock(&self->lock);
    limen_case_free(&analysis);
}

static bool measure(limen_response *self, const double *points, size_t count, double *betas,
                    limen_error *error)
{
    measuring task = {self, points, NULL, PTHREAD_MUTEX_INITIALIZER, SIZE_MAX, error};
    task.betas = betas;
    bool ok = limen_runner_spread(self->runner, count * self->runner->study->plan.sweep.row_count,
                                  measure_one, &task, error);
    pthread_mutex_destroy(&task.lock);
    return ok && task.first_failed == SIZE_MAX;
}

bool limen_response_init(limen_response *self, limen_runner *runner, limen_arena *arena,
                         limen_error *error)
{
    const limen_calibration_plan *plan = &runner->study->plan.calibration;
    *self = (limen_response){.runner = runner};
    if (plan->route == LIMEN_ROUTE_DIRECT)
        return true;
    limen_interpolant_init(&self->surface, plan->route == LIMEN_ROUTE_SPLINE, plan->factor_count,
                           plan->grid);
    size_t size = self->surface.size;
    double *nodes = LIMEN_NEW(arena, double, size * plan->factor_count);
    self->at_nodes = LIMEN_NEW(arena, double, size * runner->study->plan.sweep.row_count);
    if (!nodes || !self->at_nodes)
        return limen_fail_memory(error);
    for (size_t i = 0; i < size; i++)
        limen_interpolant_node(&self->surface, i, nodes + i * plan->factor_count);
    return measure(self, nodes, size, self->at_nodes, error);
}

bool limen_response_at(limen_response *self, const double *points, size_t count, double *betas,
                       limen_error *error)
{
    size_t rows = self->runner->study->plan.sweep.row_count;
    if (!self->at_nodes)
        return measure(self, points, count, betas, error);
    for (size_t i = 0; i < count; i++)
        limen_interpolate(&self->surface, self->at_nodes, rows,
                          points + i * self->surface.dimension, betas + i * rows);
    return !limen_cancelled(self->runner->context) || limen_fail_cancelled(error);
}

bool limen_response_error_near(limen_response *self, const double *point, double *scratch,
                               double *worst, limen_error *error)
{
    const limen_interpolant *surface = &self->surface;
    size_t rows = self->runner->study->plan.sweep.row_count;
    double middle[LIMEN_MAX_FACTORS] = {0};
    for (size_t k = 0; k < surface->dimension; k++) {
        size_t cell = 0;
        while (cell + 2 < surface->grid && surface->nodes[cell + 1] < point[k])
            cell++;
        middle[k] = 0.5 * (surface->nodes[cell] + surface->nodes[cell + 1]);
    }
    if (!measure(self, middle, 1, scratch, error))
        return false;
    limen_interpolate(surface, self->at_nodes, rows, middle, scratch + rows);
    *worst = 0.0;
    for (size_t r = 0; r < rows; r++)
        *worst = fmax(*worst, fabs(scratch[r] - scratch[rows + r]));
    return true;
}

bool limen_response_as_given(limen_response *self, double *betas, limen_error *error)
{
    return measure(self, NULL, 1, betas, error);
}
