"""The greatest and least effects of traffic, of stages, and of their combinations."""

from collections.abc import Iterator
from functools import cached_property
from typing import Protocol

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats, Ints
from ....core.quantities import reading_in
from ...model.deck import Deck
from ...model.load_models import load_model
from ...model.road import Road, girders_of, stage_of
from ...model.traffic import LoadCase
from ...results.solution import Solution
from .influence import POWERS, Pieces
from .lanes import LaneLayout
from .position import Position
from .readings import Places
from .search import Positions, Search
from .tangent import Tangent

SIGNS = 1, -1  # the greatest comes first, and then the least
_END_ZONE = 3000.0  # mm; a support further than this from the road's ends is a pier
_NOISE = 1e-9  # of a unit load's usual effect


class Effects(Protocol):
    values: Floats  # sign, place

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """With one kind of extreme at these places: by side of the section, and row."""

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]: ...


class MovingLoads:
    """One of the model's tables of traffic."""

    def __init__(self, results: Solution, name: str, tangent: Tangent) -> None:
        spec, self.tangent = results.spec, tangent
        self.traffic, first_y = spec.traffic[name], None
        self.overhang = None
        if self.traffic.deck is not None:
            with reading_in(spec.units.system):
                deck = Deck.model_validate(results.definition.tables["decks"][self.traffic.deck])
            first_y, self.overhang = deck.y[0], deck.overhang
        self.road = Road(spec, girders_of(spec, self.traffic), first_y)
        self.model = load_model(self.traffic)
        self.across = LaneLayout(self.road, self.traffic, self.model)


class _OfTraffic:
    def __init__(self, moving: MovingLoads, places: Places) -> None:
        self._moving, self._places = moving, places
        self._pieces = Pieces(moving.tangent, moving.road, places)
        self._search = Search(self._pieces, moving.traffic, moving.model, moving.across)
        self._lines = lines = self._pieces.lines(places)
        # Round-off must not decide where the lane load goes.
        usual = {units.FORCE: 1.0, units.MOMENT: self._pieces.usual_length}
        lines[np.abs(lines) < _NOISE * usual.get(places.probe.dimension, 0.0)] = 0.0
        self._worst = [self._search.worst(s * lines, self._over_piers(s)) for s in SIGNS]
        self.values = np.array([self._search.effects(lines, worst) for worst in self._worst])

    def _over_piers(self, sign: int) -> Flags:
        """Hogging between the points of contraflexure, and the reactions of inner supports."""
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
        if probe.member is None or len(self._moving.model.patterns) == 1:
            return np.zeros(len(hogs), dtype=bool)
        if probe.quantity not in ("stress", "strain", "curvature") and probe.part is None:
            return np.zeros(len(hogs), dtype=bool)
        # What a hogging moment does inside its section.
        moments = pieces.lines(self._places.of("My"))
        follows = sign * (self._lines * moments).sum(axis=(1, 2)) < 0
        return np.asarray(follows & (integrals @ moments @ across < 0))

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        lines = self._pieces.lines(self._places.picked(rows).of(quantity))
        worst, sections = Positions._make(a[rows] for a in self._worst[kind]), self._pieces.sections
        return np.array([self._search.effects(lines, worst, sections[rows], s) for s in SIGNS])

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        yield Position(self._search, self._worst[kind], row, factor)


class _OfStage:
    def __init__(self, results: Solution, case: LoadCase, places: Places) -> None:
        stage = case.after or case.stage
        if results.status == "stopped" and stage == results.stages[-1].name:
            raise InputError(f"the analysis stopped in stage '{stage}', so it cannot be combined")
        self._reader, self._places, self._own = results.reader, places, case.after is None
        self._steps = results.steps_of(stage)[[0, -1]]
        self.values = np.tile(self._read(places), (2, 1))

    def _read(self, places: Places) -> Floats:
        found = np.zeros(len(places.x))
        for side, own in (("before", places.before), ("after", ~places.before)):
            if own.any():
                some, probe = places.picked(own), places.probe.model_copy(update={"side": side})
                start, end = self._reader.ask(probe, self._steps, some.x, some.z, some.y)
                found[own] = end - start if self._own else end
        return found

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        return np.tile(self._read(self._places.picked(rows).of(quantity)), (2, 1))

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        yield from ()


class _Combined:
    def __init__(self, cases: list[tuple[LoadCase, Effects]]) -> None:
        self._parts = []
        for case, effects in cases:
            relieving = case.factor if case.favourable is None else case.favourable
            adverse = effects.values * np.array(SIGNS)[:, None] >= 0
            self._parts.append((np.where(adverse, case.factor, relieving), effects))
        self.values = np.sum([factors * each.values for factors, each in self._parts], axis=0)

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        each = [f[kind, rows] * part.coincident(quantity, kind, rows) for f, part in self._parts]
        return np.asarray(np.sum(each, axis=0))

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        for factors, part in self._parts:
            yield from part.positions(kind, row, factor * factors[kind, row])


class TrafficAnalysis:
    """What has been found out about the traffic on some results."""

    def __init__(self, results: Solution) -> None:
        self.results, self.spec = results, results.spec
        self._tangents: dict[str, Tangent] = {}
        self._moving: dict[str, MovingLoads] = {}
        self._kept: dict[object, Effects] = {}
        self.reports: dict[str, object] = {}

    @cached_property
    def names(self) -> list[str]:
        return [*self.spec.traffic, *self.spec.combinations]

    def named(self, name: str | None) -> str:
        if not self.names:
            raise InputError("the model has no traffic; add a table such as [traffic.road]")
        if name is None and len(only := list(self.spec.traffic) or self.names) == 1:
            return only[0]
        if not isinstance(name, str) or name not in self.names:
            which = "say which traffic" if name is None else f"{name!r} is no traffic"
            raise InputError(f"{which} or combination; {choices(name or '', self.names)}")
        return name

    def traffic_in(self, name: str) -> list[str]:
        if name in self.spec.traffic:
            return [name]
        return [case.traffic for case in self.spec.combinations[name].cases if case.traffic]

    def has_forces(self, name: str, member: str) -> bool:
        """Under traffic, those of a member on a foundation are not known."""
        return not (self.spec.members[member].foundation and self.traffic_in(name))

    def stages_in(self, name: str) -> list[str]:
        """Those that it needs, in order."""
        cases = self.spec.combinations[name].cases if name in self.spec.combinations else ()
        needed = {stage_of(self.spec, self.spec.traffic[each]) for each in self.traffic_in(name)}
        needed |= {case.after or case.stage or "" for case in cases}
        return [stage.name for stage in self.spec.stages if stage.name in needed]

    def moving(self, name: str) -> MovingLoads:
        if name not in self._moving:
            stage = stage_of(self.spec, self.spec.traffic[name])
            if stage not in self._tangents:
                self._tangents[stage] = Tangent(self.results, stage)
            self._moving[name] = MovingLoads(self.results, name, self._tangents[stage])
        return self._moving[name]

    def effects(self, name: str, places: Places) -> Effects:
        if name in self.spec.combinations:
            return _Combined(
                [(c, self._of_case(c, places)) for c in self.spec.combinations[name].cases]
            )
        key = name, places.probe, *(a if a is None else a.tobytes() for a in places[1:])
        if key not in self._kept:
            self._kept[key] = _OfTraffic(self.moving(name), places)
            if len(self._kept) > 200:
                del self._kept[next(iter(self._kept))]
        return self._kept[key]

    def _of_case(self, case: LoadCase, places: Places) -> Effects:
        if case.traffic is None:
            return _OfStage(self.results, case, places)
        return self.effects(case.traffic, places)
