"""Creep and shrinkage of ACI 209R-92, chapter 2, with the size taken by volume over surface."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.quantities import (
    NOT_NEGATIVE,
    POSITIVE,
    Days,
    Density,
    Length,
    Number,
    Size,
    given_keys,
)
from .concrete_model import (
    REFERENCE_AGE,
    ConcreteModel,
    Context,
    Creep,
    Shrinkage,
    notional_size,
    outside,
    unlikely_size,
)
from .fields import Humidity, Percent, Shortening, percent_above

# a and β of the strength's growth, t/(a + β·t).
_HARDENING = {
    ("moist", "I"): (4.0, 0.85),
    ("moist", "III"): (2.3, 0.92),
    ("steam", "I"): (1.0, 0.95),
    ("steam", "III"): (0.70, 0.98),
}
_LOADING_AGE = {"moist": (1.25, -0.118), "steam": (1.13, -0.094)}
_DRYING = {"moist": (7.0, 35.0), "steam": (3.0, 55.0)}  # days to its start, and then to its half
_KG_PER_M3 = 1e-9


class _ACI209Concrete(ConcreteModel):
    model: Literal["ACI209"] = "ACI209"
    """The name of the model."""
    ultimate: float | None = None
    curing: Literal["moist", "steam"] = "moist"
    """How the concrete was cured."""
    humidity: Humidity | None = None
    """The relative humidity in percent, from 40 to 100. Give this or `ultimate`."""
    notional_size: Size | None = None
    """Twice the area over the drying perimeter; by default that of the section."""
    slump: Annotated[Length, NOT_NEGATIVE] | None = None
    """The slump, a length. Without it, its factor is 1."""
    fines: Annotated[Percent, percent_above(1, example=40)] | None = None
    """The fine aggregate, in percent of all the aggregate. Without it, its factor is 1."""
    air: Annotated[Percent, percent_above(0.2, example=6)] | None = None
    """The air content in percent. Without it, its factor is 1."""

    corrections: ClassVar[tuple[str, ...]] = ("humidity", "notional_size", "slump", "fines", "air")

    @model_validator(mode="after")
    def _one_way_to_the_ultimate_value(self) -> Self:
        if self.ultimate is None and self.humidity is None:
            raise InputError("the key 'humidity' is missing; add it, or give 'ultimate'")
        unused = given_keys(self, *self.corrections)
        if self.ultimate is not None and unused:
            raise InputError(
                f"'ultimate' includes every correction; remove it, or remove {', '.join(unused)}"
            )
        return self

    def _volume_to_surface(self, context: Context) -> float:
        return notional_size(self.notional_size, context) / 2

    def check(self, context: Context) -> None:
        if self.ultimate is None:
            self._volume_to_surface(context)

    def warnings(self, context: Context) -> list[str]:
        if self.humidity is None:
            return []
        return (
            outside("humidity", self.humidity, 40, 100, "%", "the range of ACI 209R")
            + outside("slump", self.slump or 0, 0, 300, "mm", "the cone's height; check its unit")
            + unlikely_size(2 * self._volume_to_surface(context))
        )


class ACI209Creep(_ACI209Concrete, Creep):
    """φ = φ_u·d^0.6/(10 + d^0.6), as a multiple of the elastic strain at loading."""

    ultimate: Annotated[Number, POSITIVE] | None = None
    """The ultimate creep coefficient, with every correction; by default 2.35 times the factors."""
    cement: Literal["I", "III"] = "I"
    """The type of cement, which sets the growth of the modulus."""

    @model_validator(mode="before")
    @classmethod
    def _take_a_given_ultimate_as_it_is(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and given.get("ultimate") is not None:
            return {"ageing": False, **given}
        return given

    def _ultimate_when_young(self, context: Context) -> float:
        if self.humidity is None:
            return self.ultimate or 0.0
        ultimate = 2.35 * (1.27 - 0.0067 * self.humidity)
        ultimate *= 2 / 3 * (1 + 1.13 * math.exp(-0.0213 * self._volume_to_surface(context)))
        if self.slump is not None:
            ultimate *= 0.82 + 0.00264 * self.slump
        if self.fines is not None:
            ultimate *= 0.88 + 0.0024 * self.fines
        if self.air is not None:
            ultimate *= max(0.46 + 0.09 * self.air, 1.0)
        return ultimate

    def _phi(self, context: Context, duration: Floats, loaded_at: Floats) -> Floats:
        phi = self._ultimate_when_young(context) * duration**0.6 / (10 + duration**0.6)
        if self.ultimate is not None and not self.ageing:
            return phi
        # The factor is 1 for young concrete. A cap gets there without the report's small jump.
        factor, exponent = _LOADING_AGE[self.curing]
        return phi * np.minimum(factor * loaded_at**exponent, 1.0)

    def _growth(self, context: Context, age: Floats) -> Floats:
        a, beta = _HARDENING[self.curing, self.cement]
        return np.sqrt((a / REFERENCE_AGE + beta) / (a / age + beta))

    def _creep_modulus(self, context: Context, loaded_at: ArrayLike) -> Floats:
        return context.modulus * self.modulus_ratio(context, loaded_at)


class ACI209Shrinkage(_ACI209Concrete, Shrinkage):
    """ε_u·d/(f + d) after d days of drying, with f the `half_time`."""

    ultimate: Shortening | None = None
    """The ultimate shrinkage as a positive strain, with every correction; by default 780e-6 times
    the factors."""
    drying_from: Annotated[Days, POSITIVE] | None = None
    """The age in days at the end of curing; by default 7 if moist and 3 with steam."""
    half_time: Annotated[Days, POSITIVE] | None = None
    """The days of drying to half the ultimate shrinkage; by default 35 if moist and 55 with
    steam."""
    cement_content: Annotated[Density, POSITIVE] | None = None
    """The cement content; a bare number is in kg/m³. Without it, its factor is 1."""

    corrections = (*_ACI209Concrete.corrections, "cement_content")

    def _final_shortening(self, context: Context, drying_from: float) -> float:
        if self.humidity is None:
            return self.ultimate or 0.0
        humid = self.humidity > 80
        factor = 3.0 - 0.03 * self.humidity if humid else 1.4 - 0.0102 * self.humidity
        factor *= 1.2 * math.exp(-0.00472 * self._volume_to_surface(context))
        if self.curing == "moist":
            factor *= 1.202 - 0.2337 * math.log10(drying_from)
        if self.slump is not None:
            factor *= 0.89 + 0.00161 * self.slump
        if self.fines is not None:
            factor *= min(0.30 + 0.014 * self.fines, 0.90 + 0.002 * self.fines)
        if self.air is not None:
            factor *= max(0.95 + 0.008 * self.air, 1.0)
        if self.cement_content is not None:
            factor *= 0.75 + 0.00061 * self.cement_content / _KG_PER_M3
        return 780e-6 * max(factor, 0.2)

    def _shortening(self, context: Context, age: Floats) -> Floats:
        usual_start, usual_half_time = _DRYING[self.curing]
        start = self.drying_from or usual_start
        drying_days = np.maximum(age - start, 0.0)
        progress = drying_days / ((self.half_time or usual_half_time) + drying_days)
        return self._final_shortening(context, start) * progress
