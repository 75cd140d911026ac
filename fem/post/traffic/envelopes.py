"""Envelopes as users hold them, in the model's units."""

from collections.abc import Iterable
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from ....core import units
from ....core.kernel import Floats, Ints
from ...model.probe import FORCES, QUANTITIES
from ...output.tables.writing import heading, write_csv
from .effects import SIGNS, Effects, TrafficAnalysis
from .handover import model_to_failure
from .places import around_peaks, read_places
from .position import LoadedLane
from .readings import Places
from .warnings import state_warnings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...api.model import Model

KINDS = "max", "min"
SIDES = "before", "after"


class Extreme:
    """The greatest or least `value`, its `x` and `side`, and what goes with it."""

    def __init__(self, envelope: "Envelope", kind: int, batch: int, row: int) -> None:
        self._study, self._name, self._kind, self._row = envelope._study, envelope.name, kind, row
        (places, self._effects), self._envelope = envelope._batches[batch], envelope
        self.value = float(self._effects.values[kind, row] / envelope._unit) + 0.0
        along = places.probe.support is None
        self.x = float(places.x[row] / envelope._length) if along else None
        self.side = SIDES[not places.before[row]] if along else None

    def __repr__(self) -> str:
        return f"<Extreme {self.value:.6g}" + (">" if self.x is None else f" at x = {self.x:.6g}>")

    @cached_property
    def coincident(self) -> dict[str, tuple[float, float]]:
        """Each section force or reaction: just before and just after an axle on the section."""
        found = self._envelope._coincident(self._effects, self._kind, np.array([self._row]))
        return {name: (float(each[0, 0]), float(each[1, 0])) for name, each in found.items()}

    @cached_property
    def lanes(self) -> list[LoadedLane]:
        positions = self._effects.positions(self._kind, self._row, 1.0)
        return [lane for position in positions for lane in position.lanes()]

    @property
    def loads(self) -> list[dict[str, Any]]:
        """The traffic in this position, with its factors, as a stage's `loads`."""
        positions = self._effects.positions(self._kind, self._row, 1.0)
        return [load for position in positions for load in position.loads()]

    def model_to_failure(self) -> "Model":
        """The stages that the traffic follows, and then its loads `until = "failure"`."""
        from ...api.model import Model

        return Model.from_definition(model_to_failure(self._study, self._name, self.loads))


class Envelope:
    """`max` and `min` at each `x`, on its `side`; `maximum` and `minimum` over them all."""

    def __init__(self, study: TrafficAnalysis, name: str, places: Places, refine: bool) -> None:
        self._study, self.name, self._probe = study, name, places.probe
        self.quantity, system = places.probe.quantity, study.spec.units.system
        self._unit, self._length = system.size(places.probe.dimension), system.size(units.LENGTH)
        self._batches = [(places, study.effects(name, places))]
        if refine and (closer := around_peaks(places, self._batches[0][1].values)):
            self._batches.append((closer, study.effects(name, closer)))
        x = np.concatenate([each.x for each, _ in self._batches])
        self._order = np.argsort(x, kind="stable") if refine else np.arange(len(x))
        self.x = x[self._order] / self._length
        before = np.concatenate([each.before for each, _ in self._batches])[self._order]
        self.side = [SIDES[not each] for each in before]
        values = np.hstack([effects.values for _, effects in self._batches])
        self.max, self.min = values[:, self._order] / self._unit + 0.0
        self.warnings = state_warnings(study, name, places.probe)

    def __repr__(self) -> str:
        return f"<Envelope of {self.quantity}, {self.min.min():.6g} to {self.max.max():.6g}>"

    def _extreme(self, kind: int, entry: int) -> Extreme:
        row, first = int(self._order[entry]), len(self._batches[0][0].x)
        return Extreme(self, kind, *((0, row) if row < first else (1, row - first)))

    def _peak(self, kind: int) -> Extreme:
        """The first, so that round-off does not choose between two that mirror each other."""
        values = SIGNS[kind] * (self.max, self.min)[kind]
        return self._extreme(
            kind, int((values >= values.max() - 1e-8 * np.abs(values).max()).argmax())
        )

    @cached_property
    def maximum(self) -> Extreme:
        return self._peak(0)

    @cached_property
    def minimum(self) -> Extreme:
        return self._peak(1)

    @cached_property
    def _companions(self) -> dict[str, units.Dimension]:
        space, probe = self._study.spec.space, self._probe
        if probe.support is not None:
            every = list(QUANTITIES["support"].items())
            return {every[motion][0]: every[motion][1].dimension for motion in space.kept}
        has_forces = probe.member and self._study.has_forces(self.name, probe.member)
        return dict(list(FORCES.items())[: space.size]) if has_forces else {}

    def _coincident(self, effects: Effects, kind: int, rows: Ints) -> dict[str, Floats]:
        size = self._study.spec.units.system.size
        return {
            name: effects.coincident(name, kind, rows) / size(dimension) + 0.0
            for name, dimension in self._companions.items()
        }

    def to_csv(self, path: str | PathLike[str]) -> None:
        """Two rows for each x: its greatest and its least, with coincident forces and axles."""
        study, rows = self._study, []
        both = {name: SIDES if name == "Vz" else ("",) for name in self._companions}
        both |= {name: SIDES for name in ("N", "T") if name in both}
        for kind, label in enumerate(KINDS):
            found = [self._coincident(e, kind, np.arange(len(p.x))) for p, e in self._batches]
            forces = [
                np.hstack([batch[name] for batch in found])[number, self._order]
                for name, sides in both.items()
                for number in range(len(sides))
            ]
            for entry in range(len(self.x)):
                at = self._extreme(kind, entry)
                lanes = "; ".join(
                    f"lane {lane.lane} y={lane.y:g} x=" + " ".join(f"{x:g}" for x in lane.x)
                    for lane in at.lanes
                    if lane.x
                )
                rows.append((at.x, at.side, label, at.value, *(f[entry] for f in forces), lanes))
        unit = study.spec.units.system.label
        headings = [heading("x", unit(units.LENGTH)), "side", "extreme"]
        headings.append(heading(self.quantity, unit(self._probe.dimension)))
        for name, sides in both.items():
            labels = (f"with {name} {side}".strip() for side in sides)
            headings += [heading(label, unit(self._companions[name])) for label in labels]
        write_csv(path, (*headings, "axles"), rows)

    def plot(self) -> "Figure":
        from ...output.plots.traffic import envelopes_sheet

        return envelopes_sheet(self._study, self.name, [[self]])


def round_offs(envelopes: Iterable[Envelope]) -> dict[units.Dimension, float]:
    """For each kind of quantity, the size below which a value is shown as zero."""
    found: dict[units.Dimension, float] = {}
    for own in envelopes:
        kind = own._probe.dimension
        found[kind] = max(found.get(kind, 0.0), 1e-7 * float(np.abs([own.max, own.min]).max()))
    return found


def envelope(
    study: TrafficAnalysis, name: str | None, quantity: str, place: dict[str, Any]
) -> Envelope:
    name = study.named(name)
    return Envelope(study, name, *read_places(study.results, quantity, place))
