/* Shear in a reinforced concrete beam with vertical stirrups and no axial force, by models I
 * (17.4.2.2) and II (17.4.2.3) of ABNT NBR 6118:2023. */
#include <common/concrete.h>

enum {
    ASW,
    SPACING,
    FY,
    FC,
    B,
    H,
    D_PRIME,
    VG,
    VQ,
    THETA_R,
    THETA_S,
    FCK,
    STRUT_ANGLE,
    GAMMA_C,
    GAMMA_S
};
enum {
    STIRRUPS,
    STRUTS,
    STRUT_RESISTANCE,
    STIRRUP_RESISTANCE,
    DESIGN_RESISTANCE,
    STIRRUP_SHARE,
    TENSILE_STRENGTH
};

static const limen_input inputs[] = {
    [ASW] = LIMEN_INPUT("Asw", "m2", "area of all the legs of one stirrup"),
    [SPACING] = LIMEN_INPUT("s", "m", "spacing of the stirrups"),
    [FY] = LIMEN_INPUT("fy", "kPa", "yield strength of the stirrups"),
    [FC] = LIMEN_INPUT("fc", "kPa", "compressive strength of the concrete"),
    [B] = LIMEN_INPUT("b", "m", "width of the web"),
    [H] = LIMEN_INPUT("h", "m", "height"),
    [D_PRIME] = LIMEN_INPUT("d_prime", "m", "from the tension face to the centre of the steel"),
    [VG] = LIMEN_INPUT("Vg", "kN", "shear from permanent loads"),
    [VQ] = LIMEN_INPUT("Vq", "kN", "shear from variable loads"),
    [THETA_R] = LIMEN_INPUT("tR", "", "model factor on the resistance"),
    [THETA_S] = LIMEN_INPUT("tS", "", "model factor on the loads"),
    [FCK] = LIMEN_INPUT("fck", "kPa", "class, which sets alpha_v2 and the law of tensile strength"),
    [STRUT_ANGLE] =
        LIMEN_OPTIONAL_INPUT("strut_angle", "degrees", "30 to 45 for model II; 0 for model I", 0.0),
    [GAMMA_C] = LIMEN_OPTIONAL_INPUT("gamma_c", "", "partial factor on the concrete", 1.4),
    [GAMMA_S] = LIMEN_OPTIONAL_INPUT("gamma_s", "", "partial factor on the steel", 1.15),
};

static const limen_output outputs[] = {
    [STIRRUPS] = LIMEN_LIMIT_STATE("stirrups", "kN", "tR VR3 - tS (Vg + Vq)", LIMEN_MODE_DUCTILE),
    [STRUTS] = LIMEN_LIMIT_STATE("struts", "kN", "tR VR2 - tS (Vg + Vq)", LIMEN_MODE_BRITTLE),
    [STRUT_RESISTANCE] = LIMEN_RESPONSE("VR2", "kN", "resistance to crushing of the struts"),
    [STIRRUP_RESISTANCE] = LIMEN_RESPONSE("VR3", "kN", "resistance to diagonal tension"),
    [DESIGN_RESISTANCE] =
        LIMEN_RESPONSE("VRd", "kN", "lesser of VRd2 and VRd3, if fc and fy are characteristic"),
    [STIRRUP_SHARE] = LIMEN_RESPONSE("Asw_over_minimum", "", "Asw over 0.2 b s fctm / fy"),
    [TENSILE_STRENGTH] = LIMEN_RESPONSE("fctm", "kPa", "mean tensile strength that goes with fc"),
};

static const double HIGHEST_DESIGN_STRESS = 435e3, RADIANS_PER_DEGREE = 0.017453292519943295;

/* Each resistance over the strength that it is proportional to. */
typedef struct {
    double struts, concrete, steel;
    bool concrete_fades; /* model II */
} truss;

static const char *fault_in(const double *x)
{
    const char *fault = fault_in_size(x[B], x[H] - x[D_PRIME]);
    if (fault)
        return fault;
    if (!positive_up_to(x[SPACING], 2.0))
        return "s must be positive and at most 2 m; give it in m";
    if (RARELY(x[ASW] <= 0.0 || x[ASW] > 0.1 * x[B] * x[SPACING]))
        return "Asw must be positive and at most a tenth of b s; give it in m2";
    if (!within(x[FCK], 20e3, 90e3))
        return "the code covers classes C20 to C90; give fck in kPa";
    if (x[STRUT_ANGLE] != 0.0 && !within(x[STRUT_ANGLE], 30.0, 45.0))
        return "strut_angle must be from 30 to 45 degrees, or 0 for model I";
    if (!(is_partial_factor(x[GAMMA_C]) && is_partial_factor(x[GAMMA_S])))
        return "gamma_c and gamma_s must be from 0.5 to 5";
    return fault_in_strengths(x[FC], x[FY]);
}

/* 8.2.5. The class picks the law, so that no step lies among the sampled strengths. */
static double mean_tensile_strength(double fc, double fck)
{
    return fck <= 50e3 ? 3.0 * pow(fc, 2.0 / 3.0) : 2120.0 * log(1.8 + 1e-4 * fc);
}

static truss truss_of(check_pass *pass, const double *x)
{
    double d = x[H] - x[D_PRIME], alpha_v2 = 1.0 - 4e-6 * x[FCK];
    truss web = {.struts = 0.27 * alpha_v2 * x[B] * d,
                 .concrete = 0.6 * 0.7 * x[B] * d,
                 .steel = 0.9 * d * x[ASW] / x[SPACING],
                 .concrete_fades = x[STRUT_ANGLE] != 0.0};
    if (web.concrete_fades) {
        double cotangent = 1.0 / check_remember(pass, tan, RADIANS_PER_DEGREE * x[STRUT_ANGLE]);
        web.struts *= 2.0 * cotangent / (1.0 + cotangent * cotangent);
        web.steel *= cotangent;
    }
    return web;
}

/* In model II the concrete's part falls in a line from Vc0, at a shear of Vc0, to nothing at VR2.
 * This is the shear that equals the resistance which it leaves. */
static double diagonal_tension(truss web, double fc, double fctm, double fy)
{
    double concrete = web.concrete * fctm, steel = web.steel * fy;
    return concrete + (web.concrete_fades ? steel * (1.0 - concrete / (web.struts * fc)) : steel);
}

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static const char *check(check_pass *pass, const double *x, double *y)
{
    const char *fault = fault_in(x);
    if (fault)
        return fault;
    truss web = truss_of(pass, x);
    double fctm = y[TENSILE_STRENGTH], load = x[THETA_S] * (x[VG] + x[VQ]);
    y[STRUT_RESISTANCE] = web.struts * x[FC];
    y[STIRRUP_RESISTANCE] = diagonal_tension(web, x[FC], fctm, x[FY]);
    y[STIRRUPS] = check_margin(pass, x[THETA_R] * y[STIRRUP_RESISTANCE], load);
    y[STRUTS] = x[THETA_R] * y[STRUT_RESISTANCE] - load;

    double reduction = 1.0 / x[GAMMA_C], fcd = reduction * x[FC];
    double fywd = lesser(x[FY] / x[GAMMA_S], HIGHEST_DESIGN_STRESS);
    y[DESIGN_RESISTANCE] =
        lesser(web.struts * fcd, diagonal_tension(web, fcd, reduction * fctm, fywd));
    y[STIRRUP_SHARE] = x[ASW] * x[FY] / (0.2 * x[B] * x[SPACING] * fctm);
    if (is_design_case(x[FC], x[FCK]) && y[STIRRUP_SHARE] < 1.0)
        check_warn(pass,
                   "the stirrups are below the minimum of NBR 6118, on which its truss models "
                   "rely; see Asw_over_minimum");
    return NULL;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    /* In a loop of their own, the processor overlaps the powers. */
    for (size_t point = 0; point < batch->n_points; point++) {
        const double *x = batch->inputs + point * batch->n_inputs;
        batch->outputs[point * batch->n_outputs + TENSILE_STRENGTH] =
            mean_tensile_strength(x[FC], x[FCK]);
    }
    return check_batch(instance, batch, check);
}

CHECK_ENTRY("nbr6118_shear",
            "Reinforced concrete beam in shear, NBR 6118. Models I and II of the 2023 edition "
            "(17.4.2.2, 17.4.2.3): yield of the stirrups and crushing of the struts. For classes "
            "C20 to C90, vertical stirrups of at least the minimum area, and no axial force or "
            "prestress. The limit of 435 MPa on the stirrups applies to VRd alone. Their greatest "
            "spacing is not checked. Units: kN and m.")
