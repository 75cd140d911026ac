"""The worst positions of one traffic for a quantity at some places, by the tangent stiffness."""

import numpy as np

from ....core import units
from ....core.kernel import Flags, Floats
from ....core.quantities import reading_in
from ...model.deck import Deck
from ...model.probe import Probe
from ...model.road import Road, girders_of
from ...model.traffic import load_model
from ...results.solution import Solution
from .influence import POWERS, RoadSegments
from .piers import Piers
from .readings import ProbePoints, TangentReader
from .search import LaneLayout, Positions, Search
from .skewed_ends import SkewedEnds, is_skewed

SIGNS = 1, -1  # the greatest comes first, and then the least
_NOISE = 1e-9  # of a unit load's usual effect
_SHEARS = "Vz", "Vy", "T", "slip", "Rx", "Ry", "Rz", "RMx"


class MovingLoads:
    """One of the model's tables of traffic, with its road, load model and lanes."""

    def __init__(self, solution: Solution, name: str, tangent: TangentReader) -> None:
        spec = solution.spec
        self.traffic, self.tangent = spec.traffic[name], tangent
        first_y = self.overhang = None
        if self.traffic.deck is not None:
            with reading_in(spec.units.system):
                deck = Deck.model_validate(solution.definition.tables["decks"][self.traffic.deck])
            first_y, self.overhang = deck.y[0], deck.overhang
        self.road = Road(spec, girders_of(spec, self.traffic), first_y)
        self.model = load_model(self.traffic)
        self.across = LaneLayout(self.road, self.traffic, self.model)
        self.ends = None
        if is_skewed(self.road) and spec.result_format != 1:
            self.ends = SkewedEnds(self.road, self._edges())
        has_pier_patterns = len(self.model.patterns) > 1
        self.piers = Piers(self.road, tangent.frame.locator) if has_pier_patterns else None

    def _edges(self) -> tuple[float, float]:
        """Return the least and the greatest y of the deck and of the traffic."""
        overhang = self.overhang or 0.0
        wheels = self.across.wheel_offsets(self.across.tracks)
        y = self.road.y[0] - overhang, self.road.y[-1] + overhang
        reach = np.concatenate((y, self.across.strips, wheels), axis=None)
        return float(reach.min()), float(reach.max())

    def factor_for(self, probe: Probe) -> float:
        """Return the factor on all the loads, with the distribution factor of a quantity."""
        traffic, member = self.traffic, probe.member
        if traffic.distribution_moment is None or traffic.distribution_shear is None:
            return traffic.factor
        if probe.support is not None:
            member = self.tangent.frame.locator.place_of(
                self.road.spec.supports[probe.support]
            ).member
        is_substructure = member is not None and member not in self.road.members
        if is_substructure or probe.quantity.removesuffix("_total") in _SHEARS:
            return traffic.factor * traffic.distribution_shear
        return traffic.factor * traffic.distribution_moment

    def in_pier(self, places: ProbePoints) -> Flags:
        """Flag the places that lie in an interior pier or in its bearings."""
        probe = places.probe
        if self.piers is None or probe.tendon is not None:
            return np.zeros(len(places.x), dtype=bool)
        if probe.support is not None:
            return np.array([self.piers.has_support(probe.support)])
        member = self.road.spec.members[probe.member or ""]
        is_pier = self.piers.has_member(probe.member or "", member.position(member.length / 2))
        return np.full(len(places.x), is_pier)


class WorstPositions:
    """The linear extremes of a quantity. `values` and `positions` are by sign and place."""

    def __init__(self, moving: MovingLoads, places: ProbePoints) -> None:
        self._moving, self.places, self.spec = moving, places, moving.road.spec
        self.pieces = RoadSegments(moving.tangent, moving.road, moving.ends, places)
        factor = moving.factor_for(places.probe)
        self.search = Search(self.pieces, moving.traffic, moving.model, moving.across, factor)
        self._lines = self._lines_on(moving.tangent)
        self._over_piers = self._pier_flags()
        self.positions = self._worst_on(self._lines)
        self.values = np.array([self.search.effects(self._lines, p) for p in self.positions])

    def _lines_on(self, tangent: TangentReader) -> Floats:
        lines = self.pieces.lines(self.places, tangent)
        # Round-off must not decide where the lane load goes.
        usual = {units.FORCE: 1.0, units.MOMENT: self.pieces.usual_length}
        lines[np.abs(lines) < _NOISE * usual.get(self.places.probe.dimension, 0.0)] = 0.0
        return lines

    def _worst_on(self, lines: Floats) -> list[Positions]:
        pairs = zip(SIGNS, self._over_piers, strict=True)
        return [self.search.worst(sign * lines, over_piers) for sign, over_piers in pairs]

    def search_on(self, tangent: TangentReader) -> list[Positions]:
        """Return the worst positions on the same structure in another state."""
        return self._worst_on(self._lines_on(tangent))

    def effects_of(self, position: Positions) -> Floats:
        """Return the linear effect of one position at all the places."""
        weights = self.search.weights(position)
        return np.asarray((self._lines * weights).sum(axis=(1, 2)))

    def nodal_loads(self, position: Positions) -> Floats:
        """Return the loads on the DOFs that are equivalent to one position."""
        return self.pieces.nodal_loads(self.search.weights(position))

    def _pier_flags(self) -> Flags:
        """Flag by sign and place where the patterns for interior piers are tried too.

        That is for every effect in a pier or its bearings, and for hogging between the points of
        contraflexure.
        """
        probe, piers = self.places.probe, self._moving.piers
        flags = np.zeros((2, len(self.places.x)), dtype=bool)
        if piers is None:
            return flags
        if self.spec.result_format != 1:
            return np.asarray(self._moving.in_pier(self.places) | self._caused_by_hogging())
        if probe.quantity == "Rz":
            support = self.spec.supports[probe.support or ""]
            flags[0] = piers.is_interior(self.pieces.tangent.frame.locator.place_of(support).point)
        return flags if probe.member is None else self._caused_by_hogging()

    def _caused_by_hogging(self) -> Flags:
        """Flag the extremes that a hogging moment causes, where a load on all spans hogs."""
        probe, road, signs = self.places.probe, self._moving.road, np.array(SIGNS)[:, None]
        if probe.part is None and probe.quantity in ("My", "My_total"):
            moments = self._lines
        elif self.places.is_in_section:
            moments = self.pieces.lines(self.places.of("My"))
        elif probe.tendon is not None:
            moments = self._moments_along(probe.tendon)
        else:
            return np.zeros((2, len(self.places.x)), dtype=bool)
        moments = moments * np.repeat(self.pieces.on_girder, len(POWERS), axis=0)
        integrals = np.outer(self.pieces.lengths, 1 / (POWERS + 1)).ravel()
        across = np.ones(len(road.y)) if road.is_grillage else road.lever(np.zeros(()))
        follows = signs * (self._lines * moments).sum(axis=(1, 2)) < 0
        return np.asarray(follows & (integrals @ moments @ across < 0))

    def _moments_along(self, tendon: str) -> Floats:
        """Return the influence lines of the moment in the sections at these places of a tendon."""
        located = map(self.spec.routes[tendon].locate, self.places.x)
        members, x = map(np.array, zip(*located, strict=True))
        moments = np.zeros_like(self._lines)
        for name in set(members.tolist()) & set(self._moving.road.members):
            if not self.spec.members[name].foundation:
                probe, rows = (
                    Probe.model_construct(quantity="My_total", member=name),
                    members == name,
                )
                sections = ProbePoints(probe, x[rows], self.places.before[rows])
                moments[rows] = self.pieces.lines(sections)
        return moments
