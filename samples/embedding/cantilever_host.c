/* A host program with its own solver as the model:
 *   cc cantilever_host.c $(pkg-config --cflags --libs limen) */
#include <limen/limen.h>

#include <stdio.h>

typedef struct {
    double length;  /* m */
    double inertia; /* m4 */
} cantilever;

static int32_t solve(void *context, limen_batch *batch)
{
    const cantilever *beam = context;
    for (size_t point = 0; point < batch->n_points; point++) {
        const double *x = batch->inputs + point * batch->n_inputs;
        double modulus = x[0], load = x[1], length = beam->length;
        batch->outputs[point] = load * length * length * length / (3.0 * modulus * beam->inertia);
    }
    return 0;
}

int main(void)
{
    cantilever beam = {.length = 3.0, .inertia = 8e-5};
    limen_callback model = {
        .size = sizeof model,
        .n_inputs = 2,
        .inputs = (const char *[]){"E", "P"},
        .n_outputs = 1,
        .outputs = (const char *[]){"tip"},
        .evaluate = solve,
        .context = &beam,
        .reentrant = 1,
    };

    /* A call that fails is remembered, so testing the run is enough. */
    limen_problem *problem = limen_problem_create();
    limen_problem_add_variable(problem, "E", "lognormal", 2.1e11, 1.05e10);
    limen_problem_add_variable(problem, "P", "lognormal", 1e4, 2e3);
    limen_problem_add_callback(problem, "beam", &model);
    limen_problem_add_limit_state(problem, "deflection", "0.01 - beam.tip");
    limen_problem_set_option(problem, "method", "form");

    limen_result *result = NULL;
    limen_status status = limen_problem_run(problem, &result);
    if (status == LIMEN_OK)
        printf("beta %.4f, pf %.3e, load at failure %.0f N\n", limen_result_beta(result),
               limen_result_pf(result),
               limen_result_number(result, "/limit_states/deflection/design_point/x/P"));
    else
        fprintf(stderr, "%s\n", limen_result_message(result));
    limen_result_destroy(result);
    limen_problem_destroy(problem);
    return (int)status;
}
