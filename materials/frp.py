"""Fibre-reinforced polymer: linear up to a brittle rupture."""

import math
from typing import Literal, Self

from pydantic import model_validator

from ..core.errors import InputError
from ..core.quantities import Strength
from .elastic import Elastic
from .material import Limits, Material

_GREATEST_RUPTURE_STRAIN = 0.2  # far above any structural fibre's, so a slip of units


class FRP(Material):
    """Linear to rupture at `fu`. It fails in compression only if `fc` is given."""

    type: Literal["frp"] = "frp"
    E: Strength
    fu: Strength
    fc: Strength | None = None

    # The analysis stops at rupture, so the law itself is the elastic one.
    fibre_kernel = Elastic.fibre_kernel
    state_size = Elastic.state_size

    @model_validator(mode="after")
    def _is_brittle(self) -> Self:
        for key, strength in (("fu", self.fu), ("fc", self.fc or 0.0)):
            if strength / self.E > _GREATEST_RUPTURE_STRAIN:
                raise InputError(
                    f"the rupture strain {key}/E = {strength / self.E:.4g} is above "
                    f"{_GREATEST_RUPTURE_STRAIN}; check the units of {key} and E"
                )
        return self

    @property
    def initial_modulus(self) -> float:
        return self.E

    def tensile_strength(self) -> float:
        return self.fu

    def parameters(self) -> tuple[float, ...]:
        return self.E, self.E

    def limits(self) -> Limits:
        crushing_strain = self.fc / self.E if self.fc else math.inf
        return Limits(rupture=self.fu / self.E, rupture_in_compression=crushing_strain)
