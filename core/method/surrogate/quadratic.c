#include "method/surrogate/quadratic.h"

#include "base/vector.h"

#include <lapacke.h>
#include <string.h>

static const double RANK_LIMIT = 1e-9;

/* A turn closer to the centre than this was seen by the star's runs. */
static const double SEEN = 1.0;

/* The point's coordinates are `stride` apart. */
static double value_at(const limen_quadratic *self, const double *u, size_t stride,
                       bool straightened)
{
    const limen_surrogate_fit *fit = self->fit;
    size_t n = self->dimension;
    double v[LIMEN_SURROGATE_VARIABLES], sum = fit->constant;
    for (size_t i = 0; i < n; i++) {
        double curvature = fit->quadratic[i * n + i], turn = -0.5 * fit->linear[i] / curvature;
        double end = copysign(fmax(0.5 * fabs(turn), SEEN), turn);
        v[i] = u[i * stride] - fit->centre[i];
        if (straightened && fabs(turn) > SEEN && v[i] / end > 1.0) {
            sum += (fit->linear[i] + 2.0 * curvature * end) * (v[i] - end);
            v[i] = end;
        }
    }
    for (size_t i = 0; i < n; i++)
        sum += v[i] *
               (fit->linear[i] + (self->has_cross_terms ? limen_dot(fit->quadratic + i * n, v, n)
                                                        : fit->quadratic[i * n + i] * v[i]));
    return sum;
}

double limen_quadratic_at(const limen_quadratic *quadratic, const double *u, bool straightened)
{
    return value_at(quadratic, u, 1, straightened);
}

static void predict(const limen_predictor *predictor, const double *patch, size_t count,
                    double *mean, double *std)
{
    const limen_quadratic *self = (const limen_quadratic *)predictor;
    for (size_t i = 0; i < count; i++) {
        mean[i] = value_at(self, patch + i, LIMEN_PATCH, self->fit->straightened);
        if (std)
            std[i] = self->error;
    }
}

bool limen_quadratic_init(limen_quadratic *quadratic, limen_runs *runs, size_t mode,
                          limen_surrogate_fit *fit)
{
    size_t n = runs->points.chain->joint.dimension;
    limen_arena *arena = runs->task->arena;
    *quadratic =
        (limen_quadratic){.predictor.predict = predict,
                          .dimension = n,
                          .mode = mode,
                          .fit = fit,
                          .weights = LIMEN_NEW(&runs->arena, double, runs->points.capacity),
                          .error = 1.0};
    fit->centre = LIMEN_NEW(arena, double, n);
    fit->linear = LIMEN_NEW(arena, double, n);
    fit->quadratic = LIMEN_NEW(arena, double, n *n);
    return quadratic->weights && !arena->exhausted;
}

static double weight_of(const limen_quadratic *self, const limen_runs *runs, size_t index)
{
    return isfinite(limen_point_g(&runs->points, index)[self->mode]) ? self->weights[index] : 0.0;
}

/* In the order 1, each v, then the products by rows of the lower triangle. */
static void fill_row(const limen_quadratic *self, const double *u, double weight, double *row)
{
    double *v = row + 1, *product = v + self->dimension;
    row[0] = 1.0;
    limen_add_scaled(v, u, -1.0, self->fit->centre, self->dimension);
    for (size_t i = 0; i < self->dimension; i++)
        for (size_t j = self->has_cross_terms ? 0 : i; j <= i; j++)
            *product++ = v[i] * v[j];
    limen_scale(row, weight, row, (size_t)(product - row));
}

static void take_coefficients(const limen_quadratic *self, const double *solution)
{
    limen_surrogate_fit *fit = self->fit;
    size_t n = self->dimension;
    fit->constant = solution[0];
    memcpy(fit->linear, solution + 1, n * sizeof *solution);
    solution += 1 + n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = self->has_cross_terms ? 0 : i; j <= i; j++)
            fit->quadratic[i * n + j] = fit->quadratic[j * n + i] =
                (i == j ? 1.0 : 0.5) * *solution++;
}

static void measure(const limen_quadratic *self, const limen_runs *runs)
{
    double mean = 0.0, spread = 0.0, misses = 0.0;
    for (size_t i = 0; i < runs->count; i++)
        if (weight_of(self, runs, i) > 0.0)
            mean += limen_point_g(&runs->points, i)[self->mode] / (double)self->fit->runs;
    for (size_t i = 0; i < runs->count; i++) {
        if (weight_of(self, runs, i) == 0.0)
            continue;
        double g = limen_point_g(&runs->points, i)[self->mode];
        double miss =
            g - limen_quadratic_at(self, limen_point_u(&runs->points, i), self->fit->straightened);
        spread += (g - mean) * (g - mean);
        misses += miss * miss;
    }
    self->fit->r2 = 1.0 - misses / spread;
}

bool limen_quadratic_fit(limen_quadratic *quadratic, const limen_runs *runs, limen_error *error)
{
    size_t n = quadratic->dimension, rows = 0;
    size_t terms = 1 + n + (quadratic->has_cross_terms ? n * (n + 1) / 2 : n);
    limen_arena arena = {0};
    double *matrix = LIMEN_NEW(&arena, double, runs->count *terms);
    double *values = LIMEN_NEW(&arena, double, runs->count + terms);
    lapack_int *pivots = LIMEN_NEW(&arena, lapack_int, terms), rank = 0;
    for (size_t i = 0; !arena.exhausted && i < runs->count; i++) {
        double weight = weight_of(quadratic, runs, i);
        if (weight == 0.0)
            continue;
        fill_row(quadratic, limen_point_u(&runs->points, i), weight, matrix + rows * terms);
        values[rows++] = weight * limen_point_g(&runs->points, i)[quadratic->mode];
    }
    bool ok = !arena.exhausted || limen_fail_memory(error);
    if (ok && (rows <= n ||
               LAPACKE_dgelsy(LAPACK_ROW_MAJOR, (lapack_int)rows, (lapack_int)terms, 1, matrix,
                              (lapack_int)terms, values, 1, pivots, RANK_LIMIT, &rank) != 0))
        ok = limen_fail(error, LIMEN_NOT_CONVERGED,
                        "%s has a finite value at too few runs for a response surface; try "
                        "--method kriging",
                        runs->points.chain->limit_state_names[quadratic->mode]);
    if (ok) {
        take_coefficients(quadratic, values);
        quadratic->fit->runs = rows;
        measure(quadratic, runs);
    }
    limen_arena_free(&arena);
    return ok;
}
