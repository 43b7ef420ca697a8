/* Circulant embedding. The grid is a corner of a periodic one, at least twice as long, whose
 * covariance the Fourier transform makes diagonal. Hartley's real form of that transform takes one
 * normal for each periodic cell. It is exact if no eigenvalue is negative; those that are become
 * zero, which puts no covariance off by more than their sum, and the period grows to lessen that.
 */
#include "prob/field/generator.h"

#include <kiss_fft.h>
#include <math.h>
#include <string.h>

/* Errors in the covariance, over the variance: the first is as good as none. */
static const double SMALL_ERROR = 1e-4, INTOLERABLE_ERROR = 1e-2;

enum {
    LINES_AT_ONCE = 8,
    MOST_GROWTH = 16,
    MOST_PERIODIC_CELLS = 40000000
};

typedef struct {
    size_t periods[LIMEN_AXES];
    kiss_fft_cfg plans[LIMEN_AXES]; /* one-dimensional ones may be shared by threads */
    float *amplitudes;
    double error;
} embedding;

static size_t scratch_size(const size_t periods[LIMEN_AXES])
{
    _Static_assert(sizeof(kiss_fft_cpx) == sizeof(double), "the scratch is counted in doubles");
    return limen_box_count(periods) + periods[0] + (LINES_AT_ONCE + 1) * (periods[1] + periods[2]);
}

/* Neighbouring lines that run across x are copied out together, so that memory is read in order. */
static void transform_across(kiss_fft_cfg plan, size_t period, size_t wanted, size_t stride,
                             size_t lines, kiss_fft_cpx *start, kiss_fft_cpx *room)
{
    kiss_fft_cpx *copies = room + period;
    for (size_t i = 0; i < period; i++)
        for (size_t line = 0; line < lines; line++)
            copies[line * period + i] = start[i * stride + line];
    /* Each result takes the place of the line before. */
    for (size_t line = 0; line < lines; line++)
        kiss_fft(plan, copies + line * period, room + line * period);
    for (size_t i = 0; i < wanted; i++)
        for (size_t line = 0; line < lines; line++)
            start[i * stride + line] = room[line * period + i];
}

/* In place, with the scratch's room after the values. Only the corner `wanted` comes out right. */
static void transform(const embedding *self, const size_t wanted[LIMEN_AXES], kiss_fft_cpx *values)
{
    const size_t *periods = self->periods, strides[] = {1, periods[0], periods[0] * periods[1]};
    kiss_fft_cpx *room = values + limen_box_count(periods);
    for (kiss_fft_cpx *line = values; periods[0] > 1 && line < room; line += periods[0]) {
        kiss_fft(self->plans[0], line, room);
        memcpy(line, room, wanted[0] * sizeof *line);
    }
    for (size_t axis = 1; axis < LIMEN_AXES; axis++) {
        size_t sheets = periods[axis] == 1 ? 0 : axis == 1 ? periods[2] : wanted[1];
        for (size_t sheet = 0; sheet < sheets; sheet++)
            for (size_t x = 0; x < wanted[0]; x += LINES_AT_ONCE)
                transform_across(self->plans[axis], periods[axis], wanted[axis], strides[axis],
                                 wanted[0] - x < LINES_AT_ONCE ? wanted[0] - x : LINES_AT_ONCE,
                                 values + sheet * strides[LIMEN_AXES - axis] + x, room);
    }
}

static bool make_plans(embedding *self, limen_arena *arena)
{
    for (size_t axis = 0; axis < LIMEN_AXES; axis++) {
        size_t bytes = 0;
        kiss_fft_alloc((int)self->periods[axis], 0, NULL, &bytes);
        char *memory = LIMEN_NEW(arena, char, bytes);
        if (!memory)
            return false;
        self->plans[axis] = kiss_fft_alloc((int)self->periods[axis], 0, memory, &bytes);
    }
    return true;
}

static size_t folded(size_t lag, size_t period)
{
    return lag <= period / 2 ? lag : period - lag;
}

/* Finds the eigenvalues, and the axis on which the covariance is highest where it folds back. */
static kiss_fft_cpx *find_spectrum(const limen_grid *grid, embedding *self, size_t *tightest,
                                   limen_arena *arena)
{
    const size_t *periods = self->periods;
    size_t lags[] = {periods[0] / 2 + 1, periods[1] / 2 + 1, periods[2] / 2 + 1};
    const double *table = limen_covariance_table(grid, lags, arena);
    kiss_fft_cpx *values = LIMEN_NEW(arena, kiss_fft_cpx, scratch_size(periods));
    if (!table || !values || !make_plans(self, arena))
        return NULL;
    for (size_t line = 0; line < periods[1] * periods[2]; line++) {
        size_t j = folded(line % periods[1], periods[1]), k = folded(line / periods[1], periods[2]);
        for (size_t i = 0; i < periods[0]; i++)
            values[line * periods[0] + i].r =
                (float)(table[(k * lags[1] + j) * lags[0] + folded(i, periods[0])] / table[0]);
    }
    transform(self, periods, values);
    double highest = -1.0, lost = 0.0;
    for (size_t axis = 0, stride = 1; axis < LIMEN_AXES; stride *= lags[axis++]) {
        if (periods[axis] > 1 && table[(lags[axis] - 1) * stride] > highest) {
            highest = table[(lags[axis] - 1) * stride];
            *tightest = axis;
        }
    }
    for (size_t i = 0; i < limen_box_count(periods); i++)
        lost -= fmin(values[i].r, 0.0);
    self->error = lost / (double)limen_box_count(periods);
    return values;
}

static size_t period_for(size_t half)
{
    return half == 0 ? 1 : 2 * (size_t)kiss_fft_next_fast_size((int)half);
}

static bool adopt(const limen_grid *grid, embedding *self, const kiss_fft_cpx *spectrum,
                  limen_arena *arena)
{
    size_t count = limen_box_count(self->periods);
    double share = limen_cell_variance(grid) / (double)count;
    self->amplitudes = LIMEN_NEW(arena, float, count);
    for (size_t i = 0; self->amplitudes && i < count; i++)
        self->amplitudes[i] = (float)sqrt(share * fmax(spectrum[i].r, 0.0));
    return self->amplitudes && make_plans(self, arena);
}

/* A longer period is not always a better one, so the search ends on the best that it saw. */
static bool embed(const limen_grid *grid, embedding *self, limen_arena *arena)
{
    size_t most = MOST_GROWTH * limen_box_count(self->periods);
    embedding best = {.error = INFINITY};
    for (bool last = false;;) {
        limen_arena scratch = {0};
        size_t tightest = 0;
        const kiss_fft_cpx *spectrum = find_spectrum(grid, self, &tightest, &scratch);
        bool done = !spectrum || last || self->error <= SMALL_ERROR;
        bool ok = spectrum && (!done || adopt(grid, self, spectrum, arena));
        limen_arena_free(&scratch);
        if (done)
            return ok;
        if (!(self->error > 0.9 * best.error))
            best = *self;
        self->periods[tightest] = period_for(self->periods[tightest] * 3 / 4 + 1);
        size_t count = limen_box_count(self->periods);
        last = count > most || count > MOST_PERIODIC_CELLS;
        if (last)
            *self = best;
    }
}

static bool build(limen_field_map *map, limen_isa isa, limen_arena *arena, limen_error *error)
{
    (void)isa;
    embedding *self = LIMEN_NEW(arena, embedding, 1);
    for (size_t axis = 0; self && axis < LIMEN_AXES; axis++)
        self->periods[axis] = period_for(map->grid.cells[axis] - 1);
    if (!self || !embed(&map->grid, self, arena))
        return limen_fail_memory(error);
    map->state = self;
    map->normals = limen_box_count(self->periods);
    map->scratch = scratch_size(self->periods);
    map->covariance_error = self->error;
    return self->error <= INTOLERABLE_ERROR ||
           limen_fail(error, LIMEN_INVALID,
                      "theta is too long beside this grid for fft, whose covariances would be off "
                      "by up to %.2g%%; use kl, which needs few terms for such a field",
                      100.0 * self->error);
}

/* Where a line of the grid's cells starts among the periodic ones. */
static size_t start_of(const limen_field_map *map, size_t line)
{
    const size_t *periods = ((const embedding *)map->state)->periods, ny = map->grid.cells[1];
    return (line / ny * periods[1] + line % ny) * periods[0];
}

static void apply(const limen_field_map *map, const double *normals, double *scratch, double *cells)
{
    const embedding *self = map->state;
    const size_t *counts = map->grid.cells;
    kiss_fft_cpx *values = (void *)scratch;
    for (size_t i = 0; i < map->normals; i++)
        values[i] = (kiss_fft_cpx){self->amplitudes[i] * (float)normals[i], 0.0F};
    transform(self, counts, values);
    for (size_t line = 0; line < counts[1] * counts[2]; line++) {
        const kiss_fft_cpx *start = values + start_of(map, line);
        for (size_t i = 0; i < counts[0]; i++)
            *cells++ = (double)start[i].r + start[i].i;
    }
}

static void pull_back(const limen_field_map *map, const double *by_cell, double *scratch,
                      double *by_normal)
{
    const embedding *self = map->state;
    const size_t *counts = map->grid.cells;
    kiss_fft_cpx *values = memset(scratch, 0, map->normals * sizeof *values);
    /* A gradient may be in any unit, and so out of a float's range. */
    double unit = 0.0;
    for (size_t i = 0; i < limen_box_count(counts); i++)
        unit = fmax(unit, fabs(by_cell[i]));
    unit = unit > 0.0 ? unit : 1.0;
    for (size_t line = 0; line < counts[1] * counts[2]; line++)
        for (size_t i = 0; i < counts[0]; i++)
            values[start_of(map, line) + i].r = (float)(*by_cell++ / unit);
    transform(self, self->periods, values);
    for (size_t i = 0; i < map->normals; i++)
        by_normal[i] = unit * self->amplitudes[i] * ((double)values[i].r + values[i].i);
}

const limen_field_generator limen_generator_fft = {.name = "fft",
                                                   .single_precision = true,
                                                   .build = build,
                                                   .apply = apply,
                                                   .pull_back = pull_back};
