"""Writing a table as CSV that a spreadsheet opens as it was meant."""

import csv
import io
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from ....core.atomic_write import replacing

_FORMULA_STARTS = "=", "+", "-", "@", "＝", "＋", "－", "＠"
_PLAIN_UNITS = str.maketrans("·²³⁴", "*234")


def heading(name: str, unit: str) -> str:
    """The unit is in plain letters, as a model file would take it."""
    return f"{name} [{unit.translate(_PLAIN_UNITS)}]" if unit else name


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value


def write_csv(
    path: str | PathLike[str], headings: Sequence[str], rows: Iterable[Iterable[object]]
) -> None:
    """Numbers keep every digit, and None leaves its cell empty."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, headings))
    writer.writerows(map(_cell, row) for row in rows)
    content = text.getvalue()
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    encoding = "ascii" if content.isascii() else "utf-8-sig"
    with replacing(Path(path)) as stream:
        stream.write(content.encode(encoding, "backslashreplace"))
