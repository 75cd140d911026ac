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
from .connectivity import linked_groups
from .dofs import INTERFACE_SLIP
from .frame import Frame
from .springs import Role, SpringRun
from .stations import SECTIONS_PER_ELEMENT

_IN_LINE = 0.9  # the cosine above which a slab runs on from one member into the next


def _runs_on_as(spec: Spec, name: str, other: str) -> int | None:
    """Return the part of `other` that continues the slipping one: by name, or else by height."""
    slab = spec.section_of(name).parts[spec.slipping_part(name) or 0]
    section, rise = spec.section_of(other), spec.heights[other].axis - spec.heights[name].axis
    if slab.name is not None and slab.name in section.part_names:
        return section.number_of(slab.name)
    for number, part in enumerate(section.parts):
        shared = min(slab.top + rise, part.top) - max(slab.z + rise, part.z)
        deeper = max(slab.top - slab.z, part.top - part.z)
        if shared > (0.0 if part.material == slab.material else deeper / 2):
            return number
    return None


class SlipLayout:
    """The slip DOFs of all interfaces, and their connectors."""

    def __init__(self, frame: Frame, dofs: Ints, hogging: dict[str, Floats]) -> None:
        """Fill the slips' columns of `dofs`. `hogging` has the stretches of members that slip only
        there.
        """
        self._frame = frame
        self.dofs = dofs
        spec = frame.spec
        self._rigid = np.zeros(len(frame.ends), dtype=bool)
        self.connectors: list[SpringRun] = []
        self._open_ends: dict[int, list[tuple[str, int]]] = {}
        self._cast_on: list[tuple[str, int, Part]] = []
        for name, member in spec.members.items():
            interface = member.interface
            if interface:
                self._number_slips(name, interface)
                self.connectors += self._connect(name, interface, hogging.get(name))

    def _number_slips(self, name: str, interface: Interface) -> None:
        frame, spec, elements = self._frame, self._frame.spec, self._frame.elements[name]
        ends = (elements.start, 0), (elements.stop - 1, 1)
        first, last = (self._end_slip(name, *end) for end in ends)
        starts = frame.ends[elements, 0]
        at_nodes = np.r_[first, frame.numbering.add(starts[1:], INTERFACE_SLIP), last]
        rises = frame.numbering.add(starts, INTERFACE_SLIP)
        self.dofs[elements, :SLIPS] = np.column_stack((at_nodes[:-1], at_nodes[1:], rises))
        for slip, turn in (first, frame.turns[ends[0]]), (last, frame.turns[ends[1]]):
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

    def _cosine(self, one: str, other: str, turn: int) -> float:
        """Return the cosine between the two members' elements that share this rotation."""
        frame = self._frame
        first, second = (
            frame.lines.axes[elements][(frame.turns[elements] == turn).any(axis=1)][0, 0]
            for elements in (frame.elements[one], frame.elements[other])
        )
        return float(first @ second)

    def _in_line_with(self, name: str, turn: int) -> list[str]:
        frame, members = self._frame, list(self._frame.spec.members)
        joined = [members[n] for n in set(frame.member_of[(frame.turns == turn).any(axis=1)])]
        return [m for m in joined if m != name and abs(self._cosine(m, name, turn)) > _IN_LINE]

    def _end_slip(self, name: str, element: int, end: int) -> int:
        """Members that are joined rigidly in line share the slip there."""
        frame = self._frame
        turn = int(frame.turns[element, end])
        for other, slip in self._open_ends.setdefault(turn, []):
            cosine = self._cosine(other, name, turn)
            if cosine < -_IN_LINE:
                raise InputError(
                    f"members.{name}: its slipping part runs on into '{other}', which is drawn "
                    "the other way; swap the 'start' and 'end' of one"
                )
            if cosine > _IN_LINE:
                return slip
        slip = int(frame.numbering.add([frame.ends[element, end]], INTERFACE_SLIP)[0])
        self._open_ends[turn].append((name, slip))
        return slip

    def _connect(
        self, name: str, interface: Interface, hogging: Floats | None
    ) -> Iterator[SpringRun]:
        elements, middles = self._frame.elements[name], self._frame.stations[name].middles
        governing = np.zeros(len(middles), dtype=int)
        for number, zone in enumerate(interface.zones, start=1):
            inside = (zone.x[0] < middles) & (middles < zone.x[1])
            if not inside.any():
                raise InputError(
                    f"members.{name}.interface: zone {number} is too short to mesh; lengthen it"
                )
            governing[inside] = number
        self._rigid[elements] = np.array([c.is_rigid for c in interface.connections])[governing]
        if hogging is not None:
            inside = (hogging[:, :1] < middles) & (middles < hogging[:, 1:])
            self._rigid[elements] |= ~inside.any(axis=0)
        for number, connection in enumerate(interface.connections):
            law = connection.law(self._frame.spec.materials)
            smeared = np.flatnonzero((governing == number) & ~self._rigid[elements])
            if law and (connection.at or len(smeared)):
                yield self._run(name, connection, law, smeared)

    def _run(self, name: str, connection: Connection, law: SpringLaw, smeared: Ints) -> SpringRun:
        stations, dofs = self._frame.stations[name], self.dofs[self._frame.elements[name], :SLIPS]
        if connection.at:
            places = stations.x[stations.nearest(np.array(connection.at))]
            elements, share = stations.locate(places, before=False)
            shares = np.repeat(share[:, None], SECTIONS_PER_ELEMENT, axis=1)
            ends = np.column_stack((places, places))
            amounts = np.ones(len(places))
        else:
            elements, shares = smeared, np.tile(section_shares(GAUSS), (len(smeared), 1))
            ends = np.column_stack((stations.x[smeared], stations.x[smeared + 1]))
            amounts = np.diff(ends)[:, 0]
        springs = slip_shapes(shares), amounts[:, None] * section_weights(GAUSS)
        return SpringRun(Role.CONNECTORS, name, law, ends, dofs[elements], *springs)

    def free_dofs(self, active: ActiveSet) -> Ints:
        """Return the slips that are active, and that no rigid connection fixes."""
        frame, spec = self._frame, self._frame.spec
        sliding, connected = np.zeros((2, len(frame.ends)), dtype=bool)
        for name, elements in frame.elements.items():
            sliding[elements] = (name, spec.slipping_part(name)) in active.parts
            connected[elements] = spec.is_connected(name, active)
        joined = {name for name, elements in frame.elements.items() if connected[elements.start]}
        fixed = [s for name, s, part in self._cast_on if name in joined and part in active.parts]
        fixed += self.dofs[connected & self._rigid, :SLIPS].ravel().tolist()
        gripped = [run.dofs[:, 0] for run in self.connectors if run.name in joined]
        slips = self.dofs[sliding, :SLIPS]
        # A part that nothing grips would slide away as a whole, so its middle is fixed.
        group = linked_groups(len(frame.numbering.types), slips[:, 0], slips[:, 1])[0]
        anchored = group[np.concatenate([fixed, *gripped]).astype(int)]
        for loose in np.setdiff1d(group[slips[:, 0]], anchored):
            of_part = slips[group[slips[:, 0]] == loose, 0]
            fixed.append(int(of_part[len(of_part) // 2]))
        return np.setdiff1d(slips, fixed)
