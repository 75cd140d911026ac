"""The load factor against a displacement or a probe, with what happened on the way."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core.kernel import Floats
from ...analysis.records import Event
from ...model.space import MOTIONS
from ...model.stage import Until
from ...results.solution import Solution
from .curves import Curve, greatest_displacement, marker_of, of_probe
from .instant import Instant
from .sheet import in_rows, inches, name_panel, sheet, shortened
from .style import BLUE, INK, RED, TEXT_SIZE, number

_MOST_STAGES = 6


def loaded_stages(results: Solution) -> list[str]:
    """Those with loads that were begun."""
    return [stage.name for stage in results.spec.stages[: len(results.stages)] if stage.loads]


def _default_curve(results: Solution, stage: str) -> Curve:
    """The displacement that the model itself watches, unless it hardly moves in this stage."""
    spec = results.spec
    until = next(each.until for each in spec.stages if each.name == stage)
    watched = [name for name, probe in spec.probes.items() if probe.quantity in MOTIONS[:3]]
    if isinstance(until, Until) and until.probe in watched:
        return of_probe(results, stage, until.probe)
    greatest = greatest_displacement(results, [stage])
    curves = (of_probe(results, stage, name) for name in watched)
    return next((c for c in curves if np.ptp(c.values) >= np.ptp(greatest.values) / 2), greatest)


def _step_of(event: Event, factors: Floats) -> float:
    """Where in its step an event's load factor is reached."""
    before, after = factors[event.step - 1 : event.step + 1] if event.step else (0.0, 0.0)
    if before == after:
        return event.step
    return float(event.step - np.clip((after - event.load_factor) / (after - before), 0, 1))


def _mark_events(
    axes: Axes, results: Solution, stage: str, values: Floats, factors: Floats
) -> None:
    def mark(step: float | None, text: str, marker: str, colour: str) -> None:
        steps = [] if step is None else [step]
        point = (np.interp(steps, np.arange(len(values)), each) for each in (values, factors))
        label = shortened(text, inches(axes)[0])
        axes.plot(*point, linestyle="", marker=marker, markersize=7, color=colour, label=label)

    for event in (event for event in results.events if event.stage == stage):
        if event.load_factor == 0:
            mark(None, f"before these loads: {event.description}", "", INK)
            continue
        text = f"{number(event.load_factor)}: {event.description}"
        if event.time > results.times(stage)[0]:
            text += f", on day {number(event.time)}"
        mark(_step_of(event, factors), text, *marker_of(event))
    peak = int(np.abs(factors).argmax())
    if abs(factors[peak]) > (1 + 1e-4) * abs(factors[-1]):
        mark(peak, f"{number(factors[peak])}: peak", "^", INK)
    if results.status == "stopped" and stage == results.stages[-1].name:
        mark(len(values) - 1, f"{number(factors[-1])}: the analysis stopped", "|", RED)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="best", fontsize=TEXT_SIZE - 1, handlelength=1)


def paint_load_deflection(results: Solution, stage: str, probe: str | None, axes: Axes) -> None:
    curve = _default_curve(results, stage) if probe is None else of_probe(results, stage, probe)
    axes.grid(alpha=0.25)
    if stage not in loaded_stages(results):
        axes.plot(curve.values, ".-", color=BLUE)
        axes.locator_params(axis="x", integer=True)
        name_panel(axes, f"Stage '{stage}', which has no loads to scale", "step", curve.name)
        return
    factors = results.load_factors(stage)
    axes.plot(curve.values, factors, ".-", color=BLUE, markersize=3)
    _mark_events(axes, results, stage, curve.values, factors)
    # The curve sets out to the right, as in a test report, and the values keep their sign.
    unloaded = curve.values[max(int((factors != 0).argmax()) - 1, 0)]
    axes.xaxis.set_inverted(curve.values[np.abs(factors).argmax()] < unloaded)
    days = np.ptp(results.times(stage))
    held = f", then held for {number(days, 5)} days" if days else ""
    name_panel(axes, f"Loading in stage '{stage}'{held}", curve.name, "load factor")


def load_deflection(
    results: Solution, stage: str | None = None, probe: str | None = None
) -> Figure:
    stages = [stage] if stage is not None else loaded_stages(results) or [results.stages[-1].name]
    caption = Instant(results, stages[-1]).caption
    if len(stages) > 1:
        caption += ". Each load factor scales the loads of its own stage; earlier loads stay on."
    if len(stages) > _MOST_STAGES:
        caption += f" These are the last {_MOST_STAGES} of {len(stages)}; 'stage' picks another."
    panels = [partial(paint_load_deflection, results, s, probe) for s in stages[-_MOST_STAGES:]]
    return sheet(results, caption, in_rows(panels, 2, 5.5 if len(panels) == 1 else 3.4))
