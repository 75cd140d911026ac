"""What `run` says of its results."""

import math
from collections.abc import Callable

import typer

from ..core import units
from ..fem import Results
from ..fem.model.probe import QUANTITIES, Probe
from ..fem.model.space import MOTIONS
from ..fem.model.spec import Spec
from ..fem.model.support import Support
from ..fem.output.report.round_off import RoundOff
from ..fem.results.along import (
    Peak,
    active_at,
    greatest_precambers,
    greatest_slips,
    is_there,
    working_stage,
)
from .exits import STOPPED
from .terminal import note, number, say, say_table

_MOST_PEAKS = 12


def _headed(spec: Spec, name: str, dimension: units.Dimension) -> str:
    return f"{name} [{spec.units.system.label(dimension)}]"


def _meaning(spec: Spec, probe: Probe) -> str:
    owner = " ".join(filter(None, (getattr(probe, probe.owner), probe.part, probe.material)))
    lengths = {"x": probe.x, "y": probe.y, "z": probe.z}
    place = ", ".join(f"{k} = {spec.show_length(v)}" for k, v in lengths.items() if v is not None)
    side = f"just {probe.side}" if probe.side else "at"
    return f"{probe.quantity} of {owner}" + f" {side} {place}" * bool(place)


def _has_days(spec: Spec) -> bool:
    return any(stage.days for stage in spec.stages)


def _days_of(results: Results, stage: str) -> str:
    first, last = map(number, results.times(stage)[[0, -1]])
    days = f", day {first}" if first == last else f", days {first} to {last}"
    return days * _has_days(results.solution.spec)


def _say_stages(results: Results) -> None:
    spec = results.solution.spec
    for asked, stage in zip(spec.stages, results.stages, strict=False):
        stopped = results.status == "stopped" and stage is results.stages[-1]
        ended = f"STOPPED: {stage.ended}" if stopped else stage.ended
        say(
            f"\nStage '{stage.name}'{_days_of(results, stage.name)}: {ended}",
            "bold red" if stopped else "bold",
        )
        rows: list[tuple[str, str | float, str, str]] = []
        if asked.loads:
            rows.append(("load factor", stage.load_factor, "", ""))
        if asked.loads and (asked.until or stage.peak_load_factor != stage.load_factor):
            rows.append(("peak load factor", stage.peak_load_factor, "", ""))
        round_off = RoundOff(results.solution, stage.name)
        for name, probe in spec.probes.items():
            value = round_off.dropped(stage.probes[name], probe.dimension)
            unit = spec.units.system.label(probe.dimension)
            if spec.is_staged and not is_there(results.solution, probe, stage.name)[-1]:
                rows.append((name, "–", "", "not in the structure"))
            else:
                rows.append((name, value, unit, _meaning(spec, probe)))
        if rows:
            say_table((), rows)
    for asked in spec.stages[len(results.stages) :]:
        say(f"\nStage '{asked.name}': not reached", "bold red")


def _say_events(results: Results) -> None:
    if results.events:
        say("\nEvents", "bold")
        # While tendons are stressed, an event's factor is no load factor.
        loaded = {stage.name for stage in results.solution.spec.stages if stage.loads}
        dated = _has_days(results.solution.spec)
        rows: list[tuple[str | float, ...]] = [
            (
                event.stage,
                *[event.time] * dated,
                event.load_factor if event.stage in loaded else "",
                event.description,
            )
            for event in results.events
        ]
        say_table(("stage", *["day"] * dated, "load factor", "what happened"), rows)


def _peak_row(peak: Peak) -> tuple[str | float, ...]:
    return f"{peak.member}.{peak.part}" if peak.part else peak.member, peak.value, peak.x


def _greatest(peaks: list[Peak]) -> tuple[list[Peak], str]:
    """Of a long list only the greatest, and words that say so."""
    if len(peaks) <= 2 * _MOST_PEAKS:
        return peaks, ""
    greatest = sorted(peaks, key=lambda peak: -abs(peak.value))[:_MOST_PEAKS]
    return greatest, f" (the {_MOST_PEAKS} greatest of {len(peaks)})"


def _say_precamber(results: Results) -> None:
    spec, stage = results.solution.spec, working_stage(results.solution)
    if not spec.is_staged or (results.status == "stopped" and stage == results.stages[-1].name):
        return
    if peaks := greatest_precambers(results.solution, stage):
        peaks, some = _greatest(peaks)
        say(f"\nGreatest precamber, to lie as drawn at the end of stage '{stage}'{some}", "bold")
        headings = (_headed(spec, name, units.LENGTH) for name in ("precamber", "at x"))
        say_table(("member", *headings), map(_peak_row, peaks))
        say("  `fibrespan precamber` tabulates it along the members.", "dim")


def _say_slips(results: Results) -> None:
    if peaks := greatest_slips(results.solution):
        peaks, some = _greatest(peaks)
        say(f"\nGreatest slip, once connected{some}", "bold")
        headings = (_headed(results.solution.spec, name, units.LENGTH) for name in ("slip", "at x"))
        say_table(("part", *headings, "in stage"), [(*_peak_row(p), p.stage) for p in peaks])


def _say_joints(results: Results) -> None:
    spec, active = results.solution.spec, active_at(results.solution, None).members
    if not any(member.joints for member in spec.members.values()):
        return
    unit = spec.units.system.size(units.LENGTH)
    round_off = RoundOff(results.solution, results.stages[-1].name)
    rows = [
        (name, x, opening, round_off.dropped(results.value("Vz", member=name, x=x), units.FORCE))
        for name, member in spec.members.items()
        for x in sorted(x / unit for joint in member.joints for x in joint.x)
        if name in active and (opening := results.value("opening", member=name, x=x))
    ]
    if rows:
        say(f"\nJoints that are open at the last step of stage '{results.stages[-1].name}'", "bold")
        lengths = (_headed(spec, name, units.LENGTH) for name in ("x", "opening"))
        say_table(("member", *lengths, _headed(spec, "Vz", units.FORCE)), rows)


def _say_jacks(results: Results) -> None:
    spec = results.solution.spec
    rows = [
        (
            name,
            jack.stage,
            jack.end,
            jack.force,
            jack.elongation,
            jack.locked_force,
            jack.set_length,
        )
        for name in spec.tendons
        for jack in results.losses(name).jacks
    ]
    if rows:
        say("\nTendons, at the jack", "bold")
        measures = (
            _headed(spec, "jack force", units.FORCE),
            _headed(spec, "elongation", units.LENGTH),
            _headed(spec, "locked force", units.FORCE),
            _headed(spec, "set length", units.LENGTH),
        )
        say_table(("tendon", "stage", "end", *measures), rows)


def _axes_of(support: Support) -> str:
    turned = f", turned {number(math.degrees(support.angle))}°" if support.angle else ""
    return support.axes + turned


def _say_reactions(results: Results) -> None:
    spec = results.solution.spec
    active = active_at(results.solution, None).supports
    supports = {name: support for name, support in spec.supports.items() if name in active}
    if not supports:
        return
    kinds = {
        motion: (name, quantity.dimension)
        for motion, (name, quantity) in zip(MOTIONS, QUANTITIES["support"].items(), strict=True)
        if motion in spec.space.motions and any(s.holds(motion) for s in supports.values())
    }
    round_off = RoundOff(results.solution, results.stages[-1].name)
    shown = {
        (name, motion): round_off.dropped(results.value(quantity, support=name), dimension)
        for name, support in supports.items()
        for motion, (quantity, dimension) in kinds.items()
        if support.holds(motion)
    }
    when = "last converged step" if results.status == "stopped" else "end"
    say(f"\nReactions at the {when} of stage '{results.stages[-1].name}'", "bold")
    axes = {name: [_axes_of(support)] for name, support in supports.items()}
    if all(own == ["global"] for own in axes.values()):
        axes = {}
    say_table(
        ("support", *(_headed(spec, *kind) for kind in kinds.values()), *["in axes"] * bool(axes)),
        [
            (name, *(shown.get((name, motion), "") for motion in kinds), *axes.get(name, ()))
            for name in supports
        ],
    )


def say_warnings(warnings: list[str], tell: Callable[[str, str], None] = say) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}", "yellow")


def exit_if_stopped(results: Results, stage: str | None = None) -> None:
    """It says so in any case, but exits only if the answer includes the stage that stopped."""
    if results.status == "stopped":
        last = results.stages[-1]
        note(f"The analysis stopped in stage '{last.name}': {last.ended}.", "red")
        if stage in (None, last.name):
            raise typer.Exit(STOPPED)


def say_summary(results: Results) -> None:
    say(results.solution.spec.title or "Results", "bold")
    _say_stages(results)
    _say_events(results)
    _say_jacks(results)
    _say_precamber(results)
    _say_slips(results)
    _say_joints(results)
    _say_reactions(results)
    if results.warnings:
        say()
        say_warnings(results.warnings)
