"""What the tests of known answers share. They find the program in AHAT_PROGRAM."""

import os
import tempfile
import unittest
from pathlib import Path
from typing import Sequence

import numpy as np

import program
import reference
import spaces
from case import Case, Term
from formulas import Array, Formula
from program import Run
from spaces import Axis, Space
from verdict import LIMIT

PROGRAM = Path(os.environ["AHAT_PROGRAM"])
CASES = Path(__file__).parent / "cases"
TIMEOUT = float(os.environ.get("AHAT_TIMEOUT", 120))  # seconds for a run


def line(length: float, points: int, boundary: str = "dirichlet") -> Space:
    return spaces.grid([Axis(length, points, boundary)], "fd2")


def heat_truth(space: Space, diffusion: float, initial: Formula, terms: Sequence[Term],
               end: float, accuracy: float = 1e-8) -> Array:
    """The 51 snapshots."""
    case = Case("heat", space, end, unit=1, tolerance=accuracy, snapshots=50, integrator="",
                nodes=None, kinds=[], constants={"diffusion": diffusion}, initial=initial,
                terms=list(terms))
    states, uncertainty = reference.solve(case)
    assert uncertainty <= case.tolerance, uncertainty
    return states


def distance(state: Array, truth: Array) -> float:
    return float(np.linalg.norm(state - truth) / np.linalg.norm(truth))


class AnswerTest(unittest.TestCase):
    def scratch(self) -> Path:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def attempt(self, name: str, *settings: str, options: Sequence[str] = (),
                verb: str = "run") -> Run:
        """A run that ends in time, well or with a message."""
        overrides = [word for setting in settings for word in ("--set", setting)]
        run = program.run(PROGRAM, CASES / f"{name}.toml", self.scratch(), TIMEOUT,
                          [*overrides, *options], verb)
        self.assertIsNotNone(run.exit_code, f"it ran out of time. {run.said}")
        self.assertIn(run.exit_code, (0, 4), run.said)
        return run

    def finish(self, name: str, *settings: str) -> Run:
        """A run that reaches its end."""
        run = self.attempt(name, *settings)
        self.assertEqual(run.exit_code, 0, run.said)
        return run

    def solve(self, name: str, *settings: str) -> Run:
        """A run that reaches its end with no warning."""
        run = self.finish(name, *settings)
        self.assertEqual(run.warnings, [])
        return run

    def assert_value(self, value: float, right: float, tolerance: float) -> None:
        self.assertAlmostEqual(value, right, delta=LIMIT * tolerance * abs(right))

    def assert_mean_position(self, run: Run, right: float, tolerance: float) -> None:
        """Of the final density on a line. The tolerance is relative to a length of 1."""
        position = float(np.average(run.coordinates("x"), weights=abs(run.final()) ** 2))
        self.assertAlmostEqual(position, right, delta=LIMIT * tolerance)

    def assert_final(self, run: Run, truth: Array, tolerance: float) -> None:
        self.assertLessEqual(distance(run.final(), truth), LIMIT * tolerance)

    def assert_path(self, run: Run, truth: Array, tolerance: float) -> None:
        """Every snapshot and the final state keep the promise of this tolerance."""
        self.assertLessEqual(reference.errors(run.snapshots(), truth).max(), LIMIT * tolerance)
        self.assert_final(run, truth[-1], tolerance)
