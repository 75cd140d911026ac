"""Linear elasticity."""

from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr

from ..core.kernel import Floats, inlined, kernel
from ..core.quantities import Number, Strength
from .creeping import creeping
from .fibre_loop import FibreArrays, determine_state
from .material import Limits
from .viscous import Viscous

_STATE_SIZE = 1


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float]]:
    in_compression, in_tension = parameters[0], parameters[1]
    modulus = in_tension if strain > 0.0 else in_compression
    return modulus * strain, modulus, (0.0,)


@kernel
def _elastic_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_law, arrays, task)


@inlined
def _creeping_law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float, ...]]:
    return creeping(_law, _STATE_SIZE, strain, parameters, state, fibre)


@kernel
def _creeping_elastic_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_creeping_law, arrays, task)


class LinearSolid(Viscous):
    """A material with one modulus, which across a joint acts in compression only."""

    fibre_kernel = _elastic_kernel
    creeping_fibre_kernel = _creeping_elastic_kernel
    state_size = _STATE_SIZE
    _opens: bool = PrivateAttr(default=False)

    def parameters(self) -> tuple[float, ...]:
        return self.initial_modulus, 0.0 if self._opens else self.initial_modulus

    def limits(self) -> Limits:
        return Limits(cracking=0.0) if self._opens else Limits()

    def without_tension(self) -> Self:
        joint = self.model_copy()
        joint._opens = True
        return joint


class Elastic(LinearSolid):
    """Stress in proportion to strain, without limit. `nu` does not enter plane bending."""

    type: Literal["elastic"] = "elastic"
    E: Strength
    nu: Annotated[Number, Field(gt=-1, le=0.5)] = 0.2

    @property
    def initial_modulus(self) -> float:
        return self.E
