"""Members as they are seen: in the plane by their faces, and in space as shaded solids."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb

from ....core.kernel import Floats
from ....core.rotations import cross, size_of
from ...model.places import Place
from .elevation import draw_hinges
from .layout import Layout
from .pose import Pose
from .solids import Solid
from .style import GREY, INK, PALE
from .views import View

_PIECES = 60  # across the whole structure; faces are sorted by depth, so none may be long
_LIGHT = np.array([-0.45, -0.2, 0.86])


def faces_at(layout: Layout, name: str, x: Floats) -> Floats:
    """By part that stands, the heights of its bottom and its top above the axis."""
    spec, unit = layout.spec, layout.length_unit
    faces = spec.part_faces(name, x * unit)[:, layout.part_numbers(name)].transpose(1, 2, 0)
    return np.asarray((faces - spec.levels_at(name, x * unit).axis) / unit + 0 * x)


def _draw_flat(axes: Axes, pose: Pose, view: View) -> list[Floats]:
    bodies = [
        view.of(np.vstack((pose.at(name, x, bottom), pose.at(name, x, top)[::-1])))
        for name in pose.layout.members
        for x in [pose.layout.x_along(name)]
        for bottom, top in faces_at(pose.layout, name, x)
    ]
    axes.add_collection(
        PolyCollection(bodies, facecolors=PALE, edgecolors=INK, linewidths=0.8, gid="members")
    )
    return bodies


def solid_faces(pose: Pose) -> Floats:
    """Of every outline, with four corners each."""
    layout, faces = pose.layout, [np.empty((0, 4, 3))]
    for name in layout.members:
        length = layout.spec.members[name].length / layout.length_unit
        x = np.linspace(0, length, 2 + int(_PIECES * length / layout.extent))
        for part in layout.part_numbers(name):
            if layout.spec.section_of(name).parts[part].outline:
                solid = Solid(layout, name, part, x, pieces=2)
                points = pose.carried(name, solid.x, solid.points).reshape(-1, 3)
                faces += [points[solid.sides()], points[solid.caps[:, (0, 1, 2, 2)]]]
    return np.concatenate(faces)


def _draw_solids(axes: Axes, pose: Pose, view: View) -> list[Floats]:
    faces = pose.solid_faces = solid_faces(pose) if pose.solid_faces is None else pose.solid_faces
    normals = cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    seen = np.flatnonzero(normals @ view.axes[2] > 1e-9 * size_of(normals))
    # An end that butts on the next member must not show through it, so it goes by its far corner.
    nearness, is_end = faces[seen] @ view.axes[2], (faces[seen, 2] == faces[seen, 3]).all(axis=1)
    seen = seen[np.argsort(np.where(is_end, nearness.min(axis=1), nearness.mean(axis=1)))]
    light = 0.68 + 0.32 * normals[seen] @ _LIGHT / size_of(normals[seen])
    colours = np.outer(light, to_rgb(PALE))
    axes.add_collection(
        PolyCollection(
            list(view.of(faces[seen])),
            facecolors=colours,
            edgecolors=colours,
            linewidths=0.3,
            zorder=0.5,
            gid="members",
        )
    )
    layout = pose.layout
    lines = [view.of(pose.at(name, layout.x_along(name))) for name in layout.members]
    parts = (layout.spec.section_of(name).parts for name in layout.members)
    widths = [0.5 if any(part.outline for part in own) else 1.4 for own in parts]
    axes.add_collection(LineCollection(lines, colors=INK, linewidths=widths, gid="axes"))
    return [view.of(faces).reshape(-1, 2), *lines]


def draw_members(axes: Axes, pose: Pose, view: View) -> Floats:
    """Returns the points drawn."""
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
