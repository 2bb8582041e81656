"""The true solution of a case's equations in time, by SciPy, with an estimate of its own error."""

import contextlib
import itertools
import math
import warnings
from typing import Callable, Iterator, NamedTuple

import numpy as np
from scipy import integrate, linalg

import system
from case import Case
from coupled_case import CoupledCase
from coupled_system import CoupledSystem
from formulas import Array, Reals, Time
from system import Piece

EPSILON = float(np.finfo(float).eps)
# A solve that needs more evaluations than this is too costly for a run of thousands of cases.
MOST_EVALUATIONS = 60_000
# Where a solution rises from nothing or passes through zero, errors are relative to this share of
# its largest norm.
NORM_FLOOR = 1e-3

Slope = Callable[[Array, float], Array]


class Reference(NamedTuple):
    states: Array  # a row for each snapshot, or with several fields for each snapshot and field
    uncertainty: float  # as a relative error; infinite if the solver gave up


class GaveUp(Exception):
    """The solver failed, or took too long."""


def snapshot_times(case: Case) -> Reals:
    return np.linspace(0, case.end, case.snapshots + 1)


def scales(truth: Array) -> Reals:
    """The norm that the error of each snapshot is relative to. A final decay has no floor."""
    norms = np.linalg.norm(truth, axis=-1)
    rises_later = norms < np.maximum.accumulate(norms[::-1])[::-1]
    return np.where(rises_later, np.maximum(norms, NORM_FLOOR * norms.max(axis=0)), norms)


def errors(states: Array, truth: Array) -> Reals:
    distances: Reals = np.linalg.norm(states - truth, axis=-1)
    return distances / scales(truth)


class Solver:
    """Goes through the pieces of a case, and starts afresh in each."""

    def __init__(self, case: Case, tolerance: float) -> None:
        self.case = case
        self.rtol = max(tolerance, 150 * EPSILON)  # SciPy takes no less than 100 epsilon
        self.atol = max(1e-4 * tolerance, 4 * EPSILON) * case.unit
        self.evaluations = 0
        self.neglected = case.smoothing * math.sqrt(len(case.space.x))  # as a norm

    def count(self) -> None:
        self.evaluations += 1
        if self.evaluations > MOST_EVALUATIONS:
            raise GaveUp

    def advance(self, piece: Piece, u: Array, times: Reals) -> Array:
        """The states at these times since the start of the piece, of which the last is its end."""
        raise NotImplementedError

    def by_lsoda(self, slope: Slope, jacobian: Slope, u: Array, times: Reals, longest: float,
                 band: int | None = None) -> Array:
        # LSODA starts with an explicit method, so its first step must be short. The limit on the
        # others keeps it from striding over a cycle.
        first = min(0.01 / abs(jacobian(u, 0)).max(), 1e-3 * times[-1])
        states, report = integrate.odeint(
            slope, u, np.append(0, times), Dfun=jacobian, ml=band, mu=band,
            rtol=self.rtol, atol=self.atol, tcrit=times[-1:], h0=first, hmax=longest,
            mxstep=MOST_EVALUATIONS, full_output=True)
        if report["message"] != "Integration successful.":
            raise GaveUp
        return np.array(states[1:])

    def initial(self) -> Array:
        return self.case.initial.initially(len(self.case.space.x))

    def solve(self) -> Array:
        u = self.initial()
        states, times = [u], snapshot_times(self.case)
        for piece in system.pieces(self.case):
            inner = times[(piece.start < times) & (times < piece.stop)]
            *found, u = self.advance(piece, u, np.append(inner, piece.stop) - piece.start)
            states += found + [u] * (piece.stop in times)
        return np.array(states)


class HeatSolver(Solver):
    """Hindmarsh and Petzold's LSODA, which uses backward differences where a problem is stiff."""

    def __init__(self, case: Case, tolerance: float) -> None:
        super().__init__(case, tolerance)
        self.operator: Array = system.laplacian_coefficient(case) * case.space.laplacian
        self.product = system.fast_product(self.operator)
        # A row that should sum to 0 sums to its rounding, which would make the mean drift.
        sums = self.operator.sum(axis=1)
        self.row_sums = np.where(abs(sums) > 1e-12 * abs(self.operator).sum(axis=1), sums, 0)
        rows, columns = np.nonzero(self.operator)
        width, size = int(abs(rows - columns).max()), len(self.operator)
        self.band = width if 3 * width < size else None
        self.stored: Array = self.operator
        self.diagonal = (np.arange(size), np.arange(size))
        if self.band:
            self.stored = np.zeros((2 * width + 1, size))
            self.stored[rows - columns + width, columns] = self.operator[rows, columns]
            self.diagonal = (np.full(size, width), np.arange(size))

    def advance(self, piece: Piece, u: Array, times: Reals) -> Array:
        def slope(v: Array, elapsed: float) -> Array:
            self.count()
            level = max(v.min(), 0)
            return piece(elapsed, v) + self.product @ (v - level) + level * self.row_sums

        def jacobian(v: Array, elapsed: float) -> Array:
            matrix = self.stored.copy()
            matrix[self.diagonal] += piece.derivative(elapsed, v)
            return matrix

        longest = self.case.end / 60 if piece.varying else 0
        return self.by_lsoda(slope, jacobian, u, times, longest, self.band)


class WaveSolver(Solver):
    """On the modes that a hard wall leaves slow: the matrix exponential, or else DOP853."""

    def __init__(self, case: Case, tolerance: float, substeps: int) -> None:
        super().__init__(case, tolerance)
        self.operator: Array = system.laplacian_coefficient(case) * case.space.laplacian
        size = len(self.operator)
        self.wall = case.hard_wall.initially(size) if case.hard_wall else np.zeros(size)
        self.modes = system.slow_modes(self.operator, self.wall)
        self.product = system.fast_product(self.modes.operator)
        self.substeps = substeps

    def advance(self, piece: Piece, u: Array, times: Reals) -> Array:
        is_long = times[-1] > self.case.end / 3  # or the exponentials would cost more than steps
        is_linear = not piece.varying and not piece.source.any()
        method = self.exponentials if is_long and is_linear else self.steps
        found = method(piece, u[self.modes.outside].astype(complex), times)
        states = np.array([self.modes.extend(values) for values in found])
        if self.wall.any():
            # The fast modes hold what starts in them, and the terms' push over their frequency.
            push = max(self.modes.distance(piece(t, v)) for t, v in zip([0, *times], [u, *states]))
            self.neglected += self.modes.distance(u) + push / self.wall.max()
        return states

    def exponentials(self, piece: Piece, values: Array, times: Reals) -> list[Array]:
        matrix = self.modes.operator + np.diag(piece.rate[self.modes.outside])
        states, last, propagator = [], 0.0, matrix
        for step in np.diff(times, prepend=0):
            if abs(step - last) > 4 * EPSILON * self.case.end:
                last, propagator = step, linalg.expm(step / self.substeps * matrix)
            for _ in range(self.substeps):
                values = propagator @ values
            states.append(values)
        return states

    def steps(self, piece: Piece, values: Array, times: Reals) -> list[Array]:
        def slope(elapsed: float, v: Array) -> Array:
            self.count()
            return piece(elapsed, self.modes.extend(v))[self.modes.outside] + self.product @ v

        result = integrate.solve_ivp(slope, (0, times[-1]), values, "DOP853", times,
                                     rtol=self.rtol, atol=100 * self.atol,
                                     first_step=1e-3 * times[-1], max_step=self.case.end / 30)
        if not result.success:
            raise GaveUp
        return list(result.y.T)


class CoupledSolver(Solver):
    """LSODA for both equations. A field may stay far below its unit, and is still to be right."""

    def __init__(self, case: CoupledCase, tolerance: float) -> None:
        super().__init__(case, tolerance)
        self.system = CoupledSystem(case)
        self.units = np.array([[each.unit] for each in case.fields])
        self.atol = 1e-5 * self.rtol

    def initial(self) -> Array:
        return self.system.initial()

    def advance(self, piece: Piece, u: Array, times: Reals) -> Array:
        def slope(v: Array, elapsed: float) -> Array:
            self.count()
            return self.system.slope(Time(piece.start, piece.stop, elapsed), v)

        def jacobian(v: Array, elapsed: float) -> Array:
            return self.system.jacobian(Time(piece.start, piece.stop, elapsed), v)

        return self.by_lsoda(slope, jacobian, u, times, self.case.end / 20)

    def solve(self) -> Array:
        return np.array([self.units * self.system.to_fields(u) for u in super().solve()])


def solutions(case: Case) -> Iterator[tuple[Array, float]]:
    """Ever coarser ones, each with the norm of what it neglects. Those that fail are left out."""
    for coarseness in range(3):
        tolerance = case.tolerance * 10 ** coarseness
        solver = (CoupledSolver(case, 3e-4 * tolerance) if isinstance(case, CoupledCase)
                  else HeatSolver(case, 3e-4 * tolerance) if case.equation == "heat"
                  else WaveSolver(case, 1e-3 * tolerance, substeps=1 + coarseness))
        with contextlib.suppress(GaveUp):
            yield solver.solve(), solver.neglected


def solve(case: Case) -> Reference:
    """The finer of two solutions. Their difference, the error of the coarser, counts as its own."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Failures and overflows show in the result.
        found = list(itertools.islice(solutions(case), 2))
        if len(found) < 2:
            return Reference(np.zeros((0, 0)), np.inf)
        (states, neglected), (coarser, _) = found
        error = errors(coarser, states).max() + neglected / scales(states)[1:].min()
    # A formula rounds the time of a jump, which changes the length of a short piece.
    timing = max(2 * EPSILON * p.stop / (p.stop - p.start) for p in system.pieces(case))
    return Reference(states, float(np.nan_to_num(error + timing, nan=np.inf)))
