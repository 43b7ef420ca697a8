"""A Python solver as the model: a tapered hanger in two-node bar elements.

    python3 bar_host.py [PATH/liblimen.so]
"""

import sys

from limen_ctypes import Limen, Model, PointFailed

LENGTH = 6.0  # m
TOP_AREA, BOTTOM_AREA = 4e-4, 2e-4  # m2
ELEMENTS = 100

STUDY = {
    "variables": {
        "E": {"dist": "lognormal", "mean": 2.1e8, "cov": 0.05, "unit": "kPa"},
        "P": {"dist": "lognormal", "mean": 40, "cov": 0.2, "unit": "kN"},
    },
    "limit_states": {"stretch": "0.007 - hanger.tip"},
    "method": "form",
}


def analyse(inputs: list[float]) -> list[float]:
    modulus, load = inputs
    if modulus <= 0:
        raise PointFailed("E must be positive")
    areas = [TOP_AREA + (BOTTOM_AREA - TOP_AREA) * (i + 0.5) / ELEMENTS for i in range(ELEMENTS)]
    springs = [modulus * area * ELEMENTS / LENGTH for area in areas]

    # The stiffness matrix is tridiagonal and only its last row is loaded, so eliminating the
    # nodes from the fixed top downward leaves one equation.
    diagonal = [above + below for above, below in zip(springs, springs[1:] + [0.0])]
    for node in range(1, ELEMENTS):
        diagonal[node] -= springs[node] ** 2 / diagonal[node - 1]
    return [load / diagonal[-1]]


def main() -> None:
    result = Limen(*sys.argv[1:]).run(STUDY, hanger=Model(["E", "P"], ["tip"], analyse))
    for warning in result["warnings"]:
        print("warning:", warning, file=sys.stderr)
    print(f"form: beta {result['beta']:.4f}, pf {result['pf']:.4e}, {result['calls']} analyses")


if __name__ == "__main__":
    main()
