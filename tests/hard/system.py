"""The ordinary differential equations of a case, piece by piece between its breaks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from case import Case, Term
from formulas import Array, Time, Values

# What a term with each key is multiplied by in du/dt, besides u.
RATES = {"rate": 1, "potential": -1j, "nonlinearity": -1j, "absorption": -1}


def laplacian_coefficient(case: Case) -> complex:
    if case.equation == "heat":
        return case.constants["diffusion"]
    return 1j * case.constants["kinetic"] + case.constants.get("damping", 0)


def fast_product(matrix: Array) -> Array | sparse.csr_matrix:
    """The matrix in the form that multiplies a vector soonest."""
    return sparse.csr_matrix(matrix) if np.count_nonzero(matrix) < matrix.size / 8 else matrix


class Piece:
    """The pointwise terms of du/dt from one break to the next, in the time since the first."""

    def __init__(self, case: Case, start: float, stop: float) -> None:
        self.case, self.start, self.stop = case, start, stop
        zero = np.zeros(len(case.space.x))
        steady = [term for term in case.terms if term.formula.steady]
        self.varying = [term for term in case.terms if not term.formula.steady]
        self.rate, self.source = self.add_up(steady, 0, zero, zero, zero)

    def add_up(self, terms: list[Term], elapsed: float, u: Array, rate: Array,
               source: Array) -> tuple[Array, Array]:
        time, walls = Time(self.start, self.stop, elapsed), self.case.space.walls
        for key, formula in terms:
            values: Values = formula.at(time, u)
            if key in RATES:
                rate = rate + RATES[key] * values
            elif key == "source":
                source = source + (values if self.case.equation == "heat" else -1j * values)
            else:
                assert walls is not None
                inflow = walls.coupling @ np.full(len(walls.x), values)
                source = source + laplacian_coefficient(self.case) * inflow
        return rate, source

    def __call__(self, elapsed: float, u: Array) -> Array:
        rate, source = self.add_up(self.varying, elapsed, u, self.rate, self.source)
        return rate * u + source

    def derivative(self, elapsed: float, u: Array) -> Array:
        """By a real u, from differences."""
        step = 1e-6 * abs(u) + 1e-12 * self.case.unit
        return (self(elapsed, u + step) - self(elapsed, u)) / step


def pieces(case: Case) -> list[Piece]:
    inner = {t for _, formula in case.all_terms() for t in formula.breaks
             if 0 < t < case.end}
    times = [0, *sorted(inner), case.end]
    return [Piece(case, start, stop) for start, stop in zip(times, times[1:])]


@dataclass(frozen=True)
class SlowModes:
    """The invariant subspace of a linear operator on which nothing oscillates in a hard wall.

    There the values in the wall are a linear function of those outside. No matrix that is left
    has an entry as large as the wall's height, so the height costs no digits.
    """

    outside: NDArray[np.bool_]
    tail: Array  # the values in the wall are tail @ u[outside]
    operator: Array  # on u[outside]

    def extend(self, values: Array) -> Array:
        if not self.tail.size:
            return values
        u = np.empty(len(self.outside), complex)
        u[self.outside], u[~self.outside] = values, self.tail @ values
        return u

    def distance(self, u: Array) -> float:
        return float(np.linalg.norm(u - self.extend(u[self.outside])))


def slow_modes(operator: Array, wall: Array) -> SlowModes:
    """Of operator - i diag(wall), from the Riccati equation C + D X = X (A + B X) of its blocks."""
    out = wall == 0
    whole = operator - 1j * np.diag(wall)
    a, b = whole[np.ix_(out, out)], whole[np.ix_(out, ~out)]
    c, d = whole[np.ix_(~out, out)], whole[np.ix_(~out, ~out)]
    tail = np.zeros_like(c)
    for _ in range(5 if tail.size else 0):  # Each round gains four digits, as the wall is so high.
        tail = linalg.solve(d, tail @ a + tail @ b @ tail - c)
    return SlowModes(out, tail, a + b @ tail)
