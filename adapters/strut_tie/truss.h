/* A plane strut-and-tie model, as its config describes it. */
#ifndef STRUT_TIE_TRUSS_H
#define STRUT_TIE_TRUSS_H

#include "common/config.h"
#include "strut_tie/codes.h"

#define NONE SIZE_MAX

enum {
    MOST_NODES = 200,
    MOST_MEMBERS = 600
};

typedef enum node_type {
    NODE_CCC,
    NODE_CCT,
    NODE_CTT,
    NODE_SMEARED, /* not checked */
    NODE_BY_TOPOLOGY
} node_type;

typedef struct node {
    const char *name;
    const cJSON *item;
    quantity at[2];
    quantity bearing, height, thickness;
    size_t normal; /* the axis along which its plate bears */
    node_type type;
    size_t struts, ties;
    size_t reactions[2]; /* places among the forces, or NONE */
    size_t plate;        /* the same, of the force on its bearing */
} node;

typedef struct anchorage {
    quantity length, cover, bond;
    bool hook, confined, poor_bond;
} anchorage;

typedef struct member {
    const char *name;
    const cJSON *item;
    bool is_strut;
    size_t ends[2];
    quantity widths[2];
    /* Of a strut. */
    quantity thickness, spread, transverse_area;
    bool prismatic;
    size_t crossings; /* NONE to count them in the geometry */
    /* Of a tie. */
    quantity area, bars, diameter, fy;
    anchorage anchorages[2];
} member;

/* One entry of the right-hand side of equilibrium. */
typedef struct load {
    size_t node, row;
    quantity size;
} load;

typedef enum check_kind {
    CHECK_NODE,
    CHECK_CRUSHING,
    CHECK_SPLITTING,
    CHECK_YIELD,
    CHECK_ANCHORAGE,
    CHECK_KINDS
} check_kind;

/* A bound on one force. */
typedef struct check {
    check_kind kind;
    size_t force; /* a member's is the member's own place */
    size_t node;  /* of a face, a bearing or an anchorage */
    size_t end;   /* of the member, at that node */
    size_t width; /* of a face or a bearing: its place among the state's widths */
    quantity thickness, model_factor;
} check;

/* What a strut in tension or a tie in compression means. */
typedef enum reversal_policy {
    REVERSAL_REFUSED,
    REVERSAL_WARNED_OF,
    REVERSAL_FAILS /* the structure, by a limit state for each member */
} reversal_policy;

/* An input that must be above 0. */
typedef struct guard {
    quantity size;
    const char *what;
} guard;

typedef struct units {
    const char *force, *length, *area, *stress;
    double millimetres, megapascals; /* in one of each */
    double force_on_area;            /* of 1 MPa on a unit of it */
} units;

/* The forces are those of the members, with tension positive; then the reactions; then the loads on
 * bearings. The rows are x and y of each node, and then one for each such load. */
typedef struct truss {
    config config;
    units units;
    const design_code *code; /* may be NULL */
    quantity fc, fct, concrete_modulus, fy, steel_modulus, thickness;
    quantity efficiencies[STRENGTH_KINDS];
    quantity resistance_factors[CHECK_KINDS], load_factor;
    bool elastic, plastic, warm_start;
    reversal_policy reversal;
    bool design, has_fixed_nodes;
    quantity gamma_concrete, gamma_steel;

    size_t node_count, member_count, load_count, check_count, guard_count;
    node *nodes;
    member *members; /* the struts first */
    load *loads;
    check *checks;
    guard *guards;
    size_t strut_count, reaction_count, force_count, row_count;

    /* Places among the outputs, which begin with the checks if the analysis is elastic. */
    size_t first_reversal_output, first_force_output, collapse_output, first_work_output,
        design_output;
} truss;

/* Which end of the member is at the node, or NONE. */
static inline size_t end_at(const member *bar, size_t n)
{
    return bar->ends[0] == n ? 0 : bar->ends[1] == n ? 1 : NONE;
}

/* For sizes, which are never 0. */
static inline bool is_given(quantity size)
{
    return size.value != 0.0;
}

/* read.c. Close the config whether or not this works. */
bool truss_read(truss *self, const char *text, const limen_host *host);

/* The member `key` of `parent`, if it has one: above 0 now, or guarded at each point. */
bool truss_read_size(truss *self, const cJSON *parent, const char *key, const char *unit,
                     quantity *size);
bool truss_read_size_item(truss *self, const cJSON *item, const char *unit, quantity *size);

/* settings.c: units, code, materials, factors and the kind of analysis. */
bool truss_read_settings(truss *self);

/* members.c */
bool truss_read_members(truss *self);

/* NONE, after a complaint about `item`, if there is none. */
size_t truss_find_node(const truss *self, const cJSON *item, const char *name);

/* ports.c: lists the checks, and declares the outputs. */
bool truss_declare(truss *self);

#endif
