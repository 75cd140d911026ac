"""The structure linearised about its unloaded state: uncracked, and with small displacements."""

from ...core.kernel import Floats
from ..mesh.mesh import Mesh
from ..model.timeline import NOTHING, ActiveSet
from .linearised import NO_ECCENTRIC_LOADS, LinearisedStructure
from .structure import Structure


class LinearFrame(LinearisedStructure):
    """An elastic structure of its own, which can be built in stages and moved under loads."""

    def __init__(self, mesh: Mesh) -> None:
        super().__init__(Structure(mesh, NO_ECCENTRIC_LOADS, linear=True))

    def activate(self, active: ActiveSet) -> None:
        """Let these parts and supports act, the new ones free of stress where they now lie."""
        self.structure.stand(active)
        self._factorised = None

    def reset(self) -> None:
        """Go back to the start, when nothing is active and nothing has moved."""
        self.displacement[:] = 0.0
        self.activate(NOTHING)

    def equilibrate(self, loads: Floats) -> None:
        """Move the structure to its equilibrium under these nodal loads."""
        self.equations.load[:] = loads
        for _ in range(2):  # the second time against round-off
            self._evaluate()
            self.displacement += self.solve(self.equations.residual[None])[0]
        self._evaluate()

    def hang(self, old: ActiveSet, new: ActiveSet, displacement: Floats, loads: Floats) -> None:
        """Solve the new members alone, on their supports and on the old ones as those lie."""
        members = new.members - old.members
        self.reset()
        self.activate(new._replace(parts=frozenset(p for p in new.parts if p[0] in members)))
        self.equations.fixed |= self.frame.moving_dofs(old) | ~self.frame.moving_dofs(new)
        self.displacement[:] = displacement
        self.equilibrate(loads)
