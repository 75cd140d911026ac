"""How far a computed curve lies from a measured one. Curves are rows of (probe, load or days)."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ....core.kernel import Flags, Floats
from ...model.input.csv_file import read_csv
from ...results.solution import Solution
from .reading import DAYS, FACTOR, LOAD, Curves, read_curves, table_of

STIFFNESS_AT = 0.4  # of the lower peak
_NEARLY_ZERO = 0.02  # of the greatest reading
_GAUGED = units.LENGTH, units.ANGLE, units.NUMBER, units.PER_LENGTH  # zeroed before a test
_UNLIKELY_RATIO = 8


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


class Comparison:
    """The two curves and their error figures, in the model's units and signs."""

    def __init__(
        self,
        solution: Solution,
        name: str,
        curves: Curves,
        zeroed: bool | None,
        reverse: bool | None,
    ) -> None:
        self.solution, self.name, self.curves = solution, name, curves
        self.measured, self.computed = curves.measured, curves.computed
        self.notes, self.warnings = curves.notes, curves.warnings
        self.figures: dict[str, tuple[float, float, float]] = {}
        if not np.ptp(self.measured, axis=0).all():
            raise InputError("one of its two columns never changes, so it holds no curve")
        self._match_signs(reverse)
        self._match_zeros(zeroed)
        errors, readings = self._in_time() if curves.against == DAYS else self._under_load()
        if not len(errors):
            raise InputError(
                "no reading lies within the computed curve; check the units, and 'stage', 'zeroed' "
                "and 'reverse'"
            )
        self.rms_error = float(np.sqrt(np.mean(errors**2)))
        self.max_error = float(errors[np.abs(errors).argmax()])
        self._note_coverage(len(errors), readings)

    def heading(self, name: str, column: int) -> str:
        """Return a name with the unit of the probe (`column` 0) or of the load or days (1)."""
        unit = self.solution.spec.units.system.label(self.curves.dimensions[column])
        return f"{name} [{unit}]" if unit and unit != name else name

    def _warn(self, code: str, text: str) -> None:
        self.warnings.append(ModelWarning(code, "", text))

    def _match_signs(self, reverse: bool | None) -> None:
        """Tests count downwards as positive. In time, opposite moves may be real."""
        probe, is_timed = self.curves.probe, self.curves.against == DAYS
        computed = self.computed
        if is_timed:
            computed = on_days(computed, self.measured[:, 1])[:, None]
        elif peak_of(self.measured)[1] * peak_of(computed)[1] < 0:
            self.measured[:, 1] *= -1
            self.notes.append(f"The sign of the measured {self.curves.against} is reversed.")
        opposed = sense_of(self.measured[:, 0]) * sense_of(computed[:, 0]) < 0
        if reverse or (reverse is None and opposed and not is_timed):
            self.measured[:, 0] *= -1
            self.notes.append(f"The sign of the measured '{probe}' is reversed, to the model's.")
            opposed = not opposed
        if opposed:
            self._warn(
                "opposite-signs",
                f"the measured and the computed '{probe}' move opposite ways; if the gauge's sign "
                "is not the model's, set 'reverse'",
            )

    def _match_zeros(self, zeroed: bool | None) -> None:
        (value, driver), curves = self.measured[0], self.curves
        is_timed = curves.against == DAYS
        start = on_days(self.computed, np.array([driver]))[0] if is_timed else self.computed[0, 0]
        greatest = np.abs(self.measured).max(axis=0)
        if zeroed is None and is_timed:
            zeroed = abs(value) <= _NEARLY_ZERO * greatest[0] and abs(value) < abs(value - start)
        elif zeroed is None and abs(driver - self.computed[0, 1]) <= _NEARLY_ZERO * greatest[1]:
            zeroed = abs(value) < abs(value - start)
        elif zeroed is None:
            zeroed = curves.dimensions[0] in _GAUGED
        if abs(start) > 1e-9 * greatest[0]:
            self.computed[:, 0] -= start * zeroed
            when = "the first reading" if is_timed else "the start of loading"
            shown = f"{start:.5g} {self.solution.spec.units.system.label(curves.dimensions[0])}"
            counts = "counts from" if zeroed else "is a total, which includes"
            self.notes.append(
                f"The computed '{curves.probe}' {counts} its {shown.strip()} at {when}."
            )

    def _add(self, name: str, measured: float, computed: float) -> None:
        if measured and np.isfinite([measured, computed]).all():
            self.figures[name] = float(measured), float(computed), float(computed / measured - 1)

    def _under_load(self) -> Misfit:
        probe, against = self.curves.probe, self.curves.against
        both = self.measured, self.computed
        values, loads = np.transpose([peak_of(curve) for curve in both])
        self._add(self.heading(f"peak {against}", 1), *loads)
        self._add(self.heading(f"{probe} at the peak", 0), *values)
        level, label = (STIFFNESS_AT * np.abs(loads).min(), self.solution.spec.units.system.label)
        per, unit = (label(dimension) or "1" for dimension in self.curves.dimensions)
        stiffness = f"secant stiffness to {STIFFNESS_AT:.0%} of the lower peak [{unit} per {per}]"
        self._add(stiffness, *(secant_stiffness(curve, level) for curve in both))
        self._check_units(loads[1] / loads[0], against)
        self._check_units(np.ptp(self.computed[:, 0]) / np.ptp(self.measured[:, 0]), f"'{probe}'")
        stage = next((s for s in self.solution.spec.stages if s.name == self.curves.stage), None)
        if against in (LOAD, FACTOR) and stage and stage.until != "failure":
            self.notes.append("The stage does not go to failure, so its peak need be no capacity.")
        return load_misfit(*both)

    def _in_time(self) -> Misfit:
        misfit, common = time_misfit(self.measured, self.computed)
        if len(common):
            value, day = common[common[:, 1].argmax()]
            computed = on_days(self.computed, common[:, 1])
            name = self.heading(f"{self.curves.probe} on day {day:g}", 0)
            self._add(name, value, computed[common[:, 1].argmax()])
            ratio = np.abs(computed).max() / np.abs(self.measured[:, 0]).max()
            self._check_units(ratio, f"'{self.curves.probe}'")
        return misfit

    def _check_units(self, ratio: float, what: str) -> None:
        if not 1 / _UNLIKELY_RATIO < ratio < _UNLIKELY_RATIO:
            self._warn(
                "unlikely-unit",
                f"the computed {what} reaches {ratio:.3g} times the measured; check its unit",
            )

    def _note_coverage(self, compared: int, readings: int) -> None:
        curves = self.curves
        probe = f"'{curves.probe}'"
        of, at = (probe, "day") if curves.against == DAYS else (curves.against, probe)
        self.notes.append(
            f"The RMS and greatest errors are of the {of}, computed less measured, at each "
            f"measured {at}, over its greatest reading."
        )
        turning = len(self.measured) - readings
        if turning:
            note = f"They leave out {turning} readings at which the probe did not advance."
            self.notes.append(note)
        if compared < readings:
            self._warn(
                "readings-beyond-curve",
                f"{readings - compared} of {readings} readings lie beyond the computed curve, and "
                "do not count in the RMS and greatest errors",
            )
        if self.solution.status == "stopped":
            last = self.solution.stages[-1]
            self._warn(
                "analysis-stopped", f"the analysis stopped in stage '{last.name}': {last.ended}"
            )


def compare(
    solution: Solution,
    data: Any,
    probe: str | None,
    against: str | None,
    stage: str | None,
    columns: Sequence[str] | None,
    zeroed: bool | None,
    reverse: bool | None,
) -> Comparison:
    """Compare the curve in a file, a DataFrame or an array. `Results.compare` has the options."""
    is_file = isinstance(data, str | PathLike)
    source = Path(data if is_file else "the measured data")
    try:
        if columns is not None and (isinstance(columns, str) or len(columns) != 2):
            raise InputError(
                "'columns' takes two headings: the probe's, and that of the load or days"
            )
        if is_file:
            table = read_csv(source, of_numbers=True)
        else:
            table = table_of(data, columns or (probe or "measured", against or LOAD))
        curves = read_curves(solution, table, probe, against, stage, columns)
        return Comparison(solution, source.name, curves, zeroed, reverse)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
