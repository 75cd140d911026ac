"""Influence lines as users hold them, in the model's units."""

from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ....core import units
from ....core.errors import InputError
from ...output.tables.writing import heading, write_csv
from ...results.questions import _lengths
from .effects import TrafficAnalysis
from .influence import Pieces
from .places import read_places
from .warnings import linearity_warnings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class InfluenceLine:
    """The `values` of a quantity under one unit of force downwards at each `x` along the road,
    on its centre line. An `x` is there twice where the line may jump."""

    def __init__(
        self, study: TrafficAnalysis, name: str | None, quantity: str, place: dict[str, Any]
    ) -> None:
        self._study, self.name, system = study, study.named(name), study.spec.units.system
        if self.name not in study.spec.traffic:
            raise InputError(f"'{self.name}' is a combination; name some traffic")
        places, _ = read_places(study.results, quantity, place)
        if len(places.x) > 1:
            raise InputError("an influence line is of one place; give a single 'x'")
        moving, self._places = study.moving(self.name), places
        self._pieces = pieces = Pieces(moving.tangent, moving.road, places)
        self._lines = pieces.lines(places) * system.size(units.FORCE)
        self._lines /= system.size(places.probe.dimension)
        own = pieces.sections[~np.isnan(pieces.sections)]
        others = pieces.breaks[~(np.abs(pieces.breaks[:, None] - own) < pieces.nudge).any(axis=1)]
        stations = np.sort(np.concatenate((others, own - pieces.nudge, own + pieces.nudge)))
        self._stations = np.clip(stations, pieces.breaks[0], pieces.breaks[-1])
        self.x = np.round(self._stations, 3) / system.size(units.LENGTH)
        self.values = self._at(self._stations, np.zeros(()))
        self.warnings = linearity_warnings(study, self.name, places.probe)

    def __repr__(self) -> str:
        quantity = self._places.probe.quantity
        return f"<InfluenceLine of {quantity}, {self.values.min():.6g} to {self.values.max():.6g}>"

    def _at(self, stations: Any, y: Any) -> Any:
        by_line = self._pieces.values(self._lines, stations.reshape(1, -1))[0]
        return (by_line.reshape(*stations.shape, -1) * self._pieces.road.lever(y)).sum(
            axis=-1
        ) + 0.0

    def at(self, x: ArrayLike, y: ArrayLike = 0.0) -> Any:
        """With the load anywhere. One on the section counts as a stage's load there would."""
        spec, pieces = self._study.spec, self._pieces
        stations, across = np.broadcast_arrays(_lengths(spec, "x", x), _lengths(spec, "y", y))
        for end in pieces.breaks[[0, -1]]:
            stations = np.where(np.abs(stations - end) < pieces.nudge, end, stations)
        beside = pieces.sections[0] + pieces.nudge * (1 if self._places.before[0] else -1)
        beside = np.clip(beside, *pieces.breaks[[0, -1]])
        on_it = np.abs(stations - pieces.sections[0]) < pieces.nudge
        values = self._at(np.where(on_it, beside, stations), across)
        return values if values.ndim else float(values)

    def _across(self) -> dict[float, Any]:
        """By y: on each girder, or on the centre line and the outermost tracks."""
        road, tracks = self._pieces.road, self._study.moving(self.name).across.tracks
        every = (
            road.y if road.is_grillage else np.unique([0.0, *tracks[[0, -1]] * (len(road.y) > 1)])
        )
        unit = road.spec.units.system.size(units.LENGTH)
        return {round(y, 3) / unit + 0.0: self._at(self._stations, np.array(y)) for y in every}

    def to_csv(self, path: str | PathLike[str]) -> None:
        lines, label = self._across(), self._study.spec.units.system.label
        unit = f"{label(self._places.probe.dimension) or 1} per {label(units.FORCE)}"
        names = [heading(f"{self._places.probe.quantity} for y = {y:g}", unit) for y in lines]
        rows = zip(self.x, *lines.values(), strict=True)
        write_csv(path, (heading("x", label(units.LENGTH)), *names), rows)

    def plot(self) -> "Figure":
        from ...output.plots.traffic import influence_sheet

        return influence_sheet(self)
