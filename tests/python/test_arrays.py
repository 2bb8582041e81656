"""Arrays and sparse matrices in the place of files."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray
from scipy import linalg, sparse

import ahat
from support import pair, plate, waves

VALUES = np.arange(21 * 13).reshape(21, 13) % 17


@pytest.mark.parametrize("array", [
    VALUES, VALUES.astype("float32"), VALUES.astype(">f8"), np.asfortranarray(VALUES),
    VALUES[::-1].copy()[::-1], VALUES + 0j, VALUES.tolist(), np.ma.array(VALUES),
    xarray.DataArray(VALUES.T, dims=("y", "x")),
])
def test_an_array_reads_the_same_however_it_is_stored(array):
    assert np.array_equal(ahat.run(plate(initial=array)).u[0], VALUES)


@pytest.mark.parametrize("key", ["diffusion", "capacity", "rate", "source"])
def test_an_array_gives_the_bits_of_its_file(key, tmp_path):
    np.save(tmp_path / "values.npy", 1 + VALUES / 9)
    expected = ahat.run(plate(**{key: {"file": str(tmp_path / "values.npy")}})).state
    for value in (1 + VALUES / 9, tmp_path / "values.npy", {"file": tmp_path / "values.npy"}):
        assert np.array_equal(ahat.run(plate(**{key: value})).state, expected)


def test_each_field_takes_its_part():
    result = ahat.run({**pair(a={}, b={}), "equation": {"type": "heat",
                                                        "initial": [VALUES, -VALUES]}})
    assert np.array_equal(result["b"][0], -VALUES)


def test_a_complex_array_keeps_both_parts():
    values = np.exp(1j * np.arange(200))
    assert np.array_equal(ahat.run(waves(initial=values)).u[0], values)


def test_check_says_that_an_array_cannot_be_refined():
    check = ahat.run(plate(diffusion=[1, 1 + VALUES / 9]), check=True).summary["check"]
    assert check["space_error"] is None and "diffusion comes from an array" in check["space_remark"]


@pytest.mark.parametrize("key, array, message", [
    ("initial", VALUES.T, r"shape \(13, 21\).*transpose"),
    ("initial", VALUES.ravel(), r"shape \(273,\)"),
    ("initial", np.empty(0), r"shape \(0,\)"),
    ("initial", VALUES * 1j, "must be real"),
    ("initial", np.where(VALUES, 1, np.nan), "NaN"),
    ("rate", np.where(VALUES, 1, np.inf), "finite"),
    ("initial", VALUES.astype(str), "a number in every place"),
    ("initial", [[1, 2], [3]], "a number in every place"),
    ("initial", np.ma.masked_equal(VALUES, 3), "a number in every place"),
    ("initial", sparse.csr_matrix(VALUES), "dense"),
    ("exact", VALUES, "cannot be an array"),
])
def test_a_wrong_array_is_refused_with_its_key(key, array, message):
    with pytest.raises(ahat.InputError, match=f"equation.{key}.*{message}"):
        ahat.run(plate(**{key: array}))


N = 30
STIFFNESS = sparse.diags([-1, 2, -1], [-1, 0, 1], (N, N)) * 7
MASS = np.linspace(1, 2, N)
START = np.cos(np.arange(N) / 5)


def on_matrices(kind="heat", **matrices):
    return {"equation": {"type": kind, "initial": START}, "time": {"end": 1, "tolerance": 1e-10},
            "matrices": {"stiffness": STIFFNESS, **matrices}}


def in_two_halves(matrix):
    matrix = matrix.tocoo()
    return sparse.coo_matrix((np.tile(matrix.data / 2, 2), np.tile([matrix.row, matrix.col], 2)))


@pytest.mark.parametrize("stiffness, mass", [
    (STIFFNESS, MASS), (STIFFNESS.tocsr().astype(int), sparse.diags(MASS)),
    (sparse.csc_array(STIFFNESS), np.diag(MASS)), (STIFFNESS.toarray(), list(MASS)),
    (STIFFNESS.tolil(), sparse.diags(MASS).todok()), (in_two_halves(STIFFNESS), MASS),
    (STIFFNESS.todense(), MASS),
])
def test_matrices_of_every_format_give_the_exponential(stiffness, mass):
    result = ahat.run(on_matrices(stiffness=stiffness, mass=mass, coordinates=np.arange(N)))
    expected = linalg.expm(-STIFFNESS.toarray() / MASS[:, None]) @ START
    assert result.state == pytest.approx(expected, abs=1e-9)
    assert result.to_xarray().u.dims == ("t", "node") and list(result.x) == list(range(N))


def test_petsc_gives_the_exponential_on_several_threads():
    case = on_matrices(stiffness=STIFFNESS, mass=MASS)
    case["method"] = {**case.get("method", {}), "solver": "petsc"}
    try:
        with ThreadPoolExecutor(2) as pool:
            results = list(pool.map(ahat.run, [case] * 4))
    except ahat.InputError as error:
        if "Install PETSc" not in str(error):
            raise
        pytest.skip("PETSc is absent")
    expected = linalg.expm(-STIFFNESS.toarray() / MASS[:, None]) @ START
    for result in results:
        assert result.summary["petsc"]["solves"] > 0
        assert result.state == pytest.approx(expected, abs=1e-9)


def test_a_hermitian_matrix_is_not_transposed():
    magnetic = sparse.diags([-np.exp(1j), 2, -np.exp(-1j)], [-1, 0, 1], (N, N))
    result = ahat.run(on_matrices("schroedinger", stiffness=magnetic))
    assert result.state == pytest.approx(linalg.expm(-0.5j * magnetic.toarray()) @ START, abs=1e-9)


@pytest.mark.parametrize("key, value, message", [
    ("stiffness", STIFFNESS.tocsr()[:-1], "square"),
    ("stiffness", sparse.triu(STIFFNESS), "symmetric|Hermitian"),
    ("stiffness", -STIFFNESS, "semidefinite"),
    ("stiffness", STIFFNESS * np.nan, "finite"),
    ("mass", MASS[1:], "29"),
    ("mass", np.empty(0), "square"),
    ("coordinates", np.zeros((2, N)), "row"),
    ("stiffness", lambda x: x, "file"),
])
def test_a_wrong_matrix_is_refused_with_its_key(key, value, message):
    with pytest.raises(ahat.InputError, match=f"matrices.{key}.*({message})"):
        ahat.run(on_matrices(**{key: value}))
