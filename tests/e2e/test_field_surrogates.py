"""The surrogates take a field's normals as they take variables."""

import math

from fields_case import FieldCase, averaged, line
from harness import SOLVER, Phi, normal


class Surrogates(FieldCase):
    def test_two_correlated_fields_and_a_load(self):
        study = {
            "variables": {"S": normal(13, 1)},
            "fields": {"a": line(3), "b": line(3)},
            "correlation": [["a", "b", 0.5]],
            "limit_states": {"g": "mean(a) + mean(b) - S"},
        }
        variance = 12 * averaged(3, 4) + 1
        for method in ("surface", "kriging"):
            result = self.result(study, "--method", method)
            self.assert_sampled(result, Phi(-7 / math.sqrt(variance)))
            importance = result["limit_states"]["g"]["importance"]
            share = 4 * averaged(3, 4) / (8 * averaged(3, 4) + 1)
            self.assert_values(importance, [1 - 2 * share, share, share], 0.01)
            self.assertEqual(result["surrogate"]["kind"], method)

    def test_a_program_with_many_cells_is_sampled_and_not_differenced(self):
        model = {"command": [SOLVER], "inputs": {"x": "mean(a)"}, "outputs": ["y"]}
        study = {"fields": {"a": line(400)}, "models": {"m": model}}
        result = self.result({**study, "limit_states": {"g": "m.y - 9.7"}})
        self.assertLessEqual(result["calls"], 1000)
        self.assert_sampled(result, Phi(-0.3 / (2 * math.sqrt(averaged(400, 4)))))
        self.assert_warns(result, "FORM would take")
