"""The Debian package, unpacked without being installed."""

import functools
import re
import shutil
import unittest
from pathlib import Path

from harness import BUILD
from installed_case import InstalledCase, module_folder, needed, run


def package_names(field):
    return {name.split()[0] for name in re.split(r"[,|]", field) if name.strip()}


@functools.cache
def stand_ins(package):
    """Itself, and what its shlibs file has users depend on: libopenblas0 for each of its builds."""
    path = run("dpkg-query", "--control-path", package, "shlibs").strip()
    rules = re.findall(r"(?m)^lib\S* \S+ (.*)", Path(path).read_text() if path else "")
    return {package.split(":")[0], *package_names(",".join(rules))}


@unittest.skipUnless(shutil.which("dpkg-deb"), "this is not Debian")
class Package(InstalledCase):
    @classmethod
    def setUpClass(cls):
        folder = module_folder()
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
        (cls.deb,) = folder.glob("limen_*.deb")
        run("dpkg-deb", "--extract", cls.deb, folder / "root")
        cls.usr = folder / "root/usr"

    def field(self, name):
        return run("dpkg-deb", "--field", self.deb, name).strip()

    def test_it_runs(self):
        program = self.usr / "bin/limen"
        self.assert_program_works(program, self.usr / "share/limen/samples")
        (plugins,) = self.usr.glob("**/limen/plugins")
        self.assert_finds_plugins_in(plugins, program, "plugins", "--json")
        self.assertIn(self.field("Version"), run(program, "--version").split())

    def test_it_depends_on_what_its_binaries_need_and_no_more(self):
        files = [path for path in self.usr.rglob("*") if path.is_file()]
        binaries = [path for path in files if path.read_bytes()[:4] == b"\x7fELF"]
        libraries = {name for path in binaries for name in needed(path) if "limen" not in name}
        self.assertTrue([name for name in libraries if "Clp" in name], "only an adapter needs this")
        named = package_names(self.field("Depends")) | package_names(self.field("Recommends"))
        found = run("dpkg-query", "--search", *(f"*/{name}" for name in libraries))
        used = set()
        for name in libraries:
            owners = re.findall(rf"(?m)^(\S+): /.*/{re.escape(name)}$", found)
            providers = {package for owner in owners for package in stand_ins(owner)}
            self.assertTrue(providers & named, f"{name}, of {providers}, is not in {named}")
            used |= providers
        self.assertLessEqual(package_names(self.field("Depends")), used)

    def test_all_is_roots_and_only_root_can_change_it(self):
        for line in run("dpkg-deb", "--contents", self.deb).splitlines():
            self.assertRegex(line, r"^(l.{9}|.rw.r-.r-.) root/root .* \./usr/")

    def test_the_loader_is_told(self):
        self.assertIn("ldconfig", run("dpkg-deb", "--info", self.deb, "triggers"))
