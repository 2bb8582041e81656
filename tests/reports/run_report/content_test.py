"""The equation, the error and the last steps in the report of a run."""

import math
import re
import unittest

from runs import Run, square_with_hole

# Each exact solution follows from the equation as the report is expected to write it.
WAVES = """
parameters = { g = 0.3 }
equation = { type = "schroedinger", potential = 0 }
time = { end = 0.5, steps = 10 }
output.snapshots = 2

[grid]
x = ["-2*pi", "2*pi"]
y = ["-2*pi", "2*pi"]
points = 32
boundary = "periodic"
scheme = "spectral"

[fields.a]
rotation = 0.7
potential = "(x^2 + y^2)/2"
initial = "(x + i*y)*exp(-(x^2 + y^2)/2)"
exact = "(x + i*y)*exp(-(x^2 + y^2)/2 - i*(2 - 0.7)*t)"

[fields.b]
kinetic = 2
damping = 0.1
symbol = "0.2*kx"
nonlinearity = "g"
gain = 0.4
absorption = 0.9
source = "0.6*b"
initial = "exp(i*x)"
exact = "exp(i*x - i*((2 - 0.1*i) + 0.2 + (g + 0.4*i - 0.9*i) + 0.6)*t)"

[fields.c]
kinetic = 0
damping = 1
initial = "cos(x)"
exact = "cos(x)*exp(-t)"
"""

CYLINDER = """
equation = { type = "heat", diffusion = "1 + x", initial = 0 }
grid = { x = [0, 1], y = [0, 2], points = 4, geometry = "cylindrical", boundary_value = 7 }
walls.y_lower = { flux = "-v^4", transfer = "1 + x", ambient = 20 }
walls.y_upper.w = {}
fields = { v = { rate = "w" }, w = { diffusion = 3, capacity = 2, source = "0 < x" } }
time.end = 0
"""

MATERIALS = """
equation = { type = "heat", initial = 1 }
mesh.file = "hole.msh"
materials.steel = { diffusion = 50, capacity = 4 }
walls.hot.value = "100*t"
time.end = 0
"""

# u = 1/(1 − t) blows up at t = 1. The source then makes the step from t = 0.75 fail.
GROWTH = """
equation = { type = "heat", rate = "u", source = "1e-30*sqrt(0.76 - t)", initial = 1 }
grid = { x = [0, 1], points = 3, boundary = "neumann" }
time = { end = 1, step = 0.03125 }
output.snapshots = 32
"""

# The "exact" solution is 1 + 10^(4t − 5) times the true one.
INEXACT = """
equation = { type = "heat", initial = 1, exact = "1 + 10^(4*t - 5)" }
grid = { x = [0, 1], points = 3, boundary = "neumann" }
time = { end = 1, steps = 1 }
output.snapshots = 4
"""


def number_in(cell):
    """Reads "2×10⁻⁶"."""
    return float(cell.replace("×10", "e").translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")))


class Equation(unittest.TestCase):
    def assert_has_rows(self, run, heading, expected):
        self.assertEqual([row for row in run.rows(heading) if row in expected], expected)

    def test_its_signs_are_those_that_are_solved(self):
        run = Run(WAVES)
        self.assertEqual(run.equations(), [
            "i ∂a/∂t = −κ Δa − Ω Lz a + V a",
            "i ∂b/∂t = −(κ − iδ) Δb + σ(k) b + (g₁ + iγ − iα) b + f",
            "i ∂c/∂t = iδ Δc"])
        self.assertLess(run.summary["error"], 1e-5)
        self.assert_has_rows(run, "Equations", [
            ["kinetic", "κ = 0.5 (the default)"], ["on all sides", "a is periodic"],
            ["kinetic", "κ = 2"], ["nonlinearity", "g₁ = g"], ["Parameters", "g = 0.3"]])

    def test_each_field_has_its_own_walls(self):
        run = Run(CYLINDER)
        self.assertEqual(run.equations(), ["∂v/∂t = ∇·(D ∇v) + r v", "C ∂w/∂t = D Δw + f"])
        self.assert_has_rows(run, "Equations", [
            ["on x_lower", "none, since it is the centre"], ["on x_upper, y_upper", "v = 7"],
            ["on y_lower", "D ∂v/∂n = -v^4 + (1 + x) (20 − v)"], ["source", "f = 0 < x"],
            ["on x_lower", "none, since it is the centre"], ["on x_upper", "w = 7"],
            ["on y_upper", "D ∂w/∂n = 0"]])
        self.assertNotIn("0 < x", run.page)

    def test_materials_replace_the_defaults(self):
        run = Run(MATERIALS, files={"hole.msh": square_with_hole()})
        self.assertEqual(run.equations(), ["C ∂u/∂t = ∇·(D ∇u)"])
        self.assertEqual(run.rows("Equation")[:5], [
            ["capacity", "C = 4 in steel; 1 in any other material"],
            ["diffusion", "D = 50 in steel; 1 in any other material"], ["at t = 0", "u = 1"],
            ["on hot", "u = 100*t"], ["on any other wall", "D ∂u/∂n = 0"]])


class Error(unittest.TestCase):
    def test_it_is_plotted_at_each_snapshot(self):
        plot = Run(INEXACT).section("Error")
        line = re.search(r'class="line" d="M([^"]*)"', plot)[1]
        heights = [float(point.split(",")[1]) for point in line.split()]
        ticks = {-int(power): float(y) for y, power in re.findall(
            r'"y-tick" x="[^"]*" y="([^"]*)"[^>]*>10<tspan[^>]*>−(\d)', plot)}
        baseline = 0.35 * 11  # lies this far below the middle of a tick's number
        self.assertEqual(len(heights), 5)
        for power, height in zip(range(-5, 0), heights):
            decades = math.log10(1 + 10**power)  # since the error is relative to 1 + 10^power
            expected = ticks[power] - baseline + decades * (ticks[-5] - ticks[-4])
            self.assertAlmostEqual(height, expected, delta=0.3)


class LastSteps(unittest.TestCase):
    def test_a_failed_run_lists_them_even_after_a_resume(self):
        whole = Run(GROWTH, code=4)
        rows = whole.rows("Before the failure")
        self.assertEqual([int(row[0]) for row in rows], list(range(13, 25)))
        for step, time, size, maximum in rows:
            self.assertEqual((float(time), size), (int(step) / 32, "0.0312"))
            self.assertAlmostEqual(float(maximum), 1 / (1 - float(time)), delta=1e-3)

        resumed = Run(GROWTH, "--set", "time.end=0.625", "--set", "output.snapshots=20")
        self.assertIsNone(resumed.section("Before the failure"))
        resumed.again("--resume", code=4)
        self.assertEqual(resumed.rows("Before the failure"), rows)
        self.assertEqual(resumed.section("Solution"), whole.section("Solution"))

    def test_steps_below_the_rounding_of_time_keep_their_sizes(self):
        run = Run(GROWTH, "--set", "equation.source=0", "--set", "time.tolerance=1e-4",
                  "--set", "time.end=2", code=4)
        rows = [[number_in(cell) for cell in row] for row in run.rows("Before the failure")]
        (_, _, _, before), (_, _, size, after) = rows[:2]
        self.assertLess(size, 1e-20)
        self.assertAlmostEqual(size / (1 / before - 1 / after), 1, delta=0.05)  # as (1/u)′ = −1

    def test_the_last_good_state_stays_out_of_the_common_scale(self):
        field = Run(GROWTH, code=4).animation()["fields"][0]
        self.assertAlmostEqual(field["frames"][-1]["greatest"], 4, delta=1e-5)
        self.assertAlmostEqual(field["scale"]["upper"], 32 / 9, delta=1e-5)


unittest.main()
