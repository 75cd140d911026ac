"""The finite rotations of nodes in space.

A node's three rotational DOFs add up its small turns about the global axes, step by step, so
they are singular at no angle. The rotation itself is kept beside them, as a quaternion.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, bind, kernel
from .vectors import vector_at


@kernel
def _turn(dofs: Ints, displacement: Floats, committed: Floats, rotations: Floats) -> None:
    for node in range(len(dofs)):
        x = displacement[dofs[node, 0]] - committed[node, 4]
        y = displacement[dofs[node, 1]] - committed[node, 5]
        z = displacement[dofs[node, 2]] - committed[node, 6]
        angle = math.sqrt(x * x + y * y + z * z)
        scale = math.sin(0.5 * angle) / angle if angle > 1e-9 else 0.5
        w = math.cos(0.5 * angle)
        x, y, z = scale * x, scale * y, scale * z
        old_w = committed[node, 0]
        old_x, old_y, old_z = vector_at(committed, node, 1)
        rotations[node, 0] = w * old_w - x * old_x - y * old_y - z * old_z
        rotations[node, 1] = w * old_x + x * old_w + y * old_z - z * old_y
        rotations[node, 2] = w * old_y + y * old_w + z * old_x - x * old_z
        rotations[node, 3] = w * old_z + z * old_w + x * old_y - y * old_x


class NodalRotations:
    """`turn()` brings `rotations` up to date with the displacements.

    Each row of `committed` has a node's committed rotation, and then the values of its three DOFs.
    """

    def __init__(self, dofs: Ints, displacement: Floats) -> None:
        self.dofs = np.ascontiguousarray(dofs)
        self._displacement = displacement
        self.rotations, self.committed = np.zeros((len(dofs), 4)), np.zeros((len(dofs), 7))
        self.rotations[:, 0] = self.committed[:, 0] = 1.0
        self.turn = bind(_turn, self.dofs, displacement, self.committed, self.rotations)

    def numbers(self, first_dofs: Ints) -> Ints:
        """Return the rows of the nodes whose first rotational DOFs are these."""
        return np.searchsorted(self.dofs[:, 0], first_dofs)

    def commit(self) -> None:
        """Take the trial rotations as those from which the next step turns."""
        self.committed[:, :4], self.committed[:, 4:] = self.rotations, self._displacement[self.dofs]
