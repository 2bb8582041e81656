"""The progress bar, on a terminal and in a notebook."""

from __future__ import annotations

import html
import os
import shutil
import sys
import time
from typing import Any

SECONDS_BEFORE_SHOWING = 0.3  # A shorter run shows nothing.
MOST_CELLS = 40
ERASE_TO_END = "\x1b[K"


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def on_terminal() -> bool:
    return bool(sys.stderr) and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


class ProgressBar:
    """One line that redraws itself, and vanishes at the end."""

    def __init__(self) -> None:
        self._made = self._task_start = time.monotonic()
        self._task = ""
        self._first_fraction = 0.0
        self._is_drawn = False
        self._output: Any = None  # The place of the bar in a notebook.

    def __call__(self, task: str, fraction: float) -> None:
        now = time.monotonic()
        if task != self._task:
            self._task, self._task_start, self._first_fraction = task, now, fraction
        if now - self._made < SECONDS_BEFORE_SHOWING:
            return
        fraction = min(fraction, 1) if fraction > 0 else 0
        status = f"{int(100 * fraction):3}%"
        if fraction > self._first_fraction:
            left = (now - self._task_start) * (1 - fraction) / (fraction - self._first_fraction)
            status += f"  {_duration(left)} left" if left >= 1 else ""
        self._is_drawn = True
        if in_notebook():
            self._display(f'{html.escape(task)} <progress value="{fraction:.3f}"></progress> '
                          + status, f"{task} {status}")
        else:
            width = shutil.get_terminal_size().columns - 1  # A full line would wrap.
            cells = min(width // 3, MOST_CELLS)
            _write(f"{task} [{'#' * int(fraction * cells):<{cells}}] {status}"[:width])

    def erase(self) -> None:
        if self._is_drawn and self._output is not None:
            self._display("", "")
        elif self._is_drawn:
            _write("")
        self._is_drawn = False

    def _display(self, markup: str, text: str) -> None:
        bundle = {"text/html": markup, "text/plain": text}
        if self._output is None:
            from IPython.display import display
            self._output = display(bundle, raw=True, display_id=True)
        else:
            self._output.update(bundle, raw=True)


def _write(line: str) -> None:
    print("\r" + line + ERASE_TO_END, end="", file=sys.stderr, flush=True)


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
