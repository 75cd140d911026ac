"""From what a study varies, and from its table of cases, to the list of its cases."""

import itertools
import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field

from ....core.errors import InputError, choices, place_of
from ....core.quantities import Table
from ....materials.written import WrittenTable
from ...api.model import Model
from ...model.input.csv_file import read_csv
from ...model.input.plain import plain_data
from . import distributions
from .targets import Target, about, bare_number, is_number, refuse_overlaps, target_in, tidy

LABEL = "label"
_WITH_UNIT = re.compile(r"(.*?)\s+\[(.*)\]")


def from_text(text: str) -> Any:
    """A number or a truth value, if the text is one."""
    text = text.strip()
    number = bare_number(text)
    return {"true": True, "false": False}.get(text.lower(), text) if number is None else number


def split_unit(heading: str) -> tuple[str, str]:
    """`force [kN]` has a unit. `end[1]`, with no space, has none."""
    parts = _WITH_UNIT.fullmatch(heading.strip())
    return (parts[1], parts[2]) if parts else (heading.strip(), "")


def _read_csv(path: Path) -> list[dict[str, Any]]:
    table = read_csv(path)
    if not table.lines:
        raise InputError("it has no cases; give a line of headings, then a line for each case")
    if "" in table.headings or len(set(table.headings)) < len(table.headings):
        raise InputError("give each column a different heading")
    rows: list[dict[str, Any]] = [
        dict(zip(table.headings, line.cells, strict=True)) for line in table.lines
    ]
    inputs = {key: column for column, key in enumerate(table.headings) if key != LABEL}
    for row, line in zip(rows, table.cells_under(list(inputs.values())), strict=True):
        for key, cell in zip(inputs, line.cells, strict=True):
            if not cell:
                raise InputError(f"line {line.number} has nothing under '{key}'; fill it in")
            row[key] = from_text(cell)
    return rows


def read_columns(table: Any, objects: list[WrittenTable]) -> dict[str, list[Any]]:
    """The values under each heading."""
    if isinstance(table, str | PathLike):
        with about(table):
            table = _read_csv(Path(table))
    if hasattr(table, "columns"):  # a DataFrame
        table = table.to_dict("records")
    rows = plain_data(table, objects=objects)
    if not (rows and isinstance(rows, list) and all(isinstance(row, Mapping) for row in rows)):
        raise InputError("'table' takes the name of a CSV file, or a list of tables, one a case")
    for index, row in enumerate(rows):
        if not row or set(row) != set(rows[0]) or not all(isinstance(key, str) for key in row):
            place = place_of(("table", index))
            raise InputError(f"{place}: give every case the same names, each with a value")
    return {heading: [row[heading] for row in rows] for heading in rows[0]}


FIXED_COLUMNS = "case", "status", "ended", "warnings"
_MOST_CASES = 1_000_000
_RANGE = "from", "to", "count"


class VariableKeys(Table):
    """The keys of one variable under `vary`. A list alone stands for `values`."""

    path: str | list[str] | dict[str, float] | None = None
    """Where it goes in the model; by default its name. A list ties several paths to it, and a
    table gives each path a factor."""
    unit: str | None = None
    """The unit of its bare numbers and of its column; by default the model's."""
    values: list[Any] | None = None
    """The points of a grid: numbers, or text, lists and tables."""
    start: float | str | None = Field(None, alias="from")
    """The first value of a grid of equal steps, or one end of a uniform distribution."""
    to: float | str | None = None
    """The last value of that grid, or the other end of that distribution."""
    count: int | None = None
    """The number of values in that grid, both ends included."""
    distribution: str | None = None
    """One of "normal", "lognormal", "gumbel" and "uniform", or any name in `scipy.stats`."""
    mean: float | str | None = None
    """The mean of a normal, lognormal or Gumbel variable."""
    sd: float | str | None = None
    """Its standard deviation."""
    cov: float | None = None
    """Its coefficient of variation, in place of `sd`."""
    parameters: dict[str, Any] | None = None
    """The parameters of a distribution from `scipy.stats`, by name."""


_KEYS = [field.alias or key for key, field in VariableKeys.model_fields.items()]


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
    """Refuse a value that is not a whole number in this range."""
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        raise InputError(f"'{key}' must be a whole number from {least} to {most}, not {value!r}")


def _keys_of(given: Any, objects: list[WrittenTable]) -> dict[str, Any]:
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
    values = plain_data(keys.get("values"), objects=objects)
    if isinstance(values, Iterable) and not isinstance(values, str | Mapping | set):
        keys["values"] = list(itertools.islice(values, _MOST_CASES + 1))
    return {key: plain_data(value, objects=objects) for key, value in keys.items()}


def _target(model: Model | None, name: str, keys: dict[str, Any]) -> Target:
    """Takes its keys out of `keys`."""
    path, unit = keys.pop("path", None), keys.pop("unit", "")
    if not isinstance(unit, str):
        raise InputError("'unit' takes text, such as 'kN'")
    if name in FIXED_COLUMNS:
        raise InputError("the table has a column of this name already; choose another")
    if model is None and path is not None:
        raise InputError("a function gets its variables by name; remove 'path'")
    if model is None or (name == LABEL and path is None):
        return Target(unit=unit)
    if path is None and "." not in name and name not in ("title", "geometry"):
        raise InputError("say which value this is by its path, such as tendons.cable.force")
    return target_in(model, name if path is None else path, unit)


def _number(target: Target, given: Any) -> float:
    number = target.read(given)
    if not is_number(number):
        raise InputError(f"{given!r} is not a number; give one")
    return float(number)


def _grid_values(keys: dict[str, Any], target: Target) -> list[Any]:
    if set(keys) == set(_RANGE):
        require_count("count", keys["count"], 2)
        first, last = _number(target, keys["from"]), _number(target, keys["to"])
        gaps = keys["count"] - 1
        return [tidy((first * (gaps - i) + last * i) / gaps) for i in range(gaps + 1)]
    if set(keys) != {"values"}:
        raise InputError("give either 'values', or 'from', 'to' and 'count', or a 'distribution'")
    if not isinstance(keys["values"], list) or not keys["values"]:
        raise InputError("give a list of at least one value, in square brackets")
    return [target.read(value) for value in keys["values"]]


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
    model: Model | None, vary: Any, table: Any, sampling: Sampling, objects: list[WrittenTable]
) -> dict[str, Variable]:
    """Read and check every variable, and report all their errors at once. `model` is None where a
    function builds it. Material objects among the values are added to `objects`."""
    if not isinstance(vary, Mapping) or not all(isinstance(name, str) for name in vary):
        raise InputError("'vary' must be a table of variables by name")
    columns = {} if table is None else read_columns(table, objects)
    headings = {split_unit(heading)[0]: heading for heading in columns}
    if len(headings) < len(columns):
        raise InputError("the table has two columns for one variable; keep one")
    variables, errors = {}, []
    for name in dict.fromkeys([*headings, *vary]):
        try:
            with about(name):
                keys = _keys_of(vary.get(name, {}), objects)
                variables[name] = _usable(
                    _column(model, headings[name], keys, columns[headings[name]])
                    if name in headings
                    else _variable(model, name, keys, sampling)
                )
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n".join(errors))
    if not variables:
        raise InputError("nothing varies; give 'vary' or 'table'")
    if sampling.samples and all(variable.kind != "random" for variable in variables.values()):
        raise InputError("no variable has a 'distribution'; add one, or remove 'samples'")
    refuse_overlaps({name: variable.target for name, variable in variables.items()})
    return variables


def list_cases(variables: dict[str, Variable]) -> list[dict[str, Any]]:
    """Every row of the table, at every point of the grid, with every sample; the last fastest."""

    def of_kind(kind: str) -> list[str]:
        return [name for name, variable in variables.items() if variable.kind == kind]

    axes = [of_kind("table"), *([name] for name in of_kind("grid")), of_kind("random")]
    axes = [names for names in axes if names]
    lengths = [len(variables[names[0]].values) for names in axes]
    count = math.prod(lengths)
    if count > _MOST_CASES:
        raise InputError(f"that makes {count:,} cases; keep a study to {_MOST_CASES:,}")
    axis_of = {name: axis for axis, names in enumerate(axes) for name in names}
    return [
        {name: variable.values[point[axis_of[name]]] for name, variable in variables.items()}
        for point in itertools.product(*map(range, lengths))
    ]
