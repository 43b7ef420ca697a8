#include "method/sampling/observer.h"

#include "method/sampling/statistics.h"

#include <string.h>

enum {
    MOST_SAMPLES = 200000,
    MOST_VALUES = 2000000,
    MOST_DESCRIBED = 200
};

static size_t kept_slots(const limen_chain *chain)
{
    return limen_joint_sources(&chain->joint) + limen_chain_output_count(chain);
}

static size_t slot_of_column(const limen_chain *chain, size_t column)
{
    size_t variables = limen_joint_variables(&chain->joint), fields = chain->joint.field_count;
    return column < variables ? column
           : column < variables + fields
               ? limen_chain_summary_slot(chain, column - variables) + LIMEN_FIELD_MEAN
               : column - fields;
}

bool limen_observer_init(limen_observer *observer, const limen_chain *chain, uint64_t expected,
                         limen_arena *arena)
{
    size_t columns = kept_slots(chain) + chain->limit_state_count + chain->responses->result_count;
    size_t capacity = MOST_VALUES / columns;
    capacity = capacity < MOST_SAMPLES ? capacity : MOST_SAMPLES;
    capacity = capacity < expected ? capacity : (size_t)expected;
    *observer = (limen_observer){chain, capacity, LIMEN_NEW(arena, double, capacity *columns)};
    return observer->columns != NULL;
}

/* Now, while the cells that they may read are at hand. Without memory they are left out. */
static void take_defines(const limen_observer *observer, const limen_block *block, size_t count,
                         double *kept)
{
    const limen_program *program = observer->chain->responses;
    limen_arena arena = {0};
    double *results =
        LIMEN_NEW(&arena, double, block->stride *(program->result_count + program->register_count));
    if (results)
        limen_program_run(program, block->slots, results + block->stride * program->result_count,
                          results, block->stride, count);
    for (size_t r = 0; r < program->result_count; r++)
        for (size_t i = 0; i < count; i++)
            kept[r * observer->capacity + i] = results ? results[r * block->stride + i] : NAN;
    limen_arena_free(&arena);
}

void limen_observer_take(const limen_observer *observer, const limen_block *block)
{
    if (block->first >= observer->capacity)
        return;
    const limen_chain *chain = observer->chain;
    size_t slots = kept_slots(chain), room = observer->capacity - (size_t)block->first;
    size_t count = block->count < room ? block->count : room;
    double *kept = observer->columns + block->first;
    for (size_t column = 0; column < slots + chain->limit_state_count;
         column++, kept += observer->capacity)
        memcpy(kept,
               column < slots ? block->slots + slot_of_column(chain, column) * block->stride
                              : block->g + (column - slots) * block->stride,
               count * sizeof(double));
    if (chain->responses->result_count > 0)
        take_defines(observer, block, count, kept);
}

typedef struct {
    limen_ranking *ranking;
    limen_statistics *described;
    size_t count;
    limen_arena *arena;
} description;

static const limen_statistics *describe(description *all, const char *name, const double *values)
{
    if (all->count == MOST_DESCRIBED || !name)
        return NULL;
    limen_statistics *statistics = &all->described[all->count];
    statistics->name = name;
    if (!limen_describe(all->ranking, values, statistics, all->arena))
        return NULL;
    all->count++;
    return statistics;
}

bool limen_observer_report(const limen_observer *observer, uint64_t samples, limen_arena *arena,
                           limen_findings *findings, limen_error *error)
{
    const limen_chain *chain = observer->chain;
    size_t count = samples < observer->capacity ? (size_t)samples : observer->capacity,
           stride = observer->capacity;
    limen_arena scratch = {0};
    const double *defines =
        observer->columns + (kept_slots(chain) + chain->limit_state_count) * stride;
    description all = {limen_ranking_create(observer->columns, stride,
                                            limen_joint_sources(&chain->joint), count, &scratch),
                       LIMEN_NEW(arena, limen_statistics, MOST_DESCRIBED), 0, arena};
    bool ready = !scratch.exhausted && all.described;
    for (size_t i = 0; ready && i < chain->limit_state_count && i < MOST_DESCRIBED / 2; i++)
        findings->modes[i].statistics =
            describe(&all, chain->limit_state_names[i],
                     observer->columns + (kept_slots(chain) + i) * stride);
    size_t first_response = all.count;
    for (size_t r = 0; ready && r < chain->responses->result_count; r++)
        describe(&all, chain->response_names[r], defines + r * stride);
    for (const limen_stage *stage = chain->stages;
         ready && stage < chain->stages + chain->stage_count; stage++)
        for (size_t k = 0; k < stage->model->output_count && all.count < MOST_DESCRIBED; k++)
            describe(&all,
                     limen_arena_format(arena, "%s.%s", stage->model->name,
                                        stage->model->outputs[k].name),
                     observer->columns +
                         (chain->joint.field_count + stage->first_slot + k) * stride);
    findings->responses = ready ? all.described + first_response : NULL;
    findings->response_count = all.count - first_response;
    limen_arena_free(&scratch);
    return (ready && !arena->exhausted) || limen_fail_memory(error);
}
