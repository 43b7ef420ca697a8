#include "prob/correlation.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* A pivot below this is a perfect correlation blurred by rounding. */
static const double SINGULAR_PIVOT = 1e-12;
static const double FACTOR_TOLERANCE = 1e-8;

typedef struct {
    const char *const *names;
    const limen_pair *pairs;
    size_t pair_count;
    size_t *group_of; /* by variable; SIZE_MAX if it is independent */
    size_t *place;    /* by variable: where it stands in its group */
    limen_arena scratch;
    size_t *blamed;
    limen_error *error;
} factoring;

static size_t find_leader(size_t *leaders, size_t i)
{
    while (leaders[i] != i)
        i = leaders[i] = leaders[leaders[i]];
    return i;
}

static bool form_groups(factoring *work, limen_correlation *correlation, size_t dimension,
                        limen_arena *arena)
{
    size_t *leaders = LIMEN_NEW(&work->scratch, size_t, dimension);
    size_t *sizes = LIMEN_NEW(&work->scratch, size_t, dimension);
    work->group_of = LIMEN_NEW(&work->scratch, size_t, dimension);
    work->place = LIMEN_NEW(&work->scratch, size_t, dimension);
    correlation->groups = LIMEN_NEW(arena, limen_group, dimension / 2);
    if (work->scratch.exhausted || arena->exhausted)
        return limen_fail_memory(work->error);
    for (size_t i = 0; i < dimension; i++)
        leaders[i] = i;
    for (size_t p = 0; p < work->pair_count; p++) {
        size_t a = find_leader(leaders, work->pairs[p].first);
        size_t b = find_leader(leaders, work->pairs[p].second);
        if (work->pairs[p].normal != 0.0)
            leaders[a > b ? a : b] = a > b ? b : a;
    }
    for (size_t i = 0; i < dimension; i++)
        sizes[find_leader(leaders, i)]++;
    for (size_t i = 0; i < dimension; i++) {
        size_t leader = find_leader(leaders, i), size = sizes[leader];
        work->group_of[i] = SIZE_MAX;
        if (size == 1)
            continue;
        if (size > LIMEN_MAX_CORRELATED)
            return limen_fail(work->error, LIMEN_INVALID,
                              "correlations link %zu variables, and the limit is %d in one group",
                              size, LIMEN_MAX_CORRELATED);
        work->group_of[i] = leader == i ? correlation->group_count++ : work->group_of[leader];
        limen_group *group = &correlation->groups[work->group_of[i]];
        if (leader == i) {
            group->members = LIMEN_NEW(arena, size_t, size);
            group->factor = LIMEN_NEW(arena, double, size *size);
            if (arena->exhausted)
                return limen_fail_memory(work->error);
        }
        work->place[i] = group->size;
        group->members[group->size++] = i;
    }
    return true;
}

static bool in_one_group(const factoring *work, const limen_pair *pair)
{
    return work->group_of[pair->first] != SIZE_MAX &&
           work->group_of[pair->first] == work->group_of[pair->second];
}

static void fill_matrices(const factoring *work, limen_correlation *correlation)
{
    for (size_t g = 0; g < correlation->group_count; g++)
        for (size_t i = 0, n = correlation->groups[g].size; i < n; i++)
            correlation->groups[g].factor[i * n + i] = 1.0;
    for (const limen_pair *pair = work->pairs; pair < work->pairs + work->pair_count; pair++) {
        if (!in_one_group(work, pair))
            continue;
        limen_group *group = &correlation->groups[work->group_of[pair->first]];
        size_t i = work->place[pair->first], j = work->place[pair->second];
        group->factor[i * group->size + j] = group->factor[j * group->size + i] = pair->normal;
    }
}

/* The eigenvector of the most negative eigenvalue is a combination of the variables that would have
 * a negative variance: those that weigh in it are the ones at fault. */
static bool refuse(factoring *work, const limen_group *group, double *matrix)
{
    enum {
        NAMED = 12
    };
    size_t n = group->size, named = 0;
    double *values = LIMEN_NEW(&work->scratch, double, n);
    double *weights = LIMEN_NEW(&work->scratch, double, n);
    lapack_int order = (lapack_int)n, found = 0, support[2];
    if (work->scratch.exhausted ||
        LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'U', order, matrix, order, 0.0, 0.0, 1, 1, 0.0,
                       &found, values, weights, order, support) != 0)
        return limen_fail_memory(work->error);
    double heaviest = 0.0, worst = 0.0;
    for (size_t i = 0; i < n; i++)
        heaviest = fmax(heaviest, fabs(weights[i]));
    limen_error_set(work->error, LIMEN_INVALID, "impossible correlation among");
    for (size_t i = 0; i < n; i++)
        if (fabs(weights[i]) > 0.1 * heaviest && named++ < NAMED)
            limen_error_append(work->error, "%s %s", named > 1 ? "," : "",
                               work->names[group->members[i]]);
    if (named > NAMED)
        limen_error_append(work->error, " and %zu more", named - NAMED);
    limen_error_append(
        work->error,
        ": these coefficients cannot all hold at once (the matrix of their normals "
        "has the eigenvalue %.3g); weaken them, or add the pairs that they imply, as "
        "one not listed counts as 0",
        values[0]);
    for (size_t p = 0; p < work->pair_count; p++) {
        const limen_pair *pair = &work->pairs[p];
        if (!in_one_group(work, pair) ||
            work->group_of[pair->first] != work->group_of[group->members[0]])
            continue;
        double share =
            pair->normal * weights[work->place[pair->first]] * weights[work->place[pair->second]];
        if (share < worst) {
            worst = share;
            *work->blamed = p;
        }
    }
    return false;
}

static void keep_lower_triangle(double *factor, size_t n, size_t rank)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = i < rank ? i + 1 : rank; j < n; j++)
            factor[i * n + j] = 0.0;
}

/* Cholesky with pivoting, for a matrix that is only semi-definite. It stops at the rank without
 * looking at the rest, so the rows beyond are checked here. The members are reordered. */
static bool factor_singular(factoring *work, limen_group *group, double *matrix)
{
    size_t n = group->size;
    lapack_int *pivots = LIMEN_NEW(&work->scratch, lapack_int, n), rank = 0;
    size_t *members = LIMEN_NEW(&work->scratch, size_t, n);
    double *factor = memcpy(group->factor, matrix, n * n * sizeof *matrix);
    if (work->scratch.exhausted || LAPACKE_dpstrf(LAPACK_COL_MAJOR, 'U', (lapack_int)n, factor,
                                                  (lapack_int)n, pivots, &rank, SINGULAR_PIVOT) < 0)
        return limen_fail_memory(work->error);
    keep_lower_triangle(factor, n, (size_t)rank);
    for (size_t i = (size_t)rank; i < n; i++) {
        for (size_t j = (size_t)rank; j <= i; j++) {
            double residual = matrix[(size_t)(pivots[i] - 1) * n + (size_t)(pivots[j] - 1)];
            for (size_t k = 0; k < (size_t)rank; k++)
                residual -= factor[i * n + k] * factor[j * n + k];
            if (fabs(residual) > FACTOR_TOLERANCE)
                return refuse(work, group, matrix);
        }
    }
    for (size_t i = 0; i < n; i++)
        members[i] = group->members[pivots[i] - 1];
    memcpy(group->members, members, n * sizeof *members);
    return true;
}

static bool factor_group(factoring *work, limen_group *group)
{
    size_t n = group->size;
    double *matrix = LIMEN_NEW(&work->scratch, double, n *n);
    if (!matrix)
        return limen_fail_memory(work->error);
    memcpy(matrix, group->factor, n * n * sizeof *matrix);
    /* LAPACK's upper triangle by columns is our lower one by rows. */
    bool definite =
        LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', (lapack_int)n, group->factor, (lapack_int)n) == 0;
    for (size_t i = 0; definite && i < n; i++)
        definite = group->factor[i * n + i] > sqrt(SINGULAR_PIVOT);
    if (!definite)
        return factor_singular(work, group, matrix);
    keep_lower_triangle(group->factor, n, n);
    return true;
}

bool limen_correlation_factor(limen_correlation *correlation, size_t dimension,
                              const char *const *names, const limen_pair *pairs, size_t pair_count,
                              limen_arena *arena, size_t *blamed, limen_error *error)
{
    factoring work = {
        .names = names, .pairs = pairs, .pair_count = pair_count, .blamed = blamed, .error = error};
    *correlation = (limen_correlation){0};
    *blamed = 0;
    bool ok = form_groups(&work, correlation, dimension, arena);
    if (ok)
        fill_matrices(&work, correlation);
    for (size_t g = 0; ok && g < correlation->group_count; g++)
        ok = factor_group(&work, &correlation->groups[g]);
    limen_arena_free(&work.scratch);
    return ok;
}

void limen_group_apply(const limen_group *group, double *u)
{
    for (const double *end = u + (group->span ? group->span : 1); u < end; u++) {
        for (size_t i = group->size; i-- > 0;) {
            double z = 0.0;
            for (size_t j = 0; j <= i; j++)
                z += group->factor[i * group->size + j] * u[group->members[j]];
            u[group->members[i]] = z;
        }
    }
}

void limen_correlation_apply(const limen_correlation *correlation, double *u)
{
    for (size_t g = 0; g < correlation->group_count; g++)
        limen_group_apply(&correlation->groups[g], u);
}

static void apply_transposed(const limen_group *group, double *gradient)
{
    for (const double *end = gradient + (group->span ? group->span : 1); gradient < end;
         gradient++) {
        for (size_t j = 0; j < group->size; j++) {
            double sum = 0.0;
            for (size_t i = j; i < group->size; i++)
                sum += group->factor[i * group->size + j] * gradient[group->members[i]];
            gradient[group->members[j]] = sum;
        }
    }
}

void limen_correlation_apply_transposed(const limen_correlation *correlation, double *gradient)
{
    for (size_t g = 0; g < correlation->group_count; g++)
        apply_transposed(&correlation->groups[g], gradient);
}
