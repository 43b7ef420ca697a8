#include "soil_fe/cautions.h"

#include <math.h>

static const double STEEPEST_GROWTH = 2.0, MOST_COARSENING = 4.0;

/* Of the plastic shear in the last step, the share along a boundary that shows it to be felt; and
 * how far that band reaches into the mesh, as a share of its size. */
static const double FELT = 0.02, BAND = 0.1;

/* A stratum with less than this share of the strength of another in its element is a seam, if it
 * lies within so many widths below the foundation's base. */
static const double SEAM = 0.6, WIDTHS_IN_REACH = 3.0;

/* A layer with less than this share of the strength on both sides of it needs so many rows. */
static const double WEAK = 0.8;
enum {
    FEWEST_ROWS = 3
};

void soil_warn(const soil_problem *problem, const char *message)
{
    problem->config.host->log(problem->config.host, LIMEN_LOG_WARNING, message);
}

static void review_footing(const soil_problem *problem, const soil_structure *structure)
{
    const soil_grid *grid = &structure->grid;
    const soil_cell *edge = &structure->cells[grid->right];
    double width = 2.0 * grid->x[grid->right];
    if (soil_cell_shape(grid, grid->right, 0).width > 0.05 * width)
        soil_warn(problem, "the elements at the footing's edge are over a twentieth of its width, "
                           "which overstates the capacity; give \"mesh\" a smaller \"finest\"");
    if (edge->properties[SOIL_COHESION] + edge->overburden <
        0.02 * edge->properties[SOIL_WEIGHT] * width)
        soil_warn(problem, "on soil with next to no cohesion or surcharge the default mesh "
                           "overstates a footing's capacity by about a tenth; compare a finer one");
}

static bool yields_at_rest(const soil_structure *structure)
{
    const soil_grid *grid = &structure->grid;
    for (size_t c = 0; c < grid->columns * grid->rows; c++) {
        const double *soil = structure->cells[c].properties, *z = grid->z + c / grid->columns;
        double vertical = soil_vertical_pressure(&structure->cells[c], 0.5 * (z[1] - z[0]));
        double phi = soil[SOIL_FRICTION] * M_PI / 180.0, k0 = soil[SOIL_AT_REST];
        if (vertical * (fabs(1.0 - k0) - (1.0 + k0) * sin(phi)) >
            2.0 * soil[SOIL_COHESION] * cos(phi))
            return true;
    }
    return false;
}

static double reach_of(const soil_grid *grid)
{
    return grid->z[grid->toe] + WIDTHS_IN_REACH * 2.0 * grid->x[grid->right];
}

/* Beside the foundation, and at rest. */
static double strength_of(const soil_structure *structure, size_t row)
{
    const soil_cell *cell =
        &structure->cells[row * structure->grid.columns + structure->grid.right];
    return cell->properties[SOIL_COHESION] +
           cell->overburden * tan(cell->properties[SOIL_FRICTION] * M_PI / 180.0);
}

/* Soil squeezes out of such a layer, which one or two rows cannot show. */
static bool has_thin_weak_layer(const soil_problem *problem, const double *inputs,
                                const soil_structure *structure)
{
    const soil_grid *grid = &structure->grid;
    double bottom = 0.0;
    for (size_t i = 0, row = 0; i + 1 < problem->n_layers && bottom < reach_of(grid); i++) {
        size_t first = row;
        bottom += quantity_at(problem->layers[i].thickness, inputs);
        while (row < grid->rows && 0.5 * (grid->z[row] + grid->z[row + 1]) < bottom)
            row++;
        if (row > first && row - first < FEWEST_ROWS && row < grid->rows && first > 0 &&
            strength_of(structure, first) <
                WEAK * fmin(strength_of(structure, first - 1), strength_of(structure, row)))
            return true;
    }
    return false;
}

/* Prandtl's Nq. */
static double bearing_of(double degrees)
{
    double phi = degrees * M_PI / 180.0;
    return exp(M_PI * tan(phi)) * (1.0 + sin(phi)) / (1.0 - sin(phi));
}

static bool hides_a_seam(const soil_problem *problem, const double *inputs, const soil_grid *grid)
{
    for (size_t j = 0; j < grid->rows && grid->z[j] < reach_of(grid); j++) {
        soil_strata c = soil_strata_between(problem, inputs, SOIL_COHESION, grid->z + j),
                    phi = soil_strata_between(problem, inputs, SOIL_FRICTION, grid->z + j);
        if (c.least < SEAM * c.most || bearing_of(phi.least) < SEAM * bearing_of(phi.most))
            return true;
    }
    return false;
}

static double top_of_last_layer(const soil_problem *problem, const double *inputs)
{
    double top = 0.0;
    for (size_t i = 0; i + 1 < problem->n_layers; i++)
        top += quantity_at(problem->layers[i].thickness, inputs);
    return top;
}

static bool has_moving_boundaries(const soil_problem *problem)
{
    bool moves = problem->width.input || problem->pile.length.input || problem->mesh.finest.input;
    for (size_t i = 0; i < problem->n_layers; i++)
        moves = moves || problem->layers[i].thickness.input;
    return moves && problem->n_layers > 1;
}

void soil_review_model(const soil_problem *problem, const double *inputs,
                       const soil_structure *structure)
{
    const soil_grid *grid = &structure->grid;
    double friction = 0.0, poisson = 0.0;
    for (size_t c = 0; c < grid->columns * grid->rows; c++) {
        friction = fmax(friction, structure->cells[c].properties[SOIL_FRICTION]);
        poisson = fmax(poisson, structure->cells[c].properties[SOIL_POISSON]);
    }
    if (top_of_last_layer(problem, inputs) >= problem->depth)
        soil_warn(problem, "at some points a layer lies below the mesh, where rock takes its "
                           "place; make \"size\" deeper");
    if (grid->growth > STEEPEST_GROWTH)
        soil_warn(problem, "some elements are over twice the size of their neighbours, which "
                           "stiffens the mesh; give \"mesh\" more elements or a larger \"finest\"");
    if (grid->coarsening > MOST_COARSENING)
        soil_warn(problem, "at some points \"rows\" leaves a layer under a quarter of the rows "
                           "that its thickness calls for, which stiffens the mesh and can "
                           "overstate a capacity by a tenth or more; give that layer more");
    if (problem->plain_elements && poisson > 0.45)
        soil_warn(problem, "plain elements lock where nu is above 0.45, and understate the "
                           "settlement; leave \"element\" out");
    if (!problem->collapse)
        return;
    if (friction > 0.0 && friction < 1.0)
        soil_warn(problem, "phi is below 1 everywhere at some points; check that it is in degrees");
    if (yields_at_rest(structure))
        soil_warn(problem,
                  "at some points the soil yields under its own weight, before any load; "
                  "give a \"K0\" nearer 1, as the default of nu / (1 - nu) may be too low");
    if (has_moving_boundaries(problem) && !problem->mesh.rows)
        soil_warn(problem,
                  "as the geometry varies, elements pass from one layer to the next and the "
                  "capacity jumps by a few per cent, which misleads FORM, SORM and "
                  "surrogates; sample it or, for a footing, give \"mesh\" its \"rows\"");
    if (has_thin_weak_layer(problem, inputs, structure))
        soil_warn(problem, "at some points a weak layer is only one or two elements thick, which "
                           "can overstate the capacity by a tenth; give \"mesh\" more elements "
                           "\"below\" or, for a footing, its \"rows\"");
    if (hides_a_seam(problem, inputs, grid))
        soil_warn(problem, "at some points elements average a weak seam of a field with stronger "
                           "soil, which overstates the capacity; give \"mesh\" more elements "
                           "\"below\", or make the seam one of the \"layers\"");
    if (problem->foundation == SOIL_FOOTING)
        review_footing(problem, structure);
}

/* The last element always is, however large. */
static bool is_in_band(double near, double far, double boundary)
{
    return far == boundary || near >= (1.0 - BAND) * boundary;
}

void soil_review_mechanism(const soil_problem *problem, const soil_structure *structure)
{
    const soil_grid *grid = &structure->grid;
    double all = 0.0, at_sides = 0.0, at_bottom = 0.0;
    for (size_t e = 0; e < structure->n_elements; e++) {
        const soil_element *element = &structure->elements[e];
        double shear = element->last_plastic_shear * element->quad.volume;
        all += shear;
        const double *x = grid->x + element->column, *z = grid->z + element->row;
        if (is_in_band(fmin(fabs(x[0]), fabs(x[1])), fmax(fabs(x[0]), fabs(x[1])),
                       grid->x[grid->columns]))
            at_sides += shear;
        if (is_in_band(z[0], z[1], grid->z[grid->rows]))
            at_bottom += shear;
    }
    if (at_sides > FELT * all)
        soil_warn(problem, "at some points the soil flows up to a side of the mesh, which confines "
                           "it and may overstate the capacity; make \"size\" wider");
    if (at_bottom > FELT * all)
        soil_warn(problem,
                  "at some points the soil flows down to the bottom of the mesh, which "
                  "may add to the capacity; unless there is rock there, make \"size\" deeper");
}

void soil_review_plunge(const soil_problem *problem, const soil_structure *structure,
                        double settlement)
{
    const soil_grid *grid = &structure->grid;
    if (settlement > 2.0 * grid->x[grid->right])
        soil_warn(problem, "at some points the pile sinks by more than its diameter before the "
                           "soil gives way; to read the capacity sooner, give \"collapse\" a "
                           "\"settlement\", such as a tenth of the diameter");
    else if (grid->axisymmetric)
        soil_warn(problem, "a round pile's curve may flatten once its shaft slips and climb again "
                           "later, which makes the capacity jump between points; give \"collapse\" "
                           "a \"settlement\", such as a tenth of the diameter");
}
