"""soil_fe's elastic analysis, against CalculiX on the same mesh and against closed forms."""

from soil_case import Soil
from soil_references import Deck

# With these counts each element is twice the one before.
MESH = {"under": 3, "beside": 6, "below": 6, "finest": 0.25}
HALF = [0, 1, 1.5, 1.75, 2, 2.5, 3.5, 5.5, 9.5, 17.5]
WHOLE = [-x for x in HALF[:0:-1]] + HALF
DEPTHS = [0, 0.25, 0.75, 1.75, 3.75, 7.75, 15.75]
LAYERS = [{"thickness": 1.75, "E": 2e4, "nu": 0.45}, {"E": 9e4, "nu": 0.2}]
SOFT = 2e4, 0.3

# The geometry, our element, CalculiX's like it, and how well they can agree. Its seven digits allow
# 1e-6, but it makes a ring of flat wedges of two degrees, which costs it up to 2e-4.
ALIKE = [
    ("half_plane", "plain", "CPE4", 1e-6),
    ("half_plane", "assumed_strain", "C3D8I", 1e-6),
    ("axisymmetric", "plain", "CAX4", 2e-4),
]


def layered(x, z):
    return (2e4, 0.45) if z < 1.75 else (9e4, 0.2)


def ground(geometry, element="assumed_strain", **more):
    return {
        "analysis": "elastic",
        "geometry": geometry,
        "size": [35 if geometry == "plane" else 17.5, 15.75],
        "layers": LAYERS,
        "mesh": {**MESH, "element": element},
        **more,
    }


class AgainstCalculix(Soil):
    def test_flexible_loads(self):
        loads = [{"pressure": 100, "width": 3.5}, {"pressure": 50, "width": 2}]
        for geometry, ours, theirs, tolerance in ALIKE:
            with self.subTest(theirs):
                found = self.analyse(ground(geometry, ours, loads=loads, gauges=[1.75, 3]))
                surface = Deck(HALF, DEPTHS, theirs, layered).settlements(
                    self.folder, lambda x: 100 * (x < 1.75) + 50 * (x < 1)
                )
                self.assert_values(
                    [found[name] for name in ("settlement", "settlement_1", "settlement_2")],
                    [surface[0], surface[3], (surface[5] + surface[6]) / 2],
                    tolerance * surface[0],
                )

    def test_rigid_footings(self):
        for geometry, ours, theirs, tolerance in ALIKE:
            for rough in True, False:
                with self.subTest(theirs, rough=rough):
                    footing = {"width": 3.5, "load": 700, "rough": rough}
                    found = self.analyse(ground(geometry, ours, footing=footing))
                    half = Deck(HALF, DEPTHS, theirs, layered).stiffness(self.folder, 1.75, rough)
                    whole = half * (2 if geometry == "half_plane" else 1)
                    self.assert_near(found["settlement"], 700 / whole, tolerance)

    def test_a_field_runs_from_the_left_and_from_the_surface(self):
        moduli = [1e4 * (1 + 7 * cell % 11) for cell in range(2 * 63)]
        field = {"field": "E", "cells": [2, 63], "size": [35, 15.75]}

        def material(x, z):
            row = sum(depth < z for depth in DEPTHS) - 1
            rows = range(round(4 * DEPTHS[row]), round(4 * DEPTHS[row + 1]))
            return len(rows) / sum(1 / moduli[2 * j + (x > 0)] for j in rows), 0.3

        loads, layers = [{"pressure": 100, "width": 3.5}], [{"E": field, "nu": 0.3}]
        found = self.analyse(ground("plane", loads=loads, layers=layers, gauges=[-2]), E=moduli)
        deck = Deck(WHOLE, DEPTHS, "C3D8I", material)
        surface = deck.settlements(self.folder, lambda x: 100 * (abs(x) < 1.75))
        self.assert_near(found["settlement"], surface[WHOLE.index(0)], 1e-6)
        self.assert_near(found["settlement_1"], surface[WHOLE.index(-2)], 1e-6)

    def pile(self, geometry, element, modulus, fixed_head=False, **more):
        pile = {"length": 7.75, "diameter": 3.5, "E": modulus, "nu": 0.2, "interface": "bonded"}
        config = ground(geometry, element, pile={**pile, "load": 700, "fixed_head": fixed_head})
        config["size"][1], config["mesh"]["shaft"] = 23.5, 5
        config["layers"] = [{"E": 2e4, "nu": 0.3}]
        return {**config, **more}, [0, 4, 6, 7, 7.5] + [7.75 + depth for depth in DEPTHS]

    def test_a_solid_pile(self):
        config, depths = self.pile("axisymmetric", "plain", 1e6)
        deck = Deck(
            HALF, depths, "CAX4", lambda x, z: (1e6, 0.2) if x < 1.75 and z < 7.75 else SOFT
        )
        found = self.analyse(config)
        self.assert_near(found["settlement"], 700 / deck.stiffness(self.folder, 1.75, False), 3e-4)

    def test_a_beam_tilts_as_a_solid_wall_does(self):
        layers = [{"E": {"field": "E", "cells": [2, 1], "size": [35, 23.5]}, "nu": 0.3}]

        def material(x, z):
            return (1e9, 0.2) if abs(x) < 1.75 and z < 7.75 else SOFT if x < 0 else (2e5, 0.3)

        for fixed in True, False:
            config, depths = self.pile("plane", "assumed_strain", 1e9, fixed, layers=layers)
            stiffness = Deck(WHOLE, depths, "C3D8I", material).stiffness(
                self.folder, 1.75 * fixed, fixed
            )
            self.assert_near(
                self.analyse(config, E=[2e4, 2e5])["settlement"], 700 / stiffness, 1e-3
            )


class ClosedForms(Soil):
    def test_a_load_on_the_whole_surface_is_an_oedometer(self):
        def constrained(modulus, nu):
            return modulus * (1 - nu) / (1 + nu) / (1 - 2 * nu)

        layers = [{**LAYERS[0], "thickness": "h"}, LAYERS[1]]
        for geometry in "plane", "axisymmetric":
            for h in 0, 0.01, 2.9, 15.7, 40:
                config = ground(geometry, loads=[{"pressure": 80, "width": 35}], layers=layers)
                top = min(h, 15.75)
                exact = 80 * (top / constrained(2e4, 0.45) + (15.75 - top) / constrained(9e4, 0.2))
                self.assert_near(self.analyse(config, h=h)["settlement"], exact, 1e-10)
                config["mesh"] = {**config["mesh"], "rows": [2]}
                self.assert_near(self.analyse(config, h=h)["settlement"], exact, 1e-10)

    def test_boussinesqs_punch_on_all_but_incompressible_ground(self):
        config = {
            "analysis": "elastic",
            "geometry": "axisymmetric",
            "size": [400, 400],
            "layers": [{"E": 1e4, "nu": 0.499}],
            "footing": {"width": 2, "load": 100, "rough": False},
            "mesh": {"beside": 40, "below": 40},
        }
        exact = 100 * (1 - 0.499**2) / (2 * 1e4)
        self.assert_near(self.analyse(config)["settlement"], exact, 0.02)
        config["mesh"]["element"] = "plain"
        locked = self.analyse(config)
        self.assertLess(locked["settlement"], 0.9 * exact)
        self.assert_warns(locked, "plain elements lock")

    def test_a_soft_seam_of_a_field_counts_in_full_however_thin(self):
        moduli = [500 if row == 50 else 5e4 for row in range(100)]
        field = {"field": "E", "cells": 100, "size": 15.75}
        config = ground(
            "plane", loads=[{"pressure": 80, "width": 35}], layers=[{"E": field, "nu": 0}]
        )
        exact = sum(80 * 0.1575 / modulus for modulus in moduli)
        self.assert_near(self.analyse(config, E=moduli)["settlement"], exact, 1e-10)
