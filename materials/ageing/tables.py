"""Creep, shrinkage and relaxation from a user's curves."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.quantities import NOT_NEGATIVE, POSITIVE, Days, Number, Strength
from ..written import WrittenTable
from .concrete_model import REFERENCE_AGE, Context, Creep, Shrinkage
from .fields import Percent, Shortening, refuse_fraction
from .relaxation import FOREVER, Relaxation

Values = tuple[float, ...]


def require_rising(key: str, values: Sequence[float], strictly: bool = True) -> None:
    """Refuse values that fall, or that stay level if they must rise `strictly`."""
    for earlier, later in pairwise(values):
        if later < earlier or (strictly and later == earlier):
            rule = "rise" if strictly else "never fall"
            raise InputError(f"{key} must {rule}, but {later:g} follows {earlier:g}; correct it")


def require_points(time_key: str, times: Values, value_key: str, values: Values) -> None:
    """As many values as times, which rise, and nothing at time zero."""
    if len(times) != len(values):
        raise InputError(
            f"{time_key} has {len(times)} entries and {value_key} has {len(values)}; "
            "give as many of each"
        )
    require_rising(time_key, times)
    if sum(time > 0 for time in times) < 2:
        raise InputError(f"give at least two {time_key} above zero, and {value_key} for each")
    if times[0] == 0 and values[0] != 0:
        raise InputError(f"{value_key} starts with {values[0]:g} at day 0; make it 0")


def log_points(times: Values, values: Values) -> tuple[Values, Values]:
    """The logarithms of the points, without the origin."""
    start = int(times[0] == 0)
    return tuple(np.log(times[start:])), tuple(np.log(values[start:]))


def require_growth(key: str, days: Values, values: Values, strictly: bool) -> None:
    """A curve that starts at the origin and has logarithms from there on."""
    require_points("days", days, key, values)
    require_rising(key, values, strictly)
    if values[int(days[0] == 0)] == 0:
        raise InputError(f"{key} is 0 after day 0; leave that point out")


@lru_cache(maxsize=256)
def _monotone_cubic(x: Values, y: Values) -> Any:
    from scipy.interpolate import PchipInterpolator  # slow to load

    return PchipInterpolator(x, y)


def smooth(at: Floats, x: Values, y: Values) -> Floats:
    """Through the points with no overshoot, and level beyond them."""
    return np.asarray(_monotone_cubic(x, y)(np.clip(at, x[0], x[-1])))


def blend_weights(at: Floats, knots: Sequence[float]) -> list[Floats]:
    """The share of each knot in a linear interpolation that is level beyond the ends."""
    return [np.asarray(np.interp(at, knots, row)) for row in np.eye(len(knots))]


_Age = Annotated[Days, POSITIVE]
_Coefficients = tuple[Annotated[Number, NOT_NEGATIVE], ...]


def _interpolate(duration: Floats, days: Values, phi: Values) -> Floats:
    """Smooth in log-log axes; before the table, the first interval's power of time."""
    log_days, log_phi = log_points(days, phi)
    first_slope = (log_phi[1] - log_phi[0]) / (log_days[1] - log_days[0])
    first_day = np.exp(log_days[0])
    early = np.minimum(duration / first_day, 1.0) ** min(max(first_slope, 0.1), 1.0)
    within = smooth(np.log(np.maximum(duration, first_day)), log_days, log_phi)
    interpolated: Floats = early * np.exp(within)
    return interpolated


class CreepCurve(WrittenTable):
    """φ after so many days under a load applied at one age."""

    loaded_at: _Age
    """The age at loading, in days."""
    days: tuple[Days, ...]
    """The days under load, rising."""
    phi: _Coefficients
    """The creep coefficient after each of those, which may not fall."""

    @model_validator(mode="after")
    def _grows(self) -> Self:
        require_growth("phi", self.days, self.phi, strictly=False)
        return self


class ModulusCurve(WrittenTable):
    """E(age)/E(28)."""

    ages: tuple[_Age, ...]
    """The ages in days, rising."""
    ratios: tuple[Annotated[Number, POSITIVE], ...]
    """The modulus at each age over that at 28 days."""

    @model_validator(mode="after")
    def _holds_ratios(self) -> Self:
        require_points("ages", self.ages, "ratios", self.ratios)
        if max(self.ratios) > 3:
            raise InputError(f"{max(self.ratios):g} is not a ratio; divide by the 28-day modulus")
        return self


class TableCreep(Creep):
    """One curve for every age at loading, or several. φ refers to the 28-day modulus."""

    model: Literal["table"] = "table"
    """The name of the model."""
    days: tuple[Days, ...] = ()
    """The days under load, rising, of one curve for every age at loading."""
    phi: _Coefficients = ()
    """The creep coefficient after each of those, which may not fall."""
    curves: tuple[CreepCurve, ...] = ()
    """A curve for each age at loading, in place of `days` and `phi`."""
    modulus: ModulusCurve | None = None
    """The growth of the modulus with age. Without it the modulus is constant."""

    @model_validator(mode="after")
    def _one_curve_or_several(self) -> Self:
        if bool(self.curves) == bool(self.days or self.phi):
            raise InputError("give either 'days' and 'phi', or 'curves' by age at loading")
        if self.curves:
            require_rising("loaded_at", [curve.loaded_at for curve in self.curves])
        else:
            require_growth("phi", self.days, self.phi, strictly=False)
        return self

    @property
    def durations(self) -> tuple[float, float]:
        """The first and the last day of the table."""
        days = self.days or [day for curve in self.curves for day in curve.days]
        return min(day for day in days if day > 0), max(days)

    def warnings(self, context: Context) -> list[str]:
        """Return a message if the modulus is not that of 28 days at 28 days."""
        ratio = float(self.modulus_ratio(context, REFERENCE_AGE))
        if abs(ratio - 1) <= 0.02:
            return []
        return [f"modulus gives a ratio of {ratio:.3g} at 28 days, where it should be 1"]

    def _phi(self, context: Context, duration: Floats, loaded_at: Floats) -> Floats:
        if not self.curves:
            return _interpolate(duration, self.days, self.phi)
        # A linear blend rises with duration as its curves do, which a cubic one need not.
        weights = blend_weights(np.log(loaded_at), [np.log(c.loaded_at) for c in self.curves])
        phis = [_interpolate(duration, curve.days, curve.phi) for curve in self.curves]
        return np.asarray(sum(weight * phi for weight, phi in zip(weights, phis, strict=True)))

    def _growth(self, context: Context, age: Floats) -> Floats:
        if self.modulus is None or not self.ageing:
            return np.ones_like(age)
        return smooth(np.log(age), tuple(np.log(self.modulus.ages)), self.modulus.ratios)


class TableShrinkage(Shrinkage):
    """Shrinkage, as a positive amount, by age. It starts from zero at casting."""

    model: Literal["table"] = "table"
    """The name of the model."""
    ages: tuple[Days, ...]
    """The ages in days, rising."""
    strains: tuple[Shortening, ...]
    """The shrinkage at each age, as a positive strain."""

    @model_validator(mode="after")
    def _holds_points(self) -> Self:
        require_points("ages", self.ages, "strains", self.strains)
        return self

    def _shortening(self, context: Context, age: Floats) -> Floats:
        casting = () if self.ages[0] == 0 else (0.0,)
        return smooth(np.log1p(age), tuple(np.log1p(casting + self.ages)), casting + self.strains)


_TINY = 1e-300


def _require_losses(days: Values, percent: Values) -> None:
    # On a level stretch the loss would not tell the equivalent time.
    require_growth("percent", days, percent, strictly=True)
    refuse_fraction(percent[-1], 0.2, example=2.5)


def _along_lines(at: Floats, x: Floats, y: Floats) -> Floats:
    """Each point on its own polyline, which is the last axis, with the end segments extended."""
    shape = (*at.shape, x.shape[-1])
    x, y = np.broadcast_to(x, shape), np.broadcast_to(y, shape)
    left = np.sum(x[..., 1:-1] <= at[..., None], axis=-1, keepdims=True)
    x0, x1, y0, y1 = (np.take_along_axis(v, left + i, -1)[..., 0] for v in (x, y) for i in (0, 1))
    return y0 + (at - x0) * (y1 - y0) / (x1 - x0)


@lru_cache(maxsize=64)
def _on_common_days(curves: tuple[tuple[Values, Values], ...]) -> tuple[Floats, Floats]:
    """The logarithms of all the curves' days, and of each curve's share lost on those days."""
    logs = [np.array(log_points(*curve)) for curve in curves]
    # Rounding merges a day that two curves give in different units.
    log_days = np.unique(np.concatenate([x for x, _ in logs]).round(12))
    return log_days, np.array([_along_lines(log_days, x, y) for x, y in logs]) - math.log(100)


class RelaxationCurve(WrittenTable):
    """The percentage lost after so many days, from an initial stress of `stress_ratio`·fpk."""

    stress_ratio: Annotated[Number, POSITIVE]
    """The initial stress over `fpk`."""
    days: tuple[Days, ...]
    """The days since stressing, rising."""
    percent: tuple[Percent, ...]
    """The loss after each of those, in percent of the initial stress."""

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.stress_ratio > 1:
            raise InputError(f"stress_ratio is {self.stress_ratio:g}; write 70% of fpk as 0.7")
        _require_losses(self.days, self.percent)
        return self


class TableRelaxation(Relaxation):
    """One curve for every stress, or several. Straight in log-log axes, also beyond the table."""

    model: Literal["table"] = "table"
    """The name of the model."""
    days: tuple[Days, ...] = ()
    """The days since stressing, rising, of one curve for every stress."""
    percent: tuple[Percent, ...] = ()
    """The loss after each of those, in percent of the initial stress."""
    curves: tuple[RelaxationCurve, ...] = ()
    """A curve for each initial stress, in place of `days` and `percent`."""
    fpk: Strength | None = None
    """The tensile strength to which `curves` refer; by default the material's."""

    strength_key = "fpk"

    @model_validator(mode="after")
    def _one_curve_or_several(self) -> Self:
        if bool(self.curves) == bool(self.days or self.percent):
            raise InputError("give either 'days' and 'percent', or 'curves' by stress_ratio")
        if self.curves:
            require_rising("stress_ratio", [curve.stress_ratio for curve in self.curves])
        else:
            _require_losses(self.days, self.percent)
        return self

    def reference_strength(self, default: float | None) -> float:
        """Return the strength to which the curves refer."""
        # One curve serves every stress, so any strength will do.
        return super().reference_strength(default) if self.curves else 1.0

    def _log_curves(self, stress_ratio: Floats) -> tuple[Floats, Floats]:
        points = tuple((curve.days, curve.percent) for curve in self.curves)
        log_days, log_shares = _on_common_days(points or ((self.days, self.percent),))
        weights = blend_weights(stress_ratio, [c.stress_ratio for c in self.curves] or [1.0])
        return log_days, np.stack(weights, axis=-1) @ log_shares

    def _share_lost(self, stress_ratio: Floats, days: Floats) -> Floats:
        log_days, log_shares = self._log_curves(stress_ratio)
        log_share = _along_lines(np.log(np.maximum(days, _TINY)), log_days, log_shares)
        return np.exp(np.minimum(log_share, 0.0))

    def _days_to_lose(self, stress_ratio: Floats, share: Floats) -> Floats:
        log_days, log_shares = self._log_curves(stress_ratio)
        log_day = _along_lines(np.log(np.maximum(share, _TINY)), log_shares, log_days)
        return np.exp(np.minimum(log_day, math.log(FOREVER)))
