#include "method/surrogate/chart.h"

#include <math.h>

/* A heavy tail is bent no further than about this, which keeps the covariances in range. */
static const double MOST_BEND = 1000.0;

enum {
    REACH = 12, /* in z; the bends are level beyond it */
    PER_UNIT = 16,
    MIDDLE = REACH * PER_UNIT,
    NODES = 2 * MIDDLE + 1
};

typedef struct {
    double value, slope; /* for each step between nodes */
} node;

struct limen_chart {
    const limen_joint *joint;
    node *nodes; /* a row for each variable */
};

static void standardise(node *row)
{
    double median = row[MIDDLE].value;
    double scale = 0.5 * (row[MIDDLE + PER_UNIT].value - row[MIDDLE - PER_UNIT].value);
    for (int k = 0; k < NODES; k++) {
        double bend = (row[k].value - median) / scale - (double)(k - MIDDLE) / PER_UNIT;
        double kept = isnan(bend) ? 0.0 : tanh(bend / MOST_BEND);
        double slope = (1.0 - kept * kept) * (row[k].slope / scale - 1.0) / PER_UNIT;
        row[k] = (node){MOST_BEND * kept, isfinite(slope) ? slope : 0.0};
    }
}

const limen_chart *limen_chart_create(const limen_joint *joint, limen_arena *arena)
{
    size_t n = joint->dimension;
    limen_chart *chart = LIMEN_NEW(arena, limen_chart, 1);
    node *nodes = LIMEN_NEW(arena, node, n * NODES);
    if (!chart || !nodes)
        return NULL;
    /* The normals of a field have no bend. */
    for (size_t d = 0; d < limen_joint_variables(joint); d++) {
        node *row = nodes + d * NODES;
        for (int k = 0; k < NODES; k++)
            row[k].value = limen_distribution_to_physical(
                &joint->marginals[d], (double)(k - MIDDLE) / PER_UNIT, &row[k].slope);
        standardise(row);
    }
    *chart = (limen_chart){joint, nodes};
    return chart;
}

/* By cubic Hermite interpolation, since the exact quantiles of some families are slow. */
void limen_chart_place(const limen_chart *chart, double *point, double *bends)
{
    limen_correlation_apply(&chart->joint->correlation, point);
    for (size_t d = 0; d < chart->joint->dimension; d++) {
        double place = point[d] * PER_UNIT + MIDDLE;
        place = place > 0.0 ? (place < NODES - 1.001 ? place : NODES - 1.001) : 0.0;
        const node *left = chart->nodes + d * NODES + (size_t)place, *right = left + 1;
        double t = place - (double)(size_t)place, rise = right->value - left->value;
        bends[d] =
            left->value +
            t * (rise + (1.0 - t) * ((1.0 - t) * (left->slope - rise) - t * (right->slope - rise)));
    }
}
