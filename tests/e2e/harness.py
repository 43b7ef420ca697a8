"""Runs the built program as a user would, each test in a folder of its own."""

import atexit
import functools
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from statistics import NormalDist

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LIMEN_BUILD", ROOT / "build"))
LIMEN = BUILD / "limen"
SAMPLES = ROOT / "samples"
FIXTURES = BUILD / "tests/fixtures"
SOLVER = str(FIXTURES / "faulty_solver")

Phi = NormalDist().cdf

# Of every study that resisted() makes.
RESISTED_BETA = (300 - 200) / (30**2 + 20**2) ** 0.5


def normal(mean=0, std=1):
    return {"dist": "normal", "mean": mean, "std": std}


def lognormal(mean, cov):
    return {"dist": "lognormal", "mean": mean, "cov": cov}


def standard(g, count=2, **more):
    """A study of the standard normals u1, u2, ..."""
    return {
        "variables": {f"u{i + 1}": normal() for i in range(count)},
        "limit_states": g if isinstance(g, dict) else {"g": g},
        **more,
    }


def margin_study(**more):
    """R - S of two normals, with constants to vary."""
    return {
        "constants": {"mR": 300, "mS": 200, "sS": 20},
        "variables": {"R": normal("mR", "0.1*mR"), "S": normal("mS", "sS")},
        "limit_states": {"g": "R - S"},
        "method": "form",
        **more,
    }


def margin_beta(mR, mS=200):
    return (mR - mS) / ((0.1 * mR) ** 2 + 20**2) ** 0.5


def solved(*arguments, g="1.9 - m.y", **keys):
    """A study of one standard normal, which the faulty solver hands back."""
    model = {"command": [SOLVER, *arguments], "inputs": ["u1"], "outputs": ["y"], **keys}
    return standard(g, 1, models={"m": model})


def resisted(model, g="m.ratio - 1", **more):
    """A study of a resistance R and a load S, whose model fails it where R <= S."""
    return {
        "variables": {"R": normal(300, 30), "S": normal(200, 20)},
        "models": {"m": model},
        "limit_states": {"g": g},
        **more,
    }


@functools.cache
def fortran(source, *flags):
    """Compiles a fixed-form fixture, once, and gives the path of what was made."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    made = Path(folder, Path(source).stem)
    command = ["gfortran", "-std=legacy", *flags, ROOT / "tests/fixtures" / source, "-o", made]
    subprocess.run(command, check=True)
    return str(made)


def called(signature, inputs=("R", "S"), outputs=("g",), **keys):
    """A model of a function in functions.c or, if its name ends in _, in legacy.f."""
    legacy = "_(" in signature
    library = fortran("legacy.f", "-shared", "-fPIC") if legacy else "functions"
    return dict(library=library, signature=signature, inputs=inputs, outputs=outputs, **keys)


def black_box(study):
    """The same study with its one formula hidden in a plug-in, so without derivatives."""
    config = {"inputs": list(study["variables"]), "g": study["limit_states"]["g"]}
    rest = {key: value for key, value in study.items() if key != "limit_states"}
    return {**rest, "models": {"box": {"plugin": "black_box", "config": config}}}


def benchmarks():
    """The name, study and expected values of each published problem."""
    for name, expected in read_study(ROOT / "tests/data/expected.json").items():
        yield name, read_study(ROOT / f"tests/data/benchmarks/{name}.json"), expected


def read_study(path):
    return json.loads(re.sub(r"^\s*//.*$", "", Path(path).read_text(), flags=re.MULTILINE))


def numbers(result):
    """The parts of a result that must not depend on the route by which g is evaluated."""
    return {
        key: value
        for key, value in result.items()
        if key not in ("warnings", "journal", "responses")
    }


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came true")
        time.sleep(0.01)


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.environment = {
            **os.environ,
            "TMPDIR": str(self.scratch),
            "LIMEN_PLUGIN_PATH": str(FIXTURES),
            "ASAN_OPTIONS": f"handle_segv=0:detect_leaks={os.environ.get('LIMEN_E2E_LEAKS', 1)}",
        }

    def write(self, name, content, mode=0o644):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content, indent=1, ensure_ascii=False)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        path.chmod(mode)
        return path

    def path_of(self, study):
        return study if isinstance(study, Path) else self.write("study.json", study)

    def start(self, *arguments, env=None, **options):
        options = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "cwd": self.folder,
            "stdin": subprocess.PIPE,
            **options,
        }
        process = subprocess.Popen(
            [LIMEN, *map(str, arguments)],
            encoding="utf-8",
            env={**self.environment, **(env or {})},
            **options,
        )
        self.addCleanup(process.kill)
        return process

    def limen(self, *arguments, **options):
        process = self.start(*arguments, **options)
        output, errors = process.communicate(timeout=240)
        return subprocess.CompletedProcess(arguments, process.returncode, output, errors)

    def result(self, study, *flags, code=0, command="run", **options):
        done = self.limen(command, self.path_of(study), "--json", *flags, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        result = json.loads(done.stdout, parse_constant=refuse_constant)
        statuses = {0: "ok", 1: "not_converged", 2: "invalid", 3: "model_failed"}
        self.assertEqual(result["status"], statuses[code])
        if code:
            self.assertIsNone(result.get("beta"))
            self.assertIsNone(result.get("pf"))
            self.assertIn(result["message"], done.stderr)
        return result

    def form(self, study, *flags, **options):
        return self.result(study, "--method", "form", *flags, **options)

    def mc(self, study, samples, *flags, **options):
        return self.result(study, "--method", "mc", "--samples", samples, *flags, **options)

    def check(self, study, *flags, **options):
        return self.result(study, *flags, command="check", **options)

    def assert_says(self, result, *parts):
        for part in parts:
            self.assertIn(part, result["message"])

    def assert_warns(self, result, part):
        self.assertTrue(any(part in warning for warning in result["warnings"]), result["warnings"])

    def assert_values(self, actual, expected, delta):
        actual = list(actual.values()) if isinstance(actual, dict) else actual
        self.assertEqual(len(actual), len(expected))
        for one, other in zip(actual, expected):
            self.assertAlmostEqual(one, other, delta=delta, msg=f"{actual} is not {expected}")

    def assert_sampled(self, estimate, pf, reference_cov=0.0):
        """Within four standard errors, the reference's own included."""
        error = pf * (estimate["cov"] ** 2 + reference_cov**2) ** 0.5
        self.assertAlmostEqual(estimate["pf"], pf, delta=4 * error)

    def solvers_alive(self):
        """Processes whose working directory is one of this test's run folders."""
        alive = []
        for link in Path("/proc").glob("[0-9]*/cwd"):
            try:
                if os.readlink(link).startswith(str(self.scratch)):
                    alive.append(link.parent.name)
            except OSError:
                continue
        return alive

    def processes_alive(self):
        """All that inherited this test's environment: limen, its helpers and its solvers."""
        mark, alive = f"TMPDIR={self.scratch}".encode(), []
        for environment in Path("/proc").glob("[0-9]*/environ"):
            try:
                if mark in environment.read_bytes().split(b"\0"):
                    alive.append(environment.parent.name)
            except OSError:
                continue
        return alive

    def assert_nothing_is_left(self):
        wait_until(lambda: not self.processes_alive())
        self.assertEqual(list(self.scratch.iterdir()), [])
