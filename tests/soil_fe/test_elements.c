/* Patch tests, and single elements against closed forms. */
#include "soil_fe/band.h"
#include "soil_fe/beam.h"
#include "soil_fe/contact.h"
#include "support/check.h"

#include <math.h>

static const double X[] = {0.0, 0.1, 0.9, 3.0}, Z[] = {0.0, 0.7, 0.75, 2.0};

static void stiffness_of(soil_rectangle shape, double nu, bool plain, soil_matrix *stiffness)
{
    soil_material soil = soil_material_of(1000.0, nu, 0.0, 0.0, 0.0);
    soil_moduli moduli;
    soil_quad quad;
    soil_elastic_moduli(&soil, &moduli);
    soil_quad_init(&quad, &shape, nu);
    if (plain)
        soil_plain_stiffness(&shape, &moduli, stiffness);
    else
        soil_quad_stiffness(&quad, &moduli, stiffness);
}

/* Nine uneven elements, with 7 on top and 3 on the outer side, and rollers on the other two. The
 * nodal forces are the pressures' integrals, worked out here. */
static void press_patch(bool axisymmetric, bool plain, bool symmetric, double nu, double *moved)
{
    soil_pool pool = {0};
    soil_band band;
    assert_true(soil_band_init(&band, &pool, 32, 11, symmetric));
    for (size_t cell = 0; cell < 9; cell++) {
        size_t i = cell % 3, j = cell / 3, u = 2 * (4 * j + i);
        double width = X[i + 1] - X[i], height = Z[j + 1] - Z[j];
        soil_matrix stiffness;
        stiffness_of((soil_rectangle){X[i], width, height, axisymmetric}, nu, plain, &stiffness);
        soil_band_add(&band, (const size_t[]){u, u + 1, u + 2, u + 3, u + 8, u + 9, u + 10, u + 11},
                      &stiffness);
        for (size_t end = 0; end < 2; end++) {
            double ring = 2.0 * M_PI * (X[i] + X[i + 1] + X[i + end]) / 3.0;
            moved[u + 2 * end + 1] += j == 0 ? 3.5 * width * (axisymmetric ? ring : 1.0) : 0.0;
            moved[u + 8 * end + 2] -= i == 2 ? 1.5 * height * (axisymmetric ? 6 * M_PI : 1.0) : 0.0;
        }
    }
    for (size_t k = 0; k < 4; k++) {
        soil_band_hold(&band, 8 * k, 0.0, moved);
        soil_band_hold(&band, 25 + 2 * k, 0.5, moved);
    }
    assert_true(soil_band_factorise(&band));
    soil_band_solve(&band, moved);
    soil_pool_release(&pool);
}

static void a_patch_under_uniform_stress_strains_uniformly(void **state)
{
    (void)state;
    for (int kind = 0; kind < 16; kind++) {
        bool axisymmetric = kind & 1;
        double nu = kind & 8 ? 0.49 : 0.25, moved[32] = {0}, across = axisymmetric ? 3.0 : 10 * nu;
        press_patch(axisymmetric, kind & 2, kind & 4, nu, moved);
        for (size_t node = 0; node < 16; node++) {
            assert_close(moved[2 * node], -X[node % 4] * (3.0 - nu * (7.0 + across)) / 1000.0,
                         1e-11, 0);
            assert_close(moved[2 * node + 1],
                         0.5 + (2.0 - Z[node / 4]) * (7.0 - nu * (3.0 + across)) / 1000.0, 1e-11,
                         0);
        }
    }
}

static double twice_the_energy(const soil_matrix *stiffness, const double *moved)
{
    double sum = 0.0;
    for (int a = 0; a < SOIL_DOFS; a++)
        for (int b = 0; b < SOIL_DOFS; b++)
            sum += moved[a] * stiffness->of[a][b] * moved[b];
    return sum;
}

static void a_slender_element_bends_without_locking(void **state)
{
    (void)state;
    const soil_rectangle shape = {0.0, 10.0, 0.5, false};
    const double nu = 0.499, corner = 5.0 * 0.25; /* u = x z, a curvature of 1 */
    const double bent[SOIL_DOFS] = {corner, 0, -corner, 0, -corner, 0, corner, 0};
    double exact = 1000.0 / (1.0 - nu * nu) * pow(0.5, 3) / 12.0 * 10.0;
    soil_matrix stiffness;
    stiffness_of(shape, nu, false, &stiffness);
    assert_close(twice_the_energy(&stiffness, bent), exact, 0, 1e-10);
    stiffness_of(shape, nu, true, &stiffness);
    assert_true(twice_the_energy(&stiffness, bent) > 100.0 * exact);
}

static void a_beam_is_timoshenkos_cantilever(void **state)
{
    (void)state;
    soil_pool pool = {0};
    soil_band band;
    soil_matrix stiffness;
    double moved[6] = {2.0, 5.0}, modulus = 1000.0 / (1.0 - 0.09),
           flexural = modulus * 0.125 / 12.0;
    assert_true(soil_band_init(&band, &pool, 6, 5, true));
    soil_beam_stiffness(1000.0, 0.3, 0.5, 1.5, &stiffness);
    soil_band_add(&band, (const size_t[]){0, 1, 2, 3, 4, 5, 6, 6}, &stiffness);
    soil_band_add(&band, (const size_t[]){3, 4, 5, 6, 6, 6, 6, 6}, &stiffness);
    assert_true(soil_band_factorise(&band));
    soil_band_solve(&band, moved);
    assert_close(moved[0], 2.0 * (27.0 / (3.0 * flexural) + 3.0 * 1.2 * 2.6 / 500.0), 0, 1e-12);
    assert_close(moved[1], 5.0 * 3.0 / (modulus * 0.5), 0, 1e-12);
    assert_close(moved[2], -2.0 * 9.0 / (2.0 * flexural), 0, 1e-12);
    soil_pool_release(&pool);
}

static void a_contact_sticks_slips_opens_and_closes(void **state)
{
    (void)state;
    const soil_contact_law law = {.stiffness = 100.0, .friction = 0.5, .adhesion = 1.0};
    /* The movement, and then the tractions and the tangent that follow. */
    const double steps[][8] = {{0.0, 0.05, -10.0, 5.0, 100.0, 0.0, 0.0, 100.0},
                               {-0.1, 1.0, -20.0, 11.0, 100.0, 0.0, -50.0, 0.0},
                               {0.0, -1.0, -20.0, -11.0, 100.0, 0.0, 50.0, 0.0},
                               {0.5, 0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0},
                               {-0.34, 0.01, -4.0, 1.0, 100.0, 0.0, 0.0, 100.0}};
    soil_contact_state now = {{-10.0, 0.0}, -10.0};
    for (size_t s = 0; s < COUNT(steps); s++) {
        double tangent[2][2];
        now = soil_update_contact(&law, &now, steps[s], tangent);
        for (int i = 0; i < 6; i++)
            assert_close(i < 2 ? now.traction[i] : tangent[i / 2 - 1][i % 2], steps[s][2 + i],
                         1e-12, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_patch_under_uniform_stress_strains_uniformly),
        cmocka_unit_test(a_slender_element_bends_without_locking),
        cmocka_unit_test(a_beam_is_timoshenkos_cantilever),
        cmocka_unit_test(a_contact_sticks_slips_opens_and_closes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
