"""How supports hold the nodes.

A node moves to its bearing and takes its axes, so that a fixed direction is simply a held unknown.
Where it cannot, the bearing is a link of stiff springs from the node to its seat.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...core.rotations import axes_along, quaternion, rotated, size_of, unit
from ..model.places import Place
from ..model.spec import Spec
from ..model.spring import SpringLaw
from ..model.support import Support

if TYPE_CHECKING:
    from .frame import Frame

_RIGID = 1000  # a fixed direction that is a spring, over its member's EA/L
_UP = np.array([0.0, 0.0, 1.0])


class Seating(NamedTuple):
    """A link: the unknowns of its seat and then its own, and the arms from both to its point."""

    dofs: Ints
    arms: tuple[Floats, Floats]
    member: str


class Restraint(NamedTuple):
    """One direction of one support."""

    support: str
    motion: int  # among those of the model's space
    dof: int
    ground: int  # the held unknown: `dof` itself, or the foot of the spring
    axes: Floats
    law: SpringLaw | None = None
    seat: Seating | None = None


def support_axes(spec: Spec, name: str, place: Place) -> Floats:
    support, axes = spec.supports[name], np.eye(3)
    if support.axes != "global":
        axes = spec.members[place.member].axes(place.x)
    if support.axes == "plan":
        if size_of(level := axes[0] * (1, 1, 0)) < 1e-3:
            raise InputError(
                f"supports.{name}: an upright member has no direction in plan; use 'angle'"
            )
        axes = axes_along(unit(level), _UP)
    return rotated(quaternion(support.angle * axes[2]), axes) if support.angle else axes


def _rigid_stiffness(spec: Spec, member: str, motion: str) -> float:
    parts, length = spec.section_of(member).parts, spec.members[member].length
    axial = sum(spec.materials[part.material].initial_modulus * part.moments[0] for part in parts)
    return _RIGID * axial * (length / 1000 if motion.startswith("r") else 1 / length)


class _Bearing(NamedTuple):
    name: str
    support: Support
    place: Place
    axes: Floats

    @property
    def turns(self) -> bool:
        return any(map(self.support.holds, ("rx", "ry", "rz")))


def _can_move_to(frame: "Frame", node: int, bearings: list[_Bearing]) -> bool:
    """Not if they differ, nor off the axis at a hinge."""
    first, member = bearings[0], frame.spec.members[bearings[0].place.member]
    apart = max(size_of(each.place.point - first.place.point) for each in bearings)
    off_axis = size_of(member.axes(first.place.x)[1:] @ (first.place.point - frame.nodes[node]))
    alike = all(np.allclose(each.axes, first.axes, rtol=0, atol=1e-9) for each in bearings[1:])
    return alike and max(float(apart), float(off_axis) * (node in frame.hinged)) <= member.tolerance


def _seat(frame: "Frame", bearing: _Bearing) -> Seating:
    item, place, on = f"supports.{bearing.name}", bearing.place, bearing.support.on
    turns = bearing.support.holds("ry") or (bearing.turns and frame.spec.is_spatial)
    own = frame.attach(place, item, turns)
    if on is None:
        return Seating(
            np.append(frame.new_node(frame.node_of(place)), own.dofs), (own.arm,) * 2, place.member
        )
    seat = frame.attach(Place(on.member, on.x, place.point), item, turns)
    if seat.dofs[0] == own.dofs[0]:
        raise InputError(
            f"{item}: '{place.member}' is already joined to '{on.member}' here; end that member at "
            "the bearing, clear of this one's axis"
        )
    return Seating(np.append(seat.dofs, own.dofs), (seat.arm, own.arm), on.member)


def _restraints_of(frame: "Frame", bearing: _Bearing, seat: Seating | None) -> Iterator[Restraint]:
    (name, support, place, axes), spec, size = bearing, frame.spec, frame.space.size
    node = frame.node_of(place)
    for motion, key in enumerate(frame.space.motions):
        dof = int(seat.dofs[size + motion]) if seat else size * node + motion
        if not support.holds(key):
            continue
        rigid = _rigid_stiffness(spec, place.member, key) if seat or support.compression_only else 0
        if spring := support.yields_by(key, rigid, linked=seat is not None):
            ground = int(frame.new_dofs([node])[0])
            yield Restraint(name, motion, dof, ground, axes, spring.law(spec.materials), seat)
        else:
            yield Restraint(name, motion, dof, dof, axes)


def _refuse_doubles(restraints: list[Restraint], motions: list[str]) -> None:
    holder: dict[int, str] = {}
    for name, motion, dof, *_ in (each for each in restraints if each.law is None):
        if holder.setdefault(dof, name) != name:
            raise InputError(
                f"supports.{name}: support '{holder[dof]}' already fixes {motions[motion]} at this "
                f"point, so their reactions cannot be told apart; remove {motions[motion]} from one"
            )


def restrain(frame: "Frame") -> list[Restraint]:
    """It moves the frame's nodes to their bearings."""
    on_nodes: dict[int, list[_Bearing]] = {}
    linked: list[_Bearing] = []
    found: list[Restraint] = []
    for name, support in frame.spec.supports.items():
        place = frame.locator.place_of(support)
        bearing = _Bearing(name, support, place, support_axes(frame.spec, name, place))
        (linked if support.on else on_nodes.setdefault(frame.node_of(place), [])).append(bearing)
    for node, bearings in on_nodes.items():
        if (len(bearings) > 1 or node in frame.hinged) and not _can_move_to(frame, node, bearings):
            linked += bearings
            continue
        frame.nodes[node] = bearings[0].place.point
        for bearing in bearings:
            if bearing.support.holds("ry"):
                frame.refuse_inner_hinge(node, f"supports.{bearing.name}")
            found += _restraints_of(frame, bearing, None)
    _refuse_doubles(found, frame.space.motions)
    return found + [r for each in linked for r in _restraints_of(frame, each, _seat(frame, each))]
