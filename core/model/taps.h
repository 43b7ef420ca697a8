/* The way from the fields' normals to the slots that read them, and back. `room` is always of
 * limen_joint_field_room doubles. */
#ifndef LIMEN_MODEL_TAPS_H
#define LIMEN_MODEL_TAPS_H

#include "model/workspace.h"

/* Sets the slots of the variables and the taps, which are `stride` apart, from one point's x. */
void limen_slots_from_x(const limen_chain *chain, const double *x, double *room, double *slots,
                        size_t stride);

/* Sets the taps to the mean fields. */
void limen_taps_at_means(const limen_chain *chain, double *slots);

/* Sets the fields' part of a gradient in z, from the partial derivatives by slot. */
void limen_taps_pull_back(const limen_chain *chain, const double *x, const double *by_slot,
                          double *room, double *by_z);

/* By standard normal: whether it reaches a model. Lives in the arena; NULL if memory ran out. */
bool *limen_normals_reaching_models(const limen_chain *chain, limen_arena *arena);

/* Where a worker's points are drawn when there are fields, whose normals have no slots. */
typedef struct limen_draft {
    size_t stride;
    double *columns;
    double *point;
    double *room;
} limen_draft;

/* Lives in the arena; NULL if memory ran out. */
limen_draft *limen_draft_create(const limen_chain *chain, size_t capacity, limen_arena *arena);

/* Fills the block from a draft of x or, unless `physical`, of u. The variables stay as they are. */
void limen_draft_realise(const limen_draft *draft, const limen_chain *chain, bool physical,
                         const limen_block *block);

#endif
