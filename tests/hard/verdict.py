"""Judges a run by ahat's promise: within ten times the tolerance, or it says that it may not be."""

import math
from enum import Enum

import numpy as np

import reference
from case import Case
from formulas import Array
from program import Run

LIMIT = 10  # times the tolerance


class Verdict(Enum):
    RIGHT = "right"
    WARNED = "right, warned"
    FLAGGED = "flagged"
    SILENT = "WRONG IN SILENCE"
    TIMED_OUT = "timed out"
    BROKEN = "BROKEN"  # a crash, or a refusal of a valid case


def worst_error(case: Case, truth: Array, run: Run) -> float:
    """Of any field in the snapshots and the final state, over the tolerance."""
    states, times = run.snapshots(case.names()), run.coordinates("t")
    if states.shape != truth.shape or not np.allclose(times, reference.snapshot_times(case),
                                                      rtol=1e-14, atol=0):
        return math.inf
    with_final = np.concatenate([states[:-1], run.final().reshape(states[-1:].shape)])
    worst = np.max([reference.errors(states, truth), reference.errors(with_final, truth)])
    return math.inf if math.isnan(worst) else float(worst) / case.tolerance


def judge(case: Case, truth: Array, run: Run) -> tuple[Verdict, float]:
    """The verdict, and the worst error over the tolerance if the run reached its end."""
    if run.exit_code is None:
        return Verdict.TIMED_OUT, math.nan
    if run.exit_code != 0:
        return Verdict.FLAGGED if run.exit_code == 4 and run.said else Verdict.BROKEN, math.nan
    error = worst_error(case, truth, run)
    if error <= LIMIT:
        return Verdict.WARNED if run.warnings else Verdict.RIGHT, error
    return Verdict.FLAGGED if run.warnings else Verdict.SILENT, error
