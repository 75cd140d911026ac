"""The road: stations along it, and the lines onto which a load at any y is shared.

The lines are the girders of a grillage. A single member in space has two, a metre apart, so that
sharing by the lever rule gives it the load and its torque. In the plane it has one.
"""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.rotations import cross, dot, size_of
from .spec import Spec
from .traffic import Traffic

_APART = 1000.0  # mm
_PARALLEL = 0.02  # of the least spacing, by which a girder may stray
_SAMPLES = 33


class Leg(NamedTuple):
    """A member of a line, and the stations of some of its points."""

    member: str
    x: Floats
    stations: Floats
    y: float | None  # of the line in its section, unless that is the axis

    def station_of(self, x: Floats) -> Floats:
        """The stations of the road at these x of the member."""
        return np.interp(x, self.x, self.stations)

    def x_of(self, stations: Floats) -> Floats:
        """The x of the member at these stations of the road."""
        return np.interp(stations, self.stations, self.x)


def girders_of(spec: Spec, traffic: Traffic) -> Sequence[Sequence[str]]:
    """Each as a chain of members."""
    if traffic.deck is None:
        return traffic.girders or [traffic.member or ()]
    names = (f"{traffic.deck}_girder{number}" for number in count(1))
    return [[name] for name in takewhile(spec.members.__contains__, names)]


def stage_of(spec: Spec, traffic: Traffic) -> str:
    """By default, the last one before any that has an `until` or places traffic."""
    plain = [*takewhile(lambda stage: not (stage.until or stage.traffic), spec.stages)]
    if traffic.stage is None and not plain:
        raise InputError("it needs a stage to follow; add an earlier one, with only a 'name'")
    return plain[-1].name if traffic.stage is None else traffic.stage


def _require_chain(spec: Spec, chain: Sequence[str]) -> None:
    for name in chain:
        member = spec.members[name]
        if member.is_truss:
            raise InputError(f"'{name}' is a truss, which takes no load between its ends")
        if np.abs(member.axes(np.linspace(0, member.length, 5))[:, 2, 2]).min() < 0.5:
            raise InputError(f"the top of '{name}' does not face up, so no road can lie on it")
    for first, second in pairwise(chain):
        one, other = spec.members[first], spec.members[second]
        gap = other.position(0.0) - one.position(one.length)
        if size_of(gap[:2] @ np.eye(2, 3)) > 10 * (one.tolerance + other.tolerance):
            raise InputError(
                f"'{second}' does not start where '{first}' ends; list members that follow on "
                "from one another, drawn in one direction"
            )


class Road:
    def __init__(
        self, spec: Spec, girders: Sequence[Sequence[str]], first_y: float | None = None
    ) -> None:
        """y is zero midway between the outer girders, unless the first one's is given."""
        self.spec = spec
        self.is_grillage = len(girders) > 1
        self.members = [name for chain in girders for name in chain]
        if len(set(self.members)) < len(self.members):
            raise InputError("a member is listed twice")
        if self.is_grillage and not spec.is_spatial:
            raise InputError("'girders' are for models in space; in the plane, give 'member'")
        for chain in girders:
            _require_chain(spec, chain)
        self._guide = self._along(girders[len(girders) // 2], None)
        self._guide_y = 0.0
        if self.is_grillage:
            self.lines, self.y = self._side_by_side(girders, first_y)
        else:
            self.y = np.array([0.0, _APART][: spec.space.planes])
            self.lines = [self._along(girders[0], y if spec.is_spatial else None) for y in self.y]
        self.start = min(float(line[0].stations[0]) for line in self.lines)
        self.end = max(float(line[-1].stations[-1]) for line in self.lines)

    def _along(self, chain: Sequence[str], y: float | None) -> list[Leg]:
        ends = np.cumsum([0.0, *(self.spec.members[name].length for name in chain)])
        return [
            Leg(name, np.array([0.0, self.spec.members[name].length]), ends[i : i + 2], y)
            for i, name in enumerate(chain)
        ]

    def _side_by_side(
        self, girders: Sequence[Sequence[str]], first_y: float | None
    ) -> tuple[list[list[Leg]], Floats]:
        lines, offsets = [], []
        for chain in girders:
            members = [self.spec.members[name] for name in chain]
            x = [np.linspace(0, member.length, _SAMPLES) for member in members]
            places = [
                self.place_of(m.position(values)) for m, values in zip(members, x, strict=True)
            ]
            lines.append([Leg(n, a, f[0], None) for n, a, f in zip(chain, x, places, strict=True)])
            offsets.append(np.concatenate([entry[1] for entry in places]))
        y = np.array([entry.mean() for entry in offsets])
        least = np.diff(np.sort(y)).min()
        for line, values in zip(lines, offsets, strict=True):
            backwards = any((np.diff(leg.stations) <= 0).any() for leg in line)
            if backwards or not np.ptp(values) < _PARALLEL * least:
                raise InputError(
                    f"girder '{line[0].member}' does not run beside '{self._guide[0].member}' at "
                    "one distance and in one direction, which the lever rule needs"
                )
        self._guide_y = -(y.min() + y.max()) / 2 if first_y is None else first_y - y[0]
        return [lines[number] for number in np.argsort(y)], np.sort(y) + self._guide_y

    def place_of(self, points: Floats) -> tuple[Floats, Floats]:
        """The station and the y of points, in plan."""
        candidates = []
        for leg in self._guide:
            member = self.spec.members[leg.member]
            x = np.linspace(0, member.length, _SAMPLES)
            x = x[size_of((points[:, None] - member.position(x)) * (1, 1, 0)).argmin(axis=1)]
            for _ in range(12):
                heading = member.axes(x)[:, 0] * (1, 1, 0)
                gap = points - member.position(x)
                x = x + dot(gap, heading) / dot(heading, heading)
                x = np.clip(x, -member.length, 2 * member.length)
            y = cross(heading, gap)[:, 2] / size_of(heading)
            beyond = np.abs(x - np.clip(x, 0, member.length))
            candidates.append((np.hypot(beyond, y), leg.stations[0] + x, y + self._guide_y))
        distance, stations, y = np.moveaxis(np.array(candidates), 1, 0)
        nearest = distance.argmin(axis=0), np.arange(len(points))
        return stations[nearest], y[nearest]

    def points_at(self, stations: Floats, y: Floats) -> Floats:
        """The points at these stations and y, level with the axis of the middle girder."""
        points, left = np.zeros((2, len(stations), 3))
        for leg in self._guide:
            member = self.spec.members[leg.member]
            on_leg = (stations >= leg.stations[0]) | (leg is self._guide[0])
            x = stations[on_leg] - leg.stations[0]
            points[on_leg] = member.position(x)
            left[on_leg] = np.cross((0, 0, 1), member.axes(x)[:, 0])
        return np.asarray(points + ((y - self._guide_y) / size_of(left))[:, None] * left)

    def legs(self) -> Iterator[tuple[int, Leg]]:
        """Each member of the road, after the number of its line."""
        return ((number, leg) for number, line in enumerate(self.lines) for leg in line)

    def lever(self, y: Floats) -> Floats:
        """Each line's share of a load at y. Beyond the outer line, the next one is lifted."""
        if len(self.y) == 1:
            return np.ones((*np.shape(y), 1))
        bay, units = np.searchsorted(self.y[1:-1], y), np.eye(len(self.y))
        share = ((y - self.y[bay]) / np.diff(self.y)[bay])[..., None]
        return np.asarray(units[bay] * (1 - share) + units[bay + 1] * share)

    def stretch(self, stations: Floats, y: Floats) -> Floats:
        """By y and station: the length of road there for each length of station."""
        curvature = np.zeros(len(stations))
        for leg in self._guide if self.spec.is_spatial else ():
            member = self.spec.members[leg.member]
            on_leg = (stations >= leg.stations[0]) | (leg is self._guide[0])
            x = np.clip(stations[on_leg] - leg.stations[0], 1.0, member.length - 1.0)
            curvature[on_leg] = cross(member.axes(x - 0.5)[:, 0], member.axes(x + 0.5)[:, 0])[:, 2]
        return np.asarray(1 - (y - self._guide_y)[:, None] * curvature)
