/* Latin hypercube sampling. The points of one hypercube are not independent, so the binomial cov
 * would be wrong: several are drawn, and the cov comes from how they differ. */
#include "method/sampling/counter.h"

enum {
    FIRST_ROUND = 400,
    DESIGNS_IN_A_ROUND = 20
};

typedef struct {
    limen_counter counter;
    uint64_t designs; /* finished */
    double *squares;  /* by count: the sum, over the designs, of failures squared over size */
} hypercubes;

/* Student's 97.5% point, by the expansion of Fisher (1925); good to 0.1% from 9 degrees of freedom.
 */
static double student_spread(double freedom)
{
    const double z = LIMEN_NORMAL_SPREAD;
    return z + z * (z * z + 1.0) / (4.0 * freedom) +
           z * (5.0 * z * z * z * z + 16.0 * z * z + 3.0) / (96.0 * freedom * freedom);
}

/* Smaller designs vary more for their size, so pooling them errs on the wide side. With few
 * failures the designs say little, and the binomial figures stand, which also err that way. */
static limen_estimate estimate_of(const hypercubes *self, size_t index)
{
    limen_count total = self->counter.totals[index];
    uint64_t samples = self->counter.samples;
    if (self->designs < DESIGNS_IN_A_ROUND || total.failed < LIMEN_FEWEST_OF_EACH ||
        samples - total.failed < LIMEN_FEWEST_OF_EACH)
        return limen_counter_estimate(&self->counter, index);
    double n = (double)samples, failed = (double)total.failed, designs = (double)self->designs;
    double variance = n * (self->squares[index] - failed * failed / n) / (designs - 1.0);
    /* Even with perfect strata, one in each design straddles the surface. */
    double cov = sqrt(fmax(variance, designs / 6.0)) / failed;
    return limen_estimate_with_cov(failed / n, cov, student_spread(designs - 1.0),
                                   1.0 - (double)total.unknown / failed);
}

static bool sample_round(hypercubes *self, uint64_t round, limen_findings *findings,
                         limen_error *error)
{
    limen_counter *counter = &self->counter;
    counter->round.bin_count = round < DESIGNS_IN_A_ROUND ? (size_t)round : DESIGNS_IN_A_ROUND;
    for (size_t bin = 0; bin < counter->round.bin_count; bin++)
        counter->round.ends[bin] = counter->samples + round * (bin + 1) / counter->round.bin_count;
    if (!limen_counter_run(counter, error))
        return false;
    for (size_t bin = 0; bin < counter->round.bin_count; bin++) {
        uint64_t before = counter->samples;
        const limen_count *counts = limen_counter_add_bin(counter, bin);
        for (size_t i = 0; i < counter->row; i++)
            self->squares[i] += (double)counts[i].failed * (double)counts[i].failed /
                                (double)(counter->samples - before);
        self->designs++;
        if (limen_next_milestone(before) <= counter->samples)
            limen_add_milestone(findings, counter->samples, estimate_of(self, counter->row - 1));
    }
    return true;
}

static bool sample(hypercubes *self, limen_findings *findings, limen_error *error)
{
    limen_counter *counter = &self->counter;
    const limen_task *task = counter->task;
    uint64_t limit = limen_sample_limit(task);
    task->evaluator->context->expected_calls = limit;
    for (uint64_t round = task->options.samples > 0 || limit < FIRST_ROUND ? limit : FIRST_ROUND;
         round > 0;) {
        if (!sample_round(self, round, findings, error))
            return false;
        findings->system = estimate_of(self, counter->row - 1);
        double shortfall = findings->system.cov / limen_wanted_cov(task),
               done = (double)counter->samples;
        double called_for =
            fmax(done * shortfall * shortfall, limen_counter_least_samples(counter));
        /* Never a small round, whose designs would be too small to gain anything. */
        called_for = called_for > done ? fmax(called_for, 1.4 * done) : done;
        round = limen_next_round(called_for, counter->samples, limit - counter->samples);
        task->evaluator->context->expected_calls = (uint64_t)fmin(called_for, (double)limit);
    }
    for (size_t i = 0; i + 1 < counter->row; i++)
        findings->modes[i].estimate = estimate_of(self, i);
    limen_add_milestone(findings, counter->samples, findings->system);
    return limen_counter_report(counter, findings, error);
}

static bool run(const limen_task *task, limen_findings *findings, limen_error *error)
{
    hypercubes self = {0};
    limen_progress_begin(task->evaluator->context, "lhs", task->evaluator->calls);
    bool ok = limen_counter_init(&self.counter, task, true, error);
    self.squares = LIMEN_NEW(&self.counter.arena, double, self.counter.row);
    ok = ok && (self.squares ? sample(&self, findings, error) : limen_fail_memory(error));
    limen_counter_free(&self.counter);
    return ok;
}

const limen_method limen_method_lhs = {.name = "lhs",
                                       .title = "Latin hypercube sampling",
                                       .options = LIMEN_SAMPLING_OPTIONS,
                                       .run = run};
