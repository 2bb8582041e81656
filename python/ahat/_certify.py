"""ahat.certify."""

from __future__ import annotations

import os
from decimal import Decimal
from fractions import Fraction
from typing import Any, Iterable, Literal, Union

from . import _core
from ._arrays import as_text
from ._case import Path
from ._errors import InputError, warn
from ._record import Record

Number = Union[int, float, Fraction, Decimal, str]


class Certificate(Record):
    """The exact verdicts on a method, with the fields of `ahat certify --json`.

    `verdicts` says which notions hold, by the names "A", "I", "AS", "ASI", "IS", "ISI", "Ahat" and
    "Ihat". `witnesses` has the reason for each that fails, and `bounds` the bound for each that
    holds. It displays as the proof.
    """

    method: str
    stages: int
    order: int
    verdicts: dict[str, bool]
    witnesses: dict[str, dict[str, Any]]


def certify(method: Path | Iterable[Number] | None = None, *,
            A: Iterable[Iterable[Number]] | None = None, b: Iterable[Number] | None = None,
            c: Iterable[Number] | None = None,
            require: Literal["heat", "schroedinger"] | None = None,
            out: Path | None = None) -> Certificate:
    """Decides in exact arithmetic whether a method is stable, as `ahat certify` does.

    A number may be a Fraction, or a text such as "1-1/sqrt(2)". A float stands for the decimal
    that it prints as, so 0.1 is 1/10, but 1/3 is not a third.

    Parameters
    ----------
    method
        Collocation nodes, as "gauss:3", "1/4,1/3" or a list; a splitting method, as "yoshida:4";
        or the file of a tableau.
    A, b, c
        A Butcher tableau in the place of `method`. It need not have c.
    require
        The equation for which the method must pass the gate. Otherwise StabilityError is raised.
    out
        A folder for a report with the stability region.
    """
    if method is not None and A is None and b is None and c is None:
        text = (os.fspath(method) if isinstance(method, (str, os.PathLike))
                else ",".join(_exact_numbers(method, "the nodes")))
        fields, proof = _core.certify_method(text, require, out)
    elif method is None and A is not None and b is not None:
        rows = [_exact_numbers(row, "each row of A") for row in _entries(A, "A")]
        fields, proof = _core.certify_tableau(
            rows, _exact_numbers(b, "b"), _exact_numbers(c, "c") if c is not None else [],
            require, out)
    else:
        raise InputError("give either a method, or a tableau as A=..., b=... and perhaps c=...")
    certificate = Certificate(fields, proof)
    for warning in certificate.get("warnings", []):
        warn(warning)
    return certificate


def _entries(values: Any, name: str) -> list[Any]:
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list or an array, and not {values!r}")
    return list(values)


def _exact_numbers(values: object, name: str) -> list[str]:
    texts = []
    for entry in _entries(values, name):
        text = entry if isinstance(entry, str) else as_text(entry)
        if text is None or "," in text:
            raise InputError(f"{name} must be numbers, and {entry!r} is not one; a tableau is "
                             "given as A=..., b=...")
        texts.append(text)
    return texts
