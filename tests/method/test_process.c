#include "method/surrogate/tuning.h"
#include "prob/cases.h"
#include "support/check.h"

#include <math.h>

typedef struct {
    limen_arena arena;
    limen_distribution marginals[2];
    limen_chain chain;
    limen_process process;
} bench;

/* Of a standard normal, and a lognormal whose logarithm has a std of a half. */
static void set_up(bench *self, limen_isa isa, size_t room)
{
    *self = (bench){.chain = {.joint = {.dimension = 2, .marginals = self->marginals}, .isa = isa}};
    self->marginals[0] = make("normal mean=0 std=1");
    self->marginals[1] = make("lognormal mu_log=0 sigma_log=0.5");
    limen_process_init(&self->process, &self->chain,
                       limen_chart_create(&self->chain.joint, &self->arena));
    assert_true(limen_process_reset(&self->process, room));
}

static void tear_down(bench *self)
{
    limen_process_free(&self->process);
    limen_arena_free(&self->arena);
}

static double physical(double z)
{
    return (exp(0.5 * z) - 1.0) / sinh(0.5);
}

static double covariance(const double *a, const double *b)
{
    double across = a[0] - b[0], along = (physical(a[1]) - physical(b[1])) / 2.0;
    double r = hypot(across, along);
    return 2.0 * (1.0 + (a[0] * b[0] + physical(a[1]) * physical(b[1])) / 9.0) +
           3.0 * exp(-0.5 * r * r) + 0.5 * (1.0 + sqrt(3.0) * r) * exp(-sqrt(3.0) * r);
}

static void conditions_on_two_points_as_by_hand(void **state)
{
    (void)state;
    const double a[] = {0.3, -1.0}, b[] = {-0.4, 0.77}, at[] = {1.1, 0.41};
    double aa = covariance(a, a) + 0.25, bb = covariance(b, b), ab = covariance(a, b);
    double ka = covariance(a, at), kb = covariance(b, at), determinant = aa * bb - ab * ab;
    double wa = (bb * ka - ab * kb) / determinant, wb = (aa * kb - ab * ka) / determinant;
    for (int isa = LIMEN_ISA_PORTABLE; isa <= (int)limen_isa_best(); isa++) {
        bench self;
        limen_error error;
        double patch[2 * LIMEN_PATCH] = {0}, mean[LIMEN_LANES], std[LIMEN_LANES],
                         square[LIMEN_PATCH];
        set_up(&self, (limen_isa)isa, 2);
        self.process.prior = (limen_prior){2, 2.0, 3.0, 0.5, 1e-20, {1.0, 2.0}, {1.0, 1.0}};
        limen_process_add(&self.process, a, 1.5, 0.25);
        limen_process_add(&self.process, b, -2.0, 0.0);
        assert_true(limen_process_condition(&self.process, &error));
        limen_patch_fill(patch, at, 1, 2);
        self.process.predictor.predict(&self.process.predictor, patch, 1, mean, std);
        limen_process_covary(&self.process, patch, 1, square);
        assert_close(mean[0], 1.5 * wa - 2.0 * wb, 1e-5, 0.0);
        assert_close(std[0] * std[0], covariance(at, at) - wa * ka - wb * kb, 1e-5, 0.0);
        assert_close(square[0], std[0] * std[0], 1e-12, 0.0);
        tear_down(&self);
    }
}

static void tunes_to_the_noise_and_the_bend(void **state)
{
    (void)state;
    enum {
        RUNS = 80
    };
    for (int in_x = 0; in_x <= 1; in_x++) {
        bench self;
        limen_warp warp;
        limen_error error;
        uint64_t seed = 7;
        double g[RUNS], noise[RUNS] = {0};
        set_up(&self, limen_isa_best(), RUNS);
        for (size_t i = 0; i < RUNS; i++) {
            double u[] = {random_between(&seed, -3.0, 3.0), random_between(&seed, -3.0, 3.0)};
            g[i] =
                0.3 * (u[0] - (in_x ? physical(u[1]) : u[1])) + random_between(&seed, -0.02, 0.02);
            limen_process_add(&self.process, u, 0.0, 0.0);
        }
        limen_tuning_start(&self.process.prior, &warp);
        assert_true(
            limen_tune(&self.process, &warp, &(limen_observations){g, noise}, true, &error));
        assert_close(sqrt(self.process.prior.nugget), 0.02 / sqrt(3.0), 0.0, 0.25);
        assert_close(self.process.prior.bend_shares[1], in_x, 0.1, 0.0);
        tear_down(&self);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(conditions_on_two_points_as_by_hand),
                                       cmocka_unit_test(tunes_to_the_noise_and_the_bend)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
