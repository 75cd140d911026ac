"""Probes against days on a logarithmic axis; or against the stages, where no days pass."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, SymmetricalLogLocator

from ....core.kernel import Floats
from ...results.solution import Solution
from .curves import Curve, greatest_displacement, marker_of, of_probe
from .instant import Instant
from .sheet import Panel, in_rows, inches, name_panel, sheet, shortened
from .style import BLUE, GREY, TEXT_SIZE, number

_MOST_PROBES = 8
_NAME_WIDTH = 0.13  # inches


class History:
    """Over some stages that follow one another."""

    def __init__(self, results: Solution, stages: list[str]) -> None:
        self._results, self._stages = results, stages
        self._steps = np.arange(
            results.steps_of(stages[0])[0], results.steps_of(stages[-1])[-1] + 1
        )
        counts = [len(results.steps_of(stage)) - 1 for stage in stages]
        self._starts = np.r_[0, np.cumsum(counts)[:-1]].astype(int)
        days = results.times()[self._steps]
        self._in_days = bool(np.ptp(days))
        by_stage = (n + np.arange(1, count + 1) / max(count, 1) for n, count in enumerate(counts))
        self._x = days - days[0] if self._in_days else np.concatenate([[0.0], *by_stage])

    def panels(self, probes: list[str]) -> list[Panel]:
        """With no probes, of the point that moves most."""
        results = self._results
        curves = [of_probe(results, None, name) for name in probes]
        curves = curves or [greatest_displacement(results, self._stages, whole=True)]
        return [partial(self._paint, curve) for curve in curves]

    def _paint(self, curve: Curve, axes: Axes) -> None:
        values = np.where(curve.is_there, curve.values, np.nan)[self._steps]
        axes.plot(self._x, values, color=BLUE, gid="history")
        end = self._x[-1] or 1.0
        if self._in_days:
            # Straight up to the first day, so that day 0 has a place.
            axes.set_xscale("symlog", linthresh=min(1.0, end), linscale=0.3)
            if end >= 1:
                axes.xaxis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=1))
            else:
                axes.set_xticks([0, end])
            axes.xaxis.set_major_formatter(FuncFormatter(lambda day, _: number(day)))
            axes.set_xlim(-0.15 * min(1.0, end), 1.2 * end)
            along = f"days since stage '{self._stages[0]}' began"
        else:
            axes.set(xticks=[], xlim=(-0.03 * end, 1.03 * end))
            along = "the stages, step by step"
        axes.grid(axis="y", alpha=0.25)
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.3 * (high - low))  # room for the stages' names
        self._mark_stages(axes)
        self._mark_events(axes, values)
        last = "not in the structure" if np.isnan(values[-1]) else number(values[-1], 5)
        name_panel(axes, f"{curve.name}; after '{self._stages[-1]}': {last}", along)

    def _mark_stages(self, axes: Axes) -> None:
        """Stages that begin on one day share a line; their names go side by side if they can."""
        free, width = -np.inf, _NAME_WIDTH * axes.figure.dpi
        for stage, start in zip(self._stages, self._x[self._starts], strict=True):
            axes.axvline(start, color=GREY, linewidth=0.5, zorder=1)
            wanted = axes.transData.transform((start, 0))[0]
            aside = max(free - wanted, 0.0)
            if aside <= 3 * width:
                free = wanted + aside + width
                axes.annotate(
                    shortened(stage, 0.9),
                    (start, 1),
                    (2 + aside * 72 / axes.figure.dpi, 0),
                    xycoords=axes.get_xaxis_transform(),
                    textcoords="offset points",
                    rotation=90,
                    va="top",
                    size=TEXT_SIZE - 2,
                    color=GREY,
                )

    def _mark_events(self, axes: Axes, values: Floats) -> None:
        for event in (event for event in self._results.events if event.stage in self._stages):
            step = min(self._starts[self._stages.index(event.stage)] + event.step, len(values) - 1)
            marker, colour = marker_of(event)
            label = shortened(event.description, inches(axes)[0])
            axes.plot(self._x[step], values[step], marker, color=colour, ms=5, label=label)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="best", fontsize=TEXT_SIZE - 2, handlelength=1)


def stages_up_to(results: Solution, last: str) -> list[str]:
    """Without a load to failure, whose movements would dwarf all before it."""
    names = [stage.name for stage in results.stages]
    stages = results.spec.stages[: names.index(last) + 1]
    return [stage.name for stage in stages if stage.until != "failure"] or [last]


def history(results: Solution, stage: str | None = None, probe: str | None = None) -> Figure:
    instant = Instant(results, stage)
    stages = [stage] if stage is not None else stages_up_to(results, instant.stage)
    probes = list(results.spec.probes) if probe is None else [probe]
    caption = f"From the start of stage '{stages[0]}' to the end of '{stages[-1]}'."
    if len(probes) > _MOST_PROBES:
        caption += f" These are the first {_MOST_PROBES} of {len(probes)}; 'probe' picks another."
    panels = History(results, stages).panels(probes[:_MOST_PROBES])
    return sheet(results, caption, in_rows(panels, 2, 5.0 if len(panels) == 1 else 2.8))
