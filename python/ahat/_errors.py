"""What ahat raises, and how it warns."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """The base of ahat's exceptions."""


class InputError(Error, ValueError):
    """A case or an argument breaks a rule. The message names the key, its value and the rule."""


class StabilityError(Error):
    """The gate has refused a method. `alternative` names one that it would pass, if any would."""

    def __init__(self, message: str, alternative: str = "") -> None:
        super().__init__(message)
        self.alternative = alternative or None


class IntegrationError(Error, RuntimeError):
    """The solution blew up, or a solver failed. `result` has a run up to its last good state."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class RunWarning(UserWarning):
    """A result may be less accurate than was asked for, or a case may not say what was meant."""


def warn(message: str) -> None:
    """Issues a RunWarning at the line that called into ahat."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RunWarning, stacklevel=level)
