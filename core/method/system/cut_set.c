#include "method/system/cut_set.h"

#include "base/vector.h"

#include <string.h>

/* Planes that differ by less, in beta and in alpha, are one. */
static const double SAME_PLANE = 0.01;

/* A way with less of the cut set's pf than this need not have a joint point. */
static const double NEGLIGIBLE = 0.01;

typedef struct {
    limen_finder *finder;
    const limen_cut_set *cut_set;
    const limen_design_point **chosen;     /* for each member */
    const double *joints[LIMEN_MOST_WAYS]; /* of each wedge; NULL if none was found */
    limen_wedge *wedges;
    size_t count;
} ways;

static const limen_design_point *nearest_of(const ways *self, size_t member)
{
    return self->finder->findings->modes[self->cut_set->members[member]].design_point;
}

/* As an odometer turns. False once every choice has been made. */
static bool choose_next(ways *self)
{
    for (size_t i = 0; i < self->cut_set->size; i++) {
        if ((self->chosen[i] = self->chosen[i]->next) != NULL)
            return true;
        self->chosen[i] = nearest_of(self, i);
    }
    return false;
}

/* Where the chosen branches meet, if their planes do; or else toward all of them. */
static bool place_start(const ways *self, limen_error *error)
{
    limen_search *search = &self->finder->search;
    limen_corner *corner = self->finder->corner;
    size_t n = search->dimension, size = self->cut_set->size, branched = 0;
    limen_point_copy(search->evaluator->chain, search->point, self->finder->origin);
    for (size_t i = 0; i < size; i++) {
        if (!nearest_of(self, i)->next)
            continue;
        limen_add_scaled(search->point->u, search->point->u, 1.0, self->chosen[i]->u, n);
        branched++;
    }
    if (branched == 0)
        return true;
    if (limen_corner_of_tangents(corner, self->chosen, size, n) &&
        limen_norm(corner->u, n) < LIMEN_HORIZON)
        memcpy(search->point->u, corner->u, n * sizeof(double));
    return limen_point_evaluate(search->point, search->evaluator, error);
}

static bool is_on_chosen_branch(const ways *self, size_t member, const double *alpha)
{
    size_t n = self->finder->search.dimension;
    double agreement = limen_dot(alpha, self->chosen[member]->alpha, n);
    for (const limen_design_point *point = nearest_of(self, member); point; point = point->next)
        if (limen_dot(alpha, point->alpha, n) > agreement)
            return false;
    return true;
}

static bool tangents_reach(const ways *self, size_t member, const double *u)
{
    for (const limen_design_point *point = nearest_of(self, member); point; point = point->next)
        if (point->beta + limen_dot(point->alpha, u, self->finder->search.dimension) <= SAME_PLANE)
            return true;
    return false;
}

/* Hohenbichler et al. (1987): a member that bounds the joint point is linearised there. The others
 * keep their design points' planes, unless those would leave out the very point. `alpha` is room
 * for a new plane's. */
static void relinearise(const ways *self, size_t member, limen_plane *plane, double *alpha)
{
    const limen_corner *corner = self->finder->corner;
    size_t n = self->finder->search.dimension, limit_state = self->cut_set->members[member];
    if (limen_corner_blend(corner, limit_state, n, false, alpha) > 0.0) {
        limen_scale(alpha, 1.0 / limen_norm(alpha, n), alpha, n);
        /* What SORM found of a mode's own curvature still applies if it is alone in bounding the
         * point. */
        if (limen_distance(alpha, plane->alpha, n) > SAME_PLANE &&
            is_on_chosen_branch(self, member, alpha))
            *plane = (limen_plane){-limen_dot(alpha, corner->u, n), alpha};
    } else if (!tangents_reach(self, member, corner->u)) {
        const limen_cut *cut = limen_corner_newest(corner, limit_state);
        if (!cut)
            plane->beta = -limen_dot(plane->alpha, corner->u, n);
        else if (is_on_chosen_branch(self, member, cut->normal))
            *plane = (limen_plane){cut->beta, memcpy(alpha, cut->normal, n * sizeof *alpha)};
    }
}

static bool linearise_jointly(const ways *self, limen_plane *planes, const double **joint,
                              limen_error *error)
{
    limen_finder *finder = self->finder;
    size_t n = finder->search.dimension, size = self->cut_set->size;
    if (2 * size > LIMEN_MOST_CUTS)
        return true;
    if (!place_start(self, error))
        return false;
    limen_search_end end =
        limen_corner_search(finder->corner, &finder->search, self->cut_set, 1.0, error);
    if (end != LIMEN_SEARCH_CONVERGED)
        return end != LIMEN_SEARCH_ERROR;
    double *values = LIMEN_NEW(finder->task->arena, double, n *(size + 1));
    if (!values)
        return limen_fail_memory(error);
    *joint = memcpy(values, finder->corner->u, n * sizeof(double));
    for (size_t i = 0; i < size; i++)
        relinearise(self, i, &planes[i], values + (i + 1) * n);
    return true;
}

static bool add_chosen(ways *self, limen_error *error)
{
    const double *joint = NULL;
    limen_plane *planes = LIMEN_NEW(&self->finder->arena, limen_plane, self->cut_set->size);
    if (!planes)
        return limen_fail_memory(error);
    for (size_t i = 0; i < self->cut_set->size; i++)
        planes[i] = (limen_plane){self->chosen[i]->plane_beta, self->chosen[i]->alpha};
    if (!linearise_jointly(self, planes, &joint, error))
        return false;
    limen_wedge *wedge = &self->wedges[self->count];
    self->joints[self->count++] = joint;
    *wedge = (limen_wedge){self->cut_set->size, planes, 0.0};
    wedge->pf = limen_wedges_both(wedge, NULL, self->finder->search.dimension);
    return !isnan(wedge->pf) || limen_fail_memory(error);
}

static bool conclude(const ways *self, size_t index, limen_error *error)
{
    limen_finder *finder = self->finder;
    size_t likeliest = 0;
    bool unplaced = false;
    for (size_t k = 0; k < self->count; k++)
        likeliest = self->wedges[k].pf > self->wedges[likeliest].pf ? k : likeliest;
    double most = self->wedges[likeliest].pf;
    for (size_t k = 0; k < self->count; k++)
        unplaced |= !self->joints[k] && self->wedges[k].pf >= NEGLIGIBLE * most;
    if (unplaced)
        limen_warn(finder->task->evaluator->context,
                   "no point was found where all of cut set %zu fail, so each of its limit states "
                   "was linearised at its own design point",
                   index + 1);
    double pf = self->count == 1
                    ? most
                    : limen_union_of(self->wedges, self->count, finder->search.dimension).pf;
    finder->findings->cut_set_points[index] = self->joints[likeliest];
    finder->findings->cut_set_pfs[index] = pf;
    return !isnan(pf) || limen_fail_memory(error);
}

bool limen_linearise_cut_set(limen_finder *finder, size_t index, limen_wedge *wedges, size_t *count,
                             limen_error *error)
{
    const limen_evaluator *evaluator = finder->task->evaluator;
    ways self = {
        .finder = finder, .cut_set = &evaluator->chain->system.cut_sets[index], .wedges = wedges};
    bool more = true;
    *count = 0;
    if ((self.chosen = LIMEN_NEW(&finder->arena, const limen_design_point *, self.cut_set->size)) ==
        NULL)
        return limen_fail_memory(error);
    for (size_t i = 0; i < self.cut_set->size; i++)
        if ((self.chosen[i] = nearest_of(&self, i)) == NULL)
            return true;
    for (size_t tried = 0; more && tried < LIMEN_MOST_WAYS; tried++, more = choose_next(&self))
        if (!add_chosen(&self, error))
            return false;
    if (more)
        limen_warn(evaluator->context,
                   "cut set %zu can fail in more ways than the %d that were counted, so pf may be "
                   "too low; --method auto samples it",
                   index + 1, LIMEN_MOST_WAYS);
    *count = self.count;
    return conclude(&self, index, error);
}
