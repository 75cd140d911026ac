"""A section on its own: its outline, moment against curvature, and N-M interaction."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ...post.sections.analysis import Curves
from ...post.sections.cross_section import CrossSection
from ...post.sections.curves import SectionCurve
from .lettering import Labels, make_plain, wrapped
from .section import draw_parts
from .sheet import Sheet, add_axes, name_panel
from .style import BLUE, GREY, INK, RED, TEXT_SIZE, number

_COLOURS = {"sagging": BLUE, "hogging": RED}
_TWINS = {"peak": "ultimate", "cracking": "decompression"}  # named once where they coincide
# In inches.
_WIDTHS = {"outline": 2.3, "moment-curvature": 5.0, "interaction": 4.2}
_ALONE, _HEIGHT, _GAP, _BELOW, _LINE, _LETTER = 7.0, 4.8, 1.0, 0.6, 0.21, 0.085


def _named(section: CrossSection, name: str, dimension: units.Dimension) -> str:
    return f"{name} [{section.spec.units.system.label(dimension)}]"


def _paint_outline(axes: Axes, section: CrossSection) -> None:
    unit = section.spec.units.system.size(units.LENGTH)
    draw_parts(axes, section.parts.values(), unit)
    for tendon in section.tendons:
        z, fill = (tendon.height + section.centroid) / unit, RED if tendon.bonded else "white"
        axes.plot(
            (tendon.aside + section.middle) / unit, z, "o", color=RED, markerfacecolor=fill, ms=6
        )
    axes.axhline(section.axis / unit, color=GREY, linewidth=0.8, linestyle="-.")
    if section.angle:  # an arrow points to the side that sagging compresses
        y, z, reach = section.middle / unit, section.centroid / unit, section.depth / unit / 4
        tip = y + reach * math.sin(section.angle), z + reach * math.cos(section.angle)
        axes.annotate("", tip, (y, z), arrowprops={"arrowstyle": "->", "color": BLUE})
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    name_panel(axes, "Section and axis", *(_named(section, name, units.LENGTH) for name in "yz"))


def _draw(axes: Axes, pair: Mapping[str, SectionCurve], across: str, up: str) -> Labels:
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.axvline(0, color=GREY, linewidth=0.6)
    for bending, curve in pair.items():
        x, y, colour = getattr(curve, across), getattr(curve, up), _COLOURS[bending]
        marked = [point.index for point in curve.points.values()]
        axes.plot(x, y, "-o", color=colour, markevery=marked, ms=4, label=bending, gid=bending)
    axes.margins(0.08, 0.1)
    axes.autoscale_view()
    return Labels(axes)


def _paint_moment_curvature(
    axes: Axes, section: CrossSection, pair: Mapping[str, SectionCurve]
) -> None:
    moment = "M" if section.angle else "My"
    labels = _draw(axes, pair, "curvature", moment)
    for sense, curve in zip((1, -1), pair.values(), strict=True):
        for name, point in curve.points.items():
            value = getattr(point, moment)
            twin = curve.points.get(_TWINS.get(name, ""))
            if twin and np.isclose(twin.curvature, point.curvature, atol=0):
                continue
            text = f"{curve.ended if name == 'ultimate' else name} {number(value)}"
            # Early points are named on the side that the curve leaves empty.
            towards = {"peak": (0, 1.2 * sense), "ultimate": (-0.5 * sense, 1.4 * sense)}
            labels.put(
                (point.curvature, value), text, towards.get(name, (-1.1 * sense, 0.8 * sense))
            )
    force = f"{number(pair['sagging'].N[0])} {section.spec.units.system.label(units.FORCE)}"
    names = _named(section, "curvature", units.PER_LENGTH), _named(section, moment, units.MOMENT)
    name_panel(axes, f"Moment-curvature under N = {force}, sagging +", *names)


def _paint_interaction(axes: Axes, section: CrossSection, pair: Mapping[str, SectionCurve]) -> None:
    axes.invert_yaxis()  # compression upwards, as such diagrams are read
    moment = "M" if section.angle else "My"
    labels = _draw(axes, pair, moment, "N")
    for sense, curve in zip((1, -1), pair.values(), strict=True):
        for name, point in curve.points.items():
            value = getattr(point, moment)
            if name == "balance":
                text = f"balance {number(value)}, {number(point.N)}"
                labels.put((value, point.N), text, (-1.05 * sense, 0))
            elif name == "bending":
                labels.put((value, point.N), number(value), (-1.2 * sense, 1))
            elif sense > 0:
                towards = (0, 1.2 if name == "squash" else -1.2)
                labels.put((value, point.N), f"{name} {number(point.N)}", towards)
    axes.legend(loc="upper right", frameon=False, fontsize=TEXT_SIZE)
    names = _named(section, moment, units.MOMENT), _named(section, "N", units.FORCE)
    name_panel(axes, "Interaction, compression upwards", *names)


def section_curves(
    section: CrossSection, kind: str, curves: Curves, warnings: Sequence[str]
) -> Figure:
    """Draw the curves of one kind; or, in an overview, all of them beside the outline."""
    panels = ["outline", *curves] if kind == "overview" else [kind]
    widths = [_WIDTHS[name] for name in panels] if len(panels) > 1 else [_ALONE]
    width = sum(widths) + _GAP * len(widths) + 0.3
    acting = f"N and My act at z = {section.spec.show_length(section.axis)}"
    acting += ", and include the tendons" if section.tendons else ""
    captions = [(section.spec.title, INK), (f"{section.place}. {acting}", INK)]
    if warnings:  # a picture is often passed on without the text that came with it
        more = f" (and {len(warnings) - 1} more)" if len(warnings) > 1 else ""
        captions.append((f"Warning: {warnings[0]}{more}", RED))
    lines = [
        (line, colour)
        for text, colour in captions
        for line in wrapped(text, int(width / _LETTER), 4)
    ]
    height = _BELOW + _HEIGHT + 0.55 + _LINE * len(lines)
    figure = Sheet(figsize=(width, height), dpi=100)
    figure.set_layout_engine("none")
    for row, (line, colour) in enumerate(lines):
        figure.text(0.02, 1 - (0.3 + _LINE * row) / height, line, size=TEXT_SIZE + 1, color=colour)
    for column, name in enumerate(panels):
        left = sum(widths[:column]) + _GAP * (column + 1)
        axes = add_axes(figure, left, _BELOW, widths[column], _HEIGHT)
        if name == "outline":
            _paint_outline(axes, section)
        else:
            paint = _paint_interaction if name == "interaction" else _paint_moment_curvature
            paint(axes, section, curves[name])
    make_plain(figure)
    return figure
