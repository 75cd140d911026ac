"""The greatest and least effects of traffic, in the model's units."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ....core import units
from ....core.kernel import Floats, Ints
from ...model.probe import FORCES, QUANTITIES, TOTALS
from .effects import Effects, TrafficAnalysis
from .places import around_peaks, read_places
from .position import LoadedLane
from .warnings import departure_warnings, state_warnings
from .worst import SIGNS

Side = Literal["before", "after"]
SIDES: tuple[Side, Side] = "before", "after"


class Extreme:
    """The greatest (`kind` 0) or least (1) value at one entry of an envelope."""

    def __init__(self, envelope: "Envelope", kind: int, entry: int) -> None:
        self.envelope, self._kind = envelope, kind
        self._effects, self._row = envelope.effects_at(entry)
        self.value = float((envelope.max, envelope.min)[kind][entry])
        is_along = envelope.probe.support is None
        self.x = float(envelope.x[entry]) if is_along else None
        self.side = envelope.side[entry] if is_along else None

    @cached_property
    def coincident(self) -> dict[str, tuple[float, float]]:
        """Each section force or reaction, just before and just after an axle on the section."""
        forces = self.envelope.coincident_in(self._effects, self._kind, np.array([self._row]))
        return {name: (float(pair[0, 0]), float(pair[1, 0])) for name, pair in forces.items()}

    @cached_property
    def lanes(self) -> list[LoadedLane]:
        """The vehicle in each loaded lane."""
        positions = self._effects.positions(self._kind, self._row, 1.0)
        return [lane for position in positions for lane in position.lanes()]

    @property
    def loads(self) -> list[dict[str, Any]]:
        """The traffic in this position, with its factors, as a stage's `loads`."""
        positions = self._effects.positions(self._kind, self._row, 1.0)
        return [load for position in positions for load in position.loads()]


class Envelope:
    """The `max` and `min` of a quantity at each `x`, under one traffic or combination."""

    def __init__(
        self,
        analysis: TrafficAnalysis,
        name: str | None,
        quantity: str,
        place: dict[str, Any],
        is_linear: bool = False,
    ) -> None:
        """`is_linear` leaves out the check against the nonlinear structure."""
        self.analysis = analysis
        self.name = analysis.named(name)
        places, refine = read_places(analysis.solution, quantity, place)
        self.probe = places.probe
        self._size = analysis.spec.units.system.size
        self._batches = [(places, analysis.effects(self.name, places, is_linear))]
        closer = around_peaks(places, self._batches[0][1].values) if refine else None
        if closer:
            is_linear = is_linear or analysis.is_large(self.name)
            self._batches.append((closer, analysis.effects(self.name, closer, is_linear)))
        x = np.concatenate([places.x for places, _ in self._batches])
        self._order = np.argsort(x, kind="stable") if refine else np.arange(len(x))
        self.x: Floats = x[self._order] / self._size(units.LENGTH)
        before = np.concatenate([places.before for places, _ in self._batches])
        self.side = [SIDES[not is_before] for is_before in before[self._order]]
        values = np.hstack([effects.values for _, effects in self._batches])[:, self._order]
        self.max: Floats = values[0] / self._size(self.probe.dimension) + 0.0
        self.min: Floats = values[1] / self._size(self.probe.dimension) + 0.0
        self.departures = [entry for _, effects in self._batches for entry in effects.departures]
        self.warnings = state_warnings(analysis, self.name, self.probe)
        self.warnings += departure_warnings(analysis.spec, self.departures)

    def effects_at(self, entry: int) -> tuple[Effects, int]:
        """Return the effects that hold an entry of `x`, and its row in them."""
        row = int(self._order[entry])
        places, effects = self._batches[0]
        return (effects, row) if row < len(places.x) else (self._batches[1][1], row - len(places.x))

    @cached_property
    def extremes(self) -> tuple[Extreme, Extreme]:
        """The greatest and the least. Of two that are equal to round-off, the first counts."""
        signed = SIGNS[0] * self.max, SIGNS[1] * self.min
        greatest, least = (int((v >= v.max() - 1e-8 * np.abs(v).max()).argmax()) for v in signed)
        return Extreme(self, 0, greatest), Extreme(self, 1, least)

    @cached_property
    def coincident_dimensions(self) -> dict[str, units.Dimension]:
        """The section forces or reactions that are given with an extreme."""
        space, probe = self.analysis.spec.space, self.probe
        if probe.support is not None:
            reactions = list(QUANTITIES["support"].items())
            return {reactions[dof][0]: reactions[dof][1].dimension for dof in space.kept}
        if not (probe.member and self.analysis.has_forces(self.name, probe.member)):
            return {}
        forces, totals = (dict(list(names.items())[: space.size]) for names in (FORCES, TOTALS))
        if probe.quantity in TOTALS:
            return totals | forces
        return forces | totals if self.analysis.spec.tendons else forces

    def coincident_in(self, effects: Effects, kind: int, rows: Ints) -> dict[str, Floats]:
        """Return each coincident force by side and by row of these effects."""
        return {
            name: effects.coincident(name, kind, rows) / self._size(dimension) + 0.0
            for name, dimension in self.coincident_dimensions.items()
        }

    def coincident(self, kind: int) -> dict[str, Floats]:
        """Return each force that is coincident with `max` or `min`, by side and by entry."""
        batches = [self.coincident_in(e, kind, np.arange(len(p.x))) for p, e in self._batches]
        return {name: np.hstack([b[name] for b in batches])[:, self._order] for name in batches[0]}


def basis_of(envelopes: Iterable[Envelope]) -> str:
    """Return the words that say how traffic was analysed, to stand before the name of its stage."""
    is_corrected = any(entry.is_corrected for e in envelopes for entry in e.departures)
    return "applied to the nonlinear structure after" if is_corrected else "linear about the end of"


def round_offs(envelopes: Iterable[Envelope]) -> dict[units.Dimension, float]:
    """Return, for each dimension, the size below which a value is shown as zero."""
    sizes: dict[units.Dimension, float] = {}
    for envelope in envelopes:
        size = 1e-7 * float(np.abs([envelope.max, envelope.min]).max())
        sizes[envelope.probe.dimension] = max(sizes.get(envelope.probe.dimension, 0.0), size)
    return sizes
