#include "soil_fe/draw.h"

#include <math.h>

typedef struct {
    const soil_analysis *analysis;
    const soil_problem *problem;
    const double *inputs;
    const limen_canvas *canvas;
    double *heights, *values; /* of the lines and the cells, from the bottom up */
} drawing;

static void add_shape(const drawing *self, int32_t kind, const double *points, size_t n_points,
                      const char *label)
{
    self->canvas->shape(self->canvas, &(limen_shape){.size = sizeof(limen_shape),
                                                     .n_points = n_points,
                                                     .points = points,
                                                     .label = label,
                                                     .kind = kind});
}

static void add_figure(const drawing *self, int32_t kind, const char *title, const char *x_label,
                       const char *y_label)
{
    self->canvas->figure(self->canvas,
                         &(limen_figure){sizeof(limen_figure), title, x_label, y_label, kind, 0});
}

/* A footing or a load is drawn with a thickness that it does not have. */
static void add_foundation(const drawing *self)
{
    const soil_grid *grid = &self->analysis->structure.grid;
    double left = grid->x[grid->left], right = grid->x[grid->right],
           rise = 0.03 * self->problem->depth, top = grid->toe ? 0.0 : rise,
           bottom = 0.0 - grid->z[grid->toe];
    if (self->problem->foundation != SOIL_STRIPS) {
        add_shape(self, LIMEN_SHAPE_AREA,
                  (const double[]){left, top, right, top, right, bottom, left, bottom}, 4, NULL);
        add_shape(self, LIMEN_SHAPE_ARROW, (const double[]){0.0, top + 3.0 * rise, 0.0, top}, 2,
                  NULL);
    }
    for (size_t s = 0; s < self->problem->n_strips; s++) {
        right = 0.5 * quantity_at(self->problem->strips[s].width, self->inputs);
        left = grid->centre ? -right : 0.0;
        bottom = (double)s * rise, top = bottom + rise;
        add_shape(self, LIMEN_SHAPE_LINE,
                  (const double[]){left, bottom, left, top, right, top, right, bottom}, 4, NULL);
    }
}

static double *value_of(const drawing *self, size_t column, size_t row)
{
    const soil_grid *grid = &self->analysis->structure.grid;
    return &self->values[(grid->rows - 1 - row) * grid->columns + column];
}

static void add_section(const drawing *self, const char *title, const char *label)
{
    const soil_grid *grid = &self->analysis->structure.grid;
    for (size_t j = 0; j < grid->toe; j++)
        for (size_t i = grid->left; i < grid->right; i++)
            *value_of(self, i, j) = NAN;
    add_figure(self, LIMEN_FIGURE_GEOMETRY, title, grid->axisymmetric ? "radius (m)" : "x (m)",
               "level (m)");
    self->canvas->cells(self->canvas, &(limen_cells){sizeof(limen_cells), grid->columns, grid->rows,
                                                     grid->x, self->heights, self->values, label});
    add_foundation(self);
    double depth = 0.0;
    for (size_t i = 0; i + 1 < self->problem->n_layers; i++) {
        depth += quantity_at(self->problem->layers[i].thickness, self->inputs);
        if (depth < self->problem->depth)
            add_shape(self, LIMEN_SHAPE_DASHED,
                      (const double[]){grid->x[0], -depth, grid->x[grid->columns], -depth}, 2,
                      NULL);
    }
}

static void draw_settlement(const drawing *self)
{
    const soil_structure *structure = &self->analysis->structure;
    for (size_t j = 0; j < structure->grid.rows; j++) {
        for (size_t i = 0; i < structure->grid.columns; i++) {
            size_t equations[SOIL_DOFS];
            soil_cell_equations(&structure->grid, structure->numbering.soil, i, j, equations);
            *value_of(self, i, j) = 0.0;
            for (int w = 1; w < SOIL_DOFS; w += 2)
                *value_of(self, i, j) += 0.25 * structure->displacements[equations[w]];
        }
    }
    add_section(self, "Settlement", "settlement (m)");
}

/* Shear at a corner is singular, so only its logarithm shows the mechanism. */
static void draw_mechanism(const drawing *self)
{
    const soil_structure *structure = &self->analysis->structure;
    for (size_t e = 0; e < structure->n_elements; e++) {
        const soil_element *element = &structure->elements[e];
        *value_of(self, element->column, element->row) = log10(fmax(element->plastic_shear, 1e-4));
    }
    add_section(self, "Plastic shear at the end of loading", "log10 of plastic shear strain");
}

static void draw_fields(const drawing *self)
{
    static const char *const labels[SOIL_PROPERTIES][2] = {
        [SOIL_MODULUS] = {"Young's modulus", "E (kPa)"},
        [SOIL_POISSON] = {"Poisson's ratio", "nu"},
        [SOIL_COHESION] = {"Cohesion", "c (kPa)"},
        [SOIL_FRICTION] = {"Angle of friction", "phi (degrees)"},
        [SOIL_WEIGHT] = {"Unit weight", "gamma (kN/m3)"},
        [SOIL_DILATION] = {"Angle of dilation", "psi (degrees)"},
        [SOIL_AT_REST] = {"Earth pressure at rest", "K0"},
    };
    const soil_structure *structure = &self->analysis->structure;
    size_t columns = structure->grid.columns;
    for (size_t kind = 0; kind < SOIL_PROPERTIES; kind++) {
        bool varies = false;
        for (size_t i = 0; i < self->problem->n_layers; i++)
            varies = varies || self->problem->layers[i].properties[kind].rows > 0;
        if (!varies)
            continue;
        for (size_t c = 0; c < columns * structure->grid.rows; c++)
            *value_of(self, c % columns, c / columns) = structure->cells[c].properties[kind];
        add_section(self, labels[kind][0], labels[kind][1]);
    }
}

static void draw_curve(const drawing *self)
{
    const soil_curve *curve = self->analysis->curve;
    double points[SOIL_MOST_STEPS + 1][2], preload = self->analysis->preload;
    add_figure(self, LIMEN_FIGURE_CHART, "Load against settlement", "settlement (m)",
               self->problem->geometry == SOIL_AXISYMMETRIC ? "load (kN)" : "load (kN/m)");
    static const char *const labels[] = {"load", "shaft", "base"};
    for (size_t part = 0; part < (self->problem->foundation == SOIL_PILE ? 3U : 1U); part++) {
        for (size_t p = 0; p < curve->count; p++) {
            const soil_curve_point *point = &curve->points[p];
            const double forces[] = {preload + point->load, point->shaft, preload + point->base};
            points[p][0] = point->settlement;
            points[p][1] = forces[part];
        }
        add_shape(self, part ? LIMEN_SHAPE_DASHED : LIMEN_SHAPE_LINE, points[0], curve->count,
                  labels[part]);
    }
    add_shape(self, LIMEN_SHAPE_DOT,
              (const double[]){curve->capacity.settlement, preload + curve->capacity.load}, 1,
              "capacity");
}

bool soil_draw(const soil_analysis *analysis, soil_pool *pool, const soil_problem *problem,
               const double *inputs, const limen_canvas *canvas)
{
    const soil_grid *grid = &analysis->structure.grid;
    double *heights = SOIL_TAKE(pool, double, grid->rows + 1),
           *values = SOIL_TAKE(pool, double, grid->rows * grid->columns);
    if (!heights || !values)
        return false;
    const drawing self = {analysis, problem, inputs, canvas, heights, values};
    for (size_t j = 1; j <= grid->rows; j++)
        heights[grid->rows - j] = -grid->z[j];
    if (analysis->curve) {
        draw_mechanism(&self);
        draw_curve(&self);
    } else {
        draw_settlement(&self);
    }
    draw_fields(&self);
    return true;
}
