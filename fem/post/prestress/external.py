"""Methods D and E: prestress as loads, each component put through the frame solver."""

import numpy as np

from ....core.kernel import Floats
from ....core.rotations import after, aligning, cross, dot, out_of, quaternion, size_of, swing, unit
from ...model.definition import Definition
from ...model.places import Place
from ...results.cut import Cut
from .deflection import Deflection, axis_places, on_axis, points_of
from .elastic_frame import LoadCases, resultants_of, solve_cases
from .instant import Instant
from .polygon import KINDS, Polygon, tendon_polygon
from .repeating import until_settled

COMPONENTS = [f"{kind} {part}" for kind in KINDS for part in ("vertical", "horizontal")]
_PARTS = np.array([[0.0, 0.0, 1.0], [1.0, 1.0, 0.0]])

_Loads = tuple[list[Place], Floats]  # a force and a moment, by component and then by place


def _tendon_loads(polygon: Polygon, axis: list[Place], shape: Deflection | None) -> _Loads:
    if shape is None:
        points, feet = polygon.points, points_of(axis)
    else:
        points, feet = shape.carry(polygon.corners), shape.carry(axis)
    forces = (polygon.forces(points)[:, None] * _PARTS[:, None]).reshape(len(COMPONENTS), -1, 3)
    return axis, np.stack((forces, cross(points - feet, forces)), axis=2)


def _chord_loads(last: LoadCases, name: str, x: Floats) -> _Loads:
    """What makes the linear frame carry each force along its deflected chords (the P-Δ forces)."""
    spec, middles = last.shape.spec, (x[:-1] + x[1:]) / 2
    member, nodes = spec.members[name], axis_places(spec, name, x)
    drawn, (shift, turn) = points_of(nodes), last.shape.motion(name, x)
    old, new = np.diff(drawn, axis=0), np.diff(drawn + shift, axis=0)
    along = unit(old)
    twist = along * dot(along, turn[:-1] + turn[1:])[:, None] / 2
    rotation = after(aligning(along, unit(new)), quaternion(twist))
    resultants = out_of(member.axes(middles)[:, None], resultants_of(last.forces(name, middles)))
    force, moment = np.moveaxis(resultants, 2, 0)
    # The end moments are shared over the chord's new length.
    shear = force - along * dot(along, force)[..., None]
    shared = shear * (size_of(old) / size_of(new) - 1)[:, None]
    loads = np.zeros((len(force), len(x), 2, 3))
    for sign, end in ((1, slice(-1)), (-1, slice(1, None))):
        loads[:, end, 0] += sign * (shared + swing(rotation, force + shared))
        if not member.is_truss:
            at_end = moment + cross(member.position(middles) - drawn[end], force)
            loads[:, end, 1] += sign * swing(rotation, at_end)
    # A hinge takes no moment as a load, so the next node does.
    for node in {int(np.abs(x - hinge).argmin()) for hinge in member.hinge_positions}:
        if 0 < node < len(middles):
            loads[:, node + 1, 1] += loads[:, node, 1]
            loads[:, node, 1] = 0.0
    return nodes, loads


def external_methods(model: Definition, instant: Instant, section: Cut) -> dict[str, LoadCases]:
    """The frame under each of the `COMPONENTS`, by each method."""
    # Short chords either side of the section turn as it does, so that shear is resolved in it.
    length = section.member.length
    near = np.clip(section.x + np.array([0.0, -0.002, 0.002]) * length, 0.0, length)
    if section.member.is_truss:  # it is one chord already, and takes no load between its ends
        near = np.zeros(1)
    polygons = []
    for values in instant.tendons.values():
        start = values.route.starts.get(section.name)
        cuts = [] if start is None else (start + near).tolist()
        polygons.append(tendon_polygon(values, instant.step, sections=cuts))
    axes = [on_axis(model.spec, polygon.corners) for polygon in polygons]

    def solve(shape: Deflection | None, *more: _Loads) -> tuple[LoadCases, Deflection]:
        every = [*(_tendon_loads(*pair, shape) for pair in zip(polygons, axes, strict=True)), *more]
        places = [place for own, _ in every for place in own]
        cases = solve_cases(model, places, np.hstack([loads for _, loads in every]))
        return cases, cases.shape

    def again(last: LoadCases, shape: Deflection) -> tuple[LoadCases, Deflection]:
        members = first_order[1].records.members
        return solve(shape, *(_chord_loads(last, n, own.stations) for n, own in members.items()))

    nodes = axis_places(model.spec, section.name, near)
    first_order = solve(None, (nodes, np.zeros((len(COMPONENTS), len(nodes), 2, 3))))
    return {"D": first_order[0], "E": until_settled(first_order, again)[0]}
