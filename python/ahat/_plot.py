"""Result.plot."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import InputError
from ._result import Cells, Result

try:
    import matplotlib.pyplot as plt
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError("Result.plot needs matplotlib: pip install matplotlib") from error

PANEL_INCHES = (5.5, 4.2)
MOST_PROFILES = 5
VTK_TRIANGLE, VTK_QUADRILATERAL = 5, 9

# Below this part of the largest density, the phase is mostly that of errors, and is left blank.
FAINT_DENSITY = 1e-6


def plot(result: Result, field: str | None, t: float | None) -> Figure:
    if field is not None and field not in result.fields:
        raise InputError(f"field = {field!r}: the run has {', '.join(result.fields)}")
    names = [field] if field is not None else list(result.fields)
    k = len(result.t) - 1 if t is None else int(np.argmin(abs(result.t - t)))
    is_line = len(result.coordinates) < 2
    has_two_panels = is_line or np.iscomplexobj(result.state)
    rows, columns = (len(names), 2) if has_two_panels else (1, len(names))
    figure, panels = plt.subplots(rows, columns, squeeze=False, constrained_layout=True,
                                  figsize=(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows))
    for name, own in zip(names, panels.reshape(len(names), -1)):
        if is_line:
            _draw_line(own, result, name, k if t is not None else None)
        else:
            _draw_snapshot(own, result, name, k)
    return figure


def _shown(name: str, values: Array) -> tuple[str, Array]:
    return (f"|{name}|²", abs(values) ** 2) if np.iscomplexobj(values) else (name, values)


def _draw_line(panels: Any, result: Result, name: str, chosen: int | None) -> None:
    label, values = _shown(name, result[name])
    axis = "x" if result.coordinates else "node"
    x = result.coordinates.get("x", np.arange(values.shape[1]))
    order = np.argsort(x)
    x, values = x[order], values[:, order]
    picture = panels[0].pcolormesh(x, result.t, values, shading="nearest", rasterized=True)
    plt.colorbar(picture, ax=panels[0], label=label)
    panels[0].set(xlabel=axis, ylabel="t")
    spread = np.unique(np.linspace(0, len(result.t) - 1, MOST_PROFILES).astype(int))
    for k in spread if chosen is None else [chosen]:
        panels[1].plot(x, values[k], label=f"t = {result.t[k]:.4g}")
    panels[1].set(xlabel=axis, ylabel=label)
    panels[1].legend()


def _draw_snapshot(panels: Any, result: Result, name: str, k: int) -> None:
    state, title = result[name][k], f"t = {result.t[k]:.4g}"
    if state.ndim == 3:
        middle = len(result.z) // 2
        state, title = state[:, :, middle], f"{title}, z = {result.z[middle]:.4g}"
    label, values = _shown(name, state)
    layers: list[tuple[str, Array, dict[str, Any]]] = [(label, values, {})]
    if np.iscomplexobj(state):
        phase = np.where(values > FAINT_DENSITY * values.max(), np.angle(state), np.nan)
        layers.append((f"arg {name}", phase, {"cmap": "twilight", "vmin": -np.pi, "vmax": np.pi}))
    for panel, (label, values, style) in zip(panels, layers):
        if result.is_mesh and "z" in result.coordinates:
            panel = _in_perspective(panel)
        plt.colorbar(_draw_values(panel, result, values, style), ax=panel, label=label, shrink=0.9)
        panel.set(xlabel="x", ylabel="y", title=title)


def _draw_values(panel: Any, result: Result, values: Array, style: dict[str, Any]) -> Any:
    if result.is_mesh and "z" in result.coordinates:
        panel.set(zlabel="z")
        panel.set_box_aspect([np.ptp(along) or 1 for along in result.coordinates.values()])
        return panel.scatter(result.x, result.y, result.z, c=values, depthshade=False, **style)
    panel.set_aspect("equal")
    if not result.is_mesh:
        return panel.pcolormesh(result.x, result.y, values.T, shading="nearest", rasterized=True,
                                **style)
    triangles = _triangles_of(result.cells) if result.cells is not None else np.empty(0)
    if len(triangles) == 0 or "cmap" in style:  # A phase cannot be interpolated across its jump.
        return panel.scatter(result.x, result.y, c=values, s=12, **style)
    return panel.tripcolor(result.x, result.y, triangles, values, shading="gouraud", **style)


def _in_perspective(panel: Any) -> Any:
    figure, place = panel.figure, panel.get_subplotspec()
    panel.remove()
    return figure.add_subplot(place, projection="3d")


def _triangles_of(cells: Cells) -> Array:
    """A quadrilateral makes two."""
    starts = cells.offsets[:-1, np.newaxis]
    quadrilaterals = starts[cells.types == VTK_QUADRILATERAL]
    return cells.connectivity[np.concatenate([starts[cells.types == VTK_TRIANGLE] + [0, 1, 2],
                                              quadrilaterals + [0, 1, 2],
                                              quadrilaterals + [0, 2, 3]])]
