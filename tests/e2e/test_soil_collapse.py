"""soil_fe's collapse analysis, against exact plastic solutions and hand values."""

import math

from soil_case import COARSE, Soil, clay_pile, strip
from soil_references import smooth_strip

SMALL_PILE = {"under": 3, "beside": 10, "shaft": 8, "below": 8, "finest": 0.08}


def prandtl_nq(degrees):
    phi = math.radians(degrees)
    return math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2


class Footings(Soil):
    def test_prandtls_factors_on_the_default_mesh_and_a_coarser_one(self):
        for phi, c, surcharge, exact in [
            (0, 1, 0, 2 + math.pi),
            (20, 1, 0, (prandtl_nq(20) - 1) / math.tan(math.radians(20))),
            (30, 1, 0, (prandtl_nq(30) - 1) / math.tan(math.radians(30))),
            (30, 0, 1, prandtl_nq(30)),
        ]:
            with self.subTest(phi=phi, c=c):
                coarse, fine = (
                    self.analyse(strip(mesh, surcharge=surcharge, c=c, phi=phi))
                    for mesh in (COARSE, {})
                )
                self.assert_near(fine["pressure"], exact, 0.03)
                self.assertLess(abs(fine["pressure"] - exact), (coarse["pressure"] - exact) / 2)
                self.assertEqual(fine["warnings"], [])

    def test_no_locking_where_nu_is_near_a_half(self):
        self.assert_near(self.analyse(strip({}, nu=0.499))["pressure"], 2 + math.pi, 0.03)

    def test_soil_with_weight_converges_on_the_slip_lines(self):
        coarse, fine = (
            self.analyse(strip(mesh, (50, 20), 20, {"width": 10}, c=20, phi=30, gamma=20))
            for mesh in ({"under": 8, "beside": 20, "below": 18, "finest": 0.2}, {})
        )
        exact = smooth_strip(10, 20, 30, 20, 20, 24)
        self.assertTrue(0 < fine["pressure"] - exact < (coarse["pressure"] - exact) / 2)
        self.assert_near(2 * fine["pressure"] - coarse["pressure"], exact, 0.03)
        self.assert_near(fine["capacity"], 10 * fine["pressure"], 1e-15)

    def test_a_rough_circle_on_clay(self):
        config = {**strip({}, (3, 2), footing={"rough": True}), "geometry": "axisymmetric"}
        self.assert_near(self.analyse(config)["capacity"], 6.05 * math.pi / 4, 0.03)

    def test_less_dilation_lies_between_the_bounds_of_davis_and_prandtl(self):
        associated = self.analyse(strip(phi=25))["pressure"]
        sine = math.sin(math.radians(25))
        davis = strip(phi=math.degrees(math.atan(sine)), c=math.sqrt(1 - sine**2))
        found = self.analyse(strip(phi=25, psi=0))["pressure"]
        self.assertLess(self.analyse(davis)["pressure"], found)
        self.assertLess(found, 0.99 * associated)

    def test_the_limit_does_not_depend_on_the_way_there(self):
        def capacity(collapse, **soil):
            config = strip(phi=30, c=2, gamma=20, **soil)
            return self.analyse({**config, "collapse": {"gain": 1e-4, **collapse}})["capacity"]

        usual = capacity({})
        # With K0 0.1 the geostatic stresses are beyond yield.
        for other in capacity({"growth": 1.4}), capacity({}, E=3e6), capacity({}, K0=0.1):
            self.assert_near(other, usual, 1e-3)

    def test_the_capacity_is_smooth(self):
        config = {**strip(phi="phi"), "collapse": {"gain": 1e-4, "tolerance": 1e-7}}
        logs = [math.log(self.analyse(config, phi=20 + i / 4)["capacity"]) for i in range(8)]
        bends = [a - 2 * b + c for a, b, c in zip(logs, logs[1:], logs[2:])]
        self.assertLess(max(bends) - min(bends), 2e-5)

    def test_settlement_under_a_load(self):
        config = {**strip(c=50, surcharge=20, footing={"load": "P"}), "collapse": {"growth": 1.5}}
        elastic = {key: config[key] for key in ("geometry", "size", "layers", "footing", "mesh")}
        light, heavy, crushing = (self.analyse(config, P=load) for load in (22, 250, 400))
        exact = self.analyse({**elastic, "analysis": "elastic"}, P=2)["settlement"]
        self.assert_near(light["settlement"], exact, 1e-6)
        self.assertGreater(heavy["settlement"], 1.3 * 115 * exact)
        config["collapse"]["settlement"] = heavy["settlement"]
        at_limit = self.analyse(config, P=260)
        self.assert_near(at_limit["capacity"], 250, 1e-3)
        self.assertGreater(at_limit["settlement"], heavy["settlement"])
        self.assertEqual(crushing["settlement"], 2)
        self.assert_warns(crushing, "cannot bear the load")


class Piles(Soil):
    def test_undrained_clay_against_shaft_plus_base(self):
        side, base = math.pi * 0.6 * 10 * 50, 9 * 50 * math.pi * 0.3**2
        mesh = {"under": 6, "beside": 22, "shaft": 14, "below": 16}
        for interface, alpha in ({"friction": 0, "adhesion": 25}, 0.5), ("bonded", 1):
            with self.subTest(interface):
                found = self.analyse(clay_pile(interface, mesh=mesh))
                self.assert_near(found["capacity"], alpha * side + base, 0.05)
                self.assert_near(found["capacity"] * found["shaft_share"], alpha * side, 0.05)
                self.assert_near(found["capacity"] * found["base_share"], base, 0.1)
                self.assertEqual(found["collapse_settlement"], 0.06)

    def test_a_frictional_shaft_bears_mu_k0_times_the_overburden(self):
        # A base of mud and a soil that does not swell leave the lateral pressure as it was.
        firm = {"thickness": 10, "E": 1e6, "nu": 0, "c": 500, "phi": 0, "gamma": 18, "K0": 0.8}
        config = clay_pile({"friction": 20, "stiffness": 0.01}, mesh=SMALL_PILE)
        config["layers"] = [firm, {"E": 1e6, "nu": 0, "c": 1e-2, "phi": 0, "gamma": 0, "K0": 1}]
        found = self.analyse(config)
        exact = math.tan(math.radians(20)) * 0.8 * 18 * 10**2 / 2 * math.pi * 0.6
        self.assert_near(found["capacity"] * found["shaft_share"], exact, 0.02)

    def test_half_a_wall_is_the_whole_one(self):
        config = clay_pile({"friction": 18}, mesh=SMALL_PILE, geometry="half_plane")
        config["layers"][0]["phi"], config["collapse"]["tolerance"] = 20, 1e-6
        half = self.analyse(config)
        whole = self.analyse({**config, "geometry": "plane", "size": [30, 20]})
        for name in "capacity", "shaft_share":
            self.assert_near(half[name], whole[name], 1e-4)


class Traps(Soil):
    def test_an_analysis_that_does_not_converge_fails(self):
        result = self.analyse({**strip(), "collapse": {"factorisations": 5}}, code=3)
        self.assert_says(result, "did not converge")
        self.assert_says(self.analyse(strip(c=0), code=3), "no strength")

    def test_warnings(self):
        pile = clay_pile("bonded", mesh=SMALL_PILE, collapse={"gain": 1e-3})
        for config, words in [
            (strip(size=(2, 2), phi=30), "a side of the mesh"),
            (strip(size=(6, 0.5), phi=30), "the bottom of the mesh"),
            (strip({**COARSE, "finest": 0.1}), "over a twentieth"),
            (strip({**COARSE, "beside": 5}), "twice the size"),
            (strip(phi=0.52), "in degrees"),
            (strip(c=0.1, phi=20, gamma=18), "next to no cohesion"),
            (pile, "more than its diameter"),
            ({**pile, "collapse": {"gain": 0.1}}, "climb again"),
        ]:
            with self.subTest(words):
                self.assert_warns(self.analyse(config), words)


class Layers(Soil):
    def crust(self, **mesh):
        clay = strip()["layers"][0]
        layers = [{**clay, "thickness": "h"}, {**clay, "c": 0.2, "thickness": 0.2}, clay]
        return {**strip({**COARSE, **mesh}), "layers": layers, "collapse": {"gain": 1e-3}}

    def test_rows_keep_the_capacity_smooth_in_a_thickness(self):
        results = [
            self.analyse(self.crust(below=12, rows=[5, 4]), h=0.3 + k / 50) for k in range(12)
        ]
        steps = [b["capacity"] - a["capacity"] for a, b in zip(results, results[1:])]
        self.assertLess(max(steps), 2 * min(steps))
        self.assertEqual([text for text in results[0]["warnings"] if "layer" in text], [])

    def test_too_few_rows_for_any_layer(self):
        clay = {"E": 1e4, "nu": 0.3, "c": 20, "phi": 0, "gamma": 0}
        config = {**self.crust(), "size": [10, 6], "layers": [{**clay, "thickness": "h"}, clay]}
        for rows, h, starved in (1, 4, True), (34, 0.02, True), (18, 1, False):
            warnings = self.analyse({**config, "mesh": {"rows": [rows]}}, h=h)["warnings"]
            self.assertEqual(any("a quarter of the rows" in text for text in warnings), starved)

    def test_without_them_it_warns(self):
        result = self.analyse(self.crust(), h=0.5)
        self.assert_warns(result, "pass from one layer to the next")
        self.assert_warns(result, "only one or two elements thick")
