"""Problems with a closed form or a quadrature for pf, of kinds that the published ones lack."""

import math
from typing import Any, Callable

import numpy as np

from studies import Json


def cdf(x: float) -> float:
    return 0.5 * math.erfc(-x / math.sqrt(2))


def mean_over_normal(function: Callable[[float], float]) -> float:
    nodes = np.linspace(-9, 9, 9001)
    weights = np.exp(-nodes * nodes / 2)
    return float(weights @ [function(x) for x in nodes] / weights.sum())


def standard(count: int, g: Any, **more: Any) -> Json:
    variables = {f"u{i + 1}": {"dist": "normal", "mean": 0, "std": 1} for i in range(count)}
    return {"variables": variables, "limit_states": g if isinstance(g, dict) else {"g": g}, **more}


def joined(count: int, term: str = "u{}", by: str = " + ") -> str:
    return by.join(term.format(i + 1) for i in range(count))


def lognormal_ratio() -> tuple[Json, float]:
    variables = {
        f"x{i + 1}": {"dist": "lognormal", "mu_log": 0, "sigma_log": s}
        for i, s in enumerate((0.1, 0.2, 0.15, 0.4, 0.25))
    }
    study = {"variables": variables, "limit_states": {"g": "16*x1*x2^2 - x3*x4*x5"}}
    return study, cdf(-math.log(16) / math.hypot(0.1, 0.4, 0.15, 0.4, 0.25))


def weibull_against_frechet() -> tuple[Json, float]:
    variables = {
        "R": {"dist": "weibull", "scale": 12, "shape": 8},
        "S": {"dist": "frechet", "scale": 2, "shape": 5},
    }
    pf = mean_over_normal(
        lambda u: -math.expm1(-((12 * (-math.log1p(-min(cdf(u), 1 - 1e-16))) ** 0.125 / 2) ** -5))
    )
    return {"variables": variables, "limit_states": {"g": "R - S"}}, pf


def resonance() -> tuple[Json, float]:
    """A lognormal force on an oscillator with 1% damping, tuned 2.5 stds above its frequency."""
    study = standard(2, "20 - exp(0.4*u2)/sqrt((1 - r^2)^2 + (0.02*r)^2)")
    study["define"] = {"r": "0.8 + 0.08*u1"}

    def chance(u: float) -> float:
        r = 0.8 + 0.08 * u
        return cdf(-math.log(20 * math.hypot(1 - r * r, 0.02 * r)) / 0.4)

    return study, mean_over_normal(chance)


def problems() -> dict[str, tuple[Json, float]]:
    planes = {"a": "2 - u1", "b": "2.2 - u2", "c": "3.4 - (u3 + u4)/sqrt(2)"}
    return {
        "lognormal ratio": lognormal_ratio(),
        "heavy tail": weibull_against_frechet(),
        "outside a sphere": (
            standard(6, f"27 - ({joined(6, 'u{}^2')})"),
            math.exp(-13.5) * (1 + 13.5 + 13.5**2 / 2),
        ),
        "opposite sides": (standard(8, f"3.5 - abs({joined(8)})/sqrt(8)"), 2 * cdf(-3.5)),
        "five branches": (standard(5, f"3.5 - max({joined(5, by=', ')})"), 1 - cdf(3.5) ** 5),
        "a hidden branch": (
            standard(6, "min(4 - u1, 30*(3.8 - u2))"),
            1 - cdf(4) * cdf(3.8),
        ),
        "a corner": (standard(4, "1.5 - min(u1, u2, u3)"), cdf(-1.5) ** 3),
        "a thin strip": (standard(3, "abs(u1 - 3) - 0.05"), cdf(-2.95) - cdf(-3.05)),
        "a resonance": resonance(),
        "steep": (standard(3, "exp(7) - exp(u1)"), cdf(-7)),
        "saturating": (standard(4, "tanh(2*(3 - (u1 + u2 - u3)/sqrt(3)))"), cdf(-3)),
        "waves": (
            standard(2, "3 + 0.5*sin(3*u1) - u2"),
            mean_over_normal(lambda u: cdf(-3 - 0.5 * math.sin(3 * u))),
        ),
        "noise": (
            standard(4, "3 - (u1 + u2 + u3)/sqrt(3) + 0.1*sin(1000*u4)"),
            float(np.mean([cdf(-3 - 0.1 * math.sin(math.pi * k / 50)) for k in range(100)])),
        ),
        "a jump": (standard(3, "if(u1 + u2 > 4, -1, 5 - u1)"), cdf(-4 / math.sqrt(2))),
        "mostly failing": (standard(3, "u1*2 - u2 - 2*u3 - 3"), cdf(1)),
        "parallel": (
            standard(4, planes, system="parallel"),
            cdf(-2) * cdf(-2.2) * cdf(-3.4),
        ),
        "cut sets": (
            standard(4, planes, system=[["a", "b"], ["c"]]),
            1 - (1 - cdf(-2) * cdf(-2.2)) * cdf(3.4),
        ),
        "runs that fail": (
            standard(3, "if(u2 + u3 > 4.2, sqrt(-1), 3 - u1)", on_error="fail"),
            1 - cdf(3) * cdf(4.2 / math.sqrt(2)),
        ),
    }
