#include "soil_fe/ground.h"

#include <math.h>

/* Of a field's cell. Less overlap than this is rounding. */
static const double GRAZE = 1e-9;

/* Of a cell or an element, whichever is thinner: a row that overlaps by less counts for little. */
static const double SLIGHT = 0.2;

/* The stretch of a field that an element covers along one axis, in units of the field's cells. */
typedef struct {
    double from, to;
    size_t first, last;
} span;

static span span_of(double from, double to, double extent, size_t cells)
{
    span covered = {from / extent * (double)cells, to / extent * (double)cells, 0, 0};
    covered.first = (size_t)fmin(fmax(covered.from + GRAZE, 0.0), (double)cells - 1.0);
    covered.last = (size_t)fmin(fmax(covered.to - GRAZE, (double)covered.first), (double)cells - 1);
    return covered;
}

static double overlap(span covered, size_t cell)
{
    return fmin(covered.to, (double)cell + 1.0) - fmax(covered.from, (double)cell);
}

typedef enum {
    ARITHMETIC,
    GEOMETRIC,
    HARMONIC
} averaging;

/* Into the terms that are averaged, and back. */
static double term_of(double value, averaging way)
{
    return way == GEOMETRIC ? log(value) : way == HARMONIC ? 1.0 / value : value;
}

static double value_of(double term, averaging way)
{
    return way == GEOMETRIC ? exp(term) : way == HARMONIC ? 1.0 / term : term;
}

static double row_mean(const double *row, span across, averaging way)
{
    if (across.first == across.last)
        return row[across.first];
    double sum = 0.0, length = 0.0;
    for (size_t i = across.first; i <= across.last; i++) {
        sum += overlap(across, i) * term_of(row[i], way);
        length += overlap(across, i);
    }
    return value_of(sum / length, way);
}

/* Soft and weak cells count for more than their area, as they do in the ground. Strata under a
 * vertical load are springs in series, so their moduli have a harmonic mean. */
static double field_mean(size_t kind, const soil_property *field, const double *values, span across,
                         span down)
{
    averaging sideways = kind == SOIL_MODULUS || kind == SOIL_COHESION ? GEOMETRIC : ARITHMETIC,
              downward = kind == SOIL_MODULUS ? HARMONIC : sideways;
    if (down.first == down.last)
        return row_mean(values + down.first * field->columns, across, sideways);
    double sum = 0.0, length = 0.0;
    for (size_t j = down.first; j <= down.last; j++) {
        sum += overlap(down, j) *
               term_of(row_mean(values + j * field->columns, across, sideways), downward);
        length += overlap(down, j);
    }
    return value_of(sum / length, downward);
}

static double property_in(const soil_layer *layer, size_t kind, const double *inputs,
                          const double *x, const double *z)
{
    const soil_property *property = &layer->properties[kind];
    if (property->rows == 0)
        return quantity_at(property->uniform, inputs);
    return field_mean(
        kind, property, inputs + property->place,
        span_of(x[0] - property->left, x[1] - property->left, property->width, property->columns),
        span_of(z[0], z[1], property->depth, property->rows));
}

static const soil_layer *layer_at(const soil_problem *problem, const double *inputs, double depth)
{
    const soil_layer *layer = problem->layers, *last = layer + problem->n_layers - 1;
    for (double bottom = 0.0; layer < last; layer++) {
        bottom += quantity_at(layer->thickness, inputs);
        if (depth < bottom)
            break;
    }
    return layer;
}

soil_cell *soil_sample_ground(soil_pool *pool, const soil_problem *problem, const double *inputs,
                              const soil_grid *grid)
{
    soil_cell *cells = SOIL_TAKE(pool, soil_cell, grid->columns * grid->rows);
    for (size_t j = 0; cells && j < grid->rows; j++) {
        const double *z = grid->z + j;
        const soil_layer *layer = layer_at(problem, inputs, 0.5 * (z[0] + z[1]));
        for (size_t i = 0; i < grid->columns; i++) {
            soil_cell *cell = &cells[j * grid->columns + i];
            double *values = cell->properties;
            for (size_t kind = 0; kind < SOIL_PROPERTIES; kind++)
                values[kind] = property_in(layer, kind, inputs, grid->x + i, z);
            if (!layer->properties[SOIL_DILATION].given)
                values[SOIL_DILATION] = values[SOIL_FRICTION];
            if (!layer->properties[SOIL_AT_REST].given)
                values[SOIL_AT_REST] = values[SOIL_POISSON] / (1.0 - values[SOIL_POISSON]);
            cell->overburden = j ? soil_vertical_pressure(cell - grid->columns, z[0] - z[-1])
                                 : quantity_at(problem->surcharge, inputs);
        }
    }
    return cells;
}

soil_strata soil_strata_between(const soil_problem *problem, const double *inputs, size_t kind,
                                const double *z)
{
    const soil_property *field = &layer_at(problem, inputs, 0.5 * (z[0] + z[1]))->properties[kind];
    soil_strata found = {INFINITY, -INFINITY};
    if (field->rows == 0)
        return (soil_strata){0.0, 0.0};
    span down = span_of(z[0], z[1], field->depth, field->rows),
         across = span_of(0.0, field->width, field->width, field->columns);
    for (size_t j = down.first; j <= down.last; j++) {
        if (overlap(down, j) < SLIGHT * fmin(down.to - down.from, 1.0))
            continue;
        double mean = row_mean(inputs + field->place + j * field->columns, across, ARITHMETIC);
        found = (soil_strata){fmin(found.least, mean), fmax(found.most, mean)};
    }
    return found;
}

soil_material soil_cell_material(const soil_cell *cell)
{
    const double *values = cell->properties;
    return soil_material_of(values[SOIL_MODULUS], values[SOIL_POISSON], values[SOIL_COHESION],
                            values[SOIL_FRICTION], values[SOIL_DILATION]);
}

double soil_vertical_pressure(const soil_cell *cell, double depth)
{
    return cell->overburden + depth * cell->properties[SOIL_WEIGHT];
}

double soil_lateral_pressure(const soil_cell *cell, double depth)
{
    return cell->properties[SOIL_AT_REST] * soil_vertical_pressure(cell, depth);
}
