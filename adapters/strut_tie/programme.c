/* The static theorem as a linear programme: the largest factor on the loads that forces within
 * their bounds can balance. Clp starts from the last point's basis, so only what does not depend on
 * its path is kept: which forces yield. */
#include "strut_tie/state.h"

#include <Clp_C_Interface.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In units of the weakest bound. Each bound is eased by a different amount of this order, so that
 * of two mechanisms with one factor, as symmetry gives, the same always wins. */
static const double EASING = 1e-6, TOLERANCE = 1e-10;

/* A smaller share of the largest strain is rounding. */
static const double RIGID = 1e-9;

static double easing_of(size_t bound)
{
    double spread = sqrt((double)(bound * bound * bound + 2)) * M_PI;
    return EASING * (1.0 + spread - floor(spread));
}

/* Clp takes and frees a megabyte in each solve, and glibc may hand that back to the system every
 * time, which takes five times as long as the solve. It stops once it has seen a larger block
 * freed.
 */
void state_prepare_heap(void)
{
    void *volatile block = malloc((size_t)8 << 20);
    free(block);
}

void state_release_programme(state *self)
{
    if (self->programme)
        Clp_deleteModel(self->programme);
    self->programme = NULL;
}

/* A column for each force, and last the factor's, whose entries are yet to come. */
static bool create_programme(state *self)
{
    size_t forces = self->truss->force_count, entries = 0;
    int *starts = calloc(forces + 2, sizeof *starts), *rows = calloc(4 * forces + 1, sizeof *rows);
    double *values = calloc(4 * forces + 1, sizeof *values), *zeros = self->scratch;
    double *objective = calloc(forces + 1, sizeof *objective);
    if (starts && rows && values && objective) {
        for (size_t force = 0; force < forces; force++) {
            entries += state_column(self, force, rows + entries, values + entries);
            starts[force + 1] = starts[force + 2] = (int)entries;
        }
        for (size_t row = 0; row < self->truss->row_count; row++)
            zeros[row] = 0.0;
        objective[forces] = -1.0;
        self->programme = Clp_newModel();
        Clp_setLogLevel(self->programme, 0);
        Clp_loadProblem(self->programme, (int)forces + 1, (int)self->truss->row_count, starts, rows,
                        values, NULL, NULL, objective, zeros, zeros);
        Clp_scaling(self->programme, 0);
        Clp_setPrimalTolerance(self->programme, TOLERANCE);
        Clp_setDualTolerance(self->programme, TOLERANCE);
    }
    free(starts);
    free(rows);
    free(values);
    free(objective);
    return self->programme || state_fail(self, "memory ran out");
}

/* A mechanism may leave a trace of the loads over, so they are taken as the forces carry them. */
static void set_loads(state *self, double unit)
{
    const truss *model = self->truss;
    if (self->rank == model->row_count) {
        for (size_t l = 0; l < model->load_count; l++)
            Clp_modifyCoefficient(self->programme, (int)model->loads[l].row,
                                  (int)model->force_count, self->loads[l][0] / unit, true);
        return;
    }
    double *carried = memset(self->scratch, 0, model->row_count * sizeof(double));
    for (size_t force = 0; force < model->force_count; force++) {
        int rows[4];
        double values[4];
        for (size_t i = state_column(self, force, rows, values); i-- > 0;)
            carried[rows[i]] -= values[i] * self->balancing[force][0];
    }
    for (size_t row = 0; row < model->row_count; row++)
        Clp_modifyCoefficient(self->programme, (int)row, (int)model->force_count,
                              carried[row] / unit, true);
}

static void set_bounds(state *self, double unit)
{
    size_t forces = self->truss->force_count;
    double *lower = self->scratch, *upper = lower + forces + 1;
    for (size_t f = 0; f < forces; f++) {
        lower[f] = isinf(self->lower[f]) ? -DBL_MAX : self->lower[f] / unit - easing_of(2 * f);
        upper[f] = isinf(self->upper[f]) ? DBL_MAX : self->upper[f] / unit + easing_of(2 * f + 1);
    }
    lower[forces] = 0.0;
    upper[forces] = DBL_MAX;
    Clp_chgColumnLower(self->programme, lower);
    Clp_chgColumnUpper(self->programme, upper);
}

/* The duals of the bounds are the mechanism's strains. */
static void list_yielding(state *self)
{
    const double *strains = Clp_getReducedCost(self->programme);
    size_t forces = self->truss->force_count;
    double largest = 0.0;
    for (size_t force = 0; force < forces; force++)
        largest = fmax(largest, fabs(strains[force]));
    self->yielding_count = 0;
    for (size_t force = 0; force < forces; force++)
        if (fabs(strains[force]) > RIGID * largest)
            self->yielding[self->yielding_count++] = force;
}

bool state_find_yielding(state *self, bool warm, double *factor, double *slack)
{
    size_t forces = self->truss->force_count;
    double weakest = INFINITY, largest = 0.0;
    for (size_t force = 0; force < forces; force++) {
        weakest = fmin(weakest, self->upper[force] - self->lower[force]);
        largest = fmax(largest, fabs(self->balancing[force][0]));
    }
    if (!warm)
        state_release_programme(self);
    if (!self->programme && !create_programme(self))
        return false;
    set_loads(self, largest);
    set_bounds(self, weakest);
    Clp_dual(self->programme, 0);
    if (!Clp_isProvenOptimal(self->programme))
        return state_fail(self,
                          Clp_isProvenDualInfeasible(self->programme)
                              ? "the loads go straight into the supports, so nothing collapses"
                              : "the linear programme of collapse could not be solved");
    *factor = Clp_getColSolution(self->programme)[forces] * weakest / largest;
    *slack = 2.0 * EASING * weakest;
    list_yielding(self);
    return true;
}
