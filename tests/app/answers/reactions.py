"""Stiff reactions: the stage solve must find the right root, and a bounded solution must end."""

import numpy as np
from scipy import integrate

from answer import AnswerTest, distance, heat_truth, line
from case import Term
from formulas import Array, Reals, number, of_state
from program import Run


def biofilm() -> Array:
    slab = line(6e-4, 199)
    uptake = 14100 * (abs(slab.x - 3e-4) < 3e-5 - 1e-9)
    terms = [Term("rate", of_state("monod", lambda u: -uptake / (u + 5.8e-4))),
             Term("boundary_value", number(1))]
    return np.array(heat_truth(slab, 1e-4, number(1), terms, end=1)[-1])


def dead_core() -> Reals:
    """The steady state on the grid, by Jacobi's iteration. Each point's root is a quadratic's."""
    u, uptake = np.ones(101), 400 * 0.01 ** 2
    for _ in range(3000):
        neighbours = u[:-2] + u[2:]
        u[1:-1] = (2 * neighbours / (uptake + np.sqrt(uptake ** 2 + 8 * neighbours))) ** 2
    return u[1:-1]


class Monod(AnswerTest):
    def test_fixed_steps(self) -> None:
        for steps in 1000, 100:
            with self.subTest(steps=steps):
                run = self.solve("monod-fixed-steps", f"time.steps={steps}")
                self.assertAlmostEqual(run.final().min(), 5.863229e-4, delta=1e-10)

    def test_converge_and_its_reference(self) -> None:
        """Their distances from a made-up exact solution show which root each has found."""
        study = self.attempt("monod-fixed-steps", "equation.exact=1", verb="converge",
                             options=["--steps", "100,200,400"])
        self.assertEqual((study.exit_code, study.said), (0, ""))
        found = [study.summary["spatial_error"], *(run["error"] for run in study.summary["runs"])]
        np.testing.assert_allclose(found, [distance(biofilm(), np.ones(199))] * 4, rtol=1e-7)


class DeadCore(AnswerTest):
    def check(self, run: Run) -> None:
        x = run.coordinates("x")
        closed_form = np.maximum(0, 1 - np.minimum(x, 1 - x) / 0.1732) ** 4
        self.assertLess(abs(run.final() - closed_form).max(), 6e-4)
        self.assert_final(run, dead_core(), 1e-6)

    def test_from_an_empty_slab(self) -> None:
        self.check(self.solve("deadcore-steps"))

    def test_from_a_full_slab(self) -> None:
        self.check(self.solve("deadcore-steps", "equation.initial=1"))

    def test_fixed_steps(self) -> None:
        self.check(self.solve("deadcore-steps", "equation.initial=1", "time.steps=100"))

    def test_root_without_a_guard(self) -> None:
        self.check(self.solve("deadcore-steps", "equation.initial=1",
                              "equation.source=-400*sqrt(u)"))


class Ignition(AnswerTest):
    def test_late_in_a_run(self) -> None:
        run = self.solve("ignition-refused")
        t = run.coordinates("t")
        before = t[t < 1.915276e7]
        cold = integrate.solve_ivp(lambda _, u: 1e12 * (2000 - u) * np.exp(-15000 / u),
                                   (0, before[-1]), [300], "DOP853", before, rtol=1e-12).y[0]
        levels = np.append(cold, np.full(len(t) - len(before), 2000))
        self.assert_path(run, np.outer(levels, np.ones(4)), 1e-6)
