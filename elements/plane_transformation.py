"""The geometric transformation between a plane element's basic system and the structure.

An element's chord joins two points, each on a rigid arm from a node with the DOFs (ux, uz, ry). Its
basic deformations are the chord's elongation and the two end rotations from the chord. Any internal
DOFs, such as slips, follow these and pass through unchanged. Rotations are about y: clockwise, seen
with x to the right and z up. The basic ones are about the section's local y, which points the other
way in a member that is drawn from right to left.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, fixed, inlined, kernel
from ..core.threads import Each, bind_each

# Columns of a chord's frame; the arms are (x, z) at the start, then at the end.
COSINE, SINE, LENGTH, SIDE, ARMS = range(5)
Six = tuple[float, float, float, float, float, float]


@inlined
def chord_gradients(frame: Floats, chord: int) -> tuple[Six, Six]:
    """Return the gradients of the end's motion from the start, along and across the chord."""
    cosine, sine = frame[chord, COSINE], frame[chord, SINE]
    start_x, start_z = frame[chord, ARMS], frame[chord, ARMS + 1]
    end_x, end_z = frame[chord, ARMS + 2], frame[chord, ARMS + 3]
    start_along, start_across = sine * start_x - cosine * start_z, sine * start_z + cosine * start_x
    end_along, end_across = cosine * end_z - sine * end_x, -sine * end_z - cosine * end_x
    along = -cosine, -sine, start_along, cosine, sine, end_along
    across = sine, -cosine, start_across, -sine, cosine, end_across
    return along, across


@inlined
def _swing(arm_x: float, arm_z: float, rotation: float) -> tuple[float, float]:
    """Return how far the tip of an arm moves, free of cancellation at small rotations."""
    if arm_x == 0.0 and arm_z == 0.0:
        return 0.0, 0.0
    sine, versine = math.sin(rotation), 2.0 * math.sin(0.5 * rotation) ** 2
    return arm_z * sine - arm_x * versine, -arm_x * sine - arm_z * versine


@inlined
def _angle(rise: float, run: float) -> float:
    """Return the angle of a slope. A small one comes from its series, since atan2 is slow."""
    if abs(rise) >= 0.02 * run:
        return math.atan2(rise, run)
    slope = rise / run
    square = slope * slope
    return slope * (1.0 - square * (1 / 3 - square * (1 / 5 - square * (1 / 7 - square / 9))))


@kernel
def _deform(
    dofs: Ints, initial: Floats, frame: Floats, basic: Floats, large: bool, displacement: Floats
) -> None:
    for chord in range(len(dofs)):
        start_turn, end_turn = displacement[dofs[chord, 2]], displacement[dofs[chord, 5]]
        shift_x = displacement[dofs[chord, 3]] - displacement[dofs[chord, 0]]
        shift_z = displacement[dofs[chord, 4]] - displacement[dofs[chord, 1]]
        cosine, sine, length = initial[chord, COSINE], initial[chord, SINE], initial[chord, LENGTH]
        for end in range(2):
            arm_x, arm_z = initial[chord, ARMS + 2 * end], initial[chord, ARMS + 2 * end + 1]
            turn, sign = (end_turn, 1.0) if end else (start_turn, -1.0)
            swing_x, swing_z = turn * arm_z, -turn * arm_x
            if large:
                swing_x, swing_z = _swing(arm_x, arm_z, turn)
                frame[chord, ARMS + 2 * end] = arm_x + swing_x
                frame[chord, ARMS + 2 * end + 1] = arm_z + swing_z
            shift_x += sign * swing_x
            shift_z += sign * swing_z
        along, across = cosine * shift_x + sine * shift_z, cosine * shift_z - sine * shift_x
        elongation, chord_turn = along, -across / length
        if large:
            new_length = math.sqrt((length + along) ** 2 + across**2)
            elongation = (along * (2.0 * length + along) + across**2) / (length + new_length)
            chord_turn = -_angle(across, length + along)
            # The chord keeps count of whole turns with its nodes.
            lag = 0.5 * (start_turn + end_turn) - chord_turn
            chord_turn += math.tau * np.floor(lag / math.tau + 0.5)
            frame[chord, COSINE] = (cosine * length + shift_x) / new_length
            frame[chord, SINE] = (sine * length + shift_z) / new_length
            frame[chord, LENGTH] = new_length
        basic[chord, 0] = elongation
        basic[chord, 1] = initial[chord, SIDE] * (start_turn - chord_turn)
        basic[chord, 2] = initial[chord, SIDE] * (end_turn - chord_turn)
        for internal in range(6, dofs.shape[1]):
            basic[chord, internal - 3] = displacement[dofs[chord, internal]]


@kernel
def _resist(
    deformations: tuple[int, ...],
    large: bool,
    frame: Floats,
    basic_force: Floats,
    basic_stiffness: Floats,
    force: Floats,
    stiffness: Floats,
) -> None:
    size = len(deformations)
    for chord in range(len(frame)):
        along, across = chord_gradients(frame, chord)
        per_length = 1.0 / frame[chord, LENGTH]
        axial, side = basic_force[chord, 0], frame[chord, SIDE]
        shear = side * (basic_force[chord, 1] + basic_force[chord, 2]) * per_length
        string, lever = (axial * per_length, shear * per_length) if large else (0.0, 0.0)
        for row in range(size + 3):
            # This DOF's effect on the three basic forces, then on every nodal force.
            if row < 6:
                stretch, sway = along[row], across[row]
                start_turn = side * (sway * per_length + (1.0 if row == 2 else 0.0))
                end_turn = side * (sway * per_length + (1.0 if row == 5 else 0.0))
                force[chord, row] = axial * stretch + shear * sway
                k = basic_stiffness[chord]
                pull = k[0, 0] * stretch + k[0, 1] * start_turn + k[0, 2] * end_turn
                at_start = k[1, 0] * stretch + k[1, 1] * start_turn + k[1, 2] * end_turn
                at_end = k[2, 0] * stretch + k[2, 1] * start_turn + k[2, 2] * end_turn
                for extra in range(3, size):
                    coupling = k[extra, 0] * stretch + k[extra, 1] * start_turn
                    stiffness[chord, extra + 3, row] = coupling + k[extra, 2] * end_turn
            else:
                stretch = sway = 0.0
                force[chord, row] = basic_force[chord, row - 3]
                pull = basic_stiffness[chord, 0, row - 3]
                at_start = basic_stiffness[chord, 1, row - 3]
                at_end = basic_stiffness[chord, 2, row - 3]
                for extra in range(3, size):
                    stiffness[chord, extra + 3, row] = basic_stiffness[chord, extra, row - 3]
            at_start, at_end = side * at_start, side * at_end
            pull -= lever * sway
            push = (at_start + at_end) * per_length + string * sway - lever * stretch
            for other in range(6):
                stiffness[chord, other, row] = pull * along[other] + push * across[other]
            stiffness[chord, 2, row] += at_start
            stiffness[chord, 5, row] += at_end
        force[chord, 2] += side * basic_force[chord, 1]
        force[chord, 5] += side * basic_force[chord, 2]
        if large:
            end_x, end_z = force[chord, 3], force[chord, 4]
            stiffness[chord, 2, 2] += end_x * frame[chord, ARMS] + end_z * frame[chord, ARMS + 1]
            end_arm = end_x * frame[chord, ARMS + 2] + end_z * frame[chord, ARMS + 3]
            stiffness[chord, 5, 5] -= end_arm


class PlaneTransformation:
    """The linear or corotational transformation of a batch of elements.

    `deform()` fills `basic` from the displacements. Once a formulation has filled `basic_force` and
    `basic_stiffness`, `resist()` fills `force` and `stiffness` over `dofs`.
    """

    symmetric = True

    def __init__(
        self, dofs: Ints, lines: tuple[Floats, Floats, Floats], displacement: Floats, large: bool
    ) -> None:
        """`lines` has each element's length, its section's axes, and its arms from the nodes."""
        count, size = dofs.shape
        self.lengths, axes, arms = lines
        self.dofs = np.ascontiguousarray(dofs)
        self.large = large
        offsets = arms[..., ::2].reshape(count, 4)
        self.initial = np.column_stack((axes[:, 0, ::2], self.lengths, axes[:, 1, 1], offsets))
        self.frame = self.initial.copy()
        self.basic = np.zeros((count, size - 3))
        self.basic_force = np.zeros((count, size - 3))
        self.basic_stiffness = np.zeros((count, size - 3, size - 3))
        self.force = np.zeros((count, size))
        self.stiffness = np.zeros((count, size, size))
        arrays = self.dofs, self.initial, self.frame, self.basic
        self.deform = bind_each(_deform, *map(Each, arrays), large, displacement)
        forces = self.frame, self.basic_force, self.basic_stiffness, self.force, self.stiffness
        self.resist = bind_each(_resist, fixed(size - 3), large, *map(Each, forces))
