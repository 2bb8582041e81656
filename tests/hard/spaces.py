"""Grids and meshes with their Laplacians, assembled from the manual's definitions alone."""

import itertools
import math
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple, Sequence

import numpy as np

from formulas import Reals

STENCILS = {"fd2": {0: -2.0, 1: 1.0}, "fd4": {0: -30 / 12, 1: 16 / 12, 2: -1 / 12}}


class Axis(NamedTuple):
    length: float
    size: int
    boundary: str

    @property
    def spacing(self) -> float:
        return self.length / (self.size + (self.boundary == "dirichlet"))

    def points(self) -> Reals:
        offset = {"dirichlet": 1, "neumann": 0.5, "periodic": 0}[self.boundary]
        return (np.arange(self.size) + offset) * self.spacing

    def extension(self) -> Reals:
        """The matrix that continues a state to one period: odd or even about the walls."""
        same, wall = np.eye(self.size), np.zeros((1, self.size))
        return np.vstack({"dirichlet": [same, wall, -same[::-1], wall],
                          "neumann": [same, same[::-1]],
                          "periodic": [same]}[self.boundary])

    def second_derivative(self, scheme: str) -> Reals:
        extended = self.extension()
        if scheme == "spectral":
            waves = 2 * np.pi * np.fft.fftfreq(len(extended), self.spacing)
            result = np.fft.ifft(-waves[:, None] ** 2 * np.fft.fft(extended, axis=0), axis=0).real
        else:
            stencil = STENCILS[scheme]
            shifts = range(-max(stencil), max(stencil) + 1)
            result = np.sum([stencil[abs(k)] * np.roll(extended, k, axis=0) for k in shifts],
                            axis=0) / self.spacing ** 2
        return result[:self.size]


class Walls(NamedTuple):
    """Dirichlet data g at the points with these x add `coupling @ g` to the Laplacian."""

    x: Reals
    coupling: Reals


@dataclass(frozen=True)
class Space:
    kinds: tuple[str, ...]
    table: str  # its part of the case file
    lengths: tuple[float, ...]  # each coordinate runs from 0 to its length
    points: Reals  # a row of coordinates for each
    laplacian: Reals
    across: int  # the number of points along x
    insulated: bool  # whether it has no Dirichlet wall
    walls: Walls | None = None  # if they take data
    files: dict[str, str] = field(default_factory=dict)

    @property
    def x(self) -> Reals:
        return self.points[:, 0]

    @property
    def keeps_signs(self) -> bool:
        """Whether diffusion keeps a positive state positive."""
        return bool(np.all(self.laplacian - np.diag(self.laplacian.diagonal()) >= 0))


def grid(axes: Sequence[Axis], scheme: str) -> Space:
    def along(index: int, matrix: Reals) -> Reals:
        return reduce(np.kron, [matrix if k == index else np.eye(axis.size)
                                for k, axis in enumerate(axes)])

    def product(coordinates: Sequence[Reals]) -> Reals:
        return np.array(list(itertools.product(*coordinates)))

    faces = []
    for index, axis in enumerate(axes):
        if axis.boundary == "dirichlet":
            on_walls = [np.array([0, axis.length]) if k == index else other.points()
                        for k, other in enumerate(axes)]
            ends = np.eye(axis.size)[:, [0, -1]] / axis.spacing ** 2
            faces.append(Walls(product(on_walls)[:, 0], along(index, ends)))
    walls = None
    if faces and scheme == "fd2":
        walls = Walls(np.hstack([f.x for f in faces]), np.hstack([f.coupling for f in faces]))

    boundaries = ", ".join(f'"{axis.boundary}"' for axis in axes)
    table = ["[grid]", *(f"{name} = [0, {axis.length}]" for name, axis in zip("xyz", axes)),
             f"points = {[axis.size for axis in axes]}", f"boundary = [{boundaries}]",
             f'scheme = "{scheme}"']
    return Space((("line", "box-2d", "box-3d")[len(axes) - 1], scheme), "\n".join(table),
                 tuple(axis.length for axis in axes), product([axis.points() for axis in axes]),
                 np.sum([along(k, a.second_derivative(scheme)) for k, a in enumerate(axes)], 0),
                 axes[0].size, not faces, walls)


def matrix_market(matrix: Reals) -> str:
    entries = [f"{i + 1} {j + 1} {matrix[i, j]:.17g}" for i, j in np.argwhere(np.tril(matrix))]
    return "\n".join(["%%MatrixMarket matrix coordinate real symmetric",
                      f"{len(matrix)} {len(matrix)} {len(entries)}", *entries, ""])


def linear_elements(lines: Sequence[Reals]) -> tuple[Reals, Reals, Reals]:
    """Nodes, stiffness and mass, with each cell between these lines cut into Kuhn's simplices."""
    shape, dimension = [len(line) for line in lines], len(lines)
    nodes = np.array(list(itertools.product(*lines)))
    strides = [math.prod(shape[k + 1:]) for k in range(dimension)]
    stiffness, mass = np.zeros((2, len(nodes), len(nodes)))
    unit_mass = (1 + np.eye(dimension + 1)) / ((dimension + 1) * (dimension + 2))
    for cell in itertools.product(*(range(count - 1) for count in shape)):
        for path in itertools.permutations(strides):
            corners = np.cumsum([np.dot(cell, strides), *path])
            edges = nodes[corners[1:]] - nodes[corners[0]]
            volume = abs(np.linalg.det(edges)) / math.factorial(dimension)
            inverse = np.linalg.inv(edges).T
            gradients = np.vstack([-inverse.sum(axis=0), inverse])
            stiffness[np.ix_(corners, corners)] += volume * gradients @ gradients.T
            mass[np.ix_(corners, corners)] += volume * unit_mass
    # The diagonal of a cell is orthogonal to its edges' gradients, but for rounding.
    stiffness[abs(stiffness) < 1e-14 * stiffness.diagonal().min()] = 0
    return nodes, (stiffness + stiffness.T) / 2, mass


def mesh(lengths: Sequence[float], counts: Sequence[int], grading: float, lumped: bool,
         insulated: bool) -> Space:
    """Its cells grow along each axis, from 1 - grading to 1 + grading of their mean."""
    shares = [np.linspace(0, 1, count) for count in counts]
    nodes, stiffness, mass = linear_elements(
        [length * s * (1 + grading * (s - 1)) for length, s in zip(lengths, shares)])
    if lumped:
        mass = np.diag(mass.sum(axis=1))
    if not insulated:
        inner = np.all((nodes > 0) & (nodes < nodes.max(axis=0)), axis=1)
        block = np.ix_(inner, inner)
        nodes, stiffness, mass = nodes[inner], stiffness[block], mass[block]
    rows = [",".join(f"{value:.17g}" for value in node) for node in nodes]
    files = {"K.mtx": matrix_market(stiffness), "M.mtx": matrix_market(mass),
             "nodes.csv": "\n".join([",".join("xyz"[:len(lengths)]), *rows, ""])}
    table = '[matrices]\nstiffness = "K.mtx"\nmass = "M.mtx"\ncoordinates = "nodes.csv"'
    return Space(("mesh", "lumped" if lumped else "consistent"), table, tuple(lengths), nodes,
                 -np.linalg.solve(mass, stiffness), counts[0], insulated, files=files)
