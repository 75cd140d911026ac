"""What the solvers need: a system of equations, and a strategy for passing its snaps."""

from typing import Protocol

from ..core.kernel import Flags, Floats
from .equations import Equations


class System(Protocol):
    """A structure under one phase of loading."""

    equations: Equations
    most_iterations: int
    can_buckle: bool

    def evaluate(self, factor: float, softening: bool = True) -> float:
        """Assemble at the trial displacements and this load factor, and return the error.

        Without `softening`, the tangent leaves out the materials' falling branches.
        """

    def residual_rate(self, factor: float) -> Floats:
        """Return the derivative by the load factor of the residual just evaluated."""

    def measure(self) -> list[float]:
        """Return the trial state's limit-state ratios, each of which is 1 at its limit."""

    def step_ratio(self, motion: Floats) -> float:
        """Return the size of the step just measured, over the size that is accurate enough."""

    def commit(self, factor: float) -> None:
        """Accept the state just evaluated and measured."""


class SnapStrategy(Protocol):
    """How a path passes limit points and snaps. The analysis chooses one to suit its materials.

    A snap is either followed by arc-length, or jumped by descending in energy to the next
    equilibrium, which suits a path with many small snaps.
    """

    always_jumps: bool  # each step may descend from its first iteration, and none is followed

    def follows_snaps(self) -> bool:
        """Return whether a snap from the state just measured is followed rather than jumped."""

    def localises(self) -> bool:
        """Return whether softening must gather in one place, in the state just measured."""

    def softening_places(self) -> int:
        """Count the places that have lost their stiffness in the state just evaluated."""

    def slack_sections(self) -> Flags:
        """Flag the sections with neither force nor stiffness in the state just evaluated."""

    def assemble_as_taut(self, slack: Flags) -> None:
        """Assemble the state just evaluated again, with the initial stiffness in these sections."""

    def critical_strains(self, motion: Floats) -> list[Floats]:
        """Return the strains that lead the softening in the motion just evaluated.

        Each is given as weights on the displacements, and reads 1 after a step of suitable size.
        """
