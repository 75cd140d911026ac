"""Nodes, elements, hinges and supports, and their DOFs.

A node has a DOF for each motion of the model's space. Elements lie on their section's centroid,
on rigid arms from the nodes. A hinge gives the end of an element separate rotations.

A supported node moves to its bearing and takes its axes, so that a fixed direction is simply a
fixed DOF. Where it cannot, the bearing is a link of stiff springs from the node to its seat. The
foot of a spring is a fixed DOF too.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import axes_along, quaternion, rotated, size_of, unit
from ...elements.kinematics import Lines
from ...elements.turned_nodes import TurnedNodes
from ..model.places import Locator, Place
from ..model.spec import Spec
from ..model.spring import SpringLaw
from ..model.support import Support
from ..model.timeline import ActiveSet
from .connectivity import linked_groups
from .dofs import NODAL, Activity, DofNumbering, Kind
from .stations import Stations


def element_lines(spec: Spec, name: str, stations: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the centroid at each node, and the length and the axes of each element."""
    member, levels = spec.members[name], spec.heights[name]
    points = member.position(stations, levels.centroid - levels.axis)
    if not member.is_curved:
        return points, np.diff(stations), member.axes(stations[1:])
    runs = np.diff(points, axis=0)
    lengths = size_of(runs)
    return points, lengths, member.axes_of(runs / lengths[:, None])


_RIGID = 1000  # a fixed direction that is a spring, over its member's EA/L
_UP = np.array([0.0, 0.0, 1.0])


class Seating(NamedTuple):
    """A link: the DOFs of its seat and then of its top, and the arms from both to its point."""

    dofs: Ints
    arms: tuple[Floats, Floats]
    member: str


class Restraint(NamedTuple):
    """One direction of one support."""

    support: str
    node: int
    motion: int  # among those of the model's space
    dof: int
    ground: int  # the fixed DOF: `dof` itself, or the foot of the spring
    axes: Floats
    law: SpringLaw | None = None
    seat: Seating | None = None


def support_axes(spec: Spec, name: str, place: Place) -> Floats:
    """Return the axes of a support, as rows in global coordinates.

    Its `angle` turns them anticlockwise: as seen from above in space, and in elevation in a plane.
    """
    support, axes = spec.supports[name], np.eye(3)
    if support.axes != "global":
        axes = spec.members[place.member].axes(place.x)
    if support.axes == "plan":
        level = axes[0] * (1, 1, 0)
        if size_of(level) < 1e-3:
            raise InputError(
                f"supports.{name}: an upright member has no direction in plan; use 'angle'"
            )
        axes = axes_along(unit(level), _UP)
    pivot = axes[2] if spec.is_spatial else -axes[1]
    return rotated(quaternion(support.angle * pivot), axes) if support.angle else axes


class Bearing(NamedTuple):
    """A support, with its place on a member and its axes."""

    name: str
    support: Support
    place: Place
    axes: Floats

    def penalty_stiffness(self, spec: Spec, kind: Kind) -> float:
        """Return the stiffness of a spring that stands in for a fixed direction."""
        parts = spec.section_of(self.place.member).parts
        length = spec.members[self.place.member].length
        axial = sum(spec.materials[p.material].initial_modulus * p.moments[0] for p in parts)
        return _RIGID * axial * (length / 1000 if kind is Kind.ROTATION else 1 / length)


def refuse_duplicates(restraints: list[Restraint], numbering: DofNumbering) -> None:
    """Refuse two supports that fix the same DOF."""
    fixed_by: dict[int, str] = {}
    for name, dof in ((r.support, r.dof) for r in restraints if r.law is None):
        if fixed_by.setdefault(dof, name) != name:
            key = numbering.types[dof].name
            raise InputError(
                f"supports.{name}: support '{fixed_by[dof]}' already fixes {key} at this "
                f"point, so their reactions cannot be told apart; remove {key} from one"
            )


class Attachment(NamedTuple):
    """The DOFs that a point moves with, and the rigid arm from their node to it."""

    dofs: Ints
    arm: Floats


class Hinge(NamedTuple):
    """A hinge at the start (0) or the end (1) of an element."""

    member: str
    element: int
    end: int


class Frame:
    """The nodes and elements of all members, with their hinges and supports.

    Attributes:
        numbering: The type and the node of every DOF.
        nodal_dofs: The DOFs of each node, in the order of `space.motions`.
        dofs: The DOFs of each element: those of its start, then those of its end.
        ends: The two nodes of each element.
        rotations: The rotational DOFs of each node, and then of each hinge and ground node.
        turns: The first rotational DOF at each end of each element.
        bends: Whether each element is a beam, and not a truss.
    """

    def __init__(
        self, spec: Spec, locator: Locator, stations: dict[str, Stations], joints: list[list[Place]]
    ) -> None:
        self.spec, self.locator, self.stations, self.space = spec, locator, stations, spec.space
        counts = [len(along.x) - 1 for along in stations.values()]
        firsts = np.cumsum([0, *counts]).tolist()
        self.elements = {n: slice(*firsts[i : i + 2]) for i, n in enumerate(stations)}
        self._first_station = {name: firsts[i] + i for i, name in enumerate(stations)}
        self._join(joints)
        self.member_of = np.repeat(np.arange(len(counts)), counts)
        self.bends = np.array([not m.is_truss for m in spec.members.values()])[self.member_of]
        starts = np.arange(firsts[-1]) + self.member_of
        end_stations = np.column_stack((starts, starts + 1))
        self.ends = self._node_at[end_stations]
        self._number_nodes()
        self._release_hinges()
        on_axis = self.nodes.copy()
        self.restraints = self._restrain()
        if spec.geometry == "large":
            self._lead_up_to_bearings(self.nodes - on_axis)
        self.rotations = np.vstack(self._rotations)
        by_member = [element_lines(spec, name, along.x) for name, along in stations.items()]
        points, lengths, axes = map(np.concatenate, zip(*by_member, strict=True))
        arms = self.without_noise(points[end_stations] - self.nodes[self.ends])
        self.lines = Lines(lengths, axes, arms)
        self._refuse_joints_on_hinges()

    def _number_nodes(self) -> None:
        count = len(self.nodes)
        self._types = [NODAL[name] for name in self.space.motions]
        self._is_rotation = np.array([dof.kind is Kind.ROTATION for dof in self._types])
        self.numbering = DofNumbering()
        self.nodal_dofs = self.numbering.add(np.arange(count), *self._types).reshape(count, -1)
        self.end_dofs = self.nodal_dofs[self.ends]
        self.dofs = self.end_dofs.reshape(len(self.ends), -1)  # both views see the hinges
        self.turns = self.end_dofs[..., self._is_rotation.argmax()]
        self._rotations = [self.nodal_dofs[:, self._is_rotation]]

    def rotation_numbers(self, turns: Ints) -> Ints:
        """Return the rows of `rotations` that begin with these DOFs."""
        return np.searchsorted(self.rotations[:, 0], turns)

    def greatest_turn(self, motion: Floats) -> float:
        """Return the greatest nodal rotation in a displacement vector, in radians."""
        turns = motion[self.rotations]
        return float((size_of(turns) if self.spec.is_spatial else np.abs(turns)).max())

    @cached_property
    def turned(self) -> TurnedNodes | None:
        """The nodes that have taken their bearings' axes."""
        direct = [r for r in self.restraints if not r.seat]
        axes = {r.node: r.axes for r in direct if (r.axes != np.eye(3)).any()}
        if not axes:
            return None
        if not self.spec.is_spatial:  # a node's three DOFs, ux, uz and ry, are turned together
            in_plane = np.ix_(self.space.kept, self.space.kept)
            matrices = [np.kron(np.eye(2), rows)[in_plane] for rows in axes.values()]
            return TurnedNodes(self.nodal_dofs[[*axes], 0], np.array(matrices, float))
        firsts = self.nodal_dofs[np.ix_([*axes], [*map(self.space.motions.index, ("ux", "rx"))])]
        return TurnedNodes(firsts.ravel(), np.repeat([*axes.values()], 2, axis=0))

    def node_of(self, place: Place) -> int:
        """Return the node that is nearest to a place on a member."""
        return int(self._node_at[self._station_of(place)])

    def attach(self, place: Place, item: str, turns: bool = False) -> Attachment:
        """Attach a point of `item` to its node. With `turns`, the item acts on the rotation too."""
        station = int(self.stations[place.member].nearest(place.x))
        number, end = self._element_end(place.member, station)
        node = int(self.ends[number, end])
        arm = self.without_noise(place.point - self.nodes[node])
        if node in self._inner_hinges:
            _, aside, above = np.abs(self.spec.members[place.member].axes(place.x) @ arm)
            releases = self.spec.members[self._inner_hinges[node]].releases
            if turns or above > 1e-6 or (aside > 1e-6 and {"T", "Mz"} & {*releases}):
                self._refuse_inner_hinge(node, item)
        return Attachment(self.end_dofs[number, end].copy(), arm)

    def _element_end(self, member: str, station: int) -> tuple[int, int]:
        """Return the element that starts at a station and 0; at the last, the one before and 1."""
        element = self.elements[member].start + station
        return (element - 1, 1) if element == self.elements[member].stop else (element, 0)

    def _station_of(self, place: Place) -> int:
        return int(self._first_station[place.member] + self.stations[place.member].nearest(place.x))

    def without_noise(self, arms: Floats) -> Floats:
        """Return the arms with their round-off set to zero."""
        return np.where(np.abs(arms) > 1e-12 * self.spec.extent, arms, 0.0)

    def _join(self, joints: list[list[Place]]) -> None:
        points = []
        for name, member in self.spec.members.items():
            points.append(member.line.point(self.stations[name].x))
            points[-1][[0, -1]] = member.joint_points
        every = np.concatenate(points)
        pairs = [(self._station_of(j[0]), self._station_of(p)) for j in joints for p in j[1:]]
        self._node_at, leads = linked_groups(len(every), *np.array(pairs, int).reshape(-1, 2).T)
        self.nodes = every[leads]

    def _release_hinges(self) -> None:
        self._inner_hinges: dict[int, str] = {}
        self.hinged: set[int] = set()
        self.hinges: list[Hinge] = []
        released = [dof for dof in self._types if dof.kind is Kind.ROTATION]
        for name, member in self.spec.members.items():
            for station in {int(self.stations[name].nearest(x)) for x in member.hinge_positions}:
                element, end = self._element_end(name, station)
                node = int(self.ends[element, end])
                if station and not end:
                    self._inner_hinges[node] = name
                elif any(member.end_offset if end else member.start_offset):
                    raise InputError(
                        f"members.{name}: a hinge and an offset at the same end are not "
                        'supported; model the offset as a member of type = "rigid"'
                    )
                self._rotations.append(self.numbering.add([node], *released))
                self.end_dofs[element, end, self._is_rotation] = self._rotations[-1]
                self.hinged.add(node)
                self.hinges.append(Hinge(name, element, end))

    def _restrain(self) -> list[Restraint]:
        """Move the supported nodes to their bearings, and return the supports' restraints."""
        on_nodes: dict[int, list[Bearing]] = {}
        linked: list[Bearing] = []
        direct: list[Restraint] = []
        for name, support in self.spec.supports.items():
            place = self.locator.place_of(support)
            bearing = Bearing(name, support, place, support_axes(self.spec, name, place))
            (linked if support.on else on_nodes.setdefault(self.node_of(place), [])).append(bearing)
        for node, bearings in on_nodes.items():
            if (len(bearings) > 1 or node in self.hinged) and not self._can_move(node, bearings):
                linked += bearings
                continue
            self.nodes[node] = bearings[0].place.point
            for bearing in bearings:
                if bearing.support.holds("ry"):
                    self._refuse_inner_hinge(node, f"supports.{bearing.name}")
                direct += self._restraints_of(bearing, None)
        refuse_duplicates(direct, self.numbering)
        return direct + [r for link in linked for r in self._restraints_of(link, self._seat(link))]

    def _can_move(self, node: int, bearings: list[Bearing]) -> bool:
        """A node cannot move to bearings that differ, nor off the axis at a hinge.

        Nor can a hinge in a plane take inclined axes, since its rotation is not the node's.
        """
        (_, support, place, axes), *others = bearings
        if support.angle and node in self.hinged and not self.spec.is_spatial:
            return False
        member = self.spec.members[place.member]
        gaps = [other.place.point - place.point for other in others]
        if node in self.hinged:
            gaps.append(member.axes(place.x)[1:] @ (place.point - self.nodes[node]))
        alike = all(np.allclose(other.axes, axes, rtol=0, atol=1e-9) for other in others)
        return alike and all(size_of(gap) <= member.tolerance for gap in gaps)

    def _seat(self, bearing: Bearing) -> Seating:
        """Link a bearing to the member that it stands on, or else to a new node of the ground."""
        name, support, place, _ = bearing
        item, on = f"supports.{name}", support.on
        turns = any(support.holds(dof.name) for dof in self._types if dof.kind is Kind.ROTATION)
        top = self.attach(place, item, turns)
        if on is None:
            ground = self.numbering.add(
                [self.node_of(place)], *(t.of_ground() for t in self._types)
            )
            self._rotations.append(ground[self._is_rotation])
            return Seating(np.append(ground, top.dofs), (top.arm, top.arm), place.member)
        seat = self.attach(Place(on.member, on.x, place.point), item, turns)
        if seat.dofs[0] == top.dofs[0]:
            raise InputError(
                f"{item}: '{place.member}' is already joined to '{on.member}' here; end that "
                "member at the bearing, clear of this one's axis"
            )
        return Seating(np.append(seat.dofs, top.dofs), (seat.arm, top.arm), on.member)

    def _restraints_of(self, bearing: Bearing, seat: Seating | None) -> Iterator[Restraint]:
        name, support, place, axes = bearing
        node = self.node_of(place)
        dofs = seat.dofs[self.space.size :] if seat else self.nodal_dofs[node]
        for motion, (dof, dof_type) in enumerate(zip(dofs.tolist(), self._types, strict=True)):
            if not support.holds(dof_type.name):
                continue
            needs_penalty = seat or support.compression_only
            rigid = bearing.penalty_stiffness(self.spec, dof_type.kind) if needs_penalty else 0
            spring = support.yields_by(dof_type.name, rigid, linked=seat is not None)
            if spring:
                ground = int(self.numbering.add([node], dof_type.of_ground())[0])
                law = spring.law(self.spec.materials)
                yield Restraint(name, node, motion, dof, ground, axes, law, seat)
            else:
                yield Restraint(name, node, motion, dof, dof, axes)

    def _lead_up_to_bearings(self, moved: Floats) -> None:
        """Move the nodes between bearings by degrees too, which changes no equilibrium.

        Newton's steps are straight, so they miss an arm's swing. Across one short element, the
        difference between an arm and none would crack it, and the iteration would be lost.
        """
        kept = np.bincount(self._node_at) > 1
        supported = (dof for r in self.restraints for dof in (r.seat.dofs if r.seat else [r.dof]))
        kept[[*self.hinged, *(self.numbering.nodes[dof] for dof in supported)]] = True
        for name, first in self._first_station.items():
            x = self.stations[name].x
            nodes = self._node_at[first : first + len(x)]
            if self.spec.is_linear(name) or self.spec.members[name].foundation:
                continue
            stays = kept[nodes]
            stays[[0, -1]] = True
            for axis, shifts in enumerate(moved[nodes[stays]].T):
                self.nodes[nodes[~stays], axis] += np.interp(x[~stays], x[stays], shifts)

    def _refuse_inner_hinge(self, node: int, item: str) -> None:
        if node in self._inner_hinges:
            raise InputError(
                f"{item}: it is at a hinge of '{self._inner_hinges[node]}', and could turn with "
                "either side; move it to one side, or split the member there"
            )

    def _refuse_joints_on_hinges(self) -> None:
        names = list(self.stations)
        for node in self._inner_hinges:
            rigid = (self.turns == self.rotations[node, 0]).any(axis=1) & self.bends
            for member in self.member_of[rigid]:
                if names[member] != self._inner_hinges[node]:
                    self._refuse_inner_hinge(node, f"members.{names[member]}")

    def acting_restraints(self, active: ActiveSet) -> list[Restraint]:
        """Return the restraints whose support, supported node and seat are all active."""
        moving = self.moving_with_elements(active)
        bearing = (r for r in self.restraints if moving[self.nodal_dofs[r.node, 0]])
        seated = (r for r in bearing if r.seat is None or r.seat.member in active.members)
        return [r for r in seated if r.support in active.supports]

    def acting_elements(self, active: ActiveSet) -> Flags:
        """Flag the elements of the active members."""
        members = active.members
        return np.asarray(np.array([name in members for name in self.stations])[self.member_of])

    def moving_with_elements(self, active: ActiveSet) -> Flags:
        """Flag the nodal and hinge DOFs that an active element is connected to."""
        always = np.array([dof.activity is Activity.ELEMENT for dof in self._types])
        turning = self.bends[:, None] | self.lines.arms.any(axis=2)
        connected = self.acting_elements(active)[:, None, None] & (turning[..., None] | always)
        moving = np.zeros(len(self.numbering.types), dtype=bool)
        moving[self.end_dofs[connected]] = True
        return moving

    def moving_dofs(self, active: ActiveSet) -> Flags:
        """Flag the active nodal and hinge DOFs, whether or not a support fixes them."""
        moving = self.moving_with_elements(active)
        for name, element, end in self.hinges if self.spec.is_spatial else ():
            moving[self.rotations[self.ends[element, end]]] |= name in active.members
        for restraint in self.restraints:
            if restraint.support in active.supports:
                moving[restraint.dof] = moving[self.nodal_dofs[restraint.node, 0]]
        return moving
