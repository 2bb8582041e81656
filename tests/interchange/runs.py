"""Runs whose every value is known, for the tests of other programs' readers."""

import os
import shutil
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

import numpy as np

PROGRAM = os.environ["AHAT_PROGRAM"]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
TIMES = np.linspace(0, 1, 5)
EQUATIONS = {
    False: 'type = "heat", diffusion = 0, rate = -1, initial = "1 + {0}"',
    True: 'type = "schroedinger", kinetic = 0, potential = 1, initial = "i + {0}"'}
GRID = 'grid = {{ {}, points = {}, boundary = "periodic" }}'
MESH = 'matrices = {{ stiffness = "{0}/K.mtx", coordinates = "{0}/xy.csv" }}'
SPACES = {
    "line": ("x", GRID.format("x = [0, 3]", [3])),
    "rectangle": ("x + 10*y", GRID.format("x = [0, 3], y = [0, 8]", [3, 4])),
    "box": ("x + 10*y + 100*z", GRID.format("x = [0, 3], y = [0, 8], z = [-5, 0]", [3, 4, 5])),
    "mesh": ("x + 10*y", MESH.format(EXAMPLES / "l-shape"))}

# The second field is twice the first, and the observable is the square of the time.
FIELDS = 'fields = {{ b = {{}}, a = {{ initial = "2*({} + {})" }} }}\nobservables."t/s, 2" = "t^2"'


def exact(is_complex, t, x, y=0, z=0):
    shape = x + 10 * y + 100 * z
    return np.exp(-1j * t) * (1j + shape) if is_complex else np.exp(-t) * (1 + shape)


def close(values, right):
    np.testing.assert_allclose(values, right, rtol=1e-10, atol=1e-12)


class RunsTest(unittest.TestCase):
    def for_each_run(self, check: Callable[[Path, bool, str], None],
                     files: tuple[str, ...] = ("solution.h5",), named: bool = False) -> None:
        """Calls check(folder, is_complex, space) on a folder with copies of just these files.

        If the fields are named, they are those of FIELDS.
        """
        for is_complex, equation in EQUATIONS.items():
            for space, (initial, table) in SPACES.items():
                with self.subTest(is_complex=is_complex, space=space):
                    folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
                    fields = FIELDS.format("i" if is_complex else 1, initial) if named else ""
                    (folder / "case.toml").write_text(
                        f"equation = {{ {equation.format(initial)} }}\n{table}\n{fields}\n"
                        "time = { end = 1, steps = 40 }\noutput.snapshots = 4")
                    subprocess.run([PROGRAM, "run", "case.toml", "--out", "run"], cwd=folder,
                                   check=True, stdout=subprocess.DEVNULL)
                    for name in files:
                        shutil.copy(folder / "run" / name, folder)
                    check(folder, is_complex, space)
