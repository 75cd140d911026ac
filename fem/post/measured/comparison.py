"""A measured curve beside the computed one, as users hold it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ...results.solution import Solution
from .axes import DAYS, FACTOR, LOAD
from .errors import (
    STIFFNESS_AT,
    load_misfit,
    on_days,
    peak_of,
    secant_stiffness,
    sense_of,
    time_misfit,
)
from .reading import Curves, read_curves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NEARLY_ZERO = 0.02  # of the greatest reading
_GAUGED = units.LENGTH, units.ANGLE, units.NUMBER, units.PER_LENGTH  # zeroed before a test
_UNLIKELY_RATIO = 8


class Comparison:
    """In the model's units and signs.

    Attributes:
        measured, computed: Rows of the probe's value, and the load or the days.
        figures: By name, the measured value, the computed one, and the error as a ratio.
        rms_error, max_error: Along the curve, as ratios to the greatest reading.
        notes: How the file was understood.
        warnings: Reasons to take a second look.
    """

    def __init__(
        self,
        results: Solution,
        name: str,
        curves: Curves,
        zeroed: bool | None,
        reverse: bool | None,
    ) -> None:
        self._results, self._name, self._curves = results, name, curves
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
        self._tell_of_errors(len(errors), readings)

    def __repr__(self) -> str:
        return f"<Comparison with {self._name!r}, RMS error {self.rms_error:.1%}>"

    def _repr_html_(self) -> str:
        from ...output.report.notebook import comparison_html

        return comparison_html(self)

    def plot(self) -> "Figure":
        from ...output.plots.comparison import comparison_sheet

        return comparison_sheet(self)

    def summary(self) -> dict[str, Any]:
        """What `fibrespan compare --json` prints."""
        keys = "measured", "computed", "error"
        return {
            "figures": {k: dict(zip(keys, row, strict=True)) for k, row in self.figures.items()},
            **{key: getattr(self, key) for key in ("rms_error", "max_error", "notes", "warnings")},
        }

    def _named(self, name: str, column: int) -> str:
        unit = self._results.spec.units.system.label(self._curves.dimensions[column])
        return f"{name} [{unit}]" if unit and unit != name else name

    def _match_signs(self, reverse: bool | None) -> None:
        """Tests count downwards as positive. In time, opposite moves may be a true finding."""
        probe, is_timed = self._curves.probe, self._curves.against == DAYS
        computed = self.computed
        if is_timed:
            computed = on_days(computed, self.measured[:, 1])[:, None]
        elif peak_of(self.measured)[1] * peak_of(computed)[1] < 0:
            self.measured[:, 1] *= -1
            self.notes.append(f"The sign of the measured {self._curves.against} is reversed.")
        opposed = sense_of(self.measured[:, 0]) * sense_of(computed[:, 0]) < 0
        if reverse or (reverse is None and opposed and not is_timed):
            self.measured[:, 0] *= -1
            self.notes.append(f"The sign of the measured '{probe}' is reversed, to the model's.")
            opposed = not opposed
        if opposed:
            self.warnings.append(
                f"the measured and the computed '{probe}' move opposite ways; if the gauge's sign "
                "is not the model's, set 'reverse'"
            )

    def _match_zeros(self, zeroed: bool | None) -> None:
        (value, driver), curves = self.measured[0], self._curves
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
            shown = f"{start:.5g} {self._results.spec.units.system.label(curves.dimensions[0])}"
            counts = "counts from" if zeroed else "is a total, which includes"
            self.notes.append(
                f"The computed '{curves.probe}' {counts} its {shown.strip()} at {when}."
            )

    def _add(self, name: str, measured: float, computed: float) -> None:
        if measured and np.isfinite([measured, computed]).all():
            self.figures[name] = float(measured), float(computed), float(computed / measured - 1)

    def _under_load(self) -> tuple[Any, int]:
        probe, against = self._curves.probe, self._curves.against
        both = self.measured, self.computed
        values, loads = np.transpose([peak_of(curve) for curve in both])
        self._add(self._named(f"peak {against}", 1), *loads)
        self._add(self._named(f"{probe} at the peak", 0), *values)
        level, label = STIFFNESS_AT * np.abs(loads).min(), self._results.spec.units.system.label
        per, unit = (label(dimension) or "1" for dimension in self._curves.dimensions)
        stiffness = f"secant stiffness to {STIFFNESS_AT:.0%} of the lower peak [{unit} per {per}]"
        self._add(stiffness, *(secant_stiffness(curve, level) for curve in both))
        self._doubt_units(loads[1] / loads[0], against)
        self._doubt_units(np.ptp(self.computed[:, 0]) / np.ptp(self.measured[:, 0]), f"'{probe}'")
        stage = next((s for s in self._results.spec.stages if s.name == self._curves.stage), None)
        if against in (LOAD, FACTOR) and stage and stage.until != "failure":
            self.notes.append("The stage does not go to failure, so its peak need be no capacity.")
        return load_misfit(*both)

    def _in_time(self) -> tuple[Any, int]:
        misfit, common = time_misfit(self.measured, self.computed)
        if len(common):
            value, day = common[common[:, 1].argmax()]
            computed = on_days(self.computed, common[:, 1])
            name = self._named(f"{self._curves.probe} on day {day:g}", 0)
            self._add(name, value, computed[common[:, 1].argmax()])
            ratio = np.abs(computed).max() / np.abs(self.measured[:, 0]).max()
            self._doubt_units(ratio, f"'{self._curves.probe}'")
        return misfit

    def _doubt_units(self, ratio: float, what: str) -> None:
        if not 1 / _UNLIKELY_RATIO < ratio < _UNLIKELY_RATIO:
            self.warnings.append(
                f"the computed {what} reaches {ratio:.3g} times the measured; check its unit"
            )

    def _tell_of_errors(self, compared: int, readings: int) -> None:
        curves = self._curves
        of, at = (
            (f"'{curves.probe}'", "day") if curves.against == DAYS else (curves.against, "value")
        )
        self.notes.append(
            f"The RMS and greatest errors are of the {of}, computed less measured, at each "
            f"measured {at if at == 'day' else repr(curves.probe)}, over its greatest reading."
        )
        if turning := len(self.measured) - readings:
            self.notes.append(
                f"They leave out {turning} readings at which the probe did not advance."
            )
        if compared < readings:
            self.warnings.append(
                f"{readings - compared} of {readings} readings lie beyond the computed curve, and "
                "do not count in the RMS and greatest errors"
            )
        if self._results.status == "stopped":
            last = self._results.stages[-1]
            self.warnings.append(f"the analysis stopped in stage '{last.name}': {last.ended}")


def compare(
    results: Solution,
    path: Path,
    probe: str | None = None,
    against: str | None = None,
    stage: str | None = None,
    columns: Sequence[str] | None = None,
    zeroed: bool | None = None,
    reverse: bool | None = None,
) -> Comparison:
    try:
        curves = read_curves(results, path, probe, against, stage, columns)
        return Comparison(results, path.name, curves, zeroed, reverse)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
