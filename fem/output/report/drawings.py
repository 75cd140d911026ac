"""The figures that only a report has."""

from functools import partial
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ....core import units
from ...model.section import Section
from ...results.solution import Solution
from ..plots.geometry import Pose, views_of
from ..plots.girders import Girder, girders_of
from ..plots.instant import Instant
from ..plots.section import draw_parts
from ..plots.sheet import Panel, in_rows, name_panel, sheet, shortened
from ..plots.structure import elevation_rows, paint_deformed, view_rows
from ..plots.style import BLUE, GREY, ORANGE, TEXT_SIZE, axis_name
from .extremes import Along

_MOST_MATERIALS, _MOST_NAMES = 4, 14


def _paint_section(solution: Solution, name: str, section: Section, axes: Axes) -> None:
    draw_parts(axes, section.parts, solution.spec.units.system.size(units.LENGTH))
    axes.margins(0.1)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    name_panel(axes, name, *(axis_name(solution, axis, units.LENGTH) for axis in "yz"))


def sections_sheet(solution: Solution, sections: dict[str, Section]) -> Figure:
    """Draw these sections to scale."""
    panels: list[Panel] = [partial(_paint_section, solution, *item) for item in sections.items()]
    caption = "Sections to scale, without tendons. A dotted line is a layer of bars."
    return sheet(solution, caption, in_rows(panels, 2 if len(panels) in (2, 4) else 3, 2.0))


def deformed_sheet(instant: Instant) -> Figure:
    """Draw the deformed shape in one view."""
    instant.require_active(None)
    view, paint = views_of(instant.spec)[0], partial(paint_deformed, Pose(instant))
    if instant.spec.is_spatial:
        rows = view_rows(instant, [view], paint)
    else:
        rows = elevation_rows(instant.spec, [partial(paint, view)])
    return sheet(instant.solution, "", [row._replace(height=min(row.height, 3.0)) for row in rows])


def _end_to_end(instant: Instant, names: list[str]) -> Girder:
    lengths = [instant.spec.members[name].length / instant.length_unit for name in names]
    starts = np.cumsum([0.0, *lengths]).tolist()
    members = {name: (start, 1.0) for name, start in zip(names, starts, strict=False)}
    return Girder("", "the members, laid end to end", members, shows_supports=False)


def _name_members(axes: Axes, girder: Girder) -> None:
    for name, (start, _) in girder.members.items():
        axes.axvline(start, color=GREY, linewidth=0.5)
        place = {"transform": axes.get_xaxis_transform(), "rotation": 90, "va": "top"}
        axes.text(start, 1, shortened(name, 1.0), size=TEXT_SIZE - 2, color=GREY, **place)  # type: ignore[arg-type]


def _paint_stresses(instant: Instant, stage: int, stresses: list[Along], axes: Axes) -> None:
    girders = [g for g in girders_of(instant) if any(s.owner in g.members for s in stresses)]
    girders = girders or [_end_to_end(instant, list(dict.fromkeys(s.owner for s in stresses)))]
    for face, is_upper, colour in (("top", True, ORANGE), ("bottom", False, BLUE)):
        curves = []
        for girder, along in product(girders, stresses):
            if along.owner in girder.members:
                values = along.values[stage][:, along.is_upper == is_upper]
                for pick in (np.min, np.max)[: values.shape[1]]:
                    curves.append(girder.curve(along.owner, along.x, pick(values, axis=1)))
        lines = LineCollection(curves, colors=colour, linewidths=1.2 if len(curves) < 30 else 0.6)
        axes.add_collection(lines).set_label(face)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.margins(0.03, 0.12)
    axes.autoscale_view()
    if not girders[0].shows_supports and len(girders[0].members) <= _MOST_NAMES:
        _name_members(axes, girders[0])
    axes.legend(
        loc="lower right", bbox_to_anchor=(1, 0.96), ncols=2, frameon=False, fontsize=TEXT_SIZE - 1
    )
    x_name = girders[0].axis if len(girders) == 1 else "distance along each girder"
    title = f"Stress in '{stresses[0].what}', tension +"
    title += "; least and greatest corners" if instant.spec.is_spatial else ""
    solution = instant.solution
    names = axis_name(solution, x_name, units.LENGTH), axis_name(solution, "stress", units.STRESS)
    name_panel(axes, title, *names)


def stresses_sheet(instant: Instant, stage: int, stresses: list[Along]) -> Figure:
    """Draw the stresses at the faces of the shapes, with a panel for each material."""
    instant.require_active(None)
    by_material: dict[str, list[Along]] = {}
    for along in stresses:
        if along.is_upper is not None and along.is_there[stage]:
            by_material.setdefault(along.what, []).append(along)
    shown = list(by_material.values())[:_MOST_MATERIALS]
    panels: list[Panel] = [partial(_paint_stresses, instant, stage, group) for group in shown]
    caption = f"The first {len(shown)} of {len(by_material)} materials."
    return sheet(
        instant.solution, caption if len(by_material) > len(shown) else "", in_rows(panels, 1, 1.6)
    )
