"""Draws hard cases. The candidates for a case depend on the seed and its number alone."""

from typing import Iterator, NamedTuple

import heat
import schroedinger
import spaces
from case import Case
from chance import Chance
from draft import Draft, Kind, Unsuitable
from spaces import Axis, Space


class Equation(NamedTuple):
    name: str
    begin: Kind
    reactions: list[Kind]
    kinds: list[Kind]
    stiff: Kind  # the kind that is drawn more often than the others


HEAT = Equation("heat", heat.begin, heat.REACTIONS, heat.KINDS, heat.stiff_sink)
SCHROEDINGER = Equation("schroedinger", schroedinger.begin, schroedinger.REACTIONS,
                        schroedinger.KINDS, schroedinger.hard_wall)

# The least and the most points along each axis, by dimension. More would slow the reference.
POINTS = {1: [(24, 160)], 2: [(12, 20), (5, 9)], 3: [(7, 10), (4, 5), (3, 4)]}
# A mixture that fits none of this many spaces and methods contradicts itself.
FITTING_ATTEMPTS = 40


def draw_kinds(chance: Chance, equation: Equation) -> list[Kind]:
    reaction = [chance.choice(equation.reactions)] if chance.happens(0.4) else []
    others = chance.sample(equation.kinds, chance.choice([1, 1, 2, 2, 3]) - len(reaction))
    if chance.happens(0.15):
        others.append(equation.stiff)
    return reaction + [kind for kind in equation.kinds if kind in others]


def draw_space(chance: Chance, points: dict[int, list[tuple[int, int]]]) -> Space:
    is_mesh = chance.happens(0.2)
    dimension = chance.choice([1, 2, 2] if is_mesh else [1] * 7 + [2] * 4 + [3])
    length = chance.decades(1e-8, 1e4) if chance.happens(0.7) else 1.0
    lengths = [length] + [chance.between(0.4, 1, length) for _ in range(dimension - 1)]
    counts = [chance.randint(*limits) for limits in points[dimension]]
    if is_mesh:
        return spaces.mesh(lengths, counts, grading=chance.between(0, 0.6),
                           lumped=chance.happens(0.6), insulated=chance.happens(0.5))
    boundaries = chance.choices(["dirichlet", "neumann", "periodic"], [4, 3, 2], k=dimension)
    scheme, = chance.choices(["fd2", "fd4", "spectral"], [7, 1, 2])
    return spaces.grid([Axis(*axis) for axis in zip(lengths, counts, boundaries)], scheme)


def draw_nodes(chance: Chance, digits: int, collocates: bool) -> str | None:
    """Mostly the default. Other nodes have enough stages for the digits that are asked for."""
    if chance.happens(0.75):
        return None
    family = chance.choice(["gauss", "radau", "lobatto"])
    least = max((digits + 1) // 2 + (not collocates), 3 if family == "lobatto" else 2)
    return f"{family}:{least + chance.happens(0.3)}"


def draw_case(chance: Chance, equation: Equation, kinds: list[Kind]) -> Case:
    digits, collocates = chance.randint(3, 10), chance.happens(0.75)
    case = Case(equation.name, draw_space(chance, POINTS),
                end=chance.decades(1e-12, 1e8) if chance.happens(0.7) else chance.between(1, 10),
                unit=chance.decades(1e-9, 1e9) if chance.happens(0.5) else chance.choice([1, 300]),
                tolerance=float(f"1e-{digits}"), snapshots=chance.choice([7, 20, 50, 50]),
                integrator="collocation" if collocates else "linearly-implicit",
                nodes=draw_nodes(chance, digits, collocates),
                kinds=[kind.__name__ for kind in kinds])
    draft = Draft(case, chance)
    for kind in [equation.begin, *kinds]:
        kind(draft)
    return case


def candidates(seed: int, number: int) -> Iterator[Case]:
    """The case is the first of these that has a good enough reference."""
    chance = Chance(f"{seed}/{number}")
    equation = HEAT if chance.happens(0.6) else SCHROEDINGER
    while True:
        kinds = draw_kinds(chance, equation)
        for _ in range(FITTING_ATTEMPTS):
            try:
                yield draw_case(chance, equation, kinds)
                break
            except Unsuitable:
                continue
