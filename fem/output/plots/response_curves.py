"""Probes and displacements against time or the load factor, with the events on the way."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, SymmetricalLogLocator

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats
from ...analysis.records import Event
from ...model.probe import Probe
from ...model.space import MOTIONS
from ...model.stage import Until
from ...results.along import is_there
from ...results.solution import Solution
from ..tables.summary import unread_probes
from .instant import Instant
from .sheet import Panel, in_rows, inches, name_panel, sheet, shortened
from .style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    TEXT_SIZE,
    axis_name,
    number,
    with_unit,
)

_ON_THE_WAY = {
    "cracking": ("o", GREEN),
    "yielding": ("s", ORANGE),
    "tendon yielding": ("D", PURPLE),
    "connector yielding": ("v", SKY),
    "spring yielding": ("v", ORANGE),
    "concrete softening": ("p", PURPLE),
    "fracture": ("h", GREEN),
    "joint opening": ("^", GREEN),
    "joint sliding": (">", RED),
    "lift-off": ("^", SKY),
}
_FAILURE = "X", RED


class Series(NamedTuple):
    """A quantity's value at each step, and whether what it measures is active then."""

    name: str
    values: Floats
    is_there: Flags


def failures(solution: Solution) -> list[Event]:
    """Return the events that are failures. A joint's sliding is one only if it ends its stage."""
    endings = {stage.name: stage.ended for stage in solution.stages}
    return [
        event
        for event in solution.events
        if event.kind not in _ON_THE_WAY or event.description == endings[event.stage]
    ]


def marker_of(event: Event) -> tuple[str, str]:
    """Return the shape and the colour of an event's marker."""
    return _ON_THE_WAY.get(event.kind, _FAILURE)


def _level_until_built(values: Floats, there: Flags) -> Floats:
    """What is not built yet reads zero, and its jump into place is no movement."""
    level = values.copy()
    level[: there.argmax()] = values[there.argmax()]
    return level


def of_probe(solution: Solution, stage: str | None, name: str) -> Series:
    """Return a probe's values in a stage, or in the whole analysis."""
    probes = solution.spec.probes
    if not isinstance(name, str) or name not in probes:
        raise InputError(f"there is no probe named {name!r}; {choices(name, probes)}")
    label = axis_name(solution, f"{name}: {probes[name].quantity}", probes[name].dimension)
    values, there = solution.history(name, stage=stage), is_there(solution, probes[name], stage)
    if probes[name].tendon is not None:
        # Its first rise from zero, at the jack, would hide the losses that follow.
        phases = solution.reader.records.phase
        first = phases[is_there(solution, probes[name]).argmax()]
        there &= solution.steps_of(stage) >= np.flatnonzero(phases == first)[-1]
    return Series(
        label, _level_until_built(values, there) if probes[name].member else values, there
    )


def greatest_displacement(solution: Solution, stages: list[str], whole: bool = False) -> Series:
    """Return the greatest displacement in these stages: over the last, or the `whole` analysis."""
    # Unloading may bring every point back to its start, so the peak is looked at too.
    looked_at = {int(solution.steps_of(stages[0])[0])}
    for stage in stages:
        steps = solution.steps_of(stage)
        looked_at |= {int(steps[-1]), int(steps[np.abs(solution.load_factors(stage)).argmax()])}
    candidates = []
    for member in solution.spec.members:
        there = is_there(solution, Probe.model_construct(quantity="uz", member=member))
        built = int(there.argmax())
        active = [
            s for s in looked_at | {built} if there[s] and min(looked_at) <= s <= max(looked_at)
        ]
        nodes = solution.nodes(member)
        x = np.union1d(nodes, np.linspace(0, nodes[-1], 21))
        for quantity in solution.spec.space.motions[: solution.spec.space.shifts] if active else ():
            places = [solution.value(quantity, member=member, x=x, step=step) for step in active]
            moved = np.ptp(places, axis=0)
            candidates.append((moved.max(), member, x[moved.argmax()], quantity))
    if not candidates:
        raise InputError(f"no member is active in stage '{stages[-1]}'; choose another stage")
    _, member, at, quantity = max(candidates, key=lambda candidate: candidate[0])
    name = f"{quantity} of {member} at x = {with_unit(solution, at, units.LENGTH, 6)}"
    over = None if whole else stages[-1]
    values = solution.history(quantity, stage=over, member=member, x=at)
    there = is_there(solution, Probe.model_construct(quantity=quantity, member=member), over)
    return Series(axis_name(solution, name, units.LENGTH), _level_until_built(values, there), there)


_MOST_PROBES = 8
_NAME_WIDTH, _NAME_LENGTH = 0.14, 0.7  # inches


class History:
    """Panels of values against time, over stages that follow one another."""

    def __init__(self, solution: Solution, stages: list[str]) -> None:
        self._solution, self._stages = solution, stages
        first, last = solution.steps_of(stages[0])[0], solution.steps_of(stages[-1])[-1]
        self._steps = np.arange(first, last + 1)
        counts = [len(solution.steps_of(stage)) - 1 for stage in stages]
        self._starts = np.r_[0, np.cumsum(counts)[:-1]].astype(int)
        days = solution.times()[self._steps]
        self._in_days = bool(np.ptp(days))
        by_stage = (n + np.arange(1, count + 1) / max(count, 1) for n, count in enumerate(counts))
        self._x = days - days[0] if self._in_days else np.concatenate([[0.0], *by_stage])

    def panels(self, probes: list[str]) -> list[Panel]:
        """Return a panel for each probe, or with no probes, one for the greatest displacement."""
        solution = self._solution
        curves = [of_probe(solution, None, name) for name in probes]
        curves = curves or [greatest_displacement(solution, self._stages, whole=True)]
        return [partial(self._paint, curve) for curve in curves]

    def _paint(self, curve: Series, axes: Axes) -> None:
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
        style: dict[str, Any] = {"rotation": 90, "va": "top", "size": TEXT_SIZE - 2, "color": GREY}
        style["bbox"] = {
            "facecolor": "white",
            "linewidth": 0,
            "pad": 0.5,
        }  # over later stages' lines
        for stage, start in zip(self._stages, self._x[self._starts], strict=True):
            axes.axvline(start, color=GREY, linewidth=0.5, zorder=1)
            wanted = axes.transData.transform((start, 0))[0]
            aside = max(free - wanted, 0.0)
            if aside <= 3 * width and wanted + aside <= axes.bbox.x1:
                free = wanted + aside + width
                label, offset = shortened(stage, 0.9), (2 + aside * 72 / axes.figure.dpi, 0)
                along_top = axes.get_xaxis_transform()
                axes.annotate(label, (start, 1), offset, along_top, "offset points", **style)

    def _mark_events(self, axes: Axes, values: Floats) -> None:
        for event in (event for event in self._solution.events if event.stage in self._stages):
            step = min(self._starts[self._stages.index(event.stage)] + event.step, len(values) - 1)
            marker, colour = marker_of(event)
            label = shortened(event.description, inches(axes)[0])
            axes.plot(self._x[step], values[step], marker, color=colour, ms=5, label=label)
        if axes.get_legend_handles_labels()[0]:
            below_names = 0, 0, 1, 1 - _NAME_LENGTH / inches(axes)[1]
            axes.legend(
                loc="best", bbox_to_anchor=below_names, fontsize=TEXT_SIZE - 2, handlelength=1
            )


def stages_up_to(solution: Solution, last: str) -> list[str]:
    """Return the stages up to `last`, without a load to failure, which would dwarf the rest."""
    names = [stage.name for stage in solution.stages]
    stages = solution.spec.stages[: names.index(last) + 1]
    return [stage.name for stage in stages if stage.until != "failure"] or [last]


def history(solution: Solution, stage: str | None = None, probe: str | None = None) -> Figure:
    """Plot probes against days on a logarithmic axis, or against the stages if no days pass."""
    instant = Instant(solution, stage)
    stages = [stage] if stage is not None else stages_up_to(solution, instant.stage)
    probes = list(solution.stages[-1].probes) if probe is None else [probe]
    caption = f"From the start of stage '{stages[0]}' to the end of '{stages[-1]}'."
    unread = unread_probes(solution) if probe is None else {}
    if unread:
        caption += f" This plot has left out {', '.join(unread)}: {next(iter(unread.values()))}."
    if len(probes) > _MOST_PROBES:
        caption += f" These are the first {_MOST_PROBES} of {len(probes)}; 'probe' picks another."
    panels = History(solution, stages).panels(probes[:_MOST_PROBES])
    return sheet(solution, caption, in_rows(panels, 2, 5.0 if len(panels) == 1 else 2.8))


_MOST_STAGES = 6


def loaded_stages(solution: Solution) -> list[str]:
    """Return the stages that have loads and were begun."""
    return [stage.name for stage in solution.spec.stages[: len(solution.stages)] if stage.loads]


def _default_curve(solution: Solution, stage: str) -> Series:
    """Return the displacement that the model itself watches, unless it hardly moves."""
    spec = solution.spec
    until = next(s.until for s in spec.stages if s.name == stage)
    watched = [name for name, probe in spec.probes.items() if probe.quantity in MOTIONS[:3]]
    if isinstance(until, Until) and until.probe in watched:
        return of_probe(solution, stage, until.probe)
    greatest = greatest_displacement(solution, [stage])
    curves = (of_probe(solution, stage, name) for name in watched)
    return next((c for c in curves if np.ptp(c.values) >= np.ptp(greatest.values) / 2), greatest)


def _step_of(event: Event, factors: Floats) -> float:
    """Return the fractional step at which an event's load factor is reached."""
    before, after = factors[event.step - 1 : event.step + 1] if event.step else (0.0, 0.0)
    if before == after:
        return event.step
    return float(event.step - np.clip((after - event.load_factor) / (after - before), 0, 1))


def _mark_events(
    axes: Axes, solution: Solution, stage: str, values: Floats, factors: Floats
) -> None:
    def mark(step: float | None, text: str, marker: str, colour: str) -> None:
        steps = [] if step is None else [step]
        point = (np.interp(steps, np.arange(len(values)), v) for v in (values, factors))
        label = shortened(text, inches(axes)[0])
        axes.plot(*point, linestyle="", marker=marker, markersize=7, color=colour, label=label)

    for event in (event for event in solution.events if event.stage == stage):
        if event.load_factor == 0:
            mark(None, f"before these loads: {event.description}", "", INK)
            continue
        text = f"{number(event.load_factor)}: {event.description}"
        if event.time > solution.times(stage)[0]:
            text += f", on day {number(event.time)}"
        mark(_step_of(event, factors), text, *marker_of(event))
    peak = int(np.abs(factors).argmax())
    if abs(factors[peak]) > (1 + 1e-4) * abs(factors[-1]):
        mark(peak, f"{number(factors[peak])}: peak", "^", INK)
    if solution.status == "stopped" and stage == solution.stages[-1].name:
        mark(len(values) - 1, f"{number(factors[-1])}: the analysis stopped", "|", RED)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="best", fontsize=TEXT_SIZE - 1, handlelength=1)


def paint_load_deflection(solution: Solution, stage: str, probe: str | None, axes: Axes) -> None:
    """Paint the load factor of one stage against a probe or a displacement."""
    curve = _default_curve(solution, stage) if probe is None else of_probe(solution, stage, probe)
    axes.grid(alpha=0.25)
    if stage not in loaded_stages(solution):
        axes.plot(curve.values, ".-", color=BLUE)
        axes.locator_params(axis="x", integer=True)
        name_panel(axes, f"Stage '{stage}', which has no loads to scale", "step", curve.name)
        return
    factors = solution.load_factors(stage)
    axes.plot(curve.values, factors, ".-", color=BLUE, markersize=3)
    _mark_events(axes, solution, stage, curve.values, factors)
    # The curve sets out to the right, as in a test report, and the values keep their sign.
    unloaded = curve.values[max(int((factors != 0).argmax()) - 1, 0)]
    axes.xaxis.set_inverted(curve.values[np.abs(factors).argmax()] < unloaded)
    days = np.ptp(solution.times(stage))
    sustained = f", then held for {number(days, 5)} days" if days else ""
    name_panel(axes, f"Loading in stage '{stage}'{sustained}", curve.name, "load factor")


def load_deflection(
    solution: Solution, stage: str | None = None, probe: str | None = None
) -> Figure:
    """Plot the load factor against a displacement, in one stage or in each that has loads."""
    stages = [stage] if stage is not None else loaded_stages(solution) or [solution.stages[-1].name]
    caption = Instant(solution, stages[-1]).caption
    if len(stages) > 1:
        caption += ". Each load factor scales the loads of its own stage; earlier loads stay on."
    if len(stages) > _MOST_STAGES:
        caption += f" These are the last {_MOST_STAGES} of {len(stages)}; 'stage' picks another."
    panels = [partial(paint_load_deflection, solution, s, probe) for s in stages[-_MOST_STAGES:]]
    return sheet(solution, caption, in_rows(panels, 2, 5.5 if len(panels) == 1 else 3.4))
