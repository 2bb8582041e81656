"""Cases with known solutions, and the command."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


def rod(**equation):
    """Without further terms, u = exp(-t) sin x to rounding."""
    return {"equation": {"type": "heat", "initial": "sin(x)", **equation},
            "grid": {"x": [0, "pi"], "points": 99, "scheme": "spectral"},
            "time": {"end": 1, "steps": 20}, "output": {"snapshots": 4}}


def plate(**equation):
    return {"equation": {"type": "heat", "initial": "cos(x)*cos(2*y) + 2", **equation},
            "grid": {"x": [0, 3], "y": [0, 2], "points": [21, 13], "boundary": "neumann"},
            "time": {"end": 0.5, "steps": 10}, "output": {"snapshots": 2}}


def waves(**equation):
    return {"equation": {"type": "schroedinger", "initial": "sech(x)*exp(i*x)", **equation},
            "grid": {"x": [-20, 20], "points": 200, "boundary": "periodic", "scheme": "spectral"},
            "time": {"end": 0.5, "steps": 20}, "output": {"snapshots": 2}}


def pair(**fields):
    return {**plate(), "fields": fields or {"b": {"source": "a - b"}, "a": {"initial": "x"}}}


def command(*arguments):
    return subprocess.run([sys.executable, "-B", "-m", "ahat", *map(str, arguments)],
                          capture_output=True, encoding="utf-8")
