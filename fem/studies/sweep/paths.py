"""Paths to the values of a model, such as `sections.tee.bars[1].area`."""

import copy
import re
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from ....core.errors import InputError, choices
from ....core.quantities import errors_of, reading_in
from ....core.units import Dimension, Units
from ...model.spec import Spec

Steps = tuple[str | int, ...]
_STEP = re.compile(r"""\[(\d+)\]|\.(?:"([^"]+)"|'([^']+)'|([^.\[\]"']+))""")


def _written_steps(path: str) -> list[str | int]:
    text, position = f".{path.strip()}", 0
    steps: list[str | int] = []
    while position < len(text):
        if (step := _STEP.match(text, position)) is None:
            raise InputError("cannot read this path; write it like sections.tee.bars[1].area")
        steps.append(int(step[1]) if step[1] else step[2] or step[3] or step[4])
        position = step.end()
    return steps


def _index(entries: list[Any], step: str | int, within: str) -> int:
    """Entries count from 1, as they do in every message. Stages and parts also go by name."""
    if isinstance(step, int):
        if not 1 <= step <= len(entries):
            raise InputError(f"{within} has no entry {step}; count from [1] to [{len(entries)}]")
        return step - 1
    names = [entry.get("name") if isinstance(entry, dict) else None for entry in entries]
    if step in names:
        return names.index(step)
    if not any(names):
        raise InputError(f"{within} is a list; pick an entry, such as {within}[1]")
    raise InputError(f"{within} has no '{step}'; {choices(step, filter(None, names))}")


def locate(tables: dict[str, Any], path: str) -> Steps:
    """Keys and list indices. The last key may be one that the model leaves at its default."""
    written = _written_steps(path)
    if written[0] in ("units", "format"):
        raise InputError(f"'{written[0]}' is the same in every case; vary something else")
    steps: list[str | int] = []
    here: Any = tables
    within = ""
    for number, step in enumerate(written, 1):
        if isinstance(here, list):
            steps.append(_index(here, step, within))
        elif not isinstance(here, dict):
            raise InputError(f"{within} is the single value {here!r}; end the path there")
        elif isinstance(step, int):
            raise InputError(f"{within} is not a list; {choices('', here)}")
        # Under `materials` and the like are the model's own names, which have no default.
        elif step in here or (number == len(written) != 2):
            steps.append(step)
        else:
            raise InputError(f"{within or 'the model'} has no '{step}'; {choices(step, here)}")
        here = value_at(tables, tuple(steps))
        within += f"[{step}]" if isinstance(step, int) else "." * bool(within) + step
    return tuple(steps)


def value_at(tables: dict[str, Any], steps: Steps) -> Any:
    """None for a key that is left at its default."""
    here: Any = tables
    for step in steps:
        here = here[step] if isinstance(step, int) else here.get(step)
    return here


def with_values(tables: dict[str, Any], changes: list[tuple[Steps, Any]]) -> dict[str, Any]:
    changed = copy.deepcopy(tables)
    for steps, value in changes:
        value_at(changed, steps[:-1])[steps[-1]] = value
    return changed


def dimension_at(tables: dict[str, Any], steps: Steps, units: Units) -> Dimension | None:
    """What a value measures, or None for a count, a name or a table. Refuses an unknown key.

    Only the model's reader knows either, so it is watched as it reads a marked number.
    """

    class Marked(float):
        pass

    found: list[Dimension] = []

    class Watching(Units):
        def read(self, value: object, dimension: Dimension) -> float:
            if isinstance(value, Marked):
                found.append(dimension)
            return units.read(value, dimension)

    # The mark may be a senseless value, over which later checks stumble in any way.
    faults = []
    with suppress(Exception), reading_in(Watching(units.length, units.force, units.stress)):
        try:
            Spec.model_validate(with_values(tables, [(steps, Marked(1))]))
        except ValidationError as error:
            faults = errors_of(error)
    for fault in faults:
        if (start := fault.find(f"unknown key '{steps[-1]}'")) >= 0:
            raise InputError(fault[start:])
    return found[0] if found else None
