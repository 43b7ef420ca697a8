"""Fields whose statistics have closed forms."""

import csv
import math

from harness import Case


def averaged(length, theta):
    """The variance of a Markov process's average over a length, over that at a point."""
    x = 2 * length / theta
    return 2 * (x - 1 + math.exp(-x)) / x**2


def line(cells=8, **keys):
    """A normal field of cells that are 1 long, with a theta of 4."""
    field = {"dist": "normal", "mean": 10, "std": 2, "cells": cells, "size": cells, "theta": 4}
    return {key: value for key, value in {**field, **keys}.items() if value is not None}


def weighted_std(weights):
    """Of a weighted sum of the cells of line()."""

    def whole(cells):
        return cells**2 * averaged(abs(cells), 4) if cells else 0

    def covariance(lag):
        return (whole(lag - 1) - 2 * whole(lag) + whole(lag + 1)) / 2

    pairs = [(a * b, i - j) for i, a in enumerate(weights) for j, b in enumerate(weights)]
    return 2 * math.sqrt(sum(product * covariance(lag) for product, lag in pairs))


def study_of(g, field=None, **more):
    return {"fields": {"E": field or line()}, "limit_states": {"g": g}, **more}


class FieldCase(Case):
    def exported(self, name, number=1, folder="realisations"):
        with open(self.folder / folder / f"{name}_{number:04}.csv", newline="") as file:
            return [{key: float(row[key]) for key in row} for row in csv.DictReader(file)]

    def cells(self, *arguments):
        return [row["value"] for row in self.exported(*arguments)]
