"""schema/study.schema.json, held to the samples and to the parser.

Every short text in the engine's sources and in the schema is tried as a key in each kind of object,
and as the word of each enumeration. The parser and the validator must take the same ones."""

import ctypes
import functools
import json
import re

from harness import BUILD, ROOT, SAMPLES, Case, margin_study, normal
from jsonschema import Draft7Validator

SCHEMA = json.loads((ROOT / "schema/study.schema.json").read_text())
VALIDATOR = Draft7Validator(SCHEMA)
TEXT = r'"(?:\\.|[^"\\\n])*"'


def with_model(**keys):
    return margin_study(models={"m": keys})


# The programs and plug-ins do not exist, so that nothing is run once the keys have been read.
PORTS = {"inputs": ["R"], "outputs": ["y"]}
PLAIN = margin_study(target=3)
METHOD = margin_study(method={"name": "form"})
TAGGED = margin_study(limit_states={"g": {"g": "R - S"}})
FEL = with_model(command=["./absent"], protocol="fel", **PORTS)
TEMPLATE = with_model(
    command=["./absent"], protocol="template", templates={"a": "a.in"}, outputs={"y": {"file": "b"}}
)
FIELD = margin_study(fields={"E": {**normal(), "cells": [4], "size": [4], "theta": 2}})
SWEEP = margin_study(sweep={"over": {"mR": {"from": 300, "to": 400, "count": 2}}})
DESIGN = {**PLAIN, "design": {"vary": "mR", "between": [200, 400]}}
CALIBRATE = {**PLAIN, "calibrate": {"factors": {"mR": [200, 400]}, "surface": "spline"}}

# For each closed object and each enumeration of the schema: a study, and the way to it there.
OBJECTS = {
    "": (PLAIN, ""),
    "definitions/variable": (PLAIN, "variables/R"),
    "definitions/field": (FIELD, "fields/E"),
    "definitions/limit_state": (TAGGED, "limit_states/g"),
    "definitions/method": (METHOD, "method"),
    "definitions/model": (with_model(), "models/m"),
    "definitions/output": (TEMPLATE, "models/m/outputs/y"),
    "definitions/sweep": (SWEEP, "sweep"),
    "definitions/range": (SWEEP, "sweep/over/mR"),
    "definitions/design": (DESIGN, "design"),
    "definitions/calibrate": (CALIBRATE, "calibrate"),
}
ENUMERATIONS = {
    "properties/system/else": (PLAIN, "system"),
    "properties/target/then": (PLAIN, "target"),
    "definitions/on_error": (PLAIN, "on_error"),
    "definitions/dist": (PLAIN, "variables/R/dist"),
    "definitions/field/properties/correlation": (FIELD, "fields/E/correlation"),
    "definitions/field/properties/generator": (FIELD, "fields/E/generator"),
    "definitions/limit_state/properties/mode": (TAGGED, "limit_states/g/mode"),
    "definitions/method_name": (PLAIN, "method"),
    "definitions/method/properties/curvature": (METHOD, "method/curvature"),
    "definitions/model/properties/protocol": (FEL, "models/m/protocol"),
    "definitions/model/properties/keep": (FEL, "models/m/keep"),
    "definitions/output/properties/occurrence/then": (TEMPLATE, "models/m/outputs/y/occurrence"),
    "definitions/calibrate/properties/surface": (CALIBRATE, "calibrate/surface"),
}
MODELS = [
    with_model(plugin="./absent"),
    with_model(like="absent"),
    with_model(library="./absent", signature="double f(double R)", **PORTS),
    with_model(command=["./absent"], protocol="dakota", **PORTS),
    FEL,
    TEMPLATE,
]


def read_jsonc(path):
    def keep_text(match):
        return match[0] if match[0].startswith('"') else ""

    text = re.sub(TEXT + r"|//[^\n]*|/\*.*?\*/", keep_text, path.read_text(), flags=re.DOTALL)
    return json.loads(re.sub(TEXT + r"|,(?=\s*[]}])", keep_text, text))


def at(tree, way):
    return functools.reduce(lambda node, key: node[key], filter(None, way.split("/")), tree)


def changed(tree, way, value):
    key, _, rest = way.lstrip("/").partition("/")
    return {**tree, key: changed(tree[key], rest, value) if rest else value}


def ways_to(test, node=SCHEMA, way=""):
    if isinstance(node, dict) and test(node):
        yield way.lstrip("/")
    if isinstance(node, (dict, list)):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from ways_to(test, child, f"{way}/{key}")


@functools.cache
def vocabulary():
    files = [*(ROOT / "core").rglob("*.[ch]"), ROOT / "schema/study.schema.json"]
    texts = {text[1:-1] for file in files for text in re.findall(TEXT, file.read_text())}
    return sorted(text for text in texts if re.fullmatch(r"[$A-Za-z][\w:-]*( \w+)?", text))


def folded(word):
    """The parser ignores letter case and separators; the schema has the usual spelling."""
    return re.sub("[-_ ]", "", word).lower()


@functools.cache
def library():
    """In this process, because the program would have to start some twenty thousand times."""
    limen = ctypes.CDLL(str(BUILD / "lib/liblimen.so"))
    limen.limen_problem_create.restype = ctypes.c_void_p
    limen.limen_result_message.restype = ctypes.c_char_p
    return limen


class Schema(Case):
    def setUp(self):
        super().setUp()
        self.write("a.in", "{{R}}")

    def complaint(self, study):
        limen, result = library(), ctypes.c_void_p()
        problem = ctypes.c_void_p(limen.limen_problem_create())
        limen.limen_problem_load_text(problem, json.dumps(study).encode(), bytes(self.folder))
        limen.limen_problem_set_option(problem, b"jobs", b"1")
        status = limen.limen_problem_check(problem, ctypes.byref(result))
        message = limen.limen_result_message(result).decode()
        limen.limen_result_destroy(result)
        limen.limen_problem_destroy(problem)
        return message if status == 2 else ""

    def test_it_is_a_schema(self):
        Draft7Validator.check_schema(SCHEMA)

    def test_every_sample_starter_and_benchmark_is_valid(self):
        for folder in (SAMPLES, ROOT / "core/cli/starters", ROOT / "tests/data/benchmarks"):
            paths = list(folder.rglob("*.json"))
            self.assertTrue(paths)
            for path in paths:
                with self.subTest(path):
                    VALIDATOR.validate(read_jsonc(path))

    def test_every_object_and_enumeration_is_tried(self):
        closed = ways_to(lambda node: node.get("additionalProperties") is False)
        self.assertCountEqual(closed, OBJECTS)
        self.assertCountEqual(ways_to(lambda node: "enum" in node), ENUMERATIONS)

    def test_the_keys_are_the_parsers(self):
        for definition, (study, way) in OBJECTS.items():
            with self.subTest(definition):
                known = {
                    key
                    for key in vocabulary()
                    if f'unknown key "{key}"'
                    not in self.complaint(changed(study, f"{way}/{key}", None))
                }
                self.assertEqual(known, set(at(SCHEMA, definition)["properties"]))
                self.assertFalse(VALIDATOR.is_valid(changed(study, f"{way}/colour", 1)))

    def test_the_words_are_the_parsers(self):
        refusal = "cannot be|unknown (distribution|method|generator)|known target|several targets"
        for definition, (study, way) in ENUMERATIONS.items():
            with self.subTest(definition):
                # Without a colon, a target is an expression.
                words = [word for word in vocabulary() if (":" in word[:-1]) == (way == "target")]
                known = {
                    word
                    for word in words
                    if not re.search(refusal, self.complaint(changed(study, way, word)))
                    and not (word[0] == "$" and way.endswith("occurrence"))
                }
                listed = [word for word in at(SCHEMA, definition)["enum"] if word in words]
                self.assertLessEqual(set(listed), known)
                self.assertEqual({*map(folded, known)}, {*map(folded, listed)})
                self.assertFalse(VALIDATOR.is_valid(changed(study, way, "a:b")))

    def test_each_kind_of_model_takes_its_own_keys(self):
        refusal = "unknown key|not both|is for the protocol"
        for study in MODELS:
            VALIDATOR.validate(study)
            for key in SCHEMA["definitions"]["model"]["properties"].keys() - at(study, "models/m"):
                with self.subTest(study["models"], key=key):
                    values = ("x", 1, True, {"a": "a.in"}, "all", "fail")
                    trials = [changed(study, f"models/m/{key}", value) for value in values]
                    taken = [trial for trial in trials if VALIDATOR.is_valid(trial)]
                    complaint = self.complaint((taken or trials)[0])
                    self.assertEqual(bool(taken), not re.search(refusal, complaint), complaint)

    def test_both_refuse_bad_values(self):
        for study, way, value in (
            (PLAIN, "variables/R", {"mean": 1, "std": 1}),
            (PLAIN, "variables/R", normal(1, -1)),
            (PLAIN, "variables/R/cov", 0.1),
            (PLAIN, "variables/R/truncate", [0]),
            (PLAIN, "correlation", [["R", "S", 1.5]]),
            (PLAIN, "correlation", [["R", "S", 0, 5]]),
            (PLAIN, "system", [[]]),
            (PLAIN, "title", 1),
            (FIELD, "fields/E/cells", [2, 2, 2, 2]),
            (FIELD, "fields/E/theta", 0),
            (FIELD, "fields/E/terms", 2),
            (METHOD, "method/correction", 19),
            (METHOD, "method/cov", 2),
            (METHOD, "method/samples", 0.5),
            (FEL, "models/m/digits", 18),
            (FEL, "models/m/timeout", 0),
            (FEL, "models/m/command", []),
            (TEMPLATE, "models/m/outputs/y", {"file": "b", "regex": "(.*)", "line": 1}),
            (SWEEP, "sweep/over/mR/step", 50),
            (SWEEP, "sweep/cases", [{"mR": 1}]),
            (SWEEP, "design", DESIGN["design"]),
            (DESIGN, "calibrate", CALIBRATE["calibrate"]),
            (CALIBRATE, "calibrate/grid", 2),
        ):
            with self.subTest(way=way, value=value):
                VALIDATOR.validate(study)
                self.assertEqual(self.complaint(study), "")
                self.assertFalse(VALIDATOR.is_valid(changed(study, way, value)))
                self.assertNotEqual(self.complaint(changed(study, way, value)), "")
