"""The strut-and-tie adapter: statics, collapse, the codes' strengths, and bad models."""

import math
import random

import trusses
from harness import lognormal, numbers
from strut_tie_case import StrutTieCase, anchored, changed, four_nodes, study_of, triangle


class Statics(StrutTieCase):
    def test_forces_and_reactions(self):
        outputs = self.outputs(triangle())
        names = ["AC_force", "BC_force", "AB_force", "A_reaction_x", "A_reaction_y", "B_reaction_y"]
        expected = [-500, -100 * 13**0.5, 300, 0, 400, 200]
        self.assert_values([outputs[name] for name in names], expected, 1e-9)

    def test_a_mechanism_that_balances_its_load_is_accepted(self):
        config = four_nodes(C=[0, "-P"], D=[0, "-other"])
        study = study_of(config)
        study["models"]["m"]["inputs"] = {"other": "P"}
        self.assertAlmostEqual(self.check(study)["at_means"]["models"]["m"]["CD_force"], -600)
        self.assert_warns(self.check(study), "only while they keep their proportions")
        self.refusal(config, "node C cannot be balanced", code=3, other=599)
        self.refusal(config, "node D cannot be balanced", code=3, other=601)
        self.refusal(four_nodes(D=[0, "-P"]), "along y at node D cannot be balanced")

    def test_an_indeterminate_model_agrees_with_the_stiffness_method(self):
        config = trusses.braced_wall(4, reversal="warn")
        outputs = self.outputs(config, Q=250)
        for name, force in trusses.elastic_forces(config, {"P": 600, "Q": 250}).items():
            self.assertAlmostEqual(outputs[f"{name}_force"], force, places=7, msg=name)
        del config["concrete"]["E"]
        self.refusal(config, "indeterminate, to degree 4", '"E" under "concrete"')

    def test_implausible_factors_are_warned_of(self):
        self.assert_warns(self.check(study_of(triangle(efficiency={"bottle": 60}))), "above 3")
        study = study_of(triangle(code="ACI318", design={"gamma_c": 0.65, "gamma_s": 0.75}))
        study["limit_states"] = {"g": "1 - m.utilisation"}
        self.assert_warns(self.check(study), "1/phi")

    def test_a_member_that_carries_nothing_is_no_limit_state(self):
        config = changed(triangle(), "nodes", "M", at=[900, 0])
        chord = config["ties"].pop("AB")
        config["ties"] = {ends: {**chord, "nodes": list(ends)} for ends in ("AM", "MB")}
        changed(config, "struts", "MC", nodes=["M", "C"])
        result = self.form(study_of(config))
        self.assertEqual([name for name in result["limit_states"] if "MC" in name], [])
        self.assertEqual((result["failed_calls"], self.outputs(config)["MC_force"]), (0, 0))


class Collapse(StrutTieCase):
    def test_it_agrees_with_another_simplex(self):
        draw = random.Random(1)
        for panels in (2, 4, 4, 4, 6):
            config = trusses.braced_wall(panels, lambda _: draw.uniform(200, 700))
            outputs = self.outputs({**config, "analysis": "plastic"}, Q=200)
            expected = trusses.collapse_factor(config, {"P": 600, "Q": 200})
            self.assertAlmostEqual(outputs["collapse_factor"], expected, places=8)
            shares = [value for name, value in outputs.items() if name.endswith("_governs")]
            self.assertAlmostEqual(sum(shares), 1, places=10)

    def test_a_determinate_model_collapses_at_its_weakest_check(self):
        outputs = self.outputs(triangle(analysis="both"))
        self.assertAlmostEqual(outputs["collapse_factor"], 200 * math.pi / 300)
        self.assertEqual((outputs["AB_governs"], outputs["AC_governs"]), (1, 0))
        outputs = self.outputs(changed(triangle(analysis="both"), "nodes", "B", thickness=50))
        self.assertAlmostEqual(outputs["collapse_factor"], 0.85 * 26.4 * 120 * 50 / 300e3)

    def test_an_indeterminate_mechanism(self):
        """A leg stands loose on its support, so there is both a redundancy and a mechanism."""
        config = trusses.braced_wall(4, analysis="plastic")
        expected = trusses.collapse_factor(config, {"P": 600, "Q": 200})
        config["nodes"]["foot"] = {"at": [4000, -900], "type": "smeared"}
        config["struts"]["leg"] = {"nodes": ["b4", "foot"], "width": 900, "shape": "prismatic"}
        config["supports"] = {"b0": "xy", "foot": "y"}
        self.assertAlmostEqual(self.outputs(config, Q=200)["collapse_factor"], expected, places=8)

    def test_warm_and_cold_starts_agree_to_the_bit(self):
        shared = trusses.wall_study(4)
        for tie in shared["models"]["m"]["config"]["ties"].values():
            tie["fy"] = "fy_post0"
        for study in (trusses.wall_study(4), shared):
            warm = self.mc(study, 300, "--jobs", 2)
            study["models"]["m"]["config"]["warm_start"] = False
            cold = self.mc(study, 300, "--jobs", 1)
            self.assertEqual(numbers(warm), numbers(cold))
            self.assertEqual(warm["responses"], cold["responses"])

    def test_its_gradients_and_threads_conform(self):
        study = trusses.wall_study(4)
        study["variables"]["rise"] = lognormal(1000, 0.02)
        study["models"]["m"]["config"]["nodes"]["t1"]["at"][1] = "rise"
        path = self.path_of(study)
        done = self.limen("plugins", "strut_tie", "--verify", "--study", path, "--samples", 32)
        self.assertEqual(done.returncode, 0, done.stderr)


class Strengths(StrutTieCase):
    def stresses(self, config, **areas):
        """The effective strength in MPa behind each check, whose area and force are given."""
        outputs = self.outputs(config)
        return [(outputs[name] + force) * 1000 / area for name, (area, force) in areas.items()]

    def test_widths_come_from_the_bearings_and_the_tie(self):
        # AC takes two thirds of the load, and so of the plate at C.
        areas = {
            "A_face_AC": (300 * (250 * 0.8 + 120 * 0.6), 500),
            "C_face_AC": (300 * (300 * 0.8 + 100 * 0.6), 500),
            "C_face_BC": (300 * (150 * 2 + 100 * 3) / 13**0.5, 100 * 13**0.5),
            "A_face_AB": (300 * 120, 300),
        }
        ccc = 30 * (1 - 30 / 250)
        self.assert_values(
            self.stresses(triangle(), **areas), [0.85 * ccc, ccc, ccc, 0.85 * ccc], 1e-9
        )

    def test_the_narrower_of_two_members_along_a_plate_gives_its_height(self):
        for widths in ((120, 60), (60, 120)):
            config = changed(triangle(), "nodes", "O", at=[-500, 0])
            config["ties"] = {"AB": {**config["ties"]["AB"], "width": widths[0]}}
            changed(config, "ties", "OA", nodes=["O", "A"], area=100, width=widths[1])
            area = 300 * (250 * 0.8 + 60 * 0.6)
            self.assert_values(self.stresses(config, A_face_AC=(area, 500)), [0.85 * 26.4], 1e-9)

    def test_each_code_and_each_kind(self):
        soft = 1 - 30 / 250
        codes = {
            "NBR6118": [soft * k for k in (0.85, 0.72, 0.6, 0.85, 0.6, 0.6, 0.72, 0.6)],
            "aci318": [0.85 * k for k in (1, 0.8, 0.6, 1, 0.4, 0.75, 0.4, 0.4)],
            "EN1992": [soft, 0.85 * soft, 0.75 * soft, 1, *[0.6 * soft] * 4],
        }
        kinds = [
            {"shape": "prismatic"},
            {},
            {"transverse_area": 2000},
            {"shape": "prismatic", "crossings": 1},
            {"shape": "prismatic", "crossings": 2},
        ]
        bearings = {"C_bearing": (450 * 300, 600), "A_bearing": (250 * 300, 400)}
        for code, factors in codes.items():
            config = changed(triangle(code=code), "nodes", "B", type="CTT")
            found = self.stresses(config, **bearings, B_bearing=(200 * 300, 200))
            for kind in kinds:
                config = changed(triangle(code=code), "struts", "AC", width=100, **kind)
                found += self.stresses(config, AC_crushing=(100 * 300, 500))
            self.assert_values(found, [30 * factor for factor in factors], 1e-9)

    def test_node_types_and_crossings_come_from_the_topology(self):
        config = trusses.braced_wall(2, reversal="warn")
        config["efficiency"] = {"CCC": 0.9, "CCT": 0.8, "CTT": 0.7, "prismatic": 1, "crossed": 0.5}
        config["nodes"] = {name: node["at"] for name, node in config["nodes"].items()}
        outputs = self.outputs(config)
        checks = {
            "t1_face_top0": 150,
            "b0_face_web0": 90,
            "top0_crushing": 150,
            "web0_crushing": 90,
        }
        found = [
            (outputs[name] - outputs["top0_force" if "top0" in name else "web0_force"])
            / (6 * width)
            for name, width in checks.items()
        ]
        self.assert_values(found, [0.8, 0.7, 1, 0.5], 1e-9)
        del config["efficiency"]["CTT"]
        self.refusal(config, "node b0 is CTT", "efficiency", code=3)

    def test_a_nodes_type_owes_nothing_to_the_order_of_its_ties(self):
        fan = {"B": [2000, 0], "C": [2000, 250], "D": [2000, -250]}
        for order in "BCD", "CBD", "DCB":
            config = triangle(
                concrete={"fc": 30, "E": 3e4},
                nodes={"A": {"at": [0, 0], "bearing": 200}, **fan, "E": [1000, 1000]},
                struts={"S": {"nodes": ["A", "E"], "width": 400}},
                ties={"A" + end: {"nodes": ["A", end], "area": 1500} for end in order},
                supports=dict.fromkeys("BCDE", "xy"),
                loads={"A": [0, "P"]},
            )
            found = self.stresses(config, A_bearing=(200 * 300, 600))
            self.assert_values(found, [0.75 * (1 - 30 / 250) * 30], 1e-9)

    def test_splitting(self):
        cracking = 0.7 * (0.7 * 0.3 * 30 ** (2 / 3)) * 300 * 1500 / 1000
        full, partial = 2 * 500 * (1 - 0.7 * 200 / 750) / 4, 2 * 500 * (600 - 200) / 600 / 4
        for keys, expected in (
            ({}, cracking - full),
            ({"spread": 600}, cracking - partial),
            ({"transverse_area": 100}, cracking - full),
            ({"transverse_area": 2000}, 1000 - full),
        ):
            outputs = self.outputs(changed(triangle(), "struts", "AC", width=200, **keys))
            self.assertAlmostEqual(outputs["AC_splitting"], expected, places=9)
        thin = changed(triangle(code="ACI318"), "struts", "AC", transverse_area=100)
        self.assert_warns(self.check(study_of(thin)), "strut AC has less transverse steel")

    def test_anchorage_develops_the_bar_in_the_codes_length(self):
        """Each length is that which the code asks for a stress of 500 MPa."""
        basic = 20 / 4 * 500 / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3))
        cases = [
            (anchored("NBR6118"), basic),
            (anchored("NBR6118", hook=True, poor_bond=True), basic),
            (anchored("NBR6118", hook=True, cover=40), basic),
            (anchored("EN1992", cover=40), 0.85 * basic),
            (anchored("EN1992", cover=80, hook=True), 0.7 * 0.85 * basic),
            (anchored("ACI318", cover=30), 500 / (1.1 * 30**0.5) / (40 / 20) * 20),
            (
                anchored("ACI318", hook=True, confined=True),
                500 * (30 / 105 + 0.6) / (23 * 30**0.5) * 20**1.5,
            ),
            (anchored("ACI318", bond=5), 20 / 4 * 500 / 5),
        ]
        for config, length in cases:
            resistance = self.outputs(config)["AB_anchorage_A"] + 300
            self.assertAlmostEqual(resistance, 400 * math.pi * 0.5 * 400 / length, places=8)

    def test_design_values(self):
        for code, steel, node in (
            ("NBR6118", 1.15, 0.85 * 0.88 / 1.4),
            ("EN1992", 1.15, 0.88 / 1.5),
            ("ACI318", 1 / 0.75, 0.85 * 0.75),
        ):
            study = study_of(triangle(code=code, design=True, model_factors={"load": "unused"}))
            study["limit_states"] = {"code": "1 - m.utilisation"}
            outputs = self.check(study)["at_means"]["models"]["m"]
            self.assertAlmostEqual(outputs["AB_required_area"], 300e3 * steel / 500)
            self.assertAlmostEqual(outputs["C_bearing_utilisation"], 600e3 / (node * 30 * 135e3))
            parts = [value for name, value in outputs.items() if name.endswith("_utilisation")]
            self.assertEqual(outputs["utilisation"], max(parts))

    def test_a_design_says_what_is_amiss(self):
        def designed(config):
            study = {
                **study_of({"design": True, **config}),
                "limit_states": {"g": "1 - m.utilisation"},
            }
            return self.check(study)

        self.assertEqual(designed(triangle(thickness=400))["warnings"], [])
        self.assert_warns(designed(triangle(thickness=200)), "BC_crushing_utilisation is above 1")
        self.assert_warns(
            designed(trusses.braced_wall(2, reversal="warn", design={"gamma_c": 1, "gamma_s": 1})),
            "depend on the areas given",
        )
        # At the code's development length, the anchorage is used as much as the bar.
        length = 500 / (1.1 * 30**0.5) / 2 * 20
        outputs = designed(anchored("ACI318", cover=30, length=length))["at_means"]["models"]["m"]
        self.assertAlmostEqual(
            outputs["AB_anchorage_A_utilisation"], outputs["AB_yield_utilisation"]
        )

    def test_the_step_in_a_hooks_strength_is_warned_of(self):
        study = study_of(anchored("EN1992", hook=True, cover="c"), c=65)
        self.assert_warns(self.check(study), "FORM and SORM cannot see that step")

    def test_model_factors_by_kind(self):
        outputs = self.outputs(triangle(model_factors={"resistance": 2, "yield": 3, "load": 1.5}))
        self.assertAlmostEqual(outputs["AB_yield"], 3 * 200 * math.pi - 1.5 * 300)
        self.assertAlmostEqual(outputs["C_bearing"], 2 * 26.4 * 135 - 1.5 * 600)

    def test_other_units_give_the_same_structure(self):
        def scaled(item, factor):
            if isinstance(item, dict):
                return {k: v if k == "bars" else scaled(v, factor) for k, v in item.items()}
            if isinstance(item, list):
                return [scaled(entry, factor) for entry in item]
            return item if isinstance(item, str) else item * factor

        metric = anchored("EN1992", cover=40)
        kip, ksi = 4.4482216152605, 6.894757293168
        inches = {
            **scaled(metric, 1 / 25.4),
            "units": {"force": "kip", "length": "in", "stress": "ksi"},
            "concrete": {"fc": 30 / ksi},
            "steel": {"fy": 500 / ksi},
        }
        study = study_of(inches)
        study["models"]["m"]["inputs"] = {"P": f"P/{kip}"}
        outputs = self.check(study)["at_means"]["models"]["m"]
        self.assert_values(self.outputs(metric), [kip * value for value in outputs.values()], 1e-7)


class BadModels(StrutTieCase):
    def test_each_fault_is_named(self):
        cases = [
            (changed(triangle(), "nodes", "B", at=[900, 1200]), "nodes B and C coincide"),
            (changed(triangle(), "nodes", "D", at=[5, 5]), "node D is loose"),
            (
                changed(triangle(), "struts", "AC", nodes=["A", "Z"]),
                'AC.nodes[1]: there is no node "Z"',
            ),
            (changed(triangle(), "struts", "AC", nodes=["A", "A"]), "two different nodes"),
            (triangle(supports={"Z": "xy"}), 'supports.Z: there is no node "Z"'),
            (triangle(loads={"Z": [0, 1]}), 'loads.Z: there is no node "Z"'),
            (changed(triangle(), "struts", "AC", width=0), "struts.AC.width: this must be above 0"),
            (changed(triangle(), "struts", "BC", width=[9, -1]), "struts.BC.width[1]"),
            (changed(triangle(), "struts", "AC", width="2*w"), "neither a number nor the name"),
            (changed(triangle(), "struts", "AC", width="w"), "input w"),
            (changed(triangle(), "struts", "AC", widht=1), "struts.AC.widht: unknown key"),
            (changed(triangle(), "ties", "AC", nodes=["A", "C"]), "a strut has this name"),
            (changed(triangle(), "ties", "AB", area=5), 'either an "area", or "bars"'),
            (changed(triangle(), "ties", "AB", anchorage={"C": 5}), "anchorage.C: unknown key"),
            (changed(triangle(), "nodes", "B", plate="vertical"), "bearing of node B"),
            (anchored("ACI318"), 'needs the "cover"'),
            (triangle(code="BS8110"), '"NBR6118", "ACI318" or "EN1992"'),
            (triangle(units={"force": "kN"}), '"length" is missing'),
            (triangle(loads={"C": [0, 0]}), "every load is 0"),
            (triangle(supports={"A": "xy", "B": "roller"}), '"x", "y" or "xy"'),
        ]
        for key, part in (("code", '"code"'), ("thickness", '"thickness"'), ("steel", '"fy"')):
            cases.append(({k: v for k, v in triangle().items() if k != key}, part))
        for config, part in cases:
            with self.subTest(part):
                self.refusal(config, part)

    def test_a_fault_in_an_input_fails_the_point(self):
        wide = changed(triangle(), "struts", "AC", width="w")
        self.refusal(wide, "struts.AC.width is -3", code=3, w=-3)
        moved = changed(triangle(), "nodes", "C", at=["x", "y"])
        self.refusal(moved, "nodes A and C coincide", code=3, x=0, y=0)
        self.refusal(triangle(concrete={"fc": 30000}), "fc is 30000 MPa", code=3)
        self.refusal(triangle(steel={"fy": 50}), "steel: fy is 50 MPa", code=3)
        self.refusal(triangle(concrete={"fc": 30, "E": 30}), "concrete: E is 30 MPa", code=3)

    def test_a_failed_point_takes_no_other_with_it(self):
        study = study_of(triangle(loads={"C": [0, "-P"], "B": ["-H", 0]}))
        study["variables"]["H"] = lognormal(200, 0.2)
        study["limit_states"] = {"g": "m.AB_force"}
        formula = {"variables": study["variables"], "limit_states": {"g": "P/2 - H"}}
        study["models"]["m"]["on_error"] = "bound"
        failed = self.mc(study, 1000)["failed_calls"]
        self.assertGreater(failed, 30)
        self.assertEqual(failed, round(1000 * self.mc(formula, 1000)["pf"]))

    def test_a_flat_strut_is_warned_of(self):
        flat = changed(triangle(), "nodes", "C", at=[900, 700])
        self.assert_warns(self.check(study_of(flat)), "strut BC meets tie AB at under 25 degrees")
        self.assertEqual(self.check(study_of(triangle()))["warnings"], [])
