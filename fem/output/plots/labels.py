"""Values written beside their points, inside the panel and clear of each other."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from .lettering import letters_in
from .style import GREY, INK, TEXT_SIZE

_SIZE = TEXT_SIZE - 0.5
_LINES_ASIDE = (0, 1, -1, 2, -2, 3, -3, 4, -4)


class Labels:
    """The labels of one panel, whose limits must be set already."""

    def __init__(self, axes: Axes) -> None:
        self._axes, self._point = axes, axes.figure.dpi / 72
        self._taken: list[Bbox] = []

    def put(self, point: ArrayLike, text: str, towards: ArrayLike, insist: bool = True) -> None:
        """Label a point, `towards` a direction on the page. With `insist` it may move aside."""
        axes = self._axes
        x, y = np.asarray(point, dtype=float)
        anchor = axes.transData.transform((x, y))
        half = np.array([0.32 * letters_in(text) + 0.3, 0.65]) * _SIZE * self._point
        wanted = anchor + np.multiply(towards, half + 2 * self._point)
        for lines in _LINES_ASIDE if insist else (0,):
            centre = wanted + np.array([0, 2.05 * lines * half[1]])
            centre = np.clip(centre, axes.bbox.min + half, axes.bbox.max - half)
            box = Bbox(np.array([centre - half, centre + half]))
            if not box.count_overlaps(self._taken):
                break
        else:
            return
        self._taken.append(box)
        across, up = (centre - anchor) / self._point
        leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": _SIZE, "color": INK}
        style["bbox"] = {"facecolor": "white", "alpha": 0.92, "linewidth": 0, "pad": 0.5}
        style["arrowprops"] = leader if lines else None
        axes.annotate(text, (x, y), (across, up), textcoords="offset points", **style)
