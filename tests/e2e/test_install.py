"""cmake --install, with the prefix moved afterwards, and the hosts that are built against it."""

import re
import shlex
import shutil
import sys

from harness import BUILD, ROOT, SAMPLES, read_study
from installed_case import HINGE_BETA, InstalledCase, host_project, module_folder, needed, run

FOLDER = PREFIX = LIB = OWN_SAMPLES = None


def setUpModule():
    global FOLDER, PREFIX, LIB, OWN_SAMPLES
    FOLDER = module_folder()
    run("cmake", "--install", BUILD, "--prefix", FOLDER / "first")
    PREFIX = (FOLDER / "first").rename(FOLDER / "moved here")
    LIB = next(PREFIX.rglob("liblimen.so")).parent
    OWN_SAMPLES = PREFIX / "share/limen/samples"


def pkg_config(*options):
    return shlex.split(
        run("pkg-config", *options, "limen", env={"PKG_CONFIG_PATH": LIB / "pkgconfig"})
    )


def files_under(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


class Tree(InstalledCase):
    def test_the_program_runs_through_a_link(self):
        link = self.folder / "limen"
        link.symlink_to(PREFIX / "bin/limen")
        self.assert_program_works(link, OWN_SAMPLES)
        self.assert_finds_plugins_in(LIB / "limen/plugins", link, "plugins", "--json")

    def test_a_starter_compiles_and_runs(self):
        run(PREFIX / "bin/limen", "init", "plugin-c", "mine", cwd=self.folder)
        command = (PREFIX / "bin/limen", "run", "mine/study.json", "--json", "--method", "form")
        self.assertAlmostEqual(self.outcome(*command)["beta"], HINGE_BETA, places=4)

    def test_a_samples_script_can_be_run(self):
        study = OWN_SAMPLES / "truss/truss_dakota.json"
        self.assertEqual(
            self.outcome(PREFIX / "bin/limen", "check", study, "--json")["status"], "ok"
        )

    def test_nothing_is_left_out(self):
        self.assertEqual(files_under(LIB / "limen"), files_under(BUILD / "lib/limen"))
        self.assertEqual(files_under(PREFIX / "include"), files_under(ROOT / "include"))
        studies = {path.relative_to(SAMPLES) for path in SAMPLES.rglob("*.json")}
        self.assertLessEqual(studies, files_under(OWN_SAMPLES))
        self.assertTrue((PREFIX / "share/limen/schema/study.schema.json").is_file())

    def test_the_manuals_links_lead_somewhere(self):
        manual = PREFIX / "share/doc/limen"
        for page in (
            manual / "README.md",
            manual / "docs/install.md",
            manual / "docs/embedding.md",
        ):
            for link in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{link} in {page}")

    def test_nothing_leads_back(self):
        texts = [*LIB.glob("pkgconfig/*"), *LIB.glob("cmake/limen/*")]
        binaries = [PREFIX / "bin/limen", LIB / "liblimen.so", *LIB.glob("limen/**/*.so")]
        contents = [path.read_text() for path in texts] + [run("objdump", "-p", *binaries)]
        for place in (ROOT, BUILD, FOLDER / "first"):
            self.assertFalse([text for text in contents if f"{place}/" in text])

    def test_both_libraries_export_the_api_alone(self):
        api = re.findall(
            r"LIMEN_EXPORT[^(;]*\b(\w+)\(", (ROOT / "include/limen/limen.h").read_text()
        )
        for option, file in (("--dynamic", "liblimen.so"), ("--extern-only", "liblimen.a")):
            symbols = run("nm", option, "--defined-only", LIB / file)
            self.assertCountEqual(re.findall(r"^\w+ \w (\S+)$", symbols, re.MULTILINE), api)

    def test_the_versions_agree(self):
        (version,) = pkg_config("--modversion")
        self.assertIn(version, run(PREFIX / "bin/limen", "--version").split())
        self.assertEqual((LIB / "liblimen.so").resolve().name, f"liblimen.so.{version}")
        self.assertIn(f"liblimen.so.{version.split('.')[0]}", needed(PREFIX / "bin/limen"))

    def test_the_man_page_says_what_help_says(self):
        page = PREFIX / "share/man/man1/limen.1"
        self.assertEqual(run("sh", "-c", 'groff -man -ww -z "$0" 2>&1', page), "")
        manual = run("groff", "-man", "-Tascii", "-P-cbou", "-rLL=500n", page)
        usage = run(PREFIX / "bin/limen", "--help")

        def both(in_usage, in_manual):
            found = [
                {word for part in re.findall(pattern, text) for word in re.split(r",\s*", part)}
                for pattern, text in (
                    (in_usage, re.sub(r" \(the default\)", "", usage).replace(" or ", ", ")),
                    (in_manual, manual),
                )
            ]
            self.assertTrue(found[0])
            self.assertEqual(*found)

        both(r"--[a-z-]+", r"(?m)^ {7}(--[a-z-]+)")
        both(r"(?m)^  (--[a-z-]+ [A-Z=]+) ", r"(?m)^ {7}(--[a-z-]+ [A-Z=]+)\b")
        both(r"(?m)^  limen ([a-z]+)", r"(?m)^ {7}limen ([a-z]+) [A-Z[]")
        both(r"--method NAME +((?:\w+,\s+)+\w+)", r"One of ([\w, ]+)\.")
        both(r"starter: ((?:[\w-]+,\s+)+[\w-]+)", r"KIND is one of ([\w, -]+)\.")
        both(r"(?:codes: |,\s)(\d+) (?:a|not|bad|interrupted)\b", r"(?m)^ {7}(\d+) ")
        both(r"LIMEN_\w+", r"LIMEN_\w+")


class Hosts(InstalledCase):
    def compile(self, name, *flags):
        run("cc", ROOT / "tests/consumer/host.c", *flags, "-o", name, cwd=self.folder)
        return self.folder / name

    def assert_host_works(self, host, lib=None, **options):
        self.assert_runs_samples(OWN_SAMPLES, host, **options)
        self.assert_finds_plugins_in((lib or LIB) / "limen/plugins", host, **options)

    def test_pkg_config(self):
        host = self.compile("host", *pkg_config("--cflags", "--libs"))
        self.assert_host_works(host, env={"LD_LIBRARY_PATH": LIB})

    def test_pkg_config_statically(self):
        flags = ("-Wl,--as-needed", "-l:liblimen.a", *pkg_config("--static", "--cflags", "--libs"))
        host = self.compile("host", *flags)
        self.assertFalse([name for name in needed(host) if "limen" in name])
        self.assert_host_works(host)

    def test_a_static_host_without_a_run_path(self):
        flags = [
            flag for flag in pkg_config("--static", "--cflags", "--libs") if "rpath" not in flag
        ]
        host = self.compile("host", "-Wl,--as-needed", "-l:liblimen.a", *flags)
        self.assert_finds_plugins_in(LIB / "limen/plugins", host, env={"LD_LIBRARY_PATH": LIB})

        # Shipped with limen/ beside it, and started by its bare name from elsewhere.
        bundle = self.folder / "bundle"
        shutil.copytree(LIB / "limen", bundle / "limen")
        host.rename(bundle / "host")
        self.assert_host_works("host", bundle, env={"PATH": bundle, "LD_LIBRARY_PATH": LIB})

    def test_a_worker_of_another_version_says_so(self):
        host = self.compile("host", "-l:liblimen.a", *pkg_config("--static", "--cflags", "--libs"))
        shutil.copytree(LIB / "limen", self.folder / "limen")
        worker, version = self.folder / "limen/limen-worker", pkg_config("--modversion")[0]
        other = re.sub(r"\d", "9", version)
        worker.write_bytes(
            worker.read_bytes().replace(f"{version}\0".encode(), f"{other}\0".encode())
        )
        with self.assertRaisesRegex(
            AssertionError, f"of limen {other}, but the host has {version}"
        ):
            run(host, OWN_SAMPLES / "truss/truss_isolated.json")

    def test_a_library_loaded_by_a_relative_path(self):
        script = (
            "import ctypes as c, os, sys; os.chdir(sys.argv[1]); limen = c.CDLL('./liblimen.so');"
            "os.chdir('/'); result = c.c_void_p(); limen.limen_plugin_list(c.byref(result));"
            "limen.limen_result_json.restype = c.c_char_p;"
            "print(limen.limen_result_json(result).decode())"
        )
        self.assert_finds_plugins_in(LIB / "limen/plugins", sys.executable, "-c", script, LIB)

    def test_find_package(self):
        project = host_project(self.folder / "project")
        build = project / "build"
        options = (f"-DCMAKE_PREFIX_PATH={PREFIX}", f"-DSAMPLES={OWN_SAMPLES}")
        run("cmake", "-S", project, "-B", build, "-G", "Ninja", *options)
        run("cmake", "--build", build, "--target", "all", "version")
        self.assert_host_works(build / "shared_host")
        self.assert_host_works(build / "static_host")
        self.assertIn("hinge: beta", run(build / "fortran_host"))
        for binary in ("static_host", "libown_c.so", "libown_fortran.so"):
            self.assertFalse([name for name in needed(build / binary) if "limen" in name])
        for plugin in ("libown_c.so", "libown_fortran.so"):
            study = read_study(SAMPLES / "plugin/hinge_c.json")
            study["models"]["section"]["plugin"] = str(build / plugin)
            result = self.outcome(build / "static_host", self.path_of(study))
            self.assertAlmostEqual(result["beta"], HINGE_BETA, places=4)
