"""What can be read of a faulty model, so that its other checks can still be made."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property
from typing import Any, ClassVar

from ....core.quantities import reading_in
from ....core.units import Units
from ..checks import further_errors
from ..checks.names import missing
from ..load import UnreadLoad, read_load
from ..materials import read_material
from ..member import Member
from ..probe import Probe
from ..rigid_links import with_rigid_links
from ..route import Route
from ..section import read_section
from ..spec import Levels, Spec, UnitNames
from ..stage import Stage
from ..support import Support
from ..tendon import Tendon
from ..traffic import Combination, Traffic
from .table_errors import LIKENESS

_READERS: dict[str, Callable[[Any], Any]] = {
    "materials": read_material,
    "sections": read_section,
    "members": Member.model_validate,
    "supports": Support.model_validate,
    "tendons": Tendon.model_validate,
    "probes": Probe.model_validate,
    "traffic": Traffic.model_validate,
    "combinations": Combination.model_validate,
}
_NAMING_KEYS = "material", "section", "member", "support", "tendon", "probe"
_MISSING_NAME = re.compile(r"(?:there is no (\w+)|nothing is) named '(.*?)';")


class PartialSpec(Spec):
    """It holds the entries that could be read, and the names of all."""

    is_partial: ClassVar[bool] = True
    written: dict[str, list[str]]
    unread: frozenset[str]  # the tables that lack an entry

    def names_in(self, table: str) -> Collection[str]:
        return dict.fromkeys((*self.written[table], *getattr(self, table)))

    def has_all(self, *tables: str) -> bool:
        return self.unread.isdisjoint(tables)

    @cached_property
    def levels(self) -> dict[str, Levels]:
        return _each(self.members, lambda name: self._levels_of(name, self.section_of(name)))

    @cached_property
    def routes(self) -> dict[str, Route]:
        return _each(self.tendons, lambda name: self.route_of(self.tendons[name]))


def _or_none(read: Callable[[Any], Any], given: Any) -> Any:
    with suppress(ValueError, LookupError):
        return read(given)
    return None


def _each(names: Collection[str], read: Callable[[str], Any]) -> dict[str, Any]:
    return {name: own for name in names if (own := _or_none(read, name)) is not None}


def _part_of_stage(given: Any, number: int) -> Stage:
    """Its loads keep their numbers."""
    keys = given if isinstance(given, dict) else {}
    name = {"name": keys["name"] if isinstance(keys.get("name"), str) else str(number)}
    loads = keys["loads"] if isinstance(keys.get("loads"), list) else []
    read = {"loads": tuple(_or_none(read_load, load) or UnreadLoad() for load in loads)}
    for key in ("stress", "build", "remove"):
        if alone := _or_none(Stage.model_validate, name | {key: keys.get(key, ())}):
            read[key] = getattr(alone, key)
    return Stage.model_construct(**name, **read)  # type: ignore[arg-type]


def _names_used(given: Any) -> Iterator[tuple[str, str]]:
    for key, value in given.items() if isinstance(given, dict) else enumerate(given):
        if key in _NAMING_KEYS:
            names = value if isinstance(value, list) else [value]
            yield from ((key, name) for name in names if isinstance(name, str))
        elif isinstance(value, dict | list):
            yield from _names_used(value)


def _read(tables: dict[str, Any], units: UnitNames | None) -> tuple[PartialSpec, dict[str, Any]]:
    """Also each entry that could not be read, by its place."""
    keys: dict[str, Any] = {"written": {}}
    left: dict[str, Any] = {}
    unread = set() if units else {"units"}
    for table, read in _READERS.items():
        typed = tables.get(table, {})
        entries = typed if isinstance(typed, dict) else {}
        keys["written"][table] = [name for name in entries if isinstance(name, str)]
        keys[table] = _each(keys["written"][table], lambda name: read(entries[name]))  # noqa: B023
        left |= {f"{table}.{n}": own for n, own in entries.items() if n not in keys[table]}
        unread |= {table} if entries is not typed or len(keys[table]) < len(entries) else set()
    stages = tables["stages"] if isinstance(tables.get("stages"), list) else []
    whole = [_or_none(Stage.model_validate, stage) for stage in stages]
    keys["stages"] = tuple(own or _part_of_stage(stages[i], i + 1) for i, own in enumerate(whole))
    unread |= set() if whole and all(whole) else {"stages"}
    for stage, given in zip(keys["stages"], stages, strict=True):
        for index, load in enumerate(stage.loads):
            if isinstance(load, UnreadLoad):
                left[f"stage '{stage.name}', load {index + 1}"] = given["loads"][index]
    keys["geometry"] = "small" if tables.get("geometry") == "small" else "large"
    unread |= set() if tables.get("geometry", "large") == keys["geometry"] else {"geometry"}
    return PartialSpec.model_construct(units=units, unread=frozenset(unread), **keys), left


def remaining_errors(tables: dict[str, Any]) -> list[str]:
    """Those of the checks across tables. None of them follows from an entry that is unreadable."""
    misspelt = {key: get_close_matches(key, Spec.model_fields, 1, LIKENESS) for key in tables}
    tables = {meant[0]: tables[key] for key, meant in misspelt.items() if meant} | tables
    units = _or_none(UnitNames.model_validate, tables.get("units"))
    with reading_in(units.system if units else Units()):
        remains, left = _read(tables, units)
    faults = [
        fault
        for place, entry in left.items()
        if isinstance(entry, dict)
        for kind, name in _names_used(entry)
        for fault in missing(place, kind, name, remains.names_in(f"{kind}s"))
    ]
    faults += further_errors(with_rigid_links(remains))
    # A table that is absent or no table has had its own fault, and would leave every name missing.
    absent = {t for t in ("materials", "sections", "members") if not remains.written[t]}
    absent |= {t for t in remains.unread & remains.written.keys() if not remains.written[t]}
    absent |= set() if remains.stages else {"stages"}

    def follows(fault: str) -> bool:
        if not (found := _MISSING_NAME.search(fault)):
            return False
        if found[1] is None:
            return not remains.has_all("members", "supports", "tendons", "stages")
        table = found[1] if found[1] == "traffic" else f"{found[1]}s"
        return table in absent or found[2] in remains.written.get(table, ())

    return [fault for fault in dict.fromkeys(faults) if not follows(fault)]
