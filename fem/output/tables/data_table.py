"""The one table, from which CSV files, DataFrames, the report and the terminal all come."""

import csv
import io
from collections.abc import Iterable, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ....core.atomic_write import replacing
from ....core.errors import InputError, choices

if TYPE_CHECKING:
    from pandas import DataFrame

Cell = str | float | None
_FORMULA_STARTS = "=", "+", "-", "@", "＝", "＋", "－", "＠"
_PLAIN_UNITS = str.maketrans("·²³⁴", "*234")


class Column(NamedTuple):
    """The name of a column of a table, and the unit of its numbers if they have one."""

    name: str
    unit: str = ""

    @property
    def heading(self) -> str:
        """The name with the unit in square brackets, such as "My [kN·m]"."""
        return f"{self.name} [{self.unit}]" if self.unit else self.name


def _csv_cell(cell: Cell) -> Cell:
    """Guard text that starts like a formula, which a spreadsheet would run."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell


class DataTable:
    """A table of results. It shows itself in a notebook, and converts to CSV or a DataFrame.

    Args:
        title: What the table holds.
        columns: For each column a `Column`, or only its name if it has no unit.
        rows: For each row, a cell in every column: a number, text, or None for no value.

    Attributes:
        title: What the table holds.
        columns: The name and the unit of each column.
        rows: The cells of each row.
    """

    def __init__(
        self, title: str, columns: Iterable[Column | str], rows: Iterable[Sequence[Cell]]
    ) -> None:
        self.title = title
        self.columns = [Column(c) if isinstance(c, str) else c for c in columns]
        self.rows = list(rows)

    def __repr__(self) -> str:
        return f"<DataTable {self.title!r}, rows: {len(self.rows)}, columns: {self.headings}>"

    def _repr_html_(self) -> str:
        from ..report.rendering import notebook_cell

        return notebook_cell("", [self])

    @property
    def headings(self) -> list[str]:
        """The heading of each column, with its unit."""
        return [column.heading for column in self.columns]

    def is_numeric(self, column: int) -> bool:
        """Return whether the column of this index holds any number."""
        return any(isinstance(row[column], Real) for row in self.rows)

    def select(self, *names: str) -> "DataTable":
        """Return a table of only the columns with these names, in this order."""
        known = [column.name for column in self.columns]
        for name in names:
            if name not in known:
                raise InputError(f"there is no column {name!r}; {choices(name, known)}")
        kept = [known.index(name) for name in names]
        rows = ([row[index] for index in kept] for row in self.rows)
        return DataTable(self.title, (self.columns[index] for index in kept), rows)

    def rounded(self, unit: str, decimals: int) -> "DataTable":
        """Return a table in which the numbers of this unit are rounded to so many decimals."""
        rows = [list(row) for row in self.rows]
        for row in rows:
            for index, cell in enumerate(row):
                if self.columns[index].unit == unit and isinstance(cell, float):
                    row[index] = round(cell, decimals) + 0.0
        return DataTable(self.title, self.columns, rows)

    def to_csv(self, path: str | PathLike[str]) -> None:
        """Write the table as CSV, with units in the headings and every digit of each number.

        Args:
            path: The file to write. An earlier one is replaced once the new one is whole.
        """
        text = io.StringIO()
        writer = csv.writer(text)
        plain = (Column(name, unit.translate(_PLAIN_UNITS)) for name, unit in self.columns)
        writer.writerow(_csv_cell(column.heading) for column in plain)
        writer.writerows(map(_csv_cell, row) for row in self.rows)
        content = text.getvalue()
        # Without the byte-order mark, Excel reads UTF-8 as its own code page.
        encoding = "ascii" if content.isascii() else "utf-8-sig"
        with replacing(Path(path)) as stream:
            stream.write(content.encode(encoding, "backslashreplace"))

    def to_dataframe(self) -> "DataFrame":
        """Convert the table to a pandas DataFrame.

        Returns:
            A DataFrame whose columns have their bare names. A column of numbers is numeric, with
            NaN where it has no value. `attrs["units"]` maps names to units, such as "kN*m".

        Raises:
            ImportError: If pandas is not installed.
        """
        try:
            import pandas
        except ImportError as error:
            raise ImportError(
                "a DataFrame needs pandas; install it with `pip install pandas`, or use `to_csv`"
            ) from error
        frame = pandas.DataFrame(self.rows, columns=range(len(self.columns)))
        for index in range(len(self.columns)):
            if frame[index].isna().all():  # pandas takes a column of None alone for objects
                frame[index] = frame[index].astype(float)
        units = {name: unit.translate(_PLAIN_UNITS) for name, unit in self.columns if unit}
        frame = frame.set_axis([column.name for column in self.columns], axis="columns")
        frame.attrs = {"title": self.title, "units": units}
        return frame
