#include "model/signature.h"

#include "base/number.h"
#include "base/suggest.h"
#include "base/text.h"

#include <string.h>

static const char *const type_names[] = {"void", "double", "float", "int", "long", NULL};
static const char *const special_names[] = {"inputs",    "outputs", "n_inputs",
                                            "n_outputs", "status",  NULL};

static const char EXAMPLE[] = "write it like \"void solve_(double *inputs, double *outputs)\"";

typedef struct {
    const char *next;
    limen_model *model;
    limen_signature *signature;
    limen_error *error;
} parser;

typedef struct {
    limen_c_type type;
    bool pointer;
    const char *name;
    double bound; /* of an array, if it is a number; else 0 */
} declaration;

static void skip_spaces(parser *in)
{
    while (limen_is_space(*in->next))
        in->next++;
}

static size_t word_length(parser *in)
{
    skip_spaces(in);
    const char *end = in->next;
    while (limen_is_letter(*end) || limen_is_digit(*end) || *end == '_' || *end == '\'' ||
           (unsigned char)*end > 0x7F)
        end++;
    return (size_t)(end - in->next);
}

static bool take_word(parser *in, const char *word)
{
    size_t length = word_length(in);
    bool found = length == strlen(word) && strncmp(in->next, word, length) == 0;
    in->next += found ? length : 0;
    return found;
}

static bool take(parser *in, char mark)
{
    skip_spaces(in);
    bool found = *in->next == mark;
    in->next += found;
    return found;
}

static bool expected(parser *in, const char *what)
{
    skip_spaces(in);
    char rest[32];
    limen_format(rest, sizeof rest, "%s", *in->next ? in->next : "the end");
    return limen_fail(in->error, LIMEN_INVALID, "expected %s at '%s'; %s", what, rest, EXAMPLE);
}

static bool parse_declaration(parser *in, declaration *found)
{
    take_word(in, "extern");
    take_word(in, "const");
    size_t type = 0;
    while (type_names[type] && !take_word(in, type_names[type]))
        type++;
    if (!type_names[type])
        return expected(in, "one of the types double, float, int and long"), false;
    if (type == LIMEN_C_LONG)
        take_word(in, "int");
    take_word(in, "const");
    *found = (declaration){(limen_c_type)type, take(in, '*'), "", 0.0};
    take_word(in, "const");
    take_word(in, "restrict");
    size_t length = word_length(in);
    if (length == 0)
        return (type == LIMEN_C_VOID && *in->next == ')') || expected(in, "a name");
    if ((found->name = limen_arena_format(&in->model->arena, "%.*s", (int)length, in->next)) ==
        NULL)
        return limen_fail_memory(in->error);
    in->next += length;
    if (found->pointer || !take(in, '['))
        return true;
    found->pointer = true;
    size_t bound = word_length(in);
    limen_number_scan(in->next, &found->bound);
    in->next += bound;
    return take(in, ']') || expected(in, "']'");
}

static bool refuse_name(const parser *in, const char *name)
{
    const limen_model *model = in->model;
    limen_suggestion suggestion = {.wanted = name};
    for (size_t i = 0; i < model->input_count; i++)
        limen_suggestion_offer(&suggestion, model->inputs[i].name);
    for (size_t k = 0; k < model->output_count; k++)
        limen_suggestion_offer(&suggestion, model->outputs[k].name);
    limen_suggestion_offer_all(&suggestion, special_names);
    limen_error_set(in->error, LIMEN_INVALID, "the parameter \"%.80s\" names no input or output",
                    name);
    limen_suggestion_append(&suggestion, in->error);
    return false;
}

static bool assign_use(const parser *in, const char *name, limen_parameter *parameter)
{
    const limen_model *model = in->model;
    size_t returned = limen_c_is_real(in->signature->returns), input = 0, output = 0, value = 0;
    while (input < model->input_count && strcmp(name, model->inputs[input].name) != 0)
        value += model->inputs[input++].length;
    while (output < model->output_count && strcmp(name, model->outputs[output].name) != 0)
        output++;
    if (input < model->input_count && output < model->output_count)
        return limen_fail(in->error, LIMEN_INVALID, "%s is both an input and an output; rename one",
                          name);
    const struct {
        bool applies;
        limen_use use;
        size_t first, count;
    } meanings[] = {
        {input < model->input_count, LIMEN_USE_INPUTS, value,
         input < model->input_count ? model->inputs[input].length : 0},
        {output < model->output_count, LIMEN_USE_OUTPUTS, output, 1},
        {strcmp(name, "inputs") == 0, LIMEN_USE_INPUTS, 0, model->width},
        {strcmp(name, "outputs") == 0, LIMEN_USE_OUTPUTS, returned, model->output_count - returned},
        {strcmp(name, "n_inputs") == 0, LIMEN_USE_COUNT, model->width, 1},
        {strcmp(name, "n_outputs") == 0, LIMEN_USE_COUNT, model->output_count - returned, 1},
        {strcmp(name, "status") == 0, LIMEN_USE_STATUS, 0, 1},
    };
    for (size_t i = 0; i < LIMEN_COUNT(meanings); i++) {
        if (!meanings[i].applies)
            continue;
        parameter->use = meanings[i].use;
        parameter->first = meanings[i].first;
        parameter->count = meanings[i].count;
        return true;
    }
    return refuse_name(in, name);
}

static bool parse_parameter(parser *in)
{
    limen_signature *signature = in->signature;
    declaration found;
    if (!parse_declaration(in, &found))
        return false;
    if (found.type == LIMEN_C_VOID)
        return (!found.pointer && !*found.name && signature->parameter_count == 0) ||
               limen_fail(in->error, LIMEN_INVALID,
                          "a parameter cannot be void; give it the type of its values");
    if (signature->parameter_count == LIMEN_MAX_PARAMETERS)
        return limen_fail(in->error, LIMEN_INVALID,
                          "there may be %d parameters at most; pass an array named inputs",
                          LIMEN_MAX_PARAMETERS);
    limen_parameter *parameter = &signature->parameters[signature->parameter_count++];
    *parameter = (limen_parameter){.type = found.type, .pointer = found.pointer};
    if (!assign_use(in, found.name, parameter))
        return false;
    if (found.bound > 0.0 && found.bound != (double)parameter->count)
        return limen_fail(in->error, LIMEN_INVALID,
                          "%s holds %zu value%s, not %g; check the model's inputs and outputs",
                          found.name, parameter->count, limen_plural(parameter->count),
                          found.bound);
    bool by_value = parameter->use == LIMEN_USE_COUNT ||
                    (parameter->use == LIMEN_USE_INPUTS && parameter->count == 1);
    return found.pointer || by_value ||
           limen_fail(in->error, LIMEN_INVALID, "%s must be a pointer; write %s *%s", found.name,
                      type_names[found.type], found.name);
}

static size_t times_carried(const limen_signature *signature, limen_use use, size_t index)
{
    size_t times = use == LIMEN_USE_OUTPUTS && index == 0 && limen_c_is_real(signature->returns);
    for (size_t p = 0; p < signature->parameter_count; p++) {
        const limen_parameter *parameter = &signature->parameters[p];
        times += parameter->use == use && index >= parameter->first &&
                 index < parameter->first + parameter->count;
    }
    return times;
}

static bool check_coverage(const limen_signature *signature, const limen_model *model,
                           limen_error *error)
{
    for (size_t i = 0, value = 0; i < model->input_count; value += model->inputs[i++].length)
        if (times_carried(signature, LIMEN_USE_INPUTS, value) == 0)
            return limen_fail(error, LIMEN_INVALID,
                              "no parameter passes the input %s; add one, or remove the input",
                              model->inputs[i].name);
    for (size_t k = 0; k < model->output_count; k++) {
        size_t times = times_carried(signature, LIMEN_USE_OUTPUTS, k);
        if (times != 1)
            return limen_fail(
                error, LIMEN_INVALID,
                "the output %s is given %zu times, not once; a returned double or float "
                "is the first output, and each other needs one pointer",
                model->outputs[k].name, times);
    }
    return true;
}

bool limen_signature_parse(limen_signature *signature, const char *text, limen_model *model,
                           limen_error *error)
{
    parser in = {text, model, signature, error};
    declaration function;
    signature->parameter_count = 0;
    if (!parse_declaration(&in, &function))
        return false;
    if (function.pointer)
        return limen_fail(error, LIMEN_INVALID, "the function cannot return a pointer; %s",
                          EXAMPLE);
    signature->function = function.name;
    signature->returns = function.type;
    if (!take(&in, '('))
        return expected(&in, "'('");
    if (!take(&in, ')')) {
        do {
            if (!parse_parameter(&in))
                return false;
        } while (take(&in, ','));
        if (!take(&in, ')'))
            return expected(&in, "',' or ')'");
    }
    take(&in, ';');
    skip_spaces(&in);
    return *in.next ? expected(&in, "the end") : check_coverage(signature, model, error);
}
