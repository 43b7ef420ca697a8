/* General shear failure under a strip footing, with the factors of Meyerhof (1963). The partial
 * factors default to design approach 2 of EN 1997-1, which serves drained and undrained soil alike.
 */
#include <common/check.h>

#include <math.h>

enum {
    WIDTH,
    DEPTH,
    WEIGHT,
    COHESION,
    FRICTION,
    PRESSURE,
    THETA_R,
    THETA_S,
    COHESION_FACTOR,
    GAMMA_PHI,
    GAMMA_COHESION,
    GAMMA_R
};
enum {
    BEARING,
    CAPACITY,
    DESIGN_CAPACITY
};

static const limen_input inputs[] = {
    [WIDTH] = LIMEN_INPUT("B", "m", "width of the strip"),
    [DEPTH] = LIMEN_INPUT("D", "m", "depth of its base"),
    [WEIGHT] = LIMEN_INPUT("gamma", "kN/m3", "unit weight of the soil, above and below the base"),
    [COHESION] = LIMEN_INPUT("c", "kPa", "cohesion"),
    [FRICTION] = LIMEN_INPUT("phi", "degrees", "angle of friction"),
    [PRESSURE] = LIMEN_INPUT("q", "kPa", "gross pressure on the base"),
    [THETA_R] = LIMEN_OPTIONAL_INPUT("tR", "", "model factor on the resistance", 1.0),
    [THETA_S] = LIMEN_OPTIONAL_INPUT("tS", "", "model factor on the load", 1.0),
    [COHESION_FACTOR] = LIMEN_OPTIONAL_INPUT("cohesion_factor", "", "factor on the term c Nc", 1.0),
    [GAMMA_PHI] = LIMEN_OPTIONAL_INPUT("gamma_phi", "", "partial factor on tan phi", 1.0),
    [GAMMA_COHESION] = LIMEN_OPTIONAL_INPUT("gamma_cohesion", "", "partial factor on c", 1.0),
    [GAMMA_R] = LIMEN_OPTIONAL_INPUT("gamma_R", "", "partial factor on the capacity", 1.4),
};

static const limen_output outputs[] = {
    [BEARING] = LIMEN_LIMIT_STATE("bearing", "kPa", "tR qR - tS q", LIMEN_MODE_UNSTATED),
    [CAPACITY] = LIMEN_RESPONSE("qR", "kPa", "gross ultimate pressure"),
    [DESIGN_CAPACITY] =
        LIMEN_RESPONSE("qRd", "kPa", "design resistance, if c and phi are characteristic"),
};

enum {
    CHUNK = 64
};

static const double PI = 3.141592653589793;

typedef struct {
    double cohesion, surcharge, weight;
} bearing_factors;

static const char *fault_in(const double *x)
{
    if (!(positive_up_to(x[WIDTH], 50.0) && up_to(x[DEPTH], 30.0)))
        return "B must be positive and at most 50 m, and D from 0 to 30 m; give them in m, and "
               "truncate them or make them lognormal";
    if (!within(x[WEIGHT], 3.0, 60.0))
        return "gamma is outside 3 to 60 kN/m3; give it in kN/m3";
    if (!up_to(x[COHESION], 4000.0))
        return "c is outside 0 to 4000 kPa; give it in kPa, and truncate it or make it lognormal";
    if (!up_to(x[FRICTION], 60.0))
        return "phi is outside 0 to 60 degrees; truncate it, or give it a bounded distribution";
    if (!up_to(x[COHESION_FACTOR], 2.0))
        return "cohesion_factor must be from 0 to 2";
    /* A smaller gamma_phi could carry 1.4 phi past a right angle. */
    if (!(within(x[GAMMA_PHI], 1.0, 5.0) && is_partial_factor(x[GAMMA_COHESION]) &&
          is_partial_factor(x[GAMMA_R])))
        return "gamma_phi must be from 1 to 5, and gamma_cohesion and gamma_R from 0.5 to 5";
    return NULL;
}

/* Lambert's continued fraction x / (1 - x^2 / (3 - x^2 / (5 - ...))), cut at 21 and multiplied out.
 * Within 4e-15 up to 84 degrees, and several times as fast as tan, which would set the pace. */
static inline double tangent(double x)
{
    double s = x * x;
    double numerator =
        13749310575.0 + s * (-1964187225.0 + s * (64324260.0 + s * (-675675.0 + s * (2145.0 - s))));
    double denominator =
        13749310575.0 +
        s * (-6547290750.0 + s * (413513100.0 + s * (-7567560.0 + s * (45045.0 - 66.0 * s))));
    return x * numerator / denominator;
}

/* Many angles at once, a step at a time, so that the processor overlaps them. */
static void meyerhof(const double *phi, size_t count, bearing_factors *factors)
{
    double friction[CHUNK], wedge[CHUNK], steeper[CHUNK], spiral[CHUNK];
    for (size_t i = 0; i < count; i++) {
        friction[i] = tangent(phi[i]);
        wedge[i] = tangent(0.25 * PI + 0.5 * phi[i]);
        steeper[i] = tangent(1.4 * phi[i]);
    }
    for (size_t i = 0; i < count; i++)
        spiral[i] = exp(PI * friction[i]);
    for (size_t i = 0; i < count; i++) {
        double nq = spiral[i] * wedge[i] * wedge[i];
        /* Near Prandtl's pi + 2 the quotient cancels, so its series takes over. */
        double nc = friction[i] < 1e-6 ? (PI + 2.0) * (1.0 + 0.5 * (PI + 2.0) * friction[i])
                                       : (nq - 1.0) / friction[i];
        factors[i] = (bearing_factors){nc, nq, (nq - 1.0) * steeper[i]};
    }
}

static double capacity(const double *x, bearing_factors n, double cohesion)
{
    return x[COHESION_FACTOR] * cohesion * n.cohesion +
           x[WEIGHT] * (x[DEPTH] * n.surcharge + 0.5 * x[WIDTH] * n.weight);
}

static const char *check(check_pass *pass, const double *x, bearing_factors factors, double *y)
{
    const char *fault = fault_in(x);
    if (fault)
        return fault;
    if (x[FRICTION] > 50.0 || positive_up_to(x[FRICTION], 1.0))
        check_warn(pass,
                   "phi is above 50 degrees, or between 0 and 1, at some points; check that it "
                   "is in degrees, and the tails of its distribution");
    y[CAPACITY] = capacity(x, factors, x[COHESION]);
    y[BEARING] = check_margin(pass, x[THETA_R] * y[CAPACITY], x[THETA_S] * x[PRESSURE]);
    if (x[GAMMA_PHI] != 1.0) {
        double design_phi = atan(tangent(PI / 180.0 * x[FRICTION]) / x[GAMMA_PHI]);
        meyerhof(&design_phi, 1, &factors);
    }
    y[DESIGN_CAPACITY] = capacity(x, factors, x[COHESION] / x[GAMMA_COHESION]) / x[GAMMA_R];
    return NULL;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    check_pass pass = {.instance = instance};
    for (size_t first = 0; first < batch->n_points; first += CHUNK) {
        size_t count = batch->n_points - first < CHUNK ? batch->n_points - first : CHUNK;
        const double *x = batch->inputs + first * batch->n_inputs;
        double *y = batch->outputs + first * batch->n_outputs, phi[CHUNK];
        bearing_factors factors[CHUNK];
        for (size_t i = 0; i < count; i++)
            phi[i] = PI / 180.0 * x[i * batch->n_inputs + FRICTION];
        meyerhof(phi, count, factors);
        for (size_t i = 0; i < count; i++) {
            const char *fault =
                check(&pass, x + i * batch->n_inputs, factors[i], y + i * batch->n_outputs);
            if (fault)
                batch->fail(batch, first + i, fault);
        }
    }
    return 0;
}

CHECK_ENTRY("bearing_capacity",
            "Bearing capacity of a strip footing, Meyerhof (1963). It is c Nc + gamma D Nq + 0.5 "
            "gamma B Ngamma, without factors for shape, depth or inclination. For a shallow strip "
            "under a central, vertical load, on level, uniform soil with no water table in reach, "
            "and phi from 0 to 50 degrees. The partial factors default to design approach 2 of EN "
            "1997-1. Units: kN, m and degrees.")
