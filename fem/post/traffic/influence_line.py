"""Influence lines, in the model's units."""

from typing import Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ...results.questions import read_lengths
from .effects import TrafficAnalysis
from .influence import RoadSegments
from .places import read_places
from .skewed_ends import ON_THE_LINE
from .warnings import linearity_warnings, skew_warnings


class InfluenceLine:
    """The `values` of a quantity under a unit downward force at each `x` along the road."""

    def __init__(
        self, analysis: TrafficAnalysis, name: str | None, quantity: str, place: dict[str, Any]
    ) -> None:
        self.analysis = analysis
        self.name = analysis.named(name)
        system = analysis.spec.units.system
        if self.name not in analysis.spec.traffic:
            raise InputError(f"'{self.name}' is a combination; name some traffic")
        places, _ = read_places(analysis.solution, quantity, place)
        if len(places.x) > 1:
            raise InputError("an influence line is of one place; give a single 'x'")
        self.places = places
        moving = analysis.moving(self.name)
        self._pieces = pieces = RoadSegments(moving.tangent, moving.road, moving.ends, places)
        self._lines = pieces.lines(places) * system.size(units.FORCE)
        self._lines /= system.size(places.probe.dimension)
        sections = pieces.sections[~np.isnan(pieces.sections)]
        others = pieces.breaks[
            ~(np.abs(pieces.breaks[:, None] - sections) < pieces.nudge).any(axis=1)
        ]
        if pieces.ends:  # the lines jump where the load leaves the deck
            limits = pieces.ends.limits(np.append(0.0, moving.road.y))
            beside = np.add.outer(limits, (-ON_THE_LINE / 2, ON_THE_LINE / 2))
            others = np.union1d(others, np.round(beside, 3))
            others = others[(others >= pieces.breaks[0]) & (others <= pieces.breaks[-1])]
        stations = np.sort(
            np.concatenate((others, sections - pieces.nudge, sections + pieces.nudge))
        )
        self._stations = np.clip(stations, pieces.breaks[0], pieces.breaks[-1])
        self.x: Floats = np.round(self._stations, 3) / system.size(units.LENGTH)
        self.values: Floats = self._at(self._stations, np.zeros(()))
        self.warnings = linearity_warnings(analysis, self.name, places.probe, is_checked=False)
        self.warnings += skew_warnings(analysis, self.name)

    def _at(self, stations: Any, y: Any) -> Any:
        by_line = self._pieces.values(self._lines, stations.reshape(1, -1))[0]
        shares = self._pieces.road.lever(y)
        if self._pieces.ends:
            shares = shares * self._pieces.ends.on_deck(stations, y)[..., None]
        return (by_line.reshape(*stations.shape, -1) * shares).sum(axis=-1) + 0.0

    def at(self, x: object, y: object) -> float | Floats:
        """Return the value with the load anywhere. On the section, it counts as a stage's load."""
        spec, pieces = self.analysis.spec, self._pieces
        stations, across = np.broadcast_arrays(
            read_lengths(spec, "x", x), read_lengths(spec, "y", y)
        )
        for end in pieces.breaks[[0, -1]]:
            stations = np.where(np.abs(stations - end) < pieces.nudge, end, stations)
        beside = pieces.sections[0] + pieces.nudge * (1 if self.places.before[0] else -1)
        beside = np.clip(beside, *pieces.breaks[[0, -1]])
        on_it = np.abs(stations - pieces.sections[0]) < pieces.nudge
        values = self._at(np.where(on_it, beside, stations), across)
        return values if values.ndim else float(values)

    def across(self) -> dict[float, Floats]:
        """Return the lines by y: on each girder, or on the centre line and the outer tracks."""
        road, tracks = self._pieces.road, self.analysis.moving(self.name).across.tracks
        outer = tracks[[0, -1]] if len(road.y) > 1 else ()
        offsets = road.y if road.is_grillage else np.unique([0.0, *outer])
        unit = road.spec.units.system.size(units.LENGTH)
        return {round(y, 3) / unit + 0.0: self._at(self._stations, np.array(y)) for y in offsets}
