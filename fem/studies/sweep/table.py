"""The table that a sweep gives."""

from collections import Counter
from collections.abc import Iterable, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ....core.errors import InputError, choices
from ...output.tables.data_table import Column, DataTable
from .cases import Variable
from .job import Case, Outcome, as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Sweep:
    """One row for each case of a study, in case order.

    Attributes:
        columns: The names of the columns.
        units: The unit of each column that has one.
        rows: A dictionary for each case, with None where it has no value.
        title: The title of the model.
        kinds: Whether each variable is from a "grid" or a "table", or "random".
        headline: The results that a plot shows by default.
    """

    def __init__(
        self,
        title: str,
        variables: dict[str, Variable],
        cases: list[Case],
        outcomes: list[Outcome],
    ) -> None:
        self.title = title
        self.kinds: dict[str, Any] = {name: variable.kind for name, variable in variables.items()}
        units = {name: variable.target.label for name, variable in variables.items()}
        results: dict[str, None] = {}
        rows = []
        for number, (case, outcome) in enumerate(zip(cases, outcomes, strict=True), 1):
            row = {"case": number, **case, "status": outcome.status, "ended": outcome.ended}
            for name, value in outcome.values.items():
                unit = outcome.units.get(name, "")
                # Numbers in two units, or an input and a result, never share a column.
                if name in case or units.setdefault(name, unit) != unit:
                    name = f"{name} ({unit or 'result'})"
                row[name], results[name], units[name] = value, None, unit
            rows.append(row | {"warnings": " | ".join(outcome.warnings)})
        self.columns = ["case", *variables, "status", "ended", *results, "warnings"]
        self.units = {name: unit for name, unit in units.items() if unit}
        self.rows = [{name: row.get(name) for name in self.columns} for row in rows]
        headline = next((case.headline for case in outcomes if case.status == "completed"), [])
        self.headline = [name for name in headline if self[name].dtype == float]

    def __repr__(self) -> str:
        return f"<Sweep of {self.tally}>"

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> NDArray[Any]:
        """A column. In one of numbers, a case without a value has NaN."""
        if column not in self.columns:
            raise InputError(f"there is no column {column!r}; {choices(column, self.columns)}")
        cells = [row[column] for row in self.rows]
        if all(cell is None or isinstance(cell, int | float) for cell in cells):
            return np.array(cells, dtype=float)
        return np.fromiter(cells, dtype=object)

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as CSV, with units in the headings and every digit of each number."""
        rows = (
            [as_text(v) if isinstance(v, bool | list | dict) else v for v in row.values()]
            for row in self.rows
        )
        self._table(rows).to_csv(path)

    def to_dataframe(self) -> "DataFrame":
        """Convert it to a pandas DataFrame, whose `attrs["units"]` has the units by column."""
        return self._table(list(row.values()) for row in self.rows).to_dataframe()

    def _table(self, rows: Iterable[Sequence[Any]]) -> DataTable:
        columns = (Column(name, self.units.get(name, "")) for name in self.columns)
        return DataTable(self.title, columns, rows)

    def plot(self, kind: str = "overview", results: str | Sequence[str] = ()) -> "Figure":
        """Draw the completed cases in a matplotlib figure.

        Args:
            kind: "overview", "curves", "histogram", "scatter" or "sensitivity".
            results: The columns to draw; by default up to three of `headline`.
        """
        from .plots import draw

        return draw(self, kind, [results] if isinstance(results, str) else list(results))

    def heading(self, column: str) -> str:
        """Return the name of a column with its unit."""
        return Column(column, self.units.get(column, "")).heading

    @property
    def tally(self) -> str:
        """The number of cases, and how many have each status."""
        counts = Counter(row["status"] for row in self.rows).most_common()
        listed = ", ".join(f"{count} {status}" for status, count in counts)
        return f"{len(self)} case{'s' * (len(self) != 1)}: {listed}"
