"""What a realisation of a random field costs, how that grows with the cells, and the memory.

Each is a lognormal Markov field under crude Monte Carlo on one core, with g = mean(E). Its cost is
the difference in CPU time between two runs, so setting up is left out. Exits with 1 if las or fft
grow faster than n log n, or if memory grows with the number of realisations.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import studies

# Timings on a shared machine differ by about this factor from run to run.
NOISE = 1.15

USUAL = [([60, 20], 3.0), ([40, 32], 4.0)]
GRIDS = [[100, 100], [316, 316], [1000, 1000]]


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def run(generator: str, cells: list[int], theta: float, samples: int) -> Usage:
    field = {"dist": "lognormal", "mean": 1, "cov": 1, "cells": cells, "theta": theta}
    field |= {"size": [count / 2 for count in cells], "generator": generator}
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.json")
        study.write_text(json.dumps({"fields": {"E": field}, "limit_states": {"g": "mean(E)"}}))
        options = ["--method", "mc", "--samples", str(samples), "--jobs", "1", "--json", "--quiet"]
        command = ["/usr/bin/time", "-f", "%U %S %M", str(studies.LIMEN), "run", str(study)]
        done = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
    user, system, kilobytes = map(float, done.stderr.split())
    return Usage(user + system, kilobytes / 1024)


def measure(generator: str, cells: list[int], theta: float, repeats: int) -> tuple[float, Usage]:
    """Seconds for a realisation, and the usage of a run of one."""
    samples = 20_000_000 // math.prod(cells)
    one = min(run(generator, cells, theta, 1) for _ in range(repeats))
    many = min(run(generator, cells, theta, samples + 1) for _ in range(repeats))
    return (many.seconds - one.seconds) / samples, one


def print_row(generator: str, cells: list[int], each: float, one: Usage, growth: str = "") -> None:
    grid = " x ".join(map(str, cells))
    figures = f"{1e3 * each:.3g} | {one.seconds:.2f} | {one.megabytes:.0f}"
    print(f"| {generator} | {grid} | {figures} | {growth} |", flush=True)


def grows_slowly(generator: str, repeats: int) -> bool:
    before, slow = 0.0, True
    for cells in GRIDS:
        each, one = measure(generator, cells, 3.0, repeats)
        cost = each / (math.prod(cells) * math.log(math.prod(cells)))
        print_row(generator, cells, each, one, f"{cost / before:.2f}" if before else "")
        slow &= not before or cost <= NOISE * before
        before = cost
    return slow


def memory_is_flat() -> bool:
    """Both counts are past the samples that statistics keep, which take a few megabytes."""
    few, many = (run("las", [20, 10], 3.0, samples).megabytes for samples in (200_000, 2_000_000))
    print(f"\n20 x 10 cells: {few:.1f} MB at 200,000 realisations, {many:.1f} MB at 2,000,000")
    return many <= few + 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(f"{studies.processor()}\n")
    print("| Generator | Cells | A realisation, ms | Setting up, s | MB | Growth over n log n |")
    print("|---|---|---:|---:|---:|---:|")
    for cells, theta in USUAL:
        for generator in ("las", "cholesky", "kl", "fft"):
            print_row(generator, cells, *measure(generator, cells, theta, repeats))
    met = [grows_slowly("las", repeats), grows_slowly("fft", repeats), memory_is_flat()]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
