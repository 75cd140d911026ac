"""From what a study varies to the list of its cases."""

import itertools
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

from ....core.errors import InputError, choices
from ...api.model import Model
from ...model.input.plain import plain_data
from . import distributions
from .case_table import LABEL, read_columns, split_unit
from .targets import Target, about, is_number, refuse_overlaps, target_in, tidy

OWN_COLUMNS = "case", "status", "ended", "warnings"
_MOST_CASES = 1_000_000
_RANGE = "from", "to", "count"
_KEYS = "path", "unit", "values", *_RANGE, *distributions.KEYS


class Sampling(NamedTuple):
    samples: int | None
    seed: int
    method: str


@dataclass(frozen=True)
class Variable:
    kind: Literal["grid", "table", "random"]
    target: Target
    values: list[Any]


def require_count(key: str, value: Any, least: int, most: int = _MOST_CASES) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        raise InputError(f"'{key}' must be a whole number from {least} to {most}, not {value!r}")


def _keys_of(given: Any) -> dict[str, Any]:
    if distributions.quantiles_of(given):
        return {"distribution": given}
    keys = dict(given) if isinstance(given, Mapping) else {"values": given}
    for key, value in keys.items():
        if key not in _KEYS:
            if isinstance(value, Mapping | list):  # TOML has taken a path's dots for tables
                raise InputError(
                    f"unknown key '{key}'; a path as a name needs quotes, such as "
                    '"tendons.cable.force" = [200, 250]'
                )
            raise InputError(f"unknown key '{key}'; {choices(key, _KEYS)}")
    return {key: plain_data(value) for key, value in keys.items()}


def _target(model: Model | None, name: str, keys: dict[str, Any]) -> Target:
    """Takes its keys out of `keys`."""
    path, unit = keys.pop("path", None), keys.pop("unit", "")
    if not isinstance(unit, str):
        raise InputError("'unit' takes text, such as 'kN'")
    if name in OWN_COLUMNS:
        raise InputError("the table has a column of this name already; choose another")
    if model is None and path is not None:
        raise InputError("a function gets its variables by name; remove 'path'")
    if model is None or (name == LABEL and path is None):
        return Target(unit=unit)
    if path is None and "." not in name and name not in ("title", "geometry"):
        raise InputError("say which value this is by its path, such as tendons.cable.force")
    return target_in(model, name if path is None else path, unit)


def _number(target: Target, given: Any) -> float:
    if not is_number(number := target.read(given)):
        raise InputError(f"{given!r} is not a number; give one")
    return float(number)


def _grid_values(keys: dict[str, Any], target: Target) -> list[Any]:
    if set(keys) == set(_RANGE):
        require_count("count", keys["count"], 2)
        first, last, gaps = (
            _number(target, keys["from"]),
            _number(target, keys["to"]),
            keys["count"] - 1,
        )
        return [tidy((first * (gaps - i) + last * i) / gaps) for i in range(gaps + 1)]
    if set(keys) != {"values"}:
        raise InputError("give either 'values', or 'from', 'to' and 'count', or a 'distribution'")
    given = keys["values"]
    listed = isinstance(given, Iterable) and not isinstance(given, str | Mapping | set)
    if not listed or not (values := plain_data(list(itertools.islice(given, _MOST_CASES + 1)))):
        raise InputError("give a list of at least one value, in square brackets")
    return [target.read(value) for value in values]


def _variable(model: Model | None, name: str, keys: dict[str, Any], sampling: Sampling) -> Variable:
    target = _target(model, name, keys)
    if "distribution" not in keys:
        return Variable("grid", target, _grid_values(keys, target))
    count, seed, method = sampling
    if count is None:
        raise InputError("a distribution needs the study's number of 'samples'; add it")
    quantiles = distributions.read_distribution(keys, partial(_number, target))
    if "mean" not in keys and "from" not in keys:
        target.read(1)  # scipy's numbers are bare
    return Variable("random", target, distributions.draw(quantiles, name, count, seed, method))


def _column(model: Model | None, heading: str, keys: dict[str, Any], cells: list[Any]) -> Variable:
    name, unit = split_unit(heading)
    if unit and keys.setdefault("unit", unit) != unit:
        raise InputError(f"its column is in '{unit}' but its 'unit' is not; keep one")
    target = _target(model, name, keys)
    if keys:
        raise InputError(f"its values come from the table; remove '{next(iter(keys))}'")
    return Variable("table", target, [target.read(cell) for cell in cells])


def _usable(variable: Variable) -> Variable:
    try:
        values = json.loads(json.dumps(variable.values, allow_nan=False))
    except (TypeError, ValueError):
        raise InputError("values are finite numbers, text, or lists and tables of them") from None
    for value in values:
        variable.target.changes(value)
    return replace(variable, values=values)


def read_variables(
    model: Model | None, vary: Any, table: Any, sampling: Sampling
) -> dict[str, Variable]:
    """`model` is None where a function builds it. Every variable's fault is reported at once."""
    if not isinstance(vary, Mapping) or not all(isinstance(name, str) for name in vary):
        raise InputError("'vary' must be a table of variables by name")
    columns = {} if table is None else read_columns(table)
    headings = {split_unit(heading)[0]: heading for heading in columns}
    if len(headings) < len(columns):
        raise InputError("the table has two columns for one variable; keep one")
    variables, faults = {}, []
    for name in dict.fromkeys([*headings, *vary]):
        try:
            with about(name):
                keys = _keys_of(vary.get(name, {}))
                variables[name] = _usable(
                    _column(model, headings[name], keys, columns[headings[name]])
                    if name in headings
                    else _variable(model, name, keys, sampling)
                )
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    if not variables:
        raise InputError("nothing varies; give 'vary' or 'table'")
    if sampling.samples and all(each.kind != "random" for each in variables.values()):
        raise InputError("no variable has a 'distribution'; add one, or remove 'samples'")
    refuse_overlaps({name: each.target for name, each in variables.items()})
    return variables


def list_cases(variables: dict[str, Variable]) -> list[dict[str, Any]]:
    """Every row of the table, at every point of the grid, with every sample; the last fastest."""

    def of_kind(kind: str) -> list[str]:
        return [name for name, each in variables.items() if each.kind == kind]

    axes = [of_kind("table"), *([name] for name in of_kind("grid")), of_kind("random")]
    axes = [names for names in axes if names]
    lengths = [len(variables[names[0]].values) for names in axes]
    if (count := math.prod(lengths)) > _MOST_CASES:
        raise InputError(f"that makes {count:,} cases; keep a study to {_MOST_CASES:,}")
    axis_of = {name: axis for axis, names in enumerate(axes) for name in names}
    return [
        {name: each.values[point[axis_of[name]]] for name, each in variables.items()}
        for point in itertools.product(*map(range, lengths))
    ]
