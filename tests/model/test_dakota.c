#include "base/file.h"
#include "model/external/dakota.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LONG_NAME "stress_at_the_lower_chord_of_the_middle_span"

static limen_input inputs[] = {{.name = "E", .length = 1}, {.name = "P", .length = 1}};
static limen_output outputs[] = {{.name = "sag"}, {.name = LONG_NAME}};
static const limen_model model = {
    .input_count = 2, .inputs = inputs, .width = 2, .output_count = 2, .outputs = outputs};

static void check_reads(const char *text, double first, double second)
{
    double values[2] = {0};
    limen_exchange exchange = {.model = &model, .count = 1, .outputs = values};
    limen_error error;
    if (!limen_dakota_parse(text, &exchange, &error))
        fail_msg("%s: %s", text, error.message);
    assert_close(values[0], first, 0, 0);
    assert_close(values[1], second, 0, 0);
}

static void check_refused(const char *text, const char *message)
{
    double values[2];
    limen_exchange exchange = {.model = &model, .count = 1, .outputs = values};
    limen_error error;
    if (limen_dakota_parse(text, &exchange, &error))
        fail_msg("\"%s\" was read", text);
    assert_int_equal(error.status, LIMEN_MODEL_FAILED);
    assert_contains(error.message, message);
}

static void values_come_in_order_with_any_labels(void **state)
{
    (void)state;
    check_reads("1.5 -2", 1.5, -2);
    check_reads("\n 1.5D+03 sag\n\n -2e-1 " LONG_NAME "\n", 1500, -0.2);
    check_reads("1 f1 2 inf_norm", 1, 2);
    check_reads("1 f\n2 g\n[ 3 4 ]\n[ 5 6 ]\n", 1, 2);
}

static void labels_in_another_order_are_refused(void **state)
{
    (void)state;
    check_refused("1 f\n2 sag\n", "line 2: value 2 is labelled sag");
    check_refused("1 " LONG_NAME "\n2 f\n", "line 1: value 1 is labelled " LONG_NAME);
}

static void the_count_must_be_right(void **state)
{
    (void)state;
    check_refused("", "the values end after 0, but `outputs` lists 2");
    check_refused("1 sag\n[ 2 ]\n", "the values end after 1");
    check_refused("1\n2\n3\n", "line 3: more values than the 2");
    check_refused("1,5 sag\n2,5\n", "line 1: '1,' looks like a decimal comma");
    check_refused("1 5 sag\n2\n", "line 1: value 2 is labelled sag");
}

static void a_bad_value_is_not_taken_for_a_label(void **state)
{
    (void)state;
    check_refused("1 NaN 2", "'NaN' stands in place of a number");
    check_refused("1 123.45678.90 2", "'123.45678.90' stands in place of a number");
    check_refused("1\n********\n", "line 2: '********' stands in place of a number");
    check_refused("sag 1\n2\n", "'sag' stands in place of a number");
}

static void a_driver_can_report_failure(void **state)
{
    (void)state;
    check_refused("\n FAIL\n1 2\n", "the driver reports a failure");
}

static void parameters_are_written_to_the_last_bit(void **state)
{
    (void)state;
    static const double values[] = {0.1 + 0.2, -1.2345678901234567e-300};
    char folder[] = BUILD_DIR "/dakota-XXXXXX";
    assert_non_null(mkdtemp(folder));
    limen_exchange exchange = {
        .model = &model, .folder = folder, .number = 1, .count = 1, .inputs = values};
    const limen_protocol *protocol = limen_dakota_create(&exchange.arena);
    const char *path = limen_path_join(&exchange.arena, folder, "params.in");
    limen_error error;
    limen_text text = {0};
    assert_true(protocol->write(protocol, &exchange, &error));
    assert_int_equal(limen_file_read(path, 4096, &text), 0);
    assert_int_equal(unlink(path) + rmdir(folder), 0);
    static const char *const labels[] = {" variables\n", " E\n", " P\n", " functions\n",
                                         " ASV_1:sag\n"};
    const double numbers[] = {2, values[0], values[1], 2, 1};
    char *next = text.data;
    for (size_t i = 0; i < COUNT(labels); next += strlen(labels[i++])) {
        assert_close(strtod(next, &next), numbers[i], 0, 0);
        assert_memory_equal(next, labels[i], strlen(labels[i]));
    }
    limen_text_free(&text);
    limen_arena_free(&exchange.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_come_in_order_with_any_labels),
        cmocka_unit_test(labels_in_another_order_are_refused),
        cmocka_unit_test(the_count_must_be_right),
        cmocka_unit_test(a_bad_value_is_not_taken_for_a_label),
        cmocka_unit_test(a_driver_can_report_failure),
        cmocka_unit_test(parameters_are_written_to_the_last_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
