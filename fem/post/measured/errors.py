"""How far a computed curve lies from a measured one. Curves are rows of (probe, load or days)."""

from typing import NamedTuple

import numpy as np

from ....core.kernel import Flags, Floats

STIFFNESS_AT = 0.4  # of the lower peak


class Misfit(NamedTuple):
    """Computed less measured, at the readings that both curves reach, over the greatest reading."""

    errors: Floats
    readings: int


def _outward(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The points at which x goes further than ever before: no unloading, and no snap-back."""
    further = np.r_[True, x[1:] > np.maximum.accumulate(x)[:-1]]
    return x[further], y[further]


def sense_of(values: Floats) -> float:
    """Return the sign of the furthest move from the start."""
    moves = values - values[0]
    return float(np.sign(moves[np.abs(moves).argmax()]))


def _within(x: Floats, known: Floats) -> Flags:
    slack = 1e-9 * np.ptp(known)
    return np.asarray((x >= known[0] - slack) & (x <= known[-1] + slack))


def load_misfit(measured: Floats, computed: Floats) -> Misfit:
    """Return the misfit of the load, at each measured value of the probe."""
    sense = sense_of(computed[:, 0])
    (x, loads), known = (_outward(sense * c[:, 0], c[:, 1]) for c in (measured, computed))
    errors = (np.interp(x, *known) - loads)[_within(x, known[0])]
    return Misfit(errors / np.abs(measured[:, 1]).max(), len(x))


def on_days(computed: Floats, days: Floats) -> Floats:
    """Return the value at the end of each day, interpolated in the logarithm of time."""
    values, times = computed.T
    before = np.clip(np.searchsorted(times, days, side="right") - 1, 0, len(times) - 1)
    after = np.minimum(before + 1, len(times) - 1)
    start, end, now = (np.log1p(np.maximum(t, 0)) for t in (times[before], times[after], days))
    share = np.divide(now - start, end - start, out=np.zeros(len(days)), where=end > start)
    return np.asarray(values[before] + share * (values[after] - values[before]))


def time_misfit(measured: Floats, computed: Floats) -> tuple[Misfit, Floats]:
    """Return the misfit of the probe on each measured day, and the readings that it is of."""
    common = measured[_within(measured[:, 1], computed[:, 1])]
    errors = on_days(computed, common[:, 1]) - common[:, 0]
    return Misfit(errors / np.abs(measured[:, 0]).max(), len(measured)), common


def peak_of(curve: Floats) -> Floats:
    """Return the point of the greatest load."""
    return np.asarray(curve[np.abs(curve[:, 1]).argmax()])


def secant_stiffness(curve: Floats, load: float) -> float:
    """Return the slope from the first point to where the load is first reached, or NaN."""
    sense = np.sign(peak_of(curve)[1])
    loads, values = sense * curve[:, 1], curve[:, 0]
    after = int((loads >= load).argmax())
    if not after:
        return np.nan
    moved = np.interp(load, loads[after - 1 : after + 1], values[after - 1 : after + 1]) - values[0]
    return float(abs((load - loads[0]) / moved)) if moved else np.nan
