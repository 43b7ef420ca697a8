"""For tests of a limen that lies outside the checkout."""

import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ROOT, Case

# Published, or recomputed by an independent program; each sample says which.
FLEXURE_BETA = 3.3879
TRUSS_BETA = 3.1721
HINGE_BETA = 3.0491


def lognormal_beta(limit, *factors):
    """Of limit - product, where each factor is a lognormal's (mean, cov, exponent)."""
    variances = [math.log1p(cov**2) for _, cov, _ in factors]
    centre = sum(n * (math.log(mean) - v / 2) for (mean, _, n), v in zip(factors, variances))
    return (math.log(limit) - centre) / math.sqrt(sum(variances))


# The middle of three ties takes 2 - sqrt(2) of the load, and at collapse each carries its yield.
TIES_BETA = lognormal_beta(0.5 * (1 + math.sqrt(2)), (400, 0.2, 1), (560, 0.05, -1))

SHIPPED = {"beam_flexure.json": FLEXURE_BETA, "strut_tie/three_ties.json": TIES_BETA}
COMPILED_SAMPLES = {
    "plugin/hinge_fortran.json": HINGE_BETA,
    "truss/truss_isolated.json": TRUSS_BETA,
    "truss/truss.json": TRUSS_BETA,
}


def run(*command, cwd=None, env=None):
    """Its standard output. Nothing that leads to another limen is inherited."""
    hidden = ("LIMEN_", "LD_LIBRARY_PATH", "GIT_", "CMAKE_PREFIX_PATH", "DESTDIR")
    plain = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env={**plain, **{name: str(value) for name, value in (env or {}).items()}},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise AssertionError(f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def module_folder():
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    return Path(folder.name).resolve()


def host_project(folder):
    return Path(shutil.copytree(ROOT / "tests/consumer", folder))


def needed(binary):
    return re.findall(r"NEEDED\s+(\S+)", run("objdump", "-p", binary))


class InstalledCase(Case):
    def outcome(self, *command, **options):
        return json.loads(run(*command, cwd=self.folder, **options))

    def assert_betas(self, betas, samples, *command, **options):
        for study, beta in betas.items():
            with self.subTest(study):
                result = self.outcome(*command, samples / study, **options)
                self.assertAlmostEqual(result["beta"], beta, delta=5e-4)

    def assert_runs_shipped_plugins(self, samples, *command):
        self.assert_betas(SHIPPED, samples, *command)

    def assert_runs_samples(self, samples, *command, **options):
        """One for each way in which limen has to find a file of its own."""
        self.assert_betas(SHIPPED | COMPILED_SAMPLES, samples, *command, **options)

    def assert_program_works(self, program, samples):
        flags = ("--json", "--method", "form", "--journal", "none")
        self.assert_runs_samples(samples, program, "run", *flags)

    def assert_finds_plugins_in(self, folder, *command, **options):
        plugins = self.outcome(*command, **options)["plugins"]
        self.assertEqual({Path(plugin["path"]).parent for plugin in plugins}, {folder})
        self.assertLessEqual({plugin["state"] for plugin in plugins}, {"ok", "needs_config"})
