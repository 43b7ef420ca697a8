/* Crude Monte Carlo, in rounds whose sizes follow from the counts alone. */
#include "method/sampling/counter.h"
#include "prob/random.h"

enum {
    FIRST_ROUND = 100
};

typedef struct {
    limen_random random;
    size_t dimension;
} source;

static void draw(void *context, const limen_block *block)
{
    const source *self = context;
    limen_random_normals(&self->random, LIMEN_STREAM_MC, block->first, block->count,
                         self->dimension, block->slots, block->stride);
}

/* Its bins end at the milestones of the history. */
static bool sample_to(limen_counter *counter, uint64_t end, limen_findings *findings,
                      limen_error *error)
{
    while (counter->samples < end) {
        counter->bin_count = 0;
        for (uint64_t edge = counter->samples;
             edge < end && counter->bin_count < LIMEN_MOST_BINS;) {
            edge = limen_next_milestone(edge);
            counter->ends[counter->bin_count++] = edge < end ? edge : end;
        }
        if (!limen_counter_run(counter, error))
            return false;
        for (size_t bin = 0; bin < counter->bin_count; bin++) {
            limen_counter_add_bin(counter, bin);
            if (limen_next_milestone(counter->samples - 1) == counter->samples)
                limen_add_milestone(findings, counter->samples,
                                    limen_counter_estimate(counter, counter->row - 1));
        }
    }
    return true;
}

static bool sample(limen_counter *counter, limen_findings *findings, limen_error *error)
{
    const limen_task *task = counter->task;
    uint64_t limit = limen_sample_limit(task), calls_before = task->evaluator->calls;
    uint64_t round = task->options.samples > 0 || limit < FIRST_ROUND ? limit : FIRST_ROUND;
    double cov = limen_wanted_cov(task);
    for (double called_for = INFINITY; round > 0;) {
        task->evaluator->context->expected_calls =
            calls_before +
            (uint64_t)fmin(fmax(called_for, (double)(counter->samples + round)), (double)limit);
        if (!sample_to(counter, counter->samples + round, findings, error))
            return false;
        double pf = (double)counter->totals[counter->row - 1].failed / (double)counter->samples;
        called_for = fmax((1.0 - pf) / (pf * cov * cov), limen_counter_least_samples(counter));
        round = limen_next_round(called_for, counter->samples, limit - counter->samples);
    }
    for (size_t i = 0; i + 1 < counter->row; i++)
        findings->modes[i].estimate = limen_counter_estimate(counter, i);
    findings->system = limen_counter_estimate(counter, counter->row - 1);
    limen_add_milestone(findings, counter->samples, findings->system);
    return limen_counter_report(counter, findings, error);
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    const limen_chain *chain = task->evaluator->chain;
    source normals = {.dimension = chain->joint.dimension};
    limen_random_init(&normals.random, task->options.seed, chain->isa);
    normals.random.by_point = limen_joint_is_wide(&chain->joint);
    limen_progress_begin(task->evaluator->context, "mc", task->evaluator->calls);
    limen_counter counter;
    bool ok = limen_counter_init(&counter, task, error);
    counter.draw = draw;
    counter.context = &normals;
    ok = ok && sample(&counter, findings, error);
    limen_counter_free(&counter);
    return ok;
}

const limen_method limen_method_mc = {.name = "mc",
                                      .title = "Monte Carlo",
                                      .alias = "monte carlo",
                                      .options = LIMEN_SAMPLING_OPTIONS,
                                      .run = run};
