#include "method/sampling/counter.h"

#include <string.h>

/* After this many samples that nearly all fail, the answer is plain. */
enum {
    ENOUGH_WHEN_ALL_FAIL = 1000
};

bool limen_counter_init(limen_counter *counter, const limen_task *task, bool latin,
                        limen_error *error)
{
    const limen_evaluator *evaluator = task->evaluator;
    *counter = (limen_counter){.task = task, .row = evaluator->chain->limit_state_count + 1};
    limen_arena *arena = &counter->arena;
    counter->round.latin = latin;
    limen_random_init(&counter->random, task->options.seed, evaluator->chain->isa);
    counter->random.by_point = limen_joint_is_wide(&evaluator->chain->joint);
    if (latin && (counter->latin = LIMEN_NEW(arena, limen_latin, 1)) != NULL)
        limen_latin_init(counter->latin, task->options.seed, LIMEN_STREAM_LHS);
    counter->totals = LIMEN_NEW(arena, limen_count, counter->row);
    counter->bin = LIMEN_NEW(arena, limen_count, counter->row);
    counter->workers = LIMEN_NEW(arena, limen_worker_counts, evaluator->workers);
    for (size_t w = 0; counter->workers && w < evaluator->workers; w++) {
        counter->workers[w].bins = LIMEN_NEW(arena, limen_count, LIMEN_MOST_BINS * counter->row);
        counter->workers[w].least = LIMEN_NEW(arena, double, limen_padded(evaluator->capacity));
    }
    limen_observer_init(&counter->observer, evaluator->chain, limen_sample_limit(task), arena);
    return (!arena->exhausted || limen_fail_memory(error)) &&
           limen_evaluator_afford(evaluator, 1, error);
}

void limen_counter_free(limen_counter *counter)
{
    limen_arena_free(&counter->arena);
}

static void count_point(const limen_chain *chain, const limen_block *block, size_t point,
                        limen_count *row, bool *infinite)
{
    const double *g = block->g + point;
    limen_policy policy = block->failed > 0 ? block->policies[point] : LIMEN_POLICY_NONE;
    double at_worst = policy == LIMEN_POLICY_SAFE ? INFINITY : -INFINITY;
    bool failed = limen_system_margin(&chain->system, g, block->stride, NULL, at_worst) <= 0.0;
    row[chain->limit_state_count].failed += failed;
    row[chain->limit_state_count].unknown +=
        failed && policy == LIMEN_POLICY_BOUND &&
        limen_system_margin(&chain->system, g, block->stride, NULL, INFINITY) > 0.0;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        double value = g[i * block->stride];
        bool mode_failed = (isnan(value) ? at_worst : value) <= 0.0;
        row[i].failed += mode_failed;
        row[i].unknown += isnan(value) && policy == LIMEN_POLICY_BOUND;
        row[i].with_system += mode_failed && failed;
        *infinite |= isinf(value) != 0;
    }
}

/* The usual case, in vector loops. False if it does not apply. */
static bool count_plainly(const limen_chain *chain, const limen_block *block, limen_count *row,
                          double *scratch)
{
    const limen_expr_kernels *kernels = chain->limit_states->kernels;
    size_t modes = chain->limit_state_count, failed = 0;
    for (size_t i = 0; i < modes; i++)
        if (!chain->system.series ||
            !kernels->all_finite(block->g + i * block->stride, block->count))
            return false;
    limen_operand least[2] = {{block->g, SIZE_MAX}};
    for (size_t i = 0; i < modes; i++) {
        least[1] = (limen_operand){block->g + i * block->stride, SIZE_MAX};
        failed = kernels->count_nonpositive(least[1].values, block->count);
        row[i].failed += failed;
        row[i].with_system += failed;
        if (i > 0 && failed > 0) {
            kernels->run[LIMEN_OP_MIN](scratch, least, block->count);
            least[0].values = scratch;
        }
    }
    row[modes].failed +=
        modes == 1 ? failed : kernels->count_nonpositive(least[0].values, block->count);
    return true;
}

static void draw_independently(void *context, const limen_block *block)
{
    const limen_counter *counter = context;
    limen_random_normals(&counter->random, LIMEN_STREAM_MC, block->first, block->count,
                         counter->task->evaluator->chain->joint.dimension, block->slots,
                         block->stride);
}

static void draw_hypercubes(void *context, const limen_block *block)
{
    const limen_counter *counter = context;
    const limen_round *round = &counter->round;
    uint64_t start = round->start, last = block->first + block->count;
    for (size_t bin = 0; bin < round->bin_count; start = round->ends[bin++]) {
        uint64_t from = block->first > start ? block->first : start,
                 to = last < round->ends[bin] ? last : round->ends[bin];
        for (size_t d = 0; from < to && d < counter->task->evaluator->chain->joint.dimension; d++)
            limen_latin_normals(counter->latin, round->designs + bin, round->ends[bin] - start, d,
                                from - start, (size_t)(to - from),
                                block->slots + d * block->stride + (from - block->first));
    }
}

static void count_block(void *context, const limen_block *block)
{
    const limen_counter *counter = context;
    const limen_chain *chain = counter->task->evaluator->chain;
    limen_worker_counts *own = &counter->workers[block->worker];
    size_t bin = 0;
    limen_observer_take(&counter->observer, block);
    while (counter->round.ends[bin] <= block->first)
        bin++;
    if (block->first + block->count <= counter->round.ends[bin] &&
        count_plainly(chain, block, own->bins + bin * counter->row, own->least))
        return;
    for (size_t point = 0; point < block->count; point++) {
        while (counter->round.ends[bin] <= block->first + point)
            bin++;
        count_point(chain, block, point, own->bins + bin * counter->row, &own->infinite);
    }
}

bool limen_counter_count(limen_counter *counter, uint64_t from, uint64_t to, limen_error *error)
{
    limen_stream stream = {.first = from,
                           .count = to - from,
                           .source = counter->round.latin ? draw_hypercubes : draw_independently,
                           .sink = count_block,
                           .context = counter,
                           .delegate = limen_counter_delegate,
                           .first_delegable = counter->observer.capacity};
    return limen_evaluator_stream(counter->task->evaluator, &stream, error);
}

bool limen_counter_run(limen_counter *counter, limen_error *error)
{
    limen_round *round = &counter->round;
    round->start = counter->samples;
    bool ok = limen_counter_count(counter, round->start, round->ends[round->bin_count - 1], error);
    round->designs += round->bin_count;
    return ok;
}

const limen_count *limen_counter_add_bin(limen_counter *counter, size_t bin)
{
    memset(counter->bin, 0, counter->row * sizeof *counter->bin);
    for (size_t w = 0; w < counter->task->evaluator->workers; w++) {
        limen_count *row = counter->workers[w].bins + bin * counter->row;
        for (size_t i = 0; i < counter->row; i++) {
            limen_count_add(&counter->bin[i], row[i]);
            limen_count_add(&counter->totals[i], row[i]);
            row[i] = (limen_count){0};
        }
    }
    counter->samples = counter->round.ends[bin];
    return counter->bin;
}

limen_estimate limen_counter_estimate(const limen_counter *counter, size_t index)
{
    limen_count total = counter->totals[index];
    limen_estimate estimate = limen_estimate_of_pf((double)total.failed / (double)counter->samples);
    if (total.failed > 0)
        estimate.cov = sqrt((1.0 - estimate.pf) / (double)total.failed);
    limen_binomial_interval(total.failed, counter->samples, estimate.interval);
    if (total.unknown > 0) {
        double lowest[2];
        limen_binomial_interval(total.failed - total.unknown, counter->samples, lowest);
        estimate.interval[0] = lowest[0];
    }
    return estimate;
}

double limen_counter_least_samples(const limen_counter *counter)
{
    double pf = (double)counter->totals[counter->row - 1].failed / (double)counter->samples;
    return fmax(LIMEN_FEWEST_OF_EACH / pf,
                fmin(LIMEN_FEWEST_OF_EACH / (1.0 - pf), ENOUGH_WHEN_ALL_FAIL));
}

bool limen_counter_report(const limen_counter *counter, limen_findings *findings,
                          limen_error *error)
{
    const limen_task *task = counter->task;
    limen_count system = counter->totals[counter->row - 1];
    findings->samples = counter->samples;
    findings->equal_weights = true;
    for (size_t i = 0; i + 1 < counter->row; i++)
        findings->modes[i].share = (double)counter->totals[i].with_system / (double)system.failed;
    limen_warn_of_sampling(task, findings, system.failed,
                           1.0 - (double)system.unknown / (double)system.failed);
    for (size_t w = 0; w < task->evaluator->workers; w++)
        if (counter->workers[w].infinite)
            limen_warn(task->evaluator->context,
                       "g was infinite at some samples, which count by its sign; look for a "
                       "division by zero or an overflow");
    return limen_observer_report(&counter->observer, counter->samples, task->arena, findings,
                                 error);
}
