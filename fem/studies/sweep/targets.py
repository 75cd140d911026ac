"""Where a variable goes in the model, by a path like `sections.tee.bars[1].area`, and its unit."""

import copy
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from ....core import units as measures
from ....core.errors import InputError, choices
from ....core.quantities import errors_of, reading_in
from ....core.units import Dimension, Units
from ...api.model import Model
from ...model.spec import Spec

Steps = tuple[str | int, ...]
_STEP = re.compile(r"""\[(\d+)\]|\.(?:"([^"]+)"|'([^']+)'|([^.\[\]"']+))""")


def _written_steps(path: str) -> list[str | int]:
    text, position = f".{path.strip()}", 0
    steps: list[str | int] = []
    while position < len(text):
        step = _STEP.match(text, position)
        if step is None:
            raise InputError("cannot read this path; write it like sections.tee.bars[1].area")
        steps.append(int(step[1]) if step[1] else step[2] or step[3] or step[4])
        position = step.end()
    return steps


def _index(entries: list[Any], step: str | int, within: str) -> int:
    """Entries count from 1, as in the messages about a file. Stages and parts also go by name."""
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
    """Turn a path into keys and list indices. The last key may be one that the model leaves at its
    default."""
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
        within += f"[{step}]" if isinstance(step, int) else f".{step}" if within else step
    return tuple(steps)


def value_at(tables: dict[str, Any], steps: Steps) -> Any:
    """Return the value at a place, or None for a key that is left at its default."""
    here: Any = tables
    for step in steps:
        here = here[step] if isinstance(step, int) else here.get(step)
    return here


def with_values(tables: dict[str, Any], changes: list[tuple[Steps, Any]]) -> dict[str, Any]:
    """Copy a model's tables, with a new value at each of these places."""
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

    dimensions: list[Dimension] = []

    class Watching(Units):
        def read(self, value: object, dimension: Dimension) -> float:
            if isinstance(value, Marked):
                dimensions.append(dimension)
            return units.read(value, dimension)

    # The mark may be a senseless value, over which later checks stumble in any way.
    errors = []
    with suppress(Exception), reading_in(Watching(units.length, units.force, units.stress)):
        try:
            Spec.model_validate(with_values(tables, [(steps, Marked(1))]))
        except ValidationError as error:
            errors = errors_of(error)
    for line in errors:
        start = line.find(f"unknown key '{steps[-1]}'")
        if start >= 0:
            raise InputError(line[start:])
    return dimensions[0] if dimensions else None


_STARTS_AS_A_NUMBER = re.compile(r"\s*[+−-]?\.?\d")
_RARE_LABELS = {measures.DENSITY: "kg/m³", measures.TEMPERATURE: "K", measures.EXPANSION: "1/K"}


@contextmanager
def about(item: object) -> Iterator[None]:
    """Name the item in each line of an error."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{item}: {line}" for line in str(error).splitlines())) from None


def is_number(value: object) -> bool:
    """Tell whether a value is an int or a float, and not a truth value."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def bare_number(text: str) -> float | None:
    """The number that a text is, if it has no unit."""
    parts = measures.VALUE.fullmatch(text.replace("−", "-"))
    if parts is None or parts[2]:
        return None
    return int(parts[1]) if parts[1].lstrip("+-").isdigit() else float(parts[1])


def tidy(value: float) -> float:
    """Drop the last digit, which a change of unit or a range leaves ragged."""
    return float(f"{value:.15g}")


def _label(units: Units, dimension: Dimension) -> str:
    try:
        return _RARE_LABELS.get(dimension) or units.label(dimension)
    except KeyError:
        return ""


@dataclass(frozen=True)
class Target:
    """The places in a model that a variable sets. With none, its values are only passed to a
    function or to the table."""

    places: tuple[tuple[Steps, float], ...] = ()
    unit: str = ""
    dimension: Dimension | None = None
    units: Units = Units()  # noqa: RUF009
    unclear: str = ""  # why a bare number could be mistaken

    @property
    def label(self) -> str:
        """The unit of the variable's column."""
        return self.unit or ("" if self.dimension is None else _label(self.units, self.dimension))

    def read(self, value: Any) -> Any:
        """A value as the table shows it: numbers are in the unit of `label`."""
        if is_number(value):
            if not math.isfinite(value):
                raise InputError(f"{value} is not a usable number; give a finite one")
            if self.unclear:
                raise InputError(self.unclear)
        elif self.dimension and isinstance(value, str) and _STARTS_AS_A_NUMBER.match(value):
            number = bare_number(value)
            if number is not None:
                return self.read(number)
            one = self.units.read(f"1 {self.unit}", self.dimension)
            return tidy(self.units.read(value, self.dimension) / one)
        return value

    def changes(self, value: Any) -> list[tuple[Steps, Any]]:
        """What a value that has been `read` puts into the model."""
        if not is_number(value):
            if any(factor != 1 for _, factor in self.places):
                raise InputError(f"{value!r} cannot be multiplied by a factor; give a number")
            return [(steps, value) for steps, _ in self.places]
        return [
            (steps, self._as_written(value if factor == 1 else tidy(value * factor)))
            for steps, factor in self.places
        ]

    def _as_written(self, number: float) -> Any:
        if self.dimension is None:
            return int(number) if number == int(number) else number  # a count takes no 3.0
        return f"{number!r} {self.unit}" if self.unit else number


def _factors(path: Any) -> list[tuple[str, float]]:
    paths = [path] if isinstance(path, str) else path
    if isinstance(paths, Mapping):
        pairs = list(paths.items())
    else:
        pairs = [(text, 1) for text in paths] if isinstance(paths, list | tuple) else []
    if not pairs or not all(
        isinstance(text, str) and is_number(factor) and math.isfinite(factor)
        for text, factor in pairs
    ):
        raise InputError(
            "'path' takes a path, a list of paths, or a table of quoted paths and their factors"
        )
    return pairs


def _doubt(written: Any, dimension: Dimension | None, units: Units) -> str:
    """Beside E = "195 GPa", a bare 200 is far more likely a mistake than 200 MPa."""
    if dimension is None or not isinstance(written, str):
        return ""
    parts = measures.VALUE.fullmatch(written.replace("−", "-"))
    if parts is None or math.isclose(units.read(f"1 {parts[2]}", dimension), units.size(dimension)):
        return ""
    return (
        f"the model has '{written}' here, but a bare number is in the model's own units; "
        f"give the values a unit, such as '{parts[2]}'"
    )


def target_in(model: Model, path: Any, unit: str) -> Target:
    """Find the places that a variable's `path` names, and check its unit against them."""
    tables, units = model.definition.tables, model.definition.spec.units.system
    places = []
    dimensions = set()
    unclear = ""
    for text, factor in _factors(path):
        with nullcontext() if text == path else about(text):
            steps = locate(tables, text)
            dimension = dimension_at(tables, steps, units)
        places.append((steps, factor))
        dimensions.add(dimension)
        unclear = unclear or _doubt(value_at(tables, steps), dimension, units)
    if len(dimensions) > 1:
        raise InputError("its paths measure different things; give each kind a variable of its own")
    if unit:
        if dimension is None:
            raise InputError(f"this value has no unit; remove '{unit}'")
        measures.unit_size(unit, dimension)
    return Target(tuple(places), unit, dimension, units, "" if unit else unclear)


def refuse_overlaps(targets: dict[str, Target]) -> None:
    """Refuse two variables that set the same value."""
    places = [(name, steps) for name, target in targets.items() for steps, _ in target.places]
    for number, (name, steps) in enumerate(places):
        for other, others in places[:number]:
            if steps[: len(others)] == others[: len(steps)]:
                raise InputError(f"'{other}' and '{name}' set the same value; keep one of them")
