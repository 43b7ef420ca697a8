"""The ctypes sample of samples/embedding."""

import math
import re
import sys

from harness import BUILD, SAMPLES, Case, Phi, standard
from installed_case import lognormal_beta, run

sys.path.insert(0, str(SAMPLES / "embedding"))
from limen_ctypes import Limen, LimenError, Model, PointFailed  # noqa: E402


def solve(function, **more):
    study = standard("2 - m.y", 1, **{"method": "form", **more})
    return Limen(str(BUILD / "lib/liblimen.so")).run(study, m=Model(["u1"], ["y"], function))


class Python(Case):
    def test_the_hanger(self):
        # A bar that tapers from A1 to A2 stretches P L ln(A1/A2) / (E (A1 - A2)).
        beta = lognormal_beta(0.007 * 2e-4 / (6 * math.log(2)), (40, 0.2, 1), (2.1e8, 0.05, -1))
        host = SAMPLES / "embedding/bar_host.py"
        text = run(sys.executable, "-B", host, env={"LD_LIBRARY_PATH": BUILD / "lib"})
        self.assertAlmostEqual(float(re.search(r"beta ([\d.]+)", text)[1]), beta, delta=2e-4)

    def test_a_point_can_fail_alone(self):
        def fragile(inputs):
            if inputs[0] > 1:
                raise PointFailed("too heavy")
            return inputs

        result = solve(fragile, on_error="fail", method={"name": "mc", "samples": 2000})
        self.assert_sampled(result, Phi(-1))
        self.assert_warns(result, "too heavy")

    def test_any_other_exception_ends_the_run_and_comes_back(self):
        self.assertRaises(ZeroDivisionError, solve, lambda inputs: [1 / 0], on_error="safe")
        self.assertRaisesRegex(ValueError, "2 values", solve, lambda inputs: [1, 2])

    def test_a_bad_study_raises(self):
        self.assertRaisesRegex(LimenError, "unknown method", solve, list, method="guess")
