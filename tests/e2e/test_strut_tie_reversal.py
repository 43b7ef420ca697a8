"""Struts that go into tension, and ties that go into compression."""

import math

from harness import lognormal, normal
from strut_tie_case import StrutTieCase, changed, study_of, triangle


class Reversal(StrutTieCase):
    def test_a_member_of_the_wrong_sense_is_reported(self):
        lifted = triangle(loads={"C": [0, "P"]})
        self.refusal(lifted, "strut AC would be in tension", code=3)
        self.refusal({**lifted, "analysis": "plastic"}, "strut AC would be in tension", code=3)
        pushed = triangle(loads={"C": [0, "-P"], "B": [-400, 0]})
        self.refusal(pushed, "tie AB would be in compression", code=3)
        result = self.check(study_of({**pushed, "reversal": "warn"}))
        self.assert_warns(result, "tie AB is in compression")
        self.assertAlmostEqual(result["at_means"]["models"]["m"]["AB_force"], -100)

    def test_a_reversal_may_count_as_failure(self):
        study = study_of(triangle(reversal="fails"))
        study["variables"]["P"] = normal(120, 40)
        result = self.form(study)
        trace = 1e-6 * 4 * math.pi * 10**2 * 500 / 1000
        beta = (120 / 2 + trace) / (40 / 2)
        self.assertAlmostEqual(result["limit_states"]["AB_reversal"]["beta"], beta, places=5)
        self.assertAlmostEqual(result["beta"], 3, places=4)

    def swayed(self, **changes):
        """Strut AC reverses where H is 1.5 (P + W). Hanger MC carries far less, and never does."""
        config = changed(
            triangle(loads={"C": ["H", "-P"], "M": [0, "-W"]}), "nodes", "M", at=[900, 0]
        )
        chord = config["ties"].pop("AB")
        config["ties"] = {ends: {**chord, "nodes": list(ends)} for ends in ("AM", "MB", "MC")}
        study = study_of({**config, **changes})
        study["variables"] = {"P": normal(100, 10), "H": normal(60, 40), "W": normal(10, 1)}
        return study

    def test_a_lightly_loaded_member_hides_no_other_ones_reversal(self):
        result = self.form(self.swayed(reversal="fails"))
        # AC takes H/1.8 and narrows to 60 mm at C as it unloads, at a strength of 0.6 nu fc.
        trace = 1e-6 * 60 * 300 * 0.6 * 0.88 * 30 / 1000
        exact = (1.5 * 110 - 60 + 1.8 * trace) / math.hypot(15, 40, 1.5)
        self.assertAlmostEqual(result["limit_states"]["AC_reversal"]["beta"], exact, places=5)
        self.assertLessEqual(result["beta"], exact + 1e-5)

    def test_opposed_loads_are_warned_of_where_a_reversal_would_go_unseen(self):
        study = self.swayed()
        study["limit_states"] = {"chord": "m.MB_yield"}
        study["variables"].update(P=normal(1000, 200), H=normal(600, 100))
        self.assert_warns(self.form(study), "work against each other")
        study["variables"]["H"] = normal(60, 10)
        self.assertEqual(self.form(study)["warnings"], [])

    def test_form_comes_upon_a_reversal_that_the_loads_hide(self):
        plastic = study_of(triangle(analysis="plastic", loads={"C": ["H", "-P"]}))
        plastic["models"]["m"]["config"]["ties"]["AB"]["bars"] = 1
        plastic["variables"] = {"P": lognormal(150, 0.1), "H": normal(0, 40)}
        netted = study_of(triangle(loads={"C": [0, "net"]}))
        netted["variables"] = {"P": lognormal(300, 0.2), "W": lognormal(100, 0.4)}
        netted["define"] = {"net": "W - P"}
        for study in plastic, netted:
            self.assert_warns(self.form(study), '"reversal": "fails"')

    def test_a_strut_that_unloads_does_not_crush_on_its_share_of_a_plate(self):
        config = triangle(reversal="fails", loads={"C": ["H", -300]})
        del config["nodes"]["C"]["height"]
        study = {**study_of(config), "variables": {"H": normal(0, 90)}}
        result = self.form(study)
        # BC carries nothing where H is -0.75 P.
        self.assertAlmostEqual(result["beta"], 2.5, delta=0.01)
        self.assertLess(result["limit_states"]["C_face_BC"]["pf"] or 0, 1e-9)

    def test_rounding_in_a_coordinate_reverses_no_idle_member(self):
        for height in 399.99999999, 400.00000001:
            config = changed(triangle(reversal="fails"), "nodes", "D", at=[300, height])
            config["struts"] = {ends: {"nodes": list(ends)} for ends in ("AD", "DC", "BC")}
            changed(config, "ties", "DB", nodes=["D", "B"], area=200)
            self.assertGreater(self.outputs(config)["DB_reversal"], 0)
