"""Pictures of the structure, undeformed or deformed: its members, supports and tendons."""

from collections.abc import Callable, Sequence
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import cross, size_of
from ...mesh.frame import support_axes
from ...model.definition import Definition
from ...model.places import Place
from ...model.space import MOTIONS
from ...model.spec import Spec
from ...model.support import Support
from ...results.solution import Solution
from .geometry import (
    ELEVATION,
    PLAN,
    Layout,
    Pose,
    Solid,
    View,
    is_girder,
    outline_points,
    round_down,
    views_of,
)
from .instant import Instant
from .lettering import Labels
from .sheet import Panel, Row, in_rows, inches, name_panel, sheet, shortened
from .style import BLUE, GREY, INK, ORANGE, PALE, RED, TEXT_SIZE, axis_name, number, with_unit

_TRIANGLE = [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]
_PAD = [(-0.45, -0.2), (0.45, -0.2), (0.45, 0.2), (-0.45, 0.2), (-0.45, -0.2)]
_TURNS = np.linspace(0, 4.5 * np.pi, 50)
_SYMBOLS: dict[str, list[ArrayLike]] = {
    "pin": [_TRIANGLE, [(-0.9, -1), (0.9, -1)]],
    "roller": [_TRIANGLE, [(-0.9, -1.35), (0.9, -1.35)]],
    "spring": [
        [(0, 0), (0, -0.2), (0.45, -0.4), (-0.45, -0.7), (0.45, -1), (0, -1.2), (0, -1.35)],
        [(-0.7, -1.35), (0.7, -1.35)],
    ],
    "coil": [0.06 * _TURNS[:, None] * np.column_stack((np.cos(_TURNS), -np.sin(_TURNS)))],
    "sliding bearing": [_PAD],
    "fixed bearing": [_PAD],
    "clamp": [[(-0.4, -0.4), (0.4, -0.4), (0.4, 0.4), (-0.4, 0.4), (-0.4, -0.4)]],
}


def elevation_rows(spec: Spec, panels: Sequence[Panel], view: View = ELEVATION) -> list[Row]:
    """Lay out views: of a wide structure one above another, and of a tall one side by side."""
    width, height = np.ptp(view.of(outline_points(spec)), axis=0)
    width = max(width, 1e-9 * spec.extent)
    if height < 0.3 * width:
        return in_rows(panels, 1, 1.7 + 8 * height / width)
    if height < width:
        return in_rows(panels, 2, 2 + 2.6 * height / width)
    return in_rows(panels, 3, 5.0)


def fit(axes: Axes, points: Floats, margin: tuple[float, float], stretch: float = 1.0) -> None:
    """Show these points with `margin` inches round them, and heights drawn `stretch` times."""
    low, high, room = points.min(axis=0), points.max(axis=0), np.array(inches(axes))
    per_inch = ((high - low) * (1, stretch) / (room - np.multiply(2, margin))).max()
    centre, half = (low + high) / 2, per_inch * room / (2, 2 * stretch)
    axes.set_xlim(centre[0] - half[0], centre[0] + half[0])
    axes.set_ylim(centre[1] - half[1], centre[1] + half[1])
    axes.set_aspect(stretch)


def _symbol_of(support: Support) -> tuple[str, bool]:
    """Its name, and whether it is turned to act along x."""
    sideways = (support.holds("ux") or support.holds("uy")) and not support.holds("uz")
    if support.on:
        return ("fixed bearing" if "ux" in support.fix else "sliding bearing"), False
    if "ry" in support.fix:
        return "clamp", False
    if support.spring("ry"):
        return "coil", False
    if support.spring("ux" if sideways else "uz"):
        return "spring", sideways
    return ("pin" if {"ux", "uz"} <= set(support.fix) else "roller"), sideways


def draw_supports(axes: Axes, spec: Spec, points: dict[str, Floats]) -> None:
    """Draw each support's symbol at its point."""
    alike: dict[tuple[str, bool, float], list[Floats]] = {}
    for name, point in points.items():
        support = spec.supports[name]
        slope = 0.0 if spec.is_spatial else support.angle
        alike.setdefault((*_symbol_of(support), slope), []).append(point)
    for (name, sideways, slope), places in alike.items():
        strokes = (np.array(stroke)[:, :: -1 if sideways else 1] for stroke in _SYMBOLS[name])
        marker = Path.make_compound_path(*map(Path, strokes)).transformed(Affine2D().rotate(slope))
        size = (10 if spec.is_spatial else 15) * np.abs(np.asarray(marker.vertices)).max()
        fill = INK if name in ("clamp", "fixed bearing") else "none"
        axes.plot(*np.array(places).T, ls="", marker=marker, ms=size, mfc=fill, color=INK, zorder=4)


def draw_bed(axes: Axes, points: Floats, down: Floats) -> None:
    """Hatch the ground with a slanting stroke from each point."""
    stroke = Path(np.array([(0, 0), down + 0.5 * down[::-1] * (1, -1)]))
    axes.plot(*points.T, linestyle="", marker=stroke, markersize=14, color=GREY, gid="bed")


def draw_hinges(axes: Axes, points: list[Floats]) -> None:
    """Draw a ring at each hinge."""
    if points:
        axes.plot(*np.array(points).T, "o", color=INK, mfc="white", markersize=5, zorder=5)


def draw_triad(axes: Axes, view: View) -> None:
    """Draw the global axes, in place of the scales that an oblique view cannot have."""
    axes.set_axis_off()
    arrow = {"arrowstyle": "<-", "color": GREY, "shrinkA": 0, "shrinkB": 0}
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": TEXT_SIZE, "color": GREY}
    for name, direction in zip("xyz", view.of(np.eye(3)), strict=True):
        tip = tuple(30 * direction)
        axes.annotate(name, (-0.03, 0.0), tip, "axes fraction", "offset points", arrow, **style)


_SOLID_PIECES = 60  # across the whole structure; faces are sorted by depth, so none may be long
_LIGHT = np.array([-0.45, -0.2, 0.86])


def faces_at(layout: Layout, name: str, x: Floats) -> Floats:
    """Return the heights above the axis of each active part's bottom and top."""
    spec, unit = layout.spec, layout.length_unit
    faces = spec.part_faces(name, x * unit)[:, layout.part_numbers(name)].transpose(1, 2, 0)
    return np.asarray((faces - spec.heights_at(name, x * unit).axis) / unit + 0 * x)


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
            soffit = pose.at(name, x, -spec.heights_at(name, x * unit).axis / unit)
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
        soffit = -spec.heights_at(place.member, place.x).axis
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


_MOST_NAMES = 40


def paint_model(pose: Pose, view: View, axes: Axes) -> None:
    """Paint the undeformed model in one view, with the names of its members and supports."""
    layout = pose.layout
    paint_structure(axes, pose, view, view.name.capitalize() if view.along else "3D view")
    if layout.spec.is_spatial and view.name == "elevation":
        return
    labels = Labels(axes)
    if len(layout.supports) <= _MOST_NAMES and view.along:
        for name in layout.supports:
            point = view.of(pose.of_place(bearing_place(layout, name)))
            labels.put(point, shortened(name, 1.2), (0, -2.8))
    if len(layout.members) <= _MOST_NAMES and view.name != "plan":
        for name in layout.members:
            middle = view.of(pose.at(name, 0.45 * layout.x_along(name)[-1]))
            labels.put(middle, shortened(name, 1.2), (0, 1.5), insist=False)


def model(source: Definition | Solution, view: str | None = None) -> Figure:
    """Plot the model, with all that its stages build. It needs no analysis."""
    layout = Layout(source if isinstance(source, Definition) else source.definition)
    counts = {"member": layout.members, "support": layout.supports, "tendon": layout.tendons}
    sizes = (f"{len(n)} {kind}{'s' if len(n) > 1 else ''}" for kind, n in counts.items() if n)
    caption = "The model, with all that its stages build" if layout.spec.is_staged else "The model"
    rows = view_rows(layout, views_of(layout.spec, view), partial(paint_model, Pose(layout)))
    return sheet(source, f"{caption}: {', '.join(sizes)}", rows)


def paint_deformed(pose: Pose, view: View, axes: Axes) -> None:
    """Paint the deformed shape in one view, with the greatest displacement in the title."""
    layout, spec = pose.layout, pose.layout.spec
    seen = f" in {view.name}" if spec.is_spatial and view.along else ""
    title = f"Deformed shape{seen}, displacements × {number(pose.magnification)}"
    more = ""
    if pose.magnification > 1 and any(spec.tendons[name].is_external for name in layout.tendons):
        title += " (changes of eccentricity too)"
    if pose.moves:
        axes.plot(*view.of(pose.at(*pose.greatest_at)), "D", color=BLUE, markersize=4, zorder=6)
        more = "; greatest at ◆: " + ", ".join(
            f"{name} = {with_unit(layout.model, shift, units.LENGTH)}"
            for name, shift in zip(MOTIONS, pose.greatest_shift, strict=False)
            if name in spec.space.motions
        )
    openings = [size for name in layout.members for size in layout.openings(name).values() if size]
    if openings:
        widest = with_unit(layout.model, max(openings), units.LENGTH)
        more += f"; open joints in orange, by up to {widest}"
    paint_structure(axes, pose, view, title, more)


def deformed(
    solution: Solution,
    stage: str | None = None,
    step: int = -1,
    magnification: float | None = None,
    view: str | None = None,
) -> Figure:
    """Plot the deformed shape at one step."""
    is_valid = isinstance(magnification, Real) and 0 < magnification < 1e30
    if magnification is not None and not is_valid:
        raise InputError(f"magnification: give a number above zero, not {magnification!r}")
    instant = Instant(solution, stage, step)
    instant.require_active(None)
    paint = partial(paint_deformed, Pose(instant, magnification))
    return sheet(solution, instant.caption, view_rows(instant, views_of(instant.spec, view), paint))
