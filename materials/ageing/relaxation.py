"""What every model of steel relaxation has in common, and Magura's model."""

import math
from abc import abstractmethod
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.quantities import Strength
from ..written import WrittenTable

# Days. A tendon that has been unloaded can have an equivalent time that overflows a float.
FOREVER = 1e15


class Relaxation(WrittenTable):
    """The loss of stress in steel held at constant length.

    The `strength` that the methods take is the host's, of the kind that `strength_key` names. The
    table's own key of that name overrides it.
    """

    strength_key: ClassVar[Literal["fpk", "fpy"]]

    @abstractmethod
    def _share_lost(self, stress_ratio: Floats, days: Floats) -> Floats:
        """The loss over the initial stress. It must rise strictly with time, or stay zero."""

    @abstractmethod
    def _days_to_lose(self, stress_ratio: Floats, share: Floats) -> Floats:
        """The inverse of `_share_lost`."""

    def reference_strength(self, default: float | None) -> float:
        """The table's own strength, or else the host's."""
        strength: float | None = getattr(self, self.strength_key) or default
        if strength is None or not 0 < strength < float("inf"):
            raise InputError(f"the material has no strength; add the key '{self.strength_key}'")
        return strength

    def loss(self, initial_stress: ArrayLike, days: ArrayLike, strength: float | None) -> Floats:
        """The intrinsic loss in MPa, a positive amount, some days after stressing."""
        return self.further_loss(initial_stress, 0.0, days, strength)

    def further_loss(
        self, stress: ArrayLike, lost_so_far: ArrayLike, days: ArrayLike, strength: float | None
    ) -> Floats:
        """The loss over a step of `days`, by the equivalent time of EN 1992-1-1, Annex D.

        The steel goes on along the curve of its unrelaxed stress, `stress + lost_so_far`, from the
        time at which that curve has lost as much.
        """
        stress, lost, days = np.broadcast_arrays(
            np.fmax(stress, 0.0), np.fmax(lost_so_far, 0.0), np.fmax(days, 0.0)
        )
        unrelaxed = np.where(stress > 0, stress + lost, 1.0)
        stress_ratio = unrelaxed / self.reference_strength(strength)
        share = lost / unrelaxed
        equivalent = np.where(lost > 0, self._days_to_lose(stress_ratio, share), 0.0)
        later_share = self._share_lost(stress_ratio, np.minimum(equivalent + days, FOREVER))
        return np.where(days > 0, np.clip(unrelaxed * later_share - lost, 0.0, stress), 0.0)


_DIVISORS = {"stress_relieved": 10, "low_relaxation": 45}


class MaguraRelaxation(Relaxation):
    """Relaxation in proportion to the logarithm of time.

    After Magura, Sozen and Siess, "A study of stress relaxation in prestressing reinforcement"
    (1964). The divisor for low-relaxation steel is a later addition of American practice.

    The share lost is log10(hours)/divisor · (stress/fpy − 0.55).

    That loses nothing in the first hour, and short steps would never leave it. So up to e hours the
    logarithm is replaced by its tangent through the origin.
    """

    model: Literal["Magura"] = "Magura"
    """The name of the model."""
    steel: Literal["low_relaxation", "stress_relieved"] = "low_relaxation"
    """The kind of steel. The divisor is 45 for low-relaxation and 10 for stress-relieved steel."""
    fpy: Strength | None = None
    """The yield stress; by default the material's."""

    strength_key = "fpy"

    def _share_per_log(self, stress_ratio: Floats) -> Floats:
        return np.maximum(stress_ratio - 0.55, 0.0) / (_DIVISORS[self.steel] * math.log(10))

    def _share_lost(self, stress_ratio: Floats, days: Floats) -> Floats:
        hours = 24 * days
        log_hours = np.where(hours < math.e, hours / math.e, np.log(np.maximum(hours, math.e)))
        return self._share_per_log(stress_ratio) * log_hours

    def _days_to_lose(self, stress_ratio: Floats, share: Floats) -> Floats:
        log_hours = share / np.maximum(self._share_per_log(stress_ratio), 1e-30)
        log_hours = np.minimum(log_hours, math.log(24 * FOREVER))
        return np.where(log_hours < 1, math.e * log_hours, np.exp(log_hours)) / 24
