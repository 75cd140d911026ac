"""What decks and meshes share: they are written out as the tables that a user could have typed."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from ...core.errors import InputError, entry_name
from ...core.quantities import Table
from .input.table_errors import table_errors

Tables = dict[str, Any]
_Table = TypeVar("_Table", bound=Table)


def read_as(kind: type[_Table], given: Any, place: str = "") -> _Table:
    """Check keys as a table of this kind. Raises with every error, each under `place`."""
    try:
        return kind.model_validate(given)
    except ValidationError as error:
        lines = table_errors(kind, given, error)
    if place:
        lines = [place + (f[5:] if f.startswith("model: ") else f".{f}") for f in lines]
    raise InputError("\n".join(lines))


def table_of(tables: Tables, key: str) -> Tables:
    """A copy of the named entries under a key, which may be absent."""
    given = tables.get(key, {})
    if not isinstance(given, Mapping):
        raise InputError(f"{key}: must be a table of keys and values, not {given!r:.60}")
    return dict(given)


def laid_over(made: Tables, tables: Tables, key: str) -> Tables:
    """What was made, and then what was typed. Keys typed under a made name change that entry."""
    typed = table_of(tables, key)
    changes = {n: made[n] | typed[n] for n in typed if n in made and isinstance(typed[n], dict)}
    return made | typed | changes


def with_each(
    tables: Tables, keys: tuple[str, ...], several: Callable[[str, Any], Iterable[Any]]
) -> Tables:
    """Replace each entry in these lists of the stages by `several(place, entry)`.

    Whatever has the wrong form is left for the model's own checks.
    """
    if not isinstance(tables.get("stages"), list):
        return tables
    stages = [dict(stage) if isinstance(stage, dict) else stage for stage in tables["stages"]]
    for stage in (stage for stage in stages if isinstance(stage, dict)):
        for key in (key for key in keys if isinstance(stage.get(key), list)):
            place = f"stage '{stage.get('name')}', "
            replaced = [
                list(several(place + (entry_name("load", index) if key == "loads" else key), entry))
                for index, entry in enumerate(stage[key])
            ]
            if key == "loads":  # the further ones go last, so that messages count as the user does
                replaced = [entries[:1] for entries in replaced] + [
                    entries[1:] for entries in replaced
                ]
            stage[key] = [one for entries in replaced for one in entries]
    return tables | {"stages": stages}
