"""Runs that write their files, and load()."""

import shutil
import sys

import h5py
import numpy as np
import pytest

import ahat
from support import ROOT, pair, plate, rod, waves

MATRICES = {"equation": {"type": "heat", "initial": [1, 2]}, "time": {"end": 1, "steps": 2},
            "matrices": {"stiffness": [[1, -1], [-1, 1]], "coordinates": [0, 0.5]}}


def assert_same(result, expected):
    assert list(result.fields) == list(expected.fields) and result.is_mesh == expected.is_mesh
    for name in ("t", "u", "state", "coordinates", "observables"):
        np.testing.assert_equal(getattr(result, name), getattr(expected, name), name)


def interrupted(case, folder):
    def stop(task, fraction):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ahat.run(case, out=folder, progress=stop)


@pytest.mark.parametrize("case", [
    rod(), pair(), pair(u={}), waves(), MATRICES, {**rod(), "output": {"snapshots": 0}},
    {**rod(), "time": {"end": 0}}, {**rod(), "time.stop_when": "maximum(u) < 0.7"},
    {**plate(), "observables": {"=a/b,\n é": "maximum(u)", "b": lambda u: u.min()}},
])
def test_a_stored_run_is_the_same_as_one_in_memory(case, tmp_path):
    stored = ahat.run(case, out=tmp_path / "é x")
    assert_same(stored, ahat.run(case))
    assert_same(ahat.load(tmp_path / "é x"), stored)
    assert ahat.load(tmp_path / "é x").summary == stored.summary


def test_only_folders_need_h5py(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert ahat.run(rod()).summary["status"] == "ok"
    with pytest.raises(ImportError, match="pip install h5py"):
        ahat.run(rod(), out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_diagnostics_that_another_program_saved_are_read_or_warned_of(tmp_path):
    stored = ahat.run(rod(), out=tmp_path)
    table = tmp_path / "diagnostics.csv"
    table.write_text(table.read_text().rstrip(), newline="\r\n")
    assert_same(ahat.load(tmp_path), stored)
    table.write_text(table.read_text().replace(",", ";"))
    with pytest.warns(ahat.RunWarning, match="diagnostics.csv has no row"):
        assert np.isnan(ahat.load(tmp_path).observables["mass"]).all()


def test_large_snapshots_are_mapped_and_survive_their_file(tmp_path, monkeypatch):
    monkeypatch.setattr("ahat._load.BYTES_TO_READ", 0)
    stored = ahat.run(waves(), out=tmp_path)
    ahat.run(waves(), set={"time.end": 1}, out=tmp_path, resume=True)
    ahat.run(waves(initial=1), out=tmp_path, force=True)
    assert isinstance(stored.u, np.memmap)
    assert_same(stored, ahat.run(waves()))


def test_nothing_replaces_a_run_unasked(tmp_path):
    ahat.run(rod(), out=tmp_path)
    for again in (lambda: ahat.run(rod(), out=tmp_path),
                  lambda: ahat.converge(rod(), [2, 4], out=tmp_path),
                  lambda: ahat.certify("gauss:1", out=tmp_path)):
        with pytest.raises(ahat.InputError, match="holds"):
            again()


def test_an_interrupted_run_loads_and_resumes_with_its_progress(tmp_path):
    case = rod(initial=np.linspace(0, 1, 99))
    interrupted(case, tmp_path)
    with pytest.warns(ahat.RunWarning, match="stopped by SIGINT"):
        assert list(ahat.load(tmp_path).t) == [0]
    with pytest.raises(ahat.InputError, match="equation.initial was an array"):
        ahat.run(rod(initial=np.linspace(0, 2, 99)), out=tmp_path, resume=True)
    fractions = []
    resumed = ahat.run(case, out=tmp_path, resume=True,
                       progress=lambda task, fraction: fractions.append(fraction))
    assert fractions[0] == pytest.approx(2 / 20) and fractions[-1] == 1
    assert_same(resumed, ahat.run(case))


def test_resuming_says_that_it_cannot_compare_callables(tmp_path):
    interrupted(rod(rate=lambda u: -u), tmp_path)
    with pytest.raises(ahat.InputError, match="has changed"), pytest.warns(ahat.RunWarning):
        ahat.run(rod(rate=lambda u, t: -u), out=tmp_path, resume=True)
    with pytest.warns(ahat.RunWarning, match="as they were: equation.rate"):
        resumed = ahat.run(rod(rate=lambda u: -u), out=tmp_path, resume=True)
    assert_same(resumed, ahat.run(rod(rate=lambda u: -u)))


def test_a_copy_of_the_solution_opens_alone_unless_it_is_unfinished(tmp_path):
    stored = ahat.run(pair(), out=tmp_path / "run")
    shutil.copy(tmp_path / "run/solution.h5", tmp_path / "copy.h5")
    with pytest.warns(ahat.RunWarning, match="no summary.json"):
        assert np.array_equal(ahat.load(tmp_path / "copy.h5").state, stored.state)
    interrupted(rod(), tmp_path / "stopped")
    (tmp_path / "stopped/solution.h5.data").unlink()
    with pytest.raises(ahat.InputError, match="solution.h5.data"):
        ahat.load(tmp_path / "stopped")


@pytest.mark.filterwarnings("ignore::ahat.RunWarning")
@pytest.mark.parametrize("solution", sorted(ROOT.glob("tests/released/runs/**/solution.h5")))
def test_the_runs_of_earlier_releases_open(solution):
    result = ahat.load(solution.parent)
    with h5py.File(solution) as file:
        assert np.array_equal(result.u, file["u"]) and np.array_equal(result.x, file["x"])
    if (solution.parent / "diagnostics.csv").exists():
        assert result.observables["maximum"][-1] == pytest.approx(abs(result.u[-1]).max())
    assert result.to_xarray().sizes["t"] == len(result.t) > 0


def test_what_is_no_run_is_refused(tmp_path):
    with pytest.raises(ahat.InputError, match="holds no run"):
        ahat.load(tmp_path)
    (tmp_path / "solution.h5").write_text("text")
    with pytest.raises(ahat.InputError, match="cannot be read"):
        ahat.load(tmp_path)
