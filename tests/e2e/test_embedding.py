"""The compiled hosts of samples/embedding, and the Fortran modules."""

import re

from harness import BUILD, ROOT, Case, normal
from installed_case import TRUSS_BETA, lognormal_beta, run


def printed(pattern, text):
    return float(re.search(pattern + r" +([-+.\de]+)", text)[1])


def painted(**inputs):
    model = {"plugin": "fortran_painter", "inputs": inputs}
    return {"variables": {"x": normal(1, 1)}, "models": {"m": model}, "method": "form"}


class Hosts(Case):
    def test_the_truss_in_c(self):
        text = run(BUILD / "samples/truss_host")
        self.assertAlmostEqual(printed("form: beta", text), TRUSS_BETA, delta=1.5e-4)
        self.assertAlmostEqual(printed("is: .* pf", text) / 1.5185e-3, 1, delta=4 * 0.02)

    def test_the_beam_in_fortran(self):
        # A propped cantilever sags q L^4 / (192 E I) at mid-span, and is clamped by q L^2 / 8.
        text = run(BUILD / "samples/beam_host")
        load = (10, 0.2, 1)
        sag = lognormal_beta(0.025 * 192 / 8**4, load, (2.1e8, 0.05, -1), (8e-5, 0.05, -1))
        hinge = lognormal_beta(8 / 8**2, load, (170, 0.1, -1))
        self.assertAlmostEqual(printed("deflection: beta", text), sag, delta=1e-4)
        self.assertAlmostEqual(printed("hinge: beta", text), hinge, delta=1e-4)


class Modules(Case):
    def source(self, name):
        return (ROOT / "include/limen" / name).read_text()

    def test_the_host_module_binds_every_function(self):
        self.assertCountEqual(
            re.findall(r"name='(limen_\w+)'", self.source("limen.f90")),
            re.findall(r"LIMEN_EXPORT[^(;]*\b(\w+)\(", self.source("limen.h")),
        )

    def test_the_constants_are_those_of_the_headers(self):
        pattern = r"\b(LIMEN_(?!ROLE)[A-Z_]+)(?: =)? (\d+)"
        for module, header in (("limen.f90", "limen.h"), ("limen_plugin.f90", "plugin.h")):
            self.assertEqual(*(dict(re.findall(pattern, self.source(f))) for f in (module, header)))

    def test_a_plugin_draws(self):
        frame, curve = self.result(painted(), "--out", "out")["drawings"]
        self.assertEqual((frame["title"], frame["kind"]), ("Frame", "geometry"))
        (arrow,) = frame["shapes"]
        self.assert_values(arrow["x"] + arrow["y"], [0.5, 3, 1, 3], 1e-5)
        self.assertEqual(
            [arrow[key] for key in ("kind", "label", "width", "share")], ["arrow", "load", 0.25, 1]
        )
        self.assertEqual(
            frame["cells"], dict(label="E", x=[0, 1, 2, 3], y=[0, 10, 20], values=[*range(6)])
        )
        self.assertEqual(
            [curve[key] for key in ("kind", "x_label", "y_label")], ["chart", "sag", "force"]
        )
        self.assertEqual(
            (curve["shapes"][0]["kind"], curve["shapes"][0]["y"]), ("dashed", [0, 1, 4])
        )

    def test_arrays_that_do_not_fit_cost_only_the_drawing(self):
        for slip in (1, 2):
            result = self.result(painted(slip=slip), "--out", "out")
            self.assertNotIn("drawings", result)
            self.assert_warns(result, "no points")
