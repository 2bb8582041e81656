"""The kinds of hard heat problems. Each adds its part to a draft."""

import math

import numpy as np

import formulas
from chance import rounded
from draft import Draft, Kind, Pulse, require
from formulas import Formula, field, number, of_state


def begin(draft: Draft) -> None:
    """A body that is empty or at an ambient level, with or without a warm region."""
    case, chance, space = draft.case, draft.chance, draft.case.space
    has_front = {"allen_cahn", "arrhenius", "instability"} & set(case.kinds)
    fourier = chance.decades(1e-4, 0.1) if has_front else chance.decades(1e-3, 1e4)
    case.constants["diffusion"] = rounded(fourier * draft.length ** 2 / case.end)
    if "from_zero" in case.kinds:
        require(not {"rough_initial", "arrhenius", "allen_cahn"} & set(case.kinds))
        return
    can_be_ambient = space.insulated or space.walls
    require(can_be_ambient or "arrhenius" not in case.kinds)
    case.initial = amount(draft) * draft.bump(chance.uniform(0.3, 0.7), chance.uniform(0.1, 0.3))
    if can_be_ambient and ("arrhenius" in case.kinds or chance.happens(0.7)):
        ambient = number(case.unit)
        case.initial = ambient if chance.happens(0.6) else ambient + case.initial
        if space.walls:
            case.add("boundary_value", ambient)
    elif not space.insulated and fourier > 0.3:
        steady_heater(draft)  # or nothing would be left


def amount(draft: Draft, per: float = 1) -> Formula:
    """A fair change of u, times `per`."""
    most = 0.2 if "arrhenius" in draft.case.kinds else 2
    return number(draft.chance.decades(0.03, most, per * draft.case.unit))


def power(draft: Draft, duration: float) -> Formula:
    """Enough to change u by a fair amount in this time, against the loss through the walls."""
    space = draft.case.space
    loss = 0 if space.insulated else 10 * draft.case.constants["diffusion"] / draft.length ** 2
    return amount(draft, 1 / duration + loss)


def pace(draft: Draft) -> float:
    """The rate of diffusion across the body, or of the run if that is higher."""
    return max(draft.case.constants["diffusion"] / draft.length ** 2, 1 / draft.case.end)


def steady_heater(draft: Draft) -> None:
    draft.case.add("source", power(draft, draft.case.end) * draft.profile())


def drive(draft: Draft, signal: Formula, duration: float) -> None:
    draft.case.add("source", power(draft, duration) * draft.profile() * signal)


def drive_wall(draft: Draft, signal: Formula) -> None:
    draft.case.add("boundary_value", amount(draft) * draft.wall_profile() * signal)


def pulse(draft: Draft, shape: Pulse) -> None:
    if draft.case.space.walls and draft.chance.happens(0.25):
        drive_wall(draft, shape.formula)
    else:
        drive(draft, *shape)


def from_zero(draft: Draft) -> None:
    if not draft.case.terms:  # no other kind drives it
        drive(draft, draft.switch() if draft.chance.happens(0.5) else number(1), draft.case.end)


def rough_initial(draft: Draft) -> None:
    case = draft.case
    waves = draft.chance.between(300, 3000, 1 / draft.length)
    noise = field(f"sin({waves}*x)^2", np.sin(waves * case.space.x) ** 2)
    case.initial += amount(draft) * (noise if draft.chance.happens(0.25) else draft.patch())


def stiff_sink(draft: Draft) -> None:
    """A part of the body is tied to a level."""
    case, chance = draft.case, draft.chance
    strength, where = chance.decades(1e3, 1e10, pace(draft)), draft.patch()
    level = chance.choice([0, case.unit, case.unit, chance.between(0.5, 1.5, case.unit)])
    if not level or chance.happens(0.7):
        steady_heater(draft)
    if chance.happens(0.15):
        where *= formulas.switch(draft.moment())
    if level and draft.collocates and chance.happens(0.5):
        case.add("source", number(-strength) * where
                 * of_state(f"(u-{level})", lambda u: u - level))
        return
    case.add("rate", number(-strength) * where)
    if level:
        case.add("source", number(strength) * number(level) * where)


def square_pulse(draft: Draft) -> None:
    for _ in range(draft.chance.choice([1, 1, 2, 3])):
        pulse(draft, draft.square_pulse())


def smooth_pulse(draft: Draft) -> None:
    for _ in range(draft.chance.choice([1, 1, 2])):
        pulse(draft, draft.smooth_pulse())


def moving_source(draft: Draft) -> None:
    draft.case.add("source", power(draft, draft.case.end / 10) * draft.moving_spot())


def switched_wall(draft: Draft) -> None:
    drive_wall(draft, draft.switch())


def cycling_wall(draft: Draft) -> None:
    drive_wall(draft, draft.cycle())


def cycling_source(draft: Draft) -> None:
    drive(draft, draft.cycle(), draft.case.end / 3)


def switched_rate(draft: Draft) -> None:
    """Cooling that is turned on, or on and off."""
    signal = draft.switch() if draft.chance.happens(0.5) else draft.cycle()
    rate = number(-draft.chance.decades(1, 10, 1 / draft.case.end))
    draft.case.add("rate", rate * draft.profile() * signal)


def late_jump(draft: Draft) -> None:
    moment = draft.late_moment()
    if draft.case.space.walls and draft.chance.happens(0.7):
        drive_wall(draft, formulas.switch(moment))
    else:
        drive(draft, formulas.switch(moment), draft.case.end - moment)


def uptake(draft: Draft, most: float) -> Formula:
    """Minus the rate at which a reaction uses u up where there is plenty of it."""
    case = draft.case
    require(draft.collocates and case.space.keeps_signs)
    if not any(key == "boundary_value" for key, _ in case.terms):
        steady_heater(draft)
    strength = number(-draft.chance.decades(1, most, case.unit * pace(draft)))
    return strength * draft.patch() if draft.chance.happens(0.6) else strength


def monod(draft: Draft) -> None:
    half = draft.chance.decades(1e-4, 0.1, draft.case.unit)
    draft.case.add("rate", uptake(draft, 1e4) * of_state(f"1/(u+{half})", lambda u: 1 / (u + half)))


def half_order(draft: Draft) -> None:
    """LSODA stalls on the root's infinite slope, so the reference takes u/sqrt(|u| + d) for it.

    That lies between sqrt(u - d) and sqrt(u), so by the maximum principle it moves u by at most d.
    """
    unit = draft.case.unit
    d = draft.case.smoothing = max(1e-5 * draft.case.tolerance, 1e-12) * unit
    root = of_state(f"sqrt(max(u,0)/{unit})", lambda u: u / np.sqrt((abs(u) + d) * unit))
    draft.case.add("source", uptake(draft, 200) * root)


def arrhenius(draft: Draft) -> None:
    """A reaction that burns out at a ceiling, and ignites from the ambient level within the run."""
    case, chance = draft.case, draft.chance
    require(draft.collocates and case.space.keeps_signs)
    ceiling, activation = chance.between(2, 6, case.unit), chance.between(8, 25, case.unit)
    # Frank-Kamenetskii's time to ignition is u^2 / (activation * source), at the ambient level.
    source = case.unit ** 2 / (activation * draft.moment())
    factor = rounded(source * math.exp(activation / case.unit) / (ceiling - case.unit))
    case.add("source", of_state(
        f"{factor}*({ceiling}-u)*exp(-{activation}/u)",
        lambda u: factor * (ceiling - u) * np.exp(-activation / np.maximum(u, 1e-3 * case.unit))))


def allen_cahn(draft: Draft) -> None:
    """Two phases, which the initial state already tells apart."""
    case, chance, unit = draft.case, draft.chance, draft.case.unit
    waves = chance.between(4, 12, 1 / draft.length)
    case.initial = field(f"{unit}*0.8*cos({waves}*x)", unit * 0.8 * np.cos(waves * case.space.x))
    rate = chance.decades(10, 1e4, 1 / case.end) if draft.collocates else 5 / case.end
    case.add("rate", number(rounded(rate))
             * of_state(f"(1-(u/{unit})^2)", lambda u: 1 - (u / unit) ** 2))


def instability(draft: Draft) -> None:
    """Linear or logistic growth, by a factor of 150 at most."""
    case = draft.case
    rate, capacity = number(draft.chance.between(1, 5, 1 / case.end)), rounded(3 * case.unit)
    logistic = of_state(f"(1-u/{capacity})", lambda u: 1 - u / capacity)
    case.add("rate", rate * (logistic if draft.chance.happens(0.6) else draft.profile()))


# A case has at most one reaction. Its kinds are applied in this order.
REACTIONS: list[Kind] = [allen_cahn, arrhenius, monod, half_order, instability]
KINDS: list[Kind] = [rough_initial, square_pulse, smooth_pulse, moving_source, switched_wall,
                     cycling_wall, cycling_source, late_jump, from_zero, stiff_sink, switched_rate]
