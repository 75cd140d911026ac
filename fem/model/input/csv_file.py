"""Reading a CSV file as people and spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ....core.errors import InputError
from .text import decode_text

# Its sign, its digits with their separators, and then an exponent or a unit.
_NUMBER = re.compile(r"([+-]?)([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([^\d.,:/-].*)?", re.DOTALL)
_SPELLINGS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?"),
}
_MOST_BYTES = 50_000_000
_DECLARED = re.compile(r'"?sep=(.)"?\n')
_SAMPLE = 200  # lines, from the end, by which the delimiter is told
_UNIT = re.compile(
    r"[\[(（].*[\])）]|[-%‰]|1/\w+|[µμu]ε|[kMG]?(N|Pa)\b.*|[kM]?Nm|[cmµμu]?m|in|ft|kips?|[kp]si"
    r"|(kg|t|lb)f|m?rad|deg|s|sec|min|h|days?"
)


def _parts(cell: str) -> re.Match[str] | None:
    plain = unicodedata.normalize("NFKC", cell).strip()
    return _NUMBER.fullmatch(plain.replace("−", "-").replace("–", "-"))


def _marks(cell: str) -> list[str]:
    """The decimal marks with which it is a number."""
    parts = _parts(cell)
    return [mark for mark, form in _SPELLINGS.items() if parts and form.fullmatch(parts[2])]


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with or without a unit."""
    return bool(_marks(cell))


def decimal_mark(cells: Sequence[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark of (line, cell) pairs. 1.234 can be read both ways, so others decide."""
    sure: dict[str, tuple[int, str]] = {}
    unsure = []
    for line, cell in cells:
        marks = _marks(cell)
        if len(marks) == 1:
            sure.setdefault(marks[0], (line, cell))
        elif marks and with_point(cell, ".") != with_point(cell, ","):
            unsure.append((line, cell))
    if len(sure) > 1:
        (first, point), (second, comma) = sure["."], sure[","]
        raise InputError(
            f"line {first} has a decimal point in '{point}', and line {second} a decimal comma in "
            f"'{comma}'; write all numbers in one way"
        )
    if sure:
        return next(iter(sure))
    usual = "," if delimiter == ";" else "."
    for line, cell in unsure:
        if usual not in cell:
            raise InputError(
                f"line {line}: '{cell}' may be {with_point(cell, '.')} or {with_point(cell, ',')}; "
                "write numbers without a thousands separator, and one with other than 3 decimals"
            )
    return usual


def with_point(cell: str, mark: str) -> str:
    """A number with a decimal point and no separators. Any other cell is left as it is."""
    parts = _parts(cell)
    if parts is None or not _SPELLINGS[mark].fullmatch(parts[2]):
        return cell
    return parts[1] + re.sub(rf"[^\d{mark}]", "", parts[2]).replace(",", ".") + (parts[3] or "")


class Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return sum(map(bool, self.cells))

    @property
    def numbers(self) -> int:
        """The number of cells that are numbers."""
        return sum(map(is_number, self.cells))


class CsvTable(NamedTuple):
    """Every line has a cell under each heading."""

    headings: list[str]
    lines: list[Line]
    delimiter: str

    def cells_under(self, columns: Sequence[int]) -> list[Line]:
        """The cells of these columns, with their numbers written as a model file has them."""
        cells = [(line.number, line.cells[column]) for line in self.lines for column in columns]
        mark = decimal_mark(cells, self.delimiter)
        return [
            Line(line.number, [with_point(line.cells[column], mark) for column in columns])
            for line in self.lines
        ]


def _delimiter(text: str) -> str:
    """Commas come last, since they also stand inside numbers."""
    lines = [line for line in re.sub(r'"[^"\n]*"', "x", text).split("\n") if line.strip()]
    lines = [line.strip() for line in lines[-_SAMPLE:]]
    return next((d for d in ";\t|" if 2 * sum(d in line for line in lines) >= len(lines)), ",")


def _lines(text: str) -> tuple[list[Line], str]:
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else _delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        lines = [Line(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is not valid CSV: {error}") from None
    lines = [line for line in lines[bool(declared) :] if line.filled]
    while lines and lines[0].cells[0].startswith("# "):
        del lines[0]
    return lines, delimiter


def _after_titles(lines: list[Line]) -> list[Line]:
    """A title fills fewer cells than the headings below it."""
    first = 0
    for index, line in enumerate(lines):
        if line.filled > lines[first].filled and not line.numbers:
            first = index
        elif line.filled > 1 and index > first:
            break
    return lines[first:]


def _above_numbers(lines: list[Line]) -> list[Line]:
    """The headings are the last words above the numbers, perhaps with a line of units."""
    start = next((i for i, line in enumerate(lines) if line.numbers > 1), len(lines))
    worded = [i for i, line in enumerate(lines[:start]) if line.filled > 1 and not line.numbers]
    if start == len(lines):
        raise InputError(
            "no line has two numbers; part the columns with commas, semicolons or tabs"
        )
    if not worded:
        raise InputError(f"there are no headings above line {lines[start].number}; add them")
    last = worded[-1]
    names = lines[last - 1]
    units = lines[last].cells
    if last - 1 not in worded or not all(_UNIT.fullmatch(unit) for unit in units if unit):
        return lines[last:]
    bare = (unit.strip("[]()（）-") for unit in units + [""] * len(names.cells))
    joined = [
        f"{name} [{unit}]" if unit and not name.endswith((f"[{unit}]", f"({unit})")) else name
        for name, unit in zip(names.cells, bare, strict=False)
    ]
    return [Line(names.number, joined), *lines[last + 1 :]]


def read_csv(path: Path, *, of_numbers: bool = False) -> CsvTable:
    """Read a CSV file, without its titles, empty lines and empty columns.

    A table `of_numbers` may have any lines of words above its headings.
    """
    try:
        with path.open("rb") as stream:
            raw = stream.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None
    if len(raw) > _MOST_BYTES:
        raise InputError(f"it is larger than {_MOST_BYTES // 10**6} MB; keep fewer lines")
    lines, delimiter = _lines(decode_text(raw))
    if not lines:
        raise InputError("the file is empty; give a line of headings, and then the values")
    (_, headings), *lines = _above_numbers(lines) if of_numbers else _after_titles(lines)
    width = max(column + 1 for column, name in enumerate(headings) if name)
    for line in lines:
        if any(line.cells[width:]):
            raise InputError(
                f"line {line.number} has {len(line.cells)} cells under {width} headings; give one "
                "for each, and with decimal commas part the cells by semicolons"
            )
        line.cells.extend([""] * (width - len(line.cells)))
    used = [c for c in range(width) if headings[c] or any(line.cells[c] for line in lines)]
    kept = [Line(line.number, [line.cells[column] for column in used]) for line in lines]
    return CsvTable([" ".join(headings[column].split()) for column in used], kept, delimiter)
