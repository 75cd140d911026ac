"""The European models: EN 1992-1-1:2004, and the fib Model Code 2010, 5.1.9.

Both are for normal-weight concrete at 20 °C.
"""

import math
from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...core.kernel import Floats
from ...core.quantities import Days, Size, Strength
from .concrete_model import (
    EARLIEST_AGE,
    MEAN_MARGIN,
    REFERENCE_AGE,
    ConcreteModel,
    Context,
    Creep,
    Shrinkage,
    mean_strength,
    notional_size,
    outside,
    unlikely_size,
)
from .fields import Humidity, Percent, percent_above
from .relaxation import FOREVER, Relaxation

CementClass = Literal["S", "N", "R"]


class Cement(NamedTuple):
    hardening: float  # s
    age_exponent: int  # α
    drying: float  # α_ds1


CEMENTS = {"S": Cement(0.38, -1, 3), "N": Cement(0.25, 0, 4), "R": Cement(0.20, 1, 6)}


class EuropeanModel(ConcreteModel):
    """A model that rests on the humidity, the mean strength and the notional size."""

    humidity: Humidity
    """The relative humidity, in percent."""
    fcm: Strength | None = None
    """The mean strength at 28 days. By default it is `fc` + 8 MPa, so a material without `fc` needs
    it."""
    notional_size: Size | None = None
    """Twice the area over the drying perimeter; by default that of the section."""

    def _strength_and_size(self, context: Context) -> tuple[float, float]:
        return mean_strength(self.fcm, context), notional_size(self.notional_size, context)

    def check(self, context: Context) -> None:
        """Raise InputError if the mean strength or the notional size is unknown."""
        self._strength_and_size(context)


def strength_growth(age: Floats, hardening: float) -> Floats:
    """β_cc = fcm(age)/fcm; EN 1992-1-1, (3.2)."""
    growth: Floats = np.exp(hardening * (1 - np.sqrt(REFERENCE_AGE / age)))
    return growth


def adjusted_age(loaded_at: Floats, cement: Cement) -> Floats:
    """The age at loading, adjusted for the type of cement; EN 1992-1-1, (B.9)."""
    adjusted = loaded_at * (9 / (2 + loaded_at**1.2) + 1) ** cement.age_exponent
    return np.maximum(adjusted, EARLIEST_AGE)


def autogenous_progress(age: Floats) -> Floats:
    """β_as; EN 1992-1-1, (3.13)."""
    return 1 - np.exp(-0.2 * np.sqrt(age))


_BASIS = "the range of EN 1992-1-1"
_DRYING_DECAY = {"S": 0.13, "N": 0.12, "R": 0.11}  # α_ds2
# By class: the factor and the exponent of (3.28) to (3.30), and ρ1000 of 3.3.2(6).
STEEL_CLASSES = {1: (5.39, 6.7, 8.0), 2: (0.66, 9.1, 2.5), 3: (1.98, 8.0, 4.0)}
_HIGHEST_STRESS_RATIO = 0.95  # at 1 the loss would not depend on time, and above it would fall
_TEST_DAYS = 1000 / 24


class _EN1992Concrete(EuropeanModel):
    model: Literal["EN1992"] = "EN1992"
    """The name of the model."""
    cement: CementClass = "N"
    """The class of cement: slow, normal or rapid."""

    def _outside(self, context: Context, driest: float) -> list[str]:
        fcm, size = self._strength_and_size(context)
        return (
            outside("humidity", self.humidity, driest, 100, "%", _BASIS)
            + outside("fcm", fcm, 20, 98, "MPa", _BASIS)
            + unlikely_size(size)
        )


class EN1992Creep(_EN1992Concrete, Creep):
    """Annex B.1, with the modulus of (3.5)."""

    def warnings(self, context: Context) -> list[str]:
        """Return a message for each input outside the range of the code."""
        return self._outside(context, driest=40)

    def _phi(self, context: Context, duration: Floats, loaded_at: Floats) -> Floats:
        fcm, size = self._strength_and_size(context)
        weakness = min(35 / fcm, 1.0)  # α1, α2 and α3 are its powers
        drying = (1 - self.humidity / 100) / (0.1 * size ** (1 / 3))
        phi_rh = (1 + drying * weakness**0.7) * weakness**0.2
        delay = 1.5 * (1 + (0.012 * self.humidity) ** 18) * size
        beta_h = min(delay + 250 * weakness**0.5, 1500 * weakness**0.5)
        beta_t0 = 1 / (0.1 + adjusted_age(loaded_at, CEMENTS[self.cement]) ** 0.2)
        beta_c = (duration / (beta_h + duration)) ** 0.3
        phi: Floats = phi_rh * 16.8 / math.sqrt(fcm) * beta_t0 * beta_c
        return phi

    def _growth(self, context: Context, age: Floats) -> Floats:
        return strength_growth(age, CEMENTS[self.cement].hardening) ** 0.3


class EN1992Shrinkage(_EN1992Concrete, Shrinkage):
    """3.1.4(6) and Annex B.2."""

    drying_from: Days = 7.0
    """The age in days at the end of curing."""

    def warnings(self, context: Context) -> list[str]:
        """Return a message for each input outside the range of the code."""
        return self._outside(context, driest=20)

    def _shortening(self, context: Context, age: Floats) -> Floats:
        fcm, size = self._strength_and_size(context)
        fck = fcm - MEAN_MARGIN if context.fc is None else context.fc
        autogenous = 2.5e-6 * max(fck - 10, 0) * autogenous_progress(age)

        beta_rh = 1.55 * (1 - (self.humidity / 100) ** 3)
        basic = 0.85e-6 * (220 + 110 * CEMENTS[self.cement].drying) * beta_rh
        basic *= math.exp(-_DRYING_DECAY[self.cement] * fcm / 10)
        k_h = float(np.interp(size, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70)))
        drying_days = np.maximum(age - self.drying_from, 0.0)
        beta_ds: Floats = drying_days / (drying_days + 0.04 * size**1.5)
        return autogenous + beta_ds * k_h * basic


class EN1992Relaxation(Relaxation):
    """3.3.2(7). Class 1 is ordinary wire or strand, 2 low-relaxation, and 3 bars."""

    model: Literal["EN1992"] = "EN1992"
    """The name of the model."""
    steel_class: Literal[1, 2, 3] = 2
    """1 for ordinary wire or strand, 2 for low-relaxation steel, and 3 for bars."""
    rho1000: Annotated[Percent, percent_above(0.2, example=2.5)] | None = None
    """The percentage lost in 1,000 hours from 0.7 of the strength; by default 8, 2.5 or 4 by
    class."""
    fpk: Strength | None = None
    """The tensile strength; by default the material's."""

    strength_key = "fpk"

    def _power_law(self, stress_ratio: Floats) -> tuple[Floats, Floats]:
        """The share lost at 1000 hours, and the exponent of time."""
        factor, exponent, usual_rho = STEEL_CLASSES[self.steel_class]
        mu = np.minimum(stress_ratio, _HIGHEST_STRESS_RATIO)
        return 1e-5 * factor * (self.rho1000 or usual_rho) * np.exp(exponent * mu), 0.75 * (1 - mu)

    def _share_lost(self, stress_ratio: Floats, days: Floats) -> Floats:
        in_test, exponent = self._power_law(stress_ratio)
        return in_test * (days / _TEST_DAYS) ** exponent

    def _days_to_lose(self, stress_ratio: Floats, share: Floats) -> Floats:
        in_test, exponent = self._power_law(stress_ratio)
        return _TEST_DAYS * np.minimum(share / in_test, FOREVER**exponent) ** (1 / exponent)


_MODEL_CODE = "the range of the Model Code 2010"
_GROUPS = {"32.5 N": "S", "32.5 R": "N", "42.5 N": "N", "42.5 R": "R", "52.5 N": "R", "52.5 R": "R"}
_SHRINKAGE = {"S": (800e-6, 0.013), "N": (700e-6, 0.012), "R": (600e-6, 0.012)}  # α_bs, α_ds2


class _MC2010Concrete(EuropeanModel):
    model: Literal["MC2010"] = "MC2010"
    """The name of the model."""
    cement: Literal["S", "N", "R", "32.5 N", "32.5 R", "42.5 N", "42.5 R", "52.5 N", "52.5 R"] = "N"
    """The class of cement: slow, normal or rapid, or its strength class."""

    @property
    def _group(self) -> str:
        return _GROUPS.get(self.cement, self.cement)

    def warnings(self, context: Context) -> list[str]:
        fcm, size = self._strength_and_size(context)
        return (
            outside("humidity", self.humidity, 40, 100, "%", _MODEL_CODE)
            + outside("fcm", fcm, 20, 130, "MPa", _MODEL_CODE)
            + unlikely_size(size)
        )


class MC2010Creep(_MC2010Concrete, Creep):
    """Basic and drying creep, (5.1-63) to (5.1-73), with the modulus of (5.1-57)."""

    def _phi(self, context: Context, duration: Floats, loaded_at: Floats) -> Floats:
        fcm, size = self._strength_and_size(context)
        age = adjusted_age(loaded_at, CEMENTS[self._group])
        basic = 1.8 / fcm**0.7 * np.log1p((30 / age + 0.035) ** 2 * duration)

        alpha_fcm = math.sqrt(35 / fcm)
        beta_h = min(1.5 * size + 250 * alpha_fcm, 1500 * alpha_fcm)
        beta_rh = (1 - self.humidity / 100) / (0.1 * size / 100) ** (1 / 3)
        progress = (duration / (beta_h + duration)) ** (1 / (2.3 + 3.5 / np.sqrt(age)))
        phi: Floats = basic + 412 / fcm**1.4 * beta_rh / (0.1 + age**0.2) * progress
        return phi

    def _growth(self, context: Context, age: Floats) -> Floats:
        # Above 60 MPa every cement hardens as a rapid one.
        group = "R" if mean_strength(self.fcm, context) > 60 else self._group
        return np.sqrt(strength_growth(age, CEMENTS[group].hardening))


class MC2010Shrinkage(_MC2010Concrete, Shrinkage):
    """Basic and drying shrinkage, (5.1-75) to (5.1-83). In very humid air the concrete swells."""

    drying_from: Days = 7.0
    """The age in days at the end of curing."""

    def _shortening(self, context: Context, age: Floats) -> Floats:
        fcm, size = self._strength_and_size(context)
        alpha_bs, alpha_ds2 = _SHRINKAGE[self._group]
        basic = alpha_bs * math.pow(fcm / (60 + fcm), 2.5) * autogenous_progress(age)

        notional = 1e-6 * (220 + 110 * CEMENTS[self._group].drying) * math.exp(-alpha_ds2 * fcm)
        swells = self.humidity >= 99 * min((35 / fcm) ** 0.1, 1.0)
        beta_rh = -0.25 if swells else 1.55 * (1 - (self.humidity / 100) ** 3)
        drying_days = np.maximum(age - self.drying_from, 0.0)
        return basic + notional * beta_rh * np.sqrt(drying_days / (0.035 * size**2 + drying_days))
