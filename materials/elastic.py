"""The linear laws: elasticity, the three-element solid, and fibre-reinforced polymer."""

import math
from typing import TYPE_CHECKING, Annotated, Literal, Self, Unpack

import numpy as np
from pydantic import Field, PrivateAttr, model_validator

from ..core import units
from ..core.errors import InputError
from ..core.kernel import Floats, inlined
from ..core.quantities import POSITIVE, Number, Strength, measured
from .ageing import Context
from .material import CommonKeys, Keys, Limits, Material, Value
from .viscous import Chain, Viscous, ViscousKeys


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float]]:
    in_compression, in_tension = parameters[0], parameters[1]
    modulus = in_tension if strain > 0.0 else in_compression
    return modulus * strain, modulus, (0.0,)


class LinearSolid(Viscous):
    """A material with one modulus, which across a joint acts in compression only."""

    fibre_law = staticmethod(_law)
    state_size = 1
    _opens: bool = PrivateAttr(default=False)

    def _constants(self) -> tuple[float, ...]:
        return self.initial_modulus, 0.0 if self._opens else self.initial_modulus

    def limits(self) -> Limits:
        """It has none, except that it opens at zero strain across a joint."""
        return Limits(cracking=0.0) if self._opens else Limits()

    def _without_tension(self) -> Self:
        joint = self.model_copy()
        joint._opens = True
        return joint


class Elastic(LinearSolid):
    """Stress in proportion to strain, without limit. `nu` does not enter plane bending."""

    type: Literal["elastic"] = "elastic"
    """The name of the law."""
    E: Strength
    """The modulus of elasticity."""
    nu: Annotated[Number, Field(gt=-1, le=0.5)] = 0.2
    """Poisson's ratio, for shear deformation and torsion."""

    if TYPE_CHECKING:

        def __init__(self, *, E: Value, nu: Value = ..., **keys: Unpack[ViscousKeys]) -> None: ...

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return self.E


class ThreeElement(LinearSolid):
    """A spring `E1`, in series with a spring `E2` beside a dashpot `eta` (stress × days).

    Under constant stress it creeps by E1/E2 times its elastic strain, at the rate E2/eta.
    """

    type: Literal["three_element"] = "three_element"
    """The name of the law."""
    E1: Strength
    """The modulus under a sudden load."""
    E2: Strength
    """The modulus of the Kelvin unit's spring. The final creep coefficient is E1/E2."""
    eta: Annotated[float, measured(units.VISCOSITY), POSITIVE]
    """The viscosity of the Kelvin unit's dashpot, in stress × days."""

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            E1: Value,
            E2: Value,
            eta: Value,
            shrinkage: Keys = ...,
            **keys: Unpack[CommonKeys],
        ) -> None: ...

    @model_validator(mode="after")
    def _has_one_kind_of_creep(self) -> Self:
        if self.creep is not None:
            raise InputError("E2 and eta already give its creep; remove 'creep'")
        return self

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return self.E1

    @property
    def creeps(self) -> bool:
        """It always creeps."""
        return True

    def creep_chain(self, context: Context) -> Chain:
        """Return its one Kelvin unit."""
        return np.array([self.eta / self.E2]), lambda age: np.array([1 / self.E2])


_GREATEST_RUPTURE_STRAIN = 0.2  # far above any structural fibre's, so a mistake in units


class FRP(Material):
    """Linear to rupture at `fu`. It fails in compression only if `fc` is given."""

    type: Literal["frp"] = "frp"
    """The name of the law."""
    E: Strength
    """The modulus of elasticity."""
    fu: Strength
    """The tensile strength."""
    fc: Strength | None = None
    """The compressive strength. Without it, the material does not fail in compression."""

    # The analysis stops at rupture, so the law itself is the elastic one.
    fibre_law = staticmethod(_law)
    state_size = 1

    if TYPE_CHECKING:

        def __init__(
            self, *, E: Value, fu: Value, fc: Value = ..., **keys: Unpack[CommonKeys]
        ) -> None: ...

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
        """The slope with which it first takes load, in MPa."""
        return self.E

    def tensile_strength(self) -> float:
        """Return `fu`."""
        return self.fu

    def _constants(self) -> tuple[float, ...]:
        return self.E, self.E

    def limits(self) -> Limits:
        """It ruptures at fu/E, and at fc/E in compression."""
        crushing_strain = self.fc / self.E if self.fc else math.inf
        return Limits(rupture=self.fu / self.E, rupture_in_compression=crushing_strain)
