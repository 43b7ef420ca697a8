/* Along one axis, with factors T(k) by lag and w = pi a / n, the double sum over cells comes down
 * to S(a) = sum of T(k) sin(w k), and on the diagonal to the sum of (n - k) T(k) cos(w k). */
#include "prob/field/cosines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t cells, waves;
    double *cosine;           /* of pi m / (2 cells), over a whole turn */
    double *sines, *diagonal; /* by wave, then by term */
} axis_sums;

struct limen_cosines {
    size_t terms;
    double *weights;
    axis_sums axes[LIMEN_AXES];
    double *spare; /* a value for each cell */
};

/* For m within a turn. */
static double sine_of(const axis_sums *axis, size_t m)
{
    return axis->cosine[m < axis->cells ? m + 3 * axis->cells : m - axis->cells];
}

static double norm_of(const axis_sums *axis, size_t wave)
{
    return sqrt((wave == 0 ? 1.0 : 2.0) / (double)axis->cells);
}

static void sum_term(axis_sums *axis, const double *factors, size_t reach, size_t term,
                     size_t terms)
{
    size_t n = axis->cells, turn = 4 * n;
    for (size_t wave = 0; wave < axis->waves; wave++) {
        double sines = 0.0, cosines = 0.0;
        for (size_t k = 1, m = 2 * wave; k < reach; k++) {
            sines += factors[k] * sine_of(axis, m);
            cosines += factors[k] * (double)(n - k) * axis->cosine[m];
            m += 2 * wave;
            m -= m >= turn ? turn : 0;
        }
        double edge = wave == 0 ? 0.0 : sines / sine_of(axis, 2 * wave);
        axis->sines[wave * terms + term] = sines;
        axis->diagonal[wave * terms + term] = factors[0] + 2.0 * (cosines - edge) / (double)n;
    }
}

limen_cosines *limen_cosines_create(const limen_grid *grid, size_t most, limen_arena *arena)
{
    limen_cosines *self = LIMEN_NEW(arena, limen_cosines, 1);
    if (!self)
        return NULL;
    self->terms = limen_covariance_terms(grid);
    self->weights = LIMEN_NEW(arena, double, self->terms);
    self->spare = LIMEN_NEW(arena, double, limen_box_count(grid->cells));
    for (size_t a = 0; a < LIMEN_AXES; a++) {
        size_t n = grid->cells[a], waves = n < most ? n : most;
        axis_sums *axis = &self->axes[a];
        *axis = (axis_sums){n, waves, LIMEN_NEW(arena, double, 4 * n),
                            LIMEN_NEW(arena, double, waves * self->terms),
                            LIMEN_NEW(arena, double, waves * self->terms)};
        if (arena->exhausted)
            return NULL;
        for (size_t m = 0; m < 4 * n; m++)
            axis->cosine[m] = cos(M_PI_2 * (double)m / (double)n);
        for (size_t term = 0; term < self->terms; term++) {
            self->weights[term] = limen_covariance_weight(grid, term);
            sum_term(axis, self->spare, limen_covariance_factors(grid, term, a, n, self->spare),
                     term, self->terms);
        }
    }
    return self;
}

static double covariance_of(const limen_cosines *self, const limen_wave *one,
                            const limen_wave *other)
{
    const double *first[LIMEN_AXES], *second[LIMEN_AXES];
    double of_first[LIMEN_AXES], of_second[LIMEN_AXES], sum = 0.0;
    for (size_t i = 0; i < LIMEN_AXES; i++) {
        const axis_sums *axis = &self->axes[i];
        size_t a = one->numbers[i], b = other->numbers[i];
        first[i] = (a == b ? axis->diagonal : axis->sines) + a * self->terms;
        second[i] = axis->sines + b * self->terms;
        of_first[i] = 1.0;
        of_second[i] = 0.0;
        if (a == b)
            continue;
        double scale = 0.5 * norm_of(axis, a) * norm_of(axis, b);
        double by_difference = scale / sine_of(axis, a > b ? a - b : 4 * axis->cells + a - b),
               by_sum = scale / sine_of(axis, a + b);
        of_first[i] = -by_difference - by_sum;
        of_second[i] = by_difference - by_sum;
    }
    for (size_t term = 0; term < self->terms; term++) {
        double product = self->weights[term];
        for (size_t i = 0; i < LIMEN_AXES; i++)
            product *= of_first[i] * first[i][term] + of_second[i] * second[i][term];
        sum += product;
    }
    return sum;
}

static int by_falling_variance(const void *first, const void *second)
{
    const limen_wave *a = first, *b = second;
    if (a->variance != b->variance)
        return a->variance < b->variance ? 1 : -1;
    return memcmp(a->numbers, b->numbers, sizeof a->numbers);
}

limen_wave *limen_cosines_rank(const limen_cosines *self, size_t *count, limen_arena *arena)
{
    size_t nx = self->axes[0].waves, ny = self->axes[1].waves;
    *count = nx * ny * self->axes[2].waves;
    limen_wave *waves = LIMEN_NEW(arena, limen_wave, *count);
    if (!waves)
        return NULL;
    for (size_t i = 0; i < *count; i++) {
        waves[i] = (limen_wave){
            .numbers = {(uint32_t)(i % nx), (uint32_t)(i / nx % ny), (uint32_t)(i / nx / ny)}};
        waves[i].variance = covariance_of(self, &waves[i], &waves[i]);
    }
    qsort(waves, *count, sizeof *waves, by_falling_variance);
    return waves;
}

void limen_cosines_project(const limen_cosines *self, const limen_wave *waves, size_t count,
                           double *matrix)
{
    for (size_t j = 0; j < count; j++)
        for (size_t i = j; i < count; i++)
            matrix[j * count + i] += covariance_of(self, &waves[i], &waves[j]);
}

static void add_wave(const axis_sums *axis, size_t wave, double weight, size_t stride, double *line)
{
    size_t turn = 4 * axis->cells;
    weight *= norm_of(axis, wave);
    for (size_t i = 0, m = wave; i < axis->cells; i++) {
        line[i * stride] += weight * axis->cosine[m];
        m += 2 * wave;
        m -= m >= turn ? turn : 0;
    }
}

/* Turns one axis of an array from wave numbers to cells, passing over the many zeros. */
static void synthesise(const axis_sums *axis, size_t stride, size_t count, const double *from,
                       double *to)
{
    size_t n = axis->cells;
    memset(to, 0, count * sizeof *to);
    for (size_t sheet = 0; sheet < count; sheet += n * stride)
        for (size_t wave = 0; wave < axis->waves; wave++)
            for (size_t line = sheet; line < sheet + stride; line++)
                if (from[line + wave * stride] != 0.0)
                    add_wave(axis, wave, from[line + wave * stride], stride, to + line);
}

void limen_cosines_sum(const limen_cosines *self, const limen_wave *waves, const double *weights,
                       size_t count, double *cells)
{
    size_t nx = self->axes[0].cells, ny = self->axes[1].cells,
           total = nx * ny * self->axes[2].cells;
    memset(self->spare, 0, total * sizeof *cells);
    for (const limen_wave *wave = waves; wave < waves + count; wave++)
        self->spare[(wave->numbers[2] * ny + wave->numbers[1]) * nx + wave->numbers[0]] =
            *weights++;
    synthesise(&self->axes[2], nx * ny, total, self->spare, cells);
    synthesise(&self->axes[1], nx, total, cells, self->spare);
    synthesise(&self->axes[0], 1, total, self->spare, cells);
}
