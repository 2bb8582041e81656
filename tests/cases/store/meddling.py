"""Does to solution.h5 what h5py allows, while a run is writing it."""

import os
import signal
import subprocess
import time

import h5py
import numpy as np
from numpy.testing import assert_raises

PATH = "a/solution.h5"


def pause_at(process, snapshots):
    """Stops the run at a moment when its file shows so many snapshots, and is not being checked."""
    process.send_signal(signal.SIGCONT)
    while True:
        time.sleep(0.002)
        assert process.poll() is None, "the run has ended too soon"
        process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, process.pid, os.WSTOPPED)
        if os.path.exists(PATH) and not os.path.exists(PATH + ".part") and h5py.is_hdf5(PATH):
            with h5py.File(PATH) as file:
                if len(file.get("t", [])) >= snapshots:
                    return
        process.send_signal(signal.SIGCONT)


def meddle(process):
    pause_at(process, 2)
    with h5py.File(PATH, "r+") as file:
        with assert_raises(OSError):
            file["u"][1] = 0
        file["mean"] = file["u"][:].mean(axis=1)
        file["t"][0] = -1
        del file["u"]

    pause_at(process, 10)
    h5py.File(PATH, "w").close()

    pause_at(process, 20)
    held = h5py.File(PATH, "r+")
    process.send_signal(signal.SIGCONT)
    assert process.wait() == 0

    # The data file is gone by now, and the view finds the snapshots all the same.
    early = held["u"][:]
    held["late"] = 1
    held.close()
    with h5py.File(PATH) as finished:
        assert len(finished["u"]) == 51 and np.array_equal(early, finished["u"][:len(early)])
    assert "mean" in h5py.File("a/solution-edited-1.h5")
    assert "late" in h5py.File("a/solution-edited-2.h5")


def run(command):
    with subprocess.Popen(command) as process:
        try:
            meddle(process)
        finally:
            process.kill()
