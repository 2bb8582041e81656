"""Usage: run.py PROGRAM MODULE TEST [MPIEXEC]. Calls one test of a module with a Runner."""

import importlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

EXAMPLES = Path(__file__).parents[2] / "examples"

# Open MPI may run as root and with more ranks than cores, and keeps to this machine.
MPI_SETTINGS = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1",
                "OMPI_MCA_hwloc_base_binding_policy": "none", "OMPI_MCA_pml": "ob1",
                "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo"}


class Result:
    def __init__(self, summary, folder):
        self.summary = summary
        self.folder = folder
        self.observables = summary.get("observables", {})
        self.balance = summary.get("heat_balance")
        self.u = np.load(folder / "final.npy")
        self.history = np.genfromtxt(folder / "diagnostics.csv", delimiter=",", names=True)
        with h5py.File(folder / "solution.h5") as file:
            self.x = [file[axis][:] for axis in "xyz" if axis in file]


class Runner:
    examples = EXAMPLES

    def __init__(self, program, folder, mpiexec=None):
        self.program = program
        self.folder = folder
        self.mpiexec = mpiexec

    def command(self, case, settings, option="--force", ranks=1):
        command = [self.program, "run", case, "--json", *option.split(), "--threads", "1",
                   "--out", self.folder / "out"]
        for setting in settings:
            command += ["--set", setting]
        if ranks > 1:
            command = [self.mpiexec, "-n", str(ranks), *command]
        return subprocess.run(command, capture_output=True, text=True, check=False,
                              env=os.environ | MPI_SETTINGS)

    def file(self, case, *settings, warning=None, **options):
        """Runs a case, which must succeed with no warning, or with just the one that is named."""
        done = self.command(case, settings, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        summary = json.loads(done.stdout)
        assert [str(warning) in text for text in summary["warnings"]] == [True] * bool(warning), \
            summary["warnings"]
        return Result(summary, self.folder / "out")

    def written(self, case):
        (self.folder / "case.toml").write_text(case)
        return self.folder / "case.toml"

    def text(self, case, *settings, **options):
        return self.file(self.written(case), *settings, **options)

    def example(self, name, *settings):
        return self.file(EXAMPLES / f"{name}.toml", *settings)

    def refuses(self, causes, case, *settings, **options):
        """The case must end with the code for bad input, and a message that has each cause."""
        done = self.command(self.written(case), settings, **options)
        assert done.returncode == 2, (settings, done.stdout + done.stderr)
        for cause in causes:
            assert cause in done.stderr, (cause, done.stderr)

    def gmsh(self, geometry, *options, name="mesh.msh"):
        """Meshes the text or the file of a geometry. Returns the setting that names the mesh."""
        if isinstance(geometry, str):
            (self.folder / "shape.geo").write_text(geometry)
            geometry = self.folder / "shape.geo"
        subprocess.run(["gmsh", "-3", "-v", "1", geometry, "-o", self.folder / name, *options],
                       check=True)
        return f"mesh.file={self.folder / name}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        test = getattr(importlib.import_module(sys.argv[2]), sys.argv[3])
        test(Runner(sys.argv[1], Path(scratch), *sys.argv[4:]))
