"""Making a model's names safe to draw: never as mathematics, and only with glyphs that exist."""

import textwrap
from contextlib import suppress
from functools import cache
from unicodedata import east_asian_width

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from .medium import is_for_a_page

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


def make_plain(figure: Figure) -> None:
    """Set every text of a figure as plain text, in fonts that have its characters."""
    for text in figure.findobj(Text):
        words = drawable(text.get_text())
        families = sorted({_family_with(c) or _USUAL for c in words} - {_USUAL})
        if words:
            text.set(text=words, parse_math=False, usetex=False, fontfamily=[_USUAL, *families])
