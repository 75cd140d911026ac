"""The geometric transformation between a spatial element's basic system and the structure.

An element's chord joins two points, each on a rigid arm from a node with six DOFs. Its basic
deformations are those of a plane element, twice: the elongation and the two end rotations that
bend it towards z; the twist and the two that bend it towards y. An end rotation is the angle by
which that axis of the end's section leans along the chord, so the element needs no frame of its
own, and a plane motion gives exactly the plane element's deformations.

Moments work through small turns about the global axes. The tangent is the energy's second
derivative, which is the whole of it at equilibrium under forces.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, fixed, kernel, shared
from ..core.stack import add_rows, clear, scratch
from ..core.threads import Each, bind_each
from .nodal_rotations import NodalRotations
from .vectors import Vector, cross, dot, mix, put, swing, vector_at

# Columns of a chord's frame. The arms, and the sections' z and y, are at the start, then the end.
DIRECTION, ARMS, TOPS, ASIDES, LENGTH = 0, 3, 9, 15, 21
_TWIST, _BASIC, _NODAL = 3, 6, 12
_BY_BASIC, _BY_NODAL = (fixed(_BASIC), fixed(_NODAL)), (fixed(_NODAL), fixed(_NODAL))
Work = tuple[Floats, Floats, Floats]  # rows of gradients, of gains, and of sums


@shared
def _gather(displacement: Floats, dofs: Ints, chord: int, first: int) -> Vector:
    x, y, z = dofs[chord, first], dofs[chord, first + 1], dofs[chord, first + 2]
    return displacement[x], displacement[y], displacement[z]


@kernel
def _deform(
    dofs: Ints,
    nodal_rotations: Ints,
    initial: Floats,
    frame: Floats,
    basic: Floats,
    rotations: Floats,
    displacement: Floats,
) -> None:
    """Fill `basic` and `frame`. Each term is a change from the start, to avoid cancellation."""
    large = len(rotations) > 0
    for chord in range(len(dofs)):
        along, length = vector_at(initial, chord, DIRECTION), initial[chord, LENGTH]
        top, aside = vector_at(initial, chord, TOPS), vector_at(initial, chord, ASIDES)
        shift = 0.0, 0.0, 0.0
        for end in range(2):
            moved = _gather(displacement, dofs, chord, 6 * end)
            arm = vector_at(initial, chord, ARMS + 3 * end)
            if large:
                node = nodal_rotations[chord, end]
                w, axis = rotations[node, 0], vector_at(rotations, node, 1)
                tip, top_swing = swing(w, axis, arm), swing(w, axis, top)
                aside_swing = swing(w, axis, aside)
                put(frame, chord, ARMS + 3 * end, mix(1.0, arm, 1.0, tip))
            else:
                turn = _gather(displacement, dofs, chord, 6 * end + 3)
                tip, top_swing, aside_swing = cross(turn, arm), cross(turn, top), cross(turn, aside)
            put(frame, chord, TOPS + 3 * end, top_swing)
            put(frame, chord, ASIDES + 3 * end, aside_swing)
            shift = mix(1.0, shift, 2.0 * end - 1.0, mix(1.0, moved, 1.0, tip))
        elongation, new_length, direction = dot(along, shift), length, along
        if large:
            run = mix(length, along, 1.0, shift)
            new_length = math.sqrt(dot(run, run))
            elongation = (2.0 * length * elongation + dot(shift, shift)) / (length + new_length)
            direction = mix(1.0 / new_length, run, 0.0, run)
            put(frame, chord, DIRECTION, direction)
            frame[chord, LENGTH] = new_length
        start_top, end_top = vector_at(frame, chord, TOPS), vector_at(frame, chord, TOPS + 3)
        start_aside = vector_at(frame, chord, ASIDES)
        end_aside = vector_at(frame, chord, ASIDES + 3)
        twist = dot(top, mix(1.0, end_aside, -1.0, start_aside))
        twist += dot(aside, mix(1.0, start_top, -1.0, end_top))
        if large:
            twist += dot(start_top, end_aside) - dot(start_aside, end_top)
        basic[chord, 0], basic[chord, _TWIST] = elongation, 0.5 * twist
        for plane in range(2):
            axis = aside if plane else top
            for end in range(2):
                column = TOPS + 6 * plane + 3 * end
                swung = vector_at(frame, chord, column)
                lean = dot(shift, axis) / new_length + dot(direction, swung)
                basic[chord, 3 * plane + 1 + end] = lean
                put(frame, chord, column, mix(1.0, axis, 1.0 if large else 0.0, swung))
        for angle in range(1, _BASIC if large else 0):
            basic[chord, angle] = math.asin(min(max(basic[chord, angle], -1.0), 1.0))
        for internal in range(_NODAL, dofs.shape[1]):
            basic[chord, internal - _BASIC] = displacement[dofs[chord, internal]]


@shared
def nodal_gradient(frame: Floats, chord: int, of_shift: Vector, into: Floats, row: int) -> None:
    """Turn a gradient by the shift of the chord's end from its start into one by nodal DOF."""
    for end in range(2):
        at_end = mix(2.0 * end - 1.0, of_shift, 0.0, of_shift)
        put(into, row, 6 * end, at_end)
        put(into, row, 6 * end + 3, cross(vector_at(frame, chord, ARMS + 3 * end), at_end))


@shared
def _add_turn(into: Floats, row: int, end: int, scale: float, turn: Vector) -> None:
    put(into, row, 6 * end + 3, mix(1.0, vector_at(into, row, 6 * end + 3), scale, turn))


@shared
def _add_turning(sums: Floats, end: int, scale: float, one: Vector, other: Vector) -> None:
    """Add the second derivative of one · other, as either of them turns with an end."""
    first = 6 * end + 3
    product = dot(one, other)
    for row in range(3):
        sums[first + row, first + row] -= scale * product
        for column in range(3):
            both = one[row] * other[column] + other[row] * one[column]
            sums[first + row, first + column] += 0.5 * scale * both


@shared
def _find_gradients(frame: Floats, chord: int, secants: Floats, gradients: Floats) -> None:
    direction, per_length = vector_at(frame, chord, DIRECTION), 1.0 / frame[chord, LENGTH]
    nodal_gradient(frame, chord, direction, gradients, 0)
    for plane in range(2):
        for end in range(2):
            row, axis = 3 * plane + 1 + end, vector_at(frame, chord, TOPS + 6 * plane + 3 * end)
            scale = secants[row] * per_length
            across = mix(scale, axis, -scale * dot(axis, direction), direction)
            nodal_gradient(frame, chord, across, gradients, row)
            _add_turn(gradients, row, end, secants[row], cross(axis, direction))
    of_top = cross(vector_at(frame, chord, TOPS), vector_at(frame, chord, ASIDES + 3))
    of_aside = cross(vector_at(frame, chord, ASIDES), vector_at(frame, chord, TOPS + 3))
    turn = mix(0.5, of_top, -0.5, of_aside)
    nodal_gradient(frame, chord, (0.0, 0.0, 0.0), gradients, _TWIST)
    _add_turn(gradients, _TWIST, 0, secants[_TWIST], turn)
    _add_turn(gradients, _TWIST, 1, -secants[_TWIST], turn)


@shared
def _add_geometric_stiffness(frame: Floats, chord: int, forces: Floats, work: Work) -> None:
    """Add the geometric stiffness: its rows of the products, and its other terms to the sums.

    `forces` are the basic forces over the cosines of their angles.
    """
    direction, per_length = vector_at(frame, chord, DIRECTION), 1.0 / frame[chord, LENGTH]
    gradients, gains, sums = work
    # Each end's moments, as a vector that turns with it and works through the chord's direction.
    top, aside = vector_at(frame, chord, TOPS), vector_at(frame, chord, ASIDES)
    start = mix(forces[1], top, forces[4], aside)
    top, aside = vector_at(frame, chord, TOPS + 3), vector_at(frame, chord, ASIDES + 3)
    end = mix(forces[2], top, forces[5], aside)
    both = mix(per_length, start, per_length, end)
    lean = dot(both, direction)
    shear = mix(1.0, both, -lean, direction)
    for axis in range(3):
        unit, row = (1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)), _BASIC + axis
        across = mix(per_length, unit, -per_length * direction[axis], direction)
        # Half of the second derivative by the shift, since its transpose is added too.
        half = mix(0.5 * (forces[0] - lean), across, -per_length * shear[axis], direction)
        nodal_gradient(frame, chord, half, gradients, row)
        _add_turn(gradients, row, 0, 1.0, cross(start, across))
        _add_turn(gradients, row, 1, 1.0, cross(end, across))
        nodal_gradient(frame, chord, unit, gradients, row + 3)
        for column in range(_NODAL):
            gains[row, column] = gradients[row + 3, column]
            gains[row + 3, column] = gradients[row, column]
    pull = mix(forces[0], direction, 1.0, shear)
    _add_turning(sums, 0, 1.0, start, direction)
    _add_turning(sums, 1, 1.0, end, direction)
    _add_turning(sums, 0, -1.0, pull, vector_at(frame, chord, ARMS))
    _add_turning(sums, 1, 1.0, pull, vector_at(frame, chord, ARMS + 3))
    for pair in range(2):
        scale = (0.5 - pair) * forces[_TWIST]
        one = vector_at(frame, chord, ASIDES if pair else TOPS)
        other = vector_at(frame, chord, TOPS + 3 if pair else ASIDES + 3)
        _add_turning(sums, 0, scale, one, other)
        _add_turning(sums, 1, scale, one, other)
        for row in range(3):
            for column in range(3):
                entry = scale * (dot(one, other) * (row == column) - other[row] * one[column])
                sums[3 + row, 9 + column] += entry
                sums[9 + column, 3 + row] += entry


@shared
def _secant(angle: float) -> float:
    """Return 1 / cos(angle). A small angle uses the series, since a cosine is slow."""
    square = angle * angle
    if square > 1e-4:
        return 1.0 / math.cos(angle)
    return 1.0 + square * (1 / 2 + square * (5 / 24 + square * 61 / 720))


@kernel
def _resist(
    large: bool,
    frame: Floats,
    basic: tuple[Floats, Floats, Floats],
    force: Floats,
    stiffness: Floats,
) -> None:
    """Fill the nodal forces and tangents.

    The tangent is the sum of the products of each row of gradients with a row of gains. The last
    row of `sums` has the forces.
    """
    deformation, basic_force, basic_stiffness = basic
    gradients, gains = scratch(_NODAL, _NODAL), scratch(_NODAL, _NODAL)
    sums = scratch(_NODAL + 1, _NODAL)
    secants, scales = scratch(1, _BASIC)[0], scratch(1, _BASIC)[0]
    size = basic_force.shape[1]
    clear(gradients)
    for chord in range(len(frame)):
        k, nodal = basic_stiffness[chord], stiffness[chord]
        clear(gains)
        clear(sums)
        for angle in range(_BASIC):
            secants[angle] = _secant(deformation[chord, angle]) if large and angle else 1.0
        _find_gradients(frame, chord, secants, gradients)
        add_rows(sums[_NODAL], basic_force[chord], gradients, _BY_BASIC)
        for row in range(_BASIC):
            for inner in range(_BASIC):
                scales[inner] = k[row, inner]
            tangent = math.copysign(math.sqrt(secants[row] ** 2 - 1.0), deformation[chord, row])
            scales[row] += basic_force[chord, row] * tangent
            add_rows(gains[row], scales, gradients, _BY_BASIC)
            secants[row] *= basic_force[chord, row]
        if large:
            _add_geometric_stiffness(frame, chord, secants, (gradients, gains, sums))
        for row in range(_NODAL):
            add_rows(sums[row], gradients[:, row], gains, _BY_NODAL)
            force[chord, row] = sums[_NODAL, row]
            for column in range(_NODAL):
                nodal[row, column] = sums[row, column]
        for internal in range(_BASIC, size):
            clear(gains[:2])
            add_rows(gains[0], k[internal], gradients, _BY_BASIC)
            add_rows(gains[1], k[:, internal], gradients, _BY_BASIC)
            force[chord, internal + _BASIC] = basic_force[chord, internal]
            for other in range(_NODAL):
                nodal[internal + _BASIC, other] = gains[0, other]
                nodal[other, internal + _BASIC] = gains[1, other]
            for other in range(_BASIC, size):
                nodal[internal + _BASIC, other + _BASIC] = k[internal, other]


class SpatialTransformation:
    """As `PlaneTransformation`, in space. It is linear without `nodal_rotations`."""

    symmetric = True

    def __init__(
        self,
        dofs: Ints,
        lines: tuple[Floats, Floats, Floats],
        displacement: Floats,
        nodal_rotations: NodalRotations | None,
    ) -> None:
        count, size = dofs.shape
        self.lengths, axes, arms = lines
        self.dofs = np.ascontiguousarray(dofs)
        self.large = nodal_rotations is not None
        sections = axes[:, (2, 2, 1, 1)].reshape(count, 12)
        self.initial = np.column_stack((axes[:, 0], arms.reshape(count, 6), sections, self.lengths))
        self.frame = self.initial.copy()
        self.basic, self.basic_force = np.zeros((2, count, size - _BASIC))
        self.basic_stiffness = np.zeros((count, size - _BASIC, size - _BASIC))
        self.force, self.stiffness = np.zeros((count, size)), np.zeros((count, size, size))
        numbers = np.ascontiguousarray(self.dofs[:, 3:_NODAL:6])
        state = np.empty((0, 4))
        if nodal_rotations:
            numbers, state = nodal_rotations.numbers(numbers), nodal_rotations.rotations
        arrays = self.dofs, numbers, self.initial, self.frame, self.basic
        self.deform = bind_each(_deform, *map(Each, arrays), state, displacement)
        basic = Each(self.basic), Each(self.basic_force), Each(self.basic_stiffness)
        nodal = Each(self.force), Each(self.stiffness)
        self.resist = bind_each(_resist, self.large, Each(self.frame), basic, *nodal)
