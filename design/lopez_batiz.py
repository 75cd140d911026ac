"""Lopez-Batiz, on the shear strength of precast reinforced concrete members
(プレキャスト鉄筋コンクリート部材の剪断耐力に関する研究)."""

import math
from dataclasses import dataclass

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError
from .checks import outside, require_not_negative, require_positive, unmet, warn

EFFECTIVENESS = 0.7  # ν₀
FULL_FRICTION = 1.4  # μ of concrete cast in one piece
LONGEST_SPLIT = 0.4  # L_cr/H′, the bound found by the paper's dowel study
_MOST_BARS_PER_STIRRUPS = 12.5  # ρ_t σ_y / ρ_w σ_wy, up to which that bound holds


@dataclass(frozen=True)
class JointStrength:
    """The shear strengths of a beam with a plain joint across it, and of one without, in N.

    Attributes:
        strength: The lesser of `joint` and `monolithic`.
        joint: Q_PCa, by sliding in the joint; the sum of `interface` and `stirrups`.
        monolithic: Q_RC, by an inclined crack.
        chi: χ = Q_PCa/Q_RC. Above 1, the joint does not govern.
        interface: The joint's concrete, clamped by the bars and by any compression.
        stirrups: The share of the stirrups that yield beside the joint.
        contact_depth: h′ in mm, the depth of the joint that splitting leaves.
        warnings: The text of each `RangeWarning` issued.
    """

    strength: float
    joint: float
    monolithic: float
    chi: float
    interface: float
    stirrups: float
    contact_depth: float
    warnings: tuple[ModelWarning, ...]


def lopez_batiz_strength(
    *,
    width: float,
    lever_arm: float,
    fc: float,
    bar_area: float,
    fy: float,
    stirrup_ratio: float,
    stirrup_fy: float,
    friction: float = FULL_FRICTION,
    strut_angle: float = 45.0,
    splitting_length: float | None = None,
    compression: float = 0.0,
) -> JointStrength:
    """Find upper bounds on the shear strength of a beam with a precast joint without keys.

    Source: Lopez-Batiz, equations 2 to 19, with their misprints corrected. With ν₀ = 0.7 and the
    bars at half their yield stress, T = Σa_t σ_y/2:

        Q_RC = b H′ ν₀ F_c q(A, B),  A = T/(b H′ ν₀ F_c),  B = ρ_w σ_wy/(ν₀ F_c)      (10, 11)
        h′ = H′ − 2 L_cr tan φ ≥ 0,  K = (μ/1.4) ν₀ F_c b h′/2                        (2, 14)
        Q_PCa = √(2KT − T²) + ρ_w σ_wy b H′ cot φ,  with T taken as at most K         (18, 19)

    The bars carry no shear as dowels here: their dowel action only splits the concrete over L_cr.

    Range: φ from 26.6° to 45°, μ up to 1.4, and F_c from 19.6 to 49 MPa.

    Args:
        width: b, in mm.
        lever_arm: H′, in mm, between the top and bottom bars.
        fc: F_c, the concrete's compressive strength, in MPa.
        bar_area: Σa_t, in mm², of all the bars through the joint, top and bottom.
        fy: σ_y, their yield stress, in MPa.
        stirrup_ratio: ρ_w, the area of a stirrup's legs over b times the spacing.
        stirrup_fy: σ_wy, the stirrups' yield stress, in MPa.
        friction: μ of the joint; a value above 1.4 is taken as 1.4.
        strut_angle: φ, in degrees, between the struts and the member's axis.
        splitting_length: L_cr, in mm. If absent it is 0.4 H′, the paper's bound where the first
            stirrup is within 30 mm of the joint and ρ_t σ_y is at most 12.5 ρ_w σ_wy.
        compression: A constant axial force, such as prestress, in N. It is not in the paper; it
            works through the same displacement as the bars, and so adds to T.

    Returns:
        The strengths with and without the joint, with no safety factor. They have not been
        compared with tests, and an upper bound may overestimate.

    Raises:
        InputError: An input is negative, or is zero where it must be positive, or φ is 90° or more.

    Warns:
        RangeWarning: An input is outside the range, h′ is zero, `compression` exceeds
            K + Σa_t σ_y/2, or the default L_cr does not hold.
    """
    require_positive(
        width=width, lever_arm=lever_arm, fc=fc, bar_area=bar_area, fy=fy, strut_angle=strut_angle
    )
    require_not_negative(stirrup_ratio=stirrup_ratio, stirrup_fy=stirrup_fy)
    require_not_negative(friction=friction, compression=compression)
    if strut_angle >= 90:
        raise InputError(f"strut_angle is {strut_angle:g}; give an angle below 90, in degrees")
    studied = "the range studied by Lopez-Batiz"
    messages = outside("strut_angle", strut_angle, 26.6, 45, studied)
    messages += outside("fc", fc, 19.6, 49, studied)
    messages += outside("friction", friction, 0, FULL_FRICTION, f"{studied}; 1.4 is used")

    web = width * lever_arm
    stirrup_force = stirrup_ratio * stirrup_fy * web
    if splitting_length is None:
        splitting_length = LONGEST_SPLIT * lever_arm
        if bar_area * fy > _MOST_BARS_PER_STIRRUPS * stirrup_force:
            text = "ρ_t σ_y exceeds 12.5 ρ_w σ_wy, so the concrete may split beyond the 0.4 H′"
            messages.append(unmet(f"{text} that is assumed; give splitting_length"))
    require_not_negative(splitting_length=splitting_length)
    cot_strut = 1 / math.tan(math.radians(strut_angle))
    contact_depth = max(lever_arm - 2 * splitting_length / cot_strut, 0.0)
    if contact_depth == 0:
        text = "splitting takes the whole depth of the joint; only stirrups carry shear"
        messages.append(unmet(text))

    crushing = EFFECTIVENESS * fc
    clamping = bar_area * fy / 2 + compression
    cohesion = min(friction / FULL_FRICTION, 1) * crushing * width * contact_depth / 2
    if compression > cohesion + bar_area * fy / 2:
        text = f"compression = {compression:.3g} N is enough to lower the joint's strength"
        messages.append(unmet(f"{text} by crushing, which the mechanisms of Lopez-Batiz leave out"))
    squash = crushing * web
    monolithic = squash * monolithic_shear(clamping / squash, stirrup_force / squash, cot_strut)
    interface, stirrups = interface_shear(cohesion, clamping), stirrup_force * cot_strut
    joint = interface + stirrups
    warn(messages)
    return JointStrength(
        strength=min(joint, monolithic),
        joint=joint,
        monolithic=monolithic,
        chi=joint / monolithic,
        interface=interface,
        stirrups=stirrups,
        contact_depth=contact_depth,
        warnings=tuple(messages),
    )


def monolithic_shear(bars: float, stirrups: float, cot_strut: float) -> float:
    """q_RC from the paper's A and B: equation 11, or its form for a crack at the strut's angle.

    Steel beyond A or B = 1/2 does not yield, which the paper omits. It also misplaces the root in
    the second form, which is [√(cot²φ + 4A(1 − A)) + (2B − 1) cot φ] / 2.
    """
    a, b = min(bars, 0.5), min(stirrups, 0.5)
    # The free crack has cot β = (1 − 2B) √[A(1 − A)/B(1 − B)]; squared, so that B may be zero.
    if (1 - 2 * b) ** 2 * a * (1 - a) <= cot_strut**2 * b * (1 - b):
        return 2 * math.sqrt(a * (1 - a) * b * (1 - b))
    return (math.sqrt(cot_strut**2 + 4 * a * (1 - a)) + (2 * b - 1) * cot_strut) / 2


def interface_shear(cohesion: float, clamping: float) -> float:
    """The least of A (1 − sin α)/cos α + B tan α for α from 0 to 90°, in the units of A and B.

    This is equations 18 and 19 without C. The paper's 18 has lost B tan α, and its minimum has
    A − (A − B)² for A² − (A − B)².
    """
    clamping = min(clamping, cohesion)
    return math.sqrt(clamping * (2 * cohesion - clamping))
