"""What was written against the first release still works. Only names are held here, not values."""

import re
import subprocess

from harness import BUILD, ROOT, Case

FROZEN = ROOT / "tests/frozen/format1"


def paths_in(item, path=""):
    if isinstance(item, list):
        return {found for entry in item for found in paths_in(entry, path + "/*")} or {path}
    if isinstance(item, dict):
        return {found for key in item for found in paths_in(item[key], f"{path}/{key}")}
    return {path}


def general(path):
    """With * for the names that a study chose."""
    named = (
        "limit_states|responses|constants|factors\\w*|fields|spearman|fits|correlation(?:/[^/]+)?"
    )
    leaves = "x|u|alpha|importance|partial_factors|mean|std|length_scales"
    return re.sub(rf"/({leaves})/[^/]+$", r"/\1/*", re.sub(rf"/({named})/[^/]+", r"/\1/*", path))


class Frozen(Case):
    def keys(self):
        keys = set()
        for study in sorted(FROZEN.glob("*.json")):
            flags = ("--samples", 2000) if study.stem == "fields" else ()
            for result in (self.result(study, "--out", "out", *flags), self.check(study)):
                keys |= {
                    re.sub("/correlation/[^/]+/", "/correlation/*/", general(path))
                    for path in paths_in(result)
                }
        return {key for key in keys if not key.startswith(("/variables", "/at_means", "/warnings"))}

    def test_its_studies_run_and_their_results_keep_their_keys(self):
        self.assertEqual(set((FROZEN / "keys.txt").read_text().split()) - self.keys(), set())

    def test_the_library_keeps_its_functions(self):
        command = ["nm", "-D", "--defined-only", BUILD / "lib/liblimen.so"]
        exported = subprocess.run(
            command, capture_output=True, text=True, check=True
        ).stdout.split()
        self.assertEqual(set((FROZEN / "exports.txt").read_text().split()) - set(exported), set())
