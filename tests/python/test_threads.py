"""Threads, processes and signals."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import ahat
from support import plate, rod, waves

ENDLESS = {"time.end": 1e5, "time.steps": 10**9}


def interrupt_soon():
    """The timer needs the interpreter's lock, so it fires only if the run has let go of that."""
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    return timer


@pytest.fixture(autouse=True)
def default_handler():
    """A process that is started in the background ignores SIGINT."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.mark.filterwarnings("ignore::ahat.RunWarning")
@pytest.mark.parametrize("work", [
    lambda: ahat.run(waves(), set=ENDLESS),
    lambda: ahat.run(waves(nonlinearity=lambda rho: -rho), set=ENDLESS),
    lambda: ahat.converge(waves(), [10**9]),
])
def test_ctrl_c_raises_keyboard_interrupt(work):
    with pytest.raises(KeyboardInterrupt):
        interrupt_soon()
        work()
    assert ahat.run(rod()).summary["status"] == "ok"


@pytest.mark.filterwarnings("ignore::ahat.RunWarning")
def test_ctrl_c_leaves_a_checkpoint(tmp_path):
    timers = []
    with pytest.raises(KeyboardInterrupt):
        ahat.run(waves(), set=ENDLESS, out=tmp_path,
                 progress=lambda *_: timers or timers.append(interrupt_soon()))
    summary = ahat.load(tmp_path).summary
    assert summary["status"] == "interrupted" and summary["steps"] > 1


def final_state(strength, folder=None):
    case = plate(rate=(lambda u: -strength * u) if strength % 2 else f"-{strength}*u")
    return ahat.run(case, set={"grid.points": 130 if strength == 0 else 24},
                    out=folder and folder / str(strength)).state


@pytest.mark.parametrize("stores", [False, True])
def test_a_sweep_on_threads_gives_the_same_bits(stores, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        states = list(pool.map(final_state, range(8), [tmp_path if stores else None] * 8))
    np.testing.assert_equal(states, [final_state(strength) for strength in range(8)])


def test_a_forked_process_runs_after_its_parent_has_used_threads():
    case = {**plate(), "grid": {**plate()["grid"], "points": 256}}
    expected = ahat.run(case, threads=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(ahat.run, [case]).get(60).u, expected.u)


def test_a_callable_may_run_a_case():
    result = ahat.run(rod(initial=lambda: ahat.run(rod()).state))
    assert result.state == pytest.approx(np.exp(-2) * np.sin(result.x), abs=1e-9)
