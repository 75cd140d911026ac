"""Steel with rounded yielding and the Bauschinger effect.

The curve is Menegotto and Pinto's (1973). Its corner grows rounder with the plastic excursion, as
in Filippou, Popov and Bertero (1983). There is no isotropic hardening.
"""

from typing import Annotated, Literal

from pydantic import Field

from ..core.kernel import Floats, inlined, kernel
from ..core.quantities import POSITIVE, Number
from .fibre_loop import FibreArrays, determine_state
from .power_curve import power_curve
from .steel import YieldingSteel

# A reversal starts a new curve, so a change of strain that is only round-off must not be one.
_ROUND_OFF = 1e-14


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float, float, float, float, float, float, float]]:
    modulus, hardening_modulus, yield_strain = parameters[0], parameters[1], parameters[2]
    first_sharpness, greatest_loss, half_loss_at = parameters[3], parameters[4], parameters[5]
    last_strain, last_stress, last_direction = state[0, fibre], state[1, fibre], state[2, fibre]
    origin_strain, origin_stress = state[3, fibre], state[4, fibre]
    longest, shortest = state[5, fibre], state[6, fibre]

    step = strain - last_strain
    moving = abs(step) > _ROUND_OFF
    direction = 1.0 if step > 0.0 else -1.0
    turning = moving & (direction != last_direction)
    origin_strain = last_strain if turning else origin_strain
    origin_stress = last_stress if turning else origin_stress
    longest, shortest = max(longest, origin_strain), max(shortest, -origin_strain)

    # The corner is where the elastic line from the origin meets the hardening line.
    softened = modulus - hardening_modulus
    reach = (
        yield_strain - direction * (origin_stress - hardening_modulus * origin_strain) / softened
    )
    reach = max(reach, _ROUND_OFF)
    farthest = max(longest if step > 0.0 else shortest, yield_strain)
    excursion = abs(farthest - direction * origin_strain - reach) / yield_strain
    sharpness = first_sharpness * (1.0 - greatest_loss * excursion / (half_loss_at + excursion))

    travel = strain - origin_strain
    value, slope = power_curve(abs(travel) / reach, sharpness)
    curve = origin_stress + hardening_modulus * travel + direction * softened * reach * value
    stress = curve if moving else last_stress + modulus * step
    tangent = hardening_modulus + softened * slope if moving else modulus
    new_state = (
        strain if moving else last_strain,
        stress if moving else last_stress,
        direction if moving else last_direction,
        origin_strain,
        origin_stress,
        longest,
        shortest,
    )
    return stress, tangent, new_state


@kernel
def _menegotto_pinto_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_law, arrays, task)


class MenegottoPinto(YieldingSteel):
    """A smooth curve from each reversal over to the hardening line of bilinear steel.

    The corner's sharpness is R = R0·(1 − cR1·ξ/(cR2 + ξ)), where ξ is the distance, in yield
    strains, from the corner to the farthest strain reached so far in that direction.
    """

    type: Literal["menegotto_pinto"] = "menegotto_pinto"
    R0: Annotated[Number, Field(ge=1)] = 20.0
    cR1: Annotated[Number, Field(ge=0, lt=1)] = 0.925
    cR2: Annotated[Number, POSITIVE] = 0.15

    fibre_kernel = _menegotto_pinto_kernel
    state_size = 7

    def parameters(self) -> tuple[float, ...]:
        return self.E, self.hardening * self.E, self.fy / self.E, self.R0, self.cR1, self.cR2
