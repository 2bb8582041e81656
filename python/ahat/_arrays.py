"""Numbers and arrays, in the forms that the library takes."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def as_doubles(value: object) -> Array | None:
    """The value as float64 or complex128 in C order, or None unless it holds only numbers."""
    if np.ma.is_masked(value):  # type: ignore[no-untyped-call]
        return None
    try:
        array = np.asarray(value)
    except ValueError:  # The rows have different lengths.
        return None
    if array.dtype.kind not in "biufc":
        return None
    return np.asarray(array, complex if array.dtype.kind == "c" else float, order="C")


def as_text(number: object) -> str | None:
    """A number as one would type it, or None. A float is the shortest decimal that rounds to it."""
    if isinstance(number, (bool, np.bool_)):
        return None
    if isinstance(number, (numbers.Rational, Decimal)):
        return str(number)
    if isinstance(number, numbers.Real):
        return repr(float(number))
    if isinstance(number, numbers.Complex):
        return f"{float(number.real)!r}{float(number.imag):+}*i"
    return None
