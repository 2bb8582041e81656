"""The report stays under 10 MB, for data that do not compress."""

import unittest

from runs import Run

LIMIT = 10_000_000


def noise(fields, grid, snapshots, steps=1, observables=0):
    return "\n".join([
        'equation = { type = "schroedinger", kinetic = 1e-3, initial = "normal() + i*normal()" }',
        f"grid = {{ {grid} }}",
        f"time = {{ end = 1, steps = {steps} }}",
        f'output = {{ snapshots = {snapshots}, paraview = "none" }}',
        'method.nodes = "gauss:1"',
        *(f"fields.u{k} = {{}}" for k in range(fields)),
        *(f'observables.o{k} = "sin(1e6*t)"' for k in range(observables))])


class Size(unittest.TestCase):
    def assert_uses_its_room(self, run):
        self.assertLess(len(run.page.encode()), LIMIT)
        self.assertGreater(len(run.page.encode()), LIMIT / 2)

    def test_sixteen_complex_fields_in_a_solid(self):
        run = Run(noise(16, "x = [0, 1], y = [0, 1], z = [0, 1], points = [48, 24, 24]", 6))
        self.assert_uses_its_room(run)
        self.assertIn("The points are thinned from 48 × 24 × 24 to 24 × 24 × 24.", run.page)

    def test_sixteen_complex_fields_on_a_line_with_many_observables(self):
        run = Run(noise(16, "x = [0, 1], points = 1000", 250, steps=250, observables=100))
        self.assert_uses_its_room(run)
        self.assertIn("The frames are thinned", run.page)

    def test_many_snapshots_leave_equally_spaced_frames(self):
        run = Run(noise(1, "x = [0, 1], y = [0, 1], points = 2", 26_000))
        self.assertIn("The frames are thinned to one snapshot in 100.", run.page)
        self.assertEqual(run.animation()["times"], [k / 260 for k in range(261)])

    def test_thinning_loses_no_peak(self):
        run = Run("""
            equation = { type = "heat", initial = "-7*(abs(x - 1234.5) < 0.1)*(y > 2)" }
            grid = { x = [0, 3000], y = [0, 3], points = [3000, 3], boundary = "neumann" }
            time.end = 0""")
        self.assertIn("thinned from 3000 × 3 to 1000 × 3", run.page)
        self.assertEqual(run.animation()["fields"][0]["frames"][0]["least"], -7)


unittest.main()
