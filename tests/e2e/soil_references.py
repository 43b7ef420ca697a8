"""Answers for soil_fe that owe nothing to it: CalculiX on a given grid, and slip lines."""

import math
import os
import re
import subprocess
from pathlib import Path
from typing import Callable, Iterator, Sequence

Material = Callable[[float, float], tuple[float, float]]
Point = tuple[float, float, float, float]


class Deck:
    """Rectangles with a fixed bottom and rollers at the sides. `material` gives E and nu at x and
    a depth. C3D8I, which has incompatible modes, is one brick thick and held in plane strain."""

    def __init__(self, x: Sequence[float], z: Sequence[float], element: str, material: Material):
        self.x, self.z, self.element, self.material = x, z, element, material
        self.sheets = 2 if element == "C3D8I" else 1

    def nodes(self, i: int, j: int) -> list[int]:
        return [1 + i + len(self.x) * (j + len(self.z) * k) for k in range(self.sheets)]

    def mesh(self) -> Iterator[str]:
        yield "*NODE"
        for j, z in enumerate(self.z):
            for i, x in enumerate(self.x):
                yield from (f"{n},{x:.12g},{-z:.12g},{k}" for k, n in enumerate(self.nodes(i, j)))
        sets: dict[tuple[float, float], list[str]] = {}
        for j in range(len(self.z) - 1):
            for i in range(len(self.x) - 1):
                corners = [(i, j + 1), (i + 1, j + 1), (i + 1, j), (i, j)]
                nodes = [self.nodes(*corner)[k] for k in range(self.sheets) for corner in corners]
                moduli = self.material(sum(self.x[i : i + 2]) / 2, sum(self.z[j : j + 2]) / 2)
                sets.setdefault(moduli, []).append(",".join(map(str, [nodes[3], *nodes])))
        for m, ((modulus, poisson), elements) in enumerate(sets.items()):
            yield from [f"*ELEMENT,TYPE={self.element},ELSET=E{m}", *elements]
            yield f"*MATERIAL,NAME=M{m}\n*ELASTIC\n{modulus:.12g},{poisson:.12g}"
            yield f"*SOLID SECTION,ELSET=E{m},MATERIAL=M{m}"

    def supports(self) -> Iterator[str]:
        yield "*BOUNDARY"
        for j in range(len(self.z)):
            for i in range(len(self.x)):
                held = [i in (0, len(self.x) - 1), j == len(self.z) - 1, self.sheets == 2]
                held[0] = held[0] or held[1]
                for node in self.nodes(i, j):
                    yield from (f"{node},{d + 1},{d + 1}" for d in range(3) if held[d])

    def run(self, folder: Path, watched: list[int], step: list[str], output: str) -> list[float]:
        """The downward component of U or RF at each watched node."""
        lines = [*self.mesh(), "*NSET,NSET=WATCHED", *map(str, watched), *self.supports()]
        lines += ["*STEP", "*STATIC", *step, "*NODE PRINT,NSET=WATCHED", output, "*END STEP", ""]
        (folder / "job.inp").write_text("\n".join(lines))
        environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        done = subprocess.run(
            ["ccx", "job"], cwd=folder, env=environment, capture_output=True, text=True, check=True
        )
        rows = re.findall(r"^ +\d+ +\S+ +(\S+) +\S+$", (folder / "job.dat").read_text(), re.M)
        if "ERROR" in done.stdout or len(rows) != len(watched):
            raise RuntimeError(done.stdout)
        return [-float(row) for row in rows]

    def settlements(self, folder: Path, pressure: Callable[[float], float]) -> list[float]:
        """Of each node of the surface."""
        face = "P5" if self.sheets == 2 else "P3"
        middles = [(left + right) / 2 for left, right in zip(self.x, self.x[1:])]
        step = ["*DLOAD", *(f"{i + 1},{face},{pressure(x):.12g}" for i, x in enumerate(middles))]
        return self.run(folder, [self.nodes(i, 0)[0] for i in range(len(self.x))], step, "U")

    def stiffness(self, folder: Path, edge: float, rough: bool) -> float:
        """Of a rigid footing out to `edge`. CalculiX's axisymmetric forces are on two degrees."""
        driven = [n for i, x in enumerate(self.x) if abs(x) <= edge for n in self.nodes(i, 0)]
        step = ["*BOUNDARY", *(f"{node},2,2,-1" for node in driven)]
        step += [f"{node},1,1" for node in driven if rough]
        return sum(self.run(folder, driven, step, "RF")) * (180 if self.element == "CAX4" else 1)


def smooth_strip(width: float, c: float, degrees: float, gamma: float, q: float, n: int) -> float:
    """The exact collapse pressure, by Sokolovskii's characteristics, `n` to each family or so.

    A point is x from the edge, depth, mean stress, and the major stress's angle to the vertical.
    """
    phi = math.radians(degrees)
    tilt, tangent = math.pi / 4 - phi / 2, math.tan(phi)

    def rate(mean: float) -> float:
        return 2 * (c + mean * tangent)

    def cross(a: Point, b: Point) -> Point:
        mean, angle = (a[2] + b[2]) / 2, (a[3] + b[3]) / 2
        for _ in range(4):
            ahead, aside = (a[3] + angle) / 2 + tilt, (b[3] + angle) / 2 - tilt
            gap = (b[0] - a[0]) * math.cos(aside) - (b[1] - a[1]) * math.sin(aside)
            run = gap / math.sin(ahead - aside)
            x, z = a[0] + run * math.sin(ahead), a[1] + run * math.cos(ahead)
            on_a, on_b = rate((a[2] + mean) / 2), rate((b[2] + mean) / 2)
            from_a = a[2] + on_a * a[3] + gamma * (z - a[1] - tangent * (x - a[0]))
            from_b = b[2] - on_b * b[3] + gamma * (z - b[1] + tangent * (x - b[0]))
            angle = (from_a - from_b) / (on_a + on_b)
            mean = from_a - on_a * angle
        return x, z, mean, angle

    def reach_footing(a: Point) -> Point:
        x = a[0] - a[1] * math.tan(a[3] / 2 + tilt)
        known = a[2] + (2 * c + a[2] * tangent) * a[3] - gamma * (a[1] + tangent * (x - a[0]))
        return x, 0.0, known / (1 - tangent * a[3]), 0.0

    outside, shift = (q + c * math.cos(phi)) / (1 - math.sin(phi)), c / tangent
    turns = [math.pi / 2 * k / n for k in range(n + 1)]
    line = [
        (0.0, 0.0, (outside + shift) * math.exp(2 * tangent * t) - shift, math.pi / 2 - t)
        for t in turns
    ]
    force, count = 0.0, 0
    while line[-1][0] > -width / 2:
        count += 1
        before, line = line, [(width * (count / n) ** 3, 0.0, outside, math.pi / 2)]
        for point in before:
            line.append(cross(line[-1], point))
        line.append(reach_footing(line[-1]))
        (near, _, start, _), (far, _, end, _) = before[-1], line[-1]
        span = near - max(far, -width / 2)
        force += span * (start + (end - start) * span / (near - far) / 2)
    return 2 * force / width * (1 + math.sin(phi)) + c * math.cos(phi)
