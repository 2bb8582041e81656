"""ahat.run."""

from __future__ import annotations

import contextlib
import json
import os
import threading
from typing import Any, ContextManager

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._case import Path, Tables, override, read_case
from ._errors import InputError, IntegrationError, warn
from ._load import import_h5py, read_folder
from ._monitor import Progress, monitored
from ._result import Cells, Result

_HDF5_LOCK: ContextManager[object] = contextlib.nullcontext()
if not _core.hdf5_is_thread_safe():
    _HDF5_LOCK = threading.RLock()


def run(case: Path | Tables, *, set: Tables | None = None,
        start: Result | ArrayLike | None = None, out: Path | None = None, force: bool = False,
        resume: bool = False, check: bool = False, allow_unstable: bool = False,
        threads: int | None = None, progress: Progress = None) -> Result:
    """Solves a case, as `ahat run` does. Other threads can run meanwhile.

    Parameters
    ----------
    case
        The path of a case file, or a dict with its tables. An array or a SciPy sparse matrix may
        stand where a file may. A vectorised callable may stand where a formula may, and the names
        of its parameters say what it depends on.
    set
        Keys to replace, as in {"time.steps": 100}. None removes a key or a table.
    start
        A state to start from at t = 0, or an earlier result, whose last state is taken. It
        replaces every `initial` of the case, and its [ground_state].
    out
        A folder for the files that the command writes. Without it, nothing is written.
    force, resume
        Whether to replace an earlier run in that folder, or to go on from its checkpoint.
    check
        Whether to measure the errors in time and space by finer runs, into summary["check"].
    allow_unstable
        Whether to run a method that the gate refuses. The result is then marked as uncertified.
    threads
        The most threads to use. The default is OpenMP's, but 1 outside the main thread, and 1 with
        a callable of the state.
    progress
        Whether to show a bar, or a function of the task and the fraction done. By default the
        main thread shows a bar on a terminal and in a notebook.

    Raises
    ------
    InputError
        If the case breaks a rule.
    StabilityError
        If the gate refuses the method.
    IntegrationError
        If the solution blows up or a solver fails. Its `result` has the run up to there.

    Warns
    -----
    RunWarning
        For each warning that the command would print. They are also in the result's `warnings`.
    """
    source = read_case(case, set, allow_unstable)
    earlier = _policy_for(out, force, resume)
    if start is not None:
        _start_from(start, source)
    if out is not None:
        import_h5py()  # Its absence should show before the run, and not after it.
    if out is not None and resume:
        _warn_of_callables(source, out)
    with monitored(source, threads, progress) as monitor:
        if out is None:
            (summary, advice), contents = _core.run_in_memory(source, check, monitor)
            result = _result_of(contents, json.loads(summary), source)
        else:
            with _HDF5_LOCK:
                summary, advice = _core.run_in_folder(source, check, monitor, out, earlier)
                result = read_folder(out, json.loads(summary))
    if advice is not None:
        raise IntegrationError(f"{result.summary['message']}\n{advice}".rstrip(), result)
    if isinstance(start, Result) and not _share_points(start, result):
        warn("start: that run had other points than this one, and its values were taken as they "
             "stood, without interpolation")
    return result


def _policy_for(out: Path | None, force: bool, resume: bool) -> _core.EarlierRun:
    if force and resume:
        raise InputError("resume continues a run and force replaces it; give only one of them")
    if resume and out is None:
        raise InputError("resume needs the folder of the run, as out")
    policies = _core.EarlierRun
    return policies.resume if resume else policies.replace if force else policies.refuse


def _start_from(start: Result | ArrayLike, case: _core.Case) -> None:
    if isinstance(start, Result):
        names = case.fields() or ["u"]
        if names != list(start.fields):
            raise InputError(f"start: that run has the fields {list(start.fields)}, and the case "
                             f"has {names}")
        start = start.state
    for key in case.keys():
        if key.endswith(".initial") and key.startswith(("fields.", "materials.")):
            case.remove(key)
    case.remove("ground_state")
    override(case, "equation.initial", start)


def _share_points(first: Result, second: Result) -> bool:
    return first.coordinates.keys() == second.coordinates.keys() and all(
        np.allclose(along, second.coordinates[axis], rtol=0, atol=1e-12 * abs(along).max())
        for axis, along in first.coordinates.items())


def _warn_of_callables(case: _core.Case, folder: Path) -> None:
    if case.callables() and os.path.exists(os.path.join(folder, "checkpoint.h5")):
        warn("a checkpoint cannot tell whether a callable has changed, so the result is right "
             f"only if these are as they were: {', '.join(case.callables())}")


def _result_of(contents: dict[str, Any], summary: dict[str, Any], case: _core.Case) -> Result:
    """The arrays are views of the library's memory."""
    names = contents["fields"]
    shape = ((len(names),) if names else ()) + tuple(contents["shape"])
    dtype = "complex128" if contents["is_complex"] else "float64"
    snapshots = np.asarray(contents["snapshots"]).view(dtype).reshape(-1, *shape)
    return Result(
        t=np.array(contents["times"]),
        coordinates=dict(zip("xyz", map(np.asarray, contents["coordinates"]))),
        fields={name: snapshots[:, k] for k, name in enumerate(names)} or {"u": snapshots},
        state=np.asarray(contents["state"]).view(dtype).reshape(shape),
        summary=summary,
        observables={name: np.array(contents["observables"][name]) for name in
                     ("mass", "energy", "maximum", *contents["observables"])},
        is_mesh=not any(key.startswith("grid.") for key in case.keys()),
        cells=contents["cells"] and Cells(*map(np.array, contents["cells"])),
        stacked=snapshots)
