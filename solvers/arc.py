"""Arc-length steps, for where the path turns back on the displacement that the loads work through.

A step prescribes a weighted sum of displacements. Where a material softens, that is the strain of
the one place that does; otherwise it is the distance along the last step, after Riks.
"""

from collections.abc import Iterator

from ..core.kernel import Floats
from .newton import Newton
from .system import SnapStrategy

_MOST_CUTS = 6
_FIRST_SIZE = 0.25


class Arc:
    """Takes arc-length steps. `weights` are those of the equations."""

    def __init__(self, newton: Newton, strategy: SnapStrategy, weights: Floats) -> None:
        self._newton = newton
        self._strategy = strategy
        self._weights = weights
        self._strain: Floats | None = None  # the control of the last step, if it was a strain
        self.size = _FIRST_SIZE

    def step(self, last_motion: Floats) -> Floats | None:
        """Find equilibrium one step of `size` further on, and return its control."""
        wanted = self.size
        for control, is_strain in self._controls(last_motion):
            self.size = wanted if control is self._strain or not is_strain else _FIRST_SIZE
            for _ in range(_MOST_CUTS):
                if self._converges(control, is_strain):
                    self._strain = control if is_strain else None
                    return control
                self.size /= 4
        return None

    def _controls(self, last_motion: Floats) -> Iterator[tuple[Floats, bool]]:
        if self._strain is not None:
            yield self._strain, True
        onwards = 0.01 * last_motion
        self._newton.displace(onwards)
        yield from ((strain, True) for strain in self._strategy.critical_strains(onwards))
        along = last_motion / self._weights**2
        self.size = min(self.size, 1.0)
        yield along / along.dot(last_motion), False

    def _converges(self, control: Floats, is_strain: bool) -> bool:
        newton = self._newton
        newton.predictor = None
        if self._finds_one_place(control):
            return True
        if not is_strain:
            return False
        newton.predictor = newton.motion_under(control)
        if self._finds_one_place(control):
            return True
        newton.predictor = None
        return False

    def _finds_one_place(self, control: Floats) -> bool:
        """Try a step, and reject it if two places soften where one of them would unload."""
        newton = self._newton
        if not newton.step(control, self.size) or self._only_unloads():
            return False
        return newton.unstable_modes <= 1 or self._strategy.softening_places() == 1

    def _only_unloads(self) -> bool:
        """Return whether the load fell between two stable states, and so passed no peak."""
        newton = self._newton
        fall = newton.sense * (newton.base_factor - newton.factor)
        is_stable = newton.base_is_stable and not newton.unstable_modes
        return is_stable and fall > 1e-3 * abs(newton.base_factor)

    def resize(self, step_ratio: float) -> None:
        """Size the next step. A step along the last one is measured in that one's length."""
        growth = min(2.0, 1 / max(step_ratio, 1e-9))
        self.size = growth * (1.0 if self._strain is None else self.size)
