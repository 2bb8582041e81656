"""Reads the files of a run."""

from __future__ import annotations

import json
import pathlib
from typing import Any

import numpy as np

from ._arrays import Array
from ._case import Path
from ._errors import InputError, warn
from ._result import Cells, Result

NEWEST_FORMAT = 2

# Larger snapshots are mapped into memory, and read as they are used. Smaller ones are read at
# once, since each mapping keeps a file open.
BYTES_TO_READ = 1 << 26


def load(folder: Path) -> Result:
    """Opens a run that the command or run() has stored, from its folder or its solution.h5.

    A run that has failed, was stopped or is still going has the snapshots so far, and gives a
    RunWarning. Raises InputError if there is no run.
    """
    result = read_folder(folder)
    status = result.summary["status"]
    if status == "unknown":
        warn(f"{folder} has no summary.json, so the run may be unfinished or have failed")
    elif status != "ok":
        warn(f"{folder} holds a run that did not reach its end: {result.summary.get('message')}")
    return result


def import_h5py() -> Any:
    try:
        import h5py
    except ImportError as error:
        raise ImportError("reading a run's folder needs h5py: pip install h5py") from error
    return h5py


def read_folder(folder: Path, summary: dict[str, Any] | None = None) -> Result:
    h5py = import_h5py()
    path = pathlib.Path(folder)
    solution = path if path.is_file() else path / "solution.h5"
    if not solution.is_file():
        raise InputError(f"{folder} holds no run: there is no {solution}")
    # A file under another name is a copy, and those beside it may belong to any run.
    beside = solution.parent if solution.name == "solution.h5" else None
    try:
        with h5py.File(solution, "r", locking=False) as file:
            return _read_solution(file, beside, summary or _read_summary(beside))
    except InputError:
        raise
    except (OSError, KeyError, ValueError, EOFError) as error:
        raise InputError(f"{folder}: the run cannot be read: {error}") from error


def _read_summary(folder: pathlib.Path | None) -> dict[str, Any]:
    if folder is None or not (folder / "summary.json").exists():
        return {"status": "unknown", "warnings": []}
    return json.loads((folder / "summary.json").read_bytes())


def _read_solution(file: Any, folder: pathlib.Path | None, summary: dict[str, Any]) -> Result:
    if _text(file.attrs.get("format", "")) != "ahat solution":
        raise InputError(f"{file.filename} is not the solution of a run")
    if file.attrs["format_version"] > NEWEST_FORMAT:
        raise InputError(f"{file.filename} has the format {file.attrs['format_version']}, which "
                         "needs a newer ahat")
    t = file["t"][()]
    names = _text(file.attrs.get("fields", "u")).split()
    fields = {name: _read_snapshots(file[name], len(t)) for name in names}
    coordinates = {axis: file[axis][()] for axis in "xyz" if axis in file}
    observables = _read_diagnostics(folder, t, is_finished=summary["status"] == "ok")
    for dataset in file.get("observables", {}).values():
        observables[_text(dataset.attrs["long_name"])] = dataset[:len(t)]
    on_axes = tuple(map(len, coordinates.values())) == fields[names[0]].shape[1:]
    return Result(
        t=t, coordinates=coordinates, fields=fields, summary=summary, observables=observables,
        state=_read_state(folder, summary, fields), is_mesh="node" in file or not on_axes,
        cells=Cells(*(file["mesh"][name][()] for name in Cells._fields))
        if "mesh" in file else None)


def _read_snapshots(dataset: Any, count: int) -> Array:
    """ahat never writes into a finished file, so a mapping of one keeps its values."""
    offset = dataset.id.get_offset()
    if offset is not None and dataset.nbytes > BYTES_TO_READ:
        return np.memmap(dataset.file.filename, dataset.dtype, "c", offset, dataset.shape)[:count]
    values = dataset[:count]
    if dataset.is_virtual and np.isnan(values).any():
        raise InputError(f"{dataset.file.filename} is that of an unfinished run, and has no values "
                         "without its solution.h5.data")
    return values


def _read_state(folder: pathlib.Path | None, summary: dict[str, Any],
                fields: dict[str, Array]) -> Array:
    name = {"ok": "final.npy", "blow-up": "last-good.npy", "solver-failed": "last-good.npy"}
    if folder is not None and summary["status"] in name:
        if (file := folder / name[summary["status"]]).exists():
            return np.load(file)
    if not all(len(snapshots) for snapshots in fields.values()):
        raise InputError(f"the run in {folder} has stored no snapshot yet")
    last = np.array([snapshots[-1] for snapshots in fields.values()])
    return last if "fields" in summary or list(fields) != ["u"] else last[0]


def _read_diagnostics(folder: pathlib.Path | None, t: Array,
                      is_finished: bool) -> dict[str, Array]:
    """A run that is going on may have written more rows than snapshots, or fewer."""
    if folder is None or not (folder / "diagnostics.csv").exists():
        return {}
    lines = (folder / "diagnostics.csv").read_text(errors="replace").split("\n")
    whole_lines = lines[1:] if is_finished else lines[1:-1]
    rows = {row[0]: row[1:] for row in map(_first_numbers, whole_lines) if row}
    if is_finished and (missing := [time for time in t if time not in rows]):
        warn(f"{folder / 'diagnostics.csv'} has no row as ahat writes it for t = {missing[0]}, so "
             "mass, energy and maximum are NaN there. Has another program saved the file?")
    table = np.array([rows.get(time, [np.nan] * 3) for time in t]).reshape(-1, 3)
    return dict(zip(("mass", "energy", "maximum"), table.T))


def _first_numbers(line: str) -> list[float] | None:
    """The time, mass, energy and maximum. None if the line is not a row as ahat writes them."""
    try:
        time, mass, energy, maximum = map(float, line.split(",")[:4])
    except ValueError:
        return None
    return [time, mass, energy, maximum]


def _text(attribute: str | bytes) -> str:
    return attribute.decode() if isinstance(attribute, bytes) else attribute
