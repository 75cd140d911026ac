"""A contact: it pushes one way only, once a gap has closed, and may crush at a strength."""

import math
from typing import Literal

from ..core.kernel import Floats, inlined
from .material import Limits, Material


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float]]:
    modulus, strength, gap = parameters[0], parameters[1], parameters[2]
    crushed = state[0, fibre]
    elastic = modulus * (-strain - gap - crushed)
    crushes = elastic > strength
    pressure = strength if crushes else max(elastic, 0.0)
    tangent = 0.0 if crushes or elastic < 0.0 else modulus
    return -pressure, tangent, (crushed + (elastic - strength) / modulus if crushes else crushed,)


class Contact(Material):
    """For springs only, so its values are in internal units. It acts in compression."""

    type: Literal["contact"] = "contact"
    E: float
    strength: float = math.inf
    capacity: float = math.inf
    gap: float = 0.0

    fibre_law = staticmethod(_law)
    state_size = 1

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return self.E

    @property
    def may_stiffen(self) -> bool:
        """Whether it has a gap, which may close."""
        return self.gap > 0

    def _constants(self) -> tuple[float, ...]:
        return self.E, self.strength, self.gap

    def limits(self) -> Limits:
        """It lifts off at zero strain unless it has a gap, and yields and fails in compression."""
        return Limits(
            rupture_in_compression=self.gap + self.capacity,
            yielding_in_compression=self.gap + self.strength / self.E,
            cracking=math.inf if self.gap else 0.0,
        )
