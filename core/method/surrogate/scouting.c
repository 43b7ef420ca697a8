#include "method/surrogate/scouting.h"

#include "base/vector.h"

#include <float.h>
#include <string.h>

/* Past pf's own distance. A half-space beyond the first holds a few per cent of pf; a scout goes to
 * the second, so that it still serves when pf has moved a little. */
static const double FAR_ENOUGH = 0.8, SENT_TO = 1.2;

static const double FIRST_RADIUS = 3.0, LEAST_DISTANCE = 1.0, MOST_DISTANCE = 8.0;

enum {
    MOST_ROUNDS = 3
};

/* In few dimensions these close the ring; in many they can only be spot checks. */
static size_t off_axis_count(size_t n)
{
    return n == 1 ? 0 : n <= 3 ? 10 : 4;
}

bool limen_scouts_init(limen_scouts *scouts, const limen_task *task, limen_arena *arena)
{
    size_t n = task->evaluator->chain->joint.dimension;
    limen_draws draws;
    *scouts = (limen_scouts){.dimension = n,
                             .directions = LIMEN_NEW(arena, double, LIMEN_PATCH *n),
                             .places = LIMEN_NEW(arena, double, LIMEN_PATCH *n)};
    if (!limen_draws_init(&draws, task, LIMEN_STREAM_SCOUTS, arena))
        return false;
    for (size_t k = 0; k < 2 * n; k++)
        scouts->directions[k * n + k / 2] = k % 2 ? -1.0 : 1.0;
    for (size_t k = 2 * n; k < LIMEN_PATCH; k++) {
        double *direction = scouts->directions + k * n;
        limen_draws_next(&draws, direction);
        limen_scale(direction, 1.0 / limen_norm(direction, n), direction, n);
    }
    return true;
}

size_t limen_first_design_size(size_t dimension)
{
    return dimension == 1 ? 5 : dimension + 5;
}

size_t limen_scouts_round_size(size_t dimension)
{
    return 2 * dimension + 1 + off_axis_count(dimension);
}

void limen_scouts_first_design(const limen_scouts *scouts, double *u)
{
    size_t n = scouts->dimension;
    double radius = fmax(FIRST_RADIUS, sqrt((double)n));
    memset(u, 0, n * sizeof *u);
    for (size_t placed = 1; placed < limen_first_design_size(n); placed++) {
        double *point = u + placed * n, trial[LIMEN_SURROGATE_VARIABLES], widest = -1.0;
        for (size_t k = 2 * n; k < LIMEN_PATCH; k++) {
            /* Points all on one sphere would not tell a bowl from a constant. */
            limen_scale(trial, radius * (placed % 3 ? 1.0 : 0.6), scouts->directions + k * n, n);
            double gap = INFINITY;
            for (size_t j = 1; j < placed; j++)
                gap = fmin(gap, limen_distance(trial, u + j * n, n));
            if (gap > widest)
                memcpy(point, trial, n * sizeof *trial);
            widest = fmax(widest, gap);
        }
        if (n == 1)
            *point = radius * (placed % 2 ? 1.0 : -1.0) * (placed > 2 ? 0.5 : 1.0);
    }
}

static void note_reach(const limen_scouts *scouts, const double *u, double *reaches)
{
    size_t n = scouts->dimension;
    for (size_t k = 0; k < LIMEN_PATCH; k++)
        reaches[k] = fmax(reaches[k], limen_dot(u, scouts->directions + k * n, n));
}

/* A load that can reverse, or an imperfection of either sign, fails both ways. */
static void face_away(const limen_survey *survey, double *direction)
{
    size_t n = survey->mixture.dimension;
    double sum[LIMEN_SURROGATE_VARIABLES] = {0};
    for (size_t i = 0; i < LIMEN_SURVEY_SIZE; i++)
        if (survey->verdicts[i].score <= 0.0)
            limen_add_scaled(sum, sum, -survey->weights[i], survey->u + i * n, n);
    if (limen_norm(sum, n) > DBL_MIN)
        limen_scale(direction, 1.0 / limen_norm(sum, n), sum, n);
}

static size_t least_seen(const double *reaches, size_t from, size_t to)
{
    size_t least = from;
    for (size_t k = from; k < to; k++)
        least = reaches[k] < reaches[least] ? k : least;
    return least;
}

size_t limen_scouts_propose(limen_scouts *scouts, const limen_survey *survey,
                            const limen_runs *runs, size_t most, double *u)
{
    size_t n = scouts->dimension, count = 0, off_axis = scouts->sent_off_axis;
    size_t required = 2 * n + 1;
    double pf = limen_survey_read(survey).pf;
    double distance = fmin(fmax(-limen_normal_quantile(pf), LEAST_DISTANCE), MOST_DISTANCE);
    double reaches[LIMEN_PATCH];
    limen_verdict verdicts[LIMEN_PATCH];
    if (scouts->sent >= MOST_ROUNDS * limen_scouts_round_size(n))
        return 0;
    face_away(survey, scouts->directions + 2 * n * n);
    limen_scale(scouts->places, distance + SENT_TO, scouts->directions, LIMEN_PATCH * n);
    limen_stand_in_judge(survey->stand_in, LIMEN_WHOLE_SYSTEM, scouts->places, NULL, LIMEN_PATCH,
                         verdicts);
    for (size_t k = 0; k < LIMEN_PATCH; k++)
        reaches[k] = verdicts[k].score > 0.0 && limen_runs_lack(runs, scouts->places + k * n)
                         ? -INFINITY
                         : INFINITY;
    for (size_t i = 0; i < runs->count; i++)
        if (!limen_run_fails(runs, i))
            note_reach(scouts, limen_point_u(&runs->points, i), reaches);
    while (count < limen_scouts_round_size(n)) {
        size_t k = least_seen(reaches, 0, required);
        if (reaches[k] >= distance + FAR_ENOUGH && off_axis < off_axis_count(n))
            k = least_seen(reaches, required, LIMEN_PATCH);
        if (reaches[k] >= distance + FAR_ENOUGH)
            break;
        memcpy(u + count * n, scouts->places + k * n, n * sizeof *u);
        note_reach(scouts, u + count * n, reaches);
        off_axis += k >= required;
        if (count++ < most) {
            scouts->sent++;
            scouts->sent_off_axis = off_axis;
        }
    }
    return count;
}
