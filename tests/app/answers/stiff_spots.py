"""A stiff spot must not freeze the rest of the solution."""

import math

import numpy as np

from answer import AnswerTest, heat_truth, line
from case import Term
from formulas import field, number, of_state


class StiffSpots(AnswerTest):
    def test_uncoupled_points(self) -> None:
        run = self.solve("frozen-minimal")
        self.assert_value(run.final()[0], math.exp(-2), 1e-6)
        t, x = run.coordinates("t"), run.coordinates("x")
        self.assert_path(run, np.where(x < 0.5, np.exp(-t[:, None]), 1), 1e-6)

    def test_heater_beside_a_sink(self) -> None:
        run, rod = self.solve("frozen-heater"), line(1, 100, "neumann")
        self.assert_value(run.final()[0], 331.16467, 1e-6)
        terms = [Term("source", field("heater", 100.0 * (rod.x < 0.5))),
                 Term("source", of_state("sink", lambda u: -1e8 * (u - 300) * (rod.x > 0.9)))]
        self.assert_path(run, heat_truth(rod, 1, number(300), terms, end=1), 1e-6)

    def test_tilted_box(self) -> None:
        run = self.solve("frozen-box-tilt")
        self.assert_mean_position(run, -0.24890057, 1e-4)
