/* Bending of a rectangular, singly reinforced concrete beam, with the rectangular stress block of
 * ABNT NBR 6118:2023 (17.2.2). While the steel yields this is, up to C40, the limit state of
 * Santos, Stucchi and Beck (2014); beyond, its stress follows from strain compatibility. */
#include <common/flexure.h>

enum {
    ES = FIRST_OWN_INPUT,
    FCK,
    GAMMA_C,
    GAMMA_S
};

static const limen_input inputs[] = {
    FLEXURE_INPUTS,
    [ES] = LIMEN_OPTIONAL_INPUT("Es", "kPa", "Young's modulus of the steel", 210e6),
    [FCK] = LIMEN_OPTIONAL_INPUT("fck", "kPa",
                                 "class, which sets the stress block; 0 takes fc for it", 0.0),
    [GAMMA_C] = LIMEN_OPTIONAL_INPUT("gamma_c", "", "partial factor on the concrete", 1.4),
    [GAMMA_S] = LIMEN_OPTIONAL_INPUT("gamma_s", "", "partial factor on the steel", 1.15),
};

static const char *fault_in(const double *x, section beam)
{
    const char *fault = fault_in_section(beam, x[FC], x[FY]);
    if (fault)
        return fault;
    if (!(is_partial_factor(x[GAMMA_C]) && is_partial_factor(x[GAMMA_S])))
        return "gamma_c and gamma_s must be from 0.5 to 5";
    return NULL;
}

/* The brittleness factor eta_c (8.2.10.1) came with the edition of 2023. */
static double brittleness(double fck)
{
    return cbrt(40e3 / fck);
}

static stress_block nbr_block(check_pass *pass, double fck)
{
    stress_block block = block_of_class(fck);
    block.stress *= 0.85;
    if (fck > 40e3)
        block.stress *= check_remember(pass, brittleness, fck);
    return block;
}

static const char *check(check_pass *pass, const double *x, double *y)
{
    section beam = {x[AS], x[B], x[H] - x[D_PRIME], x[ES]};
    const char *fault = fault_in(x, beam);
    if (fault)
        return fault;
    double fck = x[FCK];
    if (!within(fck, 20e3, 90e3)) {
        if (fck != 0.0 || x[FC] > 90e3)
            return "the code covers classes C20 to C90; give fck, in kPa";
        /* Up to C40 all classes have one block. Above, a sampled fc usually exceeds its class, and
         * so errs on the safe side. */
        fck = x[FC];
        if (RARELY(fck > 60e3))
            check_warn(pass, "fc exceeds 60 MPa and stands in for the class; give fck");
    }
    stress_block block = nbr_block(pass, fck);
    bending_strength actual = bend(beam, block, x[FC], x[FY]);
    bending_strength design = bend(beam, block, x[FC] / x[GAMMA_C], x[FY] / x[GAMMA_S]);
    if (is_design_case(x[FC], x[FCK]) && design.depth_ratio > (fck <= 50e3 ? 0.45 : 0.35))
        check_warn(pass, "x_over_d_design exceeds the limit for ductility of NBR 6118 (14.6.4.3): "
                         "0.45, or 0.35 above C50");
    write_flexure(pass, x, actual, design, y);
    return NULL;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    return check_batch(instance, batch, check);
}

CHECK_ENTRY("nbr6118_flexure",
            "Rectangular reinforced concrete beam in bending, NBR 6118. The stress block of the "
            "2023 edition (17.2.2), with strain compatibility where the steel does not yield. For "
            "classes C20 to C90 (give fck above C40), tension steel only and no axial force. "
            "Minimum and maximum steel are not checked. Units: kN and m.")
