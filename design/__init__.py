"""Closed-form formulas for strength and long-term behaviour, in N, mm and MPa."""

from .checks import RangeWarning
from .flexure import FlexuralStrength, PrestressedSection
from .fujimaki import LongTermFactors, fujimaki_factors
from .lopez_batiz import JointStrength, lopez_batiz_strength
from .morishita import HoleStrength, morishita_strength
from .naaman import naaman_strength
from .tsuchida import tsuchida_depth_factor, tsuchida_strain_factor, tsuchida_strength

__all__ = [
    "FlexuralStrength",
    "HoleStrength",
    "JointStrength",
    "LongTermFactors",
    "PrestressedSection",
    "RangeWarning",
    "fujimaki_factors",
    "lopez_batiz_strength",
    "morishita_strength",
    "naaman_strength",
    "tsuchida_depth_factor",
    "tsuchida_strain_factor",
    "tsuchida_strength",
]
