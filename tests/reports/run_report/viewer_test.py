"""Works the controls of real reports in headless Chromium, and checks the colours that it shows.

The browser is $AHAT_BROWSER, or else `chromium` on the path.
"""

import html
import json
import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from runs import Run, square_with_hole

# Viridis at each quarter of its range, and the cyclic palette at the phases −π, −π/2, … π.
VIRIDIS = [(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)]
HUES = [(0, 189, 215), (178, 141, 245), (244, 124, 108), (155, 177, 50), (0, 189, 215)]
GREY = (153, 153, 153)
ONE_SHADE = 3  # the most that a channel changes between neighbouring shades, rounded up

# At the five columns, u is 0, 1, … 4 times 2⁻ᵗ. So it decays by 10⁶.
DECAY = """
equation = { type = "heat", diffusion = 0, rate = "-log(2)", initial = "x - 0.5" }
grid = { x = [0, 5], y = [0, 2], points = [5, 2], boundary = "neumann" }
time = { end = 20, steps = 100 }
output.snapshots = 20
"""

# The field a is a vortex at the middle point, and b an antivortex of half the size.
VORTICES = """
equation = { type = "schroedinger", kinetic = 0 }
fields.a.initial = "x + i*y"
fields.b.initial = "(x - i*y)/2"
grid = { x = [-2.5, 2.5], y = [-2.5, 2.5], points = 5, boundary = "neumann" }
time = { end = 1, steps = 1 }
"""

# At the point (i, j, k), u is i + 2j + 3k, from 0 to 16.
SOLID = """
equation = { type = "heat", initial = "x + 2*y + 3*z" }
grid = { x = [-1, 5], y = [-1, 4], z = [-1, 3], points = [5, 4, 3] }
time.end = 0
"""

LINE = """
equation = { type = "heat", diffusion = 0, source = 1, initial = "x" }
grid = { x = [0, 2], points = 200, boundary = "neumann", geometry = "spherical" }
time = { end = 2, steps = 2 }
output.snapshots = 2
"""

MESH = """
equation = { type = "heat", initial = "x" }
mesh.file = "hole.msh"
time.end = 0
"""


def visits():
    decay, vortices = Run(DECAY).page, Run(VORTICES).page
    return {
        "decay": {"page": decay, "actions": [
            {"frame": 0}, {"frame": 1}, {"frame": 20}, {"ownScale": True},
            {"play": 600}, {"play": 2000}, {"play": 10000}]},
        "vortices": {"page": vortices, "actions": [{}, {"quantity": "phase"}, {"field": "b"}]},
        "solid": {"page": Run(SOLID).page, "actions": [
            {}, {"plane": 2}, {"normal": "x", "plane": 4}, {"normal": "y", "plane": 0}]},
        "line": {"page": Run(LINE).page, "actions": [{"frame": 0}, {"frame": 2}]},
        "mesh": {"page": Run(MESH, files={"hole.msh": square_with_hole()}).page, "actions": [{}]},
        "decay without scripts": {"page": decay},
        "vortices without scripts": {"page": vortices},
    }


def browse():
    """What probe.js finds."""
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.html")
        data = json.dumps(visits()).replace("<", "\\u003c")
        probe = Path(__file__).with_name("probe.js").read_text(encoding="utf-8")
        page.write_text(f'<!DOCTYPE html><meta charset="utf-8"><script type="module">'
                        f"const VISITS = {data};\n{probe}</script><body>", encoding="utf-8")
        done = subprocess.run(
            [os.environ.get("AHAT_BROWSER", "chromium"), "--headless", "--disable-gpu",
             "--disable-quic", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", f"--user-data-dir={folder}/profile",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--virtual-time-budget=60000",
             "--dump-dom", page.as_uri()], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    findings = json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout, re.DOTALL)[1]))
    assert "error" not in findings, findings["error"]
    return findings


class Viewer(unittest.TestCase):
    """Pixels are indexed [row][column], with the rows counted from the bottom."""

    @classmethod
    def setUpClass(cls):
        cls.seen = browse()

    def assert_colours(self, pixels, colours):
        self.assertEqual(len(pixels), len(colours))
        for pixel, colour in zip(pixels, colours):
            self.assertLessEqual(max(abs(a - b) for a, b in zip(pixel, colour)), ONE_SHADE,
                                 f"{pixels} is not {colours}")

    def assert_winding(self, pixels, hues):
        """Anticlockwise round the middle, from the left."""
        self.assert_colours([pixels[2][0], pixels[0][2], pixels[2][4], pixels[4][2]], hues[:4])

    def test_the_viewer_replaces_the_stills_and_asks_for_nothing(self):
        for name, seen in self.seen.items():
            has_scripts = "without" not in name
            self.assertEqual((seen["showsViewer"], seen["showsStills"], seen["requests"]),
                             (has_scripts, not has_scripts, 0), name)

    def test_only_the_controls_that_apply_are_shown(self):
        for name, controls in {"decay": ["ownScale", "play", "frame"], "mesh": [],
                               "vortices": ["field", "quantity", "ownScale", "play", "frame"],
                               "solid": ["normal", "plane"]}.items():
            self.assertEqual(self.seen[name]["views"][0]["controls"], controls)

    def test_the_slider_moves_through_time_on_one_scale(self):
        start, half, end = self.seen["decay"]["views"][:3]
        self.assertEqual([view["title"] for view in (start, half, end)],
                         ["t = 0", "t = 1", "t = 20"])
        self.assert_colours(start["pixels"][0], VIRIDIS)
        self.assert_colours(half["pixels"][0][::2], VIRIDIS[:3])
        self.assert_colours(end["pixels"][0], VIRIDIS[:1] * 5)
        self.assertEqual(start["ticks"], end["ticks"])

    def test_its_own_scale_shows_a_frame_that_has_decayed_by_a_million(self):
        view = self.seen["decay"]["views"][3]
        self.assert_colours(view["pixels"][0], VIRIDIS)
        height = view["frame"]["bottom"] - view["ticks"]["colour"]["3×10⁻⁶"][1]
        self.assertAlmostEqual(height, view["frame"]["height"] * 3e-6 / (4 / 2**20), delta=1.5)

    def test_playing_starts_again_pauses_and_stops_at_the_end(self):
        self.assertEqual(
            [(view["title"], view["button"]) for view in self.seen["decay"]["views"][4:]],
            [("t = 2", "Pause"), ("t = 2", "Play"), ("t = 20", "Play")])

    def test_the_picture_is_to_scale_and_fills_its_axes(self):
        view = self.seen["decay"]["views"][0]
        box = view["box"]
        self.assertEqual(view["labels"], ["x", "y", "u"])
        self.assertGreater(box["width"], 550)
        self.assertAlmostEqual(box["width"] / box["height"], 2.5, delta=0.01)
        self.assertAlmostEqual(view["ticks"]["x"]["0"][0], box["left"], delta=1)
        self.assertAlmostEqual(view["ticks"]["x"]["5"][0], box["right"], delta=1)
        self.assertAlmostEqual(view["ticks"]["y"]["2"][1], box["top"], delta=1)

    def test_the_phase_tells_a_vortex_from_an_antivortex(self):
        density, vortex, antivortex = self.seen["vortices"]["views"]
        self.assertEqual([view["labels"][2] for view in (density, vortex, antivortex)],
                         ["|a|²", "arg a / π", "arg b / π"])
        pixels = density["pixels"]
        self.assert_colours([pixels[2][2], pixels[3][3], pixels[2][4], pixels[4][4]],
                            [VIRIDIS[k] for k in (0, 1, 2, 4)])
        self.assert_winding(vortex["pixels"], HUES)
        self.assert_winding(antivortex["pixels"], HUES[::-1])
        self.assert_colours([vortex["pixels"][2][2]], [(0, 0, 0)])

    def test_a_solid_is_cut_across_any_axis_at_any_point(self):
        views = self.seen["solid"]["views"]
        planes = [("z = 1", ["x", "y"], lambda a, b: a + 2 * b + 3),
                  ("z = 2", ["x", "y"], lambda a, b: a + 2 * b + 6),
                  ("x = 4", ["y", "z"], lambda a, b: 4 + 2 * a + 3 * b),
                  ("y = 0", ["x", "z"], lambda a, b: a + 3 * b)]
        for view, (level, axes, u) in zip(views, planes):
            self.assertEqual((view["title"], view["labels"][:2]), (f"t = 0, {level}", axes))
            known = [(pixel, VIRIDIS[u(a, b) // 4]) for b, row in enumerate(view["pixels"])
                     for a, pixel in enumerate(row) if u(a, b) % 4 == 0]
            self.assert_colours(*zip(*known))

    def test_a_profile_moves_with_the_slider(self):
        for view, (low, high) in zip(self.seen["line"]["views"], [("0", "2"), ("2", "4")]):
            self.assertEqual(view["labels"], ["radius x", "u"])
            self.assertAlmostEqual(view["box"]["bottom"], view["ticks"]["y"][low][1], delta=2)
            self.assertAlmostEqual(view["box"]["top"], view["ticks"]["y"][high][1], delta=2)

    def test_a_mesh_has_its_shape_and_its_hole(self):
        view = self.seen["mesh"]["views"][0]
        pixels = view["pixels"]
        self.assertAlmostEqual(view["box"]["width"] / view["box"]["height"], 2, delta=0.02)
        quarters = [round(k * (len(pixels[0]) - 1) / 4) for k in range(5)]
        self.assert_colours([pixels[0][i] for i in quarters], VIRIDIS)
        self.assert_colours([pixels[len(pixels) // 2][i] for i in quarters],
                            [*VIRIDIS[:2], GREY, *VIRIDIS[3:]])
        grey = [tuple(pixel[:3]) == GREY for row in pixels for pixel in row]
        self.assertTrue(math.isclose(sum(grey) / len(grey), 1 / 9, rel_tol=0.03))

    def test_stills_share_one_scale(self):
        stills = self.seen["decay without scripts"]["stills"]
        self.assertEqual([still["title"] for still in stills],
                         ["t = 0", "t = 6", "t = 13", "t = 20"])
        self.assert_colours(stills[0]["images"][0][0], VIRIDIS)
        self.assert_colours(stills[3]["images"][0][0], VIRIDIS[:1] * 5)
        self.assertGreater(stills[0]["frame"]["width"], 450)

    def test_stills_have_the_phase_of_each_field(self):
        stills = self.seen["vortices without scripts"]["stills"]
        self.assertEqual(len(stills), 16)
        self.assertGreater(stills[0]["frame"]["width"], 250)
        hues, dimming, _ = stills[1]["images"]
        self.assert_winding(hues, HUES)
        self.assertEqual((dimming[2][2][3], dimming[2][4][3]), (255, 0))
        self.assert_winding(stills[9]["images"][0], HUES[::-1])


unittest.main()
