/* What a method sees of a problem: g at many points, spread over the workers. */
#ifndef LIMEN_MODEL_EVALUATOR_H
#define LIMEN_MODEL_EVALUATOR_H

#include "model/workspace.h"
#include "prob/transform.h"

typedef struct limen_evaluator {
    const limen_chain *chain;
    limen_context *context;
    size_t workers;
    uint64_t max_calls; /* work that would pass it is refused */
    uint64_t calls;
    uint64_t failed_calls;
    limen_error first_failure; /* of the whole run, once failed_calls > 0 */
    limen_error last_failure;  /* the first of the latest stream that had one */

    limen_arena arena;
    size_t capacity;
    size_t grain;
    limen_workspace **workspaces;
    struct limen_draft **drafts; /* by worker, if there are fields */
    const limen_transform *transform;
} limen_evaluator;

/* Points numbered from `first`. They are cut into blocks in no fixed way and handled in no fixed
 * order, by many threads at once, so both functions must depend on point numbers alone, and the
 * sink must keep what it learns by point or by `block->worker`. */
typedef struct limen_stream {
    uint64_t first;
    uint64_t count;
    /* Fills the first joint.dimension columns of the slots with u or, if `physical`, with x. A
     * field's normals are not there for the sink to read. */
    void (*source)(void *context, const limen_block *block);
    void (*sink)(void *context, const limen_block *block);
    void *context;
    bool physical;
    /* Failed points reach the sink even where the policy is to abort. */
    bool tolerant;
    /* With `physical`: the source gives the taps in place of the fields' normals. */
    bool realised;
} limen_stream;

/* Uses at most `jobs` workers. NULL if memory ran out. */
limen_evaluator *limen_evaluator_create(const limen_chain *chain, size_t jobs,
                                        limen_context *context);
void limen_evaluator_destroy(limen_evaluator *evaluator);

bool limen_evaluator_stream(limen_evaluator *evaluator, const limen_stream *stream,
                            limen_error *error);

/* False, as LIMEN_NOT_CONVERGED, if so many more calls would pass max_calls. */
bool limen_evaluator_afford(const limen_evaluator *evaluator, uint64_t calls, limen_error *error);

/* One point, tolerantly. `slots` brings the variables and the taps, and receives the models'
 * outputs. */
bool limen_evaluator_point(limen_evaluator *evaluator, double *slots, double *g,
                           limen_error *error);

#endif
