"""Tsuchida, Mutsuyoshi, Matupayont and Yamaguchi, on the flexural strength of externally
prestressed members (外ケーブルPC部材の曲げ耐力算定法に関する研究)."""

from dataclasses import dataclass
from typing import Literal

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError
from .checks import outside, require_choice, require_not_negative, require_positive, unmet, warn
from .flexure import FlexuralStrength, PrestressedSection, flexural_strength


def tsuchida_strength(
    *,
    section: PrestressedSection,
    span: float,
    deviator_spacing: float,
    load_spacing: float,
    strain_equation: Literal[7, 8] = 8,
    loaded_fraction: float = 1.0,
    eps_cu: float = 0.0035,
    beta1: float | None = None,
) -> FlexuralStrength:
    """Find the moment capacity of a simple span with an external tendon.

    Source: Tsuchida et al., equations 1 to 9. R_d is `tsuchida_depth_factor` and Ω_u is
    `tsuchida_strain_factor`. The moment is taken with the tendon at d_pu = R_d d_ps and

        f_ps = f_pe + Ω_u E_ps ε_cu (d_ps/c − 1) L₁/L₂ ≤ f_py   (9)

    The limit is not in the paper, which has L₁/L₂ in the equation for c only.

    Range: L/d_ps from 8 to 24; M_d/L zero or from 0.1 to 1/3; bars that yield. The paper's text
    gives no range for S_d/L, and 0.2 to 0.6 is assumed.

    Args:
        section: The critical section.
        span: L, in mm.
        deviator_spacing: S_d, in mm, between two deviators placed symmetrically about midspan.
        load_spacing: M_d, in mm, between two loads placed likewise; 0 for one load at midspan.
        strain_equation: The equation for Ω_u. Equation 7 is for third-point loads only.
        loaded_fraction: L₁/L₂, the loaded spans' length over the tendon's between anchors.
        eps_cu: The concrete's crushing strain. The factors were fitted with the default.
        beta1: β₁; from f'_c by ACI 318 if absent.

    Returns:
        The nominal capacity, and the values that lead to it, in N, mm and MPa.

    Raises:
        InputError: An input cannot be used, R_d comes to zero or less, or the compression bars
            outweigh all the tension.

    Warns:
        RangeWarning: A ratio is outside the range, Ω_u is negative, a layer of bars does not
            yield, or the neutral axis is below the tendon.
    """
    layout = _Layout(span, section.tendon_depth, deviator_spacing, load_spacing)
    strain_factor, messages = layout.strain_factor(strain_equation)
    strength = flexural_strength(
        section,
        depth_factor=layout.depth_factor(section.reinforcement_index, section.bar_depth),
        strain_factor=strain_factor,
        stress_limit=section.fpy,
        loaded_fraction=loaded_fraction,
        eps_cu=eps_cu,
        beta1=beta1,
        messages=layout.outside_range() + messages,
    )
    warn(strength.warnings)
    return strength


def tsuchida_depth_factor(
    *,
    span: float,
    tendon_depth: float,
    deviator_spacing: float,
    load_spacing: float,
    reinforcement_index: float = 0.0,
    bar_depth: float = 0.0,
) -> float:
    """Find R_d, an external tendon's depth at failure over its initial depth.

    Source: Tsuchida et al. With no `reinforcement_index` (P_m), equation 6 is equation 3.

        R_d = 1 − 0.022 (L/d_ps − 5)(S_d/L − 0.2) + 0.0186 (L/d_s) P_m ≤ 1   (6)
        R_d1 = 0.71 + 0.29 R_d, where `load_spacing` is 0                    (4)

    The limit is not in the paper. The range is that of `tsuchida_strength`.

    Args:
        span: L, in mm.
        tendon_depth: d_ps, in mm, from the compressed face.
        deviator_spacing: S_d, in mm, between two deviators placed symmetrically about midspan.
        load_spacing: M_d, in mm, between two loads placed likewise; 0 for one load at midspan.
        reinforcement_index: P_m = A_s f_y / (b d_s f'_c), of the tension bars.
        bar_depth: d_s, in mm. It is needed with `reinforcement_index`.

    Returns:
        R_d, which is at most 1.

    Raises:
        InputError: An input cannot be used, or R_d comes to zero or less.

    Warns:
        RangeWarning: A ratio is outside the range.
    """
    layout = _Layout(span, tendon_depth, deviator_spacing, load_spacing)
    factor = layout.depth_factor(reinforcement_index, bar_depth)
    warn(layout.outside_range())
    return factor


def tsuchida_strain_factor(
    *,
    span: float,
    tendon_depth: float,
    deviator_spacing: float,
    load_spacing: float,
    strain_equation: Literal[7, 8] = 8,
) -> float:
    """Find Ω_u, an external tendon's added strain over the concrete's at its depth.

    Source: Tsuchida et al. The two equations are separate fits.

        Ω_u = 4.36 / (L/d_ps) − 0.084 S_d/L, for third-point loads        (7)
        Ω_u = (1.47 + 10.3 M_d/L) / (L/d_ps) − 0.29 (M_d/L)(S_d/L)        (8)

    The range is that of `tsuchida_strength`.

    Args:
        span: L, in mm.
        tendon_depth: d_ps, in mm, from the compressed face.
        deviator_spacing: S_d, in mm, between two deviators placed symmetrically about midspan.
        load_spacing: M_d, in mm, between two loads placed likewise; 0 for one load at midspan.
        strain_equation: The equation to use. Equation 7 is for third-point loads only.

    Returns:
        Ω_u. A negative value is taken as 0.

    Raises:
        InputError: An input cannot be used.

    Warns:
        RangeWarning: A ratio is outside the range, or the equation gives a negative value.
    """
    layout = _Layout(span, tendon_depth, deviator_spacing, load_spacing)
    factor, messages = layout.strain_factor(strain_equation)
    warn(layout.outside_range() + messages)
    return factor


@dataclass(frozen=True)
class _Layout:
    span: float
    tendon_depth: float
    deviator_spacing: float
    load_spacing: float

    def __post_init__(self) -> None:
        require_positive(span=self.span, tendon_depth=self.tendon_depth)
        spacings = {"deviator_spacing": self.deviator_spacing, "load_spacing": self.load_spacing}
        require_not_negative(**spacings)
        for name, spacing in spacings.items():
            if spacing > self.span:
                raise InputError(
                    f"{name} ({spacing:g} mm) exceeds span ({self.span:g} mm); "
                    "give a spacing within the span"
                )

    @property
    def ratios(self) -> tuple[float, float, float]:
        """L/d_ps, S_d/L and M_d/L."""
        span = self.span
        return span / self.tendon_depth, self.deviator_spacing / span, self.load_spacing / span

    def outside_range(self) -> list[ModelWarning]:
        slenderness, deviators, loads = self.ratios
        fitted = "the range fitted by Tsuchida et al."
        messages = outside("L/d_ps", slenderness, 8, 24, fitted)
        messages += outside("S_d/L", deviators, 0.2, 0.6, "the range assumed for Tsuchida et al.")
        if loads:
            messages += outside("M_d/L", loads, 0.1, 1 / 3, f"{fitted} for two loads")
        return messages

    def depth_factor(self, reinforcement_index: float, bar_depth: float) -> float:
        require_not_negative(reinforcement_index=reinforcement_index)
        slenderness, deviators, loads = self.ratios
        factor = 1 - 0.022 * (slenderness - 5) * (deviators - 0.2)
        if reinforcement_index:
            require_positive(bar_depth=bar_depth)
            factor += 0.0186 * self.span / bar_depth * reinforcement_index
        if factor <= 0:
            raise InputError(
                f"equation 6 gives R_d = {factor:.3g} at L/d_ps = {slenderness:.3g} and S_d/L = "
                f"{deviators:.3g}, far outside its range; check span and tendon_depth, or "
                "analyse the member"
            )
        factor = min(factor, 1.0)
        return factor if loads else 0.71 + 0.29 * factor

    def strain_factor(self, equation: int) -> tuple[float, list[ModelWarning]]:
        require_choice("strain_equation", equation, (7, 8))
        slenderness, deviators, loads = self.ratios
        messages = []
        if equation == 7:
            factor = 4.36 / slenderness - 0.084 * deviators
            basis = "the third-point loads of equation 7; use equation 8"
            messages += outside("M_d/L", loads, 0.33, 1 / 3, basis)
        else:
            factor = (1.47 + 10.3 * loads) / slenderness - 0.29 * loads * deviators
        if factor < 0:
            text = f"equation {equation} gives Ω_u = {factor:.3g}, below 0; 0 is used"
            messages.append(unmet(text))
        return max(factor, 0.0), messages
