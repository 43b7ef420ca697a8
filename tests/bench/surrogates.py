"""Accuracy, calls, honesty and own time of the surrogate methods. Exits 1 if a goal is missed.

The published problems are black boxes. The awkward shapes have closed forms.
"""

import argparse
import ctypes
import json
import math
import resource
import shutil
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np

import awkward
import studies
from methods import goal, heading, hide, row
from studies import Json

# At the median: the error, and the calls.
GOALS = {
    "four-branch": (0.03, 90),
    "oscillator": (0.03, 55),
    "oscillator-rare": (0.10, 120),
    "truss-23": (0.05, 120),
}


@dataclass
class Run:
    result: Json
    pf: float
    seconds: float

    @property
    def error(self) -> float:
        return abs(float(self.result["pf"] or math.inf) / self.pf - 1)

    @property
    def calls(self) -> int:
        return int(self.result["calls"])

    @property
    def covers(self) -> bool:
        low, high = self.result.get("pf_interval") or (math.nan, math.nan)
        return bool(low <= self.pf <= high)

    @property
    def warned(self) -> bool:
        """Or refused. A count of failed calls is no word on pf."""
        doubts = [text for text in self.result["warnings"] if "calls failed" not in text]
        return self.result["status"] != "ok" or bool(doubts)

    @property
    def misleads(self) -> bool:
        return self.error > 0.25 and not self.covers and not self.warned


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(path: Path, pf: float, method: str, seed: int) -> Run:
    before = children_seconds()
    options = ("--method", method, "--seed", str(seed), "--jobs", "1", "--journal", "none")
    return Run(studies.run_limen(path, *options)[0], pf, children_seconds() - before)


def summarise(name: str, runs: list[Run]) -> None:
    errors = [one.error for one in runs]
    row(
        name,
        f"{median(one.calls for one in runs):.0f}",
        *(f"{e:.1%}" if math.isfinite(e) else "refused" for e in (median(errors), max(errors))),
        sum(one.covers for one in runs),
        sum(one.warned for one in runs),
    )


def measure(
    title: str, problems: dict[str, tuple[Path, float]], method: str, seeds: int
) -> dict[str, list[Run]]:
    heading(f"{title}, {seeds} seeds", "calls", "median error", "worst", "covered", "warned")
    table = {}
    for name, (path, pf) in problems.items():
        table[name] = [run(path, pf, method, seed + 1) for seed in range(seeds)]
        summarise(name, table[name])
    runs = flat(table)
    answers = [one for one in runs if one.result["status"] == "ok"]
    quiet = [one for one in answers if not one.warned]
    print(
        f"\n{sum(one.covers for one in answers)} of {len(answers)} intervals hold pf, and "
        f"{sum(one.covers for one in quiet)} of the {len(quiet)} that came without a warning"
    )
    return table


def flat(table: dict[str, list[Run]]) -> list[Run]:
    return [one for runs in table.values() for one in runs]


def honesty(table: dict[str, list[Run]]) -> bool:
    missed = [one for one in flat(table) if one.error > 0.25]
    unflagged = sum(one.misleads for one in missed)
    text = f"{len(missed)} runs miss by over 25%, {unflagged} neither warned of nor covered"
    return goal(text, unflagged == 0)


def accuracy(table: dict[str, list[Run]]) -> list[bool]:
    goals = []
    for name, (most_error, most_calls) in GOALS.items():
        error = median(one.error for one in table[name])
        calls = median(one.calls for one in table[name])
        text = f"{name}: {error:.1%} in {calls:.0f} calls (goal {most_error:.0%} in {most_calls})"
        goals.append(goal(text, error <= most_error and calls <= most_calls))
    runs = flat(table)
    good = sum(one.error <= 0.1 and one.calls <= 300 for one in runs)
    covered = sum(one.covers for one in runs)
    return [
        *goals,
        goal(
            f"{good} of {len(runs)} are within 10% in 300 calls (goal 90%)", good >= 0.9 * len(runs)
        ),
        goal(
            f"{covered / len(runs):.1%} of intervals hold pf (goal 95%)",
            covered >= 0.95 * len(runs),
        ),
    ]


def cholesky_seconds(order: int = 300, repeats: int = 500) -> float:
    """By limen's own OpenBLAS, on one thread; NumPy's may be a far slower library."""
    blas = ctypes.CDLL("libopenblas.so.0")
    blas.openblas_set_num_threads(1)
    size, status, seconds = ctypes.byref(ctypes.c_int(order)), ctypes.c_int(), []
    for _ in range(repeats):
        matrix = np.eye(order) + 0.5
        started = time.thread_time()
        blas.dpotrf_(b"L", size, ctypes.c_void_p(matrix.ctypes.data), size, ctypes.byref(status))
        seconds.append(time.thread_time() - started)
    return median(seconds)


def own_time(runs: list[Run]) -> bool:
    """The whole process, with its start and its final sampling, over its iterations."""
    unit = cholesky_seconds()
    costs = [
        one.seconds / one.result["surrogate"]["iterations"] / unit
        for one in runs
        if "surrogate" in one.result
    ]
    return goal(
        f"an iteration costs {median(costs):.0f} Cholesky factorisations of order 300 "
        f"({1e3 * unit:.2f} ms each) at the median, and {max(costs):.0f} at most (goal 1,000)",
        max(costs) < 1000,
    )


def calculix(pf: float, seeds: int) -> bool:
    if not shutil.which("ccx"):
        return goal("the CalculiX truss needs ccx: install calculix-ccx", False)
    sample = {"truss": (studies.ROOT / "samples/truss/truss_calculix.json", pf)}
    runs = flat(measure("auto on CalculiX", sample, "auto", seeds))
    error, calls = max(one.error for one in runs), max(one.calls for one in runs)
    text = f"at worst {error:.1%}, and {calls} real runs (goal 10% in 150)"
    return goal(text, error <= 0.1 and calls <= 150)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="the slower tables take a quarter")
    seeds = parser.parse_args().seeds
    few = max(seeds // 4, 1)
    print(studies.processor())
    published = studies.load(studies.ROOT / "tests/data/expected.json")
    with tempfile.TemporaryDirectory() as scratch:
        folder, small, large, unseen = Path(scratch), {}, {}, {}
        for name, expected in published.items():
            study = studies.load(studies.BENCHMARKS / f"{name}.json")
            problem = (hide(name, study, expected, folder).black_box, expected["pf"])
            if len(study["variables"]) <= 10:
                small[name] = problem
            elif len(study["variables"]) <= 50:
                large[name] = problem
        for name, (study, pf) in awkward.problems().items():
            unseen[name] = (folder / f"{name}.json", pf)
            unseen[name][0].write_text(json.dumps(study))
        table = measure("kriging, up to ten variables", small, "kriging", seeds)
        goals = [*accuracy(table), honesty(table)]
        more = measure("kriging, larger and awkward", {**large, **unseen}, "kriging", few)
        goals += [honesty(more), own_time(flat(table) + flat(more))]
        goals.append(honesty(measure("surface", small, "surface", few)))
    goals.append(calculix(published["truss-23"]["pf"], few))
    sys.exit(0 if all(goals) else 1)


if __name__ == "__main__":
    main()
