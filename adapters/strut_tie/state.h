/* What is worked out at a block of points that share one geometry. Each point's part depends on
 * that point alone, though some are kept from before for as long as their inputs stay the same. */
#ifndef STRUT_TIE_STATE_H
#define STRUT_TIE_STATE_H

#include "strut_tie/truss.h"

#include <math.h>

enum {
    FAULT_SIZE = 512,
    BLOCK = 32
};

/* A value at each point. Only a determinate, elastic model has more than one point in a block, and
 * all that is not a column is of the first. */
typedef double column[BLOCK];

/* A smaller share of the largest force counts as none. */
#define IDLE 1e-6

typedef struct bar_geometry {
    double direction[2], length;
    size_t crossings;
    bool gives_height[2]; /* to the node at each end, as it lies along its plate */
} bar_geometry;

typedef struct node_geometry {
    node_type type;
    bool shared; /* several struts press on its plate */
} node_geometry;

typedef struct state {
    const truss *truss;
    size_t count;
    column *values; /* 1, and then the inputs, so that every quantity is a product */
    /* For derivatives: all that is counted or chosen stays as it was at the last free point. */
    bool frozen;
    char fault[FAULT_SIZE];
    bool *warned; /* by subject */

    /* geometry.c */
    bool has_geometry;
    double *coordinates;
    bar_geometry *bars;
    node_geometry *nodes;

    /* statics.c. Matrices are by columns. */
    size_t rank;
    double *matrix, *left, *right, *singular;
    double *influence;   /* on the forces, of each load */
    double *self_stress; /* force_count - rank states, each with an entry for each force */
    column *loads;
    column *balancing; /* the forces of least norm that balance the loads */
    double *flexibilities, *compatibility, *redundants;
    bool has_compatibility;
    column *forces;

    /* widths.c and resistances.c */
    column *widths; /* at each end of each member, and then of each node's bearing */
    column *shares; /* of a plate, at the ends whose width is no more than that; else 1 */
    bool has_shares;
    column *resistances; /* of each check, with its model factor */
    column *demands;     /* of each check, for a unit of its force */

    /* collapse.c */
    void *programme;
    double *lower, *upper; /* the plastic bounds on each force */
    double *scratch;
    size_t *yielding, yielding_count;
    double *strains; /* of the mechanism, by force; the loads do unit work */
    double collapse_factor;
} state;

static inline double value_of(const state *self, quantity size, size_t p)
{
    return size.value * self->values[size.input][p];
}

static inline void state_fill(const state *self, quantity size, double *restrict values)
{
    for (size_t p = 0; p < self->count; p++)
        values[p] = value_of(self, size, p);
}

static inline size_t redundancy_of(const state *self)
{
    return self->truss->force_count - self->rank;
}

/* The force that a stress in MPa makes on an area, both in the model's units. */
static inline double force_of(const state *self, double megapascals, double area)
{
    return megapascals * area * self->truss->units.force_on_area;
}

static inline double tie_area(const state *self, const member *tie, size_t p)
{
    double diameter = value_of(self, tie->diameter, p);
    return value_of(self, tie->area, p) +
           value_of(self, tie->bars, p) * M_PI_4 * diameter * diameter;
}

/* In MPa, over its partial factor. */
static inline double steel_stress(const state *self, quantity fy, size_t p)
{
    return value_of(self, fy, p) * self->truss->units.megapascals /
           value_of(self, self->truss->gamma_steel, p);
}

/* fmin and fmax are calls, to deal with NaN. Here a NaN in b is passed on. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* state.c. Its memory is the config's. */
bool state_create(state *self, truss *model);

/* Always false. Any function here that returns false has called it. */
bool state_fail(state *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* What a warning is about. Those of a member follow, two for each. */
enum {
    WARN_OF_ANGLES,
    WARN_OF_PROPORTIONS,
    WARN_OF_STIFFNESS,
    WARN_OF_DESIGN,
    WARN_OF_PARTIAL_FACTORS,
    WARN_OF_EFFICIENCY,
    WARN_OF_OPPOSITION,
    WARN_OF_MEMBERS
};

/* Once for each subject. */
void state_warn(state *self, size_t subject, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* survey.c. Outputs that cannot fail cease to be limit states. */
bool state_survey(state *self, truss *model);

/* geometry.c: directions, lengths, types of node and crossings, and through statics.c the rest. */
bool state_place(state *self);

/* statics.c */
bool state_decompose(state *self);
bool state_balance(state *self);
bool state_check_moduli(state *self);
bool state_find_elastic_forces(state *self);

/* Entries of the equilibrium matrix in the column of one force. Gives how many, at most 4. */
size_t state_column(const state *self, size_t force, int *rows, double *values);

/* widths.c */
bool state_find_widths(state *self);

/* resistances.c */
bool state_find_resistances(state *self);

/* collapse.c */
bool state_find_collapse(state *self);
double state_work_share(const state *self, size_t force);

/* programme.c: lists the forces that yield at collapse, and gives its factor as it is with each
 * bound eased by at most `slack`. */
bool state_find_yielding(state *self, bool warm, double *factor, double *slack);
void state_prepare_heap(void);
void state_release_programme(state *self);

/* analysis.c: how many of these points may form a block, and the analysis of one. A block's
 * fault may be at any of its points, and its message is right only if it has one. */
size_t state_block_size(const state *self, const double *inputs, size_t count);
bool state_analyse(state *self, const double *inputs, size_t count, double *outputs);

/* For a member whose force has the wrong sign: false, unless the config tolerates that. */
bool state_report_reversal(state *self, size_t bar, const char *when);

/* opposition.c, given a point's outputs and their gradients. */
void state_review_opposition(state *self, const double *inputs, const double *outputs,
                             const double *gradients);

/* drawing.c, after an analysis. */
void state_draw(const state *self, const limen_canvas *canvas, size_t *outputs);

#endif
