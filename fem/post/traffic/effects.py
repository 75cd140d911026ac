"""The greatest and least effects of traffic, of stages, and of their combinations."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.errors import InputError, choices
from ....core.kernel import Floats, Ints
from ...model.probe import TOTALS
from ...model.road import stage_of
from ...model.traffic import LoadCase
from ...results.solution import Solution
from .correction import Correction, Departure
from .nonlinear import NonlinearStructure
from .position import Position
from .readings import ProbePoints, TangentReader
from .worst import SIGNS, MovingLoads, WorstPositions

_MOST_KEPT = 200


class Effects(ABC):
    """The greatest and the least of a quantity. A `kind` of extreme indexes `SIGNS`."""

    values: Floats  # sign, place
    departures: Sequence[Departure] = ()

    @abstractmethod
    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Return another quantity under one kind of extreme, by side of the section and row."""

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        """Yield the position of each traffic that gives one kind of extreme at a place."""
        yield from ()


class _OfTraffic(Effects):
    def __init__(self, worst: WorstPositions, correction: Correction | None = None) -> None:
        self.worst, self._correction = worst, correction
        self.values = (correction or worst).values
        self._positions = (correction or worst).positions
        self.departures = correction.departures if correction else ()

    def coincident(self, quantity: str, kind: int, rows: Ints) -> Floats:
        """Read the quantity with the traffic in the positions of these extremes."""
        pieces, search = self.worst.pieces, self.worst.search
        places = self.worst.places.picked(rows).of(quantity)
        lines, positions = pieces.lines(places), self._positions[kind].picked(rows)
        values = np.array(
            [search.effects(lines, positions, pieces.sections[rows], s) for s in SIGNS]
        )
        if self._correction and self._correction.is_applied:
            return self._correction.coincident(places, kind, rows, values)
        return values

    def positions(self, kind: int, row: int, factor: float) -> Iterator[Position]:
        """Yield the one position that gives this extreme."""
        yield Position(self.worst.search, self._positions[kind], row, factor)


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
        start, end = places.read(self._reader, self._steps)
        return np.asarray(end - start if self._is_change else end)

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
        self.departures = [entry for _, effects in cases for entry in effects.departures]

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
        self._nonlinear: dict[str, NonlinearStructure] = {}
        self._kept: dict[object, _OfTraffic] = {}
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
                self._tangents[stage] = TangentReader.after(self.solution, stage)
            self._moving[name] = MovingLoads(self.solution, name, self._tangents[stage])
        return self._moving[name]

    def nonlinear(self, name: str) -> NonlinearStructure:
        """Return the nonlinear structure after a traffic's stage."""
        tangent = self.moving(name).tangent
        if tangent.stage not in self._nonlinear:
            self._nonlinear[tangent.stage] = NonlinearStructure(self.solution, tangent)
        return self._nonlinear[tangent.stage]

    def is_large(self, name: str) -> bool:
        """Whether the structure is too large to be analysed for every section of a member."""
        return any(self.nonlinear(traffic).is_large for traffic in self.traffic_in(name))

    def effects(self, name: str, places: ProbePoints, is_linear: bool = False) -> Effects:
        """Return the extremes of a traffic or combination at these places.

        Unless `is_linear`, they are checked against the nonlinear structure.
        """
        if name in self.spec.traffic:
            return self._of_traffic(name, places, is_linear)
        cases = self.spec.combinations[name].cases
        return _Combined([(case, self._of_case(case, places, is_linear)) for case in cases])

    def _of_case(self, case: LoadCase, places: ProbePoints, is_linear: bool) -> Effects:
        if case.traffic is None:
            return _OfStage(self.solution, case, places)
        return self._of_traffic(case.traffic, places, is_linear)

    def _of_traffic(self, name: str, places: ProbePoints, is_linear: bool) -> _OfTraffic:
        probe, structure = places.probe, self.nonlinear(name)
        has_tendons = any(probe.member in tendon.member for tendon in self.spec.tendons.values())
        if probe.quantity in TOTALS and not has_tendons:  # the two can then share their search
            places = places.of(probe.quantity.removesuffix("_total"))
        is_linear = is_linear or structure.is_linear or self.spec.result_format == 1
        key = name, is_linear, places.probe, *(a if a is None else a.tobytes() for a in places[1:])
        if key not in self._kept:
            if is_linear:
                self._kept[key] = _OfTraffic(WorstPositions(self.moving(name), places))
            else:
                worst = self._of_traffic(name, places, is_linear=True).worst
                self._kept[key] = _OfTraffic(worst, Correction(name, worst, structure))
            if len(self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        return self._kept[key]
