"""The model's keys as a JSON Schema, made from the tables that read them.

pydantic's own would describe a table once it is read, and not the ways in which it is written.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from ...core import units
from ...core.quantities import NOT_NEGATIVE, POSITIVE, Table, one_or_more, reading_in
from ...materials import ageing
from ...materials.material import Material
from .deck import AreaLoad, Bearings, Deck, Passing
from .interface import Connection
from .joint import Joint, JointFormula
from .load import LOAD_KINDS, PointLoad, both_ends
from .materials import MATERIALS
from .member import Member, one_point_or_more
from .mesh_tables import MeshKeys
from .probe import QUANTITIES, Probe
from .section import Section
from .shapes import SHAPES, Shape
from .spec import FORMAT, Spec, UnitNames
from .spring import Spring
from .stage import Jacking, Stage, Until
from .support import Support
from .traffic import thrice

Schema = dict[str, Any]
# The descriptions of a table's keys, and under "" that of the table itself.
Describe = Callable[[type[Table]], dict[str, str]]

WITH_UNIT = r"^\s*[-+−]?\.?[0-9]"
_QUANTITY: Schema = {"type": ["number", "string"], "pattern": WITH_UNIT}
_TEXT: Schema = {"type": "string"}
UNIT: Schema = {"type": "string", "description": "The name of a unit."}
_PLAIN: dict[Any, Schema] = {str: _TEXT, Path: _TEXT, Any: _QUANTITY}
_PLAIN |= {bool: {"type": "boolean"}, int: {"type": "integer"}}
_LONE_OR_LISTED = one_or_more, both_ends, thrice, one_point_or_more
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
_LENGTHS = {"min_length": "minItems", "max_length": "maxItems"}
_KINDS: dict[type, Iterable[type[Table]]] = {
    Material: MATERIALS,
    Shape: SHAPES,
    Section: (*SHAPES, Section),
    ageing.Creep: ageing.CREEP_MODELS,
    ageing.Shrinkage: ageing.SHRINKAGE_MODELS,
    ageing.Relaxation: ageing.RELAXATION_MODELS,
}
# What a table's short form is.
_SHORT: dict[type, Schema] = {Jacking: _TEXT, Spring: _QUANTITY, Bearings: {"enum": [False]}}


def _either(*choices: Schema) -> Schema:
    flat = [one for choice in choices for one in choice.get("anyOf", [choice])]
    return flat[0] if len(flat) == 1 else {"anyOf": flat}


def _words(*words: Any) -> Schema:
    return {"enum": list(words)}


def _named(entry: Schema) -> Schema:
    return {"type": "object", "additionalProperties": entry}


def _quantity(marks: list[Any]) -> Schema:
    """Its reader is tried once, to see which dimension it asks for."""
    asked: list[units.Dimension] = []

    class Watching(units.Units):
        def read(self, value: object, dimension: units.Dimension) -> float:
            asked.append(dimension)
            return 1.0

    for mark in (mark for mark in marks if isinstance(mark, BeforeValidator)):
        reader: Callable[..., Any] = mark.func
        with suppress(ValueError), reading_in(Watching()):
            reader("1 unit")
    schema = dict(_QUANTITY)
    if asked and asked[0] != units.NUMBER:
        name, unit = units.DESCRIPTIONS[asked[0]]
        schema["description"] = f'{name.capitalize()}: a number, or text such as "12.5 {unit}".'
    if POSITIVE in marks or NOT_NEGATIVE in marks:
        schema["exclusiveMinimum" if POSITIVE in marks else "minimum"] = 0
    return schema


class _Writer:
    def __init__(self, describe: Describe | None) -> None:
        self._describe = describe
        self.definitions: dict[str, Schema] = {}

    def of(self, kind: Any, marks: Iterable[Any] = ()) -> Schema:
        marks = [m for mark in marks for m in getattr(mark, "metadata", [mark])]
        origin = get_origin(kind)
        inner = get_args(kind)
        if origin is Annotated:
            return self.of(inner[0], [*inner[1:], *marks])
        if origin in (Union, UnionType):
            return _either(*(self.of(one, marks) for one in inner if one is not NoneType))
        if origin is Literal:
            return _words(*inner)
        if origin is dict:
            return _named(self.of(inner[1]))
        if origin is tuple:
            return self._list(inner, marks)
        if isinstance(kind, type) and issubclass(kind, Table):
            short = [form for base, form in _SHORT.items() if issubclass(kind, base)]
            tables: Iterable[type[Table]] = _KINDS.get(kind) or (kind,)
            return _either(*map(self.reference, tables), *short)
        schema = _quantity(marks) if kind is float else dict(_PLAIN[kind])
        schema |= {to: getattr(m, k) for m in marks for k, to in _BOUNDS.items() if hasattr(m, k)}
        words = [word for mark in marks for word in getattr(mark, "words", ())]
        return _either(schema, _words(*words)) if words else schema

    def _list(self, inner: tuple[Any, ...], marks: list[Any]) -> Schema:
        entries = [self.of(kind) for kind in inner if kind is not Ellipsis]
        entry = entries[0] if entries.count(entries[0]) == len(entries) else _QUANTITY
        schema: Schema = {"type": "array", "items": entry}
        if inner[-1] is not Ellipsis:
            schema |= dict.fromkeys(_LENGTHS.values(), len(inner))
        schema |= {to: getattr(m, k) for m in marks for k, to in _LENGTHS.items() if hasattr(m, k)}
        may_be_lone = any(getattr(mark, "func", None) in _LONE_OR_LISTED for mark in marks)
        return _either(schema, entry) if may_be_lone else schema

    def _key(self, table: type[Table], key: str, field: FieldInfo) -> Schema:
        def is_of(*owners: type[Table]) -> bool:
            return issubclass(table, owners)

        match key:
            case "format" if is_of(Spec):
                return _words(FORMAT)
            case "until" if is_of(Stage):
                return _either(_words("failure"), self.reference(Until))
            case "loads" if is_of(Stage):
                kinds = [*map(self.reference, LOAD_KINDS), self.reference(AreaLoad)]
                return {"type": "array", "items": _either(*kinds)}
            case "quantity" if is_of(Probe):
                return _words(
                    *{name: None for quantities in QUANTITIES.values() for name in quantities}
                )
            case "length" | "force" | "stress" if is_of(UnitNames, MeshKeys):
                return UNIT
            case "axes" if is_of(MeshKeys):
                return _words(*MeshKeys.all_axes)
        schema = self.of(field.annotation, field.metadata)
        match key:
            case "at" if is_of(Support, PointLoad):
                return _either(schema, _TEXT | {"description": "A group of a mesh's points."})
            case "stiffness" if is_of(Connection):
                return _either(schema, _words("rigid"))
            case "shear_strength" if is_of(Joint):
                return _either(schema, self.reference(JointFormula))
        # Numbers are left out, since their defaults are in internal units.
        is_shown = isinstance(field.default, str | bool) and field.default != ""
        return schema | {"default": field.default} if is_shown else schema

    def table(self, table: type[Table]) -> Schema:
        fields = {key: field for key, field in table.model_fields.items() if key != "passed"}
        keys = {key: self._key(table, key, field) for key, field in fields.items()}
        required = [key for key, field in fields.items() if field.is_required()]
        if any(table in kinds for kinds in _KINDS.values()):
            required += [k for k in ("type", "shape", "model") if k in keys and k not in required]
        if issubclass(table, Passing):
            passed = self.table(table.makes)["properties"]
            keys = {key: passed[key] for key in passed if key not in table.withheld} | keys
        schema = {"type": "object", "properties": keys, "additionalProperties": False}
        # Keys that are typed over a member of a deck or a mesh need not be all of them.
        return schema | {"required": required} if required and table is not Member else schema

    def add_descriptions(self, schema: Schema, table: type[Table]) -> None:
        texts = self._describe(table) if self._describe else {}
        if texts.get(""):
            schema["description"] = texts[""]
        for key, form in schema["properties"].items():
            if key in texts:
                text = f"{texts[key]} {form.get('description', '')}".strip()
                schema["properties"][key] = form | {"description": text}

    def reference(self, table: type[Table]) -> Schema:
        if table.__name__ not in self.definitions:
            self.definitions[table.__name__] = self.table(table)
            self.add_descriptions(self.definitions[table.__name__], table)
        return {"$ref": f"#/definitions/{table.__name__}"}


@cache
def model_schema(describe: Describe | None = None) -> Schema:
    """The schema in draft 7, which most editors read. It is shared, and must not be changed."""
    writer = _Writer(describe)
    model = writer.table(Spec)
    model["properties"] |= {
        "decks": _named(writer.reference(Deck)),
        "mesh": writer.reference(MeshKeys),
        "$schema": _TEXT,
    }
    writer.add_descriptions(model, Spec)
    model["required"].remove("members")
    whole_members = _named({"required": ["start", "end"]})
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"fibrespan model, format {FORMAT}",
        **model,
        "if": {"anyOf": [{"required": ["decks"]}, {"required": ["mesh"]}]},
        "else": {"required": ["members"], "properties": {"members": whole_members}},
        "definitions": writer.definitions,
    }
