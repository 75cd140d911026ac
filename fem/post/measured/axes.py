"""What a measured curve is of, and which columns of its table hold it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...model.input.csv_file import CsvTable
from ...model.input.csv_numbers import is_number

LOAD, FACTOR, DAYS = "load", "load factor", "days"
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(（]([^\[(（]*)[\])）]")
_AFTER_A_SIGN = re.compile(r"(.+?)(?:\s*[/,_]\s*|\s+in\s+|\s+)([^\s,_/]+(?:/\w+)?)")
_BARE = re.compile(r"[-+\d.eE]+")
_WORDS = {
    FACTOR: ("load factor", "factor", "λ", "荷重係数"),
    LOAD: ("load", "force", "p", "f", "total load", "荷重", "last", "kraft", "charge"),
    DAYS: ("days", "day", "time", "t", "日数", "経過日数"),
}
_MICROSTRAIN = ("µε", "με", "ue", "µ", "μ", "microstrain", "µm/m", "μm/m")
_STRAIN_UNITS = {"-": 1.0, "‰": 1e-3} | dict.fromkeys(_MICROSTRAIN, 1e-6)
_DIMENSIONS = units.LENGTH, units.FORCE, units.TIME, units.STRESS, units.MOMENT, units.ANGLE


class Column(NamedTuple):
    """A column of numbers, with its heading split into a name and a unit."""

    number: int
    heading: str
    name: str
    unit: str

    def measures(self, dimension: units.Dimension) -> bool:
        """Return whether the column names a unit of this dimension."""
        return bool(self.unit) and _measures(self.unit, dimension)


def _measures(unit: str, dimension: units.Dimension) -> bool:
    try:
        return bool(_size(unit, dimension))
    except InputError:
        return False


def _size(unit: str, dimension: units.Dimension) -> float:
    if dimension == units.NUMBER and unit in _STRAIN_UNITS:
        return _STRAIN_UNITS[unit]
    return units.unit_size(unit, dimension)


def _column(number: int, heading: str, probes: Sequence[str]) -> Column:
    """Split a heading. Its unit is in brackets, or last as in `load/kN` and `deflection_mm`."""
    text = heading.removeprefix("'")
    if text not in probes:
        parts = _WITH_UNIT.fullmatch(text)
        if parts:
            return Column(number, heading, parts[1], parts[2].strip())
        parts = _AFTER_A_SIGN.fullmatch(text)
        # A lone letter is more often a gauge's name than a unit.
        if parts and (len(parts[2]) > 1 or parts[2] in "mN"):
            known = any(
                _measures(parts[2], dimension) for dimension in (*_DIMENSIONS, units.NUMBER)
            )
            if known:
                return Column(number, heading, parts[1], parts[2])
    return Column(number, heading, text, "")


def columns_of(table: CsvTable, probes: Sequence[str]) -> list[Column]:
    """Return the columns that hold numbers."""
    return [
        _column(number, heading, probes)
        for number, heading in enumerate(table.headings)
        if any(is_number(line.cells[number]) for line in table.lines)
    ]


def _folded(name: str) -> str:
    return name.casefold().replace("_", " ")


def named(columns: list[Column], name: str) -> list[Column]:
    """Return the columns with this heading or name, whatever its case."""
    return [c for c in columns if _folded(name) in map(_folded, (c.heading, c.name))]


def picked(columns: list[Column], name: str) -> Column:
    """Return the one column with this heading or name."""
    matches = named(columns, name)
    if len(matches) > 1:
        raise InputError(f"several columns are headed '{name}'; give each a heading of its own")
    if not matches:
        headings = (column.heading for column in columns)
        raise InputError(f"no column of numbers is headed '{name}'; {choices(name, headings)}")
    return matches[0]


def driving_columns(columns: list[Column], kind: str) -> list[Column]:
    """Return the columns that may hold the load, its factor or the days: by name, or by unit."""
    by_name = [column for column in columns if _folded(column.name) in _WORDS[kind]]
    dimension = {LOAD: units.FORCE, DAYS: units.TIME}.get(kind)
    return by_name or [column for column in columns if dimension and column.measures(dimension)]


def numbers_in(
    table: CsvTable, pair: Sequence[tuple[Column, units.Dimension]], system: units.Units
) -> tuple[Floats, list[int]]:
    """Return two columns in the model's units, and the numbers of the lines that lack a value."""
    sizes, rows, lacking = [], [], []
    for column, dimension in pair:
        try:
            sizes.append(_size(column.unit, dimension) if column.unit else system.size(dimension))
        except InputError as error:
            raise InputError(f"the heading '{column.heading}': {error}") from None
    for line in table.cells_under([column.number for column, _ in pair]):
        if not all(line.cells):
            lacking.append(line.number)
            continue
        row = []
        for cell, (column, dimension), size in zip(line.cells, pair, sizes, strict=True):
            try:
                value, unit = system.read(cell, dimension), system.size(dimension)
            except InputError as error:
                raise InputError(f"line {line.number}, under '{column.heading}': {error}") from None
            row.append(value / unit * (size / unit if _BARE.fullmatch(cell) else 1.0))
        rows.append(row)
    if len(rows) < 2:
        raise InputError("it has fewer than two points; give a line for each reading")
    return np.array(rows), lacking
