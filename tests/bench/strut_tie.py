"""The strut-and-tie adapter's speed, as ratios of processor time within one run.

The deep beam is sampled through the adapter and as its closed form; a wall of 51 members is taken
to collapse from the last point's basis and from nothing. Each pair must find the same pf.
"""

import argparse
import importlib
import json
import sys
import tempfile
from pathlib import Path

import plugins
import studies

sys.path.append(str(studies.ROOT / "tests/e2e"))
trusses = importlib.import_module("trusses")


def written(folder: str, name: str, study: studies.Json) -> Path:
    path = Path(folder, f"{name}.json")
    path.write_text(json.dumps(study))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=12, help="the best of them counts")
    repeats = parser.parse_args().repeats
    print(studies.processor())
    with tempfile.TemporaryDirectory() as folder:
        beam = plugins.SAMPLES / "strut_tie/deep_beam.json"
        formulas = written(folder, "formulas", trusses.deep_beam_by_hand())
        ours, theirs = plugins.measure(beam, formulas, 50_000_000, repeats)
        print(f"Deep beam: {ours:,.0f} samples a second, its closed form {theirs:,.0f}", end="")
        print(f"; ratio {ours / theirs:.2f}", flush=True)
        warm, cold = plugins.measure(
            written(folder, "warm", trusses.wall_study(10)),
            written(folder, "cold", trusses.wall_study(10, warm_start=False)),
            5000,
            repeats,
        )
        print(f"Collapse: {warm:,.0f} a second warm, {cold:,.0f} cold; ratio {warm / cold:.1f}")


if __name__ == "__main__":
    main()
