"""Meshes on PETSc, on one rank and on several, against the direct solver."""

import os
import resource
import shutil
from pathlib import Path

import h5py
import numpy as np
from scipy import io, linalg, sparse

from independent import assert_closes, assert_near

# Gmsh numbers the nodes of such a mesh in no order, and some of its links are negative.
SOLID = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Sphere(2) = {0.5, 0.5, 0.5, 0.3};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("core") = {2}; Physical Volume("shell") = {3};
Physical Surface("left") = Surface In BoundingBox{-0.1, -0.1, -0.1, 0.1, 1.1, 1.1};
Physical Surface("right") = Surface In BoundingBox{0.9, -0.1, -0.1, 1.1, 1.1, 1.1};
Physical Surface("floor") = Surface In BoundingBox{-0.1, -0.1, -0.1, 1.1, 1.1, 0.1};
Mesh.MeshSizeMax = size;
"""
HEAT = """
equation = { type = "heat" }
fields.a = { initial = "cos(3*x) + y*z", source = "b - a*b + (t > 0.02 + x*0)" }
fields.b = { initial = "1 + 0.1*random()", diffusion = [0.1, "0.1 + y", 0.2], source = "a - b" }
materials.core = { capacity = 3, a = { diffusion = 100, initial = 2 } }
walls.floor.a.value = "sin(9*t) + x"
walls.left = { value = "y + t", b = { transfer = "2 + z", ambient = 3 } }
walls.right.flux = "1 - a^4"
observables = { probe = "at(a*b, 0.3, 0.4, 0.8)", total = "integral(b)" }
time = { end = 0.04, steps = 4 }
output.snapshots = 2
"""
WAVES = """
equation = { type = "schroedinger", initial = "exp(-9*((x - 0.5)^2 + (y - 0.5)^2) + 2*i*z)" }
fields = { a = { nonlinearity = "rho + abs(b)^2" }, b = { kinetic = 0.2, source = "a" } }
materials.core = { potential = "5 + t", a = { kinetic = 0.1 } }
walls = { left = { value = 0 }, floor = { b = { value = "t*exp(i*x)" } }, right.transfer = 1 }
time = { end = 0.04, steps = 4 }
output.snapshots = 2
"""
PLAIN = """
equation = { type = "heat", initial = "cos(pi*x)" }
time = { end = 0.02, steps = 2 }
output.snapshots = 0
"""
PETSC = "method.solver=petsc"


def solid(run, size=0.2):
    return run.gmsh(f"size = {size};" + SOLID)


def snapshots_of(result):
    with h5py.File(result.folder / "solution.h5") as file:
        return np.array([file[name] for name in result.summary.get("fields", ["u"])])


def assert_agree(run, case, *settings, ranks=(1, 2, 3), tolerance=1e-9):
    """Returns the last of the runs."""
    direct = run.text(case, *settings)
    expected = snapshots_of(direct)
    assert "petsc" not in direct.summary
    for count in ranks:
        result = run.text(case, *settings, *[PETSC] * (count == 1), ranks=count)
        print(count, abs(snapshots_of(result) - expected).max(), result.summary["petsc"])
        assert result.summary["petsc"]["failures"] == 0 < result.summary["petsc"]["iterations"]
        assert abs(snapshots_of(result) - expected).max() < tolerance * abs(expected).max()
        assert np.array_equal(result.x, direct.x) and np.array_equal(
            result.u.ravel(), snapshots_of(result)[:, -1].ravel())
        for name in direct.history.dtype.names:
            assert np.allclose(result.history[name], direct.history[name], 100 * tolerance), name
        for name, balance in (direct.balance or {}).items() if "fields" in direct.summary else ():
            assert_closes(result.balance[name], 100 * tolerance)
            for wall, heat in balance["walls"].items():
                assert_near(result.balance[name]["walls"][wall], heat, 100 * tolerance)
    return result


def heat_agrees(run):
    result = assert_agree(run, HEAT, solid(run))
    assert "by the construction of its elements" in result.summary["covers"]
    assert "<canvas" in (result.folder / "report.html").read_text()


def waves_agree(run):
    mesh = solid(run)
    result = assert_agree(run, WAVES, mesh)
    with h5py.File(result.folder / "solution.h5") as file:
        assert np.array_equal(file["xdmf/fields/b_im"], file["b"][()].imag)
    assert_agree(run, WAVES, mesh, "equation.damping=0.1", ranks=[2])
    assert_agree(run, WAVES, mesh, "fields.b.kinetic=-0.2", "method.integrator=linearly-implicit",
                 "output.snapshots=0", ranks=[2])


def error_control_agrees(run):
    """A pulse at one corner, which only some ranks see; a stiff term; and a ground state."""
    mesh = solid(run)
    common = [mesh, "time.tolerance=1e-7", "time.end=0.1"]
    assert_agree(run, PLAIN, *common, "equation.source=1e4*(x + y + z > 2.9)*(0.05 < t < 0.0501)",
                 ranks=[3], tolerance=1e-6)
    assert_agree(run, PLAIN, *common, "equation.source=1e4*(x - u^3 - u)", ranks=[2],
                 tolerance=1e-6)
    assert_agree(run, PLAIN, mesh, "time.end=0", "equation.type=schroedinger", "equation.initial=1",
                 "equation.nonlinearity=9*rho", "walls.left.value=0", "ground_state.mass=1",
                 ranks=[2], tolerance=1e-8)


def contrasts_agree(run):
    """A core that conducts a million times as well, in a body at 300 K, keeps the heat."""
    assert_agree(run, PLAIN, solid(run), "materials.core.diffusion=1e6", "time.end=1",
                 "equation.initial=300 + cos(pi*x)", ranks=[1, 2], tolerance=1e-11)


def write_matrices(run, **matrices):
    for name, matrix in matrices.items():
        io.mmwrite(run.folder / name, sparse.coo_matrix(matrix), precision=17)
    return [f"matrices.{name}={name}.mtx" for name in matrices]


def bent_rod(n=120):
    """Semidefinite and singular, but not diagonally dominant, in an order that is shuffled."""
    second = sparse.diags([1, -2, 1], [0, 1, 2], (n - 2, n)).toarray()
    order = np.random.default_rng(0).permutation(n)
    mass = sparse.diags([1, 4, 1], [-1, 0, 1], (n, n)).toarray() / 6
    return (50 * second.T @ second)[order][:, order], mass[order][:, order], order / n


def matrices_agree(run):
    stiffness, mass, x = bent_rod()
    np.save(run.folder / "x.npy", x)
    np.save(run.folder / "u.npy", np.cos(40 * x))
    common = ["matrices.coordinates=x.npy", "equation.initial.file=u.npy", "time.end=0.2",
              "time.steps=8", "method.nodes=gauss:4", f"observables.probe=at(abs(u), {x[7]})"]
    result = assert_agree(run, PLAIN, *common, *write_matrices(run, stiffness=stiffness, mass=mass))
    assert_near(result.u, linalg.expm(-0.2 * linalg.solve(mass, stiffness)) @ np.cos(40 * x), 1e-5)
    assert "conjugate gradients" in result.summary["covers"]

    link = sparse.diags([1, -np.exp(0.4j)], [0, 1], (len(x) - 1, len(x)))
    result = assert_agree(run, PLAIN, *common, "equation.type=schroedinger", "fields.a.kinetic=1",
                          "equation.nonlinearity=rho", "fields.b.kinetic=0", "observables.probe=1",
                          *write_matrices(run, stiffness=9 * link.H @ link), ranks=[2])
    assert "diagonally dominant" in result.summary["covers"]


def assert_told_once(run, code, cause, case, *settings, ranks=2):
    done = run.command(run.written(case), settings, ranks=ranks)
    assert done.returncode == code and done.stderr.count("ahat: ") == 1, done.stderr
    assert cause in done.stderr, done.stderr


def indefinite_matrices_are_refused(run):
    """One eigenvalue is negative, by a millionth of the largest."""
    stiffness, mass, _ = bent_rod()
    wrong = stiffness - 8e-4 * np.ones_like(stiffness) / len(stiffness)
    case = PLAIN.replace("cos(pi*x)", "1")
    assert_told_once(run, 2, "matrices.stiffness", case, *write_matrices(run, stiffness=wrong))
    assert_told_once(run, 2, "mass matrix is not positive definite", case, PETSC,
                     *write_matrices(run, stiffness=stiffness,
                                     mass=mass - 0.34 * np.eye(len(mass))),
                     ranks=1)


def errors_end_all_ranks(run):
    mesh = solid(run)
    corner = "(x + y + z > 2.99)"
    assert_told_once(run, 2, "x = 1, y = 1, z = 1", PLAIN, mesh,
                     f"equation.initial=1/(1 - {corner})", ranks=3)
    assert_told_once(run, 2, "absent.msh", PLAIN, "mesh.file=absent.msh")
    assert_told_once(run, 2, "direct solver", PLAIN, mesh, "method.solver=sparse")
    run.refuses(["A grid has faster"], PLAIN, "grid.x=[0, 1]", "grid.points=9", PETSC)


def options_pass_through(run):
    mesh = solid(run)
    expected = run.text(PLAIN, mesh, PETSC)
    for options in ("-pc_type gamg", "-pc_type jacobi -ksp_type bcgs"):
        os.environ["PETSC_OPTIONS"] = options
        result = run.text(PLAIN, mesh, PETSC)
        assert result.summary["petsc"] != expected.summary["petsc"]
        assert_near(result.u, expected.u, 1e-11)
    os.environ["PETSC_OPTIONS"] = "-pc_type nonsense"
    assert_told_once(run, 2, "nonsense", PLAIN, mesh)


def a_failed_solve_is_no_result(run):
    mesh = solid(run)
    for options, cause in (("-ksp_max_it 2", "DIVERGED_ITS"),
                           ("-ksp_type preonly", "true residual")):
        os.environ["PETSC_OPTIONS"] = options
        assert_told_once(run, 4, cause, PLAIN, mesh, PETSC, ranks=1)
        assert not (run.folder / "out/final.npy").exists()


def checkpoints_change_ranks(run):
    mesh = solid(run)
    stepping = ["time.step=0.01", "output.snapshots=0"]
    expected = run.text(HEAT, mesh, *stepping)
    run.text(HEAT, mesh, *stepping, "time.end=0.01")
    for end, ranks in ((0.02, 3), (0.03, 2), (0.04, 1)):
        result = run.text(HEAT, mesh, *stepping, f"time.end={end}", option="--resume", ranks=ranks)
    assert_near(result.u, expected.u, 1e-9)
    assert_near(*[each.balance["a"]["walls"]["floor"] for each in (result, expected)], 1e-9)


def iterations_do_not_grow(run):
    accuracy = "method.solve_tolerance=1e-8"
    counts = [run.text(PLAIN, solid(run, size), PETSC, accuracy).summary["petsc"]
              for size in (0.12, 0.04)]
    print(counts)
    assert counts[0]["solves"] == counts[1]["solves"] == 4
    assert counts[1]["iterations"] < 1.5 * counts[0]["iterations"] < 1.5 * 4 * 25


def factors_that_do_not_fit_are_avoided(run):
    """The factors would take most of the memory that is allowed."""
    n = 50
    line = sparse.diags([-1, 2, -1], [-1, 0, 1], (n, n))
    wave = np.sin(np.pi * np.arange(1, n + 1) / (n + 1))
    start = np.kron(wave, np.kron(wave, wave))
    np.save(run.folder / "u.npy", start)
    matrices = write_matrices(run, stiffness=sparse.kronsum(line, sparse.kronsum(line, line)))
    resource.setrlimit(resource.RLIMIT_AS, (1_800_000_000,) * 2)
    result = run.text(PLAIN, *matrices, "equation.initial.file=u.npy")
    assert result.summary["petsc"]["solves"] > 0
    assert_near(result.u, start * np.exp(-0.02 * 6 * (1 - np.cos(np.pi / (n + 1)))), 1e-11)


def its_absence_is_explained(run):
    """A copy of the program has no module beside it."""
    (run.folder / "bin").mkdir()
    run.program = shutil.copy(Path(run.program), run.folder / "bin")
    mesh = solid(run)
    run.refuses(["method.solver", "libpetsc-real-dev"], PLAIN, mesh, PETSC)
    run.text(PLAIN, mesh)
