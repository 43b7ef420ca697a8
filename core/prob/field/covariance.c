/* Along one axis, the covariance of two cells' averages has a closed form. The radial Markov
 * function has none, but is a mixture of Gaussian ones, which factor by axis:
 * exp(-2 r) = integral of exp(-t/2 - exp(-t)) exp(-exp(t) r^2) dt / sqrt(pi). The trapezoidal rule
 * on that converges geometrically, and keeps the sum positive definite. */
#include "prob/field/covariance.h"

#include <math.h>
#include <string.h>

const char *const limen_decay_names[] = {"markov", "markov_separable", "gaussian", NULL};

static const double FIRST_NODE = -3.6, NODE_STEP = 0.4, NEGLIGIBLE = 1e-18;

enum {
    NODES = 132,
    SERIES_TERMS = 9
};

static bool is_mixture(const limen_grid *grid)
{
    return grid->decay == LIMEN_DECAY_MARKOV && grid->axes > 1;
}

size_t limen_covariance_terms(const limen_grid *grid)
{
    return is_mixture(grid) ? NODES : 1;
}

double limen_covariance_weight(const limen_grid *grid, size_t term)
{
    double t = FIRST_NODE + NODE_STEP * (double)term;
    return is_mixture(grid) ? NODE_STEP * exp(-0.5 * t - exp(-t)) / sqrt(M_PI) : 1.0;
}

/* Of exp(-|x|), over cells of this width. */
static double markov_factor(double width, double lag)
{
    double mean = -expm1(-width) / width;
    if (lag > 0.0)
        return exp(-(lag - 1.0) * width) * mean * mean;
    return width < 1e-3 ? 1.0 - width / 3.0 * (1.0 - width / 4.0 * (1.0 - width / 5.0))
                        : 2.0 * (1.0 - mean) / width;
}

/* The integral of erfc, which is exp(-x^2) integrated twice from infinity. */
static double twice_integrated(double x)
{
    return 0.5 * (exp(-x * x) - sqrt(M_PI) * x * erfc(x));
}

/* Taylor's series of the second difference, in Hermite polynomials. */
static double narrow_gaussian_factor(double width, double x)
{
    double even = 1.0, odd = 2.0 * x, power = 1.0, sum = 0.0;
    for (int term = 0; term < SERIES_TERMS; term++) {
        double degree = 2.0 * term;
        sum += power * even;
        even = 2.0 * (x * odd - (degree + 1.0) * even);
        odd = 2.0 * (x * even - (degree + 2.0) * odd);
        power *= width * width / ((degree + 3.0) * (degree + 4.0));
    }
    return exp(-x * x) * sum;
}

/* Of exp(-x^2). The closed form is a second difference, which narrow cells would round away. */
static double gaussian_factor(double width, double lag)
{
    if (width < 0.25)
        return narrow_gaussian_factor(width, lag * width);
    if (lag == 0.0)
        return (sqrt(M_PI) * width * erf(width) + expm1(-width * width)) / (width * width);
    return (twice_integrated((lag - 1.0) * width) - 2.0 * twice_integrated(lag * width) +
            twice_integrated((lag + 1.0) * width)) /
           (width * width);
}

size_t limen_covariance_factors(const limen_grid *grid, size_t term, size_t axis, size_t count,
                                double *factors)
{
    memset(factors, 0, count * sizeof *factors);
    if (axis >= grid->axes) {
        factors[0] = 1.0;
        return 1;
    }
    bool gaussian = grid->decay == LIMEN_DECAY_GAUSSIAN || is_mixture(grid);
    double rate = is_mixture(grid) ? exp(0.5 * (FIRST_NODE + NODE_STEP * (double)term))
                  : gaussian       ? sqrt(M_PI)
                                   : 2.0;
    double width = rate * limen_grid_step(grid, axis) / grid->theta[axis];
    for (size_t lag = 0; lag < count; lag++) {
        factors[lag] = (gaussian ? gaussian_factor : markov_factor)(width, (double)lag);
        if (factors[lag] < NEGLIGIBLE * factors[0])
            return lag + 1;
    }
    return count;
}

double *limen_covariance_table(const limen_grid *grid, const size_t lags[LIMEN_AXES],
                               limen_arena *arena)
{
    double *table = LIMEN_NEW(arena, double, limen_box_count(lags)), *factors[LIMEN_AXES];
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        factors[axis] = LIMEN_NEW(arena, double, lags[axis]);
    if (arena->exhausted)
        return NULL;
    for (size_t term = 0; term < limen_covariance_terms(grid); term++) {
        size_t reach[LIMEN_AXES];
        double weight = limen_covariance_weight(grid, term);
        for (size_t axis = 0; axis < LIMEN_AXES; axis++)
            reach[axis] = limen_covariance_factors(grid, term, axis, lags[axis], factors[axis]);
        for (size_t line = 0; line < reach[1] * reach[2]; line++) {
            size_t j = line % reach[1], k = line / reach[1];
            double *row = table + (k * lags[1] + j) * lags[0],
                   across = weight * factors[1][j] * factors[2][k];
            for (size_t i = 0; i < reach[0]; i++)
                row[i] += across * factors[0][i];
        }
    }
    return table;
}

double limen_cell_variance(const limen_grid *grid)
{
    double variance = 0.0;
    for (size_t term = 0; term < limen_covariance_terms(grid); term++) {
        double product = limen_covariance_weight(grid, term), factor = 0.0;
        for (size_t axis = 0; axis < grid->axes; axis++) {
            limen_covariance_factors(grid, term, axis, 1, &factor);
            product *= factor;
        }
        variance += product;
    }
    return variance;
}
