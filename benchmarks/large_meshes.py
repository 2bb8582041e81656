"""Usage: large_meshes.py PROGRAM [FOLDER]. Times PETSc beside the direct solver, and on 2 ranks.

The meshes are Gmsh's unstructured tetrahedra. A folder keeps them for the next time.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CUBE = """
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Sphere(2) = {0.5, 0.5, 0.5, 0.3};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("core") = {2}; Physical Volume("shell") = {3};
Physical Surface("floor") = Surface In BoundingBox{-0.1, -0.1, -0.1, 1.1, 1.1, 0.1};
Mesh.MeshSizeMax = size;
Mesh.Algorithm3D = 10;
"""

CASE = """
equation = { type = "heat", initial = "sin(pi*z/2)*(2 + cos(pi*x))" }
materials.core = { diffusion = 10, capacity = 2 }
walls.floor.value = 0
time = { end = 0.02, steps = 2 }
method.solve_tolerance = 1e-6
output.snapshots = 0
"""

CROSSOVER_SIZES = (0.06, 0.042, 0.029, 0.0195)
MILLION_SIZE = 0.0084
SECONDS_BETWEEN_LOOKS = 0.2


@dataclass
class Cost:
    nodes: int
    summary: dict[str, Any]
    all_seconds: float
    peak_gigabytes: float  # of the largest rank, at any time
    stepping_gigabytes: float  # the same, between the first snapshot file and the final state

    def iterations(self) -> float:
        return float(self.summary["petsc"]["iterations"] / self.summary["petsc"]["solves"])


def mesh_of(folder: Path, size: float) -> Path:
    mesh = folder / f"cube-{size}.msh"
    if not mesh.exists():
        (folder / "cube.geo").write_text(CUBE)
        subprocess.run(["gmsh", "-3", "-bin", "-v", "1", "-setnumber", "size", str(size),
                        "cube.geo", "-o", mesh], cwd=folder, check=True)
    return mesh


def gigabytes_of(process: int, kind: str) -> float:
    """The largest among a process and its children."""
    try:
        status = Path(f"/proc/{process}/status").read_text().split()
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        own = int(status[status.index(kind + ":") + 1]) * 1024 / 1e9
    except (OSError, ValueError):  # It has ended.
        return 0
    return max([own, *(gigabytes_of(int(child), kind) for child in children)])


def measure(mesh: Path, *settings: str, ranks: int = 1) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        out = Path(name) / "out"
        (Path(name) / "case.toml").write_text(CASE)
        command = ["mpiexec", "-n", str(ranks)] * (ranks > 1)
        command += [sys.argv[1], "run", f"{name}/case.toml", "--threads", "1", "--out", str(out)]
        command += [word for each in (f"mesh.file={mesh}", *settings) for word in ("--set", each)]
        start, peak, stepping = time.perf_counter(), 0.0, 0.0
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, gigabytes_of(process.pid, "VmHWM"))
                if (out / "solution.h5").exists() and not (out / "final.npy").exists():
                    stepping = max(stepping, gigabytes_of(process.pid, "VmRSS"))
                time.sleep(SECONDS_BETWEEN_LOOKS)
        if process.returncode != 0:
            sys.exit(f"the run failed with the settings {settings}")
        return Cost((out / "final.npy").stat().st_size // 8 - 16,
                    json.loads((out / "summary.json").read_text()), time.perf_counter() - start,
                    peak, stepping)


def crossover(folder: Path) -> None:
    print("| Nodes | Iterations | 2 steps: direct, s | PETSc, s | 20 steps: direct, s | PETSc, s "
          "| Direct, GB | PETSc, GB |\n" + "| ---: " * 8 + "|")
    for size in CROSSOVER_SIZES:
        costs = [measure(mesh_of(folder, size), f"method.solver={solver}", f"time.steps={steps}",
                         f"time.end={steps / 100}")
                 for steps in (2, 20) for solver in ("sparse", "petsc")]
        seconds = " | ".join(f"{cost.summary['seconds']:.2f}" for cost in costs)
        print(f"| {costs[0].nodes:,} | {costs[1].iterations():.1f} | {seconds} "
              f"| {costs[2].peak_gigabytes:.2f} | {costs[3].peak_gigabytes:.2f} |", flush=True)


def million(folder: Path) -> None:
    print("\n| Nodes | Ranks | Iterations | Stepping, s | In all, s | Stepping, GB | Peak, GB |\n"
          + "| ---: " * 7 + "|")
    for ranks in (1, 2):
        cost = measure(mesh_of(folder, MILLION_SIZE), "method.solver=petsc", ranks=ranks)
        print(f"| {cost.nodes:,} | {ranks} | {cost.iterations():.1f} "
              f"| {cost.summary['seconds']:.0f} | {cost.all_seconds:.0f} "
              f"| {cost.stepping_gigabytes:.2f} | {cost.peak_gigabytes:.2f} |", flush=True)


if __name__ == "__main__":
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    with tempfile.TemporaryDirectory() as scratch:
        for table in (crossover, million):
            table(Path(sys.argv[2] if len(sys.argv) > 2 else scratch).resolve())
