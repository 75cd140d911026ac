"""Steel with kinematic hardening: bilinear, or with rounded yielding and the Bauschinger effect."""

from typing import TYPE_CHECKING, Annotated, Literal, Self, Unpack

from pydantic import Field, model_validator

from ..core.errors import InputError
from ..core.kernel import Floats, inlined
from ..core.quantities import POSITIVE, Density, Expansion, Number, Strength
from .material import CommonKeys, Limits, Material, Value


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


class YieldingSteel(Material):
    """The keys of the steel laws that have a yield point and a hardening line."""

    fy: Strength
    """The yield stress."""
    E: Strength = 200_000.0
    """The modulus of elasticity; 200 GPa by default."""
    hardening: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    """The slope after yield, as a ratio to `E`."""
    # The least elongation that EN 1993-1-1, 3.2.2 recommends for structural steel.
    eps_u: Annotated[Number, POSITIVE] = 0.15
    """The rupture strain. Set it for reinforcing bars, most of which stretch less than the
    default."""
    density: Density = 7850e-9
    """Mass per volume; a bare number is in kg/m³, and the default is 7850."""
    alpha: Expansion | None = 1.2e-5
    """The coefficient of thermal expansion, per kelvin."""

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
        """The slope with which it first takes load, in MPa."""
        return self.E

    @property
    def rupture_is_assumed(self) -> bool:
        """Whether `eps_u` was left out."""
        return "eps_u" not in self.model_fields_set

    @property
    def flows_freely(self) -> bool:
        """Whether it has no hardening."""
        return self.hardening == 0

    def limits(self) -> Limits:
        """It yields at fy/E and ruptures at `eps_u`, in tension and in compression."""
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
    """The name of the law."""

    fibre_law = staticmethod(_law)
    state_size = 1

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            fy: Value,
            E: Value = ...,
            hardening: Value = ...,
            eps_u: Value = ...,
            **keys: Unpack[CommonKeys],
        ) -> None: ...

    def _constants(self) -> tuple[float, ...]:
        return self.E, self.hardening * self.E, self.fy * (1 - self.hardening)


@inlined
def power_curve(ratio: float, sharpness: float) -> tuple[float, float]:
    """x / (1 + x^R)^(1/R) and its slope, for x ≥ 0: from the line y = x over to the line y = 1."""
    before_corner = ratio < 1.0
    # Past the corner the curve is written in 1/x, so that the power cannot overflow.
    base = ratio if before_corner else 1.0 / ratio
    power = base**sharpness
    root = (1.0 + power) ** (-1.0 / sharpness)
    value = root * (ratio if before_corner else 1.0)
    slope = root / (1.0 + power) * (1.0 if before_corner else power * base)
    return value, slope


# A reversal starts a new curve, so a change of strain that is only round-off must not be one.
_ROUND_OFF = 1e-14


@inlined
def _menegotto_pinto_law(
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


class MenegottoPinto(YieldingSteel):
    """A smooth curve from each reversal over to the hardening line of bilinear steel.

    The curve is Menegotto and Pinto's (1973), without isotropic hardening. Its corner grows rounder
    with the plastic excursion, as in Filippou, Popov and Bertero (1983).

    The corner's sharpness is R = R0·(1 − cR1·ξ/(cR2 + ξ)), where ξ is the distance, in yield
    strains, from the corner to the farthest strain reached so far in that direction.
    """

    type: Literal["menegotto_pinto"] = "menegotto_pinto"
    """The name of the law."""
    R0: Annotated[Number, Field(ge=1)] = 20.0
    """The sharpness of the first yield."""
    cR1: Annotated[Number, Field(ge=0, lt=1)] = 0.925
    """The share of that sharpness which plastic strain can take away."""
    cR2: Annotated[Number, POSITIVE] = 0.15
    """The plastic excursion, in yield strains, at which half of that share is gone."""

    fibre_law = staticmethod(_menegotto_pinto_law)
    state_size = 7

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            fy: Value,
            E: Value = ...,
            hardening: Value = ...,
            eps_u: Value = ...,
            R0: Value = ...,
            cR1: Value = ...,
            cR2: Value = ...,
            **keys: Unpack[CommonKeys],
        ) -> None: ...

    def _constants(self) -> tuple[float, ...]:
        return self.E, self.hardening * self.E, self.fy / self.E, self.R0, self.cR1, self.cR2
