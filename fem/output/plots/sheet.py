"""A sheet: a heading, then rows of panels.

Margins are fixed, since matplotlib's own layout takes as long as the drawing. A panel therefore
knows its size while it is painted.
"""

import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from ...model.definition import Definition
from ...results.solution import Solution
from .lettering import cut_to, is_for_a_page, letters_in, make_plain, wrapped
from .style import GREY, INK, RED, TEXT_SIZE, number

Panel = Callable[[Axes], None]
# In inches.
_WIDTH, _LEFT, _RIGHT, _ABOVE, _BELOW, _LINE = 12.0, 0.95, 0.3, 0.47, 0.5, 0.21
_LETTERS_PER_INCH, _PAGE_WIDTH = 11, 9.5


class Sheet(Figure):
    """Unlike a plain figure, it shows in a notebook that has not loaded pyplot."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


class _Ticks(ScalarFormatter):
    """Each label has its own power of ten, since a common one would lie under the panel's title."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        label = super().__call__(x, pos)
        return number(x * bool(label.strip("−0.")), 8) if super().get_offset() else label

    def get_offset(self) -> str:
        """Return no common power of ten."""
        return ""


def _width() -> float:
    return _PAGE_WIDTH if is_for_a_page() else _WIDTH


class Row(NamedTuple):
    """Panels side by side. The height and the gap between them are in inches."""

    height: float
    panels: Sequence[Panel]
    gap: float = _LEFT


def in_rows(panels: Sequence[Panel], across: int, height: float) -> list[Row]:
    """Lay out panels in rows of `across`, each so many inches high."""
    return [Row(height, panels[i : i + across]) for i in range(0, len(panels), across)]


def inches(axes: Axes) -> tuple[float, float]:
    """Return a panel's width and height."""
    return axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi


def shortened(text: str, room: float) -> str:
    """Shorten a text to fit so many inches."""
    return cut_to(text, int(room * _LETTERS_PER_INCH * 1.2))


def name_panel(axes: Axes, title: str, x: str = "", y: str = "") -> None:
    """Give a panel its title and the names of its axes, each fitted to the room."""
    width, height = inches(axes)
    room = int(width * 1.15 * _LETTERS_PER_INCH)
    clauses = title.rsplit("; ", 1) if letters_in(title) > room else [title]
    lines = [line for clause in clauses for line in wrapped(clause, room, 3 - len(clauses))]
    axes.set_title("\n".join(lines), loc="left", fontsize=TEXT_SIZE + 1, y=1.0)
    axes.set_xlabel(shortened(x, width), fontsize=TEXT_SIZE)
    axes.set_ylabel(shortened(y, height + _BELOW), fontsize=TEXT_SIZE)


def _heading(source: Solution | Definition, caption: str) -> list[tuple[str, str]]:
    """Return lines and their colours. A picture travels alone, so it says if it is in doubt."""
    texts = [(caption, INK)]
    if isinstance(source, Solution) and source.status == "stopped":
        last = source.stages[-1]
        texts.append((f"The analysis STOPPED in stage '{last.name}': {last.ended}", RED))
    if isinstance(source, Solution) and source.warnings and not is_for_a_page():
        first, *others = source.warnings
        texts.append((f"Warning: {first}" + (f" (and {len(others)} more)" if others else ""), RED))
    letters = int(_width() * _LETTERS_PER_INCH)
    return [(line, colour) for text, colour in texts for line in wrapped(text, letters, 4)]


def add_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Add a panel in the common style, at a place and of a size in inches."""
    across, up = figure.get_size_inches()
    axes = figure.add_axes((left / across, bottom / up, width / across, height / up))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.tick_params(labelsize=TEXT_SIZE - 1, color=GREY)
    for axis, count in ((axes.xaxis, width / 0.9), (axes.yaxis, height / 0.5)):
        axis.set_major_locator(MaxNLocator(max(int(count), 3), steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(_Ticks())
    axes.ticklabel_format(useOffset=False, scilimits=(-5, 8), useMathText=False)
    return axes


def sheet(source: Solution | Definition, caption: str, rows: Sequence[Row]) -> Figure:
    """Make a figure of the model's title, a caption, any warning, and rows of panels."""
    lines = _heading(source, caption)
    title = "" if is_for_a_page() else shortened(source.spec.title, 0.6 * _WIDTH)
    top = sum(row.height + _ABOVE + _BELOW for row in rows)
    height = top + _LINE * len(lines) + (0.45 if title else 0.15)
    figure = Sheet(figsize=(_width(), height), dpi=100)
    figure.set_layout_engine("none")
    figure.text(0.02, 1 - 0.35 / height, title, fontsize=TEXT_SIZE + 5)
    for above, (line, colour) in enumerate(reversed(lines)):
        figure.text(0.02, (top + _LINE * above) / height, line, size=TEXT_SIZE + 1, color=colour)
    for row in rows:
        pitch = (_width() - _LEFT - _RIGHT + row.gap) / len(row.panels)
        top -= _ABOVE + row.height
        for column, paint in enumerate(row.panels):
            paint(add_axes(figure, _LEFT + column * pitch, top, pitch - row.gap, row.height))
        top -= _BELOW
    make_plain(figure)
    return figure
