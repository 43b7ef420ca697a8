"""Monte Carlo samples a second: each shipped check beside its formula as an expression, in one run.

Both are timed on one thread by the processor time of the whole process, and take turns. Every
figure is the best of the repeats, and the two must find the same pf in the same samples.
"""

import argparse
import json
import resource
import sys
import tempfile
from pathlib import Path

import studies

SAMPLES = studies.ROOT / "samples"
FORMULAS = studies.load(studies.ROOT / "tests/data/check_formulas.json")


def pairs(folder: Path) -> list[tuple[str, Path, Path]]:
    """A name, the study with the plug-in, and the study with the formula."""
    found = [("beam", SAMPLES / "beam_flexure.json", SAMPLES / "beam_formula.json")]
    for name, formula in FORMULAS.items():
        plugged, written = SAMPLES / f"checks/{name}.json", folder / f"{name}.json"
        study = studies.load(plugged)
        del study["models"]
        written.write_text(json.dumps({**study, **formula}))
        found.append((name, plugged, written))
    return found


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sample(study: Path, samples: int) -> tuple[float, float]:
    """Samples a second, and pf."""
    started = processor_seconds()
    result, _ = studies.run_limen(study, "--method", "mc", "--samples", str(samples), "--jobs", "1")
    if result["status"] != "ok":
        sys.exit(f"{study}: {result['message']}")
    return samples / (processor_seconds() - started), result["pf"]


def measure(plugged: Path, written: Path, samples: int, repeats: int) -> tuple[float, float]:
    plugin_rates, formula_rates = [], []
    for _ in range(repeats):
        plugin_rate, plugin_pf = sample(plugged, samples)
        formula_rate, formula_pf = sample(written, samples)
        # They part only at the rare points where the steel does not yield.
        if abs(plugin_pf - formula_pf) > 0.01 * formula_pf:
            sys.exit(f"{plugged} gave pf {plugin_pf}, but its formula {formula_pf}")
        plugin_rates.append(plugin_rate)
        formula_rates.append(formula_rate)
    return max(plugin_rates), max(formula_rates)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2**27)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print(f"{studies.processor()}\nMillion samples a second, and their ratio\n")
    print("| Study | Plug-in | Expression | Ratio |\n|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, plugged, written in pairs(Path(folder)):
            plugin, formula = measure(plugged, written, options.samples, options.repeats)
            print(
                f"| {name} | {plugin / 1e6:.0f} | {formula / 1e6:.0f} | {plugin / formula:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
