/* The return in principal stresses of de Souza Neto, Peric and Owen (2008), chapter 8. Without
 * hardening each return is linear, so none iterates. For 0 <= dilation <= friction < 90 degrees. */
#include "soil_fe/mohr_coulomb.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Principal stresses, and the planes of the yield surface to which they were returned. */
typedef struct {
    double stress[3];
    int planes;
    double normal[2][3], flow[2][3]; /* each times the elastic moduli */
    double inverse[2][2];            /* of normal . moduli . flow */
} principal_state;

soil_material soil_material_of(double modulus, double poisson, double cohesion, double friction,
                               double dilation)
{
    double shear = modulus / (2.0 * (1.0 + poisson)), sine = sin(friction * M_PI / 180.0);
    return (soil_material){
        .lame = 2.0 * shear * poisson / (1.0 - 2.0 * poisson),
        .shear = shear,
        .cohesion = cohesion * sqrt(1.0 - sine * sine),
        .sin_friction = sine,
        .sin_dilation = dilation < friction ? sin(dilation * M_PI / 180.0) : sine,
    };
}

void soil_elastic_moduli(const soil_material *material, soil_moduli *moduli)
{
    *moduli = (soil_moduli){0};
    moduli->of[SOIL_MEAN][SOIL_MEAN] = material->lame + material->shear;
    moduli->of[SOIL_MEAN][SOIL_ACROSS] = moduli->of[SOIL_ACROSS][SOIL_MEAN] = material->lame;
    moduli->of[SOIL_ACROSS][SOIL_ACROSS] = material->lame + 2.0 * material->shear;
    for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
        moduli->of[i][i] = material->shear;
}

double soil_radius(const double *components)
{
    double sum = 0.0;
    for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
        sum += components[i] * components[i];
    return sqrt(sum);
}

/* For the plane on which `major` and `minor` are the extreme stresses. */
static double excess(const soil_material *material, const double *stress, int major, int minor)
{
    return stress[major] - stress[minor] +
           (stress[major] + stress[minor]) * material->sin_friction - 2.0 * material->cohesion;
}

static void stiffened_gradient(const soil_material *material, double sine, int major, int minor,
                               double *gradient)
{
    gradient[0] = gradient[1] = gradient[2] = 2.0 * material->lame * sine;
    gradient[major] += 2.0 * material->shear * (sine + 1.0);
    gradient[minor] += 2.0 * material->shear * (sine - 1.0);
}

/* How far a unit of this flow lowers the excess on a plane. */
static double relief(const soil_material *material, const double *flow, int major, int minor)
{
    return flow[major] - flow[minor] + (flow[major] + flow[minor]) * material->sin_friction;
}

static bool return_to_face(const soil_material *material, const double *trial, const int *order,
                           principal_state *state)
{
    int major = order[0], middle = order[1], minor = order[2];
    stiffened_gradient(material, material->sin_friction, major, minor, state->normal[0]);
    stiffened_gradient(material, material->sin_dilation, major, minor, state->flow[0]);
    state->planes = 1;
    state->inverse[0][0] = 1.0 / relief(material, state->flow[0], major, minor);
    double multiplier = state->inverse[0][0] * excess(material, trial, major, minor);
    for (int i = 0; i < 3; i++)
        state->stress[i] = trial[i] - multiplier * state->flow[0][i];
    return state->stress[major] >= state->stress[middle] &&
           state->stress[middle] >= state->stress[minor];
}

/* Adds a second plane to that of return_to_face. */
static bool return_to_edge(const soil_material *material, const double *trial, const int *order,
                           principal_state *state)
{
    double sine = material->sin_dilation;
    bool extension =
        (1.0 - sine) * trial[order[0]] - 2.0 * trial[order[1]] + (1.0 + sine) * trial[order[2]] > 0;
    int major = order[extension ? 0 : 1], minor = order[extension ? 1 : 2];
    stiffened_gradient(material, material->sin_friction, major, minor, state->normal[1]);
    stiffened_gradient(material, sine, major, minor, state->flow[1]);
    state->planes = 2;
    double own = relief(material, state->flow[1], major, minor),
           mutual = relief(material, state->flow[0], major, minor),
           determinant = (own - mutual) * (own + mutual);
    state->inverse[0][0] = state->inverse[1][1] = own / determinant;
    state->inverse[0][1] = state->inverse[1][0] = -mutual / determinant;
    double first = excess(material, trial, order[0], order[2]),
           second = excess(material, trial, major, minor);
    memcpy(state->stress, trial, sizeof state->stress);
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < 3; i++)
            state->stress[i] -=
                (state->inverse[k][0] * first + state->inverse[k][1] * second) * state->flow[k][i];
    return state->stress[order[0]] >= state->stress[order[2]] || material->sin_friction == 0.0;
}

/* The first two of `trial` are in the plane, the larger first. */
static soil_regime return_principal(const soil_material *material, const double *trial,
                                    principal_state *state)
{
    static const int orders[3][3] = {{2, 0, 1}, {0, 2, 1}, {0, 1, 2}};
    const int *order = orders[(trial[2] < trial[0]) + (trial[2] < trial[1])];
    if (excess(material, trial, order[0], order[2]) <= 0.0)
        return SOIL_ELASTIC;
    if (return_to_face(material, trial, order, state))
        return SOIL_FACE;
    if (return_to_edge(material, trial, order, state))
        return SOIL_EDGE;
    for (int i = 0; i < 3; i++)
        state->stress[i] = material->cohesion / material->sin_friction;
    return SOIL_APEX;
}

static void to_components(const double *principal, const double *direction, double *components)
{
    components[SOIL_MEAN] = 0.5 * (principal[0] + principal[1]);
    components[SOIL_ACROSS] = principal[2];
    for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
        components[i] = 0.5 * (principal[0] - principal[1]) * direction[i];
}

/* `shrinkage` is that of Mohr's circle, which softens the turning of the principal axes. */
static void plastic_moduli(const soil_material *material, const principal_state *state,
                           const double *direction, double shrinkage, soil_moduli *tangent)
{
    soil_elastic_moduli(material, tangent);
    double loss = material->shear * (1.0 - shrinkage);
    for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
        for (int j = SOIL_STRETCH; j < SOIL_COMPONENTS; j++)
            tangent->of[i][j] -= loss * ((i == j) - direction[i] * direction[j]);
    double flow[2][SOIL_COMPONENTS], normal[2][SOIL_COMPONENTS];
    for (int k = 0; k < state->planes; k++) {
        to_components(state->flow[k], direction, flow[k]);
        to_components(state->normal[k], direction, normal[k]);
    }
    for (int k = 0; k < state->planes; k++)
        for (int l = 0; l < state->planes; l++)
            for (int i = 0; i < SOIL_COMPONENTS; i++)
                for (int j = 0; j < SOIL_COMPONENTS; j++)
                    tangent->of[i][j] -= state->inverse[k][l] * flow[k][i] * normal[l][j];
}

soil_regime soil_update_stress(const soil_material *material, const double *start,
                               const double *strain, double *stress, soil_moduli *tangent)
{
    double swelling = material->lame * (strain[SOIL_MEAN] + strain[SOIL_ACROSS]);
    for (int i = 0; i < SOIL_COMPONENTS; i++)
        stress[i] = start[i] + material->shear * strain[i];
    stress[SOIL_MEAN] += swelling;
    stress[SOIL_ACROSS] += swelling + material->shear * strain[SOIL_ACROSS];

    double radius = soil_radius(stress);
    const double trial[3] = {stress[SOIL_MEAN] + radius, stress[SOIL_MEAN] - radius,
                             stress[SOIL_ACROSS]};
    principal_state state;
    soil_regime regime = return_principal(material, trial, &state);
    if (regime == SOIL_ELASTIC) {
        if (tangent)
            soil_elastic_moduli(material, tangent);
        return regime;
    }

    double direction[SOIL_COMPONENTS] = {[SOIL_STRETCH] = 1.0};
    double per_radius = radius > 0.0 ? 1.0 / radius : 0.0;
    for (int i = SOIL_STRETCH; radius > 0.0 && i < SOIL_COMPONENTS; i++)
        direction[i] = stress[i] * per_radius;
    to_components(state.stress, direction, stress);
    if (tangent && regime == SOIL_APEX)
        *tangent = (soil_moduli){0};
    else if (tangent)
        plastic_moduli(material, &state, direction,
                       0.5 * (state.stress[0] - state.stress[1]) * per_radius, tangent);
    return regime;
}
