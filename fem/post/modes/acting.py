"""The loads that are on a structure at the end of a stage, and those among them that are named."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ....core.errors import InputError, choices
from ...model.checks.erection import missing_bearer
from ...model.load import Load, TendonWarming
from ...model.places import Locator
from ...results.solution import Solution


class Acting(NamedTuple):
    load: Load
    stage: int
    factor: float
    names: tuple[str | None, str]  # its own and its stage's


def acting_loads(results: Solution, last: int) -> list[Acting]:
    spec, locator, acting = results.spec, Locator(results.spec), list[Acting]()
    for index, (stage, changes) in enumerate(zip(spec.stages[: last + 1], spec.timeline.stages)):  # noqa: B905
        acting = [
            each
            for each in acting
            if each.load.name not in changes.unloaded
            and not (isinstance(each.load, TendonWarming) and each.load.tendon in changes.cut)
            and not missing_bearer(spec, locator, changes.final, each.load)
        ]
        factor = float(results.load_factors(stage.name)[-1]) if stage.until else 1.0
        acting += [Acting(load, index, factor, (load.name, stage.name)) for load in stage.loads]
    return acting


def read_names(key: str, given: Any, acting: list[Acting]) -> list[str]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    known = dict.fromkeys(name for each in acting for name in each.names if name)
    for name in names:
        if not isinstance(name, str) or name not in known:
            cure = choices(str(name), known) if known else "it carries no loads"
            raise InputError(
                f"{key}: no load that is on the structure then has the name {name!r}, or is of "
                f"such a stage; {cure}"
            )
        own = [each.names for each in acting if name in each.names]
        if any(load != name for load, _ in own) and any(stage != name for _, stage in own):
            raise InputError(f"{key}: '{name}' names both a stage and another's load; rename one")
    return names
