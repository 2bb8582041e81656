"""Pairs each case with a reference that is good enough to judge it, and caches references."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path

import numpy as np

import coupled
import generator
import integrators
import reference
from case import Case
from formulas import Array
from reference import Reference

TOLERANCES = [float(f"1e-{digits}") for digits in range(10, 2, -1)]
# Nobody asks for the relative error of what is left after a decay by more than this.
DEEPEST_DECAY = 1e-6


def cached_reference(case: Case, cache: Path | None) -> Reference:
    if cache is None:
        return reference.solve(case)
    path = cache / f"{hashlib.sha256(repr(case.files()).encode()).hexdigest()[:32]}.npz"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.npz")
        np.savez(partial, **reference.solve(case)._asdict())
        partial.replace(path)
    with np.load(path) as stored:
        return Reference(stored["states"], float(stored["uncertainty"]))


def case_with_truth(seed: int, number: int, cache: Path | None, integrator: str = "drawn",
                    is_coupled: bool = False) -> tuple[Case, Array]:
    """The tolerance is loosened to the reference's uncertainty; if that fails, the case is redrawn.

    A run may err by ten times the tolerance, so the reference is ten times better than that limit.
    """
    draw = coupled.candidates if is_coupled else generator.candidates
    candidates = (case for case in draw(seed, number) if integrators.suits(case, integrator))
    while True:
        case = next(candidates)
        states, uncertainty = cached_reference(case, cache)
        allowed = [t for t in TOLERANCES if t >= max(case.tolerance, uncertainty)]
        if allowed:
            scales = reference.scales(states)
            if np.all(scales.min(axis=0) >= DEEPEST_DECAY * scales.max(axis=0)):
                case = replace(case, tolerance=allowed[0])
                return integrators.given_to(integrator, case, number), states
