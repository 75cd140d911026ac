"""Concrete: its keys, the curves that they describe, and the laws that follow those curves."""

from .concrete import Concrete
from .keys import Hoops
from .laws import residual_shortening

__all__ = ["Concrete", "Hoops", "residual_shortening"]
