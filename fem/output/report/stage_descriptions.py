"""What a model holds and what its stages do, in words."""

from itertools import accumulate

from ....core import units
from ...model.spec import Spec
from ...model.stage import Stage
from ..tables.data_table import DataTable
from ..tables.summary import has_days

_MOST_NAMES = 8


def listed(names: list[str]) -> str:
    """Join names with commas; of many, only the first."""
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def _size(spec: Spec) -> str:
    counts = {kind: len(getattr(spec, f"{kind}s")) for kind in ("member", "support", "tendon")}
    sizes = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count]
    return f"{', '.join(sizes)}, in {'space' if spec.is_spatial else 'the plane'}"


def contents(spec: Spec, count: int | None = None) -> DataTable:
    """Tabulate what the model holds, or only the first `count` rows of that."""
    tables = {
        "units": [spec.units.length, spec.units.force, spec.units.stress],
        "geometry": [f"{spec.geometry} displacements"],
        "size": [_size(spec)],
        "members": list(spec.members),
        "supports": list(spec.supports),
        "tendons": [f"{name} ({tendon.type})" for name, tendon in spec.tendons.items()],
        "probes": list(spec.probes),
        "traffic": list(spec.traffic),
        "combinations": list(spec.combinations),
    }
    rows = [(key, listed(names)) for key, names in tables.items() if names]
    return DataTable("", ("", ""), rows[:count])


def goal_of(spec: Spec, stage: Stage) -> str:
    """Describe a stage's `until`."""
    if stage.until is None or isinstance(stage.until, str):
        return stage.until or ""
    system, dimension = spec.units.system, spec.probes[stage.until.probe].dimension
    values = [system.show(system.read(value, dimension), dimension) for value in stage.until.value]
    return f"{stage.until.probe} = {', then '.join(values)}"


def actions_of(spec: Spec, stage: Stage) -> str:
    """Describe what a stage does, in the order in which it happens."""
    lists = {
        "build": list(stage.build),
        "remove": list(stage.remove),
        "stress": [jacking.tendon for jacking in stage.jackings],
    }
    actions = [f"{verb} {listed(names)}" for verb, names in lists.items() if names]
    count = len(stage.loads)
    applied = [f"{count} load{'s' * (count > 1)}"] if count else []
    placed = stage.traffic
    if placed:
        place = f"{placed.quantity} of {getattr(placed, placed.owner)}"
        place += "" if placed.x is None else f" at x = {spec.show_length(placed.x)}"
        applied.append(f"traffic '{placed.name}', placed for the {placed.extreme} {place}")
    if applied:
        until = f" until {goal_of(spec, stage)}" if stage.until else ""
        actions.append(f"apply {' and '.join(applied)}{until}")
    if stage.days:
        days = spec.units.system.show(stage.days, units.TIME)
        actions.append(f"wait {days.removesuffix('s') if stage.days == 1 else days}")
    return "; ".join(actions) or ("self-weight alone" if stage is spec.stages[0] else "nothing")


def programme(spec: Spec) -> DataTable:
    """Tabulate what each stage does, and on which day it starts if any days pass."""
    days = accumulate((stage.days for stage in spec.stages), initial=0.0)
    rows = [(s.name, day, actions_of(spec, s)) for s, day in zip(spec.stages, days, strict=False)]
    table = DataTable("What the stages do", ("stage", "from day", "what happens"), rows)
    return table if has_days(spec) else table.select("stage", "what happens")
