"""The shapes and bars of a section."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely.geometry.polygon import orient

from ...model.shapes import Outline, Shape
from .style import GREY, INK, PALE


def path_of(outline: Outline, unit: float) -> Path:
    """Return an outline with its holes as a path, in the model's units."""
    polygon = orient(outline.polygon)  # a hole is left empty if it winds back
    rings = [np.array(ring.coords) / unit for ring in (polygon.exterior, *polygon.interiors)]
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))


def draw_parts(axes: Axes, parts: Iterable[Shape], unit: float) -> list[float]:
    """Draw the shapes and bars of some parts, and return the y of the shapes' edges."""
    reach = [0.0]
    for part in parts:
        body = None
        if part.outline is None:
            faces = part.z / unit, part.top / unit
            axes.plot([0, 0], faces, color=PALE, linewidth=12, solid_capstyle="butt")
            axes.text(0, part.moments[1] / unit, "stated properties", ha="center", color=GREY)
        else:
            path = path_of(part.outline, unit)
            body = axes.add_patch(PathPatch(path, facecolor=PALE, edgecolor=INK, linewidth=0.8))
            reach += list(path.get_extents().intervalx)
        for bar in part.bars:
            z = part.bar_height(bar) / unit
            if bar.y is None and body is not None:  # a layer, with no place across the width
                axes.axhline(z, color=INK, linewidth=2.5, dashes=(1, 1.5)).set_clip_path(body)
            else:
                axes.plot((part.y + (bar.y or 0.0)) / unit, z, "o", color=INK, ms=4)
    return reach
