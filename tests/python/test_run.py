"""Cases, results and errors, beside the command's."""

import gc
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest

import ahat
from support import EXAMPLES, command, pair, plate, rod, waves

SOLITON = EXAMPLES / "soliton.toml"


def test_a_run_gives_the_bits_and_the_summary_of_the_command(tmp_path):
    printed = command("run", SOLITON, "--set", "time.steps=20", "--out", tmp_path, "--json")
    result = ahat.run(SOLITON, set={"time.steps": 20})
    assert result.state.tobytes() == np.load(tmp_path / "final.npy").tobytes()
    assert {**result.summary, "seconds": 0} == {**json.loads(printed.stdout), "seconds": 0}


def test_snapshots_have_time_first_and_match_the_exact_solution(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = ahat.run(rod())
    assert list(result.t) == [0, 0.25, 0.5, 0.75, 1]
    assert abs(result.u - np.outer(np.exp(-result.t), np.sin(result.x))).max() < 1e-9
    assert result.observables["maximum"] == pytest.approx(np.exp(-result.t))
    assert not hasattr(result, "y") and not list(tmp_path.iterdir())


def test_arrays_are_views_that_outlive_their_result():
    result = ahat.run(pair())
    assert result.u.shape == (3, 2, 21, 13) and list(result.fields) == ["b", "a"]
    assert np.shares_memory(result.u, result["a"]) and not result.u.flags.owndata
    assert np.shares_memory(result.to_xarray()["a"].values, result.u)
    view, copy = result["a"], result["a"].copy()
    del result
    gc.collect()
    ahat.run(pair(b={"initial": 7}, a={}))
    assert np.array_equal(view, copy)


def test_a_field_that_is_called_u_is_u():
    result = ahat.run(pair(v={}, u={"initial": 2}))
    assert result.u.shape == (3, 21, 13) and result.u == pytest.approx(2)
    assert result.state.shape == (2, 21, 13)


def test_xarray_has_the_coordinates():
    case = {**plate(initial="x + 10*y"), "observables": {"x": "integral(x*u)", "top": "maximum(u)"}}
    data = ahat.run(case).to_xarray()
    assert data.u.dims == ("t", "x", "y") and data.attrs["status"] == "ok"
    assert abs(data.u.sel(t=0) - (data.x + 10 * data.y)).max() < 1e-14
    assert data["observable x"].dims == ("t",) and data.top[0] == data.u[0].max()


@pytest.mark.parametrize("name", ["soliton", "gray-scott", "layered-wall", "two-condensates",
                                  "heated-rod", "fibre"])
def test_the_tables_of_a_file_give_its_bits(name):
    tomllib = pytest.importorskip("tomllib")
    file = EXAMPLES / f"{name}.toml"
    short = {"time.end": 0.01, "time.steps": 2, "output.snapshots": 1, "ground_state": None}
    tables = tomllib.loads(file.read_text())
    assert np.array_equal(ahat.run(tables, set=short).state, ahat.run(file, set=short).state)


def test_numbers_of_every_kind_read_alike():
    expected = ahat.run(waves(kinetic="1/4", initial="(1.5 - 2e-7*i)*sech(x)")).state
    case = {"equation": {"type": "schroedinger", "initial": "a*sech(x)", "source": None},
            "equation.kinetic": Fraction(1, 4), "parameters": {"a": np.complex128(1.5 - 2e-7j)},
            "grid": {**waves()["grid"], "x": np.array([-20, 20]), "points": np.int32(200)},
            "time": {"end": np.float32(0.5), "steps": np.array(20)}}
    assert np.array_equal(ahat.run(case).state, expected)


def test_set_replaces_and_removes():
    case = {**rod(source="1"), "observables": {"top": "maximum(u)"}}
    result = ahat.run(case, set={"time": {"tolerance": 1e-8}, "equation": {"source": None},
                                 "observables": None})
    assert result.summary["estimated_error"] < 1e-7 and "top" not in result.observables
    assert result.state == pytest.approx(np.exp(-1) * np.sin(result.x), abs=1e-7)
    assert case["equation"]["source"] == "1"


@pytest.mark.parametrize("case", [rod(rate="1 - u"), pair(), waves(nonlinearity="-rho")])
def test_two_halves_make_a_whole(case):
    half = {"time.end": case["time"]["end"] / 2, "time.steps": case["time"]["steps"] // 2}
    second = ahat.run(case, set=half, start=ahat.run(case, set=half))
    assert abs(second.state - ahat.run(case).state).max() < 1e-12


def test_a_start_replaces_the_ground_state():
    case = {**waves(potential="x^2/2"), "ground_state": {}}
    ground = ahat.run(case, set={"time.end": 0})
    assert ground.summary["ground_state"]["energy"] == pytest.approx(0.5)
    kicked = ahat.run(case, start=ground.state * np.exp(2j * ground.x),
                      set={"observables.centre": "integral(x*rho)"})
    assert kicked.observables["centre"] == pytest.approx(2 * np.sin(kicked.t), abs=1e-6)


def test_a_start_from_another_problem_is_noticed():
    with pytest.raises(ahat.InputError, match=r"fields \['b', 'a'\]"):
        ahat.run(pair(a={}, b={}), start=ahat.run(pair()))
    with pytest.warns(ahat.RunWarning, match="other points"):
        ahat.run(rod(), start=ahat.run(rod()), set={"grid.x": [0, 5]})


@pytest.mark.parametrize("key, value, error, prefix", [
    ("time.stpes", 3, ahat.InputError, "error"),
    ("equation.initial", "sech(q)", ahat.InputError, "error"),
    ("method.nodes", "1/4,1/3", ahat.StabilityError, "refused"),
])
def test_messages_are_those_of_the_command(key, value, error, prefix, tmp_path):
    printed = command("run", SOLITON, "--set", f"{key}={value}", "--out", tmp_path)
    with pytest.raises(error) as raised:
        ahat.run(SOLITON, set={key: value})
    assert printed.stderr == f"ahat: {prefix}: {raised.value}\n"


@pytest.mark.parametrize("case, options, message", [
    (3, {}, "path of a file, or a dict"),
    ("absent.toml", {}, "absent.toml"),
    ({**rod(), "tiem": {}}, {}, r"did you mean \[time\]"),
    ({**rod(), "time.end": 2}, {}, "time.end is given twice"),
    ({**rod(), "time.tolerance": 1e-3}, {}, "not both"),
    (rod(rate=object()), {}, "equation.rate: must be a number"),
    (rod(rate=True), {}, "equation.rate = true"),
    (rod(rate=float("nan")), {}, "equation.rate = nan"),
    (rod(), {"set": ["time.steps=3"]}, "set must be a dict"),
    (rod(), {"threads": 0}, "threads = 0"),
    (rod(), {"resume": True}, "needs the folder"),
    (rod(), {"resume": True, "force": True, "out": "x"}, "only one"),
])
def test_bad_input_is_a_value_error_that_names_the_cause(case, options, message):
    with pytest.raises(ValueError, match=message) as raised:
        ahat.run(case, **options)
    assert isinstance(raised.value, ahat.InputError)


def test_only_the_bypass_runs_a_refused_method():
    unstable = {"method.nodes": [Fraction(1, 4), Fraction(1, 3)], "grid.points": 3}
    with pytest.raises(ahat.StabilityError) as raised:
        ahat.run(rod(), set=unstable)
    assert ahat.certify(raised.value.alternative).verdicts["Ahat"]
    with pytest.warns(ahat.RunWarning) as warned:
        result = ahat.run(rod(), set=unstable, allow_unstable=True)
    assert not result.summary["certified"] and "NOT CERTIFIED" in repr(result)
    assert [str(each.message) for each in warned] == result.warnings
    assert warned[0].filename == __file__


@pytest.mark.filterwarnings("ignore::ahat.RunWarning")
@pytest.mark.parametrize("stores", [False, True])
def test_a_blow_up_raises_with_the_run_so_far(stores, tmp_path):
    with pytest.raises(ahat.IntegrationError, match="blows up") as raised:
        ahat.run(plate(initial=1, rate="u"), set={"time.end": 2, "time.tolerance": 1e-6,
                                                  "output.snapshots": 8},
                 out=tmp_path if stores else None)
    result = pickle.loads(pickle.dumps(raised.value)).result
    assert result.summary["time"] == pytest.approx(1, abs=1e-4) and result.state.min() > 1e3
    assert result.u[:4, 0, 0] == pytest.approx(1 / (1 - result.t[:4]), rel=1e-5)


def test_check_measures_the_error_in_space():
    case = rod(initial=lambda x: np.sin(x), exact="exp(-t)*sin(x)")
    summary = ahat.run(case, set={"grid.scheme": "fd2"}, check=True).summary
    assert summary["check"]["space_error"] == pytest.approx(summary["error"], rel=0.01)


def test_converge_measures_the_order(tmp_path):
    study = ahat.converge(rod(exact="exp(-t)*sin(x)"), np.array([16, 4, 8]),
                          set={"method.nodes": "gauss:2"}, out=tmp_path)
    assert list(study.steps) == [4, 8, 16] and study.expected_order == 4
    assert study.orders[1:] == pytest.approx(4, abs=0.01) and np.isnan(study.orders[0])
    assert study.errors[0] == pytest.approx(0.25**4 / 720, rel=0.01)  # as Padé's approximant has
    assert dict(study) == json.loads((tmp_path / "summary.json").read_text())
    for steps in ([1.5], [4, 4], [], 8):
        with pytest.raises(ahat.InputError, match="steps = "):
            ahat.converge(rod(), steps)
