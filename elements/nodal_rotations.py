"""The finite rotations of nodes in space.

A node's three rotation unknowns add up its small turns about the global axes, step by step, so
they are singular at no angle. The rotation itself is kept beside them, as a quaternion.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, bind, kernel


@kernel
def _turn(dofs: Ints, displacement: Floats, settled: Floats, rotations: Floats) -> None:
    for rotor in range(len(dofs)):
        x = displacement[dofs[rotor, 0]] - settled[rotor, 4]
        y = displacement[dofs[rotor, 1]] - settled[rotor, 5]
        z = displacement[dofs[rotor, 2]] - settled[rotor, 6]
        angle = math.sqrt(x * x + y * y + z * z)
        scale, w = math.sin(0.5 * angle) / angle if angle > 1e-9 else 0.5, math.cos(0.5 * angle)
        x, y, z = scale * x, scale * y, scale * z
        old_w, old_x, old_y, old_z = (
            settled[rotor, 0],
            settled[rotor, 1],
            settled[rotor, 2],
            settled[rotor, 3],
        )
        rotations[rotor, 0] = w * old_w - x * old_x - y * old_y - z * old_z
        rotations[rotor, 1] = w * old_x + x * old_w + y * old_z - z * old_y
        rotations[rotor, 2] = w * old_y + y * old_w + z * old_x - x * old_z
        rotations[rotor, 3] = w * old_z + z * old_w + x * old_y - y * old_x


class NodalRotations:
    """`turn()` brings `rotations` up to the displacements. `settled` has the committed rotations,
    and after each its three unknowns."""

    def __init__(self, dofs: Ints, displacement: Floats) -> None:
        self.dofs, self._displacement = np.ascontiguousarray(dofs), displacement
        self.rotations, self.settled = np.zeros((len(dofs), 4)), np.zeros((len(dofs), 7))
        self.rotations[:, 0] = self.settled[:, 0] = 1.0
        self.turn = bind(_turn, self.dofs, displacement, self.settled, self.rotations)

    def numbers(self, first_dofs: Ints) -> Ints:
        return np.searchsorted(self.dofs[:, 0], first_dofs)

    def commit(self) -> None:
        self.settled[:, :4], self.settled[:, 4:] = self.rotations, self._displacement[self.dofs]
