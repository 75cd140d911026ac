"""One hole of a perfobond rib as a connector: a strength, and a load-slip shape to carry it."""

import math
import warnings
from functools import cached_property
from typing import Literal, Self

from pydantic import model_validator

from ...core.quantities import Size, Strength, Table
from ...design import HoleStrength, RangeWarning, morishita_strength

# Of the strength, at the curve's corners. The published curve starts vertically, so the first
# chord, to the service load of Morishita et al., is the elastic range.
_SHARES = 1 / 3, 0.42, 0.5, 0.58, 0.66, 0.74, 0.81, 0.87, 0.92, 0.96, 0.985, 1.0
_LAST_SLIP, _LAST_SHARE = 2.5, 0.8  # of the slip at the peak, and of the strength


class Hole(Table):
    """The inputs of `design.morishita_strength`."""

    hole_diameter: Size
    """The diameter of the hole."""
    fc: Strength
    """The cylinder strength of the concrete."""
    plate_thickness: Size | None = None
    """The thickness of the rib, which sets the strength if there is no bar."""
    bar_diameter: Size | None = None
    """The diameter of the bar through the hole, if there is one."""
    bar_strength: Strength | None = None
    """The tensile strength of that bar."""
    edge_distance: Size | None = None
    """The distance from the rib's centre to the concrete's side face. Without it the strength is
    not reduced."""
    level: Literal["mean", "design"] = "mean"
    """The mean line of the tests, or the lower design line. Neither has a safety factor."""

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        assert self.capacity
        return self

    @cached_property
    def capacity(self) -> HoleStrength:
        """The strength of the hole, with any warnings of inputs outside the tests."""
        with warnings.catch_warnings(action="ignore", category=RangeWarning):
            return morishita_strength(**self.model_dump())  # it keeps their text


class Perfobond(Hole):
    """One hole of a perfobond rib, as a connector."""

    plate_thickness: Size
    """The thickness of the rib. It sets the slips, and the strength only if there is no bar."""

    @property
    def curve(self) -> tuple[tuple[float, float], ...]:
        """[slip, force] pairs, after the JSCE Standard Specifications for Hybrid Structures.

        The force rises as (1 − exp(−rate · slip/peak slip))^(1/3), here scaled to reach the
        strength. Only a hole with a bar has a falling branch. The constants are recalled.
        """
        slenderness, strength = self.hole_diameter / self.plate_thickness, self.capacity.strength
        if self.bar_diameter:
            peak_slip, rate = 0.067 * self.bar_diameter * slenderness, 3.35
        else:
            peak_slip, rate = 0.006 * self.hole_diameter * slenderness, 3.0
        rising = tuple(
            (-peak_slip / rate * math.log1p(share**3 * math.expm1(-rate)), share * strength)
            for share in _SHARES
        )
        end = _LAST_SLIP * peak_slip, _LAST_SHARE * strength
        return (*rising, end) if self.bar_diameter else rising
