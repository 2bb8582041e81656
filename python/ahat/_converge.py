"""ahat.converge."""

from __future__ import annotations

import operator
from typing import Any, Iterable

import numpy as np

from . import _core
from ._arrays import Array
from ._case import Path, Tables, read_case
from ._errors import InputError
from ._monitor import Progress, monitored
from ._record import Record


class Convergence(Record):
    """A study of the order, with the fields of `ahat converge --json`. It displays as its table."""

    expected_order: int
    against: str
    runs: list[dict[str, Any]]
    warnings: list[str]

    @property
    def steps(self) -> Array:
        """The number of steps of each run, in ascending order."""
        return np.array([run["steps"] for run in self.runs])

    @property
    def errors(self) -> Array:
        """The relative l2 error of each run, against what `against` names. NaN if it failed."""
        return np.array([run["error"] for run in self.runs], float)

    @property
    def orders(self) -> Array:
        """The order from each run and the one before it, or NaN."""
        return np.array([run["order"] for run in self.runs], float)


def converge(case: Path | Tables, steps: Iterable[int], *, set: Tables | None = None,
             out: Path | None = None, allow_unstable: bool = False, threads: int | None = None,
             progress: Progress = None) -> Convergence:
    """Runs a case with each number of steps and measures its errors, as `ahat converge` does.

    `out` is a folder for the report. The other arguments and the exceptions are those of run().
    """
    try:
        counts = [int(np.int64(operator.index(count))) for count in steps]
    except (TypeError, OverflowError):
        raise InputError(f"steps = {steps!r}: must be whole numbers, as in [20, 40, 80]") from None
    source = read_case(case, set, allow_unstable)
    with monitored(source, threads, progress) as monitor:
        return Convergence(*_core.converge(source, counts, monitor, out))
