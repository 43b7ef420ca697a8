"""Strut-and-tie models for tests and benchmarks, and plain solvers to check the adapter against."""

import json
import math
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UNITS = {"force": "kN", "length": "mm", "stress": "MPa"}


def read(path):
    return json.loads(re.sub(r"^\s*//.*$", "", (ROOT / path).read_text(), flags=re.MULTILINE))


def deep_beam_by_hand(name="deep_beam"):
    study, formulas = read(f"samples/strut_tie/{name}.json"), read(
        "tests/data/deep_beam_formulas.json"
    )
    del study["models"]
    return {**study, **formulas, "constants": {**study["constants"], **formulas["constants"]}}


def braced_wall(panels, strength=lambda name: 500, **settings):
    """Square panels on two pins, with ties along the bottom, up each post and on both diagonals."""
    nodes, struts, ties = {}, {}, {}
    for i in range(panels + 1):
        nodes[f"b{i}"], nodes[f"t{i}"] = [1000 * i, 0], [1000 * i, 1000]
        ties[f"post{i}"] = {"nodes": [f"b{i}", f"t{i}"], "area": 900}
    for i in range(panels):
        rising, falling = [f"b{i}", f"t{i + 1}"], [f"t{i}", f"b{i + 1}"]
        left = i < panels / 2
        ties[f"chord{i}"] = {"nodes": [f"b{i}", f"b{i + 1}"], "area": 1500 + 100 * (i % 3)}
        ties[f"hanger{i}"] = {"nodes": falling if left else rising, "area": 300}
        struts[f"top{i}"] = {"nodes": [f"t{i}", f"t{i + 1}"], "width": 150}
        struts[f"web{i}"] = {"nodes": rising if left else falling, "width": 90}
    for name, tie in ties.items():
        tie["fy"] = strength(name)
    for strut in struts.values():
        strut["shape"] = "prismatic"
    return {
        "units": UNITS,
        "thickness": 200,
        "concrete": {"fc": 30, "E": 30000},
        "efficiency": {"prismatic": 1, "crossed": 1},
        "nodes": {name: {"at": at, "type": "smeared"} for name, at in nodes.items()},
        "struts": struts,
        "ties": ties,
        "supports": {"b0": "xy", f"b{panels}": "y"},
        "loads": {f"t{i}": [0, "-P" if i % 2 else "-Q"] for i in range(1, panels)},
        **settings,
    }


def equilibrium(config, values):
    """The members' names and lengths, and the free rows of B N + f = 0."""
    places = {name: node["at"] for name, node in config["nodes"].items()}
    members = {**config["struts"], **config["ties"]}
    lengths = [math.dist(*(places[end] for end in bar["nodes"])) for bar in members.values()]
    rows, loads = [], []
    for name, at in places.items():
        for axis in (a for a in (0, 1) if "xy"[a] not in config["supports"].get(name, "")):
            rows.append(
                [
                    sum(places[end][axis] - at[axis] for end in bar["nodes"]) / length
                    if name in bar["nodes"]
                    else 0.0
                    for bar, length in zip(members.values(), lengths)
                ]
            )
            load = config["loads"].get(name, [0, 0])[axis]
            loads.append(-values[load[1:]] if isinstance(load, str) else load)
    return list(members), lengths, rows, loads


def pivot(table, row, column):
    table[row] = [value / table[row][column] for value in table[row]]
    for i, other in enumerate(table):
        if i != row and other[column]:
            table[i] = [a - other[column] * b for a, b in zip(other, table[row])]


def elastic_forces(config, values):
    """By the direct stiffness method."""
    names, lengths, rows, loads = equilibrium(config, values)
    rigidities = [30000 * 200 * strut["width"] for strut in config["struts"].values()]
    rigidities += [200000 * tie["area"] for tie in config["ties"].values()]
    springs = [rigidity / length for rigidity, length in zip(rigidities, lengths)]
    table = [
        [sum(k * a * b for k, a, b in zip(springs, one, other)) for other in rows] + [load]
        for one, load in zip(rows, loads)
    ]
    for i in range(len(table)):
        pivot(table, i, i)
    return {
        name: -spring * sum(row[m] * line[-1] for row, line in zip(rows, table))
        for m, (name, spring) in enumerate(zip(names, springs))
    }


def collapse_factor(config, values):
    """By the simplex method with Bland's rule, on the forces as shares of their strengths."""
    _, _, rows, loads = equilibrium(config, values)
    strengths = [-30 * 200 * strut["width"] / 1000 for strut in config["struts"].values()]
    strengths += [
        values.get(tie["fy"], tie["fy"]) * tie["area"] / 1000 for tie in config["ties"].values()
    ]
    count = len(strengths)
    balance = [
        [b * s / 1000 for b, s in zip(row, strengths)] + [f / 1000] for row, f in zip(rows, loads)
    ]
    bounds = [[float(i == j) for j in range(count + 1)] for i in range(count)]
    limits = balance + [[-value for value in row] for row in balance] + bounds
    table = [
        row + [float(i == j) for j in range(len(limits))] + [float(i >= 2 * len(balance))]
        for i, row in enumerate(limits)
    ]
    table.append([0.0] * count + [-1.0] + [0.0] * (len(limits) + 1))
    basis = list(range(count + 1, count + 1 + len(limits)))
    while gains := [j for j, cost in enumerate(table[-1][:-1]) if cost < -1e-9]:
        _, _, row = min(
            (round(line[-1] / line[gains[0]], 10), basis[i], i)
            for i, line in enumerate(table[:-1])
            if line[gains[0]] > 1e-9
        )
        pivot(table, row, gains[0])
        basis[row] = gains[0]
    return table[-1][-1]


def wall_study(panels, **settings):
    """The wall with a random strength in every tie."""
    config = braced_wall(panels, lambda name: f"fy_{name}", analysis="plastic", **settings)
    variables = {
        tie["fy"]: {"dist": "lognormal", "mean": 550, "cov": 0.07}
        for tie in config["ties"].values()
    }
    variables["P"] = {"dist": "gumbel", "mean": 4000 / panels**2, "cov": 0.25}
    variables["Q"] = {"dist": "lognormal", "mean": 4000 / panels**2, "cov": 0.2}
    return {"variables": variables, "models": {"m": {"plugin": "strut_tie", "config": config}}}
