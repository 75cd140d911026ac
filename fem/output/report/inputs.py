"""Every input with its unit, and every default that took effect."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BeforeValidator, PlainValidator

from ....core import units
from ....core.errors import InputError
from ....core.quantities import Table, reading_in
from ....core.units import FORCE
from ....materials.ageing.fields import Percent
from ...model.deck import Deck
from ...model.interface import Connection
from ...model.spec import RIGID
from ...model.spring import Foundation
from ...model.stage import Stage
from ...model.writing_out import read_as
from ...results.solution import Solution
from ..plots.style import number
from .blocks import Block, Entry, Listing, Text
from .defaults import derived, idle_keys
from .stage_descriptions import goal_of

_DIGITS = 7
_RARE_LABELS = {units.DENSITY: "kg/m³", units.TEMPERATURE: "K", units.EXPANSION: "1/K"}
_MOST_COLUMNS, _LONGEST_CELL, _MOST_ROWS = 9, 40, 2000
Item = tuple[str, Table]


def _label(system: units.Units, dimension: units.Dimension) -> str:
    rare = _RARE_LABELS | {
        units.VISCOSITY: f"{system.stress}·days",
        units.ROTATIONAL_STIFFNESS: f"{system.label(units.MOMENT)}/rad",
    }
    return rare.get(dimension) or system.label(dimension)


@cache
def _measure(system: units.Units, reader: Any) -> tuple[float, str] | None:
    """Return what a bare 1 is in internal units, and its label, by watching a key's validator."""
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


def _with_unit(system: units.Units, table: Table, key: str, value: Any) -> tuple[str, str]:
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


def _of_stage(solution: Solution, stage: Stage, key: str) -> str:
    if key == "until":
        return goal_of(solution.spec, stage)
    show = solution.spec.units.system.show
    return ", then ".join(
        " with ".join(
            j.tendon + ("" if j.force is None else f" to {show(j.force, FORCE)}") for j in group
        )
        for group in stage.stress
    )


def _entries(
    solution: Solution,
    name: str,
    table: Table,
    lists: dict[str, list[Item]],
    host: Table | None = None,
) -> Iterator[Entry]:
    """Yield the inputs of a table. The lists of tables that it holds are added to `lists`."""
    defaults, idle = derived(solution, name, table, host), idle_keys(solution, table)
    kinds = ("type", "shape", "model")
    for key in sorted(type(table).model_fields, key=lambda key: key not in kinds):
        value = getattr(table, key)
        is_default = value is None or key not in table.model_fields_set
        value = defaults.get(key) if value is None else value
        if value is None or value == () or (is_default and key in idle):
            continue
        if getattr(table, "type", "") == "rigid" and key in ("section", "elements"):
            continue
        if isinstance(table, Stage) and key in ("until", "stress", "name"):
            if key != "name":
                yield Entry(key, _of_stage(solution, table, key))
        elif isinstance(value, Table):
            inner: dict[str, list[Item]] = {}
            for entry in _entries(solution, name, value, inner, table):
                yield entry._replace(key=f"{key}.{entry.key}")
            for title, items in inner.items():
                lists.setdefault(f"{key}.{title}", []).extend(items)
        elif isinstance(value, Mapping):  # which a deck passes on, to the members listed below
            yield from (Entry(passed, "see each member or support") for passed in value)
        elif isinstance(value, tuple) and isinstance(value[0], Table):
            lists.setdefault(key, []).extend((name, item) for item in value)
        else:
            shown = _with_unit(solution.spec.units.system, table, key, value)
            yield Entry(key, *shown, is_default)


def _listing(caption: str, rows: list[tuple[str, list[Entry]]]) -> Listing:
    shared = [e for e in rows[0][1] if e.is_default and all(e in entries for _, entries in rows)]
    shared = shared if len(rows) > 1 else []
    rows = [(name, [entry for entry in entries if entry not in shared]) for name, entries in rows]
    columns = list(dict.fromkeys((e.key, e.unit) for _, entries in rows for e in entries))
    is_long = any(len(entry.value) > _LONGEST_CELL for _, entries in rows for entry in entries)
    if len(columns) > _MOST_COLUMNS or is_long:
        return Listing(caption, [], list(rows), shared)
    by_column = ((name, {(e.key, e.unit): e for e in entries}) for name, entries in rows)
    return Listing(caption, columns, [(n, [*map(e.get, columns)]) for n, e in by_column], shared)


def _listings(solution: Solution, caption: str, items: list[Item]) -> Iterator[Block]:
    lists: dict[str, list[Item]] = {}
    rows = [
        (name, list(_entries(solution, name, table, lists))) for name, table in items[:_MOST_ROWS]
    ]
    if any(entries for _, entries in rows):
        yield _listing(caption, rows)
    if len(items) > _MOST_ROWS:
        yield Text(f"These are the first {_MOST_ROWS} of {len(items)}; the model has all.", "alarm")
    for key, inner in lists.items():
        yield from _listings(solution, f"{caption.partition(':')[0]}: {key}", inner)


def _sections(solution: Solution) -> list[Item]:
    """A section of one shape is written as that shape."""
    items: list[Item] = []
    for name, section in solution.spec.sections.items():
        is_composed = len(section.parts) > 1 or section.net > section.parts[0].net
        items.append((name, section if is_composed else section.parts[0]))
    return items


def _decks(solution: Solution) -> list[Item]:
    decks: dict[str, Any] = solution.definition.tables.get("decks", {})
    with reading_in(solution.spec.units.system):
        return [(name, read_as(Deck, keys)) for name, keys in decks.items()]


def inputs(solution: Solution) -> Iterator[Block]:
    """Yield the chapter on the inputs."""
    spec = solution.spec
    yield Text(
        "Values are as the analysis used them, in the model's units. Those in grey with † were not "
        "given: they are defaults, or follow from other values. A load's components that are not "
        "listed are zero, and what a deck, a mesh file or placed traffic makes is listed as given.",
        "note",
    )
    general = [Entry(key, getattr(spec.units, key)) for key in ("length", "force", "stress")]
    general.append(Entry("geometry", spec.geometry, "", "geometry" not in spec.model_fields_set))
    yield Listing("Units and geometry", [], [("model", general)], [])
    tables: dict[str, list[Item]] = {
        "Materials": list(spec.materials.items()),
        "Sections": _sections(solution),
        "Decks": _decks(solution),
        "Members": list(spec.members.items()),
        "Supports": list(spec.supports.items()),
        "Tendons": list(spec.tendons.items()),
        "Stages": [(stage.name, stage) for stage in spec.stages],
        "Traffic": list(spec.traffic.items()),
        "Combinations": list(spec.combinations.items()),
        "Probes": list(spec.probes.items()),
    }
    made = {RIGID} if any(member.type == "rigid" for member in spec.members.values()) else set()
    for caption, items in tables.items():
        hidden = made if caption in ("Materials", "Sections") else ()
        yield from _listings(solution, caption, [item for item in items if item[0] not in hidden])
