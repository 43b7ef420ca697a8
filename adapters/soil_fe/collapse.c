#include "soil_fe/collapse.h"

#include "soil_fe/bracket.h"

#include <math.h>

enum {
    MOST_CUTS = 12,
    MOST_GUESSES = 30
};

/* How many times the tolerance a step may leave out of balance, while the load still climbs. */
static const double SLACK = 50.0;

typedef struct {
    soil_solver *solver;
    const soil_criterion *criterion;
    soil_curve *curve;
    double limit, load;
    double *pace; /* the displacements of the last step, for a unit of settlement */
    bool has_capacity;
} loading;

static const char *reason_for(soil_outcome outcome)
{
    if (outcome == SOIL_CANCELLED)
        return "the analysis was cancelled";
    if (outcome == SOIL_SPENT)
        return "the analysis did not converge within its factorisations; allow more under "
               "\"collapse\", or bring psi nearer to phi";
    return "the analysis did not converge, even in short steps; bring psi nearer to phi, give the "
           "soil a little cohesion, or raise \"tolerance\" under \"collapse\"";
}

/* The settlement at which the soil would reach its strength, if it followed the elastic `pace`,
 * averaged by strain energy. It varies smoothly with the inputs, and so then do the steps. */
static double yield_settlement(const soil_structure *structure, const double *pace)
{
    double strength = 0.0, stress = 0.0;
    for (size_t e = 0; e < structure->n_elements; e++) {
        const soil_element *element = &structure->elements[e];
        const soil_material *material = &element->material;
        double strain[SOIL_COMPONENTS];
        soil_element_strain(element, pace, strain);
        double shear = soil_radius(strain),
               energy = element->quad.volume * material->shear * shear * shear;
        strength +=
            energy * (material->cohesion - material->sin_friction * element->stress[SOIL_MEAN]);
        stress += energy * material->shear * shear;
    }
    return strength / stress;
}

static const soil_curve_point *last_point(const loading *self)
{
    return &self->curve->points[self->curve->count - 1];
}

static soil_curve_point between(const soil_curve_point *one, const soil_curve_point *other,
                                double share)
{
    double rest = 1.0 - share;
    return (soil_curve_point){
        rest * one->settlement + share * other->settlement, rest * one->load + share * other->load,
        rest * one->shaft + share * other->shaft, rest * one->base + share * other->base,
        rest * one->gain + share * other->gain};
}

/* Where the step that the solver holds would end, but for the shares of a pile. */
static soil_curve_point end_of_step(const loading *self, double length)
{
    const soil_curve_point *before = last_point(self);
    soil_curve_point end = {before->settlement + length, soil_reaction(self->solver), 0, 0, 0};
    const soil_curve_point *after = &end;
    double half = 0.5 * end.settlement;
    while (before->settlement > half)
        after = before--;
    double share = (half - before->settlement) / (after->settlement - before->settlement);
    end.gain = end.load / between(before, after, share).load - 1.0;
    return end;
}

static soil_outcome try_step(const loading *self, double length, double tolerance)
{
    for (size_t i = 0; i < self->solver->band.order; i++)
        self->solver->step[i] = length * self->pace[i];
    return soil_equilibrate(self->solver, tolerance);
}

static void keep_pace(const loading *self, double length)
{
    for (size_t i = 0; i < self->solver->band.order; i++)
        self->pace[i] = self->solver->step[i] / length;
}

static bool seeks_load(const loading *self)
{
    return isnan(self->curve->settlement);
}

/* Loose while the load climbs, and tight near wherever an answer is read. */
static double tolerance_for(const loading *self, double length, bool to_limit)
{
    soil_curve_point end = end_of_step(self, length);
    double tight = self->criterion->tolerance;
    if (to_limit || end.gain <= self->criterion->gain ||
        (seeks_load(self) && end.load > (1.0 - 2.0 * SLACK * tight) * self->load))
        return tight;
    return fmin(fmax(0.1 * end.gain, tight), SLACK * tight);
}

/* Within a step that has passed the given load. The step is then put back, so that asking for a
 * settlement does not change the way to collapse. */
static soil_outcome find_settlement(const loading *self, double length)
{
    double tolerance = self->criterion->tolerance, damping = self->solver->damping;
    soil_bracket bracket = {0.0, last_point(self)->load - self->load, length,
                            soil_reaction(self->solver) - self->load, 0};
    keep_pace(self, length);
    for (int guesses = 0; guesses < MOST_GUESSES; guesses++) {
        double guess = soil_bracket_guess(&bracket);
        soil_outcome outcome = try_step(self, guess, tolerance);
        if (outcome != SOIL_SOLVED)
            return outcome;
        double excess = soil_reaction(self->solver) - self->load;
        soil_bracket_narrow(&bracket, guess, excess);
        if (fabs(excess) <= tolerance * self->load)
            break;
    }
    self->curve->settlement = last_point(self)->settlement + soil_bracket_guess(&bracket);
    self->solver->damping = damping;
    return try_step(self, length, tolerance);
}

static soil_outcome solve_step(const loading *self, double length, bool to_limit)
{
    double met = SLACK * self->criterion->tolerance, needed = 0.0;
    soil_outcome outcome = try_step(self, length, met);
    while (outcome == SOIL_SOLVED && (needed = tolerance_for(self, length, to_limit)) < met)
        outcome = soil_equilibrate(self->solver, met = needed);
    if (outcome == SOIL_SOLVED && seeks_load(self) && soil_reaction(self->solver) >= self->load)
        return find_settlement(self, length);
    return outcome;
}

/* True if it is the last. Interpolation keeps the capacity continuous in the inputs. */
static bool accept_step(loading *self, double length, bool to_limit)
{
    soil_structure *structure = self->solver->structure;
    const soil_curve_point *last = last_point(self);
    soil_curve_point end = end_of_step(self, length);
    /* A very short step is mostly the correction of the one before. */
    if (length > 0.01 * last->settlement)
        keep_pace(self, length);
    soil_commit(structure, self->solver->step);
    end.shaft = soil_pile_resistance(structure, false);
    end.base = soil_pile_resistance(structure, true);
    self->curve->points[self->curve->count++] = end;
    double least = self->criterion->gain;
    bool flat = end.gain <= least;
    if (self->limit > 0.0 ? to_limit : flat) {
        self->curve->capacity =
            to_limit ? end : between(last, &end, (last->gain - least) / (last->gain - end.gain));
        self->has_capacity = true;
    }
    return self->has_capacity && (flat || !seeks_load(self));
}

static soil_outcome drive(loading *self, double length)
{
    double growth = self->criterion->growth;
    for (int cuts = 0; cuts <= MOST_CUTS && self->curve->count <= SOIL_MOST_STEPS;) {
        double to_go = self->limit - last_point(self)->settlement;
        bool to_limit = self->limit > 0.0 && !self->has_capacity && to_go <= length;
        double taken = to_limit ? to_go : length;
        soil_outcome outcome = solve_step(self, taken, to_limit);
        if (outcome == SOIL_STALLED) {
            length = 0.25 * taken;
            cuts++;
            continue;
        }
        if (outcome != SOIL_SOLVED || accept_step(self, taken, to_limit))
            return outcome;
        length = fmin(2.0 * growth * length, (growth - 1.0) * last_point(self)->settlement);
    }
    return SOIL_STALLED;
}

static const char *follow_curve(loading *self)
{
    soil_solver *solver = self->solver;
    /* The geostatic stresses are already in balance, unless they yield or weight varies sideways.
     */
    soil_outcome outcome = soil_equilibrate(solver, fmax(1e-3 * self->criterion->tolerance, 1e-10));
    if (outcome != SOIL_SOLVED)
        return outcome == SOIL_CANCELLED
                   ? reason_for(outcome)
                   : "no geostatic equilibrium was found; check gamma, K0 and the strength";
    soil_commit(solver->structure, solver->step);
    solver->n_held = solver->structure->n_held;
    if (!soil_solve_elastic(solver, NULL))
        return SOIL_SINGULAR;
    keep_pace(self, 1.0);
    double first =
        (self->criterion->growth - 1.0) * yield_settlement(solver->structure, self->pace);
    if (!(first > 0.0))
        return "the soil has no strength; give it cohesion, or friction with weight or a surcharge";
    outcome = drive(self, first);
    return outcome == SOIL_SOLVED ? NULL : reason_for(outcome);
}

const char *soil_collapse(soil_solver *solver, const soil_criterion *criterion, double limit,
                          double load, soil_curve *curve)
{
    loading self = {solver, criterion, curve, limit, load, NULL, false};
    curve->points[0] = (soil_curve_point){.gain = 1.0};
    curve->count = 1;
    curve->settlement = load > 0.0 ? NAN : 0.0;
    self.pace = SOIL_TAKE(solver->pool, double, solver->band.order + 1);
    return self.pace ? follow_curve(&self) : SOIL_NO_MEMORY;
}
