/* Some of a graph's nodes, compiled to a list of steps. Once made it is only read. */
#ifndef LIMEN_EXPR_PROGRAM_H
#define LIMEN_EXPR_PROGRAM_H

#include "base/arena.h"
#include "expr/graph.h"

typedef struct limen_step {
    limen_op op;
    uint32_t operands[3]; /* earlier steps */
    uint32_t place;       /* the slot, the constant or the register that holds its values */
} limen_step;

typedef struct limen_program {
    const limen_expr_kernels *kernels;
    size_t step_count;
    limen_step *steps;
    double *constants; /* LIMEN_LANES copies of each */
    size_t register_count;
    size_t result_count;
    uint32_t *results; /* steps */
} limen_program;

/* Lives in the arena, and does not need the graph. NULL if memory ran out. */
limen_program *limen_program_compile(const limen_graph *graph, const limen_node_id *results,
                                     size_t result_count, limen_isa isa, limen_arena *arena);

/* Evaluates `count` points. Each array is padded columns, `stride` apart: slot s of point i is
 * slots[s * stride + i]. `registers` is scratch, of register_count columns. */
void limen_program_run(const limen_program *program, const double *slots, double *registers,
                       double *results, size_t stride, size_t count);

/* Sets the flag of each slot that the program reads. */
void limen_program_mark_slots(const limen_program *program, bool *read);

/* Evaluates one point, leaving every step's value in `values`, for the two functions below. */
void limen_program_trace(const limen_program *program, const double *slots, double *values);

/* Adds the exact derivatives of one result to `gradient`, which has an entry for each slot.
 * `adjoints` is scratch, with an entry for each step. */
void limen_program_differentiate(const limen_program *program, const double *values, size_t result,
                                 double *adjoints, double *gradient);

/* The same for the sum of all the results, each times its weight. */
void limen_program_differentiate_sum(const limen_program *program, const double *values,
                                     const double *weights, double *adjoints, double *gradient);

/* For a result that is NaN: the step at which that NaN arose. */
size_t limen_program_find_nan(const limen_program *program, const double *values, size_t result);

#endif
