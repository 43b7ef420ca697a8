"""FORM against closed forms, and on the cases where it must not give a number."""

import math

from harness import Case, Phi, black_box, lognormal, normal, standard


class Form(Case):
    def test_beta_is_negative_where_the_mean_fails(self):
        result = self.form(
            {"variables": {"R": normal(2), "S": normal(4)}, "limit_states": {"g": "R - S"}}
        )
        self.assertAlmostEqual(result["beta"], -math.sqrt(2), delta=1e-9)
        self.assertAlmostEqual(result["pf"], 0.92135, delta=5e-6)
        mode = result["limit_states"]["g"]
        self.assert_values(mode["alpha"], [0.5**0.5, -(0.5**0.5)], 1e-9)
        self.assert_values(mode["design_point"]["u"], [1, -1], 1e-9)

    def test_origin_on_the_surface(self):
        result = self.form(standard("u1 - u2"))
        self.assertEqual((result["beta"], result["pf"]), (0, 0.5))

    def test_no_beta_where_there_is_no_design_point(self):
        uniforms = {
            "R": {"dist": "uniform", "lower": 2, "upper": 3},
            "S": {"dist": "uniform", "lower": 0, "upper": 1},
        }
        studies = [{"variables": uniforms, "limit_states": {"g": g}} for g in ("R - S", "S - R")]
        studies += [
            standard(g)
            for g in (
                "exp(-u1)",
                "1 + u1^2 + u2^2",
                "5",
                "(u1 - 3)^2",
                "abs(u1 - 3)",
                "2 + sin(u1)",
                "if(u1 > 9, -1, 1)",
            )
        ]
        for study in studies:
            with self.subTest(study["limit_states"]):
                self.assert_says(self.form(study, code=1), "no design point")

    def test_steps_back_from_outside_the_domain(self):
        result = self.form({"variables": {"X": normal(4)}, "limit_states": {"g": "sqrt(X) - 0.5"}})
        self.assertAlmostEqual(result["beta"], 3.75, delta=1e-8)
        self.assertGreater(result["failed_calls"], 0)

    def test_creeps_up_to_the_edge_of_a_logarithm(self):
        result = self.form({"variables": {"X": normal(4)}, "limit_states": {"g": "log(X) + 12"}})
        self.assertAlmostEqual(result["beta"], 4 - math.exp(-12), delta=1e-5)

    def test_gives_up_soon_at_a_barrier_of_failed_points(self):
        study = standard("if(u1 > 2, sqrt(-1), 3 - u1)", on_error="fail")
        result = self.result({**study, "method": {"name": "form", "starts": 1}}, code=1)
        self.assert_says(result, "at 2 standard deviations", "could not be evaluated")
        self.assertLess(result["calls"], 120)

    def test_idle_variables(self):
        mode = self.form(standard("3 - u1", 8))["limit_states"]["g"]
        self.assert_values(mode["design_point"]["u"], [3] + [0] * 7, 0)
        self.assert_values(mode["importance"], [1] + [0] * 7, 0)

    def test_zero_gradient_at_the_mean(self):
        result = self.form(standard("3 - u1*u2"))
        self.assertAlmostEqual(result["limit_states"]["g"]["beta"], math.sqrt(6), delta=1e-8)
        self.assert_warns(result, "several design points")

    def test_does_not_settle_behind_a_failure_region(self):
        # The first step lands on the far root, at 4.
        result = self.form(standard("(1 - u1/4)*(1 - u1^2/4)", 1))
        self.assertAlmostEqual(result["limit_states"]["g"]["beta"], 2, delta=1e-6)

    def test_units_do_not_matter(self):
        for factor in ("1e-200", "1", "1e200"):
            result = self.form(standard(f"{factor}*(exp(3) - exp(0.6*u1 + 0.8*u2))"))
            self.assertAlmostEqual(result["beta"], 3, delta=1e-8)

    def test_far_tails(self):
        study = {
            "variables": {"X": {"dist": "exponential", "mean": 1}},
            "limit_states": {"g": "43.62815 - X"},
        }
        result = self.form(study)
        self.assertAlmostEqual(result["beta"], 9, delta=1e-6)
        self.assertAlmostEqual(result["pf"] / math.exp(-43.62815), 1, delta=1e-6)
        self.assertAlmostEqual(self.form(standard("50 - u1"))["beta"], 50, delta=1e-9)

    def test_correlated_lognormals(self):
        zeta_r, zeta_s = math.sqrt(math.log1p(0.3**2)), math.sqrt(math.log1p(0.5**2))
        for rho in (-0.6, 0.7):
            spread = math.sqrt(zeta_r**2 + zeta_s**2 - 2 * math.log1p(rho * 0.3 * 0.5))
            beta = (math.log(3) + (zeta_s**2 - zeta_r**2) / 2) / spread
            study = {
                "variables": {"R": lognormal(3, 0.3), "S": lognormal(1, 0.5)},
                "correlation": [["R", "S", rho]],
                "limit_states": {"g": "R - S"},
            }
            self.assertAlmostEqual(self.form(study)["beta"], beta, delta=1e-8)
            self.assert_sampled(self.mc(study, 2000000), Phi(-beta))

    def test_importance_of_correlated_variables_ignores_their_order(self):
        variables = {"R": normal(10, 2), "S": normal(4, 1), "idle": normal()}
        for names in (["R", "S", "idle"], ["idle", "S", "R"]):
            result = self.form(
                {
                    "variables": {name: variables[name] for name in names},
                    "correlation": [["R", "S", 0.5], ["idle", "R", 0.3]],
                    "limit_states": {"g": "R - S"},
                }
            )
            mode = result["limit_states"]["g"]
            self.assertAlmostEqual(result["beta"], 6 / math.sqrt(3), delta=1e-9)
            self.assert_values(
                [mode["importance"][name] for name in variables], [0.8, 0.2, 0], 1e-9
            )
            self.assert_values([mode["design_point"]["x"][name] for name in "RS"], [4, 4], 1e-8)

    def test_series_of_independent_modes(self):
        result = self.form(standard({"a": "2 - u1", "b": "1.5 - u2"}))
        a, b = Phi(-2), Phi(-1.5)
        self.assertAlmostEqual(result["pf"], a + b - a * b, delta=1e-12)
        self.assert_values(result["system"]["unimodal"], [b, a + b], 1e-12)

    def test_a_mode_that_cannot_fail_is_left_out_of_a_system(self):
        study = standard({"a": "3 - u1", "b": "2 - X"})
        study["variables"]["X"] = {"dist": "uniform", "lower": 0, "upper": 1}
        result = self.form(study)
        self.assertAlmostEqual(result["beta"], 3, delta=1e-9)
        self.assertIsNone(result["limit_states"]["b"]["beta"])
        self.assertIsNone(result["limit_states"]["b"].get("share"))
        self.assert_warns(result, "b is left out")

    def test_so_is_a_constant_mode_but_not_a_capped_one(self):
        result = self.form(standard({"a": "3 - u1", "b": "5"}))
        self.assertAlmostEqual(result["beta"], 3, delta=1e-9)
        self.assert_warns(result, "as if no variable reached it")
        study = standard({"a": "6 - u1", "b": "min(1, 4.5 - u2)"})
        result = self.result({**study, "method": {"name": "form", "starts": 1}})
        self.assertAlmostEqual(result["limit_states"]["b"]["beta"], 4.5, delta=1e-6)

    def test_a_mode_that_is_flat_along_every_axis_is_no_constant(self):
        study = standard({"a": "6 - u1", "b": "min(1, 4 - max(0, u1)*max(0, u2))"})
        result = self.result({**study, "method": {"name": "form", "starts": 1}})
        self.assertAlmostEqual(result["limit_states"]["b"]["beta"], math.sqrt(8), delta=1e-5)

    def test_many_modes_left_out_make_few_warnings(self):
        result = self.form(standard({"a": "3 - u1", **{f"k{i}": "5" for i in range(60)}}))
        self.assertEqual(len(result["warnings"]), 4)
        self.assert_warns(result, "60 limit states in all")

    def test_a_cut_set_counts_each_design_point_of_its_members(self):
        both_ways = {"a": "min(2.5 - u1, 2 + u1)", "b": "min(2.2 - u2, 3 + u2)"}
        exact = (Phi(-2.5) + Phi(-2)) * (Phi(-2.2) + Phi(-3))
        for method in "form", "sorm":
            result = self.result(standard(both_ways, system="parallel", method=method))
            self.assertAlmostEqual(result["pf"], exact, delta=1e-3 * exact)
        farther = {"a": "min(2.5 - u1, 2 + u1)", "b": "1 - u1"}
        result = self.form(standard(farther, system="parallel"))
        self.assertAlmostEqual(result["beta"], 2.5, delta=1e-4)

    def test_a_thousand_correlated_variables(self):
        count = 1000
        study = standard("150 - (" + " + ".join(f"u{i + 1}" for i in range(count)) + ")", count)
        study["correlation"] = [[f"u{i}", f"u{i + 1}", 0.4] for i in range(1, count)]
        beta = 150 / math.sqrt(count + 0.8 * (count - 1))
        self.assertAlmostEqual(self.form(study)["beta"], beta, delta=1e-8)

    def test_limits_on_calls_and_iterations(self):
        study = standard("exp(3) - exp(u1) + u2")
        result = self.form(study, "--max-calls", 3, code=1)
        self.assertLessEqual(result["calls"], 3)
        self.assert_says(result, "max_calls")
        study["method"] = {"name": "form", "max_iterations": 1}
        self.assert_says(self.result(study, code=1), "max_iterations")


def both_routes(study):
    return study, black_box(study)


class AwkwardSurfaces(Case):
    def points(self, result):
        found = result["limit_states"]["g"]["design_points"]
        return sorted([round(value, 2) for value in point["u"].values()] for point in found)

    def test_stationary_but_not_nearest(self):
        for study in both_routes(standard("3 - u2 - u1^2/4")):
            result = self.form(study, "--starts", 1)
            self.assertAlmostEqual(result["beta"], math.sqrt(8), delta=1e-5)
            self.assertEqual(self.points(result), [[-2, 2], [2, 2]])
            self.assert_warns(result, "several design points")

    def test_a_saddle_between_two_idle_variables(self):
        result = self.form(black_box(standard("3 - u3 - u1*u2", 3)))
        self.assertAlmostEqual(result["beta"], math.sqrt(5), delta=1e-5)

    def test_every_design_point_is_reported(self):
        result = self.form(standard("min(3 - u1, 3.2 + u1, 3.4 - u2)"))
        self.assertEqual(self.points(result), [[-3.2, 0], [0, 3.4], [3, 0]])
        sides = Phi(-3) + Phi(-3.2)
        self.assertAlmostEqual(result["pf"], Phi(-3), delta=1e-12)
        self.assertAlmostEqual(
            result["limit_states"]["g"]["pf_all_points"] / (sides + (1 - sides) * Phi(-3.4)),
            1,
            delta=1e-5,
        )

    def test_corners(self):
        for g, count, beta in (
            ("max(3 - u1, 2 - u2)", 3, math.sqrt(13)),
            ("1.5 - min(u1, u2, u3, u4)", 5, 3),
            ("2.5 - u1 + 3*abs(u2 - 1)", 2, math.sqrt(7.25)),
            ("3 - u1 + 2*abs(u2) + abs(u3 - 0.3)", 4, math.sqrt(9.09)),
        ):
            for study in both_routes(standard(g, count)):
                result = self.form(study)
                self.assertAlmostEqual(result["beta"], beta, delta=1e-3, msg=g)
                self.assert_warns(result, "corner")

    def test_a_tie_between_branches_at_the_origin(self):
        self.assertAlmostEqual(
            self.form(black_box(standard("4 - max(u1, u2, u3, u4, u5)", 5)))["beta"], 4, delta=1e-5
        )

    def test_noise_is_smoothed_over(self):
        for study in both_routes(
            standard("3.5 - (u1 + u2 + u3 + u4)/2 + 1e-3*sin(1e5*u1 + 3e4*u2*u3 + 7e4*u4)", 4)
        ):
            result = self.form(study)
            self.assertAlmostEqual(result["beta"], 3.5, delta=3e-3)
            self.assert_warns(result, "noise")

    def test_pure_noise_has_no_beta(self):
        for study in both_routes(standard("1e12*sin(1 + 3.1e7*u1 + 1.7e7*u2)")):
            self.form(study, code=1)

    def test_strong_curvature_is_warned_of(self):
        self.assert_warns(
            self.form(black_box(standard("3 - u1 + u2^2 + u3^2", 3))), "strongly curved"
        )
        self.assertEqual(self.form(black_box(standard("3 - u1 + u2^2/50")))["warnings"], [])


class Sensitivities(Case):
    @staticmethod
    def lognormal_beta(mean_r, std_r, mean_s, std_s, rho):
        r, s = math.log1p((std_r / mean_r) ** 2), math.log1p((std_s / mean_s) ** 2)
        shared = math.log1p(rho * std_r / mean_r * std_s / mean_s)
        return (math.log(mean_r / mean_s) + (s - r) / 2) / math.sqrt(r + s - 2 * shared)

    def test_against_a_closed_form_with_correlation(self):
        values = [3, 0.9, 1, 0.5]
        for rho in (0, 0.6):
            study = {
                "variables": {"R": lognormal(3, 0.3), "S": lognormal(1, 0.5)},
                "correlation": [["R", "S", rho]],
                "limit_states": {"g": "R - S"},
            }
            found = self.form(study)["limit_states"]["g"]["sensitivity"]
            for i, (name, moment) in enumerate((n, m) for n in "RS" for m in ("mean", "std")):
                up, down = (
                    [v + step * (k == i) for k, v in enumerate(values)] for step in (1e-6, -1e-6)
                )
                slope = (self.lognormal_beta(*up, rho) - self.lognormal_beta(*down, rho)) / 2e-6
                self.assertAlmostEqual(found[moment][name], slope, delta=1e-5)

    def test_agree_with_running_again_for_every_family(self):
        extras = {
            "beta": {"lower": 0, "upper": 30},
            "tanh": {"lower": 0, "upper": 30},
            "normal": {"truncate": [6, 15]},
        }
        families = "normal gumbel gumbel_min frechet weibull gamma beta uniform triangular"
        for dist in f"{families} exponential rayleigh tanh".split():

            def run(mean, std):
                variable = {"dist": dist, "mean": mean, "std": std, **extras.get(dist, {})}
                return self.form(
                    {
                        "variables": {"S": variable, "R": normal(17, 2)},
                        "limit_states": {"g": "R - S"},
                    },
                    "--starts",
                    1,
                )

            found = run(10, 2)["limit_states"]["g"]["sensitivity"]
            self.assertAlmostEqual(
                found["mean"]["S"],
                (run(10.01, 2)["beta"] - run(9.99, 2)["beta"]) / 0.02,
                delta=1e-4,
                msg=dist,
            )
            self.assertAlmostEqual(
                found["std"]["S"],
                (run(10, 2.01)["beta"] - run(10, 1.99)["beta"]) / 0.02,
                delta=1e-4,
                msg=dist,
            )

    def test_partial_factors(self):
        # R - S has beta 3 and fails at 128; R's 5% value is 200 - 1.645 * 30.
        resistance = {
            "dist": "normal",
            "characteristic": 200 - 1.6448536269514722 * 30,
            "fractile": 0.05,
            "std": 30,
        }
        study = {
            "variables": {"R": resistance, "S": normal(87.5, 22.5), "e": normal()},
            "limit_states": {"g": "R - S"},
        }
        factors = self.form(study)["limit_states"]["g"]["partial_factors"]
        self.assertAlmostEqual(factors["R"], resistance["characteristic"] / 128, delta=1e-8)
        self.assertAlmostEqual(factors["S"], 128 / 87.5, delta=1e-8)
        self.assertIsNone(factors["e"])


class SecondMoment(Case):
    STUDY = {
        "variables": {"R": lognormal(300, 0.1), "S": {"dist": "gumbel", "mean": 200, "std": 20}},
        "correlation": [["R", "S", 0.25]],
    }

    def beta(self, method, g):
        return self.result({**self.STUDY, "limit_states": {"g": g}}, "--method", method)["beta"]

    def test_mean_value_depends_on_how_g_is_written(self):
        self.assertAlmostEqual(self.beta("mvfosm", "R - S"), 100 / math.sqrt(1000), delta=1e-12)
        self.assertAlmostEqual(
            self.beta("mvfosm", "R/S - 1"), 0.5 / (1.5 * math.sqrt(0.015)), delta=1e-12
        )

    def test_hasofer_lind_does_not(self):
        for g in ("R - S", "R/S - 1"):
            self.assertAlmostEqual(self.beta("fosm", g), 100 / math.sqrt(1000), delta=1e-9)

    def test_mean_value_without_a_gradient(self):
        self.assert_says(
            self.result(standard("3 - u1*u2"), "--method", "mvfosm", code=1), "no gradient"
        )
