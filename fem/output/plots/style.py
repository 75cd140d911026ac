"""Colours, and how numbers and units are written."""

import numpy as np

from ....core.units import Dimension
from ...model.definition import Definition
from ...results.solution import Solution

# Told apart with any kind of colour vision.
BLUE, RED, GREEN = "#0072b2", "#c8400a", "#009e73"
ORANGE, PURPLE, SKY = "#e69f00", "#b0569a", "#56b4e9"
INK, GREY, PALE = "#222222", "#8a8a8a", "#dfe3e8"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, "#7a5c00", GREY, RED)
TEXT_SIZE = 9


def number(value: float, digits: int = 4) -> str:
    """Write a number to so many significant digits, with a true minus sign."""
    if 1e-4 <= abs(value) < 1e9:
        text = np.format_float_positional(value, digits, unique=False, fractional=False, trim="-")
    else:
        text = f"{value + 0.0:.{digits}g}"
    return text.replace("-", "−")


def with_unit(
    source: Solution | Definition, value: float, dimension: Dimension, digits: int = 4
) -> str:
    """Write a value, which is in the model's units, with its unit."""
    return f"{number(value, digits)} {source.spec.units.system.label(dimension)}".strip()


def axis_name(source: Solution | Definition, name: str, dimension: Dimension) -> str:
    """Write the name of an axis, with the model's unit in brackets."""
    unit = source.spec.units.system.label(dimension)
    return f"{name} [{unit}]" if unit else name
