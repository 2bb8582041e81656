"""Each example must show what its comment says."""

import numpy as np
from scipy import ndimage, optimize

from independent import Box, assert_closes, assert_near, ground_state, solve


def windings(u):
    """The turns of the phase around each cell of a periodic grid."""
    right, up = np.roll(u, -1, 0), np.roll(u, -1, 1)
    corners = [u, right, np.roll(right, -1, 1), up, u]
    turns = sum(np.angle(b * a.conj()) for a, b in zip(corners, corners[1:])) / (2 * np.pi)
    return np.rint(turns).astype(int)


def gray_scott(run):
    result = run.example("gray-scott")
    covered = result.u[1] > 0.15
    assert ndimage.label(covered)[1] > 20
    assert_near(result.observables["covered"], covered.mean(), 1e-12)


def vortex_lattice(run):
    """The energy is the one that the package 2d-bec stores for this problem."""
    result = run.example("vortex-lattice")
    x, y = Box((-9, 9, 80), (-9, 9, 80)).x
    assert windings(result.u)[x * x + y * y < 9].sum() == 7
    assert abs(result.summary["ground_state"]["energy"] - 3.1904) < 1e-4
    assert np.ptp(result.history["angular_momentum"]) < 1e-4


def two_condensates(run):
    result = run.example("two-condensates")
    assert result.history["overlap"][0] > 0.99 and result.observables["overlap"] < 0.5
    assert np.ptp(result.history["energy"]) < 1e-5 * result.history["energy"][0]
    assert run.example("two-condensates", "parameters.g_ab=0.8").observables["overlap"] > 0.99


def dipolar(run):
    result = run.example("dipolar")
    box = Box(*[(-7, 7, 40)] * 3)
    trap = sum(x * x for x in box.x) / 2
    kernel = np.where(box.k2 > 0, 3 * box.k[2]**2 / np.maximum(box.k2, 1e-300) - 1, 0)
    _, truth = ground_state(box, lambda u: box.filter(box.k2 / 2, u) + trap * u,
                            lambda u: 60 * box.filter(1 + 0.8 * kernel, abs(u)**2).real,
                            np.exp(-trap / 2).astype(complex))
    assert_near(abs(result.u), abs(truth), 1e-4)
    assert result.observables["aspect_ratio"] > 1.2


def ginzburg_landau(run):
    """On a torus, as many spirals turn one way as the other."""
    u = run.example("ginzburg-landau").u
    charges = windings(u)
    assert (charges == 1).sum() == (charges == -1).sum() >= 2
    assert 0.85 < np.median(abs(u)) < 1


def cahn_hilliard(run):
    result = run.example("cahn-hilliard")
    assert np.all(np.diff(result.history["free_energy"]) < 0)
    assert np.ptp(result.history["mass"]) / 64**2 < 1e-8  # the mean of u
    assert np.median(abs(result.u)) > 0.7


def fibre(run):
    result = run.example("fibre")
    box = Box((-20, 60, 1024))
    frequency = box.k2 / 2 + 0.04 * np.where(box.k[0] < -box.k[0].max(), 0, box.k[0])**3

    def rhs(_, u):
        return -1j * (box.filter(frequency, u) - abs(u)**2 * u)

    assert_near(result.u, solve(rhs, 2 / np.cosh(box.x[0]) + 0j, 3)[1], 1e-5)
    assert result.history["radiated"][0] < 1e-9 and result.observables["radiated"] > 1e-3


def layered_wall(run):
    """After some days the wall follows the periodic solution, from the layers' matrices."""
    assert_closes(run.example("layered-wall").balance, 1e-6)
    result = run.example("layered-wall", "time.end=20*day")

    def layer(width, k, capacity):
        g = np.sqrt(2j * np.pi / 86400 * capacity / k)
        c, s = np.cosh(g * width), np.sinh(g * width)
        return np.array([[c, s / (k * g)], [k * g * s, c]])

    def wave(x):
        return layer(max(x - 0.24, 0), 0.04, 5e4) @ layer(min(x, 0.24), 0.8, 1.5e6) @ [1, 8]

    x, = result.x
    swing = [(8 * wave(at)[0] / (wave(0.34) @ [1, 1 / 25])).imag for at in x]
    resistance = 1 / 8 + np.minimum(x, 0.24) / 0.8 + np.maximum(x - 0.24, 0) / 0.04
    assert np.abs(result.u - (20 - 15 * resistance / 2.965) - swing).max() < 1e-3


def quenched_sphere(run):
    """The series has a term for each root of 1 − z cot z = Bi."""
    result = run.example("quenched-sphere")
    biot = 5000 * 0.025 / 35
    z = np.array([optimize.brentq(lambda z: 1 - z / np.tan(z) - biot, n * np.pi + 1e-6,
                                  (n + 1) * np.pi - 1e-6) for n in range(10)])
    terms = 4 * (np.sin(z) - z * np.cos(z)) / (2 * z - np.sin(2 * z))
    terms *= 830 * np.exp(-z**2 * 35 / 4.7e6 * result.summary["time"] / 0.025**2)
    assert abs(20 + terms.sum() - 300) < 0.02 and round(result.summary["time"]) == 24
    assert abs(20 + terms @ (np.sin(z) / z) - result.observables["surface"]) < 0.02
    lost = 4.7e6 * 4 * np.pi * 0.025**3 * (830 / 3 - terms @ ((np.sin(z) - z * np.cos(z)) / z**3))
    assert_near(result.balance["walls"]["x_upper"], -lost, 1e-4)


def heat_sink(run):
    """If it conducted perfectly, it would warm as one body with a surface of 0.248 m."""
    mesh = run.gmsh(run.examples / "heat-sink/heat-sink.geo")
    result = run.example("heat-sink/heat-sink", mesh)
    assert_closes(result.balance, 1e-6)
    assert_near(result.balance["sources"], 640 * 300, 1e-9)
    capacity = 2.43e6 * (160e-6 + 5 * 40e-6) + 1.63e6 * 32e-6
    rise = 640 / (60 * 0.248) * (1 - np.exp(-300 * 60 * 0.248 / capacity))
    assert rise < result.observables["hottest"] - 25 < 1.15 * rise
    perfect = [f"materials.{name}.diffusion=2e8" for name in ("chip", "aluminium")]
    u = run.example("heat-sink/heat-sink", mesh, *perfect).u
    assert_near(u - 25, np.full_like(u, rise), 1e-4)


def plate(run):
    mesh = run.gmsh(run.examples / "plate/plate.geo")
    assert len((run.examples / "plate/plate.toml").read_text().splitlines()) < 20
    result = run.example("plate/plate", mesh, "time.end=50")
    assert np.abs(result.u - 100).max() < 1e-3
    assert abs(result.summary["mass"]["final"] / 100 - 1.804) < 2e-3
    assert_closes(result.balance, 1e-5)


def cylindrical_condensate(run):
    result = run.example("cylindrical-condensate")
    box = Box((-6, 6, 32), (-6, 6, 32), (-11, 11, 48))
    trap = (box.x[0]**2 + box.x[1]**2 + box.x[2]**2 / 4) / 2
    _, truth = ground_state(box, lambda u: box.filter(box.k2 / 2, u) + trap * u,
                            lambda u: 200 * abs(u)**2, np.exp(-trap / 2).astype(complex))
    length = np.sqrt(np.average(box.x[2]**2 + 0 * trap, weights=abs(truth)**2))
    assert_near(result.history["length"][0], length, 1e-3)
    assert result.history["length"].max() > 1.2 * length
    assert np.ptp(result.history["mass"]) < 1e-4
