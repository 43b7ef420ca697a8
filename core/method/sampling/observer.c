#include "method/sampling/observer.h"

#include "method/sampling/statistics.h"

#include <string.h>

enum {
    MOST_SAMPLES = 200000,
    MOST_VALUES = 2000000,
    MOST_DESCRIBED = 200,
    BLOCK = 256
};

static bool choose_slots(limen_observer *observer, limen_arena *arena)
{
    const limen_chain *chain = observer->chain;
    size_t variables = limen_joint_variables(&chain->joint),
           first_tap = limen_chain_first_tap(chain), count = 0;
    bool *read = LIMEN_NEW(arena, bool, chain->slot_count);
    size_t *kept = observer->kept =
        LIMEN_NEW(arena, size_t, chain->slot_count + chain->joint.field_count);
    if (!read || !kept)
        return false;
    limen_program_mark_slots(chain->responses, read);
    for (size_t slot = 0; slot < variables; slot++)
        kept[count++] = slot;
    for (size_t f = 0; f < chain->joint.field_count; f++)
        kept[count++] = limen_chain_summary_slot(chain, f) + LIMEN_FIELD_MEAN;
    for (size_t slot = variables; slot < chain->slot_count; slot++)
        if (slot < first_tap || read[slot])
            kept[count++] = slot;
    observer->kept_count = count;
    return true;
}

bool limen_observer_init(limen_observer *observer, const limen_chain *chain, uint64_t expected,
                         limen_arena *arena)
{
    *observer = (limen_observer){.chain = chain};
    if (!choose_slots(observer, arena))
        return false;
    size_t columns = observer->kept_count + chain->limit_state_count;
    size_t capacity = MOST_VALUES / (columns + chain->responses->result_count);
    capacity = capacity < MOST_SAMPLES ? capacity : MOST_SAMPLES;
    observer->capacity = capacity < expected ? capacity : (size_t)expected;
    observer->columns = LIMEN_NEW(arena, double, observer->capacity *columns);
    return observer->columns != NULL;
}

void limen_observer_take(const limen_observer *observer, const limen_block *block)
{
    if (block->first >= observer->capacity)
        return;
    size_t slots = observer->kept_count, room = observer->capacity - (size_t)block->first;
    for (size_t column = 0; column < slots + observer->chain->limit_state_count; column++)
        memcpy(observer->columns + column * observer->capacity + block->first,
               column < slots ? block->slots + observer->kept[column] * block->stride
                              : block->g + (column - slots) * block->stride,
               (block->count < room ? block->count : room) * sizeof(double));
}

static double *evaluate_defines(const limen_observer *observer, size_t count, limen_arena *arena)
{
    const limen_chain *chain = observer->chain;
    const limen_program *program = chain->responses;
    double *values = LIMEN_NEW(arena, double, count * program->result_count);
    if (program->result_count == 0)
        return values;
    size_t block = chain->tap_count > BLOCK ? LIMEN_LANES : BLOCK;
    double *slots = LIMEN_NEW(arena, double, block * chain->slot_count);
    double *registers = LIMEN_NEW(arena, double, block * program->register_count);
    double *results = LIMEN_NEW(arena, double, block * program->result_count);
    for (size_t first = 0; !arena->exhausted && first < count; first += block) {
        size_t bytes = (count - first < block ? count - first : block) * sizeof(double);
        for (size_t column = 0; column < observer->kept_count; column++)
            memcpy(slots + observer->kept[column] * block,
                   observer->columns + column * observer->capacity + first, bytes);
        limen_program_run(program, slots, registers, results, block, bytes / sizeof(double));
        for (size_t r = 0; r < program->result_count; r++)
            memcpy(values + r * count + first, results + r * block, bytes);
    }
    return values;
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
    const double *defines = evaluate_defines(observer, count, &scratch);
    description all = {limen_ranking_create(observer->columns, stride,
                                            limen_joint_sources(&chain->joint), count, &scratch),
                       LIMEN_NEW(arena, limen_statistics, MOST_DESCRIBED), 0, arena};
    bool ready = !scratch.exhausted && all.described;
    for (size_t i = 0; ready && i < chain->limit_state_count && i < MOST_DESCRIBED / 2; i++)
        findings->modes[i].statistics =
            describe(&all, chain->limit_state_names[i],
                     observer->columns + (observer->kept_count + i) * stride);
    size_t first_response = all.count;
    for (size_t r = 0; ready && r < chain->responses->result_count; r++)
        describe(&all, chain->response_names[r], defines + r * count);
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
