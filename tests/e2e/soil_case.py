"""Configs for soil_fe, and single analyses of them through `limen check`."""

from harness import BUILD, SAMPLES, Case, normal

SOIL = SAMPLES / "soil"
PROGRAM = BUILD / "lib/limen/plugins/soil_fel"

COARSE = {"under": 5, "beside": 12, "below": 10, "finest": 0.02}


def strip(mesh=COARSE, size=(6, 2), surcharge=0, footing=None, **soil):
    """A smooth footing of width 1, on weightless soil unless `soil` says otherwise."""
    return {
        "analysis": "collapse",
        "geometry": "half_plane",
        "size": size,
        "layers": [{"E": 1e4, "nu": 0.3, "c": 1, "phi": 0, "gamma": 0, **soil}],
        "footing": {"width": 1, "rough": False, **(footing or {})},
        "surcharge": surcharge,
        "mesh": mesh,
    }


def clay_pile(interface, **more):
    """A bored pile, 10 m by 0.6 m, whose capacity is read at a tenth of its diameter."""
    return {
        "analysis": "collapse",
        "geometry": "axisymmetric",
        "size": [15, 20],
        "layers": [{"E": 25000, "nu": 0.49, "c": 50, "phi": 0, "gamma": 18, "K0": 1}],
        "pile": {"length": 10, "diameter": 0.6, "E": 3e7, "nu": 0.2, "interface": interface},
        "collapse": {"settlement": 0.06},
        **more,
    }


def study_of(config, output="capacity", **inputs):
    return {
        "variables": {"u": normal()},
        "models": {"m": {"plugin": "soil_fe", "config": config, "inputs": inputs}},
        "limit_states": {"g": f"m.{output} + u"},
    }


class Soil(Case):
    def analyse(self, config, code=0, **inputs):
        """The outputs, with the result's warnings and message."""
        output = "settlement" if config.get("analysis") == "elastic" else "capacity"
        result = self.check(study_of(config, output, **inputs), code=code)
        return result if code else {**result["at_means"]["models"]["m"], **result}

    def assert_near(self, actual, expected, relative):
        self.assertAlmostEqual(actual, expected, delta=relative * abs(expected))
