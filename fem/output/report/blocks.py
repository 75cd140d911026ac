"""What a page is made of. All text in a block is plain, and is escaped as it is written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..plots.style import number

_DIGITS = 5
Cell = str | float | None


class Heading(NamedTuple):
    text: str


class Text(NamedTuple):
    text: str
    style: str = ""  # "note", "good" or "alarm"


class Points(NamedTuple):
    title: str
    lines: Sequence[str]
    style: str = ""


class Grid(NamedTuple):
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows)


class Picture(NamedTuple):
    title: str
    source: str  # a data URI


class Entry(NamedTuple):
    """One input."""

    key: str
    value: str
    unit: str = ""
    is_default: bool = False


class Listing(NamedTuple):
    """Inputs by item, under `columns` if they are few; and the defaults that all items share."""

    caption: str
    columns: list[tuple[str, str]]
    rows: list[tuple[str, Sequence[Entry | None]]]
    shared: list[Entry]


Block = Heading | Text | Points | Grid | Picture | Listing


@dataclass
class Chapter:
    title: str
    blocks: list[Block] = field(default_factory=list)


def _shown(cell: Cell) -> str:
    return "–" if cell is None else cell if isinstance(cell, str) else number(cell, _DIGITS)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(shown=_shown, kind=lambda block: type(block).__name__)
    return environment


def rendered(template: str, **content: Any) -> str:
    return _environment().get_template(template).render(content)
