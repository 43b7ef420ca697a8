#include "method/surrogate/kernels.h"

#include "base/simd.h"

/* Anything less than exp(-this) is nothing, and would bring slow subnormal numbers. */
static const double REMOTE = 100.0;

static inline reals fade(reals x)
{
    return SLEEF1(exp, -choose((words)(x < REMOTE), x, broadcast(REMOTE)));
}

static void covariances(const limen_prior *prior, const double *point, const double *columns,
                        size_t stride, size_t count, double *out,
                        const limen_covariance_parts *parts)
{
    double rates[LIMEN_SURROGATE_VARIABLES];
    for (size_t d = 0; d < prior->dimension; d++)
        rates[d] = 1.0 / prior->lengths[d];
    for (size_t i = 0; i < count; i += WIDTH) {
        reals square = broadcast(0.0), product = broadcast(0.0);
        for (size_t d = 0; d < prior->dimension; d++) {
            reals other = load(columns + d * stride + i), step = (other - point[d]) * rates[d];
            square += step * step;
            product += other * point[d];
        }
        reals distance = square_root(3.0 * square), tail = prior->rough * fade(distance);
        reals plane = prior->plane * (1.0 + LIMEN_PLANE_SLOPE * product);
        reals smooth = prior->smooth * fade(0.5 * square), rough = (1.0 + distance) * tail;
        store(out + i, plane + smooth + rough);
        if (!parts)
            continue;
        store(parts->plane + i, plane);
        store(parts->smooth + i, smooth);
        store(parts->rough + i, rough);
        store(parts->decay + i, smooth + 3.0 * tail);
    }
}

static void subtract_squares(double *totals, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i += WIDTH)
        store(totals + i, load(totals + i) - load(values + i) * load(values + i));
}

const limen_surrogate_kernels KERNEL_TABLE(limen_surrogate_kernels) = {covariances,
                                                                       subtract_squares};
