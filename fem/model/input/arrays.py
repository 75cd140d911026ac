"""DataFrames, Series and structured arrays as rows of plain values. pandas is never imported."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.errors import InputError

BLANK = float("nan")  # stands for every kind of missing cell
_ABSCISSAE = {"slip", "strain", "displacement", "settlement", "rotation", "days", "time"}


def is_pandas(value: object, kind: str) -> bool:
    """Whether the value is a pandas "DataFrame" or "Series"."""
    return isinstance(value, getattr(sys.modules.get("pandas"), kind, ()))


def has_columns(value: object) -> bool:
    """Whether the value is a DataFrame or a structured array."""
    is_structured = isinstance(value, np.ndarray) and value.dtype.names and value.ndim == 1
    return bool(is_structured) or is_pandas(value, "DataFrame")


def rows_of(table: Any) -> list[dict[Any, Any]]:
    """The rows of a DataFrame or a structured array. An index with a name counts as a column."""
    if isinstance(table, np.ndarray):
        headings = list(table.dtype.names or ())
        rows = table.tolist()
    else:
        table = table.reset_index(allow_duplicates=True) if any(table.index.names) else table
        headings = list(table.columns)
        rows = table.to_numpy(dtype=object, copy=True)
        rows[table.isna().to_numpy(dtype=bool)] = None
    if len(set(headings)) < len(headings):
        raise InputError("two columns have the same heading; keep one")
    return [
        {heading: _cell(cell) for heading, cell in zip(headings, row, strict=True)} for row in rows
    ]


def _cell(cell: Any) -> Any:
    return BLANK if cell is None or (isinstance(cell, float) and np.isnan(cell)) else cell


def named_rows(table: Any) -> dict[str, dict[Any, Any]]:
    """The rows by the names that a `name` column, or else the index, gives them."""
    is_array = isinstance(table, np.ndarray)
    labels = [] if is_array else table.index.tolist()
    rows = rows_of(table if is_array else table.reset_index(drop=True))
    names = [row.pop("name") for row in rows if "name" in row] or labels
    if len(names) < len(rows) or not all(isinstance(name, str) for name in names):
        raise InputError("its rows have no names; give them as text, in a 'name' column")
    if names != labels and any(isinstance(label, str) for label in labels):
        raise InputError("the index and the 'name' column name the rows differently; keep one")
    if len(set(names)) < len(names):
        raise InputError(f"two rows are named '{max(names, key=names.count)}'; rename one")
    return dict(zip(names, rows, strict=True))


def _in_order(headings: Sequence[Any]) -> Sequence[Any]:
    if len(headings) == 1 or not any(isinstance(heading, str) for heading in headings):
        return headings
    words = {heading: str(heading).casefold() for heading in headings}
    if set(words.values()) <= {"x", "y", "z"}:
        return sorted(words, key=words.__getitem__)
    if len(words) == 2 and sum(word in _ABSCISSAE for word in words.values()) == 1:
        return sorted(words, key=lambda heading: words[heading] not in _ABSCISSAE)
    raise InputError(
        f"the headings {list(headings)} do not say which column is which; call them x, y and z, "
        "or such as slip and force, or give a plain array with its columns in order"
    )


def points_of(table: Any) -> list[Any]:
    """A curve or a list of points, with its columns in the order that their headings mean."""
    rows = rows_of(table)
    headings = _in_order(list(rows[0])) if rows else ()
    points = [[row[heading] for heading in headings] for row in rows]
    return [point[0] for point in points] if len(headings) == 1 else points


def values_of(series: Any) -> list[Any]:
    """The values of a Series. Those that are labelled x, y and z are put in that order."""
    is_point = set(series.index) <= {"x", "y", "z"}
    return list((series.sort_index() if is_point else series).tolist())
