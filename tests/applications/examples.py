"""Each example must show what its comment says."""

import numpy as np
from scipy import ndimage

from independent import Box, assert_near, ground_state, solve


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
