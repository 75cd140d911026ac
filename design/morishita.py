"""Morishita, Sakurada, Shimizu and Kumagai, on push-out tests of Twin-PBL joints
(Twin-PBL 接合部の押抜きせん断実験, P.S. Mitsubishi technical report 3, 2005)."""

import math
from dataclasses import dataclass
from typing import Literal

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError
from .checks import outside, require_choice, require_positive, unmet, warn

_TESTED = "the range tested by Morishita et al."
_LEAST_TESTED_EDGE = 115.0
# In N. The design lines lie two standard deviations below the mean ones.
_OFFSET_WITH_BAR = {"mean": 26_100.0, "design": 106_100.0}
_OFFSET_WITHOUT_BAR = {"mean": 39_000.0, "design": 121_000.0}


@dataclass(frozen=True)
class HoleStrength:
    """The shear strength of one hole of a perfobond rib.

    Attributes:
        strength: Q_u in N, with the edge factor applied.
        edge_factor: α; 1 where no edge distance was given.
        warnings: The text of each `RangeWarning` issued.
    """

    strength: float
    edge_factor: float
    warnings: tuple[ModelWarning, ...]


def morishita_strength(
    *,
    hole_diameter: float,
    fc: float,
    plate_thickness: float | None = None,
    bar_diameter: float | None = None,
    bar_strength: float | None = None,
    edge_distance: float | None = None,
    level: Literal["mean", "design"] = "mean",
) -> HoleStrength:
    """Find the shear strength of one hole of a perfobond rib, in N, mm and MPa.

    Source: Morishita et al., equations 1 to 5. Equations 1 and 3 are the same; they and
    equation 2 are quoted there from Hosaka et al.

        Q_u = 1.45 [(d² − φ²) f'_c + φ² f_st] − 26,100     mean     (2)
        Q_u = 1.45 [(d² − φ²) f'_c + φ² f_st] − 106,100    design   (1, 3)
        Q_u = α × equation 2, or α × equation 3                     (4, 5)
        α = 0.217 x^0.246 ≤ 0.85

    Range: that of the paper's 45 tests. d from 55 to 60, φ from 16 to 22, f'_c from 38.4 to 57.2,
    f_st from 490 to 555, and x from 115. The steel between the holes is not checked.

    The paper has no equation for a hole without a bar. That of Hosaka et al. is then used, with a
    warning, because its constants are recalled and have not been checked against the original:

        Q_u = 3.38 d² √(t/d) f'_c − 39,000 (mean) or 121,000 (design)

    Args:
        hole_diameter: d, in mm.
        fc: f'_c, the concrete's cylinder strength, in MPa.
        plate_thickness: t, in mm. It is needed, and matters, only where there is no bar.
        bar_diameter: φ, in mm, of the bar through the hole.
        bar_strength: f_st, in MPa: that bar's tensile strength, and not its yield stress.
        edge_distance: x, in mm, from the rib's centre to the concrete's side face. Without it α
            is 1; with it α is at most 0.85, however distant the face.
        level: The mean of the tests, or the design line. Neither has a safety factor.

    Returns:
        The strength Q_u, in N, and the edge factor α.

    Raises:
        InputError: An input is missing or not positive, the bar does not fit in the hole, or Q_u
            comes to zero or less.

    Warns:
        RangeWarning: An input is outside the range, or the hole has no bar.
    """
    require_positive(hole_diameter=hole_diameter, fc=fc)
    require_choice("level", level, _OFFSET_WITH_BAR)
    if plate_thickness is not None:
        require_positive(plate_thickness=plate_thickness)
    if bar_diameter is not None and bar_strength is not None:
        strength, messages = _with_bar(hole_diameter, fc, bar_diameter, bar_strength, level)
    elif bar_diameter is not None or bar_strength is not None:
        raise InputError("give both bar_diameter and bar_strength, or neither")
    elif plate_thickness is not None:
        strength, messages = _without_bar(hole_diameter, fc, plate_thickness, level)
    else:
        raise InputError(
            "give bar_diameter and bar_strength, or plate_thickness if there is no bar"
        )
    if strength <= 0:
        raise InputError(
            f"the {level} strength of a hole of {hole_diameter:g} mm comes to {strength:.0f} N, "
            "far outside the formula's range; check that the inputs are in mm and MPa, or use a "
            "larger hole or bar"
        )
    edge_factor = 1.0
    if edge_distance is not None:
        require_positive(edge_distance=edge_distance)
        edge_factor = min(0.217 * edge_distance**0.246, 0.85)
        if edge_distance < _LEAST_TESTED_EDGE:
            text = f"edge_distance = {edge_distance:g} is below {_LEAST_TESTED_EDGE:g}, the least"
            messages.append(ModelWarning("formula-range", "", f"{text} tested by Morishita et al."))
    warn(messages)
    return HoleStrength(edge_factor * strength, edge_factor, tuple(messages))


def _with_bar(
    hole: float, fc: float, bar: float, bar_strength: float, level: str
) -> tuple[float, list[ModelWarning]]:
    require_positive(bar_diameter=bar, bar_strength=bar_strength)
    if bar >= hole:
        raise InputError(
            f"bar_diameter ({bar:g} mm) does not fit in hole_diameter ({hole:g} mm); "
            "give a thinner bar"
        )
    messages = outside("hole_diameter", hole, 55, 60, _TESTED)
    messages += outside("bar_diameter", bar, 16, 22, _TESTED)
    messages += outside("fc", fc, 38.4, 57.2, _TESTED)
    messages += outside("bar_strength", bar_strength, 490, 555, _TESTED)
    resistance = (hole**2 - bar**2) * fc + bar**2 * bar_strength
    return 1.45 * resistance - _OFFSET_WITH_BAR[level], messages


def _without_bar(
    hole: float, fc: float, plate: float, level: str
) -> tuple[float, list[ModelWarning]]:
    resistance = hole**2 * math.sqrt(plate / hole) * fc
    text = "Morishita et al. tested no hole without a bar; the equation of Hosaka et al. is used"
    messages = [unmet(f"{text}, with recalled constants")]
    messages += outside("d² √(t/d) f'_c in kN", resistance / 1000, 22, 194, "its recalled range")
    return 3.38 * resistance - _OFFSET_WITHOUT_BAR[level], messages
