"""What every model of creep or shrinkage has in common. Ages are days since casting."""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import StrictBool

from ...core.errors import InputError
from ...core.kernel import Floats
from ..written import WrittenTable

MEAN_MARGIN = 8.0  # fcm − fck, MPa


class Context(NamedTuple):
    """The host's fck or f'c and 28-day tangent modulus, in MPa, and the part's 2A/u, in mm."""

    fc: float | None
    modulus: float
    notional_size: float | None


class ConcreteModel(WrittenTable):
    """A model of creep or of shrinkage."""

    def check(self, context: Context) -> None:
        """Raise InputError if the model needs something that neither it nor its host gives."""

    def warnings(self, context: Context) -> list[str]:
        """One message for each input that lies outside the model's range."""
        return []


def mean_strength(given: float | None, context: Context) -> float:
    """Return the model's fcm, or else the material's fc plus 8 MPa."""
    if given is not None:
        return given
    if context.fc is None:
        raise InputError("the material has no fc; add the key 'fcm', the mean strength at 28 days")
    return context.fc + MEAN_MARGIN


def notional_size(given: float | None, context: Context) -> float:
    """Return the model's notional size, or else the section's."""
    size = context.notional_size if given is None else given
    if size is None or not 0 < size < float("inf"):
        raise InputError(
            "the section has no outline that dries; add the key 'notional_size', "
            "twice the area over the drying perimeter"
        )
    return size


def outside(key: str, value: float, low: float, high: float, unit: str, basis: str) -> list[str]:
    """One message if the value is outside the range, and none otherwise."""
    if low <= value <= high:
        return []
    return [f"{key} = {value:.4g} {unit} is outside {low:g} to {high:g} {unit}, {basis}"]


def unlikely_size(size: float) -> list[str]:
    """Return a message if no member has such a notional size."""
    return outside("notional_size", size, 10, 5000, "mm", "the size of members; check its unit")


REFERENCE_AGE = 28.0
# The codes' moduli vanish at casting, so younger concrete is taken to be this old.
EARLIEST_AGE = 0.5


class Creep(ConcreteModel):
    """Linear creep and the growth of the modulus.

    With `ageing = false` the concrete answers every load as it would at 28 days.
    """

    ageing: StrictBool = True
    """Whether the age at loading matters. If not, concrete of any age answers as it would at 28
    days. With ACI 209's `ultimate` the default is false."""

    @abstractmethod
    def _phi(self, context: Context, duration: Floats, loaded_at: Floats) -> Floats:
        """The creep coefficient after some days under load."""

    @abstractmethod
    def _growth(self, context: Context, age: Floats) -> Floats:
        """E(age)/E(28)."""

    def _creep_modulus(self, context: Context, loaded_at: ArrayLike) -> Floats | float:
        """The modulus of the elastic strain that φ multiplies."""
        return context.modulus

    def _maturity(self, age: ArrayLike) -> Floats:
        if not self.ageing:
            return np.full(np.shape(age), REFERENCE_AGE)
        return np.asarray(np.maximum(age, EARLIEST_AGE), dtype=float)

    @property
    def durations(self) -> tuple[float, float]:
        """The shortest and the longest time under load that the model is meant for."""
        return 1.0, 36_500.0

    def coefficient(self, context: Context, age: ArrayLike, loaded_at: ArrayLike) -> Floats:
        """φ as the model defines it; zero up to the age at loading."""
        duration = np.maximum(np.subtract(age, loaded_at, dtype=float), 0.0)
        return self._phi(context, duration, self._maturity(loaded_at))

    def modulus_ratio(self, context: Context, age: ArrayLike) -> Floats:
        """E(age)/E(28)."""
        return self._growth(context, self._maturity(age))

    def specific_creep(self, context: Context, duration: Floats, loaded_at: ArrayLike) -> Floats:
        """The creep strain per MPa, J(t0 + duration, t0) − J(t0, t0)."""
        phi = self._phi(context, duration, self._maturity(loaded_at))
        return phi / self._creep_modulus(context, loaded_at)

    def compliance(self, context: Context, age: ArrayLike, loaded_at: ArrayLike) -> Floats:
        """J, the elastic and creep strain per MPa held since the age at loading."""
        elastic = 1 / (context.modulus * self.modulus_ratio(context, loaded_at))
        phi = self.coefficient(context, age, loaded_at)
        return elastic + phi / self._creep_modulus(context, loaded_at)


class Shrinkage(ConcreteModel):
    """The strain of concrete that is free of stress."""

    @abstractmethod
    def _shortening(self, context: Context, age: Floats) -> Floats:
        """Drying and autogenous shrinkage together, as a positive amount."""

    def strain(self, context: Context, age: ArrayLike) -> Floats:
        """The free strain since casting, negative for shortening."""
        return -self._shortening(context, np.maximum(np.asarray(age, dtype=float), 0.0))
