"""Each kind of report, laid out by a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

from harness import SAMPLES, Case
from test_report import HOSTILE, hostile_study

# The reports allow no script, so a page around them measures them.
PROBE = """
const reports = () => [...document.querySelectorAll("iframe")];
onload = () => document.body.textContent = JSON.stringify(reports().map(
  frame => {
    const page = frame.contentDocument, root = page.documentElement;
    const outside = (a, b) =>
      a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
    return {
      title: page.title,
      figures: page.querySelectorAll("svg").length,
      too_wide: [root, ...page.querySelectorAll(".table")].some(e => e.scrollWidth > e.clientWidth),
      verdict_top: page.getElementById("verdict").getBoundingClientRect().top,
      cut_off: [...page.querySelectorAll("svg text, svg circle, svg rect, svg path")].filter(
        e => e.getAttribute("d") !== "" &&
          outside(e.getBoundingClientRect(), e.ownerSVGElement.getBoundingClientRect())
      ).map(e => e.outerHTML.slice(0, 200)),
      fetched: frame.contentWindow.performance.getEntriesByType("resource").length,
      foreign: page.querySelectorAll("img, script").length,
    };
  }));
"""

# With the figures that each must have, at least.
KINDS = [
    ("plastic_hinge.json", ("--method", "mc", "--samples", 20000), 2),
    ("footing/calibrate_surface.json", (), 1),
    ("footing/steel_area.json", (), 1),
    ("strut_tie/deep_beam_transition.json", (), 3),
    ("strut_tie/corbel.json", (), 1),
    ("fields/soil_block.json", ("--samples", 200), 3),
    ("soil/pile_bonded.json", ("--samples", 4), 6),
    ("fatigue.json", ("--method", "kriging"), 1),
    ("fields/pile_shaft.json", ("--method", "mc", "--samples", 200), 2),
]


class Browser(Case):
    def chromium(self, *arguments):
        command = [shutil.which("chromium") or "chromium", "--headless", "--disable-gpu"]
        command += ["--no-first-run", "--disable-background-networking", "--disable-quic"]
        command += ["--disable-component-update", "--disable-sync"]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        command += [f"--user-data-dir={self.folder / 'profile'}", *arguments]
        return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)

    def test_every_kind_fits_its_page(self):
        for index, (sample, flags, _) in enumerate(KINDS):
            self.result(SAMPLES / sample, "--out", index, *flags)
        self.result(hostile_study(), "--out", len(KINDS))
        frames = [
            f'<iframe src="{i}/report.html" width=800></iframe>' for i in range(len(KINDS) + 1)
        ]
        probe = self.write("probe.html", f"<script>{PROBE}</script><body>{''.join(frames)}")
        dom = self.chromium("--allow-file-access-from-files", "--dump-dom", probe.as_uri()).stdout
        *pages, hostile = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
        self.assertEqual(len(pages), len(KINDS))
        for (sample, _, figures), page in zip(KINDS, pages):
            with self.subTest(sample):
                self.assertGreaterEqual(page["figures"], figures)
                self.assertLess(page["verdict_top"], 120)
                self.assertEqual((page["too_wide"], page["cut_off"]), (False, []))
                self.assertEqual(page["fetched"], 0)
        self.assertEqual((hostile["title"], hostile["foreign"]), (HOSTILE, 0))
