"""Usage: media.py PROGRAM. Measures what walls, materials and Gmsh meshes cost, on one thread."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

REPEATS = 5

LINE = """
equation = { type = "heat", rate = "1 - u^2", initial = "sin(pi*x)" }
grid = { x = [0, 1], points = [8191] }
time = { end = 0.2, steps = 400 }
output.snapshots = 0
"""

BOX = """
equation = { type = "heat", initial = 0 }
grid = { x = [0, 1], y = [0, 1], z = [0, 1], points = 96, boundary = "neumann" }
walls = { x_lower = { value = "1 - exp(-50*t)" }, x_upper = { transfer = 10 } }
time = { end = 0.02, tolerance = 1e-4 }
output.snapshots = 0
"""

MESH = """
equation = { type = "heat", initial = "x" }
mesh.file = "cube.msh"
materials.cube.diffusion = 2
time.end = 0
"""

CUBE = """
Point(1) = {0, 0, 0};
Extrude {1, 0, 0} {Point{1}; Layers{n};}
Extrude {0, 1, 0} {Curve{:}; Layers{n};}
Extrude {0, 0, 1} {Surface{:}; Layers{n};}
Physical Volume("cube") = {1};
"""


@dataclass
class Cost:
    steps: int
    stepping_seconds: float
    all_seconds: float
    gigabytes: float


def measure(folder: Path, case: str, *settings: str) -> Cost:
    (folder / "case.toml").write_text(case)
    command = [sys.argv[1], "run", "case.toml", "--json", "--force", "--threads", "1",
               "--out", "out"]
    command += [word for setting in settings for word in ("--set", setting)]
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"the run failed with the settings {settings}")
    summary = json.loads((folder / "out/summary.json").read_text())
    return Cost(summary["steps"], summary["seconds"], seconds, usage.ru_maxrss * 1024 / 1e9)


def lines(folder: Path) -> None:
    variants = {"Diffusion 1 + x": ["equation.diffusion=1 + x"],
                "The capacity too": ["equation.diffusion=1 + x", "equation.capacity=1 + x"],
                "A radiating wall": ["walls.x_upper.flux=-u^4"]}
    cases: list[list[str]] = [[], *variants.values()]
    rounds = [[measure(folder, LINE, *settings).stepping_seconds for settings in cases]
              for _ in range(REPEATS)]
    constant, *others = [min(times[k] for times in rounds) for k in range(len(cases))]
    print("| A line of 8,191 points | Time of a step, over that with constants |\n| --- | ---: |")
    for name, seconds in zip(variants, others):
        print(f"| {name} | {seconds / constant:.2f} |")


def boxes(folder: Path) -> None:
    ball = "(x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2 < 0.1"
    cost = measure(folder, BOX, f"equation.diffusion=where({ball}, 10, 1)")
    print(f"\nA ball in a box of 96³ points takes {cost.steps} steps, "
          f"{cost.stepping_seconds:.0f} s and {cost.gigabytes:.2f} GB.", flush=True)


def meshes(folder: Path) -> None:
    print("\n| Tetrahedra | Seconds to read, assemble and write | µs for each | GB |")
    print("| ---: | ---: | ---: | ---: |")
    (folder / "cube.geo").write_text(CUBE)
    for n in (26, 38, 56):
        subprocess.run(["gmsh", "-3", "-v", "1", "-setnumber", "n", str(n), "cube.geo"], cwd=folder,
                       check=True)
        cost = measure(folder, MESH)
        cells = 6 * n**3
        print(f"| {cells:,} | {cost.all_seconds:.1f} | {cost.all_seconds / cells * 1e6:.1f} "
              f"| {cost.gigabytes:.2f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for table in (lines, boxes, meshes):
            table(Path(scratch))
