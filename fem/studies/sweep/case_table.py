"""Cases that are listed one by one, in a CSV file or as dictionaries."""

import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ....core.errors import InputError
from ...model.input.csv_file import read_csv
from ...model.input.plain import plain_data
from .targets import about, bare_number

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
        raise InputError("give each column a heading of its own")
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


def read_columns(table: Any) -> dict[str, list[Any]]:
    """The values under each heading."""
    if isinstance(table, str | PathLike):
        with about(table):
            table = _read_csv(Path(table))
    rows = plain_data(table)
    if not (rows and isinstance(rows, list) and all(isinstance(row, Mapping) for row in rows)):
        raise InputError("'table' takes the name of a CSV file, or a list of tables, one a case")
    for number, row in enumerate(rows, 1):
        if not row or set(row) != set(rows[0]) or not all(isinstance(key, str) for key in row):
            raise InputError(f"table[{number}]: give every case the same names, each with a value")
    return {heading: [row[heading] for row in rows] for heading in rows[0]}
