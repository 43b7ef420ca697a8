"""samples/soil, the costly ones made small."""

import json

from harness import read_study
from soil_case import SOIL, Soil
from soil_references import smooth_strip

SMALL_MESH = {"under": 1, "beside": 5, "shaft": 3, "below": 4, "finest": 0.5}


def small_pile(name):
    study = read_study(SOIL / name)
    config = study["models"]["pile"]["config"]
    config["mesh"] = SMALL_MESH
    for field in *study["fields"].values(), *(
        config["layers"][0][key] for key in ("E", "c", "phi")
    ):
        field["cells"] = [5, 4]
    return study


class Settlement(Soil):
    def test_two_layers(self):
        at_means = self.check(SOIL / "two_layers.json")["at_means"]["models"]["ground"]
        self.assert_near(at_means["settlement"], 0.0920, 0.005)
        result = self.result(SOIL / "two_layers.json")
        self.assertTrue(3.55 <= result["beta"] <= 3.62, result["beta"])
        self.assertEqual(result["warnings"], [])
        program = self.check(SOIL / "two_layers_fel.json")["at_means"]["models"]["ground"]
        self.assertEqual(program, at_means)

    def test_a_random_field(self):
        result = self.result(SOIL / "settlement_field.json", "--samples", 1000)
        settlement = result["responses"]["ground.settlement"]
        self.assert_near(settlement["mean"], 0.0545, 0.04)
        self.assert_near(settlement["std"], 0.0193, 0.08)
        self.assertTrue(0.02 <= result["pf"] <= 0.045, result["pf"])

    def test_the_modulus_as_one_variable(self):
        study = read_study(SOIL / "settlement_field.json")
        config = study["models"]["ground"]["config"]
        config["layers"][0]["E"] = "E"
        self.assertAlmostEqual(self.analyse(config, E=4e4, load=1000)["settlement"], 0.03496, 5)
        field = study.pop("fields")["E"]
        study["variables"] = {"E": {key: field[key] for key in ("dist", "mean", "cov")}}
        self.assertAlmostEqual(self.form(study)["pf"], 0.199, 3)


class Collapse(Soil):
    def test_form_ends_where_slip_lines_give_a_third_of_the_capacity(self):
        study = read_study(SOIL / "bearing_fe.json")
        mesh = {"under": 6, "beside": 16, "below": 14, "finest": 0.15}
        study["models"]["footing"]["config"]["mesh"] = mesh
        x = self.result(study)["limit_states"]["bearing"]["design_point"]["x"]
        there = smooth_strip(10, x["c"], x["phi"], x["gamma"], x["gamma"] * x["D"], 24)
        self.assert_near(there, smooth_strip(10, 20, 30, 20, 20, 24) / 3, 0.03)

    def test_a_pile_converges_on_its_own_mesh(self):
        result = self.result(SOIL / "pile_bonded.json", "--samples", 2)
        self.assertEqual(result["failed_calls"], 0)

    def test_a_longer_pile_is_safer(self):
        result = self.result(small_pile("pile_length.json"), "--samples", 10)
        rows = result["sweep"]["rows"]
        self.assertEqual([row["constants"]["L"] for row in rows], [3.5, 5, 6.5, 8])
        self.assertEqual(result["failed_calls"], 0)
        self.assertGreater(rows[0]["pf"], rows[-1]["pf"])

    def test_both_routes_and_any_jobs_give_the_same_bits(self):
        study = small_pile("pile_friction.json")
        plugged = self.mc(study, 12, "--jobs", 1)
        self.assertEqual(self.mc(study, 12, "--jobs", 3), plugged)
        config = study["models"]["pile"]["config"]
        self.write("config", config)
        inputs, outputs = ["phi", "L", "D", "c", "Ep", "gamma", "Es"], ["shaft_share", "capacity"]
        means = study["models"]["at_means"]
        del means["like"]
        means.update(plugin="soil_fe", config={**config, **means["config"]})
        study["models"]["pile"] = {
            "command": ["soil_fel", "config", ",".join(inputs), ",".join(outputs)],
            "protocol": "fel",
            "files": ["config"],
            "inputs": inputs,
            "outputs": outputs,
        }
        for name, statistics in self.mc(study, 12)["responses"].items():
            self.assertEqual(statistics, plugged["responses"][name])


class Drawings(Soil):
    def drawings(self, study, *flags):
        self.result(study, "--out", self.folder / "out", *flags)
        drawings = json.loads((self.folder / "out/result.json").read_text())["drawings"]
        return {drawing["title"]: drawing for drawing in drawings}

    def test_a_pile(self):
        drawings = self.drawings(small_pile("pile_bonded.json"), "--samples", 4)
        self.assertLessEqual({"Cohesion", "Angle of friction", "Young's modulus"}, set(drawings))
        cells = drawings["Plastic shear at the end of loading"]["cells"]
        self.assertEqual([cells[axis][end] for axis in "xy" for end in (0, -1)], [-15, 15, -16, 0])
        blank = [cell for cell, value in enumerate(cells["values"]) if value is None]
        self.assertEqual(blank, [12 * j + i for j in range(4, 7) for i in (5, 6)])
        load, shaft, base, capacity = drawings["Load against settlement"]["shapes"]
        self.assert_near(shaft["y"][-1] + base["y"][-1], load["y"][-1], 1e-3)
        self.assertTrue(load["y"][-2] <= capacity["y"][0] <= load["y"][-1])
        self.assertLess(load["y"][-1], 1.01 * load["y"][-2])
        self.assertGreater(load["y"][-2], 1.01 * load["y"][-3])

    def test_settlement(self):
        values = self.drawings(SOIL / "two_layers.json")["Settlement"]["cells"]["values"]
        # At the design point, the top cell on the centre line is all but at the limit.
        self.assertEqual(values.index(max(values)), 23 * 48)
        self.assert_near(max(values), 0.2, 0.03)
