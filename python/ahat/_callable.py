"""Python's callables in the place of formulas."""

from __future__ import annotations

import hashlib
import inspect
import math
from typing import Any, Callable, Sequence, Union

import numpy as np

from ._arrays import Array, as_doubles
from ._core import Extent, Value
from ._errors import InputError

Argument = Union[Array, float, complex]

# Two evaluations agree if they differ by less than this part of the largest value so far. That
# leaves room for a callable that solves an equation at each point.
AGREEMENT = 1e-6

# The calls at which a callable is tested grow apart by this factor, so the tests cost next to
# nothing. It is not whole, so that they do not all fall on the same points.
TEST_SPACING = 1.5


def callable_value(function: Callable[..., object], key: str) -> Value:
    """The names of the function's parameters say what it depends on."""
    parameters = _parameters_of(function, key)
    name = getattr(function, "__name__", type(function).__name__).strip("<>")

    def bind(context: str, names: list[str], extent: Extent, is_complex: bool) -> Evaluator:
        return Evaluator(function, parameters, context, names, extent, is_complex)

    return Value.callable(f"<{name}({', '.join(each.name for each in parameters)})>",
                          [(each.name, each.default is not each.empty) for each in parameters],
                          bind)


def _parameters_of(function: Callable[..., object], key: str) -> list[inspect.Parameter]:
    unnamed = InputError(
        f"{key}: the parameters of {function!r} have no names that say what it depends on; "
        "write for example lambda x, t: f(x, t)")
    if isinstance(function, np.ufunc):
        raise unnamed
    try:
        signature = inspect.signature(getattr(function, "pyfunc", function))  # np.vectorize's
    except (TypeError, ValueError):
        raise unnamed from None
    named = [each for each in signature.parameters.values()
             if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    if signature.parameters and not named:
        raise unnamed
    return named


class Evaluator:
    """Calls a user's function for one key of one run, and checks what it returns."""

    def __init__(self, function: Callable[..., object], parameters: Sequence[inspect.Parameter],
                 context: str, names: Sequence[str], extent: Extent, is_complex: bool) -> None:
        self._function = function
        self._positional = [each for each in parameters if each.kind != each.KEYWORD_ONLY]
        self._context = context
        self._names = names
        self._extent = extent
        self._is_complex = is_complex
        self._calls_to_next_test = 0
        self._test_spacing = 1.0
        self._largest = 0.0
        self._steady_values: dict[bytes, Array] = {}

    def __call__(self, extents: list[int], buffers: list[bytearray | float | complex]) -> Array:
        shape = tuple(extents)
        arguments = [_view_of(each, shape) if isinstance(each, bytearray) else each
                     for each in buffers]
        if self._extent == Extent.reduction:
            return self._evaluate(arguments, ())
        if self._extent == Extent.all_points and "t" not in self._names:
            return self._evaluate_once(arguments, shape)
        if self._calls_to_next_test > 0:
            self._calls_to_next_test -= 1
            return self._evaluate(arguments, shape)
        self._calls_to_next_test = int(self._test_spacing) - 1
        self._test_spacing *= TEST_SPACING
        return self._evaluate_twice(arguments, shape)

    def _evaluate(self, arguments: Sequence[Argument], shape: tuple[int, ...]) -> Array:
        named: dict[str, Any] = dict(zip(self._names, arguments))
        positional = [named.pop(each.name, each.default) for each in self._positional]
        returned = self._function(*positional, **named)

        values = as_doubles(returned)
        if values is None:
            kind = getattr(returned, "dtype", None)
            raise self._error(f"must return numbers, and returns {type(returned).__name__}"
                              + (f" of {kind}" if kind is not None else ""))
        if values.shape not in (shape, ()):
            wanted = f"the shape {shape} of its arguments, or " if shape else ""
            raise self._error(f"returns the shape {values.shape}, and must return {wanted}a number")
        if not self._is_complex and values.dtype.kind == "c":
            if np.any(abs(values.imag) > 0):
                raise self._error("returns complex values, and must be real")
            values = values.real
        if values.shape != shape:
            values = np.broadcast_to(values, shape)
        return np.ascontiguousarray(values, complex if self._is_complex else float)

    def _evaluate_once(self, arguments: Sequence[Argument], shape: tuple[int, ...]) -> Array:
        """Steady values are kept, so that random ones are the same whenever a run asks for them."""
        digest = hashlib.blake2b(repr(shape).encode())
        for argument in arguments:
            digest.update(np.asarray(argument).data)
        if digest.digest() not in self._steady_values:
            self._steady_values[digest.digest()] = self._evaluate(arguments, shape).copy()
        return self._steady_values[digest.digest()]

    def _evaluate_twice(self, arguments: Sequence[Argument], shape: tuple[int, ...]) -> Array:
        """Tests that it is a function of its arguments, and pointwise where it must be."""
        values = self._evaluate_part(arguments, slice(None), shape).copy()
        if self._extent == Extent.all_points:
            again = self._evaluate(arguments, shape)
            rule = "gives other values when it is called again; there is no noise in time"
        else:
            half = shape[0] // 2
            again = np.empty_like(values)
            for part in (slice(None, half), slice(None, half - 1, -1)):
                again[part] = self._evaluate_part(arguments, part, again[part].shape)
            rule = ("must be pointwise, since it gets a few points at a time, but its value at one "
                    "depends on the others or on chance. For sums and derivatives, write a formula "
                    "with integral() or dx()")
        self._largest = max(self._largest, abs(values[np.isfinite(values)]).max(initial=0))
        if np.any(abs(again - values) > AGREEMENT * self._largest):
            raise self._error(rule)
        return values

    def _evaluate_part(self, arguments: Sequence[Argument], part: slice,
                       shape: tuple[int, ...]) -> Array:
        return self._evaluate(
            [each[part].copy() if isinstance(each, np.ndarray) else each for each in arguments],
            shape)

    def _error(self, rule: str) -> InputError:
        return InputError(self._context + rule)


def _view_of(buffer: bytearray, shape: tuple[int, ...]) -> Array:
    is_complex = len(buffer) > math.prod(shape) * np.dtype(float).itemsize
    return np.ndarray(shape, complex if is_complex else float, buffer)
