/* A finite-element program that asks limen how reliable its structure is: the 23-bar truss of
 * Blatman and Sudret, by the direct stiffness method. FORM beta 3.1721; pf 1.5185e-3.
 *   cc truss_host.c $(pkg-config --cflags --libs limen) -lm */
#include <limen/limen.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum {
    BAYS = 6,
    NODES = 2 * BAYS + 1, /* from left to right, on the lower and the upper chord in turn */
    BARS = 2 * NODES - 3,
    DOFS = 2 * NODES
};

static const char *const inputs[] = {"E1", "E2", "A1", "A2", "P1", "P2", "P3", "P4", "P5", "P6"};

typedef struct {
    size_t from, to;
    size_t group; /* 0 for a chord, 1 for a diagonal */
} bar;

typedef struct {
    double x[NODES], y[NODES]; /* m */
    bar bars[BARS];
    bool fixed[DOFS];
} mesh;

static mesh warren_truss(double span, double height)
{
    mesh truss = {.fixed = {[0] = true, [1] = true, [DOFS - 1] = true}};
    bar *next = truss.bars;
    for (size_t node = 0; node < NODES; node++) {
        truss.x[node] = span * (double)node / (NODES - 1);
        truss.y[node] = node % 2 ? height : 0.0;
        if (node >= 1)
            *next++ = (bar){node - 1, node, 1};
        if (node >= 2)
            *next++ = (bar){node - 2, node, 0};
    }
    return truss;
}

static void assemble(const mesh *truss, const double *moduli, const double *areas,
                     double stiffness[DOFS][DOFS])
{
    for (const bar *b = truss->bars; b < truss->bars + BARS; b++) {
        double dx = truss->x[b->to] - truss->x[b->from], dy = truss->y[b->to] - truss->y[b->from];
        double axial = moduli[b->group] * areas[b->group] / pow(hypot(dx, dy), 3.0);
        const double along[] = {-dx, -dy, dx, dy};
        const size_t dofs[] = {2 * b->from, 2 * b->from + 1, 2 * b->to, 2 * b->to + 1};
        for (size_t i = 0; i < 4; i++)
            for (size_t j = 0; j < 4; j++)
                if (!truss->fixed[dofs[i]] && !truss->fixed[dofs[j]])
                    stiffness[dofs[i]][dofs[j]] += axial * along[i] * along[j];
    }
    for (size_t i = 0; i < DOFS; i++)
        if (truss->fixed[i])
            stiffness[i][i] = 1.0;
}

/* Gaussian elimination, which turns the loads into displacements. False for a mechanism. */
static bool solve(double stiffness[DOFS][DOFS], double *values)
{
    for (size_t pivot = 0; pivot < DOFS; pivot++) {
        if (!(stiffness[pivot][pivot] > 0.0))
            return false;
        for (size_t row = pivot + 1; row < DOFS; row++) {
            double factor = stiffness[row][pivot] / stiffness[pivot][pivot];
            for (size_t column = pivot; factor != 0.0 && column < DOFS; column++)
                stiffness[row][column] -= factor * stiffness[pivot][column];
            values[row] -= factor * values[pivot];
        }
    }
    for (size_t row = DOFS; row-- > 0;) {
        for (size_t column = row + 1; column < DOFS; column++)
            values[row] -= stiffness[row][column] * values[column];
        values[row] /= stiffness[row][row];
    }
    return true;
}

/* The callback. It only reads the mesh, so limen may call it from many threads. */
static int32_t analyse(void *truss, limen_batch *batch)
{
    for (size_t point = 0; point < batch->n_points; point++) {
        const double *moduli = batch->inputs + point * batch->n_inputs, *areas = moduli + 2,
                     *loads = areas + 2;
        double stiffness[DOFS][DOFS] = {{0}}, values[DOFS] = {0};
        assemble(truss, moduli, areas, stiffness);
        for (size_t bay = 0; bay < BAYS; bay++)
            values[2 * (2 * bay + 1) + 1] = -loads[bay];
        if (solve(stiffness, values))
            batch->outputs[point] = -values[2 * BAYS + 1];
        else
            batch->fail(batch, point, "the truss is a mechanism");
    }
    return 0;
}

static limen_status run(limen_problem *problem, const char *method)
{
    limen_result *result = NULL;
    limen_problem_set_option(problem, "method", method);
    limen_status status = limen_problem_run(problem, &result);
    for (size_t i = 0; limen_result_warning(result, i); i++)
        fprintf(stderr, "warning: %s\n", limen_result_warning(result, i));
    if (status == LIMEN_OK)
        printf("%s: beta %.4f, pf %.4e, %llu analyses\n", method, limen_result_beta(result),
               limen_result_pf(result), (unsigned long long)limen_result_calls(result));
    else
        fprintf(stderr, "%s\n", limen_result_message(result));
    limen_result_destroy(result);
    return status;
}

int main(void)
{
    mesh truss = warren_truss(24.0, 2.0);
    limen_callback model = {
        .size = sizeof model,
        .n_inputs = sizeof inputs / sizeof *inputs,
        .inputs = inputs,
        .n_outputs = 1,
        .outputs = (const char *[]){"sag"},
        .evaluate = analyse,
        .context = &truss,
        .reentrant = 1,
    };

    limen_problem *problem = limen_problem_create();
    limen_problem_add_variable(problem, "E1", "lognormal", 2.1e11, 2.1e10);
    limen_problem_add_variable(problem, "E2", "lognormal", 2.1e11, 2.1e10);
    limen_problem_add_variable(problem, "A1", "lognormal", 2e-3, 2e-4);
    limen_problem_add_variable(problem, "A2", "lognormal", 1e-3, 1e-4);
    for (size_t bay = 0; bay < BAYS; bay++)
        limen_problem_add_variable(problem, inputs[4 + bay], "gumbel", 5e4, 7500.0);
    limen_problem_add_callback(problem, "truss", &model);
    limen_problem_add_limit_state(problem, "deflection", "0.12 - truss.sag");

    limen_status status = run(problem, "form");
    if (status == LIMEN_OK)
        status = run(problem, "is");
    limen_problem_destroy(problem);
    return (int)status;
}
