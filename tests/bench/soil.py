"""soil_fe: an elastic realisation beside CalculiX's, the cost of a collapse, and its accuracy.

Times are processor times of whole processes on one thread, so a busy machine changes them little.
"""

import argparse
import json
import math
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import studies

sys.path.append(str(studies.ROOT / "tests/e2e"))
import soil_case  # noqa: E402
import soil_references  # noqa: E402

SOIL = studies.ROOT / "samples/soil"


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sample(study: Path, samples: int, folder: Path) -> tuple[studies.Json, float, float]:
    """The result, the seconds for a realisation, and the peak memory in MB."""
    command = ["time", "-f", "%M", "-o", str(folder / "peak"), str(studies.LIMEN), "run"]
    command += [str(study), "--json", "--samples", str(samples), "--jobs", "1"]
    started = processor_seconds()
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds = (processor_seconds() - started) / samples
    return json.loads(done.stdout), seconds, int((folder / "peak").read_text()) / 1024


def analyse(config: studies.Json, output: str, folder: Path, **inputs: list[float]) -> float:
    path = folder / "study.json"
    path.write_text(json.dumps(soil_case.study_of(config, output, **inputs)))
    done = subprocess.run([studies.LIMEN, "check", path, "--json"], capture_output=True, check=True)
    return float(json.loads(done.stdout)["at_means"]["models"]["m"][output])


def against_calculix(folder: Path) -> None:
    config = studies.load(SOIL / "settlement_field.json")["models"]["ground"]["config"]
    config["footing"]["load"] = 1000
    moduli = np.random.default_rng(1).lognormal(math.log(3e4), 0.8, (20, 60))
    deck = soil_references.Deck(
        [i / 2 - 15 for i in range(61)],
        [j / 2 for j in range(21)],
        "CPE4",
        lambda x, z: (moduli[int(2 * z), int(2 * x + 30)], 0.25),
    )
    ours = theirs = math.inf
    for _ in range(3):
        started = processor_seconds()
        settlement = 1000 / deck.stiffness(folder, 1, True)
        theirs = min(theirs, processor_seconds() - started)
        ours = min(ours, sample(SOIL / "settlement_field.json", 500, folder)[1])
    error = analyse(config, "settlement", folder, E=moduli.ravel().tolist()) / settlement - 1
    print(
        f"An elastic realisation of 60 x 20 elements, with its field: {1e3 * ours:.1f} ms\n"
        f"CalculiX: {1e3 * theirs:.0f} ms, or {theirs / ours:.0f} times as long\n"
        f"Their settlements differ by {abs(error):.0e}\n"
    )


def piles(samples: int, folder: Path) -> None:
    print(
        "| Study | Realisations | Unconverged | Factorisations, median | most | Seconds each | MB |"
    )
    print("|---|---:|---:|---:|---:|---:|---:|")
    for name in "pile_bonded", "pile_friction":
        result, seconds, peak = sample(SOIL / f"{name}.json", samples, folder)
        cost = result["responses"]["pile.factorisations"]
        print(
            f"| {name} | {samples} | {result['failed_calls']} | {cost['quantiles']['0.5']:.0f} |"
            f" {cost['max']:.0f} | {seconds:.2f} | {peak:.0f} |",
            flush=True,
        )


def accuracy(folder: Path) -> None:
    """On the default mesh of a footing, and with its elements doubled and halved in size."""
    strip, slip_lines = soil_case.strip, soil_references.smooth_strip
    circle = {**strip(size=(3, 2), footing={"rough": True}), "geometry": "axisymmetric"}
    cases = [
        ("Nc, phi 0", strip(), 2 + math.pi),
        ("Nc, phi 20", strip(phi=20), 14.835),
        ("Nc, phi 30", strip(phi=30), 30.140),
        ("Nq, phi 30", strip(surcharge=1, c=0, phi=30), 18.401),
        ("Nc, rough circle", circle, 6.05),
        (
            "Ngamma, phi 30",
            strip(size=(3, 1.5), c=0, phi=30, gamma=2),
            slip_lines(1, 0, 30, 2, 1e-5, 100),
        ),
        (
            "bearing_fe, kPa",
            strip({}, (50, 20), 20, {"width": 10}, c=20, phi=30, gamma=20),
            slip_lines(10, 20, 30, 20, 20, 100),
        ),
    ]
    print("\n| Error | Exact | 28 x 18 | 56 x 36 | 112 x 72 |\n|---|---:|---:|---:|---:|")
    for name, config, exact in cases:
        errors = []
        for k in 1, 2, 4:
            finest = 0.02 * config["footing"]["width"] / k
            config["mesh"] = {"under": 8 * k, "beside": 20 * k, "below": 18 * k, "finest": finest}
            errors.append(f"{analyse(config, 'pressure', folder) / exact - 1:+.1%}")
        print(f"| {name} | {exact:.4g} | {' | '.join(errors)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=100, help="realisations of each pile")
    options = parser.parse_args()
    print(f"{studies.processor()}\n")
    with tempfile.TemporaryDirectory() as folder:
        against_calculix(Path(folder))
        piles(options.samples, Path(folder))
        accuracy(Path(folder))


if __name__ == "__main__":
    main()
