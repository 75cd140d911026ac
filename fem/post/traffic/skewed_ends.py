"""The ends of a skewed deck: where the road stops at each y, and what lies beyond a girder.

The lever rule shares a load square to the road. Near a skewed end, a share may therefore fall
beyond its girder. It then acts on the girder's end with its moment, as if on a rigid arm.
"""

import numpy as np

from ....core.kernel import Flags, Floats
from ...model.road import Road

ON_THE_LINE = 0.01  # mm; a load that is no further beyond an end line is on the deck
_PER_BAY = 16  # points of an end line, whose stations are not linear in y on a curve
_MARGIN = 0.03  # of the width, so that on a curve too the end lines reach the edges


def _girder_ends(road: Road) -> Floats:
    """Return by line the stations of its start and its end."""
    return np.array([(line[0].stations[0], line[-1].stations[-1]) for line in road.lines])


def is_skewed(road: Road) -> bool:
    """Return whether the girders start or end at different stations."""
    return bool(np.ptp(_girder_ends(road), axis=0).max() > ON_THE_LINE)


class SkewedEnds:
    """The two end lines, which join the girders' ends and run straight on over the overhangs."""

    def __init__(self, road: Road, edges: tuple[float, float]) -> None:
        """`edges` are the least and the greatest y that can be loaded."""
        self._road = road
        self.of_girders = _girder_ends(road)
        margin = _MARGIN * (edges[1] - edges[0])
        bounds = np.array([edges[0] - margin, *road.y, edges[1] + margin])
        numbers = np.arange(_PER_BAY * (len(bounds) - 1) + 1) / _PER_BAY
        shares = road.lever(np.interp(numbers, np.arange(len(bounds)), bounds))
        self._lines = []
        for stations in self.of_girders.T:
            self._lines.append(road.place_of(shares @ road.points_at(stations, road.y)))
        self.start = float(self._lines[0][0].min()) - ON_THE_LINE
        self.end = float(self._lines[1][0].max()) + ON_THE_LINE

    def limits(self, y: Floats) -> Floats:
        """Return the first and the last station on the deck at each y, along a new last axis."""
        first, last = (np.interp(y, offsets, stations) for stations, offsets in self._lines)
        return np.stack((first - ON_THE_LINE, last + ON_THE_LINE), axis=-1)

    def on_deck(self, stations: Floats, y: Floats) -> Flags:
        """Flag the points that lie between the end lines."""
        return within(stations, self.limits(y))

    def arms(self, line: int, end: int, stations: Floats) -> Floats:
        """Return the vectors in plan from a girder's start (0) or end (1) to its line beyond."""
        y = self._road.y[[line]]
        at_end = self._road.points_at(self.of_girders[[line], end], y)
        return np.asarray((self._road.points_at(stations, y) - at_end) * (1, 1, 0))


def within(stations: Floats, limits: Floats) -> Flags:
    """Flag the stations that lie between the first and the last of their limits."""
    return np.asarray((limits[..., 0] <= stations) & (stations <= limits[..., 1]))
