/* A problem, ready to evaluate: random variables, then models in an order that respects their
 * inputs, then limit states. Expressions read numbered slots: the variables first, then the models'
 * outputs, then the taps, which are those of the fields' values that anything reads. */
#ifndef LIMEN_MODEL_CHAIN_H
#define LIMEN_MODEL_CHAIN_H

#include "expr/program.h"
#include "model/model.h"
#include "model/system.h"
#include "prob/joint.h"

typedef struct limen_stage {
    limen_model *model;
    const limen_program *inputs; /* one result for each value that the model takes */
    size_t first_slot;
} limen_stage;

/* What is known of a limit state besides its value. */
typedef struct limen_tag {
    int32_t mode; /* LIMEN_MODE_ */
    size_t slot;  /* if it is a model's output as it stands; else SIZE_MAX */
} limen_tag;

typedef struct limen_chain {
    limen_joint joint;
    size_t slot_count;
    /* Each one's place among the fields' values. Every field's summaries come first, in order. */
    size_t tap_count;
    uint32_t *taps;
    size_t stage_count;
    limen_stage *stages;
    size_t limit_state_count;
    const char **limit_state_names;
    const limen_program *limit_states;
    limen_tag *tags;
    limen_system system;
    /* The study's defines that vary, for statistics. */
    const char **response_names;
    const limen_program *responses;
    limen_policy on_error; /* for an expression that has no value */
    limen_isa isa;
} limen_chain;

static inline size_t limen_chain_first_tap(const limen_chain *chain)
{
    return chain->slot_count - chain->tap_count;
}

static inline size_t limen_chain_output_count(const limen_chain *chain)
{
    return limen_chain_first_tap(chain) - limen_joint_variables(&chain->joint);
}

/* The slot of a random field's mean, which those of its least and most follow. */
static inline size_t limen_chain_summary_slot(const limen_chain *chain, size_t field)
{
    return limen_chain_first_tap(chain) + field * LIMEN_FIELD_SUMMARIES;
}

static inline bool limen_chain_is_external(const limen_chain *chain)
{
    for (size_t s = 0; s < chain->stage_count; s++)
        if (chain->stages[s].model->external)
            return true;
    return false;
}

/* True if derivatives need no finite differences. */
static inline bool limen_chain_is_differentiable(const limen_chain *chain)
{
    for (size_t s = 0; s < chain->stage_count; s++)
        if (!chain->stages[s].model->has_gradient)
            return false;
    return true;
}

#endif
