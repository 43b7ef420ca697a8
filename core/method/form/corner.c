/* Kelley's (1960) cutting planes, kept local: an answer counts only once the planes that hold it up
 * were all taken close by, so the region need not be convex. */
#include "method/form/corner.h"

#include "base/vector.h"
#include "method/probe.h"

#include <float.h>
#include <string.h>

static const double LONGEST_STEP = 4.0;

/* How far points are put off their line: as a share of the step, and at least, where gradients are
 * differences. */
static const double ASIDE = 0.1, LEAST_ASIDE = 0.004;

/* How close is close by. It widens each time that it sends the search back, up to the second. */
static const double FIRST_REACH = 0.015, WIDEST_REACH = 0.3;

enum {
    MOST_IDLE = 3,
    MOST_SWEEPS = 20000,
    MOST_HALVINGS = 8
};

limen_corner *limen_corner_create(size_t dimension, limen_arena *arena)
{
    limen_corner *corner = LIMEN_NEW(arena, limen_corner, 1);
    double *values = LIMEN_NEW(arena, double, dimension *(3 * LIMEN_MOST_CUTS + 3));
    if (!corner || !values)
        return NULL;
    corner->u = values;
    corner->previous = values + dimension;
    corner->doubted = values + 2 * dimension;
    for (size_t k = 0; k < LIMEN_MOST_CUTS; k++) {
        double *own = values + (3 * k + 3) * dimension;
        corner->cuts[k] =
            (limen_cut){.normal = own, .by_z = own + dimension, .taken_at = own + 2 * dimension};
    }
    return corner;
}

static void drop_cut(limen_corner *corner, size_t k)
{
    limen_cut dropped = corner->cuts[k];
    memmove(&corner->cuts[k], &corner->cuts[k + 1], (--corner->count - k) * sizeof dropped);
    corner->cuts[corner->count] = dropped;
}

static void add_cut(limen_corner *corner, const limen_search *search, double sign)
{
    size_t n = search->dimension, oldest_idle = 0;
    while (oldest_idle < corner->count && corner->cuts[oldest_idle].idle == 0)
        oldest_idle++;
    if (corner->count == LIMEN_MOST_CUTS)
        drop_cut(corner, oldest_idle % LIMEN_MOST_CUTS);
    limen_cut *cut = &corner->cuts[corner->count++];
    double scale = sign / search->gradient->norm;
    limen_scale(cut->normal, scale, search->gradient->by_u, n);
    limen_scale(cut->by_z, scale, search->gradient->by_z, n);
    memcpy(cut->taken_at, search->point->u, n * sizeof(double));
    cut->limit_state = search->limit_state;
    cut->beta =
        scale * search->point->g[search->limit_state] - limen_dot(cut->normal, cut->taken_at, n);
    cut->weight = 0.0;
    cut->idle = 0;
}

/* The point nearest to the origin behind all the planes, by Hildreth's (1957) ascent on the dual.
 * False if they leave no such point. */
static bool project(limen_corner *corner, size_t n)
{
    limen_cut *cuts = corner->cuts;
    for (size_t i = 0; i < corner->count; i++)
        for (size_t j = 0; j <= i; j++)
            corner->gram[i][j] = corner->gram[j][i] = limen_dot(cuts[i].normal, cuts[j].normal, n);
    double largest_change = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && largest_change > 1e-11; sweep++) {
        largest_change = 0.0;
        for (size_t i = corner->count; i-- > 0;) {
            double violation = cuts[i].beta;
            for (size_t j = 0; j < corner->count; j++)
                violation -= corner->gram[i][j] * cuts[j].weight;
            double change = fmax(violation, -cuts[i].weight);
            cuts[i].weight += change;
            largest_change = fmax(largest_change, fabs(change));
        }
    }
    memset(corner->u, 0, n * sizeof(double));
    for (size_t i = 0; i < corner->count; i++) {
        limen_add_scaled(corner->u, corner->u, -cuts[i].weight, cuts[i].normal, n);
        cuts[i].idle = cuts[i].weight > 0.0 ? 0 : cuts[i].idle + 1;
    }
    return largest_change < 1e-3;
}

/* Drops the planes that have long held nothing up, and those taken further than `reach` from the
 * answer that hold it up. True if there were any of the latter. */
static bool drop_stale(limen_corner *corner, size_t n, double reach)
{
    bool any = false;
    for (size_t k = corner->count; k-- > 0;) {
        const limen_cut *cut = &corner->cuts[k];
        bool far = cut->weight > 1e-6 && limen_distance(cut->taken_at, corner->u, n) > reach;
        if (far || cut->idle > MOST_IDLE)
            drop_cut(corner, k);
        any |= far;
    }
    return any;
}

static bool add_cuts(limen_corner *corner, limen_search *search, const limen_cut_set *members,
                     double sign, bool *usable, limen_error *error)
{
    *usable = true;
    for (size_t i = 0; i < members->size; i++) {
        search->limit_state = members->members[i];
        if (!limen_search_differentiate(search, search->point, search->gradient, error))
            return false;
        if (isnormal(search->gradient->norm))
            add_cut(corner, search, sign);
        else
            *usable &= sign * search->point->g[search->limit_state] < 0.0;
    }
    return true;
}

static double least_aside(const limen_search *search)
{
    return limen_chain_is_differentiable(search->evaluator->chain) ? 0.0 : LEAST_ASIDE;
}

/* Toward the planes' answer from `from`, by at most `radius`, and stepping back from points that
 * cannot be evaluated. A little to one side, because at a tie between branches a difference is no
 * gradient of either. */
static bool advance(const limen_corner *corner, limen_search *search, const limen_cut_set *members,
                    const double *from, double radius, bool *moved, limen_error *error)
{
    size_t n = search->dimension;
    double *step = search->direction, *aside = search->scratch, g = 0.0;
    limen_add_scaled(step, corner->u, -1.0, from, n);
    double length = fmax(limen_norm(step, n), DBL_MIN), share = fmin(1.0, radius / length);
    for (size_t i = 0; i < n; i++)
        aside[i] = limen_irregular(i + search->iterations) - 1.0;
    double sideways =
        fmax(ASIDE * fmin(share * length, limen_distance(corner->u, search->point->u, n)),
             least_aside(search));
    limen_add_scaled(step, step, sideways / (share * limen_norm(aside, n)), aside, n);
    *moved = false;
    for (int halving = 0; halving < MOST_HALVINGS && !*moved; halving++) {
        limen_add_scaled(search->trial->u, from, ldexp(share, -halving), step, n);
        if (!limen_search_probe(search, search->trial, &g, error))
            return false;
        *moved = true;
        for (size_t i = 0; i < members->size; i++)
            *moved &= isfinite(search->trial->g[members->members[i]]) != 0;
    }
    if (*moved)
        limen_point_copy(search->evaluator->chain, search->point, search->trial);
    return true;
}

/* Planes from far apart on a region that is not convex may contradict each other: the oldest go
 * first. */
static bool project_somehow(limen_corner *corner, size_t n, size_t fewest)
{
    while (!project(corner, n)) {
        if (corner->count <= fewest)
            return false;
        drop_cut(corner, 0);
        for (size_t k = 0; k < corner->count; k++)
            corner->cuts[k].weight = 0.0;
    }
    return true;
}

/* Once an answer has been doubted, its planes are taken afresh within `radius` of it. The radius
 * grows while new planes change little, which shows that the answer really lies further off. */
limen_search_end limen_corner_search(limen_corner *corner, limen_search *search,
                                     const limen_cut_set *members, double sign, limen_error *error)
{
    size_t n = search->dimension;
    double reach = FIRST_REACH, radius = LONGEST_STEP;
    corner->count = 0;
    for (uint64_t iteration = 0; iteration < search->max_iterations; iteration++) {
        bool usable = false, moved = false;
        search->iterations++;
        memcpy(corner->previous, corner->u, n * sizeof(double));
        if (!add_cuts(corner, search, members, sign, &usable, error))
            return LIMEN_SEARCH_ERROR;
        if (!project_somehow(corner, n, members->size))
            return LIMEN_SEARCH_STALLED;
        double tolerance =
            fmax(fmax(search->tolerance, 1e-5), usable ? 3.0 * search->gradient->blur : 0.0);
        double away = limen_distance(corner->u, search->point->u, n);
        bool settled = away <= tolerance ||
                       (away <= tolerance + least_aside(search) &&
                        limen_distance(corner->u, corner->previous, n) <= 0.3 * tolerance);
        if (!usable && (!settled || corner->count == 0))
            return LIMEN_SEARCH_STALLED;
        bool stale = drop_stale(corner, n, settled ? fmax(reach, 5.0 * tolerance) : INFINITY);
        if (settled && !stale)
            return LIMEN_SEARCH_CONVERGED;
        if (stale) {
            reach = fmin(2.0 * reach, WIDEST_REACH);
            radius = 0.5 * fmax(reach, 5.0 * tolerance);
            memcpy(corner->doubted, corner->u, n * sizeof(double));
            project(corner, n);
        } else if (radius < LONGEST_STEP &&
                   limen_distance(corner->u, corner->previous, n) <
                       0.05 * limen_distance(corner->u, corner->doubted, n)) {
            radius = fmin(4.0 * radius, LONGEST_STEP);
        }
        if (!advance(corner, search, members,
                     radius < LONGEST_STEP ? corner->doubted : search->point->u, radius, &moved,
                     error))
            return LIMEN_SEARCH_ERROR;
        if (!moved || limen_norm(search->point->u, n) > LIMEN_HORIZON)
            return LIMEN_SEARCH_STALLED;
    }
    return LIMEN_SEARCH_EXHAUSTED;
}

bool limen_corner_of_tangents(limen_corner *corner, const limen_design_point *const *points,
                              size_t count, size_t dimension)
{
    corner->count = count;
    for (size_t k = 0; k < count; k++) {
        memcpy(corner->cuts[k].normal, points[k]->alpha, dimension * sizeof(double));
        corner->cuts[k].beta = points[k]->beta;
        corner->cuts[k].weight = 0.0;
    }
    return project(corner, dimension);
}

const limen_cut *limen_corner_newest(const limen_corner *corner, size_t limit_state)
{
    for (size_t k = corner->count; k-- > 0;)
        if (corner->cuts[k].limit_state == limit_state)
            return &corner->cuts[k];
    return NULL;
}

double limen_corner_blend(const limen_corner *corner, size_t limit_state, size_t dimension,
                          bool in_z, double *sum)
{
    double total = 0.0;
    memset(sum, 0, dimension * sizeof *sum);
    for (const limen_cut *cut = corner->cuts; cut < corner->cuts + corner->count; cut++) {
        if (cut->limit_state != limit_state)
            continue;
        limen_add_scaled(sum, sum, cut->weight, in_z ? cut->by_z : cut->normal, dimension);
        total += cut->weight;
    }
    return total;
}
