"""Bilinear steel with kinematic hardening."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..core.errors import InputError
from ..core.kernel import Floats, inlined, kernel
from ..core.quantities import POSITIVE, Density, Expansion, Number, Strength
from .fibre_loop import FibreArrays, determine_state
from .material import Limits, Material


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float]]:
    modulus, hardening_modulus, half_range = parameters[0], parameters[1], parameters[2]
    plastic_strain = state[0, fibre]
    elastic = modulus * (strain - plastic_strain)
    upper = hardening_modulus * strain + half_range
    lower = hardening_modulus * strain - half_range
    stress = upper if elastic > upper else elastic
    stress = lower if elastic < lower else stress
    # The margin keeps a fibre that sits on the yield line elastic, as unloading needs.
    yielding = abs(elastic - stress) > 1e-12 * half_range
    tangent = hardening_modulus if yielding else modulus
    return stress, tangent, (plastic_strain + (elastic - stress) / modulus,)


@kernel
def _steel_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_law, arrays, task)


class YieldingSteel(Material):
    """The keys of the steel laws that have a yield point and a hardening line."""

    fy: Strength
    E: Strength = 200_000.0
    hardening: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    # The least elongation that EN 1993-1-1, 3.2.2 recommends for structural steel.
    eps_u: Annotated[Number, POSITIVE] = 0.15
    density: Density = 7850e-9
    alpha: Expansion | None = 1.2e-5

    @model_validator(mode="after")
    def _yields_before_rupture(self) -> Self:
        if self.eps_u <= self.fy / self.E:
            raise InputError(
                f"the yield strain fy/E = {self.fy / self.E:.4g} is not below the rupture strain "
                f"eps_u = {self.eps_u:.4g}; check the units of fy and E, or raise eps_u"
            )
        return self

    @property
    def initial_modulus(self) -> float:
        return self.E

    @property
    def rupture_is_assumed(self) -> bool:
        return "eps_u" not in self.model_fields_set

    @property
    def flows_freely(self) -> bool:
        return self.hardening == 0

    def limits(self) -> Limits:
        yielding = self.fy / self.E
        return Limits(
            rupture=self.eps_u,
            rupture_in_compression=self.eps_u,
            yielding=yielding,
            yielding_in_compression=yielding,
        )


class Steel(YieldingSteel):
    """Elastic to `fy`, then a line of slope `hardening · E`; unloads elastically."""

    type: Literal["steel"] = "steel"

    fibre_kernel = _steel_kernel
    state_size = 1

    def parameters(self) -> tuple[float, ...]:
        return self.E, self.hardening * self.E, self.fy * (1 - self.hardening)
