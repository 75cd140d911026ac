"""The same structure, uncracked and with small displacements, solved directly."""

import numpy as np

from ...core.kernel import Floats
from ..mesh.mesh import Mesh
from ..model.timeline import NOTHING, ActiveSet
from .structure import Structure


class LinearFrame(Structure):
    def __init__(self, mesh: Mesh) -> None:
        super().__init__(mesh, np.zeros((0, 4), dtype=bool), linear=True)

    def solve(self) -> None:
        correction = np.zeros_like(self.displacement)
        for _ in range(2):  # the second time against round-off
            self.evaluate(0.0)
            self.equations.matrix.factorise()
            self.equations.matrix.solve(self.equations.residual, correction)
            self.displacement += correction
        self.evaluate(0.0)

    def hang(self, old: ActiveSet, new: ActiveSet, displacement: Floats, loads: Floats) -> None:
        """Solve the new members alone, on their supports and on the old ones as these stand."""
        members = new.members - old.members
        self.displacement[:] = 0.0
        self.stand(NOTHING)
        self.stand(new._replace(parts=frozenset(p for p in new.parts if p[0] in members)))
        frame = self.mesh.frame
        self.equations.fixed |= frame.moving_dofs(old) | ~frame.moving_dofs(new)
        self.displacement[:], self.equations.load[:] = displacement, loads
        self.solve()
