"""The flexural strength of a section whose tendon is not bonded to it.

It is found by equilibrium at crushing, with a fraction Ω of the concrete's strain in the tendon.
"""

import math
from dataclasses import dataclass

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError
from .checks import require_fraction, require_not_negative, require_positive, unmet


@dataclass(frozen=True, kw_only=True)
class PrestressedSection:
    """A rectangular or flanged section with a tendon that is not bonded to it, in mm and MPa.

    Depths are measured from the compressed face.

    Attributes:
        width: b, the width of the compressed face, in mm.
        web_width: b_w, in mm; absent for a rectangle.
        flange_thickness: h_f, in mm; absent for a rectangle.
        fc: f'_c, the concrete's cylinder strength, in MPa.
        tendon_area: A_ps, in mm².
        tendon_depth: d_ps, in mm, before the member deflects.
        fpe: The tendon's effective stress after losses, in MPa.
        fpy: The tendon's yield stress, in MPa.
        tendon_modulus: E_ps, in MPa.
        bar_area: A_s, of the tension bars, in mm². They need `bar_depth` and `fy`.
        bar_depth: d_s, in mm.
        fy: f_y, the bars' yield stress, in MPa.
        compression_bar_area: A'_s, in mm². They need `compression_bar_depth` and a yield stress.
        compression_bar_depth: d'_s, in mm.
        compression_fy: f'_y, in MPa; `fy` if absent.
        bar_modulus: E_s, in MPa. It is used only to check that the bars yield.

    Raises:
        InputError: A value is missing, negative, or at odds with another.
    """

    width: float
    web_width: float | None = None
    flange_thickness: float | None = None
    fc: float
    tendon_area: float
    tendon_depth: float
    fpe: float
    fpy: float
    tendon_modulus: float = 195_000.0
    bar_area: float = 0.0
    bar_depth: float = 0.0
    fy: float = 0.0
    compression_bar_area: float = 0.0
    compression_bar_depth: float = 0.0
    compression_fy: float | None = None
    bar_modulus: float = 200_000.0

    def __post_init__(self) -> None:
        optional = ("web_width", "flange_thickness", "compression_fy")
        given = {k: v for k, v in vars(self).items() if v is not None or k not in optional}
        require_not_negative(**given)
        positive = [*optional, "width", "fc", "tendon_area", "tendon_depth", "fpy"]
        positive += ["tendon_modulus", "bar_modulus"]
        if self.bar_area:
            positive += ["bar_depth", "fy"]
        if self.compression_bar_area:
            positive += ["compression_bar_depth"] + ([] if self.compression_fy else ["fy"])
        require_positive(**{name: given[name] for name in positive if name in given})

        if (self.web_width is None) != (self.flange_thickness is None):
            raise InputError("give both web_width and flange_thickness, or neither for a rectangle")
        if self.web_width is not None and self.web_width > self.width:
            raise InputError(
                f"web_width ({self.web_width:g} mm) exceeds width ({self.width:g} mm); "
                "give the flange's width as width"
            )
        if self.fpe > self.fpy:
            raise InputError(
                f"fpe ({self.fpe:g} MPa) exceeds fpy ({self.fpy:g} MPa); "
                "give the stress after losses, which is below yield"
            )
        both_layers = self.bar_area and self.compression_bar_area
        if both_layers and self.compression_bar_depth >= self.bar_depth:
            raise InputError(
                f"compression_bar_depth ({self.compression_bar_depth:g} mm) is not less than "
                f"bar_depth ({self.bar_depth:g} mm); measure both from the compressed face"
            )

    @property
    def compression_yield(self) -> float:
        """f'_y, the yield stress of the compression bars."""
        return self.compression_fy or self.fy

    @property
    def reinforcement_index(self) -> float:
        """P_m = A_s f_y / (b d_s f'_c), equation 5 of Tsuchida et al."""
        if not self.bar_area:
            return 0.0
        return self.bar_area * self.fy / (self.width * self.bar_depth * self.fc)


_BLOCK_STRESS = 0.85  # of f'_c


@dataclass(frozen=True, kw_only=True)
class FlexuralStrength:
    """A moment capacity and the values that lead to it, in N, mm and MPa.

    Attributes:
        depth_factor: R_d, the tendon's depth at failure over its initial depth.
        strain_factor: Ω_u, the tendon's added strain over that of the concrete at its depth.
        beta1: β₁, the stress block's depth over the neutral axis depth.
        neutral_axis_depth: c, in mm.
        block_depth: β₁c, in mm.
        flanged: Whether the stress block reaches the web.
        tendon_stress: f_ps, in MPa.
        tendon_stress_capped: Whether f_ps is set by the formula's upper limit.
        ultimate_tendon_depth: d_pu = R_d d_ps, in mm.
        moment: M_u, in N mm, with no strength reduction factor.
        warnings: The text of each `RangeWarning` issued.
    """

    depth_factor: float
    strain_factor: float
    beta1: float
    neutral_axis_depth: float
    block_depth: float
    flanged: bool
    tendon_stress: float
    tendon_stress_capped: bool
    ultimate_tendon_depth: float
    moment: float
    warnings: tuple[ModelWarning, ...]


def flexural_strength(
    section: PrestressedSection,
    *,
    depth_factor: float,
    strain_factor: float,
    stress_limit: float,
    loaded_fraction: float,
    eps_cu: float,
    beta1: float | None,
    messages: list[ModelWarning],
) -> FlexuralStrength:
    """Solve equation 9 of Tsuchida et al., which is Naaman's, and find the moment.

        f_ps = f_pe + Ω_u E_ps ε_cu (d_ps/c − 1) L₁/L₂ ≤ stress_limit

    The concrete carries 0.85 f'_c over β₁c, and both layers of bars are at yield.
    """
    if beta1 is None:
        beta1 = min(0.85, max(0.65, 0.85 - 0.05 * (section.fc - 28) / 7))  # ACI 318
    require_positive(eps_cu=eps_cu, beta1=beta1, loaded_fraction=loaded_fraction)
    require_fraction(eps_cu=eps_cu, beta1=beta1, loaded_fraction=loaded_fraction)
    stress_scale = strain_factor * section.tendon_modulus * eps_cu * loaded_fraction
    tension = section.bar_area * section.fy
    compression = section.compression_bar_area * section.compression_yield
    block_stress = _BLOCK_STRESS * section.fc

    def neutral_axis(web_width: float, overhangs: float) -> tuple[float, bool]:
        """Return c, and whether the tendon's stress is at its limit."""
        # Equilibrium times c is A₁c² + B₁c + C₁ = 0.
        others = compression - tension + overhangs
        a1 = block_stress * web_width * beta1
        b1 = section.tendon_area * (stress_scale - section.fpe) + others
        c1 = -section.tendon_area * stress_scale * section.tendon_depth
        elastic = (math.sqrt(b1**2 - 4 * a1 * c1) - b1) / (2 * a1)
        at_limit = (section.tendon_area * stress_limit - others) / a1
        return min(elastic, at_limit), at_limit < elastic

    flange, overhangs = section.flange_thickness or 0.0, 0.0
    depth, capped = neutral_axis(section.width, overhangs)
    flanged = section.web_width is not None and beta1 * depth > flange
    web_width = section.web_width if flanged and section.web_width else section.width
    if flanged:
        overhangs = block_stress * (section.width - web_width) * flange
        depth, capped = neutral_axis(web_width, overhangs)
    if depth <= 0:
        raise InputError(
            "the compression bars at yield outweigh the tendon and tension bars, so they cannot "
            "yield as the formula assumes; set compression_bar_area to 0"
        )

    stress = min(section.fpe + stress_scale * (section.tendon_depth / depth - 1), stress_limit)
    block, tendon_depth = beta1 * depth, depth_factor * section.tendon_depth
    moment = (
        section.tendon_area * stress * tendon_depth
        + tension * section.bar_depth
        - compression * section.compression_bar_depth
        - block_stress * web_width * block**2 / 2
        - overhangs * flange / 2
    )
    return FlexuralStrength(
        depth_factor=depth_factor,
        strain_factor=strain_factor,
        beta1=beta1,
        neutral_axis_depth=depth,
        block_depth=block,
        flanged=flanged,
        tendon_stress=stress,
        tendon_stress_capped=capped,
        ultimate_tendon_depth=tendon_depth,
        moment=moment,
        warnings=(*messages, *_failed_assumptions(section, depth, tendon_depth, eps_cu)),
    )


def _failed_assumptions(
    section: PrestressedSection, depth: float, tendon_depth: float, eps_cu: float
) -> list[ModelWarning]:
    messages = []
    if depth > tendon_depth:
        text = f"c = {depth:.4g} mm exceeds d_pu = {tendon_depth:.4g} mm"
        messages.append(unmet(f"the neutral axis is below the tendon: {text}"))
    below, above = section.bar_depth - depth, depth - section.compression_bar_depth
    layers = {
        "tension": (section.bar_area, below, section.fy),
        "compression": (section.compression_bar_area, above, section.compression_yield),
    }
    for name, (area, distance, strength) in layers.items():
        strain, yield_strain = eps_cu * distance / depth, strength / section.bar_modulus
        if area and strain < yield_strain:
            text = f"their strain in {name} is {strain:.3g}, and yield needs {yield_strain:.3g}"
            messages.append(unmet(f"the {name} bars do not yield, as the formula assumes: {text}"))
    return messages
