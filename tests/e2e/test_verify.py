"""limen plugins NAME --verify: each flaw is caught under its own rule, and sound plug-ins pass."""

from harness import SAMPLES, normal, standard
from plugins_case import PluginsCase

FLAWS = {
    "gives_up": ("calls", "gave up with code 9"),
    "unwritten": ("outputs", "left output ratio unwritten"),
    "branch": ("outputs", "left output ratio unwritten"),
    "returns_early": ("outputs", "left output g unwritten"),
    "gradient_unwritten": ("outputs", "left d ratio / d S unwritten"),
    "overrun": ("buffers", "past the end of batch->outputs"),
    "underrun": ("buffers", "before the start of batch->status"),
    "gradient_overrun": ("buffers", "past the end of batch->gradients"),
    "inputs": ("buffers", "changed batch->inputs"),
    "fails_outside": ("buffers", "counts from 0"),
    "warm_start": ("history", "after other calls"),
    "cached": ("history", "in a new process"),
    "neighbour": ("batches", "in batches of 2;"),
    "long_batch": ("batches", "in batches of 512;"),
    "static scratch, reentrant": ("threading", "while other threads called it"),
    "static scratch, instance": ("threading", "while other threads called it"),
    "own scratch, reentrant": ("threading", "while other threads called it"),
    "thread_local": ("threading", "on another thread"),
    "gradient_wrong": ("gradients", "d ratio / d R"),
    "gradient_outputs": ("gradients", "from evaluate, but"),
}


def flawed(resistance):
    return standard("m.g", models={"m": {"plugin": "flawed", "inputs": [resistance, "3 + u2"]}})


class Verify(PluginsCase):
    def verify(self, name, *flags, flaw="", **options):
        return self.plugins(name, "--verify", *flags, env={"FLAW": flaw}, **options)

    def assert_conforms(self, result):
        rules = dict(result["verification"]["rules"])
        offered = result["plugin"]["gradients"]
        self.assertEqual(rules.pop("gradients"), "passed" if offered else "not_offered")
        self.assertEqual(set(rules.values()), {"passed"})
        self.assertGreaterEqual(result["verification"]["valid_points"], 64)

    def assert_unverified(self, result, *parts):
        self.assertNotIn("passed", result["verification"]["rules"].values())
        self.assert_says(result, "could not be verified", "--study FILE", "--set NAME=", *parts)

    def test_each_flaw_is_caught(self):
        for flaw, (rule, part) in FLAWS.items():
            with self.subTest(flaw):
                result = self.verify("flawed", flaw=flaw, code=3)
                rules = result["verification"]["rules"]
                self.assertEqual([name for name in rules if rules[name] == "failed"], [rule])
                self.assert_says(result, "flawed does not conform", part)
        self.assert_nothing_is_left()

    def test_their_sound_twins_pass(self):
        for flaw in ("", "kinked", "reentrant", "static scratch, serial", "own scratch, instance"):
            with self.subTest(flaw):
                result = self.verify("flawed", flaw=flaw)
                self.assert_conforms(result)
                self.assertNotIn("could not be tested", "".join(result["warnings"]))

    def test_sudden_ends_name_their_step(self):
        self.assert_says(self.verify("flawed", flaw="crash", code=3), "crashed", "`batches`")
        self.assert_says(self.verify("flawed", flaw="stop", code=3), "STOP", "`points`")
        self.assert_says(self.verify("flawed", flaw="crash_on_load", code=3), "`loading`")

    def test_every_shipped_plugin_conforms(self):
        listed = self.plugins(env={"LIMEN_PLUGIN_PATH": ""})["plugins"]
        names = [item["name"] for item in listed if item["state"] == "ok"]
        self.assertIn("nbr6118_flexure", names)
        for name in (*names, "hinge_c", "hinge_fortran"):
            with self.subTest(name):
                self.assert_conforms(self.verify(name))

    def test_the_search_passes_narrow_guards(self):
        for seed in range(1, 6):
            self.assert_conforms(self.verify("guarded", "--seed", seed))

    def test_without_valid_points_nothing_passes(self):
        self.assert_unverified(self.verify("flawed", flaw="narrow", code=1), "R is out of range")
        self.assert_unverified(self.verify("flawed", "--set", "R=-1", code=1))
        study = self.path_of(flawed("-20 + u1"))
        self.assert_unverified(self.verify("flawed", "--study", study, code=1), "out of range")
        self.assertIn(
            "not be verified", self.limen("plugins", "flawed", "--verify", "--study", study).stdout
        )

    def test_nor_does_one_point_many_times(self):
        study = standard("m.g + u1", models={"m": {"plugin": "flawed", "inputs": [2, 3]}})
        result = self.verify("flawed", "--study", self.path_of(study), code=1)
        self.assert_unverified(result, "1 distinct point,")

    def test_a_centre_or_a_study_leads_to_them(self):
        self.assert_conforms(self.verify("flawed", "--set", "R=7654321", flaw="narrow"))
        study = self.path_of({**flawed("centre + u1"), "constants": {"centre": 1}})
        flags = ["--study", study, "--set", "centre=7654321", "--samples", 100]
        result = self.verify("flawed", *flags, flaw="narrow")
        self.assert_conforms(result)
        self.assertEqual(result["verification"]["valid_points"], 100)
        self.assert_conforms(self.verify("hinge_c", "--study", SAMPLES / "plugin/hinge_c.json"))

    def test_a_study_gives_its_config_and_other_models(self):
        for config, code in (("message", 0), ("unwritten", 3)):
            models = {
                "first": {"plugin": "hinge_c", "inputs": ["u1", 1, 0], "isolate": True},
                "p": {"plugin": "probe", "config": config, "inputs": [["first.hinge", "u2"]]},
            }
            study = self.path_of(standard("p.margin", models=models))
            result = self.verify("probe", "--study", study, code=code)
            self.assertEqual(result["verification"]["model"], "p")
            self.assertEqual(result["verification"]["rules"]["outputs"] == "failed", code == 3)

    def test_a_stray_write_at_a_studys_points(self):
        study = self.path_of(flawed("9 + u1"))
        self.assert_says(
            self.verify("flawed", "--study", study, flaw="overrun", code=3), "past the"
        )

    def test_bad_usage(self):
        other = self.write("other.json", {"variables": {"u": normal()}, "limit_states": {"g": "u"}})
        for flags, part in (
            (["--set", "spar=1"], 'did you mean "spare"'),
            (["--set", "R=big"], "must be a number"),
            (["--samples", 3], "from 32"),
            (["--study", other], "no limit state uses a model"),
            (["--study", other, "--config", "1"], "the study gives"),
            (["--study", "absent.json"], "absent.json"),
        ):
            self.assert_says(self.verify("flawed", *flags, code=2), part)
