"""A creep model as a chain of Kelvin units, which needs no record of past stresses."""

import math
from bisect import bisect_right

import numpy as np

from ...core.kernel import Floats
from .concrete_model import EARLIEST_AGE, Context, Creep

# These hold every code's curve within 0.3% from a day to a century, and 10% from 0.01 day.
USUAL_TIMES = np.concatenate([[0.005, 0.05, 0.3], np.geomspace(1.5, 50_000, 9)])
USUAL_TIMES.flags.writeable = False
_MOST_UNITS = 14
_GOOD_FIT = 0.003
_WEIGHT_OUTSIDE = 0.05


def log_spaced(first: float, last: float, per_decade: int) -> Floats:
    """Return values from first to last, equally spaced in their logarithm."""
    return np.geomspace(first, last, 2 + math.ceil(per_decade * math.log10(last / first)))


def progress(durations: Floats, times: Floats) -> Floats:
    """The share of its final strain that each unit, a column, has after each duration."""
    return -np.expm1(-durations[:, None] / times)


class SeriesFit:
    """Fits Σ A·(1 − exp(−d/τ)), with no A negative, to a creep curve by its relative error.

    The fit is close from the shortest to the longest duration, and loose on either side.
    """

    def __init__(self, shortest: float, longest: float) -> None:
        within = log_spaced(shortest, longest, 12)
        loose = log_spaced(0.01, 36_500, 8)
        outside = loose[(loose < shortest) | (loose > longest)]
        self.durations = np.concatenate([within, outside])
        self.within = slice(len(within))
        # Very early creep is slight, and must not bend the fit where it matters.
        self._weights = _WEIGHT_OUTSIDE * np.minimum(self.durations / shortest, 1.0) ** 0.5
        self._weights[self.within] = 1.0

    def amplitudes(self, times: Floats, curve: Floats) -> Floats:
        """The best A for a curve, given at `durations`."""
        from scipy.optimize import nnls  # slow to load

        scale = curve.max()
        design = progress(self.durations, times) * (self._weights * scale / curve)[:, None]
        amplitudes: Floats = scale * nnls(design, self._weights, maxiter=100 * len(times))[0]
        return amplitudes

    def _fit_all(self, times: Floats, curves: Floats) -> tuple[Floats, Floats]:
        """The amplitudes and the relative errors, a row for each curve."""
        amplitudes = np.array([self.amplitudes(times, curve) for curve in curves])
        return amplitudes, amplitudes @ progress(self.durations, times).T / curves - 1

    def retardation_times(self, curves: Floats) -> Floats:
        """The usual times if they serve. A curve with a sharp bend needs its own, at the bend."""
        times = USUAL_TIMES
        candidates = log_spaced(self.durations.min() / 10, self.durations.max() * 10, 40)
        trials = progress(self.durations, candidates) * (self._weights / curves)[:, :, None]
        trials /= np.linalg.norm(trials, axis=1, keepdims=True)
        for _ in range(2 * _MOST_UNITS):
            amplitudes, errors = self._fit_all(times, curves)
            in_use = times[amplitudes.any(axis=0)]
            if np.abs(errors[:, self.within]).max() <= _GOOD_FIT or len(in_use) == _MOST_UNITS:
                return times if times is USUAL_TIMES else in_use
            # Add the unit along which the error falls most steeply.
            descent = np.einsum("cd,cdt->ct", -errors * self._weights, trials).clip(min=0)
            times = np.union1d(in_use, candidates[np.argmax(np.sum(descent**2, axis=0))])
        return times


_LATEST_AGE = 1e6
_BLEND_ERROR = 3e-4  # of the creep, from interpolating between two fitted ages
_CLOSEST_LOG_AGES = 1e-3


class KelvinChain:
    """J(t0 + d, t0) − J(t0, t0) ≈ Σ compliances(t0)·(1 − exp(−d/retardation_times)).

    The chain is fitted once, at enough ages of loading that the rest can be interpolated.
    """

    def __init__(self, creep: Creep, context: Context) -> None:
        creep.check(context)
        self._creep, self._context = creep, context
        self._fit = SeriesFit(*creep.durations)
        first_ages = np.log(log_spaced(EARLIEST_AGE, _LATEST_AGE, 2))
        self.retardation_times = self._fit.retardation_times(self._curves_at(first_ages))
        self._log_ages, curves = self._curves_to_blend(first_ages)
        self._fitted = np.array([self._fit.amplitudes(self.retardation_times, c) for c in curves])

    def _curves_to_blend(self, log_ages: Floats) -> tuple[list[float], Floats]:
        """Halve each interval of age until a blend of the curves at its ends will do."""
        while True:
            middles = (log_ages[:-1] + log_ages[1:]) / 2
            curves, between = self._curves_at(log_ages), self._curves_at(middles)
            error = np.abs((curves[:-1] + curves[1:]) / (2 * between) - 1).max(axis=1)
            coarse = (error > _BLEND_ERROR) & (np.diff(log_ages) > _CLOSEST_LOG_AGES)
            if not coarse.any():
                return log_ages.tolist(), curves
            log_ages = np.union1d(log_ages, middles[coarse])

    def _curves_at(self, log_ages: Floats) -> Floats:
        durations, ages = np.meshgrid(self._fit.durations, np.exp(log_ages))
        return self._creep.specific_creep(self._context, durations, ages)

    def compliances(self, loaded_at: float) -> Floats:
        """Each unit's final strain per MPa applied at this age."""
        knots = self._log_ages
        log_age = math.log(min(max(loaded_at, EARLIEST_AGE), _LATEST_AGE))
        later = bisect_right(knots, log_age, 1, len(knots) - 1)
        share = (log_age - knots[later - 1]) / (knots[later] - knots[later - 1])
        share = min(max(share, 0.0), 1.0)  # so that rounding makes no compliance negative
        blend: Floats = (1 - share) * self._fitted[later - 1] + share * self._fitted[later]
        return blend

    def misfit(self, loaded_at: float, longest: float | None = None) -> float:
        """The greatest relative error of the creep over the model's `durations`.

        `longest` takes the place of their end, which for a table is its last day.
        """
        first, last = self._creep.durations
        durations = log_spaced(first, max(first, longest or last), 40)
        fitted = progress(durations, self.retardation_times) @ self.compliances(loaded_at)
        exact = self._creep.specific_creep(self._context, durations, loaded_at)
        return float(np.abs(fitted / exact - 1).max())
