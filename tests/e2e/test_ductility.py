"""Ductile and brittle limit states: their ratio, and where a sweep turns it."""

import csv

from harness import Case, Phi, standard


def tagged(**more):
    """The betas are a, b and 5 - b/2."""
    limit_states = {
        "yielding": {"g": "a - u1", "mode": "ductile"},
        "crushing": {"g": "b - u2", "mode": "brittle"},
        "splitting": {"g": "5 - b/2 - u3", "mode": "Brittle"},
        "other": {"g": "1 - u1"},
    }
    return standard(limit_states, 3, constants={"a": 3, "b": 2}, method="form", **more)


class Ductility(Case):
    def test_the_ratio_is_of_the_likeliest_of_each_kind(self):
        result = self.result(tagged(), "--set", "b=3.5")
        modes = [mode.get("mode") for mode in result["limit_states"].values()]
        self.assertEqual(modes, ["ductile", "brittle", "brittle", None])
        self.assertEqual(result["ductility"]["brittle"], "splitting")
        self.assertAlmostEqual(result["ductility"]["ratio"], Phi(-3) / Phi(-3.25), places=6)
        self.assertIn("BRITTLE", self.limen("run", self.path_of(tagged())).stdout)

    def test_a_sampled_ratio_has_a_cov(self):
        ductility = self.mc(tagged(), 100000, "--set", "a=2.5")["ductility"]
        expected = Phi(-2.5) / Phi(-2)
        self.assertAlmostEqual(ductility["ratio"], expected, delta=4 * ductility["cov"] * expected)
        self.assertIsNone(
            self.mc(tagged(), 10, "--set", "a=9", "--set", "b=3.3")["ductility"]["ratio"]
        )

    def test_one_kind_alone_has_no_ratio(self):
        study = standard({"a": {"g": "3 - u1", "mode": "ductile"}, "b": "3 - u2"})
        self.assertNotIn("ductility", self.form(study))

    def test_a_sweep_finds_every_crossing_in_any_order_of_rows(self):
        sweep = {"over": {"b": [6, 1, 3.6, 2.5], "a": [3]}}
        result = self.result(tagged(sweep=sweep), "--out", "out")
        found = sorted(result["sweep"]["transitions"], key=lambda one: one["between"])
        self.assert_values([one["constants"]["b"] for one in found], [3, 4], 1e-6)
        self.assertEqual([one["above"] for one in found], ["ductile", "brittle"])
        self.assertEqual([one["between"] for one in found], [[2.5, 3.6], [3.6, 6]])
        with open(self.folder / "out/sweep.csv") as table:
            ratio = float(next(csv.DictReader(table))["ductility_ratio"])
        self.assertAlmostEqual(ratio, Phi(-3) / Phi(-2), places=6)

    def test_a_sweep_without_a_crossing_says_so(self):
        study = tagged(sweep={"over": {"b": [1, 2]}})
        self.assertEqual(self.result(study)["sweep"]["transitions"], [])
        self.assertIn("does not cross 1", self.limen("run", self.path_of(study)).stdout)

    def test_bad_tags(self):
        for item, part in (
            ({"g": "3 - u1", "mode": "ductil"}, "ductile"),
            ({"mode": "ductile"}, '"g" is missing'),
            ({"g": "u1 > 3"}, "this is a condition"),
        ):
            self.assert_says(self.result(standard({"a": item}), code=2), part)
