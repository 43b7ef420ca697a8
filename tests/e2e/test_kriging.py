"""Active learning, against closed forms."""

import math

from fields_case import averaged, line, study_of
from harness import (
    RESISTED_BETA,
    SOLVER,
    Case,
    Phi,
    benchmarks,
    lognormal,
    normal,
    numbers,
    resisted,
    solved,
    standard,
)

PLANES = {"a": "2 - u1", "b": "2.2 - u2", "c": "3.4 - u3"}


def kriged(study, **options):
    return {**study, "method": {"name": "kriging", **options}}


class KrigingCase(Case):
    def assert_holds(self, estimate, pf, within=0.1):
        """Allows for a true pf just outside the interval, as one in twenty is."""
        low, high = estimate["pf_interval"]
        self.assertTrue(0.98 * low <= pf <= 1.02 * high, f"{pf} is outside {low} to {high}")
        self.assertAlmostEqual(estimate["pf"] / pf, 1, delta=within)


class Learning(KrigingCase):
    def test_a_cov_that_sampling_cannot_reach_is_not_called_met(self):
        result = self.result(kriged(standard("3 - u1 - u2"), cov=0.0005))
        self.assertFalse(result["surrogate"]["converged"])
        self.assert_warns(result, "short of 0.0005")

    def test_published_problems(self):
        calls = {"four-branch": 90, "oscillator": 55, "oscillator-rare": 120, "truss-23": 120}
        for name, study, expected in benchmarks():
            if name in calls:
                with self.subTest(name):
                    result = self.result(kriged(study))
                    self.assert_holds(result, expected["pf"], 0.05)
                    self.assertLessEqual(result["calls"], calls[name])
                    self.assertEqual(result["warnings"], [])
                    nearest = result["limit_states"]["g"]["design_point"]
                    self.assertAlmostEqual(nearest["beta"], expected["form_beta"], delta=0.03)

    def test_it_looks_where_g_gives_no_hint(self):
        for name, g, pf in (
            ("a hidden branch", "min(3 - u1, 30*(2.8 - u2))", 1 - Phi(3) * Phi(2.8)),
            ("a far side", "abs(u1 - 3) - 0.15", Phi(-2.85) - Phi(-3.15)),
        ):
            with self.subTest(name):
                self.assert_holds(self.result(kriged(standard(g), cov=0.08, batch=4)), pf)

    def test_a_margin_cut_off_at_zero(self):
        self.assert_holds(self.result(kriged(standard("max(2 - u1, 0)", 1), cov=0.08)), Phi(-2))

    def test_medians_that_fail(self):
        result = self.result(kriged(standard("u1 - 1", 1)))
        self.assert_holds(result, Phi(1), 0.02)
        self.assertAlmostEqual(result["limit_states"]["g"]["design_point"]["beta"], -1, delta=0.01)

    def test_the_design_point_of_correlated_variables(self):
        # log R - log S is normal, and its gradient in the correlated normals is (0.2, -0.3).
        spreads, rho = (0.2, 0.3), 0.5
        covs = [math.sqrt(math.expm1(s * s)) for s in spreads]
        pearson = math.expm1(rho * spreads[0] * spreads[1]) / covs[0] / covs[1]
        study = {
            "variables": {"R": lognormal(3, covs[0]), "S": lognormal(1, covs[1])},
            "correlation": [["R", "S", pearson]],
            "limit_states": {"g": "R - S"},
        }
        beta = (math.log(3) + 0.025) / math.sqrt(0.04 + 0.09 - 0.06)
        result = self.result(kriged(study))
        self.assert_holds(result, Phi(-beta))
        mode = result["limit_states"]["g"]
        self.assert_values(mode["importance"], [4 / 13, 9 / 13], 0.01)
        self.assertAlmostEqual(*mode["design_point"]["x"].values(), delta=0.01)

    def test_a_field_with_few_normals_or_too_many(self):
        study = study_of("mean(E) - S", line(), variables={"S": normal(7, 1)})
        variance = 4 * averaged(8, 4)
        result = self.result(kriged(study))
        self.assert_holds(result, Phi(-3 / math.sqrt(variance + 1)))
        importance = result["limit_states"]["g"]["importance"]
        self.assert_values(importance, [1 / (variance + 1), variance / (variance + 1)], 0.01)
        study["fields"]["E"] = line([8, 8], size=[8, 8])
        self.assert_says(self.result(kriged(study), code=2), "at most 50", "normals of its fields")

    def test_systems(self):
        a, b, c = Phi(-2), Phi(-2.2), Phi(-3.4)
        for system, pf, share in (
            ("series", 1 - (1 - a) * (1 - b) * (1 - c), a),
            ("parallel", a * b * c, a * b * c),
            ([["a", "b"], ["c"]], 1 - (1 - a * b) * (1 - c), a * (1 - (1 - b) * (1 - c))),
        ):
            with self.subTest(system):
                result = self.result(kriged(standard(PLANES, 3, system=system), cov=0.08))
                self.assert_holds(result, pf)
                self.assert_sampled(result["limit_states"]["c"], c)
                self.assertAlmostEqual(result["limit_states"]["a"]["share"], share / pf, delta=0.04)

    def test_a_mode_that_cannot_matter_is_not_learnt(self):
        rough = {"g": "3 - u1", "far": "9 + sin(5*u2)*cos(4*u1) - u2"}
        result = self.result(kriged(standard(rough)))
        self.assert_holds(result, Phi(-3))
        self.assertLess(result["calls"], 50)

    def test_batches_and_jobs(self):
        study = standard("3 - u1 - 0.5*sin(2*u2)")
        one, three = (self.result(kriged(study, batch=6), "--jobs", jobs) for jobs in (1, 3))
        self.assertEqual(one, three)
        calls = [step["calls"] for step in one["surrogate"]["history"]]
        self.assertIn(6, [after - before for before, after in zip(calls, calls[1:])])
        self.assertEqual(self.result(kriged(study, batch=6), env={"LIMEN_SIMD": "avx2"}), one)
        steps = [k / 20 for k in range(-140, 141)]
        pf = sum(math.exp(-u * u / 2) * Phi(0.5 * math.sin(2 * u) - 3) for u in steps)
        self.assert_holds(one, pf / 20 / math.sqrt(2 * math.pi))

    def test_a_solver_that_prints_three_digits(self):
        model = {"command": [SOLVER, "digits=3"], "inputs": ["R", "S"], "outputs": ["ratio"]}
        study = kriged(resisted(model, "m.ratio - 1.2"))
        result = self.result(study, "--jobs", 1)
        self.assert_holds(result, Phi(-60 / math.hypot(30, 24)))
        noise = result["surrogate"]["fits"]["g"]["noise"]
        self.assertAlmostEqual(noise, 0.01 / math.sqrt(12), delta=0.001)
        self.assertEqual(numbers(self.result(study, "--jobs", 3)), numbers(result))


class Trust(KrigingCase):
    def test_a_short_budget_is_kept_and_owned_up_to(self):
        study = kriged(standard("3.5 - max(u1, u2, u3)", 3))
        result = self.result(study, "--max-calls", 31)
        self.assertEqual(result["calls"], 31)
        self.assertFalse(result["surrogate"]["converged"])
        self.assert_warns(result, "the calls ran out")
        self.assert_says(self.result(study, "--max-calls", 5, code=1), "at least 12 calls")

    def test_no_room_to_look_around(self):
        result = self.result(kriged(standard("3 - u1", 6)), "--max-calls", 18)
        self.assert_warns(result, "before limen had looked")

    def test_no_pf_without_a_failure(self):
        self.assert_says(self.result(kriged(standard("5 + sin(u1)", 1)), code=1), "none of")
        self.assert_says(self.result(kriged(standard("-5 - u1^2", 1)), code=1), "all of")

    def test_the_correction_finds_what_the_surrogate_cannot(self):
        # Two fifths of a band within the failure region are safe, in slivers.
        study = standard("2 - u1 + if(abs(u1 - 2.4) < 0.25 and sin(500*u2) > sin(0.1*pi), 9, 0)")
        pf = Phi(-2) - 0.4 * (Phi(-2.15) - Phi(-2.65))
        result = self.result({**study, "method": {"name": "surface", "correction": 3000}})
        self.assert_sampled(result, pf)
        self.assertLess(result["cov"], 0.06)
        self.assertGreater(result["surrogate"]["pf"] / pf, 1.2)
        self.assertGreater(result["surrogate"]["correction"]["misjudged"], 0)
        self.assert_warns(result, "the correction moved pf")

    def test_the_correction_comes_out_of_max_calls(self):
        study = kriged(standard("3.5 - max(u1, u2, u3)", 3), correction=50)
        result = self.result(study, "--max-calls", 90)
        self.assertEqual((result["calls"], result["surrogate"]["runs"]), (90, 40))
        self.assert_sampled(result, 1 - Phi(3.5) ** 3)

    def test_refusals(self):
        wide = {"variables": {f"u{i}": normal() for i in range(51)}, "limit_states": {"g": "3-u1"}}
        self.assert_says(self.result(kriged(wide), code=2), "at most 50", "has 51")
        for options in ({"batch": 0}, {"batch": 129}, {"correction": 3}):
            result = self.result(kriged(standard("3 - u1"), **options), code=2)
            self.assert_says(result, *options)


class FailedRuns(KrigingCase):
    def run_with(self, policy, above, code=0):
        study = solved("fault=nan", f"above={above}", on_error=policy)
        return self.result(kriged(study, cov=0.08), "--journal", "none", code=code)

    def test_policies(self):
        self.assert_says(self.run_with("abort", 1.5, code=3), "model m failed at", "on_error")
        self.assert_holds(self.run_with("fail", 1.5), Phi(-1.5))
        self.assert_holds(self.run_with("safe", 2.2), Phi(-1.9) - Phi(-2.2), 0.15)

    def test_bound_spans_both_readings(self):
        result = self.run_with("bound", 2.2)
        self.assertAlmostEqual(result["pf"] / Phi(-1.9), 1, delta=0.06)
        self.assertAlmostEqual(result["pf_interval"][0] / (Phi(-1.9) - Phi(-2.2)), 0.75, delta=0.25)
        self.assert_warns(result, "spans both readings")
        self.assertGreater(result["failed_calls"], 0)

    def test_nothing_but_failures(self):
        self.assert_says(self.run_with("bound", -100, code=1), "finite value in 0")


class Surface(KrigingCase):
    def test_a_quadratic_is_recovered(self):
        # With v = (u1 - u2)/sqrt(2), failure is a normal beyond 2.5 + 0.2 v^2.
        g = "2.5 + 0.1*(u1 - u2)^2 - (u1 + u2)/sqrt(2)"
        result = self.result(standard(g), "--method", "surface")
        steps = [k / 20 for k in range(-140, 141)]
        pf = sum(math.exp(-v * v / 2) * Phi(-2.5 - 0.2 * v * v) for v in steps)
        self.assert_holds(result, pf / 20 / math.sqrt(2 * math.pi), 0.03)
        self.assertEqual(result["warnings"], [])
        fit = result["surrogate"]["fits"]["g"]
        self.assert_values(fit["centre"], [2.5 / math.sqrt(2)] * 2, 1e-3)
        self.assert_values(fit["linear"], [-1 / math.sqrt(2)] * 2, 1e-3)
        self.assert_values(fit["quadratic"]["u1"], [0.1, -0.1], 1e-9)
        self.assertAlmostEqual(fit["r2"], 1)
        self.assertLess(fit["check_error"], 1e-9)

    def test_a_ratio_and_a_system(self):
        model = {"command": [SOLVER], "inputs": ["R", "S"], "outputs": ["ratio"]}
        result = self.result(resisted(model), "--method", "surface")
        self.assert_holds(result, Phi(-RESISTED_BETA))
        parallel = standard({"a": "2 - u1", "b": "2.2 - u2"}, system="parallel")
        self.assert_sampled(self.result(parallel, "--method", "surface"), Phi(-2) * Phi(-2.2))

    def test_it_says_when_a_member_of_a_cut_set_fails_unforeseen(self):
        modes = {
            "a": "1.57 - abs(0.77*u1 + 0.56*u3 - 0.3*u4 - 0.14)",
            "b": "1.68 + 0.07*u1 + u4",
            "c": "1.12 - 0.29*u2 + 0.96*u4",
            "d": "1.26 + 0.06*u1 - 0.61*u2 - 0.78*u3 + 0.13*u4",
        }
        result = self.result(standard(modes, 4, system="parallel"), "--method", "surface")
        self.assert_warns(result, "a failed where its response surface says that it is safe")
        self.assertFalse(result["surrogate"]["converged"])

    def test_it_says_when_a_quadratic_will_not_do(self):
        for g, warning in (
            ("min(3 - u1, 30*(2.8 - u2))", "misses a failure region"),
            ("3 - u1 - 0.3*sin(3*u2)", "fits g only"),
        ):
            result = self.result(standard(g), "--method", "surface")
            self.assert_warns(result, warning)
            self.assertFalse(result["surrogate"]["converged"])

    def test_budgets(self):
        flags = ("--method", "surface", "--max-calls")
        self.assert_says(self.result(standard("3 - u1"), *flags, 16, code=1), "at least 17")
        result = self.result(standard("3 - u1"), *flags, 17)
        self.assertEqual(result["calls"], 17)
        self.assert_warns(result, "did not settle")
