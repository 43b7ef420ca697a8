"""limen plugins: the list, the descriptions, and plug-ins compiled elsewhere or long ago."""

import hashlib
import json
import math
import shutil
import subprocess

from harness import FIXTURES, ROOT, lognormal, standard
from plugins_case import PluginsCase

TIE_C = """
#include <limen/plugin.h>
static const limen_input in[] = {LIMEN_INPUT("R", "kN", "strength"), LIMEN_INPUT("S", "kN", NULL)};
static const limen_output out[] = {LIMEN_LIMIT_STATE("tie", "", "R/S - 1", LIMEN_MODE_BRITTLE)};
double forgotten(double);
static int32_t evaluate(void *instance, limen_batch *batch)
{
    for (size_t p = 0; p < batch->n_points; p++)
        batch->outputs[p] = batch->inputs[2 * p] / batch->inputs[2 * p + 1] - ONE;
    return 0;
}
const limen_plugin *limen_plugin_entry(uint32_t abi)
{
    static const limen_ports ports = LIMEN_PORTS(in, out);
    static const limen_plugin plugin = {
        .size = sizeof plugin, .abi = LIMEN_PLUGIN_ABI, .ports = &ports, .evaluate = evaluate};
    return &plugin;
}
"""

TIE_FORTRAN = """
module tie
   use, intrinsic :: iso_c_binding
   use limen_plugin
contains
   integer(c_int32_t) function evaluate(instance, batch) bind(c, name='tie_evaluate')
      type(c_ptr), value :: instance
      type(limen_batch), intent(inout) :: batch
      real(c_double), pointer :: x(:, :), y(:, :)
      call limen_arrays(batch, x, y)
      y(1, :) = x(1, :)/x(2, :) - 1
      evaluate = 0
   end function
   type(c_ptr) function describe(abi) bind(c, name='limen_plugin_entry')
      integer(c_int32_t), value :: abi
      type(limen_check), save, target :: check
      describe = limen_declare(check, abi, 'tie', [limen_input('R'), limen_input('S')], &
                               [limen_limit_state('tie')], evaluate)
   end function
end module
"""

TIE_STUDY = {
    "variables": {"R": lognormal(300, 0.1), "S": lognormal(150, 0.2)},
    "models": {"m": {"plugin": "./tie.so"}},
}
TIE_BETA = math.log(2 * math.sqrt(1.04 / 1.01)) / math.sqrt(math.log(1.01 * 1.04))


class Listing(PluginsCase):
    def folder_of(self, name, **files):
        (self.folder / name).mkdir()
        for file, fixture in files.items():
            shutil.copy(FIXTURES / f"{fixture}.so", self.folder / name / f"{file}.so")
        return self.folder / name

    def test_the_samples_models_are_found_by_name_but_not_listed(self):
        names = [item["name"] for item in self.plugins()["plugins"]]
        self.assertIn("nbr6118_flexure", names)
        self.assertFalse({"hinge_c", "hinge_fortran", "truss77_solve"} & set(names))
        self.assertEqual(len(self.plugins("hinge_c")["plugin"]["inputs"]), 3)

    def test_bad_ones_are_marked_and_the_others_stand(self):
        first = self.folder_of("a", crashes="flawed", plain="no_entry", twice="guarded")
        second = self.folder_of("b", twice="probe", newer="probe")
        self.write("a/text.so", "not a library")
        env = {
            "LIMEN_PLUGIN_PATH": f"{first}:{second}:{first}:absent",
            "FLAW": "crash_on_load",
            "PROBE": "future",
        }
        listed = self.plugins(env=env)["plugins"]
        self.assertEqual(
            [(item["name"], item["state"]) for item in listed[:6]],
            [
                ("crashes", "broken"),
                ("plain", "library"),
                ("text", "broken"),
                ("twice", "ok"),
                ("newer", "broken"),
                ("twice", "shadowed"),
            ],
        )
        self.assert_says(listed[4], "ABI version 2")
        self.assert_says(listed[5], str(first / "twice.so"))
        shipped = {item["name"]: item["state"] for item in listed[6:]}
        self.assertEqual(shipped["nbr6118_flexure"], "ok")
        self.assertLessEqual(set(shipped.values()), {"ok", "needs_config"})
        text = self.limen("plugins", env=env).stdout
        self.assertRegex(text, r"twice +Guards as in clause 17\.2\.2 of a code\n")
        self.assertRegex(text, r"twice +\[shadowed\]")
        self.assert_nothing_is_left()

    def test_a_description(self):
        plugin = self.plugins("probe", env={"PROBE": "instance"})["plugin"]
        self.assertEqual(
            plugin,
            {
                "name": "probe",
                "path": str(FIXTURES.resolve() / "probe.so"),
                "threading": "instance",
                "takes_config": True,
                "gradients": False,
                "inputs": {
                    "load": {"unit": "kN", "meaning": "two loads", "length": 2, "optional": False},
                    "limit": {"unit": "kN", "length": 1, "optional": True, "default": 6},
                },
                "outputs": {
                    "margin": {"unit": "kN", "limit_state": True, "mode": "brittle"},
                    "total": {"unit": "kN", "limit_state": False},
                },
            },
        )
        self.assertIsNone(self.plugins("guarded")["plugin"]["inputs"]["M"]["default"])

    def test_a_description_for_people(self):
        text = self.limen("plugins", FIXTURES / "guarded.so").stdout
        self.assertLessEqual(max(map(len, text.splitlines()[1:])), 100)
        self.assertIn("search that learns from each refusal", " ".join(text.split()))
        for line in ("Es +kPa +default 210000000", "M +kN m +with no value", "g +brittle"):
            self.assertRegex(text, line)

    def test_ports_that_depend_on_the_config(self):
        config = json.dumps({"inputs": ["a", "b"], "g": "a - b"})
        plugin = self.plugins("black_box", "--config", config)["plugin"]
        self.assertEqual(list(plugin["inputs"]), ["a", "b"])

    def test_bad_usage(self):
        for arguments, part in (
            (["--verify"], "--verify goes with: limen plugins NAME"),
            (["probe", "--set", "limit=1"], "--set goes with: limen plugins NAME --verify"),
            (["probe", "--verify", "--method", "mc"], "--method goes with: limen run"),
            (["probe", "guarded"], "one argument too many"),
            (["probe", "--config", "{"], "config"),
            (["probe", "--config", '"refuse"'], "thickness must be positive"),
            (["guarded", "--config", "1"], "takes no config"),
        ):
            self.assert_says(self.plugins(*arguments, code=2), part)
        self.assert_says(self.result(standard("3 - u1"), "--verify", code=2), "limen plugins")


class Compatibility(PluginsCase):
    def compile(self, *command):
        subprocess.run([*command, "-shared", "-fPIC", "-o", "tie.so"], check=True, cwd=self.folder)

    def compile_c(self, one):
        self.write("limen/plugin.h", (ROOT / "include/limen/plugin.h").read_bytes())
        self.compile("cc", "-I.", f"-DONE={one}", self.write("tie.c", TIE_C))

    def assert_the_tie_works(self):
        self.assertAlmostEqual(self.form(TIE_STUDY)["beta"], TIE_BETA, delta=1e-5)
        self.plugins("./tie.so", "--verify")

    def test_a_new_check_in_c(self):
        self.compile_c("1")
        self.assert_the_tie_works()

    def test_a_new_check_in_fortran(self):
        module = shutil.copy(ROOT / "include/limen/limen_plugin.f90", self.folder)
        self.compile("gfortran", module, self.write("tie.f90", TIE_FORTRAN))
        self.assert_the_tie_works()

    def test_each_command_says_why_one_cannot_be_loaded(self):
        self.compile_c("forgotten(1)")
        for name, parts in (
            ("./tie.so", ["undefined symbol: forgotten", "linked to all that it calls"]),
            ("probe", ["ABI version 2 and this limen has version 1", "rebuild"]),
            ("no_entry", ["does not export limen_plugin_entry"]),
            ("./absent.so", ["no plug-in at"]),
            ("guardd", ['did you mean "guarded"']),
        ):
            options = {"code": 3, "env": {"PROBE": "future"}}
            study = {**TIE_STUDY, "models": {"m": {"plugin": name}}}
            self.assert_says(self.result(study, **options), *parts)
            self.assert_says(self.plugins(name, **options), *parts)
            self.assert_says(self.plugins(name, "--verify", **options), *parts)

    def test_each_command_names_an_unbound_input(self):
        study = self.path_of(standard("m.g", models={"m": {"plugin": "flawed", "inputs": ["u1"]}}))
        part = "input S (load) of model m is not bound"
        self.assert_says(self.result(study, code=2), part)
        self.assert_says(self.plugins("flawed", "--verify", "--study", study, code=2), part)

    def test_the_first_header_is_still_the_first(self):
        header = (ROOT / "tests/frozen/abi1/limen/plugin.h").read_bytes()
        self.assertEqual(hashlib.sha256(header).hexdigest()[:16], "584197820cd485c7")

    def test_a_plugin_of_the_first_abi(self):
        def study(mode=0, config=2):
            inputs = {"load": ["u1", "u2"], "mode": mode}
            models = {"m": {"plugin": "abi1", "config": config, "inputs": inputs}}
            return {"variables": standard("")["variables"], "models": models}

        result = self.form(study())
        self.assertEqual(list(result["limit_states"]), ["margin"])
        self.assertAlmostEqual(result["beta"], 3 / math.sqrt(5), delta=1e-12)
        self.assert_warns(result, f"model m: {self.folder}")
        self.assert_says(self.form(study(mode=1), code=3), "status was 7")
        self.assert_says(self.form(study(mode=2), code=3), "asked to fail")
        self.assert_says(self.form(study(config=-1), code=2), "the factor must be positive")
        verified = self.plugins("abi1", "--verify")
        self.assertEqual(set(verified["verification"]["rules"].values()), {"passed"})
        self.assert_warns(verified, "destroyed")
        plugin = verified["plugin"]
        self.assertEqual(plugin["summary"], "Built from the first header")
        self.assertEqual(plugin["threading"], "instance")
        self.assertEqual(
            plugin["outputs"]["margin"],
            {"unit": "kN", "meaning": "limit - total", "limit_state": True, "mode": "brittle"},
        )
