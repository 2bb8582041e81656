"""Usage: run.py PROGRAM MODULE TEST. Calls one test of a module with a Runner."""

import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np


class Result:
    def __init__(self, summary, folder):
        self.summary = summary
        self.observables = summary.get("observables", {})
        self.u = np.load(folder / "final.npy")
        self.history = np.genfromtxt(folder / "diagnostics.csv", delimiter=",", names=True)


class Runner:
    def __init__(self, program, folder):
        self.program = program
        self.folder = folder

    def file(self, case, *settings):
        """Runs a case, which must succeed without a warning."""
        out = self.folder / "out"
        command = [self.program, "run", case, "--json", "--force", "--threads", "1", "--out", out]
        for setting in settings:
            command += ["--set", setting]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        summary = json.loads(done.stdout)
        assert not summary["warnings"], summary["warnings"]
        return Result(summary, out)

    def text(self, case, *settings):
        (self.folder / "case.toml").write_text(case)
        return self.file(self.folder / "case.toml", *settings)

    def example(self, name, *settings):
        return self.file(Path(__file__).parents[2] / "examples" / f"{name}.toml", *settings)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        test = getattr(importlib.import_module(sys.argv[2]), sys.argv[3])
        test(Runner(sys.argv[1], Path(scratch)))
