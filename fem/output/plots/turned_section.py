"""The picture of a section that is bent at an angle."""

import math
from collections.abc import Mapping
from dataclasses import replace

from matplotlib.figure import Figure

from ....core import units
from ...post.sections.cross_section import CrossSection
from ...post.sections.curves import SectionCurve
from .section_curves import section_curves
from .style import BLUE


def _with_m_for_my(curve: SectionCurve) -> SectionCurve:
    points = {name: replace(point, My=point.M) for name, point in curve.points.items()}
    return replace(curve, My=curve.M, points=points)


def turned_picture(
    section: CrossSection,
    kind: str,
    curves: Mapping[str, Mapping[str, SectionCurve]],
    warnings: list[str],
) -> Figure:
    """It has M in place of My, and an arrow towards the side that sagging compresses."""
    shown = {k: {b: _with_m_for_my(c) for b, c in pair.items()} for k, pair in curves.items()}
    figure = section_curves(section, kind, shown, warnings)
    for axes in figure.axes:
        for label in (axes.xaxis.label, axes.yaxis.label):
            label.set_text(label.get_text().replace("My [", "M ["))
    if kind == "overview":
        unit = section.spec.units.system.size(units.LENGTH)
        y, z, reach = section.middle / unit, section.centroid / unit, section.depth / unit / 4
        tip = y + reach * math.sin(section.angle), z + reach * math.cos(section.angle)
        figure.axes[0].annotate("", tip, (y, z), arrowprops={"arrowstyle": "->", "color": BLUE})
    return figure
