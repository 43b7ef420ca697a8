"""Covariances of cell averages, by integrating the correlation function itself over the lags."""
import math
from typing import Any, Callable

import numpy as np
from scipy import integrate, linalg

from special import Rows

DECAYS: dict[str, Callable[[list[float]], float]] = {
    "markov": lambda lags: math.exp(-2 * math.hypot(*lags)),
    "markov_separable": lambda lags: math.exp(-2 * sum(abs(lag) for lag in lags)),
    "gaussian": lambda lags: math.exp(-math.pi * math.hypot(*lags) ** 2),
}

# Each cell's lengths over theta, and how many cells apart.
CASES = [
    ([0.3], [0]),
    ([1e-4], [0]),
    ([0.01], [40]),
    ([4.0], [1]),
    ([1 / 6, 1 / 6], [0, 0]),
    ([0.05, 0.8], [3, 1]),
    ([1e-3, 2e-3], [0, 5]),
    ([0.13, 3.0], [1, 0]),
    ([0.2, 0.3, 0.5], [2, 0, 1]),
]


def covariance(decay: str, widths: list[float], apart: list[int]) -> float:
    def integrand(*offsets: float) -> float:
        lags = [width * (cells + t) for width, cells, t in zip(widths, apart, offsets)]
        return math.prod(1 - abs(t) for t in offsets) * DECAYS[decay](lags)

    options = {"points": [0.0], "epsabs": 1e-11, "epsrel": 1e-11}
    return float(integrate.nquad(integrand, [(-1, 1)] * len(widths), opts=options)[0])


def rows() -> Rows:
    """Axes, three cell lengths over theta, three lags in cells, and the covariance."""
    for decay in DECAYS:
        for widths, apart in CASES:
            spare = 3 - len(widths)
            value = covariance(decay, widths, apart)
            yield decay, [len(widths), *widths, *[1] * spare, *apart, *[0] * spare, value]


def separable_covariance(nx: int, ny: int, width: float) -> Any:
    """Of square cells, `width` times theta across, under the separable Markov function."""
    factors = np.array([covariance("markov", [width], [lag]) for lag in range(max(nx, ny))])
    return np.kron(linalg.toeplitz(factors[:ny]), linalg.toeplitz(factors[:nx]))


def subdivided(parents: Any, nx: int, ny: int, width: float) -> Any:
    """The covariance of the children, each four drawn given the nine parents around them."""
    exact = separable_covariance(2 * nx, 2 * ny, width)
    averaging = np.kron(np.kron(np.eye(ny), [0.5, 0.5]), np.kron(np.eye(nx), [0.5, 0.5]))
    mixed = exact @ averaging.T
    among = averaging @ mixed
    estimate, noise = np.zeros_like(mixed), np.zeros_like(exact)
    for parent in range(nx * ny):
        own = np.flatnonzero(averaging[parent])
        near: Any = [
            other
            for other in range(nx * ny)
            if abs(other % nx - parent % nx) <= 1 and abs(other // nx - parent // nx) <= 1
        ]
        cross = mixed[np.ix_(own, near)]
        weights = np.linalg.solve(among[np.ix_(near, near)], cross.T).T
        estimate[np.ix_(own, near)] = weights
        noise[np.ix_(own, own)] = exact[np.ix_(own, own)] - weights @ cross.T
    return estimate @ parents @ estimate.T + noise


def subdivision_rows() -> Rows:
    """Two cells of 48 x 44, each theta / 8 across, and their covariance after two subdivisions."""
    matrix = separable_covariance(12, 11, 0.5)
    matrix = subdivided(subdivided(matrix, 12, 11, 0.25), 24, 22, 0.125)
    for cell in (0, 47, 19 * 48 + 23, 21 * 48 + 26):
        for other in (cell, cell + 1, cell + 48, cell + 49, cell + 4):
            yield "", [cell, other, matrix[cell, other]]
