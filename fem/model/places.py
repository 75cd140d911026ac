"""Finding the members that pass through a point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.kernel import Floats
from ...core.rotations import dot, size_of
from .load import PointLoad
from .member import nearest_along
from .space import in_space
from .spec import Spec
from .support import Support


class Place(NamedTuple):
    """A point that moves rigidly with a member's section at x."""

    member: str
    x: float
    point: Floats


class Locator:
    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._names = list(spec.members)
        self._members = [*spec.members.values()]
        self._joints = np.array([m.joint_points for m in self._members])
        self._origins = np.array([m.line.point(np.zeros(())) for m in self._members])
        self._directions = np.array([m.axes()[0] for m in self._members])
        self._lengths = np.array([m.length for m in self._members])
        self._placed: dict[int, tuple[object, Place]] = {}  # the item is kept, and so is its id
        self._curved = [index for index, member in enumerate(self._members) if member.is_curved]

    def through(self, point: ArrayLike, reach: float = 1e-4) -> list[Place]:
        """Every member that ends at or runs through the point, within `reach` of its length."""
        where = in_space(point)
        tolerance = reach * self._lengths
        at_end = tolerance[:, None] >= size_of(self._joints - where)
        along = np.clip(dot(where - self._origins, self._directions), 0, self._lengths)
        gap = size_of(self._origins + along[:, None] * self._directions - where)
        for index in self._curved:
            line = self._members[index].line
            along[index] = nearest_along(line, where)
            gap[index] = size_of(line.point(along[index]) - where)
        along = np.where(at_end[:, 0], 0.0, np.where(at_end[:, 1], self._lengths, along))
        touching = np.flatnonzero(at_end.any(axis=1) | (gap <= tolerance))
        return [Place(self._names[index], float(along[index]), where) for index in touching]

    def place_of(self, item: Support | PointLoad) -> Place:
        """Where a support or a point load acts."""
        if item.member is None or item.x is None:
            assert item.at is not None
            # A joint or a beam can carry it; the middle of a truss cannot.
            return min(self.through(item.at), key=self.is_inside_truss)
        if id(item) not in self._placed:
            self._placed[id(item)] = item, self._on_member(item, item.member, item.x)
        return self._placed[id(item)][1]

    def _on_member(self, item: Support | PointLoad, name: str, x: float) -> Place:
        member = self._spec.members[name]
        x = min(max(x, 0.0), member.length)
        if item.z is None and item.y is None:
            return Place(name, x, member.line.point(np.array(x)))
        return Place(name, x, member.position(x, *self._spec.offsets(name, x, item.z, item.y)))

    def is_inside(self, place: Place) -> bool:
        """Whether a place is clear of both ends of its member."""
        member = self._spec.members[place.member]
        return member.tolerance < place.x < member.length - member.tolerance

    def is_inside_truss(self, place: Place) -> bool:
        """Whether a place is between the ends of a truss."""
        return self._spec.members[place.member].is_truss and self.is_inside(place)
