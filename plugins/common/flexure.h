/* What the checks of a beam in bending share: their first inputs, and their outputs. */
#ifndef LIMEN_PLUGINS_FLEXURE_H
#define LIMEN_PLUGINS_FLEXURE_H

#include <common/concrete.h>

enum {
    AS,
    FY,
    FC,
    B,
    H,
    D_PRIME,
    MG,
    MQ,
    THETA_R,
    THETA_S,
    FIRST_OWN_INPUT
};
enum {
    BENDING,
    RESISTANCE,
    DEPTH_RATIO,
    DESIGN_RESISTANCE,
    DESIGN_DEPTH_RATIO
};

/* clang-format off */
#define FLEXURE_INPUTS \
    [AS] = LIMEN_INPUT("As", "m2", "area of the tension steel"), \
    [FY] = LIMEN_INPUT("fy", "kPa", "yield strength of the steel"), \
    [FC] = LIMEN_INPUT("fc", "kPa", "compressive strength of the concrete"), \
    [B] = LIMEN_INPUT("b", "m", "width"), \
    [H] = LIMEN_INPUT("h", "m", "height"), \
    [D_PRIME] = LIMEN_INPUT("d_prime", "m", "from the tension face to the centre of the steel"), \
    [MG] = LIMEN_INPUT("Mg", "kN m", "moment from permanent loads"), \
    [MQ] = LIMEN_INPUT("Mq", "kN m", "moment from variable loads"), \
    [THETA_R] = LIMEN_INPUT("tR", "", "model factor on the resistance"), \
    [THETA_S] = LIMEN_INPUT("tS", "", "model factor on the loads")
/* clang-format on */

static const limen_output outputs[] = {
    [BENDING] = LIMEN_LIMIT_STATE("bending", "kN m", "tR MR - tS (Mg + Mq)", LIMEN_MODE_DUCTILE),
    [RESISTANCE] = LIMEN_RESPONSE("MR", "kN m", "resisting moment"),
    [DEPTH_RATIO] =
        LIMEN_RESPONSE("x_over_d", "", "depth of the neutral axis over effective depth"),
    [DESIGN_RESISTANCE] =
        LIMEN_RESPONSE("MRd", "kN m", "design resistance, if fc and fy are characteristic"),
    [DESIGN_DEPTH_RATIO] = LIMEN_RESPONSE("x_over_d_design", "", "x_over_d at MRd"),
};

static inline void write_flexure(check_pass *pass, const double *x, bending_strength actual,
                                 bending_strength design, double *y)
{
    y[BENDING] = check_margin(pass, x[THETA_R] * actual.moment, x[THETA_S] * (x[MG] + x[MQ]));
    y[RESISTANCE] = actual.moment;
    y[DEPTH_RATIO] = actual.depth_ratio;
    y[DESIGN_RESISTANCE] = design.moment;
    y[DESIGN_DEPTH_RATIO] = design.depth_ratio;
}

#endif
