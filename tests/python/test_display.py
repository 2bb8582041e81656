"""What users see: progress, results and plots."""

import io
import sys

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell

import ahat
from support import pair, plate, rod, waves


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr("ahat._progress.SECONDS_BEFORE_SHOWING", 0)


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    yield InteractiveShell.instance()
    InteractiveShell.clear_instance()


@pytest.mark.parametrize("stream, progress, shows", [
    (Terminal, None, True), (Terminal, False, False), (io.StringIO, None, False),
    (io.StringIO, True, True)])
def test_a_terminal_gets_a_bar_that_vanishes(stream, progress, shows, at_once, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream())
    ahat.run(rod(), progress=progress)
    text = sys.stderr.getvalue()
    assert ("Stepping [#" in text and text.endswith("100%\x1b[K\r\x1b[K")) if shows else not text


def test_a_notebook_gets_one_bar_that_vanishes(shell, at_once, monkeypatch):
    shown = []
    shell.kernel = object()
    monkeypatch.setattr(shell.display_pub, "publish", lambda data, **options: shown.append(
        (data["text/html"], options.get("update", False))))
    ahat.run(rod())
    assert shown[0][0].startswith('Stepping <progress value="0.050">') and shown[-1][0] == ""
    assert [is_update for _, is_update in shown] == [False] + [True] * (len(shown) - 1)


def test_results_and_certificates_display_themselves(shell):
    result = ahat.run({**pair(), "observables": {"<b>": "maximum(a)"}})
    forms = shell.display_formatter.format(result)[0]
    assert "b, a: real, on 21 × 13 points" in forms["text/plain"]
    assert "proved stable" in forms["text/html"] and "&lt;b&gt;" in forms["text/html"]
    for record in (ahat.certify("gauss:2"), ahat.converge(rod(), [2, 4])):
        forms = shell.display_formatter.format(record)[0]
        assert "gauss:2" in forms["text/html"] or "radau:3" in forms["text/html"]
        assert forms["text/plain"] == str(record)


def test_a_line_is_plotted_over_time():
    result = ahat.run(waves())
    profiles = result.plot().axes[1]
    assert profiles.get_ylabel() == "|u|²" and len(profiles.lines) == 3
    assert np.array_equal(profiles.lines[-1].get_ydata(), abs(result.state)**2)


def test_a_plane_is_plotted_with_x_across():
    result = ahat.run(pair())
    panel = result.plot("a", t=0.01).axes[0]
    assert panel.get_xlim() == pytest.approx((0, 3)) and panel.get_title() == "t = 0"
    assert np.array_equal(panel.collections[0].get_array().reshape(13, 21)[0], result.x)
    with pytest.raises(ahat.InputError, match="the run has b, a"):
        result.plot("c")


def test_a_complex_box_shows_the_phase_on_its_middle_plane():
    case = plate(type="schroedinger", initial="exp(i*z)")
    result = ahat.run(case, set={"grid.z": [0, 2], "grid.points": 5, "time.end": 0})
    assert np.asarray(result.plot().axes[1].collections[0].get_array()) == pytest.approx(1)


def test_without_matplotlib_plot_says_what_to_install(monkeypatch):
    monkeypatch.delitem(sys.modules, "ahat._plot", raising=False)
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        ahat.run(rod()).plot()
