"""What a model holds and what its stages do, in words."""

from ....core import units
from ...model.spec import Spec
from ...model.stage import Stage

_MOST_NAMES = 8


def listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + f" and {more} more" * (more > 0)


def _size(spec: Spec) -> str:
    counts = {kind: len(getattr(spec, f"{kind}s")) for kind in ("member", "support", "tendon")}
    held = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count]
    return f"{', '.join(held)}, in {'space' if spec.is_spatial else 'the plane'}"


def contents(spec: Spec) -> list[tuple[str, str]]:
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
    return [(key, listed(names)) for key, names in tables.items() if names]


def goal_of(spec: Spec, stage: Stage) -> str:
    if stage.until is None or isinstance(stage.until, str):
        return stage.until or ""
    system, dimension = spec.units.system, spec.probes[stage.until.probe].dimension
    values = [system.show(system.read(value, dimension), dimension) for value in stage.until.value]
    return f"{stage.until.probe} = {', then '.join(values)}"


def doings(spec: Spec, stage: Stage) -> str:
    """In the order in which they happen."""
    lists = {
        "build": list(stage.build),
        "remove": list(stage.remove),
        "stress": [jacking.tendon for jacking in stage.jackings],
    }
    done = [f"{verb} {listed(names)}" for verb, names in lists.items() if names]
    count = len(stage.loads)
    applied = [f"{count} load{'s' * (count > 1)}"] * bool(count)
    if worst := stage.traffic:
        place = f"{worst.quantity} of {getattr(worst, worst.owner)}"
        place += "" if worst.x is None else f" at x = {spec.show_length(worst.x)}"
        applied.append(f"traffic '{worst.name}', placed for the {worst.extreme} {place}")
    if applied:
        until = f" until {goal_of(spec, stage)}" * bool(stage.until)
        done.append(f"apply {' and '.join(applied)}{until}")
    if stage.days:
        days = spec.units.system.show(stage.days, units.TIME)
        done.append(f"wait {days.removesuffix('s') if stage.days == 1 else days}")
    return "; ".join(done) or ("self-weight alone" if stage is spec.stages[0] else "nothing")


def programme(spec: Spec) -> tuple[list[str], list[list[str | float]]]:
    """The headings and rows of a table of the stages."""
    rows: list[list[str | float]] = []
    day, has_days = 0.0, any(stage.days for stage in spec.stages)
    for stage in spec.stages:
        rows.append([stage.name, *[day] * has_days, doings(spec, stage)])
        day += stage.days
    return ["stage", *["from day"] * has_days, "what happens"], rows
