"""Which supports and members belong to an interior pier, where HL-93 also tries two trucks."""

from collections.abc import Iterator

import numpy as np

from ....core.kernel import Floats
from ....core.rotations import size_of
from ...mesh.stations import find_joints
from ...model.places import Locator, Place
from ...model.road import Road

_END_ZONE = 3000.0  # mm; a support further than this from the road's ends is an interior one


class Piers:
    """The substructure of a road: groups of its other members, joined directly or by bearings.

    A group that stands on the ground and meets the road only away from its ends is a pier. In one
    that also meets an end, such as a truss, the nearest of its supports decides.
    """

    def __init__(self, road: Road, locator: Locator) -> None:
        self._road, self._spec, self._locator = road, road.spec, locator
        self._groups = {name: {name} for name in self._spec.members if name not in road.members}
        self._road_points: dict[str, list[Floats]] = {name: [] for name in self._groups}
        for places in self._connections():
            below = [place.member for place in places if place.member in self._groups]
            group = set[str]().union(*(self._groups[name] for name in below))
            self._groups.update(dict.fromkeys(group, group))
            for name in below:
                self._road_points[name] += [p.point for p in places if p.member in road.members]

    def _connections(self) -> Iterator[list[Place]]:
        yield from find_joints(self._spec, self._locator)
        for support in self._spec.supports.values():
            if support.on:
                above = self._locator.place_of(support)
                yield [above, Place(support.on.member, support.on.x, above.point)]

    def _ground_points(self, group: set[str]) -> Iterator[Floats]:
        for support in self._spec.supports.values():
            place = self._locator.place_of(support)
            if place.member in group and not support.on:
                yield place.point
        for member in (self._spec.members[name] for name in group):
            if member.foundation:
                yield from member.position(np.linspace(0.0, member.length, 9))

    def is_interior(self, point: Floats) -> bool:
        """Return whether a point lies, in plan, clear of both ends of the nearest girder line."""
        (station,), (y,) = self._road.place_of(point[None])
        line = self._road.lines[np.abs(self._road.y - y).argmin()]
        return bool(min(station - line[0].stations[0], line[-1].stations[-1] - station) > _END_ZONE)

    def has_member(self, name: str, point: Floats) -> bool:
        """Return whether a member is part of an interior pier, at this point of it."""
        group = self._groups.get(name, set())
        interior = [self.is_interior(p) for member in group for p in self._road_points[member]]
        ground = np.array([*self._ground_points(group)])
        if not (any(interior) and len(ground)):
            return False
        return all(interior) or self.is_interior(ground[size_of(ground - point).argmin()])

    def has_support(self, name: str) -> bool:
        """Return whether a support is an interior one, or holds an interior pier."""
        place = self._locator.place_of(self._spec.supports[name])
        if place.member in self._road.members:
            return self.is_interior(place.point)
        return self.has_member(place.member, place.point)
