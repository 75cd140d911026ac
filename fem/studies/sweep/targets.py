"""Where a variable goes in the model, and the unit of its numbers."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

from ....core import units as measures
from ....core.errors import InputError
from ....core.units import Dimension, Units
from ...api.model import Model
from .paths import Steps, dimension_at, locate, value_at

_STARTS_AS_A_NUMBER = re.compile(r"\s*[+−-]?\.?\d")
_RARE_LABELS = {measures.DENSITY: "kg/m³", measures.TEMPERATURE: "K", measures.EXPANSION: "1/K"}


@contextmanager
def about(item: object) -> Iterator[None]:
    """Name the item in each line of a fault."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{item}: {line}" for line in str(error).splitlines())) from None


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def bare_number(text: str) -> float | None:
    """The number that a text is, if it has no unit."""
    parts = measures._VALUE.fullmatch(text.replace("−", "-"))
    if parts is None or parts[2]:
        return None
    return int(parts[1]) if parts[1].lstrip("+-").isdigit() else float(parts[1])


def tidy(value: float) -> float:
    """Without the last digit, which a change of unit or a range leaves ragged."""
    return float(f"{value:.15g}")


def _label(units: Units, dimension: Dimension) -> str:
    try:
        return _RARE_LABELS.get(dimension) or units.label(dimension)
    except KeyError:
        return ""


@dataclass(frozen=True)
class Target:
    """With no `places`, values are only passed on: to a function, or to the table."""

    places: tuple[tuple[Steps, float], ...] = ()
    unit: str = ""
    dimension: Dimension | None = None
    units: Units = Units()  # noqa: RUF009
    unclear: str = ""  # why a bare number could be mistaken

    @property
    def label(self) -> str:
        return self.unit or ("" if self.dimension is None else _label(self.units, self.dimension))

    def read(self, value: Any) -> Any:
        """A value as the table shows it: numbers are in the unit of `label`."""
        if is_number(value):
            if not math.isfinite(value):
                raise InputError(f"{value} is not a usable number; give a finite one")
            if self.unclear:
                raise InputError(self.unclear)
        elif self.dimension and isinstance(value, str) and _STARTS_AS_A_NUMBER.match(value):
            if (number := bare_number(value)) is not None:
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
        pairs = [(each, 1) for each in paths] if isinstance(paths, list | tuple) else []
    if not pairs or not all(
        isinstance(each, str) and is_number(factor) and math.isfinite(factor)
        for each, factor in pairs
    ):
        raise InputError(
            "'path' takes a path, a list of paths, or a table of quoted paths and their factors"
        )
    return pairs


def _doubt(written: Any, dimension: Dimension | None, units: Units) -> str:
    """Beside E = "195 GPa", a bare 200 is far more likely a slip than 200 MPa."""
    if dimension is None or not isinstance(written, str):
        return ""
    parts = measures._VALUE.fullmatch(written.replace("−", "-"))
    if parts is None or math.isclose(units.read(f"1 {parts[2]}", dimension), units.size(dimension)):
        return ""
    return (
        f"the model has '{written}' here, but a bare number is in the model's own units; "
        f"give the values a unit, such as '{parts[2]}'"
    )


def target_in(model: Model, path: Any, unit: str) -> Target:
    tables, units = model.definition.tables, model.definition.spec.units.system
    places, dimensions, unclear = [], set(), ""
    for each, factor in _factors(path):
        with nullcontext() if each == path else about(each):
            steps = locate(tables, each)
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
    places = [(name, steps) for name, target in targets.items() for steps, _ in target.places]
    for number, (name, steps) in enumerate(places):
        for other, others in places[:number]:
            if steps[: len(others)] == others[: len(steps)]:
                raise InputError(f"'{other}' and '{name}' set the same value; keep one of them")
