"""What --out writes."""

import csv
import json

from harness import Case, margin_beta, margin_study, normal, standard


class Files(Case):
    def table(self, name):
        with open(self.folder / "out" / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file, strict=True))

    def names(self):
        return sorted(path.name for path in (self.folder / "out").iterdir())

    def test_a_sweep(self):
        study = margin_study(sweep={"over": {"sS": [0, -1, 20]}}, target=3)
        result = self.result(study, "--out", "out")
        self.assertEqual(json.loads((self.folder / "out/result.json").read_text()), result)
        certain, failed, usual = self.table("sweep.csv")
        self.assertEqual(float(usual["beta"]), result["sweep"]["rows"][2]["beta"])
        self.assertAlmostEqual(float(usual["beta"]), margin_beta(300))
        self.assertAlmostEqual(float(usual["importance.S"]), 4 / 13)
        self.assertEqual((certain["importance.S"], certain["verdict"]), ("", "met"))
        self.assertEqual((failed["sS"], failed["beta"], failed["status"]), ("-1", "", "invalid"))
        self.assertEqual(failed["message"], result["sweep"]["rows"][1]["message"])

    def test_a_constant_named_like_a_column(self):
        study = standard("beta + 1 - u1", constants={"beta": 0}, sweep={"over": {"beta": [2]}})
        self.form(study, "--out", "out")
        (row,) = self.table("sweep.csv")
        self.assert_values([float(row["constant.beta"]), float(row["beta"])], [2, 3], 1e-9)

    def test_names_stay_text(self):
        study = {"variables": {"θ": normal()}, "limit_states": {'=1+1, "a"': "3 - θ", "b": "4 + θ"}}
        self.result(study, "--out", "out")
        first, second = self.table("design_points.csv")
        self.assertEqual((first["limit_state"], first["variable"]), ('\'=1+1, "a"', "θ"))
        self.assertAlmostEqual(float(second["u"]), -4)
        self.assertEqual(len(self.table("limit_states.csv")), 2)
        self.assertEqual(list(self.table("convergence.csv")[0]), ["samples", "pf", "cov"])

    def test_no_table_outlives_its_result(self):
        self.result(margin_study(sweep={"over": {"mR": [300]}}), "--out", "out")
        before = self.names()
        self.result(margin_study(oops=1), "--out", "out", code=2)
        self.assertEqual(self.names(), before)
        self.form(standard("1 + 0*u1"), "--out", "out", code=1)
        self.assertEqual(self.names(), ["report.html", "result.json"])

    def test_a_file_of_the_users_is_left(self):
        self.write("out/sweep.csv", "mine")
        self.result(margin_study(), "--out", "out")
        self.assertEqual((self.folder / "out/sweep.csv").read_text(), "mine")

    def test_a_bad_folder_is_refused_before_the_run(self):
        self.write("file", "")
        for folder in ("file", "file/deeper", ""):
            self.assert_says(self.result(margin_study(), "--out", folder, code=2), "--out")
        self.result(margin_study(), "--out", "new/and/deep")
        self.assertTrue((self.folder / "new/and/deep/result.json").exists())

    def test_a_failure_to_write_is_an_error_and_the_result_is_still_shown(self):
        (self.folder / "out/result.json").mkdir(parents=True)
        done = self.limen("run", self.path_of(margin_study()), "--out", "out")
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write the files", done.stderr)
        self.assertIn(f"{margin_beta(300):.4f}", done.stdout)
        self.assertEqual(self.names(), ["result.json"])
