#include "model/gradient.h"

#include "base/vector.h"
#include "model/differences.h"
#include "model/journal/journal.h"
#include "model/resolution.h"
#include "model/rounding.h"

#include <string.h>

/* Steps are in standard deviations. The least leaves room for a solver's unseen iteration error. */
static const double LEAST_STEP = 1e-4, LARGEST_STEP = 0.5;

/* Typical of structural limit states; it only sets the balance between two small errors. */
static const double TYPICAL_CURVATURE = 0.2;

/* A field in single precision moves the surface by the first. Each of its many normals moves a cell
 * so little that the step is chosen as for the second. */
static const double SINGLE_PRECISION_BLUR = 1e-7, GRAINY_INPUT = 1e-5;

enum {
    STEP_TRIALS = 4
};

struct limen_differentiator {
    limen_evaluator *evaluator;
    limen_differences differences;
    double step;  /* the last that suited; 0 before the first */
    bool *steady; /* by output: it stood still even over the largest step */
    double *scratch;
    double *by_slot;
    double *by_z;
    double coarsest_input; /* the largest rounding of one, in its own standard deviations */
    limen_call call;       /* for models that offer derivatives */
    double *inputs;
};

limen_gradient *limen_gradient_create(const limen_chain *chain, limen_arena *arena)
{
    limen_gradient *gradient = LIMEN_NEW(arena, limen_gradient, 1);
    if (!gradient)
        return NULL;
    gradient->by_z = LIMEN_NEW(arena, double, chain->joint.dimension);
    gradient->by_u = LIMEN_NEW(arena, double, chain->joint.dimension);
    return arena->exhausted ? NULL : gradient;
}

limen_differentiator *limen_differentiator_create(limen_evaluator *evaluator, limen_arena *arena)
{
    const limen_chain *chain = evaluator->chain;
    size_t steps = chain->limit_states->step_count, width = 0;
    size_t outputs = limen_chain_output_count(chain);
    for (size_t s = 0; s < chain->stage_count; s++) {
        steps += chain->stages[s].inputs->step_count;
        width += chain->stages[s].model->width;
    }
    limen_differentiator *self = LIMEN_NEW(arena, limen_differentiator, 1);
    if (!self || !limen_differences_init(&self->differences, evaluator, arena))
        return NULL;
    self->evaluator = evaluator;
    self->steady = LIMEN_NEW(arena, bool, outputs);
    self->scratch = LIMEN_NEW(arena, double, 2 * steps);
    self->by_slot = LIMEN_NEW(arena, double, chain->slot_count);
    self->by_z = LIMEN_NEW(arena, double, chain->joint.dimension);
    if (limen_chain_is_differentiable(chain)) {
        self->call.batch.inputs = self->inputs = LIMEN_NEW(arena, double, width);
        self->call.batch.outputs = LIMEN_NEW(arena, double, outputs);
        self->call.batch.status = LIMEN_NEW(arena, int32_t, 1);
        self->call.batch.gradients = LIMEN_NEW(arena, double, outputs *width);
    }
    return arena->exhausted ? NULL : self;
}

size_t limen_differentiator_cost(const limen_differentiator *self)
{
    const limen_chain *chain = self->evaluator->chain;
    return limen_chain_is_differentiable(chain) ? chain->stage_count > 0 : self->differences.count;
}

/* Output by output, since a field makes the inputs many, and the way back from each one long. */
static void pull_back_outputs(limen_differentiator *self, const limen_stage *stage,
                              const limen_point *point, double *rows)
{
    const limen_chain *chain = self->evaluator->chain;
    size_t n = chain->joint.dimension, width = stage->model->width;
    for (size_t k = 0; k < stage->model->output_count; k++) {
        double *partials = self->call.batch.gradients + k * width;
        for (size_t i = 0; self->call.batch.status[0] && i < width; i++)
            partials[i] = NAN;
        memset(self->by_slot, 0, chain->slot_count * sizeof *self->by_slot);
        limen_program_differentiate_sum(stage->inputs, self->scratch, partials,
                                        self->scratch + stage->inputs->step_count, self->by_slot);
        limen_point_pull_back(chain, point, self->by_slot, rows + k * n);
    }
}

/* The chain rule through one model's own derivatives. */
static bool ask_model(limen_differentiator *self, const limen_stage *stage, limen_point *point,
                      limen_error *error)
{
    const limen_chain *chain = self->evaluator->chain;
    limen_model *model = stage->model;
    size_t n = chain->joint.dimension;
    double *rows = point->jacobian + (stage->first_slot - limen_joint_variables(&chain->joint)) * n;
    limen_program_trace(stage->inputs, point->slots, self->scratch);
    bool finite = true;
    for (size_t i = 0; i < model->width; i++)
        finite &= isfinite(self->inputs[i] = self->scratch[stage->inputs->results[i]]) != 0;
    limen_call_begin(&self->call, 1, model->width, model->output_count);
    if (finite && !limen_model_evaluate(model, &self->call, error)) {
        limen_error_prefix(error, "model %s: ", model->name);
        return false;
    }
    if (chain->joint.field_count > 0) {
        pull_back_outputs(self, stage, point, rows);
        return true;
    }
    memset(rows, 0, model->output_count * n * sizeof *rows);
    for (size_t i = 0; i < model->width; i++) {
        limen_point_differentiate(chain, point, stage->inputs, i, self->scratch, self->by_slot,
                                  self->by_z);
        for (size_t k = 0; k < model->output_count; k++) {
            double partial =
                self->call.batch.status[0] ? NAN : self->call.batch.gradients[k * model->width + i];
            for (size_t j = 0; j < n; j++)
                rows[k * n + j] += self->by_z[j] == 0.0 ? 0.0 : partial * self->by_z[j];
        }
    }
    return true;
}

static bool ask_models(limen_differentiator *self, limen_point *point, limen_error *error)
{
    const limen_chain *chain = self->evaluator->chain;
    if (!limen_evaluator_afford(self->evaluator, limen_differentiator_cost(self), error))
        return false;
    self->evaluator->calls += limen_differentiator_cost(self);
    for (size_t s = 0; s < chain->stage_count; s++)
        if (!ask_model(self, &chain->stages[s], point, error))
            return false;
    point->step = 0.0;
    point->differentiated = true;
    return true;
}

/* The step at which rounding and curvature spoil a forward difference equally. */
static double step_for(double blur)
{
    return fmin(fmax(2.0 * sqrt(blur / TYPICAL_CURVATURE), LEAST_STEP), LARGEST_STEP);
}

/* Before any step: as if each output had a cov of 0.1, and six digits where it shows fewer by luck.
 */
static double guess_step(const limen_chain *chain, const limen_point *point)
{
    double coarsest = 0.0;
    for (const limen_stage *stage = chain->stages; stage < chain->stages + chain->stage_count;
         stage++) {
        for (size_t k = 0; k < stage->model->output_count; k++) {
            double size = fabs(point->slots[stage->first_slot + k]);
            int digits = stage->model->digits;
            if (size > 0.0)
                coarsest =
                    fmax(coarsest, digits ? limen_resolution_of_digits(size, digits) / size
                                          : fmin(limen_resolution_detect(&size, 1) / size, 1e-5));
        }
    }
    return step_for(0.5 * coarsest / 0.1);
}

/* The rounding of g. An output that stood still may only be hiding its change, so it counts until
 * the largest step has been tried. */
static double rounding_of(limen_differentiator *self, const limen_point *point, double norm)
{
    const limen_chain *chain = self->evaluator->chain;
    size_t n = chain->joint.dimension, variables = limen_joint_variables(&chain->joint);
    double rounding = 0.0;
    for (const limen_stage *stage = chain->stages; stage < chain->stages + chain->stage_count;
         stage++) {
        for (size_t k = 0; k < stage->model->output_count; k++) {
            size_t output = stage->first_slot - variables + k;
            double weight = fabs(self->by_slot[variables + output]);
            if (weight == 0.0 || self->differences.count == 0)
                continue;
            bool still = limen_norm(point->jacobian + output * n, n) == 0.0;
            if (still && point->step == LARGEST_STEP && norm > 0.0) {
                self->steady[output] = true;
                limen_warn(self->evaluator->context,
                           "%s.%s did not change when each variable moved by half a standard "
                           "deviation, and was taken as constant there; if it should change, print "
                           "it with more digits",
                           stage->model->name, stage->model->outputs[k].name);
            }
            if (!still || !self->steady[output])
                rounding += 0.5 * weight * point->resolutions[output];
        }
    }
    return rounding;
}

/* How far the rounding of the inputs can move the surface: each counts by its part in the gradient.
 * The step must show even the coarsest, whose part is unknown until it does. */
static double input_blur(limen_differentiator *self, const limen_point *point,
                         const limen_gradient *gradient)
{
    const limen_chain *chain = self->evaluator->chain;
    double blur = 0.0;
    self->coarsest_input = limen_joint_is_grainy(&chain->joint) ? GRAINY_INPUT : 0.0;
    for (const limen_stage *stage = chain->stages; stage < chain->stages + chain->stage_count;
         stage++) {
        const limen_model *model = stage->model;
        for (size_t i = 0, value = 0; model->rounds_inputs && i < model->input_count;
             value += model->inputs[i++].length) {
            limen_input_rounding input = limen_input_rounding_at(
                chain, point, stage, value, self->scratch, self->by_slot, self->by_z);
            if (!(input.spread > 0.0))
                continue;
            double own = 0.5 * input.resolution / input.spread;
            self->coarsest_input = fmax(self->coarsest_input, own);
            /* A field's first cell stands for all, whose roundings are independent. */
            if (gradient && gradient->norm > 0.0)
                blur += sqrt((double)model->inputs[i].length) * own *
                        fabs(limen_dot(gradient->by_z, self->by_z, chain->joint.dimension)) /
                        (input.spread * gradient->norm);
        }
    }
    return blur;
}

static void assemble(limen_differentiator *self, const limen_point *point, size_t limit_state,
                     limen_gradient *gradient)
{
    const limen_chain *chain = self->evaluator->chain;
    size_t n = chain->joint.dimension;
    limen_point_differentiate(chain, point, chain->limit_states, limit_state, self->scratch,
                              self->by_slot, gradient->by_z);
    memcpy(gradient->by_u, gradient->by_z, n * sizeof(double));
    limen_correlation_apply_transposed(&chain->joint.correlation, gradient->by_u);
    gradient->norm = limen_norm(gradient->by_u, n);
    gradient->blur = gradient->tilt = 0.0;
    if (point->step == 0.0)
        return;
    double rounding = rounding_of(self, point, gradient->norm);
    gradient->blur = rounding == 0.0 ? 0.0 : rounding / gradient->norm;
    gradient->blur += input_blur(self, point, gradient);
    gradient->blur += limen_joint_is_grainy(&chain->joint) ? SINGLE_PRECISION_BLUR : 0.0;
    gradient->tilt = sqrt((double)self->differences.count) * gradient->blur / point->step +
                     0.5 * TYPICAL_CURVATURE * point->step;
}

static bool difference(limen_differentiator *self, limen_point *point, size_t limit_state,
                       limen_gradient *gradient, limen_error *error)
{
    input_blur(self, point, NULL);
    double step = fmax(self->step > 0.0 ? self->step : guess_step(self->evaluator->chain, point),
                       step_for(self->coarsest_input));
    for (int trial = 0; trial < STEP_TRIALS; trial++) {
        if ((trial > 0 || !point->differentiated) &&
            !limen_differences_take(&self->differences, point, step, error))
            return false;
        assemble(self, point, limit_state, gradient);
        if (!isfinite(gradient->norm))
            return true;
        step = step_for(fmax(gradient->blur, self->coarsest_input));
        bool too_short = point->step < step / 4.0 || (step == LARGEST_STEP && point->step < step);
        bool too_long = point->step > fmax(20.0 * step, 0.05) && gradient->norm > 0.0;
        if (!too_short && !too_long)
            break;
    }
    /* A margin printed near zero shows digits that its solver does not have, so a short step that
     * seems enough there is not trusted. */
    if (gradient->norm > 0.0)
        self->step = fmax(step, fmin(self->step, 0.05));
    return true;
}

bool limen_differentiate(limen_differentiator *self, limen_point *point, size_t limit_state,
                         limen_gradient *gradient, limen_error *error)
{
    if (!limen_chain_is_differentiable(self->evaluator->chain))
        return difference(self, point, limit_state, gradient, error);
    if (!point->differentiated && !ask_models(self, point, error))
        return false;
    assemble(self, point, limit_state, gradient);
    return true;
}
