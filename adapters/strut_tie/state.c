#include "strut_tie/state.h"

#include <stdarg.h>
#include <stdio.h>

bool state_create(state *self, truss *model)
{
    config *memory = &model->config;
    size_t rows = model->row_count, forces = model->force_count, members = model->member_count;
    const struct {
        double **array;
        size_t count;
    } arrays[] = {{&self->coordinates, 2 * model->node_count},
                  {&self->matrix, rows * forces},
                  {&self->left, rows * rows},
                  {&self->right, forces * forces},
                  {&self->singular, 2 * forces},
                  {&self->influence, forces * model->load_count},
                  {&self->self_stress, forces * forces},
                  {&self->flexibilities, members},
                  {&self->compatibility, forces * forces},
                  {&self->redundants, forces},
                  {&self->lower, forces},
                  {&self->upper, forces},
                  {&self->scratch, (forces + 2) * (forces + 2) + rows},
                  {&self->strains, forces}};
    const struct {
        column **array;
        size_t count;
    } columns[] = {{&self->values, memory->width + 1},
                   {&self->loads, model->load_count},
                   {&self->balancing, forces},
                   {&self->forces, forces},
                   {&self->widths, 2 * members + model->node_count},
                   {&self->shares, 2 * members},
                   {&self->resistances, model->check_count},
                   {&self->demands, model->check_count}};
    *self = (state){.truss = model,
                    .count = 1,

                    .warned = CONFIG_NEW(memory, bool, WARN_OF_MEMBERS + 2 * members),
                    .bars = CONFIG_NEW(memory, bar_geometry, members),
                    .nodes = CONFIG_NEW(memory, node_geometry, model->node_count),
                    .yielding = CONFIG_NEW(memory, size_t, forces)};
    for (size_t a = 0; a < COUNT_OF(arrays); a++)
        if ((*arrays[a].array = CONFIG_NEW(memory, double, arrays[a].count)) == NULL)
            return false;
    for (size_t c = 0; c < COUNT_OF(columns); c++)
        if ((*columns[c].array = config_allocate(memory, columns[c].count, sizeof(column))) == NULL)
            return false;
    for (size_t i = 0; i <= memory->width; i++)
        for (size_t p = 0; p < BLOCK; p++)
            self->values[i][p] = 1.0;
    for (size_t end = 0; end < 2 * members; end++)
        for (size_t p = 0; p < BLOCK; p++)
            self->shares[end][p] = 1.0;
    return self->warned && self->bars && self->nodes && self->yielding;
}

bool state_fail(state *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(self->fault, sizeof self->fault, format, arguments);
    va_end(arguments);
    return false;
}

void state_warn(state *self, size_t subject, const char *format, ...)
{
    const limen_host *host = self->truss->config.host;
    bool *warned = &self->warned[subject];
    if (*warned || self->frozen)
        return;
    *warned = true;
    char warning[FAULT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    host->log(host, LIMEN_LOG_WARNING, warning);
}
