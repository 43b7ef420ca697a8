"""How well MPI ranks are kept busy, on one machine.

The solver sleeps for uneven times, so any number of ranks fit on any number of cores. Efficiency is
the time that it slept over the ranks' number and the wall time of the whole mpirun.
"""

import argparse
import json
import math
import os
import sqlite3
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import studies

SOLVER = studies.BUILD / "tests/fixtures/faulty_solver"


def launch(ranks: int, study: Path, *options: str) -> tuple[studies.Json, float]:
    command = ["mpirun", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
    command += ["-n", str(ranks), str(studies.LIMEN), "run", str(study), "--json", "--quiet"]
    as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    started = time.perf_counter()
    done = subprocess.run(
        [*command, *options], capture_output=True, text=True, check=True, env=os.environ | as_root
    )
    return json.loads(done.stdout), time.perf_counter() - started


def sleeping(folder: Path, ranks: int, runs: int, milliseconds: int) -> None:
    model = {
        "command": [str(SOLVER), f"sleep={milliseconds}", "uneven=1"],
        "inputs": ["u"],
        "outputs": ["y"],
    }
    study = folder / "sleeping.json"
    variables = {"u": {"dist": "normal", "mean": 0, "std": 1}}
    study.write_text(
        json.dumps(
            {"variables": variables, "models": {"m": model}, "limit_states": {"g": "1 - m.y"}}
        )
    )
    _, seconds = launch(ranks, study, "--method", "mc", "--samples", str(runs))
    with sqlite3.connect(folder / "sleeping.journal") as journal:
        points = [
            struct.unpack("d", row[0])[0]
            for row in journal.execute("select inputs from evaluations")
        ]
    slept = sum(2e-3 * milliseconds * math.fmod(abs(1e6 * x), 1) for x in points)
    print(
        f"{len(points)} runs of 0 to {2 * milliseconds} ms on {ranks} ranks: {seconds:.1f} s",
        end="",
    )
    print(f", efficiency {slept / ranks / seconds:.1%}", flush=True)


def sampling(samples: int) -> None:
    study = studies.ROOT / "samples/beam_formula.json"
    options = ("--method", "mc", "--samples", str(samples))
    threaded, by_threads = studies.run_limen(study, *options, "--jobs", "2")
    shared, by_ranks = launch(2, study, *options)
    if shared["pf"] != threaded["pf"]:
        sys.exit("ranks and threads gave different numbers")
    print(f"{samples:.0e} samples of a formula: two ranks take {by_ranks / by_threads:.2f}", end="")
    print(f" times as long as two threads ({by_threads:.1f} s)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ranks", type=int, default=16)
    parser.add_argument("--runs", type=int, default=2000)
    parser.add_argument("--milliseconds", type=int, default=400, help="the mean sleep")
    parser.add_argument("--samples", type=int, default=10**9)
    options = parser.parse_args()
    print(studies.processor())
    with tempfile.TemporaryDirectory() as folder:
        sleeping(Path(folder), options.ranks, options.runs, options.milliseconds)
    sampling(options.samples)


if __name__ == "__main__":
    main()
