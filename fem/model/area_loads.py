"""A pressure on a deck, as loads on its girders that have the same force and moments.

Between girders it is shared by the lever rule, along lines that are skewed as the bearings are.
On an overhang it goes square to the edge girder, and keeps its arm.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from ...core import units
from ...core.errors import InputError
from ...core.formats import format_in_force
from ...core.kernel import Floats
from ...core.quantities import units_in_force
from .deck import AreaLoad, Deck
from .section import SectionHeights
from .writing_out import Tables

Range = tuple[float, float]
_NEGLIGIBLE = 1e-9
_SHORTEST = 1e-3  # of a girder; corners of a load that are nearer together count as one


def _gauss(count: int) -> tuple[Floats, Floats]:
    """Return Gauss's points and weights from 0 to 1."""
    roots, weights = np.polynomial.legendre.leggauss(count)
    return (1 + roots) / 2, weights / 2


def _within(place: str, key: str, given: Range | None, whole: Range) -> Range:
    (low, high) = given or whole
    slack = 1e-4 * (whole[1] - whole[0])
    if not whole[0] - slack <= low < high <= whole[1] + slack:
        shown = " to ".join(units_in_force().show(end, units.LENGTH) for end in whole)
        raise InputError(f"{place}: give {key} = [from, to], rising, on the deck: from {shown}")
    return low, high


def _skewed(deck: Deck, chainages: Floats | Range, y: Floats) -> Floats:
    """By offset and chainage: the station of the skewed line through that chainage."""
    return np.array([np.interp(chainages, deck.chainages, line) for line in deck.stations_at(y).T])


class _Girder:
    """Makes the keys of one girder's loads, in the model's units."""

    def __init__(self, deck: Deck, number: int, heights: SectionHeights, pressure: float) -> None:
        self._deck = deck
        self._number = number
        self._heights = heights
        self._pressure = pressure
        self._y = float(deck.y[number])
        self._start, self._end = deck.stations[[0, -1], number].tolist()
        self._unit = units_in_force().size(units.LENGTH)
        self._per_width = pressure / units_in_force().size(units.LINE_LOAD)

    def _x(self, station: float) -> float:
        return float((station - self._start) * self._deck.stretch(self._y))

    def _section_y(self, aside: float) -> float:
        return float((self._heights.middle + aside) / self._unit)

    def square_loads(self, bounds: Floats, along: Range | None) -> Iterator[Tables]:
        """Yield the loads on a deck without skew, which are uniform.

        `bounds` are the offsets between which each overhang and each bay is loaded.
        """
        deck = self._deck
        y = bounds[:-1, None] + np.diff(bounds)[:, None] * _gauss(2)[0]
        widths = np.diff(bounds)[:, None] / 2 * deck.stretch(y)
        shares = widths * self._lever(y) / deck.stretch(self._y)
        keys = Tables()
        if along:
            keys["x"] = [deck.along_girder(self._number, end) / self._unit for end in along]
        between = shares[1:-1].sum()
        if between > _NEGLIGIBLE * widths.sum():
            yield keys | {"qz": float(self._per_width * between)}
        for side in (0, -1):
            beyond = shares[side].sum()
            if beyond > _NEGLIGIBLE * widths.sum():
                aside = shares[side] @ y[side] / beyond - self._y
                yield keys | {"qz": float(self._per_width * beyond), "y": self._section_y(aside)}

    def _lever(self, y: Floats, number: int | None = None) -> Floats:
        """Return the share of a load at y that this girder takes, or another."""
        shares = np.eye(len(self._deck.y))[self._number if number is None else number]
        return np.asarray(np.interp(y, self._deck.y, shares))

    def _line_load(self, stations: Range, areas: Floats, points: Floats) -> Tables:
        """Return the linear load on a stretch with the resultant of these areas at these points."""
        shares, weights = _gauss(8)
        along = stations[0] + (stations[1] - stations[0]) * shares
        axis = self._deck.point(along, self._y)[:, :2]
        left = self._deck.point(along, self._y + 1.0)[:, :2] - axis
        centroid = np.average(points.reshape(-1, 3)[:, :2], axis=0, weights=areas.ravel())
        tilt = weights * (2 * shares - 1)
        slope = aside = 0.0
        for _ in range(5):  # Newton's method; a straight girder needs one step
            loading = weights + slope * tilt
            arms = axis + aside * left - centroid
            step = np.linalg.solve(np.column_stack((tilt @ arms, loading @ left)), -loading @ arms)
            slope += float(step[0])
            aside += float(step[1])
        start, end = map(self._x, stations)
        mean = float(self._per_width * areas.sum() / (end - start))
        keys: Tables = {"x": [start / self._unit, end / self._unit], "qz": mean}
        if abs(slope) > _NEGLIGIBLE:
            keys["qz"] = [mean * (1 - slope), mean * (1 + slope)]
        if abs(aside) > _NEGLIGIBLE * (self._end - self._start):
            keys["y"] = self._section_y(aside)
        return keys

    def _end_load(self, station: float, areas: Floats, points: Floats) -> Tables:
        """Return the force and the moment at the girder's end from areas that lie beyond it."""
        end = self._deck.point(station, self._y)
        left = self._deck.point(station, self._y + 1.0) - end
        arm = np.average(points.reshape(-1, 3), axis=0, weights=areas.ravel()) - end
        aside = float(arm @ left)
        force = self._pressure * areas.sum()
        moment = np.cross(arm - aside * left, (0, 0, force)) / units_in_force().size(units.MOMENT)
        return {
            "x": self._x(station) / self._unit,
            "y": self._section_y(aside),
            "fz": float(force / units_in_force().size(units.FORCE)),
            "mx": float(moment[0]),
            "my": float(moment[1]),
        }

    def bay_loads(self, bounds: Floats, along: Range) -> Iterator[Tables]:
        """Yield the loads from the bays on either side, on a skewed deck."""
        deck, number = self._deck, self._number
        bays = [bay for bay in (number - 1, number) if 0 <= bay < len(deck.y) - 1]
        lows, highs = bounds[np.add(bays, 1)], bounds[np.add(bays, 2)]
        if (highs - lows).sum() <= _NEGLIGIBLE * np.ptp(bounds):
            return
        shares, weights = _gauss(8)
        y = (lows[:, None] + (highs - lows)[:, None] * shares).ravel()
        widths = np.outer(highs - lows, weights).ravel() * deck.stretch(y) * self._lever(y)
        neighbours = {girder for bay in bays for girder in (bay, bay + 1)}
        # Where the lines of bearings are not parallel, each span has its own intensity.
        piers: list[float] = deck.chainages[1:-1].tolist() if len(set(deck.skew)) > 1 else []
        slack = _NEGLIGIBLE * deck.chainages[-1]
        inner = [pier for pier in piers if along[0] + slack < pier < along[1] - slack]
        for stretch in pairwise([along[0], *inner, along[1]]):
            chainages = stretch[0] + (stretch[1] - stretch[0]) * shares
            areas = np.outer(widths * np.diff(_skewed(deck, stretch, y))[:, 0], weights)
            on_girders = {
                girder: deck.point(_skewed(deck, chainages, deck.y[[girder]]), deck.y[girder])
                for girder in neighbours
            }
            # On a curve, the lever rule alone would move a load a little, so shares keep that arm.
            points = on_girders[number] + deck.point(_skewed(deck, chainages, y), y[:, None])
            for girder, on_girder in on_girders.items():
                points -= self._lever(y, girder)[:, None, None] * on_girder
            start, end = _skewed(deck, stretch, deck.y[[number]])[0]
            yield self._line_load((start, end), areas, points)

    def overhang_loads(self, across: Floats, along: Range) -> Iterator[Tables]:
        """Yield the loads from the girder's overhang on a skewed deck.

        They rise and fall between the corners of the loaded area.
        """
        deck = self._deck
        corners = np.sort(_skewed(deck, along, across).clip(self._start, self._end), axis=None)
        shortest = _SHORTEST * (self._end - self._start)
        cuts = [corners[0]]
        for corner in corners[1:-1]:
            if min(corner - cuts[-1], corners[-1] - corner) > shortest:
                cuts.append(corner)
        y_shares, y_weights = _gauss(48)  # a cut may cross the area's skewed ends
        y = across[0] + (across[1] - across[0]) * y_shares
        widths = (across[1] - across[0]) * y_weights * deck.stretch(y)
        ends = np.maximum.accumulate(_skewed(deck, along, y), axis=1)
        shares, weights = _gauss(8)
        for low, high in pairwise([-np.inf, *cuts, corners[-1], np.inf]):
            clipped = ends.clip(low, high)
            areas = np.outer(widths * np.diff(clipped)[:, 0], weights)
            if areas.sum() <= _NEGLIGIBLE * widths @ np.diff(ends)[:, 0]:
                continue
            points = deck.point(clipped[:, :1] + np.diff(clipped) * shares, y[:, None])
            if np.isfinite(high - low):
                yield self._line_load((low, high), areas, points)
            else:
                yield self._end_load(low if np.isfinite(low) else high, areas, points)


def girder_loads(
    place: str, load: AreaLoad, deck: Deck, girders: Mapping[str, SectionHeights]
) -> Iterator[Tables]:
    """Yield the loads on the named girders that stand for an area load, in the model's units."""
    if load.y is None and deck.overhang is None:
        raise InputError(
            f"{place}: the deck's width is unknown; give it an 'overhang', or give 'y'"
        )
    edges = deck.y[0] - (deck.overhang or 0.0), deck.y[-1] + (deck.overhang or 0.0)
    across = _within(place, "y", load.y, edges)
    along = _within(place, "x", load.x, (0.0, deck.chainages[-1]))
    bounds = np.clip([edges[0], *deck.y, edges[1]], *across)
    overhangs = {0: bounds[:2], len(girders) - 1: bounds[-2:]}
    for number, (name, heights) in enumerate(girders.items()):
        girder = _Girder(deck, number, heights, load.pz)
        if not any(deck.skew) or format_in_force() == 1:
            loads = list(girder.square_loads(bounds, load.x))
        else:
            loads = list(girder.bay_loads(bounds, along))
            if number in overhangs and np.ptp(overhangs[number]) > _NEGLIGIBLE * np.ptp(bounds):
                loads += girder.overhang_loads(overhangs[number], along)
        keys = {"member": name} | load.model_dump(include={"name", "part"}, exclude_none=True)
        if heights.axis != heights.top:
            keys["z"] = heights.top / units_in_force().size(units.LENGTH)
        yield from (keys | sizes for sizes in loads)
