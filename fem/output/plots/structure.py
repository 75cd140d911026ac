"""The structure in one view: members, supports and tendons, wherever a pose puts them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb

from ....core import units
from ....core.kernel import Floats
from ....core.rotations import cross, size_of
from ...mesh.restraints import support_axes
from ...model.places import Place
from .elevation import draw_bed, draw_hinges, draw_supports, draw_triad, elevation_rows, fit
from .layout import Layout, Solid
from .pose import Pose, round_down
from .sheet import Row, inches, name_panel
from .style import GREY, INK, ORANGE, PALE, RED, axis_name, number
from .views import PLAN, View, is_girder, outline_points

_SOLID_PIECES = 60  # across the whole structure; faces are sorted by depth, so none may be long
_LIGHT = np.array([-0.45, -0.2, 0.86])


def faces_at(layout: Layout, name: str, x: Floats) -> Floats:
    """Return the heights above the axis of each active part's bottom and top."""
    spec, unit = layout.spec, layout.length_unit
    faces = spec.part_faces(name, x * unit)[:, layout.part_numbers(name)].transpose(1, 2, 0)
    return np.asarray((faces - spec.levels_at(name, x * unit).axis) / unit + 0 * x)


def _draw_flat(axes: Axes, pose: Pose, view: View) -> list[Floats]:
    bodies = []
    for name in pose.layout.members:
        x = pose.layout.x_along(name)
        for bottom, top in faces_at(pose.layout, name, x):
            bodies.append(
                view.of(np.vstack((pose.at(name, x, bottom), pose.at(name, x, top)[::-1])))
            )
    style: dict[str, Any] = {"facecolors": PALE, "edgecolors": INK, "linewidths": 0.8}
    axes.add_collection(PolyCollection(bodies, gid="members", **style))
    return bodies


def solid_faces(pose: Pose) -> Floats:
    """Return the faces of every part that has an outline, with four corners each."""
    layout, faces = pose.layout, [np.empty((0, 4, 3))]
    for name in layout.members:
        length = layout.spec.members[name].length / layout.length_unit
        x = np.linspace(0, length, 2 + int(_SOLID_PIECES * length / layout.extent))
        for part in layout.part_numbers(name):
            if layout.spec.section_of(name).parts[part].outline:
                solid = Solid(layout, name, part, x, pieces=2)
                points = pose.carried(name, solid.x, solid.points).reshape(-1, 3)
                faces += [points[solid.sides()], points[solid.caps[:, (0, 1, 2, 2)]]]
    return np.concatenate(faces)


def _draw_solids(axes: Axes, pose: Pose, view: View) -> list[Floats]:
    if pose.solid_faces is None:
        pose.solid_faces = solid_faces(pose)
    faces = pose.solid_faces
    normals = cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    seen = np.flatnonzero(normals @ view.axes[2] > 1e-9 * size_of(normals))
    # An end that butts on the next member must not show through it, so it goes by its far corner.
    nearness, is_end = faces[seen] @ view.axes[2], (faces[seen, 2] == faces[seen, 3]).all(axis=1)
    seen = seen[np.argsort(np.where(is_end, nearness.min(axis=1), nearness.mean(axis=1)))]
    light = 0.68 + 0.32 * normals[seen] @ _LIGHT / size_of(normals[seen])
    colours = np.outer(light, to_rgb(PALE))
    shading: dict[str, Any] = {"facecolors": colours, "edgecolors": colours, "linewidths": 0.3}
    polygons = list(view.of(faces[seen]))
    axes.add_collection(PolyCollection(polygons, zorder=0.5, gid="members", **shading))
    layout = pose.layout
    lines = [view.of(pose.at(name, layout.x_along(name))) for name in layout.members]
    sections = map(layout.spec.section_of, layout.members)
    widths = [0.5 if any(part.outline for part in section.parts) else 1.4 for section in sections]
    axes.add_collection(LineCollection(lines, colors=INK, linewidths=widths, gid="axes"))
    return [view.of(faces).reshape(-1, 2), *lines]


def draw_members(axes: Axes, pose: Pose, view: View) -> Floats:
    """Draw the members with their offsets and hinges, and return the points drawn."""
    layout, at_rest, links, hinges = pose.layout, [], [], []
    bodies = (_draw_solids if layout.spec.is_spatial else _draw_flat)(axes, pose, view)
    for name in layout.members:
        member = layout.spec.members[name]
        at_rest.append(view.of(layout.position(name, layout.x_along(name))))
        for end, joint in zip((0.0, member.length), member.joint_points, strict=True):
            if any(member.end_offset if end else member.start_offset):
                ends = (Place(name, end, point) for point in (joint, member.position(end)))
                links.append(view.of([pose.of_place(place) for place in ends]))
        hinges += [view.of(pose.at(name, x / layout.length_unit)) for x in member.hinge_positions]
    axes.add_collection(LineCollection(at_rest, colors=GREY, linewidths=0.8, linestyles="--"))
    axes.add_collection(LineCollection(links, colors=INK, linewidths=2.5))
    draw_hinges(axes, hinges)
    return np.vstack((*bodies, *at_rest, *links))


_BED_STROKES = 60  # across the whole structure
_MARGIN, _MOST_STRETCH = 0.3, 10  # inches; times


def tendon_points(layout: Layout, name: str) -> Floats:
    """Return the x of enough points along a tendon to draw it."""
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
    """Hatch the ground under the soffit, where the member has not lifted off."""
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
    style = ":" if pose.layout.is_slack(name) else "-"
    width = 0.9 if spec.is_spatial else 1.4
    axes.plot(*points.T, style, color=RED, linewidth=width, gid=f"tendon {name}")
    if is_external:
        arms = np.stack((view.of(pose.of_tendon(name, x, on_axis=True)), points), axis=1)
        axes.add_collection(LineCollection(list(arms), colors=INK, linewidths=width))
    attached = points if is_external else points[[0, -1]]
    axes.plot(*attached.T, "o", color=RED, markersize=2.5 * width)
    return points


def bearing_place(layout: Layout, name: str) -> Place:
    """Return where to draw a support. One on a girder's axis goes under it, to hide nothing."""
    spec, place = layout.spec, layout.supports[name]
    support, member = spec.supports[name], spec.members[place.member]
    if support.z is None and "ry" not in support.fix and is_girder(spec):
        soffit = -spec.levels_at(place.member, place.x).axis
        return place._replace(point=member.position(place.x, soffit))
    return place


def _draw_bearings_in_plan(axes: Axes, layout: Layout, points: dict[str, Floats]) -> None:
    """Draw each support as a ring, with a stroke along each level direction that it fixes."""
    for name, point in points.items():
        axes.plot(*point, "o", color=INK, mfc="white", markersize=5, zorder=4)
        directions = support_axes(layout.spec, name, layout.supports[name])
        for motion, direction in zip(("ux", "uy"), PLAN.of(directions[:2]), strict=True):
            if layout.spec.supports[name].holds(motion) and direction.any():
                stroke = np.array([-direction, direction])
                axes.plot(*point, marker=stroke, ms=14, mew=1.3, color=INK, zorder=5, gid="held")


def paint_structure(axes: Axes, pose: Pose, view: View, title: str, more: str = "") -> None:
    """Paint members, tendons, joints and supports in one view. `more` ends the title."""
    layout, spec = pose.layout, pose.layout.spec
    drawn = [draw_members(axes, pose, view)]
    drawn += [_draw_tendon(axes, pose, view, name) for name in layout.tendons]
    _draw_joints(axes, pose, view)
    _draw_foundations(axes, pose, view)
    bearings = {n: view.of(pose.of_place(bearing_place(layout, n))) for n in layout.supports}
    if view is PLAN:
        _draw_bearings_in_plan(axes, layout, bearings)
        if bearings and not more:
            more = "; a stroke through a support is a direction that it holds"
    else:
        draw_supports(axes, spec, bearings)
    # Room is left for what is not active, so that the stages can be compared.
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
    """Return a row for each view, as high as the structure needs."""
    rows = [row for v in views for row in elevation_rows(layout.spec, [partial(paint, v)], v)]
    return [row._replace(height=min(1.4 * row.height, 7 if len(rows) == 1 else 4)) for row in rows]
