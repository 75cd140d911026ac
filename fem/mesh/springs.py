"""Springs of every kind, as runs that share one law."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...core.rotations import cross
from ...elements import line_loads
from ...elements.kinematics import Lines
from ...elements.quadrature import GAUSS, curvature_shapes, section_shares, section_weights
from ...materials import Elastic
from ..model.space import MOTIONS
from ..model.spring import SpringLaw
from .fibres import bending_stiffness, section_fibres
from .frame import Frame, Seating
from .internal_dofs import InternalDofs

RELEASES = {"T": "rx", "My": "ry", "Mz": "rz"}  # the DOF that each release frees
_REACH = 100  # of a link's chord, over the structure's size; a slide then barely changes its length
_STIFF, _FAINT = 1e4, 1e-9  # over a member's EI/L


class Role(IntEnum):
    """What a group of fibres is."""

    MEMBER = 0
    JOINT = 1
    TENDON = 2
    CONNECTORS = 3
    FOUNDATION = 4
    HINGE = 5
    TORSION = 6
    SUPPORT = 7
    LINK = 8


class SpringRun(NamedTuple):
    """Springs of one law. Each row is an element with three springs along it, or one spring."""

    role: Role
    name: str  # of its member or support
    law: SpringLaw
    ends: Floats  # the x at which each starts and ends
    dofs: Ints
    maps: Floats  # the slip of each spring, per deformation
    amounts: Floats  # the length, or the number, that each spring stands for
    places: Ints | None = None  # a foundation's elements
    lines: Lines | None = None  # the chords of links


def _pressure_loads(frame: Frame, internal_dofs: InternalDofs, elements: Ints) -> Floats:
    """Return the loads on each element's DOFs from a unit upward pressure at each of its ends."""
    count, twice = len(elements), np.repeat(elements, 2)
    lengths, axes, arms = (column[twice] for column in frame.lines)
    pressures = np.zeros((2 * count, 2, 3, 2))
    pressures[:, 0, line_loads.ACROSS] = np.tile(np.eye(2), (count, 1))
    loads = line_loads.nodal_loads(pressures, axes, lengths, frame.bends[twice])
    loads[:, :, 1] += cross(arms, loads[:, :, 0])
    nodal = frame.space.to_dofs(loads).reshape(2 * count, -1)
    internal = internal_dofs.interpolation.internal_loads(pressures, twice)
    return np.hstack((nodal, internal)).reshape(count, 2, -1)


def foundation_runs(frame: Frame, internal_dofs: InternalDofs) -> Iterator[SpringRun]:
    """Yield the springs of the foundations.

    A foundation feels the straight line that best fits an element's deflection, so that its
    pressure is exactly a line load like any other.
    """
    for name, member in frame.spec.members.items():
        for foundation in member.foundation:
            x, within = frame.stations[name].x, frame.stations[name].within(foundation.x)
            if not len(within):
                raise InputError(f"members.{name}.foundation: its stretch 'x' is too short to mesh")
            elements = frame.elements[name].start + within
            lengths = frame.lines.lengths[elements]
            fit = curvature_shapes(section_shares(GAUSS)) * (1, -1) / lengths[:, None, None]
            yield SpringRun(
                *(Role.FOUNDATION, name, foundation.law(frame.spec.materials)),
                np.column_stack((x[within], x[within + 1])),
                np.hstack((frame.dofs[elements], internal_dofs.dofs[elements])),
                fit @ _pressure_loads(frame, internal_dofs, elements),
                lengths[:, None] * section_weights(GAUSS),
                elements,
            )


def _link(
    frame: Frame, name: str, seat: Seating, axes: Floats, motion: str, law: SpringLaw
) -> SpringRun:
    """Return a spring on one relative motion of two nodes, along axes that the seat carries.

    It is a long chord along x, whose far end the other node moves. The chord stretches by the
    slide, and rotates from the seat by each other translation over its length.
    """
    reach, count = _REACH * frame.spec.extent, len(MOTIONS)
    by_plane = np.eye(count).reshape(2, -1, count)  # the basic deformations
    by_plane[:, 2] -= by_plane[:, 1]
    by_plane[:, 1] *= reach
    by_motion = line_loads.as_vectors(by_plane.transpose(2, 0, 1)).reshape(count, count)
    maps = by_motion[: frame.space.size, MOTIONS.index(motion)]
    arms = np.array([[seat.arms[0] - reach * axes[0], seat.arms[1]]])
    run = np.zeros((1, 2)), seat.dofs[None], maps[None, None], np.ones((1, 1))
    return SpringRun(Role.LINK, name, law, *run, lines=Lines(np.array([reach]), axes[None], arms))


def support_runs(frame: Frame) -> Iterator[SpringRun]:
    """Yield the supports' springs. Each is strained by its node's motion, less that of its foot."""
    for name, _, motion, dof, ground, axes, law, seat in frame.restraints:
        if law and seat:
            run = _link(frame, name, seat, axes, frame.space.motions[motion], law)
            maps = np.append(run.maps, -1.0)[None, None]
            yield run._replace(dofs=np.append(run.dofs, ground)[None], maps=maps)
        elif law:
            spring = np.array([[dof, ground]]), np.array([[[1.0, -1.0]]]), np.ones((1, 1))
            yield SpringRun(Role.SUPPORT, name, law, np.zeros((1, 2)), *spring)


def hinge_runs(frame: Frame) -> Iterator[SpringRun]:
    """Yield the springs of hinges in space, where each hinge has all three rotations.

    Stiff springs tie those that are not released. Faint springs on the others only keep a joint in
    place at which every member is hinged.
    """
    spec = frame.spec
    for name, element, end in frame.hinges if spec.is_spatial else ():
        member = spec.members[name]
        dofs = np.append(frame.nodal_dofs[frame.ends[element, end]], frame.end_dofs[element, end])
        seat = Seating(dofs, (np.zeros(3), np.zeros(3)), name)
        bending = bending_stiffness(spec, section_fibres(spec, name)) / member.length
        for key, motion in RELEASES.items():
            stiffness = bending[int(key == "Mz")] * (_FAINT if key in member.releases else _STIFF)
            law = SpringLaw(Elastic(E=stiffness), 1.0)
            link = _link(frame, name, seat, frame.lines.axes[element], motion, law)
            yield link._replace(role=Role.HINGE)
