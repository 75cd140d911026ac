"""Influence lines, as a polynomial in each piece of the road, for a unit load downwards."""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial.polynomial import polyvander

from ....core.kernel import Floats, Ints
from ...model.road import Road
from .point_loads import PointLoads, dof_rows
from .readings import ProbePoints, TangentReader
from .skewed_ends import SkewedEnds

TERMS = 5  # the highest shape function is a quartic
POWERS = np.arange(TERMS)
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, TERMS))) / 2
_FITTING = np.linalg.inv(polyvander(_SAMPLES, TERMS - 1))
_PER_SPAN = 32  # pieces, so that a line changes sign at most once in each
_SAME_PLACE = 1e-11  # of the road's length
_DOWN = np.array([[0.0, 0.0, -1.0], [0.0, 0.0, 0.0]])


def _supported_at(tangent: TangentReader, member: str) -> Floats:
    """Return the x of a member's ends, supports and joints."""
    length = tangent.spec.members[member].length
    return np.unique([0.0, length, *tangent.mesh.key_points[member].holds])


def _span_ends(tangent: TangentReader, member: str) -> Floats:
    """Return the x of a member's ends and supports; or of its joints, if it has no support."""
    spec, holds = tangent.spec, _supported_at(tangent, member)
    places = map(tangent.frame.locator.place_of, spec.supports.values())
    x = [place.x for place in places if place.member == member]
    return distinct(np.array([*holds[[0, -1]], *x]), spec.members[member].tolerance) if x else holds


def distinct(values: Floats, gap: float) -> Floats:
    """Sort values, and drop each that is within `gap` of the one before."""
    values = np.sort(values, axis=None)
    return np.asarray(values[np.diff(values, prepend=-np.inf) > gap])


class RoadSegments:
    """The road, cut at every node and at some sections. `corners` are the stations at which a
    line may jump or kink, and `breaks` those between pieces.

    With skewed `ends`, every girder's line runs on to the deck's furthest corners.
    """

    def __init__(
        self, tangent: TangentReader, road: Road, ends: SkewedEnds | None, places: ProbePoints
    ) -> None:
        self.tangent, self.road = tangent, road
        self.ends = ends
        gap = _SAME_PLACE * (road.end - road.start)
        for name in road.members:
            tangent.require_active("member", name)
        corners, nodes = [], []
        self.sections = np.full(len(places.x), np.nan)  # their stations, if they are on the road
        for _, leg in road.legs():
            member, x = tangent.spec.members[leg.member], tangent.frame.stations[leg.member].x
            kinks = np.append(_supported_at(tangent, leg.member), member.hinge_positions)
            corners.append(leg.station_of(kinks))
            nodes.append(leg.station_of(x))
            if member.joints:
                corners.append(nodes[-1])
            if leg.member == places.probe.member:
                self.sections = leg.station_of(places.x)
                corners.append(self.sections)
        if ends:
            corners.append(np.array([ends.start, ends.end]))
        self.corners = distinct(np.concatenate(corners), gap)
        breaks = distinct(np.concatenate((self.corners, *nodes)), gap)
        self.usual_length = max(float(np.diff(_span_ends(tangent, n)).max()) for n in road.members)
        self.usual_length /= _PER_SPAN
        counts = np.ceil(np.diff(breaks) / self.usual_length - 1e-6)
        numbers = np.append(0, np.cumsum(np.maximum(counts, 1)))
        self.breaks = np.interp(np.arange(numbers[-1] + 1), numbers, breaks)
        self.lengths = np.diff(self.breaks)
        self.nudge = 10 * gap  # from a corner to just beside it
        self.middles = self.breaks[:-1] + self.lengths / 2
        self._lay_unit_loads()

    def _lay_unit_loads(self) -> None:
        tangent, slots, loads = self.tangent, [], []
        spec, lines = tangent.spec, len(self.road.lines)
        middle_shares = []
        self.on_girder = np.zeros((len(self.middles), lines), dtype=bool)  # by piece and line
        for line, leg in self.road.legs():
            first, last = leg.stations[[0, -1]]
            pieces = np.flatnonzero((first < self.middles) & (self.middles < last))
            x = leg.x_of(self.breaks[pieces, None] + self.lengths[pieces, None] * _SAMPLES).ravel()
            nodes = tangent.frame.stations[leg.member].x
            element = np.repeat(np.searchsorted(nodes[1:-1], leg.x_of(self.middles[pieces])), TERMS)
            share = (x - nodes[element]) / np.diff(nodes)[element]
            aside = 0.0 if leg.y is None else leg.y - _middle(tangent, leg.member, x)
            points = spec.members[leg.member].position(x, 0.0, aside)
            element = element + tangent.frame.elements[leg.member].start
            loads.append((element, share, points, np.tile(_DOWN, (len(x), 1, 1))))
            slots.append((pieces[:, None] * TERMS + POWERS).ravel() * lines + line)
            middle_shares.append(np.repeat(share[TERMS // 2 :: TERMS], TERMS))
            self.on_girder[pieces, line] = True
        for line, end, pieces, on_end in self._loads_beyond_girders():
            loads.append(on_end)
            slots.append((pieces[:, None] * TERMS + POWERS).ravel() * lines + line)
            # They lie outside even the section at the very end of the girder.
            middle_shares.append(np.full(len(on_end.shares), 2.0 if end else -1.0))
        self._slots = np.concatenate(slots)
        self._loads = PointLoads(*map(np.concatenate, zip(*loads, strict=True)))
        self._middle_shares = np.concatenate(middle_shares)
        self._nodal = dof_rows(tangent.linear, self._loads, as_motion=False)

    def _loads_beyond_girders(self) -> Iterator[tuple[int, int, Ints, PointLoads]]:
        """Yield each line and end, the pieces beyond it, and their unit loads on that end."""
        if self.ends is None:
            return
        for line, legs in enumerate(self.road.lines):
            first, last = self.ends.of_girders[line]
            for end, is_beyond in enumerate((self.middles < first, self.middles > last)):
                pieces = np.flatnonzero(is_beyond)
                stations = (
                    self.breaks[pieces, None] + self.lengths[pieces, None] * _SAMPLES
                ).ravel()
                name = legs[-end].member
                member, elements = self.road.spec.members[name], self.tangent.frame.elements[name]
                yield (
                    line,
                    end,
                    pieces,
                    PointLoads(
                        np.full(len(stations), elements.stop - 1 if end else elements.start),
                        np.full(len(stations), float(end)),
                        member.position(end * member.length) + self.ends.arms(line, end, stations),
                        np.tile(_DOWN, (len(stations), 1, 1)),
                    ),
                )

    def lines(self, places: ProbePoints, tangent: TangentReader | None = None) -> Floats:
        """Return the influence lines' coefficients: by place, piece and power, and girder line.

        `tangent` is that of the same structure in another state.
        """
        tangent = tangent or self.tangent
        samples = tangent.ask(places, self._loads, self._nodal, self._middle_shares)
        count, lines = len(places.x), len(self.road.lines)
        values = np.zeros((count, len(self.lengths) * TERMS * lines))
        values[:, self._slots] = samples.T
        coefficients = _FITTING @ values.reshape(count, -1, TERMS, lines)
        return np.asarray(coefficients).reshape(count, -1, lines)

    def nodal_loads(self, weights: Floats) -> Floats:
        """Return the loads on the DOFs whose effect is this weighted sum of coefficients."""
        of_samples = _FITTING.T @ weights.reshape(-1, TERMS, len(self.road.lines))
        return np.asarray(of_samples.ravel()[self._slots] @ self._nodal)

    def terms_at(self, stations: Floats) -> tuple[Ints, Floats]:
        """Return the coefficients that count at each station, and their weights; 0 off the road."""
        piece = np.searchsorted(self.breaks[1:-1], stations)
        share = (stations - self.breaks[piece]) / self.lengths[piece]
        powers = polyvander(share, TERMS - 1) * ((share >= 0) & (share <= 1))[..., None]
        return piece[..., None] * TERMS + POWERS, np.asarray(powers, dtype=float)

    def values(self, lines: Floats, stations: Floats) -> Floats:
        """Evaluate each row of `lines` at its row of `stations`. Any further axis stays last."""
        terms, powers = self.terms_at(stations)
        rows = np.arange(len(lines)).reshape(-1, *[1] * stations.ndim)
        powers = powers.reshape(*powers.shape, *[1] * (lines.ndim - 2))
        return np.asarray((lines[rows, terms] * powers).sum(axis=stations.ndim))


def _middle(tangent: TangentReader, member: str, x: Floats) -> Floats:
    """Return the y of the axis. Blending a section is slow, so those at the nodes are used."""
    nodes = tangent.frame.stations[member].x
    return np.asarray(
        np.interp(x, nodes, 0 * nodes + tangent.spec.heights_at(member, nodes).middle)
    )
