/* The joint distribution of a problem's random variables: marginals under a Gaussian copula.
 * Independent standard normals u become correlated ones z, and each z its physical value x.
 *
 * The variables come first in u. After them come the normals of each field, which stay as they are
 * in x. A source is a variable or a whole field. */
#ifndef LIMEN_PROB_JOINT_H
#define LIMEN_PROB_JOINT_H

#include "prob/correlation.h"
#include "prob/field/field.h"

typedef struct limen_joint {
    size_t dimension;              /* how many standard normals there are */
    const char **names;            /* by source */
    limen_distribution *marginals; /* by source; no variable's is constant */
    limen_correlation correlation;
    size_t pair_count;
    const limen_pair *pairs; /* of sources */

    size_t field_count;
    const limen_random_field **fields; /* none is constant */
    size_t field_normals;
    size_t field_values; /* the room that all their values take */
} limen_joint;

static inline size_t limen_joint_variables(const limen_joint *joint)
{
    return joint->dimension - joint->field_normals;
}

static inline size_t limen_joint_sources(const limen_joint *joint)
{
    return limen_joint_variables(joint) + joint->field_count;
}

/* After the variables. Its `names`, `marginals` and `fields` must have room. */
void limen_joint_add_field(limen_joint *joint, limen_random_field *field);

/* Works out each pair's `normal` and factors the matrix. On failure *blamed is the pair at fault.
 */
bool limen_joint_correlate(limen_joint *joint, limen_pair *pairs, size_t pair_count,
                           limen_arena *arena, size_t *blamed, limen_error *error);

/* One point, exactly. `x` may be `z`; `slopes` receives each dx/dz and may be NULL. */
void limen_joint_to_physical(const limen_joint *joint, const double *z, double *x, double *slopes);

/* Each source's share of the squared length of a gradient in z. */
void limen_joint_importance(const limen_joint *joint, const double *by_z, double *importance);

/* How many doubles hold the fields' values and, after those, what any field works in. */
size_t limen_joint_field_room(const limen_joint *joint);

/* The values of all the fields at x, at the start of `room`. */
void limen_joint_realise(const limen_joint *joint, const double *x, double *room);

/* True if a field's cells are rounded to single precision on their way. */
bool limen_joint_is_grainy(const limen_joint *joint);

/* True if its points are best drawn one by one; see limen_random. */
static inline bool limen_joint_is_wide(const limen_joint *joint)
{
    return joint->field_normals > 64;
}

#endif
