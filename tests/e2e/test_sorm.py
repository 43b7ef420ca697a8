"""SORM on paraboloids, whose curvatures are known."""

import cmath
import math

from harness import SOLVER, Case, Phi, black_box, normal, standard

# Curvatures -0.1 and 0.3, on axes turned away from the variables'.
TURNED = "3 - (u1 + u2 + u3)/sqrt(3) + 0.15*(u1 - u2)^2/2 - 0.05*(u1 + u2 - 2*u3)^2/6"


def correction(at, curvatures):
    return math.prod(1 / cmath.sqrt(1 + at * kappa) for kappa in curvatures).real


class Sorm(Case):
    def sorm(self, study, **options):
        return self.result({**study, "method": {"name": "sorm", **options}})

    def test_warns_while_its_starts_keep_finding_design_points(self):
        def weakest_of(count):
            return standard(f"3.5 - max({', '.join(f'u{i + 1}' for i in range(count))})", count)

        self.assert_warns(self.sorm(weakest_of(40)), "likely has more")
        self.assertEqual(self.sorm(weakest_of(3))["warnings"], [])

    def test_the_three_formulas(self):
        curvatures, density = (-0.1, 0.3), math.exp(-4.5) / math.sqrt(2 * math.pi)
        plain = correction(3, curvatures)
        terms = plain - correction(4, curvatures) + 4 * (plain - correction(3 + 1j, curvatures))
        expected = [
            Phi(-3) * plain,
            Phi(-3) * correction(density / Phi(-3), curvatures),
            Phi(-3) * plain + (3 * Phi(-3) - density) * terms,
        ]
        for way in ("geometry", "hessian"):
            for study, delta in (
                (standard(TURNED, 3), 1e-7),
                (black_box(standard(TURNED, 3)), 1e-3),
            ):
                result = self.sorm(study, curvature=way)
                mode = result["limit_states"]["g"]
                self.assert_values(mode["curvatures"], curvatures, delta)
                self.assert_values(mode["sorm"], expected, 3 * delta * Phi(-3))
                self.assertAlmostEqual(result["pf"], mode["sorm"]["breitung"], delta=1e-15)
                self.assertAlmostEqual(mode["design_point"]["beta"], 3, delta=1e-6)

    def test_where_the_origin_fails(self):
        result = self.sorm(standard("u1 - 3 - 0.15*u2^2"))
        self.assertAlmostEqual(1 - result["pf"], Phi(-3) / math.sqrt(1.9), delta=1e-10)

    def test_point_fitting_sees_through_noise(self):
        g = "3 - u1 + 0.15*u2^2 - 0.05*u3^2 + 5e-3*sin(1e5*u1 + 7e4*u2 + 3e4*u3)"
        for options in ({}, {"curvature": "fit"}):
            result = self.sorm(black_box(standard(g, 3)), **options)
            self.assert_values(result["limit_states"]["g"]["curvatures"], [-0.1, 0.3], 0.01)

    def test_a_solver_that_prints_six_digits(self):
        # R/S = 1 is a plane.
        model = {"command": [SOLVER, "digits=6"], "inputs": ["R", "S"], "outputs": ["ratio"]}
        study = {
            "variables": {"R": normal(300, 30), "S": normal(200, 20)},
            "models": {"m": model},
            "limit_states": {"g": "m.ratio - 1"},
        }
        self.assertAlmostEqual(self.sorm(study)["beta"], 2.7735, delta=2e-3)

    def test_both_design_points_count(self):
        result = self.sorm(standard("3 - u2 - u1^2/4"))
        self.assertAlmostEqual(
            result["pf"] / (2 * Phi(-math.sqrt(8)) / math.sqrt(0.5)), 1, delta=0.03
        )
        self.assertAlmostEqual(result["pf"] / 6.6708e-3, 1, delta=0.05)

    def test_fallback_where_the_surface_curls_about_the_origin(self):
        result = self.sorm(standard("9 - u1^2 - u2^2"), starts=1)
        self.assertIsNone(result["limit_states"]["g"]["sorm"]["breitung"])
        self.assertAlmostEqual(result["limit_states"]["g"]["design_point"]["beta"], 3, delta=1e-6)
        self.assertGreaterEqual(result["pf"], Phi(-3) * (1 - 1e-5))
        self.assert_warns(result, "FORM's pf stands")

    def test_one_variable(self):
        result = self.sorm(standard("3 - u1", 1))
        self.assertEqual(result["limit_states"]["g"]["curvatures"], [])
        self.assertAlmostEqual(result["beta"], 3, delta=1e-12)

    def test_a_saddle_on_a_black_box_is_left(self):
        result = self.sorm(black_box(standard("3 - u3 - u1*u2", 3)))
        self.assertAlmostEqual(
            result["limit_states"]["g"]["design_point"]["beta"], math.sqrt(5), delta=1e-5
        )
