"""The slips of composite members, and the connectors that act on them."""

from collections.abc import Iterator

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...elements.beam_interpolation import SLIPS, slip_shapes
from ...elements.quadrature import GAUSS, section_shares, section_weights
from ..model.interface import Connection, Interface
from ..model.spec import Spec
from ..model.spring import SpringLaw
from ..model.timeline import ActiveSet, Part
from .frame import Frame
from .linking import linked_groups
from .springs import Role, SpringRun

_IN_LINE = 0.9  # the cosine above which a slab runs on from one member into the next


def _runs_on_as(spec: Spec, name: str, other: str) -> int | None:
    """The part of the next member that continues a slipping one: by its name, else by its level."""
    own = spec.section_of(name).parts[spec.slipping_part(name) or 0]
    section, rise = spec.section_of(other), spec.levels[other].axis - spec.levels[name].axis
    if own.name is not None and own.name in section.part_names:
        return section.number_of(own.name)
    for number, part in enumerate(section.parts):
        shared = min(own.top + rise, part.top) - max(own.z + rise, part.z)
        deeper = max(own.top - own.z, part.top - part.z)
        if shared > (0.0 if part.material == own.material else deeper / 2):
            return number
    return None


class SlipLayout:
    def __init__(self, frame: Frame, dofs: Ints, hogging: dict[str, Floats]) -> None:
        """It fills the first columns of `dofs`. `hogging` has the stretches of each member that
        slips only there."""
        self._frame, self.dofs, spec = frame, dofs, frame.spec
        self._rigid = np.zeros(len(frame.ends), dtype=bool)
        self.connectors: list[SpringRun] = []
        self._open_ends: dict[int, list[tuple[str, int]]] = {}
        self._cast_on: list[tuple[str, int, Part]] = []
        for name, member in spec.members.items():
            if interface := member.interface:
                self._number_slips(name, interface)
                self.connectors += self._connect(name, interface, hogging.get(name))

    def _number_slips(self, name: str, interface: Interface) -> None:
        frame, spec, own = self._frame, self._frame.spec, self._frame.elements[name]
        first, last = self._end_slip(name, own.start, 0), self._end_slip(name, own.stop - 1, 1)
        at_nodes = np.r_[first, frame.new_dofs(frame.ends[own, 0][1:].tolist()), last]
        rises = frame.new_dofs(frame.ends[own, 0].tolist())
        self.dofs[own, :SLIPS] = np.column_stack((at_nodes[:-1], at_nodes[1:], rises))
        for slip, turn in (
            (first, frame.turns[own.start, 0]),
            (last, frame.turns[own.stop - 1, 1]),
        ):
            for other in self._in_line_with(name, turn):
                part, slipping = _runs_on_as(spec, name, other), spec.members[other].interface
                if slipping and part != spec.slipping_part(other):
                    raise InputError(
                        f"members.{name}: '{interface.part}' slips in '{name}', but "
                        f"'{slipping.part}' in '{other}', which runs on from it; let the same part "
                        "slip in both"
                    )
                if part is not None and not slipping:
                    self._cast_on.append((name, slip, (other, part)))

    def _heading(self, member: str, turn: int) -> Floats:
        """Of a member's element that has this rotation."""
        frame, own = self._frame, self._frame.elements[member]
        return np.asarray(frame.lines.axes[own][(frame.turns[own] == turn).any(axis=1)][0, 0])

    def _in_line_with(self, name: str, turn: int) -> Iterator[str]:
        members, frame = self._frame.spec.members, self._frame
        for number in set(frame.member_of[(frame.turns == turn).any(axis=1)].tolist()):
            other = list(members)[number]
            if (
                other != name
                and abs(self._heading(other, turn) @ self._heading(name, turn)) > _IN_LINE
            ):
                yield other

    def _end_slip(self, name: str, element: int, end: int) -> int:
        """Members that are joined rigidly in line share the slip there."""
        frame = self._frame
        turn = int(frame.turns[element, end])
        for other, slip in self._open_ends.setdefault(turn, []):
            cosine = self._heading(other, turn) @ self._heading(name, turn)
            if cosine < -_IN_LINE:
                raise InputError(
                    f"members.{name}: its slipping part runs on into '{other}', which is drawn "
                    "the other way; swap the 'start' and 'end' of one"
                )
            if cosine > _IN_LINE:
                return slip
        slip = int(frame.new_dofs([int(frame.ends[element, end])])[0])
        self._open_ends[turn].append((name, slip))
        return slip

    def _connect(
        self, name: str, interface: Interface, hogging: Floats | None
    ) -> Iterator[SpringRun]:
        own, x = self._frame.elements[name], self._frame.stations[name].x
        middles, governing = (x[:-1] + x[1:]) / 2, np.zeros(len(x) - 1, dtype=int)
        for number, zone in enumerate(interface.zones, start=1):
            inside = (zone.x[0] < middles) & (middles < zone.x[1])
            if not inside.any():
                raise InputError(
                    f"members.{name}.interface: zone {number} is too short to mesh; lengthen it"
                )
            governing[inside] = number
        self._rigid[own] = np.array([each.is_rigid for each in interface.connections])[governing]
        if hogging is not None:
            inside = (hogging[:, :1] < middles) & (middles < hogging[:, 1:])
            self._rigid[own] |= ~inside.any(axis=0)
        for number, connection in enumerate(interface.connections):
            law = connection.law(self._frame.spec.materials)
            smeared = np.flatnonzero((governing == number) & ~self._rigid[own])
            if law and (connection.at or len(smeared)):
                yield self._run(name, connection, law, smeared)

    def _run(self, name: str, connection: Connection, law: SpringLaw, smeared: Ints) -> SpringRun:
        stations, dofs = self._frame.stations[name], self.dofs[self._frame.elements[name], :SLIPS]
        if connection.at:
            places = stations.x[stations.nearest(np.array(connection.at))]
            elements, share = stations.locate(places, before=False)
            shares, ends = np.repeat(share[:, None], 3, axis=1), np.column_stack((places, places))
            amounts = np.ones(len(places))
        else:
            elements, shares = smeared, np.tile(section_shares(GAUSS), (len(smeared), 1))
            ends = np.column_stack((stations.x[smeared], stations.x[smeared + 1]))
            amounts = np.diff(ends)[:, 0]
        springs = slip_shapes(shares), amounts[:, None] * section_weights(GAUSS)
        return SpringRun(Role.CONNECTORS, name, law, ends, dofs[elements], *springs)

    def free_dofs(self, active: ActiveSet) -> Ints:
        frame, spec = self._frame, self._frame.spec
        sliding, connected = np.zeros((2, len(frame.ends)), dtype=bool)
        for name, own in frame.elements.items():
            sliding[own] = (name, spec.slipping_part(name)) in active.parts
            connected[own] = spec.is_connected(name, active)
        joined = {name for name, own in frame.elements.items() if connected[own.start]}
        held = [
            slip for name, slip, part in self._cast_on if name in joined and part in active.parts
        ]
        held += self.dofs[connected & self._rigid, :SLIPS].ravel().tolist()
        gripped = [run.dofs[:, 0] for run in self.connectors if run.name in joined]
        slips = self.dofs[sliding, :SLIPS]
        # A part that nothing grips would slide away as a whole, so its middle is held.
        group = linked_groups(len(frame.dof_nodes), slips[:, 0], slips[:, 1])[0]
        for loose in np.setdiff1d(
            group[slips[:, 0]], group[np.concatenate([held, *gripped]).astype(int)]
        ):
            own_slips = slips[group[slips[:, 0]] == loose, 0]
            held.append(int(own_slips[len(own_slips) // 2]))
        return np.setdiff1d(slips, held)
