/* Bending of a rectangular, singly reinforced concrete beam to EN 1992-1-1:2004, with the
 * rectangular stress block of 3.1.7(3) and steel that does not harden. */
#include <common/flexure.h>

enum {
    FCK = FIRST_OWN_INPUT,
    ES,
    ALPHA_CC,
    GAMMA_C,
    GAMMA_S
};

static const limen_input inputs[] = {
    FLEXURE_INPUTS,
    [FCK] = LIMEN_INPUT("fck", "kPa", "class of the concrete, which sets the stress block"),
    [ES] = LIMEN_OPTIONAL_INPUT("Es", "kPa", "Young's modulus of the steel", 200e6),
    [ALPHA_CC] = LIMEN_OPTIONAL_INPUT("alpha_cc", "", "long-term factor on fc, in MR and MRd", 1.0),
    [GAMMA_C] = LIMEN_OPTIONAL_INPUT("gamma_c", "", "partial factor on the concrete", 1.5),
    [GAMMA_S] = LIMEN_OPTIONAL_INPUT("gamma_s", "", "partial factor on the steel", 1.15),
};

static const char *fault_in(const double *x, section beam)
{
    if (!within(x[FCK], 12e3, 90e3))
        return "the code covers classes C12 to C90; give fck in kPa";
    if (!within(x[ALPHA_CC], 0.5, 1.5))
        return "alpha_cc must be from 0.5 to 1.5";
    if (!(is_partial_factor(x[GAMMA_C]) && is_partial_factor(x[GAMMA_S])))
        return "gamma_c and gamma_s must be from 0.5 to 5";
    return fault_in_section(beam, x[FC], x[FY]);
}

static const char *check(check_pass *pass, const double *x, double *y)
{
    section beam = {x[AS], x[B], x[H] - x[D_PRIME], x[ES]};
    const char *fault = fault_in(x, beam);
    if (fault)
        return fault;
    stress_block block = block_of_class(x[FCK]);
    block.stress *= x[ALPHA_CC];
    bending_strength actual = bend(beam, block, x[FC], x[FY]);
    bending_strength design = bend(beam, block, x[FC] / x[GAMMA_C], x[FY] / x[GAMMA_S]);
    if (is_design_case(x[FC], x[FCK]) && !design.steel_yields)
        check_warn(pass, "the steel does not yield at MRd, so the section is brittle");
    write_flexure(pass, x, actual, design, y);
    return NULL;
}

static int32_t evaluate(void *instance, limen_batch *batch)
{
    return check_batch(instance, batch, check);
}

CHECK_ENTRY("en1992_flexure",
            "Rectangular reinforced concrete beam in bending, EN 1992-1-1. The stress block of "
            "the 2004 edition (3.1.7), with strain compatibility where the steel does not yield, "
            "and the recommended factors, which a national annex may change. For classes C12 to "
            "C90, tension steel only and no axial force. Minimum and maximum steel are not "
            "checked. Units: kN and m.")
