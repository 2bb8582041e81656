"""The kinds of hard Schrödinger problems. Each adds its part to a draft."""

import math

import numpy as np

import formulas
from chance import rounded
from draft import Draft, Kind, Pulse, require
from formulas import Formula, field, number, of_state

DENSITY = of_state("rho", lambda u: u.real ** 2 + u.imag ** 2)


def begin(draft: Draft) -> None:
    """A packet on the left, which crosses a good part of the space in the run."""
    case, chance, space = draft.case, draft.chance, draft.case.space
    phase = chance.uniform(1, 4) * space.across * len(space.lengths)  # of the fastest mode
    case.constants["kinetic"] = rounded(phase / (case.end * laplacian_norm(draft)))
    if "from_zero" in case.kinds:
        require(not {"rough_initial", "soliton", "instability"} & set(case.kinds))
        return
    packet = draft.bump(chance.uniform(0.22, 0.35), chance.uniform(0.05, 0.09))
    case.initial = number(case.unit) * packet * plane_wave(draft, 0.8)


def laplacian_norm(draft: Draft) -> float:
    return float(np.linalg.norm(draft.case.space.laplacian, np.inf))


def plane_wave(draft: Draft, most: float) -> Formula:
    """Its phase turns by up to `most` from point to point."""
    space = draft.case.space
    waves = draft.chance.between(0.2 * most, most, space.across / draft.length)
    return field(f"exp(i*{waves}*x)", np.exp(1j * waves * space.x))


def energy(draft: Draft, duration: float, most: float = 30) -> Formula:
    """A potential that turns the phase by 1 to `most` in this time."""
    return number(draft.chance.choice([-1, 1, 1]) * draft.chance.decades(1, most, 1 / duration))


def potential_shape(draft: Draft) -> Formula:
    tilt = field(f"x/{draft.length}", draft.case.space.x / draft.length)
    return tilt if draft.chance.happens(0.4) else draft.profile()


def kick(draft: Draft, pulse: Pulse) -> None:
    shape = energy(draft, pulse.duration, 6) * potential_shape(draft)
    draft.case.add("potential", shape * pulse.formula)


def vary_potential(draft: Draft, signal: Formula) -> None:
    draft.case.add("potential", energy(draft, draft.case.end) * potential_shape(draft) * signal)


def soliton(draft: Draft) -> None:
    """Of order 1 to 2, on a line."""
    case, chance = draft.case, draft.chance
    require(len(case.space.lengths) == 1 and case.space.across >= 64)
    centre = chance.between(0.3, 0.45, draft.length)
    width = chance.between(0.03, 0.05, draft.length)
    case.initial = plane_wave(draft, 0.4) * field(
        f"{case.unit}*sech((x-{centre})/{width})",
        case.unit / np.cosh((case.space.x - centre) / width))
    order = chance.choice([1, 1, 1.3, 2])
    attraction = 2 * case.constants["kinetic"] * (order / (width * case.unit)) ** 2
    case.add("nonlinearity", number(-rounded(attraction)) * DENSITY)


def condensate(draft: Draft) -> None:
    case = draft.case
    repulsion = draft.chance.decades(2, 30, 1 / (case.end * case.unit ** 2))
    case.add("nonlinearity", number(repulsion) * DENSITY)


def instability(draft: Draft) -> None:
    """Benjamin and Feir's, of a uniform state. A ripple grows by a factor of 50 at most."""
    case, chance = draft.case, draft.chance
    require(case.space.insulated and "hard_wall" not in case.kinds)
    depth, waves = chance.decades(0.01, 0.1), 2 * chance.randint(1, 3)
    ripple = np.cos(waves * math.pi * case.space.x / draft.length)
    case.initial = field(f"{case.unit}*(1+{depth}*cos({waves}*pi*x/{draft.length}))",
                         case.unit * (1 + depth * ripple))
    attraction = chance.between(1, 4, 1 / (case.end * case.unit ** 2))
    case.add("nonlinearity", number(-attraction) * DENSITY)


def from_zero(draft: Draft) -> None:
    """An antenna sends a wave."""
    case, chance = draft.case, draft.chance
    envelope = chance.choice([number(1), draft.switch(), formulas.sine_cycle(case.end)])
    antenna = draft.bump(chance.uniform(0.2, 0.35), chance.uniform(0.04, 0.08))
    case.add("source", number(chance.decades(2, 10, case.unit / case.end)) * antenna * envelope
             * formulas.carrier(chance.decades(3, 30, 1 / case.end)))


def rough_initial(draft: Draft) -> None:
    chance = draft.chance
    draft.case.initial *= draft.slab(chance.uniform(0.1, 0.22), chance.uniform(0.35, 0.5))


def trap(draft: Draft) -> None:
    case = draft.case
    frequency, centre = draft.chance.between(2, 10, 1 / case.end), rounded(0.45 * draft.length)
    stiffness = rounded(frequency ** 2 / (4 * case.constants["kinetic"]))
    case.add("potential", field(f"{stiffness}*(x-{centre})^2",
                                stiffness * (case.space.x - centre) ** 2))


def absorbing_layer(draft: Draft) -> None:
    case = draft.case
    start, depth = draft.chance.between(0.6, 0.85, draft.length), rounded(0.2 * draft.length)
    layer = field(f"(max(0,x-{start})/{depth})^2",
                  (np.maximum(0, case.space.x - start) / depth) ** 2)
    case.add("absorption", number(draft.chance.decades(10, 500, 1 / case.end)) * layer)


def damping(draft: Draft) -> None:
    constants = draft.case.constants
    constants["damping"] = draft.chance.decades(1e-3, 0.1, constants["kinetic"])


def square_pulse(draft: Draft) -> None:
    kick(draft, draft.square_pulse())


def smooth_pulse(draft: Draft) -> None:
    kick(draft, draft.smooth_pulse())


def late_jump(draft: Draft) -> None:
    moment = draft.late_moment()
    kick(draft, Pulse(formulas.switch(moment), draft.case.end - moment))


def switched_potential(draft: Draft) -> None:
    vary_potential(draft, draft.switch())


def cycling_potential(draft: Draft) -> None:
    vary_potential(draft, draft.cycle())


def moving_potential(draft: Draft) -> None:
    draft.case.add("potential", energy(draft, draft.case.end / 3) * draft.moving_spot())


def cycling_wall(draft: Draft) -> None:
    case = draft.case
    require("hard_wall" not in case.kinds)
    signal = formulas.sine_cycle(rounded(case.end / draft.chance.decades(1, 8)))
    case.add("boundary_value",
             number(draft.chance.decades(0.05, 1, case.unit)) * draft.wall_profile() * signal)


def hard_wall(draft: Draft) -> None:
    """A wall in the packet's way, perhaps with a slit. Next to none of the packet starts in it."""
    case, chance = draft.case, draft.chance
    front = chance.uniform(0.55, 0.75)
    wall = draft.beyond(front) if chance.happens(0.4) else draft.slab(front, front + 0.05)
    if len(case.space.lengths) > 1 and chance.happens(0.6):
        slit = draft.slab(0.35, 0.65, axis=1)
        wall *= field(f"(1-{slit.text})", 1 - slit.initially(len(case.space.x)))
    inside = wall.initially(len(case.space.x))
    trapped = np.linalg.norm(inside * case.initial.initially(len(inside)))
    if trapped > case.tolerance * case.unit / 10:
        case.initial *= field(f"(1-{wall.text})", 1 - inside)
    height = chance.decades(1e4, 1e9, case.constants["kinetic"] * laplacian_norm(draft))
    case.hard_wall = number(height) * wall


# A case has at most one nonlinearity. Its kinds are applied in this order.
REACTIONS: list[Kind] = [soliton, condensate, instability]
KINDS: list[Kind] = [from_zero, rough_initial, trap, absorbing_layer, damping, square_pulse,
                     smooth_pulse, late_jump, switched_potential, cycling_potential,
                     moving_potential, cycling_wall, hard_wall]
