"""samples/strut_tie, against closed forms."""

import math
from statistics import NormalDist

from harness import SAMPLES, Case, read_study
from trusses import deep_beam_by_hand

FOLDER = SAMPLES / "strut_tie"


def betas(result):
    return {name: mode["beta"] for name, mode in result["limit_states"].items()}


def by_hand(sample, limit_states, **define):
    study = read_study(FOLDER / sample)
    return {
        "variables": study["variables"],
        "define": {**study["define"], **define},
        "limit_states": limit_states,
    }


class ThreeTies(Case):
    def test_collapse_and_first_yield(self):
        result = self.result(FOLDER / "three_ties.json")
        self.assertAlmostEqual(result["beta"], 2.6588, delta=5e-5)
        self.assert_values(betas(result), [2.6588, 0.9620], 5e-5)

    def test_every_tie_governs_by_its_work(self):
        outputs = self.check(FOLDER / "three_ties.json")["at_means"]["models"]["ties"]
        self.assertAlmostEqual(outputs["collapse_factor"], 280 * (1 + 2**0.5) / 400, places=12)
        self.assertAlmostEqual(outputs["middle_force"], 400 / (1 + 2**-0.5), places=9)
        shares = [outputs[f"{tie}_governs"] for tie in ("left", "middle", "right")]
        self.assertAlmostEqual(sum(shares), 1, places=12)
        self.assertAlmostEqual(shares[1], 1 / (1 + 2**0.5), places=12)


class DeepBeam(Case):
    def test_each_mode_equals_its_closed_form(self):
        sample, written = FOLDER / "deep_beam.json", deep_beam_by_hand()
        ours, theirs = (
            self.check(study)["at_means"]["limit_states"] for study in (sample, written)
        )
        self.assertEqual(list(ours), list(theirs))
        self.assert_values(ours, list(theirs.values()), 1e-9)
        result = self.form(sample)
        self.assert_values(betas(result), list(betas(self.form(written)).values()), 1e-5)
        modes = {name: mode["mode"] for name, mode in result["limit_states"].items()}
        self.assertEqual([name for name in modes if modes[name] != "brittle"], ["T_yield"])
        self.assertEqual(modes["T_yield"], "ductile")

    def test_the_same_samples_fail(self):
        flags = ("--set", "fck=20", "--set", "Pk=800")
        ours = self.mc(FOLDER / "deep_beam.json", 20000, *flags)["limit_states"]
        theirs = self.mc(deep_beam_by_hand(), 20000, *flags)["limit_states"]
        for name, mode in theirs.items():
            self.assertEqual(ours[name]["pf"], mode["pf"], name)
            self.assertGreater(mode["pf"], 0, name)

    def test_sampling_is_within_the_ditlevsen_bounds(self):
        lower, upper = self.result(FOLDER / "deep_beam.json")["system"]["ditlevsen"]
        sampled = self.result(FOLDER / "deep_beam.json", "--method", "is", "--cov", 0.015)
        self.assertLess(sampled["pf_interval"][0], upper)
        self.assertGreater(sampled["pf_interval"][1], lower)

    def test_failure_turns_ductile_as_the_concrete_gets_stronger(self):
        sweep = self.result(FOLDER / "deep_beam_transition.json")["sweep"]
        ratios = [row["ductility"]["ratio"] for row in sweep["rows"]]
        self.assertEqual(ratios, sorted(ratios))
        (transition,) = sweep["transitions"]
        self.assertEqual((transition["above"], transition["between"]), ("ductile", [20, 25]))
        fck = transition["constants"]["fck"]
        there = betas(self.form(deep_beam_by_hand(), "--set", f"fck={fck}"))
        self.assertAlmostEqual(there["S1_crushing"], there["T_yield"], delta=0.01)

    def test_calibration(self):
        result = self.result(FOLDER / "deep_beam_calibration.json")
        weights = [NormalDist(0.5, 0.12).pdf(chi / 10) for chi in range(2, 9)]
        written = deep_beam_by_hand("deep_beam_calibration")
        written["limit_states"] = {"T_yield": written["limit_states"]["T_yield"]}
        del written["calibrate"]

        def objective(gamma_g, gamma_q):
            flags = ("--set", f"gamma_g={gamma_g}", "--set", f"gamma_q={gamma_q}")
            rows = self.result(written, *flags)["sweep"]["rows"]
            return sum(w * (row["beta"] - 3.8) ** 2 for w, row in zip(weights, rows)) / sum(weights)

        gamma_g, gamma_q = result["calibration"]["factors"].values()
        least = objective(gamma_g, gamma_q)
        self.assertAlmostEqual(result["calibration"]["objective"], least, delta=1e-4)
        for step_g, step_q in ((0.02, 0), (-0.02, 0), (0.02, -0.02), (-0.02, 0.02)):
            self.assertGreater(objective(gamma_g + step_g, gamma_q + step_q), least)

    def test_the_drawing_is_coloured_by_share(self):
        result = self.form(FOLDER / "deep_beam.json", "--out", "out")
        (figure,) = result["drawings"]
        shapes = {shape.get("label"): shape for shape in figure["shapes"]}
        modes = result["limit_states"]
        self.assertEqual((shapes["T"]["x"], shapes["S1"]["y"]), ([0, 4000], [0, 1500]))
        self.assertEqual(shapes["T"]["share"], modes["T_yield"]["share"])
        self.assertEqual(shapes["S1"]["share"], modes["S1_crushing"]["share"])
        self.assertEqual(shapes["A (CCT)"]["share"], modes["A_face_T"]["share"])
        self.assertIn("C (CCC)", shapes)


class Others(Case):
    def test_the_corbel_with_its_random_geometry(self):
        written = by_hand(
            "corbel.json",
            {
                "top_yield": "tR*6*pi*64*fy/1000 - tS*(V*a/z + H)",
                "L_bearing": "tR*0.85*(1 - fc/250)*fc*lb*320/1000 - tS*V",
                "N_bearing": "tR*(1 - fc/250)*fc*220*400/1000 - tS*(V + (V*a + H*z)/380)",
            },
        )
        ours = betas(self.result(FOLDER / "corbel.json"))
        for name, beta in betas(self.form(written)).items():
            self.assertAlmostEqual(ours[name], beta, delta=1e-5, msg=name)

    def test_the_topologies_are_ranked(self):
        # The left support takes 0.4 P. The hanger carries as much, and the inclined tie what is
        # left of it by a strut that rises 800 in 4200.
        steel = "tR*pi*100*fy/1000"
        ties = [f"8*{steel} - tS*0.4*P", f"9*{steel} - tS*0.4*P*{math.sqrt(2) / (1 + 8 / 42)}"]
        result = self.result(FOLDER / "opening.json", "--cov", 0.05)
        for row, tie in zip(result["sweep"]["rows"], ties):
            alone = self.result(by_hand("opening.json", {"tie": tie}), "--method", "sorm")
            self.assertGreater(row["pf_interval"][1], alone["pf"])
            self.assertLess(row["pf_interval"][0], 1.5 * alone["pf"])
        first, second = result["sweep"]["rows"]
        self.assertLess(first["pf_interval"][1], second["pf_interval"][0])
        self.assertEqual((result["sweep"]["governing_row"], result["warnings"]), (1, []))

    def test_the_plug_in_conforms(self):
        for name in ("three_ties", "deep_beam", "corbel", "opening"):
            study = FOLDER / f"{name}.json"
            done = self.limen("plugins", "strut_tie", "--verify", "--study", study, "--samples", 32)
            self.assertEqual(done.returncode, 0, done.stderr)
