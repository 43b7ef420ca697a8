/* Equilibrium, by the singular values of its matrix (Pellegrino 1993), which serve mechanisms and
 * indeterminate trusses alike; and compatibility, by the force method. */
#include "strut_tie/state.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* The matrix holds direction cosines, so its singular values are of order 1 or are rounding. */
static const double NEGLIGIBLE = 1e-9;

/* Of the loads: what may be left unbalanced by coordinates that were typed to seven digits. */
static const double IMBALANCE = 1e-6;

size_t state_column(const state *self, size_t force, int *rows, double *values)
{
    const truss *model = self->truss;
    if (force < model->member_count) {
        for (size_t i = 0; i < 4; i++) {
            rows[i] = (int)(2 * model->members[force].ends[i / 2] + i % 2);
            values[i] = (i < 2 ? 1.0 : -1.0) * self->bars[force].direction[i % 2];
        }
        return 4;
    }
    rows[0] = (int)(model->row_count + force - model->force_count);
    for (size_t row = 0; row < 2 * model->node_count; row++)
        if (model->nodes[row / 2].reactions[row % 2] == force)
            rows[0] = (int)row;
    values[0] = 1.0;
    return 1;
}

static void assemble(state *self)
{
    size_t rows = self->truss->row_count, forces = self->truss->force_count;
    memset(self->matrix, 0, rows * forces * sizeof(double));
    for (size_t force = 0; force < forces; force++) {
        int places[4];
        double values[4];
        for (size_t i = state_column(self, force, places, values); i-- > 0;)
            self->matrix[force * rows + (size_t)places[i]] = values[i];
    }
}

bool state_decompose(state *self)
{
    const truss *model = self->truss;
    size_t rows = model->row_count, forces = model->force_count;
    size_t most = rows < forces ? rows : forces;
    assemble(self);
    if (LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'A', 'A', (int)rows, (int)forces, self->matrix, (int)rows,
                       self->singular, self->left, (int)rows, self->right, (int)forces,
                       self->singular + forces) != 0)
        return state_fail(self, "the equilibrium matrix could not be decomposed");
    if (!self->frozen)
        for (self->rank = 0; self->rank < most && self->singular[self->rank] > NEGLIGIBLE;)
            self->rank++;
    for (size_t force = 0; force < forces; force++) {
        const double *along = self->right + force * forces;
        for (size_t l = 0; l < model->load_count; l++) {
            double sum = 0.0;
            for (size_t k = 0; k < self->rank; k++)
                sum -= along[k] * self->left[k * rows + model->loads[l].row] / self->singular[k];
            self->influence[l * forces + force] = sum;
        }
        for (size_t k = self->rank; k < forces; k++)
            self->self_stress[(k - self->rank) * forces + force] = along[k];
    }
    return true;
}

static double work_on_mechanism(const state *self, size_t mechanism, size_t p)
{
    const truss *model = self->truss;
    double work = 0.0;
    for (size_t l = 0; l < model->load_count; l++)
        work += self->left[mechanism * model->row_count + model->loads[l].row] * self->loads[l][p];
    return work;
}

/* Names the load that does most to move the mechanism. */
static bool refuse_imbalance(state *self, size_t p, double imbalance)
{
    const truss *model = self->truss;
    size_t worst = 0;
    double most = -INFINITY;
    for (size_t l = 0; l < model->load_count; l++) {
        double left_over = 0.0;
        for (size_t k = self->rank; k < model->row_count; k++)
            left_over += self->left[k * model->row_count + model->loads[l].row] *
                         work_on_mechanism(self, k, p);
        if (left_over * self->loads[l][p] > most) {
            most = left_over * self->loads[l][p];
            worst = l;
        }
    }
    return state_fail(self,
                      "the load along %s at node %s cannot be balanced: the model is a mechanism "
                      "that %.2g%% of the loads would move; add a member or a support, or move the "
                      "nodes to suit the loads",
                      model->loads[worst].row % 2 ? "y" : "x",
                      model->nodes[model->loads[worst].node].name, 100.0 * imbalance);
}

/* Each point's sum of its loads, weighted by every `step`th entry. */
static void combine_loads(const state *self, const double *weights, size_t step,
                          double *restrict sums)
{
    for (size_t p = 0; p < self->count; p++)
        sums[p] = weights[0] * self->loads[0][p];
    for (size_t l = 1; l < self->truss->load_count; l++)
        for (size_t p = 0; p < self->count; p++)
            sums[p] += weights[l * step] * self->loads[l][p];
}

static bool check_balance(state *self)
{
    const truss *model = self->truss;
    column whole = {0}, left_over = {0}, work;
    for (size_t l = 0; l < model->load_count; l++)
        for (size_t p = 0; model->loads[l].row < 2 * model->node_count && p < self->count; p++)
            whole[p] += self->loads[l][p] * self->loads[l][p];
    for (size_t k = self->rank; k < model->row_count; k++) {
        for (size_t l = 0; l < model->load_count; l++)
            self->scratch[l] = self->left[k * model->row_count + model->loads[l].row];
        combine_loads(self, self->scratch, 1, work);
        for (size_t p = 0; p < self->count; p++)
            left_over[p] += work[p] * work[p];
    }
    for (size_t p = 0; p < self->count; p++)
        if (!(left_over[p] <= IMBALANCE * IMBALANCE * whole[p]))
            return refuse_imbalance(self, p, sqrt(left_over[p] / whole[p]));
    return true;
}

bool state_balance(state *self)
{
    const truss *model = self->truss;
    for (size_t l = 0; l < model->load_count; l++)
        state_fill(self, model->loads[l].size, self->loads[l]);
    for (size_t force = 0; force < model->force_count; force++)
        combine_loads(self, self->influence + force, model->force_count, self->balancing[force]);
    return self->frozen || self->rank == model->row_count || check_balance(self);
}

static double flexibility_of(const state *self, size_t m)
{
    const truss *model = self->truss;
    const member *bar = &model->members[m];
    double stiffness = bar->is_strut
                           ? value_of(self, model->concrete_modulus, 0) *
                                 value_of(self, bar->thickness, 0) * 0.5 *
                                 (self->widths[2 * m][0] + self->widths[2 * m + 1][0])
                           : value_of(self, model->steel_modulus, 0) * tie_area(self, bar, 0);
    return self->bars[m].length / stiffness;
}

/* The work of one set of forces on the strains of another. Supports are rigid. */
static double mutual_work(const state *self, const double *a, const double *b)
{
    double work = 0.0;
    for (size_t m = 0; m < self->truss->member_count; m++)
        work += a[m] * self->flexibilities[m] * b[m];
    return work;
}

bool state_check_moduli(state *self)
{
    const truss *model = self->truss;
    return redundancy_of(self) == 0 || model->strut_count == 0 ||
           is_given(model->concrete_modulus) ||
           state_fail(self,
                      "the model is statically indeterminate, to degree %zu, so its forces depend "
                      "on stiffness; give \"E\" under \"concrete\", or free a support",
                      redundancy_of(self));
}

static bool factor_compatibility(state *self)
{
    const truss *model = self->truss;
    size_t forces = model->force_count, count = redundancy_of(self);
    for (size_t m = 0; m < model->member_count; m++) {
        double flexibility = flexibility_of(self, m);
        self->has_compatibility &= flexibility == self->flexibilities[m];
        self->flexibilities[m] = flexibility;
    }
    if (self->has_compatibility)
        return true;
    for (size_t j = 0; j < count; j++)
        for (size_t i = j; i < count; i++)
            self->compatibility[j * count + i] =
                mutual_work(self, self->self_stress + i * forces, self->self_stress + j * forces);
    self->has_compatibility = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)count,
                                                  self->compatibility, (int)count) == 0;
    return self->has_compatibility ||
           state_fail(self, "the members' stiffnesses are too far apart; check their units");
}

bool state_find_elastic_forces(state *self)
{
    size_t forces = self->truss->force_count, count = redundancy_of(self);
    memcpy(self->forces, self->balancing, forces * sizeof(column));
    if (count == 0)
        return true;
    if (!state_check_moduli(self) || !factor_compatibility(self))
        return false;
    for (size_t force = 0; force < forces; force++)
        self->scratch[force] = self->balancing[force][0];
    for (size_t k = 0; k < count; k++)
        self->redundants[k] = -mutual_work(self, self->self_stress + k * forces, self->scratch);
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', (int)count, 1, self->compatibility, (int)count,
                        self->redundants, (int)count);
    for (size_t k = 0; k < count; k++)
        for (size_t force = 0; force < forces; force++)
            self->forces[force][0] += self->redundants[k] * self->self_stress[k * forces + force];
    return true;
}
