"""Fujimaki, Hayashi, Watanabe and Nakai, on the long-term behaviour of continuous composite
girders with precast prestressed slabs
(プレキャスト合成床版連続桁の経時挙動解析とその設計への応用)."""

import math
from dataclasses import dataclass

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError
from .checks import outside, require_positive, warn


@dataclass(frozen=True)
class LongTermFactors:
    """The two factors, and the ratios from which they were found.

    Attributes:
        relaxation: ψ_R, the slab's final axial force over its initial one, prestress included.
        creep: ψ_D, the deflection added by creep over the elastic deflection.
        r_a: A_c/A_g.
        m1: m₁ = I_g/(e² A_g).
        m2: m₂ = M/(e E_g A_g).
        warnings: The text of each `RangeWarning` issued.
    """

    relaxation: float
    creep: float
    r_a: float
    m1: float
    m2: float
    warnings: tuple[ModelWarning, ...]


def fujimaki_factors(
    *,
    slab_area: float,
    steel_area: float,
    steel_inertia: float,
    centroid_distance: float,
    moment: float,
    steel_modulus: float = 206_000.0,
    modulus_ratio: float = 0.35,
) -> LongTermFactors:
    """Estimate a composite girder's relaxation and creep, at the middle of an end span of three.

    Source: Fujimaki et al., equations 31, 33 and 34.

        r_a = A_c/A_g    m₁ = I_g/(e² A_g)    m₂ = M/(e E_g A_g)                          (31)
        ψ_R = (0.21/ρ)(1 + 0.2 m₁)[1 − 0.061 exp(−0.043 (r_a − 8))](1 − 785 m₂)           (33)
        ψ_D = 7.2 [1 − 0.84 exp(−0.23 (r_a − 1))] 10⁻⁵ / (ρ m₂)                           (34)

    The paper prints (1 − 785 m₂) inside the square bracket, but its example has it outside.

    Range: the fits are for E_g/E₁ = 7 and one prestress, which is not printed. The text gives no
    range, so ρ from 0.25 to 0.5 and half to twice the standard r_a, m₁ and m₂ are assumed.

    Args:
        slab_area: A_c, in mm².
        steel_area: A_g, in mm².
        steel_inertia: I_g, in mm⁴, about the steel's own centroid.
        centroid_distance: e, in mm, between the slab's centroid and the steel's.
        moment: M, in N mm, the sustained sagging moment at the middle of the end span.
        steel_modulus: E_g, in MPa.
        modulus_ratio: ρ = E₂/E₁ of the three-element slab: 1 over its final creep coefficient.

    Returns:
        The two factors. They are rough estimates: as ρ, m₁ and m₂ change, ψ_R moves the opposite
        way to an exact solution.

    Raises:
        InputError: An input is not a positive number, or a factor comes to zero or less.

    Warns:
        RangeWarning: An input is outside the range.
    """
    require_positive(**locals())
    r_a = slab_area / steel_area
    m1 = steel_inertia / (centroid_distance**2 * steel_area)
    m2 = moment / (centroid_distance * steel_modulus * steel_area)
    relaxation = 0.21 / modulus_ratio * (1 + 0.2 * m1) * (1 - 785 * m2)
    relaxation *= 1 - 0.061 * math.exp(-0.043 * (r_a - 8))
    creep = 7.2e-5 * (1 - 0.84 * math.exp(-0.23 * (r_a - 1))) / (modulus_ratio * m2)
    if relaxation <= 0:
        raise InputError(
            f"equation 33 gives ψ_R = {relaxation:.3g} at m₂ = {m2:.3g}, far outside its range; "
            "check that moment is in N mm and steel_modulus in MPa, or analyse the girder"
        )
    if creep <= 0:
        raise InputError(
            f"equation 34 gives ψ_D = {creep:.3g} at r_a = {r_a:.3g}, far outside its range; "
            "check slab_area and steel_area, or analyse the girder"
        )
    assumed = "the range assumed for Fujimaki et al."
    messages = outside("ρ", modulus_ratio, 0.25, 0.5, assumed)
    messages += outside("r_a", r_a, 8, 34, assumed)
    messages += outside("m₁", m1, 0.18, 0.71, assumed)
    messages += outside("m₂", m2, 3.6e-5, 14.5e-5, assumed)
    warn(messages)
    return LongTermFactors(relaxation, creep, r_a, m1, m2, tuple(messages))
