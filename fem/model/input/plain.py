"""A model's keys as plain data, of a size that can be read."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ....core.errors import InputError, place_of
from ....core.units import Units
from ....materials.written import WrittenTable
from ..limits import MOST, refuse_excess
from ..materials import law_name
from ..spec import UnitNames
from .spelling import respelled

_DEEPEST, _LONGEST, _MOST_VALUES = (
    MOST[what] for what in ("levels of nesting", "characters in one text", "values")
)


def plain_data(
    given: Any, is_model: bool = False, objects: list[WrittenTable] | None = None
) -> Any:
    """Make a copy of dicts, lists, strings and numbers alone.

    In a model the size is limited, a material object must mean the same in the model's units, and
    the name of a user's law is tied to the class that it names now. Elsewhere the units are not
    known, so such objects are added to `objects` for the caller to check.
    """
    count = 0

    def copied(value: Any, place: tuple[Any, ...]) -> Any:
        nonlocal count
        if type(value) is float:
            return value
        try:
            if isinstance(value, WrittenTable):
                if objects is not None:
                    objects.append(value)
                value = value.as_written(_units_of(given) if is_model else None)
            elif is_model and len(place) == 3 and _is_type_of_a_material(place):
                value = law_name(value) or value
        except InputError as error:
            lines = (f"{_shown(place)}: {line}" for line in str(error).splitlines())
            raise InputError("\n".join(lines)) from None
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if is_model and isinstance(value, str) and len(value) > _LONGEST:
            refuse_excess(_shown(place), "characters in one text", len(value), "shorten it")
        if isinstance(value, int) and value.bit_length() > 1000:
            raise InputError(f"{_shown(place)}: this is not a usable number; give a smaller one")
        if not isinstance(value, list | tuple | Mapping):
            return value
        if len(place) >= _DEEPEST:
            raise InputError(
                f"model: its tables are nested far deeper than any key needs, beyond the limit of "
                f"{_DEEPEST} levels"
            )
        count += len(value)
        if is_model and (count > _MOST_VALUES or len(value) > MOST["entries in one list or table"]):
            refuse_excess(_shown(place), "entries in one list or table", len(value), "give fewer")
            refuse_excess("model", "values", count, "give fewer")
        if isinstance(value, Mapping):
            return {
                copied(key, place) if isinstance(key, str) else key: copied(entry, (*place, key))
                for key, entry in value.items()
                if entry is not None
            }
        return [copied(entry, (*place, index)) for index, entry in enumerate(value)]

    return copied(given, ())


def _is_type_of_a_material(place: tuple[Any, ...]) -> bool:
    return str(place[0]).casefold() == "materials" and str(place[2]).casefold() == "type"


def _units_of(model: Mapping[str, Any]) -> Units | None:
    """Return None for units that cannot be read. That error is reported with the others."""
    keys = plain_data({key: model[key] for key in model if str(key).casefold() == "units"})
    with suppress(ValueError):
        return UnitNames.model_validate(keys.get("units")).system
    with suppress(ValueError):
        return UnitNames.model_validate(respelled(keys).get("units")).system
    return None


def _shown(place: tuple[Any, ...]) -> str:
    return place_of(place) or "model"
