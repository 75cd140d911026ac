"""Refusing a mechanism, which is a motion that strains nothing.

Beams that are joined rigidly make one rigid body, with the DOFs of one node. Hinges, trusses and
supports are then a few constraints on these, whatever the mesh and however the stiffnesses differ.
"""

from collections.abc import Iterator

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import cross
from ...solvers.choice import cheaper_matrix
from ..model.timeline import ActiveSet
from .connectivity import linked_groups
from .dofs import NODAL, Kind
from .frame import Frame
from .springs import RELEASES

_FREE = 1e-7  # how far a unit motion may break the constraints and still count as free
_MOTIONS = list(NODAL)  # of a rigid body
_UNIT = np.eye(len(NODAL))
_ROTATES = np.array([dof.kind is Kind.ROTATION for dof in NODAL.values()])
Constraints = tuple[Ints, Floats]  # for each, the DOFs of two bodies and a row over them


class _Bodies:
    def __init__(self, frame: Frame, acting: Flags) -> None:
        self._frame = frame
        self._scale = frame.spec.extent
        size = frame.space.size
        ranks = frame.rotation_numbers(frame.turns[acting & frame.bends])
        self._body, leads = linked_groups(len(frame.rotations), ranks[:, 0], ranks[:, 1])
        self._origins = frame.nodes[np.array(frame.numbering.nodes)[frame.rotations[leads, 0]]]
        # A joint at which every member is hinged may turn freely, since that moves nothing.
        self.absent, self.matters = np.ones((len(leads), size), bool), np.zeros((len(leads), size))
        self.matters[self._body[frame.rotation_numbers(frame.turns[acting])]] = 1.0
        self.absent[self._body[frame.ends[acting]]] = False
        self.absent &= self.matters == 0

    def gradients(self, turns: Ints, points: Floats) -> tuple[Ints, Floats]:
        """Return the DOFs that move each point, and their effect on its motions."""
        space, body = self._frame.space, self._body[self._frame.rotation_numbers(turns)]
        effect = np.tile(_UNIT, (len(body), 1, 1))
        arms = (points - self._origins[body]) / self._scale
        effect[np.ix_(np.arange(len(body)), ~_ROTATES, _ROTATES)] = cross(arms[:, None], np.eye(3))
        return space.size * body[:, None] + np.arange(space.size), effect[..., space.kept]

    def _rows(self, turns: Ints, points: Floats, ways: Floats) -> Constraints:
        dofs, effect = self.gradients(turns, points)
        return dofs, np.einsum("pm,pmf->pf", ways, effect)

    def fixing(self, turns: Ints, points: Floats, ways: Floats) -> Constraints:
        """Keep each point from moving in its way, which is a translation and a rotation."""
        dofs, rows = self._rows(turns, points, ways)
        return np.hstack((dofs, dofs)), np.hstack((rows, 0 * rows))

    def tying(self, turns: Ints, points: Floats, ways: Floats) -> Constraints:
        """Make the two points of each pair move alike in its way."""
        one, first = self._rows(turns[:, 0], points[:, 0], ways)
        other, second = self._rows(turns[:, 1], points[:, 1], ways)
        return np.hstack((one, other)), np.hstack((-first, second))


def _ways(axes: Floats) -> Floats:
    """Return the translations along some axes, and then the rotations about them."""
    return np.kron(np.eye(2), axes).astype(float)


def _constraints(frame: Frame, bodies: _Bodies, active: ActiveSet) -> Iterator[Constraints]:
    space, acting, nodes = frame.space, frame.acting_elements(active), frame.nodes
    rotations = frame.rotations[: len(nodes)]
    still, axis = np.nonzero(~frame.moving_dofs(active)[rotations])
    ways = _UNIT[space.kept][_ROTATES[space.kept]][axis]
    yield bodies.fixing(rotations[still, 0], nodes[still], ways)
    for restraint in frame.acting_restraints(active):
        node, seat = [restraint.node], restraint.seat
        way = _ways(restraint.axes)[[space.kept[restraint.motion]]]
        if seat:
            points = np.tile(nodes[node] + seat.arms[1], (1, 2, 1))
            yield bodies.tying(seat.dofs[None, space.shifts :: space.size], points, way)
        else:
            yield bodies.fixing(rotations[node, 0], nodes[node], way)
    for name in active.members:
        for foundation in frame.spec.members[name].foundation:
            on_it = frame.elements[name].start + frame.stations[name].within(foundation.x)
            ways = np.repeat(frame.lines.axes[on_it, 2] @ _UNIT[~_ROTATES], 2, axis=0)
            yield bodies.fixing(frame.turns[on_it].ravel(), nodes[frame.ends[on_it].ravel()], ways)
    for name, element, end in (hinge for hinge in frame.hinges if acting[hinge.element]):
        released = [_MOTIONS.index(RELEASES[key]) for key in frame.spec.members[name].releases]
        ways = np.delete(_ways(frame.lines.axes[element]), released, axis=0)
        pin = frame.ends[element, end]
        sides = np.tile((frame.turns[element, end], rotations[pin, 0]), (len(ways), 1))
        yield bodies.tying(sides, np.tile(nodes[pin], (len(ways), 2, 1)), ways)
    truss = acting & ~frame.bends
    if truss.any():
        tips = nodes[frame.ends[truss]] + frame.lines.arms[truss]
        yield bodies.tying(frame.turns[truss], tips, frame.lines.axes[truss, 0] @ _UNIT[~_ROTATES])


def _freest_motion(bodies: _Bodies, columns: Ints, rows: Floats) -> Floats:
    """Find the least constrained motion, by inverse iteration on the normal equations."""
    size, matters = bodies.absent.size, bodies.matters.ravel()
    every = np.arange(size)[:, None]
    matrix = cheaper_matrix([columns, every], every[:, 0], bodies.absent.ravel(), symmetric=True)
    motion: Floats = np.cos(1.0 + np.arange(size) ** 2)  # in no special direction
    if len(rows):
        matrix.assembling(columns, 0 * rows, rows[:, :, None] * rows[:, None], motion)()
    matrix.assembling(every, np.zeros((size, 1)), np.full((size, 1, 1), 1e-13), motion)()
    matrix.factorise()
    for _ in range(4):
        matrix.solve(motion * matters, motion)
        motion /= np.abs(motion * matters).max()
    return motion


def _is_plainly_stable(frame: Frame) -> bool:
    """One unhinged plane beam on supports, the commonest case, needs no algebra."""
    spec = frame.spec
    member, *others = frame.spec.members.values()
    seated = any(restraint.seat for restraint in frame.restraints)
    if others or seated or member.hinges or member.is_truss or spec.is_staged or spec.is_spatial:
        return False
    if frame.turned:
        return False
    fixed = [(r.node, frame.numbering.types[r.dof].name) for r in frame.restraints]
    along_x, up, turning = ([n for n, name in fixed if name == key] for key in ("ux", "uz", "ry"))
    apart = [frame.nodes[node, 0] - frame.nodes[up[0], 0] for node in up]
    return bool(along_x and up and (turning or max(map(abs, apart)) > 1e-3 * member.length))


def _refuse_mechanism(frame: Frame, active: ActiveSet, when: str) -> None:
    acting = frame.acting_elements(active)
    bodies = _Bodies(frame, acting)
    columns, rows = map(np.concatenate, zip(*_constraints(frame, bodies, active), strict=True))
    motion = _freest_motion(bodies, columns, rows)
    if np.abs((rows * motion[columns]).sum(axis=1)).max(initial=0.0) > _FREE:
        return
    tips = frame.nodes[frame.ends] + frame.lines.arms
    dofs, effect = bodies.gradients(frame.turns.ravel(), tips.reshape(-1, 3))
    moved = np.abs(np.einsum("pmf,pf->pm", effect, motion[dofs])) * np.repeat(acting, 2)[:, None]
    # The message names a rotation only where a beam just rolls about its bearings.
    depth = max(levels.top for levels in frame.spec.heights.values())
    moved[:, _ROTATES] *= depth / frame.spec.extent + 1e-6
    tip, direction = np.argwhere(moved > moved.max() * (1 - 1e-6))[0]
    name = list(frame.stations)[frame.member_of[tip // 2]]
    x = frame.stations[name].x[tip // 2 - frame.elements[name].start + tip % 2]
    key = _MOTIONS[direction]
    raise InputError(
        f"{when}: the structure is a mechanism: member '{name}' can move freely in {key}, at "
        f"x = {frame.spec.show_length(x)}; add a support that fixes {key}, remove a hinge, or "
        "check that the members meet"
    )


def refuse_mechanisms(frame: Frame) -> None:
    """Refuse a structure that is a mechanism during any stage, or at its end."""
    if _is_plainly_stable(frame):
        return
    spec, seen = frame.spec, set()
    for stage, changes in zip(spec.stages, spec.timeline.stages, strict=True):
        states = (changes.bearing, "build"), (changes.built, "build"), (changes.final, "remove")
        for active, key in states:
            frame_state = frozenset(active.members), active.supports
            if active.members and frame_state not in seen:
                seen.add(frame_state)
                when = f"stage '{stage.name}'" + (f", {key}" if getattr(stage, key) else "")
                _refuse_mechanism(frame, active, when if spec.is_staged else "model")
