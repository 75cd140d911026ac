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
from .history import Series, greatest_displacement, marker_of, of_probe
from .instant import Instant
from .sheet import in_rows, inches, name_panel, sheet, shortened
from .style import BLUE, INK, RED, TEXT_SIZE, number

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
