"""What the benchmarks share: running limen, and giving its studies to NumPy and OpenTURNS."""

import json
import math
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
import openturns as ot

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LIMEN_BUILD", ROOT / "build"))
LIMEN = BUILD / "limen"
BENCHMARKS = ROOT / "tests/data/benchmarks"

Json = dict[str, Any]


def run_limen(study: Path, *options: str) -> tuple[Json, float]:
    """The result, and the wall time of the whole process."""
    started = time.perf_counter()
    done = subprocess.run(
        [LIMEN, "run", study, "--json", "--quiet", *options],
        capture_output=True,
        text=True,
        check=False,
    )
    return json.loads(done.stdout), time.perf_counter() - started


def load(path: Path) -> Json:
    study: Json = json.loads(re.sub(r"^\s*//.*$", "", path.read_text(), flags=re.MULTILINE))
    return study


def formula(study: Json) -> str:
    """The one limit state, with its defines and constants written in."""
    text: str = next(iter(study["limit_states"].values()))
    names = {**study.get("constants", {}), **study.get("define", {}), "pi": math.pi}
    while True:
        expanded = re.sub(
            r"\b[A-Za-z_]\w*", lambda m: f"({names[m[0]]})" if m[0] in names else m[0], text
        )
        if expanded == text:
            return text
        text = expanded


def moments(variable: Json) -> tuple[float, float]:
    if "lower" in variable:
        width = variable["upper"] - variable["lower"]
        return variable["lower"] + width / 2, width / math.sqrt(12)
    return variable["mean"], variable.get("std") or variable["mean"] * variable["cov"]


def numpy_function(study: Json) -> Callable[..., Any]:
    """g of one array for each variable."""

    def folded(function: Any) -> Callable[..., Any]:
        return lambda first, *rest: function(first, folded(function)(*rest)) if rest else first

    scope = {
        "sqrt": np.sqrt,
        "sin": np.sin,
        "abs": np.abs,
        "where": np.where,
        "min": folded(np.minimum),
        "max": folded(np.maximum),
    }
    body = formula(study).replace("^", "**").replace("if(", "where(")
    function: Callable[..., Any] = eval(f"lambda {', '.join(study['variables'])}: {body}", scope)
    return function


def openturns_marginals(study: Json) -> list[Any]:
    makers: dict[str, Callable[[float, float], Any]] = {
        "normal": ot.Normal,
        "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std, 0).getDistribution(),
        "gumbel": lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
        "uniform": lambda mean, std: ot.Uniform(mean - 3**0.5 * std, mean + 3**0.5 * std),
        "exponential": lambda mean, std: ot.Exponential(1 / std, mean - std),
    }
    return [
        makers[variable["dist"]](*moments(variable)) for variable in study["variables"].values()
    ]


def nataf_correlation(first: Any, second: Any, wanted: float) -> float:
    """The correlation of two normal scores that gives their variables the wanted one."""
    hermite: Any = np.polynomial.hermite_e  # NumPy leaves it untyped
    nodes, weights = hermite.hermegauss(24)

    def standardised(marginal: Any, scores: Any) -> Any:
        shares = [ot.DistFunc.pNormal(z) for z in np.clip(scores, -8, 8).ravel()]
        values = np.reshape([marginal.computeQuantile(p)[0] for p in shares], np.shape(scores))
        return (values - marginal.getMean()[0]) / marginal.getStandardDeviation()[0]

    def achieved(rho: Any) -> list[float]:
        scores = rho[0] * nodes[:, None] + math.sqrt(1 - rho[0] ** 2) * nodes
        products = standardised(first, nodes)[:, None] * standardised(second, scores)
        return [float(weights @ products @ weights) / (2 * math.pi)]

    solver = ot.Brent(1e-10, 1e-10, 1e-10)
    return float(solver.solve(ot.PythonFunction(1, 1, achieved), wanted, -0.99, 0.99))


def openturns_joint(study: Json) -> Any:
    marginals, names = openturns_marginals(study), list(study["variables"])
    if "correlation" not in study:
        return ot.ComposedDistribution(marginals)
    matrix = ot.CorrelationMatrix(len(names))
    for first, second, rho in study["correlation"]:
        i, j = names.index(first), names.index(second)
        matrix[i, j] = nataf_correlation(marginals[i], marginals[j], rho)
    return ot.ComposedDistribution(marginals, ot.NormalCopula(matrix))


def processor() -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{names[0] if names else 'unknown processor'}, {len(os.sched_getaffinity(0))} cores"
