"""Writing to the terminal. Text is always plain: a model's names are never read as markup."""

import codecs
import io
import json
import math
import sys
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

    from ..fem.output.tables.data_table import DataTable

_IN_ASCII = {"·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "±": "+/-", "°": "deg", "÷": "/"}
_DIGITS = 5


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(str.maketrans(_IN_ASCII))
    plain = unicodedata.normalize("NFKC", text)  # ² becomes 2
    return plain.encode("ascii", "backslashreplace").decode(), error.end


def spell_out_what_cannot_be_encoded() -> None:
    """Make the output streams write ASCII for any character that they cannot encode."""
    codecs.register_error("fibrespan", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fibrespan")


def console(stderr: bool = False, width: int | None = None) -> "Console":
    """Return a console that writes text as it is given."""
    from rich.console import Console

    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def say(text: str = "", style: str | None = None) -> None:
    """Print a line of the answer, on standard output."""
    console().print(text, style=style, soft_wrap=True)


def note(text: str, style: str | None = None) -> None:
    """Print a line that is no part of the answer, on standard error."""
    console(stderr=True).print(text, style=style, soft_wrap=True)


def warn(warnings: Iterable[str], write: Callable[[str, str], None] = note) -> None:
    """Print warnings, by default on standard error."""
    for warning in warnings:
        write(f"Warning: {warning}", "yellow")


def say_json(answer: object) -> None:
    """Print the answer as JSON."""
    print(json.dumps(answer, indent=2))


def number(value: float) -> str:
    """Write five significant digits, with an exponent only for the very small and very large."""
    if 10**_DIGITS - 0.5 <= abs(value) < 1e12:
        return f"{round(value, _DIGITS - 1 - int(math.log10(abs(value)))):.0f}"
    return f"{value + 0.0:.{_DIGITS}g}"


def say_table(headings: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> None:
    """Print rows under any headings. Columns that hold numbers are set to the right."""
    from rich.table import Table

    cells = [["" if cell is None else cell for cell in row] for row in rows]
    table = Table(box=None, padding=(0, 0, 0, 2), header_style="dim", show_header=any(headings))
    for column, heading in enumerate(headings or [""] * len(cells[0])):
        words = all(isinstance(row[column], str) for row in cells)
        table.add_column(heading, justify="left" if words else "right")
    for row in cells:
        table.add_row(*(cell if isinstance(cell, str) else number(cell) for cell in row))
    # Fitted to a narrow terminal, a table would lose the ends of its numbers.
    wide = console(width=10_000)
    with wide.capture() as captured:
        wide.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show(table: "DataTable", titled: bool = False) -> None:
    """Print a table that has any rows. A `titled` one follows an empty line and its title."""
    if table.rows:
        if titled:
            say(f"\n{table.title}", "bold")
        say_table(table.headings, table.rows)
