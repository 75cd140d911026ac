"""A tendon's course through its members. Its x runs on from one member to the next."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...core.kernel import Floats, Ints
from ...core.rotations import angle_between, out_of, size_of, unit
from .member import Member
from .profile import Profile, Vertex
from .section import SectionHeights
from .tendon import Tendon, TendonPoint

_SAMPLES = 4000  # along a tendon that leaves the planes of its members


def heading(slopes: Floats) -> Floats:
    """The unit vector in a section's axes, from its slopes in z and y."""
    return unit(np.concatenate((np.ones_like(slopes[..., :1]), slopes[..., ::-1]), axis=-1))


class Route:
    """`profile` is its height above the members' axes, and `plan` its offset from them in y."""

    def __init__(
        self,
        tendon: Tendon,
        members: dict[str, Member],
        levels: Callable[[str, float], SectionHeights],
    ) -> None:
        self.tendon, self.members, self._levels = tendon, members, levels
        ends = np.cumsum([member.length for member in members.values()])
        self.starts = dict(zip(members, [0.0, *ends[:-1].tolist()], strict=True))
        self.reach = float(ends[-1])
        self.profile = Profile([self._vertex(point) for point in tendon.points])
        sideways = [self._plan_vertex(point) for point in tendon.points]
        self.plan = Profile(sideways) if any(v.z or v.mid for v in sideways) else None
        self._is_flat = not (self.plan or any(member.is_curved for member in members.values()))
        self.is_straight = self.profile.straight and (self.plan or self.profile).straight

    def locate(self, x: float) -> tuple[str, float]:
        """The member at x, and the position along it; at a joint, the later member."""
        name = next(
            (n for n in reversed(self.starts) if self.starts[n] <= x), self.tendon.member[0]
        )
        return name, min(max(x - self.starts[name], 0.0), self.members[name].length)

    def offsets(self, x: ArrayLike) -> Floats:
        """Its z and y from the axis."""
        height = self.profile.height(x)
        return np.stack((height, self.plan.height(x) if self.plan else 0 * height), axis=-1)

    def longest_arm(self) -> float:
        """The greatest distance of its points from the axis, in z or in y."""
        return float(np.abs(self.offsets(self.stations)).max())

    def slopes(self, x: ArrayLike, before: bool = False) -> Floats:
        """Its slopes dz/dx and dy/dx, just after x or just `before`."""
        angle = self.profile.angle(x, before)
        return np.tan(np.stack((angle, self.plan.angle(x, before) if self.plan else 0 * angle), -1))

    def point(self, x: float) -> Floats:
        """Where the tendon lies in the undeformed structure."""
        name, along = self.locate(x)
        return self.members[name].position(along, *self.offsets(x))

    @cached_property
    def stations(self) -> Floats:
        """The x of its points."""
        return np.array([point.x for point in self.tendon.points])

    @cached_property
    def corners(self) -> Floats:
        """Where the tendon's points lie; an external tendon is straight between these."""
        return np.array([self.point(x) for x in self.stations])

    @cached_property
    def _joints(self) -> Floats:
        return np.array(list(self.starts.values())[1:])

    def direction(self, x: ArrayLike, before: bool = False) -> Floats:
        """The unit tangent in the global axes, just after x or just `before`."""
        if self.tendon.is_external:
            return unit(np.diff(self.corners, axis=0))[self._passed(self.stations[1:-1], x, before)]
        along = np.asarray(x, dtype=float)
        index = self._passed(self._joints, x, before)
        local = heading(self.slopes(along, before))
        tangents = np.empty((*along.shape, 3))
        for number in np.unique(index).tolist():
            name = self.tendon.member[number]
            inside = index == number
            tangents[inside] = out_of(
                self.members[name].axes(along[inside] - self.starts[name]), local[inside]
            )
        return tangents

    @cached_property
    def _winding(self) -> tuple[Floats, Floats, Floats]:
        """Places along it, each kink twice, and the turn and the length up to each."""
        kinks = np.unique([*self.profile.kinks, *(self.plan or self.profile).kinks, *self._joints])
        kinks = kinks[(self.profile.start < kinks) & (kinks < self.profile.end)]
        even = np.linspace(self.profile.start, self.profile.end, _SAMPLES)
        x = np.sort(np.r_[even, kinks - 1e-11 * self.reach, kinks + 1e-11 * self.reach])
        directions = self.direction(x)
        middles = (x[:-1] + x[1:]) / 2
        turns = angle_between(directions[:-1], directions[1:])
        lengths = np.diff(x) * np.hypot(1, size_of(self.slopes(middles)))
        return x, np.append(0.0, turns.cumsum()), np.append(0.0, lengths.cumsum())

    def turn(self, x: ArrayLike, before: bool = False) -> Floats:
        """The sum of |change of angle| from the start, corners between members included."""
        external = self.tendon.is_external
        if not (external or self._is_flat):
            nudged = np.add(x, 2e-11 * self.reach * (-1 if before else 1))
            return np.asarray(np.interp(nudged, *self._winding[:2]))
        corners = self.stations[1:-1] if external else self._joints
        turns = angle_between(self.direction(corners), self.direction(corners, before=True))
        along = np.zeros(np.shape(x))
        if not external:
            along = self.profile.turn(x, before)
            turns -= self.profile.turn(corners) - self.profile.turn(corners, before=True)
            turns *= (self.profile.start < corners) & (corners < self.profile.end)
        return np.asarray(along + np.append(0.0, turns.cumsum())[self._passed(corners, x, before)])

    def length(self, x: ArrayLike) -> Floats:
        """The length along an internal tendon from its start to x."""
        return (
            np.asarray(np.interp(np.asarray(x, dtype=float), *self._winding[::2]))
            if self.plan
            else self.profile.length(x)
        )

    def friction_exponent(self, x: ArrayLike, before: bool = False) -> Floats:
        """μθ + λs from the start."""
        return self.tendon.friction * self.turn(x, before) + self.tendon.wobble * self.length(x)

    def _passed(self, marks: ArrayLike, x: ArrayLike, before: bool) -> Ints:
        nudge = 1e-12 * self.reach
        return np.asarray(np.searchsorted(marks, np.add(x, -nudge if before else nudge)))

    def bond_stations(self) -> list[float]:
        """Where a pretensioned tendon starts to grip, and where it has its full force."""
        (near, far), transfer = self.tendon.debond, self.tendon.transfer_length
        start, end = self.profile.start + near, self.profile.end - far
        return [start, start + transfer, end - transfer, end]

    def embedment(self, x: ArrayLike) -> Floats:
        """The bonded length from x to a pretensioned tendon's nearer end; negative in a sleeve."""
        start, *_, end = self.bond_stations()
        return np.asarray(np.minimum(np.subtract(x, start), np.subtract(end, x)))

    def grip(self, x: ArrayLike) -> Floats:
        """The share of a pretensioned tendon's force that bond has built up at x."""
        inside = self.embedment(x)
        if self.tendon.transfer_length == 0:
            return np.asarray(inside >= -1e-9 * self.reach, dtype=float)
        return np.asarray(np.clip(inside / self.tendon.transfer_length, 0.0, 1.0))

    def _plan_vertex(self, point: TendonPoint) -> Vertex:
        middle = float(self._levels(*self.locate(point.x)).middle)
        mid = None if point.mid_y is None else point.mid_y - middle
        aside = 0.0 if point.y is None else point.y - middle
        return Vertex(point.x, aside, mid=mid, smooth=self.tendon.smooth)

    def _vertex(self, point: TendonPoint) -> Vertex:
        axis, _, top, _ = self._levels(*self.locate(point.x))
        if point.e is not None:
            height = -point.e
        else:
            height = (point.z if point.z is not None else top - (point.depth or 0.0)) - axis
        return Vertex(
            point.x,
            float(height),
            mid=None if point.mid is None else -point.mid,
            arc=point.arc,
            flat=point.flat,
            inflection=point.inflection,
            radius=point.radius,
            smooth=self.tendon.smooth,
        )
