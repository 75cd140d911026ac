"""Fields whose usual mistake, a fraction for a percentage or a wrong sign, is refused."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from ...core import units
from ...core.errors import InputError
from ...core.quantities import NOT_NEGATIVE, Number


def _read_percent(given: object) -> float:
    number = given.strip().removesuffix("%") if isinstance(given, str) else given
    percent = units.Units().read(number, units.NUMBER)
    if percent > 100:
        raise InputError(f"{percent:g} is above 100; give a percentage")
    return percent


def refuse_fraction(percent: float, least: float, example: float) -> float:
    """Refuse a percentage so small that it was probably meant as a fraction."""
    if percent <= least:
        raise InputError(
            f"{percent:g} is too small for a percentage; "
            f"write {example:g}% as {example:g}, not as {example / 100:g}"
        )
    return percent


def percent_above(least: float, example: float) -> AfterValidator:
    """Make the validator of a percentage that must exceed `least`."""
    return AfterValidator(lambda percent: refuse_fraction(percent, least, example))


def _shortening(strain: float) -> float:
    if strain < 0:
        raise InputError(f"{strain:g} is negative; give shrinkage as a positive amount")
    if strain > 0.01:
        raise InputError(f"{strain:g} is too large for a strain; write 400 microstrain as 400e-6")
    return strain


Percent = Annotated[float, BeforeValidator(_read_percent), NOT_NEGATIVE]
Humidity = Annotated[Percent, percent_above(1, example=70)]
Shortening = Annotated[Number, AfterValidator(_shortening)]
