"""Text in pictures: names that are safe to draw, and labels that keep clear of each other.

A name is never read as mathematics, and is drawn only with glyphs that exist.
"""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.markers import MarkerStyle
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from .style import GREY, INK, TEXT_SIZE

_in_page = ContextVar("in_page", default=False)


@contextmanager
def drawing_for_a_page() -> Iterator[None]:
    """Draw for a web page, which is narrower, has its fonts, and gives the title and warnings."""
    token = _in_page.set(True)
    try:
        yield
    finally:
        _in_page.reset(token)


def is_for_a_page() -> bool:
    """Whether the picture is being drawn for a web page."""
    return _in_page.get()


_USUAL = "DejaVu Sans"  # comes with matplotlib
_FILLER = "\0"  # no drawable text has it


@cache
def _font_files() -> dict[str, str]:
    """The usual family first. A 'last resort' font has only boxes."""
    upright = {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        if font.style == "normal"
        and not getattr(font, "index", 0)  # only the first face in a file is searched
        and font.weight in (400, "normal", "regular")
        and "lastresort" not in font.name.casefold().replace(" ", "")
    }
    return dict(sorted(upright.items(), key=lambda font: (font[0] != _USUAL, font[0])))


@cache
def _add_new_fonts() -> None:
    """matplotlib lists the fonts on its first run, and misses those that are installed later."""
    listed = {font.fname for font in font_manager.fontManager.ttflist}
    for file in sorted(set(font_manager.findSystemFonts()) - listed):
        with suppress(Exception):  # as matplotlib does, for a file that is no usable font
            font_manager.fontManager.addfont(file)
    _font_files.cache_clear()


def _listed_family_with(character: str) -> str | None:
    for family, file in _font_files().items():
        with suppress(OSError, RuntimeError):  # removed or damaged since matplotlib listed it
            if font_manager.get_font(file).get_char_index(ord(character)):
                return family
    return None


@cache
def _family_with(character: str) -> str | None:
    family = _listed_family_with(character)
    if not family and character.isprintable():
        _add_new_fonts()
    return family or _listed_family_with(character)


def drawable(text: str) -> str:
    """Write each character that no installed font has as its code, so names stay distinct."""
    any_font = is_for_a_page()
    return "".join(
        c if c == "\n" or (c.isprintable() and (any_font or _family_with(c))) else ascii(c)[1:-1]
        for c in text.replace("\u3000", " ")  # the space of Japanese text
    )


def _filled_out(text: str) -> str:
    """Pad a text so that its length is its width in Latin letters. A Japanese one takes two."""
    return "".join(c + _FILLER * (east_asian_width(c) in "WF") for c in drawable(text))


def letters_in(text: str) -> int:
    """Return the width of a text in Latin letters."""
    return len(_filled_out(text))


def wrapped(text: str, letters: int, most_lines: int) -> list[str]:
    """Wrap a text into lines that are so many Latin letters wide."""
    lines = textwrap.wrap(_filled_out(text), letters, max_lines=most_lines)
    return [line.replace(_FILLER, "") for line in lines]


def cut_to(text: str, letters: int) -> str:
    """Shorten a text in its middle, since both ends of a label tell something."""
    text, half = _filled_out(text), letters // 2
    text = text if len(text) <= 2 * half else f"{text[: half - 1]}…{text[-half:]}"
    return text.replace(_FILLER, "")


def make_plain(artist: Artist) -> None:
    """Set every text of a figure, or of a part of one, as plain text in fonts that can draw it."""
    for text in artist.findobj(Text):
        words = drawable(text.get_text())
        families = sorted({_family_with(c) or _USUAL for c in words} - {_USUAL})
        if words:
            text.set(text=words, parse_math=False, usetex=False, fontfamily=[_USUAL, *families])


_SIZE = TEXT_SIZE - 0.5
_LINES_ASIDE = sorted(range(-12, 13), key=lambda lines: (abs(lines), -lines))


@cache
def _letter_width(character: str) -> float:
    """Return a letter's width as a share of its size. One from another font is taken as square."""
    font = font_manager.get_font(font_manager.findfont(_USUAL))
    if not font.get_char_index(ord(character)):
        return 1.0
    font.set_size(100, 72)
    return float(font.load_char(ord(character)).linearHoriAdvance / 65536 / 100)


def label_width(text: str) -> float:
    """Return the width of a label, in points."""
    return (sum(map(_letter_width, drawable(text))) + 0.6) * _SIZE


def _marker_boxes(axes: Axes) -> list[Bbox]:
    """Return the boxes of the symbols in a panel, such as supports, hinges and tendons."""
    boxes = []
    for line in axes.lines:
        marker = MarkerStyle(line.get_marker())
        if marker and line.get_linestyle() == "None":
            outline = marker.get_path().transformed(marker.get_transform()).get_extents()
            corners = outline.get_points() * line.get_markersize() * axes.figure.dpi / 72
            points = line.get_transform().transform(line.get_xydata())
            boxes += [Bbox(point + corners) for point in points]
    return boxes


class Labels:
    """The labels of one panel, whose limits must be set already.

    They keep clear of each other and of the panel's earlier texts and legend, and where there is
    room, of its symbols too.
    """

    def __init__(self, axes: Axes) -> None:
        self._axes, self._point = axes, axes.figure.dpi / 72
        legend = axes.get_legend()
        self._taken: list[Bbox] = []
        for artist in (*axes.texts, legend) if legend else axes.texts:
            make_plain(artist)  # so that it is measured as it will be drawn
            self._taken.append(artist.get_window_extent())
        self._symbols = _marker_boxes(axes)

    def put(self, point: ArrayLike, text: str, towards: ArrayLike, insist: bool = True) -> None:
        """Label a point, `towards` a direction on the page. With `insist` it may move aside."""
        axes = self._axes
        x, y = np.asarray(point, dtype=float)
        anchor = axes.transData.transform((x, y))
        half = np.array([label_width(text) / 2, 0.65 * _SIZE]) * self._point
        wanted = anchor + np.multiply(towards, half + 2 * self._point)
        free = []
        for lines in _LINES_ASIDE if insist else (0,):
            centre = wanted + np.array([0, 2.05 * lines * half[1]])
            centre = np.clip(centre, axes.bbox.min + half, axes.bbox.max - half)
            box = Bbox(np.array([centre - half, centre + half]))
            if not box.count_overlaps(self._taken):
                # Covering a symbol is worse than moving by two lines.
                cost = abs(lines) + (2.5 if box.count_overlaps(self._symbols) else 0.0)
                free.append((cost, lines, box))
            if free and min(cost for cost, _, _ in free) <= abs(lines):
                break
        if not free:
            return
        _, lines, box = min(free, key=lambda choice: choice[0])
        centre = box.min + half
        self._taken.append(box)
        across, up = (centre - anchor) / self._point
        leader: dict[str, Any] = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6}
        leader |= {"shrinkA": 0, "shrinkB": 0}
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": _SIZE, "color": INK}
        style["bbox"] = {"facecolor": "white", "alpha": 0.92, "linewidth": 0, "pad": 0.5}
        if not np.asarray(towards)[1]:  # the leader leaves the end that is nearer to the point
            leader["relpos"] = float(across < 0), 0.5
        style["arrowprops"] = leader if lines else None
        style["zorder"] = 3 + 1 / len(self._taken)  # a leader passes under the earlier labels
        axes.annotate(text, (x, y), (across, up), textcoords="offset points", **style)
