"""A model's keys as plain data, of a size that can be read."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ....core.errors import InputError
from ....materials.material import Material
from ..limits import MOST, refuse_excess

_DEEPEST, _LONGEST, _MOST_VALUES = (
    MOST[what] for what in ("levels of nesting", "characters in one text", "values")
)


def plain_data(given: Any, is_model: bool = False) -> Any:
    """A copy made of dicts, lists, strings and numbers alone. Only a model's size is limited."""
    count = 0

    def copied(value: Any, place: tuple[Any, ...]) -> Any:
        nonlocal count
        if type(value) is float:
            return value
        if isinstance(value, Material):
            value = value._as_written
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


def _shown(place: tuple[Any, ...]) -> str:
    return "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in place)[1:] or "model"
