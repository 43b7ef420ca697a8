#include "expr/program.h"

#include <math.h>
#include <string.h>

#define UNUSED UINT32_MAX

/* Numbers the nodes that the results need, in the graph's order. The others are UNUSED. */
static size_t number_steps(const limen_graph *graph, const limen_node_id *results,
                           size_t result_count, uint32_t *step_of)
{
    memset(step_of, 0xFF, graph->count * sizeof *step_of);
    for (size_t r = 0; r < result_count; r++)
        step_of[results[r]] = 0;
    for (size_t node = graph->count; node-- > 0;)
        for (size_t i = 0; step_of[node] != UNUSED && i < limen_op_arity(graph->nodes[node].op);
             i++)
            step_of[graph->nodes[node].operands[i]] = 0;
    uint32_t count = 0;
    for (size_t node = 0; node < graph->count; node++)
        if (step_of[node] != UNUSED)
            step_of[node] = count++;
    return count;
}

static bool copy_steps(limen_program *program, const limen_graph *graph, const uint32_t *step_of,
                       limen_arena *arena)
{
    uint32_t constants = 0;
    for (size_t node = 0; node < graph->count; node++)
        constants += step_of[node] != UNUSED && graph->nodes[node].op == LIMEN_OP_CONSTANT;
    program->constants = LIMEN_NEW(arena, double, (size_t)constants *LIMEN_LANES);
    if (!program->constants)
        return false;
    constants = 0;
    for (size_t index = 0; index < graph->count; index++) {
        if (step_of[index] == UNUSED)
            continue;
        const limen_graph_node *node = &graph->nodes[index];
        limen_step *step = &program->steps[step_of[index]];
        step->op = node->op;
        step->place = node->op == LIMEN_OP_CONSTANT ? constants++ : node->operands[0];
        for (size_t i = 0; i < limen_op_arity(node->op); i++)
            step->operands[i] = step_of[node->operands[i]];
        for (size_t lane = 0; node->op == LIMEN_OP_CONSTANT && lane < LIMEN_LANES; lane++)
            program->constants[(size_t)step->place * LIMEN_LANES + lane] = node->value;
    }
    return true;
}

/* A register is free again after its last reader, so few are needed and they stay in cache. */
static void assign_registers(limen_program *program, uint32_t *last_reader, uint32_t *free_list)
{
    limen_step *steps = program->steps;
    for (uint32_t s = 0; s < program->step_count; s++)
        for (size_t i = 0; i < limen_op_arity(steps[s].op); i++)
            last_reader[steps[s].operands[i]] = s;
    for (size_t r = 0; r < program->result_count; r++)
        last_reader[program->results[r]] = UNUSED;
    size_t free_count = 0;
    for (uint32_t s = 0; s < program->step_count; s++) {
        size_t arity = limen_op_arity(steps[s].op);
        for (size_t i = 0; i < arity; i++) {
            uint32_t operand = steps[s].operands[i];
            if (last_reader[operand] == s && limen_op_arity(steps[operand].op) > 0) {
                free_list[free_count++] = steps[operand].place;
                last_reader[operand] = UNUSED;
            }
        }
        if (arity > 0)
            steps[s].place =
                free_count ? free_list[--free_count] : (uint32_t)program->register_count++;
    }
}

limen_program *limen_program_compile(const limen_graph *graph, const limen_node_id *results,
                                     size_t result_count, limen_isa isa, limen_arena *arena)
{
    limen_arena scratch = {0};
    uint32_t *step_of = LIMEN_NEW(&scratch, uint32_t, graph->count);
    uint32_t *last_reader = LIMEN_NEW(&scratch, uint32_t, graph->count);
    uint32_t *free_list = LIMEN_NEW(&scratch, uint32_t, graph->count);
    limen_program *program = scratch.exhausted ? NULL : LIMEN_NEW(arena, limen_program, 1);
    if (program) {
        program->kernels = LIMEN_PICK_KERNELS(limen_expr_kernels, isa);
        program->step_count = number_steps(graph, results, result_count, step_of);
        program->steps = LIMEN_NEW(arena, limen_step, program->step_count);
        program->result_count = result_count;
        program->results = LIMEN_NEW(arena, uint32_t, result_count);
    }
    bool ok = program && !arena->exhausted && copy_steps(program, graph, step_of, arena);
    if (ok) {
        for (size_t r = 0; r < result_count; r++)
            program->results[r] = step_of[results[r]];
        assign_registers(program, last_reader, free_list);
    }
    limen_arena_free(&scratch);
    return ok ? program : NULL;
}

static limen_operand values_of(const limen_program *program, uint32_t index, const double *slots,
                               const double *registers, size_t stride)
{
    const limen_step *step = &program->steps[index];
    if (step->op == LIMEN_OP_CONSTANT)
        return (limen_operand){program->constants + (size_t)step->place * LIMEN_LANES, 0};
    return (limen_operand){(step->op == LIMEN_OP_SLOT ? slots : registers) + step->place * stride,
                           SIZE_MAX};
}

void limen_program_run(const limen_program *program, const double *slots, double *registers,
                       double *results, size_t stride, size_t count)
{
    limen_operand operands[3];
    for (const limen_step *step = program->steps; step < program->steps + program->step_count;
         step++) {
        size_t arity = limen_op_arity(step->op);
        for (size_t i = 0; i < arity; i++)
            operands[i] = values_of(program, step->operands[i], slots, registers, stride);
        if (arity > 0)
            program->kernels->run[step->op](registers + step->place * stride, operands, count);
    }
    for (size_t r = 0; r < program->result_count; r++) {
        operands[0] = values_of(program, program->results[r], slots, registers, stride);
        program->kernels->run[LIMEN_OP_SLOT](results + r * stride, operands, count);
    }
}

void limen_program_mark_slots(const limen_program *program, bool *read)
{
    for (size_t s = 0; s < program->step_count; s++)
        if (program->steps[s].op == LIMEN_OP_SLOT)
            read[program->steps[s].place] = true;
}

static void gather(const limen_step *step, const double *values, double operands[3])
{
    for (size_t i = 0; i < 3; i++)
        operands[i] = i < limen_op_arity(step->op) ? values[step->operands[i]] : 0.0;
}

void limen_program_trace(const limen_program *program, const double *slots, double *values)
{
    for (size_t s = 0; s < program->step_count; s++) {
        const limen_step *step = &program->steps[s];
        double operands[3];
        gather(step, values, operands);
        if (step->op == LIMEN_OP_CONSTANT)
            values[s] = program->constants[(size_t)step->place * LIMEN_LANES];
        else
            values[s] =
                step->op == LIMEN_OP_SLOT ? slots[step->place] : limen_op_apply(step->op, operands);
    }
}

/* Reverse-mode differentiation. Zeros are not passed on, so that a branch not taken, whose values
 * may be NaN, leaves no mark. */
static void pass_back(const limen_program *program, const double *values, size_t steps,
                      double *adjoints, double *gradient)
{
    for (size_t s = steps; s-- > 0;) {
        const limen_step *step = &program->steps[s];
        if (adjoints[s] == 0.0 || step->op == LIMEN_OP_CONSTANT)
            continue;
        if (step->op == LIMEN_OP_SLOT) {
            gradient[step->place] += adjoints[s];
            continue;
        }
        double operands[3], partials[3];
        gather(step, values, operands);
        limen_op_partials(step->op, operands, values[s], partials);
        for (size_t i = 0; i < limen_op_arity(step->op); i++)
            if (partials[i] != 0.0)
                adjoints[step->operands[i]] += adjoints[s] * partials[i];
    }
}

void limen_program_differentiate(const limen_program *program, const double *values, size_t result,
                                 double *adjoints, double *gradient)
{
    size_t last = program->results[result];
    memset(adjoints, 0, last * sizeof *adjoints);
    adjoints[last] = 1.0;
    pass_back(program, values, last + 1, adjoints, gradient);
}

void limen_program_differentiate_sum(const limen_program *program, const double *values,
                                     const double *weights, double *adjoints, double *gradient)
{
    memset(adjoints, 0, program->step_count * sizeof *adjoints);
    for (size_t r = 0; r < program->result_count; r++)
        adjoints[program->results[r]] += weights[r];
    pass_back(program, values, program->step_count, adjoints, gradient);
}

size_t limen_program_find_nan(const limen_program *program, const double *values, size_t result)
{
    for (size_t s = program->results[result];;) {
        const limen_step *step = &program->steps[s];
        size_t arity = limen_op_arity(step->op), i = 0;
        if (step->op == LIMEN_OP_IF && !isnan(values[step->operands[0]]))
            i = values[step->operands[0]] != 0.0 ? 1 : 2;
        while (i < arity && !isnan(values[step->operands[i]]))
            i++;
        if (i == arity)
            return s;
        s = step->operands[i];
    }
}
