"""Tables that remember how their keys were written, so that an object can go into a model."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from pydantic import PrivateAttr, ValidationError, model_validator

from ..core.errors import InputError
from ..core.quantities import Table, errors_of, reading_in, units_in_force
from ..core.units import Dimension, Units


@dataclass(frozen=True)
class _Written:
    """The keys as given, and what was read from them. None of it counts when tables compare."""

    keys: dict[str, Any] = field(default_factory=dict, compare=False)
    values: dict[str, Any] = field(default_factory=dict, compare=False)
    given: frozenset[str] = field(default=frozenset(), compare=False)
    units: Units = field(default=Units(), compare=False)


def _plain(value: Any, units: Units | None = None) -> Any:
    """Copy a value, with the tables in it as their keys."""
    if isinstance(value, WrittenTable):
        return value.as_written(units)
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(entry, units) for key, entry in value.items()}
    if isinstance(value, list | tuple | Iterator):
        return [_plain(entry, units) for entry in value]
    return value


def _refusing_other_meanings(before: Units, after: Units) -> Units:
    """Make units that read as `before` does, and refuse what `after` would read otherwise."""

    class Comparing(Units):
        def read(self, value: object, dimension: Dimension) -> float:
            number = before.read(value, dimension)
            if abs(after.read(value, dimension) - number) > 1e-12 * abs(number):
                raise InputError(
                    f"the bare number {value} is in {before.length}, {before.force} and "
                    f"{before.stress} in this object, but the model's units would change its "
                    f'meaning; write it with its unit, such as "{value} {_unit(before, dimension)}"'
                    ", or give the material as a dict in the model's units"
                )
            return number

    return Comparing(before.length, before.force, before.stress)


def _unit(units: Units, dimension: Dimension) -> str:
    if dimension.time:
        return f"{units.stress}*days"
    return f"{units.force}*{units.length}/rad" if dimension.angle else units.label(dimension)


class WrittenTable(Table):
    """A table that can be made on its own, where its bare numbers are in N, mm and MPa."""

    _written: _Written = PrivateAttr(default=_Written())

    def __init__(self, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise self._refusal(error) from None
        self._note(self._written.keys)  # a subclass's validators have now run too

    # Inside a model pydantic must validate the keys itself, to keep the place of each error.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @model_validator(mode="wrap")
    @classmethod
    def _remember_keys(cls, given: Any, read: Callable[[Any], Self]) -> Self:
        if not isinstance(given, Mapping):
            return read(given)
        keys = _plain(given, units_in_force())
        table = read(keys)
        cls._note(table, keys)
        return table

    def _note(self, keys: dict[str, Any]) -> None:
        given = frozenset(self.model_fields_set)
        self._written = _Written(keys, dict(vars(self)), given, units_in_force())

    def _refusal(self, error: ValidationError) -> InputError:
        lines = [line.removeprefix("model: ") for line in errors_of(error)]
        return InputError("\n".join(f"{type(self).__name__}: {line}" for line in lines))

    def _kind(self) -> dict[str, Any]:
        """Return the key by which a model knows the class."""
        kind = type(self)
        if not kind.__module__.startswith("fibrespan."):
            raise InputError(
                f"{kind.__name__}: only a material can be subclassed; give these keys as a dict, "
                "or other curves as model = 'table'"
            )
        return {"model": kind.model_fields["model"].default} if "model" in kind.model_fields else {}

    def _changes(self) -> dict[str, Any]:
        """Find the values that bypassed validation, by `model_copy` or `model_construct`."""
        before = {key: declared.default for key, declared in type(self).model_fields.items()}
        before |= self._written.values
        added = self.model_fields_set - self._written.given
        return {
            key: value
            for key, value in vars(self).items()
            if key in added or (key in before and _plain(value) != _plain(before[key]))
        }

    def as_written(self, units: Units | None = None) -> dict[str, Any]:
        """Return the keys that make this table, as a model file would hold them.

        Args:
            units: Those of the model that it is for, if they are known.

        Raises:
            InputError: If the keys would make another table in that model.
        """
        kind, changes = type(self), _plain(self._changes(), units)
        keys: dict[str, Any] = _plain(self._written.keys) | changes
        for key in [key for key in keys if keys[key] is None and key in kind.model_fields]:
            if kind.model_fields[key].default is not None:
                raise InputError(f"{kind.__name__}: a model cannot take {key}=None; give a value")
            del keys[key]
        name = self._kind()
        for before in {self._written.units, Units() if changes else self._written.units}:
            try:
                with reading_in(_refusing_other_meanings(before, units or before)):
                    remade = kind.model_validate(keys)
            except ValidationError as error:
                raise self._refusal(error) from None
        for key, value in (self.__pydantic_private__ or {}).items():
            if key != "_name" and _plain(value) != _plain(getattr(remade, key, None)):
                raise InputError(f"{kind.__name__}: a model would lose '{key}'; make it a key")
        return name | keys | name
