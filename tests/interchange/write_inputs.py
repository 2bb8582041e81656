"""Usage: write_inputs.py npy|matrix_market|columns|mesh

Has NumPy and SciPy write files into the current folder. Beside each, NAME.truth holds what it
stands for as bare complex doubles in C order.
"""

import itertools
import sys

import numpy as np

random = np.random.default_rng(1)


def sample(shape, dtype):
    """Values that use all the bits of their type."""
    dtype = np.dtype(dtype)
    if dtype.kind in "iu":
        return random.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype)
    real, imag = random.normal(size=(2, *shape)) * 10.0 ** random.integers(-30, 30, (2, *shape))
    return {"b": real > 0, "f": real, "c": real + 1j * imag}[dtype.kind].astype(dtype)


def write_truth(name, array):
    array.astype(complex).tofile(name + ".truth")


def npy():
    types = "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8 c8 c16".split()
    for code, endian, order, version in itertools.product(types, "<>", "CF", (1, 2, 3)):
        array = sample((2, 3, 4), code).astype(endian + code, order=order)
        name = f"{endian}{code}-{order}-{version}.npy"
        with open(name, "wb") as file:
            np.lib.format.write_array(file, array, version=(version, 0))
        write_truth(name, array)


def matrix_market():
    import scipy.io
    import scipy.sparse

    for code, form in itertools.product(("i4", "f8", "c16"), (np.array, scipy.sparse.coo_matrix)):
        a = sample((5, 5), code) * (random.random((5, 5)) < 0.7)
        lower, diagonal = np.tril(a, -1), np.diag(a.diagonal())
        for symmetry, matrix in {
            "general": a[:, :4],
            "symmetric": lower + diagonal + lower.T,
            "skew-symmetric": lower - lower.T,
            "hermitian": lower + diagonal.real + lower.T.conj(),
        }.items():
            name = f"{code}-{form.__name__}-{symmetry}.mtx"
            scipy.io.mmwrite(name, form(matrix), "two\nlines", precision=17, symmetry=symmetry)
            write_truth(name, matrix)

    # As an assembly leaves it, with an entry for each element that touches a node.
    repeated = scipy.sparse.coo_matrix(([1.0, 2.0, 4.0, 8.0], ([0, 1, 1, 0], [0, 1, 1, 1])))
    scipy.io.mmwrite("repeated.mtx", repeated, symmetry="general")
    write_truth("repeated.mtx", np.array([[1, 8], [0, 6]]))


def columns():
    headers = ({}, {"comments": "", "newline": "\r\n"}, {"footer": "the end", "encoding": "utf-16"})
    for code, width, delimiter, k in itertools.product(("f8", "c16"), (1, 3), " ,;\t", range(3)):
        array = sample((4, width), code)
        name = f"{code}-{width}-{ord(delimiter)}-{k}.txt"
        names = delimiter.join("xyz"[:width]) if headers[k] else ""
        np.savetxt(name, array, delimiter=delimiter, header=names, **headers[k])
        write_truth(name, array)


def mesh():
    """Linear elements for heat on an uneven line, and the state at t = 0.01."""
    import scipy.io
    import scipy.linalg
    import scipy.sparse

    x = np.linspace(0, 1, 12) ** 1.5
    h = np.diff(x)
    K = scipy.sparse.diags([-1 / h[1:-1], 1 / h[:-1] + 1 / h[1:], -1 / h[1:-1]], [-1, 0, 1])
    M = scipy.sparse.diags([h[1:-1] / 6, (h[:-1] + h[1:]) / 3, h[1:-1] / 6], [-1, 0, 1])
    x = x[1:-1]
    scipy.io.mmwrite("K.mtx", K)
    scipy.io.mmwrite("M.mtx", M.toarray())
    np.savetxt("nodes.txt", np.c_[np.arange(len(x)), x], header="id x")
    np.savetxt("u0.csv", np.c_[x, np.sin(np.pi * x)], delimiter=",", header="x,u")
    flow = scipy.linalg.expm(-0.01 * np.linalg.solve(M.toarray(), K.toarray()))
    write_truth("final.npy", flow @ np.sin(np.pi * x))


{f.__name__: f for f in (npy, matrix_market, columns, mesh)}[sys.argv[1]]()
