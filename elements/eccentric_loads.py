"""Dead loads that a node's turning changes: forces on rigid arms, and couples in space."""

import numpy as np

from ..core.kernel import Floats, Ints
from ..core.rotations import cross, swing
from .nodal_rotations import NodalRotations

COUPLE = 3  # the row of `levers` that holds the pure moment


class EccentricLoads:
    """The first three rows of a node's `levers` are the sum of its arms times each component of
    their forces. The moment of the unturned arm is an ordinary nodal load; only its change acts
    here."""

    symmetric = True

    def __init__(
        self, dofs: Ints, displacement: Floats, nodal_rotations: NodalRotations | None
    ) -> None:
        self.dofs, self._displacement, self._nodal_rotations = dofs, displacement, nodal_rotations
        self.levers = np.zeros((len(dofs), COUPLE + 1, 3))
        self.force, self.stiffness = np.zeros(dofs.shape), np.zeros((*dofs.shape, dofs.shape[1]))

    def resist(self) -> None:
        if self._nodal_rotations:
            return self._resist_in_space(self._nodal_rotations)
        turn, levers = self._displacement[self.dofs[:, 0]], self.levers
        moment, pull = levers[:, 0, 2] - levers[:, 2, 0], levers[:, 0, 0] + levers[:, 2, 2]
        self.force[:, 0] = moment * (1 - np.cos(turn)) + pull * np.sin(turn)
        self.stiffness[:, 0, 0] = moment * np.sin(turn) + pull * np.cos(turn)
        return None

    def _resist_in_space(self, nodal_rotations: NodalRotations) -> None:
        rotations, unit = (
            nodal_rotations.rotations[nodal_rotations.numbers(self.dofs[:, 0]), None],
            np.eye(3),
        )
        swung = swing(rotations, self.levers[:, :COUPLE])
        self.force[:] = cross(unit, swung).sum(axis=1)
        levers = self.levers[:, :COUPLE] + swung
        self.stiffness[:] = np.trace(levers, axis1=1, axis2=2)[:, None, None] * unit
        self.stiffness -= (levers + levers.transpose(0, 2, 1)) / 2
        # A couple that keeps its axis is not conservative: the elements' tangents lack this part.
        self.stiffness += cross(self.levers[:, COUPLE, None], unit) / 2
