#include "method/sampling/statistics.h"

#include "base/number.h"
#include "prob/special.h"

#include <string.h>

const double limen_quantile_levels[LIMEN_QUANTILES] = {0.001, 0.01, 0.05, 0.25, 0.5,
                                                       0.75,  0.95, 0.99, 0.999};

/* Two-sided, so 0.025 in each tail. */
static const double SIGNIFICANCE = 0.05;

enum {
    FEWEST = 4,
    RADIX_BITS = 11,
    BUCKETS = 1 << RADIX_BITS,
    KEY_BITS = 64
};

struct limen_ranking {
    size_t variables, samples;
    uint32_t *orders; /* each variable's samples, from the least */
    uint32_t *order, *spare;
    float *ranks; /* exact, as there are far fewer than 2^23 */
};

/* An integer that sorts as the double does. */
static uint64_t key_of(double value)
{
    uint64_t bits = 0;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* The indices of the finite values, in ascending order, by a radix sort. Returns how many. */
static size_t sort_finite(const double *values, size_t samples, uint32_t *order, uint32_t *spare)
{
    enum {
        PASSES = (KEY_BITS + RADIX_BITS - 1) / RADIX_BITS
    };
    _Static_assert(PASSES % 2 == 0, "the result ends where it began");
    uint32_t starts[PASSES][BUCKETS] = {{0}}, count = 0;
    for (uint32_t i = 0; i < samples; i++) {
        if (!isfinite(values[i]))
            continue;
        order[count++] = i;
        for (size_t pass = 0; pass < PASSES; pass++)
            starts[pass][key_of(values[i]) >> (pass * RADIX_BITS) & (BUCKETS - 1)]++;
    }
    for (size_t pass = 0; pass < PASSES; pass++) {
        const uint32_t *from = pass % 2 ? spare : order;
        uint32_t *to = pass % 2 ? order : spare, total = 0;
        for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
            total += starts[pass][bucket];
            starts[pass][bucket] = total - starts[pass][bucket];
        }
        for (size_t i = 0; i < count; i++)
            to[starts[pass][key_of(values[from[i]]) >> (pass * RADIX_BITS) & (BUCKETS - 1)]++] =
                from[i];
    }
    return count;
}

limen_ranking *limen_ranking_create(const double *columns, size_t stride, size_t variables,
                                    size_t samples, limen_arena *arena)
{
    limen_ranking *ranking = LIMEN_NEW(arena, limen_ranking, 1);
    if (!ranking)
        return NULL;
    *ranking = (limen_ranking){variables,
                               samples,
                               LIMEN_NEW(arena, uint32_t, variables * samples),
                               LIMEN_NEW(arena, uint32_t, samples),
                               LIMEN_NEW(arena, uint32_t, samples),
                               LIMEN_NEW(arena, float, samples)};
    for (size_t j = 0; !arena->exhausted && j < variables; j++)
        sort_finite(columns + j * stride, samples, ranking->orders + j * samples, ranking->spare);
    return arena->exhausted ? NULL : ranking;
}

static void find_moments(const double *values, const uint32_t *order, size_t count,
                         limen_statistics *statistics)
{
    double median = values[order[count / 2]], range = statistics->most - statistics->least,
           unit = range > 0.0 ? range : 1.0;
    double n = (double)count, mean = 0.0, second = 0.0, third = 0.0, fourth = 0.0;
    for (size_t i = 0; i < count; i++)
        mean += (values[order[i]] - median) / unit / n;
    for (size_t i = 0; i < count; i++) {
        double deviation = (values[order[i]] - median) / unit - mean,
               square = deviation * deviation;
        second += square / n;
        third += square * deviation / n;
        fourth += square * square / n;
    }
    statistics->mean = median + unit * mean;
    statistics->std = unit * sqrt(second * n / (n - 1.0));
    statistics->skewness = third / (second * sqrt(second));
    statistics->kurtosis = fourth / (second * second);
}

/* Between the two nearest values. One that would rest on the extreme sample alone is left out. */
static double quantile_of(const double *values, const uint32_t *order, size_t count, double level)
{
    double place = level * (double)(count - 1);
    size_t below = (size_t)place;
    if (fmin(level, 1.0 - level) * (double)count < 1.0 - 1e-9)
        return NAN;
    return values[order[below]] +
           (place - (double)below) * (values[order[below + 1]] - values[order[below]]);
}

static void find_histogram(const double *values, const uint32_t *order, size_t count,
                           limen_histogram *histogram)
{
    double low = values[order[count / 100]], high = values[order[count - 1 - count / 100]];
    double reach = high > low ? 0.5 * (high - low) : INFINITY;
    low = fmax(values[order[0]], low - reach);
    high = fmin(values[order[count - 1]], high + reach);
    *histogram = (limen_histogram){0};
    if (!(high - low > 1e-9 * fabs(high) + 1e-290) || isinf(high - low))
        return;
    double width = limen_number_step((high - low) / fmin(sqrt((double)count), LIMEN_MOST_BARS - 2));
    double first = ceil(low / width) - 1.0;
    *histogram = (limen_histogram){first * width, width, (size_t)(ceil(high / width) - first), {0}};
    for (size_t i = 0; i < count; i++) {
        /* A bar includes its upper edge, as failure includes g = 0. */
        double bar = ceil(values[order[i]] / width) - 1.0 - first;
        if (bar >= 0.0 && bar < (double)histogram->bars)
            histogram->counts[(size_t)bar]++;
    }
}

/* About their mean, with ties sharing theirs, and NaN for values left out. Returns the sum of
 * squares. */
static double centre_ranks(limen_ranking *ranking, const double *values, size_t count)
{
    double squares = 0.0;
    for (size_t i = 0; i < ranking->samples; i++)
        ranking->ranks[i] = NAN;
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count &&
               values[ranking->order[last + 1]] == values[ranking->order[first]])
            last++;
        double rank = 0.5 * ((double)(first + last) - (double)(count - 1));
        for (size_t i = first; i <= last; i++)
            ranking->ranks[ranking->order[i]] = (float)rank;
        squares += rank * rank * (double)(last - first + 1);
    }
    return squares;
}

/* Spearman (1904), tested by Student's t on n - 2 degrees of freedom. */
static limen_rank_correlation correlate(const limen_ranking *ranking, size_t variable, size_t count,
                                        double squares)
{
    const uint32_t *order = ranking->orders + variable * ranking->samples;
    double n = (double)count, rank = -0.5 * (n - 1.0), products = 0.0;
    for (size_t i = 0; i < ranking->samples; i++) {
        if (isnan(ranking->ranks[order[i]]))
            continue;
        products += rank * ranking->ranks[order[i]];
        rank += 1.0;
    }
    if (squares == 0.0)
        return (limen_rank_correlation){0.0, 1.0, 0.0};
    double rho = fmin(fmax(products / sqrt(squares * n * (n * n - 1.0) / 12.0), -1.0), 1.0);
    double p_value =
        exp(limen_beta_tails(0.5 * n - 1.0, 0.5, (limen_fraction){1.0 - rho * rho, rho * rho})
                .log_below);
    return (limen_rank_correlation){rho, p_value, p_value < SIGNIFICANCE ? rho * rho : 0.0};
}

bool limen_describe(limen_ranking *ranking, const double *values, limen_statistics *statistics,
                    limen_arena *arena)
{
    size_t count = statistics->samples =
        sort_finite(values, ranking->samples, ranking->order, ranking->spare);
    if (count < FEWEST || (statistics->spearman = LIMEN_NEW(arena, limen_rank_correlation,
                                                            ranking->variables)) == NULL)
        return false;
    statistics->least = values[ranking->order[0]];
    statistics->most = values[ranking->order[count - 1]];
    find_moments(values, ranking->order, count, statistics);
    for (size_t q = 0; q < LIMEN_QUANTILES; q++)
        statistics->quantiles[q] =
            quantile_of(values, ranking->order, count, limen_quantile_levels[q]);
    find_histogram(values, ranking->order, count, &statistics->histogram);
    double squares = centre_ranks(ranking, values, count), total = 0.0;
    for (size_t j = 0; j < ranking->variables; j++) {
        statistics->spearman[j] = correlate(ranking, j, count, squares);
        total += statistics->spearman[j].share;
    }
    for (size_t j = 0; total > 0.0 && j < ranking->variables; j++)
        statistics->spearman[j].share /= total;
    return true;
}
