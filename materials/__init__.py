"""Uniaxial stress-strain laws, and what is needed to write another: see `Material`."""

from typing import TYPE_CHECKING, Any, TypeAlias

from .concrete import Concrete
from .elastic import FRP, Elastic, ThreeElement
from .material import Limits, Material
from .multilinear import Multilinear
from .steel import MenegottoPinto, Steel
from .strand import Strand

if TYPE_CHECKING:  # such a key is given as a number or as text with a unit, and read as a float
    Length: TypeAlias = Any
    Number: TypeAlias = Any
    Strength: TypeAlias = Any
    Stress: TypeAlias = Any
else:
    from ..core.quantities import Length, Number, Strength, Stress

# The laws that a model names by `type`.
BUILT_IN = FRP, Concrete, Elastic, MenegottoPinto, Multilinear, Steel, Strand, ThreeElement

__all__ = [
    "FRP",
    "Concrete",
    "Elastic",
    "Length",
    "Limits",
    "Material",
    "MenegottoPinto",
    "Multilinear",
    "Number",
    "Steel",
    "Strand",
    "Strength",
    "Stress",
    "ThreeElement",
]
