"""A case with several fields. Its formulas take each field in that field's own unit."""

from dataclasses import dataclass, field

from case import Case, Term
from formulas import Formula, number, of_state


@dataclass
class Field:
    name: str
    index: int
    unit: float
    constants: dict[str, float]  # the coefficients of the Laplacian
    initial: Formula = number(0.0)
    terms: list[Term] = field(default_factory=list)

    @property
    def value(self) -> Formula:
        return of_state(f"({self.name}/{self.unit})", lambda u: u[self.index])

    @property
    def density(self) -> Formula:
        return of_state(f"abs({self.name}/{self.unit})^2", lambda u: abs(u[self.index]) ** 2)

    def add(self, key: str, formula: Formula) -> None:
        self.terms.append(Term(key, formula))

    def table(self) -> list[str]:
        texts: dict[str, list[str]] = {}
        for key, formula in [Term("initial", self.initial), *self.terms]:
            unit = f"{self.unit}*" if key in ("initial", "source") else ""
            texts.setdefault(key, []).append(unit + formula.text)
        return ["", f"[fields.{self.name}]",
                *(f"{key} = {value}" for key, value in self.constants.items()),
                *(f'{key} = "{" + ".join(parts)}"' for key, parts in texts.items())]


@dataclass
class CoupledCase(Case):
    fields: list[Field] = field(default_factory=list)

    def names(self) -> list[str]:
        return [each.name for each in self.fields]

    def all_terms(self) -> list[Term]:
        return [term for each in self.fields for term in each.terms]

    def equation_lines(self) -> list[str]:
        return [*(line for each in self.fields for line in each.table()), "", self.space.table]
