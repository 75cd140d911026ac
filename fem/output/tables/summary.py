"""The tables that sum up a run, for the terminal, the report and notebooks alike."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import astuple

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ...analysis.records import BONDED
from ...model.probe import OUT_OF_PLANE, QUANTITIES
from ...model.space import MOTIONS
from ...model.spec import Spec
from ...post.measured.comparison import Comparison
from ...results.along import active_at, is_there
from ...results.solution import Solution
from .data_table import Cell, Column, DataTable

_TIME = Column("time", "days")
_ROUND_OFF = 1e-7  # of the greatest force at work; ten times the solver's tolerance


class RoundOff:
    """Tells the forces at the end of a stage from round-off, which would clutter a table."""

    def __init__(self, solution: Solution, stage: str) -> None:
        spec = solution.spec
        self._extent = spec.extent / spec.units.system.size(units.LENGTH)
        reactions = (
            abs(solution.value(quantity, support=name, stage=stage))
            / self._extent**kind.dimension.length
            for name in spec.supports
            for quantity, kind in QUANTITIES["support"].items()
            if spec.is_spatial or quantity not in OUT_OF_PLANE
        )
        # Prestress counts too, since it can leave no reactions.
        prestress = (t.force / spec.units.system.size(units.FORCE) for t in spec.tendons.values())
        self._least_force = _ROUND_OFF * max((*reactions, *prestress), default=0.0)

    def least(self, dimension: units.Dimension) -> float:
        """Return the smallest force or moment that is not round-off."""
        return float(self._least_force * self._extent**dimension.length)

    def dropped(self, value: float, dimension: units.Dimension) -> float:
        """Return the value, or zero if it is a force or a moment that is only round-off."""
        is_force = dimension in (units.FORCE, units.MOMENT)
        return 0.0 if is_force and abs(value) <= self.least(dimension) else value


def has_days(spec: Spec) -> bool:
    """Return whether time passes in any stage."""
    return any(stage.days for stage in spec.stages)


def brief(table: DataTable, spec: Spec, count: int | None = None) -> DataTable:
    """Return the first `count` columns, without the time if none passes."""
    return table.select(*(c.name for c in table.columns[:count] if c != _TIME or has_days(spec)))


def stage_table(solution: Solution) -> DataTable:
    """Tabulate how each stage of the model ended."""
    rows: list[list[Cell]] = []
    for asked, stage in zip(solution.spec.stages, solution.stages, strict=False):
        has_stopped = solution.status == "stopped" and stage is solution.stages[-1]
        factors = (stage.load_factor, stage.peak_load_factor) if asked.loads else (None, None)
        ended = f"STOPPED: {stage.ended}" if has_stopped else stage.ended
        rows.append([stage.name, stage.time, *factors, stage.steps, ended])
    for asked in solution.spec.stages[len(rows) :]:
        rows.append([asked.name, None, None, None, None, "not reached"])
    columns = "stage", _TIME, "load factor", "peak load factor", "steps", "ended"
    return DataTable("Stages", columns, rows)


def probe_table(solution: Solution) -> DataTable:
    """Tabulate the probes at the end of each stage. One that is not active has no value."""
    probes, label = solution.spec.probes, solution.spec.units.system.label
    rows: list[list[Cell]] = [[stage.name] for stage in solution.stages]
    for stage, row in zip(solution.stages, rows if probes else (), strict=False):
        round_off = RoundOff(solution, stage.name)
        for name, probe in probes.items():
            has_value = name in stage.probes and is_there(solution, probe, stage.name)[-1]
            row.append(
                round_off.dropped(stage.probes[name], probe.dimension) if has_value else None
            )
    columns = (Column(name, label(probe.dimension)) for name, probe in probes.items())
    return DataTable("Probes at the end of each stage", ("stage", *columns), rows)


def unread_probes(solution: Solution) -> dict[str, str]:
    """Return why each probe cannot be read, as when it needs a user's law that is missing."""
    reasons = {}
    for name in (name for name in solution.spec.probes if name not in solution.stages[-1].probes):
        try:
            solution.value(name)
        except InputError as error:
            reasons[name] = str(error)
    return reasons


def missing_laws(spec: Spec, materials: Iterable[str]) -> dict[str, str]:
    """Return the error of each material whose law was not defined when the results were opened."""
    reasons = {}
    for name in materials:
        try:
            spec.materials[name].kernel()
        except InputError as error:
            reasons[name] = str(error)
    return reasons


def unread_tendons(solution: Solution) -> dict[str, str]:
    """Return why each tendon's force cannot be read. Once it is bonded, that needs its law."""
    spec, records = solution.spec, solution.reader.records
    bonded = {n: t.material for n, t in spec.tendons.items() if BONDED in records.tendons[n].state}
    missing = missing_laws(spec, set(bonded.values()))
    return {name: missing[material] for name, material in bonded.items() if material in missing}


def omissions(solution: Solution) -> Iterator[ModelWarning]:
    """Warn of each probe and each tendon's force that cannot be read."""
    for name, reason in unread_probes(solution).items():
        yield ModelWarning("probe-left-out", f"probes.{name}", f"it is left out: {reason}")
    for name, reason in unread_tendons(solution).items():
        yield ModelWarning("tendon-left-out", f"tendons.{name}", f"its force is left out: {reason}")


def event_table(solution: Solution) -> DataTable:
    """Tabulate the events. The first four columns say when each happened, and what it was."""
    # While tendons are stressed, an event's factor is no load factor.
    loaded = {stage.name for stage in solution.spec.stages if stage.loads}
    keys = "description", "kind", "step", "member", "tendon", "support"
    rows = []
    for event in solution.events:
        factor = event.load_factor if event.stage in loaded else None
        rows.append((event.stage, event.time, factor, *(getattr(event, k) for k in keys), event.x))
    x = Column("x", solution.spec.units.length)
    return DataTable("Events", ("stage", _TIME, "load factor", *keys, x), rows)


def jack_table(solution: Solution) -> DataTable:
    """Tabulate the readings at each end of each stressing."""
    spec, unread = solution.spec, unread_tendons(solution)
    tendons = (name for name in spec.tendons if name not in unread)
    rows = ((name, *astuple(jack)) for name in tendons for jack in solution.losses(name).jacks)
    names = "jack force", "elongation", "locked force", "set length"
    measures = map(Column, names, (spec.units.force, spec.units.length) * 2)
    return DataTable("Tendons, at the jack", ("tendon", "stage", "end", *measures), rows)


def reaction_table(solution: Solution, stage: str) -> DataTable:
    """Tabulate the reactions of the active supports at the end of a stage, in their axes."""
    spec, active = solution.spec, active_at(solution, stage).supports
    supports = {name: support for name, support in spec.supports.items() if name in active}
    reactions = [
        (dof, quantity, kind.dimension)
        for dof, (quantity, kind) in zip(MOTIONS, QUANTITIES["support"].items(), strict=True)
        if dof in spec.space.motions and any(s.holds(dof) for s in supports.values())
    ]
    round_off = RoundOff(solution, stage)
    rows = []
    for name, support in supports.items():
        row: list[Cell] = [name]
        for dof, quantity, dimension in reactions:
            value = round_off.dropped(
                solution.value(quantity, support=name, stage=stage), dimension
            )
            row.append(value if support.holds(dof) else None)
        turned = f", turned {math.degrees(support.angle):.5g}°" if support.angle else ""
        rows.append([*row, support.axes + turned])
    has_stopped = solution.status == "stopped" and stage == solution.stages[-1].name
    title = f"Reactions at the {'last converged step' if has_stopped else 'end'} of stage '{stage}'"
    columns = (Column(name, spec.units.system.label(kind)) for _, name, kind in reactions)
    table = DataTable(title, ("support", *columns, "in axes"), rows)
    return brief(table, spec, -1) if all(row[-1] == "global" for row in rows) else table


def comparison_table(comparison: Comparison) -> DataTable:
    """Tabulate the measured and computed figures, and the errors along the curve."""
    rows: list[list[Cell]] = [
        [name, measured, computed, 100 * error]
        for name, (measured, computed, error) in comparison.figures.items()
    ]
    rows.append(["RMS along the curve", None, None, 100 * comparison.rms_error])
    rows.append(["greatest along the curve", None, None, 100 * comparison.max_error])
    columns = "figure", "measured", "computed", Column("error", "%")
    return DataTable(f"Against {comparison.name}", columns, rows)
