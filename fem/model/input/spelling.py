"""Keys, keywords and units in other letter case, put as the program spells them.

The schema says which words may stand where, so the names that a user gives are never touched.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from ....core import units
from ..schema import UNIT, WITH_UNIT, Schema, model_schema

# Only the full-width forms of plain characters: NFKC would also turn 10² into 102.
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
# Each is a unit in its own right, or might be either milli or mega.
_AMBIGUOUS_UNITS = {"mN", "mn", "Mn", "mNm", "mnm", "mPa", "Mm", "nm", "Mrad", "MRAD", "k", "T"}
_KIND_KEYS = "type", "shape", "model"


def _folded(word: str) -> str:
    return word.translate(_NARROW).strip().casefold()


def _spelled(word: Any, valid: Collection[Any]) -> Any:
    """As it is, unless exactly one valid word differs from it only in case."""
    if not isinstance(word, str) or word in valid:
        return word
    alike = {
        spelling
        for spelling in valid
        if isinstance(spelling, str) and _folded(spelling) == _folded(word)
    }
    return alike.pop() if len(alike) == 1 else word


def _with_units_spelled(text: str) -> str:
    def spelled(name: re.Match[str]) -> str:
        return name[0] if name[0] in _AMBIGUOUS_UNITS else str(_spelled(name[0], units.KNOWN_UNITS))

    return re.sub("[A-Za-z]+", spelled, text.translate(_NARROW))


def _forms(schemas: Iterable[Schema]) -> Iterator[Schema]:
    for schema in schemas:
        if "$ref" in schema:
            yield model_schema()["definitions"][schema["$ref"].rpartition("/")[2]]
        else:
            yield from _forms(schema["anyOf"]) if "anyOf" in schema else [schema]


def _is_its_kind(table: dict[Any, Any], form: Schema) -> bool:
    for key, value in table.items():
        words = form["properties"].get(_spelled(key, _KIND_KEYS), {}).get("enum", ())
        if len(words) == 1 and _spelled(value, words) == words[0]:
            return True
    return False


def _table(table: dict[Any, Any], forms: list[Schema]) -> dict[Any, Any]:
    entries = [f["additionalProperties"] for f in forms if f.get("additionalProperties")]
    if entries:
        return {name: _value(entry, entries) for name, entry in table.items()}
    forms = [form for form in forms if "properties" in form]
    if len(forms) > 1:
        forms = [form for form in forms if _is_its_kind(table, form)] or forms
    valid = {key for form in forms for key in form["properties"]}
    clean: dict[Any, Any] = {}
    for written, value in table.items():
        key = _spelled(written, valid)
        if key != written and (key in table or key in clean):
            key = written  # it is there twice, and neither may be lost
        clean[key] = _value(value, [f["properties"][key] for f in forms if key in f["properties"]])
    return clean


def _value(value: Any, schemas: list[Schema]) -> Any:
    if not isinstance(value, dict | list | str):
        return value
    forms = list(_forms(schemas))
    if isinstance(value, dict):
        return _table(value, forms)
    if isinstance(value, list):
        entries = [form["items"] for form in forms if "items" in form]
        return [_value(entry, entries) for entry in value]
    is_number = re.match(WITH_UNIT, value.translate(_NARROW))
    if UNIT in forms or (is_number and any("pattern" in form for form in forms)):
        return _with_units_spelled(value)
    return _spelled(value, [word for form in forms for word in form.get("enum", ())])


def respelled(tables: dict[str, Any]) -> dict[str, Any]:
    """The tables with their keys, keywords and units in the program's letter case."""
    return _table(tables, [model_schema()])
