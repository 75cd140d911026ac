"""The base of the classes in which users write tables, and the way from them to plain data.

An `InputTable` holds its keys as they were written. Only a model gives them units and checks them.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cache, cached_property, partial
from inspect import Parameter, Signature, get_annotations
from types import MappingProxyType
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Generic,
    Protocol,
    Self,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
)

import numpy as np

from ....core.errors import InputError, place_of, refuse_unknown_keys
from ....core.quantities import Table
from ..limits import MOST
from . import arrays
from .plain import plain_data

if TYPE_CHECKING:
    from pandas import DataFrame

_Read = TypeVar("_Read")
_Written = TypeVar("_Written")


class Array(Protocol):
    """A numpy array, or a pandas DataFrame or Series."""

    def __array__(self) -> Any: ...
    def __getitem__(self, key: Any, /) -> Any: ...
    def __iter__(self) -> Iterator[Any]: ...
    def __len__(self) -> int: ...


class Nested(Generic[_Read, _Written]):
    """The type of a key that holds tables: what it is read as, and how it may be written."""

    if TYPE_CHECKING:

        def __get__(self, table: object, owner: object) -> _Read: ...
        def __set__(self, table: object, value: _Written) -> None: ...


Keys = Mapping[str, Any]
Rows = Sequence[_Written | Keys] | Array
ByName = Mapping[str, _Written | Keys] | Array
One = Nested[_Read | None, _Read | Keys | None]
Many = Nested[tuple[_Read, ...], Rows[_Read]]
OneOrMany = Nested[tuple[_Read, ...], _Read | Keys | Rows[_Read]]
Named = Nested[MappingProxyType[str, _Read], ByName[_Read]]
# The defaults of nested keys, which a type checker must not take for the descriptor itself.
NONE: Any = None
EMPTY: Any = ()


@dataclass(frozen=True)
class _Form:
    """What a key holds: tables of these kinds, in a tuple or by name; or values, if of no kind."""

    kinds: tuple[type["InputTable"], ...] = ()
    container: Any = None


# Not declared frozen, since mypy would then read an inherited nested key as it is written.
@dataclass_transform(kw_only_default=True, eq_default=False)
class InputTable:
    """One table of a model, with its keys as they were written. It cannot be changed."""

    __signature__: ClassVar[Signature] = Signature()
    _takes_any_key: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        keys = dict(cls.__signature__.parameters)
        for key, kind in get_annotations(cls).items():
            default = vars(cls).get(key, Parameter.empty)
            keys[key] = Parameter(key, Parameter.KEYWORD_ONLY, default=default, annotation=kind)
            reader = cached_property(partial(cls._read, key=key))
            reader.__set_name__(cls, key)
            setattr(cls, key, reader)
        cls.__signature__ = Signature(sorted(keys.values(), key=lambda p: p.default is not p.empty))

    def __init__(self, /, **keys: Any) -> None:
        vars(self).update(self._state_of(keys))
        for key, parameter in self.__signature__.parameters.items():
            if parameter.default is parameter.empty and key not in self._keys:
                raise InputError(f"{type(self).__name__}: the key '{key}' is missing; add it")

    def _state_of(self, keys: dict[str, Any]) -> dict[str, Any]:
        """The attributes of a table like this one that has these keys."""
        valid, name = self.__signature__.parameters, type(self).__name__
        if not self._takes_any_key:
            refuse_unknown_keys(keys, valid, f"{name}: ")
        if "shape" in valid:
            shape = keys.get("shape") or valid["shape"].default
            if shape != valid["shape"].default:
                raise InputError(f"{name}: its 'shape' is fixed; use the class of {shape!r}")
            keys = keys | {"shape": shape}
        # An object such as a material's hoops has units of its own, which only a model can judge.
        objects = {key: value for key, value in keys.items() if isinstance(value, Table)}
        return {"_written": plain_data(unpacked(keys, type(self), name)) | objects}

    @property
    def _keys(self) -> dict[str, Any]:
        keys: dict[str, Any] = vars(self)["_written"]
        return keys

    def _read(self, key: str) -> Any:
        parameter = self.__signature__.parameters[key]
        form = _form_of(parameter.annotation)
        if form.container is MappingProxyType:
            entries = self._keys.get(key, {}).items()
            return MappingProxyType({name: _typed(entry, form.kinds) for name, entry in entries})
        if key not in self._keys:
            return None if parameter.default is parameter.empty else parameter.default
        value = _typed(self._keys[key], form.kinds)
        return (value,) if form.container is tuple and not isinstance(value, tuple) else value

    def __setattr__(self, key: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; use replace({key}=…)")

    def __delattr__(self, key: str) -> None:
        self.__setattr__(key, None)

    def __repr__(self) -> str:
        keys = ", ".join(f"{key}={getattr(self, key)!r}" for key in self._keys)
        return f"{type(self).__name__}({keys})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, InputTable) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(frozenset(self._keys))

    def __reduce__(self) -> tuple[Any, ...]:
        return _table_of, (type(self), self._keys)

    def replace(self, /, **changes: Any) -> Self:
        """A copy in which these keys have new values. `None` takes a key out."""
        table = object.__new__(type(self))
        vars(table).update(self._state_of(self._keys | changes))
        return table

    def to_dict(self) -> dict[str, Any]:
        """A copy of the keys that were given, as plain data that may be edited."""
        return deepcopy(self._keys)

    def to_dataframe(self, key: str) -> "DataFrame":
        """The tables under a key, such as "members" or "points", as the rows of a DataFrame.

        Named tables have their names as the index. This needs pandas.
        """
        from pandas import DataFrame

        valid = self.__signature__.parameters
        refuse_unknown_keys([key], [k for k in valid if _form_of(valid[k].annotation).container])
        tables = getattr(self, key)
        names = None if isinstance(tables, tuple) else list(tables)
        rows = tables if names is None else tables.values()
        if not all(isinstance(row, InputTable) for row in rows):
            raise InputError(f"'{key}' holds names, which make no rows; read it as an attribute")
        return DataFrame([row.to_dict() for row in rows], index=names)


class MaterialTable(InputTable):
    """A material as a model holds it. Its keys are its attributes, in the model's units."""

    _takes_any_key = True

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._keys:
            raise AttributeError(f"this material was not given the key '{key}'")
        return _typed(self._keys[key], (MaterialTable,))


def _table_of(kind: type[InputTable], keys: dict[str, Any]) -> InputTable:
    """Unchecked, since keys that change a member of a deck or a mesh need not be complete."""
    table = object.__new__(kind)
    vars(table)["_written"] = keys
    return table


def _kinds_in(annotation: Any) -> Iterator[type[InputTable]]:
    if isinstance(annotation, type) and issubclass(annotation, InputTable):
        yield annotation
    for inner in get_args(annotation):
        yield from _kinds_in(inner)


@cache
def _form_of(annotation: Any) -> _Form:
    if get_origin(annotation) is not Nested:
        return _Form()
    read = get_args(annotation)[0]
    container = get_origin(read) if get_origin(read) in (tuple, MappingProxyType) else None
    return _Form(tuple(_kinds_in(read)), container)


@cache
def _keys_of(form: _Form) -> dict[str, Parameter]:
    """Those of all the kinds, in lower case, since a key may be written in any."""
    return {
        k.casefold(): p for kind in form.kinds for k, p in kind.__signature__.parameters.items()
    }


@cache
def _forms_in(form: _Form) -> dict[str, _Form]:
    return {key: _form_of(parameter.annotation) for key, parameter in _keys_of(form).items()}


def _typed(value: Any, kinds: tuple[type[InputTable], ...]) -> Any:
    """Plain data, with tuples for its lists and the kind that fits for each of its tables."""
    if isinstance(value, list):
        return tuple(_typed(entry, kinds) for entry in value)
    if not isinstance(value, dict):
        return value
    for kind in kinds:
        valid = kind.__signature__.parameters
        is_its_shape = "shape" not in valid or valid["shape"].default == value.get("shape")
        if is_its_shape and value.keys() <= valid.keys():
            return _table_of(kind, value)
    return _table_of(kinds[0], value) if kinds else deepcopy(value)


def _without_blanks(rows: list[dict[Any, Any]], form: _Form) -> None:
    """Take blank cells out of the rows, as keys that are not given. The model misses any that
    it needs, but a column that is blank throughout is more likely a calculation that failed."""
    for heading in list(rows[0]) if rows else ():
        if all(row[heading] is arrays.BLANK for row in rows):
            raise InputError(f"the column {heading!r} is blank or NaN throughout; fill or drop it")
        parameter = _keys_of(form).get(str(heading).casefold())
        is_count = parameter and parameter.annotation in (int, int | None)
        for row in rows:
            cell = row[heading]
            if cell is arrays.BLANK:
                del row[heading]
            elif is_count and isinstance(cell, float) and cell.is_integer():
                row[heading] = int(cell)  # a blank makes floats of a column of whole numbers


def _from_array(value: Any, form: _Form) -> Any:
    """Lists and dicts for an array, a DataFrame or a Series. Anything else stays as it is."""
    if arrays.is_pandas(value, "Series"):
        if not form.kinds or form.container is tuple:
            return arrays.values_of(value)
        if not value.index.is_unique:
            raise InputError("two of its labels are the same; keep one")
        return dict((value if form.container else value.dropna()).items())
    if not arrays.has_columns(value):
        if not (form.kinds and isinstance(value, np.ndarray)):
            return value
        if value.size and value.dtype.kind in "iuf" and form.container:
            raise InputError(
                "an array does not say which key each column is; give a DataFrame or a "
                "structured array with the keys as its headings"
            )
        return value.tolist()
    if not form.kinds:
        return arrays.points_of(value)
    if form.container is None:
        raise InputError("this is one table, and not a list of them; give a dict or a single row")
    rows = arrays.rows_of(value) if form.container is tuple else arrays.named_rows(value)
    _without_blanks(rows if isinstance(rows, list) else list(rows.values()), form)
    return rows


def unpacked(keys: Keys, kind: type[InputTable], name: str = "") -> dict[str, Any]:
    """The keys of a table of this kind, with dicts and lists for all tables and DataFrames."""
    count = 0

    def unpack(value: Any, form: _Form, steps: tuple[Any, ...]) -> Any:
        nonlocal count
        if isinstance(value, float | str | int):
            return value
        if isinstance(value, InputTable):
            return value.to_dict()
        if not isinstance(value, dict | list | tuple):
            try:
                value = _from_array(value, form)
            except InputError as error:
                raise InputError(f"{place_of(steps)}: {error}") from None
        if not isinstance(value, list | tuple | Mapping):
            return value
        count += len(value)
        if count > MOST["values"] or len(steps) > MOST["levels of nesting"]:
            return value  # it is refused as it is copied
        entry = _Form(form.kinds)
        if not isinstance(value, Mapping):
            return [unpack(item, entry, (*steps, index)) for index, item in enumerate(value)]
        if form.container is MappingProxyType:
            return {key: unpack(item, entry, (*steps, key)) for key, item in value.items()}
        forms = _forms_in(form)
        return {
            key: unpack(item, forms.get(str(key).casefold(), _Form()), (*steps, key))
            for key, item in value.items()
        }

    return dict(unpack(keys, _Form((kind,)), (name,) if name else ()))
