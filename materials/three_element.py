"""The three-element solid: a spring in series with one Kelvin unit."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from ..core import units
from ..core.errors import InputError
from ..core.quantities import POSITIVE, Strength, measured
from .ageing import Context
from .elastic import LinearSolid
from .viscous import Chain


class ThreeElement(LinearSolid):
    """A spring `E1`, in series with a spring `E2` beside a dashpot `eta` (stress × days).

    Under constant stress it creeps by E1/E2 times its elastic strain, at the rate E2/eta.
    """

    type: Literal["three_element"] = "three_element"
    E1: Strength
    E2: Strength
    eta: Annotated[float, measured(units.VISCOSITY), POSITIVE]

    @model_validator(mode="after")
    def _has_one_kind_of_creep(self) -> Self:
        if self.creep is not None:
            raise InputError("E2 and eta already give its creep; remove 'creep'")
        return self

    @property
    def initial_modulus(self) -> float:
        return self.E1

    @property
    def creeps(self) -> bool:
        return True

    def _chain(self, context: Context) -> Chain:
        return np.array([self.eta / self.E2]), lambda age: np.array([1 / self.E2])
