"""A case: what ahat reads, and the same in the form that the reference reads."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from formulas import Formula, number
from spaces import Space


class Term(NamedTuple):
    key: str  # of the case file; the terms of one key add up
    formula: Formula


@dataclass
class Case:
    equation: str
    space: Space
    end: float
    unit: float  # the rough size of u
    tolerance: float
    snapshots: int
    integrator: str
    nodes: str | None
    kinds: list[str]
    constants: dict[str, float] = field(default_factory=dict)  # the coefficients of the Laplacian
    initial: Formula = number(0.0)
    terms: list[Term] = field(default_factory=list)
    hard_wall: Formula | None = None  # a steady potential far above all other energies
    smoothing: float = 0  # the most that the reference's smoothing of a term moves u at a point
    order: int | None = None  # of a splitting

    def add(self, key: str, formula: Formula) -> None:
        self.terms.append(Term(key, formula))

    def labels(self) -> list[str]:
        family = self.nodes.partition(":")[0] if self.nodes else "default-nodes"
        if self.order:
            family = f"order-{self.order}"
        return [self.equation, *self.kinds, *self.space.kinds, self.integrator, family]

    def names(self) -> list[str]:
        return ["u"]

    def all_terms(self) -> list[Term]:
        return self.terms

    def equation_lines(self) -> list[str]:
        """The keys of the equation, and the table of the space."""
        texts = {"initial": [self.initial.text]}
        if self.hard_wall:
            texts["potential"] = [self.hard_wall.text]
        for key, formula in self.terms:
            texts.setdefault(key, []).append(formula.text)
        lines = {key: f'{key} = "{" + ".join(parts)}"' for key, parts in texts.items()}
        wall_data = [lines.pop("boundary_value")] if "boundary_value" in lines else []
        return [*(f"{key} = {value}" for key, value in self.constants.items()), *lines.values(),
                "", self.space.table, *wall_data]

    def text(self) -> str:
        return "\n".join([
            "[equation]", f'type = "{self.equation}"', *self.equation_lines(),
            "", "[time]", f"end = {self.end}", f"tolerance = {self.tolerance}",
            "", "[method]", f'integrator = "{self.integrator}"',
            *([f'nodes = "{self.nodes}"'] if self.nodes else []),
            *([f"order = {self.order}"] if self.order else []),
            "", "[output]", f"snapshots = {self.snapshots}", ""])

    def files(self) -> dict[str, str]:
        return {"case.toml": self.text(), **self.space.files}

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in self.files().items():
            (folder / name).write_text(text)
        return folder / "case.toml"
