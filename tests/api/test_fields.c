/* A host's callback takes a field, and gives its derivatives. */
#include "limen/limen.h"
#include "support/check.h"

#include <math.h>

enum {
    CELLS = 50
};

static int32_t average_less_load(void *context, limen_batch *batch)
{
    (void)context;
    if (batch->n_inputs != CELLS + 1)
        return 1;
    for (size_t point = 0; point < batch->n_points; point++) {
        batch->outputs[point] = 0.0;
        for (size_t i = 0; i <= CELLS; i++) {
            double weight = i < CELLS ? 1.0 / CELLS : -1.0;
            batch->outputs[point] += weight * batch->inputs[point * (CELLS + 1) + i];
            if (batch->gradients)
                batch->gradients[point * (CELLS + 1) + i] = weight;
        }
    }
    return 0;
}

static void a_callback_takes_a_field_by_name(void **state)
{
    (void)state;
    static const char *const inputs[] = {"R", "S"}, *const outputs[] = {"margin"};
    limen_callback callback = {.size = sizeof callback,
                               .n_inputs = 2,
                               .inputs = inputs,
                               .n_outputs = 1,
                               .outputs = outputs,
                               .evaluate = average_less_load,
                               .gradient = average_less_load};
    limen_problem *problem = limen_problem_create();
    limen_result *result = NULL;
    limen_problem_add_json(problem, "fields", "R",
                           "{\"dist\": \"normal\", \"mean\": 10, \"std\": 2, \"cells\": 50, "
                           "\"size\": 5, \"theta\": 2}");
    limen_problem_add_variable(problem, "S", "normal", 5.0, 1.0);
    limen_problem_add_callback(problem, "m", &callback);
    limen_problem_add_limit_state(problem, "g", "m.margin");
    limen_problem_set_option(problem, "method", "form");
    assert_int_equal(limen_problem_run(problem, &result), LIMEN_OK);
    /* The variance of an average over 2.5 theta is 2 (5 - 1 + exp(-5)) / 25 of a point's. */
    double variance = 4.0 * 2.0 * (4.0 + exp(-5.0)) / 25.0;
    assert_close(limen_result_beta(result), 5.0 / sqrt(variance + 1.0), 1e-6, 0);
    assert_close(limen_result_number(result, "/limit_states/g/importance/R"),
                 variance / (variance + 1.0), 1e-6, 0);
    limen_result_destroy(result);
    assert_int_equal(limen_problem_write_fields(problem, NULL, &result), LIMEN_INVALID);
    assert_contains(limen_result_message(result), "name a folder");
    limen_result_destroy(result);
    limen_problem_destroy(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_callback_takes_a_field_by_name)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
