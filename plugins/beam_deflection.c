/* Mid-span deflection of a simply supported rectangular beam under a uniform load, by
 * Euler-Bernoulli theory: 5 q L^4 / (384 E I). The limit state is that of Freitas (2022). */
#include <common/check.h>

#include <math.h>

enum {
    Q,
    SPAN,
    E,
    B,
    H,
    SPAN_RATIO,
    GAMMA_E
};
enum {
    DEFLECTION,
    SAG,
    DESIGN_LOAD
};

static const limen_input inputs[] = {
    [Q] = LIMEN_INPUT("q", "kN/m", "uniform load, self-weight included"),
    [SPAN] = LIMEN_INPUT("L", "m", "span"),
    [E] = LIMEN_INPUT("E", "kPa", "Young's modulus, reduced for any cracking and creep"),
    [B] = LIMEN_INPUT("b", "m", "width"),
    [H] = LIMEN_INPUT("h", "m", "height"),
    [SPAN_RATIO] = LIMEN_INPUT("span_ratio", "", "span over the deflection allowed, such as 350"),
    [GAMMA_E] = LIMEN_OPTIONAL_INPUT("gamma_E", "", "partial factor on the modulus", 1.0),
};

static const limen_output outputs[] = {
    [DEFLECTION] =
        LIMEN_LIMIT_STATE("deflection", "", "1 / span_ratio - |sag| / L", LIMEN_MODE_UNSTATED),
    [SAG] = LIMEN_RESPONSE("sag", "m", "deflection at mid-span"),
    [DESIGN_LOAD] = LIMEN_RESPONSE("qRd", "kN/m", "load that reaches the limit, with E / gamma_E"),
};

static const char *fault_in(const double *x)
{
    if (!(positive_up_to(x[B], 8.0) && positive_up_to(x[H], 8.0) && positive_up_to(x[SPAN], 100.0)))
        return "b, h and L must be positive, and at most 8, 8 and 100 m; give them in m, and "
               "truncate them or make them lognormal";
    if (!within(x[E], 3e5, 1e9))
        return "E is outside 0.3 to 1000 GPa; give E in kPa, and truncate it or make it lognormal";
    if (!within(x[SPAN_RATIO], 10.0, 1e5))
        return "span_ratio must be from 10 to 100000; for a limit of L/350, give 350";
    if (!is_partial_factor(x[GAMMA_E]))
        return "gamma_E must be from 0.5 to 5";
    return NULL;
}

static const char *check(check_pass *pass, const double *x, double *y)
{
    const char *fault = fault_in(x);
    if (fault)
        return fault;
    if (RARELY(x[SPAN] < 5.0 * x[H]))
        check_warn(pass,
                   "L is under 5 h at some points, where shear adds a deflection that is left out");
    /* sag / L is demand / stiffness. Divisions set the pace, so two outputs share one. */
    double cube = x[SPAN] * x[SPAN] * x[SPAN], demand = x[Q] * cube;
    double stiffness = 32.0 / 5.0 * x[E] * x[B] * (x[H] * x[H] * x[H]);
    double share = 1.0 / (x[SPAN_RATIO] * stiffness);
    y[DEFLECTION] = (stiffness - x[SPAN_RATIO] * fabs(demand)) * share;
    y[SAG] = demand * x[SPAN] * x[SPAN_RATIO] * share;
    y[DESIGN_LOAD] = stiffness / (cube * x[SPAN_RATIO] * x[GAMMA_E]);
    return NULL;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    return check_batch(instance, batch, check);
}

CHECK_ENTRY("beam_deflection",
            "Deflection of a simply supported rectangular beam. It checks 5 q L^4 / (384 E I) "
            "against L / span_ratio, by Euler-Bernoulli theory. For a uniform load, a linear "
            "elastic, uncracked section and L of at least 5 h; cracking and creep count only as "
            "far as E is reduced for them. Units: kN and m.")
