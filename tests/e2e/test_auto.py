"""The default method, on shapes with a closed form that defeat one method or another."""

import math

from harness import Case, Phi, black_box, solved, standard


def joined(count, term="u{}", by=" + "):
    return by.join(term.format(i + 1) for i in range(count))


def chi_square_above(x, freedom):
    """For an even number of degrees of freedom."""
    return math.exp(-x / 2) * sum((x / 2) ** k / math.factorial(k) for k in range(freedom // 2))


SHAPES = {
    "many dimensions": (200, f"4 - ({joined(200)})/sqrt(200)", Phi(-4)),
    "outside a sphere": (50, f"100 - ({joined(50, 'u{}^2')})", chi_square_above(100, 50)),
    "inside a sphere": (30, f"{joined(30, 'u{}^2')} - 8", 1 - chi_square_above(8, 30)),
    "a jump": (10, "if(u1 + u2 > 5.5, -1, 1)", Phi(-5.5 / math.sqrt(2))),
    "opposite sides": (30, f"3.5 - abs({joined(30)})/sqrt(30)", 2 * Phi(-3.5)),
    "twenty branches": (20, f"4 - max({joined(20, by=', ')})", 1 - Phi(4) ** 20),
    "a hidden branch": (20, "min(4 - u1, if(u2 > 3.8, -1, 10))", 1 - Phi(4) * Phi(3.8)),
    "a corner": (5, "1.5 - min(u1, u2, u3, u4)", Phi(-1.5) ** 4),
    "a thin strip": (3, "abs(u1 - 3) - 0.05", Phi(-2.95) - Phi(-3.05)),
    "far out": (3, "exp(7) - exp(u1)", math.erfc(7 / math.sqrt(2)) / 2),
}


class Auto(Case):
    def test_shapes(self):
        for name, (count, g, pf) in SHAPES.items():
            with self.subTest(name):
                result = self.result(black_box(standard(g, count)), "--cov", 0.05)
                self.assertEqual(result["method"], "auto")
                self.assertLessEqual(result["cov"], 0.05)
                self.assert_sampled(result, pf)

    def test_says_what_it_did_and_is_quiet_when_all_agree(self):
        result = self.result(standard("4 - u1"))
        self.assertRegex(
            result["account"], "Importance sampling.*FORM gives.*subset simulation gives"
        )
        self.assertEqual(result["warnings"], [])
        self.assertAlmostEqual(result["limit_states"]["g"]["design_point"]["beta"], 4, delta=1e-9)
        self.assertIn("Monte Carlo", self.result(standard("1 - u1"))["account"])

    def test_warns_when_its_methods_disagree(self):
        for name, warning in (
            ("inside a sphere", "FORM misleads"),
            ("a jump", "no design point"),
            ("twenty branches", "had missed"),
        ):
            count, g, _ = SHAPES[name]
            self.assert_warns(self.result(black_box(standard(g, count)), "--cov", 0.1), warning)

    def test_small_budgets_go_to_a_surrogate(self):
        study = black_box(standard("4 - abs(u1)"))
        few = self.result(study, "--max-calls", 60)
        self.assert_sampled(few, 2 * Phi(-4))
        self.assertAlmostEqual(few["limit_states"]["g"]["importance"]["u1"], 1, delta=1e-3)
        self.assertNotIn("correction", few["surrogate"])
        more = self.result(study, "--max-calls", 2000)
        self.assert_sampled(more, 2 * Phi(-4))
        self.assertIn("correction", more["surrogate"])
        self.assertLessEqual(more["cov"], 0.02)

    def test_too_many_variables_for_a_surrogate(self):
        study = standard("4 - u1 + u2^2/10", 60)
        alone = self.result(study, "--max-calls", 90)
        self.assertAlmostEqual(alone["beta"], 4, delta=1e-6)
        self.assert_warns(alone, "at most 50")
        self.assert_warns(alone, "not checked by sampling")
        lean = self.result(study, "--max-calls", 2000)
        self.assertLess(lean["cov"], 0.1)
        self.assert_warns(lean, "no room to look")

    def test_too_rough_for_a_surrogate(self):
        study = standard("if(sin(200*u2) > 0, 1, 3) - u1", method={"batch": 20})
        result = self.result(study, "--max-calls", 900)
        self.assert_warns(result, "too rough")
        self.assertLessEqual(result["calls"], 900)
        self.assert_sampled(result, (Phi(-1) + Phi(-3)) / 2)

    def test_a_program_gets_a_surrogate_unless_samples_are_asked_for(self):
        result = self.result(solved())
        self.assert_sampled(result, Phi(-1.9))
        self.assertEqual((result["surrogate"]["kind"], result["warnings"]), ("kriging", []))
        self.assertLess(result["calls"], 20)
        self.assertEqual(self.result(solved(), "--samples", 200)["samples"], 200)

    def test_cannot_fail(self):
        uniform = {"dist": "uniform", "lower": 0, "upper": 1}
        result = self.result(
            {"variables": {"a": uniform, "b": uniform}, "limit_states": {"g": "2 + a - b"}}
        )
        self.assertEqual((result["pf"], result["beta"]), (0, None))
