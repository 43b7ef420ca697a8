/* Maximises the marginal likelihood, with its exact gradient (Rasmussen and Williams 2006, 5.4.1),
 * times weak priors that keep a fit to a dozen points sober. */
#include "method/surrogate/tuning.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

/* Each variable then has a length and a share of its bend. All but those shares and the centre are
 * logarithms. */
enum {
    PLANE,
    SMOOTH,
    ROUGH,
    NUGGET,
    CENTRE,
    WIDTH,
    LENGTH,
    BEND,
    MOST_PARAMETERS = LENGTH + 2 * LIMEN_SURROGATE_VARIABLES
};

typedef struct {
    double least, usual, most, spread;
    double among; /* the spread of the variables' own about their mean, which has the former */
} belief;

static const belief beliefs[BEND + 1] = {
    [PLANE] = {-7.0, 0.0, 7.0, 2.0, 1.0},    [SMOOTH] = {-14.0, -1.0, 8.0, 3.0, 1.0},
    [ROUGH] = {-16.0, -4.0, 7.0, 3.0, 1.0},  [NUGGET] = {-18.0, -18.0, 0.0, 4.0, 1.0},
    [CENTRE] = {-10.0, 0.0, 10.0, 2.0, 1.0}, [WIDTH] = {-4.0, 1.0, 5.0, 1.5, 1.0},
    [LENGTH] = {-2.0, 1.7, 6.0, 1.0, 1.2},   [BEND] = {0.0, 0.5, 1.0, 0.5, 0.35}};

/* A fresh start allows for noise, since the likelihood is flat in a nugget that is far too small.
 */
static const double TRIAL_NUGGET = -7.0;

static const double WARP_STEP = 1e-5, SETTLED = 0.01;

enum {
    MOST_TRIALS = 60
};

typedef struct {
    limen_process *process;
    const limen_observations *seen;
    limen_covariance_parts parts;
    double *inverse;
    double least, best[MOST_PARAMETERS];
} tuner;

double limen_warp_apply(limen_warp warp, double g)
{
    return (asinh((g - warp.centre) / warp.width) + asinh(warp.centre / warp.width)) *
           hypot(warp.width, warp.centre);
}

double limen_warp_slope(limen_warp warp, double g)
{
    return hypot(warp.width, warp.centre) / hypot(warp.width, g - warp.centre);
}

void limen_warp_observations(limen_warp warp, const limen_observations *seen,
                             limen_process *process)
{
    for (size_t i = 0; i < process->count; i++) {
        double slope = limen_warp_slope(warp, seen->g[i]);
        process->values[i] = limen_warp_apply(warp, seen->g[i]);
        process->noise[i] = seen->noise[i] * slope * slope;
    }
}

static const belief *belief_of(size_t parameter)
{
    return &beliefs[parameter < LENGTH ? parameter : LENGTH + (parameter - LENGTH) % 2];
}

static limen_warp warp_of(const double *x)
{
    return (limen_warp){x[CENTRE], exp(x[WIDTH])};
}

static void unpack(const double *x, limen_prior *prior)
{
    prior->plane = exp(x[PLANE]);
    prior->smooth = exp(x[SMOOTH]);
    prior->rough = exp(x[ROUGH]);
    prior->nugget = exp(x[NUGGET]);
    for (size_t d = 0; d < prior->dimension; d++) {
        prior->lengths[d] = exp(x[LENGTH + 2 * d]);
        prior->bend_shares[d] = x[BEND + 2 * d];
    }
}

static void pack(const limen_prior *prior, limen_warp warp, double *x)
{
    x[PLANE] = log(prior->plane);
    x[SMOOTH] = log(prior->smooth);
    x[ROUGH] = log(prior->rough);
    x[NUGGET] = log(prior->nugget);
    x[CENTRE] = warp.centre;
    x[WIDTH] = log(warp.width);
    for (size_t d = 0; d < prior->dimension; d++) {
        x[LENGTH + 2 * d] = log(prior->lengths[d]);
        x[BEND + 2 * d] = prior->bend_shares[d];
    }
}

static void usual_parameters(double *x)
{
    for (size_t p = 0; p < MOST_PARAMETERS; p++)
        x[p] = belief_of(p)->usual;
}

void limen_tuning_start(limen_prior *prior, limen_warp *warp)
{
    double x[MOST_PARAMETERS];
    usual_parameters(x);
    unpack(x, prior);
    *warp = warp_of(x);
}

/* Of the parameters of one kind, which are two apart. */
static double disbelief_of_kind(const double *x, size_t kind, size_t count, double *gradient)
{
    const belief *held = &beliefs[kind];
    double mean = 0.0;
    for (size_t k = 0; k < count; k++)
        mean += x[kind + 2 * k] / (double)count;
    double common = (mean - held->usual) / held->spread, cost = 0.5 * common * common;
    for (size_t k = 0; k < count; k++) {
        double own = (x[kind + 2 * k] - mean) / held->among;
        cost += 0.5 * own * own;
        gradient[kind + 2 * k] = own / held->among + common / held->spread / (double)count;
    }
    return cost;
}

static double disbelief(const double *x, size_t n, double *gradient)
{
    double cost = 0.0;
    for (size_t kind = 0; kind <= BEND; kind++)
        cost += disbelief_of_kind(x, kind, kind < LENGTH ? 1 : n, gradient);
    return cost;
}

/* Leaves in the inverse's diagonal the derivatives by each value's variance. */
static void add_prior_gradient(const tuner *self, double *gradient)
{
    const limen_process *process = self->process;
    size_t count = process->count, stride = process->stride;
    for (size_t j = 0; j < count; j++) {
        double *by_entry = self->inverse + j * stride, *decay = self->parts.decay + j * stride;
        for (size_t i = j; i < count; i++) {
            by_entry[i] =
                (i == j ? 0.5 : 1.0) * (by_entry[i] - process->weights[i] * process->weights[j]);
            gradient[PLANE] += by_entry[i] * self->parts.plane[j * stride + i];
            gradient[SMOOTH] += by_entry[i] * self->parts.smooth[j * stride + i];
            gradient[ROUGH] += by_entry[i] * self->parts.rough[j * stride + i];
            decay[i] *= by_entry[i];
        }
        gradient[NUGGET] += by_entry[j] * process->prior.nugget;
        for (size_t d = 0; d < process->prior.dimension; d++) {
            const double *c = process->columns + d * stride, *bend = process->bends + d * stride;
            double stretched = 0.0, bent = 0.0, tilted = 0.0;
            for (size_t i = j; i < count; i++) {
                double pull = decay[i] * (c[i] - c[j]);
                stretched += pull * (c[i] - c[j]);
                bent += pull * (bend[i] - bend[j]);
                tilted += by_entry[i] * (c[i] * bend[j] + bend[i] * c[j]);
            }
            double square = process->prior.lengths[d] * process->prior.lengths[d];
            gradient[LENGTH + 2 * d] += stretched / square;
            gradient[BEND + 2 * d] +=
                LIMEN_PLANE_SLOPE * process->prior.plane * tilted - bent / square;
        }
    }
}

static double warp_derivative(const tuner *self, const double *x, size_t parameter)
{
    const limen_process *process = self->process;
    double moved[LENGTH], sum = 0.0;
    memcpy(moved, x, sizeof moved);
    moved[parameter] = x[parameter] + WARP_STEP;
    limen_warp up = warp_of(moved);
    moved[parameter] = x[parameter] - WARP_STEP;
    limen_warp down = warp_of(moved);
    for (size_t i = 0; i < process->count; i++) {
        double g = self->seen->g[i], by_variance = self->inverse[i * process->stride + i];
        sum += process->weights[i] * (limen_warp_apply(up, g) - limen_warp_apply(down, g)) +
               (2.0 * by_variance * process->noise[i] - 1.0) *
                   log(limen_warp_slope(up, g) / limen_warp_slope(down, g));
    }
    return sum / (2.0 * WARP_STEP);
}

/* For each point, which keeps the optimiser's first steps short. */
static double cost_of(unsigned size, const double *x, double *wanted, void *context)
{
    tuner *self = context;
    limen_process *process = self->process;
    limen_warp warp = warp_of(x);
    double gradient[MOST_PARAMETERS] = {0}, count = (double)process->count;
    double cost = disbelief(x, process->prior.dimension, gradient);
    unpack(x, &process->prior);
    limen_warp_observations(warp, self->seen, process);
    if (limen_process_factor(process, &self->parts)) {
        for (size_t i = 0; i < process->count; i++)
            cost += 0.5 * process->values[i] * process->weights[i] +
                    log(process->factor[i * process->stride + i] /
                        limen_warp_slope(warp, self->seen->g[i]));
        limen_process_invert(process, self->inverse);
        add_prior_gradient(self, gradient);
        gradient[CENTRE] += warp_derivative(self, x, CENTRE);
        gradient[WIDTH] += warp_derivative(self, x, WIDTH);
    } else {
        cost = 1e10;
    }
    if (cost < self->least) {
        self->least = cost;
        memcpy(self->best, x, size * sizeof *x);
    }
    for (size_t p = 0; wanted && p < size; p++)
        wanted[p] = gradient[p] / count;
    return cost / count;
}

/* However the optimiser ends, the best point that it tried is kept. */
static bool descend(tuner *self, double *x)
{
    size_t size = LENGTH + 2 * self->process->prior.dimension;
    double least[MOST_PARAMETERS], most[MOST_PARAMETERS], cost = 0.0;
    for (size_t p = 0; p < size; p++) {
        least[p] = belief_of(p)->least;
        most[p] = belief_of(p)->most;
        x[p] = fmin(fmax(x[p], least[p]), most[p]);
    }
    nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)size);
    if (!optimiser)
        return false;
    nlopt_set_min_objective(optimiser, cost_of, self);
    nlopt_set_lower_bounds(optimiser, least);
    nlopt_set_upper_bounds(optimiser, most);
    nlopt_set_ftol_abs(optimiser, SETTLED / (double)self->process->count);
    nlopt_set_maxeval(optimiser, MOST_TRIALS);
    nlopt_result end = nlopt_optimize(optimiser, x, &cost);
    nlopt_destroy(optimiser);
    return end != NLOPT_OUT_OF_MEMORY;
}

bool limen_tune(limen_process *process, limen_warp *warp, const limen_observations *seen,
                bool afresh, limen_error *error)
{
    limen_arena arena = {0};
    size_t area = process->stride * process->stride;
    tuner self = {process,
                  seen,
                  {LIMEN_NEW(&arena, double, area), LIMEN_NEW(&arena, double, area),
                   LIMEN_NEW(&arena, double, area), LIMEN_NEW(&arena, double, area)},
                  LIMEN_NEW(&arena, double, area),
                  INFINITY,
                  {0}};
    double x[MOST_PARAMETERS] = {0};
    pack(&process->prior, *warp, x);
    memcpy(self.best, x, sizeof x);
    bool ok = !arena.exhausted && descend(&self, x);
    usual_parameters(x);
    x[NUGGET] = TRIAL_NUGGET;
    ok = ok && (!afresh || descend(&self, x));
    unpack(self.best, &process->prior);
    *warp = warp_of(self.best);
    limen_arena_free(&arena);
    return ok || limen_fail_memory(error);
}
