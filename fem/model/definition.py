"""From a model's keys to its checked definition, or to all its input errors at once."""

import copy
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import InputError, counting_from_one
from ...core.quantities import reading_in
from ...core.units import Units
from .checks import check
from .grillage import with_decks
from .input.files import in_file, tables_and_errors
from .input.partial_spec import remaining_errors
from .input.plain import plain_data
from .input.spelling import respelled
from .limits import refuse_excess
from .mesh_tables import with_mesh
from .spec import Spec, UnitNames, with_rigid_links
from .writing_out import Tables, read_as

_NO_UNITS = (
    "model: the key 'units' is missing; add, for example, "
    'units = { length = "mm", force = "kN", stress = "MPa" }'
)
# These can be judged without the members that a deck or a mesh would have made.
_BESIDE_MEMBERS = "units", "materials", "sections", "tendons", "probes"


class Definition(NamedTuple):
    """A checked model: its tables as the user gave them, and the same in internal units."""

    tables: Tables  # with a mesh as its members
    written_out: Tables  # and each deck too
    spec: Spec

    def to_dict(self) -> Tables:
        """A copy of the tables, which may be edited."""
        return copy.deepcopy(self.tables)


def written_out(tables: Tables) -> Tables:
    """The tables with each deck as its members and supports."""
    if "decks" not in tables:
        return tables
    with reading_in(read_as(UnitNames, tables.get("units", {}), "units").system):
        return with_decks(tables)


def _unchecked_spec(tables: Tables) -> Spec:
    for table in ("members", "stages"):
        entries = tables.get(table)
        if isinstance(entries, dict | list):
            refuse_excess(table, table, len(entries), "give fewer")
    try:
        units = UnitNames.model_validate(tables.get("units")).system
    except ValueError:
        units = Units()  # the error is found again below, beside all the others
    try:
        with reading_in(units):
            return read_as(Spec, tables)
    except InputError as error:
        bare = "model: the key 'units' is missing; add it"
        raise InputError(str(error).replace(bare, _NO_UNITS)) from None


def _errors_beside_members(tables: Tables) -> list[str]:
    beside: dict[str, Any] = {key: tables[key] for key in _BESIDE_MEMBERS if key in tables}
    errors = [
        message
        for message in remaining_errors(beside)
        if "there is no support named" not in message
    ]
    try:
        _unchecked_spec(beside)
    except InputError as error:
        errors = str(error).split("\n") + errors
    return [message for message in errors if message.startswith(_BESIDE_MEMBERS[1:])]


def _read(keys: Tables, whole: list[Tables]) -> Definition:
    """`whole` is given the written-out tables as soon as there are any."""
    tables = with_mesh(keys)
    whole.append(written_out(tables))
    spec = with_rigid_links(_unchecked_spec(whole[-1]))
    check(spec)
    return Definition(tables, whole[-1], spec)


def _read_keys(keys: Tables) -> Definition:
    """A sound model takes one pass. Only an invalid one is respelled and searched further."""
    whole: list[Tables] = []
    try:
        return _read(keys, whole)
    except InputError as error:
        errors = str(error).split("\n")
    if len(errors) == 1 and "beyond the limit" in errors[0]:
        raise InputError(errors[0])
    clean = respelled(keys)
    if repr(clean) != repr(keys):
        return _read_keys(clean)
    errors += remaining_errors(whole[0]) if whole else _errors_beside_members(keys)
    raise InputError("\n".join(dict.fromkeys(errors)))


def define(keys: Mapping[str, Any]) -> Definition:
    """Read and check the keys of a model. Raises `InputError` with every error that it finds."""
    return _read_keys(plain_data(keys, is_model=True))


def read_definition(path: str | PathLike[str]) -> Definition:
    """Read and check a TOML or JSON model file. Its errors have their lines, and count from 1."""
    errors: list[str] = []
    try:
        with counting_from_one():
            tables, errors = tables_and_errors(Path(path))
            definition = define(tables)
    except InputError as error:
        errors.append(str(error))
    if errors:
        raise in_file(path, "\n".join(errors))
    return definition
