"""Cases that may give a true message in place of their answer. Then its remedy must work."""

import math
import re
import subprocess
import threading

import numpy as np
from scipy import integrate, sparse

import program
import reference
from answer import CASES, PROGRAM, TIMEOUT, AnswerTest, distance, heat_truth, line
from case import Term
from formulas import Array, Reals, field, number, of_state


def fisher(laplacian: sparse.spmatrix, initial: Reals, end: float) -> Array:
    """The 51 snapshots. The front follows the tiny values ahead of it, so they get no slack."""
    solution = integrate.solve_ivp(lambda _, u: laplacian @ u + u * (1 - u), (0, end), initial,
                                   "DOP853", np.linspace(0, end, 51), rtol=1e-12, atol=1e-50,
                                   first_step=1e-3)
    return np.array(solution.y.T)


def kinked_soliton() -> Array:
    """The final state by Strang's splitting, to about 2e-4."""
    steps, points = 4000, 4096
    u: Array = 3 / np.cosh(np.linspace(-4, 4, points, endpoint=False))
    step, waves = math.pi / 2 / steps, 2 * np.pi * np.fft.fftfreq(points, 8 / points)
    drift = np.exp(-0.5j * step * waves ** 2)
    for k in range(steps):
        u = np.fft.ifft(drift * np.fft.fft(u * np.exp(1j * step * (1 if k else 0.5) * abs(u) ** 2)))
    return np.array(u * np.exp(0.5j * step * abs(u) ** 2))


class Fisher(AnswerTest):
    def test_front(self) -> None:
        run, road = self.attempt("fisher-1d-tolerance"), line(300, 600, "neumann")
        if run.said:
            advice = re.search(r"time\.tolerance = (\d+(\.\d+)?(e-?\d+)?)", run.said)
            assert advice, run.said
            self.assertLess(float(advice[1]), 1e-10)
            run = self.finish("fisher-1d-tolerance", f"time.tolerance={advice[1]}")
        self.assertAlmostEqual(run.final().sum() * 0.5, 202.409426, delta=1e-6)
        truth = fisher(sparse.csr_matrix(road.laplacian), 1.0 * (road.x < 10), end=100)
        self.assert_path(run, truth, 1e-10)

    def test_colony(self) -> None:
        run, side = self.attempt("fisher-2d-blow-up"), line(120, 120, "neumann")
        self.assertNotIn("blows up", run.said)
        if run.said:
            self.assertIn('method.solver = "sparse"', run.said)
            run = self.finish("fisher-2d-blow-up", "method.solver=sparse")
        self.assert_value(run.final().mean(), 0.41702062, 1e-6)
        colony = 1.0 * (np.add.outer(side.x ** 2, side.x ** 2) < 25)
        laplacian = sparse.kronsum(side.laplacian, side.laplacian, "csr")
        self.assert_path(run, fisher(laplacian, colony.ravel(), end=45), 1e-6)

    def test_colony_in_fixed_steps(self) -> None:
        steps = "time.steps=200", "output.snapshots=0"
        run = self.finish("fisher-2d-blow-up", *steps, "time.end=30")
        self.assertIn('method.solver = "sparse"', run.said)
        self.solve("fisher-2d-blow-up", *steps, "time.end=15")
        run = self.solve("fisher-2d-blow-up", *steps, "method.solver=sparse")
        self.assert_value(run.final().mean(), 0.41702062, 1e-6)


class Chatter(AnswerTest):
    def test_thermostat(self) -> None:
        """At the end it is 1 in the middle, and heated at the fifteen points next to each wall."""
        run, rod = self.solve("thermostat-hang"), line(1, 49)
        heated = np.minimum(rod.x, 1 - rod.x) < 0.31
        matrix = np.where(heated[:, None], rod.laplacian, np.eye(49))
        steady = np.linalg.solve(matrix, np.where(heated, -20.0, 1.0))
        self.assertLessEqual(steady.max(), 1 + 1e-12)
        self.assertGreaterEqual((rod.laplacian @ steady).min(), -20 - 1e-9)
        self.assert_final(run, steady, 1e-4)

    def test_smoothed_thermostat(self) -> None:
        run = self.solve("thermostat-hang", "equation.source=10*(1-tanh((u-1)/0.001))")
        heater = Term("source", of_state("heater", lambda u: 10 * (1 - np.tanh((u - 1) / 0.001))))
        self.assert_path(run, heat_truth(line(1, 49), 1, number(0), [heater], end=1), 1e-4)


class KinkedSoliton(AnswerTest):
    def test_says_early_that_it_crawls(self) -> None:
        command = program.command(PROGRAM, CASES / "kinked-soliton.toml", self.scratch())
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              text=True) as process:
            assert process.stderr
            deadline = threading.Timer(TIMEOUT, process.kill)
            deadline.start()
            warning = next((line for line in process.stderr if "warning:" in line), "")
            deadline.cancel()
            still_running = process.poll() is None
            process.kill()
        for words in "crawl", "smooth", "tolerance":
            self.assertIn(words, warning.lower())
        self.assertTrue(still_running)

    def test_looser_tolerance(self) -> None:
        run = self.solve("kinked-soliton", "time.tolerance=1e-3")
        self.assertLessEqual(run.summary["steps"], 500)
        self.assert_final(run, kinked_soliton(), 1e-3)

    def test_smoother_data(self) -> None:
        """In a wide box there is no kink, and the soliton comes back with the phase pi/4."""
        run = self.solve("kinked-soliton", "grid.x=[-20,20]", "grid.points=1024")
        self.assert_final(run, 3 * np.exp(0.25j * np.pi) / np.cosh(run.coordinates("x")), 1e-6)


class FixedSteps(AnswerTest):
    def test_snapshots_of_a_hot_spot(self) -> None:
        run, rod = self.finish("hot-spot"), line(1, 255)
        truth = heat_truth(rod, 1, field("spot", 1.0 * (abs(rod.x - 0.5) < 0.1)), [], end=0.1)
        self.assertLess(distance(run.final(), truth[-1]), 1e-6)
        if run.said:
            self.assertIn("time.tolerance", run.said)
            run = self.solve("hot-spot", "time.tolerance=1e-6")
        self.assertLess(reference.errors(run.snapshots(), truth).max(), 1e-5)

    def test_a_jump_within_a_step(self) -> None:
        run = self.finish("pulse-square", "time.steps=3")
        self.assertRegex(run.said, "jumps or kinks at t = 70, .*time.stops")
        for remedy in ("time.steps=3", "time.stops=[70,80]"), ("time.steps=10",):
            self.assert_value(self.solve("pulse-square", *remedy).final().mean(), 30, 1e-14)

    def test_a_pulse_between_the_nodes(self) -> None:
        self.assertIn("too long to see a pulse", self.finish("pulse-laser", "time.steps=10").said)

    def test_extrapolation_that_goes_astray_and_ends(self) -> None:
        self.assertIn("extrapolation", self.attempt("extrapolation-limit", "time.steps=4000").said)

    def test_limit_of_extrapolation(self) -> None:
        runs, rod = [self.attempt("extrapolation-limit")], line(1, 999)
        if runs[0].said:
            for words in "extrapolation", "fewer stages", "collocation":
                self.assertIn(words, runs[0].said)
            self.assertNotRegex(runs[0].said, "blow(s|ing) up")
            runs = [self.solve("extrapolation-limit", remedy)
                    for remedy in ("method.nodes=radau:6", "method.integrator=collocation")]
        truth = heat_truth(rod, 1, field("sine", np.sin(np.pi * rod.x)),
                           [Term("rate", of_state("u", lambda u: u))], end=0.1)
        for run in runs:
            self.assertLess(distance(run.final(), truth[-1]), 1e-7)
