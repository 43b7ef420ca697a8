/* Problems at once in one process, each with workers of its own. ./dev threads runs this under
 * ThreadSanitizer. */
#include "limen/limen.h"
#include "support/check.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#define SAMPLES SOURCE_DIR "/samples/"

/* beta = (10 - mS) / sqrt(5) */
#define MARGIN_STUDY(rest)                                                                         \
    "{\"constants\": {\"mS\": 6},"                                                                 \
    "\"variables\": {\"R\": {\"dist\": \"normal\", \"mean\": 10, \"std\": 2},"                     \
    "\"S\": {\"dist\": \"normal\", \"mean\": \"mS\", \"std\": 1}}," rest "}"

static const double MARGIN_PF = 0.036819135; /* Phi(-4 / sqrt(5)) */

typedef struct {
    limen_problem *problem;
    limen_result *result;
    pthread_barrier_t *start;
} job;

static job *prepare(job *self, const char *file, const char *text)
{
    *self = (job){.problem = limen_problem_create()};
    if (file)
        limen_problem_load_file(self->problem, file);
    else
        limen_problem_load_text(self->problem, text, NULL);
    limen_problem_set_option(self->problem, "jobs", "3");
    limen_problem_set_option(self->problem, "journal", "none");
    return self;
}

static void sample(job *self, const char *method, const char *samples)
{
    limen_problem_set_option(self->problem, "method", method);
    limen_problem_set_option(self->problem, "samples", samples);
}

static void *work(void *argument)
{
    job *self = argument;
    if (self->start)
        pthread_barrier_wait(self->start);
    limen_problem_run(self->problem, &self->result);
    return NULL;
}

static void run_at_once(job jobs[2])
{
    pthread_barrier_t start;
    pthread_t other;
    assert_int_equal(pthread_barrier_init(&start, NULL, 2), 0);
    jobs[0].start = jobs[1].start = &start;
    assert_int_equal(pthread_create(&other, NULL, work, &jobs[1]), 0);
    work(&jobs[0]);
    pthread_join(other, NULL);
    pthread_barrier_destroy(&start);
    jobs[0].start = jobs[1].start = NULL;
    assert_string_equal(limen_result_message(jobs[0].result), "");
    assert_string_equal(limen_result_message(jobs[1].result), "");
}

/* Company must not change a digit of what a problem gives alone, on one worker. */
static void compare_alone_and_free(job jobs[2])
{
    for (job *self = jobs; self < jobs + 2; self++) {
        limen_result *together = self->result;
        limen_problem_set_option(self->problem, "jobs", "1");
        work(self);
        assert_string_equal(limen_result_json(together), limen_result_json(self->result));
        limen_result_destroy(together);
        limen_result_destroy(self->result);
        limen_problem_destroy(self->problem);
    }
}

static void assert_sampled(const job *self, double pf)
{
    double cov = limen_result_number(self->result, "/cov");
    assert_true(cov < 0.3);
    assert_close(limen_result_pf(self->result), pf, 0, 4.0 * cov);
}

static int32_t difference(void *count, limen_batch *batch)
{
    for (size_t point = 0; point < batch->n_points; point++)
        batch->outputs[point] = batch->inputs[2 * point] - batch->inputs[2 * point + 1];
    atomic_fetch_add((atomic_size_t *)count, batch->n_points);
    return 0;
}

static void add_difference(job *self, atomic_size_t *count)
{
    limen_problem_add_callback(self->problem, "m",
                               &(limen_callback){.size = sizeof(limen_callback),
                                                 .n_inputs = 2,
                                                 .inputs = (const char *[]){"R", "S"},
                                                 .n_outputs = 1,
                                                 .outputs = (const char *[]){"g"},
                                                 .evaluate = difference,
                                                 .context = count,
                                                 .reentrant = 1});
    limen_problem_add_limit_state(self->problem, "g", "m.g");
}

static void two_samplers_share_a_plugin(void **state)
{
    (void)state;
    job jobs[2];
    sample(prepare(&jobs[0], SAMPLES "checks/beam_deflection.json", NULL), "is", "5000");
    sample(prepare(&jobs[1], SAMPLES "checks/beam_deflection.json", NULL), "subset", "5000");
    run_at_once(jobs);
    assert_sampled(&jobs[0], 6.12e-6);
    assert_sampled(&jobs[1], 6.12e-6);
    compare_alone_and_free(jobs);
}

static void a_formula_beside_a_callback(void **state)
{
    (void)state;
    static const char *const methods[] = {"mc", "lhs", "directional", "auto"};
    for (size_t i = 0; i < COUNT(methods); i++) {
        job jobs[2];
        atomic_size_t count = 0;
        sample(prepare(&jobs[0], NULL, MARGIN_STUDY("\"limit_states\": {\"g\": \"R - S\"}")),
               methods[i], "2000");
        sample(prepare(&jobs[1], NULL, MARGIN_STUDY("\"title\": \"\"")), methods[i], "2000");
        add_difference(&jobs[1], &count);
        run_at_once(jobs);
        assert_sampled(&jobs[0], MARGIN_PF);
        assert_sampled(&jobs[1], MARGIN_PF);
        assert_int_equal(limen_result_calls(jobs[1].result), count);
        compare_alone_and_free(jobs);
    }
}

static void a_field_beside_a_surrogate(void **state)
{
    (void)state;
    job jobs[2];
    atomic_size_t count = 0;
    sample(prepare(&jobs[0], NULL,
                   "{\"fields\": {\"E\": {\"dist\": \"normal\", \"mean\": 0, \"std\": 1,"
                   "\"cells\": [4, 4], \"size\": [4, 4], \"theta\": 2, \"generator\": \"fft\"}},"
                   "\"limit_states\": {\"g\": \"mean(E)\"}}"),
           "mc", "500");
    sample(prepare(&jobs[1], NULL, MARGIN_STUDY("\"title\": \"\"")), "kriging", "2000");
    add_difference(&jobs[1], &count);
    run_at_once(jobs);
    assert_sampled(&jobs[0], 0.5);
    assert_sampled(&jobs[1], MARGIN_PF);
    compare_alone_and_free(jobs);
}

static void sweeps_with_parallel_rows(void **state)
{
    (void)state;
    job jobs[2];
    prepare(
        &jobs[0], NULL,
        MARGIN_STUDY("\"limit_states\": {\"g\": \"R - S\"}, \"method\": \"sorm\","
                     "\"sweep\": {\"over\": {\"mS\": {\"from\": 1, \"to\": 6, \"count\": 40}}}"));
    prepare(&jobs[1], SAMPLES "footing/steel_area.json", NULL);
    run_at_once(jobs);
    assert_close(limen_result_number(jobs[0].result, "/sweep/mean_beta"), 6.5 / sqrt(5), 1e-5, 0);
    compare_alone_and_free(jobs);
}

/* An adapter's instances are created and destroyed for each row. */
static void sweeps_of_a_configured_plugin(void **state)
{
    (void)state;
    job jobs[2];
    for (job *self = jobs; self < jobs + 2; self++) {
        sample(prepare(self, SAMPLES "strut_tie/three_ties.json", NULL), "mc", "8");
        limen_problem_add_constant(self->problem, "row", 0.0);
        limen_problem_add_json(self->problem, NULL, "sweep", "{\"over\": {\"row\": [1, 2, 3, 4]}}");
    }
    run_at_once(jobs);
    compare_alone_and_free(jobs);
}

static void a_serial_plugin_is_never_entered_twice(void **state)
{
    (void)state;
    job jobs[2];
    for (job *self = jobs; self < jobs + 2; self++)
        sample(prepare(self, SAMPLES "truss/truss_library.json", NULL), "is", "600");
    run_at_once(jobs);
    assert_sampled(&jobs[0], 1.5185e-3);
    compare_alone_and_free(jobs);
}

static void an_isolated_model_beside_a_program(void **state)
{
    (void)state;
    job jobs[2];
    prepare(&jobs[0], SAMPLES "truss/truss_isolated.json", NULL);
    limen_problem_set_option(prepare(&jobs[1], SAMPLES "truss/truss.json", NULL)->problem, "method",
                             "form");
    run_at_once(jobs);
    assert_close(limen_result_beta(jobs[0].result), 3.1721, 1e-3, 0);
    assert_close(limen_result_beta(jobs[1].result), 3.1721, 1e-3, 0);
    compare_alone_and_free(jobs);
}

static void another_thread_cancels(void **state)
{
    (void)state;
    job endless;
    atomic_size_t count = 0;
    pthread_t thread;
    sample(prepare(&endless, NULL, MARGIN_STUDY("\"title\": \"\"")), "mc", "1e14");
    add_difference(&endless, &count);
    assert_int_equal(pthread_create(&thread, NULL, work, &endless), 0);
    while (count < 10000)
        sched_yield();
    limen_problem_cancel(endless.problem);
    pthread_join(thread, NULL);
    assert_int_equal(limen_result_status(endless.result), LIMEN_INTERRUPTED);
    limen_result_destroy(endless.result);
    limen_problem_destroy(endless.problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_samplers_share_a_plugin),
        cmocka_unit_test(a_formula_beside_a_callback),
        cmocka_unit_test(a_field_beside_a_surrogate),
        cmocka_unit_test(sweeps_with_parallel_rows),
        cmocka_unit_test(sweeps_of_a_configured_plugin),
        cmocka_unit_test(a_serial_plugin_is_never_entered_twice),
        cmocka_unit_test(an_isolated_model_beside_a_program),
        cmocka_unit_test(another_thread_cancels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
