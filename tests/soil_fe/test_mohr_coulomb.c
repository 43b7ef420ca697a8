/* The return against its definition: the nearest admissible stress, and the flow rule. */
#include "soil_fe/mohr_coulomb.h"
#include "support/check.h"

#include <math.h>

static const double NOTHING[SOIL_COMPONENTS];

static double sine(double degrees)
{
    return sin(degrees * M_PI / 180.0);
}

/* The worst of the six planes. */
static double yield(const soil_material *soil, const double *stress)
{
    double radius = soil_radius(stress), worst = -INFINITY;
    const double principal[] = {stress[SOIL_MEAN] + radius, stress[SOIL_MEAN] - radius,
                                stress[SOIL_ACROSS]};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (i != j)
                worst = fmax(worst, principal[i] - principal[j] - 2.0 * soil->cohesion +
                                        (principal[i] + principal[j]) * soil->sin_friction);
    return worst;
}

static void draw_strain(uint64_t *seed, double *strain)
{
    double size = pow(10.0, random_between(seed, -3.5, -1.5)), shear = random_between(seed, 0, 1);
    for (int i = 0; i < SOIL_COMPONENTS; i++)
        strain[i] = size * random_between(seed, -1.0, 1.0) * (i < SOIL_STRETCH ? 1.0 : shear);
}

/* What Hooke's law, with E 1e4, does not account for. */
static void plastic_part(double nu, const double *strain, const double *stress, double *plastic)
{
    double sum = 2.0 * stress[SOIL_MEAN], across = stress[SOIL_ACROSS];
    plastic[SOIL_MEAN] = strain[SOIL_MEAN] - ((1.0 - nu) * sum - 2.0 * nu * across) / 1e4;
    plastic[SOIL_ACROSS] = strain[SOIL_ACROSS] - (across - nu * sum) / 1e4;
    for (int i = SOIL_STRETCH; i < SOIL_COMPONENTS; i++)
        plastic[i] = strain[i] - 2.0 * (1.0 + nu) * stress[i] / 1e4;
}

/* Hill's principle: no admissible stress does more work on the plastic strain. */
static void associated_flow_dissipates_the_most(void **state)
{
    (void)state;
    uint64_t seed = 1;
    size_t seen[SOIL_APEX + 1] = {0};
    for (int trial = 0; trial < 3000; trial++) {
        double friction = trial % 5 * 11.0, nu = trial % 4 * 0.15;
        soil_material soil = soil_material_of(1e4, nu, 10.0, friction, friction);
        double strain[SOIL_COMPONENTS], stress[SOIL_COMPONENTS], plastic[SOIL_COMPONENTS];
        draw_strain(&seed, strain);
        soil_regime regime = soil_update_stress(&soil, NOTHING, strain, stress, NULL);
        seen[regime]++;
        assert_true(yield(&soil, stress) < 1e-9);
        assert_true(regime == SOIL_ELASTIC || yield(&soil, stress) > -1e-9);
        plastic_part(nu, strain, stress, plastic);
        for (int rival = 0; rival < 30; rival++) {
            double other[SOIL_COMPONENTS], work = 0.0;
            draw_strain(&seed, strain);
            soil_update_stress(&soil, stress, strain, other, NULL);
            for (int i = 0; i < SOIL_COMPONENTS; i++)
                work += (other[i] - stress[i]) * plastic[i];
            assert_true(work < 1e-10);
        }
    }
    for (size_t regime = 0; regime < COUNT(seen); regime++)
        assert_true(seen[regime] > 100);
}

/* On faces and edges alike, the principal plastic strains add up to sin psi times their sizes. */
static void flow_dilates_at_its_own_angle(void **state)
{
    (void)state;
    uint64_t seed = 2;
    size_t seen = 0;
    for (int trial = 0; trial < 2000; trial++) {
        double dilation = trial % 4 * 15.0;
        soil_material soil = soil_material_of(1e4, 0.3, 10.0, 35.0, dilation);
        double strain[SOIL_COMPONENTS], stress[SOIL_COMPONENTS], plastic[SOIL_COMPONENTS];
        draw_strain(&seed, strain);
        soil_regime regime = soil_update_stress(&soil, NOTHING, strain, stress, NULL);
        if (regime != SOIL_FACE && regime != SOIL_EDGE)
            continue;
        plastic_part(0.3, strain, stress, plastic);
        double sizes =
            fmax(fabs(plastic[SOIL_MEAN]), soil_radius(plastic)) + fabs(plastic[SOIL_ACROSS]);
        assert_close(plastic[SOIL_MEAN] + plastic[SOIL_ACROSS], sine(fmin(dilation, 35.0)) * sizes,
                     1e-14, 0);
        assert_close(yield(&soil, stress), 0.0, 1e-9, 0);
        seen++;
    }
    assert_true(seen > 500);
}

static void the_tangent_is_the_derivative(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 2000; trial++) {
        soil_material soil = soil_material_of(1e4, 0.45, 10.0, trial % 5 * 10.0, trial % 3 * 20.0);
        double strain[SOIL_COMPONENTS], ahead[SOIL_COMPONENTS], behind[SOIL_COMPONENTS];
        const double start[SOIL_COMPONENTS] = {-30.0, -25.0, 4.0, -2.0, 1.0, 0.5}, step = 1e-9;
        soil_moduli tangent;
        draw_strain(&seed, strain);
        soil_update_stress(&soil, start, strain, ahead, &tangent);
        for (int j = 0; j < SOIL_COMPONENTS; j++) {
            strain[j] += step;
            soil_update_stress(&soil, start, strain, ahead, NULL);
            strain[j] -= 2.0 * step;
            soil_update_stress(&soil, start, strain, behind, NULL);
            strain[j] += step;
            for (int i = 0; i < SOIL_COMPONENTS; i++)
                assert_close(tangent.of[i][j], (ahead[i] - behind[i]) / (2.0 * step), 0.01, 0);
        }
    }
}

static void triaxial_compression_ends_on_rankines_line(void **state)
{
    (void)state;
    soil_material soil = soil_material_of(1e4, 0.3, 10.0, 30.0, 0.0);
    const double start[SOIL_COMPONENTS] = {-100.0, -100.0}, squeeze[SOIL_COMPONENTS] = {0.1, -0.1};
    double stress[SOIL_COMPONENTS];
    soil_moduli tangent;
    assert_int_equal(soil_update_stress(&soil, start, squeeze, stress, &tangent), SOIL_EDGE);
    assert_close(-stress[SOIL_ACROSS], -3.0 * stress[SOIL_MEAN] + 20.0 * sqrt(3.0), 0, 1e-13);
    assert_close(2.0 * stress[SOIL_MEAN] + stress[SOIL_ACROSS], -300.0, 0, 1e-13);
    assert_close(tangent.of[SOIL_SHEAR][SOIL_SHEAR], 0.0, 1e-9, 0);
}

static void stretching_ends_at_the_apex(void **state)
{
    (void)state;
    soil_material soil = soil_material_of(1e4, 0.3, 10.0, 30.0, 30.0);
    const double stretch[SOIL_COMPONENTS] = {0.2, 0.1, 0.0, 0.01};
    double stress[SOIL_COMPONENTS];
    assert_int_equal(soil_update_stress(&soil, NOTHING, stretch, stress, NULL), SOIL_APEX);
    for (int i = 0; i < SOIL_COMPONENTS; i++)
        assert_close(stress[i], i < SOIL_STRETCH ? 10.0 * sqrt(3.0) : 0.0, 1e-12, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(associated_flow_dissipates_the_most),
        cmocka_unit_test(flow_dilates_at_its_own_angle),
        cmocka_unit_test(the_tangent_is_the_derivative),
        cmocka_unit_test(triaxial_compression_ends_on_rankines_line),
        cmocka_unit_test(stretching_ends_at_the_apex),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
