"""Methods D and E: prestress as loads on the uncracked, weightless frame, with no tendon acting.

The frame has its own mesh, with a node under each load, and is given nothing but the loads. So
these methods are an independent check on those that use the tendons' internal forces.
"""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import after, aligning, cross, dot, out_of, quaternion, size_of, swing, unit
from ...analysis.linearised import LinearFrame
from ...analysis.loading import Loading, loading_of
from ...analysis.recorder import Recorder
from ...mesh.mechanism import refuse_mechanisms
from ...mesh.mesh import Mesh
from ...mesh.shear_torsion import shear_modulus
from ...model.checks.springs import springs_of
from ...model.definition import Definition, define
from ...model.places import Place
from ...model.spec import RIGID, Spec
from ...results.cut import Cut
from ...results.prestressed_frame import resultants_of
from .deflection import Deflection, axis_places, iterate_to_second_order, on_axis, points_of
from .polygon import KINDS, TendonPolygon, tendon_polygon
from .state import PrestressState

COMPONENTS = [f"{kind} {part}" for kind in KINDS for part in ("vertical", "horizontal")]
_PARTS = np.array([[0.0, 0.0, 1.0], [1.0, 1.0, 0.0]])
_LOAD_KEYS = ("fx", "fy", "fz", "mx", "my", "mz")
_UNBALANCED = 1e-3  # of the largest force, and far above round-off

_Loads = tuple[list[Place], Floats]  # a force and a moment, by component and then by place


class LoadedFrame(Deflection):
    """The shape under all the `COMPONENTS`, each of which was added in a step of its own."""

    def forces(self, member: str, x: Floats) -> Floats:
        """Return the section forces, by component and then by section."""
        cut = Cut(self.spec, self.records, member, x, False, np.arange(len(COMPONENTS)))
        return np.diff(cut.forces_with_tendons(), axis=0, prepend=0.0)


def nonlinear_springs(spec: Spec) -> list[str]:
    """Return the supports and foundations that can yield, lift off or close a gap."""
    springs = (pair for pair in springs_of(spec) if not pair[0].endswith(".interface"))
    laws = ((place.partition(".springs.")[0], one.law(spec.materials)) for place, one in springs)
    return [place for place, law in laws if law and not law.material.is_linear]


def _unstressed_tendons(model: Definition) -> dict[str, dict[str, Any]]:
    """Return the tendons whose ducts or steel are taken out of a section, with no force."""
    kept, tendons = ("member", "material", "area", "points", "smooth", "duct"), {}
    for name, tendon in model.spec.tendons.items():
        sections = [model.spec.section_of(member) for member in tendon.member]
        net = any(section.net or any(part.net for part in section.parts) for section in sections)
        if tendon.duct or (net and not tendon.is_external):
            given = model.tables["tendons"][name]
            tendons[name] = {key: given[key] for key in kept if key in given}
            tendons[name] |= {"type": "unbonded", "force": 0}
    return tendons


def _elastic_frame(model: Definition, places: Sequence[Place], loads: Floats) -> Spec:
    """Return the frame with a stage for each component, whose loads are on the members' axes."""
    spec, given = model.spec, copy.deepcopy(model.written_out)
    size, keys = spec.units.system.size, [_LOAD_KEYS[motion] for motion in spec.space.kept]
    # Of loads too close together to have a node each, the first gets it; so the largest lead.
    order = np.argsort(-size_of(loads[:, :, 0]).max(axis=0), kind="stable")
    at = [{"member": places[n].member, "x": places[n].x / size(units.LENGTH)} for n in order]
    cases = spec.space.to_dofs(
        loads[:, order] / [[size(units.FORCE)], [size(units.MOMENT)]]
    ).tolist()
    stages = [
        {
            "name": component,
            "loads": [
                place | dict(zip(keys, load, strict=True))
                for place, load in zip(at, case, strict=True)
                if any(load) or component == COMPONENTS[0]  # every place gets its node
            ],
        }
        for component, case in zip(COMPONENTS, cases, strict=True)
    ]
    for member in given["members"].values():
        member.pop("elements", None)  # the default mesh is fine enough for the second order
        member.pop("joints", None)  # they stay shut, as the concrete stays uncracked
    tables = {key: given[key] for key in ("units", "sections", "members", "supports")}
    tables["materials"] = {
        name: {
            "type": "elastic",
            "E": material.initial_modulus / size(units.STRESS),
            "nu": round(material.initial_modulus / (2 * shear_modulus(material)) - 1, 12),
        }
        for name, material in spec.materials.items()
        if name != RIGID
    }
    tables["tendons"] = _unstressed_tendons(model)
    # A model must stress its tendons at some time, though this last stage is never solved.
    tables["stages"] = [*stages, {"name": "stressing", "stress": list(tables["tendons"])}]
    return define(tables | {"geometry": "small"}).spec


def _solve(model: Definition, *groups: _Loads) -> LoadedFrame:
    """Put these loads on the frame, one component after another, with one factorisation."""
    places = [place for group, _ in groups for place in group]
    mesh = Mesh(_elastic_frame(model, places, np.hstack([loads for _, loads in groups])))
    refuse_mechanisms(mesh.frame)
    frame = LinearFrame(mesh)
    frame.activate(mesh.spec.timeline.stages[0].final)
    recorder = Recorder(frame.structure)
    recorder.begin_phase(Loading.none(mesh))
    loads = np.zeros(mesh.size)
    for number, stage in enumerate(mesh.spec.stages[:-1]):
        loads += loading_of(mesh, stage.loads, number).nodal
        frame.equilibrate(loads)
        if not frame.equations.balance(0.0) < _UNBALANCED:
            raise InputError(
                "the frame cannot carry the prestress as loads; check that it stands without its "
                "tendons"
            )
        recorder.record(0.0)
    return LoadedFrame(mesh.spec, recorder.records(), len(COMPONENTS) - 1)


def _tendon_loads(polygon: TendonPolygon, axis: list[Place], shape: Deflection | None) -> _Loads:
    if shape is None:
        points, feet = polygon.points, points_of(axis)
    else:
        points, feet = shape.carry(polygon.corners), shape.carry(axis)
    forces = (polygon.forces(points)[:, None] * _PARTS[:, None]).reshape(len(COMPONENTS), -1, 3)
    return axis, np.stack((forces, cross(points - feet, forces)), axis=2)


def _p_delta_loads(last: LoadedFrame, name: str, x: Floats) -> _Loads:
    """Return the loads that make the linear frame carry its forces along its deflected chords."""
    spec, middles = last.spec, (x[:-1] + x[1:]) / 2
    member, nodes = spec.members[name], axis_places(spec, name, x)
    drawn = points_of(nodes)
    shift, turn = last.motion(name, x)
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


def external_methods(
    model: Definition, instant: PrestressState, section: Cut
) -> dict[str, LoadedFrame]:
    """Return the frame under the `COMPONENTS` of prestress, by methods D and E."""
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

    def tendon_loads(shape: Deflection | None) -> list[_Loads]:
        return [_tendon_loads(*pair, shape) for pair in zip(polygons, axes, strict=True)]

    def solve_about(shape: LoadedFrame) -> LoadedFrame:
        members = first.records.members.items()
        p_delta = [_p_delta_loads(shape, name, member.stations) for name, member in members]
        return _solve(model, *tendon_loads(shape), *p_delta)

    nodes = axis_places(model.spec, section.name, near)
    no_loads = np.zeros((len(COMPONENTS), len(nodes), 2, 3))
    first = _solve(model, *tendon_loads(None), (nodes, no_loads))
    return {"D": first, "E": iterate_to_second_order(first, solve_about)}
