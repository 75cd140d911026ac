"""Values drawn along a line as a shaded strip, with its peaks labelled."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ....core.kernel import Floats
from .labels import Labels
from .style import BLUE, GREY, INK, RED, number

_RIPPLE, _LEVEL = 0.06, 1e-9  # of a diagram's greatest value
_MOST_LABELS = 40


class Strip(NamedTuple):
    """Values set off from base points along `outwards`, which is one direction or one for each."""

    base: Floats
    values: Floats
    outwards: Floats
    is_bar: bool = False

    def tips(self, values: Floats) -> Floats:
        return np.asarray(self.base + values[:, None] * self.outwards)


def joined(pieces: list[Floats]) -> list[Floats]:
    """Curves that meet end to end become one, so that a joint is not taken for a peak."""
    runs: list[list[Floats]] = []
    for piece in sorted(pieces, key=lambda piece: piece[0, 0]):
        if runs and abs(piece[0, 0] - runs[-1][-1][-1, 0]) <= 1e-4 * np.ptp(piece[:, 0]):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return [np.concatenate(run) for run in runs]


def _crests(values: Floats) -> Iterator[int]:
    """The highest point of each rise above zero, ripples ignored; on a plateau, its middle."""
    heights, ripple = [*np.maximum(values, 0).tolist(), 0.0], _RIPPLE * np.abs(values).max()
    first, last, trough = -1, -1, 0.0
    for index, height in enumerate(heights):
        if first < 0:
            trough = min(trough, height)
            first = last = index if height > trough + ripple else -1
        elif height >= (1 - _LEVEL) * heights[first]:
            first, last = index if height > (1 + _LEVEL) * heights[first] else first, index
        elif height < heights[first] - ripple:
            yield (first + last) // 2
            first, trough = -1, height


def _peaks(strip: Strip) -> Iterator[tuple[float, Floats, Floats]]:
    """Each with its point, and the direction in which its label lies."""
    tips, outwards = strip.tips(strip.values), np.broadcast_to(strip.outwards, strip.base.shape)
    outwards = outwards / np.maximum(np.hypot(*outwards.T), 1e-300)[:, None]
    for sign in (1, -1):
        for index in _crests(sign * strip.values):
            if strip.is_bar:  # on the bar, off its middle, where another may cross
                yield strip.values[index], strip.base[2 * len(tips) // 5], np.zeros(2)
            else:
                yield strip.values[index], tips[index], sign * outwards[index]


def draw_strips(axes: Axes, strips: list[Strip], width: float = 1.5) -> None:
    for clip, colour in ((np.maximum, BLUE), (np.minimum, RED)):
        areas = [np.vstack((s.tips(clip(s.values, 0)), s.base[::-1])) for s in strips]
        axes.add_collection(PolyCollection(areas, facecolors=colour, alpha=0.25, linewidths=0))
    edges = [np.vstack((s.base[0], s.tips(s.values), s.base[-1])) for s in strips]
    axes.add_collection(LineCollection(edges, colors=INK, linewidths=0.7, gid="diagram"))
    axes.add_collection(LineCollection([s.base for s in strips], colors=INK, lw=width))


def label_peaks(axes: Axes, strips: list[Strip], most: int = _MOST_LABELS) -> None:
    """The greatest and the least always; the others from the largest down, where there is room."""
    peaks = [peak for strip in strips for peak in _peaks(strip)]
    if not peaks:
        axes.text(0.5, 0.85, "zero throughout", ha="center", color=GREY, transform=axes.transAxes)
        return
    peaks.sort(key=lambda peak: peak[0])
    extremes = [peaks.pop(end) for end in (0, -1) if peaks]
    peaks.sort(key=lambda peak: -abs(peak[0]))
    labels, flip = Labels(axes), (1, -1 if axes.yaxis_inverted() else 1)
    for rank, (value, point, towards) in enumerate(extremes + peaks[:most]):
        labels.put(point, number(value), towards * flip, insist=rank < len(extremes))
