/* Where the nodes are, and what follows from that alone. */
#include "strut_tie/state.h"

#include <math.h>

/* As a share of the model's size. */
static const double COINCIDENT = 1e-9;

/* Sines: two ties within 10 degrees have one direction, and a member within 45 lies along a plate.
 * The codes allow no strut within 25 degrees of a tie that it meets. */
static const double PARALLEL = 0.17365, ALONG = 0.70711, FLATTEST = 0.42262;

static double cross(const double *a, const double *b)
{
    return a[0] * b[1] - a[1] * b[0];
}

static bool check_nodes_apart(state *self)
{
    const truss *model = self->truss;
    const double *at = self->coordinates;
    double size = 0.0;
    for (size_t i = 0; i < 2 * model->node_count; i++)
        size = fmax(size, fabs(at[i] - at[i % 2]));
    for (size_t n = 0; n < model->node_count; n++)
        for (size_t other = 0; other < n; other++)
            if (fabs(at[2 * n] - at[2 * other]) + fabs(at[2 * n + 1] - at[2 * other + 1]) <=
                COINCIDENT * size)
                return state_fail(self, "nodes %s and %s coincide, at (%g, %g); move or merge them",
                                  model->nodes[other].name, model->nodes[n].name, at[2 * n],
                                  at[2 * n + 1]);
    return true;
}

static void measure_members(state *self)
{
    for (size_t m = 0; m < self->truss->member_count; m++) {
        const size_t *ends = self->truss->members[m].ends;
        const double *from = self->coordinates + 2 * ends[0], *to = self->coordinates + 2 * ends[1];
        bar_geometry *bar = &self->bars[m];
        bar->length = hypot(to[0] - from[0], to[1] - from[1]);
        for (size_t axis = 0; axis < 2; axis++)
            bar->direction[axis] = (to[axis] - from[axis]) / bar->length;
    }
}

/* Whether the ends of member b lie clearly on either side of the line of member a. */
static bool straddles(const state *self, size_t a, size_t b)
{
    const member *members = self->truss->members;
    const double *origin = self->coordinates + 2 * members[a].ends[0];
    double sides[2], margin = 1e-6 * self->bars[a].length;
    for (size_t e = 0; e < 2; e++) {
        const double *end = self->coordinates + 2 * members[b].ends[e];
        sides[e] =
            cross(self->bars[a].direction, (double[]){end[0] - origin[0], end[1] - origin[1]});
    }
    return fmin(sides[0], sides[1]) < -margin && fmax(sides[0], sides[1]) > margin;
}

static void count_crossings(state *self)
{
    const truss *model = self->truss;
    for (size_t s = 0; s < model->strut_count; s++) {
        size_t given = model->members[s].crossings, found = 0;
        for (size_t t = model->strut_count; given == NONE && t < model->member_count; t++)
            found += straddles(self, s, t) && straddles(self, t, s);
        self->bars[s].crossings = given == NONE ? found : given;
    }
}

static node_type type_by_topology(const state *self, size_t n)
{
    const truss *model = self->truss;
    for (size_t t = model->strut_count; t < model->member_count; t++) {
        if (end_at(&model->members[t], n) == NONE)
            continue;
        for (size_t other = model->strut_count; other < t; other++)
            if (end_at(&model->members[other], n) != NONE &&
                fabs(cross(self->bars[other].direction, self->bars[t].direction)) > PARALLEL)
                return NODE_CTT;
    }
    return model->nodes[n].ties > 0 ? NODE_CCT : NODE_CCC;
}

/* The sine of the angle between a member and a node's plate, or 1 if it has no width there. */
static double tilt_of(const state *self, size_t m, size_t n)
{
    const member *bar = &self->truss->members[m];
    size_t end = end_at(bar, n);
    return end != NONE && is_given(bar->widths[end])
               ? fabs(self->bars[m].direction[self->truss->nodes[n].normal])
               : 1.0;
}

static void find_members_along_plate(state *self, size_t n)
{
    const truss *model = self->truss;
    double least = 1.0;
    for (size_t m = 0; m < model->member_count; m++)
        least = fmin(least, tilt_of(self, m, n));
    for (size_t m = 0; m < model->member_count; m++)
        if (end_at(&model->members[m], n) != NONE)
            self->bars[m].gives_height[end_at(&model->members[m], n)] =
                tilt_of(self, m, n) < fmin(ALONG, least + PARALLEL);
}

static bool is_plate_shared(const state *self, size_t n)
{
    const truss *model = self->truss;
    size_t pressing = 0;
    for (size_t s = 0; s < model->strut_count; s++)
        pressing += end_at(&model->members[s], n) != NONE &&
                    self->bars[s].direction[model->nodes[n].normal] != 0.0;
    return pressing > 1;
}

static void warn_of_flat_struts(state *self, size_t n)
{
    const truss *model = self->truss;
    for (size_t s = 0; s < model->strut_count; s++) {
        size_t own = end_at(&model->members[s], n);
        for (size_t t = model->strut_count; own != NONE && t < model->member_count; t++) {
            size_t other = end_at(&model->members[t], n);
            const double *a = self->bars[s].direction, *b = self->bars[t].direction;
            bool same_side = (a[0] * b[0] + a[1] * b[1] > 0.0) == (own == other);
            if (other != NONE && same_side && fabs(cross(a, b)) < FLATTEST)
                state_warn(self, WARN_OF_ANGLES,
                           "strut %s meets tie %s at under 25 degrees, which the codes' strengths "
                           "do not cover",
                           model->members[s].name, model->members[t].name);
        }
    }
}

static void classify(state *self)
{
    count_crossings(self);
    for (size_t n = 0; n < self->truss->node_count; n++) {
        node_type given = self->truss->nodes[n].type;
        self->nodes[n] =
            (node_geometry){given == NODE_BY_TOPOLOGY ? type_by_topology(self, n) : given,
                            is_plate_shared(self, n)};
        find_members_along_plate(self, n);
        warn_of_flat_struts(self, n);
    }
}

bool state_place(state *self)
{
    const truss *model = self->truss;
    bool moved = !self->has_geometry;
    for (size_t i = 0; (moved || !model->has_fixed_nodes) && i < 2 * model->node_count; i++) {
        double coordinate = value_of(self, model->nodes[i / 2].at[i % 2], 0);
        moved |= coordinate != self->coordinates[i];
        self->coordinates[i] = coordinate;
    }
    if (!moved)
        return true;
    self->has_geometry = self->has_compatibility = false;
    state_release_programme(self);
    if (!check_nodes_apart(self))
        return false;
    measure_members(self);
    if (!self->frozen)
        classify(self);
    self->has_geometry = state_decompose(self);
    return self->has_geometry;
}
