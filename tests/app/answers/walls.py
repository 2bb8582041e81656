"""Hard walls must neither stall a run nor spoil it."""

import numpy as np
from scipy import linalg

from answer import AnswerTest, line
from formulas import Array


def bouncing_packet() -> Array:
    """By eigenvectors. The wall costs them digits, and leaves an error below 1e-7."""
    rod = line(1, 199)
    energies, modes = linalg.eigh(np.diag(1e10 * (abs(rod.x - 0.5) < 0.011)) - rod.laplacian)
    amplitudes = modes.T @ np.exp(-(rod.x - 0.25) ** 2 / (2 * 0.05 ** 2) + 200j * rod.x)
    phases = np.exp(-1j * np.outer(np.linspace(0, 0.002, 51), energies))
    return np.array((phases * amplitudes) @ modes.T)


class Walls(AnswerTest):
    def test_bounce(self) -> None:
        run = self.solve("wall-hang")
        self.assert_mean_position(run, 0.0630982, 1e-4)
        self.assert_path(run, bouncing_packet(), 1e-4)
        self.assertLess(run.summary["steps"], 1000)

    def test_bounce_at_a_loose_tolerance(self) -> None:
        run = self.solve("wall-hang", "time.tolerance=1e-2")
        self.assert_path(run, bouncing_packet(), 1e-2)
        self.assertLess(run.summary["steps"], 1000)

    def test_double_slit(self) -> None:
        run = self.solve("slit-slow")
        density = abs(run.final().reshape(63, 63)) ** 2
        beyond = density[run.coordinates("x") > 0.5].sum() / density.sum()
        self.assertAlmostEqual(beyond, 0.18227743, delta=1e-8)
        self.assertLess(run.summary["iterations"], 500, "the box turns to the direct solver")
