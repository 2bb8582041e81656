"""Old and new versions of HDF5 read every dataset alike, and HDF5's tools find nothing amiss."""

import json
import subprocess
from pathlib import Path

import h5py
import numpy as np

from runs import RunsTest

UNFINISHED = Path(__file__).resolve().parents[1] / "released" / "runs" / "version-2"


def read_all(path):
    names = []
    with h5py.File(path) as file:
        file.visititems(lambda name, it: names.append(name) if hasattr(it, "shape") else None)
    values = {}
    for name in names:
        with h5py.File(path) as file:
            array = file[name][()]
            values[name] = (array.view(float) if np.iscomplexobj(array) else array).ravel().tolist()
    return values


class Hdf5(RunsTest):
    def check_file(self, path):
        expected = read_all(path)
        self.assertGreater(len(expected["u"]), 0)
        for version in ("1.14", "2.0"):
            done = subprocess.run(["node", "read_all.mjs", version, path], capture_output=True)
            self.assertEqual((done.returncode, done.stderr), (0, b""))
            found = json.loads(done.stdout)
            self.assertEqual({name: found[name] for name in expected}, expected)
        for tool in ("h5stat", "h5dump"):
            done = subprocess.run([tool, path], capture_output=True)
            self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_finished_runs(self):
        self.for_each_run(lambda folder, *_: self.check_file(folder / "solution.h5"))

    def test_an_unfinished_run_and_its_checkpoint(self):
        self.check_file(UNFINISHED / "solution.h5")
        self.check_file(UNFINISHED / "checkpoint.h5")
