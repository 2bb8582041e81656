"""Callables in the place of formulas."""

import functools
import gc
import subprocess
import weakref

import numpy as np
import pytest

import ahat
from support import EXAMPLES, pair, plate, rod, waves


def assert_same_run(case, keys, **settings):
    """Each key has a formula, and a callable that says the same."""
    formulas, callables = ({**settings, **{key: both[k] for key, both in keys.items()}}
                           for k in (0, 1))
    expected, result = ahat.run(case, set=formulas), ahat.run(case, set=callables)
    assert abs(result.u - expected.u).max() < 1e-10 * abs(expected.u).max()
    assert result.summary.get("nodes") == expected.summary.get("nodes")
    for name, values in expected.observables.items():
        assert result.observables[name] == pytest.approx(values, rel=1e-8, abs=1e-10), name
    return result


@pytest.mark.parametrize("key, formula, function", [
    ("equation.initial", "x*y^2", lambda y, x: x * y**2),
    ("equation.initial", "3", lambda: 3),
    ("equation.diffusion", "1 + x*y", lambda x, y: 1 + x * y),
    ("equation.diffusion", [1, "1 + x"], [1, lambda x: 1 + x]),
    ("equation.capacity", "1 + (x > 1)", lambda x: 1 + (x > 1)),
    ("equation.rate", "1 - u", lambda u: 1 - u),
    ("equation.rate", "100*(4 - u^2)", lambda u: 100 * (4 - u**2)),
    ("equation.source", "t*y - u^2", lambda t, y, u: t * y - u**2),
    ("equation.source", "t > 0.25", lambda t: 1 if t > 0.25 else 0),
    ("equation.source", "a*sin(x*t)", lambda x, *, t, a, scale=1: scale * a * np.sin(x * t)),
    ("equation.source", "2*x", functools.partial(lambda factor, x: factor * x, 2)),
    ("equation.source", "max(x, 1)", np.vectorize(lambda x: max(x, 1.0))),
    ("equation.symbol", "-k2^2/100 - kx^2", lambda kx, k2: -k2**2 / 100 - kx**2),
    ("walls.x_lower.value", "y*t", lambda y, t: y * t),
    ("walls.y_upper.flux", "x - u^4/50", lambda u, x: x - u**4 / 50),
    ("walls.y_upper.flux", "x*t", lambda x, t: x * t),
    ("walls.x_upper.transfer", "1 + y", lambda y: 1 + y),
    ("observables.moment", "integral(x*u)*t", lambda u, x, t: (x * u).mean() * 6 * t),
])
def test_a_callable_of_heat_agrees_with_its_formula(key, formula, function):
    assert_same_run(plate(), {key: (formula, function)}, **{"parameters.a": 1.5})


@pytest.mark.parametrize("integrator", ["collocation", "linearly-implicit", "splitting"])
def test_every_integrator_takes_callables(integrator):
    assert_same_run(waves(), {
        "equation.initial": ("sech(x)*exp(i*x)", lambda x: np.exp(1j * x) / np.cosh(x)),
        "equation.potential": ("cos(x - t)", lambda x, t: np.cos(x - t)),
        "equation.nonlinearity": ("-rho/(1 + rho)", lambda rho: -rho / (1 + rho)),
    }, **{"method.integrator": integrator})


@pytest.mark.parametrize("key, formula, function", [
    ("equation.source", "c*conj(u)*rho", lambda rho, u, c: c * u.conj() * rho),
    ("equation.absorption", "rho*t", lambda rho, t: rho * t),
    ("equation.symbol", "kx^3/10", lambda kx: kx**3 / 10),
    ("equation.symbol", "-i*k2/10", lambda k2: -0.1j * k2),
    ("observables.part", "integral(imag(u)*rho)", lambda u, rho: (u.imag * rho).sum() / 5),
])
def test_a_callable_of_waves_agrees_with_its_formula(key, formula, function):
    assert_same_run(waves(), {key: (formula, function)}, **{"parameters.c": 0.1 + 0.2j})


def test_callables_take_fields_by_their_names():
    assert_same_run(pair(), {"fields.b.source": ("a - b^2", lambda b, a: a - b**2),
                             "observables.gap": ("maximum(a - b)", lambda a, b: (a - b).max())})
    assert_same_run({**waves(), "fields": {"a": {}, "b": {"initial": "sech(x - 1)"}}}, {
        "fields.b.nonlinearity": ("rho + 2*abs(a)^2", lambda a, rho: rho + 2 * abs(a)**2),
        "observables.peak": ("maximum(rho)", lambda rho: rho.max())})


def test_a_ground_state_takes_callables():
    assert_same_run({**waves(initial="sech(x)"), "ground_state": {"tolerance": 1e-13}},
                    {"equation.potential": ("x^2/2", lambda x: x**2 / 2),
                     "equation.nonlinearity": ("5*rho", lambda rho: 5 * rho)})


def test_materials_and_walls_of_a_mesh_take_callables(tmp_path):
    subprocess.run(["gmsh", "-2", "-clscale", "3", EXAMPLES / "plate/plate.geo", "-o",
                    tmp_path / "plate.msh"], check=True, capture_output=True)
    result = assert_same_run(
        EXAMPLES / "plate/plate.toml",
        {"equation.initial": ("x + y", lambda x, y: x + y),
         "materials.plate.diffusion": ("1 + x^2", lambda x: 1 + x**2),
         "materials.plate.source": ("t - u", lambda t, u: t - u)},
        **{"mesh.file": tmp_path / "plate.msh", "time.steps": 4, "output.snapshots": 4})
    assert result.is_mesh and result.cells.connectivity.max() == len(result.x) - 1


@pytest.mark.parametrize("condition", [lambda u: u.max() < 0.5, lambda u: 0.5 - u.max()])
def test_a_callable_stops_a_run(condition):
    result = ahat.run(rod(), set={"time.stop_when": condition})
    assert result.t[-1] == pytest.approx(np.log(2), abs=1e-6)


def test_without_the_state_a_callable_gets_the_whole_grid():
    mask = np.arange(21 * 13).reshape(21, 13) % 5
    result = ahat.run(plate(diffusion=0, initial=lambda x, y: x / x.max() + y[0] * x[:, :1],
                            source=lambda t: 2 * t * mask))
    start = result.x[:, None] / result.x[-1] + np.outer(result.x, result.y)
    assert abs(result.state - (start + mask / 4)).max() < 1e-13


def test_a_random_start_is_the_same_for_the_check():
    generator = np.random.default_rng(1)
    case = rod(initial=lambda x: generator.random(x.shape))
    assert ahat.run(case, check=True).summary["check"]["time_error"] < 1e-8


def test_a_callable_may_change_its_arguments_and_reuse_its_result():
    def rate(u, x):
        u *= x
        x[:] = 0
        return np.negative(u, out=u)

    assert_same_run(plate(), {"equation.rate": ("-u*x", rate)})


class Surprise(Exception):
    pass


@pytest.mark.parametrize("key", ["equation.initial", "equation.source", "equation.rate",
                                 "walls.x_lower.flux", "observables.q", "time.stop_when"])
@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_reaches_the_caller_unchanged(key, threads):
    surprise = Surprise("late")

    def fail_late(t):
        if t > 0.3 or key == "equation.initial":
            raise surprise
        return 0

    function = (lambda u, t: fail_late(t)) if key.endswith(("rate", "flux")) else fail_late
    with pytest.raises(Surprise) as raised:
        ahat.run(plate(), set={key: function, "grid.points": 130}, threads=threads)
    assert raised.value is surprise and raised.traceback[-1].name == "fail_late"
    with pytest.raises(Surprise):
        ahat.converge(plate(), [2, 4], set={key.replace("observables.q", "equation.exact"):
                                            function})


@pytest.mark.parametrize("key, function, message", [
    ("equation.initial", lambda x: x[0], r"returns the shape \(13,\).*\(21, 13\)"),
    ("equation.rate", lambda u: u[1:], "returns the shape"),
    ("equation.rate", lambda u: None, "returns NoneType"),
    ("equation.source", lambda x: x.astype(str), "must return numbers"),
    ("equation.source", lambda u: 1j * u, "must be real"),
    ("equation.initial", lambda x: np.log(x - 1), "NaN"),
    ("equation.initial", lambda r: r, "'r' means nothing here.*x, y, t"),
    ("equation.initial", lambda z: z, "'z' means nothing here"),
    ("equation.diffusion", lambda u: u, "'u' means nothing here"),
    ("equation.rate", np.sin, "have no names"),
    ("equation.rate", lambda *values: 0, "have no names"),
    ("equation.source", lambda u: u.mean() - u, "must be pointwise"),
    ("equation.source", lambda u: u / u.max(), "must be pointwise"),
    ("equation.source", lambda u: np.gradient(u), "must be pointwise"),
    ("equation.source", lambda u: np.random.random(u.shape), "must be pointwise"),
    ("equation.source", lambda x, t: np.random.random(x.shape), "no noise in time"),
    ("observables.q", lambda u: u, "must return a number"),
    ("time.end", lambda: 1, "cannot be a callable"),
])
def test_a_wrong_callable_is_refused_with_its_key(key, function, message):
    with pytest.raises(ahat.InputError, match=f"{key}.*{message}"):
        ahat.run(plate(), set={key: function})


def test_a_run_lets_go_of_its_callables():
    def rate(u):
        return -u

    reference = weakref.ref(rate)
    result = ahat.run(rod(rate=rate))
    del rate
    gc.collect()
    assert reference() is None and result.summary["status"] == "ok"
