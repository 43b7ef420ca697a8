"""report.html: what it says, and that users' text stays text."""

import shlex
from html.parser import HTMLParser

from harness import SAMPLES, Case, Phi, margin_study, normal, numbers, standard

HOSTILE = "<img src=x onerror=alert(1)> \"quoted\" 'too' & </title></svg></pre><script>"


class Page(HTMLParser):
    """Its elements, which must nest, and the text that follows each one that has an id."""

    def __init__(self, path):
        super().__init__()
        self.open, self.tags, self.attributes, self.sections = [], set(), set(), {"head": ""}
        self.source = path.read_text(encoding="utf-8")
        self.feed(self.source)
        assert self.open == [], self.open

    def handle_startendtag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= dict(attributes).keys()
        if "id" in dict(attributes):
            self.sections[dict(attributes)["id"]] = ""

    def handle_starttag(self, tag, attributes):
        self.handle_startendtag(tag, attributes)
        self.open += [] if tag == "meta" else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag, tag

    def handle_data(self, data):
        self.sections[list(self.sections)[-1]] += data + " "


def hostile_study():
    model = {"plugin": "painter", "config": {"note": HOSTILE}, "inputs": {"x": "u + d"}}
    return {
        "title": HOSTILE,
        "description": HOSTILE,
        "constants": {"d": 0},
        "variables": {"u": {**normal(1, 1), "unit": HOSTILE}},
        "fields": {"E": {**normal(), "unit": HOSTILE, "cells": [2, 2], "size": [1, 1], "theta": 1}},
        "models": {"m": model},
        "limit_states": {HOSTILE: "m.g", "b": {"g": "3 + u + mean(E)", "mode": "brittle"}},
        "sweep": {"over": {"d": [0, 0.5]}},
        "method": {"name": "auto", "cov": 0.1},
    }


class Report(Case):
    def page(self, study, *flags, **options):
        self.last = self.result(study, "--out", "out", *flags, **options)
        page = Page(self.folder / "out/report.html")
        self.assertNotRegex(page.source, r"(?i)\b(nan|inf|null)\b")
        return page

    def test_the_verdict_comes_first(self):
        for target, verdict in ((2.5, "2.5: met"), ("EN1990:RC2:50y", "(EN1990:RC2:50y): MISSED")):
            page = self.page(margin_study(target=target))
            self.assertEqual(list(page.sections)[1], "verdict")
            for part in (verdict, "2.774", "2.77×10⁻³"):
                self.assertIn(part, page.sections["verdict"])

    def test_it_has_only_what_the_study_has(self):
        always = {"head", "verdict", "inputs", "reproduce"}
        for study, flags, more in (
            (margin_study(), (), {"design-point"}),
            (margin_study(), ("--method", "mc", "--cov", 0.1), {"convergence", "responses"}),
            (SAMPLES / "two_bar_truss.json", ("--method", "form"), {"modes", "design-point"}),
            (SAMPLES / "footing/calibrate.json", (), {"calibration", "sweep", "design-point"}),
            (SAMPLES / "strut_tie/three_ties.json", (), {"modes", "design-point", "drawings"}),
        ):
            self.assertEqual(set(self.page(study, *flags).sections) - {"warnings"}, always | more)

    def test_no_number_stands_where_there_is_none(self):
        page = self.page(standard("50 - u1", target=3), "--method", "mc", "--samples", 100)
        for part in ("undecided", "< 0.0295", "no sample failed"):
            self.assertIn(part, page.sections["verdict"])
        self.assertIn(self.last["warnings"][0], page.sections["warnings"])
        page = self.page(standard("1 + 0*u1", target=3), "--method", "form", code=1)
        self.assertIn("There is no result", page.sections["verdict"])
        self.assertIn(self.last["message"], page.sections["verdict"])
        page = self.page(margin_study(target=3), command="check")
        self.assertIn("was not analysed", page.sections["verdict"])
        page = self.page(margin_study(sweep={"over": {"sS": [20, -1], "mR": [300, 350]}}, target=1))
        self.assertIn("undecided in some rows", page.sections["verdict"])
        self.assertIn("Failed:", page.sections["sweep"])

    def test_a_design_point_at_which_the_structure_stands_is_marked(self):
        for system, marked in ("series", False), ("parallel", True):
            study = standard({"a": "2 - u1", "b": "2.5 - u2"}, system=system, method="form")
            text = self.page(study).sections["design-point"]
            self.assertEqual("alone does not fail the structure" in text, marked)

    def test_rounding_and_cutting_hide_nothing(self):
        page = self.page(standard("2.9998 - u1", target=3, method="form"))
        self.assertIn("2.9998", page.sections["verdict"])
        sweep = {"over": {"mS": {"from": 1, "to": 230, "step": 1}}}
        self.assertIn("230 1.941", self.page(margin_study(sweep=sweep, target=2)).sections["sweep"])
        page = self.page(standard("-50 - u1"), "--method", "mc", "--samples", 10000)
        self.assertIn("> 0.9997", page.sections["verdict"])

    def test_its_command_gives_the_same_numbers(self):
        study = self.write("it's mine.json", margin_study())
        flags = ("--method", "mc", "--max-calls", 3000, "--seed", 7, "--set", "mS=2*(100 + 10)")
        command = self.page(study, *flags).sections["reproduce"].split("\n")[2]
        program, verb, path, *rest = shlex.split(command)
        self.assertEqual((program, verb, path), ("limen", "run", str(study)))
        self.assertEqual(numbers(self.result(study, *rest)), numbers(self.last))

    def test_a_histogram_counts_the_samples(self):
        result = self.mc(standard("1 - u1"), 20000)
        bars = result["limit_states"]["g"]["statistics"]["histogram"]
        edges = [bars["from"] + i * bars["width"] for i in range(len(bars["counts"]) + 1)]
        failed = sum(count for count, edge in zip(bars["counts"], edges[1:]) if edge < 1e-9)
        self.assertEqual((sum(bars["counts"]), failed), (20000, round(20000 * result["pf"])))
        for count, low, high in zip(bars["counts"], edges, edges[1:]):
            expected = 20000 * (Phi(high - 1) - Phi(low - 1))
            self.assertAlmostEqual(count, expected, delta=4 * expected**0.5 + 2)

    def test_users_text_stays_text(self):
        page = self.page(hostile_study())
        self.assertFalse(page.tags & {"img", "script", "link", "a"})
        self.assertFalse(page.attributes & {"src", "href", "onerror"})
        for section in ("head", "inputs", "modes", "design-point", "drawings"):
            self.assertIn(HOSTILE, page.sections[section])
        self.assertIn("<i>bar</i>", page.sections["drawings"])

    def test_a_programs_environment_is_left_out(self):
        study = standard("1 + m.y", 1, method="mvfosm")
        command = ["sh", "-c", "tail -n +2 limen.smp > limen.fel"]
        study["models"] = {
            "m": {"command": command, "inputs": ["u1"], "outputs": ["y"], "env": {"KEY": "secret"}}
        }
        source = self.page(study).source
        self.assertIn("limen.smp", source)
        self.assertNotIn("secret", source)
