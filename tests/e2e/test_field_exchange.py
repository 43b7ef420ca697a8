"""Fields on their way out: to models, to files and to drawings."""

import json

from fields_case import FieldCase, line, study_of, weighted_std
from harness import called, normal, numbers

WEIGHTS = range(1, 9)
BETA = (10 * sum(WEIGHTS) - 250) / weighted_std(WEIGHTS)

# Each writes the sum of (i + 1) E[i].
FEL = 'NR > 1 {s = 0; for (i = 1; i <= NF; i++) s += i*$i; printf "%.17g\\n", s > "limen.fel"}'
DECK = '/^cell/ {s += $2*$3*$4} END {printf "%.17g\\n", s}'
DAKOTA = """BEGIN {out = ARGV[2]; ARGC = 2}
$2 ~ /^E_/ {s += substr($2, 3)*$1} END {printf "%.17g", s > out}"""


def with_model(model, field=None, **more):
    return study_of("m.total - 250", field, models={"m": model}, **more)


def strip(cells=8, **keys):
    return {"plugin": "strip", "config": {"cells": cells}, **keys}


def program(script, *files, **keys):
    return {"command": ["awk", script, *files], "inputs": ["E"], "outputs": ["total"], **keys}


class Models(FieldCase):
    def test_a_plugin_takes_a_field(self):
        for model, env in [
            (strip(), {}),
            (strip(), {"STRIP_GRADIENT": "1"}),
            (strip(isolate=True), {}),
            (strip(inputs={"E": "(2*E + 0*mean(1/E))/2"}), {"STRIP_GRADIENT": "1"}),
        ]:
            self.assertAlmostEqual(self.form(with_model(model), env=env)["beta"], BETA, delta=1e-6)

    def test_differences_see_through_single_precision(self):
        weights = range(1, 101)
        beta = (10 * sum(weights) - 45000) / weighted_std(weights)
        study = study_of("m.total - 45000", line(100, generator="fft"), models={"m": strip(100)})
        self.assertAlmostEqual(self.form(study)["beta"], beta, delta=1e-4)

    def test_a_fortran_plugin_states_its_grid(self):
        model = {"plugin": "fortran_probe", "inputs": {"load": "E"}}
        self.check(with_model(model, line(2, size=[4], mean=1)))
        result = self.check(with_model(model, line(2, size=[5])), code=2)
        self.assert_says(result, '"cells": [2], "size": [4]', '"cells": [2], "size": [5]')

    def test_a_length_that_differs_is_refused(self):
        self.assert_says(self.check(with_model(strip(9)), code=2), "input E", "9 values", "8 cells")
        self.assert_says(self.check(with_model(strip(1)), code=2), "input E", "mean(E)")
        study = {"variables": {"E": normal()}, "models": {"m": strip()}}
        self.assert_says(self.check(study, code=2), "a field of 8 cells")

    def test_a_function_takes_a_field(self):
        signature = "void by_array(int n_inputs, double inputs[9], long n_outputs, double *outputs)"
        for isolate in (False, True):
            model = called(signature, {"E": "3*E", "S": "S"}, ["total"], isolate=isolate)
            result = self.form(with_model(model, variables={"S": -85}))
            self.assertAlmostEqual(
                result["beta"], (1080 - 765 - 250) / (3 * weighted_std(WEIGHTS)), delta=1e-6
            )

    def test_programs_get_the_same_cells_as_a_plugin(self):
        self.write("deck.in", "head {{E[0]}}\r\ncell {{index(F) + 1:%d}} {{F/k}} {{k}}\r\nend")
        template = program(DECK, "deck", templates={"deck": "deck.in"}, inputs={"F": "E", "k": 2})
        template["outputs"] = {"total": {"file": "-"}}
        expected = self.mc(with_model(strip()), 6)
        for batch in (1, 4):
            result = self.mc(with_model(program(FEL, "limen.smp", batch=batch)), 6)
            self.assertEqual(numbers(result), numbers(expected))
        for model in (template, program(DAKOTA, protocol="dakota")):
            statistics = self.mc(with_model(model), 6)["limit_states"]["g"]["statistics"]
            for key in ("mean", "std"):
                wanted = expected["limit_states"]["g"]["statistics"][key]
                self.assertAlmostEqual(statistics[key], wanted, delta=1e-9)
        self.assertAlmostEqual(self.form(with_model(template))["beta"], BETA, delta=1e-6)
        self.assertIn("each of 8 cells", self.check(with_model(template))["exchanges"]["m"])

    def test_a_failure_sums_the_field_up(self):
        study = study_of("sqrt(E[0] - 99)", line(mean="depth"), variables={"S": normal(3)})
        self.assert_says(
            self.check(study, code=3), "S = 3, E = a field of mean 4 (from 0.5 to 7.5)"
        )


class Files(FieldCase):
    def test_realisations_are_monte_carlos_samples(self):
        for cells in (8, 90):
            study = with_model(strip(cells), line(cells), variables={"S": normal()})
            study["fields"]["F"] = line(cells)
            study["correlation"] = [["F", "E", 0.5]]
            study["fields"] = dict(reversed(study["fields"].items()))
            statistics = self.mc(study, 4, "--seed", 7)["responses"]["m.total"]
            study["models"]["m"]["plugin"], study["method"] = "missing", "fosm"
            del study["limit_states"]
            result = self.result(study, "--samples", 4, "--seed", 7, command="field")
            self.assertEqual((result["realisations"], result["warnings"]), (4, []))
            totals = [
                sum((i + 1) * cell for i, cell in enumerate(self.cells("E", number)))
                for number in (1, 2, 3, 4)
            ]
            self.assertAlmostEqual(min(totals), statistics["min"], delta=1e-9)
            self.assertAlmostEqual(sum(totals) / 4, statistics["mean"], delta=1e-9)

    def test_csv_goes_down_from_the_surface_and_vtk_up(self):
        field = line([2, "n"], size=[1, 6], mean="depth", std=0)
        study = {"constants": {"n": 9}, "fields": {"E": field}, "method": {"samples": 1000}}
        self.result(study, "--out", "a/b", "--set", "n=3", command="field")
        self.assertEqual(len(list((self.folder / "a/b").iterdir())), 2)
        rows = [{"x": x, "depth": z, "value": z} for z in (1, 3, 5) for x in (0.25, 0.75)]
        self.assertEqual(self.exported("E", 1, "a/b"), rows)
        self.assertEqual(
            "|".join((self.folder / "a/b/E_0001.vtk").read_text().splitlines()[2:]),
            "ASCII|DATASET STRUCTURED_POINTS|DIMENSIONS 3 4 1|ORIGIN 0 -6 0|SPACING 0.5 2 1|"
            "CELL_DATA 6|SCALARS E double 1|LOOKUP_TABLE default|5|5|3|3|1|1",
        )

    def test_bad_requests_are_refused(self):
        result = self.result({"variables": {"S": normal()}}, command="field", code=2)
        self.assert_says(result, "no field")
        result = self.result(study_of("E[0]"), "--cov", 0.1, command="field", code=2)
        self.assert_says(result, "--cov goes with")
        (self.folder / "realisations/E_0001.csv").mkdir(parents=True)
        self.assert_says(self.result(study_of("E[0]"), command="field", code=2), "cannot write")

    def drawings(self, study, *flags):
        self.result(study, "--out", "out", *flags)
        return json.loads((self.folder / "out/result.json").read_text())

    def test_a_sampled_field_is_drawn_at_its_first_realisation(self):
        study = study_of("mean(E) - 9", line([3, 2], size=[6, 2]))
        study["fields"]["box"] = line([2, 3, 2], size=[1, 1, 1])
        study["fields"]["wide"] = line([200, 1], size=[10, 1])
        plane, box, wide = self.drawings(study, "--method", "mc", "--samples", 9)["drawings"]
        self.result(study, command="field")
        self.assertEqual((plane["field"], plane["at"]), ("E", "first realisation"))
        self.assertEqual((plane["cells"]["x"], plane["cells"]["y"]), ([0, 2, 4, 6], [0, -1, -2]))
        self.assertEqual(plane["cells"]["values"], self.cells("E"))
        self.assertEqual(box["cells"]["values"], [self.cells("box")[i] for i in (2, 3, 8, 9)])
        pairs = zip(self.cells("wide")[::2], self.cells("wide")[1::2])
        self.assert_values(wide["cells"]["values"], [(a + b) / 2 for a, b in pairs], 1e-12)

    def test_a_profile_is_drawn_at_the_design_point(self):
        result = self.drawings(study_of("E[0] - 7"), "--method", "form")
        (figure,) = result["drawings"]
        self.assertEqual((figure["kind"], figure["at"]), ("chart", "design point"))
        cells = result["limit_states"]["g"]["design_point"]["x"]["E"]
        self.assertEqual(figure["shapes"][0]["x"][::2], cells)
        self.assertEqual(figure["shapes"][0]["y"][:4], [0, -1, -1, -2])
