"""The structure in one view: members, supports and tendons, wherever a pose puts them."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ....core import units
from ....core.kernel import Floats
from ...mesh.restraints import support_axes
from ...model.places import Place
from .bodies import draw_members, faces_at
from .elevation import draw_bed, draw_supports, draw_triad, elevation_rows, fit, is_girder
from .layout import Layout
from .pose import Pose, round_down
from .sheet import Row, inches, name_panel
from .style import INK, ORANGE, RED, axis_name, number
from .views import PLAN, View, outline_points

_BED_STROKES = 60  # across the whole structure
_MARGIN, _MOST_STRETCH = 0.3, 10  # inches; times


def tendon_points(layout: Layout, name: str) -> Floats:
    """Its own x at enough points to draw it."""
    route = layout.spec.routes[name]
    x = route.stations
    if not route.tendon.is_external:
        x = np.union1d(x, np.linspace(x[0], x[-1], 40 * len(x)))
    return np.asarray(x / layout.length_unit)


def _draw_joints(axes: Axes, pose: Pose, view: View) -> None:
    layout, lines, openings = pose.layout, [], []
    for name in layout.members:
        for x, opening in layout.openings(name).items():
            faces = faces_at(layout, name, np.array([x]))
            lines.append(view.of(pose.at(name, [x, x], [faces.min(), faces.max()])))
            openings.append(opening)
    if lines:
        colours = [ORANGE if opening else INK for opening in openings]
        widths = [2.2 if opening else 0.8 for opening in openings]
        axes.add_collection(LineCollection(lines, colors=colours, linewidths=widths, gid="joints"))


def _draw_foundations(axes: Axes, pose: Pose, view: View) -> None:
    """Under the soffit, where it has not lifted off."""
    layout, spec, unit = pose.layout, pose.layout.spec, pose.layout.length_unit
    for name in layout.members if view is not PLAN else ():
        member = spec.members[name]
        for foundation in member.foundation:
            start, end = foundation.x or (0.0, member.length)
            count = 2 + int(_BED_STROKES * (end - start) / spec.extent)
            x = np.linspace(start, end, 2 * count + 1)[1::2] / unit
            x = layout.in_contact(name, x) if foundation.compression_only else x
            soffit = pose.at(name, x, -spec.levels_at(name, x * unit).axis / unit)
            draw_bed(axes, view.of(soffit), -view.of(member.axes((start + end) / 2)[2]))


def _draw_tendon(axes: Axes, pose: Pose, view: View, name: str) -> Floats:
    spec, x = pose.layout.spec, tendon_points(pose.layout, name)
    points, is_external = view.of(pose.of_tendon(name, x)), spec.tendons[name].is_external
    style, width = ":" if pose.layout.is_slack(name) else "-", 0.9 if spec.is_spatial else 1.4
    axes.plot(*points.T, style, color=RED, linewidth=width, gid=f"tendon {name}")
    if is_external:
        arms = np.stack((view.of(pose.of_tendon(name, x, on_axis=True)), points), axis=1)
        axes.add_collection(LineCollection(list(arms), colors=INK, linewidths=width))
    held = points if is_external else points[[0, -1]]
    axes.plot(*held.T, "o", color=RED, markersize=2.5 * width)
    return points


def bearing_place(layout: Layout, name: str) -> Place:
    """A support on the axis of a level member is drawn under it, where it hides nothing."""
    spec, place = layout.spec, layout.supports[name]
    support, member = spec.supports[name], spec.members[place.member]
    if support.z is None and "ry" not in support.fix and is_girder(spec):
        soffit = -spec.levels_at(place.member, place.x).axis
        return place._replace(point=member.position(place.x, soffit))
    return place


def _draw_bearings_in_plan(axes: Axes, layout: Layout, points: dict[str, Floats]) -> None:
    """A ring, with a stroke along each level direction that is held."""
    for name, point in points.items():
        axes.plot(*point, "o", color=INK, mfc="white", markersize=5, zorder=4)
        own = support_axes(layout.spec, name, layout.supports[name])
        for motion, direction in zip(("ux", "uy"), PLAN.of(own[:2]), strict=True):
            if layout.spec.supports[name].holds(motion) and direction.any():
                stroke = np.array([-direction, direction])
                axes.plot(*point, marker=stroke, ms=14, mew=1.3, color=INK, zorder=5, gid="held")


def paint_structure(axes: Axes, pose: Pose, view: View, title: str, more: str = "") -> None:
    layout, spec = pose.layout, pose.layout.spec
    drawn = [draw_members(axes, pose, view)]
    drawn += [_draw_tendon(axes, pose, view, name) for name in layout.tendons]
    _draw_joints(axes, pose, view)
    _draw_foundations(axes, pose, view)
    bearings = {
        name: view.of(pose.of_place(bearing_place(layout, name))) for name in layout.supports
    }
    if view is PLAN:
        _draw_bearings_in_plan(axes, layout, bearings)
        more = more or "; a stroke through a support is a direction that it holds" * bool(bearings)
    else:
        draw_supports(axes, spec, bearings)
    # Room is left for what does not stand, so that the stages can be compared.
    whole = view.of(outline_points(spec)) / layout.length_unit
    points, stretch = np.vstack((*drawn, *bearings.values(), whole)), pose.stretch
    if spec.is_spatial and view.name == "elevation":
        across, up = np.ptp(points, axis=0) / np.subtract(inches(axes), 2 * _MARGIN)
        stretch = round_down(min(across / up, _MOST_STRETCH)) if up else 1.0
    fit(axes, points, (_MARGIN, _MARGIN), stretch)
    if stretch > 1:
        title += f", on a z axis stretched × {number(stretch)}"
    if not view.along:
        draw_triad(axes, view)
    names = (axis_name(layout.model, f"global {a}", units.LENGTH) for a in view.along)
    name_panel(axes, title + more, *names)


def view_rows(layout: Layout, views: list[View], paint: Callable[[View, Axes], None]) -> list[Row]:
    rows = [
        row for view in views for row in elevation_rows(layout.spec, [partial(paint, view)], view)
    ]
    return [row._replace(height=min(1.4 * row.height, 7 if len(rows) == 1 else 4)) for row in rows]
