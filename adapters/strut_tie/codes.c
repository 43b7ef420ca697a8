#include "strut_tie/codes.h"

#include <math.h>

#define ALL_KINDS ((1U << STRENGTH_KINDS) - 1)

/* The codes change formula at 50 MPa, with a step of 0.2%. The lesser of the two has none. */
double tensile_strength(double fc)
{
    double mean = 0.3 * pow(fc, 2.0 / 3.0);
    return 0.7 * (fc > 49.0 ? fmin(mean, 2.12 * log(1.8 + 0.1 * fc)) : mean);
}

/* Of a ribbed bar, with the same terms in EN 1992-1-1 (8.2) and NBR 6118 9.3.2.1. */
static double basic_bond(const anchored_bar *bar, double fct)
{
    double by_size = bar->diameter <= 32.0 ? 1.0 : (132.0 - bar->diameter) / 100.0;
    bool hook_counts = bar->hook && (bar->cover == 0.0 || bar->cover >= 3.0 * bar->diameter);
    return 2.25 * (bar->poor_bond ? 0.7 : 1.0) * by_size * fct / (hook_counts ? 0.7 : 1.0);
}

static double nbr6118_bond(const anchored_bar *bar)
{
    return basic_bond(bar, bar->fct);
}

/* With alpha 2 of table 8.2, and no more tensile strength than C60 has. */
static double en1992_bond(const anchored_bar *bar)
{
    double alpha = 1.0 - 0.15 * (bar->cover / bar->diameter - (bar->hook ? 3.0 : 1.0));
    return basic_bond(bar, fmin(bar->fct, tensile_strength(60.0))) / fmax(fmin(alpha, 1.0), 0.7);
}

/* The development lengths of 25.4.2.4 (with no Ktr) and 25.4.3.1, for uncoated Grade 420 bars in
 * normal concrete, solved for the stress. */
static double aci318_bond(const anchored_bar *bar)
{
    double root = fmin(sqrt(bar->fc), 8.3);
    if (bar->hook) {
        double psi = (bar->confined ? 1.0 : 1.6 * 1.25) * fmin(bar->fc / 105.0 + 0.6, 1.0);
        return 23.0 * root / (4.0 * psi * sqrt(bar->diameter));
    }
    double psi = (bar->poor_bond ? 1.3 : 1.0) * (bar->diameter < 19.5 ? 0.8 : 1.0);
    return 1.1 * root * fmin(bar->cover / bar->diameter + 0.5, 2.5) / (4.0 * psi);
}

const design_code design_codes[DESIGN_CODES] = {
    /* 22.3.2. It names no bottle-shaped strut, which is given the lowest strength. */
    {.name = "NBR6118",
     .efficiencies = {0.85, 0.72, 0.60, 0.85, 0.60, 0.60, 0.72, 0.60},
     .softened = ALL_KINDS,
     .gamma_concrete = 1.4,
     .gamma_steel = 1.15,
     .weakest = 20.0,
     .strongest = 90.0,
     .bond = nbr6118_bond},
    /* 318-19, tables 23.4.3(a) and 23.9.2, without confinement. A crossed strut is taken as one in
     * a tension zone. */
    {.name = "ACI318",
     .efficiencies = {0.85, 0.85 * 0.8, 0.85 * 0.6, 0.85, 0.85 * 0.4, 0.85 * 0.75, 0.85 * 0.4,
                      0.85 * 0.4},
     .gamma_concrete = 1.0 / 0.75,
     .gamma_steel = 1.0 / 0.75,
     .needs_cover = true,
     .weakest = 17.0,
     .strongest = 200.0,
     .least_transverse_ratio = 0.0025,
     .bond = aci318_bond},
    /* 2004, (6.55), (6.56) and (6.60) to (6.62), with the recommended values. */
    {.name = "EN1992",
     .efficiencies = {1.0, 0.85, 0.75, 1.0, 0.6, 0.6, 0.6, 0.6},
     .softened = ALL_KINDS & ~(1U << STRENGTH_PRISMATIC),
     .gamma_concrete = 1.5,
     .gamma_steel = 1.15,
     .weakest = 12.0,
     .strongest = 90.0,
     .bond = en1992_bond}};
