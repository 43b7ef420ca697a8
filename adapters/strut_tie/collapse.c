/* Rigid-plastic collapse. The linear programme says which forces yield; the factor is then that of
 * their mechanism, by virtual work, and so depends on the point alone, to the bit. */
#include "strut_tie/state.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

static void find_bounds(state *self)
{
    const truss *model = self->truss;
    for (size_t force = 0; force < model->force_count; force++)
        self->upper[force] = INFINITY;
    for (size_t c = 0; c < model->check_count; c++) {
        double *bound = &self->upper[model->checks[c].force];
        *bound = fmin(*bound, self->resistances[c][0] / self->demands[c][0]);
    }
    for (size_t force = 0; force < model->force_count; force++) {
        bool is_strut = force < model->strut_count, is_member = force < model->member_count;
        self->lower[force] = is_member && !is_strut ? 0.0 : -self->upper[force];
        self->upper[force] = is_strut ? 0.0 : self->upper[force];
    }
}

static double bound_reached(const state *self, size_t force, double strain)
{
    return strain > 0.0 ? self->upper[force] : self->lower[force];
}

/* With no redundancy, the first force to reach its bound is the mechanism. */
static bool find_weakest(state *self)
{
    double largest = 0.0, least = INFINITY;
    for (size_t force = 0; force < self->truss->force_count; force++)
        largest = fmax(largest, fabs(self->balancing[force][0]));
    for (size_t force = 0; force < self->truss->force_count; force++) {
        double size = self->balancing[force][0], factor = bound_reached(self, force, size) / size;
        if (fabs(size) > IDLE * largest && factor < least) {
            least = factor;
            self->yielding[0] = force;
        }
    }
    self->yielding_count = 1;
    return isfinite(least) ||
           state_fail(self, "the loads go straight into the supports, so nothing collapses");
}

/* The strains of the yielding forces on which no self-stress does work. The first is taken as 1,
 * and the others come by least squares. */
static bool solve_compatibility(state *self)
{
    size_t forces = self->truss->force_count, states = redundancy_of(self);
    size_t unknowns = self->yielding_count - 1;
    double *matrix = self->scratch, *right = matrix + states * unknowns, *work = right + states;
    memset(self->strains, 0, forces * sizeof(double));
    if (self->yielding_count == 0 || unknowns > states)
        return false;
    for (size_t k = 0; k < states; k++) {
        const double *stress = self->self_stress + k * forces;
        right[k] = -stress[self->yielding[0]];
        for (size_t j = 0; j < unknowns; j++)
            matrix[j * states + k] = stress[self->yielding[j + 1]];
    }
    if (unknowns > 0 &&
        LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', (int)states, (int)unknowns, 1, matrix,
                           (int)states, right, (int)states, work, 2 * (int)unknowns) != 0)
        return false;
    self->strains[self->yielding[0]] = 1.0;
    for (size_t j = 0; j < unknowns; j++)
        self->strains[self->yielding[j + 1]] = right[j];
    return true;
}

static bool apply_virtual_work(state *self)
{
    double external = 0.0;
    if (!solve_compatibility(self))
        return false;
    for (size_t j = 0; j < self->yielding_count; j++)
        external += self->strains[self->yielding[j]] * self->balancing[self->yielding[j]][0];
    self->collapse_factor = 0.0;
    for (size_t j = 0; j < self->yielding_count; j++) {
        size_t force = self->yielding[j];
        self->strains[force] /= external;
        self->collapse_factor +=
            self->strains[force] * bound_reached(self, force, self->strains[force]);
    }
    return isfinite(self->collapse_factor);
}

/* The programme's factor is static and the mechanism's kinematic, so their agreement proves both.
 */
static bool solve(state *self, bool warm)
{
    double factor = 0.0, slack = 0.0, strain = 0.0;
    if (!state_find_yielding(self, warm, &factor, &slack))
        return false;
    bool has_mechanism = apply_virtual_work(self);
    for (size_t j = 0; j < self->yielding_count; j++)
        strain += fabs(self->strains[self->yielding[j]]);
    return (has_mechanism &&
            fabs(factor - self->collapse_factor) <= slack * strain + 1e-8 * factor) ||
           state_fail(self, "the static and kinematic factors of collapse do not agree");
}

bool state_find_collapse(state *self)
{
    find_bounds(self);
    bool ok = false;
    if (self->frozen || redundancy_of(self) == 0)
        ok = (self->frozen || find_weakest(self)) &&
             (apply_virtual_work(self) || state_fail(self, "the mechanism of collapse was lost"));
    else
        ok =
            (self->truss->warm_start && self->programme && solve(self, true)) || solve(self, false);
    return ok && (self->collapse_factor > 0.0 ||
                  state_report_reversal(self, self->yielding[0], "to carry any of the loads"));
}

double state_work_share(const state *self, size_t force)
{
    double strain = self->strains[force];
    return strain == 0.0 || self->collapse_factor == 0.0
               ? 0.0
               : strain * bound_reached(self, force, strain) / self->collapse_factor;
}
