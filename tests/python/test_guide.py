"""The programs of the guide show what it says that they do."""

import runpy

import matplotlib.pyplot as plt
import numpy as np
import pytest

from support import EXAMPLES


@pytest.fixture
def run_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(EXAMPLES)
    yield lambda name: runpy.run_path(str(EXAMPLES / "python" / f"{name}.py"))
    plt.close("all")
    assert list(tmp_path.glob("*.png"))


def test_first_run(run_example, capsys):
    assert run_example("first_run")["result"].summary["error"] < 1e-3
    assert capsys.readouterr().out.startswith("(51,) (8191,) (51, 8191)\n")


def test_a_slow_soliton_is_reflected_and_a_fast_one_passes(run_example):
    passed = run_example("sweep")["passed"]
    assert passed[0] < 0.1 and passed[-1] > 0.98 and np.all(np.diff(passed) > 0)


def test_an_imprinted_vortex_keeps_its_winding(run_example):
    phases = run_example("imprint")
    for result in (phases["circling"], phases["released"]):
        square = result.state[32:65, 32:65]
        edge = np.concatenate([square[:, 0], square[-1], square[::-1, -1], square[0, ::-1]])
        assert np.angle(np.roll(edge, -1) / edge).sum() == pytest.approx(2 * np.pi)
    assert np.array_equal(phases["released"].u[0], phases["circling"].state)


def test_the_disc_decays_as_its_bessel_mode(run_example):
    assert run_example("finite_elements")["disc"].summary["error"] < 0.01


def test_the_map_of_the_gate_agrees_with_the_closed_form(run_example):
    """With p = c1 c2 > 0, R has its poles on the right just where c1 + c2 > 0, and is bounded by 1
    on the imaginary axis just where |(1 - c1)(1 - c2)| <= p."""
    verdicts = run_example("gate_map")["verdicts"]
    for (c1, c2), holds in verdicts.items():
        if c1 * c2 != 0 and c1 + c2 != 0:
            is_bounded = abs((1 - c1) * (1 - c2)) <= abs(c1 * c2)
            assert holds["Ihat"] == is_bounded
            assert holds["Ahat"] == (is_bounded and c1 > 0)
