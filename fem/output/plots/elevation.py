"""The structure on the page: its supports' symbols, and room for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ....core.kernel import Floats
from ...model.spec import Spec
from ...model.support import Support
from .sheet import Panel, Row, in_rows, inches
from .style import GREY, INK, TEXT_SIZE
from .views import ELEVATION, View, outline_points

_TRIANGLE = [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]
_PAD = [(-0.45, -0.2), (0.45, -0.2), (0.45, 0.2), (-0.45, 0.2), (-0.45, -0.2)]
_TURNS = np.linspace(0, 4.5 * np.pi, 50)
_SYMBOLS: dict[str, list[ArrayLike]] = {
    "pin": [_TRIANGLE, [(-0.9, -1), (0.9, -1)]],
    "roller": [_TRIANGLE, [(-0.9, -1.35), (0.9, -1.35)]],
    "spring": [
        [(0, 0), (0, -0.2), (0.45, -0.4), (-0.45, -0.7), (0.45, -1), (0, -1.2), (0, -1.35)],
        [(-0.7, -1.35), (0.7, -1.35)],
    ],
    "coil": [0.06 * _TURNS[:, None] * np.column_stack((np.cos(_TURNS), -np.sin(_TURNS)))],
    "sliding bearing": [_PAD],
    "fixed bearing": [_PAD],
    "clamp": [[(-0.4, -0.4), (0.4, -0.4), (0.4, 0.4), (-0.4, 0.4), (-0.4, -0.4)]],
}


def elevation_rows(spec: Spec, panels: Sequence[Panel], view: View = ELEVATION) -> list[Row]:
    """Lay out views: of a wide structure one above another, and of a tall one side by side."""
    width, height = np.ptp(view.of(outline_points(spec)), axis=0)
    width = max(width, 1e-9 * spec.extent)
    if height < 0.3 * width:
        return in_rows(panels, 1, 1.7 + 8 * height / width)
    if height < width:
        return in_rows(panels, 2, 2 + 2.6 * height / width)
    return in_rows(panels, 3, 5.0)


def fit(axes: Axes, points: Floats, margin: tuple[float, float], stretch: float = 1.0) -> None:
    """Show these points with `margin` inches round them, and heights drawn `stretch` times."""
    low, high, room = points.min(axis=0), points.max(axis=0), np.array(inches(axes))
    per_inch = ((high - low) * (1, stretch) / (room - np.multiply(2, margin))).max()
    centre, half = (low + high) / 2, per_inch * room / (2, 2 * stretch)
    axes.set_xlim(centre[0] - half[0], centre[0] + half[0])
    axes.set_ylim(centre[1] - half[1], centre[1] + half[1])
    axes.set_aspect(stretch)


def _symbol_of(support: Support) -> tuple[str, bool]:
    """Its name, and whether it is turned to act along x."""
    sideways = (support.holds("ux") or support.holds("uy")) and not support.holds("uz")
    if support.on:
        return ("fixed bearing" if "ux" in support.fix else "sliding bearing"), False
    if "ry" in support.fix:
        return "clamp", False
    if support.spring("ry"):
        return "coil", False
    if support.spring("ux" if sideways else "uz"):
        return "spring", sideways
    return ("pin" if {"ux", "uz"} <= set(support.fix) else "roller"), sideways


def draw_supports(axes: Axes, spec: Spec, points: dict[str, Floats]) -> None:
    """Draw each support's symbol at its point."""
    alike: dict[tuple[str, bool], list[Floats]] = {}
    for name, point in points.items():
        alike.setdefault(_symbol_of(spec.supports[name]), []).append(point)
    for (name, sideways), places in alike.items():
        strokes = (np.array(stroke)[:, :: -1 if sideways else 1] for stroke in _SYMBOLS[name])
        marker = Path.make_compound_path(*map(Path, strokes))
        size = (10 if spec.is_spatial else 15) * np.abs(np.asarray(marker.vertices)).max()
        fill = INK if name in ("clamp", "fixed bearing") else "none"
        axes.plot(*np.array(places).T, ls="", marker=marker, ms=size, mfc=fill, color=INK, zorder=4)


def draw_bed(axes: Axes, points: Floats, down: Floats) -> None:
    """Hatch the ground with a slanting stroke from each point."""
    stroke = Path(np.array([(0, 0), down + 0.5 * down[::-1] * (1, -1)]))
    axes.plot(*points.T, linestyle="", marker=stroke, markersize=14, color=GREY, gid="bed")


def draw_hinges(axes: Axes, points: list[Floats]) -> None:
    """Draw a ring at each hinge."""
    if points:
        axes.plot(*np.array(points).T, "o", color=INK, mfc="white", markersize=5, zorder=5)


def draw_triad(axes: Axes, view: View) -> None:
    """Draw the global axes, in place of the scales that an oblique view cannot have."""
    axes.set_axis_off()
    arrow = {"arrowstyle": "<-", "color": GREY, "shrinkA": 0, "shrinkB": 0}
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": TEXT_SIZE, "color": GREY}
    for name, direction in zip("xyz", view.of(np.eye(3)), strict=True):
        tip = tuple(30 * direction)
        axes.annotate(name, (-0.03, 0.0), tip, "axes fraction", "offset points", arrow, **style)
