"""The result of a run."""

from __future__ import annotations

import html
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._arrays import Array

if TYPE_CHECKING:
    import matplotlib.figure
    import xarray


class Cells(NamedTuple):
    """The cells of a [mesh] as VTK lists them: cell k has connectivity[offsets[k]:offsets[k+1]]."""

    types: Array
    offsets: Array
    connectivity: Array


class Result:
    """The snapshots of a run, and what is known of it. Only run() and load() make one.

    Attributes
    ----------
    t
        The times of the snapshots.
    u
        The snapshots, with time as the first axis and then x, y and z, or the nodes of a mesh.
        With [fields] the second axis counts those, unless one is called u: then this is that one.
    fields
        The snapshots of each field, by its name. `result["a"]` is short for `result.fields["a"]`.
    state
        The last good state, as in final.npy. With [fields] its first axis counts those.
    x, y, z
        The points along each axis of a grid, or the coordinates of each node of a mesh.
        `coordinates` has those that exist, by name.
    observables
        "mass", "energy", "maximum" and those of [observables], at each time.
    summary
        The fields of summary.json.
    is_mesh, cells
        Whether the points are the nodes of a mesh, and its cells if the case has a [mesh].
    """

    def __init__(self, *, t: Array, coordinates: dict[str, Array], fields: dict[str, Array],
                 state: Array, summary: dict[str, Any], observables: dict[str, Array],
                 is_mesh: bool, cells: Cells | None, stacked: Array | None = None) -> None:
        self.t = t
        self.coordinates = coordinates
        self.fields = fields
        self.state = state
        self.summary = summary
        self.observables = observables
        self.is_mesh = is_mesh
        self.cells = cells
        self._stacked = stacked

    @property
    def u(self) -> Array:
        if "u" in self.fields:
            return self.fields["u"]
        if self._stacked is None:
            self._stacked = np.stack(list(self.fields.values()), axis=1)
        return self._stacked

    @property
    def x(self) -> Array:
        return self._coordinate("x")

    @property
    def y(self) -> Array:
        return self._coordinate("y")

    @property
    def z(self) -> Array:
        return self._coordinate("z")

    @property
    def warnings(self) -> list[str]:
        """The warnings of the run. Without any, a run with a tolerance has kept its promise."""
        return self.summary["warnings"]

    def __getitem__(self, field: str) -> Array:
        return self.fields[field]

    def to_xarray(self) -> xarray.Dataset:
        """The fields and observables with their coordinates. It shares the result's memory.

        An observable with the name of a field or an axis gets "observable " before its name.
        """
        import xarray

        axes = ("node",) if self.is_mesh else tuple(self.coordinates)
        coordinates = {axis: ("node" if self.is_mesh else axis, along)
                       for axis, along in self.coordinates.items()}
        variables: dict[str, tuple[tuple[str, ...], Array]] = {
            name: (("t", *axes), snapshots) for name, snapshots in self.fields.items()}
        taken = {"t", *axes, *coordinates, *variables}
        for name, values in self.observables.items():
            variables[f"observable {name}" if name in taken else name] = (("t",), values)
        return xarray.Dataset(variables, {"t": ("t", self.t), **coordinates},
                              attrs=dict(self._facts()))

    def plot(self, field: str | None = None, t: float | None = None) -> matplotlib.figure.Figure:
        """Draws one field, or each, with matplotlib.

        A line is shown over time, beside some of its profiles. Anything else is shown at the
        snapshot nearest to `t`, by default the last, and a box in 3D on its middle plane in z.
        A complex field shows its density and its phase.
        """
        from ._plot import plot

        return plot(self, field, t)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_stacked": None}  # The fields have the same values.

    def __repr__(self) -> str:
        return "\n".join(["ahat.Result", *(f"  {label:<12}{text}" for label, text in self._rows())])

    def _repr_html_(self) -> str:
        cell = '<td style="text-align: left">'
        rows = (f"<tr>{cell}<b>{label}</b></td>{cell}{html.escape(text)}</td></tr>"
                for label, text in self._rows())
        return f"<table>{''.join(rows)}</table>"

    def _coordinate(self, axis: str) -> Array:
        if axis not in self.coordinates:
            raise AttributeError(f"this run has no coordinate {axis}")
        return self.coordinates[axis]

    def _facts(self) -> list[tuple[str, str]]:
        summary = self.summary
        facts = [("status", ": ".join(filter(None, [summary["status"], summary.get("message")])))]
        if "integrator" in summary:
            proof = "proved stable" if summary["certified"] else "NOT CERTIFIED"
            method = summary.get("nodes") or summary.get("weights")
            facts += [("method", f"{summary['integrator']}, {method}, {proof}"),
                      ("steps", f"{summary['steps']} in {summary['seconds']:.3g} s")]
        if summary.get("error") is not None:
            facts.append(("error", f"{summary['error']:.2e} against the exact solution"))
        if summary.get("estimated_error") is not None:
            facts.append(("estimate", f"{summary['estimated_error']:.1e} for the error in time"))
        return facts + ([("warnings", "; ".join(self.warnings))] if self.warnings else [])

    def _rows(self) -> list[tuple[str, str]]:
        first = next(iter(self.fields.values()))
        kind = "complex" if np.iscomplexobj(first) else "real"
        points = " × ".join(map(str, first.shape[1:])) + (" nodes" if self.is_mesh else " points")
        span = f", from t = {self.t[0]:g} to {self.t[-1]:g}" if len(self.t) else ""
        return [("fields", f"{', '.join(self.fields)}: {kind}, on {points}"),
                ("snapshots", f"{len(self.t)}{span}"),
                ("observables", ", ".join(self.observables)), *self._facts()]
