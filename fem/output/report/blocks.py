"""What a page is made of. All text in a block is plain, and is escaped as it is written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..tables.data_table import DataTable


class Heading(NamedTuple):
    text: str


class Text(NamedTuple):
    text: str
    style: str = ""  # "note", "good" or "alarm"


class Points(NamedTuple):
    title: str
    lines: Sequence[str]
    style: str = ""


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


Block = Heading | Text | Points | DataTable | Picture | Listing


@dataclass
class Chapter:
    title: str
    blocks: list[Block] = field(default_factory=list)
