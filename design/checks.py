"""Refusals of bad input, and warnings where a formula is used beyond its basis."""

import math
import warnings
from collections.abc import Iterable
from numbers import Real

from ..core.diagnostics import ModelWarning
from ..core.errors import InputError, choices

_SLACK = 0.005  # so that a rounded input at the edge of a range does not warn


class RangeWarning(UserWarning):
    """A formula is used outside its fitted range, or one of its assumptions does not hold."""


def require_not_negative(**values: float) -> None:
    """Refuse any of the named values that is not a finite number, zero or more."""
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{name} is {value!r}; give a finite number, in N, mm and MPa")
        if value < 0:
            raise InputError(f"{name} is {float(value):g}; it must not be negative")


def require_positive(**values: float) -> None:
    """Refuse any of the named values that is not a finite number above zero."""
    require_not_negative(**values)
    for name, value in values.items():
        if value == 0:
            raise InputError(f"{name} is 0; give a value greater than zero")


def require_fraction(**values: float) -> None:
    """Refuse any of the named values that is not from 0 to 1."""
    require_not_negative(**values)
    for name, value in values.items():
        if value > 1:
            raise InputError(f"{name} is {value:g}; give a fraction, no more than 1")


def require_choice(name: str, given: object, valid: Iterable[object]) -> None:
    """Refuse a value that is not one of the valid ones."""
    options = list(valid)
    if given not in options:
        raise InputError(f"{name} is {given!r}; {choices(given, map(str, options))}")


def outside(quantity: str, value: float, low: float, high: float, basis: str) -> list[ModelWarning]:
    """Return one warning if the value is outside the range, and none otherwise."""
    if low * (1 - _SLACK) <= value <= high * (1 + _SLACK):
        return []
    text = f"{quantity} = {value:.3g} is outside {low:.3g} to {high:.3g}, {basis}"
    return [ModelWarning("formula-range", "", text)]


def unmet(text: str, place: str = "") -> ModelWarning:
    """Return the warning that one of a formula's assumptions does not hold."""
    return ModelWarning("formula-assumption", place, text)


def warn(messages: Iterable[str]) -> None:
    """Issue each message against the line that called the public formula."""
    for message in messages:
        warnings.warn(message, RangeWarning, stacklevel=3)
