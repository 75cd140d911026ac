"""Figures as images inside a page."""

import base64
import io
import warnings
from collections.abc import Callable

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from ....core.errors import InputError
from ..plots.medium import drawing_for_a_page
from .blocks import Picture, Text

_MOST_CORNERS, _DOTS_PER_INCH = 2000, 160
# Text stays text, so that the browser finds a font for any script.
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "fibrespan", "svg.image_inline": True}
_FONTS = b"<style>text{font-family:'DejaVu Sans',Verdana,Arial,sans-serif!important}</style></svg>"


def _rasterise_crowds(figure: Figure) -> None:
    """Thousands of shapes would make the file large and slow to print."""
    for axes in figure.axes:
        shapes = [*axes.lines, *axes.patches, *axes.collections]
        corners = sum(
            np.shape(path.vertices)[0] + 5 for own in axes.collections for path in own.get_paths()
        )
        if 10 * len(shapes) + corners > _MOST_CORNERS:
            for shape in shapes:
                shape.set_rasterized(True)


def picture(title: str, draw: Callable[[], Figure]) -> Picture | Text:
    """Or the reason why there is none."""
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
