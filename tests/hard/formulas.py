"""Formulas, each written twice: as text for ahat, and in NumPy for the reference."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.number[Any]]  # real or complex
Reals = NDArray[np.float64]
Values = Array | complex


class Time(NamedTuple):
    """A time in a piece between two breaks. It counts from the piece's start, to keep digits."""

    start: float
    stop: float
    elapsed: float

    def since(self, moment: float) -> float:
        return (self.start - moment) + self.elapsed

    @property
    def middle(self) -> float:
        """Decides on which side of each jump the whole piece lies."""
        return (self.start + self.stop) / 2


@dataclass(frozen=True)
class Formula:
    """A function of the time and the state. Its text can stand as a factor."""

    text: str
    at: Callable[[Time, Array], Values]
    breaks: tuple[float, ...] = ()  # its jumps, and enough times in a pulse that none is missed
    steady: bool = False  # whether it is free of the state, and constant between its breaks

    def __mul__(self, other: Formula) -> Formula:
        return Formula(f"{self.text}*{other.text}",
                       lambda t, u: self.at(t, u) * other.at(t, u),
                       self.breaks + other.breaks, self.steady and other.steady)

    def __add__(self, other: Formula) -> Formula:
        return Formula(f"({self.text} + {other.text})",
                       lambda t, u: self.at(t, u) + other.at(t, u),
                       self.breaks + other.breaks, self.steady and other.steady)

    def initially(self, size: int) -> Array:
        """The values of a function of the coordinates alone."""
        zero = np.zeros(size)
        return zero + self.at(Time(0, 0, 0), zero)


def field(text: str, values: Values) -> Formula:
    return Formula(text, lambda t, u: values, steady=True)


def number(value: float) -> Formula:
    return field(repr(value), value)


def of_state(text: str, function: Callable[[Array], Values]) -> Formula:
    return Formula(text, lambda t, u: function(u))


def switch(moment: float) -> Formula:
    return Formula(f"(t>{moment})", lambda t, u: float(t.middle > moment), (moment,), True)


def square_pulse(start: float, stop: float) -> Formula:
    return Formula(f"({start}<t<{stop})", lambda t, u: float(start < t.middle < stop),
                   (start, stop), True)


def ramp(start: float, duration: float) -> Formula:
    return Formula(f"min(1,max(0,(t-{start})/{duration}))",
                   lambda t, u: min(1, max(0, t.since(start) / duration)),
                   (start, start + duration))


def gaussian_pulse(centre: float, width: float) -> Formula:
    return Formula(f"exp(-((t-{centre})/{width})^2)",
                   lambda t, u: math.exp(-(t.since(centre) / width) ** 2),
                   tuple(centre + width * k for k in (-7, -3, 0, 7)))


def sech_pulse(centre: float, width: float) -> Formula:
    return Formula(f"sech((t-{centre})/{width})^2",
                   lambda t, u: math.cosh(min(300, abs(t.since(centre)) / width)) ** -2,
                   tuple(centre + width * k for k in (-22, -6, 0, 22)))


def sine_cycle(period: float) -> Formula:
    """From 0 to 1 and back in each period."""
    return Formula(f"(1-cos(2*pi*t/{period}))/2",
                   lambda t, u: math.sin(math.pi * t.since(0) / period) ** 2)


def duty_cycle(period: float, duty: float, end: float) -> Formula:
    """1 for the first share `duty` of each period, and else 0."""
    on = duty * period
    breaks = tuple(k * period + d for k in range(math.ceil(end / period)) for d in (0, on))
    return Formula(f"(mod(t,{period})<{duty}*{period})",
                   lambda t, u: float(t.middle % period < on), breaks, True)


def square_wave(period: float, end: float) -> Formula:
    """1 for the second half of each period, and else 0."""
    breaks = tuple(k * period / 2 for k in range(math.ceil(2 * end / period)))
    return Formula(f"(sin(2*pi*t/{period})<0)",
                   lambda t, u: float(t.middle % period > period / 2), breaks, True)


def carrier(frequency: float) -> Formula:
    return Formula(f"exp(-i*{frequency}*t)", lambda t, u: np.exp(-1j * frequency * t.since(0)))


def moving_spot(x: Reals, start: float, speed: float, width: float) -> Formula:
    return Formula(f"exp(-((x-{start}-{speed}*t)/{width})^2)",
                   lambda t, u: np.exp(-((x - (start + speed * t.since(0))) / width) ** 2))
