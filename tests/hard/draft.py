"""A case while it is drawn, with the shapes and signals that both equations use."""

import math
from dataclasses import dataclass
from typing import Callable, NamedTuple

import numpy as np

import formulas
from case import Case
from chance import Chance, rounded
from formulas import Formula, field, number


class Unsuitable(Exception):
    """A kind does not go with the space or the method that was drawn."""


def require(condition: object) -> None:
    if not condition:
        raise Unsuitable


class Pulse(NamedTuple):
    formula: Formula  # of height 1
    duration: float


@dataclass
class Draft:
    case: Case
    chance: Chance

    @property
    def length(self) -> float:
        return self.case.space.lengths[0]

    @property
    def collocates(self) -> bool:
        return self.case.integrator == "collocation"

    def edge(self, share: float, axis: int = 0) -> float:
        """A place near this share of an axis, midway between points so that no rounding matters."""
        levels = np.unique(self.case.space.points[:, axis])
        above = min(max(1, round(share * len(levels))), len(levels) - 1)
        return rounded((levels[above - 1] + levels[above]) / 2, 5)

    def slab(self, low: float, high: float, axis: int = 0) -> Formula:
        start, stop = self.edge(low, axis), self.edge(high, axis)
        require(start < stop)
        x = self.case.space.points[:, axis]
        return field(f"({start}<{'xyz'[axis]}<{stop})", 1.0 * ((start < x) & (x < stop)))

    def beyond(self, share: float) -> Formula:
        edge = self.edge(share)
        return field(f"(x>{edge})", 1.0 * (self.case.space.x > edge))

    def patch(self) -> Formula:
        """1 in a part of the space, and else 0."""
        if self.chance.happens(0.3):
            return self.beyond(self.chance.uniform(0.4, 0.9))
        low = self.chance.uniform(0.05, 0.6)
        shape = self.slab(low, low + self.chance.uniform(0.05, 0.35))
        if len(self.case.space.lengths) > 1 and self.chance.happens(0.6):
            return shape * self.slab(0.2, self.chance.uniform(0.5, 0.8), axis=1)
        return shape

    def bump(self, centre: float, width: float) -> Formula:
        """A Gaussian, at this share of x and with this share of it as its width."""
        space, parts, exponent = self.case.space, [], np.zeros(len(self.case.space.x))
        for name, length, x in zip("xyz", space.lengths, space.points.T):
            middle, radius = rounded(centre * length), rounded(width * length)
            parts.append(f"-(({name}-{middle})/{radius})^2")
            exponent -= ((x - middle) / radius) ** 2
            centre, width = 0.5, 0.25
        return field(f"exp({''.join(parts)})", np.exp(exponent))

    def profile(self) -> Formula:
        """Some shape between 0 and 1."""
        depth = self.chance.decades(0.05, 1, self.length)
        skin = field(f"exp(-x/{depth})", np.exp(-self.case.space.x / depth))
        bump = self.bump(self.chance.uniform(0.2, 0.8), self.chance.uniform(0.06, 0.3))
        return self.patch() if self.chance.happens(0.4) else self.chance.choice([skin, bump])

    def wall_profile(self) -> Formula:
        """Between 0 and 1, on the Dirichlet walls."""
        walls = self.case.space.walls
        if walls is None:
            raise Unsuitable
        slope = field(f"(1-x/{self.length})", 1 - walls.x / self.length)
        return self.chance.choice([number(1), slope])

    def moment(self) -> float:
        return self.chance.between(0.05, 0.95, self.case.end)

    def late_moment(self) -> float:
        return rounded(self.case.end * (1 - self.chance.decades(1e-7, 1e-2)), 10)

    def switch(self) -> Formula:
        if self.chance.happens(0.75):
            return formulas.switch(self.moment())
        return formulas.ramp(self.moment(), self.chance.decades(1e-5, 0.1, self.case.end))

    def pulse_timing(self) -> tuple[float, float]:
        """A time and a width, early in the run or anywhere."""
        width = self.chance.decades(1e-7, 0.1, self.case.end)
        early = width < 0.01 * self.case.end and self.chance.happens(0.35)
        return self.chance.between(3, 20, width) if early else self.moment(), width

    def square_pulse(self) -> Pulse:
        start, width = self.pulse_timing()
        return Pulse(formulas.square_pulse(start, rounded(start + width, 12)), width)

    def smooth_pulse(self) -> Pulse:
        centre, width = self.pulse_timing()
        shape = self.chance.choice([formulas.gaussian_pulse, formulas.sech_pulse])
        return Pulse(shape(centre, width), math.sqrt(math.pi) * width)

    def cycle(self) -> Formula:
        end = self.case.end
        if self.chance.happens(0.6):
            return formulas.sine_cycle(rounded(end / self.chance.decades(1.5, 15)))
        period = rounded(end / self.chance.decades(1.5, 5))
        duty = formulas.duty_cycle(period, self.chance.between(0.05, 0.7), end)
        return self.chance.choice([duty, formulas.square_wave(period, end)])

    def moving_spot(self) -> Formula:
        start = self.chance.between(0.05, 0.3, self.length)
        speed = self.chance.between(0.4, 1, self.length / self.case.end)
        width = self.chance.decades(0.02, 0.15, self.length)
        return formulas.moving_spot(self.case.space.x, start, speed, width)


Kind = Callable[[Draft], None]
