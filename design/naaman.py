"""Naaman and Alkhairi, "Stress at ultimate in unbonded post-tensioning tendons: Part 2"."""

from typing import Literal

from .checks import outside, require_choice, require_positive, unmet, warn
from .flexure import FlexuralStrength, PrestressedSection, flexural_strength

# k in Ω_u = k / (L/d_ps)
_COEFFICIENTS = {
    "design": {"one_point": 1.5, "third_points": 3.0, "uniform": 3.0},
    "best_fit": {"one_point": 2.6, "third_points": 5.4, "uniform": 5.4},
}
_STRESS_LIMIT = 0.94  # of f_py


def naaman_strength(
    *,
    section: PrestressedSection,
    span: float,
    loading: Literal["one_point", "third_points", "uniform"],
    coefficients: Literal["design", "best_fit"] = "design",
    loaded_fraction: float = 1.0,
    eps_cu: float = 0.003,
    beta1: float | None = None,
) -> FlexuralStrength:
    """Find the moment capacity of a section with an unbonded internal tendon.

    Source: Naaman and Alkhairi, "Stress at ultimate in unbonded post-tensioning tendons: Part 2,
    proposed methodology". The coefficients, limit and range are recalled values that have not
    been checked against that paper.

        f_ps = f_pe + Ω_u E_ps ε_cu (d_ps/c − 1) L₁/L₂ ≤ 0.94 f_py,   Ω_u = k / (L/d_ps)

    Range: L/d_ps from 7.8 to 45, with bars that yield.

    Args:
        section: The critical section.
        span: L, in mm.
        loading: One load at midspan, two at the third points, or a uniform load.
        coefficients: "design" has k = 1.5 for one load and 3.0 otherwise; "best_fit" has 2.6
            and 5.4, for comparison with tests.
        loaded_fraction: L₁/L₂, the loaded spans' length over the tendon's between anchors.
        eps_cu: The concrete's crushing strain.
        beta1: β₁; from f'_c by ACI 318 if absent.

    Returns:
        The nominal capacity, and the values that lead to it, in N, mm and MPa.

    Raises:
        InputError: An input cannot be used, or the compression bars outweigh all the tension.

    Warns:
        RangeWarning: L/d_ps is outside the range, f_pe exceeds 0.94 f_py, a layer of bars does
            not yield, or the neutral axis is below the tendon.
    """
    require_positive(span=span)
    require_choice("coefficients", coefficients, _COEFFICIENTS)
    require_choice("loading", loading, _COEFFICIENTS[coefficients])
    slenderness, limit = span / section.tendon_depth, _STRESS_LIMIT * section.fpy
    messages = outside("L/d_ps", slenderness, 7.8, 45, "the range of Naaman and Alkhairi's tests")
    if section.fpe > limit:
        text = f"f_pe = {section.fpe:.4g} MPa is above the limit on f_ps"
        messages.append(unmet(f"{text}, 0.94 f_py = {limit:.4g} MPa"))
    strength = flexural_strength(
        section,
        depth_factor=1.0,
        strain_factor=_COEFFICIENTS[coefficients][loading] / slenderness,
        stress_limit=limit,
        loaded_fraction=loaded_fraction,
        eps_cu=eps_cu,
        beta1=beta1,
        messages=messages,
    )
    warn(strength.warnings)
    return strength
