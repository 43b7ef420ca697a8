"""Series, parallel and cut-set systems."""

import math

from harness import Case, Phi, solved, standard

MODES = {"a": "1.5 - u1", "b": "100*(2 - u2)", "c": "(3.2 - u3)/100"}
A, B, C = Phi(-1.5), Phi(-2), Phi(-3.2)
SYSTEMS = [
    ("series", 1 - (1 - A) * (1 - B) * (1 - C)),
    ([["a", "b"], ["c"]], A * B + C - A * B * C),
    ([["a", "b"], ["a", "c"], ["b", "c"]], A * B + A * C + B * C - 2 * A * B * C),
    ("parallel", A * B * C),
]


class Systems(Case):
    def test_planes_are_exact_to_first_order(self):
        for system, pf in SYSTEMS:
            for method in ("mvfosm", "form", "sorm"):
                result = self.result(standard(MODES, 3, system=system), "--method", method)
                self.assertAlmostEqual(result["pf"] / pf, 1, delta=2e-3, msg=system)
                self.assertEqual(result["system"]["multinormal"], result["pf"])
                for bounds in ("unimodal", "ditlevsen")[: 1 if system == "parallel" else 2]:
                    low, high = result["system"][bounds]
                    self.assertTrue(low * (1 - 1e-6) <= pf <= high * (1 + 1e-6), (system, bounds))

    def test_sampling(self):
        for system, pf in SYSTEMS:
            for method in ("mc", "lhs", "is", "subset", "directional", "auto")[2 * (pf < 1e-5) :]:
                with self.subTest(system=system, method=method):
                    result = self.result(
                        standard(MODES, 3, system=system), "--method", method, "--cov", 0.05
                    )
                    self.assert_sampled(result, pf)

    def test_shares_and_modes(self):
        pf = SYSTEMS[0][1]
        for method in ("form", "mc", "is", "subset", "directional", "auto"):
            modes = self.result(standard(MODES, 3), "--method", method, "--cov", 0.01)[
                "limit_states"
            ]
            self.assert_values(
                [mode["share"] for mode in modes.values()], [A / pf, B / pf, C / pf], 0.025
            )
            self.assert_values([mode["beta"] for mode in modes.values()], [1.5, 2, 3.2], 0.15)

    def test_correlation_between_modes(self):
        result = self.form(standard({"a": "3 - u1", "b": "3 - 0.6*u1 - 0.8*u2", "c": "3 + u2"}))
        self.assert_values(result["system"]["correlation"]["b"], [0.6, 1, -0.8], 1e-9)

    def test_curved_modes_in_parallel_are_linearised_where_they_meet(self):
        study = standard({"a": "2 - u1 + u2^2/4", "b": "2 - u2"}, system="parallel")
        result = self.form(study)
        self.assert_values(result["system"]["cut_sets"][0]["u"], [3, 2], 1e-4)
        exact = (
            sum(
                math.exp(-v * v / 2) * Phi(-2 - v * v / 4)
                for v in (2 + (i + 0.5) / 1000 for i in range(4000))
            )
            / 1000
            / math.sqrt(2 * math.pi)
        )
        # At their own design points the planes would give 5.2e-4, some 25 times too much.
        self.assertAlmostEqual(result["pf"] / exact, 1, delta=0.1)

    def test_members_that_fail_on_either_side(self):
        wide, narrow = "0.9 - abs(u1 + 0.3)", "2.3 - abs(u1)"
        across, either = "1.5 - abs(u2 + 0.1)", "min(1.4 - u2, 1.7 + u3)"
        for members, pf in (
            ([wide, narrow], 2 * Phi(-2.3)),
            ([wide, "1.4 + u1", across, narrow], Phi(-2.3) * (Phi(-1.4) + Phi(-1.6))),
            ([wide, "2 + u1", either], Phi(-2) * (1 - Phi(1.4) * Phi(1.7))),
            (["1.2 - abs(u1 - 0.2)", "2 - abs(u1 + 0.1)"], Phi(-1.9) + Phi(-2.1)),
        ):
            modes = {f"g{i}": member for i, member in enumerate(members)}
            result = self.result(standard(modes, 3, system="parallel"), "--method", "sorm")
            self.assertAlmostEqual(result["pf"] / pf, 1, delta=5e-3, msg=members)

    def test_a_curved_member_that_has_failed_at_the_joint_point(self):
        study = standard({"a": "2 - u1 - 0.1*u2^2", "b": "5.5 - u2"}, 2, system="parallel")
        steps = [5.5 + 0.001 * (i + 0.5) for i in range(4000)]
        pf = sum(0.001 * math.exp(-u * u / 2) * Phi(0.1 * u * u - 2) for u in steps)
        result = self.result(study, "--method", "sorm")
        self.assertAlmostEqual(result["pf"] * math.sqrt(2 * math.pi) / pf, 1, delta=0.1)
        self.assert_warns(result, "a is curved, and SORM is only of first order")
        flat = self.result(standard(MODES, 3, system="parallel"), "--method", "sorm")
        self.assertEqual(flat["warnings"], [])

    def test_modes_that_cannot_fail_together(self):
        self.form(standard({"a": "2 - u1", "b": "2 + u1"}, system="parallel"), code=1)

    def test_one_call_serves_every_mode(self):
        log = self.folder / "log"
        study = solved(f"log={log}", g={"a": "2 - m.y", "b": "2.5 + m.y", "c": "3 - m.y"})
        result = self.mc(study, 500)
        self.assertEqual((sum(map(int, log.read_text().split())), result["calls"]), (500, 500))

    def test_bad_cut_sets(self):
        for system, part in (
            ([["a", "d"]], "system[0][1]"),
            ([], "cut sets"),
            ([[]], "each cut set"),
            (["a", "b"], "each cut set"),
            ([["a", "a"]], "twice"),
            ([["a", "b"], ["b", "a"]], "twice"),
        ):
            self.assert_says(self.check(standard(MODES, 3, system=system), code=2), part)
        self.assert_warns(self.check(standard(MODES, 3, system=[["a", "b"]])), "c is in no cut set")
