"""What can be read of an invalid model, so that its other checks can still be made."""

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
from ..route import Route
from ..section import SectionHeights, read_section
from ..spec import Spec, UnitNames, with_rigid_links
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
        """The names that are written in a table, whether or not they could be read."""
        return dict.fromkeys((*self.written[table], *getattr(self, table)))

    def has_all(self, *tables: str) -> bool:
        """Whether every entry in these tables could be read."""
        return self.unread.isdisjoint(tables)

    @cached_property
    def heights(self) -> dict[str, SectionHeights]:
        """The heights of those members' sections that can be found."""
        return _readable(self.members, lambda name: self._heights_of(name, self.section_of(name)))

    @cached_property
    def routes(self) -> dict[str, Route]:
        """The routes of those tendons that can be laid out."""
        return _readable(self.tendons, lambda name: self.route_of(self.tendons[name]))


def _or_none(read: Callable[[Any], Any], given: Any) -> Any:
    with suppress(ValueError, LookupError):
        return read(given)
    return None


def _readable(names: Collection[str], read: Callable[[str], Any]) -> dict[str, Any]:
    entries = {name: _or_none(read, name) for name in names}
    return {name: entry for name, entry in entries.items() if entry is not None}


def _part_of_stage(given: Any, number: int) -> Stage:
    """What can be read of an invalid stage. Its loads keep their places in the list."""
    keys = given if isinstance(given, dict) else {}
    name = {"name": keys["name"] if isinstance(keys.get("name"), str) else str(number)}
    loads = keys["loads"] if isinstance(keys.get("loads"), list) else []
    read = {"loads": tuple(_or_none(read_load, load) or UnreadLoad() for load in loads)}
    for key in ("stress", "build", "remove"):
        alone = _or_none(Stage.model_validate, name | {key: keys.get(key, ())})
        if alone:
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
    """The entries that can be read; and those that cannot, by their places."""
    keys: dict[str, Any] = {"written": {}}
    left: dict[str, Any] = {}
    unread = set() if units else {"units"}
    for table, read in _READERS.items():
        typed = tables.get(table, {})
        entries = typed if isinstance(typed, dict) else {}
        keys["written"][table] = [name for name in entries if isinstance(name, str)]
        keys[table] = _readable(keys["written"][table], lambda name: read(entries[name]))  # noqa: B023
        left |= {f"{table}.{n}": entry for n, entry in entries.items() if n not in keys[table]}
        unread |= {table} if entries is not typed or len(keys[table]) < len(entries) else set()
    stages = tables["stages"] if isinstance(tables.get("stages"), list) else []
    whole = [_or_none(Stage.model_validate, stage) for stage in stages]
    keys["stages"] = tuple(
        entry or _part_of_stage(stages[i], i + 1) for i, entry in enumerate(whole)
    )
    unread |= set() if whole and all(whole) else {"stages"}
    for stage, given in zip(keys["stages"], stages, strict=True):
        for index, (place, load) in enumerate(stage.placed_loads):
            if isinstance(load, UnreadLoad):
                left[place] = given["loads"][index]
    keys["geometry"] = "small" if tables.get("geometry") == "small" else "large"
    unread |= set() if tables.get("geometry", "large") == keys["geometry"] else {"geometry"}
    return PartialSpec.model_construct(units=units, unread=frozenset(unread), **keys), left


def remaining_errors(tables: dict[str, Any]) -> list[str]:
    """The errors of the checks across tables, except those that an unreadable entry causes."""
    misspelt = {key: get_close_matches(key, Spec.model_fields, 1, LIKENESS) for key in tables}
    tables = {meant[0]: tables[key] for key, meant in misspelt.items() if meant} | tables
    units = _or_none(UnitNames.model_validate, tables.get("units"))
    with reading_in(units.system if units else Units()):
        spec, left = _read(tables, units)
    errors = [
        message
        for place, entry in left.items()
        if isinstance(entry, dict)
        for kind, name in _names_used(entry)
        for message in missing(place, kind, name, spec.names_in(f"{kind}s"))
    ]
    errors += further_errors(with_rigid_links(spec))
    # A table that is absent or no table has had its own error, and would leave every name missing.
    absent = {t for t in ("materials", "sections", "members") if not spec.written[t]}
    absent |= {t for t in spec.unread & spec.written.keys() if not spec.written[t]}
    absent |= set() if spec.stages else {"stages"}

    def follows(message: str) -> bool:
        match = _MISSING_NAME.search(message)
        if not match:
            return False
        if match[1] is None:
            return not spec.has_all("members", "supports", "tendons", "stages")
        table = match[1] if match[1] == "traffic" else f"{match[1]}s"
        return table in absent or match[2] in spec.written.get(table, ())

    return [message for message in dict.fromkeys(errors) if not follows(message)]
