#include "model/signature.h"
#include "support/check.h"

static limen_input inputs[] = {{.name = "R", .length = 1}, {.name = "S", .length = 1}};
static limen_output outputs[] = {{.name = "g"}, {.name = "h"}};

/* The function, then for each parameter its type, use, first and count; or else the message. */
static void describe(const char *text, limen_text *found)
{
    static const char *const types[] = {"void", "double", "float", "int", "long"}, *const uses[] = {
                                                                                       "in", "out",
                                                                                       "count",
                                                                                       "status"};
    limen_model model = {
        .input_count = 2, .inputs = inputs, .width = 2, .output_count = 2, .outputs = outputs};
    limen_signature signature;
    limen_error error;
    bool ok = limen_signature_parse(&signature, text, &model, &error);
    limen_text_add(found, "%s %s", ok ? types[signature.returns] : "refused:",
                   ok ? signature.function : error.message);
    for (size_t p = 0; ok && p < signature.parameter_count; p++) {
        const limen_parameter *parameter = &signature.parameters[p];
        limen_text_add(found, ", %s%s %s %zu %zu", types[parameter->type],
                       parameter->pointer ? "*" : "", uses[parameter->use], parameter->first,
                       parameter->count);
    }
    limen_arena_free(&model.arena);
}

static void check_means(const char *text, const char *expected)
{
    limen_text found = {0};
    describe(text, &found);
    assert_string_equal(found.data, expected);
    limen_text_free(&found);
}

static void check_refused(const char *text, const char *message)
{
    limen_text found = {0};
    describe(text, &found);
    assert_contains(found.data, "refused:");
    assert_contains(found.data, message);
    limen_text_free(&found);
}

static void parameters_go_by_name_not_by_order(void **state)
{
    (void)state;
    check_means("void f(float *h, double S, int *R, double *g)",
                "void f, float* out 1 1, double in 1 1, int* in 0 1, double* out 0 1");
    check_means("extern int f_ (long int n_inputs, const double inputs[],\n"
                "float *const restrict outputs, int *status);",
                "int f_, long count 2 1, double* in 0 2, float* out 0 2, int* status 0 1");
}

static void a_returned_real_is_the_first_output(void **state)
{
    (void)state;
    check_means("float f(double *inputs, double *outputs, int n_outputs)",
                "float f, double* in 0 2, double* out 1 1, int count 1 1");
    check_refused("double f(double *inputs, double *g, double *h)", "g is given 2 times");
}

static void every_input_and_output_is_carried(void **state)
{
    (void)state;
    check_refused("void f(double R, double *outputs)", "no parameter passes the input S");
    check_refused("void f(void)", "no parameter passes the input R");
    check_refused("void f(double *inputs, double *g)", "h is given 0 times");
    check_refused("void f(double *inputs, double *output)", "names no input or output");
    check_refused("void f(double inputs, double *outputs)", "inputs must be a pointer");
    check_refused("void f(double *inputs, double g, double *h)", "g must be a pointer");
}

/* The function would read a third input that nobody set. */
static void a_stated_length_must_be_the_real_one(void **state)
{
    (void)state;
    check_refused("void f(double inputs[3], double *outputs)", "inputs holds 2 values");
    check_refused("double f(double *inputs, double outputs[2])", "outputs holds 1 value");
    check_means("void f(double inputs[2], double outputs[N])",
                "void f, double* in 0 2, double* out 0 2");
}

static void types_of_other_sizes_are_refused(void **state)
{
    (void)state;
    check_refused("long double f(double *inputs, double *h)", "expected '('");
    check_refused("void f(long double *inputs, double *outputs)", "\"double\" names no input");
    check_refused("void f(short *inputs, double *outputs)", "one of the types");
    check_refused("void f(double **inputs, double *outputs)", "expected a name");
    check_refused("void f(void *inputs, double *outputs)", "cannot be void");
    check_refused("double *f(double *inputs, double *h)", "cannot return a pointer");
    check_refused("void f(double *inputs, double *outputs) x", "expected the end");
    check_refused("void f(double *inputs, double *outputs", "at 'the end'");
}

static void parameters_are_limited(void **state)
{
    (void)state;
    limen_text text = {0};
    limen_text_add(&text, "void f(double *inputs");
    for (int i = 0; i < LIMEN_MAX_PARAMETERS; i++)
        limen_text_add(&text, ", double R");
    check_refused(text.data, "255 parameters at most");
    limen_text_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parameters_go_by_name_not_by_order),
        cmocka_unit_test(a_returned_real_is_the_first_output),
        cmocka_unit_test(every_input_and_output_is_carried),
        cmocka_unit_test(a_stated_length_must_be_the_real_one),
        cmocka_unit_test(types_of_other_sizes_are_refused),
        cmocka_unit_test(parameters_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
