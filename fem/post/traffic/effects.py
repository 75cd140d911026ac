"""The greatest and least effects of traffic, of stages, and of their combinations."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats, Ints
from ....core.quantities import reading_in
from ...model.deck import Deck
from ...model.road import Road, girders_of, stage_of
from ...model.traffic import LoadCase, load_model
from ...results.solution import Solution
from .influence import POWERS, RoadSegments
from .position import Position
from .readings import ProbePoints, TangentReader
from .search import LaneLayout, Positions, Search

SIGNS = 1, -1  # the greatest comes first, and then the least
_END_ZONE = 3000.0  # mm; a support further than this from the road's ends is a pier
_NOISE = 1e-9  # of a unit load's usual effect


class Effects(ABC):
    """The greatest and the least of a quantity. A `kind` of extreme indexes `SIGNS`."""

    values: Floats  # sign, place

    @abstractmethod
    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Return another quantity under one kind of extreme, by side of the section and row."""

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        """Yield the position of each traffic that gives one kind of extreme at a place."""
        yield from ()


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


class _OfTraffic(Effects):
    def __init__(self, moving: MovingLoads, places: ProbePoints) -> None:
        self._moving, self._places = moving, places
        self._pieces = RoadSegments(moving.tangent, moving.road, places)
        self._search = Search(self._pieces, moving.traffic, moving.model, moving.across)
        self._lines = lines = self._pieces.lines(places)
        # Round-off must not decide where the lane load goes.
        usual = {units.FORCE: 1.0, units.MOMENT: self._pieces.usual_length}
        lines[np.abs(lines) < _NOISE * usual.get(places.probe.dimension, 0.0)] = 0.0
        self._worst = [self._search.worst(s * lines, self._over_piers(s)) for s in SIGNS]
        self.values = np.array([self._search.effects(lines, worst) for worst in self._worst])

    def _over_piers(self, sign: int) -> Flags:
        """Flag hogging between the points of contraflexure, and reactions of inner supports."""
        probe, pieces, road = self._places.probe, self._pieces, self._moving.road
        if probe.quantity == "Rz" and sign > 0:
            support = road.spec.supports[probe.support or ""]
            point = self._moving.tangent.frame.locator.place_of(support).point
            (station,), (y,) = road.place_of(point[None])
            line = road.lines[np.abs(road.y - y).argmin()]
            inside = min(station - line[0].stations[0], line[-1].stations[-1] - station)
            return np.array([inside > _END_ZONE])
        integrals = np.outer(pieces.lengths, 1 / (POWERS + 1)).ravel()
        across = np.ones(len(road.y)) if road.is_grillage else road.lever(np.zeros(()))
        hogs = integrals @ self._lines @ across < 0
        if probe.part is None and probe.quantity == "My":
            return np.asarray(hogs & (sign < 0))
        in_section = probe.quantity in ("stress", "strain", "curvature") or probe.part is not None
        if probe.member is None or len(self._moving.model.patterns) == 1 or not in_section:
            return np.zeros(len(hogs), dtype=bool)
        # Inside a section, the extreme counts if a hogging moment causes it.
        moments = pieces.lines(self._places.of("My"))
        follows = sign * (self._lines * moments).sum(axis=(1, 2)) < 0
        return np.asarray(follows & (integrals @ moments @ across < 0))

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Read the quantity with the traffic in the positions of these extremes."""
        lines = self._pieces.lines(self._places.picked(rows).of(quantity))
        worst, sections = Positions._make(a[rows] for a in self._worst[kind]), self._pieces.sections
        return np.array([self._search.effects(lines, worst, sections[rows], s) for s in SIGNS])

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        """Yield the one position that gives this extreme."""
        yield Position(self._search, self._worst[kind], row, factor)


class _OfStage(Effects):
    def __init__(self, solution: Solution, case: LoadCase, places: ProbePoints) -> None:
        stage = case.after or case.stage or ""
        if solution.stopped_in(stage):
            raise InputError(f"the analysis stopped in stage '{stage}', so it cannot be combined")
        self._reader, self._places = solution.reader, places
        self._is_change = case.after is None
        self._steps = solution.steps_of(stage)[[0, -1]]
        self.values = np.tile(self._read(places), (2, 1))

    def _read(self, places: ProbePoints) -> Floats:
        values = np.zeros(len(places.x))
        for side, chosen in (("before", places.before), ("after", ~places.before)):
            if chosen.any():
                some, probe = places.picked(chosen), places.probe.model_copy(update={"side": side})
                start, end = self._reader.ask(probe, self._steps, some.x, some.z, some.y)
                values[chosen] = end - start if self._is_change else end
        return values

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Read the quantity in the stage, which is the same for both extremes."""
        return np.tile(self._read(self._places.picked(rows).of(quantity)), (2, 1))


class _Combined(Effects):
    def __init__(self, cases: list[tuple[LoadCase, Effects]]) -> None:
        self._parts = []
        for case, effects in cases:
            relieving = case.factor if case.favourable is None else case.favourable
            adverse = effects.values * np.array(SIGNS)[:, None] >= 0
            self._parts.append((np.where(adverse, case.factor, relieving), effects))
        self.values = np.sum([factors * part.values for factors, part in self._parts], axis=0)

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Add up the cases, with the factors of these extremes."""
        parts = [f[kind, rows] * part.coincident(quantity, kind, rows) for f, part in self._parts]
        return np.asarray(np.sum(parts, axis=0))

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        """Yield the positions of the cases, with the factors of this extreme."""
        for factors, part in self._parts:
            yield from part.positions(kind, row, factor * factors[kind, row])


class TrafficAnalysis:
    """The traffic and combinations on a solution. It keeps what it has computed."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.spec = solution, solution.spec
        self.names = [*self.spec.traffic, *self.spec.combinations]
        self._tangents: dict[str, TangentReader] = {}
        self._moving: dict[str, MovingLoads] = {}
        self._kept: dict[object, Effects] = {}
        self.reports: dict[str, object] = {}

    def named(self, name: str | None) -> str:
        """Check the name of a traffic or combination, or supply it if there is only one."""
        if not self.names:
            raise InputError("the model has no traffic; add a table such as [traffic.road]")
        defaults = list(self.spec.traffic) or self.names
        if name is None and len(defaults) == 1:
            return defaults[0]
        if not isinstance(name, str) or name not in self.names:
            which = "say which traffic" if name is None else f"{name!r} is no traffic"
            raise InputError(f"{which} or combination; {choices(name or '', self.names)}")
        return name

    def traffic_in(self, name: str) -> list[str]:
        """Return the traffics in a combination, or a traffic itself."""
        if name in self.spec.traffic:
            return [name]
        return [case.traffic for case in self.spec.combinations[name].cases if case.traffic]

    def has_forces(self, name: str, member: str) -> bool:
        """Whether a member's section forces are known: under traffic, not on a foundation."""
        return not (self.spec.members[member].foundation and self.traffic_in(name))

    def stages_in(self, name: str) -> list[str]:
        """Return the stages that a traffic or combination needs, in order."""
        cases = self.spec.combinations[name].cases if name in self.spec.combinations else ()
        needed = {stage_of(self.spec, self.spec.traffic[one]) for one in self.traffic_in(name)}
        needed |= {case.after or case.stage or "" for case in cases}
        return [stage.name for stage in self.spec.stages if stage.name in needed]

    def moving(self, name: str) -> MovingLoads:
        """Return a traffic, on the structure after its stage."""
        if name not in self._moving:
            stage = stage_of(self.spec, self.spec.traffic[name])
            if stage not in self._tangents:
                self._tangents[stage] = TangentReader(self.solution, stage)
            self._moving[name] = MovingLoads(self.solution, name, self._tangents[stage])
        return self._moving[name]

    def effects(self, name: str, places: ProbePoints) -> Effects:
        """Return the extremes of a traffic or combination at these places."""
        if name in self.spec.combinations:
            cases = self.spec.combinations[name].cases
            return _Combined([(case, self._of_case(case, places)) for case in cases])
        key = name, places.probe, *(a if a is None else a.tobytes() for a in places[1:])
        if key not in self._kept:
            self._kept[key] = _OfTraffic(self.moving(name), places)
            if len(self._kept) > 200:
                del self._kept[next(iter(self._kept))]
        return self._kept[key]

    def _of_case(self, case: LoadCase, places: ProbePoints) -> Effects:
        if case.traffic is None:
            return _OfStage(self.solution, case, places)
        return self.effects(case.traffic, places)
