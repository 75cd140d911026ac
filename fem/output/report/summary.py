"""What a report opens with, and a notebook shows: the ending, the stages and the events."""

from collections.abc import Iterator

from ...post.measured.comparison import Comparison
from ...results.along import is_there
from ...results.solution import Solution
from ..plots.style import axis_name, number
from ..tables.data_table import Cell, DataTable
from .blocks import Block, Points, Text
from .round_off import RoundOff

_PROBES_ACROSS = 5


def status(results: Solution, warnings: list[str]) -> Iterator[Block]:
    last, asked = results.stages[-1], results.spec.stages[len(results.stages) - 1]
    if results.status == "stopped":
        missed = len(results.spec.stages) - len(results.stages)
        yield Text(
            f"The analysis STOPPED in stage '{last.name}': {last.ended}. The values of that stage "
            "are those of its last converged step."
            + f" {missed} later stage{'s were' if missed > 1 else ' was'} not reached."
            * bool(missed),
            "alarm",
        )
    elif asked.until == "failure":
        peak = number(last.peak_load_factor, 5)
        yield Text(
            f"Failure in stage '{last.name}': {last.ended}. Peak load factor {peak}.", "good"
        )
    else:
        yield Text("Every stage ended as asked.", "good")
    if warnings:
        yield Points(f"{len(warnings)} warning{'s' * (len(warnings) > 1)}", warnings, "warning")


def stage_table(results: Solution) -> DataTable:
    spec = results.spec
    has_days = any(stage.days for stage in spec.stages)
    rows: list[list[Cell]] = []
    for asked, stage in zip(spec.stages, results.stages, strict=False):
        has_stopped = results.status == "stopped" and stage is results.stages[-1]
        factors = [f if asked.loads else "" for f in (stage.load_factor, stage.peak_load_factor)]
        ended = "STOPPED: " * has_stopped + stage.ended
        rows.append([stage.name, *[stage.time] * has_days, *factors, stage.steps, ended])
    for asked in spec.stages[len(rows) :]:
        rows.append([asked.name, *[""] * (has_days + 3), "not reached"])
    headings = ["stage", *["to day"] * has_days, "load factor", "peak", "steps", "ended"]
    return DataTable("Stages", headings, rows)


def probe_tables(results: Solution) -> Iterator[DataTable]:
    probes = list(results.spec.probes.items())
    round_offs = [RoundOff(results, stage.name) for stage in results.stages] if probes else []
    for first in range(0, len(probes), _PROBES_ACROSS):
        own = probes[first : first + _PROBES_ACROSS]
        rows: list[list[Cell]] = [
            [
                stage.name,
                *(
                    round_off.dropped(stage.probes[name], probe.dimension)
                    if is_there(results, probe, stage.name)[-1]
                    else None
                    for name, probe in own
                ),
            ]
            for stage, round_off in zip(results.stages, round_offs, strict=True)
        ]
        headings = (axis_name(results, name, probe.dimension) for name, probe in own)
        yield DataTable("Probes at the end of each stage", ["stage", *headings], rows)


def event_table(results: Solution) -> DataTable:
    spec = results.spec
    loaded = {stage.name for stage in spec.stages if stage.loads}
    has_days = any(stage.days for stage in spec.stages)
    rows: list[list[Cell]] = [
        [e.stage, *[e.time] * has_days, e.load_factor if e.stage in loaded else "", e.description]
        for e in results.events
    ]
    return DataTable("Events", ["stage", *["day"] * has_days, "load factor", "what happened"], rows)


def comparison_table(comparison: Comparison) -> DataTable:
    rows: list[list[Cell]] = [
        [name, measured, computed, round(100 * error, 1)]
        for name, (measured, computed, error) in comparison.figures.items()
    ]
    rows.append(["RMS along the curve", "", "", round(100 * comparison.rms_error, 1)])
    rows.append(["greatest along the curve", "", "", round(100 * comparison.max_error, 1)])
    return DataTable(f"Against {comparison._name}", ["", "measured", "computed", "error [%]"], rows)
