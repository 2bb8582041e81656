"""Gives a drawn case to another integrator."""

from dataclasses import replace

from case import Case

CHOICES = ["drawn", "splitting", "auto"]
# Strang's method needs millions of steps beyond this.
SECOND_ORDER_TOLERANCE = 1e-5


def suits(case: Case, integrator: str) -> bool:
    """Splitting takes grids without data on their walls."""
    has_wall_data = any(key == "boundary_value" for key, _ in case.terms)
    return integrator != "splitting" or not (case.space.files or has_wall_data)


def given_to(integrator: str, case: Case, number: int) -> Case:
    if integrator == "drawn":
        return case
    case = replace(case, integrator=integrator, nodes=None)
    if integrator == "auto":
        return case
    is_damped = case.equation == "heat" or "damping" in case.constants
    order = 2 if is_damped else [4, 6, 2, 4, 6, 8][number % 6]
    tightest = SECOND_ORDER_TOLERANCE if order == 2 else 0
    return replace(case, order=order, tolerance=max(case.tolerance, tightest))
