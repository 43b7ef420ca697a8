"""Rewrites tables/, which the tests of core/prob read. Needs mpmath and SciPy, and about a minute.

Usage: generate.py [TABLE]...
"""
import sys
from pathlib import Path
from typing import Callable, Iterator

import cells
import families
import nataf
import special

Row = tuple[str, list[float]]

TABLES: dict[str, Callable[[], Iterator[Row]]] = {
    "normal": special.normal_rows,
    "normal_quantile": special.normal_quantile_rows,
    "binormal": special.binormal_rows,
    "gamma": special.gamma_rows,
    "beta": special.beta_rows,
    "binomial": special.binomial_rows,
    "families": families.rows,
    "nataf": nataf.rows,
    "cells": cells.rows,
    "subdivision": cells.subdivision_rows,
}


def write(name: str) -> None:
    rows = TABLES[name]
    lines = [f"# Written by generate.py. {rows.__doc__}"]
    for label, values in rows():
        numbers = " ".join(repr(float(value)).removesuffix(".0") for value in values)
        lines.append(f"{label} | {numbers}" if label else numbers)
    (Path(__file__).parent / "tables" / f"{name}.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    for table in sys.argv[1:] or TABLES:
        write(table)
