#include "model/isolate/channel.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

static const uint32_t LARGEST_MESSAGE = 1U << 30;

bool limen_shared_map(limen_shared *shared, int file, const limen_model *model)
{
    size_t inputs = LIMEN_SHARED_POINTS * model->width,
           outputs = LIMEN_SHARED_POINTS * model->output_count;
    size_t gradients = model->has_gradient ? model->width * model->output_count : 0;
    size_t size = sizeof(limen_shared_head) + (inputs + outputs + gradients) * sizeof(double) +
                  LIMEN_SHARED_POINTS * (sizeof(int32_t) + LIMEN_SHARED_REASON);
    void *memory = ftruncate(file, (off_t)size) == 0
                       ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                       : MAP_FAILED;
    if (memory == MAP_FAILED)
        return false;
    shared->size = size;
    shared->head = memory;
    shared->inputs = (double *)(shared->head + 1);
    shared->outputs = shared->inputs + inputs;
    shared->gradients = shared->outputs + outputs;
    shared->status = (int32_t *)(shared->gradients + gradients);
    shared->reasons = (void *)(shared->status + LIMEN_SHARED_POINTS);
    return true;
}

void limen_shared_unmap(limen_shared *shared)
{
    if (shared->head)
        munmap(shared->head, shared->size);
    *shared = (limen_shared){0};
}

static bool send_all(int socket, const void *bytes, size_t length)
{
    for (ssize_t sent = 0; length > 0; length -= (size_t)sent, bytes = (const char *)bytes + sent)
        if ((sent = TEMP_FAILURE_RETRY(send(socket, bytes, length, MSG_NOSIGNAL))) <= 0)
            return false;
    return true;
}

static bool receive_all(int socket, void *bytes, size_t length)
{
    for (ssize_t got = 0; length > 0; length -= (size_t)got, bytes = (char *)bytes + got)
        if ((got = TEMP_FAILURE_RETRY(recv(socket, bytes, length, 0))) <= 0)
            return false;
    return true;
}

bool limen_channel_send(int socket, cJSON *message)
{
    limen_text text = {0};
    limen_json_print(&text, message, false);
    uint32_t length = (uint32_t)text.length;
    bool sent = !text.exhausted && send_all(socket, &length, sizeof length) &&
                send_all(socket, text.data, length);
    limen_text_free(&text);
    cJSON_Delete(message);
    return sent;
}

cJSON *limen_channel_receive(int socket)
{
    uint32_t length = 0;
    limen_error ignored;
    char *text = receive_all(socket, &length, sizeof length) && length < LARGEST_MESSAGE
                     ? calloc(length + 1, 1)
                     : NULL;
    cJSON *message = text && receive_all(socket, text, length)
                         ? limen_json_parse(text, "message", &ignored)
                         : NULL;
    free(text);
    return message;
}

const char *limen_channel_text(const cJSON *message, const char *key)
{
    return cJSON_GetStringValue(limen_json_member(message, key));
}

double limen_channel_number(const cJSON *message, const char *key)
{
    const cJSON *item = limen_json_member(message, key);
    return cJSON_IsNumber(item) ? item->valuedouble : cJSON_IsNull(item) ? NAN : 0.0;
}

static const char *const CELLS_KEYS[] = {"nx", "ny", "nz"}, *const EXTENT_KEYS[] = {"x", "y", "z"};

static cJSON *put_port(cJSON *list, const char *name, const char *unit, const char *meaning)
{
    cJSON *port = cJSON_AddObjectToObject(list, name);
    if (unit)
        cJSON_AddStringToObject(port, "unit", unit);
    if (meaning)
        cJSON_AddStringToObject(port, "meaning", meaning);
    return port;
}

void limen_channel_put_ports(cJSON *message, const limen_model *model)
{
    cJSON *inputs = cJSON_AddObjectToObject(message, "inputs"),
          *outputs = cJSON_AddObjectToObject(message, "outputs");
    for (const limen_input *input = model->inputs; input < model->inputs + model->input_count;
         input++) {
        cJSON *port = put_port(inputs, input->name, input->unit, input->meaning);
        cJSON_AddNumberToObject(port, "length", (double)input->length);
        cJSON_AddNumberToObject(port, "optional", input->optional);
        cJSON_AddNumberToObject(port, "fallback", input->fallback);
        for (size_t axis = 0; axis < 3 && input->cells[axis] > 0; axis++) {
            cJSON_AddNumberToObject(port, CELLS_KEYS[axis], (double)input->cells[axis]);
            cJSON_AddNumberToObject(port, EXTENT_KEYS[axis], input->extent[axis]);
        }
    }
    for (const limen_output *output = model->outputs; output < model->outputs + model->output_count;
         output++) {
        cJSON *port = put_port(outputs, output->name, output->unit, output->meaning);
        cJSON_AddNumberToObject(port, "role", output->role);
        cJSON_AddNumberToObject(port, "mode", output->mode);
    }
    cJSON_AddNumberToObject(message, "gradient", model->has_gradient);
    cJSON_AddNumberToObject(message, "quick", model->quick);
    cJSON_AddNumberToObject(message, "draws", model->draws);
}

static limen_input get_input(const cJSON *port)
{
    limen_input input = {.size = sizeof input,
                         .name = port->string,
                         .unit = limen_channel_text(port, "unit"),
                         .meaning = limen_channel_text(port, "meaning"),
                         .length = (size_t)limen_channel_number(port, "length"),
                         .fallback = limen_channel_number(port, "fallback"),
                         .optional = (int32_t)limen_channel_number(port, "optional")};
    for (size_t axis = 0; axis < 3; axis++) {
        input.cells[axis] = (size_t)limen_channel_number(port, CELLS_KEYS[axis]);
        input.extent[axis] = limen_channel_number(port, EXTENT_KEYS[axis]);
    }
    return input;
}

bool limen_channel_get_ports(const cJSON *message, limen_model *model, limen_error *error)
{
    const cJSON *input_list = limen_json_member(message, "inputs"),
                *output_list = limen_json_member(message, "outputs");
    limen_input *inputs = LIMEN_NEW(&model->arena, limen_input, limen_json_size(input_list));
    limen_output *outputs = LIMEN_NEW(&model->arena, limen_output, limen_json_size(output_list));
    limen_ports ports = {.size = sizeof ports, .inputs = inputs, .outputs = outputs};
    if (!inputs || !outputs || !input_list || !output_list)
        return limen_fail_memory(error);
    for (const cJSON *port = input_list->child; port; port = port->next)
        inputs[ports.n_inputs++] = get_input(port);
    for (const cJSON *port = output_list->child; port; port = port->next)
        outputs[ports.n_outputs++] = (limen_output){sizeof *outputs,
                                                    port->string,
                                                    limen_channel_text(port, "unit"),
                                                    limen_channel_text(port, "meaning"),
                                                    (int32_t)limen_channel_number(port, "role"),
                                                    (int32_t)limen_channel_number(port, "mode")};
    model->has_gradient = limen_channel_number(message, "gradient") != 0.0;
    model->quick = limen_channel_number(message, "quick") != 0.0;
    model->draws = limen_channel_number(message, "draws") != 0.0;
    return limen_model_set_ports(model, &ports, error);
}

bool limen_channel_heed(limen_context *context, const cJSON *reply, limen_error *error)
{
    const cJSON *warnings = limen_json_member(reply, "warnings");
    for (const cJSON *warning = warnings ? warnings->child : NULL; warning; warning = warning->next)
        limen_warn(context, "%s", warning->valuestring);
    const char *message = limen_channel_text(reply, "message");
    return !message ||
           limen_fail(error, (limen_status)limen_channel_number(reply, "status"), "%s", message);
}

void limen_channel_put_outcome(cJSON *reply, const limen_error *error, const limen_context *context,
                               size_t *warnings_sent)
{
    cJSON *warnings = cJSON_AddArrayToObject(reply, "warnings");
    while (*warnings_sent < context->warning_count)
        cJSON_AddItemToArray(warnings, cJSON_CreateString(context->warnings[(*warnings_sent)++]));
    if (error) {
        cJSON_AddNumberToObject(reply, "status", error->status);
        cJSON_AddStringToObject(reply, "message", error->message);
    }
}
