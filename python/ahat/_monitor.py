"""What surrounds a run or a study: its threads, its progress and its messages."""

from __future__ import annotations

import contextlib
import logging
import numbers
import os
import threading
from typing import Callable, Iterator, Union

import numpy as np

from . import _core
from ._errors import InputError, warn
from ._progress import ProgressBar, in_notebook, on_terminal

Progress = Union[bool, Callable[[str, float], object], None]

MOST_THREADS = 1024  # As for the command.

_IMPORTING_PROCESS = os.getpid()


class Monitor:
    """Receives the calls of the library."""

    def __init__(self, progress: Progress) -> None:
        is_main = threading.current_thread() is threading.main_thread()
        if progress is None:
            progress = is_main and not _is_forked() and (in_notebook() or on_terminal())
        self._bar = ProgressBar() if progress and not callable(progress) else None
        self._receiver = progress if callable(progress) else self._bar
        # Only the main thread sees signals, and it looks for them when it is told the progress.
        self.wants_progress = is_main or self._receiver is not None

    def progress(self, task: str, fraction: float) -> None:
        if self._receiver is not None:
            self._receiver(task, fraction)

    def warning(self, message: str) -> None:
        self.erase()
        warn(message)

    def note(self, message: str) -> None:
        self.erase()
        logging.getLogger("ahat").info("%s", message)

    def erase(self) -> None:
        if self._bar is not None:
            self._bar.erase()


@contextlib.contextmanager
def monitored(case: _core.Case, threads: int | None, progress: Progress) -> Iterator[Monitor]:
    monitor = Monitor(progress)
    threads_before = _core.available_threads()
    _core.set_threads(_threads_for(case, threads))
    try:
        with np.errstate(all="ignore"):  # Callables also get trial values, and may give NaN there.
            yield monitor
    finally:
        _core.set_threads(threads_before)
        monitor.erase()


def _is_forked() -> bool:
    return os.getpid() != _IMPORTING_PROCESS


def _threads_for(case: _core.Case, wanted: int | None) -> int:
    if wanted is not None and not (isinstance(wanted, numbers.Integral)
                                   and 1 <= int(wanted) <= MOST_THREADS):
        raise InputError(f"threads = {wanted!r}: must be a whole number from 1 to {MOST_THREADS}")
    if _is_forked():  # OpenMP would wait for threads that only the parent has.
        return 1
    if wanted is not None:
        return int(wanted)
    # The runs of a sweep share the processors already, and callables of the state would only
    # take turns at the interpreter's lock.
    is_in_sweep = threading.current_thread() is not threading.main_thread()
    return 1 if is_in_sweep or _may_call_with_state(case) else _core.available_threads()


def _may_call_with_state(case: _core.Case) -> bool:
    """Whether a step calls a callable that takes more than the place and the time."""
    return any(not set(names) <= {"x", "y", "z", "t"} for key, names in case.callables().items()
               if not key.startswith("observables.")
               and not key.endswith((".initial", ".exact", ".stop_when")))
