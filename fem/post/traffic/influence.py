"""Influence lines, as a polynomial in each piece of the road, for a unit load downwards."""

import numpy as np
from numpy.polynomial.polynomial import polyvander

from ....core.errors import InputError
from ....core.kernel import Floats, Ints
from ...model.road import Road
from .point_loads import PointLoads, on_dofs
from .readings import Places, readings_of
from .tangent import Tangent

TERMS = 5  # the highest mode of an element is a quartic
POWERS = np.arange(TERMS)
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, TERMS))) / 2
_FITTING = np.linalg.inv(polyvander(_SAMPLES, TERMS - 1))
_PER_SPAN = 32  # pieces, so that a line changes sign at most once in each
_SAME_PLACE = 1e-11  # of the road's length
_DOWN = np.array([[0.0, 0.0, -1.0], [0.0, 0.0, 0.0]])


def holds_of(tangent: Tangent, member: str) -> Floats:
    """Its ends, and where it is supported or joined."""
    return np.unique(
        [0.0, tangent.spec.members[member].length, *tangent.mesh.key_points[member].holds]
    )


def spans_of(tangent: Tangent, member: str) -> Floats:
    """The x of its ends and its supports; or of its joints, if it has no support."""
    spec, holds = tangent.spec, holds_of(tangent, member)
    places = map(tangent.frame.locator.place_of, spec.supports.values())
    x = [place.x for place in places if place.member == member]
    return distinct(np.array([*holds[[0, -1]], *x]), spec.members[member].tolerance) if x else holds


def distinct(values: Floats, gap: float) -> Floats:
    values = np.sort(values, axis=None)
    return np.asarray(values[np.diff(values, prepend=-np.inf) > gap])


class Pieces:
    """The road, cut at every node and at some sections. `corners` are the stations at which a
    line may jump or kink, and `breaks` those between pieces."""

    def __init__(self, tangent: Tangent, road: Road, places: Places) -> None:
        self.tangent, self.road, length = tangent, road, road.end - road.start
        for name in road.members:
            if name not in tangent.structure.active.members:
                raise InputError(f"member '{name}' does not stand after stage '{tangent.stage}'")
        corners, nodes = [], []
        self.sections = np.full(len(places.x), np.nan)  # their stations, if they are on the road
        for _, leg in road.legs():
            member, x = tangent.spec.members[leg.member], tangent.frame.stations[leg.member].x
            corners.append(
                leg.station_of(np.append(holds_of(tangent, leg.member), member.hinge_positions))
            )
            nodes.append(leg.station_of(x))
            if member.joints:
                corners.append(nodes[-1])
            if leg.member == places.probe.member:
                self.sections = leg.station_of(places.x)
                corners.append(self.sections)
        self.corners = distinct(np.concatenate(corners), _SAME_PLACE * length)
        breaks = distinct(np.concatenate((self.corners, *nodes)), _SAME_PLACE * length)
        self.usual_length = max(float(np.diff(spans_of(tangent, n)).max()) for n in road.members)
        self.usual_length /= _PER_SPAN
        counts = np.ceil(np.diff(breaks) / self.usual_length - 1e-6)
        numbers = np.append(0, np.cumsum(np.maximum(counts, 1)))
        self.breaks = np.interp(np.arange(numbers[-1] + 1), numbers, breaks)
        self.lengths, self.nudge = np.diff(self.breaks), 10 * _SAME_PLACE * length
        self.middles = self.breaks[:-1] + self.lengths / 2
        self._lay_unit_loads()

    def _lay_unit_loads(self) -> None:
        tangent, slots, loads = self.tangent, [], []
        spec, lines = tangent.spec, len(self.road.lines)
        for line, leg in self.road.legs():
            own = np.flatnonzero(
                (leg.stations[0] < self.middles) & (self.middles < leg.stations[-1])
            )
            x = leg.x_of(self.breaks[own, None] + self.lengths[own, None] * _SAMPLES).ravel()
            nodes = tangent.frame.stations[leg.member].x
            element = np.repeat(np.searchsorted(nodes[1:-1], leg.x_of(self.middles[own])), TERMS)
            share = (x - nodes[element]) / np.diff(nodes)[element]
            aside = 0.0 if leg.y is None else leg.y - _middle(tangent, leg.member, x)
            points = spec.members[leg.member].position(x, 0.0, aside)
            element = element + tangent.frame.elements[leg.member].start
            loads.append((element, share, points, np.tile(_DOWN, (len(x), 1, 1))))
            slots.append((own[:, None] * TERMS + POWERS).ravel() * lines + line)
        self._slots = np.concatenate(slots)
        self._loads = PointLoads(*map(np.concatenate, zip(*loads, strict=True)))
        self._middle_shares = np.repeat(self._loads.shares[TERMS // 2 :: TERMS], TERMS)
        dofs = tangent.element_dofs[self._loads.elements]
        self._nodal = tangent.rows(dofs, on_dofs(tangent, self._loads))

    def lines(self, places: Places) -> Floats:
        """By place, piece and power, and line: the coefficients."""
        readings = readings_of(self.tangent, places)
        per_load = self.tangent.per_nodal_load(readings.rows)
        if readings.ground is not None:
            per_load[readings.ground] = -1.0
        found = self._nodal @ per_load
        if sections := readings.sections:
            load, which = np.nonzero(self._loads.elements[:, None] == sections.elements)
            if len(load):
                behind = self._middle_shares[load] < sections.shares[which]
                local = readings.locally(self.tangent, which, self._loads.picked(load), behind)
                found[load, which] += local
        count, lines = len(places.x), len(self.road.lines)
        values = np.zeros((count, len(self.lengths) * TERMS * lines))
        values[:, self._slots] = found.T
        return np.asarray(_FITTING @ values.reshape(count, -1, TERMS, lines)).reshape(
            count, -1, lines
        )

    def terms_at(self, stations: Floats) -> tuple[Ints, Floats]:
        """Which coefficients count at each station, and for how much. None do off the road."""
        piece = np.searchsorted(self.breaks[1:-1], stations)
        share = (stations - self.breaks[piece]) / self.lengths[piece]
        powers = polyvander(share, TERMS - 1) * ((share >= 0) & (share <= 1))[..., None]
        return piece[..., None] * TERMS + POWERS, np.asarray(powers, dtype=float)

    def values(self, lines: Floats, stations: Floats) -> Floats:
        """Each row of `lines` at its own row of `stations`; any further axis of `lines` is last."""
        terms, powers = self.terms_at(stations)
        rows = np.arange(len(lines)).reshape(-1, *[1] * stations.ndim)
        powers = powers.reshape(*powers.shape, *[1] * (lines.ndim - 2))
        return np.asarray((lines[rows, terms] * powers).sum(axis=stations.ndim))


def _middle(tangent: Tangent, member: str, x: Floats) -> Floats:
    """The y of the axis. Blending a section costs much, so only those at the nodes are used."""
    nodes = tangent.frame.stations[member].x
    return np.asarray(np.interp(x, nodes, 0 * nodes + tangent.spec.levels_at(member, nodes).middle))
