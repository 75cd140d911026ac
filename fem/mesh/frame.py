"""Nodes, unknowns and elements.

A node has an unknown for each motion of the model's space. Elements lie on their section's
centroid, on rigid arms from the nodes. A hinge gives an element's end rotations of its own, and a
spring stands on an unknown that is held.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import size_of
from ...elements.kinematics import Lines
from ...elements.turned_nodes import TurnedNodes
from ..model.places import Locator, Place
from ..model.spec import Spec
from ..model.timeline import ActiveSet
from .lines import element_lines
from .linking import linked_groups
from .restraints import Restraint, restrain
from .stations import Stations


class Attachment(NamedTuple):
    dofs: Ints
    arm: Floats


class Hinge(NamedTuple):
    member: str
    element: int
    end: int


class Frame:
    def __init__(
        self, spec: Spec, locator: Locator, stations: dict[str, Stations], joints: list[list[Place]]
    ) -> None:
        self.spec, self.locator, self.stations, self.space = spec, locator, stations, spec.space
        counts, size = [len(own.x) - 1 for own in stations.values()], spec.space.size
        firsts = np.cumsum([0, *counts]).tolist()
        self.elements = {n: slice(*firsts[i : i + 2]) for i, n in enumerate(stations)}
        self._first_station = {name: firsts[i] + i for i, name in enumerate(stations)}
        self._join(joints)
        self.dof_nodes: list[int] = np.repeat(np.arange(len(self.nodes)), size).tolist()
        self.member_of = np.repeat(np.arange(len(counts)), counts)
        starts = np.arange(firsts[-1]) + self.member_of
        self.ends = self._node_at[np.column_stack((starts, starts + 1))]
        self.dofs = self.node_dofs(self.ends).reshape(-1, 2 * size)
        self.turns = self.dofs[:, self.space.shifts :: size]  # each end's first rotation
        self.bends = np.array([not m.is_truss for m in spec.members.values()])[self.member_of]
        self._rotations = [self.node_dofs(np.arange(len(self.nodes)))[:, self.space.shifts :]]
        self._inner_hinges: dict[int, str] = {}
        self.hinged: set[int] = set()
        self.hinges: list[Hinge] = []
        self._release_hinges()
        on_axis = self.nodes.copy()
        self.restraints = restrain(self)
        if spec.geometry == "large":
            self._lead_up_to_bearings(self.nodes - on_axis)
        self.rotations = np.vstack(self._rotations)  # a row for each thing that turns
        each = [element_lines(spec, name, own.x) for name, own in stations.items()]
        points, lengths, axes = map(np.concatenate, zip(*each, strict=True))
        chords = np.stack((points[starts], points[starts + 1]), axis=1)
        self.lines = Lines(lengths, axes, self.without_noise(chords - self.nodes[self.ends]))
        self._refuse_joints_on_hinges()

    def node_dofs(self, nodes: Ints) -> Ints:
        return np.asarray(self.space.size * nodes[..., None] + np.arange(self.space.size))

    def new_dofs(self, nodes: Ints | list[int]) -> Ints:
        """Further unknowns, each to be numbered beside a node."""
        first = len(self.dof_nodes)
        self.dof_nodes += list(nodes)
        return np.arange(first, len(self.dof_nodes))

    def _new_rotations(self, node: int) -> Ints:
        self._rotations.append(self.new_dofs([node] * (self.space.size - self.space.shifts)))
        return self._rotations[-1]

    def new_node(self, beside: int) -> Ints:
        """The unknowns of a point of the ground."""
        return np.append(self.new_dofs([beside] * self.space.shifts), self._new_rotations(beside))

    def rotation_numbers(self, turns: Ints) -> Ints:
        return np.searchsorted(self.rotations[:, 0], turns)

    def greatest_turn(self, motion: Floats) -> float:
        turns = motion[self.rotations]
        return float((size_of(turns) if self.spec.is_spatial else np.abs(turns)).max())

    @cached_property
    def turned(self) -> TurnedNodes | None:
        """The nodes that have taken their bearings' axes."""
        own = [r for r in self.restraints if not r.seat] if self.spec.is_spatial else []
        axes = {r.dof - r.motion: r.axes for r in own if (r.axes != np.eye(3)).any()}
        firsts = np.add.outer([*axes], (0, 3)).ravel()
        return TurnedNodes(firsts, np.repeat([*axes.values()], 2, axis=0)) if axes else None

    def node_of(self, place: Place) -> int:
        return int(self._node_at[self._station_of(place)])

    def attach(self, place: Place, item: str, turns: bool = False) -> Attachment:
        """What a point moves with. `turns` says that the item acts on the rotation directly."""
        own, station = (
            self.elements[place.member],
            int(self.stations[place.member].nearest(place.x)),
        )
        end = int(own.start + station == own.stop)
        number = own.start + station - end
        node = int(self.ends[number, end])
        arm = self.without_noise(place.point - self.nodes[node])
        if node in self._inner_hinges:
            _, aside, above = np.abs(self.spec.members[place.member].axes(place.x) @ arm)
            releases = self.spec.members[self._inner_hinges[node]].releases
            if turns or above > 1e-6 or (aside > 1e-6 and {"T", "Mz"} & {*releases}):
                self.refuse_inner_hinge(node, item)
        return Attachment(self.dofs[number].reshape(2, -1)[end].copy(), arm)

    def _station_of(self, place: Place) -> int:
        return int(self._first_station[place.member] + self.stations[place.member].nearest(place.x))

    def without_noise(self, arms: Floats) -> Floats:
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
        for name, member in self.spec.members.items():
            own, stations = self.elements[name], self.stations[name]
            for station in {int(stations.nearest(x)) for x in member.hinge_positions}:
                at_end = own.start + station == own.stop
                if any(member.end_offset if at_end else () if station else member.start_offset):
                    raise InputError(
                        f"members.{name}: a hinge and an offset at the same end are not "
                        'supported; model the offset as a member of type = "rigid"'
                    )
                element, end = own.start + station - at_end, int(at_end)
                node = int(self.ends[element, end])
                self.dofs[element].reshape(2, -1)[end, self.space.shifts :] = self._new_rotations(
                    node
                )
                self.hinged.add(node)
                self.hinges.append(Hinge(name, element, end))
                if station and not at_end:
                    self._inner_hinges[node] = name

    def _lead_up_to_bearings(self, moved: Floats) -> None:
        """Move the nodes between bearings by degrees too, which changes no equilibrium.

        Newton's steps are straight, so they miss an arm's swing. Across one short element, the
        difference between an arm and none would crack it, and the iteration would be lost.
        """
        kept = np.bincount(self._node_at) > 1
        held = (dof for r in self.restraints for dof in (r.seat.dofs if r.seat else [r.dof]))
        kept[[*self.hinged, *(self.dof_nodes[dof] for dof in held)]] = True
        for name, first in self._first_station.items():
            x = self.stations[name].x
            nodes = self._node_at[first : first + len(x)]
            if self.spec.is_linear(name) or self.spec.members[name].foundation:
                continue
            stays = kept[nodes]
            stays[[0, -1]] = True
            for axis, own in enumerate(moved[nodes[stays]].T):
                self.nodes[nodes[~stays], axis] += np.interp(x[~stays], x[stays], own)

    def refuse_inner_hinge(self, node: int, item: str) -> None:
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
                    self.refuse_inner_hinge(node, f"members.{names[member]}")

    def acting_restraints(self, active: ActiveSet) -> list[Restraint]:
        """Those whose support stands, and has something to bear and to stand on."""
        members, moving = active.members, self.moving_with_elements(active)
        return [
            each
            for each in self.restraints
            if each.support in active.supports
            and moving[self.space.size * self.dof_nodes[each.dof]]
            and (each.seat is None or each.seat.member in members)
        ]

    def acting_elements(self, active: ActiveSet) -> Flags:
        members = active.members
        return np.asarray(np.array([name in members for name in self.stations])[self.member_of])

    def moving_with_elements(self, active: ActiveSet) -> Flags:
        acting, shifts = self.acting_elements(active), self.space.shifts
        turning = acting[:, None] & (self.bends[:, None] | self.lines.arms.any(axis=2))
        moving, ends = (
            np.zeros(len(self.dof_nodes), dtype=bool),
            self.dofs.reshape(len(acting), 2, -1),
        )
        moving[ends[acting, :, :shifts]] = moving[ends[turning, shifts:]] = True
        return moving

    def moving_dofs(self, active: ActiveSet) -> Flags:
        """Those that what stands depends on, supported or not. A truss's joints do not turn."""
        moving = self.moving_with_elements(active)
        for name, element, end in self.hinges if self.spec.is_spatial else ():
            moving[self.rotations[self.ends[element, end]]] |= name in active.members
        for restraint in self.restraints:
            if restraint.support in active.supports:
                moving[restraint.dof] = moving[self.space.size * self.dof_nodes[restraint.dof]]
        return moving
