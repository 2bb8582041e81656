"""Draws hard cases of 2 to 4 fields, with very different sizes and rates."""

from typing import Iterator, Sequence

import formulas
import generator
import schroedinger
from case import Case
from chance import Chance, rounded
from coupled_case import CoupledCase, Field
from draft import Draft, Kind, Unsuitable, require
from formulas import Formula, number, of_state

# The reference has a dense Jacobian, so the spaces are smaller than those of one field.
POINTS = {1: [(16, 48)], 2: [(6, 9), (4, 5)], 3: [(4, 5), (3, 3), (3, 3)]}


def fields_of(draft: Draft) -> list[Field]:
    assert isinstance(draft.case, CoupledCase)
    return draft.case.fields


def new_field(draft: Draft, constants: dict[str, float], initial: Formula) -> Field:
    fields = fields_of(draft)
    unit = draft.chance.decades(1e-12, 1e9) if draft.chance.happens(0.7) else 1.0
    fields.append(Field("abcd"[len(fields)], len(fields), unit, constants, initial))
    return fields[-1]


def species(draft: Draft, level: float) -> Field:
    """It starts at about this level. Some species do not diffuse."""
    chance = draft.chance
    most = 100 if draft.case.space.insulated else 0.3  # or nothing would be left
    diffusion = chance.decades(1e-4, most, draft.length ** 2 / draft.case.end)
    initial = number(level) * (number(chance.between(0.2, 1)) + draft.profile())
    return new_field(draft, {"diffusion": diffusion if chance.happens(0.75) else 0}, initial)


def fast(draft: Draft, most: float = 1e7) -> Formula:
    return number(draft.chance.decades(30, most, 1 / draft.case.end))


def slow(draft: Draft) -> Formula:
    return number(draft.chance.decades(0.3, 5, 1 / draft.case.end))


def react(rate: Formula, used: Sequence[Field], made: Sequence[Field]) -> None:
    for sign, group in ((-1, used), (1, made)):
        for each in group:
            each.add("source", number(sign) * rate)


def balance(rate: Formula, forward: Formula, backward: Formula) -> Formula:
    return rate * (forward + number(-1) * backward)


def exchange(draft: Draft) -> None:
    """A reversible reaction, which may act only in a part of the space or of the run."""
    chance = draft.chance
    a, b = species(draft, 1), species(draft, chance.choice([0, 1]))
    where = chance.choice([number(1), draft.patch(), formulas.switch(draft.moment())])
    react(balance(fast(draft) * where, a.value, number(chance.decades(1e-3, 1e3)) * b.value),
          [a], [b])


def chain(draft: Draft) -> None:
    """Decays through short-lived species that start at 0."""
    members = [species(draft, level) for level in [1, 0, 0, 0][:draft.chance.randint(3, 4)]]
    for parent, child in zip(members, members[1:]):
        is_slow = parent.index == 0 or draft.chance.happens(0.3)
        react((slow(draft) if is_slow else fast(draft)) * parent.value, [parent], [child])


def binding(draft: Draft) -> None:
    require(draft.collocates and draft.case.space.keeps_signs)
    a, b, c = species(draft, 1), species(draft, 1), species(draft, draft.chance.choice([0, 1]))
    release = number(draft.chance.decades(1e-3, 10))
    react(balance(fast(draft), a.value * b.value, release * c.value), [a, b], [c])


def robertson(draft: Draft) -> None:
    require(draft.collocates and draft.case.space.keeps_signs)
    a, b, c = species(draft, 1), species(draft, 0), species(draft, 0)
    pace = draft.chance.decades(1, 1e4, 1 / draft.case.end)
    react(number(rounded(0.04 * pace)) * a.value, [a], [b])
    react(number(rounded(1e4 * pace)) * b.value * c.value, [b], [a])
    react(number(rounded(3e7 * pace)) * b.value * b.value, [b], [c])


def brusselator(draft: Draft) -> None:
    """An oscillator whose control parameter is a field that relaxes fast."""
    require(draft.collocates)
    u, v, w = species(draft, 0.6), species(draft, 3), species(draft, 2)
    pace = number(draft.chance.between(2, 10, 1 / draft.case.end))
    react(balance(pace, number(0.6), u.value), [], [u])
    react(pace * w.value * u.value, [u, w], [v])
    react(pace * u.value * u.value * v.value, [v], [u])
    react(balance(fast(draft), number(2), w.value), [], [w])


def enzyme(draft: Draft) -> None:
    """An uptake that saturates, and so has a pole just below 0."""
    require(draft.collocates and draft.case.space.keeps_signs)
    food, cells = species(draft, 1), species(draft, 0.3)
    half = draft.chance.decades(1e-4, 0.1)
    saturation = of_state(f"1/({food.value.text}+{half})", lambda u: 1 / (u[food.index] + half))
    react(fast(draft, 1e3) * cells.value * food.value * saturation, [food], [cells])
    react(slow(draft) * (number(0.1) + draft.profile()), [], [food])


def wave(draft: Draft, is_present: bool) -> Field:
    chance = draft.chance
    phase = chance.uniform(0.3, 1.5) * draft.case.space.across  # of the fastest mode
    kinetic = rounded(phase / (draft.case.end * schroedinger.laplacian_norm(draft)))
    packet = draft.bump(chance.uniform(0.3, 0.7), 0.15) * schroedinger.plane_wave(draft, 0.8)
    found = new_field(draft, {"kinetic": kinetic if chance.happens(0.8) else 0},
                      packet if is_present else number(0.0))
    if is_present and chance.happens(0.5):
        found.add("nonlinearity", slow(draft) * chance.choice(fields_of(draft)).density)
    return found


def couple(strength: Formula, first: Field, second: Field) -> None:
    first.add("source", strength * second.value)
    second.add("source", strength * first.value)


def rabi(draft: Draft) -> None:
    levels = [wave(draft, k == 0) for k in range(draft.chance.randint(2, 3))]
    for lower, upper in zip(levels, levels[1:]):
        couple(fast(draft, 100) * draft.chance.choice([number(1), draft.profile()]), lower, upper)


def lossy_level(draft: Draft) -> None:
    """A level that decays so fast that it stays nearly empty, however strongly it is driven."""
    ground, excited = wave(draft, True), wave(draft, False)
    loss = draft.chance.decades(1e3, 1e8, 1 / draft.case.end)
    drive = number(draft.chance.between(0.3, 1.5, (loss / draft.case.end) ** 0.5))
    excited.add("absorption", number(loss))
    couple(drive * draft.chance.choice([number(1), draft.patch()]), ground, excited)
    if draft.chance.happens(0.5):
        couple(drive, wave(draft, True), excited)


def tracer(draft: Draft) -> None:
    """One more field, which only gathers what another gives off."""
    parent = draft.chance.choice(fields_of(draft))
    child = species(draft, 0) if draft.case.equation == "heat" else wave(draft, False)
    child.add("source", slow(draft) * parent.value)


def pulse(draft: Draft) -> None:
    signal, duration = draft.chance.choice([draft.square_pulse, draft.smooth_pulse])()
    fields_of(draft)[0].add("source", number(rounded(0.5 / duration)) * draft.profile() * signal)


SYSTEMS: dict[str, list[Kind]] = {
    "heat": [exchange, chain, binding, robertson, brusselator, enzyme],
    "schroedinger": [rabi, lossy_level]}


def draw_case(chance: Chance, equation: str, system: Kind) -> Case:
    digits, collocates = chance.randint(3, 9), chance.happens(0.7)
    case = CoupledCase(equation, generator.draw_space(chance, POINTS),
                       end=chance.decades(1e-9, 1e6) if chance.happens(0.7) else 1.0, unit=1,
                       tolerance=float(f"1e-{digits}"), snapshots=chance.choice([7, 20]),
                       integrator="collocation" if collocates else "linearly-implicit",
                       nodes=generator.draw_nodes(chance, digits, collocates),
                       kinds=[system.__name__])
    draft = Draft(case, chance)
    system(draft)
    for extra in (tracer, pulse):
        if chance.happens(0.25) and len(case.fields) < 4:
            case.kinds.append(extra.__name__)
            extra(draft)
    return case


def candidates(seed: int, case_number: int) -> Iterator[Case]:
    """The case is the first of these that has a good enough reference."""
    chance = Chance(f"coupled/{seed}/{case_number}")
    equation = "heat" if chance.happens(0.7) else "schroedinger"
    system = chance.choice(SYSTEMS[equation])
    while True:
        try:
            yield draw_case(chance, equation, system)
        except Unsuitable:
            continue
