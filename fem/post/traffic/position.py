"""One position of traffic, as vehicles and as a stage's loads, in the model's units."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ...model.road import Leg
from .search import Positions, Search

Load = dict[str, Any]
_NOTHING = 1e-9
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class LoadedLane:
    """A lane and its vehicle, in the model's units.

    `y` is that of the vehicle. `x` has each axle's distance along the road, from the front one, and
    `axles` has their loads with all factors. At a skewed end, one of an axle's wheels may be off
    the deck.
    """

    lane: int
    y: float
    vehicle: str | None
    x: list[float]
    axles: list[float]


def _rounded(value: float) -> float:
    return float(f"{value:.8g}") + 0.0


class Position:
    """One row of `Positions`, with a further factor on its loads."""

    def __init__(self, search: Search, positions: Positions, row: int, factor: float) -> None:
        self._search, self._road, self._factor = search, search.pieces.road, factor
        self._position = Positions(*(array[row] for array in positions))
        system = self._road.spec.units.system
        self._length, self._force = system.size(units.LENGTH), system.size(units.FORCE)

    def _at(self, length: float) -> float:
        return _rounded(round(length, 3) / self._length)

    def lanes(self) -> Iterator[LoadedLane]:
        """Yield the lanes that carry any load."""
        placed = self._position
        start, end = self._search.pieces.breaks[[0, -1]]
        for lane in np.flatnonzero(~np.isnan(placed.centres)).tolist():
            stations = placed.stations[lane]
            on = (placed.axles[lane] > 0) & (start <= stations) & (stations <= end)
            on &= self._search.axle_shares(placed.tracks[lane], stations).any(axis=-1)
            yield LoadedLane(
                lane + 1,
                self._at(placed.tracks[lane]),
                self._search.vehicles[placed.vehicles[lane]].name if on.any() else None,
                [self._at(station) for station in stations[on]],
                [_rounded(self._factor * axle / self._force) for axle in placed.axles[lane, on]],
            )

    def _on_girders(self, shares: Floats) -> Iterator[tuple[Leg, float, Load]]:
        """From a load's shares by line, yield each member that may take some, how much, and y."""
        road, total = self._road, shares.sum()
        if road.is_grillage:
            yield from ((leg, shares[k], {}) for k, leg in road.legs() if abs(shares[k]) > _NOTHING)
        elif total > _NOTHING:
            aside = {"y": self._at(shares @ road.y / total)} if road.spec.is_spatial else {}
            yield from ((leg, total, aside) for leg in road.lines[0])

    def _on_girder_ends(self, shares: Floats, start: float, stop: float) -> Iterator[Load]:
        """Yield what lies beyond the girders of a skewed deck, as forces and moments on their ends.

        The load's shares by line are spread between two stations, or act at one.
        """
        ends, system = self._search.pieces.ends, self._road.spec.units.system
        if ends is None:
            return
        for line in np.flatnonzero(np.abs(shares) > _NOTHING).tolist():
            first, last = ends.of_girders[line]
            beyond = (
                (start < first, start, min(stop, first)),
                (stop >= last, max(start, last), stop),
            )
            for end, (is_beyond, low, high) in enumerate(beyond):
                force = -shares[line] * (1.0 if start == stop else (high - low) / (stop - start))
                if not is_beyond or abs(force) <= _NOTHING:
                    continue
                arm = _WEIGHTS / 2 @ ends.arms(line, end, low + (high - low) * (1 + _POINTS) / 2)
                moment = np.cross(np.round(arm, 3), (0, 0, force)) / system.size(units.MOMENT)
                leg = self._road.lines[line][-end]
                yield {
                    "member": leg.member,
                    "x": self._at(leg.x[-end]),
                    "fz": _rounded(force / self._force),
                    "mx": _rounded(moment[0]),
                    "my": _rounded(moment[1]),
                }

    def _axle_loads(self) -> Iterator[Load]:
        placed = self._position
        by_axle = self._search.axle_shares(placed.tracks, placed.stations)
        for lane, axle in zip(*np.nonzero(placed.axles), strict=True):
            station = placed.stations[lane, axle]
            shares = placed.axles[lane, axle] * by_axle[lane, axle]
            yield from self._on_girder_ends(self._factor * shares, station, station)
            for leg, force, aside in self._on_girders(self._factor * shares):
                if leg.stations[0] <= station < leg.stations[-1]:
                    place = {"member": leg.member, "x": self._at(float(leg.x_of(station)))}
                    yield place | aside | {"fz": _rounded(-force / self._force)}

    def _stretches(self, strip: int) -> Iterator[tuple[float, float, float]]:
        """Yield each adverse stretch: from, to, and its mean length per unit of station."""
        pieces, shares = self._search.pieces, self._position.adverse[strip]
        ends = pieces.breaks[:-1, None] + pieces.lengths[:, None] * shares
        loaded = np.flatnonzero(shares[:, 1] > shares[:, 0])
        gaps = np.flatnonzero(ends[loaded[1:], 0] - ends[loaded[:-1], 1] > pieces.nudge) + 1
        for run in np.split(loaded, gaps) if len(loaded) else ():
            lengths = np.diff(ends[run])[:, 0]
            stretch = np.average(self._search.stretch[strip, run], weights=lengths)
            yield ends[run[0], 0], ends[run[-1], 1], float(stretch)

    def _lane_loads(self) -> Iterator[Load]:
        gathered: dict[tuple[float, float], Any] = defaultdict(float)
        for strip, shares in enumerate(self._factor * self._position.line_loads):
            for start, end, stretch in self._stretches(strip):
                gathered[round(start, 1), round(end, 1)] += stretch * shares
        for stretch_ends, shares in sorted(gathered.items()):
            yield from self._on_girder_ends(shares * np.ptp(stretch_ends), *stretch_ends)
            for leg, size, aside in self._on_girders(shares):
                stations = np.clip(stretch_ends, leg.stations[0], leg.stations[-1])
                x = leg.x_of(stations)
                if x[1] - x[0] > 0.1:
                    size *= np.ptp(stations) / np.ptp(x) * self._length / self._force
                    place = {"member": leg.member, "x": [self._at(end) for end in x]}
                    yield place | aside | {"qz": _rounded(-size)}

    def loads(self) -> list[Load]:
        """Return the axles and the lane loads as a stage's `loads`."""
        return [*self._axle_loads(), *self._lane_loads()]
