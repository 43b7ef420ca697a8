"""A resumed journal's runs as kriging's training data: all that are true today, and no others."""

import math
import sqlite3
import struct
from contextlib import closing

from harness import Phi, called, lognormal, normal, numbers, resisted
from test_kriging import KrigingCase

DIFFERENCE = "double by_value(double R, double S)"


def study(inputs=("R", "S"), g="m.g", **more):
    return resisted(called(DIFFERENCE, inputs), g, **more)


class Training(KrigingCase):
    def record(self, earlier, *flags):
        flags = flags or ("--method", "mc", "--samples", 30)
        return self.result(earlier, "--journal", "study.journal", *flags)

    def resume(self, later, *flags):
        return self.result(later, "--method", "kriging", "--resume", *flags)

    def sql(self, statement, *values):
        with closing(sqlite3.connect(self.folder / "study.journal")) as database, database:
            return database.execute(statement, values).fetchall()

    def test_its_own_runs_are_replayed_and_change_nothing(self):
        variables = {
            "R": lognormal(300, 0.1),
            "S": {"dist": "gumbel", "mean": 150, "std": 20},
            "unseen": normal(0, 10),
        }
        own = study(g="m.g + unseen", variables=variables, method={"name": "kriging", "batch": 3})
        whole = self.record(own, "--jobs", 1)
        for finished in (whole["journal"]["recorded"], 17, 9, 2):
            with self.subTest(finished=finished):
                self.sql("DELETE FROM evaluations WHERE id > ?", finished)
                resumed = self.resume(own)
                self.assertEqual(numbers(resumed), numbers(whole))
                self.assertGreaterEqual(resumed["journal"]["reused"], finished)
                self.assertEqual(resumed["warnings"], [])

    def test_other_methods_runs_save_calls_and_are_declared(self):
        fresh = self.result(study(), "--method", "kriging")
        self.record(study())
        result = self.resume(study())
        self.assert_holds(result, Phi(-100 / math.hypot(30, 20)))
        self.assertEqual(result["surrogate"]["journal_runs"], 30)
        self.assertLess(result["calls"], fresh["calls"])
        self.assert_warns(result, "depend on what it held")
        self.assertEqual(numbers(self.record(study(), "--method", "kriging")), numbers(fresh))

    def test_runs_of_another_study_are_placed_where_they_belong(self):
        self.record(study())
        variables = {"A": normal(160, 10), "S": normal(190, 25), "T": normal(10, 10)}
        for later, beta in (
            (study(g="m.g - 20"), 80 / math.hypot(30, 20)),
            (study(correlation=[["R", "S", 0.5]]), 100 / math.sqrt(700)),
            (study({"R": "2*A", "S": "S"}, "m.g - T", variables=variables), 120 / math.sqrt(1125)),
            (study({"R": "2*A - T", "S": "S"}, variables=variables), 120 / math.sqrt(1125)),
        ):
            with self.subTest(later):
                self.sql("DELETE FROM evaluations WHERE id > 30")
                result = self.resume(later)
                self.assertEqual(result["surrogate"]["journal_runs"], 30)
                self.assert_holds(result, Phi(-beta), 0.04)
                self.assertLess(result["surrogate"]["fits"]["g"]["noise"], 0.1)

    def test_runs_that_cannot_occur_today_are_left_out(self):
        self.record(study())
        narrow = {"dist": "uniform", "lower": 99, "upper": 101}
        for later in (
            study({"R": "R", "S": 200}),
            study({"R": "R", "S": "R/3 + 140"}),
            study(variables={"R": normal(190, 30), "S": narrow}),
        ):
            with self.subTest(later):
                self.sql("DELETE FROM evaluations WHERE id > 30")
                self.assertEqual(self.resume(later, "--cov", 0.1)["surrogate"]["journal_runs"], 0)

    def test_damaged_runs_are_left_out(self):
        self.record(study())
        self.sql("UPDATE evaluations SET outputs = zeroblob(8) WHERE id <= 5")
        self.assertEqual(self.resume(study())["surrogate"]["journal_runs"], 25)

    def test_a_chain_of_models_needs_a_run_of_each(self):
        chained = study(g="n.g")
        chained["variables"]["T"] = normal(10, 10)
        chained["models"]["n"] = called(DIFFERENCE, {"R": "m.g", "S": "T"})
        self.record(chained)
        # The two models are one function, so only their inputs tell their runs apart.
        rows = self.sql("SELECT id, inputs FROM evaluations")
        for row in [row for row, inputs in rows if struct.unpack("<2d", inputs)[1] < 80][:4]:
            self.sql("DELETE FROM evaluations WHERE id = ?", row)
        result = self.resume(chained)
        self.assertEqual(result["surrogate"]["journal_runs"], 26)
        self.assert_holds(result, Phi(-90 / math.sqrt(1400)), 0.04)
