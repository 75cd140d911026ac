"""Prestressing steel by the power formula of Mattock (1979) and Devalapura and Tadros (1992).

    stress = E·ε·[Q + (1 − Q) / (1 + (E·ε / (K·fpy))^R)^(1/R)]

Tension and compression each follow this curve and keep their own plastic strain.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple, Self, Unpack

import numpy as np
from pydantic import model_validator

from ..core.errors import InputError
from ..core.kernel import Floats, inlined
from ..core.quantities import POSITIVE, Density, Expansion, Number, Strength
from .material import CommonKeys, Limits, Material, Value
from .steel import power_curve

# Devalapura and Tadros's constants for low-relaxation strand of 1860 MPa.
_USUAL_K, _USUAL_R = 1.04, 7.36
_LEAST_R, _GREATEST_R = 1.0, 1000.0


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float, float]]:
    modulus, hardening_modulus = parameters[0], parameters[1]
    corner_strain, sharpness = parameters[2], parameters[3]
    stretched, shortened = state[0, fibre], state[1, fibre]
    elastic_strain = strain - stretched + shortened
    pulled = elastic_strain >= 0.0
    along_curve = abs(elastic_strain) + (stretched if pulled else shortened)

    value, slope = power_curve(along_curve / corner_strain, sharpness)
    softened = modulus - hardening_modulus
    envelope = hardening_modulus * along_curve + softened * corner_strain * value
    flow = max(abs(elastic_strain) - envelope / modulus, 0.0)
    stress = modulus * (elastic_strain - flow if pulled else elastic_strain + flow)
    # The margin keeps a fibre that sits on the curve elastic, as unloading needs.
    tangent = hardening_modulus + softened * slope if flow > 1e-12 * corner_strain else modulus
    new_state = stretched + (flow if pulled else 0.0), shortened + (0.0 if pulled else flow)
    return stress, tangent, new_state


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function is zero, or NaN if not in this range. Spares loading scipy."""
    if not rising(low) <= 0 <= rising(high):
        return math.nan
    while high - low > 1e-14 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return high


class _CurvePoints(NamedTuple):
    """What the power curve is fitted to."""

    E: float
    fpy: float
    eps_py: float
    fpu: float
    eps_u: float
    K: float | None

    def rounding(self, strain: float, corner_stress: float, sharpness: float) -> float:
        """The formula's 1 / (1 + x^R)^(1/R), in logarithms so that it cannot overflow."""
        log_power = sharpness * math.log(self.E * strain / corner_stress)
        return math.exp(-np.logaddexp(0.0, log_power) / sharpness)

    def hardening(self, corner_stress: float, sharpness: float) -> float:
        """The Q with which the curve reaches fpu at eps_u."""
        rounding = self.rounding(self.eps_u, corner_stress, sharpness)
        return (self.fpu / (self.E * self.eps_u) - rounding) / (1 - rounding)

    def excess_over_fpy(self, corner_stress: float, sharpness: float) -> float:
        hardening = self.hardening(corner_stress, sharpness)
        rounding = self.rounding(self.eps_py, corner_stress, sharpness)
        return self.E * self.eps_py * (hardening + (1 - hardening) * rounding) - self.fpy


@lru_cache(maxsize=256)
def _fitted(points: _CurvePoints) -> tuple[float, float]:
    """The K·fpy and R with which the curve passes through fpy; NaN if there are none."""
    fpy = points.fpy
    # A corner near or above fpu would leave the curve no room to rise.
    corner = points.K * fpy if points.K else min(_USUAL_K * fpy, (fpy + points.fpu) / 2)
    if points.K is None and points.excess_over_fpy(corner, _USUAL_R) > 0:
        # A blunter curve would make weaker steels soft at working stress, so K is lowered.
        lowered = _root(lambda at: points.excess_over_fpy(at, _USUAL_R), fpy / 100, corner)
        return lowered, _USUAL_R
    return corner, _root(lambda r: points.excess_over_fpy(corner, r), _LEAST_R, _GREATEST_R)


class Strand(Material):
    """Strand, wire or bar: a smooth curve through `fpy` at `eps_py` and `fpu` at `eps_u`.

    The curve's two asymptotes meet at the stress `K · fpy`, and Q and R follow from the two points.
    Without `K` it is 1.04, or less where R would fall below 7.36. It unloads elastically.
    """

    type: Literal["strand"] = "strand"
    """The name of the law."""
    fpu: Strength
    """The tensile strength."""
    fpy: Strength | None = None
    """The stress at the strain `eps_py`; 0.9·fpu by default."""
    E: Strength = 195_000.0
    """The modulus of elasticity; 195 GPa by default."""
    eps_py: Annotated[Number, POSITIVE] = 0.01
    """The strain at which `fpy` is specified."""
    eps_u: Annotated[Number, POSITIVE] = 0.035
    """The strain at `fpu`, where it ruptures."""
    K: Annotated[Number, POSITIVE] | None = None
    """The stress at which the curve's two asymptotes meet, as a ratio to `fpy`; at most 1.04 by
    default."""
    density: Density = 7850e-9
    """Mass per volume; a bare number is in kg/m³, and the default is 7850."""
    alpha: Expansion | None = 1.2e-5
    """The coefficient of thermal expansion, per kelvin."""

    fibre_law = staticmethod(_law)
    state_size = 2

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            fpu: Value,
            fpy: Value = ...,
            E: Value = ...,
            eps_py: Value = ...,
            eps_u: Value = ...,
            K: Value = ...,
            **keys: Unpack[CommonKeys],
        ) -> None: ...

    @model_validator(mode="after")
    def _curve_exists(self) -> Self:
        fpy = self.yield_stress
        if fpy >= self.fpu:
            raise InputError("fpy is not below fpu; check both, and their units")
        if self.eps_u >= 1:
            raise InputError(f"eps_u = {self.eps_u:.4g} is a strain; write 3.5% as 0.035")
        if self.eps_u <= self.eps_py:
            raise InputError(
                f"eps_u = {self.eps_u:.4g} is not above eps_py = {self.eps_py:.4g}, the strain at "
                f"fpy; raise eps_u or lower eps_py"
            )
        if self.K and self.K * fpy >= self.fpu:
            raise InputError(f"K·fpy is not below fpu; give K below {self.fpu / fpy:.4g}")
        if fpy / self.E >= self.eps_py:
            raise InputError(
                f"the elastic strain fpy/E = {fpy / self.E:.4g} is not below eps_py = "
                f"{self.eps_py:.4g}, the strain at fpy; check the units of fpu, fpy and E, or "
                f"raise eps_py"
            )
        if self.fpu / self.E >= self.eps_u or math.isnan(sum(self.curve_shape())):
            raise InputError(
                f"no power curve passes through fpy at eps_py = {self.eps_py:.4g} and fpu at "
                f"eps_u = {self.eps_u:.4g}; check these, E and K, or use a multilinear material"
            )
        return self

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return self.E

    @property
    def yield_stress(self) -> float:
        """`fpy` or its default, in MPa."""
        return self.fpy or 0.9 * self.fpu

    @property
    def _points(self) -> _CurvePoints:
        return _CurvePoints(self.E, self.yield_stress, self.eps_py, self.fpu, self.eps_u, self.K)

    def curve_shape(self) -> tuple[float, float]:
        """The K·fpy and R with which the curve passes through fpy; NaN if there are none."""
        return _fitted(self._points)

    def tensile_strength(self) -> float:
        """Return `fpu`."""
        return self.fpu

    def _constants(self) -> tuple[float, ...]:
        corner_stress, sharpness = self.curve_shape()
        hardening_modulus = self._points.hardening(corner_stress, sharpness) * self.E
        return self.E, hardening_modulus, corner_stress / self.E, sharpness

    def limits(self) -> Limits:
        """It yields at `eps_py` and ruptures at `eps_u`, in tension and in compression."""
        return Limits(
            rupture=self.eps_u,
            rupture_in_compression=self.eps_u,
            yielding=self.eps_py,
            yielding_in_compression=self.eps_py,
        )
