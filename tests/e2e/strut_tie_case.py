"""A small strut-and-tie model, and the means to vary and analyse it."""

import trusses
from harness import Case, lognormal


def triangle(**changes):
    """A load of 600 kN at a third of the span, whose struts have slopes of 4/3 and 2/3."""
    return {
        "units": trusses.UNITS,
        "code": "EN1992",
        "thickness": 300,
        "concrete": {"fc": 30},
        "steel": {"fy": 500},
        "nodes": {
            "A": {"at": [0, 0], "bearing": 250},
            "B": {"at": [2700, 0], "bearing": 200},
            "C": {"at": [900, 1200], "bearing": 450, "height": 100},
        },
        "struts": {"AC": {"nodes": ["A", "C"]}, "BC": {"nodes": ["B", "C"]}},
        "ties": {"AB": {"nodes": ["A", "B"], "bars": 4, "diameter": 20, "width": 120}},
        "supports": {"A": "xy", "B": "y"},
        "loads": {"C": [0, "-P"]},
        **changes,
    }


def changed(config, section, name, **keys):
    config[section] = {**config[section], name: {**config[section].get(name, {}), **keys}}
    return config


def anchored(code, **anchorage):
    return changed(triangle(code=code), "ties", "AB", anchorage={"A": {"length": 400, **anchorage}})


def four_nodes(**loads):
    return triangle(
        nodes={"A": [0, 0], "B": [3000, 0], "C": [1000, 1000], "D": [2000, 1000]},
        struts={ends: {"nodes": list(ends), "width": 200} for ends in ("AC", "CD", "DB")},
        loads=loads,
    )


def study_of(config, **constants):
    return {
        "constants": constants,
        "variables": {"P": lognormal(600, 0.2)},
        "models": {"m": {"plugin": "strut_tie", "config": config}},
    }


class StrutTieCase(Case):
    def outputs(self, config, **constants):
        return self.check(study_of(config, **constants))["at_means"]["models"]["m"]

    def refusal(self, config, *parts, code=2, **constants):
        self.assert_says(self.check(study_of(config, **constants), code=code), *parts)
