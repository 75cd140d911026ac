"""The table that a sweep gives."""

import json
from collections import Counter
from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ....core.errors import InputError, choices
from ...output.tables.writing import heading, write_csv
from .cases import Variable
from .job import Case, Outcome

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


class Sweep:
    """One row for each case of a study, in case order.

    Attributes:
        columns: The names of the columns.
        units: The unit of each column that has one.
        rows: A dictionary for each case, with None where it has no value.
    """

    def __init__(
        self,
        title: str,
        variables: dict[str, Variable],
        cases: list[Case],
        outcomes: list[Outcome],
    ) -> None:
        self._title = title
        self._kinds = {name: each.kind for name, each in variables.items()}
        units = {name: each.target.label for name, each in variables.items()}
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
        headline = next((each.headline for each in outcomes if each.status == "completed"), [])
        self._headline = [name for name in headline if self[name].dtype == float]

    def __repr__(self) -> str:
        return f"<Sweep of {self._tally}>"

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
        write_csv(path, [heading(name, self.units.get(name, "")) for name in self.columns], rows)

    def plot(self, kind: str = "overview", results: str | Sequence[str] = ()) -> "Figure":
        """A matplotlib figure of the completed cases; `docs/sweeps.md` lists the kinds."""
        from .plots import draw

        return draw(self, kind, [results] if isinstance(results, str) else list(results))

    def _heading(self, column: str) -> str:
        return f"{column} [{self.units[column]}]" if column in self.units else column

    @property
    def _tally(self) -> str:
        counts = Counter(row["status"] for row in self.rows).most_common()
        listed = ", ".join(f"{count} {status}" for status, count in counts)
        return f"{len(self)} case{'s' * (len(self) != 1)}: {listed}"
