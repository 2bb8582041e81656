"""Error control must find switches, cycles and pulses, and hold between the ends of its steps."""

import math

import numpy as np

from answer import AnswerTest, heat_truth, line
from case import Term
from formulas import Array, Formula, field, gaussian_pulse, number, switch


def copper(faces: Formula, end: float) -> Array:
    walls = Term("boundary_value", number(300) + faces)
    return heat_truth(line(1e-3, 99), 1.1e-4, number(300), [walls], end)


class Switches(AnswerTest):
    def test_switch_just_before_the_end(self) -> None:
        run = self.solve("switch-final")
        self.assert_value(run.final()[49], 300.15339, 1e-4)
        self.assert_path(run, copper(number(100) * switch(61), end=61.0001), 1e-4)

    def test_snapshots_around_a_switch(self) -> None:
        run = self.solve("switch-snapshots")
        levels = np.where(run.coordinates("t") > 61, 400.0, 300.0)
        self.assert_path(run, np.outer(levels, np.ones(99)), 1e-4)

    def test_late_switch_from_zero(self) -> None:
        run = self.solve("switch-refused")
        # By the first snapshot after the switch, the slowest mode has decayed to 1e-17.
        levels = 100.0 * (run.coordinates("t") > 100)
        self.assert_path(run, np.outer(levels, np.ones(999)), 1e-8)

    def test_snapshots_of_a_cycle(self) -> None:
        run = self.solve("sine-snapshots")
        for t, centre in zip(run.coordinates("t"), run.snapshots()[:, 49]):
            self.assert_value(centre, 300 + 10 * math.sin(2 * math.pi * t / 20), 1e-4)
        cycle = Formula("cycle", lambda t, u: 10 * math.sin(2 * math.pi * t.since(0) / 20))
        self.assert_path(run, copper(cycle, end=125), 1e-4)

    def test_square_pulse(self) -> None:
        run = self.solve("pulse-square")
        levels = 20 + np.clip(run.coordinates("t") - 70, 0, 10)
        self.assert_path(run, np.outer(levels, np.ones(16)), 1e-8)

    def test_laser_pulse(self) -> None:
        run, film = self.solve("pulse-laser"), line(1e-7, 200, "neumann")
        self.assert_value(run.final().mean(), 374.9010848, 1e-10)
        peak = 500 * np.exp(-film.x / 15e-9) / (1e-13 * math.sqrt(2 * math.pi))
        laser = Term("source", field("peak", peak) * gaussian_pulse(1e-12, math.sqrt(2) * 1e-13))
        self.assert_path(run, heat_truth(film, 2e-5, number(300), [laser], 1e-9, 1e-10), 1e-10)
