"""What a page is made of. All text in a block is plain, and is escaped as it is written."""

import base64
import io
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from ....core.errors import InputError
from ..plots.lettering import drawing_for_a_page
from ..tables.data_table import DataTable

_MOST_CORNERS, _DOTS_PER_INCH = 2000, 160
# Text stays text, so that the browser finds a font for any script.
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "fibrespan", "svg.image_inline": True}
_FONTS = b"<style>text{font-family:'DejaVu Sans',Verdana,Arial,sans-serif!important}</style></svg>"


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


def _rasterise_crowds(figure: Figure) -> None:
    """Thousands of shapes would make the file large and slow to print."""
    for axes in figure.axes:
        shapes = [*axes.lines, *axes.patches, *axes.collections]
        corners = sum(
            np.shape(path.vertices)[0] + 5
            for collection in axes.collections
            for path in collection.get_paths()
        )
        if 10 * len(shapes) + corners > _MOST_CORNERS:
            for shape in shapes:
                shape.set_rasterized(True)


def picture(title: str, draw: Callable[[], Figure]) -> Picture | Text:
    """Draw a figure as an image for the page, or say why it cannot be drawn."""
    svg = io.BytesIO()
    with drawing_for_a_page(), rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        try:
            figure = draw()
        except InputError as error:
            return Text(f"{title}: not drawn, since {str(error).partition(';')[0]}.", "note")
        _rasterise_crowds(figure)
        unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(svg, format="svg", dpi=_DOTS_PER_INCH, metadata=unsigned)
    content = svg.getvalue()
    content = content[content.index(b"<svg") :].replace(b"</svg>", _FONTS)
    return Picture(title, "data:image/svg+xml;base64," + base64.b64encode(content).decode())
