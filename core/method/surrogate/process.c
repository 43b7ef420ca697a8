#include "method/surrogate/process.h"

#include "base/vector.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Of each prior variance: what rounding leaves of a difference of such numbers. */
static const double JITTER = 1e-13;

/* Noise averages out of pf, but a nugget may also hide a misfit, which does not. This share of its
 * std is counted as error. */
static const double MISFIT_SHARE = 0.2;

enum {
    MOST_RAISES = 12
};

static void take_point(const limen_process *process, const double *first, size_t stride,
                       double *point)
{
    for (size_t d = 0; d < process->prior.dimension; d++)
        point[d] = first[d * stride];
}

/* Fills the process's own patch, and its scratch. */
static void covary_with_points(const limen_process *process, const double *patch, size_t count)
{
    double point[LIMEN_SURROGATE_VARIABLES], bends[LIMEN_SURROGATE_VARIABLES];
    for (size_t i = 0; i < count; i++) {
        take_point(process, patch + i, LIMEN_PATCH, point);
        limen_chart_place(process->chart, point, bends);
        for (size_t d = 0; d < process->prior.dimension; d++)
            process->patch[d * LIMEN_PATCH + i] =
                point[d] + process->prior.bend_shares[d] * bends[d];
    }
    for (size_t j = 0; j < process->count; j++) {
        take_point(process, process->columns + j, process->stride, point);
        process->kernels->covariances(&process->prior, point, process->patch, LIMEN_PATCH, count,
                                      process->scratch + j * LIMEN_PATCH, NULL);
    }
}

static void whiten(const limen_process *process, size_t count)
{
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, (int)count,
                (int)process->count, 1.0, process->factor, (int)process->stride, process->scratch,
                LIMEN_PATCH);
}

static double prior_variance(const limen_prior *prior, const double *patch, size_t index)
{
    double square = 0.0;
    for (size_t d = 0; d < prior->dimension; d++)
        square += patch[d * LIMEN_PATCH + index] * patch[d * LIMEN_PATCH + index];
    return prior->plane * (1.0 + LIMEN_PLANE_SLOPE * square) + prior->smooth + prior->rough;
}

static void predict(const limen_predictor *predictor, const double *patch, size_t count,
                    double *mean, double *std)
{
    const limen_process *process = (const limen_process *)predictor;
    covary_with_points(process, patch, count);
    memset(mean, 0, count * sizeof *mean);
    cblas_dgemv(CblasColMajor, CblasNoTrans, (int)count, (int)process->count, 1.0, process->scratch,
                LIMEN_PATCH, process->weights, 1, 1.0, mean, 1);
    if (!std)
        return;
    whiten(process, count);
    for (size_t i = 0; i < limen_padded(count); i++)
        std[i] = prior_variance(&process->prior, process->patch, i);
    for (size_t j = 0; j < process->count; j++)
        process->kernels->subtract_squares(std, process->scratch + j * LIMEN_PATCH, count);
    for (size_t i = 0; i < count; i++)
        std[i] = process->doubt *
                 sqrt(fmax(std[i], 0.0) + MISFIT_SHARE * MISFIT_SHARE * process->prior.nugget);
}

void limen_process_init(limen_process *process, const limen_chain *chain, const limen_chart *chart)
{
    *process = (limen_process){.predictor.predict = predict,
                               .kernels = LIMEN_PICK_KERNELS(limen_surrogate_kernels, chain->isa),
                               .chart = chart,
                               .prior.dimension = chain->joint.dimension,
                               .doubt = 1.0};
}

void limen_process_free(limen_process *process)
{
    limen_arena_free(&process->arena);
}

bool limen_process_reset(limen_process *process, size_t room)
{
    limen_arena *arena = &process->arena;
    process->count = 0;
    if (room + LIMEN_LANES <= process->stride)
        return !arena->exhausted;
    limen_arena_free(arena);
    /* A column of the lower triangle starts anywhere, and its last vector runs over. */
    size_t stride = process->stride = limen_padded(room + room / 4) + LIMEN_LANES;
    process->columns = LIMEN_NEW(arena, double, stride * process->prior.dimension);
    process->scores = LIMEN_NEW(arena, double, stride * process->prior.dimension);
    process->bends = LIMEN_NEW(arena, double, stride * process->prior.dimension);
    process->patch = LIMEN_NEW(arena, double, LIMEN_PATCH * process->prior.dimension);
    process->values = LIMEN_NEW(arena, double, stride);
    process->noise = LIMEN_NEW(arena, double, stride);
    process->factor = LIMEN_NEW(arena, double, stride *stride);
    process->weights = LIMEN_NEW(arena, double, stride);
    process->scratch = LIMEN_NEW(arena, double, stride *LIMEN_PATCH);
    return !arena->exhausted;
}

void limen_process_add(limen_process *process, const double *u, double value, double noise)
{
    double z[LIMEN_SURROGATE_VARIABLES], bends[LIMEN_SURROGATE_VARIABLES];
    take_point(process, u, 1, z);
    limen_chart_place(process->chart, z, bends);
    for (size_t d = 0; d < process->prior.dimension; d++) {
        process->scores[d * process->stride + process->count] = z[d];
        process->bends[d * process->stride + process->count] = bends[d];
    }
    process->values[process->count] = value;
    process->noise[process->count++] = noise;
}

bool limen_process_factor(limen_process *process, const limen_covariance_parts *parts)
{
    size_t count = process->count, stride = process->stride;
    double point[LIMEN_SURROGATE_VARIABLES];
    for (size_t d = 0; d < process->prior.dimension; d++)
        limen_add_scaled(process->columns + d * stride, process->scores + d * stride,
                         process->prior.bend_shares[d], process->bends + d * stride, count);
    for (size_t j = 0; j < count; j++) {
        size_t corner = j * stride + j;
        limen_covariance_parts own = {0};
        if (parts)
            own = (limen_covariance_parts){parts->plane + corner, parts->smooth + corner,
                                           parts->rough + corner, parts->decay + corner};
        take_point(process, process->columns + j, stride, point);
        process->kernels->covariances(&process->prior, point, process->columns + j, stride,
                                      count - j, process->factor + corner, parts ? &own : NULL);
        process->factor[corner] +=
            JITTER * process->factor[corner] + process->prior.nugget + process->noise[j];
    }
    memcpy(process->weights, process->values, count * sizeof(double));
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)count, process->factor,
                               (lapack_int)stride) == 0 &&
           LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', (lapack_int)count, 1, process->factor,
                               (lapack_int)stride, process->weights, (lapack_int)stride) == 0;
}

bool limen_process_condition(limen_process *process, limen_error *error)
{
    for (int raise = 0; raise < MOST_RAISES; raise++) {
        if (limen_process_factor(process, NULL))
            return true;
        process->prior.nugget *= 10.0;
    }
    return limen_fail(error, LIMEN_NOT_CONVERGED,
                      "no Gaussian process fits the runs; try --method subset");
}

void limen_process_invert(const limen_process *process, double *inverse)
{
    memcpy(inverse, process->factor, process->count * process->stride * sizeof(double));
    LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', (lapack_int)process->count, inverse,
                        (lapack_int)process->stride);
}

void limen_process_covary(const limen_process *process, const double *patch, size_t count,
                          double *covariance)
{
    double point[LIMEN_SURROGATE_VARIABLES];
    covary_with_points(process, patch, count);
    for (size_t i = 0; i < count; i++) {
        take_point(process, process->patch + i, LIMEN_PATCH, point);
        process->kernels->covariances(&process->prior, point, process->patch, LIMEN_PATCH, count,
                                      covariance + i * LIMEN_PATCH, NULL);
    }
    whiten(process, count);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)count, (int)process->count, -1.0,
                process->scratch, LIMEN_PATCH, 1.0, covariance, LIMEN_PATCH);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            covariance[i * LIMEN_PATCH + j] = covariance[j * LIMEN_PATCH + i];
}
