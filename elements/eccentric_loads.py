"""Dead loads that a node's turning changes: forces on rigid arms, and couples in space."""

import numpy as np

from ..core.kernel import Floats, Ints
from ..core.rotations import cross, swing
from .nodal_rotations import NodalRotations

COUPLE = 3  # the row of `levers` that holds the pure moment


class EccentricLoads:
    """The change in the moment of nodal loads as their nodes rotate.

    The first three rows of a node's `levers` are the sum of its arms times each component of their
    forces. The moment of the unrotated arm is an ordinary nodal load; only its change acts here.
    """

    symmetric = True

    def __init__(
        self, dofs: Ints, displacement: Floats, nodal_rotations: NodalRotations | None
    ) -> None:
        self.dofs = dofs
        self._displacement = displacement
        self._nodal_rotations = nodal_rotations
        self.levers = np.zeros((len(dofs), COUPLE + 1, 3))
        self.force, self.stiffness = np.zeros(dofs.shape), np.zeros((*dofs.shape, dofs.shape[1]))

    def resist(self) -> None:
        """Fill `force` and `stiffness` from the nodes' rotations."""
        if self._nodal_rotations:
            self._resist_in_space(self._nodal_rotations)
            return
        turn, levers = self._displacement[self.dofs[:, 0]], self.levers
        moment, pull = levers[:, 0, 2] - levers[:, 2, 0], levers[:, 0, 0] + levers[:, 2, 2]
        self.force[:, 0] = moment * (1 - np.cos(turn)) + pull * np.sin(turn)
        self.stiffness[:, 0, 0] = moment * np.sin(turn) + pull * np.cos(turn)

    def _resist_in_space(self, nodal_rotations: NodalRotations) -> None:
        rotations = nodal_rotations.rotations[nodal_rotations.numbers(self.dofs[:, 0]), None]
        unit = np.eye(3)
        tip_motion = swing(rotations, self.levers[:, :COUPLE])
        self.force[:] = cross(unit, tip_motion).sum(axis=1)
        levers = self.levers[:, :COUPLE] + tip_motion
        self.stiffness[:] = np.trace(levers, axis1=1, axis2=2)[:, None, None] * unit
        self.stiffness -= (levers + levers.transpose(0, 2, 1)) / 2
        # A couple that keeps its axis is not conservative: the elements' tangents lack this part.
        self.stiffness += cross(self.levers[:, COUPLE, None], unit) / 2
