/* The solver as a program of its own, which speaks the fel protocol of docs/coupling.md:
 *
 *     soil_fel CONFIG.json INPUT,INPUT,... OUTPUT,OUTPUT,...
 *
 * The two lists repeat the study's `inputs` and `outputs`, since the files carry no names. It knows
 * the solver only as a plug-in, so it can be linked with any other in place of plugin.c. For a
 * solver that is no plug-in, keep answer_points and rewrite solve. */
#include <limen/plugin.h>

#include <cJSON.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern void openblas_set_num_threads(int count) __attribute__((weak));
extern int blas_thread_shutdown_(void) __attribute__((weak));

typedef struct {
    const limen_plugin *plugin;
    void *instance;
    const limen_ports *ports;
    size_t n_values, n_answers; /* in a row of limen.smp, and of limen.fel */
    size_t *places, *answers;   /* where each of those is among the inputs, and the outputs */
    double *inputs, *outputs;
} solver;

static bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

static bool complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("soil_fel: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static void log_message(const limen_host *host, int32_t level, const char *message)
{
    (void)host;
    complain("%s: %s", level == LIMEN_LOG_ERROR ? "error" : "warning", message);
}

static int32_t never_cancelled(const limen_host *host)
{
    (void)host;
    return 0;
}

static void fail_point(limen_batch *batch, size_t point, const char *message)
{
    batch->status[point] = 1;
    complain("a point failed: %s", message);
}

static bool open_solver(solver *self, const char *path)
{
    static const limen_host host = {sizeof host, NULL, ".", log_message, never_cancelled};
    FILE *file = fopen(path, "r");
    if (!file) {
        complain("cannot read %s; list it under the model's \"files\"", path);
        return false;
    }
    char *text = NULL;
    size_t room = 0;
    bool ok = getdelim(&text, &room, '\0', file) > 0 || complain("%s is empty", path);
    fclose(file);
    if (ok) {
        cJSON_Minify(text); /* which drops comments */
        ok = self->plugin->create(text, &host, &self->instance) == 0;
    }
    free(text);
    self->ports = ok ? self->plugin->describe(self->instance) : NULL;
    return self->ports != NULL;
}

static bool bind_inputs(solver *self, char *names)
{
    const limen_input *inputs = self->ports->inputs, *end = inputs + self->ports->n_inputs;
    size_t width = 0;
    for (const limen_input *input = inputs; input < end; input++)
        width += input->length;
    self->places = calloc(width + 1, sizeof *self->places);
    self->inputs = calloc(width + 1, sizeof *self->inputs);
    if (!self->places || !self->inputs)
        return complain("memory ran out");
    /* Until the first point, an input that has been named is 1. */
    for (const char *name = strtok(names, ", "); name; name = strtok(NULL, ", ")) {
        const limen_input *input = inputs;
        size_t place = 0;
        for (; input < end && strcmp(input->name, name) != 0; input++)
            place += input->length;
        if (input == end || self->inputs[place] != 0.0)
            return complain("the input %s is not in the config, or is listed twice", name);
        self->inputs[place] = 1.0;
        for (size_t i = 0; i < input->length; i++)
            self->places[self->n_values++] = place + i;
    }
    for (size_t place = 0; inputs < end; place += inputs++->length)
        if (self->inputs[place] == 0.0)
            return complain("the config needs the input %s; add it to the list", inputs->name);
    return true;
}

static bool bind_outputs(solver *self, char *names)
{
    size_t count = self->ports->n_outputs;
    self->answers = calloc(strlen(names) + 1, sizeof *self->answers);
    self->outputs = calloc(count, sizeof *self->outputs);
    if (!self->answers || !self->outputs)
        return complain("memory ran out");
    for (const char *name = strtok(names, ", "); name; name = strtok(NULL, ", ")) {
        size_t output = 0;
        while (output < count && strcmp(self->ports->outputs[output].name, name) != 0)
            output++;
        if (output == count)
            return complain("this config has no output %s; its first is %s", name,
                            self->ports->outputs->name);
        self->answers[self->n_answers++] = output;
    }
    return true;
}

/* From self->inputs to self->outputs. */
static bool solve(solver *self)
{
    int32_t status = 0;
    limen_batch batch = {.size = sizeof batch,
                         .n_points = 1,
                         .n_inputs = self->n_values,
                         .n_outputs = self->ports->n_outputs,
                         .inputs = self->inputs,
                         .outputs = self->outputs,
                         .status = &status,
                         .fail = fail_point};
    return self->plugin->evaluate(self->instance, &batch) == 0 && status == 0;
}

static bool read_number(FILE *file, double *value)
{
    char word[64], *end = word;
    if (fscanf(file, "%63s", word) == 1)
        *value = strtod(word, &end);
    return (end > word && *end == '\0') || complain("limen.smp is cut short, or is not numbers");
}

/* A point that fails gets a row of NaN, and the others go on. 17 digits lose nothing. */
static bool answer_points(solver *self, FILE *samples, FILE *results)
{
    double points = 0.0, values = 0.0;
    if (!read_number(samples, &points) || !read_number(samples, &values))
        return false;
    if (values != (double)self->n_values)
        return complain("limen.smp has %g values for each point, but the inputs listed have %zu",
                        values, self->n_values);
    for (size_t point = 0; (double)point < points; point++) {
        for (size_t i = 0; i < self->n_values; i++)
            if (!read_number(samples, &self->inputs[self->places[i]]))
                return false;
        bool solved = solve(self);
        for (size_t i = 0; i < self->n_answers; i++)
            fprintf(results, "%.17g%c", solved ? self->outputs[self->answers[i]] : NAN,
                    i + 1 < self->n_answers ? ' ' : '\n');
    }
    return true;
}

static bool answer_file(solver *self)
{
    FILE *samples = fopen("limen.smp", "r"), *results = samples ? fopen("limen.fel", "w") : NULL;
    bool ok = results ? answer_points(self, samples, results)
                      : complain("cannot %s", samples ? "write limen.fel" : "read limen.smp");
    if (samples)
        fclose(samples);
    return (!results || fclose(results) == 0 || complain("cannot write limen.fel")) && ok;
}

int main(int count, char **arguments)
{
    if (count != 4) {
        complain("usage: soil_fel CONFIG.json INPUT,INPUT,... OUTPUT,OUTPUT,...");
        return 2;
    }
    /* limen runs a copy on each core, and more threads would change the last bits. */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
    /* Idle, they would still spin for 0.1 s each. */
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
    solver self = {.plugin = limen_plugin_entry(LIMEN_PLUGIN_ABI)};
    bool ok = open_solver(&self, arguments[1]) && bind_inputs(&self, arguments[2]) &&
              bind_outputs(&self, arguments[3]) && answer_file(&self);
    if (self.instance)
        self.plugin->destroy(self.instance);
    free(self.places);
    free(self.answers);
    free(self.inputs);
    free(self.outputs);
    return !ok;
}
