"""Runs of members along which a chart can be drawn. Lengths are in the model's units."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ....core.kernel import Floats
from ....core.rotations import dot, size_of, unit
from .geometry import Layout, is_girder
from .structure import draw_supports

_KINK, _SPLAY = math.cos(math.radians(20)), math.cos(math.radians(30))
_SHORTEST = 0.6  # of the longest girder
_LEAST_REACH, _IN_A_DECK = 0.75, 0.6  # of the structure's extent, for the longest girder
_STEEPEST = 0.5


class Girder(NamedTuple):
    """A run of members, with the place of each along the chart."""

    name: str
    axis: str  # what its chart's abscissa is called
    members: dict[str, tuple[float, float]]  # where each starts, and ±1 for the way it runs
    shows_supports: bool = True

    def curve(self, member: str, x: Floats, values: Floats) -> Floats:
        """Return rows of the place along the chart and the value, from left to right."""
        start, sense = self.members[member]
        return np.column_stack((start + sense * x, values))[:: 1 if sense > 0 else -1]

    def runs_backwards(self, member: str) -> bool:
        """Whether the member is on this girder, with its x running from right to left."""
        return member in self.members and self.members[member][1] < 0

    def draw_supports(self, axes: Axes, layout: Layout) -> None:
        """Draw the girder's supports on the chart's axis."""
        points = {
            name: np.array([start + sense * place.x / layout.length_unit, 0.0])
            for name, place in layout.supports.items()
            if self.shows_supports and place.member in self.members
            for start, sense in [self.members[place.member]]
        }
        draw_supports(axes, layout.spec, points)


def lone(member: str) -> Girder:
    """Return one member as a girder."""
    return Girder(member, f"x along {member}", {member: (0.0, 1.0)}, shows_supports=False)


def _reversed(run: list[tuple[str, int]]) -> list[tuple[str, int]]:
    return [(name, 1 - entry) for name, entry in reversed(run)]


def _runs(layout: Layout) -> list[list[tuple[str, int]]]:
    """Return the runs of beams that meet with hardly a kink, each beam with its first end."""
    beams = {name: m for name, m in layout.spec.members.items() if m.type == "beam"}
    names = list(beams)
    runs = []
    ends = np.array([m.joint_points for m in beams.values()])
    inwards = np.array([m.axes([0.0, m.length])[:, 0] * [[1], [-1]] for m in beams.values()])
    free = np.ones(len(names), dtype=bool)

    def beyond(index: int, end: int) -> list[tuple[int, int]]:
        run: list[tuple[int, int]] = []
        while True:
            meets = size_of(ends - ends[index, end]) <= 1e-5 * layout.spec.extent
            straightness = -dot(inwards, inwards[index, end]) * meets * free[:, None]
            if straightness.max() < _KINK:
                return run
            index, entry = divmod(int(straightness.argmax()), 2)
            run.append((index, entry))
            free[index] = False
            end = 1 - entry

    for first in range(len(names)):
        if free[first]:
            free[first] = False
            ahead = beyond(first, 1)
            behind = [(index, 1 - entry) for index, entry in reversed(beyond(first, 0))]
            run = [(names[i], entry) for i, entry in (*behind, (first, 0), *ahead)]
            onwards = sum(beams[name].length * (1 - 2 * entry) for name, entry in run)
            runs.append(run if onwards >= 0 else _reversed(run))  # the way that most of it runs
    return runs


def _developed(layout: Layout, run: list[tuple[str, int]]) -> Girder:
    members, reached = {}, 0.0
    for name, entry in run:
        length = layout.spec.members[name].length / layout.length_unit
        members[name] = reached + entry * length, 1.0 - 2 * entry
        reached += length
    name = " to ".join(dict.fromkeys((run[0][0], run[-1][0])))
    return Girder(name, f"distance along {name}", members)


def girders_of(layout: Layout) -> list[Girder]:
    """Return the active girders: in space, long runs that lie side by side. A frame has none."""
    spec = layout.spec
    if is_girder(spec):
        members = {
            name: (float(layout.position(name, 0.0)[0]), float(member.axes()[0, 0]))
            for name, member in spec.members.items()
        }
        return [Girder("", "global x", members)]
    runs = _runs(layout) if spec.is_spatial else []
    if not runs:
        return []
    lengths = np.array([sum(spec.members[name].length for name, _ in run) for run in runs])
    starts = [spec.members[name].joint_points[entry] for (name, entry), *_ in runs]
    ends = [spec.members[name].joint_points[1 - entry] for *_, (name, entry) in runs]
    chords = np.subtract(ends, starts)
    headings = unit(chords + 1e-9 * spec.extent * np.eye(3)[0])  # a ring has no chord
    longest = lengths.argmax()
    onwards = dot(headings, headings[longest])
    beside = (lengths >= _SHORTEST * lengths[longest]) & (np.abs(onwards) >= _SPLAY)
    least = _IN_A_DECK if beside.sum() >= 3 else _LEAST_REACH
    if lengths[longest] < least * spec.extent or abs(headings[longest, 2]) > _STEEPEST:
        return []
    return [
        _developed(layout, run if way > 0 else _reversed(run))
        for run, way, is_beside in zip(runs, onwards, beside, strict=True)
        if is_beside and any(name in layout.members for name, _ in run)
    ]
