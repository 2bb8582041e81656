"""An insulated disc evens out its temperature, on matrices from a small finite-element code."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial, special

import ahat


def assemble(nodes: NDArray[np.float64]) -> tuple[sparse.coo_matrix, NDArray[np.float64]]:
    """The stiffness matrix and the lumped mass of linear elements on Delaunay's triangles."""
    triangles = spatial.Delaunay(nodes).simplices
    edges = nodes[np.roll(triangles, 1, axis=1)] - nodes[np.roll(triangles, 2, axis=1)]
    areas = abs(np.linalg.det(edges[:, :2])) / 2
    entries = edges @ edges.transpose(0, 2, 1) / (4 * areas[:, None, None])
    rows, columns = np.repeat(triangles, 3, axis=1), np.tile(triangles, 3)
    return (sparse.coo_matrix((entries.ravel(), (rows.ravel(), columns.ravel()))),
            np.bincount(triangles.ravel(), np.repeat(areas / 3, 3)).astype(float))


RINGS = 24
points = np.concatenate([ring / RINGS * np.exp(2j * np.pi * np.arange(count) / count)
                         for ring in range(RINGS + 1) for count in [6 * ring or 1]])
nodes = np.column_stack([points.real, points.imag])

stiffness, mass = assemble(nodes)
k = special.jn_zeros(1, 1)[0]
disc = ahat.run({
    "equation": {
        "type": "heat",
        "initial": special.j0(k * np.hypot(*nodes.T)),
        "exact": lambda x, y, t: np.exp(-k**2 * t) * special.j0(k * np.hypot(x, y)),
    },
    "matrices": {"stiffness": stiffness, "mass": mass, "coordinates": nodes},
    "time": {"end": 0.1, "tolerance": 1e-6},
})
print(disc.summary["error"])

disc.plot().savefig("finite_elements.png")
