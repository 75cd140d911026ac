"""Finding a motion that strains nothing.

Beams that are joined rigidly make one body, with the freedoms of one node. Hinges, trusses and
supports are then a few conditions on these, whatever the mesh and however the stiffnesses differ.
"""

from collections.abc import Iterator

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import cross
from ...solvers.choice import cheaper_matrix
from ..model.space import MOTIONS
from ..model.timeline import ActiveSet
from .frame import Frame
from .linking import linked_groups
from .springs import RELEASES

_FREE = 1e-7  # how far a unit motion may break the conditions and still count as free
Conditions = tuple[Ints, Floats]  # the freedoms of two bodies, and a row over them, for each


class _Bodies:
    def __init__(self, frame: Frame, acting: Flags) -> None:
        self._frame, self._scale, size = frame, frame.spec.extent, frame.space.size
        ranks = frame.rotation_numbers(frame.turns[acting & frame.bends])
        self._body, leads = linked_groups(len(frame.rotations), ranks[:, 0], ranks[:, 1])
        self._origins = frame.nodes[np.array(frame.dof_nodes)[frame.rotations[leads, 0]]]
        # A joint at which every member is hinged may turn freely, since that moves nothing.
        self.absent, self.matters = np.ones((len(leads), size), bool), np.zeros((len(leads), size))
        self.matters[self._body[frame.rotation_numbers(frame.turns[acting])]] = 1.0
        self.absent[self._body[frame.ends[acting]]] = False
        self.absent &= self.matters == 0

    def gradients(self, turns: Ints, points: Floats) -> tuple[Ints, Floats]:
        """The freedoms that move each point, and their effect on its shift and its turn."""
        space, body = self._frame.space, self._body[self._frame.rotation_numbers(turns)]
        effect, arms = np.tile(np.eye(6), (len(body), 1, 1)), points - self._origins[body]
        effect[:, :3, 3:] = cross(arms[:, None] / self._scale, np.eye(3))
        return space.size * body[:, None] + np.arange(space.size), effect[..., space.kept]

    def holding(self, turns: Ints, points: Floats, ways: Floats) -> Conditions:
        """That keep each point from moving in its way, which is a shift and a turn."""
        freedoms, effect = self.gradients(turns, points)
        row = np.einsum("pm,pmf->pf", ways, effect)
        return np.hstack((freedoms, freedoms)), np.hstack((row, 0 * row))

    def tying(self, turns: Ints, points: Floats, ways: Floats) -> Conditions:
        """The same between the two points of each pair."""
        (one, first), (other, second) = (
            self.holding(turns[:, k], points[:, k], ways) for k in (0, 1)
        )
        size = self._frame.space.size
        return np.hstack((one[:, :size], other[:, :size])), np.hstack(
            (-first[:, :size], second[:, :size])
        )


def _ways(axes: Floats) -> Floats:
    """The six motions along some axes."""
    return np.kron(np.eye(2), axes).astype(float)


def _conditions(frame: Frame, bodies: _Bodies, active: ActiveSet) -> Iterator[Conditions]:
    space, acting, nodes = frame.space, frame.acting_elements(active), frame.nodes
    own = frame.rotations[: len(nodes)]
    still, motion = np.nonzero(~frame.moving_dofs(active)[own])
    yield bodies.holding(own[still, 0], nodes[still], np.eye(6)[space.kept][space.shifts + motion])
    for each in frame.acting_restraints(active):
        node, way = [frame.dof_nodes[each.dof]], _ways(each.axes)[[space.kept[each.motion]]]
        if each.seat:
            points = np.tile(nodes[node] + each.seat.arms[1], (1, 2, 1))
            yield bodies.tying(each.seat.dofs[None, space.shifts :: space.size], points, way)
        else:
            yield bodies.holding(own[node, 0], nodes[node], way)
    for name in active.members:
        for foundation in frame.spec.members[name].foundation:
            on_it = frame.elements[name].start + frame.stations[name].within(foundation.x)
            ways = np.repeat(np.pad(frame.lines.axes[on_it, 2], ((0, 0), (0, 3))), 2, axis=0)
            yield bodies.holding(frame.turns[on_it].ravel(), nodes[frame.ends[on_it].ravel()], ways)
    for name, element, end in (hinge for hinge in frame.hinges if acting[hinge.element]):
        released = [RELEASES[key] for key in frame.spec.members[name].releases]
        ways = np.delete(_ways(frame.lines.axes[element]), released, axis=0)
        pins = np.tile(
            (frame.turns[element, end], own[frame.ends[element, end], 0]), (len(ways), 1)
        )
        yield bodies.tying(pins, np.tile(nodes[frame.ends[element, end]], (len(ways), 2, 1)), ways)
    if (truss := acting & ~frame.bends).any():
        tips = nodes[frame.ends[truss]] + frame.lines.arms[truss]
        yield bodies.tying(
            frame.turns[truss], tips, np.pad(frame.lines.axes[truss, 0], ((0, 0), (0, 3)))
        )


def _freest_motion(bodies: _Bodies, columns: Ints, rows: Floats) -> Floats:
    """By inverse iteration on the conditions' normal equations."""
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


def _is_plainly_held(frame: Frame) -> bool:
    """One unhinged plane beam on supports, the commonest case, needs no algebra."""
    spec, (member, *others) = frame.spec, frame.spec.members.values()
    seated = any(each.seat for each in frame.restraints)
    if others or seated or member.hinges or member.is_truss or spec.is_staged or spec.is_spatial:
        return False
    along_x, up, turning = (
        [r.dof // 3 for r in frame.restraints if r.motion == m] for m in range(3)
    )
    apart = [frame.nodes[node, 0] - frame.nodes[up[0], 0] for node in up]
    return bool(along_x and up and (turning or max(map(abs, apart)) > 1e-3 * member.length))


def _refuse_mechanism(frame: Frame, active: ActiveSet, when: str) -> None:
    acting = frame.acting_elements(active)
    bodies = _Bodies(frame, acting)
    columns, rows = map(np.concatenate, zip(*_conditions(frame, bodies, active), strict=True))
    motion = _freest_motion(bodies, columns, rows)
    if np.abs((rows * motion[columns]).sum(axis=1)).max(initial=0.0) > _FREE:
        return
    tips = frame.nodes[frame.ends] + frame.lines.arms
    freedoms, effect = bodies.gradients(frame.turns.ravel(), tips.reshape(-1, 3))
    moved = (
        np.abs(np.einsum("pmf,pf->pm", effect, motion[freedoms])) * np.repeat(acting, 2)[:, None]
    )
    # A beam that only rolls about its bearings is said to turn.
    moved[:, 3:] *= (
        max(levels.top for levels in frame.spec.levels.values()) / frame.spec.extent + 1e-6
    )
    tip, direction = divmod(int(np.argmax(moved > moved.max() * (1 - 1e-6))), 6)
    name = list(frame.stations)[frame.member_of[tip // 2]]
    x = frame.stations[name].x[tip // 2 - frame.elements[name].start + tip % 2]
    key = MOTIONS[direction]
    raise InputError(
        f"{when}: the structure is a mechanism: member '{name}' can move freely in {key}, at "
        f"x = {frame.spec.show_length(x)}; add a support that fixes {key}, remove a hinge, or "
        "check that the members meet"
    )


def refuse_mechanisms(frame: Frame) -> None:
    """In every state that a stage leaves the structure in, or passes through."""
    if _is_plainly_held(frame):
        return
    spec, seen = frame.spec, set()
    for stage, changes in zip(spec.stages, spec.timeline.stages, strict=True):
        for active, key in (
            (changes.bearing, "build"),
            (changes.built, "build"),
            (changes.final, "remove"),
        ):
            frame_state = frozenset(active.members), active.supports
            if active.members and frame_state not in seen:
                seen.add(frame_state)
                when = f"stage '{stage.name}'" + (f", {key}" if getattr(stage, key) else "")
                _refuse_mechanism(frame, active, when if spec.is_staged else "model")
