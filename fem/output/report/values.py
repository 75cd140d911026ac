"""An input's value in the model's units. Its dimension is found by watching its validator."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BeforeValidator, PlainValidator

from ....core import units
from ....core.errors import InputError
from ....core.quantities import Table, reading_in
from ....materials.ageing.fields import Percent
from ...model.interface import Connection
from ...model.spring import Foundation
from ..plots.style import number

_DIGITS = 7
_RARE_LABELS = {units.DENSITY: "kg/m³", units.TEMPERATURE: "K", units.EXPANSION: "1/K"}


def _label(system: units.Units, dimension: units.Dimension) -> str:
    rare = _RARE_LABELS | {
        units.VISCOSITY: f"{system.stress}·days",
        units.ROTATIONAL_STIFFNESS: f"{system.label(units.MOMENT)}/rad",
    }
    return rare.get(dimension) or system.label(dimension)


@cache
def _measure(system: units.Units, reader: Any) -> tuple[float, str] | None:
    """Return what a bare 1 is in internal units, and its label."""
    dimensions: list[units.Dimension] = []

    class Watching(units.Units):
        def read(self, value: object, dimension: units.Dimension) -> float:
            dimensions.append(dimension)
            return system.read(value, dimension)

    if reader is get_args(Percent)[1].func:
        return 1.0, "%"
    with suppress(InputError), reading_in(Watching(system.length, system.force, system.stress)):
        size = reader(1.0)
        if dimensions:
            return size, _label(system, dimensions[0])
    return None


def _unwrapped(hint: Any) -> Iterator[Any]:
    """Yield the plain types and the validators in a type hint."""
    if get_origin(hint) in (Annotated, Union, UnionType):
        for inner in get_args(hint):
            yield from _unwrapped(inner)
    else:
        yield hint


def _leaves(system: units.Units, value: Any, hints: Sequence[Any]) -> tuple[str, list[str]]:
    """Return a value as text, and the unit of each number in it."""
    hints = [plain for hint in hints for plain in _unwrapped(hint)]
    if isinstance(value, tuple | list):
        inner = next((get_args(hint) for hint in hints if get_origin(hint) is tuple), (None, ...))
        inner = inner[:1] * len(value) if inner[-1] is ... else inner
        parts = [_leaves(system, one, [hint]) for one, hint in zip(value, inner, strict=True)]
        return f"[{', '.join(text for text, _ in parts)}]", [
            u for _, labels in parts for u in labels
        ]
    if not isinstance(value, float):
        return str(value).lower() if isinstance(value, bool) else str(value), []
    readers = (h.func for h in hints if isinstance(h, BeforeValidator | PlainValidator))
    size, unit = next(filter(None, (_measure(system, reader) for reader in readers)), (1.0, ""))
    return ("rigid", []) if math.isinf(value) else (number(value / size, _DIGITS), [unit])


def with_its_unit(system: units.Units, table: Table, key: str, value: Any) -> tuple[str, str]:
    """Return the value of a table's key as text, and its unit."""
    field = type(table).model_fields[key]
    if isinstance(value, tuple) and key in ("qx", "qy", "qz", "tx") and value[0] == value[1]:
        text, labels = _leaves(system, value[0], get_args(field.annotation)[:1])
    else:
        text, labels = _leaves(system, value, [field.annotation, *field.metadata])
    if isinstance(value, tuple) and all(isinstance(one, str) for one in value):
        text = ", ".join(value)
    if key == "stiffness" and isinstance(table, Connection | Foundation) and labels:
        return text, f"{system.force}/{system.length}²"
    kinds = list(dict.fromkeys(labels))
    return text, f"[{', '.join(u or '–' for u in kinds)}]" if len(kinds) > 1 else "".join(kinds)
