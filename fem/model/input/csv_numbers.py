"""Numbers as spreadsheets of any country write them, respelled with a decimal point."""

import re
import unicodedata
from collections.abc import Sequence

from ....core.errors import InputError

# Its sign, its digits with their separators, and then an exponent or a unit.
_NUMBER = re.compile(r"([+-]?)([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([^\d.,:/-].*)?", re.DOTALL)
_SPELLINGS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?"),
}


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
