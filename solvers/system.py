"""What the solvers need of a structure."""

from typing import Protocol

from ..core.kernel import Floats
from .equations import Equations


class System(Protocol):
    equations: Equations
    most_iterations: int
    can_buckle: bool
    cracks: bool  # so its path has many small snaps, which are jumped and not followed
    only_jumps: bool  # it cracks, and never `localises`

    def evaluate(self, factor: float, softening: bool = True) -> float:
        """Assemble at the trial displacements and this load factor, and return the error.

        Without `softening`, the tangent leaves out the materials' falling branches.
        """

    def residual_rate(self, factor: float) -> Floats:
        """How the residual of the state just evaluated grows with the load factor."""

    def measure(self) -> list[float]:
        """The trial state's levels, each 1 at its limit."""

    def step_ratio(self, motion: Floats) -> float:
        """The step to the state just measured, over one that follows the history well enough."""

    def localises(self) -> bool:
        """Whether, in the state just measured, softening must gather in one place to be right."""

    def softening_places(self) -> int:
        """In how many the state just evaluated has lost its stiffness."""

    def critical_strains(self, motion: Floats) -> list[Floats]:
        """Those that lead the softening in the motion just evaluated, as weights on the
        displacements. Each reads 1 for a fitting step onwards."""

    def commit(self, factor: float) -> None:
        """Accept the state just evaluated and measured."""
