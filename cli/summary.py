"""What `run` says of its results."""

from ..core import units
from ..fem import Results
from ..fem.model.probe import FORCES, Probe
from ..fem.model.spec import Spec
from ..fem.output.tables import summary
from ..fem.output.tables.data_table import Cell, Column, DataTable
from ..fem.results.along import Peak, active_at, greatest_precambers, greatest_slips, working_stage
from ..fem.results.solution import Solution
from .terminal import number, say, say_table, show, warn

_MOST_PEAKS = 12


def _meaning(spec: Spec, probe: Probe) -> str:
    owner = " ".join(filter(None, (getattr(probe, probe.owner), probe.part, probe.material)))
    lengths = {"x": probe.x, "y": probe.y, "z": probe.z}
    place = ", ".join(f"{k} = {spec.show_length(v)}" for k, v in lengths.items() if v is not None)
    side = f"just {probe.side}" if probe.side else "at"
    meaning = f"{probe.quantity} of {owner}" + (f" {side} {place}" if place else "")
    has_tendons = any(probe.member in tendon.member for tendon in spec.tendons.values())
    if has_tendons and probe.quantity in FORCES and probe.part is None:
        meaning += ", without the tendons"
    return meaning


def _say_stages(solution: Solution) -> None:
    spec = solution.spec
    stages, probes = summary.stage_table(solution).rows, summary.probe_table(solution)
    for asked, stage_row, probe_row in zip(spec.stages, stages, probes.rows, strict=False):
        *_, factor, peak, _, ended = stage_row
        first, last = map(number, solution.times(asked.name)[[0, -1]])
        days = f", day {first}" if first == last else f", days {first} to {last}"
        style = "bold red" if str(ended).startswith("STOPPED") else "bold"
        say(f"\nStage '{asked.name}'{days if summary.has_days(spec) else ''}: {ended}", style)
        rows: list[tuple[str, Cell, str, str]] = []
        if asked.loads:
            rows.append(("load factor", factor, "", ""))
        if asked.loads and (asked.until or peak != factor):
            rows.append(("peak load factor", peak, "", ""))
        for column, value in zip(probes.columns[1:], probe_row[1:], strict=True):
            if value is None:
                rows.append((column.name, "–", "", "not in the structure"))
            else:
                meaning = _meaning(spec, spec.probes[column.name])
                rows.append((column.name, value, column.unit, meaning))
        if rows:
            say_table((), rows)
    for asked in spec.stages[len(solution.stages) :]:
        say(f"\nStage '{asked.name}': not reached", "bold red")


def _peak_table(title: str, columns: list[Column | str], peaks: list[Peak]) -> DataTable:
    """Tabulate peaks; of a long list, only the greatest."""
    if len(peaks) > 2 * _MOST_PEAKS:
        title += f" (the {_MOST_PEAKS} greatest of {len(peaks)})"
        peaks = sorted(peaks, key=lambda peak: -abs(peak.value))[:_MOST_PEAKS]
    rows = ((f"{p.member}.{p.part}" if p.part else p.member, p.value, p.x, p.stage) for p in peaks)
    return DataTable(title, columns, (row[: len(columns)] for row in rows))


def _say_peaks(solution: Solution) -> None:
    stage = working_stage(solution)
    precamber, slip, x = (
        Column(n, solution.spec.units.length) for n in ("precamber", "slip", "at x")
    )
    has_stopped = solution.status == "stopped" and stage == solution.stages[-1].name
    peaks = (
        greatest_precambers(solution, stage) if solution.spec.is_staged and not has_stopped else []
    )
    if peaks:
        title = f"Greatest precamber, to lie as drawn at the end of stage '{stage}'"
        show(_peak_table(title, ["member", precamber, x], peaks), titled=True)
        say("  `fibrespan precamber` tabulates it along the members.", "dim")
    title = "Greatest slip, once connected"
    show(_peak_table(title, ["part", slip, x, "in stage"], greatest_slips(solution)), titled=True)


def _open_joints(solution: Solution) -> DataTable:
    spec, active = solution.spec, active_at(solution, None).members
    unit, stage = spec.units.system.size(units.LENGTH), solution.stages[-1].name
    round_off = summary.RoundOff(solution, stage)
    shears = ("Vz_total", "Vz") if spec.tendons else ("Vz",)
    rows: list[tuple[Cell, ...]] = []
    for name in (name for name in spec.members if name in active):
        for x in sorted(x / unit for joint in spec.members[name].joints for x in joint.x):
            opening = solution.value("opening", member=name, x=x)
            if opening:
                values = (solution.value(shear, member=name, x=x) for shear in shears)
                rows.append(
                    (name, x, opening, *(round_off.dropped(v, units.FORCE) for v in values))
                )
    lengths = (Column(name, spec.units.length) for name in ("x", "opening"))
    title = f"Joints that are open at the last step of stage '{stage}'"
    if spec.tendons:
        title += "; Vz is what the tendons leave to the joint"
    forces = (Column(shear, spec.units.force) for shear in shears)
    return DataTable(title, ("member", *lengths, *forces), rows)


def say_summary(results: Results) -> None:
    """Print the stages, events, jacks, peaks, open joints, reactions and warnings of a run."""
    solution = results.solution
    say(solution.spec.title or "Results", "bold")
    _say_stages(solution)
    show(summary.brief(summary.event_table(solution), solution.spec, 4), titled=True)
    show(summary.jack_table(solution), titled=True)
    _say_peaks(solution)
    if any(member.joints for member in solution.spec.members.values()):
        show(_open_joints(solution), titled=True)
    show(summary.reaction_table(solution, solution.stages[-1].name), titled=True)
    if results.warnings:
        say()
        warn(results.warnings, say)
