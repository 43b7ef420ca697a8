"""What soil_fe and its program say to bad input."""

import subprocess

from soil_case import COARSE, PROGRAM, Soil, clay_pile, strip, study_of

FIELD = {"field": "c", "cells": [2, 2], "size": [6, 2]}
LAYER = strip()["layers"][0]
TWO_LAYERS = [{**LAYER, "thickness": 1}, LAYER]
ELASTIC = {**strip(footing={"load": 1}), "analysis": "elastic"}
del ELASTIC["surcharge"]


def without(config, key):
    return {name: value for name, value in config.items() if name != key}


class Config(Soil):
    def test_refusals(self):
        loads = [{"pressure": 1, "width": 1}]
        for config, *words in [
            (without(strip(), "geometry"), '"geometry" is missing'),
            (without(strip(), "footing"), "just one of"),
            ({**strip(), "loads": loads}, "just one of"),
            ({**without(strip(), "footing"), "loads": loads}, "for an elastic analysis"),
            (strip(nu=0.5), "layers[0].nu", "at most 0.4999"),
            (strip(E=-1), "layers[0].E", "above 0"),
            (strip(cohesion=1), "unknown key"),
            (strip(thickness=2), "the last layer"),
            ({**strip(), "layers": [without(LAYER, "gamma")]}, '"gamma" is missing'),
            ({**strip(), "layers": [LAYER, LAYER]}, '"thickness" is missing'),
            ({**strip(), "layers": [{**LAYER, "thickness": 2}, LAYER]}, "below the mesh"),
            (strip(c={**FIELD, "size": [5.9, 2]}), "does not cover", "6 wide and 2 deep"),
            (strip(c={**FIELD, "cells": [2], "size": [1]}), "does not cover"),
            (strip(c={**FIELD, "size": [6]}), "a list of 2"),
            (strip(footing={"width": 12}), "footing.width", "below 12"),
            (strip({"element": "plain"}), "lock in plastic flow"),
            (strip({"rows": [4]}), "on several layers"),
            ({**strip({"rows": [4, 4]}), "layers": TWO_LAYERS}, "mesh.rows", "a list of 1"),
            ({**strip({"rows": [36]}), "layers": TWO_LAYERS}, "leave the last layer none"),
            (strip({"shaft": 4}), "only a pile"),
            (strip({"beside": 400, "below": 400}), "the most is"),
            ({**strip(), "collapse": {"growth": 1}}, "collapse.growth"),
            ({**strip(), "gauges": [1]}, "for an elastic analysis"),
            ({**ELASTIC, "gauges": [-1]}, "gauges[0]"),
            ({**ELASTIC, "surcharge": 5}, "no effect"),
            ({**ELASTIC, "footing": {"width": 1}}, '"load" is missing'),
            (clay_pile("bonded", size=[15, 10]), "pile.length", "below 10"),
            (clay_pile("rough"), '"bonded"'),
            (clay_pile({"friction": 9}, analysis="elastic"), 'must be "bonded"'),
        ]:
            with self.subTest(words):
                self.assert_says(self.analyse(config, code=2), *words)

    def test_an_input_out_of_range_fails_its_point(self):
        self.assert_says(self.analyse(strip(phi="f"), 3, f=-2), 'f is -2, but as "phi"', "truncate")
        self.assert_says(self.analyse(strip(c=FIELD), 3, c=[1, 1, 1, -1]), "a cell of c is -1")
        self.assert_says(self.analyse(strip(footing={"width": "B"}), 3, B=13), "below 12")

    def test_a_layer_that_an_input_pushes_below_the_mesh_is_warned_of(self):
        config = {**strip(), "layers": [{**LAYER, "thickness": "h"}, LAYER]}
        self.assert_warns(self.analyse(config, h=2.5), "a layer lies below the mesh")
        self.assertNotIn("below the mesh", " ".join(self.analyse(config, h=1.5)["warnings"]))

    def test_a_weak_seam_that_the_elements_hide_is_warned_of(self):
        config = strip(c={"field": "c", "cells": 40, "size": 2})
        seamed = [0.1 if row == 15 else 1 for row in range(40)]
        self.assert_warns(self.analyse(config, c=seamed), "a weak seam")
        sandy = strip(phi={"field": "f", "cells": 40, "size": 2})
        seamed = [20 if row == 15 else 30 for row in range(40)]
        self.assert_warns(self.analyse(sandy, f=seamed), "a weak seam")
        rising = [1 + row / 20 for row in range(40)]
        self.assertNotIn("seam", " ".join(self.analyse(config, c=rising)["warnings"]))

    def check_grids(self, stated, given, code, isolate=False, **inputs):
        study = study_of(strip(c={"field": "c", "cells": stated[0], "size": stated[1]}), **inputs)
        study["models"]["m"]["isolate"] = isolate
        soil = {"dist": "lognormal", "mean": 1, "cov": 0.2, "theta": 2}
        study["fields"] = {"c": {**soil, "cells": given[0], "size": given[1]}}
        return self.check(study, code=code)

    def test_a_field_on_another_grid_is_refused(self):
        stated = [3, 2], [6, 2]
        for given in ([2, 3], [6, 2]), ([3, 2], [60, 20]), ([6], [6]), ([4, 2], [6, 2]):
            for more in {}, {"isolate": True}, {"c": "2*c"}:
                with self.subTest(given, **more):
                    self.assert_says(
                        self.check_grids(stated, given, 2, **more),
                        'input c out as "cells": [3, 2], "size": [6, 2]',
                        f'field c has "cells": {given[0]}, "size": {given[1]}',
                    )

    def test_a_row_of_cells_is_no_column(self):
        self.assert_says(self.check_grids(([4], [2]), ([4, 1], [2, 2]), 2), "give them one grid")

    def test_a_column_of_cells_may_be_written_either_way(self):
        column, flat = ([4], [2]), ([1, 4], [6, 2])
        for stated, given in ((4, 2), column), (column, flat), (flat, column):
            self.assertEqual(self.check_grids(stated, given, 0, isolate=True)["status"], "ok")

    def test_a_mirrored_field_is_warned_of(self):
        self.assert_warns(self.analyse(strip(COARSE, c=FIELD), c=[1, 2, 3, 4]), "mirrored")


class Program(Soil):
    def run_program(self, samples, *arguments, config=None):
        self.write("config", config or {**ELASTIC, "layers": [{"E": "E", "nu": "nu"}]})
        self.write("limen.smp", samples)
        command = [PROGRAM, *arguments]
        return subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True
        )

    def test_a_failed_point_is_a_row_of_nan(self):
        done = self.run_program("3 2\n0.3 100\n0.3 -1\n0.3 400\n", "config", "nu,E", "settlement")
        self.assertEqual(done.returncode, 0)
        self.assertIn("E is -1", done.stderr)
        soft, failed, stiff = (self.folder / "limen.fel").read_text().split()
        self.assertEqual(failed, "nan")
        self.assert_near(float(soft), 4 * float(stiff), 1e-12)

    def test_a_point_owes_nothing_to_those_before_it(self):
        # The points differ in their number of rows, and in whether their tangent is symmetric.
        layers = [{**LAYER, "thickness": "h", "phi": 20, "psi": "psi"}, LAYER]
        points, answers = ["0.001 20", "0.5 15", "3 20", "0.001 15"], []
        for order in points, points[::-1]:
            config = {**strip(), "layers": layers}
            self.run_program(
                "\n".join(["4 2", *order]), "config", "h,psi", "capacity", config=config
            )
            answers.append([float(row) for row in (self.folder / "limen.fel").read_text().split()])
        self.assertEqual(answers[0], answers[1][::-1])

    def test_mistakes(self):
        for samples, arguments, words in [
            ("1 2\n1 0", ["config"], "usage"),
            ("1 2\n1 0", ["nowhere", "E,nu", "settlement"], '"files"'),
            ("1 2\n1 0", ["limen.smp", "E,nu", "settlement"], "a JSON object"),
            ("1 2\n1 0", ["config", "E", "settlement"], "needs the input nu"),
            ("1 2\n1 0", ["config", "E,nu,E", "settlement"], "listed twice"),
            ("1 2\n1 0", ["config", "E,nu", "capacity"], "no output capacity"),
            ("1 3\n1 0 0", ["config", "E,nu", "settlement"], "has 3 values"),
            ("2 2\n1 0\n1", ["config", "E,nu", "settlement"], "cut short"),
        ]:
            with self.subTest(words):
                done = self.run_program(samples, *arguments)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn(words, done.stderr)

    def test_a_narrow_domain_is_warned_of_however_fine_its_mesh(self):
        mesh = {**COARSE, "beside": 30}
        self.assert_warns(self.analyse(strip(mesh, size=(0.75, 2), phi=30)), "a side of the mesh")

    def test_soil_that_yields_under_its_own_weight_is_warned_of(self):
        # At a depth of 2 m, (1 - K0) gamma z / 2 is 10.3 with the default K0 of 3/7.
        for cohesion, yields in ((8, True), (11, False)):
            warnings = self.analyse(strip(c=cohesion, gamma=18))["warnings"]
            self.assertEqual(any("its own weight" in warning for warning in warnings), yields)

    def test_a_wide_load_leaves_a_narrow_one_its_elements(self):
        config = {"analysis": "elastic", "geometry": "axisymmetric", "size": [60, 60]}
        config["layers"] = [{"E": 2e4, "nu": 0.3}]
        config["loads"] = [{"pressure": 200, "width": 0.5}, {"pressure": 0, "width": 100}]
        # Boussinesq's, at the centre of a flexible circle.
        self.assert_near(self.analyse(config)["settlement"], 200 * 0.5 * (1 - 0.3**2) / 2e4, 0.03)
