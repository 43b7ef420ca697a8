#include "method/surrogate/regression.h"

#include "base/vector.h"
#include "method/surrogate/digits.h"
#include "method/surrogate/scouting.h"

#include <stdlib.h>
#include <string.h>

/* The prior is tuned again when the runs have grown by the first factor, and from scratch too when
 * by the second. */
static const double RETUNE = 1.08, RESTART = 1.4;

/* In standard errors: a run that calls for tuning at once, and the most that one counts for. */
static const double STARTLING = 3.0, LARGEST_SURPRISE = 6.0;

/* The weight of the latest run in the running mean. */
static const double FRESHNESS = 0.15;

/* In standard deviations: the least over which a slope is taken, and the most that g may take to
 * change by its unit. */
static const double SHORTEST_BASE = 0.1, UNIT_LENGTH = 10.0;

/* A new unit means tuning from scratch, so it must differ by this factor. */
static const double STALE_UNIT = 4.0;

enum {
    SAMPLED_RUNS = 24
};

void limen_regression_init(limen_regression *regression, const limen_chain *chain,
                           const limen_chart *chart, size_t mode)
{
    *regression = (limen_regression){.mode = mode, .unit = 1.0, .surprise = 1.0};
    limen_process_init(&regression->process, chain, chart);
    limen_tuning_start(&regression->process.prior, &regression->warp);
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return count > 0 ? values[count / 2] : INFINITY;
}

/* From a run to its nearest neighbour; NaN if either has no value. */
static double slope_at(const limen_points *points, size_t count, size_t index, size_t mode)
{
    double least = INFINITY, rise = NAN;
    for (size_t j = 0; j < count; j++) {
        double distance = limen_distance(limen_point_u(points, index), limen_point_u(points, j),
                                         points->chain->joint.dimension);
        if (distance >= SHORTEST_BASE && distance < least) {
            least = distance;
            rise = fabs(limen_point_g(points, index)[mode] - limen_point_g(points, j)[mode]);
        }
    }
    return rise / least;
}

/* The median size of g at the first runs, since later ones crowd about zero; but less if the latest
 * show that g is far gentler where it matters, though not less than at the very first. */
static double unit_of(const limen_runs *runs, size_t mode, double present, bool in_use)
{
    double sizes[SAMPLED_RUNS], slopes[SAMPLED_RUNS];
    size_t count = 0, sloped = 0;
    for (size_t i = runs->count; i-- > 0 && sloped < SAMPLED_RUNS;) {
        slopes[sloped] = slope_at(&runs->points, runs->count, i, mode);
        sloped += isfinite(slopes[sloped]) && slopes[sloped] > 0.0;
    }
    size_t wanted = limen_first_design_size(runs->points.chain->joint.dimension);
    for (size_t i = 0; i < runs->count && count < SAMPLED_RUNS && count < wanted; i++) {
        double g = limen_point_g(&runs->points, i)[mode];
        if (isfinite(g) && g != 0.0)
            sizes[count++] = fabs(g);
    }
    double central = count > 0 ? sizes[0] : 0.0;
    double unit =
        fmin(median_of(sizes, count), fmax(UNIT_LENGTH * median_of(slopes, sloped), central));
    return isinf(unit) || (in_use && fabs(log(unit / present)) < log(STALE_UNIT)) ? present : unit;
}

/* Returns the largest standard error. */
static double face_new_runs(limen_regression *self, const limen_runs *runs, const double *rounding,
                            double *patch)
{
    limen_process *process = &self->process;
    double largest = 0.0, mean[LIMEN_LANES], std[LIMEN_LANES];
    process->doubt = 1.0;
    for (size_t i = self->runs_seen; process->count > 0 && i < runs->count; i++) {
        double g = limen_point_g(&runs->points, i)[self->mode] / self->unit;
        if (!isfinite(g))
            continue;
        limen_patch_fill(patch, limen_point_u(&runs->points, i), 1, process->prior.dimension);
        process->predictor.predict(&process->predictor, patch, 1, mean, std);
        double slope = limen_warp_slope(self->warp, g) / self->unit;
        double z =
            fmin(fabs(limen_warp_apply(self->warp, g) - mean[0]) /
                     sqrt(std[0] * std[0] + process->prior.nugget + rounding[i] * slope * slope),
                 LARGEST_SURPRISE);
        self->surprise += FRESHNESS * (z * z - self->surprise);
        largest = fmax(largest, z);
    }
    process->doubt = sqrt(fmax(self->surprise, 1.0));
    return largest;
}

static bool refit(limen_regression *self, const limen_runs *runs, const double *rounding,
                  const limen_observations *seen, bool startled, limen_error *error)
{
    limen_process *process = &self->process;
    if (!limen_process_reset(process, runs->count))
        return limen_fail_memory(error);
    double unit = unit_of(runs, self->mode, self->unit, self->tuned_at > 0);
    self->restarted_at = unit == self->unit ? self->restarted_at : 0;
    self->unit = unit;
    for (size_t i = 0; i < runs->count; i++) {
        double g = limen_point_g(&runs->points, i)[self->mode] / unit;
        if (!isfinite(g))
            continue;
        seen->g[process->count] = g;
        seen->noise[process->count] = rounding[i] / unit / unit;
        limen_process_add(process, limen_point_u(&runs->points, i), 0.0, 0.0);
    }
    double count = (double)process->count;
    bool afresh = count >= RESTART * (double)self->restarted_at;
    if (process->count > 1 && (startled || afresh || count >= RETUNE * (double)self->tuned_at)) {
        if (!limen_tune(process, &self->warp, seen, afresh && self->tuned_at > 0, error))
            return false;
        self->tuned_at = process->count;
        self->restarted_at = afresh ? process->count : self->restarted_at;
    }
    limen_warp_observations(self->warp, seen, process);
    bool ok = limen_process_condition(process, error);
    process->predictor.scatter = sqrt(process->prior.nugget);
    return ok;
}

bool limen_regression_update(limen_regression *regression, const limen_runs *runs,
                             limen_error *error)
{
    limen_arena arena = {0};
    double *rounding = LIMEN_NEW(&arena, double, runs->count);
    double *patch = LIMEN_NEW(&arena, double, LIMEN_PATCH * regression->process.prior.dimension);
    limen_observations seen = {LIMEN_NEW(&arena, double, runs->count),
                               LIMEN_NEW(&arena, double, runs->count)};
    bool ok = (!arena.exhausted || limen_fail_memory(error)) &&
              limen_runs_rounding(runs, regression->mode, rounding, error) &&
              refit(regression, runs, rounding, &seen,
                    face_new_runs(regression, runs, rounding, patch) > STARTLING, error);
    regression->runs_seen = runs->count;
    limen_arena_free(&arena);
    return ok;
}

/* Each run's error when it is left out follows from the inverse covariance (Dubrule 1983). */
bool limen_regression_describe(const limen_regression *regression, limen_surrogate_fit *fit,
                               limen_arena *arena, limen_error *error)
{
    const limen_process *process = &regression->process;
    size_t n = process->prior.dimension;
    double *inverse = calloc(process->stride * process->stride, sizeof *inverse);
    fit->lengths = LIMEN_NEW(arena, double, n);
    if (!inverse || !fit->lengths) {
        free(inverse);
        return limen_fail_memory(error);
    }
    memcpy(fit->lengths, process->prior.lengths, n * sizeof(double));
    limen_process_invert(process, inverse);
    double count = (double)process->count, mean = 0.0, spread = 0.0, misses = 0.0, rounding = 0.0;
    for (size_t i = 0; i < process->count; i++)
        mean += process->values[i] / count;
    for (size_t i = 0; i < process->count; i++) {
        double miss = process->weights[i] / inverse[i * process->stride + i];
        misses += miss * miss;
        spread += (process->values[i] - mean) * (process->values[i] - mean);
        rounding += process->noise[i] / count;
    }
    fit->runs = process->count;
    fit->q2 = 1.0 - misses / spread;
    fit->noise = regression->unit * sqrt(process->prior.nugget + rounding);
    free(inverse);
    return true;
}
