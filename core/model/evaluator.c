/* Workers claim runs of consecutive points as they come free. A claim is sized to take a few
 * milliseconds, so a formula moves by the hundred thousand and a slow solver one point at a time.
 */
#include "model/evaluator.h"

#include "base/number.h"
#include "base/workers.h"
#include "model/taps.h"

#include <stdlib.h>

static const double CLAIM_SECONDS = 2e-3;

enum {
    LARGEST_CLAIM = 1 << 24,
    /* In a block with fields: what stays in the cache, or what a program's start is worth. */
    MOST_VALUES = 1 << 16,
    MOST_VALUES_FOR_PROGRAMS = 1 << 21
};

typedef struct {
    limen_evaluator *evaluator;
    const limen_stream *stream;
    uint64_t end;
    uint64_t fair_share;
    size_t first_grain;
    _Atomic uint64_t next;
    _Atomic uint64_t calls;
    _Atomic uint64_t failed_calls;
    atomic_bool stopped;
} schedule;

static size_t usable_workers(const limen_chain *chain, size_t jobs)
{
    bool any_concurrent = chain->stage_count == 0;
    for (size_t s = 0; s < chain->stage_count; s++) {
        if (chain->stages[s].model->concurrency == LIMEN_CALLER_ONLY)
            return 1;
        any_concurrent |= chain->stages[s].model->concurrency == LIMEN_CONCURRENT;
    }
    return any_concurrent ? jobs : 1;
}

static size_t block_capacity(const limen_chain *chain)
{
    size_t capacity = LIMEN_BLOCK;
    for (size_t s = 0; s < chain->stage_count; s++)
        if (chain->stages[s].model->largest_batch > capacity)
            capacity = chain->stages[s].model->largest_batch;
    size_t width = chain->joint.field_normals + chain->tap_count;
    for (size_t s = 0; s < chain->stage_count; s++)
        for (size_t i = 0; i < chain->stages[s].model->input_count; i++)
            width += chain->stages[s].model->inputs[i].length - 1;
    size_t most = limen_chain_is_external(chain) ? MOST_VALUES_FOR_PROGRAMS : MOST_VALUES;
    return width * capacity <= most ? capacity : width < most ? most / width : 1;
}

/* False if memory ran out. */
static bool equip(limen_evaluator *evaluator, size_t worker)
{
    const limen_chain *chain = evaluator->chain;
    limen_workspace **workspace = &evaluator->workspaces[worker];
    if (!*workspace &&
        (*workspace = limen_workspace_create(chain, worker, evaluator->capacity)) == NULL)
        return false;
    (*workspace)->failure.point = UINT64_MAX;
    if (chain->joint.field_count > 0 && !evaluator->drafts[worker])
        evaluator->drafts[worker] =
            limen_draft_create(chain, evaluator->capacity, &(*workspace)->arena);
    return !(*workspace)->arena.exhausted;
}

limen_evaluator *limen_evaluator_create(const limen_chain *chain, size_t jobs,
                                        limen_context *context)
{
    limen_evaluator *evaluator = calloc(1, sizeof *evaluator);
    if (!evaluator)
        return NULL;
    evaluator->chain = chain;
    evaluator->context = context;
    evaluator->workers = usable_workers(chain, jobs);
    evaluator->max_calls = UINT64_MAX;
    evaluator->grain = 1;
    evaluator->capacity = block_capacity(chain);
    evaluator->workspaces = LIMEN_NEW(&evaluator->arena, limen_workspace *, evaluator->workers);
    evaluator->drafts = LIMEN_NEW(&evaluator->arena, limen_draft *, evaluator->workers);
    if (!evaluator->arena.exhausted && equip(evaluator, 0))
        return evaluator;
    limen_evaluator_destroy(evaluator);
    return NULL;
}

void limen_evaluator_destroy(limen_evaluator *evaluator)
{
    if (!evaluator)
        return;
    for (size_t w = 0; evaluator->workspaces && w < evaluator->workers; w++)
        limen_workspace_destroy(evaluator->workspaces[w]);
    limen_arena_free(&evaluator->arena);
    free(evaluator);
}

/* The smallest batch that any back end asks for, or 0 if none does. */
static size_t preferred_batch(const limen_chain *chain)
{
    size_t smallest = 0;
    for (size_t s = 0; s < chain->stage_count; s++) {
        limen_model *model = chain->stages[s].model;
        size_t batch =
            model->back_end->preferred_batch ? model->back_end->preferred_batch(model) : 0;
        if (batch > 0 && (smallest == 0 || batch < smallest))
            smallest = batch;
    }
    return smallest;
}

static bool claim(schedule *work, size_t grain, uint64_t *from, uint64_t *to)
{
    uint64_t batch = preferred_batch(work->evaluator->chain);
    *from = atomic_load(&work->next);
    do {
        if (*from >= work->end || atomic_load(&work->stopped))
            return false;
        if (batch > 0)
            *to = *from + (batch < work->fair_share ? batch : work->fair_share);
        else /* whole blocks, which are the cheapest to draw */
            *to = grain < LIMEN_BLOCK ? *from + grain : (*from + grain) / LIMEN_BLOCK * LIMEN_BLOCK;
        *to = *to < work->end ? *to : work->end;
    } while (!atomic_compare_exchange_weak(&work->next, from, *to));
    return true;
}

static void fill_block(const limen_evaluator *evaluator, const limen_stream *stream,
                       const limen_block *block)
{
    const limen_draft *draft = stream->realised ? NULL : evaluator->drafts[block->worker];
    if (draft) {
        limen_block drafted = *block;
        drafted.slots = draft->columns;
        drafted.stride = draft->stride;
        stream->source(stream->context, &drafted);
        limen_draft_realise(draft, evaluator->chain, stream->physical, block);
    } else {
        stream->source(stream->context, block);
    }
    if (!stream->physical)
        limen_transform_apply(evaluator->transform, block->slots, block->stride, block->count);
}

static bool evaluate_claim(schedule *work, limen_workspace *workspace, uint64_t from, uint64_t to)
{
    const limen_evaluator *evaluator = work->evaluator;
    const limen_stream *stream = work->stream;
    limen_block *block = &workspace->block;
    uint64_t next = from, failed = 0;
    bool ok = true;
    while (ok && next < to && !limen_cancelled(evaluator->context)) {
        bool realigns = to - next > evaluator->capacity && evaluator->capacity >= LIMEN_BLOCK;
        size_t room = evaluator->capacity - (realigns ? next % LIMEN_BLOCK : 0);
        block->first = next;
        block->count = to - next < room ? (size_t)(to - next) : room;
        fill_block(evaluator, stream, block);
        ok = limen_workspace_evaluate(workspace);
        if (ok)
            stream->sink(stream->context, block);
        else if (workspace->failure.error.status == LIMEN_INTERRUPTED)
            break;
        next = ok ? next + block->count : workspace->failure.point + 1;
        failed += ok ? block->failed : 1;
    }
    atomic_fetch_add(&work->calls, next - from);
    atomic_fetch_add(&work->failed_calls, failed);
    return ok && next == to;
}

static size_t next_grain(size_t grain, uint64_t points, double seconds)
{
    double fitting = (double)points * CLAIM_SECONDS / fmax(seconds, 1e-9);
    if (points < grain && seconds < CLAIM_SECONDS)
        return grain;
    return (size_t)fmax(1.0, fmin(fitting, fmin(8.0 * (double)grain, LARGEST_CLAIM)));
}

static void run_worker(void *task, size_t worker)
{
    schedule *work = task;
    limen_evaluator *evaluator = work->evaluator;
    limen_workspace **workspace = &evaluator->workspaces[worker];
    /* A worker that finds no memory leaves its share to the others. */
    if (!equip(evaluator, worker))
        return;
    (*workspace)->tolerant = work->stream->tolerant;
    size_t grain = work->first_grain;
    for (uint64_t from = 0, to = 0; claim(work, grain, &from, &to);) {
        double started = limen_clock();
        if (!evaluate_claim(work, *workspace, from, to))
            atomic_store(&work->stopped, true);
        grain = next_grain(grain, to - from, limen_clock() - started);
        if (worker == 0)
            limen_progress_update(evaluator->context, evaluator->calls + atomic_load(&work->calls));
    }
    if (worker == 0)
        evaluator->grain = grain;
}

/* Claims are handed out in order and always finished, so the earliest failure is the same one
 * however the points were shared. */
static bool collect_failures(limen_evaluator *evaluator, limen_error *error)
{
    limen_failure earliest = {.point = UINT64_MAX};
    for (size_t w = 0; w < evaluator->workers; w++) {
        limen_failure *failure =
            evaluator->workspaces[w] ? &evaluator->workspaces[w]->failure : NULL;
        if (!failure)
            continue;
        if (limen_failure_precedes(failure->point, failure->fatal, &earliest))
            earliest = *failure;
        failure->point = UINT64_MAX;
        failure->fatal = false;
    }
    if (earliest.point == UINT64_MAX)
        return true;
    evaluator->last_failure = earliest.error;
    if (evaluator->failed_calls == 0)
        evaluator->first_failure = earliest.error;
    if (earliest.fatal)
        *error = earliest.error;
    return !earliest.fatal;
}

bool limen_evaluator_afford(const limen_evaluator *evaluator, uint64_t calls, limen_error *error)
{
    return (evaluator->calls <= evaluator->max_calls &&
            calls <= evaluator->max_calls - evaluator->calls) ||
           limen_fail(error, LIMEN_NOT_CONVERGED,
                      "the limit of %s calls does not reach to a result; raise max_calls",
                      limen_number_grouped(evaluator->max_calls).text);
}

bool limen_evaluator_stream(limen_evaluator *evaluator, const limen_stream *stream,
                            limen_error *error)
{
    const limen_chain *chain = evaluator->chain;
    if (!limen_evaluator_afford(evaluator, stream->count, error))
        return false;
    if (!stream->physical && !evaluator->transform &&
        (evaluator->transform =
             limen_transform_create(&chain->joint, chain->isa, &evaluator->arena)) == NULL)
        return limen_fail_memory(error);
    schedule work = {.evaluator = evaluator,
                     .stream = stream,
                     .end = stream->first + stream->count,
                     .fair_share = (stream->count + evaluator->workers - 1) / evaluator->workers,
                     .first_grain = evaluator->grain,
                     .next = stream->first};
    uint64_t claims = preferred_batch(chain)
                          ? stream->count
                          : (stream->count + evaluator->grain - 1) / evaluator->grain;
    limen_workers_run(claims < evaluator->workers ? (size_t)claims : evaluator->workers, run_worker,
                      &work);
    bool ok = collect_failures(evaluator, error);
    evaluator->calls += work.calls;
    evaluator->failed_calls += work.failed_calls;
    return limen_cancelled(evaluator->context) ? limen_fail_cancelled(error) : ok;
}

typedef struct {
    const limen_chain *chain;
    double *slots;
    double *g;
} single_point;

static void put_point(void *context, const limen_block *block)
{
    const single_point *point = context;
    for (size_t i = 0; i < point->chain->slot_count; i++)
        block->slots[i * block->stride] = point->slots[i];
}

static void take_point(void *context, const limen_block *block)
{
    const single_point *point = context;
    for (size_t i = 0; i < point->chain->slot_count; i++)
        point->slots[i] = block->slots[i * block->stride];
    for (size_t i = 0; i < point->chain->limit_state_count; i++)
        point->g[i] = block->g[i * block->stride];
}

bool limen_evaluator_point(limen_evaluator *evaluator, double *slots, double *g, limen_error *error)
{
    single_point point = {.chain = evaluator->chain};
    point.slots = slots;
    point.g = g;
    limen_stream stream = {.count = 1,
                           .source = put_point,
                           .sink = take_point,
                           .context = &point,
                           .physical = true,
                           .tolerant = true,
                           .realised = true};
    return limen_evaluator_stream(evaluator, &stream, error);
}
