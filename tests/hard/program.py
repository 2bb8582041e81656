"""Runs the command, and reads what it wrote."""

import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import h5py
import numpy as np

from formulas import Array, Reals


@dataclass(frozen=True)
class Run:
    exit_code: int | None  # None if it ran out of time
    summary: dict[str, Any]  # what --json printed, if anything
    stderr: str
    seconds: float
    folder: Path

    @property
    def warnings(self) -> list[str]:
        return list(self.summary.get("warnings", []))

    @property
    def said(self) -> str:
        """Its message and its warnings."""
        parts = [self.summary.get("message"), *self.warnings] if self.summary else [self.stderr]
        return " | ".join(part.strip() for part in parts if part)

    def dataset(self, name: str) -> Array:
        with h5py.File(self.folder / "solution.h5", "r") as solution:
            return np.array(solution[name])

    def coordinates(self, name: str) -> Reals:
        """Those of t, x, y or z."""
        return self.dataset(name).astype(np.float64)

    def snapshots(self, names: Sequence[str] = ("u",)) -> Array:
        """A row for each, or with several fields for each and for each field."""
        fields = [states.reshape(len(states), -1) for states in map(self.dataset, names)]
        return np.stack(fields, axis=1) if len(fields) > 1 else fields[0]

    def final(self) -> Array:
        return np.ravel(np.load(self.folder / "final.npy"))


def command(program: Path, case: Path, folder: Path, options: Sequence[str] = (),
            verb: str = "run") -> list[str]:
    return [str(program), verb, str(case), "--json", "--threads", "1", "--out", str(folder),
            *options]


def run(program: Path, case: Path, folder: Path, timeout: float, options: Sequence[str] = (),
        verb: str = "run") -> Run:
    start = time.monotonic()
    try:
        done = subprocess.run(command(program, case, folder, options, verb), capture_output=True,
                              text=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired as expired:
        return Run(None, {}, (expired.stderr or b"").decode(), timeout, folder)
    return Run(done.returncode, json.loads(done.stdout or "{}"), done.stderr,
               time.monotonic() - start, folder)
